package ue

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/internal/compound"
	"example.com/shall/runtime/transport"
)

// The messages of floor and transmission control that the host reads too.
const (
	floorRequest, floorGranted, floorTaken, floorDeny = "REQUEST", "GRANTED", "TAKEN", "DENY"
	floorRelease, arbitrationRelease, floorRevoked    = "RELEASE", "ARBITRATION_RELEASE", "REVOKED"
	floorPosition                                     = "POSITION_INFO"
)

// floorView is what the host has gathered of a call's floor. Floor control keeps only
// SSRCs, and a user wants names; MCVideo's needs a name for every packet.
type floorView struct {
	members map[uint32]member // by SSRC
	talking bool              // another user is
	talker  uint32
	queue   []string
	left    struct { // who last stopped talking
		ssrc uint32
		at   time.Time
	}
	everStarted bool
	retrying    int
	shown       shown
}

type member struct {
	user     string
	from     netip.AddrPort // zero if it is known only from another's message
	priority int            // of its last request
}

// shown is the floor as the last event had it.
type shown struct {
	state, talker string
	queue         []string
}

var errSRTCP = errors.New("the call's floor control is protected by SRTCP; this UE has no keys, so it obeys only what is unencrypted, unchecked")

func (s *session) receiveControl(d transport.Datagram) (Reason, error) {
	packets, protected, err := compound.Split(d.Data)
	if protected && !s.protected && (s.kind != BroadcastCall || d.From.Addr() == s.call.From.Addr()) {
		s.protected = true
		s.warn(errSRTCP)
	}
	if errors.Is(err, compound.ErrProtected) {
		return Protected, err
	} else if err != nil {
		return Malformed, err
	}
	for _, data := range packets {
		msg, why, err := s.ue.table.decode(s.kind.String(), d.From, data)
		switch {
		case err != nil:
		case s.kind == BroadcastCall:
			why, err = s.originatorSays(msg)
		default:
			why, err = s.memberSays(msg)
		}
		if err != nil {
			s.discard(why, d.From, err)
		}
		if s.session != s {
			break
		}
	}
	return "", nil
}

func (m *message) releases() bool {
	return m.info.bare == floorRelease || m.info.bare == arbitrationRelease
}

func (m *message) claims() bool { return m.info.bare == floorGranted || m.info.bare == floorTaken }
func (m *message) ssrc() uint32 { return uint32(m.field("ssrc").Number) }

// namesSender reports whether a floor message's user is its sender, and not the one that it answers.
func (m *message) namesSender() bool {
	return !slices.Contains([]string{floorGranted, floorDeny, floorRevoked, floorPosition}, m.info.bare)
}

func (m *message) set(v host.Value) {
	if i := slices.IndexFunc(m.Values, func(old host.Value) bool { return old.Name == v.Name }); i >= 0 {
		m.Values[i] = v
	}
}

// originatorSSRC stands for all that a broadcast's originator sends: see talker.
const originatorSSRC = 1

func (s *session) originatorSays(msg *message) (Reason, error) {
	user := s.call.Originator
	if !s.originator.sentControl(msg.from, msg.ssrc(), msg.text("user"), msg.claims(), s.Now()) {
		return NotOriginator, errStranger
	} else if !msg.claims() && !msg.releases() || msg.info.bare == floorGranted && cmp.Or(msg.text("user"), user) != user {
		return Unhandled, fmt.Errorf("floor message: %s", msg.info.bare)
	}
	for _, v := range [...]host.Value{host.Number("ssrc", originatorSSRC), host.Number("granted", originatorSSRC), host.Text("user", user), host.Text("party", user)} {
		msg.set(v)
	}
	if msg.Peer = user; msg.info.heard && s.step(msg.Event, msg.from) || !msg.releases() {
		return "", nil
	}
	// No step makes the originator a listener's arbitrator, so its release may find no
	// rule. Nobody else transmits, and so the wait for more media is cut short.
	name := s.floor.Name + "." + endOfMedia
	for _, r := range slices.Clone(s.timers.running) {
		if r.name == name && s.session == s {
			s.timers.stop(r.timerID)
			s.expire(r.name, r.key)
		}
	}
	return "", nil
}

