// Package verdict holds what a check found, by either method, and words it for
// people and for CI.
package verdict

import (
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Verdict is the answer about one property in one world.
type Verdict string

// The answers.
const (
	Holds        Verdict = "holds"
	Fails        Verdict = "fails"
	Inconclusive Verdict = "inconclusive"
)

// Result is a verdict with its evidence.
type Result struct {
	Property *model.Property
	Verdict  Verdict
	Trace    *world.Trace // the counterexample, if the failure has one
	Detail   string       // what a trace does not say, such as the rules that never fire
	// BrokenBy holds the clause of every rule that can take an always property from
	// true to false, in the table's order.
	BrokenBy []string
	// SafeDelay is the largest delay at which the property holds, if it fails at a
	// larger one; otherwise 0.
	SafeDelay time.Duration
	// Partial marks a state or rule that was not met here, but may be in a world
	// that was not searched: see Pool.
	Partial bool
}

// Run is the check of one world.
type Run struct {
	World       *world.World
	Results     []Result // in the order of World.Properties
	States      int64    // distinct, or visited by random sequences
	Transitions int64
	Depth       int // every run up to this many events was covered
	Elapsed     time.Duration
	Stopped     string  // the limit that ended it early, or ""
	Symmetry    int     // how many renamings of actors counted as one state; 1 for none
	Random      *Random // nil for an exhaustive search
	Seen        *Seen   // what real runs have met; may be nil
	SeenAll     bool    // no run within the bounds meets more
}

// Random says how a random run can be repeated, and what it covered.
type Random struct {
	Seed          int64
	Sequences     int
	Shard, Shards int // 0 for the whole
	Fired         map[*model.Rule]int
}

// Expected returns the verdict that the table records, and the reason for a failure.
func (r *Run) Expected(p *model.Property) (Verdict, string) {
	if reason, ok := r.World.Spec.Expect[p.Name]; ok {
		return Fails, reason
	}
	if t := r.World.Table; t.Pooled && covers(p) { // one verdict, so any world may record it
		for _, w := range t.Worlds {
			if reason, ok := w.Expect[p.Name]; ok {
				return Fails, reason
			}
		}
	}
	return Holds, ""
}

// Unexpected reports whether a result is conclusive and not what the table records.
func (r *Run) Unexpected(res Result) bool {
	expected, _ := r.Expected(res.Property)
	return res.Verdict != Inconclusive && res.Verdict != expected
}

// Open reports whether a result is inconclusive only because random sequences,
// all of which were run, met no counterexample or witness. That is their usual
// outcome, so it neither claims that the property holds nor fails a check. Nor
// does one that is Partial.
func (r *Run) Open(res Result) bool {
	return res.Verdict == Inconclusive && (res.Partial || r.Random != nil && r.Stopped == "")
}

// Tally counts results. Each is in exactly one count.
type Tally struct{ Hold, Known, Unexpected, Inconclusive, Open int }

// Count tallies the results of some runs.
func Count(runs ...*Run) (t Tally) {
	for _, r := range runs {
		for _, res := range r.Results {
			switch {
			case r.Open(res):
				t.Open++
			case res.Verdict == Inconclusive:
				t.Inconclusive++
			case r.Unexpected(res):
				t.Unexpected++
			case res.Verdict == Fails:
				t.Known++
			default:
				t.Hold++
			}
		}
	}
	return t
}

// Missing words the states (for EveryState) or rules (for EveryRule) that a
// check never met, among the machines that have an actor in the world. It is ""
// when there are none.
func Missing(w *world.World, kind model.PropertyKind, states map[*model.State]bool, rules map[*model.Rule]bool) string {
	var missing []string
	for _, m := range w.Table.Machines {
		if !slices.ContainsFunc(w.Members, func(a *world.Member) bool { return a.Machine == m }) {
			continue
		}
		prefix := ""
		if len(w.Table.Machines) > 1 {
			prefix = m.Name + " "
		}
		for _, s := range m.States {
			if kind == model.EveryState && !states[s] {
				missing = append(missing, prefix+s.Name)
			}
		}
		for _, r := range m.Rules {
			if kind == model.EveryRule && !rules[r] {
				missing = append(missing, prefix+r.Cite())
			}
		}
	}
	switch {
	case missing == nil:
		return ""
	case kind == model.EveryState:
		return "never reached: " + strings.Join(missing, ", ")
	}
	return "never fired: " + strings.Join(missing, ", ")
}
