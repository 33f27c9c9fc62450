package testenv

import (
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
