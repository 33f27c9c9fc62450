package search

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func result(run *verdict.Run, property string) verdict.Result {
	return run.Results[slices.IndexFunc(run.Results, func(r verdict.Result) bool { return r.Property.Name == property })]
}

// plain is the search as a textbook has it.
type plain struct {
	states      map[string]*world.State
	transitions int64
	shortest    map[string]int // by property: the fewest events that hit it
}

func plainSearch(w *world.World) plain {
	p := plain{states: map[string]*world.State{}, shortest: map[string]int{}}
	var queue []*world.State
	visit := func(s *world.State, hits uint64) {
		if key := w.Key(s); p.states[key] == nil {
			p.states[key], queue, hits = s, append(queue, s), hits|w.Hits(s)
			if w.Deadlocked(s) {
				hits |= 1 << model.Find(w.Table.Properties, "no-deadlock").Index
			}
		}
		for ; hits != 0; hits &= hits - 1 {
			name := w.Table.Properties[bits.TrailingZeros64(hits)].Name
			if _, seen := p.shortest[name]; !seen {
				p.shortest[name] = s.Steps
			}
		}
	}
	for s := range w.Initials {
		visit(s, 0)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, step := range w.Steps(queue[0]) {
			p.transitions++
			visit(step.After, step.Hits)
		}
	}
	return p
}

// orbits counts the states that stay different under every renaming.
func (p plain) orbits(w *world.World) int64 {
	g, least := newGroup(w, true), map[string]bool{}
	for _, s := range p.states {
		var keys []string
		for i, fields := range g.fields {
			image := &world.State{Nodes: slices.Clone(s.Nodes), Links: slices.Clone(s.Links)}
			for a, n := range s.Nodes {
				image.Nodes[fields[a]] = g.node(i, n)
			}
			for l, packets := range s.Links {
				image.Links[fields[len(s.Nodes)+l]-len(s.Nodes)] = mapPackets(w, packets, g.renaming(i))
			}
			keys = append(keys, w.Key(image))
		}
		least[slices.Min(keys)] = true
	}
	return int64(len(least))
}

func TestAgreesWithAPlainSearch(t *testing.T) {
	released, draft, auction := testenv.Table(t, "mcptt-broadcast"), testenv.Table(t, "mcvideo-broadcast"), testenv.Table(t, testenv.Auction(t))
	worlds := []*world.World{
		testenv.World(t, draft, "lossy", world.Options{}), testenv.World(t, draft, "collision", world.Options{}), testenv.World(t, released, "reordering", world.Options{}),
		testenv.World(t, released, "echo", world.Options{}), testenv.World(t, auction, "ideal", world.Options{}), testenv.World(t, auction, "collision", world.Options{}),
		testenv.World(t, auction, "ideal", world.Options{UEs: 3, InFlight: 1}), testenv.World(t, auction, "rough", world.Options{InFlight: 1}),
	}
	for _, w := range worlds {
		t.Run(w.Table.Name+"/"+w.Spec.Name, func(t *testing.T) {
			t.Parallel()
			want := plainSearch(w)
			full, reduced := Check(t.Context(), w, Options{NoSymmetry: true}), Check(t.Context(), w, Options{})
			if full.States != int64(len(want.states)) || full.Transitions != want.transitions || reduced.States != want.orbits(w) {
				t.Errorf("%d states, %d transitions, %d up to symmetry; want %d, %d, %d", full.States, full.Transitions, reduced.States, len(want.states), want.transitions, want.orbits(w))
			}
			for i, res := range slices.Concat(full.Results, reduced.Results) {
				length, hit := want.shortest[res.Property.Name]
				switch res.Property.Kind {
				case model.Always, model.NoDeadlock:
					if hit != (res.Verdict == verdict.Fails) || hit && len(res.Trace.Steps) != length {
						t.Errorf("%s %s, but a plain search hits it: %t, after %d events", res.Property.Name, res.Verdict, hit, length)
					}
				case model.Sometimes:
					if hit != (res.Verdict == verdict.Holds) {
						t.Errorf("%s %s, but a plain search hits it: %t", res.Property.Name, res.Verdict, hit)
					}
				}
				if other := full.Results[i%len(full.Results)]; other.Verdict != res.Verdict {
					t.Errorf("symmetry moves %s", res.Property.Name)
				}
			}
		})
	}
}

