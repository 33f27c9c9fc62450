package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/testing/testenv"
)

// commands returns what a recipe runs, in order.
func commands(n *yamltree.Node) (all []string) {
	for _, item := range n.Items {
		all = append(all, commands(item)...)
	}
	for _, e := range n.Entries {
		switch e.Key.Text {
		case "run":
			all = append(all, e.Value.Text)
		case "script", "before_script":
			for _, item := range e.Value.Items {
				all = append(all, item.Text)
			}
		default:
			all = append(all, commands(e.Value)...)
		}
	}
	return all
}

// Each recipe installs the committed shall from this repository's git URL. It
// must then pass on a new project, and fail on stale code and on a broken property.
func TestRecipes(t *testing.T) {
	t.Parallel()
	root, err := exec.CommandContext(t.Context(), testenv.Tool(t, "git"), "rev-parse", "--show-toplevel").Output()
	if err != nil {
		testenv.Missing(t, "a git clone of shall")
	}
	recipes, scratch, installed := blocks(read(t, "ci.md"), "yaml"), t.TempDir(), t.TempDir()
	if len(recipes) != 2 {
		t.Fatalf("%d recipes", len(recipes))
	}
	for _, recipe := range recipes {
		tree, err := yamltree.Parse("ci.md", []byte(recipe))
		if err != nil {
			t.Fatal(err)
		}
		var install, checks string
		for _, command := range commands(tree) {
			if strings.HasPrefix(command, "git ") || strings.HasPrefix(command, "go -C") {
				install += command + "\n"
			} else {
				checks += command + "\n"
			}
		}
		dir := t.TempDir()
		for _, step := range []struct{ script, failure string }{
			{`rm -rf "$TMPDIR/shall" "$GOBIN"/*` + "\n" + install + "go mod init example.org/turns\nshall init lock\ngo generate\n" + checks, ""},
			{"sed -i.old 's/default: [0-9]*/&0/' lock.yaml\n" + checks, "stale"},
			{"sed -i.old '/if: sender == holder/d' lock.yaml\ngo generate\n" + checks, "FAILS, unexpectedly"},
		} {
			out, err := bash(t, dir, step.script, "SHALL_REPO=file://"+strings.TrimSpace(string(root)), "SHALL_REF=HEAD",
				"GOBIN="+installed, "PATH="+installed+string(os.PathListSeparator)+os.Getenv("PATH"), "TMPDIR="+scratch, "RUNNER_TEMP="+scratch,
				"GITHUB_STEP_SUMMARY="+filepath.Join(dir, "summary.md"), "CI_PIPELINE_ID=7", "CI_NODE_INDEX=2", "CI_NODE_TOTAL=4")
			if (err == nil) != (step.failure == "") || !strings.Contains(out, step.failure) {
				t.Fatalf("want %q, got %v from\n%s\n%s", step.failure, err, step.script, out)
			}
		}
	}
}
