package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

// shall runs the program, requires an exit status, and returns what it printed.
func shall(t *testing.T, want int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if got := run(t.Context(), args, strings.NewReader(""), &out, &errs); got != want {
		t.Fatalf("shall %s: exit status %d, want %d\n%s%s", strings.Join(args, " "), got, want, &out, &errs)
	}
	return out.String(), errs.String()
}

// wantText requires each part to be somewhere in a text.
func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("missing %q in:\n%s", part, text)
		}
	}
}

func TestBadUsageExitsTwo(t *testing.T) {
	_, stderr := shall(t, 2, "--no-such-flag")
	wantText(t, stderr, "--no-such-flag", "--help")
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newRoot().Commands() {
		if !strings.Contains(cmd.Example, "shall "+cmd.Name()) {
			t.Errorf("shall %s --help shows no example", cmd.Name())
		}
	}
}

func TestWildcardsThatTheShellLeft(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "SA6 [70] é")
	in := func(name string) string { return filepath.Join(dir, name) }
	if err := os.CopyFS(dir, os.DirFS("../../spec")); err != nil {
		t.Fatal(err)
	}
	got := expandWildcards([]string{"dmo-floor", in("mcptt-b*.yaml"), in("*.none")})
	if want := []string{"dmo-floor", in("mcptt-broadcast-hardened.yaml"), in("mcptt-broadcast.yaml"), in("*.none")}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	shall(t, 0, "gen", in("dmo-fl*.yaml"), "--out", in("out"), "--no-diagrams")
	shall(t, 0, "sim", "dmo-floor", in("scenarios/dmo-floor/*.yaml"))
}

func TestSlashQuestionMarkAsksForHelp(t *testing.T) {
	stdout, _ := shall(t, 0, "review", "/?")
	wantText(t, stdout, "--against OLD")
}

func TestFlagsCompleteFromTheTable(t *testing.T) {
	for line, want := range map[string]string{
		"review mcptt-broadcast --world":                 "lossy",
		"diff mcvideo-broadcast mcptt-broadcast --world": "lossy",
		"draw onnetwork-broadcast --machine":             "server",
	} {
		stdout, _ := shall(t, 0, append(strings.Fields("__complete "+line), "")...)
		wantText(t, stdout, want)
	}
}

func TestABuiltinNameBesideItsCopyIsNoted(t *testing.T) {
	t.Chdir(filepath.Dir(testenv.File(t, "mcptt-broadcast.yaml", forgetful)))
	_, stderr := shall(t, 0, "show", "mcptt-broadcast")
	wantText(t, stderr, "for the file here, write mcptt-broadcast.yaml")
	if _, stderr = shall(t, 1, "diff", "mcptt-broadcast", "mcptt-broadcast.yaml", "--world", "ideal"); stderr != "" {
		t.Errorf("naming both is noted: %s", stderr)
	}
}
