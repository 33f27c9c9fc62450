package generated_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"os/exec"
	"reflect"
	"strings"
	"testing"
	"time"

	floor "example.com/shall/generated/mcpttfloor"
	call "example.com/shall/generated/mcpttgroupcall"
	"example.com/shall/generated/mcpttue"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/runtime/host"
)

func octets(text string) []byte {
	return testenv.Must(hex.DecodeString(strings.Join(strings.Fields(text), "")))
}

// The octets are written out from the message tables of TS 24.379 15.1. "g" is 67, "a" 61 and "b" 62.
const announced = "02 1234 03 2710 0100000002 0000000005 000167 0003763d30 000161 000162"

func groupCall(confirm, response bool) *call.Announcement {
	return &call.Announcement{
		CallID: call.NewToken(0x1234), CallType: call.CallTypeEmergencyGroupCall, Refresh: 10 * time.Second,
		StartTime: call.TimeOf(time.Unix(1<<32+2, 0)), LastChange: call.TimeOf(time.Unix(5, 0)),
		GroupID: "g", SDP: "v=0", Originator: "a", LastUser: "b", ConfirmMode: confirm, ProbeResponse: response,
	}
}

func TestGroupCallOctets(t *testing.T) {
	id, changed := call.NewToken(0x1234), call.TimeOf(time.Unix(5, 0))
	for text, want := range map[string]call.Message{
		"01 000167":                &call.Probe{GroupID: "g"},
		announced:                  groupCall(false, false),
		announced + "80 81":        groupCall(true, true),
		"03 1234 01 000167 000162": &call.Accept{CallID: id, CallType: call.CallTypeBasicGroupCall, GroupID: "g", SenderID: "b"},
		"04 1234 0000000005 000162 000167 000161": &call.EmergencyEnd{CallID: id, LastChange: changed, LastUser: "b", GroupID: "g", Originator: "a"},
		"05 1234 0000000005 000162 000167 000161": &call.PerilEnd{CallID: id, LastChange: changed, LastUser: "b", GroupID: "g", Originator: "a"},
	} {
		got, err := call.Decode(octets(text))
		if wire, _ := want.MarshalBinary(); err != nil || !reflect.DeepEqual(got, want) || !bytes.Equal(wire, octets(text)) {
			t.Errorf("%s is %v, %v; %v is % x", text, got, err, want, wire)
		}
	}
}

func TestOptionalElementsFollowAnnexI(t *testing.T) {
	for tail, want := range map[string]*call.Announcement{
		"81 80":           groupCall(true, true), // out of sequence
		"80 80":           groupCall(true, false),
		"95 81":           groupCall(false, true), // unknown: of one octet,
		"41 01 80 81":     groupCall(false, true), // TLV,
		"7f 0002 8080 81": groupCall(false, true), // and TLV-E
		"81 41 05 80":     groupCall(false, true), // cut short
		"81 7f 00":        groupCall(false, true),
	} {
		if got, err := call.Decode(octets(announced + tail)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("with %s it is %v, %v", tail, got, err)
		}
	}
	if _, err := call.Decode(octets("03 1234 09 000167 000162")); !errors.Is(err, call.ErrInvalid) {
		t.Errorf("a reserved call type gives %v", err)
	}
}

// packet is an APP packet of TS 24.380 8.1.2, from SSRC 11223344.
func packet(first byte, elements string) []byte {
	data := octets(elements)
	return append(octets(fmt.Sprintf("%02x cc %04x 11223344 4d435054", first, len(data)/4+2)), data...)
}

// Elements, from the tables of TS 24.380 8.2.3.
const (
	userA      = " 06 01 61 00 "
	grantedTo  = " 0e 06 00000007 0000 "
	queuedB    = " 0e 06 00000008 0000  09 01 62 00  03 02 01 05 "
	queuedC    = " 0e 06 00000009 0000  09 01 63 00  03 02 02 00 "
	queueOfTwo = " 07 02 0002 " + queuedB + queuedC
)

var (
	sender = floor.NewToken32(0x11223344)
	queue  = []floor.RequestRecord{{User: "b", SSRC: floor.NewToken32(8), Priority: 5}, {User: "c", SSRC: floor.NewToken32(9)}}
)

var floorMessages = []struct {
	data   []byte
	msg    floor.Message
	tshark string
}{
	{packet(0x80, "00 02 05 00"+userA+"0d 02 1400"), &floor.RequestMessage{SSRC: sender, Priority: 5, User: "a", Emergency: true, Queueing: true}, "Floor Request"},
	{packet(0x91, "01 02 001e"+grantedTo+userA+queueOfTwo+"0d 02 8000"),
		&floor.Granted{SSRC: sender, Duration: 30 * time.Second, Granted: floor.NewToken32(7), User: "a", Queue: queue, Normal: true, AckRequested: true}, "Floor Granted"},
	{packet(0x83, "02 04 0007 6e6f 0000"+userA), &floor.Deny{SSRC: sender, Cause: floor.CauseQueueFull, Phrase: "no", User: "a"}, "Floor Deny"},
	{packet(0x84, userA), &floor.Release{SSRC: sender, User: "a"}, "Floor Release"},
	{packet(0x82, "04 02 6162  05 02 0001"+userA+"08 02 0102"+grantedTo),
		&floor.Taken{SSRC: sender, Party: "ab", MayRequest: true, User: "a", Sequence: 258, Granted: floor.NewToken32(7)}, "Floor Taken"},
	{packet(0x88, userA), &floor.PositionRequest{SSRC: sender, User: "a"}, "Floor Queue Position Request"},
	{packet(0x89, userA+queuedB),
		&floor.PositionInfo{SSRC: sender, User: "a", QueuedSSRC: floor.NewToken32(8), QueuedUser: "b", Place: 1, Priority: 5}, "Floor Queue Position Info"},
}

