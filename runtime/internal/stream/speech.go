package stream

import (
	"cmp"
	"slices"
	"time"

	"example.com/shall/runtime/internal/amrwb"
)

// mostHeld bounds the frames that wait behind a hole.
const mostHeld = 1024

// speech gives each 20 ms one frame. A sender may repeat frames in later packets,
// and may leave a hole of NO_DATA that a later packet fills (RFC 4867 3.7, 4.1).
type speech struct {
	held    []slot // in order
	last    time.Duration
	emitted bool
}

type slot struct {
	at    time.Duration
	frame []byte
}

// add takes the frames of the next packet. Packets start ever later, so only a
// hole after this one's start can still be filled, and only that holds frames back.
func (s *speech) add(start time.Duration, frames [][]byte, emit func(time.Duration, []byte)) {
	for n, frame := range frames {
		at := start + time.Duration(n)*amrwb.Duration
		switch i, found := slices.BinarySearchFunc(s.held, at, func(h slot, at time.Duration) int { return cmp.Compare(h.at, at) }); {
		case s.emitted && at <= s.last:
		case !found:
			s.held = slices.Insert(s.held, i, slot{at, frame})
		case len(frame) > len(s.held[i].frame): // the higher rate
			s.held[i].frame = frame
		}
	}
	n := 0
	for n < len(s.held) && (s.held[n].at < start || !amrwb.Empty(s.held[n].frame) || len(s.held)-n > mostHeld) {
		n++
	}
	s.release(n, emit)
}

func (s *speech) flush(emit func(time.Duration, []byte)) { s.release(len(s.held), emit) }

func (s *speech) release(n int, emit func(time.Duration, []byte)) {
	for _, h := range s.held[:n] {
		s.last, s.emitted = h.at, true
		emit(h.at, h.frame)
	}
	s.held = slices.Delete(s.held, 0, n)
}