func (s *session) memberSays(msg *message) (Reason, error) {
	ssrc := msg.ssrc()
	switch {
	case !s.ue.limits.sender(s.leg, msg.from, s.Now()) || !s.allowance(groupShare).AllowN(s.Now(), 1):
		return Flood, errFlood
	case ssrc == s.ssrc || msg.namesSender() && msg.text("user") == s.ue.config.User:
		return Impostor, errImpostor
	case msg.field("broadcast").Present:
		return NotOriginator, errStranger
	case msg.info.bare == floorRequest && msg.text("user") == "":
		return Malformed, errors.New("a request for the floor names no user")
	case msg.claims() && s.crowded(cmp.Or(msg.text("party"), msg.text("user")), mostTimed):
		return OverLimit, errCrowded
	}
	if s.meet(msg); msg.releases() {
		s.retryEarly()
		s.dropEarly(func(p packet) bool { return p.SSRC == ssrc })
	}
	if ssrc == s.left.ssrc && (msg.info.bare == floorRequest || msg.info.bare == floorTaken) {
		s.left.at = time.Time{} // what it sends next is a new turn
	}
	msg.Peer, s.silenced = s.nameOf(ssrc, msg.from), false
	s.observe(msg)
	if !msg.info.heard || !s.step(msg.Event, msg.from) {
		s.ue.discards[Unhandled]++ // as most are, by all but the one that they are for
		s.show(Event{Trigger: trigger(msg.Event)})
	}
	return "", nil
}

var errCrowded = errors.New("the call has too many transmitters")

// crowded reports whether so many transmitters are being timed that a user who is not must be kept out.
func (s *session) crowded(user string, most int) bool {
	if len(s.timers.running) < most {
		return false
	}
	timer, n := s.floor.Name+"."+endOfMedia, 0
	for _, r := range s.timers.running {
		if r.name == timer {
			n++
		}
	}
	return n >= most && !s.timers.runs(timerID{timer, user})
}

// meet learns whose SSRCs a message names.
func (s *session) meet(msg *message) {
	user, granted := msg.text("user"), msg.field("granted")
	name := func(ssrc uint32, m member) {
		if s.members == nil || len(s.members) >= mostMembers {
			s.members = map[uint32]member{s.talker: s.members[s.talker]}
		}
		was := s.members[ssrc]
		if m.user != "" && len(m.user) <= longestID {
			s.members[ssrc] = member{m.user, cmp.Or(m.from, was.from), cmp.Or(m.priority, was.priority)}
		}
	}
	if msg.namesSender() || msg.info.bare == floorGranted && (!granted.Present && user == s.call.Originator || granted.Present && uint32(granted.Number) == msg.ssrc()) {
		name(msg.ssrc(), member{user, msg.from, int(msg.field("priority").Number)})
		s.ue.learn(user, msg.from.Addr())
	}
	for _, other := range [...]host.Value{granted, msg.field("video")} {
		if other.Present && msg.claims() {
			name(uint32(other.Number), member{user: user})
		}
	}
	for _, entry := range slices.Concat(msg.field("queue").Entries, msg.field("transmitters").Entries) {
		name(uint32(item(entry, "ssrc").Number), member{user: item(entry, "user").Text})
	}
}

// nameOf falls back on the socket, and then on the number.
func (s *session) nameOf(ssrc uint32, from netip.AddrPort) string {
	if user := cmp.Or(s.peer, s.members[ssrc].user); user != "" {
		return user
	}
	for _, m := range s.members {
		if from.IsValid() && m.from == from {
			return m.user
		}
	}
	return fmt.Sprintf("SSRC-%08X", ssrc)
}

