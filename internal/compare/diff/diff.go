// Package diff compares two tables: which rules and declarations changed, on
// which shortest sequence of events each change shows, and which verdicts moved.
//
// The two versions of a machine are first rewritten over one set of names
// (align.go). Rules are then matched by the events that they handle and what they
// do about them (cells.go, rules.go), never by their numbers alone. A machine
// that is too rich to try on every value is compared as text, and its sequences
// come from sampled events (twins.go, sampler.go). docs/revising.md
// describes the result.
package diff

import (
	"context"
	"slices"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Kind is what became of a rule or a declaration.
type Kind string

// The kinds.
const (
	Added   Kind = "added"
	Removed Kind = "removed"
	Changed Kind = "changed"
)

// Diff is everything that differs between two tables.
type Diff struct {
	Old, New     *model.Table
	Rules        []*Change // in the new table's order
	Unhandled    []*Change // clauses that say to ignore events; they have no rules
	Declarations []*Declaration
	// Together holds a difference in behaviour for each machine that has one
	// which none of its changes shows alone.
	Together []*Behaviour
	Verdicts []*Moved
	Causes   []*Moved   // properties that fail in both, but through other clauses
	Worlds   []*Checked // where the verdicts were compared

	successors [][2]string // as in aligned
}

// Change is a rule that was added, removed or changed. A rule that was split is
// the Old of several changes, and one that was merged the New of several.
type Change struct {
	Kind      Kind
	Machine   string
	Old, New  *model.Rule // one is nil unless the kind is Changed
	Clause    string      // the new rule's, if there is one
	Title     string
	Details   []string // each difference in words
	Steps     []Line   // the whole rule, from its state to its target
	Behaviour *Behaviour

	rules [2]*model.Rule // as aligned
}

// Line is one line of a rule. Mark is "+", "-" or " ".
type Line struct {
	Mark   string `json:"mark"`
	Text   string `json:"text"`             // indented, if it is within another step
	Number string `json:"number,omitempty"` // of a step, in a rule that has branches or gives numbers
}

// Cite returns the clause, with the case if there is one.
func (c *Change) Cite() string {
	switch {
	case c.New != nil:
		return c.New.Cite()
	case c.Old != nil:
		return c.Old.Cite()
	}
	return c.Clause
}

// Options tunes a comparison. The zero value is a good one.
type Options struct {
	Bounds    world.Options // of the worlds in which verdicts are compared; Properties is not used
	Worlds    []string      // nil for all that both tables have
	MaxStates int64         // for each search; 0 for the default
	// Known has runs that the caller has made with these bounds and limits, and
	// every property. They are not made again.
	Known    []*verdict.Run
	Progress func(w *world.World, p search.Progress)
}

// Compare finds every difference. If either table is a draft, it compares no
// behaviour and no verdicts.
func Compare(ctx context.Context, from, to *model.Table, opt Options) (*Diff, error) {
	d := &Diff{Old: from, New: to, Declarations: shared(from, to)}
	var sampled []*aligned
	for _, a := range align(from, to) {
		changes, declared := a.changes(), a.declarations()
		d.Rules, d.Unhandled = append(d.Rules, changes...), append(d.Unhandled, a.unhandled()...)
		if d.successors = append(d.successors, a.successors...); !a.plain {
			sampled = append(sampled, a)
		} else if !d.Draft() {
			x := newExplorer(ctx, a, opt.MaxStates)
			if b := x.explain(changes, declared, d.Declarations); b != nil {
				d.Together = append(d.Together, b)
			}
		}
		d.Declarations = append(d.Declarations, declared...)
	}
	if !d.Draft() {
		d.sample(ctx, sampled)
	}
	slices.SortStableFunc(d.Declarations, func(a, b *Declaration) int { return slices.Index(sorts, a.What) - slices.Index(sorts, b.What) })
	return d, d.compareVerdicts(ctx, opt)
}

// Draft reports whether either table has parts that import could not read.
func (d *Diff) Draft() bool { return len(d.Old.Unread)+len(d.New.Unread) > 0 }

// Empty reports whether the tables say the same.
func (d *Diff) Empty() bool {
	return len(d.Rules)+len(d.Unhandled)+len(d.Declarations)+len(d.Together) == 0
}
