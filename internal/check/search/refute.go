package search

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Refutes reports whether a run shows that an Eventually property fails, as
// Check would judge it: the run stops, or goes round a fair loop, after things
// have gone quiet and with the condition false.
func Refutes(t *world.Trace, p *model.Property) bool {
	end, goal := t.End(), p.Conditions[0]
	if t.World.Holds(end, goal) {
		return false
	}
	if !slices.ContainsFunc(t.World.Actions(end), func(a world.Action) bool { return !a.Quiet(p.Quiet) }) {
		return true
	}
	f := fairness{search: &search{inquiry: &inquiry{world: t.World}}, quiet: p.Quiet}
	duties := f.duties(end)
	for _, step := range t.Steps[len(t.Steps)-t.Loop:] {
		if step.Quiet(p.Quiet) || t.World.Holds(step.After, goal) {
			return false
		}
		duties = f.remaining(duties, step)
	}
	return t.Loop > 0 && len(duties) == 0
}
