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
	Leftover DriftKind = "leftover" // generated once, and no longer planned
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
		case s.files[path].current(old):
		case len(old) == 0 || ours(path, old):
			drift = append(drift, Drift{path, Stale})
		default:
			drift = append(drift, Drift{path, Foreign})
		}
	}
	leftovers, err := s.leftovers()
	return append(drift, leftovers...), err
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

func (s *Set) leftovers() ([]Drift, error) {
	folders, err := s.folders()
	if err != nil {
		return nil, err
	}
	var drift []Drift
	for _, folder := range folders {
		entries, err := list(folder)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			path := filepath.Join(folder, e.Name())
			if !e.Type().IsRegular() || !slices.Contains([]string{".go", ".dot", ".mmd", ".svg", ".png"}, filepath.Ext(path)) || s.plans(path) {
				continue
			}
			// What cannot be read is not known to be ours, and so stays.
			if content, err := textfile.Read(path, maxFile); err == nil && ours(path, content) {
				drift = append(drift, Drift{path, Leftover})
			}
		}
	}
	return drift, nil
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

// Write brings the disk up to date, and returns the drift that it mended. If a
// foreign file is in the way, or a diagram cannot be drawn, it changes nothing.
func (s *Set) Write(ctx context.Context) ([]Drift, error) {
	drift, err := s.Check()
	if err != nil {
		return nil, err
	}
	var errs []error
	for _, d := range drift {
		if d.Kind == Foreign {
			errs = append(errs, fmt.Errorf("%s: exists, and shall gen did not generate it; move it or choose another folder", d.Path))
		}
	}
	if errs != nil {
		return nil, errors.Join(errs...)
	}
	contents := make([][]byte, len(drift))
	for i, d := range drift {
		if ctx.Err() != nil {
			return nil, errors.New("interrupted; no generated file was changed")
		}
		if d.Kind == Leftover {
			continue
		}
		if contents[i], err = s.files[d.Path].content(); err != nil {
			return nil, fmt.Errorf("%s: %w", d.Path, err)
		}
	}
	for i, d := range drift {
		if d.Kind != Leftover {
			err = textfile.Write(d.Path, contents[i], func(old []byte) bool { return ours(d.Path, old) })
		} else if err = os.Remove(d.Path); err == nil {
			_ = os.Remove(filepath.Dir(d.Path)) // which succeeds only if it is empty
		}
		if err != nil {
			return drift[:i], err
		}
	}
	return drift, nil
}
