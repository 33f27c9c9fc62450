package model

import (
	"fmt"
	"strings"

	"example.com/shall/internal/base/diag"
)

// StepKind is what a step does.
type StepKind int

// The steps, with the fields of Step that each uses.
const (
	Start     StepKind = iota // Timer, Key, Duration; starting a running timer restarts it
	Restart                   // acts as Start
	Stop                      // Timer, Key; without a Key, for every key
	Store                     // Var = Value
	Draw                      // Var, a token, gets a random number
	Make                      // Var, opaque, gets data from the host
	Clear                     // Var becomes absent, false, 0 or empty
	Add                       // Value joins Var, unless absent or already there; to a list, Fields
	Remove                    // Value, a member or a key, leaves Var
	Generate                  // Message, and Fields or Body
	Send                      // Message, To, Again; with Fields or Body it generates too
	Do                        // Effect
	Unread                    // Text, Number
	Branch                    // Arms: the first that applies is taken
	Enter                     // State
	Remain                    // says that the state stays
	Fill                      // Field of the Message being built = Value
	Increment                 // Var
	Decrement                 // Var
	Tell                      // Machine, Signal
	Create                    // Machine
	Destroy                   // Machine
)

// Verbs gives the word that begins each kind of step, where there is one.
var Verbs = [...]string{
	Start: "start", Restart: "restart", Stop: "stop", Store: "store", Draw: "draw", Make: "make", Clear: "clear", Add: "add",
	Remove: "remove", Generate: "generate", Send: "send", Unread: "unread", Enter: "enter", Remain: "remain", Fill: "set",
	Increment: "increment", Decrement: "decrement", Tell: "tell", Create: "create", Destroy: "destroy",
}

// Step is one "shall".
type Step struct {
	Kind StepKind
	// Number is the step's place in its clause, such as "8 b". Several steps may share one.
	Number   string
	Numbered bool // the table gives the number; it is not counted or shared

	Timer    *Timer
	Key      *Expr // an identity, for a keyed timer
	Duration *Expr // nil for the timer's own
	Var      *Var
	Foreign  bool // Var or Timer is another machine's
	Value    *Expr
	Message  *Message
	Field    *Field
	Fields   []Assignment // in the order written
	Body     []*Step      // the steps that build Message; not nil if it is written so
	Again    bool         // Message is the one last built, in whichever event
	To       *Expr        // an identity or a collection of them; nil for the group
	Effect   *Effect
	State    *State
	Machine  *Machine
	Signal   *Input
	Arms     []*Arm
	Text     string
	Pos      diag.Pos
}

// Assignment gives a field of an outgoing message, or of a list's entry, its value.
type Assignment struct {
	Field *Field
	Value *Expr
}

// Arm is one branch: an "if", an "else if", an "else" or a "may".
type Arm struct {
	Number   string // as a Step's
	Numbered bool
	// Label tells it from its rule's other arms: its number, or words where it has none.
	Label   string
	If      *Expr // nil for else; for a may, its choice
	Else    bool  // it follows another arm
	Steps   []*Step
	Unfired string // why no world of the table takes it
	Rule    *Rule  // nil in a connection
	Index   int
	Pos     diag.Pos
}

// Choice returns the choice of an arm that is a "may", or nil.
func (a *Arm) Choice() *Question {
	if a.If != nil && a.If.Op == OpQuestion && a.If.Question.Choice {
		return a.If.Question
	}
	return nil
}

// Head words what stands before the arm's steps.
func (a *Arm) Head() string {
	switch {
	case a.Choice() != nil && len(a.Steps) > 0 && a.Choice().Name == a.Steps[0].Brief():
		return "may"
	case a.Choice() != nil:
		return "may " + a.Choice().Name
	case a.If == nil:
		return "else"
	case a.Else:
		return "else if " + a.If.String()
	}
	return "if " + a.If.String()
}

