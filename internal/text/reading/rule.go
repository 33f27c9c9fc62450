package reading

import (
	"fmt"
	"slices"
	"strings"
)

// Place is where something stands in the text.
type Place struct {
	Clause string
	Number string // of the step, as "8) b)"; empty for the opening sentence and other text
	Line   int
}

func (p Place) String() string {
	if p.Number == "" {
		return "clause " + p.Clause
	}
	return "clause " + p.Clause + " step " + p.Number
}

// Trigger is an event: an Input, a Signal, a Message or a Timer's expiry. With
// a Machine it is the entry to a state, and with nothing it is unread.
type Trigger struct{ *Thing }

// From words the trigger as a rule of a machine does.
func (t Trigger) From(m *Thing) string {
	if t.Thing == nil {
		return "unread"
	}
	switch t.Kind {
	case Input:
		return "user " + t.Name
	case Signal:
		return "signal " + t.Name
	case Message:
		return "receive " + t.Name
	case Timer:
		return "expiry " + t.Thing.From(m)
	}
	return "entry"
}

func (t Trigger) String() string { return t.From(nil) }

// Rule is one procedure.
type Rule struct {
	Place
	Heading string
	Machine *Thing
	In      []*Thing
	Any     bool // the text says "any state", and In lists those that it does not except
	Upon    []Trigger
	If      *Expr
	Steps   []*Step
	// Notes hold what the text says and no step can.
	Notes []string
	// Unread holds what was not understood, besides the steps that were not.
	Unread []Unread
	// Otherwise and Prevails are of a table's rule, as its keys say.
	Otherwise, Prevails bool
}

// Verb is what a step does.
type Verb int

// The steps, with the fields of Step that each uses.
const (
	Start     Verb = iota // Thing, Key; Value is the duration
	Restart               // as Start
	Stop                  // Thing, Key
	Store                 // Thing, Value
	Draw                  // Thing
	Make                  // Thing
	Clear                 // Thing
	Increment             // Thing
	Decrement             // Thing
	Add                   // Thing, and Value or Entry
	Remove                // Thing, Value
	Generate              // Thing, Steps
	Send                  // Thing, Steps; Value is to whom
	Resend                // as Send
	Set                   // Thing, a field, and Value
	Enter                 // Thing
	Remain
	Create  // Thing
	Destroy // Thing
	Tell    // Thing, a signal
	Do      // Thing, an effect
	If      // Value, Steps
	ElseIf  // Value, Steps
	Else    // Steps
	May     // Steps
	Nothing // as to discard the message
	Unknowable
)

// Step is one thing to do. A numbered step of the text may be several.
type Step struct {
	Verb  Verb
	Place Place
	Thing *Thing
	Key   *Expr
	Value *Expr
	Entry []Assignment
	Steps []*Step
	// Builds is set for a Send with no Generate before it.
	Builds bool
	// Implied is set for a step that the text takes for granted.
	Implied bool
	// Unordered is set for one of several that the text names together.
	Unordered bool
	// Among lists, for a Set, the fields of which the text leaves it to the host to
	// set any.
	Among []*Thing
	Cites []string // the clauses and documents that it refers to
	Text  string   // of an Unknowable step, which is unread
	Why   string
}

// Assignment gives a field of a record its value.
type Assignment struct {
	Field *Thing
	Value *Expr
}

// Walk visits steps and all that are under them, parents first.
func Walk(steps []*Step, visit func(*Step)) {
	for _, s := range steps {
		visit(s)
		Walk(s.Steps, visit)
	}
}

// Exprs returns the step's own expressions, of which some may be nil.
func (s *Step) Exprs() []*Expr {
	all := []*Expr{s.Key, s.Value}
	for _, a := range s.Entry {
		all = append(all, a.Value)
	}
	return all
}

