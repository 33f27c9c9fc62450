package stream

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/pion/rtp"

	"example.com/shall/internal/wire/sdpbody"
)

// deliver sends numbered frames of comfort noise, whose sequence numbers and
// timestamps wrap, and delivers the packets in the given order.
func deliver(t *testing.T, order ...int) (beforeFlush, all []int, late int) {
	p := Packer{Sequence: 65534, Epoch: 1<<32 - 700}
	var packets []rtp.Packet
	for i := range slices.Max(order) + 1 {
		raw, err := p.Pack(time.Duration(i)*20*time.Millisecond, []byte{9<<3 | 4, byte(i >> 8), byte(i), 0, 0, 0})
		packets = append(packets, rtp.Packet{})
		if err := errors.Join(err, packets[i].Unmarshal(raw[0])); err != nil {
			t.Fatal(err)
		}
	}
	u := Unpacker{Emit: func(at time.Duration, frame []byte) {
		n := int(frame[1])<<8 | int(frame[2])
		if all = append(all, n); at != time.Duration(n-order[0])*20*time.Millisecond {
			t.Errorf("frame %d is timed at %v", n, at)
		}
	}}
	for _, i := range order {
		if err := u.Add(&packets[i], sdpbody.Packing{}); errors.Is(err, ErrLate) {
			late++
		} else if err != nil {
			t.Fatal(err)
		}
	}
	beforeFlush = slices.Clone(all)
	if err := u.Flush(); err != nil {
		t.Fatal(err)
	}
	return beforeFlush, all, late
}

func TestOrderIsRestored(t *testing.T) {
	for name, c := range map[string]struct {
		order, want []int
		held, late  int
	}{
		"in order":           {[]int{0, 1, 2, 3, 4}, []int{0, 1, 2, 3, 4}, 0, 0},
		"overtaken":          {[]int{0, 3, 2, 1, 4}, []int{0, 1, 2, 3, 4}, 0, 0},
		"repeated":           {[]int{0, 0, 2, 2, 1, 1}, []int{0, 1, 2}, 0, 3},
		"lost near the end":  {[]int{0, 2, 3}, []int{0, 2, 3}, 2, 0},
		"given up, and late": {[]int{0, 2, 3, 4, 5, 6, 7, 1}, []int{0, 2, 3, 4, 5, 6, 7}, 0, 1},
		"one far astray":     {[]int{0, 5000, 1, 2}, []int{0, 1, 2}, 0, 1},
		"a long outage":      {[]int{0, 5000, 5001, 5002}, []int{0, 5001, 5002}, 0, 1},
	} {
		early, all, late := deliver(t, c.order...)
		if !slices.Equal(all, c.want) || len(all)-len(early) != c.held || late != c.late {
			t.Errorf("%s: got %v, of which %v before the flush, with %d late", name, all, early, late)
		}
	}
}

func TestAJumpOfTheClockIsNoRepeat(t *testing.T) {
	var times []time.Duration
	u := Unpacker{Emit: func(at time.Duration, _ []byte) { times = append(times, at/time.Millisecond) }}
	for i, timestamp := range []uint32{900000, 900320, 0, 320} {
		p := &rtp.Packet{Header: rtp.Header{SequenceNumber: uint16(i), Timestamp: timestamp}, Payload: []byte{0xF0, 9<<3 | 4, 1, 2, 3, 4, 5}}
		if err := u.Add(p, sdpbody.Packing{OctetAligned: true}); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(times, []time.Duration{0, 20, 40, 60}) {
		t.Errorf("frames at %d ms", times)
	}
}

func FuzzUnpacker(f *testing.F) {
	f.Add([]byte{1, 0, 3, 28, 0x85, 1, 3, 0, 3, 28, 0x45, 2}, true)
	f.Fuzz(func(t *testing.T, script []byte, video bool) {
		u := Unpacker{Video: video, Emit: func(_ time.Duration, frame []byte) {
			if len(frame) == 0 {
				t.Error("an empty frame")
			}
		}}
		for len(script) >= 3 {
			end := min(len(script), 3+int(script[2]&31))
			_ = u.Add(&rtp.Packet{Header: rtp.Header{SequenceNumber: uint16(script[0]), Timestamp: uint32(script[1]) << 8, Marker: script[2] > 127}, Payload: script[3:end]}, sdpbody.Packing{})
			if script = script[end:]; len(u.waiting) > mostWaiting {
				t.Fatalf("%d packets wait", len(u.waiting))
			}
		}
	})
}
