// Package outline finds the structure of a text written in 3GPP's manner: its
// clauses, the states that they define, and their procedures with nested
// steps. It leaves the sentences unread, and drops none that could be a
// requirement.
package outline

import (
	"fmt"
	"regexp"
	"strings"

	"example.com/shall/internal/text/docfile"
)

// Clause is a heading and the text under it, without its subclauses.
type Clause struct {
	Number, Title string
	Line          int
	// Void is set for a clause that has been withdrawn.
	Void bool
	// State is the state that the clause defines, if it defines one.
	State *State
	// Within is the state named by an enclosing heading, as in "State: 'idle'".
	Within     string
	Procedures []Procedure
	// Stray holds the paragraphs that may be requirements and are part of no
	// procedure.
	Stray []Step
	// Remarks are oddities that do not stop the reading.
	Remarks []Remark
	// Empty is set when nothing but notes and captions is under the heading.
	Empty bool

	body []docfile.Paragraph
}

// State is a state's definition.
type State struct {
	Name    string // as the text quotes it: "S1: start-stop"
	Initial bool   // the text says that the machine starts here
}

// Procedure is an opening sentence and the list that follows it, if any.
type Procedure struct {
	Opening Step
	Steps   []Step
}

// Step is a list item, or a paragraph that stands in the place of one.
type Step struct {
	Number string // with those of the items above it: "6) ii)"
	Text   string
	Line   int
	Doubt  string // why it cannot be read, whatever it says
	Steps  []Step
}

// Remark is something that a reader should know about a place in the text.
type Remark struct {
	Line int
	Text string
}

var (
	requirement = regexp.MustCompile(`(?i)\b(?:shall|should|may|must)\b`)
	opening     = regexp.MustCompile(`(?i)^(?:for [^,:]{1,80}?,? )?(?:(?:when|while|if) in |in (?:the |any )?(?:state )?["']|in any state|upon |on (?:receiving|receipt|reception|expiry|expiration) )`)
	stateTitle  = regexp.MustCompile(`^["']?([A-Z][A-Za-z]{0,3}\d{1,2}[A-Za-z]?) ?: ?([^"']+)["']?$`)
	stateHead   = regexp.MustCompile(`^State ?:? ["']([^"']+)["']$|^State ?: ([^"']+)$|^["']([^"']+)["'] state$`)
	startState  = regexp.MustCompile(`(?i)\bis the (?:start|initial) state\b`)
	void        = regexp.MustCompile(`(?i)^[(\[]?void[)\]]?[.;]?(?: and| or)?$`)
	elision     = regexp.MustCompile(`(?i)^[\[(<* -]*(?:\.\.\.|\. \. \.)|^[\[(<* -]+.*\b(?:omitted|skipped|unchanged|snip|not shown)\b`)
	fillsIn     = regexp.MustCompile(`^In the .* message\b.*:$`)
)

// IsVoid reports whether the step has been withdrawn, keeping its number.
func (s Step) IsVoid() bool { return len(s.Steps) == 0 && s.Doubt == "" && void.MatchString(s.Text) }

// Parse finds the clauses. The cover of a CR, and whatever follows its last
// change, is left out. Text under no heading is a clause without a number.
func Parse(paragraphs []docfile.Paragraph) []Clause {
	paragraphs = withoutCover(paragraphs)
	var clauses []Clause
	var head docfile.Paragraph
	from := 0
	finish := func(to int) {
		body := paragraphs[from:to]
		from = to + 1
		if head.Kind == docfile.ChangeEnd && !hasOpening(body) {
			return
		}
		c := Clause{Line: head.Line}
		if head.Kind == docfile.Heading {
			c.Number, c.Title = head.Label, head.Text
		} else if len(body) == 0 {
			return
		} else {
			c.Line = body[0].Line
		}
		c.read(body)
		if head.Doubt != "" {
			c.Stray = append(c.Stray, Step{Text: head.Text, Line: head.Line, Doubt: head.Doubt})
		}
		clauses = append(clauses, c)
	}
	for i, p := range paragraphs {
		// A title without a number divides a clause, but does not end it.
		if p.Kind == docfile.Heading && (p.Label != "" || head.Label == "") || p.Kind >= docfile.ChangeFrom {
			finish(i)
			head = p
		}
	}
	finish(len(paragraphs))
	clauses = withoutContents(clauses)
	inheritStates(clauses)
	return clauses
}

