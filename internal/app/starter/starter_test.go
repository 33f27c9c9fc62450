package starter

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/gen/golang"
	"example.com/shall/internal/base/textfile"
)

// folder makes a folder with some files.
func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := textfile.Write(filepath.Join(dir, name), []byte(text), nil); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestTheLibraryIsTheOneThatWeTestWith(t *testing.T) {
	sums, _ := os.ReadFile("../../../go.sum")
	mod, _ := os.ReadFile("../../../go.mod")
	for line := range strings.Lines(librarySums) {
		if !strings.Contains(string(sums), strings.TrimSpace(line)) || !strings.Contains(line, golang.LibraryVersion) {
			t.Errorf("go.sum lacks %s", line)
		}
	}
	if !strings.Contains(string(mod), golang.Library+" "+golang.LibraryVersion) {
		t.Error("go.mod requires another version")
	}
}

func TestItJoinsWhatIsThere(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		in    string
		want  map[string][]string // parts of each planned file, and nil for none
	}{
		"no module": {nil, ".", map[string][]string{
			"go.mod": {"module example.com/lock", golang.Library}, "lock_test.go": {"package lock_test", `"example.com/lock/lock"`},
		}},
		"deep in a module": {map[string]string{
			"go.mod": "// Ours.\r\nmodule a.org/b\r\n\r\ngo 1.22\r\n\r\nrequire c.org/d v1.0.0\r\n", "go.sum": "c.org/d v1.0.0 h1:x", "e/f/main.go": "package main\n",
		}, "e/f", map[string][]string{
			"go.mod": {"// Ours.", "c.org/d v1.0.0", golang.Library}, "go.sum": {"h1:x\n" + golang.Library}, "lock_test.go": {"package main_test", `"a.org/b/e/f/lock"`},
		}},
		"the library is required": {map[string]string{"go.mod": "module a\ngo 1.21\nrequire " + golang.Library + " v1.0.9\n"}, ".", map[string][]string{
			"go.mod": nil, "go.sum": nil,
		}},
	} {
		files, _, err := plan(filepath.Join(folder(t, c.files), c.in), "lock")
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got := map[string]string{}
		for _, f := range files {
			got[filepath.Base(f.Path)] = string(f.content)
		}
		for base, parts := range c.want {
			ok := (parts == nil) == (got[base] == "")
			for _, part := range parts {
				ok = ok && strings.Contains(got[base], part)
			}
			if !ok {
				t.Errorf("%s: %s should have %q:\n%s", name, base, parts, got[base])
			}
		}
	}
}

func TestARefusalChangesNothing(t *testing.T) {
	for _, c := range []struct{ name, file, text, want string }{
		{"../lock", "README", "x", "cannot name a table"},
		{"lock", "lock_test.go", "package mine\n", "lock_test.go: exists already"},
		{"lock", "lock/mine.go", "package lock\n", "lock: exists already"},
		{"lock", "go.mod", "module a\ngo 1.16\n", "go mod edit -go=1.21"},
		{"lock", "go.mod", "modul a\n", "go.mod:1"},
	} {
		dir := folder(t, map[string]string{c.file: c.text})
		_, err := Create(t.Context(), dir, c.name)
		if entries, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), c.want) || len(entries) != 1 {
			t.Errorf("got %v and %d files, want %q", err, len(entries), c.want)
		}
	}
}
