package diagram

import (
	"fmt"
	"html"
	"strings"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/base/textfile"
)

var (
	titleFont   = picture.Font{Size: 20, Color: picture.Ink, Bold: true}
	sourceFont  = picture.Font{Size: 14, Color: picture.Grey}
	nameFont    = picture.Font{Size: 18, Color: picture.Ink, Bold: true}
	purposeFont = picture.Font{Size: 13, Color: picture.Ink}
	triggerFont = picture.Font{Size: 14, Color: picture.Ink, Bold: true}
	guardFont   = picture.Font{Size: 13, Color: picture.Ink}
	clauseFont  = picture.Font{Size: 13, Color: picture.Blue}
	stepFont    = picture.Font{Size: 13, Color: picture.Grey}
)

const (
	headingWidth, stateWidth, clauseGap = 700, 160, 12
	// start is the node that points at the initial state. No state has such a name.
	start      = "(start)"
	tightTable = `<table border="0" cellspacing="0" cellpadding="0"`
)

// Quote returns text as a DOT string that Graphviz shows as it is. A line break
// stays one.
func Quote(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(textfile.Plain(line))
	}
	return `"` + strings.Join(lines, `\n`) + `"`
}

// dot writes the graph. Without an arrangement it is plain, with an edge for
// each edge. With one, each label is a node that its edge runs through: Graphviz
// puts a true label beside its edge, where it often touches another one too.
func (g *graph) dot(a *arrangement) []byte {
	var b strings.Builder
	fmt.Fprintf(&b, `// %s
digraph {
	graph [fontname=Arial, labelloc=t, nodesep=0.3, ranksep=0.3, tooltip=%s, label=<%s>]
	node [fontname=Arial, shape=box, style="rounded,filled", color="%s", fillcolor="%s", penwidth=1.6, margin="0.12,0.08"]
	edge [fontname=Arial, color="%s", penwidth=1.3, arrowsize=0.9]
`, picture.Mark, Quote(g.title), g.heading(), picture.Blue, picture.BluePaper, picture.Grey)
	if !g.noStart {
		fmt.Fprintf(&b, "\t%q [shape=point, width=0.14, fillcolor=%q]\n", start, picture.Blue)
	}
	for i, s := range g.states {
		fmt.Fprintf(&b, "\t%s [label=<%s>%s]\n", Quote(s.name), s.label(), s.attributes(i == 0 && !g.noStart))
	}
	if !g.noStart {
		fmt.Fprintf(&b, "\t%q -> %s [minlen=0]\n", start, Quote(g.states[0].name))
	}
	for i, e := range g.edges {
		if e.rows == nil {
			continue
		}
		from, to, via, pen := Quote(e.from), Quote(e.to), Quote(labelNode(i)), stroke(e.mark())
		if a == nil {
			if e.entry {
				pen += "dir=none, "
			}
			fmt.Fprintf(&b, "\t%s -> %s [%slabel=<%s>]\n", from, to, pen, e.label(false, g.detailed))
			continue
		}
		fmt.Fprintf(&b, "\t%s [shape=plain, style=solid, label=<%s>]\n", via, e.label(a.narrow, g.detailed))
		rank := a.ranks[labelNode(i)]
		link := func(tail, head string, drop int, arrow bool) {
			dir := "forward"
			if drop < 0 { // Graphviz ranks a head below its tail
				tail, head, drop, dir = head, tail, -drop, "back"
			}
			if !arrow {
				dir = "none"
			}
			fmt.Fprintf(&b, "\t%s -> %s [%sminlen=%d, dir=%s]\n", tail, head, pen, drop, dir)
		}
		link(from, via, rank-a.ranks[e.from], false)
		if !e.entry {
			link(via, to, a.ranks[e.to]-rank, true)
		}
	}
	b.WriteString("}\n")
	return []byte(b.String())
}

// labelNode names the node that holds the label of edge i.
func labelNode(i int) string { return fmt.Sprintf("(%d)", i) }