// withoutCover drops what precedes a CR's first change, which often quotes the
// text as it was. A first marker that does not say that it is the first counts
// as such only when no numbered procedure comes before it.
func withoutCover(paragraphs []docfile.Paragraph) []docfile.Paragraph {
	numbered, procedures := false, false
	for i, p := range paragraphs {
		switch {
		case p.Kind == docfile.ChangeFrom, p.Kind == docfile.ChangeNext && !procedures:
			return paragraphs[i:]
		case p.Kind > docfile.ChangeFrom:
			return paragraphs
		case p.Kind == docfile.Heading:
			numbered = strings.Contains(p.Label, ".")
			procedures = procedures || numbered && void.MatchString(p.Text)
		case numbered && hasOpening(paragraphs[i:i+1]):
			procedures = true
		}
	}
	return paragraphs
}

func hasOpening(body []docfile.Paragraph) bool {
	for _, p := range body {
		if p.Kind == docfile.Body && opens(p.Text) {
			return true
		}
	}
	return false
}

func opens(text string) bool {
	return opening.MatchString(text) && (strings.HasSuffix(text, ":") || requirement.MatchString(text))
}

// withoutContents drops the empty first copy of a heading that comes twice: it
// is from a table of contents, or repeated for context.
func withoutContents(clauses []Clause) []Clause {
	last := map[string]int{}
	for i, c := range clauses {
		last[c.Number] = i
	}
	var kept []Clause
	for i, c := range clauses {
		if last[c.Number] == i || !c.Empty || c.Void {
			kept = append(kept, c)
		}
	}
	return kept
}

func inheritStates(clauses []Clause) {
	named := map[string]string{}
	for i := range clauses {
		c := &clauses[i]
		if c.State != nil && stateHead.MatchString(c.Title) {
			named[c.Number] = c.State.Name
		}
		for n := c.Number; n != "" && c.Within == ""; n = Parent(n) {
			c.Within = named[n]
		}
	}
}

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
		case p.Kind == docfile.Caption:
		case n > 0 && text[n-1].Kind == docfile.Item && p.Label == "" && p.Doubt == "" && len(text[n-1].Text) < 1000 && fillsIn.MatchString(p.Text):
			text[n-1].Text += " " + p.Text
		default:
			text = append(text, p)
			if c.State != nil && startState.MatchString(p.Text) {
				c.State.Initial = true
			}
		}
	}
	c.Empty = len(text) == 0
	if len(text) == 1 && void.MatchString(text[0].Text) {
		c.Void, c.State = true, nil
		return
	}
	var rest []docfile.Paragraph
	for len(text) > 0 {
		n := 1
		if p := text[0]; p.Kind == docfile.Body && (opens(p.Text) || introduces(p, text[1:])) {
			n += listLength(text[1:])
			c.Procedures = append(c.Procedures, Procedure{Opening: stepOf(p), Steps: c.nest(text[1:n])})
		} else {
			rest = append(rest, p)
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
		if requirement.MatchString(item.Text) || i == 0 && (requirement.MatchString(p.Text) || opening.MatchString(p.Text)) {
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
		case p.Kind == docfile.Item && i > n && n > 0 && strings.Trim(p.Label, "().") == "1":
			return n
		case p.Kind == docfile.Item:
			n = i + 1
		case p.Kind == docfile.Body && opens(p.Text):
			return n
		}
	}
	return n
}

// leftOver decides about a paragraph outside any procedure. Beside a procedure
// every sentence could qualify it; elsewhere only one with a modal verb counts.
func (c *Clause) leftOver(p docfile.Paragraph) {
	s := stepOf(p)
	sentence := strings.ContainsAny(p.Text[max(0, len(p.Text)-1):], ".;:") || p.Kind == docfile.Item
	switch beside := len(c.Procedures) > 0; {
	case elision.MatchString(p.Text):
		if !beside {
			return
		}
		s.Doubt = "the document leaves out part of the clause here"
	case requirement.MatchString(p.Text), beside && (sentence || p.Kind == docfile.Cell):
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

func stepOf(p docfile.Paragraph) Step {
	return Step{Number: p.Label, Text: p.Text, Line: p.Line, Doubt: p.Doubt}
}

func (c *Clause) remark(line int, format string, args ...any) {
	c.Remarks = append(c.Remarks, Remark{line, fmt.Sprintf(format, args...)})
}

// Shorten cuts text to a length that suits a message.
func Shorten(text string) string {
	if r := []rune(text); len(r) > 100 {
		return string(r[:97]) + "..."
	}
	return text
}
