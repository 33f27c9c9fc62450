package amrwb

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"example.com/shall/internal/wire/sdpbody"
)

// octets reads a string of 0 and 1, padded with zeros.
func octets(bits string) []byte {
	var out []byte
	for bits += strings.Repeat("0", -len(bits)&7); bits != ""; bits = bits[8:] {
		b, _ := strconv.ParseUint(bits[:8], 2, 8)
		out = append(out, byte(b))
	}
	return out
}

func random(r *rand.Rand, n int) (bits string) {
	for range n {
		bits += strconv.Itoa(r.IntN(2))
	}
	return bits
}

// The expected payloads are spelt out bit by bit, as RFC 4867 4.3 and 4.4 draw them.
func TestEveryFrameTypeInBothFormats(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	storedSize := map[int]int{0: 18, 1: 24, 2: 33, 3: 37, 4: 41, 5: 47, 6: 51, 7: 59, 8: 61, 9: 6, 14: 1, 15: 1}
	for ft, size := range storedSize {
		speech, entry := random(r, speechBits[ft]), fmt.Sprintf("0%04b1", ft)
		stored := octets(entry + "00" + speech)
		if len(stored) != size {
			t.Errorf("type %d is stored in %d octets, want %d", ft, len(stored), size)
		}
		for aligned, want := range map[bool][]byte{false: octets("1111" + entry + speech), true: octets("11110000" + entry + "00" + speech)} {
			if got, err := Pack(stored, aligned); !bytes.Equal(got, want) {
				t.Errorf("type %d, aligned %v: packed %x, %v; want %x", ft, aligned, got, err, want)
			}
			if got, err := Unpack(want, sdpbody.Packing{OctetAligned: aligned}); err != nil || len(got) != 1 || !bytes.Equal(got[0], stored) {
				t.Errorf("type %d, aligned %v: unpacked %x, %v", ft, aligned, got, err)
			}
			for _, bad := range [][]byte{want[:len(want)-1], append(want, 0)} {
				if _, err := Unpack(bad, sdpbody.Packing{OctetAligned: aligned}); err == nil {
					t.Errorf("type %d, aligned %v: %d octets pass", ft, aligned, len(bad))
				}
			}
		}
	}
}

func TestSeveralFramesInOnePacket(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	a, sid, b := random(r, 132), random(r, 40), random(r, 177)
	got, err := Unpack(octets("0001"+"100001"+"110011"+"111111"+"000011"+a+sid+b), sdpbody.Packing{})
	want := [][]byte{octets("00000100" + a), octets("01001100" + sid), {NoData}, octets("00001100" + b)}
	if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %x, %v; want %x", got, err, want)
	}
}

func TestTheOptionsOfOctetAlignment(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	a, sid := octets("00000100"+random(r, 132)), octets("01001100"+random(r, 40))
	entries, none := string([]byte{0x80 | a[0], 0x80 | NoData, sid[0]}), []byte{NoData}
	sorted := ""
	for i := 1; i < len(a); i++ {
		sorted += string(a[i:i+1]) + string(sid[min(i, 6):min(i+1, 6)])
	}
	speech := string(a[1:]) + string(sid[1:])
	for _, c := range []struct {
		packing sdpbody.Packing
		payload string
		want    [][]byte
	}{
		{sdpbody.Packing{CRC: true}, entries + "cc" + speech, [][]byte{a, none, sid}},
		{sdpbody.Packing{Sorted: true}, entries + sorted, [][]byte{a, none, sid}},
		{sdpbody.Packing{Interleaved: true}, "\x11" + entries + speech, [][]byte{a, none, none, none, sid}},
		{sdpbody.Packing{ExtraChannels: 2}, entries + speech, [][]byte{a}},
	} {
		c.packing.OctetAligned = true
		if got, err := Unpack([]byte("\xF0"+c.payload), c.packing); err != nil || fmt.Sprint(got) != fmt.Sprint(c.want) {
			t.Errorf("%+v: got %x, %v", c.packing, got, err)
		}
	}
}

func FuzzUnpack(f *testing.F) {
	f.Add([]byte{0xF7, 0xC0}, false)
	f.Add(bytes.Repeat([]byte{0xFF}, 900), true)
	f.Fuzz(func(t *testing.T, payload []byte, aligned bool) {
		frames, _ := Unpack(payload, sdpbody.Packing{OctetAligned: aligned})
		for _, frame := range frames {
			if _, err := Pack(frame, aligned); err != nil || len(frames) > maxFrames {
				t.Errorf("%d frames, of which %x: %v", len(frames), frame, err)
			}
		}
	})
}
