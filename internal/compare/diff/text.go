package diff

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/table/model"
)

// Summary words the whole comparison in a line.
func (d *Diff) Summary() string {
	if d.Empty() {
		return "no differences"
	}
	var kinds, parts []string
	for _, kind := range []Kind{Changed, Added, Removed} {
		if n := len(slices.DeleteFunc(slices.Clone(d.Rules), func(c *Change) bool { return c.Kind != kind })); n > 0 && kinds == nil {
			kinds = append(kinds, english.Plural(n, "rule", "")+" "+string(kind))
		} else if n > 0 {
			kinds = append(kinds, fmt.Sprintf("%d %s", n, kind))
		}
	}
	count := map[string]int{}
	counted := map[[2]string]bool{}
	for _, m := range d.moves() {
		if key := [2]string{m.word, m.Property}; !counted[key] {
			counted[key] = true
			count[m.word]++
		}
	}
	parts = append(parts, strings.Join(kinds, ", "), when(kinds == nil, "no rule differs"),
		when(d.Unhandled != nil, english.Plural(len(d.Unhandled), "error-handling clause differs", "error-handling clauses differ")),
		when(len(d.Declarations) > 0, english.Plural(len(d.Declarations), "declaration differs", "declarations differ")))
	for _, word := range []string{"broken", "repaired"} {
		parts = append(parts, when(count[word] > 0, english.Plural(count[word], "property", "properties")+" "+word))
	}
	parts = append(parts, when(count[anew] > 0, english.Plural(count[anew], "property fails", "properties fail")+" in a new way"))
	if slices.ContainsFunc(d.Worlds, func(w *Checked) bool { return w.Undecided != nil }) {
		parts = append(parts, "some verdicts inconclusive")
	} else if d.Worlds != nil && d.Verdicts == nil && count[anew] == 0 {
		parts = append(parts, "no verdict moved")
	}
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), "; ")
}

// source words a table with its document.
func source(t *model.Table) string {
	return t.Name + when(t.Source != model.Source{} || t.Proposal, " ("+t.Origin()+")")
}

// owner names a machine where there is more than one.
func (d *Diff) owner(machine string) string {
	return when(machine != "" && max(len(d.Old.Parts()), len(d.New.Parts())) > 1, machine+" ")
}

func (d *Diff) heading(c *Change) string {
	text := fmt.Sprintf("%s %s%s", c.Kind, d.owner(c.Machine), c.Cite())
	if c.Kind == Changed && c.Old.Clause != c.New.Clause {
		text += ", was " + c.Old.Clause
	}
	return text + when(c.Title != "", ": "+c.Title)
}

func (d *Diff) declared(c *Declaration) string {
	return fmt.Sprintf("%s %s%s %s", c.Kind, d.owner(c.Machine), c.What, c.Name)
}

// sentence is a behaviour's, with the config that it needs.
func (b *Behaviour) sentence() string {
	return strings.TrimSuffix(b.Sentence, ".") + when(b.Setup != "", ", with "+b.Setup) + "."
}

// excerpt leaves out the middle of each long run of unchanged steps.
func excerpt(lines []Line) (kept []Line) {
	for i, l := range lines {
		near := slices.ContainsFunc(lines[max(i-1, 0):min(i+2, len(lines))], func(l Line) bool { return l.Mark != " " })
		if near || i < 2 || strings.HasPrefix(l.Text, "if ") && !strings.HasSuffix(l.Text, ":") || encloses(lines[i:]) || i == len(lines)-1 {
			kept = append(kept, l)
		} else if kept[len(kept)-1].Text != "..." {
			kept = append(kept, Line{Mark: " ", Text: "..."})
		}
	}
	return kept
}

// encloses reports whether the first line is the head of some steps that have changed.
func encloses(lines []Line) bool {
	for _, l := range lines[1:] {
		if l.depth() <= lines[0].depth() {
			break
		} else if l.Mark != " " {
			return true
		}
	}
	return false
}

func (l Line) depth() int { return len(l.Text) - len(strings.TrimLeft(l.Text, " ")) }

// String words a line with its indentation and its own part of its number.
func (l Line) String() string {
	return strings.Repeat(" ", l.depth()) + when(l.Number != "", l.Number[strings.LastIndex(l.Number, " ")+1:]+") ") + oneLine(l.Text)
}

// WriteText prints the comparison for a terminal.
func (d *Diff) WriteText(w io.Writer) {
	fmt.Fprintf(w, "old: %s\nnew: %s\n", source(d.Old), source(d.New))
	d.WriteChanges(w, false)
	if !d.Empty() {
		d.writeVerdicts(w)
	}
	fmt.Fprintf(w, "\n%s\n", d.Summary())
}

// WriteChanges prints only the rules and declarations that differ.
func (d *Diff) WriteChanges(w io.Writer, markdown bool) {
	if markdown {
		d.markdownChanges(w, false)
		return
	}
	for _, c := range slices.Concat(d.Rules, d.Unhandled) {
		fmt.Fprintf(w, "\n%s\n", d.heading(c))
		for _, detail := range c.Details {
			if c.Kind != Changed || strings.HasPrefix(detail, split) || strings.HasPrefix(detail, merged) {
				fmt.Fprintf(w, "  (%s)\n", detail)
			}
		}
		writeLines(w, "  ", excerpt(c.Steps))
		writeBehaviour(w, c.Behaviour)
	}
	for _, c := range d.Declarations {
		fmt.Fprintf(w, "\n%s\n", d.declared(c))
		writeLines(w, "  ", c.Details)
		writeBehaviour(w, c.Behaviour)
	}
	for _, b := range d.Together {
		fmt.Fprintf(w, "\nall %schanges together\n", d.owner(b.Machine))
		writeBehaviour(w, b)
	}
}

func writeLines(w io.Writer, indent string, lines []Line) {
	for _, l := range lines {
		fmt.Fprintf(w, "%s%s %s\n", indent, l.Mark, l)
	}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func writeBehaviour(w io.Writer, b *Behaviour) {
	if b == nil {
		return
	}
	fmt.Fprintf(w, "  %s\n", b.sentence())
	for i, e := range b.Events {
		fmt.Fprintf(w, "  %3d. %s\n", i+1, e.Event)
		if e.Old == e.New {
			fmt.Fprintf(w, "       both: %s\n", e.New)
		} else {
			fmt.Fprintf(w, "       old:  %s\n       new:  %s\n", e.Old, e.New)
		}
	}
}

func (d *Diff) writeVerdicts(w io.Writer) {
	moves, width := d.moves(), 0
	for _, m := range moves {
		width = max(width, len(m.Property))
	}
	fmt.Fprintln(w, "\nverdicts")
	for _, m := range moves {
		fmt.Fprintf(w, "  %-8s  %-*s  %s\n", m.word, width, m.Property, m.where)
		for _, line := range m.evidence() {
			fmt.Fprintf(w, "      %s\n", line)
		}
	}
	for _, line := range d.Coverage() {
		fmt.Fprintf(w, "  %s\n", line)
	}
}

// evidence words why a property is now broken. A repair needs none.
func (m move) evidence() []string {
	if m.New != verdict.Fails || m.word == fewer {
		return nil
	}
	return slices.DeleteFunc(slices.Concat([]string{m.Meaning}, m.Lines, []string{m.Detail}), func(line string) bool { return line == "" })
}
