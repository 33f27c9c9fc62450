package ue

import (
	"errors"
	"fmt"

	"example.com/shall/runtime/host"
	"example.com/shall/runtime/media"
)

// Request is something that a user asks of a UE.
type Request string

// The requests. Each is for a group, or for the user at the other end of a private call.
const (
	Broadcast Request = "call"    // see [UE.Call]
	Join      Request = "group"   // join the group's call, or start one
	Accept    Request = "accept"  // the call that waits for the user
	Reject    Request = "reject"  // it
	Release   Request = "release" // end or leave a call
	// Talk presses the talk button. The sources are sent once the floor is granted, and
	// the button is let go when they are complete. With none, comfort noise is sent until Stop.
	Talk Request = "talk"
	Stop Request = "stop" // let go of the button
	// Emergency and Peril start a call of that type, or raise the one in progress. If
	// another user is talking, they also break in as Talk does.
	Emergency Request = "emergency"
	Peril     Request = "peril"
	Normal    Request = "normal" // end the emergency or peril, and keep the call
	Alert     Request = "alert"  // raise an emergency alert
	Cancel    Request = "cancel" // the alert, or a private call that is not yet answered
)

// plan is how a request would be met now: by do, or if that is nil by an input.
type plan struct {
	*leg
	input   host.Event
	do      func() error
	refusal error  // why it would not be, beside the table's rules
	clause  string // of that
}

func (a *actor) plan(r Request) plan {
	broadcast, l := &a.legs[BroadcastCall], &a.legs[GroupCall]
	if a.peer != "" {
		l = &a.legs[PrivateCall]
	}
	switch r {
	case Accept, Reject, Release:
		if a.peer == "" && (l.idle() || broadcast.can(broadcast.input(string(r)))) {
			l = broadcast
		}
		if p := (plan{leg: l, input: l.input(string(r))}); r != Release {
			return p
		}
		return plan{leg: l, input: l.releaseInput(), do: l.release}
	case Talk:
		switch request := (host.Event{Kind: host.User, Name: "broadcast request"}); {
		case !l.idle() || a.peer != "":
			return plan{leg: l, do: l.press, refusal: l.mayPress()}
		case broadcast.session == nil:
			return plan{leg: broadcast, input: request, refusal: errNoCall}
		case !broadcast.call.Outgoing:
			return plan{leg: broadcast, input: request, refusal: errListener, clause: "7.2"}
		}
		return plan{leg: broadcast, do: func() error { return nil }}
	case Stop:
		return plan{leg: l, do: l.unpress, refusal: l.mayUnpress()}
	case Emergency:
		return plan{leg: l, do: func() error { return l.urge(emergencyCall) }, refusal: l.mayUrge(emergencyCall)}
	case Peril:
		return plan{leg: l, do: func() error { return l.urge(perilCall) }, refusal: l.mayUrge(perilCall)}
	case Normal:
		if l.urgency.target != "" && l.session != nil {
			return plan{leg: l, do: l.calm}
		}
		return plan{leg: l, input: l.input("downgrade")}
	case Cancel:
		if a.peer == "" {
			l = &a.legs[EmergencyAlert]
		}
		return plan{leg: l, input: l.input("cancel")}
	}
	switch {
	case a.peer != "":
		return plan{leg: l, refusal: fmt.Errorf("%.40q is no request in a private call", r)}
	case r == Broadcast:
		return plan{leg: broadcast, input: broadcast.input("initiate"), refusal: broadcast.mayBroadcast()}
	case r == Join:
		return plan{leg: l, input: l.input("initiate", host.Text("kind", basicCall)), refusal: l.mayConverse()}
	case r == Alert:
		return plan{leg: &a.legs[EmergencyAlert], input: a.legs[EmergencyAlert].input("alert")}
	}
	return plan{leg: l, refusal: fmt.Errorf("%.40q is no request", r)}
}

func (p plan) allowed() bool { return p.refusal == nil && (p.input.Name == "" || p.can(p.input)) }

func (p plan) carryOut(r Request, sources []media.Source) error {
	name := host.User + " " + string(r)
	if p.input.Name != "" {
		name = trigger(p.input)
	}
	switch {
	case p.refusal != nil:
		return p.refuse(name, p.clause, p.refusal.Error())
	case !p.allowed():
		why := fmt.Sprintf("no rule lets the %s in %s", name, p.state())
		if p.control.Name == "" {
			why = fmt.Sprintf("table %s has no machine for %s", p.ue.table.name, p.kind)
		}
		return p.refuse(name, p.control.Unhandled[host.User], why)
	}
	if r == Broadcast || (r == Join || r == Talk || r == Emergency || r == Peril) && !p.button.down {
		p.sources = sources
	}
	if p.do != nil {
		return p.do()
	}
	p.give(p.input)
	return nil
}

func (l *leg) refuse(trigger, clause, why string) error {
	l.emit(Event{Kind: Refused, Trigger: trigger, Clause: clause, Text: why})
	return fmt.Errorf("%w: %s", ErrRefused, why)
}

// releaseInput gives up a private call that is not yet answered, from either end.
func (l *leg) releaseInput() host.Event {
	for _, name := range [...]string{"cancel", "reject"} {
		if l.kind == PrivateCall && l.can(l.input(name)) {
			return l.input(name)
		}
	}
	return l.input("release")
}

// release lets go of the floor first, since no step of call control tells the others that it is free.
func (l *leg) release() error {
	l.letGo()
	l.give(l.releaseInput())
	return nil
}

var (
	errReceiveOnly = errors.New("this UE is set to receive only")
	errNoCall      = errors.New("there is no floor outside a call")
	errListener    = errors.New("only the originator of a broadcast transmits") // by a note in TS 24.380, and no rule
)

// mayConverse returns why the user may not start or speak in a group or private call, or nil.
func (l *leg) mayConverse() error {
	if l.ue.config.ReceiveOnly {
		return errReceiveOnly
	}
	return l.forConversation()
}
