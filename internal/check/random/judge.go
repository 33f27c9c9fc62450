package random

import (
	"slices"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// judge returns a counterexample if a run leads to one, and else nil. The
// counterexample may be a part of the run, or go on from its end.
type judge func(*world.Trace) (counterexample *world.Trace, detail string)

func judgeOf(p *model.Property) judge {
	switch p.Kind {
	case model.Always, model.Settles:
		return func(t *world.Trace) (*world.Trace, string) { return firstBreak(t, p), "" }
	case model.Eventually:
		return func(t *world.Trace) (*world.Trace, string) { return neverComes(t, p) }
	case model.NoDeadlock:
		return func(t *world.Trace) (*world.Trace, string) {
			if t.World.Deadlocked(t.End()) {
				return t, ""
			}
			return nil, ""
		}
	}
	return nil
}

// firstBreak cuts a run at the first event that breaks an always property.
func firstBreak(t *world.Trace, p *model.Property) *world.Trace {
	cut := &world.Trace{World: t.World, Start: t.Start}
	for hits := uint64(0); ; hits = cut.Steps[len(cut.Steps)-1].Hits {
		if hits&(1<<p.Index) != 0 || slices.ContainsFunc(p.Conditions, func(c *model.Expr) bool { return !t.World.Holds(cut.End(), c) }) {
			return cut
		}
		if len(cut.Steps) == len(t.Steps) {
			return nil
		}
		if cut.Steps = t.Steps[:len(cut.Steps)+1]; t.Times != nil {
			cut.Times = t.Times[:len(cut.Steps)]
		}
	}
}

// patience is how many events an eventually property is given to come true. If
// it has not by then, and no fair loop was met, the run shows nothing.
const patience = 200

// neverComes lets things go quiet at the end of a run, and looks for a dead end
// or a fair loop before the condition comes true. What follows depends only on
// the state, so that shrinking can rely on it.
func neverComes(run *world.Trace, p *model.Property) (*world.Trace, string) {
	r := resume(run, len(run.Steps))
	w, t, seen := r.World, r.Trace, map[string]int{}
	for i := uint64(1); i <= patience && !w.Holds(t.End(), p.Conditions[0]); i++ {
		key := r.key()
		if first, again := seen[key]; !again {
			seen[key] = len(t.Steps)
		} else if t.Loop = len(t.Steps) - first; (!r.timed() || first > 0 && t.Times[first-1] < r.now()) && search.Refutes(t, p) {
			return t, "the last steps can repeat for ever, and the condition stays false"
		}
		t.Loop = 0
		quiet := func(a world.Action) bool { return a.Quiet(p.Quiet) }
		if len(slices.DeleteFunc(w.Actions(t.End()), quiet)) == 0 {
			return t, "once things go quiet here nothing more happens, and the condition is false"
		}
		if !r.pick(slices.DeleteFunc(r.possible(), quiet), mix(i), mix(mix(i))) {
			break
		}
	}
	return nil, ""
}
