package diff

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// markup matches what Markdown or HTML could take for its own. An underscore
// within a word is safe, and common in names.
var markup = regexp.MustCompile("[\\\\`*\\[\\]<|&~#$@]|\\b_|_\\b")

// plain keeps a table's text as text.
func plain(text string) string { return markup.ReplaceAllString(oneLine(text), `\$0`) }

// WriteMarkdown prints the comparison for a pull request or a meeting's minutes.
func (d *Diff) WriteMarkdown(w io.Writer) {
	fmt.Fprintf(w, "# From %s to %s\n\n%s.\n", plain(source(d.Old)), plain(source(d.New)), capital(d.Summary()))
	if d.Empty() {
		return
	}
	changes := slices.Concat(d.Rules, d.Unhandled)
	if len(changes) > 0 {
		fmt.Fprint(w, "\n| Clause | Change | What | Behaviour |\n|---|---|---|---|\n")
	}
	for _, c := range changes {
		what := strings.Join(c.Details, "; ")
		if c.Kind != Changed {
			what = c.Title
		}
		fmt.Fprintf(w, "| %s | %s | %s | %s |\n", plain(d.owner(c.Machine)+c.Cite()), c.Kind, plain(what), c.Behaviour.brief())
	}
	d.markdownVerdicts(w)
	d.markdownChanges(w, true)
}

func (d *Diff) markdownChanges(w io.Writer, headed bool) {
	changes := slices.Concat(d.Rules, d.Unhandled)
	if headed && len(changes) > 0 {
		fmt.Fprint(w, "\n## Rules\n")
	}
	for _, c := range changes {
		markdownSection(w, d.heading(c), c.Steps, c.Behaviour)
	}
	if headed && len(d.Declarations) > 0 {
		fmt.Fprint(w, "\n## Declarations\n")
	}
	for _, c := range d.Declarations {
		markdownSection(w, d.declared(c), c.Details, c.Behaviour)
	}
	for _, b := range d.Together {
		markdownSection(w, "all "+d.owner(b.Machine)+"changes together", nil, b)
	}
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func (b *Behaviour) brief() string {
	switch {
	case b == nil:
		return "not compared"
	case b.Outcome == Differs:
		return fmt.Sprintf("differs at event %d", len(b.Events))
	}
	return map[Outcome]string{Stored: "stored values only", Same: "no change", Unknown: "inconclusive"}[b.Outcome]
}

func markdownSection(w io.Writer, heading string, lines []Line, b *Behaviour) {
	fmt.Fprintf(w, "\n### %s\n", plain(capital(heading)))
	if len(lines) > 0 {
		// Each line opens with its mark and a word of ours, so none can end the block.
		fmt.Fprint(w, "\n```diff\n")
		writeLines(w, "", lines)
		fmt.Fprint(w, "```\n")
	}
	if b == nil {
		return
	}
	if fmt.Fprintf(w, "\n%s\n", plain(b.sentence())); b.Events != nil {
		fmt.Fprint(w, "\n| | Event | Old | New |\n|---|---|---|---|\n")
	}
	for i, e := range b.Events {
		now := plain(e.New)
		if e.Old != e.New {
			now = "**" + now + "**"
		}
		fmt.Fprintf(w, "| %d | %s | %s | %s |\n", i+1, plain(e.Event), plain(e.Old), now)
	}
}

func (d *Diff) markdownVerdicts(w io.Writer) {
	fmt.Fprint(w, "\n## Verdicts\n")
	moves := d.moves()
	if moves != nil {
		fmt.Fprint(w, "\n| Property | Now | Where | Meaning |\n|---|---|---|---|\n")
	}
	for _, m := range moves {
		fmt.Fprintf(w, "| `%s` | %s | %s | %s |\n", m.Property, strings.NewReplacer("broken", "**broken**", anew, "**"+anew+"**").Replace(m.word), plain(m.where), plain(m.Meaning))
	}
	for _, line := range d.Coverage() {
		fmt.Fprintf(w, "\n%s\n", plain(line))
	}
	for _, m := range moves {
		if evidence := m.evidence(); len(evidence) > 0 {
			// Indented, so that nothing in a table's text can end the block.
			fmt.Fprintf(w, "\n### `%s` in %s\n\n    %s\n", m.Property, plain(m.World), strings.ReplaceAll(strings.Join(evidence, "\n"), "\n", "\n    "))
		}
	}
}
