// Package search decides a world's properties by exploring every reachable state.
//
// An actor has few states of its own and a link few contents, so each gets a
// number, and what the interpreter says about it is cached (catalog.go). A
// global state is then a few such numbers. Two searches build on that.
//
// Where an actor depends on nothing outside it, a state is a few words (layout.go)
// and a transition a few table look-ups (expand.go). Workers expand a block of
// states at once, and their results are committed in a fixed order (bfs.go), so
// nothing depends on how many there are.
//
// With time, a clock or ordered tokens, a state also has ranks (ranks.go) and a
// zone of deadlines (stepper.go). A search of those (graph.go) may forget some
// durations, so what it cannot reach is impossible, but what it reaches needs a
// real run (witness.go). Where there is none, it starts again with more of the
// durations (prover.go).
package search

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"time"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// DefaultMaxMemory is the limit when Options gives none.
const DefaultMaxMemory = 4 << 30

// Options tunes a search. The zero value is a good one.
type Options struct {
	NoSymmetry bool
	// NoReductions keeps every value, every duration and every zone.
	NoReductions bool
	Threads      int   // 0 for every core
	MaxStates    int64 // 0 for no limit
	MaxMemory    int64 // bytes that the search itself holds
	Boundary     Effort
	// Enough, if set, ends the search as soon as it says so of a property that
	// has failed. Undecided properties are then inconclusive.
	Enough func(*model.Property) bool
	// Progress, if set, is called often, from the calling goroutine.
	Progress func(Progress)

	elsewhere    *verdict.Seen // what the table's other worlds meet, once that is known
	verdictsOnly bool          // causes are not wanted
	roughest     bool          // start with no durations at all, for tests
}

// Progress is how far a search has come.
type Progress struct {
	World                      *world.World
	States, Transitions, Bytes int64
	Depth                      int
	Cycles                     bool // the states are all known, and it is looking for cycles
}

// Check decides the properties of a world. A limit or a cancelled context leaves
// inconclusive what is not yet decided. A property that counts all its table's
// worlds is judged as if no other had been searched: see CheckAll.
func Check(ctx context.Context, w *world.World, opt Options) *verdict.Run {
	start := time.Now()
	opt.Threads = cmp.Or(opt.Threads, runtime.GOMAXPROCS(0))
	opt.MaxMemory = cmp.Or(opt.MaxMemory, DefaultMaxMemory)
	var run *verdict.Run
	if w.Delay > 0 || w.Relative {
		run = newProver(ctx, w, opt).run()
	} else {
		run = newSearch(ctx, w, opt).run()
	}
	verdict.Pool([]*verdict.Run{run})
	if w.Delay > 0 && opt.Boundary != Skip && run.Stopped == "" {
		findBoundaries(ctx, run, opt)
	}
	run.Elapsed = time.Since(start)
	return run
}

// CheckAll is Check for some worlds of one table, with what they meet pooled. It
// calls done with each run, in order, as soon as its verdicts are final.
func CheckAll(ctx context.Context, worlds []*world.World, opt Options, done func(*verdict.Run)) (runs []*verdict.Run) {
	for _, w := range worlds {
		if runs = append(runs, Check(ctx, w, opt)); !w.Table.Pooled {
			done(runs[len(runs)-1])
		}
	}
	if len(worlds) == 0 || !worlds[0].Table.Pooled {
		return runs
	}
	verdict.Pool(runs)
	for _, r := range runs {
		settle(ctx, r, runs, opt)
		verdict.Pool(runs)
	}
	for _, r := range runs {
		done(r)
	}
	return runs
}

// settle searches a timed world again, and harder, for what it may meet and no world has been seen to.
func settle(ctx context.Context, r *verdict.Run, runs []*verdict.Run, opt Options) {
	opt.elsewhere, opt.Boundary = verdict.NewSeen(), Skip
	for _, other := range runs {
		opt.elsewhere.Merge(other.Seen)
	}
	if r.Possible == nil || r.Stopped != "" {
		return
	}
	hope, t := verdict.NewSeen(), r.World.Table
	hope.Merge(opt.elsewhere)
	hope.Merge(r.Possible)
	if slices.ContainsFunc(r.Results, func(res verdict.Result) bool {
		p := res.Property
		return verdict.Pooled(t, p) && res.Verdict == verdict.Inconclusive && !res.Partial && hope.Lacks(t, p, t.Worlds...) != opt.elsewhere.Lacks(t, p, t.Worlds...)
	}) {
		again := Check(ctx, r.World, opt)
		r.Seen.Merge(again.Seen)
		r.Possible, r.Elapsed = cmp.Or(again.Possible, r.Possible), r.Elapsed+again.Elapsed
	}
}
