package random

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// walk turns numbers into a run, an event for each, until nothing can happen.
func walk(w *world.World, start *world.State, temper uint64, choices []uint32) *world.Trace {
	t := &world.Trace{World: w, Start: start, Steps: make([]world.Step, 0, len(choices))}
	for _, choice := range choices {
		step, ok := pick(w, t.End(), w.Actions(t.End()), temper, mix(uint64(choice)+temper))
		if !ok {
			break
		}
		t.Steps = append(t.Steps, step)
	}
	return t
}

// pick takes one of some actions, if any is within the bounds.
func pick(w *world.World, s *world.State, actions []world.Action, temper, choice uint64) (world.Step, bool) {
	for len(actions) > 0 {
		var total uint64
		for _, a := range actions {
			total += weight(a, temper)
		}
		i := 0
		for left := choice % total; left >= weight(actions[i], temper); i++ {
			left -= weight(actions[i], temper)
		}
		a := actions[i]
		step := w.Apply(s, a)
		switch {
		case step.Blocked:
			actions = slices.Delete(actions, i, i+1)
			continue
		case w.CanCollide(step.Reaction) && choice>>62 != 0: // it takes two to collide
			a.Collide = true
			step = w.Apply(s, a)
		}
		return step, true
	}
	return world.Step{}, false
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
