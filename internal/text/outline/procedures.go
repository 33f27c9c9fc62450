package outline

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/shall/internal/text/docfile"
)

// read divides the text under a heading into procedures and what is left.
func (c *Clause) read(body []docfile.Paragraph) {
	if m := stateTitle.FindStringSubmatch(c.Title); m != nil {
		c.State = &State{Name: m[1] + ": " + m[2]}
	} else if m := stateHead.FindStringSubmatch(c.Title); m != nil {
		c.State = &State{Name: m[1] + m[2] + m[3]}
	}
	c.body = body
	var text []docfile.Paragraph
	for _, p := range body {
		switch n := len(text); {
		case p.Kind == docfile.Note:
			if strings.Contains(p.Text, "shall") {
				c.remark(p.Line, "a note says \"shall\"; notes are informative, so it is not read")
			}
		case p.Kind == docfile.Caption, p.Kind >= docfile.Figure:
		case n > 0 && text[n-1].Kind == docfile.Item && p.Label == "" && p.Doubt == "" && len(text[n-1].Text) < 1000 && fillsIn.MatchString(p.Text):
			text[n-1].Text += " " + p.Text
		default:
			text = append(text, c.separate(p)...)
			if c.State != nil && startState.MatchString(p.Text) {
				c.State.Initial = true
			}
		}
	}
	if len(text) == 1 && void.MatchString(text[0].Text) && text[0].Doubt == "" {
		c.Void, c.State = true, nil
	} else {
		c.divide(text)
	}
	for i := range body {
		c.outOfFlow(body[i:])
	}
	slices.SortStableFunc(c.Stray, func(a, b Step) int { return a.Line - b.Line })
	c.Empty = len(text) == 0 && len(c.Stray) == 0
}

func (c *Clause) divide(text []docfile.Paragraph) {
	var rest []docfile.Paragraph
	for open := false; len(text) > 0; {
		p, n := text[0], 1
		continues := open && goesOn(p)
		if continues || p.Kind == docfile.Body && (opens(p.Text) || introduces(p, text[1:]) || !strings.HasSuffix(p.Text, ".") && leadsOn(text[1:])) {
			n += listLength(text[1:])
			c.Procedures = append(c.Procedures, Procedure{Opening: stepOf(p), Steps: c.nest(text[1:n]), Continues: continues})
			open = !strings.HasSuffix(text[n-1].Text, ".") || !slices.ContainsFunc(text[:n], func(p docfile.Paragraph) bool { return docfile.HasModal(p.Text) })
		} else {
			rest, open = append(rest, p), false
		}
		text = text[n:]
	}
	c.Void = void.MatchString(c.Title) && len(c.Procedures) == 0
	for _, p := range rest {
		c.leftOver(p)
	}
}

// introduces reports whether p, though not an opening that we know, leads into
// a list of requirements.
func introduces(p docfile.Paragraph, after []docfile.Paragraph) bool {
	for i, item := range after {
		if item.Kind != docfile.Item {
			break
		}
		if docfile.HasModal(item.Text) || i == 0 && (docfile.HasModal(p.Text) || opening.MatchString(p.Text)) {
			return true
		}
	}
	return false
}

// listLength counts the paragraphs of the list that text starts with. Other
// text inside the list belongs to it, as long as the numbering goes on after.
func listLength(text []docfile.Paragraph) int {
	n := 0
	for i, p := range text {
		switch {
		case p.Kind == docfile.Item && i > n && n > 0 && startsAnew(text[0], p):
			return n
		case p.Kind == docfile.Item:
			n = i + 1
		case p.Kind == docfile.Body && (opens(p.Text) || i == 0 && goesOn(p)):
			return n
		}
	}
	return n
}

// startsAnew reports whether p is the first item of another list like first's.
func startsAnew(first, p docfile.Paragraph) bool {
	return strings.Trim(p.Label, "().") == "1" || p.Label == first.Label && positions(p.Label)[0].series != unnumbered
}

// IsElision reports whether a paragraph says that text is left out, as "[...]" does.
func IsElision(text string) bool {
	return text != "" && strings.ContainsAny(text[:1], "[(<* -.") && elision.MatchString(text)
}

// leftOver decides about a paragraph outside any procedure. Beside a procedure
// every sentence could qualify it; elsewhere only one with a modal verb counts.
func (c *Clause) leftOver(p docfile.Paragraph) {
	s := stepOf(p)
	switch beside := len(c.Procedures) > 0; {
	case IsElision(p.Text):
		if !beside && !docfile.HasModal(p.Text) {
			return
		}
		s.Doubt = "the document leaves out part of the clause here"
	case docfile.HasModal(p.Text), beside && (isSentence(p) || p.Doubt != "" || p.Kind == docfile.Cell):
		if s.Doubt == "" {
			s.Doubt = "this text is part of no procedure"
		}
	case beside:
		c.remark(p.Line, "passed over %q, which is no sentence", Shorten(p.Text))
		return
	default:
		return
	}
	c.Stray = append(c.Stray, s)
}