// Cite names the arm with its clause.
func (a *Arm) Cite() string { return a.Rule.Cite() + " " + a.Label }

// Exhaustive reports whether the step is a branch that ends in an else.
func (s *Step) Exhaustive() bool { return len(s.Arms) > 0 && s.Arms[len(s.Arms)-1].If == nil }

// Builds reports whether the step starts a message afresh.
func (s *Step) Builds() bool {
	return s.Kind == Generate || s.Kind == Send && !s.Again && (s.Fields != nil || s.Body != nil || len(s.Message.Fields) == 0)
}

// WalkSteps calls visit on each step and on those within it, in the order written.
func WalkSteps(steps []*Step, visit func(*Step)) {
	for _, s := range steps {
		visit(s)
		WalkSteps(s.Body, visit)
		for _, a := range s.Arms {
			WalkSteps(a.Steps, visit)
		}
	}
}

// Exprs returns the step's own expressions, without those of the steps within it.
func (s *Step) Exprs() (exprs []*Expr) {
	all := []*Expr{s.Key, s.Duration, s.Value, s.To}
	for _, a := range s.Fields {
		all = append(all, a.Value)
	}
	for _, a := range s.Arms {
		all = append(all, a.If)
	}
	for _, e := range all {
		if e != nil {
			exprs = append(exprs, e)
		}
	}
	return exprs
}

// Brief words the step as a table does, without fields or the steps within it.
func (s *Step) Brief() string {
	text := Verbs[s.Kind]
	add := func(given bool, format string, e *Expr) {
		if given {
			text += fmt.Sprintf(format, e)
		}
	}
	named := &Decl{}
	if s.Var != nil {
		named = &s.Var.Decl
	} else if s.Timer != nil {
		named = &s.Timer.Decl
	}
	name := named.Name
	if s.Foreign {
		name = named.Path()
	}
	switch s.Kind {
	case Start, Restart, Stop:
		text += " " + name
		add(s.Key != nil, "[%s]", s.Key)
		add(s.Duration != nil, " for %s", s.Duration)
	case Store:
		text += fmt.Sprintf(" %s = %s", name, s.Value)
	case Fill:
		text += fmt.Sprintf(" %s.%s = %s", s.Message.Name, s.Field.Name, s.Value)
	case Draw, Make, Clear, Increment, Decrement:
		text += " " + name
	case Add:
		add(s.Value != nil, " %s", s.Value)
		text += " to " + name
	case Remove:
		text += fmt.Sprintf(" %s from %s", s.Value, name)
	case Generate, Send:
		if text += " " + s.Message.Name; s.Again {
			text += " again"
		}
		add(s.To != nil && s.Kind == Send, " to %s", s.To)
	case Do:
		return s.Effect.Name
	case Branch:
		return s.Arms[0].Head()
	case Enter:
		text += " " + s.State.Name
	case Tell:
		text += " " + s.Machine.Name + ": " + s.Signal.Name
	case Create, Destroy:
		text += " " + s.Machine.Name
	case Unread:
		return strings.TrimSpace("unread "+s.Number) + ": " + s.Text
	}
	return text
}

// String words the step in full, on one line.
func (s *Step) String() string {
	list := func(steps []*Step) string {
		texts := make([]string, len(steps))
		for i, inner := range steps {
			texts[i] = inner.String()
		}
		return ": [" + strings.Join(texts, ", ") + "]"
	}
	var parts []string
	for _, a := range s.Arms {
		parts = append(parts, a.Head()+list(a.Steps))
	}
	for _, a := range s.Fields {
		parts = append(parts, a.Field.Name+": "+a.Value.String())
	}
	switch {
	case s.Kind == Branch:
		return strings.Join(parts, ", ")
	case s.Body != nil:
		return s.Brief() + list(s.Body)
	case parts == nil:
		return s.Brief()
	}
	return s.Brief() + ": {" + strings.Join(parts, ", ") + "}"
}
