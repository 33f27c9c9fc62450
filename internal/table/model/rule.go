package model

import (
	"slices"

	"example.com/shall/internal/base/diag"
)

// TriggerKind is where an event comes from.
type TriggerKind int

// The sources of events.
const (
	User TriggerKind = iota // an input or a signal
	Receive
	Expiry
	Entry // a rule has brought Machine into another state
)

func (k TriggerKind) String() string { return [...]string{"user", "receive", "expiry", "entry"}[k] }

// Trigger is a kind of event. Triggers of one table compare with ==.
type Trigger struct {
	Kind    TriggerKind
	Input   *Input
	Message *Message
	Timer   *Timer
	Machine *Machine
}

// Fields returns the values that come with the event.
func (t Trigger) Fields() []*Field {
	switch {
	case t.Input != nil:
		return t.Input.Fields
	case t.Message != nil:
		return t.Message.Fields
	}
	return nil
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
	case t.Kind == Entry:
		return "entry"
	}
	return ""
}

func (t Trigger) String() string {
	switch {
	case t.Name() == "":
		return "unread"
	case t.Kind == Entry:
		return "entry"
	case t.Input != nil && t.Input.Signal:
		return "signal " + t.Name()
	}
	return t.Kind.String() + " " + t.Name()
}

// From words a trigger as a machine does, naming the owner of another's timer or signal.
func (t Trigger) From(m *Machine) string {
	switch {
	case t.Timer != nil && t.Timer.Part != m:
		return "expiry " + t.Timer.Path()
	case t.Input != nil && t.Input.Signal && t.Input.Part != m:
		return "signal " + t.Input.Path()
	}
	return t.String()
}

// Rule is one procedure, or one case of it.
type Rule struct {
	Clause    string
	Case      string // tells apart the rules of one clause; may be empty
	Title     string
	Notes     []string
	Unread    []string // conditions that import could not read
	In        []*State
	Any       bool // In is written as "any", less exceptions
	Upon      Trigger
	Also      []Trigger // the rest of a list of triggers
	If        *Expr     // nil for always, and with Otherwise
	Otherwise bool      // applies when no other rule for the state and trigger does
	Steps     []*Step
	Enter     *State // entered after the steps, if not nil; see also Outcomes
	Readings  []Reading
	Prevails  string // why it wins where another rule applies too
	Unfired   string // why no world of the table fires it
	Part      *Machine
	Index     int
	Pos       diag.Pos
}

// Reading is a place where a rule departs from its text, for audit to accept.
type Reading struct {
	What, Why string
	Pos       diag.Pos
}

// Triggers returns all the rule's triggers.
func (r *Rule) Triggers() []Trigger { return append([]Trigger{r.Upon}, r.Also...) }

// Handles reports whether a trigger is among the rule's.
func (r *Rule) Handles(t Trigger) bool { return r.Upon == t || slices.Contains(r.Also, t) }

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

// Rank orders the rules for one event: the lowest that applies is taken, and of
// equals the first. Rules of one rank must not overlap, unless they prevail.
func (r *Rule) Rank() (rank int) {
	for _, later := range []bool{r.Any, r.Otherwise, r.Prevails == ""} {
		rank = rank*2 + int(Truth(later))
	}
	return rank
}

// RulesUpon returns the rules for a trigger, in the order to try them.
func (m *Machine) RulesUpon(t Trigger) (rules []*Rule) {
	for _, r := range m.Rules {
		if r.Handles(t) {
			rules = append(rules, r)
		}
	}
	slices.SortStableFunc(rules, func(a, b *Rule) int { return a.Rank() - b.Rank() })
	return rules
}

// RulesFor is RulesUpon for one state.
func (m *Machine) RulesFor(s *State, t Trigger) []*Rule {
	return slices.DeleteFunc(m.RulesUpon(t), func(r *Rule) bool { return !slices.Contains(r.In, s) })
}

// Raises reports whether the rule sets a flag, which happens before its steps.
func (r *Rule) Raises(v *Var) bool { return slices.Contains(v.From, r.Upon) }

// Lowers reports whether the rule clears a flag, which happens after its steps.
func (r *Rule) Lowers(v *Var) bool { return slices.Contains(v.Until, r.Enter) }

// Walk calls visit on each of the rule's steps, nested ones too, in the order written.
func (r *Rule) Walk(visit func(*Step)) { WalkSteps(r.Steps, visit) }

// Outcome is one way in which a rule can leave its machine.
type Outcome struct {
	Target *State // nil if the state stays
	Arms   []*Arm // the branches around the step that enters it, outermost first
}

// Outcomes returns an Outcome for each step that enters a state, and then one
// that stays if some way through the rule has no such step.
func (r *Rule) Outcomes() (outcomes []Outcome) {
	var scan func(steps []*Step, arms []*Arm) (always bool)
	scan = func(steps []*Step, arms []*Arm) (always bool) {
		for _, s := range steps {
			if s.Kind == Enter {
				outcomes = append(outcomes, Outcome{s.State, arms})
			}
			every := s.Exhaustive()
			for _, a := range s.Arms {
				every = scan(a.Steps, append(slices.Clip(arms), a)) && every
			}
			always = scan(s.Body, arms) || always || every || s.Kind == Enter
		}
		return always
	}
	if always := scan(r.Steps, nil); r.Enter != nil || !always {
		outcomes = append(outcomes, Outcome{Target: r.Enter})
	}
	return outcomes
}
