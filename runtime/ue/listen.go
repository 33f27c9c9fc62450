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
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/internal/stream"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
)

// track is one stream that is being heard. All talkers share its timeline.
type track struct {
	*sdpbody.Stream
	stream.Unpacker
	kind        media.Kind
	voice       *voice // of a broadcast's originator
	ssrc        uint32 // that is being played
	began, last time.Time
	fresh       bool // its talker has taken the floor anew, and so may number its packets anew
}

// packet is RTP, and when it came.
type packet struct {
	*rtp.Packet
	track *track
	from  netip.AddrPort
	at    time.Time
}

func (s *session) listen() {
	s.originator = talker{user: s.call.Originator, from: s.call.From, busy: func() bool {
		return s.ue.announcers.hasOther(announcer{s.call.From.Addr(), s.Address, s.call.Originator}, s.call, s.Now())
	}}
	var ports []netip.AddrPort
	for _, kind := range [...]media.Kind{media.Audio, media.Video} {
		at := streamOf(s.local, kind)
		if at.Unsupported != "" {
			s.warn(fmt.Errorf("the call's %s is %s, which this UE cannot unpack", kind, safetext.Text(at.Unsupported)))
		} else if at.To.IsValid() {
			t := &track{Stream: at, kind: kind, voice: s.originator.addVoice(at.SSRCs), Unpacker: stream.Unpacker{
				Video: kind == media.Video,
				Emit:  func(at time.Duration, data []byte) { s.render(media.Frame{Kind: kind, Time: at, Data: data}) },
			}}
			for _, f := range streamOf(s.remote, kind).Formats {
				for _, unit := range f.ParameterSets {
					t.Parameters.Learn(unit)
				}
			}
			s.tracks, ports = append(s.tracks, t), append(ports, at.To)
		}
	}
	ports = append(ports, s.local.Control)
	for i, to := range ports {
		if s.kind == PrivateCall || !to.IsValid() || slices.Contains(ports[:i], to) { // streams may share a port
			continue
		}
		if leave, err := s.ue.config.Transport.Join(to, func(d transport.Datagram) { s.deliver(s, to, d) }); err != nil {
			s.warn(err)
		} else {
			s.stops = append(s.stops, leave)
		}
	}
}

var (
	errNotRTP      = errors.New("neither RTP for a stream of this port nor RTCP")
	errPayloadType = errors.New("an RTP payload type that the SDP body does not offer as AMR-WB or H.264")
	errStranger    = errors.New("media or floor control that is not this call's")
	errNoFloor     = errors.New("media from one who does not have the floor")
)

func (s *session) receiveOn(to netip.AddrPort, d transport.Datagram) (Reason, error) {
	protocol := demux.Of(d.Data)
	switch {
	case len(d.Data) > transport.MaxSize:
		return Oversized, errOversized
	case protocol == demux.KeepAlive:
		return "", nil
	case protocol == demux.Unknown:
		return Malformed, errNotRTP
	case s.kind == PrivateCall && !sameHost(d.From.Addr(), s.Address):
		return ForeignAddress, errStranger
	}
	var found *track
	for _, t := range s.tracks {
		// A marked packet of a payload type from 64 to 95 looks like RTCP.
		if listed := s.format(t, d.Data[1]&0x7F) != nil; t.To == to && (listed || found == nil && protocol == demux.RTP) {
			if found = t; listed {
				break
			}
		}
	}
	p := packet{new(rtp.Packet), found, d.From, s.Now()}
	switch {
	case found == nil && protocol == demux.RTCP:
		return s.receiveControl(d)
	case found == nil || p.Unmarshal(d.Data) != nil:
		return Malformed, errNotRTP
	case s.kind == BroadcastCall:
		return s.receiveBroadcast(p)
	}
	return s.receiveMedia(p)
}

// format also takes the peer's numbers, which some send with in place of ours.
func (s *session) format(t *track, payloadType uint8) *sdpbody.Format {
	if f := t.Format(payloadType); f != nil || s.remote == s.local {
		return f
	}
	return streamOf(s.remote, t.kind).Format(payloadType)
}

// offerMedia gives floor control a packet, and reports whether it is to be played.
func (s *session) offerMedia(sender string, ssrc uint32) bool {
	s.rendered = false
	return s.stepMedia(host.Event{Kind: host.Receive, Name: s.mediaIn, Peer: sender, Values: []host.Value{host.Number("ssrc", int64(ssrc))}})
}

// stepMedia is step for the event of each packet, which seldom moves anything.
func (s *session) stepMedia(ev host.Event) (rendered bool) {
	before := s.floorState()
	s.take(ev, netip.AddrPort{})
	if rendered = s.rendered; s.session == s && s.floorState() != before {
		s.retrying++ // what is waiting is older than this packet
		s.follow()
		s.retrying--
		s.ue.arbitrate()
	}
	return rendered
}

