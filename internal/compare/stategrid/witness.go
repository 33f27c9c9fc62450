package stategrid

import (
	"context"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Place is a cell of some machine's matrix.
type Place struct {
	State   *model.State
	Trigger model.Trigger
}

// witnessStates bounds the search of each world.
const witnessStates = 2000

// Witnesses finds gaps that matter: for a cell, a shortest run whose last step
// is a message or an expiry that no rule handles there. It searches only the
// first states of each world, so a gap without a witness may yet be reached.
// Earlier worlds are preferred.
func Witnesses(ctx context.Context, worlds []*world.World) map[Place]*world.Trace {
	found := map[Place]*world.Trace{}
	for _, w := range worlds {
		var queue []*world.State
		seen, reachedBy := map[string]bool{}, map[*world.State]world.Step{}
		visit := func(s *world.State) bool {
			if len(queue) == witnessStates {
				return false
			}
			key := w.Key(s)
			if seen[key] {
				return false
			}
			seen[key], queue = true, append(queue, s)
			return true
		}
		for s := range w.Initials {
			if visit(s); len(queue) > witnessStates/10 {
				break
			}
		}
		for i := 0; i < len(queue) && ctx.Err() == nil; i++ {
			for _, step := range w.Steps(queue[i]) {
				if visit(step.After) {
					reachedBy[step.After] = step
				}
				n := step.Before.Nodes[step.Actor]
				for _, part := range n.Parts {
					place := Place{n.StateOf(part), step.Trigger}
					if step.Rule != nil || step.Fate == world.Lose || !n.Has(part) || found[place] != nil {
						continue
					}
					t := &world.Trace{World: w}
					for s, ok := step, true; ok; s, ok = reachedBy[s.Before] {
						t.Start, t.Steps = s.Before, append(t.Steps, s)
					}
					slices.Reverse(t.Steps)
					found[place] = t
				}
			}
		}
	}
	return found
}
