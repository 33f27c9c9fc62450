package chart

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func play(t *testing.T, name, script string) *scenario.Run {
	t.Helper()
	tbl, err := tablefile.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	s, err := scenario.Parse(tbl, "test.yaml", []byte("format: 1\nmanual: true\n"+script))
	if err != nil {
		t.Fatal(err)
	}
	run := s.Play()
	if run.Failed() {
		t.Fatalf("the scenario fails after:\n%s", strings.Join(run.Trace.Lines(), "\n"))
	}
	return run
}

// eventful has a time, a loss, a duplicate, a message out of order, an ignored
// one, a note and a loop.
func eventful(t *testing.T) *Chart {
	t.Helper()
	run := play(t, "mcptt-broadcast", `world: reordering
steps:
  - ue1 user initiate
  - wait 3s
  - ue1 expiry TFB2
  - ue2 lose BROADCAST from ue1
  - ue1 user release
  - ue2 receive END from ue1
  - ue2 receive BROADCAST from ue1, leaving a duplicate
  - for ever: ["ue2 receive BROADCAST from ue1, leaving a duplicate"]
`)
	return New(run.Trace, Options{Title: "Late news", Times: run.Times, Notes: map[int]string{6: "A ghost call"}})
}

func awkward(t *testing.T) *Chart {
	t.Helper()
	run := play(t, testenv.Awkward(t), "steps: [graph1 user go on, graph2 receive loop from graph1]")
	return Counterexample(run.Trace, run.World.Properties[0])
}

func TestEachFormatTellsTheWholeRun(t *testing.T) {
	c := eventful(t)
	for format, own := range map[string][]string{
		".svg": {">BROADCAST, lost<", `data-step="7"`},
		".mmd": {"a0--xa1: 3. BROADCAST, lost", "a0->>a1: 5. END", "loop repeats for ever", "\nend\n"},
		".msc": {`a0->*a1 [label="3. BROADCAST, lost`, `a0->a1 [label="5. END`, `--- [label="t = 3 s"];`},
	} {
		data, err := c.Render(format)
		if err != nil || !picture.Ours(data) {
			t.Fatalf("%s is unmarked, or %v", format, err)
		}
		for _, part := range append(own, "Late news", "Release 18", "3 s", "start TFB2", "expiry TFB2", "stop TFB1", "10.3.2.4.7", "10.3.2.4.14.1",
			"ignored in B1", "out of order", "duplicated", "sent in step 2", "A ghost call", "repeats for ever", "Still in flight") {
			if !strings.Contains(string(data), part) {
				t.Errorf("%s lacks %q", format, part)
			}
		}
	}
	if _, err := c.Render(".pdf"); err == nil || !strings.Contains(err.Error(), ".msc") {
		t.Errorf("an unknown format gives %v", err)
	}
}

func checkLayout(t *testing.T, name string, c *Chart) {
	t.Helper()
	p := c.draw()
	var boxes []picture.Rect
	for _, text := range picture.All[picture.Text](p.Shapes) {
		b := text.Box()
		if slices.ContainsFunc(boxes, b.Overlaps) || b.Left < 0 || b.Top < 0 || b.Right > p.Width || b.Bottom > p.Height {
			t.Errorf("%s: %q overlaps other text or is cut off", name, text.Text)
		}
		boxes = append(boxes, b)
	}
}

func TestNothingOverlaps(t *testing.T) {
	checkLayout(t, "eventful", eventful(t))
	checkLayout(t, "awkward", awkward(t))
	checkLayout(t, "alone", New(play(t, "mcptt-broadcast", "world: echo\nues: 1\nsteps: [ue1 user initiate, ue1 receive BROADCAST from ue1]").Trace, Options{}))
	for _, name := range tablefile.Builtin() {
		tbl, err := tablefile.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range scenario.Builtin(tbl) {
			s, err := scenario.Load(tbl, file)
			if err != nil {
				t.Fatal(err)
			}
			run := s.Play()
			checkLayout(t, name+"/"+file, New(run.Trace, Options{Title: s.Title, Times: run.Times}))
		}
	}
}

func TestACounterexampleHasTimesOnlyIfTheyMatter(t *testing.T) {
	tbl, err := tablefile.Load("mcvideo-broadcast")
	if err != nil {
		t.Fatal(err)
	}
	w, err := world.Named(tbl, "ideal", world.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, res := range search.Check(t.Context(), w, search.Options{}).Results {
		if res.Trace == nil {
			continue
		}
		c := Counterexample(res.Trace, res.Property)
		checkLayout(t, res.Property.Name, c)
		expiry := slices.ContainsFunc(c.rows, func(r row) bool { return r.expiry })
		if timed := c.rows[0].time != ""; timed != (expiry && res.Timing() == world.DefaultDurations) {
			t.Errorf("%s: timed is %t", res.Property.Name, timed)
		}
	}
}

func TestMscGeneratorReadsOurText(t *testing.T) {
	tool, dir := testenv.Tool(t, "msc-gen"), t.TempDir()
	for _, c := range []*Chart{eventful(t), awkward(t)} {
		path := filepath.Join(dir, "chart.msc")
		if err := c.Write(path); err != nil {
			t.Fatal(err)
		}
		out, err := exec.Command(tool, "-S", "signalling", "-T", "svg", "-o", filepath.Join(dir, "chart.svg"), path).CombinedOutput()
		if text := strings.ToLower(string(out)); err != nil || strings.Contains(text, "warning") || strings.Contains(text, "error") {
			t.Errorf("%v\n%s", err, out)
		}
	}
}
