// Package change works on the words of two versions of a specification. It applies
// a CR to the text that it changes, and lists what differs, clause by clause. It
// reads no sentence, so it misses no change for want of understanding it.
package change

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// section is a numbered heading and what stands under it. The text before the
// first heading is a section whose head has no label.
type section struct {
	head docfile.Paragraph
	body []docfile.Paragraph
}

func (s section) number() string { return s.head.Label }

func isHead(p docfile.Paragraph) bool { return p.Kind == docfile.Heading && p.Label != "" }

func sectionsOf(paragraphs []docfile.Paragraph) []section {
	all, from := []section{{}}, 0
	for i, p := range paragraphs {
		if isHead(p) {
			all[len(all)-1].body = paragraphs[from:i:i]
			all, from = append(all, section{head: p}), i+1
		}
	}
	all[len(all)-1].body = slices.Clip(paragraphs[from:])
	return all
}

// unit is what is compared as one: a paragraph, or a row of a table.
type unit struct {
	text       string
	paragraphs []docfile.Paragraph
	changed    bool // it comes from the CR
}

func (u unit) first() docfile.Paragraph { return u.paragraphs[0] }

func (u unit) isElision() bool { return outline.IsElision(u.text) && !docfile.HasModal(u.text) }

// key leaves out spacing, which differs with every export.
func (u unit) key() string { return strings.ReplaceAll(u.text, " ", "") }

// exactKey tells spacing and pictures apart. Copying one into a CR can change its bytes.
func (u unit) exactKey() string {
	if digest := u.first().Digest; digest != 0 {
		return fmt.Sprint(u.text, digest)
	}
	return u.text
}

func unitsOf(body []docfile.Paragraph) (units []unit) {
	for i, p := range body {
		n := len(units)
		switch {
		case p.Kind >= docfile.Unshown:
		case p.Table == nil:
			text := strings.TrimSpace(p.Label + " " + p.Text)
			if p.Kind == docfile.Aside {
				text = "[" + p.Label + "] " + p.Text
			}
			if p.Doubt != "" { // striking a step through changes it, though no word differs
				text += " [" + p.Doubt + "]"
			}
			units = append(units, unit{text: text, paragraphs: body[i : i+1 : i+1]})
		default:
			if n == 0 || units[n-1].first().Table != p.Table || units[n-1].first().Row != p.Row {
				cells := slices.DeleteFunc(p.Table.Rows[p.Row].Texts(), func(s string) bool { return s == "" })
				units, n = append(units, unit{text: strings.Join(cells, " | ")}), n+1
			}
			u := &units[n-1]
			if u.paragraphs = append(u.paragraphs, p); p.Doubt != "" && !strings.HasSuffix(u.text, "]") {
				u.text += " [" + p.Doubt + "]"
			}
		}
	}
	return units
}

// paragraphsOf undoes unitsOf. Rows that follow one another become one table,
// whichever document each came from.
func paragraphsOf(units []unit) (body []docfile.Paragraph) {
	var table *docfile.Table
	for i, u := range units {
		source := u.first().Table
		if source == nil {
			body, table = append(body, u.paragraphs...), nil
			continue
		}
		if table == nil || units[i-1].changed == u.changed && units[i-1].first().Table != source {
			table = &docfile.Table{}
		}
		table.Rows = append(table.Rows, source.Rows[u.first().Row])
		for _, p := range u.paragraphs {
			p.Table, p.Row = table, len(table.Rows)-1
			body = append(body, p)
		}
	}
	return body
}

const unmatched = -1

// align returns, for each of a, the unit of b that is the same or a rewording of
// it. The matches keep their order.
func align(a, b []unit, key func(unit) string) []int {
	keys := func(units []unit) []string {
		all := make([]string, len(units))
		for i, u := range units {
			all[i] = key(u)
		}
		return all
	}
	match := slices.Repeat([]int{unmatched}, len(a))
	i, j := 0, 0
	for _, d := range append(lcs.DiffLines(keys(a), keys(b)), lcs.Diff{Start: len(a), End: len(a), ReplStart: len(b), ReplEnd: len(b)}) {
		for ; i < d.Start; i, j = i+1, j+1 {
			match[i] = j
		}
		pairUp(a[d.Start:d.End], b[d.ReplStart:d.ReplEnd], func(x, y int) { match[d.Start+x] = d.ReplStart + y })
		i, j = d.End, d.ReplEnd
	}
	return match
}

// pairUp matches rewordings so that the pairs are as alike as they can be. Long
// runs that have no unit in common are left as removed and added.
func pairUp(a, b []unit, pair func(i, j int)) {
	if len(a)*len(b) == 0 || len(a)*len(b) > 10_000 {
		return
	}
	bags := make([]bag, len(b))
	for j, u := range b {
		bags[j] = bagOf(u.text)
	}
	best := make([][]float64, len(a)+1) // of a[i:] with b[j:]
	best[len(a)] = make([]float64, len(b)+1)
	for i := len(a) - 1; i >= 0; i-- {
		best[i] = make([]float64, len(b)+1)
		own := bagOf(a[i].text)
		for j := len(b) - 1; j >= 0; j-- {
			best[i][j] = max(best[i+1][j], best[i][j+1])
			score := own.likeness(bags[j])
			if label := a[i].first().Label; label != "" && label == b[j].first().Label {
				score += 0.25
			}
			if score >= 0.5 {
				best[i][j] = max(best[i][j], score+best[i+1][j+1])
			}
		}
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch best[i][j] {
		case best[i][j+1]:
			j++
		case best[i+1][j]:
			i++
		default:
			pair(i, j)
			i, j = i+1, j+1
		}
	}
}

// bag is the words of a text.
type bag map[string]bool

func bagOf(text string) bag {
	words := bag{}
	for w := range strings.FieldsSeq(text) {
		words[strings.Trim(w, ".,;:")] = true
	}
	return words
}

// likeness is the share of words in common, from 0 to 1.
func (a bag) likeness(b bag) float64 {
	common := 0
	for w := range a {
		if b[w] {
			common++
		}
	}
	return float64(2*common) / float64(max(len(a)+len(b), 1))
}
