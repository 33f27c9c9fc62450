package outline

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/shall/internal/text/docfile"
)

// MaxLevels is the limit on lists within lists.
const MaxLevels = 12

// series is a way of numbering a list.
type series int

const (
	unnumbered series = iota
	digits
	letters
	romans
	capitals
	capitalRomans
)

// position is one reading of a label: "i)" is the ninth letter or the first
// roman numeral.
type position struct {
	series   series
	n        int
	inserted bool // as "3a)", which follows "3)" without renumbering the rest
}

var romanValues = func() map[string]int {
	values := map[string]int{}
	for n := 1; n < 40; n++ {
		values[docfile.Roman(n)] = n
	}
	return values
}()

func positions(label string) []position {
	s := strings.Trim(label, "().,:")
	if s == "" || strings.ContainsAny(s, "-•*") {
		return []position{{series: unnumbered}}
	}
	if number := strings.TrimRightFunc(s, func(r rune) bool { return r > '9' }); s[0] <= '9' {
		n, _ := strconv.Atoi(number)
		return []position{{digits, n, number != s}}
	}
	lower := strings.ToLower(s)
	letter, roman := letters, romans
	if lower != s {
		letter, roman = capitals, capitalRomans
	}
	var all []position
	if n := romanValues[lower]; n > 0 {
		all = append(all, position{series: roman, n: n})
	}
	if len(s) == 1 || len(all) == 0 {
		all = append(all, position{letter, int(lower[0]-'a') + 1, len(s) > 1})
	}
	return all
}

func (p position) follows(q position) bool {
	return p.series == q.series && (p.series == unnumbered || p.n == q.n+1 && !p.inserted || p.n == q.n && p.inserted)
}

// level is an open list.
type level struct {
	at    position // of its latest item
	style int
	steps []Step
}

func (l *level) last() *Step { return &l.steps[len(l.steps)-1] }

// nest arranges items by their numbers. Word's list styles settle only what the
// numbers leave open, since authors get them wrong more often.
func (c *Clause) nest(items []docfile.Paragraph) []Step {
	var open []level
	closeTo := func(n int) {
		for ; len(open) > n; open = open[:len(open)-1] {
			above := open[len(open)-2].last()
			above.Steps = append(above.Steps, open[len(open)-1].steps...)
		}
	}
	for _, p := range items {
		s := stepOf(p)
		depth, at, inOrder := place(open, p)
		switch {
		case p.Kind != docfile.Item:
			s.Doubt = "this text stands inside the list but is not a step"
			if depth = max(len(open)-1, 0); len(open) > 0 {
				at = open[depth].at
			}
		case depth >= MaxLevels:
			s.Doubt = fmt.Sprintf("lists nest deeper than the limit of %d levels", MaxLevels)
			depth = MaxLevels - 1
		case at.series == unnumbered && len(open) > 1 && p.Level == 0 && depth < len(open) && (p.Label == "" || open[len(open)-2].at.series == unnumbered):
			s.Doubt = "nothing shows which list this step belongs to"
		case depth < len(open) && p.Level > 0 && depth > 0 && p.Level == open[depth-1].style && p.Level != open[depth].style:
			c.remark(p.Line, "step %s is styled as an item of the outer list; it is placed by its number", p.Label)
		}
		if depth == len(open) {
			open = append(open, level{style: p.Level})
		}
		closeTo(depth + 1)
		l := &open[depth]
		if s.Number == "" || at.series == unnumbered {
			s.Continues = len(l.steps) > 0 && p.Label == "" && resumes.MatchString(p.Text)
			s.Number = "#" + strconv.Itoa(len(l.steps)+1)
		}
		if depth > 0 {
			s.Number = open[depth-1].last().Number + " " + s.Number
		}
		if !inOrder && p.Kind == docfile.Item {
			if len(l.steps) == 0 {
				c.remark(p.Line, "a list starts at step %s; check that no text is missing", s.Number)
			} else {
				c.remark(p.Line, "step %s follows step %s; check that no text is missing", s.Number, l.last().Number)
			}
		}
		// A step without a number does not end the count of those around it.
		if l.steps = append(l.steps, s); at.series != unnumbered {
			l.at = at
		}
	}
	if len(open) == 0 {
		return nil
	}
	if end := open[len(open)-1].last(); strings.HasSuffix(end.Text, "; and") {
		c.remark(end.Line, "the list ends with \"and\" at step %s; check that no text is missing", end.Number)
	}
	closeTo(1)
	return open[0].steps
}

// place finds the open list that p belongs to, or len(open) for a new one.
func place(open []level, p docfile.Paragraph) (depth int, at position, inOrder bool) {
	readings := positions(p.Label)
	announced := len(open) == 0 || strings.HasSuffix(open[len(open)-1].last().Text, ":")
	best := -1
	consider := func(d int, r position, ordered bool, score int) {
		if d < len(open) && p.Level > 0 && p.Level == open[d].style ||
			d == len(open) && d > 0 && open[d-1].style > 0 && p.Level > open[d-1].style {
			score += 3
		}
		if score > best {
			best, depth, at, inOrder = score, d, r, ordered
		}
	}
	for _, r := range readings {
		first := r.series == unnumbered || r.n == 1 && !r.inserted
		switch {
		case announced && first:
			consider(len(open), r, true, 22)
		case first && r.series != unnumbered:
			consider(len(open), r, true, 8)
		case announced:
			consider(len(open), r, false, 12)
		default:
			consider(len(open), r, false, 0)
		}
		for d := len(open) - 1; d >= 0; d-- {
			switch {
			case r.follows(open[d].at):
				consider(d, r, true, 20)
			case r.series == open[d].at.series:
				// A number that has been lost explains a gap.
				consider(d, r, r.n == open[d].at.n+2 && strings.Contains(open[d].last().Number, "#"), 10)
			case r.series == unnumbered:
				consider(d, r, true, 4)
			}
		}
	}
	return depth, at, inOrder
}
