package model

import (
	"cmp"
	"slices"
	"strings"
)

// String words a source as a citation, or is "" if the table gives none.
func (s Source) String() string {
	parts := []string{s.Document, s.Version}
	if s.Clause != "" {
		parts = append(parts, "clause "+s.Clause)
	}
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), ", ")
}

// Origin words where a table comes from, so that no one takes a proposal for
// the document's own text.
func (t *Table) Origin() string {
	source := t.Source.String()
	switch {
	case !t.Proposal:
		return cmp.Or(source, "Table "+t.Name)
	case source == "":
		return "Our proposal " + t.Name
	}
	return "Our proposal, not the text of " + source
}

// IsDraft reports whether import left some of the rule unread.
func (r *Rule) IsDraft() bool {
	return len(r.Unread) > 0 || r.Upon.Name() == "" || r.Takes(func(s *Step) bool { return s.Kind == Unread })
}