// Things visits all that the rule names.
func (r *Rule) Things(visit func(*Thing)) {
	var inExpr func(e *Expr)
	each := func(t *Thing) {
		if t == nil {
			return
		}
		visit(t)
		t.Is.Walk(inExpr)
		for _, passed := range t.With {
			visit(passed)
		}
	}
	inExpr = func(e *Expr) { each(e.Thing) }
	for _, s := range r.In {
		each(s)
	}
	for _, t := range r.Upon {
		each(t.Thing)
	}
	r.If.Walk(inExpr)
	Walk(r.Steps, func(s *Step) {
		each(s.Thing)
		for _, a := range s.Entry {
			each(a.Field)
		}
		for _, e := range s.Exprs() {
			e.Walk(inExpr)
		}
	})
}

// Rivals reports whether two rules meet one event in one state.
func (r *Rule) Rivals(o *Rule) bool {
	return r != o && slices.ContainsFunc(r.In, func(s *Thing) bool { return slices.Contains(o.In, s) }) &&
		slices.ContainsFunc(r.Upon, func(t Trigger) bool { return slices.Contains(o.Upon, t) })
}

// From words the step as a rule of a machine does, without what is under it.
func (s *Step) From(m *Thing) string {
	name := ""
	if s.Thing != nil {
		name = s.Thing.From(m)
	}
	with := func(word string, e *Expr) string {
		if e == nil {
			return ""
		}
		return word + e.From(m)
	}
	if s.Key != nil {
		name += "[" + s.Key.From(m) + "]"
	}
	switch verb := verbs[s.Verb]; s.Verb {
	case Start, Restart:
		return verb + " " + name + with(" for ", s.Value)
	case Store, Set:
		return verb + " " + name + with(" = ", s.Value)
	case Add:
		return "add" + with(" ", s.Value) + " to " + name
	case Remove:
		return "remove" + with(" ", s.Value) + " from " + name
	case Send:
		return "send " + name + with(" to ", s.Value)
	case Resend:
		return "send " + name + " again" + with(" to ", s.Value)
	case Tell:
		return "tell " + s.Thing.Owner.Name + ": " + name
	case Do:
		return name
	case If, ElseIf:
		return verb + with(" ", s.Value)
	default:
		return strings.TrimSpace(verb + " " + name)
	}
}

var verbs = map[Verb]string{
	Start: "start", Restart: "restart", Stop: "stop", Store: "store", Draw: "draw", Make: "make", Clear: "clear", Increment: "increment",
	Decrement: "decrement", Generate: "generate", Set: "set", Enter: "enter", Remain: "remain", Create: "create", Destroy: "destroy",
	If: "if", ElseIf: "else if", Else: "else", May: "may", Nothing: "nothing", Unknowable: "an unread step",
}

func (s *Step) String() string { return s.In(nil) }

// In is From with the fields of a list's entry.
func (s *Step) In(m *Thing) string {
	if len(s.Entry) == 0 {
		return s.From(m)
	}
	var fields []string
	for _, a := range s.Entry {
		fields = append(fields, a.Field.Name+": "+a.Value.From(m))
	}
	return fmt.Sprintf("%s: {%s}", s.From(m), strings.Join(fields, ", "))
}

// Outline words steps and all that is under them, on one line.
func Outline(steps []*Step) string { return outline(steps, func(*Step) bool { return true }) }

func outline(steps []*Step, keep func(*Step) bool) string {
	var all []string
	for _, s := range steps {
		if !keep(s) || s.Implied {
			continue
		}
		text := s.String()
		if inner := outline(s.Steps, keep); inner != "" {
			text += ": [" + inner + "]"
		}
		all = append(all, text)
	}
	return strings.Join(all, "; ")
}

// Head words when the rule applies.
func (r *Rule) Head() string {
	head := "in " + StateList(r.In) + " upon " + TriggerList(r.Upon)
	if r.Otherwise {
		return head + " if otherwise"
	} else if r.If != nil {
		return head + " if " + r.If.String()
	}
	return head
}

// StateList words states, in an order that does not depend on the writer.
func StateList(states []*Thing) string {
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(Names(states)))), ", ")
}

// TriggerList words triggers, likewise.
func TriggerList(triggers []Trigger) string {
	var all []string
	for _, t := range triggers {
		all = append(all, t.String())
	}
	if slices.Sort(all); all == nil {
		return "unread"
	}
	return strings.Join(slices.Compact(all), ", ")
}
