package ue

import (
	"fmt"
	"slices"
	"time"
)

// Clock is a UE's time. Its methods may be called from several goroutines at once.
type Clock interface {
	Now() time.Time
	// AfterFunc has f called once d has passed, and returns without waiting for
	// it. Stop must not wait for f either, and need not prevent it.
	AfterFunc(d time.Duration, f func()) (stop func())
}

type systemClock struct{}

func (systemClock) Now() time.Time { return time.Now() }

func (systemClock) AfterFunc(d time.Duration, f func()) func() {
	t := time.AfterFunc(d, f)
	return func() { t.Stop() }
}

// timers runs the timers of one actor. Its methods need the UE's lock.
//
// A clock cannot take back an expiry that is already waiting for the lock. So
// each start is a run of its own, and an expiry counts only if, with the lock
// held, its run is still the timer's current one.
type timers struct {
	ue      *UE
	running []*run
}

// timerID is a timer of the table, or one of the host's own, whose key is its leg.
type timerID struct{ name, key string }

type run struct {
	timerID
	stop func()
}

// start has expire called with the lock.
func (t *timers) start(id timerID, d time.Duration, expire func()) {
	t.stop(id)
	r := &run{timerID: id}
	t.running = append(t.running, r)
	r.stop = t.ue.config.Clock.AfterFunc(d, func() {
		t.ue.mu.Lock()
		defer t.ue.mu.Unlock()
		if slices.Contains(t.running, r) {
			t.stop(id)
			expire()
		}
	})
}

func (t *timers) find(id timerID) int {
	return slices.IndexFunc(t.running, func(r *run) bool { return r.timerID == id })
}

func (t *timers) runs(id timerID) bool { return t.find(id) >= 0 }

func (t *timers) stop(id timerID) {
	if i := t.find(id); i >= 0 {
		t.running[i].stop()
		t.running = slices.Delete(t.running, i, i+1)
	}
}

func (t *timers) stopAll() {
	for len(t.running) > 0 {
		t.stop(t.running[0].timerID)
	}
}

// The host's own timers.
const (
	heldGrant   = "held grant"
	unusedFloor = "unused floor"
	breakingIn  = "breaking in"
	nextSecond  = "next second"
)

func (l *leg) own(timer string) timerID { return timerID{timer, l.kind.String()} }

// wrongClock is how far past its end a call may be announced before its time is not believed.
const wrongClock = time.Minute

// spans has, for each timer that runs from a time in a message, its whole length and that time.
var spans = map[string]struct{ length, since string }{
	"TFG6": {"maxDuration", "startTime"}, "TFG13": {"emergencyDuration", "lastChange"}, "TFG14": {"perilDuration", "lastChange"},
}

// mistrustClock counts from now where a peer's time cannot be right. By the text a
// time in the future makes a call endless, and one long past keeps the UE out of it.
func (l *leg) mistrustClock(timer string, d time.Duration) time.Duration {
	span, timed := spans[timer]
	if !timed {
		return d
	}
	for _, p := range [...]*part{&l.control, &l.typed} {
		length, since := time.Duration(l.value(p, span.length).Number), l.value(p, span.since)
		if length == 0 || !since.Present {
			continue
		}
		age := l.Now().Unix() - since.Number
		if wrong := age < -int64(wrongClock.Seconds()) || age > int64((length+wrongClock).Seconds()); wrong {
			if l.ue.limits.report(Reason(timer), l.Now()) {
				l.warn(fmt.Errorf("the call's %s is %d s from this UE's clock, so %s counts from now", span.since, -age, timer))
			}
			return length
		}
		return min(d, length)
	}
	return d
}
