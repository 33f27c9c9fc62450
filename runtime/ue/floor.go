package ue

import (
	"cmp"

	"example.com/shall/generated/broadcastfloor"
	"example.com/shall/runtime/floor"
)

// floorPriority goes in Floor Granted. Nobody competes for a broadcast's floor,
// so the value decides nothing.
const floorPriority = 5

// callFloor is the host of one call's floor machine. That takes an event for
// each packet, so it is the generated plain machine, not the one on looplab/fsm.
// All its methods need the UE's lock.
type callFloor struct {
	member  *member
	machine *broadcastfloor.ParticipantMachine
	timers  timers
	grant   func() // sends the Floor Granted that is being held, or nil

	// The arguments and results of the step in progress.
	port              uint16
	packets           [][]byte
	rendered, refused bool
}

func (m *member) startFloor(role broadcastfloor.Input) {
	m.StopFloor()
	f := &callFloor{member: m}
	f.machine = broadcastfloor.NewParticipant(broadcastfloor.ParticipantConfig{Self: m.ue.config.User, Originator: m.call.Originator}, f)
	f.timers = timers{ue: m.ue, expire: func(string) { f.step(broadcastfloor.ParticipantT203) }}
	m.floor = f
	f.step(role)
}

func (m *member) floorState() string {
	if m.floor == nil {
		return ""
	}
	return m.floor.machine.State().Title()
}

func (f *callFloor) silent() bool { return f.machine.State() == broadcastfloor.ParticipantSilence }

// step reports a change of state, unless it is part of a step of call control,
// whose own event shows it.
func (f *callFloor) step(e broadcastfloor.Event) outcome {
	m, before := f.member, f.machine.State()
	f.rendered, f.refused = false, false
	o := outcomeOf(f.machine.Step(e))
	if f.machine.State() != before && f.silent() && m.media != nil {
		m.media.talker.fellSilent(m.ue.config.Clock.Now())
	}
	if f.machine.State() != before && !m.stepping && !m.ue.closed {
		m.emit(Event{Kind: FloorStep, Trigger: e.Trigger(), Clause: o.clause, Text: o.title})
		m.ue.reranked = true
		m.ue.arbitrate()
	}
	return o
}

func (m *member) requestFloor() error {
	input := broadcastfloor.UserRequest
	if m.floor == nil {
		return m.refuse(input.String(), "", "there is no floor outside a call")
	}
	if o := m.floor.step(input); m.floor.refused {
		return m.refuse(input.String(), o.clause, o.title)
	}
	return nil
}

func (f *callFloor) talk(port uint16, packets [][]byte) {
	f.port, f.packets = port, packets
	f.step(broadcastfloor.UserTalk)
	f.packets = nil
}

// receiveMedia reports whether the packet is to be played.
func (f *callFloor) receiveMedia(sender string) bool {
	f.step(&broadcastfloor.RTPMedia{Sender: sender})
	return f.rendered
}

// receive reports whether a rule took the message. One with no user ID speaks for its sender.
func (f *callFloor) receive(msg floor.Message, sender string) bool {
	switch user := cmp.Or(msg.User, sender); msg.Kind {
	case floor.Granted:
		return f.step(&broadcastfloor.FloorGranted{User: user, Sender: sender}).handled
	case floor.Taken:
		return f.step(&broadcastfloor.FloorTaken{Sender: sender}).handled
	case floor.Release:
		return f.step(&broadcastfloor.FloorRelease{User: user, Sender: sender}).handled
	}
	return false
}

func (f *callFloor) send(kind floor.Kind, user string) {
	m := f.member
	data, err := floor.Message{
		Video: m.ue.config.Service == MCVideo, Kind: kind, SSRC: m.latest.Audio.SSRCs[0], User: user,
		Priority: floorPriority, Broadcast: true, Arbitrator: true,
	}.Marshal()
	m.send(m.latest.Control.Port(), m.priority, data, err)
}

// What follows are the effects that the table names.

func (f *callFloor) StartTimer(t broadcastfloor.Timer) { f.timers.start(t.String()) }
func (f *callFloor) StopTimer(t broadcastfloor.Timer)  { f.timers.stop(t.String()) }
func (f *callFloor) Render()                           { f.rendered = true }
func (f *callFloor) Refuse()                           { f.refused = true }

// SendFloorGranted holds the message for the margin, as media is held. The floor
// starts before the call is announced, when no receiver knows its port.
func (f *callFloor) SendFloorGranted(msg broadcastfloor.FloorGranted) {
	u := f.member.ue
	stop := u.config.Clock.AfterFunc(u.config.Margin, func() {
		u.mu.Lock()
		defer u.mu.Unlock()
		f.flushGrant()
	})
	f.grant = func() {
		stop()
		f.send(floor.Granted, msg.User)
	}
}

func (f *callFloor) flushGrant() {
	if grant := f.grant; grant != nil {
		f.grant = nil
		grant()
	}
}

func (f *callFloor) SendFloorRelease(msg broadcastfloor.FloorRelease) {
	f.flushGrant()
	f.send(floor.Release, msg.User)
}

func (f *callFloor) SendRTPMedia(broadcastfloor.RTPMedia) {
	f.flushGrant()
	for _, p := range f.packets {
		f.member.send(f.port, f.member.MediaPriority, p, nil)
	}
}
