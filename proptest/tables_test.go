package proptest_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/proptest"
)

// generated returns the Replay of a built-in table's package.
func generated(t *testing.T, name string) func(string) string {
	t.Helper()
	if builtin[name] == nil {
		t.Fatalf("%s has no generated package; run go generate ./...", name)
	}
	return builtin[name]
}

// forEachTable runs a subtest for each built-in table.
func forEachTable(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range tablefile.Builtin() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, name)
		})
	}
}

func TestEveryTableInEveryWorld(t *testing.T) {
	forEachTable(t, func(t *testing.T, name string) {
		sequences := 100
		if !testenv.Long() && testenv.Table(t, name).Pooled {
			sequences = 10
		}
		proptest.Run(t, proptest.Options{Table: name, Code: generated(t, name), Sequences: sequences})
	})
}

func TestEveryTableOnEventsThatNoWorldGives(t *testing.T) {
	forEachTable(t, func(t *testing.T, name string) {
		if err := lockstep.Scramble(generated(t, name), testenv.Table(t, name), 1, 50); err != nil {
			t.Error(err)
		}
	})
}

// replays plays a scenario, and has the generated package play the same run.
func replays(t *testing.T, s *scenario.Scenario) *scenario.Run {
	t.Helper()
	run := s.Play()
	if run.Failed() {
		t.Errorf("%s: %s", s.Name, strings.Join(run.Problems(), "\n"))
	}
	if err := lockstep.Trace(generated(t, s.World.Table.Name), run.Trace); err != nil {
		t.Errorf("%s: %v", s.Name, err)
	}
	return run
}

func TestScenariosReplayOnTheGeneratedGo(t *testing.T) {
	forEachTable(t, func(t *testing.T, name string) {
		tbl := testenv.Table(t, name)
		for _, file := range scenario.Builtin(tbl) {
			s, err := scenario.Load(tbl, file)
			if err != nil {
				t.Fatal(err)
			}
			replays(t, s)
		}
	})
}

// The search's counterexample for each recorded failure is saved as a scenario,
// which must break the property again, and which the generated Go must follow.
func TestCounterexamplesReplayOnTheGeneratedGo(t *testing.T) {
	forEachTable(t, func(t *testing.T, name string) {
		if !slices.Contains(testenv.Sample(), name) {
			t.Skip("set SHALL_LONG=1")
		}
		tbl, replayed := testenv.Table(t, name), 0
		for _, spec := range tbl.Worlds {
			failing := slices.DeleteFunc(slices.Clone(tbl.Properties), func(p *model.Property) bool {
				return spec.Expect[p.Name] == "" || p.Kind.String() == "sometimes" // what never happens has no trace
			})
			if len(failing) == 0 || spec.Long && !testenv.Long() {
				continue
			}
			w, err := world.New(tbl, spec, world.Options{Properties: failing})
			if err != nil {
				t.Fatal(err)
			}
			for _, res := range search.Check(t.Context(), w, search.Options{}).Results {
				if res.Trace == nil {
					t.Fatalf("%s in %s has no counterexample", res.Property.Name, spec.Name)
				}
				s, err := scenario.Parse(tbl, spec.Name+"-"+res.Property.Name+".yaml", scenario.FromTrace(res.Trace, "a counterexample", res.Property))
				if err != nil {
					t.Fatal(err)
				}
				if run := replays(t, s); len(run.Trace.Steps) != len(res.Trace.Steps) {
					t.Errorf("%s takes %d steps, and its trace %d", s.Name, len(run.Trace.Steps), len(res.Trace.Steps))
				}
				replayed++
			}
		}
		t.Logf("%d counterexamples replayed", replayed)
	})
}