func TestBuiltinVerdictsAreAsRecorded(t *testing.T) {
	for _, name := range tablefile.Builtin() {
		t.Run(name, func(t *testing.T) {
			tbl := testenv.Table(t, name)
			var worlds []*world.World
			for _, spec := range tbl.Worlds {
				if !spec.Long || testenv.Long() {
					worlds = append(worlds, testenv.World(t, tbl, spec.Name, world.Options{}))
				}
			}
			CheckAll(t.Context(), worlds, Options{}, func(run *verdict.Run) {
				for _, res := range run.Results {
					if run.Unexpected(res) || run.Unsettled(res) || res.Verdict == verdict.Inconclusive && !res.Partial {
						t.Errorf("in %s: %s %s", run.World.Spec.Name, res.Property.Name, run.Label(res))
					}
				}
			})
		})
	}
}

// The lengths come from a model that was written apart from this project's code.
func TestShortestCounterexamplesOfTheNineProperties(t *testing.T) {
	for name, want := range map[string]map[string]int{
		"mcptt-broadcast": {"single-transmitter-per-group": 2},
		"mcvideo-broadcast": {
			"bounded-duration": 1, "call-id-cleared": 2, "single-transmitter-per-group": 2, "never-stranded": 3, "idle-is-clean": 4, "no-ghost-call": 5,
		},
	} {
		for _, worldName := range []string{"ideal", "lossy"} {
			for _, res := range Check(t.Context(), testenv.World(t, testenv.Table(t, name), worldName, world.Options{}), Options{}).Results[:9] {
				length := 0
				if res.Trace != nil {
					length = len(res.Trace.Steps)
				}
				if length != want[res.Property.Name] {
					t.Errorf("%s in %s: %s fails after %d events, want %d", name, worldName, res.Property.Name, length, want[res.Property.Name])
				}
			}
		}
	}
}