func (s *session) receiveBroadcast(p packet) (Reason, error) {
	t := p.track
	if t.Format(p.PayloadType) == nil && p.from.Addr() == s.call.From.Addr() {
		if t.voice.is(p.SSRC) {
			s.offerMedia(s.call.Originator, originatorSSRC)
			_, _ = s.unpack(p, false)
		}
		return Unknown, errPayloadType
	}
	own, changed := s.originator.sentMedia(t.voice, p.from, p.SSRC, p.at)
	if !own || !s.offerMedia(s.call.Originator, originatorSSRC) {
		return NotOriginator, errStranger
	}
	return s.unpack(p, changed)
}

// Media and floor control come on different sockets, so either may overtake the other.
// A packet that is not to be played waits this long for the message that would explain it.
const earlyLife, mostEarly = 500 * time.Millisecond, 64

// Of two who may both transmit, the one that is being played keeps a track until it is quiet this long.
const liveFor = 200 * time.Millisecond

func (s *session) receiveMedia(p packet) (Reason, error) {
	if b := s.legs[BroadcastCall].session; b != nil && b.originator.sends(p.from, p.SSRC) || p.SSRC == s.ssrc {
		return NotOriginator, errStranger
	}
	if arrived := s.ue.table.messages[s.kind.String()+"_RTP"]; !s.started() && arrived != nil && arrived.heard {
		s.step(host.Event{Kind: host.Receive, Name: arrived.Name, Peer: s.peer}, p.from)
		if s.session != s {
			return "", nil
		}
	}
	most := mostTimed
	if s.members[p.SSRC].user == "" {
		most /= 2
	}
	if s.crowded(s.nameOf(p.SSRC, p.from), most) {
		return OverLimit, errCrowded
	}
	if s.admit(p) {
		s.dropEarly(func(q packet) bool { return q.SSRC == p.SSRC && q.track == p.track })
		return s.unpack(p, p.SSRC != p.track.ssrc)
	}
	over := len(s.early) + 1 - mostEarly
	s.dropEarly(func(q packet) bool { over--; return over >= 0 || p.at.Sub(q.at) > earlyLife })
	p.Packet = p.Clone()
	s.early = append(s.early, p)
	return "", nil
}

// admit reports whether a packet is to be played. The last of a turn that has just
// ended is, but floor control is not given it: that would take it for a new turn.
func (s *session) admit(p packet) bool {
	t, straggler := p.track, p.SSRC == s.left.ssrc && p.at.Sub(s.left.at) < straggle
	if !straggler && !s.offerMedia(s.nameOf(p.SSRC, p.from), p.SSRC) || s.session != s {
		return false
	}
	if p.SSRC != t.ssrc && p.at.Sub(t.last) < liveFor && t.ssrc != s.left.ssrc {
		return false
	}
	if !straggler && (!s.talking || s.talker != p.SSRC) && (t.kind == media.Audio || !s.talking) {
		s.talking, s.talker = true, p.SSRC
		s.show(Event{Trigger: host.Receive + " MEDIA"})
	}
	return true
}

func (s *session) dropEarly(drop func(packet) bool) {
	s.early = slices.DeleteFunc(s.early, func(p packet) bool {
		if !drop(p) {
			return false
		}
		s.discard(NoFloor, p.from, errNoFloor)
		return true
	})
}

// retryEarly offers the waiting packets again.
func (s *session) retryEarly() {
	if len(s.early) == 0 || s.retrying > 0 {
		return
	}
	s.dropEarly(func(p packet) bool { return s.Now().Sub(p.at) > earlyLife })
	waiting := s.early
	s.early = nil
	for _, p := range waiting {
		if s.session != s {
			return
		} else if !s.admit(p) {
			s.early = append(s.early, p)
		} else if why, err := s.unpack(p, p.SSRC != p.track.ssrc); err != nil {
			s.discard(why, p.from, err)
		}
	}
}

// unpack puts a packet on its track. One of an unknown type only uses up its number.
func (s *session) unpack(p packet, newSource bool) (Reason, error) {
	var err error
	t, f := p.track, s.format(p.track, p.PayloadType)
	if t.began.IsZero() {
		t.began = p.at
	} else if newSource {
		err = t.Restart(p.at.Sub(t.began))
	}
	if t.ssrc, t.last = p.SSRC, p.at; f == nil {
		p.Payload = nil
		_ = t.Add(p.Packet, sdpbody.Packing{})
		return Unknown, errPayloadType
	}
	added := t.Add(p.Packet, f.Packing)
	if t.fresh && errors.Is(added, stream.ErrLate) {
		added = errors.Join(t.Restart(p.at.Sub(t.began)), t.Add(p.Packet, f.Packing))
	}
	switch t.fresh, err = false, errors.Join(err, added); {
	case errors.Is(err, stream.ErrLate):
		return Late, err
	case s.protected:
		return Protected, err
	}
	return Malformed, err
}

// flush plays what waits behind a lost packet.
func (s *session) flush() {
	for _, t := range s.tracks {
		if err := t.Flush(); err != nil {
			s.discard(Malformed, s.call.From, err)
		}
	}
}