// observe follows the queue in a message that is sent or received. Only the arbitrator keeps it.
func (s *session) observe(msg *message) {
	without := func(user string) { s.queue = slices.DeleteFunc(s.queue, func(u string) bool { return u == user }) }
	switch user := msg.text("user"); msg.info.bare {
	case floorPosition:
		user = cmp.Or(msg.text("queuedUser"), user)
		without(user)
		if place := int(msg.field("place").Number); place <= mostQueued && len(s.queue) < mostQueued {
			s.queue = slices.Insert(s.queue, min(max(place-1, 0), len(s.queue)), user)
		}
	case floorGranted:
		s.queue = keys(msg.field("queue"))
		if granted := msg.field("granted"); !msg.from.IsValid() && user != s.ue.config.User {
			s.talking, s.talker = true, uint32(granted.Number)
		}
	case floorRelease, floorDeny:
		without(user)
	}
}

// floorStepped follows a rule of floor control, and reports it unless call control's own event does.
func (s *session) floorStepped(ev host.Event, f host.Firing, withCall bool) {
	s.everStarted = true
	if f.From == f.To && (ev.Name == s.mediaIn || ev.Name == s.mediaOut) {
		return
	}
	silent := s.silent()
	if s.kind == BroadcastCall {
		if silent && f.From != f.To {
			s.originator.fellSilent(s.Now())
		}
	} else {
		s.followTalker(ev, silent)
	}
	s.ue.reranked = s.ue.reranked || f.From != f.To
	if withCall || s.ending || s.ue.closed {
		s.shown = shown{s.floorState(), s.talkerName(), slices.Clone(s.queue)}
	} else {
		s.show(Event{Trigger: trigger(ev), Clause: f.Clause, Text: f.Title})
	}
}

func (s *session) followTalker(ev host.Event, silent bool) {
	msg := &message{Event: ev, info: s.ue.table.messages[ev.Name]}
	received, permitted := ev.Kind == host.Receive && msg.info.Framing != host.NoCodec, s.permitted()
	if s.silenced || silent {
		if s.flush(); received {
			s.left.ssrc, s.left.at = msg.ssrc(), s.Now()
		}
		s.talking, s.silenced = false, false
	}
	switch {
	case ev.Name == s.mediaIn && s.rendered && !s.talking:
		s.talking, s.talker = true, msg.ssrc()
	case silent:
		s.queue = nil
	case permitted:
		s.talking, s.queue = false, keys(s.value(&s.floor, "queue"))
	case received && msg.claims() && msg.text("user") != s.ue.config.User:
		s.talking, s.talker = true, msg.ssrc()
		if granted := msg.field("granted"); granted.Present {
			s.talker = uint32(granted.Number)
		}
		if s.left.ssrc == s.talker {
			s.left.at = time.Time{}
		}
		for _, t := range s.tracks {
			t.fresh = s.Now().Sub(t.last) > liveFor/2
		}
	}
}

func (s *session) talkerName() string {
	switch {
	case s.kind == BroadcastCall && !s.silent():
		return s.call.Originator
	case s.permitted():
		return s.ue.config.User
	case s.talking:
		return s.nameOf(s.talker, netip.AddrPort{})
	}
	return ""
}

// show reports the floor if its state, its talker or its queue is not what was last reported.
func (s *session) show(e Event) {
	now := shown{s.floorState(), s.talkerName(), s.queue}
	if now.state == s.shown.state && now.talker == s.shown.talker && slices.Equal(now.queue, s.shown.queue) {
		return
	}
	if e.Kind = FloorStep; e.Text == "" && now.talker != s.shown.talker {
		e.Text = safetext.Text(now.talker) + " is heard"
	}
	e.Text, now.queue = cmp.Or(e.Text, "the queue has changed"), slices.Clone(now.queue)
	s.shown = now
	s.emit(e)
}
