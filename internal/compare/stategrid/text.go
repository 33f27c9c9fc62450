package stategrid

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/table/model"
)

// WriteText prints a table for a terminal: each machine's matrix, and the notes.
func WriteText(w io.Writer, t *model.Table) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n%s\n", textfile.Plain(titled(&t.Decl)), textfile.Plain(t.Origin()))
	for _, m := range t.Parts() {
		fmt.Fprintf(&b, "\nMachine %s\n\n", textfile.Plain(titled(&m.Decl)))
		conditions := writeGrid(&b, t, m)
		var key [][]string
		for _, s := range m.States {
			if s.Title != "" {
				key = append(key, []string{"", s.Name, s.Title})
			}
		}
		for i, text := range conditions {
			key = append(key, []string{"", fmt.Sprintf("[%d]", i+1), text})
		}
		b.WriteString("\n" + columns(append(key, []string{"", "-", unhandled(m)})))
	}
	for _, m := range t.Machines {
		if m.Parts != nil {
			fmt.Fprintf(&b, "\nActor %s: %s\n", textfile.Plain(titled(&m.Decl)), strings.Join(model.Names(m.Parts), ", "))
		}
	}
	var notes, unread []string
	notes = append(notes, t.Notes...)
	for _, m := range t.Parts() {
		for _, r := range m.Rules {
			for _, note := range Notes(r) {
				notes = append(notes, r.Cite()+": "+note)
			}
			for _, text := range Unread(r) {
				unread = append(unread, r.Cite()+": "+text)
			}
		}
	}
	writeList(&b, "Readings and assumptions", notes)
	writeList(&b, "A draft. Import could not read these, in the rules marked ?", unread)
	_, err := io.WriteString(w, b.String())
	return err
}

// Unread words each part of a rule that import could not read.
func Unread(r *model.Rule) []string {
	parts := slices.Clone(r.Unread)
	if r.Upon.Name() == "" {
		parts = append(parts, "the trigger")
	}
	r.Walk(func(s *model.Step) {
		if s.Kind == model.Unread {
			parts = append(parts, strings.TrimSpace("step "+s.Number)+": "+s.Text)
		}
	})
	return parts
}

// Notes returns all that a rule says of how its text was read.
func Notes(r *model.Rule) []string {
	notes := slices.Clone(r.Notes)
	for _, reading := range r.Readings {
		notes = append(notes, reading.What+": "+reading.Why)
	}
	if r.Prevails != "" {
		notes = append(notes, "prevails: "+r.Prevails)
	}
	return notes
}

// Targets names the states that a rule can lead to from a given one.
func Targets(r *model.Rule, from *model.State) (names []string) {
	for _, o := range r.Outcomes() {
		if name := cmp.Or(o.Target, from).Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func titled(d *model.Decl) string { return strings.TrimSuffix(d.Name+": "+d.Title, ": ") }

// writeGrid returns the conditions that the cells refer to by number.
func writeGrid(b *strings.Builder, t *model.Table, m *model.Machine) (conditions []string) {
	grid := [][]string{append([]string{"EVENT"}, model.Names(m.States)...)}
	for _, row := range Rows(t, m) {
		first := len(grid)
		for column, cell := range row.Cells {
			var lines []string
			for _, r := range cell.Rules {
				line := fmt.Sprintf("%s (%s)", strings.Join(Targets(r, cell.State), "/"), r.Clause)
				if guard := r.Guard(); guard != "" {
					if !slices.Contains(conditions, guard) {
						conditions = append(conditions, guard)
					}
					line += fmt.Sprintf(" [%d]", slices.Index(conditions, guard)+1)
				}
				if r.IsDraft() {
					line += " ?"
				}
				lines = append(lines, line)
			}
			if lines == nil {
				lines = []string{"-"}
			} else if cell.Gap {
				lines = append(lines, "else -")
			}
			for i, line := range lines {
				if first+i == len(grid) {
					grid = append(grid, make([]string, len(m.States)+1))
				}
				grid[first+i][column+1] = line
			}
		}
		grid[first][0] = row.Trigger.From(m)
	}
	b.WriteString(columns(grid))
	return conditions
}

func unhandled(m *model.Machine) string {
	if m.Unhandled == [len(m.Unhandled)]string{} {
		return "no rule, and no clause says what happens; the event is ignored"
	}
	var parts []string
	for kind, clause := range m.Unhandled {
		parts = append(parts, fmt.Sprintf("%s: %s", model.TriggerKind(kind), cmp.Or(clause, "no clause")))
	}
	return "no rule; the event is ignored (" + strings.Join(parts, ", ") + ")"
}

// columns lines up rows of cells.
func columns(rows [][]string) string {
	var padded, trimmed strings.Builder
	w := tabwriter.NewWriter(&padded, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(w, textfile.Plain(cell), "\t")
		}
		fmt.Fprintln(w)
	}
	_ = w.Flush() // a Builder never fails
	for line := range strings.Lines(padded.String()) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return trimmed.String()
}

func writeList(b *strings.Builder, heading string, items []string) {
	if len(items) > 0 {
		fmt.Fprintf(b, "\n%s:\n", heading)
	}
	for _, item := range items {
		fmt.Fprintf(b, "  - %s\n", textfile.Plain(item))
	}
}
