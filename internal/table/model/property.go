package model

// PropertyKind is what a property claims.
type PropertyKind int

// The kinds. The last four are built in.
const (
	Always     PropertyKind = iota // all of Conditions in every state, and all of Checks at their moments
	Sometimes                      // its one condition or check is true at least once
	Eventually                     // from every state, each fair run without the Quiet events meets its one condition
	NoDeadlock                     // when nothing can happen, every actor is in a final state
	EveryState                     // some actor reaches each state
	EveryRule                      // each rule fires, and each of its branches
	Settles                        // no event leads to more than MaxSignals signals and entries
)

func (k PropertyKind) String() string {
	return [...]string{"always", "sometimes", "eventually", "always", "sometimes", "sometimes", "always"}[k]
}

// Property is a claim about a table. Its Title is its meaning in plain words.
type Property struct {
	Decl
	Kind       PropertyKind
	Conditions []*Expr // over all actors
	Checks     []*Check
	Quiet      Quiet
}

// Quiet lists what has stopped for good when an Eventually property is due.
// Duplication always has.
type Quiet struct {
	Triggers []Trigger // inputs and expiries
	Loss     bool
}

// Check is a condition on one actor at a moment.
type Check struct {
	Machine *Machine
	When    Moment
	That    *Expr
}

// Update changes an observer at a moment, after that moment's checks.
type Update struct {
	Machine *Machine
	When    Moment
	If      *Expr // may be nil
	Step    *Step // Store, Clear, Add or Remove
}

// Phase is a point in the handling of one event.
type Phase int

// The phases, with the fields of Moment that each uses.
const (
	Arrival  Phase = iota // Trigger arrives, whether or not a rule handles it
	Before                // a step like Step is about to be taken
	Entering              // a rule is about to enter State
	After                 // Trigger has been handled or ignored
)

// Moment is when a Check or Update applies. Moments compare with ==.
type Moment struct {
	Phase   Phase
	Trigger Trigger
	Step    StepName
	State   *State
}

// StepName identifies steps that properties can watch for.
type StepName struct {
	Kind    StepKind // Start, Stop, Send or Do
	Timer   *Timer
	Message *Message
	Effect  *Effect
}

// Moment returns the moment just before the step.
func (s *Step) Moment() Moment {
	name := StepName{s.Kind, s.Timer, s.Message, s.Effect}
	if s.Kind == Restart {
		name.Kind = Start
	}
	return Moment{Phase: Before, Step: name}
}

// Has reports whether a rule has the step that a moment precedes. A nil rule has none.
func (r *Rule) Has(when Moment) bool {
	return r != nil && r.Takes(func(s *Step) bool { return s.Moment() == when })
}

func (m Moment) String() string {
	switch m.Phase {
	case Arrival:
		return m.Trigger.String()
	case After:
		return "after " + m.Trigger.String()
	case Entering:
		return "enter " + m.State.Name
	}
	return (&Step{Kind: m.Step.Kind, Timer: m.Step.Timer, Message: m.Step.Message, Effect: m.Step.Effect}).Brief()
}

// Observers returns the observers that some properties read, directly or
// through other observers of the machine.
func (m *Machine) Observers(properties []*Property) map[*Var]bool {
	read := map[*Var]bool{}
	note := func(e *Expr) {
		if e.Op == OpVar && e.Var.Kind == Observer {
			read[e.Var] = true
		}
	}
	for _, p := range properties {
		for _, c := range p.Conditions {
			c.Walk(note)
		}
		for _, c := range p.Checks {
			c.That.Walk(note)
		}
	}
	for before := -1; before != len(read); {
		before = len(read)
		for _, u := range m.Updates {
			if read[u.Step.Var] {
				for _, e := range append(u.Step.Exprs(), u.If) {
					e.Walk(note)
				}
			}
		}
	}
	return read
}