// cell returns text as a cell of an HTML-like label, broken into lines.
func cell(attributes string, f picture.Font, text string, width float64) string {
	lines := f.Pack(clauses(textfile.Plain(text)), width)
	if len(lines) == 0 {
		return "<td" + attributes + "> </td>" // this Graphviz fails on an empty cell
	}
	for i, line := range lines {
		lines[i] = strings.NewReplacer(`\`, `\\`, "]", "&#93;").Replace(html.EscapeString(line))
	}
	text = strings.Join(lines, "<br/>")
	if f.Bold {
		text = "<b>" + text + "</b>"
	}
	if f.Struck {
		text = "<s>" + text + "</s>"
	}
	return fmt.Sprintf(`<td%s><font point-size="%g" color="%s">%s</font></td>`, attributes, f.Size, f.Color, text)
}

func (g *graph) heading() string {
	rows := []string{cell("", titleFont, g.title, headingWidth)}
	if g.role != "" {
		rows = append(rows, cell("", picture.Font{Size: 16, Color: picture.Blue, Bold: true}, g.role, headingWidth))
	}
	for _, text := range g.subtitles {
		rows = append(rows, cell("", sourceFont, text, headingWidth))
	}
	if g.footnote != "" {
		rows = append(rows, cell("", sourceFont, g.footnote, headingWidth))
	}
	if g.warning != "" {
		rows = append(rows, cell("", picture.Font{Size: 14, Color: picture.Red, Bold: true}, g.warning, headingWidth))
	}
	legend := ""
	for _, m := range g.marks() {
		look := looks[m]
		legend += cell(fmt.Sprintf(" bgcolor=%q", look.paper), picture.Font{Size: 13, Color: look.ink, Bold: true}, look.sign+" "+look.word, headingWidth)
	}
	if legend != "" {
		rows = append(rows, `<td><table border="0" cellspacing="4" cellpadding="3"><tr>`+legend+"</tr></table></td>")
	}
	return `<table border="0" cellspacing="3" cellpadding="0"><tr>` + strings.Join(rows, "</tr><tr>") + "</tr></table>"
}

func (s *state) label() string {
	font := nameFont
	font.Struck = s.mark == removed
	label := tightTable + "><tr>" + cell("", font, s.caption(), 2*stateWidth) + "</tr>"
	if s.title != "" {
		label += "<tr>" + cell("", purposeFont, s.title, stateWidth) + "</tr>"
	}
	return label + "</table>"
}

func (s *state) attributes(initial bool) (list string) {
	if s.final && !initial {
		list = ", peripheries=2"
	}
	if s.mark != plain {
		list += fmt.Sprintf(", color=%q, fillcolor=%q", looks[s.mark].ink, looks[s.mark].paper)
	}
	if s.mark == removed || s.name == anyState {
		list += `, style="rounded,filled,dashed"`
	}
	return list
}

// stroke returns the attributes of an edge with a mark.
func stroke(m mark) string {
	switch m {
	case plain:
		return ""
	case removed, unread:
		return fmt.Sprintf("color=%q, style=dashed, ", looks[m].ink)
	}
	return fmt.Sprintf("color=%q, penwidth=2.6, ", looks[m].ink)
}

func (e *edge) label(narrow, detailed bool) string {
	label := `<table border="0" cellspacing="0" cellpadding="4">`
	for _, r := range e.rows {
		label += fmt.Sprintf("\n\t\t<tr><td bgcolor=%q>%s</td></tr>", looks[r.mark].paper, r.label(narrow, detailed))
	}
	return label + "</table>"
}

// lineWidth is where the lines of a label break.
func lineWidth(narrow bool) float64 {
	if narrow {
		return 190
	}
	return 270
}

// width is about that of an edge's label.
func (e *edge) width(narrow bool) (width float64) {
	for _, r := range e.rows {
		width = max(width, triggerFont.Measure(r.upon), min(guardFont.Measure(r.guard(false)), lineWidth(narrow)))
		if !r.stacked(narrow) {
			width = max(width, r.headWidth())
		}
	}
	return width
}

// headWidth is that of a row's trigger and clause on one line.
func (r row) headWidth() float64 {
	return triggerFont.Measure(r.upon) + clauseGap + clauseFont.Measure(r.rule.Clause)
}

// stacked reports whether the clause has a line of its own.
func (r row) stacked(narrow bool) bool { return narrow && r.headWidth() > lineWidth(narrow) }

func (r row) label(narrow, detailed bool) string {
	const left = ` align="left" balign="left"`
	trigger, guard, width, wide := triggerFont, guardFont, lineWidth(narrow), left
	trigger.Color, trigger.Struck, guard.Struck = looks[r.mark].ink, r.mark == removed, r.mark == removed
	rows := []string{cell(left, trigger, looks[r.mark].sign+" "+r.upon, lineWidth(false))}
	if !r.stacked(narrow) {
		rows[0] += fmt.Sprintf(`<td width="%d"> </td>`, clauseGap) + cell(` align="right" valign="top"`, clauseFont, r.rule.Clause, width)
		wide += ` colspan="3"`
	}
	if text := r.guard(detailed); text != "" {
		rows = append(rows, cell(wide, guard, text, width))
	}
	if r.stacked(narrow) {
		rows = append(rows, cell(wide, clauseFont, r.rule.Clause, width))
	}
	if detailed {
		for _, step := range r.steps {
			rows = append(rows, cell(wide, stepFont, step, width))
		}
	}
	return tightTable + "><tr>" + strings.Join(rows, "</tr><tr>") + "</tr></table>"
}
