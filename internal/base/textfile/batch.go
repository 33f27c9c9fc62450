package textfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// Batch changes several files together: an error before Commit, or Halt at any
// time, leaves all of them as they were or all changed. The zero value is ready
// for use. Defer Discard.
type Batch struct {
	staged  []staged
	removed []string
	folders []string // those that it made, outermost first
}

type staged struct{ temporary, path string }

// disk is held for each step that makes, renames or removes a file.
var (
	disk sync.Mutex
	open = map[*Batch]bool{}
)

// Halt discards all that is not committed, and blocks every later write. It is
// for a program that is about to exit.
func Halt() {
	disk.Lock()
	for b := range open {
		b.discard()
	}
}

// Remove prepares to remove a file, and its folder if that is then empty.
func (b *Batch) Remove(path string) { b.removed = append(b.removed, path) }

func (b *Batch) stage(path string, data []byte, mode fs.FileMode) error {
	f, err := b.create(filepath.Dir(path), path)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Chmod(mode), f.Sync(), f.Close())
}

func (b *Batch) create(folder, path string) (*os.File, error) {
	disk.Lock()
	defer disk.Unlock()
	open[b] = true
	for at, dir := len(b.folders), folder; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		b.folders = slices.Insert(b.folders, at, dir)
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return nil, err
	}
	f, err := os.CreateTemp(folder, ".shall-*")
	if err == nil {
		b.staged = append(b.staged, staged{f.Name(), path})
	}
	return f, err
}

// Commit makes the changes.
func (b *Batch) Commit() error {
	disk.Lock()
	defer disk.Unlock()
	for ; len(b.staged) > 0; b.staged = b.staged[1:] {
		if err := os.Rename(b.staged[0].temporary, b.staged[0].path); err != nil {
			return placed(b.staged[0].path, err)
		}
	}
	for _, path := range b.removed {
		if err := os.Remove(path); err != nil {
			return placed(path, err)
		}
		_ = os.Remove(filepath.Dir(path)) // which succeeds only if it is empty
	}
	*b = Batch{}
	delete(open, b)
	return nil
}

// Discard drops what is not committed.
func (b *Batch) Discard() {
	disk.Lock()
	defer disk.Unlock()
	b.discard()
	*b = Batch{}
}

func (b *Batch) discard() {
	for _, s := range b.staged {
		_ = os.Remove(s.temporary) // nothing more can be done
	}
	for _, folder := range slices.Backward(b.folders) {
		_ = os.Remove(folder) // which succeeds only if it is empty
	}
	delete(open, b)
}
