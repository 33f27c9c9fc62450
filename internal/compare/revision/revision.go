// Package revision reviews documents for which no table was written: what a CR or
// a new version changes in a specification's text and in its machines, and what a
// whole specification holds. docs/revising.md describes the result.
//
// The text is compared first and in full, so a change that import cannot read is
// still shown. The machines add what the change means.
package revision

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/text/change"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// Revision is all that differs between two versions of a specification.
type Revision struct {
	Old, New string // the documents, in words
	// Request is set if the new version is a CR made in the old.
	Request  bool
	Warnings []string
	// Drift is where the CR's unmarked text differs from the specification's.
	Drift    []change.Clause
	Machines []*Machine
	// Other holds the changed clauses that are part of no machine.
	Other []change.Clause
	// Brought and Mended are the faults of the declarations, as Machine has those of procedures.
	Brought, Mended []Fault
	// Untouched lists the clauses of the machines that stay as they are.
	Untouched []string
	// Beyond counts the changed clauses that Options.Clause leaves out.
	Beyond int
}

// Machine is a state machine, or several that make one table, which has changed.
type Machine struct {
	Extent
	Text []change.Clause
	// Old and New are nil on a side that lacks the machine, or that Failure is about.
	Old, New *Reading
	Failure  string
	Diff     *diff.Diff // nil unless there are both
	// Brought and Mended are the faults that only the new and the old text have.
	Brought, Mended []Fault
	Checks          []*Check
}

// Options tunes a comparison. The zero value is a good one.
type Options struct {
	// Options bound the searches. With no MaxStates, they share a few seconds.
	diff.Options
	Clause string // only this clause and those beneath it
}

// The time that all the searches for sequences, and all the checks, may take. The
// checks get as little as half of theirs if the whole would pass its own.
const (
	sequenceBudget = 700 * time.Millisecond
	checkBudget    = 2 * time.Second
	wholeBudget    = 3500 * time.Millisecond
)

// Compare finds what a CR, or another version, changes in a specification.
func Compare(ctx context.Context, spec, other *File, opt Options) (*Revision, error) {
	if slices.ContainsFunc(spec.docs, hasChangeCover) && !other.IsChange() {
		return nil, fmt.Errorf("%s is a CR, and %s is not; the specification is the old side, and the CR the new", spec.Path, other.Path)
	}
	before, after := spec.whole(), other.whole()
	r := &Revision{Old: describe(before), New: describe(after)}
	if countClauses(before) == 0 {
		return nil, fmt.Errorf("%s: this document has no numbered clause", spec.Path)
	}
	switch {
	case slices.ContainsFunc(spec.docs, hasChangeCover):
		r.warn("Both documents are CRs. Each is read with its changes accepted, and the two are compared.")
		before.Paragraphs, after.Paragraphs = withoutCover(before), withoutCover(after)
	case other.IsChange() || after.Cover.Spec == "" && 2*countClauses(after) < countClauses(before):
		var err error
		if after, err = r.apply(before, other); err != nil {
			return nil, err
		}
	case before.Cover.Spec != "" && after.Cover.Spec != "" && before.Cover.Spec != after.Cover.Spec:
		r.warn("These are two specifications, not two versions of one. Their clauses are matched by number and title.")
	}
	changed := change.Compare(before, after)
	r.crossCheck(other, changed)
	c := &comparer{Revision: r, opt: opt, began: time.Now(), old: newText(before), now: newText(after)}
	if err := c.sort(changed); err != nil {
		return nil, err
	}
	return r, c.compare(ctx)
}

func withoutCover(d docfile.Document) []docfile.Paragraph {
	return d.Paragraphs[outline.CoverLength(d.Paragraphs):]
}

