package promela_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/shall/gen/promela"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func runIn(tb testing.TB, dir, program string, args ...string) (string, *os.ProcessState) {
	tb.Helper()
	cmd := exec.CommandContext(tb.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		tb.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return string(out), cmd.ProcessState
}

// translate has Spin write the source of a world's verifier, and returns its folder.
func translate(tb testing.TB, w *world.World, spinFlags string) string {
	tb.Helper()
	spin, dir := testenv.Tool(tb, "spin"), tb.TempDir()
	text, err := promela.Export(w)
	if err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "model.pml"), text, 0o600); err != nil {
		tb.Fatal(err)
	}
	if out, _ := runIn(tb, dir, spin, strings.Fields(spinFlags+" -a model.pml")...); out != "" {
		tb.Fatalf("Spin complains:\n%s", out)
	}
	return dir
}

// verifier compiles that too.
func verifier(tb testing.TB, w *world.World, spinFlags, ccFlags string) string {
	tb.Helper()
	dir := translate(tb, w, spinFlags)
	runIn(tb, dir, testenv.Tool(tb, "cc"), strings.Fields(ccFlags+" -DSAFETY -DNOREDUCE -o pan pan.c")...)
	return dir
}

// figure reads a number from the report of a search that ran to its end.
func figure(tb testing.TB, report, pattern string) float64 {
	tb.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(report)
	if match == nil || strings.Contains(report, "too small") || strings.Contains(report, "not completed") {
		tb.Fatalf("no complete search with %q:\n%s", pattern, report[max(len(report)-2000, 0):])
	}
	n, err := strconv.ParseFloat(match[1], 64)
	if err != nil {
		tb.Fatal(err)
	}
	return n
}

// plainStates counts a world's states as package world defines them.
func plainStates(w *world.World) int64 {
	seen := map[string]bool{}
	var queue []*world.State
	visit := func(s *world.State) {
		if key := w.Key(s); !seen[key] {
			seen[key], queue = true, append(queue, w.Normal(s))
		}
	}
	for s := range w.Initials {
		visit(s)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, step := range w.Steps(queue[0]) {
			visit(step.After)
		}
	}
	return int64(len(seen))
}

func agree(t *testing.T, w *world.World) {
	t.Helper()
	run := search.Check(t.Context(), w, search.Options{NoSymmetry: true, NoReductions: true, MaxStates: mostStates})
	if run.Stopped != "" {
		t.Skipf("more than %d states", mostStates)
	}
	if w.Relative && w.Spec.Network.Reordering { // here the search tells apart the orders on a link
		run.States = plainStates(w)
	}
	report, _ := runIn(t, verifier(t, w, "-DSOMETIMES", "-O0"), "./pan", "-c0", "-n", "-w20", "-m2000000")
	if stored := int64(figure(t, report, `(\S+) states, stored`)); stored != run.States+1 {
		t.Errorf("Spin stores %d states, want one more than our %d", stored, run.States)
	}
	violated := map[string]bool{}
	for _, match := range regexp.MustCompile(`assertion violated (\S+)`).FindAllStringSubmatch(report, -1) {
		violated[match[1]] = true
	}
	for _, res := range run.Results {
		name, want := "holds_", verdict.Fails
		switch res.Property.Kind {
		case model.Always, model.NoDeadlock, model.Settles:
		case model.Sometimes:
			name, want = "never_", verdict.Holds
		default:
			continue
		}
		name += strings.ReplaceAll(res.Property.Name, "-", "_")
		if violated[name] != (res.Verdict == want) {
			t.Errorf("%s %s for us, but in Spin %s is violated: %t", res.Property.Name, res.Verdict, name, violated[name])
		}
		delete(violated, name)
	}
	if len(violated) > 0 || strings.Contains(report, "invalid end state (") {
		t.Errorf("Spin finds more: %v", violated)
	}
}

// mostStates is what Spin's verifier, compiled for a short run, finishes in a few seconds.
const mostStates = 150_000

// Compiling a verifier takes seconds, so all but a sample wait for SHALL_LONG.
func TestSpinAgreesOnEveryWorld(t *testing.T) {
	testenv.Tool(t, "spin")
	sample := []string{"mcptt-broadcast/collision", "auction/ideal", "depot"}
	for _, name := range append(tablefile.Builtin(), testenv.Auction(t), testenv.Depot(t)) {
		tbl := testenv.Table(t, name)
		for _, spec := range tbl.Worlds {
			id := tbl.Name + "/" + spec.Name
			if spec.Delay > 0 || spec.Long || !testenv.Long() && !slices.Contains(sample, id) && !slices.Contains(sample, tbl.Name) {
				continue
			}
			t.Run(id, func(t *testing.T) {
				t.Parallel()
				agree(t, testenv.World(t, tbl, spec.Name, world.Options{}))
			})
		}
	}
}

func TestSpinAgreesAtOtherBounds(t *testing.T) {
	long(t)
	tbl := testenv.Table(t, "mcptt-broadcast")
	for name, opt := range map[string]world.Options{
		"collision":  {Calls: 2, InFlight: 1},
		"ideal":      {UEs: 3, InFlight: 1, Properties: tbl.Properties[:3]},
		"reordering": {InFlight: 3},
		"lossy":      {UEs: 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			agree(t, testenv.World(t, tbl, name, opt))
		})
	}
}

func TestAwkwardWordsStayWords(t *testing.T) {
	agree(t, testenv.World(t, testenv.Table(t, testenv.File(t, "t.yaml", `
format: 1
name: awkward
source: {document: "*/ ??/ /* \\", version: "a\nb", clause: "1"}
messages: {END: {}}
machines:
  init:
    states: [timeout, do]
    timers: [od]
    stored: {unsigned: bool, now: bool}
    inputs: [run now, run-now]
    rules:
      - {clause: "1 */", title: "%d \\", in: timeout, upon: user run now, shall: [store now = true, start od], enter: do}
      - {clause: "2", in: timeout, upon: user run-now, if: "!!now", shall: [store unsigned = true, send END]}
      - {clause: "3", in: do, upon: receive END, enter: timeout}
`)), "ideal", world.Options{}))
}
