package ue

import (
	"context"
	"fmt"
	"time"

	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/internal/stream"
	"example.com/shall/runtime/media"
)

// transmit plays each source on a goroutine of its own. The call is released a
// margin after the last is complete, so that END does not overtake the media.
func (c *callMedia) transmit(sources []media.Source) {
	if len(sources) == 0 {
		return
	}
	u := c.ue
	ctx, cancel := context.WithCancel(context.Background())
	c.stops = append(c.stops, cancel)
	start, playing := u.config.Clock.Now().Add(u.config.Margin), len(sources)
	for _, source := range sources {
		kind := source.Kind()
		s, random := c.stream(kind), u.config.Rand.Uint64()
		packer := &stream.Packer{
			Video: kind == media.Video, PayloadType: s.Formats[0].PayloadType, SSRC: s.SSRCs[0], Sequence: uint16(random >> 32), Epoch: uint32(random),
		}
		u.workers.Go(func() {
			err, last := c.play(ctx, source, packer, s.To.Port(), start), false
			c.whileOpen(func() {
				if err != nil {
					c.warn(fmt.Errorf("the %s source stopped: %w", kind, err))
				}
				playing--
				last = playing == 0
			})
			if last && u.sleepUntil(ctx, u.config.Clock.Now().Add(u.config.Margin)) {
				c.whileOpen(func() { _ = c.user(userRelease) }) // a refusal is reported
			}
		})
	}
}

func (c *callMedia) play(ctx context.Context, source media.Source, packer *stream.Packer, port uint16, start time.Time) error {
	if !c.ue.sleepUntil(ctx, start) {
		return nil
	}
	for frame, err := range source.Frames(ctx) {
		if err != nil {
			return err
		}
		packets, err := packer.Pack(frame.Time, frame.Data)
		if err != nil {
			return fmt.Errorf("the frame at %v: %w", frame.Time, err)
		}
		if !c.ue.sleepUntil(ctx, start.Add(frame.Time)) {
			break
		}
		c.whileOpen(func() { c.floor.talk(port, packets) })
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

func (c *callMedia) stream(kind media.Kind) *sdpbody.Stream {
	if kind == media.Video {
		return &c.description.Video
	}
	return &c.description.Audio
}
