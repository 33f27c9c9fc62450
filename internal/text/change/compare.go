package change

import (
	"regexp"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// Kind is what became of a clause.
type Kind string

// The kinds.
const (
	Added      Kind = "added"
	Removed    Kind = "removed" // or made void
	Changed    Kind = "changed"
	Renumbered Kind = "renumbered" // and otherwise the same
)

// Clause is a clause that differs. Its JSON is part of "shall diff --json".
type Clause struct {
	Kind      Kind   `json:"kind"`
	Number    string `json:"clause"`
	OldNumber string `json:"oldClause,omitempty"` // if it has another now
	Title     string `json:"title"`
	Lines     []Line `json:"lines"` // all of it, the heading first
}

// Line is a paragraph or a table's row, as it was and as it is. One of Old and New
// is empty if the line is added or removed.
type Line struct {
	Old   string `json:"old,omitempty"`
	New   string `json:"new,omitempty"`
	Depth int    `json:"-"` // in lists
	// Was and Is give the Line of its paragraph in each document, or 0.
	Was int `json:"-"`
	Is  int `json:"-"`
}

// Differs reports whether the line has changed.
func (l Line) Differs() bool { return l.Old != l.New }

// Part is some words of a line. Mark is "-" or "+", or "" for those that stay.
type Part struct{ Mark, Text string }

var token = regexp.MustCompile(`[\pL\pN]+ *|[^\pL\pN] *`)

// Parts returns the line as tracked changes would show it.
func (l Line) Parts() (parts []Part) {
	a, b := token.FindAllString(l.Old, -1), token.FindAllString(l.New, -1)
	add := func(mark string, words []string) {
		if len(words) > 0 {
			parts = append(parts, Part{mark, strings.Join(words, "")})
		}
	}
	bare := func(words []string) []string {
		trimmed := make([]string, len(words))
		for i, w := range words {
			trimmed[i] = strings.TrimRight(w, " ")
		}
		return trimmed
	}
	at := 0
	for _, d := range lcs.DiffLines(bare(a), bare(b)) {
		add("", b[at:d.ReplStart])
		add("-", a[d.Start:d.End])
		add("+", b[d.ReplStart:d.ReplEnd])
		at = d.ReplEnd
	}
	add("", b[at:])
	return parts
}

// Compare lists the clauses that differ, in the order of their numbers. The cover
// of a document, before its first numbered clause, is not compared.
func Compare(before, after docfile.Document) (all []Clause) {
	olds, news := sectionsOf(before.Paragraphs)[1:], sectionsOf(after.Paragraphs)[1:]
	was, taken := slices.Repeat([]int{unmatched}, len(news)), make([]bool, len(olds))
	for _, key := range []func(section) string{
		func(s section) string { return s.number() + " " + s.head.Text },
		func(s section) string { return movedKey(s, wording(s)) },
		func(s section) string { return movedKey(s, outline.Parent(s.number())) },
		section.number,
	} {
		free := map[string][]int{}
		for i, s := range olds {
			if !taken[i] {
				free[key(s)] = append(free[key(s)], i)
			}
		}
		for i, s := range news {
			if was[i] != unmatched {
				continue
			}
			if k := key(s); k != "" && len(free[k]) > 0 {
				was[i], taken[free[k][0]], free[k] = free[k][0], true, free[k][1:]
			}
		}
	}
	for i, s := range news {
		var old section
		if was[i] != unmatched {
			old = olds[was[i]]
		}
		if c, differs := compare(old, s); differs {
			all = append(all, c)
		}
	}
	for i, s := range olds {
		if !taken[i] {
			c, _ := compare(s, section{})
			all = append(all, c)
		}
	}
	slices.SortStableFunc(all, func(a, b Clause) int { return outline.Compare(a.Number, b.Number) })
	return all
}

// movedKey is what a clause keeps when it gets another number.
func movedKey(s section, rest string) string {
	if isVoid(s) {
		return ""
	}
	return s.head.Text + "\n" + rest
}

func wording(s section) string {
	var b strings.Builder
	for _, p := range s.body {
		b.WriteString(p.Text)
	}
	return b.String()
}

func isVoid(s section) bool {
	void := func(text string) bool { return outline.Step{Text: text}.IsVoid() }
	return void(s.head.Text) && len(s.body) == 0 || len(s.body) == 1 && void(s.body[0].Text)
}

func sameText(a, b docfile.Paragraph) bool {
	return a.Label == b.Label && a.Text == b.Text && a.Doubt == b.Doubt && a.Digest == b.Digest && a.Level == b.Level && a.Row == b.Row
}

// compare holds two sections together. Either may be the zero one.
func compare(old, now section) (c Clause, differs bool) {
	if sameText(old.head, now.head) && slices.EqualFunc(old.body, now.body, sameText) {
		return c, false
	}
	c = Clause{Kind: Changed, Number: now.number(), Title: now.head.Text}
	switch {
	case old.number() == "" && now.number() != "":
		c.Kind = Added
	case now.number() == "" && old.number() != "":
		c.Kind, c.Number, c.Title = Removed, old.number(), old.head.Text
	case isVoid(now) && !isVoid(old):
		c.Kind, c.Title = Removed, old.head.Text
	case old.number() != now.number():
		c.OldNumber = old.number()
	}
	head := func(s section) string {
		if units := unitsOf([]docfile.Paragraph{s.head}); s.number() != "" {
			return units[0].text
		}
		return ""
	}
	c.Lines = append([]Line{{Old: head(old), New: head(now)}}, linesOf(unitsOf(old.body), unitsOf(now.body))...)
	if c.OldNumber != "" && old.head.Text == now.head.Text && !slices.ContainsFunc(c.Lines[1:], Line.Differs) {
		c.Kind = Renumbered
	}
	return c, slices.ContainsFunc(c.Lines, Line.Differs)
}

func linesOf(a, b []unit) (lines []Line) {
	j := 0
	addUpTo := func(end int) {
		for ; j < end; j++ {
			lines = append(lines, Line{New: b[j].text, Depth: depthOf(b[j]), Is: b[j].first().Line})
		}
	}
	for i, m := range align(a, b, unit.exactKey) {
		l := Line{Old: a[i].text, Depth: depthOf(a[i]), Was: a[i].first().Line}
		if m != unmatched {
			addUpTo(m)
			was, is := a[i].first(), b[m].first()
			l.New, l.Depth, l.Is, j = b[m].text, depthOf(b[m]), is.Line, m+1
			switch {
			case a[i].exactKey() == b[m].exactKey() && (was.Level == is.Level || was.Level*is.Level == 0):
			case l.Old != l.New:
			case was.Kind == docfile.Figure:
				l.New += " [altered]"
			default: // indentation can show which list a step is in
				l.New += " [indented otherwise]"
			}
		}
		lines = append(lines, l)
	}
	addUpTo(len(b))
	return lines
}

func depthOf(u unit) int {
	if u.first().Kind == docfile.Item {
		return max(u.first().Level, 1)
	}
	return 0
}
