// Package search explores every reachable state of a world, breadth first.
//
// An actor has few states of its own and a link few contents, so each gets a
// number, and what the interpreter says about it is cached (catalog.go). A
// global state is then a few words of such numbers (layout.go), and a
// transition a few table look-ups (expand.go). Workers expand a block of states
// at once, and their results are committed in a fixed order (bfs.go), so nothing
// depends on how many there are.
package search

import (
	"cmp"
	"context"
	"runtime"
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
	Threads    int   // 0 for every core
	MaxStates  int64 // 0 for no limit
	MaxMemory  int64 // bytes that the search itself holds
	// Enough, if set, ends the search as soon as it says so of a property that
	// has failed. Undecided properties are then inconclusive.
	Enough func(*model.Property) bool
	// Progress, if set, is called often, from the calling goroutine.
	Progress func(Progress)
}

// Progress is how far a search has come.
type Progress struct {
	States, Transitions, Bytes int64
	Depth                      int
	Cycles                     bool // the states are all known, and it is looking for cycles
}

// Check decides the properties of a world. A limit or a cancelled context makes
// every property that has not yet failed inconclusive.
func Check(ctx context.Context, w *world.World, opt Options) *verdict.Run {
	start := time.Now()
	opt.Threads = cmp.Or(opt.Threads, runtime.GOMAXPROCS(0))
	opt.MaxMemory = cmp.Or(opt.MaxMemory, DefaultMaxMemory)
	opt.MaxStates = min(cmp.Or(opt.MaxStates, maxStates), maxStates)
	s := newSearch(ctx, w, opt)
	defer s.store.release()
	s.explore()
	run := &verdict.Run{World: w, States: int64(s.store.count), Transitions: s.transitions, Depth: s.depth, Symmetry: len(s.group.actors)}
	for _, p := range w.Properties {
		run.Results = append(run.Results, s.decide(p))
	}
	if run.Stopped = s.stopped; s.stopped != "" {
		for i, res := range run.Results {
			if res.Verdict == verdict.Holds {
				run.Results[i].Verdict = verdict.Inconclusive
			}
		}
	}
	run.Elapsed = time.Since(start)
	return run
}

func (s *search) decide(p *model.Property) verdict.Result {
	res := verdict.Result{Property: p, Verdict: verdict.Holds}
	found, hit := s.found[p.Index]
	switch {
	case hit && p.Kind != model.Sometimes:
		res.Trace = s.counterexample(p, found)
	case !s.complete:
	case p.Kind == model.Sometimes && !hit:
		res.Detail = "it never happens"
	case p.Kind == model.Eventually && s.stopped == "":
		res.Trace, res.Detail = s.neverComes(p)
	case p.Kind == model.EveryState || p.Kind == model.EveryRule:
		res.Detail = verdict.Missing(s.world, p.Kind, s.reached, s.fired)
	}
	if res.Trace != nil || res.Detail != "" {
		res.Verdict = verdict.Fails
	}
	return res
}
