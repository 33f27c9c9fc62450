package ue

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"example.com/shall/runtime/host"
)

// urgency is a change of the call's type that the user has asked for, and that is not yet made.
//
// A request pre-empts a talker only while the call's type is still below its own
// (TS 24.380 7.2.1.2). So the host asks for the floor first, and upgrades once it has an answer.
type urgency struct {
	target  string
	joining bool // the UE was not in the call, and so cannot know whether anyone talks
	tried   bool // to break in
	overdue bool // the floor has not answered
	waited  bool // for the clock's next second
}

// answerTime is how long an upgrade waits for the floor.
const answerTime = time.Second

func rank(callType string) int {
	switch callType {
	case emergencyCall, emergencyPrivateCall:
		return 2
	case perilCall:
		return 1
	}
	return 0
}

// permissions has the config that must be true to start a call of a type, and to raise one to it.
var permissions = map[string]struct{ start, raise []string }{
	emergencyCall: {[]string{"mayCallEmergency", "emergencyAllowed"}, []string{"mayRaiseEmergency"}},
	perilCall:     {[]string{"mayCallPeril", "perilAllowed"}, []string{"mayRaisePeril"}},
}

func (l *leg) upgrade(target string) host.Event {
	return l.input("upgrade", host.Text("target", target))
}

func (l *leg) mayUrge(target string) error {
	needed := permissions[target].raise
	switch {
	case l.kind == PrivateCall && (target != emergencyCall || l.ue.table.inputs[l.upgrade(target).Name].Name == ""):
		return errors.New("a private call has no such type")
	case l.idle() && l.kind == GroupCall && l.can(l.input("initiate", host.Text("kind", target))):
		needed = permissions[target].start
	case l.idle():
		return errors.New("there is no call")
	case rank(l.callType()) >= rank(target) || rank(l.urgency.target) >= rank(target):
		return errors.New("the call is that urgent already")
	case l.session == nil && l.can(l.input("accept")):
		return errors.New("the call waits to be accepted")
	case l.session != nil && !l.can(l.upgrade(target)):
		return fmt.Errorf("no rule lets the user upgrade in %s", l.machine.State(l.typed.Name))
	}
	for _, name := range needed {
		if v, has := l.machine.Value(l.typed.Name + "." + name); has && !v.Present {
			return fmt.Errorf("the setting %s forbids it", name)
		}
	}
	return l.mayConverse()
}

func (l *leg) urge(target string) error {
	if l.urgency = (urgency{target: target, joining: l.session == nil}); l.idle() {
		l.give(l.input("initiate", host.Text("kind", target)))
	} else if l.session != nil {
		l.pursue()
	}
	return nil
}

func (l *leg) calm() error {
	l.urgency = urgency{}
	if down := l.input("downgrade"); l.can(down) {
		l.give(down)
	}
	return nil
}

// pursue takes the next step towards the type that was asked for.
func (l *leg) pursue() {
	u := &l.urgency
	if u.target == "" || !l.session.started() {
		return
	}
	if rank(l.callType()) >= rank(u.target) {
		*u = urgency{}
		return
	}
	if !u.tried {
		if u.tried = true; !l.permitted() && (u.joining || l.session.talking) {
			l.timers.start(l.own(breakingIn), answerTime, func() { u.overdue = true; l.pursue() })
			l.button = button{down: true, asked: l.can(l.floorInput("release"))} // a pending request is repeated with its new mark
			if withdraw := l.floorInput("withdraw"); l.can(withdraw) {
				l.give(withdraw)
			} else {
				l.follow()
			}
			return
		}
	}
	if !u.overdue && l.timers.runs(l.own(breakingIn)) && !l.permitted() && l.can(l.floorInput("release")) || l.timers.runs(l.own(nextSecond)) {
		return
	}
	// The others ignore a change that has the user and the second of the one before (TS 24.379 10.2.3.4.7.2).
	if now := l.Now(); !u.waited && l.value(&l.typed, "lastUser").Text == l.ue.config.User && l.value(&l.typed, "lastChange").Number == now.Unix() {
		u.waited = true
		l.timers.start(l.own(nextSecond), time.Second-time.Duration(now.Nanosecond()), l.pursue)
		return
	}
	upgrade := l.upgrade(u.target)
	l.timers.stop(l.own(breakingIn))
	if *u = (urgency{}); l.can(upgrade) {
		l.give(upgrade)
	} else {
		_ = l.refuse(trigger(upgrade), l.typed.Unhandled[host.User], "no rule lets the user upgrade in "+l.machine.State(l.typed.Name))
	}
}

// yieldTo asks again, for a basic call, when a probe finds a call of a lower type than the user
// wants. TS 24.379 10.2.3.4.3 would leave the UE in T0, where it can neither raise nor lower it.
func (l *leg) yieldTo(announced string) {
	if l.session != nil || l.idle() || l.call != (Call{}) || rank(announced) >= rank(l.callType()) {
		return
	}
	l.urgency = urgency{target: l.callType(), joining: true}
	l.take(l.input("release"), netip.AddrPort{})
	l.take(l.input("initiate", host.Text("kind", basicCall)), netip.AddrPort{})
}

// typing is a call's type, and the change that made it so.
type typing struct {
	callType, user string
	time           int64
}

const mostTypings = 16

func (l *leg) rememberTyping() {
	now := typing{l.callType(), l.value(&l.typed, "lastUser").Text, l.value(&l.typed, "lastChange").Number}
	if n := len(l.past); n == 0 || l.past[n-1] != now {
		l.past = append(l.past[max(0, n+1-mostTypings):], now)
	}
}

// superseded reports whether a message brings back a type that the call has had, and left at a later time.
func (l *leg) superseded(t typing) bool {
	n := len(l.past)
	return n > 1 && t.time < l.past[n-1].time && slices.Contains(l.past, t)
}
