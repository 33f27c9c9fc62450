package review

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
)

// clause gathers what a table cites one clause for.
type clause struct {
	Number, Title string
	More          int // how many rules the title leaves out
	Rules         []rule
	Terms         []*model.Term
	Ignores       []string // the kinds of event that it says to ignore
	Wording       *outline.Clause
	Lines         []outline.Line // those of Wording that it cites
}

// clauses returns them in the document's order, and whether any has its wording.
func clauses(t *model.Table, wording map[string]outline.Clause) (all []*clause, worded bool) {
	get := func(number string) *clause {
		if i := slices.IndexFunc(all, func(c *clause) bool { return c.Number == number }); i >= 0 {
			return all[i]
		}
		c := &clause{Number: number}
		if text, ok := wording[heading(number)]; ok {
			c.Wording, c.Lines, worded = &text, citedLines(number, text.Lines()), true
		}
		all = append(all, c)
		return c
	}
	for _, m := range t.Parts() {
		for _, r := range m.Rules {
			c := get(r.Clause)
			c.Rules = append(c.Rules, rule{r, m.Name})
		}
		for _, term := range m.Terms {
			if term.Clause != "" {
				c := get(term.Clause)
				if !slices.ContainsFunc(c.Terms, func(o *model.Term) bool { return o.Name == term.Name && o.Text == term.Text }) {
					c.Terms = append(c.Terms, term)
				}
			}
		}
		for kind, number := range m.Unhandled {
			if what := [...]string{"a request of the user", "a message", "the expiry of a timer"}[kind]; number != "" && !slices.Contains(get(number).Ignores, what) {
				get(number).Ignores = append(get(number).Ignores, what)
			}
		}
	}
	for _, c := range all {
		c.entitle()
	}
	slices.SortStableFunc(all, func(a, b *clause) int {
		return cmp.Or(outline.Compare(heading(a.Number), heading(b.Number)), cmp.Compare(rank(a.Number), rank(b.Number)))
	})
	return all, worded
}

// entitle names a clause after its first two rules, or what it defines or ignores.
func (c *clause) entitle() {
	if c.Rules == nil && c.Terms != nil {
		c.Title = "the meaning of " + strings.Join(model.Names(c.Terms), ", ")
		return
	}
	if c.Rules == nil {
		c.Title = "ignoring " + strings.Join(c.Ignores, " or ") + " that no rule handles"
		return
	}
	var titles []string
	for _, r := range c.Rules {
		if title := cmp.Or(r.Title, r.Events()); !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
	}
	c.Title, c.More = strings.Join(titles[:min(len(titles), 2)], "; "), max(len(titles)-2, 0)
}

// heading returns the number of the heading that a citation such as "5.2 step 3" is under.
func heading(citation string) string {
	number, _, _ := strings.Cut(citation, " ")
	return number
}

var stepRange = regexp.MustCompile(`^\S+ steps? (\d{1,4})[a-z]?(?:-(\d{1,4})[a-z]?)?$`)

// citedSteps returns the first and last step that a citation names, or zeros.
func citedSteps(citation string) (first, last int) {
	if m := stepRange.FindStringSubmatch(citation); m != nil {
		return leadingNumber(m[1]), leadingNumber(cmp.Or(m[2], m[1]))
	}
	return 0, 0
}

func leadingNumber(text string) (n int) {
	_, _ = fmt.Sscanf(text, "%d", &n) // 0 for none
	return n
}

// rank orders the citations under one heading: itself, its steps, and the rest.
func rank(citation string) int {
	if first, _ := citedSteps(citation); first > 0 || citation == heading(citation) {
		return first
	}
	return math.MaxInt
}

// citedLines returns the lines of a clause that a citation names. Steps are
// those of its longest list, since pre-conditions are numbered too. If they
// cannot be found, it returns the whole clause.
func citedLines(citation string, lines []outline.Line) []outline.Line {
	if _, part, _ := strings.Cut(citation, " "); part != "" {
		if i := slices.IndexFunc(lines, func(l outline.Line) bool { return strings.HasPrefix(strings.TrimSpace(l.Label+" "+l.Text), part+":") }); i >= 0 {
			return lines[i : i+1] // a note
		}
	}
	first, last := citedSteps(citation)
	var best, cited []outline.Line
	step, longest := 0, 0
	for _, line := range lines {
		if n := leadingNumber(line.Label); n > 0 && line.Depth <= 1 {
			if n < step {
				cited = nil
			}
			step = n
		}
		if first > 0 && first <= step && step <= last && line.Depth > 0 {
			cited = append(cited, line)
		}
		if step >= longest {
			best, longest = cited, step
		}
	}
	if best == nil {
		return lines
	}
	return best
}

// Cites reports whether a table cites any of a document's clauses.
func Cites(t *model.Table, wording map[string]outline.Clause) bool {
	_, worded := clauses(t, wording)
	return worded
}
