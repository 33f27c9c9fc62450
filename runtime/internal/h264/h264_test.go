package h264

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"
	"testing/iotest"
)

func pictures(t *testing.T) (all [][]byte) {
	data, err := os.ReadFile("../../testdata/video.h264")
	if err != nil || !Detect(data) {
		t.Fatal("the sample is not detected:", err)
	}
	for picture, err := range Pictures(iotest.OneByteReader(bytes.NewReader(data))) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, picture)
	}
	return all
}

func TestPicturesSurvivePacking(t *testing.T) {
	all, fragments := pictures(t), 0
	if len(all) != 30 || Rate(all[0]) != 20 {
		t.Fatalf("%d pictures at %v a second, want 30 at 20", len(all), Rate(all[0]))
	}
	for i, picture := range all {
		var a Assembler
		for _, payload := range Pack(picture) {
			if err := a.Add(payload); err != nil || len(payload) > maxPayload {
				t.Fatalf("a payload of %d octets: %v", len(payload), err)
			}
			if unitType(payload) == typeFUA {
				fragments++
			}
		}
		if !bytes.Equal(a.Take(), picture) {
			t.Errorf("picture %d changed", i)
		}
	}
	if fragments == 0 {
		t.Error("nothing was fragmented")
	}
}

func TestALostFragmentDropsOnlyItsUnit(t *testing.T) {
	small := []byte{0, 0, 0, 1, 0x41, 0x40, 7}
	payloads := Pack(slices.Concat([]byte{0, 0, 1, 0x41}, bytes.Repeat([]byte{0x88}, 3000), small))
	var a Assembler
	for i, payload := range payloads {
		if i == 1 {
			a.Lost()
		} else if err := a.Add(payload); err != nil {
			t.Fatal(err)
		}
	}
	if got := a.Take(); !bytes.Equal(got, small) {
		t.Errorf("got %x", got)
	}
}

func TestAggregatesAndBadPayloads(t *testing.T) {
	var a Assembler
	if err := a.Add([]byte{24, 0, 2, 0x67, 1, 0, 1, 0x68}); err != nil || !bytes.Equal(a.Take(), []byte{0, 0, 0, 1, 0x67, 1, 0, 0, 0, 1, 0x68}) {
		t.Errorf("an aggregate was misread: %v", err)
	}
	for _, bad := range [][]byte{{}, {24, 0}, {24, 0, 0}, {24, 0, 9, 1}, {28}, {29, 1, 2}} {
		if a.Add(bad) == nil {
			t.Errorf("%x passes", bad)
		}
	}
}

func TestAnEndlessUnitIsBounded(t *testing.T) {
	var a Assembler
	err := a.Add([]byte{28, 0x85, 1})
	for n := 0; err == nil && n < 5000; n++ {
		err = a.Add(append([]byte{28, 5}, make([]byte, 1000)...))
	}
	if !errors.Is(err, errLarge) || a.fragment != nil {
		t.Errorf("got %v, holding %d octets", err, len(a.fragment))
	}
}

func TestKeyFramesGetParameterSets(t *testing.T) {
	all := pictures(t)
	var bare []byte
	for unit := range units(all[10]) {
		if isSlice(unit) {
			bare = appendUnit(bare, unit)
		}
	}
	var p Parameters
	if _, entry := p.Complete(bare); entry {
		t.Error("a decoder cannot start without parameter sets")
	}
	p.Complete(all[0])
	if whole, entry := p.Complete(bare); !entry || !bytes.Equal(whole, all[10]) {
		t.Error("the key frame was not completed")
	}
	if same, entry := p.Complete(all[11]); entry || !bytes.Equal(same, all[11]) {
		t.Error("a predicted picture was taken for a key frame")
	}
}