func TestFloorOctets(t *testing.T) {
	for _, c := range floorMessages {
		got, err := floor.Decode(c.data)
		if wire, _ := c.msg.MarshalBinary(); err != nil || !reflect.DeepEqual(got, c.msg) || !bytes.Equal(wire, c.data) {
			t.Errorf("% x is %v, %v; %v is % x", c.data, got, err, c.msg, wire)
		}
	}
}

func TestFloorPacketsOfOtherSenders(t *testing.T) {
	granted := func(to floor.Token32, queue ...floor.RequestRecord) floor.Message {
		return &floor.Granted{SSRC: sender, User: "a", Granted: to, Queue: queue}
	}
	none, seven, long := floor.Token32{}, floor.NewToken32(7), "07 02 0009"
	var eight []floor.RequestRecord
	for i := range 9 {
		long += fmt.Sprintf("09 01 %02x 00  03 02 %02x 00", 'b'+i, i+1)
		eight = append(eight, floor.RequestRecord{User: string(rune('b' + i))})[:min(i+1, 8)]
	}
	for name, c := range map[string]struct {
		data []byte
		want floor.Message
		err  error
	}{
		"unknown fields":         {data: packet(0x81, "63 03 060162 000000  c8 0004 06016200 00"+userA), want: granted(none)},
		"a repeat":               {data: packet(0x81, userA+"06 01 62 00"), want: granted(none)},
		"a faulty optional":      {data: packet(0x81, "0e 02 0007"+userA+"01 09 0000"), want: granted(none)},
		"padding":                {data: packet(0xa1, userA+"06 01 62 04"), want: granted(none)},
		"a missing field":        {data: packet(0x84, ""), want: &floor.Release{SSRC: sender}},
		"its own SSRC last":      {data: packet(0x81, queueOfTwo+grantedTo+userA), want: granted(seven, queue...)},
		"its own SSRC between":   {data: packet(0x81, "07 02 0002"+grantedTo+queuedB+queuedC+userA), want: granted(seven, queue...)},
		"no SSRC of its own":     {data: packet(0x81, userA+queueOfTwo), want: granted(none, queue...)},
		"sets out of order":      {data: packet(0x81, userA+queuedC+queuedB+queuedB), want: granted(none, queue...)},
		"a set with no SSRC":     {data: packet(0x81, userA+"09 01 64 00  03 02 01 00"+queuedC), want: granted(none, floor.RequestRecord{User: "d"}, queue[1])},
		"a set in its own order": {data: packet(0x81, userA+"09 01 62 00  03 02 01 05"+grantedTo+"0e 06 00000008 0000"), want: granted(seven, queue[0])},
		"a queue too long":       {data: packet(0x81, userA+long), want: granted(none, eight...)},
		"a reserved cause":       {data: packet(0x83, "02 02 0063"), err: floor.ErrInvalid},
		"a faulty mandatory":     {data: packet(0x84, "06 09 6100"), err: floor.ErrTruncated},
		"a short packet":         {data: packet(0x84, userA)[:15], err: floor.ErrTruncated},
		"an unknown subtype":     {data: packet(0x8f, userA), err: floor.ErrUnknownMessage},
		"an ack not allowed":     {data: packet(0x90, userA), err: floor.ErrUnknownMessage},
	} {
		if got, err := floor.Decode(c.data); !errors.Is(err, c.err) || err == nil && !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestADatagramMayHoldSeveralPacketsOnEachChannel(t *testing.T) {
	table, trailer := mcpttue.HostedTable(), octets("00000001 aabb")
	for _, channel := range []string{"group", "private"} {
		var got []string
		for data := bytes.Join([][]byte{packet(0x8f, userA), packet(0x84, userA), trailer}, nil); data != nil; {
			ev, rest, err := table.Decode(channel, data)
			got, data = append(got, ev.Name+string(host.FaultOf(err))), rest
		}
		if want := []string{"unknown message", channel + "Floor_RELEASE", "unknown message"}; !reflect.DeepEqual(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTsharkDecodesEveryFloorMessage(t *testing.T) {
	tshark := testenv.Tool(t, "tshark")
	var file bytes.Buffer
	w, at := testenv.Must(capture.NewWriter(&file)), netip.MustParseAddrPort("127.0.0.1:5000")
	for _, c := range floorMessages {
		if err := w.Write(capture.Datagram{Time: time.Unix(1, 0), From: at, To: at, Data: testenv.Must(c.msg.MarshalBinary())}); err != nil {
			t.Fatal(err)
		}
	}
	out, err := exec.CommandContext(t.Context(), tshark, "-r", testenv.File(t, "floor.pcap", file.String()), "-d", "udp.port==5000,rtcp", "-O", "rtcp").Output()
	frames := strings.Split(strings.TrimSpace(string(out)), "\n\n")
	if err != nil || len(frames) != len(floorMessages) {
		t.Fatalf("%v\n%s", err, out)
	}
	for i, c := range floorMessages {
		if text := frames[i]; !strings.Contains(text, c.tshark) || !strings.Contains(text, "User ID: a") || !strings.Contains(text, "length check: OK") ||
			strings.Contains(text, "Malformed") || strings.Contains(text, "Expert Info") {
			t.Errorf("%v is\n%s", c.msg, text)
		}
	}
}
