// Package outline finds the structure of a text written in 3GPP's manner: its
// clauses, the states that they define, and their procedures with nested
// steps. It leaves the sentences unread, and drops none that could be a
// requirement.
package outline

import (
	"fmt"
	"regexp"
	"slices"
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
	// Continues is set when Opening goes on with the sentence of the procedure
	// before, whose Steps are then a list of conditions: "..., if: 1) 2) then:".
	Continues bool
}

// Step is a list item, or a paragraph that stands in the place of one.
type Step struct {
	Number string // with those of the items above it: "6) ii)"
	Text   string
	Line   int
	Doubt  string // why it cannot be read, whatever it says
	Steps  []Step
	// Continues is set when the step has no number and goes on with the one before
	// it, as "then ..." and "otherwise, ..." do after a list of conditions.
	Continues bool
}

// Remark is something that a reader should know about a place in the text.
type Remark struct {
	Line int
	Text string
}

var (
	resumes    = regexp.MustCompile(`^(?:then|otherwise|else)\b`)
	opening    = regexp.MustCompile(`(?i)^(?:for [^,:]{1,80}?,? )?(?:(?:when|while|if) in |in (?:the |any )?(?:state )?["']|in any state|upon |on (?:receiving|receipt|reception|expiry|expiration) )`)
	stateTitle = regexp.MustCompile(`^["']?([A-Z][A-Za-z]{0,3}\d{1,2}[A-Za-z]?) ?: ?([^"']+)["']?$`)
	stateHead  = regexp.MustCompile(`^State ?:? ["']([^"']+)["']$|^State ?: ([^"']+)$|^["']([^"']+)["'] state$`)
	startState = regexp.MustCompile(`(?i)\bis the (?:start|initial) state\b`)
	void       = regexp.MustCompile(`(?i)^[(\[]?void[)\]]?[.;]?(?: and| or)?$`)
	elision    = regexp.MustCompile(`(?i)^[\[(<* -]*(?:\.\.\.|\. \. \.)|^[\[(<* -]+.*\b(?:omitted|skipped|unchanged|snip|not shown)\b`)
	fillsIn    = regexp.MustCompile(`^In the .* message\b.*:$`)
)

// IsVoid reports whether the step has been withdrawn, keeping its number.
func (s Step) IsVoid() bool { return len(s.Steps) == 0 && s.Doubt == "" && void.MatchString(s.Text) }

// Paragraphs returns all that stands under the heading, in order.
func (c Clause) Paragraphs() []docfile.Paragraph { return c.body }

// Table is a Word table with its title, if one stands just before it.
type Table struct {
	*docfile.Table
	Caption string
	Line    int
}

// Tables returns the clause's Word tables.
func (c Clause) Tables() []Table {
	var tables []Table
	caption := ""
	for _, p := range c.body {
		switch n := len(tables); {
		case p.Kind == docfile.Caption:
			caption = p.Text
		case p.Table == nil:
			caption = ""
		case n == 0 || tables[n-1].Table != p.Table:
			tables, caption = append(tables, Table{p.Table, caption, p.Line}), ""
		}
	}
	return tables
}

// Parse finds the clauses. The cover of a CR, and whatever follows its last
// change, is left out. Text under no heading is a clause without a number.
func Parse(paragraphs []docfile.Paragraph) []Clause {
	paragraphs = paragraphs[CoverLength(paragraphs):]
	var clauses []Clause
	var head docfile.Paragraph
	from := 0
	finish := func(to int) {
		body := paragraphs[from:to]
		from = to + 1
		if head.Kind == docfile.ChangeEnd && !slices.ContainsFunc(body, isProcedural) {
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

func opens(text string) bool {
	return (strings.HasSuffix(text, ":") || docfile.HasModal(text)) && opening.MatchString(text)
}

// withoutContents drops the empty first copy of a heading that comes twice: it
// is from a table of contents, or repeated for context.
func withoutContents(clauses []Clause) []Clause {
	last := map[string]int{}
	for i, c := range clauses {
		last[c.Number] = i
	}
	kept := make([]Clause, 0, len(clauses))
	for i, c := range clauses {
		if last[c.Number] == i || !c.Empty || c.Void || len(c.Remarks) > 0 {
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
