package review

import (
	"context"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"example.com/shall/gen/chart"
	"example.com/shall/gen/diagram"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/compare/revision"
	"example.com/shall/internal/table/model"
	textchange "example.com/shall/internal/text/change"
	"example.com/shall/internal/text/outline"
)

// This file makes the pages for documents that have no table: one for a CR or a
// new version, and one for a whole specification. They are read from top to bottom.

type revisionPage struct {
	*revision.Revision
	Tone         string
	Machines     []*revisedMachine
	Other, Drift []redline
}

type revisedMachine struct {
	*revision.Machine
	Figures []template.HTML
	Text    []redline
	// Rest holds the rules that change though their own clauses do not.
	Rest   []*diff.Change
	Checks []revisedCheck
}

type revisedCheck struct {
	*revision.Check
	Moves []chartedMove
}

type chartedMove struct {
	*revision.Move
	Chart template.HTML
}

// redline is a clause's text, with what import makes of each line if it is a machine's.
type redline struct {
	Kind                     textchange.Kind
	Number, OldNumber, Title string
	Read                     bool
	Rows                     []redRow
	Rules                    []*diff.Change
}

type redRow struct {
	Parts   []textchange.Part
	Depth   int
	Differs bool
	Skipped int // stands for so many lines that are the same
	// Was is what the old line said, where that is not what Is says.
	Was, Is []revision.Sentence
}

// ChangePage returns the page of a revision.
func ChangePage(ctx context.Context, r *revision.Revision) ([]byte, error) {
	p := &revisionPage{Revision: r, Tone: "plain", Other: redlines(r.Other, nil), Drift: redlines(r.Drift, nil)}
	if r.Drift != nil || r.CutShort() {
		p.Tone = "inconclusive"
	}
	if len(r.Brought) > 0 {
		p.Tone = "fails"
	}
	for _, m := range r.Machines {
		own := &revisedMachine{Machine: m, Text: redlines(m.Text, m)}
		if m.Diff != nil {
			own.Rest = slices.DeleteFunc(slices.Concat(m.Diff.Rules, m.Diff.Unhandled), func(c *diff.Change) bool {
				i := slices.IndexFunc(own.Text, func(t redline) bool { return t.Number == c.Clause })
				if i >= 0 {
					own.Text[i].Rules = append(own.Text[i].Rules, c)
				}
				return i >= 0
			})
		}
		var err error
		if own.Figures, err = svgs(ctx, changeDiagrams(m)); err != nil {
			return nil, fmt.Errorf("drawing the machine of clause %s: %w", m.Clause, err)
		}
		if own.Checks, err = charted(m.Checks); err != nil {
			return nil, err
		}
		if p.Machines = append(p.Machines, own); m.BringsFaults() {
			p.Tone = "fails"
		}
	}
	return render("document-changes", p, "")
}

func changeDiagrams(m *revision.Machine) (all []*diagram.Diagram) {
	switch {
	case m.Diff != nil && m.Diff.Rules != nil:
		for _, name := range m.ChangedMachines() {
			all = append(all, diagram.Compare(m.Diff.Old, m.Diff.New, name, Marks(m.Diff)))
		}
	case m.New != nil:
		all = tableDiagrams(m.New.Table)
	}
	return all
}

// Marks returns a comparison's rules as a diagram takes them.
func Marks(d *diff.Diff) (marks []diagram.Change) {
	for _, c := range d.Rules {
		marks = append(marks, diagram.Change{Old: c.Old, New: c.New})
	}
	return marks
}

func tableDiagrams(t *model.Table) (all []*diagram.Diagram) {
	for _, m := range diagram.Machines(t) {
		all = append(all, diagram.New(t, m, diagram.Options{}))
	}
	return all
}

func svgs(ctx context.Context, diagrams []*diagram.Diagram) (all []template.HTML, err error) {
	for _, d := range diagrams {
		svg, err := d.Render(".svg")
		if err != nil {
			return nil, err
		}
		all = append(all, template.HTML(svg)) // package picture escapes all its text
	}
	return all, ctx.Err()
}

