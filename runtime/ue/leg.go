package ue

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"golang.org/x/time/rate"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/media"
)

// leg is an actor in one kind of call. Its methods need the UE's lock.
type leg struct {
	*actor
	*role
	ssrc    uint32
	call    Call
	session *session // nil without media
	latest  offer    // the last SDP body that was made or read
	made    offer    // the last for a group, which often serves again

	sources   []media.Source // for the broadcast being started, or the user's next turn
	button    button
	urgency   urgency
	past      []typing // of a group call: how it has stood
	private   private  // of a private call
	alerts    []string // the users in emergency, as last reported
	callLimit *rate.Limiter
}

func (l *leg) state() string {
	if l.control.Name == "" {
		return ""
	}
	return l.machine.State(l.control.Name)
}

// initial reports whether call control remembers no call.
func (l *leg) initial() bool { return l.state() == l.control.initial() }

// idle reports whether the user is in no call, nor waiting for one.
func (l *leg) idle() bool { return l.initial() || slices.Contains(outOfCall[l.kind], l.state()) }

func (l *leg) value(p *part, name string) host.Value {
	v, _ := l.machine.Value(p.Name + "." + name)
	return v
}

func (l *leg) callType() string { return l.value(&l.typed, "current").Text }

// input returns an input of call control, with those of the values that it has.
func (l *leg) input(name string, values ...host.Value) host.Event {
	name = l.kind.String() + " " + name
	has := l.ue.table.inputs[name].Values
	return host.Event{Kind: host.User, Name: name, Values: slices.DeleteFunc(values, func(v host.Value) bool {
		return !slices.ContainsFunc(has, func(f host.ValueInfo) bool { return f.Name == v.Name })
	})}
}

func (l *leg) floorInput(name string) host.Event {
	return host.Event{Kind: host.User, Name: l.floorInputs[name]}
}

func (l *leg) can(ev host.Event) bool {
	return l.ue.table.inputs[ev.Name].Name != "" && l.machine.Can(ev)
}

// trigger words an event as its own table does.
func trigger(ev host.Event) string {
	separator := " "
	switch ev.Kind {
	case host.Receive:
		separator = "_"
	case host.Expiry:
		separator = "."
	}
	_, name, _ := strings.Cut(ev.Name, separator)
	return ev.Kind + " " + name
}

// take gives the machines one event, and reports the rules that fired. It also returns
// the legs whose call control has moved.
func (l *leg) take(ev host.Event, from netip.AddrPort) (handled bool, moved [callKinds]bool) {
	a := l.actor
	a.stepping, a.inHand, a.from = true, ev, from
	fired, err := a.machine.Step(ev)
	a.stepping = false
	if host.FaultOf(err) == host.Invalid && len(fired) == 0 && from.IsValid() {
		l.discard(OverLimit, from, errors.New(safetext.Line(err.Error())))
	} else if err != nil {
		l.warn(fmt.Errorf("%s: %s", trigger(ev), safetext.Line(err.Error())))
	}
	for _, f := range fired {
		of := &a.legs[a.ue.table.parts[f.Part].kind]
		if f.Part != of.floor.Name {
			of.identify()
			moved[of.kind] = true
			of.report(ev, f)
		} else if of.session != nil {
			of.session.floorStepped(ev, f, moved[of.kind])
		}
	}
	for _, h := range a.held {
		h.emit(h.Event)
	}
	a.held, a.inHand = nil, host.Event{}
	return len(fired) > 0, moved
}

// step is take, and then whatever the user's standing requests call for.
func (l *leg) step(ev host.Event, from netip.AddrPort) (handled bool) {
	handled, moved := l.take(ev, from)
	for kind := range l.legs {
		if of := &l.legs[kind]; moved[kind] {
			of.settle()
		} else if of == l && handled && l.session != nil {
			l.follow()
		}
	}
	l.ue.arbitrate()
	return handled
}

func (l *leg) give(ev host.Event) bool { return l.step(ev, netip.AddrPort{}) }

func (l *leg) expire(timer, key string) {
	if _, name := cutPart(timer); slices.Contains(callEnders, name) {
		l.letGo()
	}
	ev := host.Event{Kind: host.Expiry, Name: timer, Peer: key}
	// Two states of transmission control have no rule for T203, and a transmitter who was lost
	// in them would stay on the list for ever. The expiry waits until they are left.
	if l.session != nil && !l.session.silent() && slices.Contains(keys(l.value(&l.floor, "transmitters")), key) && !l.machine.Can(ev) {
		l.timers.start(timerID{timer, key}, lateExpiry, func() { l.expire(timer, key) })
		return
	}
	l.give(ev)
}

