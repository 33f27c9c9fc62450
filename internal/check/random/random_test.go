package random

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func worldOf(t *testing.T, file, name string) *world.World {
	t.Helper()
	tbl, err := tablefile.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	w, err := world.Named(tbl, name, world.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return w
}

// legal reports whether each step of a trace is one that its world offers.
func legal(t *world.Trace) bool {
	at := t.Start
	for _, step := range t.Steps {
		if step.Before != at || !slices.ContainsFunc(t.World.Steps(at), func(s world.Step) bool { return s.Equal(step.Action) }) {
			return false
		}
		at = step.After
	}
	return true
}

// The search is the oracle: random sequences must find each fault that it does,
// nearly as short, invent none, and never claim a proof.
func TestAgainstTheSearch(t *testing.T) {
	auction := testenv.Auction(t)
	for _, c := range [][2]string{
		{"mcvideo-broadcast", "lossy"}, {"mcptt-broadcast", "reordering"}, {"mcptt-broadcast", "echo"}, {"mcptt-broadcast", "collision"},
		{auction, "ideal"}, {auction, "collision"},
	} {
		w := worldOf(t, c[0], c[1])
		t.Run(w.Table.Name+"/"+c[1], func(t *testing.T) {
			t.Parallel()
			proof, run := search.Check(t.Context(), w, search.Options{}), Check(t.Context(), w, Options{Sequences: 600, Seed: 1})
			for i, res := range run.Results {
				truth, p := proof.Results[i], res.Property
				want, witnessed := verdict.Inconclusive, p.Kind.String() == "sometimes"
				if witnessed == (truth.Verdict == verdict.Holds) {
					want = truth.Verdict
				}
				switch {
				case res.Verdict != want:
					t.Errorf("%s: %s, want %s", p.Name, res.Verdict, want)
				case res.Trace == nil:
				case !legal(res.Trace), p.Kind == model.Eventually && !search.Refutes(res.Trace, p):
					t.Errorf("%s: no counterexample:\n%s", p.Name, strings.Join(res.Trace.Lines(), "\n"))
				case p.Kind == model.Always && len(res.Trace.Steps) > len(truth.Trace.Steps)+2:
					t.Errorf("%s: %d events would do:\n%s", p.Name, len(truth.Trace.Steps), strings.Join(res.Trace.Lines(), "\n"))
				}
			}
		})
	}
}

func TestAFairLoopRefutesEventually(t *testing.T) {
	w := worldOf(t, testenv.File(t, "spin.yaml", `
format: 1
name: spin
machines:
  m:
    states: [Rest, Busy]
    timers: [Again, Enough]
    config: {stubborn: bool}
    inputs: [go]
    rules:
      - {clause: "1", in: Rest, upon: user go, shall: [start Again, start Enough], enter: Busy}
      - {clause: "2", in: Busy, upon: expiry Again, shall: [start Again]}
      - {clause: "3", in: Busy, upon: expiry Enough, if: "!stubborn", shall: [stop Again], enter: Rest}
properties:
  all-rest: {meaning: All rest., eventually: "all(a, m, a.state == Rest)"}
  meek-rest: {meaning: Only an unfair loop puts this off., eventually: "all(a, m, a.stubborn || a.state == Rest)"}
worlds:
  ideal: {actors: {one: m}}
`), "ideal")
	run := Check(t.Context(), w, Options{Sequences: 50})
	if all, meek := run.Results[0], run.Results[1]; all.Verdict != verdict.Fails || all.Trace.Loop == 0 || meek.Verdict != verdict.Inconclusive {
		t.Errorf("got %q and %q", run.Evidence(all), run.Evidence(meek))
	}
}

func TestShardsTogetherAreTheWhole(t *testing.T) {
	w := worldOf(t, "mcptt-broadcast", "lossy")
	whole := Check(t.Context(), w, Options{Sequences: 50, Seed: 5})
	fired, sequences := map[*model.Rule]int{}, 0
	for i := 1; i <= 3; i++ {
		part := Check(t.Context(), w, Options{Sequences: 50, Seed: 5, Shard: i, Shards: 3}).Random
		for r, n := range part.Fired {
			fired[r] += n
		}
		sequences += part.Sequences
	}
	if sequences != 50 || !maps.Equal(fired, whole.Random.Fired) {
		t.Errorf("the shards ran %d sequences, and others than the whole", sequences)
	}
	if maps.Equal(fired, Check(t.Context(), w, Options{Sequences: 50, Seed: 6}).Random.Fired) {
		t.Error("another seed gave the same sequences")
	}
}

func TestALongFailureShrinks(t *testing.T) {
	longest := 0
	thrice := Claim{Name: "thrice", Check: func(t *world.Trace) error {
		expiries := slices.DeleteFunc(slices.Clone(t.Steps), func(s world.Step) bool { return s.Trigger.Name() != "TFB2" || s.Actor != 0 })
		if len(expiries) < 3 {
			return nil
		}
		longest = max(longest, len(t.Steps))
		return fmt.Errorf("%d repeats", len(expiries))
	}}
	run := Check(t.Context(), worldOf(t, "mcptt-broadcast", "lossy"), Options{Sequences: 100, Claims: []Claim{thrice}})
	// The call, its three repeats, and two messages leaving the link to make room.
	if res := run.Results[len(run.Results)-1]; res.Trace == nil || len(res.Trace.Steps) != 6 || longest < 30 || res.Detail != "3 repeats" {
		t.Errorf("%d events shrank to %q", longest, run.Evidence(res))
	}
}
