package stream

import (
	"errors"
	"slices"
	"time"

	"github.com/pion/rtp"

	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/internal/amrwb"
	"example.com/shall/runtime/internal/h264"
)

// A missing packet is given up once this much of what follows it has come.
const (
	patience    = 100 * time.Millisecond
	mostWaiting = 128
)

// A packet this far from the expected number is astray, unless the next follows it.
const farBehind, farAhead = -256, 3000

// A packet whose newest speech is older than this is no repeat.
const oldestRepeat = time.Second

// ErrLate is the error for a packet that is a repeat, too late or far out of sequence.
var ErrLate = errors.New("the packet is a repeat or out of sequence")

// Unpacker recovers the frames of one stream. Set its fields, then call Add.
type Unpacker struct {
	Video      bool // H.264, not AMR-WB
	Parameters h264.Parameters
	// Emit gets each frame once and in order, timed from the first packet, and may keep it.
	Emit func(at time.Duration, frame []byte)

	started  bool
	next     uint16
	waiting  []packet // ahead of next, in order
	stray    uint16   // what would follow the last packet that was astray
	hasStray bool

	timed     bool
	timestamp uint32
	ticks     int64         // timestamp since the origin, without wrapping
	origin    time.Duration // when the present source started
	end       time.Duration // of what has been emitted

	picture h264.Assembler
	speech  speech
}

type packet struct {
	*rtp.Packet
	packing sdpbody.Packing
}

// Add takes a packet, and keeps no reference to it. One with no payload only keeps
// the sequence whole. An error is about this packet or one that waited for it;
// the stream goes on.
func (u *Unpacker) Add(next *rtp.Packet, packing sdpbody.Packing) error {
	p := packet{next, packing}
	if !u.started {
		u.started, u.next = true, p.SequenceNumber
	}
	var err error
	ahead := func(q packet) int { return int(int16(q.SequenceNumber - u.next)) }
	switch n := ahead(p); {
	case n < farBehind || n > farAhead:
		if !u.hasStray || p.SequenceNumber != u.stray {
			u.stray, u.hasStray = p.SequenceNumber+1, true
			return ErrLate
		}
		err = errors.Join(u.Flush(), u.take(p))
	case n < 0:
		return ErrLate
	case n == 0:
		err = u.take(p)
	default:
		i, found := slices.BinarySearchFunc(u.waiting, n, func(q packet, n int) int { return ahead(q) - n })
		if found {
			return ErrLate
		}
		u.waiting = slices.Insert(u.waiting, i, packet{p.Clone(), packing})
	}
	u.hasStray = false
	for len(u.waiting) > 0 && (ahead(u.waiting[0]) == 0 || u.overdue()) {
		err = errors.Join(err, u.take(u.waiting[0]))
		u.waiting = slices.Delete(u.waiting, 0, 1)
	}
	return err
}

func (u *Unpacker) duration(ticks int64) time.Duration {
	return time.Duration(ticks) * time.Millisecond / rate(u.Video)
}

func (u *Unpacker) now() time.Duration { return u.origin + u.duration(u.ticks) }

func (u *Unpacker) overdue() bool {
	span := int32(u.waiting[len(u.waiting)-1].Timestamp - u.waiting[0].Timestamp)
	return len(u.waiting) > mostWaiting || u.duration(int64(span)) >= patience
}

// Flush gives up on missing packets and emits all that is held.
func (u *Unpacker) Flush() error {
	var err error
	for _, p := range u.waiting {
		err = errors.Join(err, u.take(p))
	}
	u.waiting = nil
	u.endPicture()
	u.speech.flush(u.emit)
	return err
}

// Restart flushes, and expects a source with numbers and timestamps of its own. Its
// frames are timed from a given time, or from the end of the last if that is later.
func (u *Unpacker) Restart(at time.Duration) error {
	err := u.Flush()
	u.started, u.hasStray, u.timed = false, false, false
	u.origin, u.ticks = max(at.Truncate(amrwb.Duration), u.end), 0
	return err
}

func (u *Unpacker) emit(at time.Duration, frame []byte) {
	u.end = max(u.end, at+amrwb.Duration)
	u.Emit(at, frame)
}

func (u *Unpacker) take(p packet) error {
	if p.SequenceNumber != u.next {
		u.picture.Lost()
	}
	if u.next = p.SequenceNumber + 1; len(p.Payload) == 0 {
		return nil
	}
	if u.timed && p.Timestamp != u.timestamp {
		u.endPicture()
		u.ticks += int64(int32(p.Timestamp - u.timestamp))
	}
	if u.timed, u.timestamp = true, p.Timestamp; u.Video {
		err := u.picture.Add(p.Payload)
		if p.Marker {
			u.endPicture()
		}
		return err
	}
	frames, err := amrwb.Unpack(p.Payload, p.packing)
	if err != nil {
		return err
	}
	if last := u.now() + time.Duration(len(frames))*amrwb.Duration; last < u.end-oldestRepeat { // the sender's clock has jumped back
		u.speech.flush(u.emit)
		u.origin, u.ticks = u.end, 0
	}
	u.speech.add(u.now(), frames, u.emit)
	return nil
}

func (u *Unpacker) endPicture() {
	if picture := u.picture.Take(); len(picture) > 0 {
		picture, _ = u.Parameters.Complete(picture)
		u.emit(u.now(), picture)
	}
}
