package random

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// move is an action, and in a timed world how long to wait before it.
type move struct {
	world.Action
	wait time.Duration
}

// runner makes a run a step at a time. In a timed world it keeps the run to the
// durations and the delay.
type runner struct {
	*world.Trace
	alarms map[timer]window
}

type timer struct {
	actor int
	*model.Timer
	key model.Value
}

// window is when a timer may expire.
type window struct{ from, until time.Duration }

// never is later than any run lasts.
const never = time.Duration(1) << 61

func newRunner(w *world.World, start *world.State) *runner {
	return &runner{Trace: &world.Trace{World: w, Start: start}}
}

// resume returns a runner that has taken the first n steps of a run.
func resume(t *world.Trace, n int) *runner {
	r := newRunner(t.World, t.Start)
	if t.Times == nil {
		r.Steps = t.Steps[:n:n]
		return r
	}
	for i, s := range t.Steps[:n] {
		r.add(s, t.Times[i])
	}
	return r
}

func (r *runner) fork() *runner {
	t := *r.Trace
	t.Steps, t.Times = slices.Clip(t.Steps), slices.Clip(t.Times)
	return &runner{&t, maps.Clone(r.alarms)}
}

func (r *runner) timed() bool { return r.World.Delay > 0 }

func (r *runner) now() time.Duration {
	if len(r.Times) == 0 {
		return 0
	}
	return r.Times[len(r.Times)-1]
}

// horizon is the time by which some timer must expire, or some message arrive or be lost.
func (r *runner) horizon() time.Duration {
	horizon := never
	for _, w := range r.alarms {
		horizon = min(horizon, w.until)
	}
	for _, link := range r.End().Links {
		for _, p := range link {
			horizon = min(horizon, r.Times[p.Step-1]+r.World.Delay)
		}
	}
	return horizon
}

// possible returns the actions that can come next.
func (r *runner) possible() []world.Action {
	actions := r.World.Actions(r.End())
	if !r.timed() {
		return actions
	}
	horizon := r.horizon()
	return slices.DeleteFunc(actions, func(a world.Action) bool { return r.alarms[timer{a.Actor, a.Trigger.Timer, a.Key}].from > horizon })
}

// try returns the step that a possible move would be, and its time, which is as
// near to the wait as the world allows. It is not ok if it is beyond the bounds,
// or an input that turns out to be ignored.
func (r *runner) try(m move, decide world.Decider) (s world.Step, at time.Duration, ok bool) {
	if r.timed() {
		at = min(max(r.now()+m.wait, r.alarms[timer{m.Actor, m.Trigger.Timer, m.Key}].from), r.horizon())
	}
	s = r.World.Decide(r.End(), m.Action, func(d world.Decision) model.Value {
		if v := decide(d); d.Kind != world.Clock || !r.timed() {
			return v
		}
		return reading(at)
	})
	s.Collide = s.Collide && r.World.CanCollide(s.Reaction)
	return s, at, !s.Blocked && (s.Rule != nil || m.Trigger.Kind != model.User)
}

// reading is what the clock says at a time.
func reading(at time.Duration) model.Value { return model.Value(at/time.Second) + 1 }

func (r *runner) add(s world.Step, at time.Duration) {
	if r.Steps = append(r.Steps, s); !r.timed() {
		return
	}
	if r.Times = append(r.Times, at); r.alarms == nil {
		r.alarms = map[timer]window{}
	}
	delete(r.alarms, timer{s.Actor, s.Trigger.Timer, s.Key})
	for _, out := range s.Outputs {
		switch t := (timer{s.Actor, out.Step.Timer, out.To}); {
		case t.Timer == nil:
		case out.Step.Kind == model.Stop:
			delete(r.alarms, t)
		case out.Span != nil:
			least, most := out.Span.At(reading(at))
			r.alarms[t] = window{at + least, at + most}
		case r.World.Duration(t.Timer) == 0: // the table does not say, so any duration may be the real one
			r.alarms[t] = window{at, never}
		default:
			r.alarms[t] = window{at + r.World.Duration(t.Timer), at + r.World.Duration(t.Timer)}
		}
	}
}

// key is the same at two points of a run if what came between can come again.
func (r *runner) key() string {
	key := r.World.Key(r.End())
	switch {
	case !r.timed():
		return key
	case r.World.Relative: // a duration may depend on the age of a time, which the key forgets
		return fmt.Sprint(len(r.Steps))
	}
	var left []string
	for t, w := range r.alarms {
		left = append(left, fmt.Sprint(t.actor, t.Index, t.key, w.from-r.now(), min(w.until-r.now(), never/2)))
	}
	slices.Sort(left)
	for _, link := range r.End().Links {
		for _, p := range link {
			left = append(left, (r.now() - r.Times[p.Step-1]).String())
		}
	}
	return fmt.Sprint(key, left)
}
