package reading

import (
	"slices"
	"strings"
)

// Reading is what the text of one machine, or of several that belong together, says.
type Reading struct {
	Machines []*Thing
	// Shared holds the messages, records and enumerations.
	Shared []*Thing
	Rules  []*Rule
	// Unhandled cites, for each machine, the clauses that say to ignore the inputs,
	// messages and expiries that no procedure handles.
	Unhandled map[*Thing]map[Kind]string
	// Sentences holds every step and opening sentence, in the text's order.
	Sentences []*Sentence
	// Mentions holds each state, timer, counter and message as it is written.
	Mentions []Mention
	Remarks  []Remark
}

// Class is what became of a step.
type Class string

// The classes.
const (
	Read      Class = "read"      // the table says what it says
	Delegated Class = "delegated" // it concerns only the host
	NotRead   Class = "unread"
)

// Sentence is a step of the text, an opening sentence or a stray requirement.
type Sentence struct {
	Place
	Machine *Thing
	Text    string
	Class   Class
	// Step is set for a step, and for a sentence that is a whole procedure.
	Step  bool
	Cause Cause
	Why   string
	Cites []string
	// Rule is the rule that it belongs to, if any.
	Rule *Rule
	// Term is what a sentence of a calculation goes to make.
	Term *Thing
}

// Says words what the table makes of the sentence.
func (s *Sentence) Says() string {
	switch {
	case s.Class == NotRead:
		return ""
	case s.Term != nil:
		return strings.TrimSuffix(s.Term.Name+" is "+s.Term.Is.String()+", from "+s.Term.Choice, ", from ")
	case s.Rule == nil:
		return ""
	}
	var own []*Step
	var find func(steps []*Step)
	find = func(steps []*Step) {
		for _, step := range steps {
			if step.Place == s.Place {
				own = append(own, step)
			} else {
				find(step.Steps)
			}
		}
	}
	if find(s.Rule.Steps); own == nil && s.Number == "" {
		return s.Rule.Head()
	}
	return outline(own, func(step *Step) bool { return step.Place == s.Place })
}

// Cause is a kind of reason for which text is unread.
type Cause string

// The causes, worded to follow a count.
const (
	CauseStep      Cause = "a step on a timer, state, stored value or message, in a form that import does not know"
	CauseCondition Cause = "a test of a timer, state or stored value, in a form that import does not know"
	CauseOpening   Cause = "an opening sentence that gives no state or trigger that import knows"
	CauseName      Cause = "a name that is not declared, or does not fit"
	CauseNegated   Cause = "a prohibition"
	CauseFlow      Cause = "a step that directs the procedure itself"
	CausePart      Cause = "part of a step that is unread"
	CauseLayout    Cause = "text outside a procedure, or whose layout leaves a doubt"
	CauseTable     Cause = "a procedure that no table can hold as it is"
)

// Unread is a piece of text that was not understood.
type Unread struct {
	Place
	Text  string
	Cause Cause
	Why   string
}

// Mention is a name as the text writes it in one place.
type Mention struct {
	Place
	Thing *Thing
	// Title is the title or purpose that it is given there, if any.
	Title string
}

// Slip is a kind of fault of the text that does not stop the reading.
type Slip string

// The slips. A Remark with none is for information.
const (
	TwoNames    Slip = "two-names"     // one thing is called by another name
	LacksField  Slip = "no-such-field" // a step sets or reads a field that the message lacks
	NoMessage   Slip = "no-message"    // a step reads a message that is not at hand
	NoModal     Slip = "no-shall"      // a step lacks its "shall"
	Undefined   Slip = "undefined"     // no heading defines a state
	OtherState  Slip = "other-state"   // a step remains in a state that the procedure is not in
	NoKey       Slip = "no-key"        // a step does not say whose timer it starts
	Numbering   Slip = "numbering"     // the numbers of a list are out of order, or its layout is odd
	Description Slip = ""
)

// Remark is something about the text that a person should know.
type Remark struct {
	Place
	Slip Slip
	Text string
}

// Counts says what became of a text's steps. An opening sentence or a stray
// requirement that is unread counts as one more step.
type Counts struct {
	Steps     int `json:"steps"`
	Read      int `json:"read"`
	Delegated int `json:"delegated"`
	Unread    int `json:"unread"`
}

// Count counts the steps of the clauses that a test passes.
func (r *Reading) Count(within func(clause string) bool) (c Counts) {
	for _, s := range r.Sentences {
		switch {
		case !within(s.Clause):
		case s.Class == NotRead:
			c.Unread++
		case !s.Step:
		case s.Class == Delegated:
			c.Delegated++
		default:
			c.Read++
		}
	}
	c.Steps = c.Read + c.Delegated + c.Unread
	return c
}

// Used returns the things that the rules name, and what those need.
func (r *Reading) Used() map[*Thing]bool {
	used := map[*Thing]bool{}
	var use func(t *Thing)
	use = func(t *Thing) {
		if t == nil || used[t] {
			return
		}
		used[t] = true
		use(t.Owner)
		use(t.Type.Of)
		use(t.Limit)
		t.Is.Walk(func(e *Expr) { use(e.Thing) })
		if t.Kind == Message || t.Kind == Record || t.Kind == Enum {
			for _, m := range t.Members {
				use(m)
			}
		}
	}
	for _, m := range r.Machines {
		use(m)
		for _, t := range m.All(State) {
			use(t)
		}
	}
	for _, rule := range r.Rules {
		rule.Things(use)
	}
	for _, s := range r.Sentences {
		use(s.Term)
	}
	for _, m := range r.Machines {
		for _, c := range m.All(Counter) {
			if used[c.Limit] {
				use(c)
			}
		}
	}
	return used
}

// Label returns the last part of a step's number, as a table writes it: "b)".
func (p Place) Label() string {
	label := strings.Trim(p.Number[strings.LastIndexByte(p.Number, ' ')+1:], "().,:")
	if label == "" || label[0] == '#' || slices.Contains([]string{"-", "*", "•"}, label) {
		return ""
	}
	return label + ")"
}
