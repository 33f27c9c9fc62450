package model

import (
	"slices"
	"time"
)

// Machine is the behaviour of one role. One that has Parts declares nothing
// itself: its lists are theirs, joined, with inputs of one name as one.
type Machine struct {
	Decl
	Parts []*Machine // in the order in which they take an event
	Whole *Machine   // the machine that this is a part of, or nil
	// Created is set for a part that does not exist until another creates it.
	Created bool
	// Included names the table that a part comes from, which answers for its rules.
	Included string

	States    []*State // the first is the initial one
	Timers    []*Timer
	Vars      []*Var // config, stored, flags, observers, in that order
	Inputs    []*Input
	Effects   []*Effect
	Questions []*Question
	Terms     []*Term
	Rules     []*Rule
	Arms      []*Arm    // the branches of its rules
	Updates   []*Update // of its observers
	// Unhandled cites, for each TriggerKind but Entry, the clause that says to ignore what
	// no rule handles. It is ignored with or without one.
	Unhandled [3]string
}

// Members returns the machine's parts, or else the machine itself.
func (m *Machine) Members() []*Machine {
	if m.Parts != nil {
		return m.Parts
	}
	return []*Machine{m}
}

// Actor returns the kind of actor that the machine is, or is a part of.
func (m *Machine) Actor() *Machine {
	if m.Whole != nil {
		return m.Whole
	}
	return m
}

// Place returns the machine's index among the Members of its Actor.
func (m *Machine) Place() int {
	if m == nil || m.Whole == nil {
		return 0
	}
	return m.Index
}

// State is a control state.
type State struct {
	Decl
	Final  bool   // an actor may rest here for ever; true of the initial state
	Unused string // why no rule leads here, if that is the document's fault
}

// Timer is a timer. Its Title is its purpose.
type Timer struct {
	Decl
	Default time.Duration // 0 when the table gives none
	Maximum time.Duration // likewise
	Setting string        // the document's name for the setting that gives its duration
	Keyed   bool          // one runs for each identity
	Unused  string        // why no rule starts it, if that is the document's fault
}

// VarKind says who writes a variable.
type VarKind int

// The kinds of variable.
const (
	Config   VarKind = iota // fixed for an actor's life
	Stored                  // written by steps
	Flag                    // true from a rule for From until the machine enters Until
	Observer                // history for properties; no part of the machine
)

// Var is a variable of a machine.
type Var struct {
	Decl
	Kind    VarKind
	Type    Type
	Initial *Expr  // a config's default or a stored value's start; may be nil
	Setting string // the document's name for a config
	Limit   *Var   // of a counter: the config that holds its upper limit
	From    []Trigger
	Until   []*State
}

// Input is something that the user, the actor's own will or another machine
// asks of a machine.
type Input struct {
	Decl
	Counted  bool     // it starts a call, so the bound on calls limits it
	Fields   []*Field // the values that come with it
	Signal   bool     // it is for one machine, and comes from another or from the host
	Internal bool     // only the actor's own machines give it
}

// Path is the name by which an actor knows the input.
func (in *Input) Path() string {
	if in.Signal {
		return in.Decl.Path()
	}
	return in.Name
}

// Effect is something that a machine asks its host to do.
type Effect struct {
	Decl
	With []*Var  // passed along
	Then []*Step // what the whole connects to it
}

// Question is something that a machine asks its host. It has one answer for an event.
type Question struct {
	Field
	Choice bool  // it stands for a "may"
	Answer *Expr // what the whole connects to it; the host is then not asked
}

// Term is an expression with a name. It is read in the scope of each use.
type Term struct {
	Decl
	Clause string
	Text   string
}

// VarsOf returns the variables of the given kinds.
func (m *Machine) VarsOf(kinds ...VarKind) []*Var {
	return slices.DeleteFunc(slices.Clone(m.Vars), func(v *Var) bool { return !slices.Contains(kinds, v.Kind) })
}

// Offered returns the inputs that come from outside the actor.
func (m *Machine) Offered() []*Input {
	return slices.DeleteFunc(slices.Clone(m.Inputs), func(in *Input) bool { return in.Internal })
}

// Triggers returns every event that a machine can meet: its inputs, the
// messages that it listens for, its timers' expiries, and whatever else its
// rules name.
func (t *Table) Triggers(m *Machine) []Trigger {
	var all []Trigger
	for _, in := range m.Inputs {
		all = append(all, Trigger{Kind: User, Input: in})
	}
	for _, msg := range t.Messages {
		if t.Listens(m, msg) {
			all = append(all, Trigger{Kind: Receive, Message: msg})
		}
	}
	for _, timer := range m.Timers {
		all = append(all, Trigger{Kind: Expiry, Timer: timer})
	}
	for _, r := range m.Rules {
		for _, upon := range r.Triggers() {
			if upon.Name() != "" && !slices.Contains(all, upon) {
				all = append(all, upon)
			}
		}
	}
	return all
}

// Listens reports whether a rule, an observer or a property of m is about
// receiving msg. Other messages are not delivered to it.
func (t *Table) Listens(m *Machine, msg *Message) bool {
	receive := Trigger{Kind: Receive, Message: msg}
	return slices.ContainsFunc(m.Rules, func(r *Rule) bool { return r.Handles(receive) }) ||
		slices.ContainsFunc(m.Updates, func(u *Update) bool { return u.When.Trigger == receive }) ||
		slices.ContainsFunc(t.Properties, func(p *Property) bool {
			return slices.ContainsFunc(p.Checks, func(c *Check) bool {
				return (c.Machine.Name == m.Name || c.Machine.Actor().Name == m.Name) && c.When.Trigger == receive
			})
		})
}
