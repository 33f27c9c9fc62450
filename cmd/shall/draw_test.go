package main

import (
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func TestDrawWritesEachMachineOrTheOneNamed(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "Réunion 会议")
	file := filepath.Join(dir, "slide.dot")
	stdout, _ := shall(t, 0, "draw", "onnetwork-broadcast", "-o", file)
	if all, _ := filepath.Glob(filepath.Join(dir, "*")); len(all) != 2 || !strings.Contains(stdout, all[0]) || !strings.Contains(stdout, all[1]) {
		t.Errorf("wrote %q, and said %s", all, stdout)
	}
	shall(t, 0, "draw", "onnetwork-broadcast", "--machine", "server", "-o", file)
	wantText(t, readFile(t, file), "Revoking")
	shall(t, 0, "draw", "mcptt-broadcast", "--steps", "-o", file)
	wantText(t, readFile(t, file), "stop TFB3")
	shall(t, 0, "draw", testenv.Draft(t), "-o", filepath.Join(dir, "draft.PNG"))
	wantText(t, readFile(t, filepath.Join(dir, "draft.PNG"))[:4], "PNG")
}

func TestDrawRefuses(t *testing.T) {
	mine := testenv.File(t, "mine.svg", "<svg/>")
	for want, args := range map[string][]string{
		"-o FILE.png":              nil,
		"end the name in":          {"-o", mine + ".pptx"},
		`has no machine "eu"`:      {"-o", mine, "--machine", "eu"},
		"not shall's to overwrite": {"-o", mine},
	} {
		_, stderr := shall(t, 2, append([]string{"draw", "mcptt-broadcast"}, args...)...)
		wantText(t, stderr, want)
	}
	_, stderr := shall(t, 2, "diagram")
	wantText(t, stderr, "draw")
}

func TestAChartNamesOnlyAWorldOfTheTable(t *testing.T) {
	file := filepath.Join(t.TempDir(), "chart.svg")
	shall(t, 0, "sim", "mcptt-broadcast", "reject", "--chart", file)
	if chart := readFile(t, file); !strings.Contains(chart, "With alice.ackRequired") || strings.Contains(chart, "World") {
		t.Errorf("got %s", chart)
	}
}

func TestDrawChoosesTheView(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "slide.svg")
	for flags, want := range map[string]string{
		"--view overview":             "An arrow names its triggers",
		"--view whole --steps":        "stop TFB3",
		"--state B3":                  "Entered from B1",
		"--against mcvideo-broadcast": "Unchanged rules are left out",
	} {
		shall(t, 0, append([]string{"draw", "mcptt-broadcast", "-o", file}, strings.Fields(flags)...)...)
		wantText(t, readFile(t, file), want)
	}
	shall(t, 0, "draw", "mcptt-broadcast", "--view", "states", "-o", file)
	wantText(t, readFile(t, filepath.Join(dir, "slide.ue.state.B4.svg")), "B4: ")
	for flags, want := range map[string]string{"--view state": `did you mean "states"`, "--state B5": `no state "B5"`, "--against mcptt-broadcast": "no rule differs"} {
		_, stderr := shall(t, 2, append([]string{"draw", "mcptt-broadcast", "-o", file}, strings.Fields(flags)...)...)
		wantText(t, stderr, want)
	}
}

func TestLettersThatAPNGLacksAreWarnedOf(t *testing.T) {
	for title, lacking := range map[string]bool{"灯": true, "Лампа é": false} {
		table := testenv.File(t, "t.yaml", "format: 1\nname: lamp\ntitle: "+title+"\nmachines: {m: {states: [Dark], inputs: [press], rules: [{clause: a, in: Dark, upon: user press}]}}")
		dir := t.TempDir()
		for _, args := range [][]string{{"draw", table, "-o", filepath.Join(dir, "x.png")}, {"gen", table, "--out", dir}} {
			if _, stderr := shall(t, 0, args...); strings.Contains(stderr, "SVG shows them") != lacking {
				t.Errorf("%s of %s says %q", args[0], title, stderr)
			}
		}
	}
}
