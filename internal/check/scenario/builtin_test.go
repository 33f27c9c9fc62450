package scenario

import (
	"flag"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/check/mutate"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/spec"
)

var update = flag.Bool("update", false, "write the golden timelines again")

func playBuiltin(t *testing.T, tab *model.Table, name string) *Run {
	t.Helper()
	s, err := Load(tab, name)
	if err != nil {
		t.Fatal(err)
	}
	return s.Play()
}

func timelineOf(r *Run) string {
	var text strings.Builder
	r.WriteText(&text)
	return text.String()
}

func wantGolden(t *testing.T, golden, got string) {
	t.Helper()
	if *update {
		if err := os.MkdirAll(filepath.Dir(golden), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(golden, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(golden); err != nil || strings.ReplaceAll(string(want), "\r\n", "\n") != got {
		t.Errorf("this is not %s (%v); if it is right, run go test ./internal/check/scenario -update\n%s", golden, err, got)
	}
}

func TestBuiltinScenarios(t *testing.T) {
	files, err := fs.Glob(spec.Files, "scenarios/*/*")
	if err != nil || len(files) == 0 {
		t.Fatalf("found %d scenarios: %v", len(files), err)
	}
	for _, file := range files {
		owner, name := path.Base(path.Dir(file)), strings.TrimSuffix(path.Base(file), ".yaml")
		t.Run(owner+"/"+name, func(t *testing.T) {
			run := playBuiltin(t, testenv.Table(t, owner), name)
			got := timelineOf(run)
			if run.Failed() || run.Limited || len(run.Checks) == 0 || run.Title == "" {
				t.Fatalf("a built-in scenario has a title and expectations, and meets them:\n%s", got)
			}
			wantGolden(t, filepath.Join("testdata", "timelines", owner, name+".txt"), got)
			// A saved run is one that a check could find, which has no peers and begins at the beginning.
			if text := string(testenv.Must(spec.Files.ReadFile(file))); !strings.Contains(text, "\npeers:") && !strings.Contains(text, "\nstart:") {
				wantReplay(t, run.Trace, nil)
			}
		})
	}
}

func TestEveryGoldenTimelineHasItsScenario(t *testing.T) {
	goldens, err := fs.Glob(os.DirFS("testdata/timelines"), "*/*.txt")
	if err != nil || len(goldens) == 0 {
		t.Fatalf("found %d timelines: %v", len(goldens), err)
	}
	for _, golden := range goldens {
		if _, err := spec.Files.ReadFile("scenarios/" + strings.TrimSuffix(golden, ".txt") + ".yaml"); err != nil {
			t.Errorf("delete testdata/timelines/%s: %v", golden, err)
		}
	}
}

// The clauses that say to ignore an event count too.
func TestEachBroadcastClauseHasAScenario(t *testing.T) {
	for _, name := range []string{"mcptt-broadcast", "mcvideo-broadcast"} {
		tab := testenv.Table(t, name)
		fired, expected := map[string]bool{"": true}, map[string]bool{"": true}
		for _, scenario := range Builtin(tab) {
			run := playBuiltin(t, tab, scenario)
			for _, s := range run.Trace.Steps {
				if fired[s.Clause()] = true; s.Rule != nil {
					fired[s.Rule.Cite()] = true
				}
			}
			for _, c := range run.Checks {
				if clause, _, _ := strings.Cut(c.Want, " "); c.Subject == "clause" && c.OK {
					expected[clause] = true
				}
			}
		}
		m := tab.Machines[0]
		cites := slices.Clone(m.Unhandled[:])
		for _, r := range m.Rules {
			cites = append(cites, r.Cite())
		}
		for _, cite := range cites {
			if clause, _, _ := strings.Cut(cite, " "); !fired[cite] || !expected[clause] {
				t.Errorf("%s %s: fires in a scenario: %t; is expected by one: %t", name, cite, fired[cite], expected[clause])
			}
		}
	}
}

func TestEachTestPurposeHasAScenario(t *testing.T) {
	tab := testenv.Table(t, "mcptt-broadcast")
	for _, purpose := range []string{"7.1.11-1", "7.1.11-2", "7.1.11-3", "7.1.13-1", "7.1.13-2"} {
		if run := playBuiltin(t, tab, "test-"+purpose); !strings.HasPrefix(run.Title, "TS 36.579-2 "+strings.Replace(purpose, "-", " (", 1)+")") {
			t.Errorf("test-%s has the title %q", purpose, run.Title)
		}
	}
}

// The scenarios are a second reading of the clauses, so they should notice a
// table that departs from the first.
func TestScenariosNoticeMutants(t *testing.T) {
	for _, name := range []string{"mcptt-broadcast", "mcvideo-broadcast"} {
		tab := testenv.Table(t, name)
		for _, mutant := range mutate.All(tab) {
			faulty := mutant.Table(tab)
			if _, harmless := tab.Harmless[mutant.Name]; harmless {
				continue
			}
			if !slices.ContainsFunc(Builtin(tab), func(s string) bool { return playBuiltin(t, faulty, s).Failed() }) {
				t.Errorf("%s: no scenario notices %s", name, mutant.Name)
			}
		}
	}
}
