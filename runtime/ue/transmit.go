package ue

import (
	"context"
	"fmt"
	"iter"
	"time"

	"example.com/shall/runtime/host"
	"example.com/shall/runtime/internal/amrwb"
	"example.com/shall/runtime/internal/stream"
	"example.com/shall/runtime/media"
)

// turn is one transmission of the user's.
type turn struct {
	cancel  context.CancelFunc
	start   time.Time
	playing int // sources
}

// numbering carries a stream's RTP numbers from turn to turn.
type numbering struct {
	sequence uint16
	epoch    uint32
}

// outgoing is a frame that floor control is being asked to send.
type outgoing struct {
	kind    media.Kind
	packets [][]byte
}

// startTurn plays each source on a goroutine of its own. A margin after the last is
// complete, so that nothing overtakes the media, it lets go or ends the broadcast.
func (s *session) startTurn(sources []media.Source) {
	u := s.ue
	if len(sources) == 0 {
		sources = []media.Source{comfortNoise{}}
	}
	ctx, cancel := context.WithCancel(context.Background())
	t := &turn{cancel: cancel, start: s.Now(), playing: len(sources)}
	if s.turn = t; s.quietUntil.After(t.start) {
		t.start = s.quietUntil
	}
	for _, source := range sources {
		packer, err := s.packer(source.Kind())
		u.workers.Go(func() {
			if err == nil {
				err = s.play(ctx, t, source, packer)
			}
			last := false
			s.during(t, func() {
				if err != nil {
					s.warn(fmt.Errorf("the %s source stopped: %w", source.Kind(), err))
				}
				t.playing--
				last = t.playing == 0
			})
			if last && u.sleepUntil(ctx, s.Now().Add(u.config.Margin)) {
				s.during(t, s.complete)
			}
		})
	}
}

func (s *session) complete() {
	if s.kind == BroadcastCall {
		_ = s.plan(Release).carryOut(Release, nil) // a refusal is reported
	} else {
		_ = s.unpress() // which cannot fail
	}
}

func (s *session) endTurn() {
	if s.turn != nil {
		s.turn.cancel()
		s.turn = nil
	}
}

// during runs f with the lock, unless the turn is over by then.
func (s *session) during(t *turn, f func()) {
	s.ue.mu.Lock()
	defer s.ue.mu.Unlock()
	if s.turn == t {
		f()
	}
}

// packer sends in a format of the call's own SDP body: a group has no negotiation (TS 24.380 14.6.1).
func (s *session) packer(kind media.Kind) (*stream.Packer, error) {
	to := streamOf(s.remote, kind)
	f := to.Plain()
	if f == nil || !streamOf(s.local, kind).To.IsValid() {
		return nil, fmt.Errorf("the call has no %s in a format that this UE can send", kind)
	}
	p := &stream.Packer{Video: kind == media.Video, OctetAligned: f.Packing.OctetAligned, PayloadType: f.PayloadType, SSRC: s.ssrc, Epoch: s.numbering[kind].epoch}
	if s.kind == BroadcastCall {
		p.SSRC = to.SSRCs[0]
	}
	return p, nil
}

func (s *session) play(ctx context.Context, t *turn, source media.Source, packer *stream.Packer) (err error) {
	if !s.ue.sleepUntil(ctx, t.start) {
		return nil
	}
	kind, offset := source.Kind(), t.start.Sub(s.opened).Truncate(amrwb.Duration)
	for frame, failure := range source.Frames(ctx) {
		if failure != nil || !s.ue.sleepUntil(ctx, t.start.Add(frame.Time)) {
			return failure
		}
		s.during(t, func() {
			packer.Sequence, s.outgoing.kind = s.numbering[kind].sequence, kind
			if s.outgoing.packets, err = packer.Pack(offset+frame.Time, frame.Data); len(s.outgoing.packets) > 0 {
				s.numbering[kind].sequence = packer.Sequence
				s.stepMedia(host.Event{Kind: host.User, Name: s.mediaOut})
			}
			s.outgoing.packets = nil
		})
		if err != nil {
			return fmt.Errorf("the frame at %v: %w", frame.Time, err)
		}
	}
	return nil
}

// sleepUntil reports false if ctx was done first.
func (u *UE) sleepUntil(ctx context.Context, t time.Time) bool {
	if wait := t.Sub(u.config.Clock.Now()); wait > 0 {
		due := make(chan struct{})
		defer u.config.Clock.AfterFunc(wait, func() { close(due) })()
		select {
		case <-due:
		case <-ctx.Done():
		}
	}
	return ctx.Err() == nil
}

// comfortNoise is a user who has no microphone. Floor control knows a talker only by its media.
type comfortNoise struct{}

func (comfortNoise) Kind() media.Kind { return media.Audio }

// Frames yields a silence descriptor for every eighth frame, as an encoder does in a pause.
func (comfortNoise) Frames(context.Context) iter.Seq2[media.Frame, error] {
	return func(yield func(media.Frame, error) bool) {
		for f := (media.Frame{Data: []byte{9<<3 | 4, 0, 0, 0, 0, 0}}); yield(f, nil); {
			f.Time += 8 * amrwb.Duration
		}
	}
}
