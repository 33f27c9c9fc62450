package random

import (
	"context"
	"fmt"
	"math/rand"
	"slices"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// seeker looks for the rules and branches that chance has missed. As a fuzzer
// does, it keeps each run that ends in something new, and goes on from those.
type seeker struct {
	*checker
	rng  *rand.Rand
	met  map[string]bool
	runs [2][]*runner // those new in one actor or in outline; those new only as a whole
}

// seek tries at most so many steps, and examines each run that fires something for the first time.
func (c *checker) seek(ctx context.Context, rng *rand.Rand, budget int) {
	w, s := c.run.World, &seeker{checker: c, rng: rng, met: map[string]bool{}}
	starts := 0
	for start := range w.Initials {
		if s.keep(newRunner(w, start)); starts == budget/100 {
			break
		}
		starts++
	}
	for missing := c.missing(model.EveryRule); missing != "" && budget > 0 && ctx.Err() == nil; {
		from := s.next()
		if from == nil {
			return
		}
		for _, a := range from.possible() {
			for _, outcome := range w.Outcomes(from.End(), a) {
				budget--
				step, at, ok := from.try(move{outcome.Action, from.patience(rng.Uint64())}, world.Replay(outcome.Decided))
				if !ok {
					continue
				}
				r := from.fork()
				if r.add(step, at); slices.ContainsFunc(step.Fired, s.unseen) {
					c.examine(r.Trace)
					missing = c.missing(model.EveryRule)
				}
				s.keep(r)
			}
		}
	}
}

func (s *seeker) unseen(f interp.Firing) bool {
	seen := s.run.Seen
	return !seen.Rules[f.Rule] || slices.ContainsFunc(f.Arms, func(a *model.Arm) bool { return !seen.Arms[a] })
}

// keep holds on to a run if its end is unlike any other's.
func (s *seeker) keep(r *runner) {
	end, outline := r.World.Normal(r.End()), ""
	for _, n := range end.Nodes {
		outline += fmt.Sprint(n.StateNames())
	}
	for _, link := range end.Links {
		for _, p := range link {
			outline += p.Message.Name
		}
		outline += "|"
	}
	tier := -1
	for i, n := range end.Nodes {
		if key := fmt.Sprint(i, n.Key()); !s.met[key] {
			s.met[key], tier = true, 0
		}
	}
	if !s.met[outline] {
		s.met[outline], tier = true, 0
	}
	if key := r.World.Key(end); !s.met[key] && tier < 0 {
		s.met[key], tier = true, 1
	}
	if tier >= 0 && len(r.Steps) < MaxEvents && r.now() < 1000*time.Hour {
		s.runs[tier] = append(s.runs[tier], r)
	}
}

// next takes a kept run at random, the most novel first.
func (s *seeker) next() *runner {
	for tier, runs := range s.runs {
		if last := len(runs) - 1; last >= 0 {
			i := s.rng.Intn(len(runs))
			r := runs[i]
			runs[i], s.runs[tier] = runs[last], runs[:last]
			return r
		}
	}
	return nil
}
