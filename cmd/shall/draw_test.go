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
