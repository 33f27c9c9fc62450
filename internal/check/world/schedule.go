package world

import (
	"cmp"
	"slices"
	"time"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// schedule finds times for a run. Its unknowns are the start, which is 0, then the
// time of each step, then the whole seconds that the clock is read in.
type schedule struct {
	steps, unknowns int
	bounds          []bound
	readings        []reading
	remainders      []remainder
	unknown         bool // a timer with no duration ran
	effort          int
}

// bound says that one unknown is at least gap after another.
type bound struct {
	from, to int
	gap      time.Duration
	timer    *model.Timer
	clock    bool
}

// reading says that a step falls within a second.
type reading struct{ step, second int }

// countdown is a timer from one start to its end.
type countdown struct {
	timer      *model.Timer
	span       interp.Span
	start, end int
	expired    bool
}

// remainder is a countdown that is shortened by the seconds from one reading to its own.
type remainder struct {
	countdown
	since, own int
}

func newSchedule(t *Trace, delay time.Duration) *schedule {
	s := &schedule{steps: len(t.Steps), unknowns: len(t.Steps) + 1}
	type key struct {
		actor int
		timer *model.Timer
		key   model.Value
	}
	var countdowns []*countdown
	running, seconds, last := map[key]*countdown{}, map[model.Value]int{}, 0
	arrives := func(p Packet, by int) {
		if delay < Forever {
			s.bounds = append(s.bounds, bound{from: by, to: max(p.Step-t.Start.Steps, 0), gap: -delay})
		}
	}
	for i, step := range t.Steps {
		at := i + 1
		s.bounds = append(s.bounds, bound{from: i, to: at})
		if step.Trigger.Kind == model.Receive {
			arrives(step.Packet, at)
		}
		if step.ReadsClock() {
			if seconds[step.Now] == 0 {
				seconds[step.Now] = s.second()
				if last != 0 {
					s.bounds = append(s.bounds, bound{from: last, to: seconds[step.Now], gap: time.Second, clock: true})
				}
			}
			last = seconds[step.Now]
			s.readings = append(s.readings, reading{at, last})
		}
		end := func(k key, expired bool) {
			if c := running[k]; c != nil {
				c.end, c.expired = at, expired
				delete(running, k)
			}
		}
		end(key{step.Actor, step.Trigger.Timer, step.Key}, true)
		for _, out := range step.Outputs {
			k := key{step.Actor, out.Step.Timer, out.To}
			if end(k, false); k.timer != nil && out.Step.Kind != model.Stop {
				running[k] = &countdown{timer: k.timer, span: t.World.Span(out), start: at, end: s.steps}
				countdowns = append(countdowns, running[k])
				s.unknown = s.unknown || at < s.steps && out.Span == nil && t.World.Duration(k.timer) == 0
			}
		}
	}
	for _, p := range slices.Concat(t.End().Links...) {
		arrives(p, s.steps)
	}
	for _, c := range countdowns {
		if since := seconds[c.span.Since]; since != 0 {
			r := remainder{*c, since, s.second()}
			s.remainders, s.readings = append(s.remainders, r), append(s.readings, reading{c.start, r.own})
			c.span.Least = 0
		}
		s.bounds = c.lasts(s.bounds, c.start, c.span.Least, c.span.Most)
	}
	slices.SortStableFunc(s.readings, func(a, b reading) int { return a.step - b.step })
	return s
}

func (s *schedule) second() int {
	s.unknowns++
	return s.unknowns - 1
}

// lasts appends that the countdown runs out from least to most after an unknown.
func (c *countdown) lasts(bounds []bound, from int, least, most time.Duration) []bound {
	if c.expired {
		bounds = append(bounds, bound{from: from, to: c.end, gap: least, timer: c.timer, clock: from != c.start})
	}
	if most < Forever {
		bounds = append(bounds, bound{from: c.end, to: from, gap: -most, timer: c.timer, clock: from != c.start})
	}
	return bounds
}

// maxEffort bounds the search for whole seconds, in bounds looked at.
const maxEffort = 1 << 22

// solve returns the earliest times that it finds. Whole seconds are no difference
// of two unknowns, so it first lets them be any time, and then fixes one after another.
func (s *schedule) solve() (times []time.Duration, conflict *Conflict) {
	// Round times read better, and a remainder is seldom over before it starts.
	for _, try := range []struct {
		tick    time.Duration
		overdue bool
	}{{time.Millisecond, false}, {time.Millisecond, true}, {1, true}} {
		bounds := slices.Clone(s.bounds)
		for _, r := range s.readings {
			bounds = append(bounds, bound{from: r.second, to: r.step, clock: true}, bound{from: r.step, to: r.second, gap: try.tick - time.Second, clock: true})
		}
		for _, r := range s.remainders {
			most := r.span.Most + time.Second - try.tick
			if try.overdue {
				most = Forever
			}
			bounds = r.lasts(bounds, r.since, r.span.Least, most)
		}
		slices.SortStableFunc(bounds, func(a, b bound) int { return cmp.Compare(a.from, b.from) })
		var why *Conflict
		if times, why = s.relax(make([]time.Duration, s.unknowns), bounds); why == nil {
			s.effort = 0
			if times = s.fix(times, bounds, s.readings); times != nil {
				return times[1 : s.steps+1], nil
			}
			why = &Conflict{Clock: true}
		}
		if conflict = cmp.Or(conflict, why); !why.Clock {
			return nil, why
		}
	}
	return nil, conflict
}

// fix gives each reading a whole second, the earliest that lets the rest have one.
func (s *schedule) fix(times []time.Duration, bounds []bound, readings []reading) []time.Duration {
	if len(readings) == 0 {
		return times
	}
	second := readings[0].second
	earliest := (times[second] + time.Second - 1).Truncate(time.Second)
	for at := earliest; at <= earliest+2*time.Second && s.effort < maxEffort; at += time.Second {
		fixed := append(slices.Clip(bounds), bound{to: second, gap: at}, bound{from: second, gap: -at})
		for _, r := range s.remainders {
			if r.own == second {
				passed := at - times[r.since]
				fixed = r.lasts(fixed, r.start, max(r.span.Least-passed, 0), max(r.span.Most-passed, 0))
			}
		}
		if next, conflict := s.relax(slices.Clone(times), fixed); conflict == nil {
			if next = s.fix(next, fixed, readings[1:]); next != nil {
				return next
			}
		}
	}
	return nil
}

// relax is Bellman-Ford: it moves times later until they meet the bounds, or until
// some bounds are found to push one another round in a circle.
func (s *schedule) relax(times []time.Duration, bounds []bound) ([]time.Duration, *Conflict) {
	pushed := make([]*bound, len(times))
	for {
		moved := false
		for i := range 2 * len(bounds) {
			b := &bounds[min(i, 2*len(bounds)-1-i)] // there and back, since bounds point both ways
			if least := times[b.from] + b.gap; times[b.to] < least {
				times[b.to], pushed[b.to], moved = least, b, true
			}
		}
		s.effort += len(bounds)
		if c := circle(pushed); c != nil {
			return nil, c
		} else if times[0] > 0 {
			return nil, &Conflict{Clock: true}
		} else if !moved {
			return times, nil
		}
	}
}

func circle(pushed []*bound) *Conflict {
	walk := make([]int, len(pushed))
	for first := range pushed {
		at := first
		for ; walk[at] == 0 && pushed[at] != nil; at = pushed[at].from {
			walk[at] = first + 1
		}
		if walk[at] != first+1 {
			continue
		}
		c := &Conflict{}
		for ; walk[at] > 0; at = pushed[at].from {
			b := pushed[at]
			walk[at], c.Clock, c.Room = 0, c.Clock || b.clock, c.Room+max(-b.gap, 0)
			if b.timer != nil && b.gap > 0 {
				c.Early, c.Needs = append(c.Early, b.timer), append(c.Needs, b.gap)
			} else if b.timer != nil {
				c.Late = append(c.Late, b.timer)
			}
		}
		return c
	}
	return nil
}
