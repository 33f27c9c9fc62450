package search

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/randtable"
	"example.com/shall/internal/testing/testenv"
)

// agree holds each way of searching to the oracle, and to the others on what the
// oracle does not judge. It returns how many verdicts were inconclusive.
func agree(t *testing.T, o *oracle) (inconclusive int) {
	t.Helper()
	w, eventually := o.World, map[*model.Property]verdict.Verdict{}
	// With the clock, some runs fall between the oracle's ticks, so a search may find more.
	between := o.tick > time.Millisecond
	for _, opt := range []Options{{NoSymmetry: true, NoReductions: true}, {}, {roughest: true}} {
		opt.MaxStates, opt.elsewhere = 100_000, verdict.NewSeen()
		run := Check(t.Context(), w, opt)
		if w.Delay == 0 && opt.NoSymmetry && (!w.Relative || !w.Spec.Network.Reordering) && run.States != int64(o.states) {
			t.Errorf("%d states, want %d", run.States, o.states)
		}
		if run.Stopped != "" {
			continue
		}
		for _, kind := range []model.PropertyKind{model.EveryState, model.EveryRule} {
			both := verdict.NewSeen()
			both.Merge(run.Possible)
			both.Merge(o.seen)
			want, seen, possible := o.seen.Missing(w.Table, kind, w.Spec), run.Seen.Missing(w.Table, kind, w.Spec), run.Possible.Missing(w.Table, kind, w.Spec)
			if both.Missing(w.Table, kind, w.Spec) != possible || !between && seen != want {
				t.Errorf("%+v: %q, and surely %q; want %q", opt, seen, possible, want)
			}
		}
		for _, res := range run.Results {
			p, want := res.Property, verdict.Holds
			switch {
			case p.Kind == model.EveryState || p.Kind == model.EveryRule:
				continue
			case res.Verdict == verdict.Inconclusive:
				inconclusive += int(model.Truth(!res.Partial))
				continue
			case p.Kind == model.Eventually:
				if _, ok := eventually[p]; !ok {
					eventually[p] = res.Verdict
				}
				want = eventually[p]
			case o.failed[p.Name] != (p.Kind == model.Sometimes):
				want = verdict.Fails
			}
			if res.Verdict != want && (!between || o.failed[p.Name] || p.Kind == model.Eventually) {
				t.Errorf("%+v: %s %s, want %s", opt, p.Name, res.Verdict, want)
			}
			causes, found := (&blame{world: w}).clauses(p, o.causes), slices.Concat(res.BrokenBy, res.Perhaps)
			if slices.ContainsFunc(causes, func(c string) bool { return !slices.Contains(found, c) }) || !between && !slices.Equal(res.BrokenBy, causes) {
				t.Errorf("%+v: %s is broken by %q and perhaps %q, want %q", opt, p.Name, res.BrokenBy, res.Perhaps, causes)
			}
			if res.Trace != nil && (w.Delay > 0 && !o.plays(res.Trace) || p.Kind == model.Eventually && !Refutes(res.Trace, p)) {
				t.Errorf("%+v: this is no run that breaks %s:\n%s", opt, p.Name, strings.Join(res.Trace.Lines(), "\n"))
			}
		}
	}
	return inconclusive
}

func TestAgreesWithTheOracleOnRandomTables(t *testing.T) {
	seeds, most := uint64(8), 600
	if testenv.Long() {
		seeds, most = 40, 1500
	}
	for _, opt := range []randtable.Options{{Rich: true}, {Clock: true}, {Timed: true}, {Timed: true, Rich: true}, {Timed: true, Clock: true}, {Timed: true, Actors: 3}} {
		compared, inconclusive, tick := 0, 0, time.Millisecond
		if opt.Clock && opt.Timed {
			tick = time.Second / 2
		}
		for seed := range seeds {
			t.Run(fmt.Sprint(opt, seed), func(t *testing.T) {
				text := randtable.Text(seed, opt)
				tbl, err := tablefile.ParseLenient("random.yaml", []byte(text))
				if err != nil {
					t.Fatalf("%v in\n%s", err, text)
				}
				if o := tickByTick(testenv.World(t, tbl, "w", world.Options{}), tick, most); o != nil {
					compared, inconclusive = compared+1, inconclusive+agree(t, o)
				}
			})
		}
		t.Logf("%+v: compared %d, with %d inconclusive", opt, compared, inconclusive)
		if compared == 0 || inconclusive > 0 && !opt.Clock {
			t.Errorf("%+v: compared %d, with %d inconclusive", opt, compared, inconclusive)
		}
	}
}

func TestAgreesWithTheOracleOnTheDepot(t *testing.T) {
	w := testenv.World(t, testenv.Table(t, testenv.Depot(t)), "ideal", world.Options{InFlight: 1})
	if o := tickByTick(w, time.Millisecond, 20_000); o == nil || agree(t, o) > 0 {
		t.Error("it is too large, or lacks a verdict")
	}
}
