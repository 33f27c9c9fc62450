// Package verdict holds what a check found, by either method, and words it for
// people and for CI.
package verdict

import (
	"slices"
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
	// Perhaps holds the clauses that were neither shown to break it nor cleared, and
	// Exhaustive is set if no other can.
	Perhaps    []string
	Exhaustive bool
	// SafeDelay is the largest delay at which the property holds, if it fails at a
	// larger one; otherwise 0. AnyDelay is set if it fails however small the delay.
	SafeDelay time.Duration
	AnyDelay  bool
	// Partial marks something that was not met here, but may be in a world that was
	// not searched: see Pool.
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
	Possible    *Seen   // all that any run can meet, and perhaps more; nil if that is not known
	Crowding    string  // what made the states many, if a limit stopped it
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
	if t := r.World.Table; t.Pooled && (p.Kind == model.EveryState || p.Kind == model.EveryRule) { // one verdict, so any world may record it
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
	added, gone := r.Moved(res)
	return res.Verdict != Inconclusive && res.Verdict != expected || added != nil || gone != nil
}

// Moved compares the clauses that break a property with those that the world
// records, if it lists any.
func (r *Run) Moved(res Result) (added, gone []string) {
	recorded, listed := r.World.Spec.BrokenBy[res.Property.Name]
	if !listed || res.Verdict != Fails {
		return nil, nil
	}
	if res.Exhaustive {
		gone = without(recorded, slices.Concat(res.BrokenBy, res.Perhaps))
	}
	return without(res.BrokenBy, recorded), gone
}

// Unsettled reports whether a search leaves open that a recorded failure has other causes than those listed.
func (r *Run) Unsettled(res Result) bool {
	recorded, listed := r.World.Spec.BrokenBy[res.Property.Name]
	return listed && res.Verdict == Fails && res.Property.Kind == model.Always && r.Random == nil && (!res.Exhaustive || without(res.Perhaps, recorded) != nil)
}

func without(all, some []string) (rest []string) {
	for _, s := range all {
		if !slices.Contains(some, s) {
			rest = append(rest, s)
		}
	}
	return rest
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
			case r.Unexpected(res):
				t.Unexpected++
			case res.Verdict == Inconclusive || r.Unsettled(res):
				t.Inconclusive++
			case res.Verdict == Fails:
				t.Known++
			default:
				t.Hold++
			}
		}
	}
	return t
}
