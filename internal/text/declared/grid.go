package declared

import (
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// grid is a table with a row of headings.
type grid struct {
	caption  string
	headings docfile.Row
	rows     []docfile.Row // without notes
}

func gridOf(t outline.Table) grid {
	g := grid{caption: t.Caption}
	for _, row := range t.Rows {
		switch text := strings.TrimSpace(strings.Join(row.Texts(), " ")); {
		case len(row) < 2 || text == "" || strings.HasPrefix(text, "NOTE"):
		case g.headings == nil:
			g.headings = row
		default:
			g.rows = append(g.rows, row)
		}
	}
	return g
}

// column finds the first heading that starts or ends with a word, given as a key,
// or is -1.
func (g grid) column(word string) int {
	return slices.IndexFunc(g.headings, func(c docfile.TableCell) bool {
		heading := key(c.Text())
		return strings.HasPrefix(heading, word) || strings.HasSuffix(heading, word)
	})
}

func (g grid) has(words ...string) bool {
	return !slices.ContainsFunc(words, func(w string) bool { return g.column(w) < 0 })
}

// cell returns a row's text under a heading. Editing leaves the grid's columns
// ragged, so they count only where a row has other cells than the headings.
func (g grid) cell(row docfile.Row, word string) string {
	i := g.column(word)
	if i < 0 {
		return ""
	}
	if len(row) == len(g.headings) {
		return row[i].Text()
	}
	for _, c := range slices.Backward(row) {
		if c.Column <= g.headings[i].Column {
			return c.Text()
		}
	}
	return ""
}

// key reduces a title to its letters and digits, in lower case.
func key(title string) string {
	return strings.Map(func(r rune) rune {
		if lower := r | 0x20; lower >= 'a' && lower <= 'z' || r >= '0' && r <= '9' {
			return lower
		}
		return -1
	}, title)
}

// sameWords reports whether two titles differ at most in the order of their words.
func sameWords(a, b string) bool {
	sorted := func(s string) []string { return slices.Sorted(slices.Values(words(strings.ToLower(s)))) }
	return slices.Equal(sorted(a), sorted(b))
}

// near reports whether title is known, misspelt or with one more word inside it.
func near(title, known string) bool {
	ws := words(title)
	for i := 1; i < len(ws)-1; i++ {
		if key(strings.Join(slices.Delete(slices.Clone(ws), i, i+1), "")) == key(known) {
			return true
		}
	}
	return len(known) > 12 && levenshtein.ComputeDistance(key(title), key(known)) <= len(known)/12
}

var clauseNumber = regexp.MustCompile(`\b(?:\d{1,2}[A-Z]?|[A-Z])(?:\.(?:\d{1,3}[A-Za-z]?|[XYZxyz]))+\b`)

// cited returns the clause of this document that a text refers to, or "".
func cited(text string) string {
	if strings.Contains(text, "TS ") || strings.Contains(text, "RFC ") {
		return ""
	}
	return clauseNumber.FindString(text)
}

// prose returns all the text of a clause on one line.
func prose(c outline.Clause) string {
	var b strings.Builder
	for _, p := range c.Paragraphs() {
		if p.Kind != docfile.Unshown && p.Kind != docfile.Note {
			b.WriteString(p.Text + " ")
		}
	}
	return b.String()
}

// without drops a last word from a title, whatever its case.
func without(title string, words ...string) string {
	title = strings.TrimSpace(title)
	for _, w := range words {
		if n := len(title) - len(w) - 1; n > 0 && strings.EqualFold(title[n:], " "+w) {
			title = strings.TrimSpace(title[:n])
		}
	}
	return title
}
