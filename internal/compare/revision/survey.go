package revision

import (
	"context"
	"fmt"
	"slices"

	"example.com/shall/internal/text/outline"
)

// Survey is every machine of one document.
type Survey struct {
	Name     string
	Machines []*Surveyed
}

// Surveyed is a machine with its text. Reading is nil if there is a Failure.
type Surveyed struct {
	Extent
	*Reading
	Failure string
	Clauses []outline.Clause
}

// NewSurvey reads the machines of a file that overlap a clause, or all for "".
func NewSurvey(ctx context.Context, f *File, clause string) (*Survey, error) {
	t := newText(f.whole())
	s := &Survey{Name: describe(t.doc)}
	var all []string
	for _, e := range t.extents {
		if all = append(all, e.Clause); !e.overlaps(Extent{Clause: clause}) {
			continue
		}
		m := &Surveyed{Extent: e, Clauses: slices.DeleteFunc(slices.Clone(t.Clauses), func(c outline.Clause) bool { return !e.holds(c.Number) })}
		var err error
		if m.Reading, err = t.read(e, nil); err != nil {
			m.Failure = err.Error()
		}
		t.examine(m.Reading)
		if s.Machines = append(s.Machines, m); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	switch {
	case all == nil:
		return nil, fmt.Errorf("%s: this document describes no state machine with states and numbered steps; procedures in running prose are not read", f.Path)
	case s.Machines == nil:
		return nil, fmt.Errorf("%s: clause %s has no state machine; there are some in %s", f.Path, clause, brief(all))
	}
	return s, nil
}
