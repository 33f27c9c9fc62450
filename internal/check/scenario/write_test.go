package scenario

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
)

// wantReplay saves a trace, plays the file, and requires the same steps and states.
func wantReplay(t *testing.T, trace *world.Trace, broken *model.Property) *Run {
	t.Helper()
	text := FromTrace(trace, `a "title": with # marks`, broken)
	s, err := Parse(trace.World.Table, "saved.yaml", text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	run := s.Play()
	same := slices.EqualFunc(run.Trace.Steps, trace.Steps, func(a, b world.Step) bool {
		return a.Equal(b.Action) && run.World.Key(a.After) == trace.World.Key(b.After)
	})
	if !same || run.Failed() || run.Trace.Loop != trace.Loop || run.World.Bounds() != trace.World.Bounds() || s.Title != `a "title": with # marks` {
		t.Fatalf("the replay differs:\n%s\n%s", text, timelineOf(run))
	}
	times := trace.Times
	if times == nil {
		times, _ = trace.Schedule()
	}
	if times != nil && !slices.Equal(times, run.Times) {
		t.Fatalf("played at %v, want %v\n%s", run.Times, times, text)
	}
	for i, early := range run.early {
		if early != 0 && trace.Times != nil {
			t.Fatalf("step %d of a timed trace is not on time:\n%s\n%s", i+1, text, timelineOf(run))
		}
	}
	return run
}

func eachWorld(t *testing.T, tab *model.Table, opt world.Options, visit func(*world.World)) {
	t.Helper()
	for _, spec := range tab.Worlds {
		w, err := world.New(tab, spec, opt)
		if err != nil {
			t.Fatal(err)
		}
		visit(w)
	}
}

func TestCounterexamplesReplay(t *testing.T) {
	timings, kinds, loops := map[world.Timing]int{}, map[model.PropertyKind]int{}, 0
	for _, name := range append(testenv.Sample(), "testdata/relay.yaml") {
		eachWorld(t, testenv.Table(t, name), world.Options{}, func(w *world.World) {
			for _, res := range search.Check(t.Context(), w, search.Options{MaxStates: 20_000}).Results {
				if res.Trace == nil {
					continue
				}
				run := wantReplay(t, res.Trace, res.Property)
				if !slices.Contains(run.Breaks, Break{res.Property, len(res.Trace.Steps)}) {
					t.Errorf("%s does not break at the last step:\n%s", res.Property.Name, timelineOf(run))
				}
				timings[res.Timing()]++
				kinds[res.Property.Kind]++
				loops += res.Trace.Loop
			}
		})
	}
	if timings[world.DefaultDurations] == 0 || timings[world.OtherDurations] == 0 || len(kinds) != 3 || loops == 0 {
		t.Errorf("some kind of trace was not tried: timings %v, kinds %v, %d steps in loops", timings, kinds, loops)
	}
}

func TestRandomRunsReplay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	walk := func(w *world.World) {
		for range 5 {
			trace := &world.Trace{World: w, Start: w.Initial(random.Perm(len(w.Members))...)}
			for steps := w.Steps(trace.Start); len(steps) > 0 && len(trace.Steps) < 40; steps = w.Steps(trace.End()) {
				trace.Steps = append(trace.Steps, steps[random.IntN(len(steps))])
			}
			wantReplay(t, trace, nil)
		}
	}
	for _, name := range append(testenv.Sample(), testenv.Depot(t)) {
		eachWorld(t, testenv.Table(t, name), world.Options{}, walk)
	}
	tab := testenv.Table(t, "mcptt-broadcast")
	eachWorld(t, tab, world.Options{UEs: 3, Calls: 2, InFlight: 4, Properties: tab.Properties[:2]}, walk)
}