func (r *Revision) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// apply makes a file's CRs in a specification, one after another.
func (r *Revision) apply(spec docfile.Document, f *File) (docfile.Document, error) {
	crs, others, err := f.requests(spec.Cover)
	if err != nil {
		return spec, err
	}
	if others != nil {
		r.warn("Passed over in the archive, as no CR to this specification and release: %s.", strings.Join(others, ", "))
	}
	var names []string
	for _, cr := range crs {
		if countClauses(cr.Base)+countClauses(cr.Result) == 0 && !cr.Result.Cover.Change {
			return spec, fmt.Errorf("%s: this document has no numbered clause, and no marker of a change", cr.Result.Name)
		}
		if own := cr.Result.Cover; own.Version != "" && spec.Cover.Version != "" && own.Version != spec.Cover.Version {
			r.warn("%s was written against another version: its cover says V%s, and the specification is V%s.", filepath.Base(cr.Result.Name), own.Version, spec.Cover.Version)
		}
		applied := change.Apply(spec, cr)
		if applied.Drift != nil {
			r.warn("Apart from its tracked changes, the CR's text differs from the specification's in %s. It was written against another version, "+
				"leaves text out, or has edits that are not tracked. Only its paragraphs with tracked changes are applied.", clauseList(applied.Drift))
		}
		if applied.Unplaced != nil {
			r.warn("Some changed text stands under no heading and fits no one clause. It is shown, but not applied.")
		}
		r.Warnings = append(r.Warnings, applied.Remarks...)
		for _, remark := range outline.PassedOver(cr.Result) {
			r.warn("In the CR, %s.", remark.Text)
		}
		r.Drift, r.Other, spec = append(r.Drift, applied.Drift...), append(r.Other, applied.Unplaced...), applied.Document
		names = append(names, describe(cr.Result))
	}
	r.Request, r.New = true, strings.Join(names, " and ")
	if spec.Name = f.Path; spec.Cover.Version != "" {
		spec.Cover.Version += " with " + filepath.Base(f.Path)
	}
	return spec, nil
}

// crossCheck holds the clauses that a CR's cover lists against those that it changes.
func (r *Revision) crossCheck(f *File, changed []change.Clause) {
	if len(f.docs) > 1 || f.docs[0].Cover.Affected == nil {
		return
	}
	listed := f.docs[0].Cover.Affected
	unlisted := slices.DeleteFunc(slices.Clone(changed), func(c change.Clause) bool {
		return !strings.Contains(c.Number, ".") || slices.ContainsFunc(listed, func(l string) bool { return outline.Under(c.Number, l) || outline.Under(c.OldNumber, l) })
	})
	if len(unlisted) > 0 && r.Request {
		r.warn(`The cover's "Clauses affected" lacks %s.`, clauseList(unlisted))
	}
}

func clauseList(clauses []change.Clause) string {
	var numbers []string
	for _, c := range clauses {
		numbers = append(numbers, c.Number)
	}
	return english.PluralWord(len(numbers), "clause", "") + " " + brief(slices.Compact(numbers))
}

func brief(list []string) string {
	const shown = 12
	if len(list) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(list[:shown], ", "), len(list)-shown)
	}
	return strings.Join(list, ", ")
}

// Clauses returns every clause that has changed.
func (r *Revision) Clauses() []change.Clause {
	all := slices.Clone(r.Other)
	for _, m := range r.Machines {
		all = append(all, m.Text...)
	}
	slices.SortStableFunc(all, func(a, b change.Clause) int { return outline.Compare(a.Number, b.Number) })
	return all
}

// Empty reports whether the two say the same, word for word.
func (r *Revision) Empty() bool { return len(r.Machines)+len(r.Other)+len(r.Drift) == 0 }

// Summary words the whole comparison in a line.
func (r *Revision) Summary() string {
	var parts, touched, unchecked []string
	add := func(n int, one, many string) {
		if n > 0 {
			parts = append(parts, english.Plural(n, one, many))
		}
	}
	brought, mended, unread := len(r.Brought), len(r.Mended), 0
	for _, m := range r.Machines {
		touched, unread = append(touched, m.Clause), unread+m.unreadLines()
		brought, mended = brought+len(m.Brought)+m.moved(true), mended+len(m.Mended)+m.moved(false)
		for _, k := range m.Checks {
			if k.Skipped != "" && k.Skipped != staysAsItIs {
				unchecked = append(unchecked, k.Table)
			}
		}
	}
	n := len(r.Clauses())
	add(n, "clause differs", "clauses differ")
	switch {
	case r.Empty():
		parts = append(parts, "no differences")
	case touched != nil:
		parts = append(parts, fmt.Sprintf("%s touched (%s)", english.Plural(len(touched), "state machine", ""), brief(touched)))
	case n == 0:
		parts = append(parts, "no tracked change")
	default:
		parts = append(parts, "no state machine is touched")
	}
	add(brought, "fault brought", "faults brought")
	add(mended, "fault mended", "faults mended")
	add(unread, "changed step unread", "changed steps unread")
	if unchecked != nil {
		parts = append(parts, brief(unchecked)+" not checked")
	}
	if r.CutShort() {
		parts = append(parts, "a check was cut short")
	}
	if r.Drift != nil {
		parts = append(parts, "the CR's unmarked text is not this version's")
	}
	add(r.Beyond, "more clause differs outside --clause", "more clauses differ outside --clause")
	return strings.Join(parts, "; ")
}

// CutShort reports whether a limit left some verdict open.
func (r *Revision) CutShort() bool {
	return slices.ContainsFunc(r.Machines, func(m *Machine) bool { return slices.ContainsFunc(m.Checks, (*Check).cutShort) })
}
