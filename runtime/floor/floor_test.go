package floor_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/shall/runtime/floor"
)

func Example() {
	packet, _ := floor.Message{Kind: floor.Granted, SSRC: 7, User: "sip:alice@example.org", Broadcast: true}.Marshal()
	messages, _ := floor.Parse(packet)
	fmt.Println(len(packet), messages[0].Kind, messages[0].User)
	// Output: 44 Granted sip:alice@example.org
}

func vector(tb testing.TB, name string) []byte {
	text, err := os.ReadFile("../testdata/vectors/" + name + ".hex")
	if err != nil {
		tb.Fatal(err)
	}
	data, err := hex.DecodeString(strings.TrimSpace(string(text)))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestVectors(t *testing.T) {
	for name, want := range map[string]floor.Message{
		"floor-granted":      {Kind: floor.Granted, Priority: 5},
		"floor-granted-full": {Kind: floor.Granted, Priority: 5},
		"floor-release":      {Kind: floor.Release},
		"tx-granted":         {Kind: floor.Granted, Priority: 5, Video: true},
		"tx-release":         {Kind: floor.Release, Video: true},
	} {
		want.SSRC, want.User, want.Broadcast = 0x11223344, "sip:alice@example.org", true
		data := vector(t, name)
		if got, err := floor.Parse(data); err != nil || !slices.Equal(got, []floor.Message{want}) {
			t.Errorf("%s: read as %+v, %v", name, got, err)
		}
		if got, err := want.Marshal(); name != "floor-granted-full" && !bytes.Equal(got, data) {
			t.Errorf("%s: written as %x, %v", name, got, err)
		}
		for n := range data {
			if _, err := floor.Parse(data[:n]); err == nil {
				t.Errorf("%s: the first %d octets pass", name, n)
			}
		}
	}
}

func TestCompoundDatagram(t *testing.T) {
	receiverReport := []byte{0x80, 201, 0, 1, 0, 0, 0, 1}
	release := vector(t, "floor-release")
	release[0] |= 0x10 // asks for an acknowledgement
	got, err := floor.Parse(slices.Concat(receiverReport, vector(t, "floor-granted"), release))
	if err != nil || len(got) != 2 || got[0].Kind != floor.Granted || got[1].Kind != floor.Release {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	long := vector(t, "floor-release")
	long[13] = 200
	if _, err := floor.Parse(long); err == nil || err.Error() != "field 6 needs 202 octets and has 28" {
		t.Errorf("an overlong field gives %v", err)
	}
	for _, m := range []floor.Message{{Kind: floor.Granted, User: strings.Repeat("a", 256)}, {}} {
		if _, err := m.Marshal(); err == nil {
			t.Errorf("%+v was written", m)
		}
	}
}

// extend adds fields to a packet.
func extend(packet []byte, fields ...byte) []byte {
	packet = slices.Concat(packet, fields)
	packet[2], packet[3] = byte((len(packet)/4-1)>>8), byte(len(packet)/4-1)
	return packet
}

func TestFieldsThatArePassedOver(t *testing.T) {
	header, granted := vector(t, "floor-granted")[:12], vector(t, "floor-granted")[12:]
	for name, c := range map[string]struct {
		before, after []byte
		flaw          string
	}{
		"ID 192":          {before: []byte{192, 0, 5, 6, 6, 6, 6, 6}},
		"over 255 octets": {before: append([]byte{255, 1, 2}, bytes.Repeat([]byte{6}, 261)...)},
		"ID 191":          {before: []byte{191, 1, 6, 6}},
		"a second user":   {after: []byte{6, 2, 'a', 'b'}},
		"a wrong length":  {before: []byte{13, 1, 0, 0}, flaw: "field 13 needs a value of 2 octets and has 1"},
		"cut short":       {after: []byte{200, 1, 0, 0}, flaw: "field 200 needs 259 octets and has 4"},
	} {
		want := floor.Message{Kind: floor.Granted, Priority: 5, SSRC: 0x11223344, User: "sip:alice@example.org", Broadcast: true, Flaw: c.flaw}
		if got, err := floor.Parse(extend(header, slices.Concat(c.before, granted, c.after)...)); err != nil || !slices.Equal(got, []floor.Message{want}) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
	unknown := extend(header, 6, 200, 0, 0)
	unknown[0] = 0x80 | 13
	if got, err := floor.Parse(unknown); err != nil || got[0].Kind != floor.Other || got[0].Flaw != "" {
		t.Errorf("an unknown subtype: got %+v, %v", got, err)
	}
}

func TestTheArbitratorsMessages(t *testing.T) {
	for subtype, m := range map[byte]floor.Message{1: {Kind: floor.Deny}, 2: {Kind: floor.Taken}, 3: {Kind: floor.Release, Arbitrator: true}} {
		m.Video = true
		want := []byte{0x80 | subtype, 204, 0, 2, 0, 0, 0, 0, 'M', 'C', 'V', '1'}
		data, _ := m.Marshal()
		if got, err := floor.Parse(want); !bytes.Equal(data, want) || !slices.Equal(got, []floor.Message{m}) {
			t.Errorf("%+v: written as %x, read as %+v, %v", m, data, got, err)
		}
	}
}

func TestSRTCP(t *testing.T) {
	granted, tag := vector(t, "floor-granted"), bytes.Repeat([]byte{0x5A}, 16)
	if got, err := floor.Parse(slices.Concat(granted, []byte{0, 0, 0, 1}, tag[:10])); err != nil || !got[0].Protected || got[0].Kind != floor.Granted {
		t.Errorf("unencrypted: got %+v, %v", got, err)
	}
	for name, trailer := range map[string][]byte{"HMAC": append([]byte{0x80, 0, 0, 1}, tag[:10]...), "GCM": append(tag, 0x80, 0, 0, 1, 1, 2, 3, 4)} {
		if _, err := floor.Parse(slices.Concat(granted, trailer)); !errors.Is(err, floor.ErrProtected) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for _, rest := range [][]byte{tag[:4], granted[:20]} {
		if _, err := floor.Parse(slices.Concat(granted, rest)); err == nil || errors.Is(err, floor.ErrProtected) {
			t.Errorf("%x after a packet: got %v", rest, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(vector(f, "floor-granted-full"))
	f.Add(vector(f, "tx-release"))
	f.Fuzz(func(t *testing.T, data []byte) {
		messages, _ := floor.Parse(data)
		for _, m := range messages {
			if again, err := m.Marshal(); err == nil {
				if got, err := floor.Parse(again); err != nil || got[0].User != m.User || got[0].Kind != m.Kind {
					t.Errorf("%+v came back as %+v, %v", m, got, err)
				}
			}
		}
	})
}
