// Package diag collects errors that name a place in a file, so that a user sees
// all of a file's problems at once.
package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Pos is a place in a file. Line and Column count from 1; 0 means unknown.
type Pos struct {
	File         string
	Line, Column int
}

func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, max(p.Column, 1))
}

// Error is one problem.
type Error struct {
	Pos     Pos
	Message string
}

func (e Error) Error() string { return e.Pos.String() + ": " + e.Message }

// List is several problems. The zero value is ready for use.
type List []Error

// Add records a problem.
func (l *List) Add(pos Pos, format string, args ...any) {
	*l = append(*l, Error{pos, fmt.Sprintf(format, args...)})
}

// Err returns the problems in file order without repeats, or nil for none.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	sorted := slices.Clone(l)
	slices.SortStableFunc(sorted, func(a, b Error) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	return slices.Compact(sorted)
}

// shown caps the lines printed: past it, the first errors would scroll away.
const shown = 100

func (l List) Error() string {
	var lines []string
	for _, e := range l[:min(len(l), shown)] {
		lines = append(lines, e.Error())
	}
	if len(l) > shown {
		lines = append(lines, fmt.Sprintf("and %d more", len(l)-shown))
	}
	return strings.Join(lines, "\n")
}

// Suggest returns the end of a message about an unknown word: the known word
// that it most resembles, or else the choices.
func Suggest(word string, known []string) string {
	const longestWord, listed = 80, 12
	best, limit := "", max(1, len(word)/3)+1
	for _, k := range known {
		if len(word) > longestWord {
			break
		}
		d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(k))
		if d > 1 && sameLetters(word, k) {
			d = 1
		}
		if d < limit {
			best, limit = k, d
		}
	}
	switch {
	case best != "":
		return fmt.Sprintf("; did you mean %q?", best)
	case len(known) == 0:
		return "; none is declared"
	case len(known) > listed:
		return "; choose from " + strings.Join(known[:listed], ", ") + ", ..."
	}
	return "; choose from " + strings.Join(known, ", ")
}

// sameLetters recognises swapped letters, which cost two edits but one slip.
func sameLetters(a, b string) bool {
	x, y := []byte(a), []byte(b)
	slices.Sort(x)
	slices.Sort(y)
	return slices.Equal(x, y)
}
