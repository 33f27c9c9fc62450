package model

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
)

// TriggerKind is where an event comes from.
type TriggerKind int

// The sources of events.
const (
	User TriggerKind = iota
	Receive
	Expiry
)

func (k TriggerKind) String() string { return [...]string{"user", "receive", "expiry"}[k] }

// Trigger is a kind of event. Triggers of one table compare with ==.
type Trigger struct {
	Kind    TriggerKind
	Input   *Input
	Message *Message
	Timer   *Timer
}

// Name returns the name of the input, message or timer, or "" for the unread
// trigger of a draft.
func (t Trigger) Name() string {
	switch {
	case t.Input != nil:
		return t.Input.Name
	case t.Message != nil:
		return t.Message.Name
	case t.Timer != nil:
		return t.Timer.Name
	}
	return ""
}

func (t Trigger) String() string {
	if t.Name() == "" {
		return "unread"
	}
	return t.Kind.String() + " " + t.Name()
}

// Rule is one branch of one clause.
type Rule struct {
	Clause    string
	Case      string // tells apart the rules of one clause; may be empty
	Title     string
	Notes     []string
	Unread    []string // conditions that import could not read
	In        []*State
	Upon      Trigger
	If        *Expr // nil for always, and with Otherwise
	Otherwise bool  // applies when no other rule for the state and trigger does
	Steps     []*Step
	Enter     *State // nil to stay in the current state
	Index     int
	Pos       diag.Pos
}

// Cite returns the clause, with the case if it has one.
func (r *Rule) Cite() string {
	if r.Case == "" {
		return r.Clause
	}
	return r.Clause + " (" + r.Case + ")"
}

// Guard returns the condition as the table words it, or "" for none.
func (r *Rule) Guard() string {
	switch {
	case r.Otherwise:
		return "otherwise"
	case r.If != nil:
		return r.If.String()
	}
	return ""
}

// Target returns the state that the rule leads to from a given one.
func (r *Rule) Target(from *State) *State {
	if r.Enter == nil {
		return from
	}
	return r.Enter
}

// RulesFor returns the rules for a state and trigger, in the order to try them.
func (m *Machine) RulesFor(s *State, t Trigger) []*Rule {
	var guarded, last []*Rule
	for _, r := range m.Rules {
		switch {
		case r.Upon != t || !slices.Contains(r.In, s):
		case r.Otherwise:
			last = append(last, r)
		default:
			guarded = append(guarded, r)
		}
	}
	return append(guarded, last...)
}

// Raises reports whether the rule sets a flag, which happens before its steps.
func (r *Rule) Raises(v *Var) bool { return slices.Contains(v.From, r.Upon) }

// Lowers reports whether the rule clears a flag, which happens after its steps.
func (r *Rule) Lowers(v *Var) bool { return slices.Contains(v.Until, r.Enter) }

// StepKind is what a step does.
type StepKind int

// The steps, with the fields of Step that each uses.
const (
	Start    StepKind = iota // Timer; starting a running timer restarts it
	Restart                  // Timer; acts as Start
	Stop                     // Timer
	Store                    // Var = Value
	Draw                     // Var, a token, gets a random number
	Make                     // Var, opaque, gets data from the host
	Clear                    // Var becomes absent, false, 0 or empty
	Add                      // Value joins Var, unless absent or already there
	Remove                   // Value leaves Var
	Generate                 // Message, Fields
	Send                     // Message, To; with Fields it generates too
	Do                       // Effect
	Unread                   // Text, Number
)

// Step is one "shall".
type Step struct {
	Kind    StepKind
	Timer   *Timer
	Var     *Var
	Value   *Expr
	Message *Message
	Fields  []Assignment // every field of Message, in the order written
	To      *Expr        // an identity or a collection of them; nil for the group
	Effect  *Effect
	Text    string
	Number  string // the unread step's number in its clause
	Pos     diag.Pos
}

// Assignment gives a field of an outgoing message its value.
type Assignment struct {
	Field *Field
	Value *Expr
}

// Brief words the step as a table does, without a message's fields.
func (s *Step) Brief() string {
	switch s.Kind {
	case Start:
		return "start " + s.Timer.Name
	case Restart:
		return "restart " + s.Timer.Name
	case Stop:
		return "stop " + s.Timer.Name
	case Store:
		return fmt.Sprintf("store %s = %s", s.Var.Name, s.Value)
	case Draw:
		return "draw " + s.Var.Name
	case Make:
		return "make " + s.Var.Name
	case Clear:
		return "clear " + s.Var.Name
	case Add:
		return fmt.Sprintf("add %s to %s", s.Value, s.Var.Name)
	case Remove:
		return fmt.Sprintf("remove %s from %s", s.Value, s.Var.Name)
	case Generate:
		return "generate " + s.Message.Name
	case Send:
		if s.To != nil {
			return fmt.Sprintf("send %s to %s", s.Message.Name, s.To)
		}
		return "send " + s.Message.Name
	case Do:
		return s.Effect.Name
	}
	return strings.TrimSpace("unread "+s.Number) + ": " + s.Text
}

// String words the step in full.
func (s *Step) String() string {
	if len(s.Fields) == 0 {
		return s.Brief()
	}
	fields := make([]string, len(s.Fields))
	for i, a := range s.Fields {
		fields[i] = a.Field.Name + ": " + a.Value.String()
	}
	return s.Brief() + ": {" + strings.Join(fields, ", ") + "}"
}
