// Package docs tests the manual: its commands run, and its links lead somewhere.
package docs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

// bin holds the shall that the commands run.
var bin string

func TestMain(m *testing.M) {
	var err error
	if bin, err = os.MkdirTemp("", "shall-docs"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(bin) //nolint:errcheck // only a temporary folder
	m.Run()
}

var buildShall = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-o", bin, "../cmd/shall").CombinedOutput()
})

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func pages() []string {
	all, _ := filepath.Glob("*.md") // the pattern is valid
	return append(all, "../README.md")
}

// blocks returns a page's fenced blocks in one language.
func blocks(text, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?ms)^```(\\S*)\n(.*?)^```$").FindAllStringSubmatch(text, -1) {
		if match[1] == language {
			found = append(found, match[2])
		}
	}
	return found
}

// bash runs a script that stops at its first failure, with shall on PATH.
func bash(t *testing.T, dir, script string, env ...string) (string, error) {
	t.Helper()
	if out, err := buildShall(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "bash"), "-c", "set -exo pipefail\n"+script)
	cmd.Dir, cmd.Env = dir, slices.Concat(os.Environ(), []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}, env)
	out, err := cmd.CombinedOutput()
	return string(out[max(len(out)-8000, 0):]), err
}

// Each page's sh blocks run in order, in a new folder that holds only the examples.
// A line that ends "# exits N" must have that status.
func TestCommandsRun(t *testing.T) {
	exits := regexp.MustCompile(`(?m)^(.*?)\s+# exits (\d)\b.*$`)
	for _, page := range pages() {
		script := strings.Join(blocks(read(t, page), "sh"), "")
		if script == "" {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := filepath.Join(t.TempDir(), "a földer")
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("examples")); err != nil {
				t.Fatal(err)
			}
			if out, err := bash(t, dir, exits.ReplaceAllString(script, `status=0; $1 || status=$$?; test $$status = $2`)); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	fences, links := regexp.MustCompile("(?ms)^```.*?^```$"), regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`)
	for _, page := range pages() {
		for _, link := range links.FindAllStringSubmatch(fences.ReplaceAllString(read(t, page), ""), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if link[2] != "" && !slices.Contains(anchors(read(t, target)), link[2]) {
				t.Errorf("%s: %s has no heading %s", page, target, link[2])
			}
		}
	}
}

func anchors(text string) (all []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(text, -1) {
		words := regexp.MustCompile(`[^a-z0-9 _-]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		all = append(all, "#"+strings.ReplaceAll(words, " ", "-"))
	}
	return all
}

func TestEveryPageAndCommandIsListed(t *testing.T) {
	readme := read(t, "../README.md")
	for _, page := range pages() {
		if filepath.Dir(page) == "." && !strings.Contains(readme, fmt.Sprintf("(docs/%s)", page)) {
			t.Errorf("the README does not list %s", page)
		}
	}
	listed, err := bash(t, ".", `shall __complete "" 2>/dev/null`)
	commands := regexp.MustCompile(`(?m)^(\w+)\t`).FindAllStringSubmatch(listed, -1)
	if err != nil || len(commands) < 10 {
		t.Fatalf("%v\n%s", err, listed)
	}
	for _, command := range commands {
		if !strings.Contains(read(t, "commands.md"), "`shall "+command[1]) {
			t.Errorf("commands.md does not list shall %s", command[1])
		}
	}
}