const lateExpiry = 100 * time.Millisecond

// callEnders are the timers of a call's longest duration.
var callEnders = []string{"TFB1", "TFG6", "TFP5"}

// identify notes which call the machine holds, if it holds one.
func (l *leg) identify() {
	id, starter := l.value(&l.control, "callID"), "originator"
	if l.kind == PrivateCall {
		starter = "caller"
	}
	who := l.value(&l.control, starter).Text
	// An upgrade makes its sender the caller of a private call.
	if !id.Present || l.call.Originator != "" && l.call.ID == uint16(id.Number) && (who == l.call.Originator || l.kind == PrivateCall) {
		return
	}
	l.call = Call{Group: l.ID, ID: uint16(id.Number), Originator: who, From: l.from, Kind: l.kind, Peer: l.peer}
	if l.call.Outgoing = !l.from.IsValid(); l.call.Outgoing {
		l.call.From = l.source
	}
	l.private.offered, l.past = l.private.proposed, nil
}

// report leaves out the rules by which the call's type only follows the call.
func (l *leg) report(ev host.Event, f host.Firing) {
	if f.Part != l.control.Name && f.From == f.To && (ev.Kind != host.Expiry || !strings.HasPrefix(ev.Name, f.Part)) {
		return
	}
	l.emit(Event{Kind: Step, Trigger: trigger(ev), Clause: f.Clause, Text: f.Title, State: f.To})
}

// settle follows a step of call control.
func (l *leg) settle() {
	switch l.kind {
	case EmergencyAlert:
		l.reportAlerts()
	case GroupCall:
		l.rememberTyping()
	}
	if !l.idle() {
		if l.session != nil {
			l.follow()
		}
		return
	}
	l.hangUp() // some ways out of a private call have no step that does
	if l.initial() {
		if l.call = (Call{}); l.kind == PrivateCall {
			l.ue.forget(l.actor)
		}
	}
}

// hangUp frees all that a call holds.
func (l *leg) hangUp() {
	l.closeSession()
	l.private.close()
	l.button, l.urgency = button{}, urgency{}
}

func (l *leg) reportAlerts() {
	was := l.alerts
	l.alerts = keys(l.value(&l.control, "users"))
	for _, user := range l.alerts {
		if !slices.Contains(was, user) {
			l.notice(safetext.Text(user) + " is in an emergency")
		}
	}
	for _, user := range was {
		if !slices.Contains(l.alerts, user) {
			l.notice("the emergency of " + safetext.Text(user) + " is over")
		}
	}
}

// keys returns the users in a list.
func keys(list host.Value) (users []string) {
	for _, entry := range list.Entries {
		users = append(users, item(entry, "user").Text)
	}
	return users
}

func item(entry []host.Item, name string) host.Item {
	if i := slices.IndexFunc(entry, func(it host.Item) bool { return it.Name == name }); i >= 0 {
		return entry[i]
	}
	return host.Item{}
}

func (l *leg) standing() Standing {
	s := Standing{Kind: l.kind, Peer: l.peer, State: l.state(), Active: !l.idle(), Call: l.call, Pressed: l.button.down}
	if l.kind == EmergencyAlert {
		s.Alerts = keys(l.value(&l.control, "users"))
	} else if s.Active {
		s.Type = l.callType()
	}
	if l.session != nil {
		s.Floor, s.Talker, s.Queue = l.session.floorTitle(), l.session.talkerName(), slices.Clone(l.session.queue)
	}
	return s
}

func (l *leg) emit(e Event) {
	if l.stepping {
		l.held = append(l.held, heldEvent{l, e})
		return
	}
	s := l.standing()
	if e.Group, e.Floor, e.Call = l.ID, s.Floor, l.call; e.State == "" {
		e.State = s.State
	}
	if l.kind != BroadcastCall {
		e.Standing = new(s)
	}
	l.ue.emit(e)
}

func (l *leg) warn(err error)     { l.emit(Event{Kind: Warning, Text: err.Error()}) }
func (l *leg) notice(text string) { l.emit(Event{Kind: Notice, Text: text}) }

func (l *leg) discard(why Reason, from netip.AddrPort, err error) {
	if l.ue.discard(why) {
		l.emit(discarded(why, from, err.Error()))
	}
}
