package diff

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/shall/internal/check/mutate"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
)

// heard is the events that one actor met in a run of a world.
type heard struct {
	start *world.Node
	steps []world.Step
}

// listen gathers what each actor meets in random runs of a table's worlds.
func listen(t *testing.T, tab *model.Table) (all []heard) {
	t.Helper()
	random := rand.New(rand.NewPCG(3, 4))
	for _, spec := range tab.Worlds {
		w, err := world.New(tab, spec, world.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for range 30 {
			state := w.Initial(random.Perm(len(w.Members))...)
			first := len(all)
			for _, n := range state.Nodes {
				all = append(all, heard{start: n})
			}
			for steps := w.Steps(state); len(steps) > 0 && state.Steps < 40; steps = w.Steps(state) {
				s := steps[random.IntN(len(steps))]
				if state = s.After; s.Fate != world.Lose {
					all[first+s.Actor].steps = append(all[first+s.Actor].steps, s)
				}
			}
		}
	}
	return all
}

// soonest replays what actors heard on other versions of their machines, and
// returns the fewest events after which one acts otherwise, or 0. It shares no
// code with the search.
func soonest(runs []heard, faulty *model.Table) (fewest int) {
	visible := func(outputs []interp.Output) (seen []interp.Output) {
		for _, o := range outputs {
			if o.Step.Kind != model.Draw && o.Step.Kind != model.Make {
				seen = append(seen, o)
			}
		}
		return seen
	}
	for _, h := range runs {
		a := h.start.Clone()
		a.Program = core.LowerMachine(model.Find(faulty.Machines, a.Machine.Name), nil)
		for i, s := range h.steps {
			got := a.Step(s.Event, interp.Host{Draw: func(*model.Var) model.Value {
				if at := slices.IndexFunc(s.Outputs, func(o interp.Output) bool { return o.Step.Kind == model.Draw }); at >= 0 {
					return s.Outputs[at].Values[0]
				}
				return model.NewToken(model.MaxDraws-1, false)
			}})
			if a.State() != s.Next.State() || !slices.EqualFunc(visible(got.Outputs), visible(s.Outputs), func(x, y interp.Output) bool {
				return x.Step.Moment() == y.Step.Moment() && x.To == y.To && slices.Equal(x.Values, y.Values)
			}) {
				if fewest == 0 || i+1 < fewest {
					fewest = i + 1
				}
				break
			}
		}
	}
	return fewest
}

// Whatever difference a run of a world shows must be reported, by a sequence
// that is no longer.
func TestEveryMutantThatActsOtherwiseIsShown(t *testing.T) {
	for _, name := range append(testenv.Sample(), testenv.Auction(t)) {
		tab := testenv.Table(t, name)
		if slices.ContainsFunc(tab.Parts(), func(m *model.Machine) bool { return !triable(m) }) {
			continue // sampling promises no shortest sequence
		}
		runs, mutants, checked := listen(t, tab), mutate.All(tab), 0
		for i, mutant := range mutants {
			if !*everyMutant && i%(len(mutants)/12+1) != 0 {
				continue
			}
			faulty := mutant.Table(tab)
			want := soonest(runs, faulty)
			if want == 0 {
				continue
			}
			checked++
			var lengths []int
			for _, a := range align(tab, faulty) {
				changes := a.changes()
				newExplorer(t.Context(), a, 0).explain(changes, nil, nil)
				for _, c := range changes {
					if c.Behaviour.Outcome == Differs {
						lengths = append(lengths, len(c.Behaviour.Events))
					}
				}
			}
			if lengths == nil || slices.Min(lengths) > want {
				t.Errorf("%s, %s: a run shows it in %d events, but diff gives %v", tab.Name, mutant.Name, want, lengths)
			}
		}
		if t.Logf("%s: %d of %d mutants checked", tab.Name, checked, len(mutants)); checked == 0 {
			t.Errorf("%s: no mutant acted otherwise", tab.Name)
		}
	}
}

var everyMutant = flag.Bool("every-mutant", false, "try every mutant, not a sample of each table's")
