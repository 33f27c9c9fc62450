package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

// A stranger has the program and Go, but none of this source.
func TestInitGenerateAndTestInAnEmptyModule(t *testing.T) {
	goTool, bin, dir := testenv.Tool(t, "go"), t.TempDir(), filepath.Join(t.TempDir(), "mon modèle")
	runGo := func(succeeds bool, args ...string) string {
		t.Helper()
		out, err := exec.CommandContext(t.Context(), goTool, args...).CombinedOutput()
		if (err == nil) != succeeds {
			t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, out)
		}
		return string(out)
	}
	runGo(true, "build", "-o", bin, ".")
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("GOWORK", "off")
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	runGo(true, "mod", "init", "stranger.example/work")

	shall(t, 0, "init", "turn-taking")
	shall(t, 0, "check", "turn-taking.yaml")
	runGo(true, "generate")
	wantText(t, runGo(true, "test", "-v", "."), "code-matches-table", "every rule fired (7 of 7)")

	// A revision fails the test until the code is generated again.
	text, _ := os.ReadFile("turn-taking.yaml")
	if err := os.WriteFile("turn-taking.yaml", []byte(strings.Replace(string(text), "- clear ticket", "- stop T1", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	wantText(t, runGo(false, "test", "."), "Step differs from the table", "upon expiry T2")
	runGo(true, "generate", "./...")
	runGo(true, "test", "./...")

	_, stderr := shall(t, 2, "init", "turn-taking")
	wantText(t, stderr, "turn-taking.yaml: exists already")
}

func TestInitCopiesABuiltinTable(t *testing.T) {
	t.Chdir(t.TempDir())
	shall(t, 0, "init", "mcvideo-broadcast")
	shall(t, 0, "diff", "mcvideo-broadcast", "mcvideo-broadcast.yaml", "--world", "ideal")
	shall(t, 0, "gen", "mcvideo-broadcast.yaml", "--out", ".", "--check")
}
