// Package mutate plants small faults in a table, one at a time, and finds those
// that no property notices. They show what the properties are worth.
package mutate

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Fate is what became of a mutant.
type Fate string

// The fates.
const (
	Noticed      Fate = "noticed"  // a verdict moved
	Harmless     Fate = "harmless" // none did, and the table says why that is fine
	Survived     Fate = "survived"
	Inconclusive Fate = "inconclusive" // a limit was reached first
)

// Outcome is one mutant's fate. Its JSON is released: add, never change.
type Outcome struct {
	Mutant   string `json:"mutant"`
	Clause   string `json:"clause"`
	Fate     Fate   `json:"fate"`
	Property string `json:"property,omitempty"` // the one that noticed
	World    string `json:"world,omitempty"`
	Reason   string `json:"reason,omitempty"` // why it is harmless, or inconclusive
}

// Report is the fate of every mutant of a table.
type Report struct {
	Table   string    `json:"table"`
	Mutants []Outcome `json:"mutants"`
	// Stale lists the entries under "harmless" that name no survivor.
	Stale []string `json:"stale"`
}

// Count returns how many mutants had a fate.
func (r *Report) Count(f Fate) (n int) {
	for _, o := range r.Mutants {
		if o.Fate == f {
			n++
		}
	}
	return n
}

// Run checks each of some mutants in the worlds of the baseline, which holds the runs of
// the table itself under the same bounds. Progress is called as each is done.
func Run(ctx context.Context, mutants []Mutant, baseline []*verdict.Run, bounds world.Options, opt search.Options, progress func(done, of int)) *Report {
	t := baseline[0].World.Table
	all := All(t)
	report := &Report{Table: t.Name, Mutants: make([]Outcome, len(mutants)), Stale: []string{}}
	workers := cmp.Or(opt.Threads, runtime.GOMAXPROCS(0))
	opt.Threads, opt.MaxMemory = 1, cmp.Or(opt.MaxMemory, search.DefaultMaxMemory)/int64(workers)
	var (
		mu         sync.Mutex
		next, done int
		wg         sync.WaitGroup
	)
	for range workers {
		wg.Go(func() {
			mu.Lock()
			defer mu.Unlock()
			for next < len(mutants) {
				i := next
				next++
				mu.Unlock()
				outcome := try(ctx, mutants[i], baseline, bounds, opt)
				mu.Lock()
				report.Mutants[i], done = outcome, done+1
				progress(done, len(mutants))
			}
		})
	}
	wg.Wait()
	for _, name := range slices.Sorted(maps.Keys(t.Harmless)) {
		if !slices.ContainsFunc(all, func(m Mutant) bool { return m.Name == name }) ||
			slices.ContainsFunc(report.Mutants, func(o Outcome) bool { return o.Mutant == name && o.Fate == Noticed }) {
			report.Stale = append(report.Stale, name)
		}
	}
	return report
}

func try(ctx context.Context, m Mutant, baseline []*verdict.Run, bounds world.Options, opt search.Options) Outcome {
	original := baseline[0].World.Table
	t := m.Table(original)
	out := Outcome{Mutant: m.Name, Clause: m.rule.Clause, Fate: Survived}
	var runs []*verdict.Run
	// moved reports whether the latest runs show a verdict, or a recorded cause, that is not the table's.
	moved := func(from int) bool {
		for i := from; i < len(runs); i++ {
			for j, res := range runs[i].Results {
				was, spec := baseline[i].Results[j], baseline[i].World.Spec
				newCause := spec.BrokenBy[res.Property.Name] != nil && runs[i].Stopped == "" &&
					!slices.Equal(slices.Sorted(slices.Values(res.BrokenBy)), slices.Sorted(slices.Values(was.BrokenBy)))
				if res.Verdict != verdict.Inconclusive && was.Verdict != verdict.Inconclusive && (res.Verdict != was.Verdict || newCause) {
					out = Outcome{Mutant: m.Name, Clause: m.rule.Clause, Fate: Noticed, Property: res.Property.Name, World: spec.Name}
					return true
				}
			}
		}
		return false
	}
	for i, before := range baseline {
		bounds.Properties = before.World.Properties
		w, err := world.New(t, t.Worlds[before.World.Spec.Index], bounds)
		if err != nil {
			panic(err) // the baseline has the same actors
		}
		opt.Enough = func(p *model.Property) bool {
			return before.Results[slices.Index(bounds.Properties, p)].Verdict == verdict.Holds
		}
		if runs = append(runs, search.Check(ctx, w, opt)); moved(i) {
			return out
		}
		if runs[i].Stopped != "" {
			out.Fate, out.Reason = Inconclusive, runs[i].Stopped
		}
	}
	if verdict.Pool(runs); moved(0) {
		return out
	}
	if reason, ok := original.Harmless[m.Name]; ok && out.Fate == Survived {
		out.Fate, out.Reason = Harmless, reason
	}
	return out
}
