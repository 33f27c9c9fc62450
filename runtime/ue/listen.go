package ue

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/pion/rtp"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/wire/demux"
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
	talker      talker
	protected   bool         // SRTCP has been seen
	sinks       []*sinkQueue // nil until the first frame
	muted       bool
}

// track is one stream that is being heard.
type track struct {
	*sdpbody.Stream
	stream.Unpacker
	voice *voice
	began time.Time // when its first packet came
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
	c.talker = talker{user: c.call.Originator, from: c.call.From, busy: func() bool {
		return c.ue.announcers.hasOther(announcer{c.call.From.Addr(), c.Address, c.call.Originator}, c.call, c.ue.config.Clock.Now())
	}}
	var ports []netip.AddrPort
	for _, kind := range [...]media.Kind{media.Audio, media.Video} {
		s := c.stream(kind)
		if s.Unsupported != "" {
			c.warn(fmt.Errorf("the call's %s is %s, which this UE cannot unpack", kind, safetext.Text(s.Unsupported)))
		} else if s.To.IsValid() {
			t := &track{Stream: s, voice: c.talker.addVoice(s.SSRCs), Unpacker: stream.Unpacker{
				Video: kind == media.Video,
				Emit:  func(at time.Duration, data []byte) { c.deliver(media.Frame{Kind: kind, Time: at, Data: data}) },
			}}
			for _, f := range s.Formats {
				for _, unit := range f.ParameterSets {
					t.Parameters.Learn(unit)
				}
			}
			c.tracks, ports = append(c.tracks, t), append(ports, s.To)
		}
	}
	ports = append(ports, c.description.Control)
	for i, to := range ports {
		if to.IsValid() && !slices.Contains(ports[:i], to) { // streams may share a port
			c.open(to)
		}
	}
}

func (c *callMedia) open(to netip.AddrPort) {
	leave, err := c.ue.config.Transport.Join(to, func(d transport.Datagram) {
		c.whileOpen(func() {
			if d.From == c.source {
				c.ue.discard(Echo)
			} else if why, err := c.receiveOn(to, d); err != nil {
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
	errNotRTP      = errors.New("neither RTP for a stream of this port nor RTCP")
	errPayloadType = errors.New("an RTP payload type that the SDP body does not offer as AMR-WB or H.264")
	errStranger    = errors.New("media or floor control that is not this call's")
	errSRTCP       = errors.New("the call's floor control is protected by SRTCP; this UE has no keys, so it obeys only what is unencrypted, unchecked")
)

func (c *callMedia) receiveOn(to netip.AddrPort, d transport.Datagram) (Reason, error) {
	protocol := demux.Of(d.Data)
	if len(d.Data) > transport.MaxSize {
		return Oversized, errOversized
	} else if protocol == demux.KeepAlive {
		return "", nil
	} else if protocol == demux.Unknown {
		return Malformed, errNotRTP
	}
	var found *track
	for _, t := range c.tracks {
		// A marked packet of a payload type from 64 to 95 looks like RTCP.
		if listed := t.Format(d.Data[1]&0x7F) != nil; t.To == to && (listed || found == nil && protocol == demux.RTP) {
			if found = t; listed {
				break
			}
		}
	}
	var p rtp.Packet
	if found == nil && protocol == demux.RTCP {
		return c.receiveControl(d)
	} else if found == nil || p.Unmarshal(d.Data) != nil {
		return Malformed, errNotRTP
	}
	return c.receiveRTP(found, d.From, &p)
}

func (c *callMedia) receiveRTP(t *track, from netip.AddrPort, p *rtp.Packet) (Reason, error) {
	f, now := t.Format(p.PayloadType), c.ue.config.Clock.Now()
	if f == nil && from.Addr() == c.call.From.Addr() {
		if p.Payload = nil; t.voice.is(p.SSRC) { // it has used up a sequence number
			c.floor.receiveMedia(c.call.Originator)
			_ = t.Add(p, sdpbody.Packing{})
		}
		return Unknown, errPayloadType
	}
	own, changed := c.talker.sentMedia(t.voice, from, p.SSRC, now)
	if !c.floor.receiveMedia(c.sender(own)) {
		return NotOriginator, errStranger
	}
	var err error
	if t.began.IsZero() {
		t.began = now
	} else if changed {
		err = t.Restart(now.Sub(t.began))
	}
	switch err = errors.Join(err, t.Add(p, f.Packing)); {
	case errors.Is(err, stream.ErrLate):
		return Late, err
	case c.protected:
		return Protected, err
	}
	return Malformed, err
}

func (c *callMedia) receiveControl(d transport.Datagram) (Reason, error) {
	messages, err := floor.Parse(d.Data)
	encrypted := errors.Is(err, floor.ErrProtected)
	if (encrypted || len(messages) > 0 && messages[0].Protected) && !c.protected && d.From.Addr() == c.call.From.Addr() {
		c.protected = true
		c.warn(errSRTCP)
	}
	if encrypted {
		return Protected, err
	} else if err != nil {
		return Malformed, err
	}
	for _, msg := range messages {
		own := c.talker.sentControl(d.From, msg, c.ue.config.Clock.Now())
		if c.floor.receive(msg, c.sender(own)) {
			continue
		} else if own {
			c.discard(Unhandled, d.From, fmt.Errorf("floor message: %v", msg.Kind))
		} else {
			c.discard(NotOriginator, d.From, errStranger)
		}
	}
	return "", nil
}

// sender names a packet's sender for the floor machine: the originator, or nobody.
func (c *callMedia) sender(own bool) string {
	if own {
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
