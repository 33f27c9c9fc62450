package testenv

import (
	"os"
	"slices"
	"sync"
	"testing"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

// Must returns a value, or panics with the error that came with it.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Table loads a built-in table or a file, which may be a draft.
func Table(tb testing.TB, name string) *model.Table {
	tb.Helper()
	t, err := tablefile.LoadDraft(name)
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

// World lays out one of a table's worlds.
func World(tb testing.TB, t *model.Table, name string, opt world.Options) *world.World {
	tb.Helper()
	w, err := world.Named(t, name, opt)
	if err != nil {
		tb.Fatal(err)
	}
	return w
}

// Long reports whether the long tests are asked for.
func Long() bool { return os.Getenv("SHALL_LONG") != "" }

// Sample names the built-in tables for a test that searches each of them. Unless
// the long tests are asked for, it has only the first two of the large ones.
func Sample() []string { return slices.Clone(sample()) }

var sample = sync.OnceValue(func() []string {
	large := 0
	return slices.DeleteFunc(tablefile.Builtin(), func(name string) bool {
		if Long() || !Must(tablefile.Load(name)).Pooled {
			return false
		}
		large++
		return large > 2
	})
})
