package revision

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/text/change"
	"example.com/shall/internal/text/reading"
)

// printer writes a comparison for a terminal, or as Markdown.
type printer struct {
	w        io.Writer
	markdown bool
}

// markup matches what Markdown or HTML could take for its own.
var markup = regexp.MustCompile("[\\\\`*\\[\\]<|&~#$@]|\\b_|_\\b")

func (p printer) plain(text string) string {
	if text = strings.Join(strings.Fields(text), " "); p.markdown {
		return markup.ReplaceAllString(text, `\$0`)
	}
	return text
}

func (p printer) heading(level int, text string) {
	mark := [...]string{2: "== ", 3: ""}[level]
	if p.markdown {
		mark = strings.Repeat("#", level) + " "
	}
	fmt.Fprintf(p.w, "\n%s%s\n", mark, p.plain(text))
}

func (p printer) line(text string) {
	if p.markdown {
		fmt.Fprintf(p.w, "\n%s\n", p.plain(text))
	} else {
		fmt.Fprintf(p.w, "  %s\n", p.plain(text))
	}
}

// block prints lines that each open with a mark of ours, so that none can end it.
func (p printer) block(lines []string) {
	if p.markdown {
		fmt.Fprintf(p.w, "\n```diff\n%s\n```\n", strings.Join(lines, "\n"))
	} else {
		fmt.Fprintf(p.w, "  %s\n", strings.Join(lines, "\n  "))
	}
}

// WriteText prints the comparison for a terminal.
func (r *Revision) WriteText(w io.Writer) {
	fmt.Fprintf(w, "old: %s\nnew: %s\n", r.Old, r.New)
	for _, warning := range r.Warnings {
		fmt.Fprintf(w, "warning: %s\n", warning)
	}
	r.write(printer{w: w})
	fmt.Fprintf(w, "\n%s\n", r.Summary())
}

// WriteMarkdown prints the comparison for a pull request or a meeting's minutes.
func (r *Revision) WriteMarkdown(w io.Writer) {
	p := printer{w, true}
	fmt.Fprintf(w, "# From %s to %s\n", p.plain(r.Old), p.plain(r.New))
	p.line(strings.ToUpper(r.Summary()[:1]) + r.Summary()[1:] + ".")
	for _, warning := range r.Warnings {
		fmt.Fprintf(w, "\n**Warning.** %s\n", p.plain(warning))
	}
	r.write(p)
}

func (r *Revision) write(p printer) {
	for _, m := range r.Machines {
		p.heading(2, "State machine "+m.Heading())
		p.line(m.Summary())
		p.clauses(m.Text, m)
		if m.Diff != nil && !m.Diff.Empty() {
			m.Diff.WriteChanges(p.w, p.markdown)
		}
		p.faults(m.Brought, m.Mended)
		for _, k := range m.Checks {
			p.check(k)
		}
	}
	if r.Other != nil {
		p.heading(2, "Text outside the state machines")
		p.clauses(r.Other, nil)
	}
	p.faults(r.Brought, r.Mended)
	if r.Drift != nil {
		p.heading(2, "Not applied: where the specification (-) and the CR's unmarked text (+) differ")
		p.clauses(r.Drift, nil)
	}
}

func (p printer) faults(brought, mended []Fault) {
	for i, faults := range [][]Fault{brought, mended} {
		if len(faults) > 0 {
			p.heading(3, [...]string{"faults brought", "faults mended"}[i])
		}
		for _, f := range faults {
			p.line(strings.TrimSuffix(f.Clause+" step "+f.Step, " step ") + ": " + f.Text)
			if i == 0 && f.Trace != nil {
				p.line("after: " + strings.Join(f.Trace, "; "))
			}
		}
	}
}

func (p printer) clauses(clauses []change.Clause, m *Machine) {
	for _, c := range clauses {
		title := strings.TrimSuffix(fmt.Sprintf("%s text %s, was %s", c.Kind, c.Number, c.OldNumber), ", was ")
		p.heading(3, strings.TrimSpace(title)+": "+c.Title)
		var lines []string
		for _, l := range c.Lines {
			if l.Differs() && l.Old != "" {
				lines = append(lines, "- "+l.Old)
			}
			if l.Differs() && l.New != "" {
				lines = append(lines, "+ "+l.New)
				if why := m.unread(l); why != "" {
					lines = append(lines, "    unread, so compared as text: "+why)
				}
			}
		}
		p.block(lines)
	}
}

