package main

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func TestRandomNeitherProvesNorFailsByFindingNothing(t *testing.T) {
	junit := filepath.Join(t.TempDir(), "report.xml")
	args := []string{"check", "mcvideo-broadcast", "--world", "lossy", "--random", "2", "--seed", "3", "--shard", "2/2"}
	stdout, _ := shall(t, 0, append(args, "--junit", junit)...)
	wantText(t, stdout, "seed 3, shard 2/2; not a proof", "no counterexample found", "recorded as failing, but not in these sequences", "not seen in these sequences")
	report, _ := os.ReadFile(junit)
	wantText(t, string(report), `failures="0" errors="0"`)
	if strings.Contains(string(report), "<error") {
		t.Errorf("an open result is an error:\n%s", report)
	}
	stdout, _ = shall(t, 0, append(args, "--json", "--property", "single-transmitter")...)
	wantText(t, stdout, `"verdict": "inconclusive"`, `"method": "random"`, `"seed": 3`, `"shard": "2/2"`)
}

func TestRandomFailureRepeatsWithItsSeed(t *testing.T) {
	file := testenv.File(t, "t.yaml", "format: 1\nname: t\nextends: mcptt-broadcast\nworlds: {fresh: {meaning: Nothing is recorded.}}\n")
	args := []string{"check", file, "--world", "fresh", "--random", "200", "--property", "single-transmitter-per-group"}
	first, _ := shall(t, 1, args...)
	wantText(t, first, "FAILS, unexpectedly", "10.3.2.4.1")
	second, _ := shall(t, 1, append(args, "--seed", regexp.MustCompile(`--seed (\d+)`).FindStringSubmatch(first)[1])...)
	if seconds := regexp.MustCompile(`[\d.]+ s\n`); seconds.ReplaceAllString(first, "") != seconds.ReplaceAllString(second, "") {
		t.Errorf("the seed gave another run:\n%s%s", first, second)
	}
}

func TestRandomInterruptedIsInconclusive(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out strings.Builder
	if status := run(ctx, []string{"check", "mcptt-broadcast", "--random", "10"}, strings.NewReader(""), &out, &out); status != 3 {
		t.Errorf("exit status %d\n%s", status, &out)
	}
}

func TestDriveFailsWhenNothingAnswers(t *testing.T) {
	stdout, stderr := shall(t, 1, "check", "mcptt-broadcast", "--world", "ideal", "--random", "5", "--drive")
	wantText(t, stdout, `{"Format":1,"Machine":"ue"`)
	wantText(t, stderr, "standard input ended")
}

func TestRandomFlagsAreChecked(t *testing.T) {
	for flags, want := range map[string]string{
		"--seed 1": "add --random", "--shard 1/2": "add --random", "--random 0": "at least 1", "--random 9 --mutate": "mutate",
		"--random 9 --shard 0/2": "write I/N", "--random 9 --shard 3/2": "write I/N", "--random 9 --shard 2": "write I/N", "--random 1 --shard 1/2": "empty",
	} {
		_, stderr := shall(t, 2, append([]string{"check", "mcptt-broadcast"}, strings.Fields(flags)...)...)
		wantText(t, stderr, want)
	}
}
