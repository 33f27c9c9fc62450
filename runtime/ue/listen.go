package ue

import (
	"errors"
	"fmt"
	"net/netip"
	"time"

	"github.com/pion/rtp"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/floor"
	"example.com/shall/runtime/internal/stream"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
)

// callMedia is the media session of one call. Its methods need the UE's lock,
// but for whileOpen and play, which take it.
type callMedia struct {
	*member
	description *sdpbody.Description
	stops       []func()
	tracks      []*track
	sinks       []*sinkQueue // nil until the first frame
	muted       bool
}

// track is one stream that is being heard.
type track struct {
	sdpbody.Stream
	stream.Unpacker
}

// whileOpen runs f with the lock, unless the session has ended by then.
func (c *callMedia) whileOpen(f func()) {
	c.ue.mu.Lock()
	defer c.ue.mu.Unlock()
	if c.media == c && c.floor != nil {
		f()
	}
}

func (c *callMedia) listen() {
	for _, kind := range [...]media.Kind{media.Audio, media.Video} {
		s := c.stream(kind)
		if s.Unsupported != "" {
			c.warn(fmt.Errorf("the call's %s is %s, which this UE cannot unpack", kind, safetext.Text(s.Unsupported)))
		} else if s.To.IsValid() {
			t := &track{Stream: *s, Unpacker: stream.Unpacker{
				Format: format(kind, s),
				Emit:   func(at time.Duration, data []byte) { c.deliver(media.Frame{Kind: kind, Time: at, Data: data}) },
			}}
			for _, unit := range s.ParameterSets {
				t.Parameters.Learn(unit)
			}
			c.tracks = append(c.tracks, t)
			c.open(s.To, func(d transport.Datagram) (Reason, error) { return c.receiveRTP(t, d) })
		}
	}
	if c.description.Control.IsValid() {
		c.open(c.description.Control, c.receiveControl)
	}
}

func (c *callMedia) open(to netip.AddrPort, receive func(transport.Datagram) (Reason, error)) {
	leave, err := c.ue.config.Transport.Join(to, func(d transport.Datagram) {
		c.whileOpen(func() {
			if d.From == c.source {
				c.ue.discard(Echo)
			} else if len(d.Data) > transport.MaxSize {
				c.discard(Oversized, d.From, errOversized)
			} else if why, err := receive(d); err != nil {
				c.discard(why, d.From, err)
			}
		})
	})
	if err != nil {
		c.warn(err)
		return
	}
	c.stops = append(c.stops, leave)
}

var (
	errNotRTP      = errors.New("not an RTP packet")
	errPayloadType = errors.New("an RTP payload type that the SDP body does not offer")
	errStranger    = errors.New("media or floor control that is not this call's")
)

// receiveRTP knows the originator by the address of its announcement, and by the
// SSRC that its SDP declares, or else the first that it uses.
func (c *callMedia) receiveRTP(t *track, d transport.Datagram) (Reason, error) {
	var p rtp.Packet
	if p.Unmarshal(d.Data) != nil || p.Version != 2 {
		return Malformed, errNotRTP
	}
	if d.From.Addr() == c.call.From.Addr() && !t.HasSSRC && p.PayloadType == t.PayloadType {
		t.SSRC, t.HasSSRC = p.SSRC, true
	}
	if !c.floor.receiveMedia(c.sender(d, t.HasSSRC && p.SSRC == t.SSRC)) {
		return NotOriginator, errStranger
	}
	if p.PayloadType != t.PayloadType {
		return Unknown, errPayloadType
	}
	err := t.Add(&p)
	if errors.Is(err, stream.ErrLate) {
		return Late, err
	}
	return Malformed, err
}

func (c *callMedia) receiveControl(d transport.Datagram) (Reason, error) {
	messages, err := floor.Parse(d.Data)
	if err != nil {
		return Malformed, err
	}
	for _, msg := range messages {
		// Floor control may have an SSRC and a port of its own, so any sign will do.
		own := d.From == c.call.From || msg.User == c.call.Originator || msg.User == "" && !d.From.Addr().IsLoopback()
		for _, t := range c.tracks {
			own = own || t.HasSSRC && t.SSRC == msg.SSRC
		}
		sender := c.sender(d, own)
		if c.floor.receive(msg, sender) {
			continue
		} else if sender == "" {
			c.discard(NotOriginator, d.From, errStranger)
		} else {
			c.discard(Unhandled, d.From, fmt.Errorf("floor message: %v", msg.Kind))
		}
	}
	return "", nil
}

// sender names a packet's sender for the floor machine: the originator, or nobody.
func (c *callMedia) sender(d transport.Datagram, matches bool) string {
	if matches && d.From.Addr() == c.call.From.Addr() {
		return c.call.Originator
	}
	return ""
}

func (c *callMedia) close() {
	for _, stop := range c.stops {
		stop()
	}
	for _, t := range c.tracks {
		if err := t.Flush(); err != nil {
			c.discard(Malformed, c.call.From, err)
		}
	}
	for _, q := range c.sinks {
		close(q.frames)
	}
}
