// Package owncache gives each user their own cache of compiled Graphviz.
//
// go-graphviz compiles its WebAssembly as it is initialised, and keeps the machine
// code in a fixed folder under os.TempDir. Where users share that folder, all but
// the first get a panic before main, or run code that another left there. It has
// no setting for this, so TMPDIR points elsewhere until it is initialised.
//
// go-graphviz leaves no better way. Its module is private to it and compiled in an
// init, so every command of a program that can draw pays to load the cache. And Go
// runs nothing of ours before a package that does not import us, but by the order
// of import paths. This package comes first as long as it imports only what
// go-graphviz does and its path sorts before "github.com/goccy". If a new module
// path ends that, TestSharedTemporaryFolderIsLeftAlone fails.
package owncache

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
)

const variable = "TMPDIR"

var original, wasSet = os.LookupEnv(variable)

func init() {
	if runtime.GOOS != "windows" { // where the temporary folder is the user's own
		_ = os.Setenv(variable, folder()) // the name is valid
	}
}

// folder returns a folder that this user can write to, or else a path beneath
// which nothing can be made, so that go-graphviz does without a cache.
func folder() string {
	cache, err := os.UserCacheDir()
	if err != nil {
		return os.DevNull
	}
	// The number keeps apart users with one home, as under sudo.
	dir := filepath.Join(cache, "shall-"+strconv.Itoa(os.Geteuid()))
	if os.MkdirAll(dir, 0o700) != nil {
		return os.DevNull
	}
	probe, err := os.MkdirTemp(dir, "")
	if err != nil || os.Remove(probe) != nil {
		return os.DevNull
	}
	return dir
}

// Restore puts TMPDIR back. Call it from the init of the package that imports go-graphviz.
func Restore() {
	if wasSet {
		_ = os.Setenv(variable, original) // as above
	} else {
		_ = os.Unsetenv(variable)
	}
}
