package random

import (
	"slices"
	"strconv"
	"time"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// shrink returns a short counterexample if a run leads to any.
//
// It shrinks the actions and not the numbers that chose them, because without
// one number all the later ones would choose something else.
func shrink(run *world.Trace, judge judge) (short *world.Trace, detail string) {
	if found, _ := judge(run); found == nil {
		return nil, ""
	}
	best := actionsOf(run)
	passes := func(actions plan) bool {
		t := follow(run, actions)
		found, why := judge(t)
		if found == nil {
			return true
		}
		// Go on from the actions that were possible and needed.
		run, short, detail, best = t, found, why, actionsOf(t)[:min(len(t.Steps), len(found.Steps))]
		return false
	}
	failing := func(*gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(best, func(any) gopter.Shrink {
			return gopter.ConcatShrinks(gen.SliceShrinker(plainer)(best), withoutPairs(best))
		})
	}
	if result := prop.ForAll(passes, failing)(&gopter.GenParameters{MaxShrinkCount: 10 * MaxEvents}); result.Error != nil {
		panic(result.Error) // gopter caught it, and it must not pass for a verdict
	}
	return short, detail
}

// plan is the actions of a run.
type plan []move

// String is brief because gopter formats every plan that it tries.
func (p plan) String() string { return strconv.Itoa(len(p)) + " actions" }

func actionsOf(t *world.Trace) plan {
	actions, before := make(plan, len(t.Steps)), time.Duration(0)
	for i, s := range t.Steps {
		if actions[i].Action = s.Action; t.Times != nil {
			actions[i].wait = t.Times[i] - before
			before = t.Times[i]
		}
	}
	return actions
}

// plainer offers an action without the network's mischief.
func plainer(value any) gopter.Shrink {
	a := value.(move)
	plain := a
	if plain.Slot, plain.Collide = 0, false; plain.Fate == world.Duplicate {
		plain.Fate = world.Deliver
	}
	offered := plain.Equal(a.Action)
	return func() (any, bool) {
		ok := !offered
		offered = true
		return plain, ok
	}
}

// withoutPairs offers a short run without any two of its actions, such as the
// one that sends a message and the one that loses it.
func withoutPairs(actions plan) gopter.Shrink {
	const longest = 24
	i, j := 0, 0
	return func() (any, bool) {
		if j++; j >= len(actions) {
			i, j = i+1, i+2
		}
		if j >= len(actions) || len(actions) > longest {
			return nil, false
		}
		return slices.Concat(actions[:i], actions[i+1:j], actions[j+1:]), true
	}
}

// follow takes, from a run's start, each of some actions that is possible.
func follow(run *world.Trace, actions plan) *world.Trace {
	shared, taken := 0, actionsOf(run)
	for shared < min(len(actions), len(taken)) && actions[shared].Equal(taken[shared].Action) && actions[shared].wait == taken[shared].wait {
		shared++
	}
	r := resume(run, shared)
	for _, m := range actions[shared:] {
		found, ok := nearest(r.possible(), m.Action)
		if !ok {
			continue
		}
		// What was decided before may be no option now.
		earlier := world.Replay(m.Decided)
		s, at, ok := r.try(move{found, m.wait}, func(d world.Decision) model.Value {
			return d.Options[max(slices.Index(d.Options, earlier(d)), 0)]
		})
		if ok {
			r.add(s, at)
		}
	}
	return r.Trace
}

// nearest finds an action among the possible ones. A packet may have moved along
// its link, since those before it may never have been sent.
func nearest(possible []world.Action, want world.Action) (found world.Action, ok bool) {
	for _, a := range possible {
		alike := a.Actor == want.Actor && a.Trigger == want.Trigger && a.Key == want.Key && (a.Trigger.Kind != model.Receive || a.Link == want.Link && a.Fate == want.Fate)
		if alike && (!ok || a.Slot <= want.Slot) {
			found, ok = a, true
		}
	}
	found.Collide = want.Collide
	return found, ok
}
