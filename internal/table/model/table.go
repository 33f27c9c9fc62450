// Package model is a table with every name resolved and every expression typed.
// All outputs and checks start from it, and none changes it.
package model

import (
	"slices"
	"time"

	"example.com/shall/internal/base/diag"
)

// Limits that let sets of these things fit one machine word.
const (
	MaxActors     = 15
	MaxTimers     = 32
	MaxProperties = 64
)

// Decl is what every declared thing has.
type Decl struct {
	Name    string
	Title   string   // the document's longer name for it, or its purpose
	Phrases []string // how the document refers to it, for import
	Index   int      // its place in the slice that holds it
	Pos     diag.Pos
}

// Declared gives generic code the Decl of a declared thing.
func (d *Decl) Declared() *Decl { return d }

// Named is any declared thing.
type Named interface{ Declared() *Decl }

// Find returns the thing with a name, or nil.
func Find[T Named](list []T, name string) (found T) {
	if i := slices.IndexFunc(list, func(t T) bool { return t.Declared().Name == name }); i >= 0 {
		return list[i]
	}
	return found
}

// Lookup is Find for a name that a user wrote at a place. If there is no such
// thing, it adds an error that says what kind was wanted, with a suggestion.
func Lookup[T Named](errs *diag.List, pos diag.Pos, what, name string, list []T) (found T) {
	if i := slices.IndexFunc(list, func(t T) bool { return t.Declared().Name == name }); i >= 0 {
		return list[i]
	}
	errs.Add(pos, "unknown %s %q%s", what, name, diag.Suggest(name, Names(list)))
	return found
}

// Names lists the names of declared things.
func Names[T Named](list []T) []string {
	names := make([]string, len(list))
	for i, t := range list {
		names[i] = t.Declared().Name
	}
	return names
}

// Table is one procedure of a document: machines, and what is claimed of them.
type Table struct {
	Decl
	Source     Source
	Proposal   bool   // not the document's own text
	Extends    string // the table that this one changes, as written
	Notes      []string
	Synonyms   [][]string // groups of words that mean the same, for import
	Enums      []*Enum
	Messages   []*Message
	Machines   []*Machine
	Properties []*Property // the table's own, then the three built in
	Worlds     []*World
	Harmless   map[string]string // why no property need notice each of these mutants
	Texts      []string          // a text Value v stands for Texts[v-1]
	Unread     diag.List         // what import could not read; a table with any is a draft
}

// Source says where a table comes from.
type Source struct{ Document, Version, Clause string }

// Enum is a type with named values.
type Enum struct {
	Decl
	Values []*EnumValue
}

// EnumValue is one value of an Enum. Its Value is Index+1.
type EnumValue struct {
	Decl
	Code int // on the wire
}

// Message is something that one actor sends to others.
type Message struct {
	Decl
	Header []byte   // the octets that open it on the wire; nil without a wire layout
	Fields []*Field // in wire order
}

// Field is one information element of a Message.
type Field struct {
	Decl
	Type Type
	Wire Wire
}

// Wire is a field's layout: Size octets of big-endian value (V), or Length
// octets of length and then at least one octet of value (LV, LV-E).
type Wire struct{ Size, Length int }

// Machine is the behaviour of one role.
type Machine struct {
	Decl
	States  []*State // the first is the initial one
	Timers  []*Timer
	Vars    []*Var // config, stored, flags, observers, in that order
	Inputs  []*Input
	Effects []*Effect
	Rules   []*Rule
	Updates []*Update // of its observers
	// Unhandled cites, for each TriggerKind, the clause that says to ignore what
	// no rule handles. It is ignored with or without one.
	Unhandled [3]string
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
	Initial *Expr // a config's default or a stored value's start; may be nil
	From    []Trigger
	Until   []*State
}

// Input is something that the user, or the actor's own will, asks of a machine.
type Input struct {
	Decl
	Counted bool // it starts a call, so the bound on calls limits it
}

// Effect is something that a machine asks its host to do.
type Effect struct {
	Decl
	With []*Var // passed along
}

// VarsOf returns the variables of the given kinds.
func (m *Machine) VarsOf(kinds ...VarKind) []*Var {
	return slices.DeleteFunc(slices.Clone(m.Vars), func(v *Var) bool { return !slices.Contains(kinds, v.Kind) })
}

// Triggers returns every event that a machine can meet: its inputs, the
// messages that it listens for, and its timers' expiries.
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
	return all
}

// Listens reports whether a rule, an observer or a property of m is about
// receiving msg. Other messages are not delivered to it.
func (t *Table) Listens(m *Machine, msg *Message) bool {
	receive := Trigger{Kind: Receive, Message: msg}
	return slices.ContainsFunc(m.Rules, func(r *Rule) bool { return r.Upon == receive }) ||
		slices.ContainsFunc(m.Updates, func(u *Update) bool { return u.When.Trigger == receive }) ||
		slices.ContainsFunc(t.Properties, func(p *Property) bool {
			return slices.ContainsFunc(p.Checks, func(c *Check) bool { return c.Machine == m && c.When.Trigger == receive })
		})
}
