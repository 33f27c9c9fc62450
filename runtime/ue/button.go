package ue

import (
	"errors"
)

// button is the talk button. The user holds it down for a whole turn, and the host
// gives floor control the presses and releases that this comes to.
type button struct {
	down  bool
	asked bool // floor control has had the press
}

func (l *leg) permitted() bool {
	return l.session != nil && l.can(l.floorInput("media"))
}

// waiting reports whether a request for the floor is pending or queued, if the floor is not held.
func (l *leg) waiting() bool {
	return l.can(l.floorInput("release")) || l.can(l.floorInput("withdraw"))
}

func (l *leg) mayPress() error {
	switch {
	case l.idle():
		return errNoCall
	case l.session == nil && l.can(l.input("accept")):
		return errors.New("the call waits to be accepted")
	}
	return l.mayConverse()
}

func (l *leg) press() error {
	if !l.button.down {
		if l.button = (button{down: true}); l.session != nil {
			l.follow()
		}
	}
	return nil
}

func (l *leg) mayUnpress() error {
	if !l.button.down && !l.permitted() {
		return errors.New("the user neither has the floor nor waits for it")
	}
	return nil
}

func (l *leg) unpress() error {
	if l.button = (button{}); l.session == nil {
		return nil
	}
	l.session.endTurn()
	for _, name := range [...]string{"release", "withdraw"} {
		if l.can(l.floorInput(name)) {
			l.give(l.floorInput(name))
			break
		}
	}
	return nil
}

// letGo is unpress as a part of ending the call, whose own event shows it.
func (l *leg) letGo() {
	if s := l.session; s != nil {
		s.ending, l.urgency = true, urgency{}
		_ = l.unpress() // which cannot fail
		s.ending = false
	}
}

// follow does what the button calls for, now that floor control may have moved.
func (l *leg) follow() {
	s, b := l.session, &l.button
	if l.kind == BroadcastCall || s.ending {
		return
	}
	offered, permitted := s.offered, l.permitted()
	if s.offered = false; !permitted || b.down {
		l.timers.stop(l.own(unusedFloor))
	}
	switch {
	case permitted && b.down:
		if b.asked = true; s.turn == nil {
			s.startTurn(l.sources)
		}
	case permitted:
		// Whoever starts a call has the floor, and by the text keeps it for ever if no media
		// is sent. After T203 the others take it to be free, and so it is let go.
		if !l.timers.runs(l.own(unusedFloor)) {
			l.timers.start(l.own(unusedFloor), l.tuning.timers[l.floor.Name+"."+endOfMedia], func() { _ = l.unpress() })
		}
	case s.turn != nil:
		s.endTurn()
		*b = button{}
		l.notice("the turn to talk is over")
	case b.down && (offered || !b.asked):
		if l.can(l.floorInput("press")) && s.started() {
			b.asked = true
			l.give(l.floorInput("press"))
			return // which has followed
		}
	case b.down && !l.waiting():
		*b = button{}
	}
	l.pursue()
	if l.session == s {
		s.retryEarly()
	}
}
