package promela_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
)

// spinSpeed is what Spin's manual advises for a fast exhaustive safety check.
const spinSpeed = "-O2 -DNOFAIR -DNOBOUNDCHECK -DSFH"

// cost is one search, measured from outside its process.
type cost struct {
	states, transitions, seconds, mebibytes float64
}

func measure(b *testing.B, dir, program, args string) (string, cost) {
	b.Helper()
	start := time.Now()
	out, process := runIn(b, dir, program, strings.Fields(args)...)
	usage, _ := process.SysUsage().(*syscall.Rusage)
	return out, cost{seconds: time.Since(start).Seconds(), mebibytes: float64(usage.Maxrss) / 1024}
}

func (c cost) String() string {
	return fmt.Sprintf("%9.0f states, %9.0f transitions, %6.2f s, %5.1f M transitions/s, %4.0f MiB", c.states, c.transitions, c.seconds, c.transitions/c.seconds/1e6, c.mebibytes)
}

// BenchmarkBesideSpin checks one large model with Spin, and with shall without
// and with symmetry. Spin's compiling is not counted, and its hash table and
// stack are sized to fit.
func BenchmarkBesideSpin(b *testing.B) {
	tbl := testenv.Table(b, "mcptt-broadcast")
	opt := world.Options{UEs: 3}
	for _, name := range []string{"single-transmitter", "call-id-cleared", "idle-is-clean", "never-stranded", "bounded-duration", "no-ghost-call", "no-self-join", "ended-by-originator"} {
		opt.Properties = append(opt.Properties, model.Find(tbl.Properties, name))
	}
	dir := verifier(b, testenv.World(b, tbl, "lossy", opt), "", spinSpeed)
	runIn(b, ".", "go", "build", "-o", filepath.Join(dir, "shall"), "example.com/shall/cmd/shall")
	runIn(b, dir, "./shall", "--help") // the first run of all fills Graphviz's cache
	check := func(flags string) cost {
		out, c := measure(b, dir, "./shall", fmt.Sprintf("check %s --world lossy --ues %d --property %s --json %s", tbl.Name, opt.UEs, strings.Join(model.Names(opt.Properties), ","), flags))
		var report struct {
			Runs []struct{ States, Transitions float64 }
		}
		if err := json.Unmarshal([]byte(out), &report); err != nil {
			b.Fatal(err)
		}
		c.states, c.transitions = report.Runs[0].States, report.Runs[0].Transitions
		return c
	}
	for b.Loop() {
		out, spin := measure(b, dir, "./pan", "-n -w25 -m100000")
		spin.states, spin.transitions = figure(b, out, `(\S+) states, stored`), figure(b, out, `(\S+) transitions`)
		plain, symmetric := check("--no-symmetry"), check("")
		if figure(b, out, `errors: (\d+)`) != 0 || spin.states != plain.states+1 {
			b.Fatalf("not the same model: %v\n%s", plain, out)
		}
		b.Logf("\nSpin           %v\nshall          %v\nwith symmetry  %v", spin, plain, symmetric)
		b.ReportMetric(plain.transitions/plain.seconds/(spin.transitions/spin.seconds), "x-transitions/s")
		b.ReportMetric(plain.mebibytes/spin.mebibytes, "x-memory")
		b.ReportMetric(spin.seconds/symmetric.seconds, "x-sooner-with-symmetry")
	}
}

// BenchmarkDefaultBounds sets reading and checking both tables, in every world,
// beside making Spin's verifier for the smallest of those worlds.
func BenchmarkDefaultBounds(b *testing.B) {
	for b.Loop() {
		start := time.Now()
		for _, name := range []string{"mcptt-broadcast", "mcvideo-broadcast"} {
			tbl := testenv.Table(b, name)
			for _, spec := range tbl.Worlds {
				search.Check(b.Context(), testenv.World(b, tbl, spec.Name, world.Options{}), search.Options{})
			}
		}
		ours := time.Since(start)
		verifier(b, testenv.World(b, testenv.Table(b, "mcptt-broadcast"), "ideal", world.Options{}), "", spinSpeed)
		theirs := time.Since(start) - ours
		b.Logf("ten checks %v, one compile %v", ours.Round(time.Millisecond), theirs.Round(time.Millisecond))
		b.ReportMetric(theirs.Seconds()/ours.Seconds(), "x-faster-than-one-compile")
	}
}