func TestStateCounts(t *testing.T) {
	for name, want := range map[string][]int64{
		"mcptt-broadcast":   {497, 1143, 3282, 5336, 1612},
		"mcvideo-broadcast": {1032, 2014, 16694, 21362, 3278},
	} {
		tbl := testenv.Table(t, name)
		for i, spec := range tbl.Worlds {
			if got := Check(t.Context(), testenv.World(t, tbl, spec.Name, world.Options{}), Options{}).States; got != want[i] {
				t.Errorf("%s in %s has %d states, want %d", name, spec.Name, got, want[i])
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	w := testenv.World(t, testenv.Table(t, "mcvideo-broadcast"), "lossy", world.Options{UEs: 3, InFlight: 1})
	var first []uint64
	for _, threads := range []int{1, 2, 7} {
		// Verdicts and traces are read from the store, so its order settles both.
		s := newSearch(t.Context(), w, Options{Threads: threads, MaxStates: 200_000, MaxMemory: DefaultMaxMemory})
		s.explore()
		found := slices.Clone(s.store.slabs[0])
		for i := range w.Properties {
			found = append(found, uint64(s.found[i].state), uint64(s.found[i].length))
		}
		if s.store.release(); threads == 1 {
			first = found
		} else if !slices.Equal(found, first) || s.store.count != 200_000 {
			t.Errorf("%d threads find other states than one, or in another order", threads)
		}
	}
}

func TestRepackingKeepsEveryState(t *testing.T) {
	narrow := layout{words: 1, places: []place{{mask: 1<<32 - 1, shift: 32}, {mask: 1<<32 - 1}}}
	wide := layout{words: 2, places: []place{{mask: 1<<32 - 1}, {mask: 1<<32 - 1, word: 1}}}
	s := store{words: 1}
	defer s.release()
	var keys []uint64
	for i := range uint64(1<<slabBits + 1000) {
		s.append([]uint64{i<<32 | i%7})
		keys = append(keys, i, i%7)
	}
	s.repack(&narrow, &wide)
	var p probe
	for want := uint32(1); len(keys) > 0; {
		for _, got := range p.lookUp(&s, keys) {
			if got != want || keys[0]%1000 == 0 && new(probe).lookUp(&s, []uint64{keys[0], 7})[0] != 0 {
				t.Fatalf("state %d is found as %d, or one that is not there is found", want, got)
			}
			want, keys = want+1, keys[2:]
		}
	}
}

func TestLimitsNeverGiveHolds(t *testing.T) {
	w := testenv.World(t, testenv.Table(t, "mcvideo-broadcast"), "echo", world.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	late, cancelLate := context.WithCancel(t.Context())
	defer cancelLate()
	for i, run := range []*verdict.Run{
		Check(t.Context(), w, Options{MaxStates: 1000}),
		Check(t.Context(), w, Options{MaxMemory: 300_000}),
		Check(ctx, w, Options{Progress: func(p Progress) {
			if p.Depth == 5 {
				cancel()
			}
		}}),
		Check(late, w, Options{Progress: func(p Progress) {
			if p.Cycles {
				cancelLate()
			}
		}}),
	} {
		if tally := verdict.Count(run); run.Stopped == "" || tally.Hold+tally.Unexpected > 0 || result(run, "bounded-duration").Verdict != verdict.Fails {
			t.Errorf("limit %d: stopped by %q with %v", i, run.Stopped, tally)
		}
		if i == 0 && run.States != 1000 {
			t.Errorf("%d states, past the limit", run.States)
		}
	}
}

func TestEndlessDrawsAreInconclusive(t *testing.T) {
	tbl := testenv.Table(t, testenv.File(t, "t.yaml", `{format: 1, name: t, machines: {m: {states: [S], stored: {id: token}, inputs: [go],
  rules: [{clause: 1, in: S, upon: user go, shall: [draw id]}]}}}`))
	if run := Check(t.Context(), testenv.World(t, tbl, "ideal", world.Options{}), Options{}); !strings.Contains(run.Stopped, "counted: true") || verdict.Count(run).Hold > 0 {
		t.Errorf("stopped by %q with %v", run.Stopped, verdict.Count(run))
	}
}

func TestARunawayCounterIsNamed(t *testing.T) {
	tbl := testenv.Table(t, testenv.File(t, "t.yaml", `{format: 1, name: t, machines: {m: {states: [S], stored: {much: {type: int, initial: 999}, debt: int}, inputs: [go],
  rules: [{clause: 1, in: S, upon: user go, shall: [store debt = debt - 1]}]}}}`))
	if run := Check(t.Context(), testenv.World(t, tbl, "ideal", world.Options{}), Options{MaxStates: 10_000}); !strings.Contains(run.Stopped, "does debt grow") {
		t.Errorf("stopped by %q", run.Stopped)
	}
	if run := Check(t.Context(), testenv.World(t, tbl, "ideal", world.Options{}), Options{}); !strings.Contains(run.Stopped, "does debt grow") || !strings.Contains(run.Crowding, "debt") || run.States > 1<<22 {
		t.Errorf("with no limit, stopped by %q after %d states: %s", run.Stopped, run.States, run.Crowding)
	}
}

// BenchmarkLongWorlds gives the cost of each built-in world that a build skips.
func BenchmarkLongWorlds(b *testing.B) {
	for _, name := range tablefile.Builtin() {
		tbl := testenv.Table(b, name)
		for _, spec := range slices.DeleteFunc(slices.Clone(tbl.Worlds), func(w *model.World) bool { return !w.Long }) {
			b.Run(name+"/"+spec.Name, func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(float64(Check(b.Context(), testenv.World(b, tbl, spec.Name, world.Options{}), Options{}).States), "states")
				}
			})
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	tbl := testenv.Table(b, "mcptt-broadcast")
	w := testenv.World(b, tbl, "lossy", world.Options{UEs: 3, Properties: []*model.Property{model.Find(tbl.Properties, "single-transmitter"), model.Find(tbl.Properties, "call-id-cleared")}})
	for _, off := range []bool{false, true} {
		b.Run(fmt.Sprintf("symmetry=%t", !off), func(b *testing.B) {
			var run *verdict.Run
			for b.Loop() {
				run = Check(b.Context(), w, Options{NoSymmetry: off})
			}
			b.ReportMetric(float64(run.Transitions)/run.Elapsed.Seconds()/1e6, "Mtransitions/s")
			b.ReportMetric(float64(run.States), "states")
		})
	}
}
