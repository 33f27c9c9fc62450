package mutate

import (
	"slices"
	"testing"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func report(t *testing.T, name string) *Report {
	t.Helper()
	tbl, err := tablefile.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	var baseline []*verdict.Run
	for _, spec := range tbl.Worlds {
		w, err := world.New(tbl, spec, world.Options{})
		if err != nil {
			t.Fatal(err)
		}
		baseline = append(baseline, search.Check(t.Context(), w, search.Options{}))
	}
	return Run(t.Context(), All(tbl), baseline, world.Options{}, search.Options{MaxStates: 1_000_000}, func(int, int) {})
}

func TestEverySurvivorOfTheBroadcastTablesIsHarmless(t *testing.T) {
	for _, name := range []string{"mcptt-broadcast", "mcvideo-broadcast"} {
		if r := report(t, name); r.Count(Harmless) != 2 || r.Count(Noticed) != len(r.Mutants)-2 || len(r.Mutants) < 150 || len(r.Stale) > 0 {
			t.Errorf("%s: of %d mutants, %d noticed and %d harmless; stale: %q", name, len(r.Mutants), r.Count(Noticed), r.Count(Harmless), r.Stale)
		}
	}
}

func TestFates(t *testing.T) {
	r := report(t, testenv.File(t, "t.yaml", `
format: 1
name: lamp
machines:
  lamp:
    states: [Dark, Lit]
    timers: [T]
    inputs: [press]
    effects: [click, hum]
    rules:
      - {clause: 1, in: Dark, upon: user press, shall: [click, hum, start T], enter: Lit}
      - {clause: 2, in: Lit, upon: expiry T, enter: Dark}
harmless:
  "1: delete hum": Nobody misses it.
  "1: delete start T": Not so.
`))
	var quiet []string
	for _, o := range r.Mutants {
		if o.Fate != Noticed {
			quiet = append(quiet, o.Mutant+" "+string(o.Fate))
		}
	}
	if want := []string{"1: delete click survived", "1: delete hum harmless"}; !slices.Equal(quiet, want) || !slices.Equal(r.Stale, []string{"1: delete start T"}) {
		t.Errorf("unnoticed %q, want %q; stale %q", quiet, want, r.Stale)
	}
}

func TestMutantsNameTheirSteps(t *testing.T) {
	tbl := testenv.Table(t, testenv.Depot(t))
	mutants := map[string]Mutant{}
	for _, m := range All(tbl) {
		mutants[m.Name] = m
		// Each is a table that can be run, and the table itself is left as it was.
		w := testenv.World(t, m.Table(tbl), "ideal", world.Options{})
		for _, s := range w.Steps(w.Initial()) {
			w.Steps(s.After)
		}
	}
	before := tbl.Machines[0].Rules[0].Steps[6].String()
	for name, want := range map[string]string{
		"shift 7.1.3 step 5: negate the condition":                 "if !(cargo.load == HEAVY): [make plan, set SHIFT.plan = plan, set SHIFT.crew = 2 * 150]",
		"shift 7.1.3 step 5: delete make plan":                     "if cargo.load == HEAVY: [set SHIFT.plan = plan, set SHIFT.crew = 2 * 150]",
		"shift 7.1.3 step 8: enter Asked instead":                  before,
		"shift 7.1.3 step 4 b: delete set SHIFT.load = cargo.load": before,
	} {
		if m, ok := mutants[name]; !ok {
			t.Errorf("no mutant %q", name)
		} else if got := m.Table(tbl).Machines[0].Parts[0].Rules[0].Steps[6].String(); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
	if after := tbl.Machines[0].Rules[0].Steps[6].String(); after != before {
		t.Errorf("the table has changed: %s", after)
	}
}
