package gen

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/shall/internal/base/textfile"
)

// Drift is a file on disk that is not as planned.
type Drift struct {
	Path string
	Kind DriftKind
}

// DriftKind says what is wrong with a file.
type DriftKind string

// The kinds of drift.
const (
	Missing  DriftKind = "missing"
	Stale    DriftKind = "stale"
	Leftover DriftKind = "leftover" // no longer planned, and just as it was generated
	Foreign  DriftKind = "foreign"  // where a planned file goes, and not generated
)

// maxFile is far above the size of any generated file.
const maxFile = 256 << 20

// Check compares the plan with the disk, and changes nothing.
func (s *Set) Check() ([]Drift, error) {
	var drift []Drift
	for _, path := range s.Paths() {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			drift = append(drift, Drift{path, Foreign})
			continue
		}
		switch old, err := textfile.Read(path, maxFile); {
		case errors.Is(err, fs.ErrNotExist):
			drift = append(drift, Drift{path, Missing})
		case err != nil:
			return nil, err
		case s.current(path, old):
		case len(old) == 0 || replaceable(path, old):
			drift = append(drift, Drift{path, Stale})
		default:
			drift = append(drift, Drift{path, Foreign})
		}
	}
	err := s.unplanned(func(path string, content []byte) {
		if _, ok := intact(path, content); ok {
			drift = append(drift, Drift{path, Leftover})
		}
	})
	return drift, err
}

func (s *Set) current(path string, content []byte) bool {
	source, ok := intact(path, content)
	return ok && source == s.files[path].source
}

// Strays returns the Go files that look generated and are not planned, but are
// never removed: a copy, an edited file, or one whose release did not stamp it.
// They may keep their package from compiling.
func (s *Set) Strays() (paths []string, err error) {
	err = s.unplanned(func(path string, content []byte) {
		if _, ok := intact(path, content); !ok && filepath.Ext(path) == ".go" && marked(path, content) {
			paths = append(paths, path)
		}
	})
	return paths, err
}

// folders returns the folders in which a generated file must be a planned one.
func (s *Set) folders() ([]string, error) {
	var folders []string
	for path := range s.files {
		folders = append(folders, filepath.Dir(path))
	}
	for _, root := range []string{s.options.Go, s.options.Diagrams} {
		if root == "" || !s.options.Prune {
			continue
		}
		entries, err := list(root)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			if e.IsDir() {
				folders = append(folders, filepath.Join(root, e.Name()))
			}
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders), nil
}

// list takes a folder that does not exist for an empty one.
func list(folder string) ([]fs.DirEntry, error) {
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return entries, err
}

// unplanned visits the other files in the folders, of the kinds that a Set has.
func (s *Set) unplanned(visit func(path string, content []byte)) error {
	folders, err := s.folders()
	if err != nil {
		return err
	}
	for _, folder := range folders {
		entries, err := list(folder)
		if err != nil {
			return err
		}
		for _, e := range entries {
			path := filepath.Join(folder, e.Name())
			if _, known := formats[filepath.Ext(path)]; !known || !e.Type().IsRegular() || s.plans(path) {
				continue
			}
			// What cannot be read is not known to be ours, and so stays.
			if content, err := textfile.Read(path, maxFile); err == nil {
				visit(path, content)
			}
		}
	}
	return nil
}

// plans reports whether an existing file is a planned one, perhaps by another
// name: the file system may ignore case, and two folders may be one.
func (s *Set) plans(path string) bool {
	if _, ok := s.files[path]; ok {
		return true
	}
	for planned := range s.files {
		if strings.EqualFold(filepath.Base(planned), filepath.Base(path)) {
			a, errA := os.Stat(planned)
			b, errB := os.Stat(path)
			if errA == nil && errB == nil && os.SameFile(a, b) {
				return true
			}
		}
	}
	return false
}

// Write brings the disk up to date, and returns the drift that it mended. If it
// is interrupted, a foreign file is in the way or one cannot be made, it changes nothing.
func (s *Set) Write(ctx context.Context) ([]Drift, error) {
	drift, err := s.Check()
	if err != nil {
		return nil, err
	}
	var errs []error
	for _, d := range drift {
		if d.Kind == Foreign {
			errs = append(errs, fmt.Errorf("%s: exists, and shall gen did not generate it under this name; move it or choose another folder", d.Path))
		}
	}
	if errs != nil {
		return nil, errors.Join(errs...)
	}
	var batch textfile.Batch
	defer batch.Discard()
	for _, d := range drift {
		if ctx.Err() != nil {
			return nil, errors.New("interrupted; no generated file was changed")
		}
		if d.Kind == Leftover {
			batch.Remove(d.Path)
			continue
		}
		f := s.files[d.Path]
		body, err := f.body()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", d.Path, err)
		}
		if err := batch.Write(d.Path, stamped(d.Path, f.source, body), func(old []byte) bool { return replaceable(d.Path, old) }); err != nil {
			return nil, err
		}
	}
	if err := batch.Commit(); err != nil {
		return nil, err
	}
	return drift, nil
}
