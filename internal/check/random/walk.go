package random

import (
	"slices"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// walk turns numbers into a run, an event for each, until nothing can happen.
func walk(w *world.World, start *world.State, temper uint64, choices []uint32) *world.Trace {
	r := newRunner(w, start)
	r.Steps = make([]world.Step, 0, len(choices))
	for _, choice := range choices {
		if !r.pick(r.possible(), temper, mix(uint64(choice)+temper)) {
			break
		}
	}
	return r.Trace
}

// pick takes one of some possible actions, if any is within the bounds.
func (r *runner) pick(actions []world.Action, temper, choice uint64) bool {
	for len(actions) > 0 {
		var total uint64
		for _, a := range actions {
			total += weight(a, temper)
		}
		i := 0
		for left := choice % total; left >= weight(actions[i], temper); i++ {
			left -= weight(actions[i], temper)
		}
		m, dice := move{actions[i], r.patience(mix(choice))}, choice
		m.Collide = r.World.Spec.Network.Collision && choice>>62 != 0 // it takes two to collide
		s, at, ok := r.try(m, func(d world.Decision) model.Value {
			dice = mix(dice + 1)
			return d.Options[dice%uint64(len(d.Options))]
		})
		if ok {
			r.add(s, at)
			return true
		}
		actions = slices.Delete(actions, i, i+1)
	}
	return false
}

// patience returns a wait. Faults lie at the edges, so it is often none, or as long as may be.
func (r *runner) patience(dice uint64) time.Duration {
	if !r.timed() {
		return 0
	}
	most := min(r.horizon()-r.now(), time.Hour)
	switch dice % 4 {
	case 0:
		return 0
	case 1:
		return most
	case 2:
		most = min(most, r.World.Delay)
	}
	return time.Duration(dice >> 2 % uint64(most+1)).Truncate(time.Microsecond)
}

// weight is how likely an action is in a sequence of some temper. With equal
// weights, losses and timers would end most calls before they got far. So each
// sequence makes its own choice of events common and the others rare.
func weight(a world.Action, temper uint64) uint64 {
	kind := uint64(a.Fate)
	switch t := a.Trigger; {
	case t.Kind == model.User:
		kind = 1<<8 + uint64(t.Input.Index) + uint64(a.Actor)<<16
	case t.Kind == model.Expiry:
		kind = 2<<8 + uint64(t.Timer.Index)
	case a.Fate == world.Deliver:
		return [...]uint64{2, 16, 64, 64}[mix(temper+3<<8+uint64(a.Link))%4]
	default:
		return [...]uint64{1, 1, 2, 16}[mix(temper+kind)%4]
	}
	return [...]uint64{1, 4, 16, 64}[mix(temper+kind)%4]
}
