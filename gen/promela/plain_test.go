package promela_test

import (
	"slices"
	"testing"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

func plainCheck(t *testing.T, w *world.World) *verdict.Run {
	if !w.Table.Pooled && !w.Relative {
		return search.Check(t.Context(), w, search.Options{NoSymmetry: true, MaxStates: mostStates})
	}
	run, seen := &verdict.Run{World: w}, map[string]bool{}
	var queue []*world.State
	var hits uint64
	dead := false
	visit := func(s *world.State) {
		if key := w.Key(s); !seen[key] {
			seen[key], queue = true, append(queue, w.Normal(s))
		}
	}
	for s := range w.Initials {
		visit(s)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if len(seen) > 40000 {
			run.Stopped = "many"
			return run
		}
		s := queue[0]
		hits, dead = hits|w.Hits(s), dead || w.Deadlocked(s)
		for _, step := range w.Steps(s) {
			hits |= step.Hits
			visit(step.After)
		}
	}
	run.States = int64(len(seen))
	t.Log(run.States)
	for _, p := range w.Properties {
		hit := hits>>p.Index&1 == 1 || p.Kind == model.NoDeadlock && dead
		run.Results = append(run.Results, verdict.Result{Property: p, Verdict: map[bool]verdict.Verdict{true: verdict.Holds, false: verdict.Fails}[hit == slices.Contains([]model.PropertyKind{model.Sometimes}, p.Kind)]})
	}
	return run
}
