package world

import (
	"cmp"
	"slices"
	"time"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Forever is longer than any duration.
const Forever = time.Duration(1) << 60

// Span returns how long an output starts its timer for. One with no duration may
// last any time up to its maximum.
func (w *World) Span(out interp.Output) interp.Span {
	if s := out.Span; s != nil {
		return interp.Span{Least: min(max(s.Least, 0), Forever/4), Most: min(max(s.Most, 0), Forever/4), Since: s.Since}
	}
	d := w.Duration(out.Step.Timer)
	return interp.Span{Least: d, Most: cmp.Or(d, out.Step.Timer.Maximum, Forever)}
}

// ClockAt returns what a machine reads when the clock says t.
func ClockAt(t time.Duration) model.Value { return model.Value(t/time.Second) + 1 }

// ReadsClock reports whether a reaction did.
func (r Reaction) ReadsClock() bool {
	return slices.ContainsFunc(r.Decisions, func(d Decision) bool { return d.Kind == Clock })
}

// Timing says whether a run, which was found with durations ignored, can happen
// in real time.
type Timing string

// The answers. They are about the run as it stands: a longer one to the same
// fault, with more expiries in between, may fit where this one does not.
const (
	DefaultDurations Timing = "default" // it can happen with the timers' defaults
	OtherDurations   Timing = "other"   // only with other durations
	UnknownDurations Timing = "unknown" // a timer that matters has no default
)

// Sentence words the answer.
func (t Timing) Sentence() string {
	switch t {
	case DefaultDurations:
		return "can happen with the default timer durations"
	case OtherDurations:
		return "this order of events does not fit the default durations, but another that does may lead to the same fault; --delay decides"
	}
	return "depends on timer durations that the table does not give"
}

// Schedule returns the times of a timed run. Of any other it returns the earliest
// time of each step under the default durations, if there is one, where users and
// the network may take any time.
func (t *Trace) Schedule() ([]time.Duration, Timing) {
	times, s := t.Times, newSchedule(t, Forever)
	if times == nil {
		var conflict *Conflict
		if times, conflict = s.solve(); conflict != nil {
			return nil, OtherDurations
		}
	}
	if s.unknown && slices.ContainsFunc(t.Steps, func(s Step) bool { return s.Trigger.Timer != nil }) {
		return t.Times, UnknownDurations
	}
	return times, DefaultDurations
}

// Conflict is why a run cannot be given times.
type Conflict struct {
	Early []*model.Timer  // would have to expire too soon, or
	Late  []*model.Timer  // too late
	Needs []time.Duration // how long each early one takes at least
	Clock bool            // or the clock would have to read otherwise
	Room  time.Duration   // the most that the late timers and the messages allow, in all
}

// Fits reports whether the run can be given times if messages take at most a delay.
func (t *Trace) Fits(delay time.Duration) bool {
	_, conflict := newSchedule(t, delay).solve()
	return conflict == nil
}

// Timed returns the run as it happens in a timed world, with the earliest time for
// each step and the clock's real readings, or else why it cannot happen there.
func (t *Trace) Timed() (*Trace, *Conflict) {
	times, conflict := newSchedule(t, t.World.Delay).solve()
	if conflict != nil {
		return nil, conflict
	}
	timed := &Trace{World: t.World, Start: t.Start, Steps: t.Steps, Loop: t.Loop, Times: times}
	if !slices.ContainsFunc(t.Steps, func(s Step) bool { return s.ReadsClock() }) {
		return timed, nil
	}
	timed.Steps = nil
	for i, s := range t.Steps {
		s.Decided = slices.Clone(s.Decided)
		for j, d := range s.Decisions {
			if d.Kind == Clock {
				s.Decided[j] = ClockAt(times[i])
			}
		}
		timed.Steps = append(timed.Steps, t.World.Apply(timed.End(), s.Action))
	}
	return timed, nil
}
