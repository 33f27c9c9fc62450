package gen_test

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/shall/gen"
	"example.com/shall/internal/testing/testenv"
)

// onDisk returns every file and folder beneath the current one.
func onDisk(t *testing.T) map[string][]byte {
	files := map[string][]byte{}
	err := filepath.WalkDir(".", func(path string, e fs.DirEntry, err error) error {
		if files[path] = nil; err == nil && !e.IsDir() {
			files[path], err = os.ReadFile(path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// A user copies, renames and edits generated files at random, and gen then prunes.
func TestOnlyWhatGenWroteIsRemoved(t *testing.T) {
	written(t)
	original := onDisk(t)
	maps.DeleteFunc(original, func(_ string, content []byte) bool { return content == nil })
	paths := slices.Sorted(maps.Keys(original))
	random := rand.New(rand.NewPCG(11, 2))
	for range 60 {
		t.Chdir(t.TempDir())
		files := maps.Clone(original)
		for i := range 8 {
			from := paths[random.IntN(len(paths))]
			folder, name := filepath.Split(from)
			to := []string{
				from,
				filepath.Join(folder, fmt.Sprint("copy ", i, name)),
				filepath.Join(filepath.Clean(folder)+"-kept", name),
				paths[random.IntN(len(paths))],
			}[random.IntN(4)]
			content := slices.Clone(original[from])
			switch at := random.IntN(len(content)); random.IntN(5) {
			case 0:
				content[at] ^= 1
			case 1:
				content = slices.Insert(content, at, 'x')
			case 2:
				content = content[:at]
			case 3:
				content = append(content, "// mine\n"...)
			}
			files[to] = content
		}
		for path, content := range files {
			if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
				t.Fatal(err)
			}
			put(t, path, content)
		}
		testenv.Must(testenv.Must(gen.Plan(gen.Options{Go: here.Go, Diagrams: here.Diagrams, Prune: true})).Write(t.Context()))
		after := onDisk(t)
		for path, content := range files {
			left, stays := after[path]
			if untouched := original[path] != nil && bytes.Equal(content, original[path]); stays == untouched || stays && !bytes.Equal(left, content) {
				t.Fatalf("%s: untouched is %t, and it stays is %t", path, untouched, stays)
			}
		}
	}
}

func TestACopyIsNotOverwritten(t *testing.T) {
	written(t)
	put(t, "pictures/lamp/n.svg", testenv.Must(os.ReadFile("pictures/lamp/m.svg")))
	if _, err := testenv.Must(gen.Plan(here, lamp("lamp", "n", "1"))).Write(t.Context()); err == nil || !strings.Contains(err.Error(), "n.svg: exists") {
		t.Errorf("got %v", err)
	}
}

func TestFilesOfTheFirstReleaseAreOverwritten(t *testing.T) {
	set := written(t)
	stamp := regexp.MustCompile(`(Kept up to date by shall gen\.) \S{38}`)
	for _, path := range set.Paths() {
		was := map[string]string{".dot": "$1", ".mmd": "$1", ".svg": "$1 " + strings.Repeat("a", 64), ".png": "$1 " + strings.Repeat("a", 64)}[filepath.Ext(path)]
		put(t, path, stamp.ReplaceAll(testenv.Must(os.ReadFile(path)), []byte(was)))
	}
	if mended := testenv.Must(set.Write(t.Context())); len(mended) != len(set.Paths()) {
		t.Errorf("mended %v", mended)
	}
	wantDrift(t, set)
}

// impatient is cancelled once it has been asked a few times.
type impatient struct {
	context.Context
	asked int
}

func (c *impatient) Err() error {
	if c.asked++; c.asked > 4 {
		return context.Canceled
	}
	return nil
}

func TestAnInterruptedWriteLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	_, err := testenv.Must(gen.Plan(gen.Options{Go: "a/b"}, lamp("lamp", "m", "1"), lamp("torch", "m", "1"))).Write(&impatient{Context: t.Context()})
	if left := onDisk(t); err == nil || len(left) != 1 {
		t.Errorf("got %v, and %q", err, slices.Sorted(maps.Keys(left)))
	}
}
