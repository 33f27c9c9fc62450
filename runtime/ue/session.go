package ue

import (
	"cmp"
	"net/netip"
	"time"

	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
)

// session is the media and the floor of one call. Its methods need the UE's lock,
// but for during and play, which take it.
type session struct {
	*leg
	// In a group all of these are one. In a private call the UE listens at local,
	// and sends to remote, which an emergency may move from first.
	local, remote, first *sdpbody.Description
	opened               time.Time
	stops                []func()
	ending               bool // the call is being ended

	// Hearing.
	tracks     []*track
	originator talker // of a broadcast
	floorView
	early     []packet
	protected bool         // SRTCP has been seen
	sinks     []*sinkQueue // nil until the first frame
	muted     bool

	// Sending.
	turn       *turn
	numbering  [2]numbering // by media.Kind
	grant      []byte       // the first Floor Granted, while it is held
	quietUntil time.Time    // by when the others have opened their ports
	outgoing   outgoing

	// What floor control has asked for in the step in hand.
	rendered, silenced, offered bool
}

func (l *leg) openSession(body string) {
	l.closeSession()
	l.identify()
	s := &session{leg: l, opened: l.Now()}
	var err error
	if l.kind == PrivateCall && !l.call.Outgoing {
		s.remote = l.private.offered
	} else if s.remote, err = l.describe(body); err != nil {
		l.warn(err)
	}
	if s.local, s.first = s.remote, s.remote; l.kind == PrivateCall {
		s.local = l.private.ports
	}
	if s.local == nil || s.remote == nil {
		return
	}
	for kind := range s.numbering {
		random := l.ue.config.Rand.Uint64()
		s.numbering[kind] = numbering{uint16(random >> 32), uint32(random)}
	}
	l.session, l.button.asked = s, false // a merge starts floor control afresh
	l.ue.claimPorts(s, 1)
	if l.kind != BroadcastCall || !l.call.Outgoing {
		s.listen()
	} else if s.quietUntil = s.opened.Add(l.ue.config.Margin); len(l.sources) > 0 {
		s.startTurn(l.sources)
	}
	l.ue.rank(s)
}

func (l *leg) closeSession() {
	s := l.session
	if s == nil {
		return
	}
	s.endTurn()
	for _, timer := range [...]string{heldGrant, unusedFloor, breakingIn, nextSecond} {
		l.timers.stop(l.own(timer))
	}
	for _, stop := range s.stops {
		stop()
	}
	s.flush()
	for _, q := range s.sinks {
		close(q.frames)
	}
	l.ue.claimPorts(s, -1)
	l.ue.unrank(s)
	l.session = nil
}

func (u *UE) claimPorts(s *session, change int) {
	users := u.inUse[s.local.Control]
	if users[s.kind] += change; users == [callKinds]int{} {
		delete(u.inUse, s.local.Control)
	} else {
		u.inUse[s.local.Control] = users
	}
}

func (s *session) redirect(to *sdpbody.Description, err error) {
	if err != nil {
		s.warn(err)
	} else {
		s.remote = to
	}
}

// deliver takes a datagram from a media port of a session, or with nil of whichever the leg has.
func (l *leg) deliver(s *session, at netip.AddrPort, d transport.Datagram) {
	l.ue.mu.Lock()
	defer l.ue.mu.Unlock()
	switch s = cmp.Or(s, l.session); {
	case s == nil || s != l.session:
	case d.From == l.source:
		l.ue.discard(Echo)
	default:
		if why, err := s.receiveOn(at, d); err != nil {
			l.discard(why, d.From, err)
		}
	}
}

func streamOf(d *sdpbody.Description, kind media.Kind) *sdpbody.Stream {
	if kind == media.Video {
		return &d.Video
	}
	return &d.Audio
}

func (s *session) floorState() string { return s.machine.State(s.floor.Name) }

// started reports whether call control has got as far as floor control. A callee has media before that.
func (s *session) started() bool { return s.everStarted || s.floorState() != s.floor.initial() }

func (s *session) silent() bool {
	state := s.floorState()
	return state == floorSilent || state == s.floor.initial()
}

func (s *session) floorTitle() string {
	state := s.floorState()
	if s.kind == BroadcastCall && state == "arbitration" { // among one transmitter
		state = "has-permission"
	}
	return s.floor.title(state)
}

// send sends what floor control does: the packets of the frame in hand, or a message.
func (s *session) send(info *messageInfo, m host.Message) {
	// An originator's floor starts as the call is announced, when no receiver knows its port.
	if !s.everStarted && s.grant == nil && s.call.Outgoing && m.Err == nil && info.has("granted") {
		s.grant, s.quietUntil = m.Data, s.opened.Add(s.ue.config.Margin)
		s.timers.start(s.own(heldGrant), s.ue.config.Margin, s.flushGrant)
		return
	}
	s.flushGrant()
	if info.Framing != host.NoCodec {
		s.observe(&message{Event: host.Event{Values: m.Values}, info: info})
		s.sendControl(m.Data, m.Err)
		return
	}
	for _, p := range s.outgoing.packets {
		s.leg.send(streamOf(s.local, s.outgoing.kind).To, streamOf(s.remote, s.outgoing.kind).To, s.MediaPriority, p, nil)
	}
}

func (s *session) flushGrant() {
	if grant := s.grant; grant != nil {
		s.grant = nil
		s.timers.stop(s.own(heldGrant))
		s.sendControl(grant, nil)
	}
}

func (s *session) sendControl(data []byte, err error) {
	if s.remote.Control.IsValid() {
		s.leg.send(s.local.Control, s.remote.Control, s.SignallingPriority, data, err)
	}
}