// unread says why a line of the new text is not read, if it is not.
func (m *Machine) unread(l change.Line) string {
	if m == nil || m.New == nil {
		return ""
	}
	for _, s := range m.New.Sentences[l.Is] {
		if s.Unread {
			return strings.Join(strings.Fields(s.Why), " ")
		}
	}
	return ""
}

func (p printer) check(k *Check) {
	p.heading(3, "properties of "+k.Table)
	for _, m := range k.Moves() {
		p.line(m.Property + " " + m.Outcome())
		if !m.Broken {
			continue
		}
		var lines []string
		for _, l := range slices.Concat([]string{m.Meaning}, m.Lines, []string{m.Detail}) {
			if l != "" {
				lines = append(lines, "    "+strings.ReplaceAll(l, "\n", " "))
			}
		}
		if lines != nil {
			p.block(lines)
		}
	}
	for _, line := range k.Coverage() {
		p.line(line)
	}
}

// Report is the JSON of a comparison. It has the fields of that of two tables, and
// more. They are released: add, never change.
type Report struct {
	diff.Report
	Warnings []string        `json:"warnings"`
	Text     []change.Clause `json:"text"`
	Drift    []change.Clause `json:"drift"`
	Brought  []Fault         `json:"brought"`
	Mended   []Fault         `json:"mended"`
	Machines []machineJSON   `json:"machines"`
}

type machineJSON struct {
	Clause  string          `json:"clause"`
	With    []string        `json:"with,omitempty"`
	Title   string          `json:"title"`
	Summary string          `json:"summary"`
	Counts  *reading.Counts `json:"counts,omitempty"`
	Brought []Fault         `json:"brought"`
	Mended  []Fault         `json:"mended"`
	Checks  []*Check        `json:"checks"`
}

// Report returns the comparison for printing as JSON. A clause in which no rule
// changes is among the changes too, so that a reader of those alone misses none.
func (r *Revision) Report() Report {
	out := Report{
		Report:   diff.Report{Old: r.Old, New: r.New, Summary: r.Summary(), Changes: []diff.ReportedChange{}, Declarations: []*diff.Declaration{}, Verdicts: []*diff.Moved{}, Worlds: []*diff.Checked{}},
		Warnings: append([]string{}, r.Warnings...), Text: append([]change.Clause{}, r.Clauses()...), Drift: append([]change.Clause{}, r.Drift...), Machines: []machineJSON{},
		Brought: append([]Fault{}, r.Brought...), Mended: append([]Fault{}, r.Mended...),
	}
	for _, m := range r.Machines {
		own := machineJSON{m.Clause, m.With, m.Title, m.Summary(), nil, append([]Fault{}, m.Brought...), append([]Fault{}, m.Mended...), append([]*Check{}, m.Checks...)}
		if m.New != nil {
			own.Counts = &m.New.Counts
		}
		if out.Machines = append(out.Machines, own); m.Diff != nil {
			d := m.Diff.Report()
			out.Draft, out.Changes = out.Draft || d.Draft, append(out.Changes, d.Changes...)
			out.Declarations, out.Together = append(out.Declarations, d.Declarations...), append(out.Together, d.Together...)
		}
		for _, k := range m.Checks {
			out.Verdicts, out.Causes, out.Worlds = append(out.Verdicts, k.Moved...), append(out.Causes, k.Causes...), append(out.Worlds, k.Worlds...)
		}
	}
	for _, c := range out.Text {
		if slices.ContainsFunc(out.Changes, func(o diff.ReportedChange) bool { return o.Clause == c.Number }) {
			continue
		}
		entry := diff.ReportedChange{Kind: diff.Kind(c.Kind), Clause: c.Number, OldClause: c.OldNumber, Title: c.Title, Details: []string{"compared as text"}}
		if c.Kind == change.Renumbered {
			entry.Kind = diff.Changed
		}
		for _, l := range c.Lines {
			for _, side := range []diff.Line{{Mark: "-", Text: l.Old}, {Mark: "+", Text: l.New}} {
				if l.Differs() && side.Text != "" {
					entry.Steps = append(entry.Steps, side)
				}
			}
		}
		out.Changes = append(out.Changes, entry)
	}
	return out
}