func charted(checks []*revision.Check) (all []revisedCheck, err error) {
	for _, k := range checks {
		own := revisedCheck{Check: k}
		for _, m := range k.Moves() {
			var svg []byte
			if m.Broken && m.Trace != nil {
				if svg, err = chart.Counterexample(m.Trace, m.Claim).Render(".svg"); err != nil {
					return nil, err
				}
			}
			own.Moves = append(own.Moves, chartedMove{m, template.HTML(svg)}) // package picture escapes all its text
		}
		all = append(all, own)
	}
	return all, nil
}

// wholeLines is the length up to which a changed clause is shown whole.
const wholeLines = 16

func redlines(clauses []textchange.Clause, m *revision.Machine) (all []redline) {
	for _, c := range clauses {
		r := redline{Kind: c.Kind, Number: c.Number, OldNumber: c.OldNumber, Title: c.Title, Read: m != nil}
		wanted := func(i int) bool {
			return i <= 1 || i == len(c.Lines) || len(c.Lines) <= wholeLines || leadsTo(c.Lines[i:]) ||
				slices.ContainsFunc(c.Lines[i-2:min(i+3, len(c.Lines))], textchange.Line.Differs)
		}
		for i, l := range c.Lines {
			switch last := len(r.Rows) - 1; {
			case i == 0 && !l.Differs():
			case wanted(i) || wanted(i-1) && wanted(i+1):
				r.Rows = append(r.Rows, newRedRow(l, m))
			case last >= 0 && r.Rows[last].Skipped > 0:
				r.Rows[last].Skipped++
			default:
				r.Rows = append(r.Rows, redRow{Skipped: 1})
			}
		}
		all = append(all, r)
	}
	return all
}

// leadsTo reports whether a line that differs is in the list beneath the first.
func leadsTo(lines []textchange.Line) bool {
	for _, l := range lines[1:] {
		if note := strings.HasPrefix(l.New, "NOTE"); l.Depth <= lines[0].Depth && !note || l.Differs() {
			return l.Depth > lines[0].Depth
		}
	}
	return false
}

func newRedRow(l textchange.Line, m *revision.Machine) redRow {
	row := redRow{Parts: l.Parts(), Depth: min(l.Depth, 3), Differs: l.Differs()}
	if m == nil {
		return row
	}
	if m.New != nil {
		row.Is = m.New.Sentences[l.Is]
	}
	if m.Old != nil && row.Differs && !slices.Equal(m.Old.Sentences[l.Was], row.Is) {
		row.Was = m.Old.Sentences[l.Was]
	}
	return row
}

type surveyPage struct {
	*revision.Survey
	Machines []*surveyedMachine
}

type surveyedMachine struct {
	*revision.Surveyed
	Figures []template.HTML
	Text    []redline
}

// SurveyPage returns the page of all the machines of a specification.
func SurveyPage(ctx context.Context, s *revision.Survey) ([]byte, error) {
	p := &surveyPage{Survey: s}
	for _, m := range s.Machines {
		own := &surveyedMachine{Surveyed: m}
		if p.Machines = append(p.Machines, own); m.Reading == nil {
			continue
		}
		var err error
		if own.Figures, err = svgs(ctx, tableDiagrams(m.Table)); err != nil {
			return nil, fmt.Errorf("drawing the machine of clause %s: %w", m.Clause, err)
		}
		for _, c := range m.Clauses {
			if len(c.Procedures)+len(c.Stray) > 0 {
				own.Text = append(own.Text, readClause(c, m.Reading))
			}
		}
	}
	return render("document-survey", p, "")
}

func readClause(c outline.Clause, reading *revision.Reading) redline {
	r, last := redline{Number: c.Number, Title: c.Title, Read: true}, 0
	for _, l := range c.Lines() {
		row := redRow{Parts: []textchange.Part{{Text: strings.TrimSpace(l.Label + " " + l.Text)}}, Depth: min(l.Depth, 3)}
		if l.At != last {
			row.Is, last = reading.Sentences[l.At], l.At
		}
		r.Rows = append(r.Rows, row)
	}
	return r
}

// Unread counts the lines that import does not read.
func (r redline) Unread() (n int) {
	for _, row := range r.Rows {
		if slices.ContainsFunc(row.Is, func(s revision.Sentence) bool { return s.Unread }) {
			n++
		}
	}
	return n
}