// runOn finds a step that has lost the paragraph break before it.
var runOn = regexp.MustCompile(`^(.*?(?:;(?: ?(?:and|or))?|:|[a-z)'"]{2}\.)) ?((?:\d{1,2}[A-Za-z]?|[a-zA-Z]|[ivx]{2,6})[.)]) ?((?:shall|should|may|must|if) .*)$`)

// separate returns the steps that run together in one paragraph.
func (c *Clause) separate(p docfile.Paragraph) []docfile.Paragraph {
	var parts []docfile.Paragraph
	for (p.Kind == docfile.Item || p.Kind == docfile.Body) && mayRunOn(p.Text) && len(parts) < 100 {
		m := runOn.FindStringSubmatch(p.Text)
		if m == nil {
			break
		}
		c.remark(p.Line, "step %s shares a paragraph with what comes before it; it is read as a step of its own", m[2])
		p.Text = m[1]
		parts = append(parts, p)
		p.Kind, p.Label, p.Text, p.Level = docfile.Item, m[2], m[3], 0
	}
	return append(parts, p)
}

// mayRunOn spares runOn nearly every paragraph.
func mayRunOn(text string) bool {
	for i := 1; i < len(text); i++ {
		if text[i] == '.' || text[i] == ')' {
			word, _, _ := strings.Cut(strings.TrimPrefix(text[i+1:], " "), " ")
			if word == "if" || len(word) <= len("should") && docfile.HasModal(word) {
				return true
			}
		}
	}
	return false
}

// goesOn reports whether a paragraph starts in the middle of a sentence.
func goesOn(p docfile.Paragraph) bool {
	r, _ := utf8.DecodeRuneInString(p.Text)
	return p.Kind == docfile.Body && unicode.IsLower(r)
}

// leadsOn reports whether text starts with a list of conditions, or with nothing,
// after which the sentence goes on to requirements.
func leadsOn(text []docfile.Paragraph) bool {
	for range MaxLevels {
		n := slices.IndexFunc(text, func(p docfile.Paragraph) bool { return p.Kind != docfile.Item })
		if n < 0 || !goesOn(text[n]) {
			return false
		}
		if docfile.HasModal(text[n].Text) || introduces(text[n], text[n+1:]) {
			return true
		}
		text = text[n+1:]
	}
	return false
}

// outOfFlow decides about the figure, aside or unshown text that rest starts with.
func (c *Clause) outOfFlow(rest []docfile.Paragraph) {
	p, beside := rest[0], len(c.Procedures) > 0
	s := Step{Text: p.Text, Line: p.Line, Doubt: p.Doubt}
	switch p.Kind {
	case docfile.Unshown:
		if p.Label != "page header" && (beside || docfile.HasModal(p.Text)) {
			c.remark(p.Line, "passed over the %s %q, which Word does not print", p.Label, Shorten(p.Text))
		}
		return
	case docfile.Aside:
		if !docfile.HasModal(p.Text) && !opens(p.Text) && (!beside || !isSentence(p)) {
			if beside {
				c.remark(p.Line, "passed over the %s %q, which is no sentence", p.Label, Shorten(p.Text))
			}
			return
		}
		s.Doubt = "it is in a " + p.Label + ", outside the flow of the text"
	case docfile.Figure:
		near := rest[:min(len(rest), 8)]
		i := slices.IndexFunc(near, func(p docfile.Paragraph) bool { return p.Kind != docfile.Figure && p.Kind != docfile.Note })
		titled := i >= 0 && rest[i].Kind == docfile.Caption
		switch {
		case p.Doubt != "" && !titled:
		case beside && !titled:
			s.Doubt = "it stands beside a procedure and has no title, so it may hold a step"
		case beside || !titled || p.Doubt != "":
			c.remark(p.Line, "passed over %s, which cannot be read", p.Text)
			return
		default:
			return
		}
	default:
		return
	}
	c.Stray = append(c.Stray, s)
}

func isSentence(p docfile.Paragraph) bool {
	return p.Kind == docfile.Item || strings.ContainsAny(p.Text[max(0, len(p.Text)-1):], ".;:") ||
		strings.HasSuffix(p.Text, "; and") || strings.HasSuffix(p.Text, "; or")
}
