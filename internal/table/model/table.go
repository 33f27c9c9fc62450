// Package model is a table in the words of its specification, with every name
// resolved and every expression typed. What shows or compares a table reads the
// model; what runs one reads its lowering, package core. Nothing changes it.
package model

import (
	"slices"

	"example.com/shall/internal/base/diag"
)

// The limits of a table. The first three let sets of things fit one machine word.
const (
	MaxActors     = 15
	MaxTimers     = 32 // in one machine
	MaxProperties = 64
	MaxParts      = 16 // machines in an actor
	MaxDepth      = 8  // of steps within steps
	MaxList       = 64 // records in a list
	MaxLimit      = 15 // times that a world can limit an input to
	MaxLimited    = 16 // inputs of one actor with such a limit
	MaxSignals    = 32 // signals and entries in one event
)

// Decl is what every declared thing has.
type Decl struct {
	Name    string
	Title   string   // the document's longer name for it, or its purpose
	Phrases []string // how the document refers to it, for import
	Index   int      // its place in the slice that holds it; for what a part declares, in the whole's
	Pos     diag.Pos
	Part    *Machine // the machine that declares it; nil for what the table does
}

// Path is the name, after its machine's if that is a part of another.
func (d *Decl) Path() string {
	if d.Part != nil && d.Part.Whole != nil {
		return d.Part.Name + "." + d.Name
	}
	return d.Name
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
	Records    []*Record
	Messages   []*Message
	Machines   []*Machine  // the kinds of actor; see also Parts
	Properties []*Property // the table's own, then those built in
	Worlds     []*World
	Harmless   map[string]string // why no property need notice each of these mutants
	Texts      []string          // a text Value v stands for Texts[v-1]
	Unread     diag.List         // what import could not read; a table with any is a draft
	Faults     []Fault           // what a lenient reading let pass
	// Pooled is set when a state or a rule need be reached in only one of the worlds.
	Pooled bool
}

// Fault is a flaw that a table must own up to, but a document may simply have.
type Fault struct {
	Kind  FaultKind
	Text  string
	Pos   diag.Pos
	Rules []*Rule // the two that overlap, or the one that leaves a field unset
	Decl  *Decl   // the state, timer or field
}

// FaultKind is a sort of Fault.
type FaultKind string

// The kinds.
const (
	Overlap      FaultKind = "overlap"
	Unreachable  FaultKind = "unreachable"
	NeverStarted FaultKind = "never-started"
	UnsetField   FaultKind = "unset-field"
)

// Parts returns every machine that has rules of its own.
func (t *Table) Parts() (parts []*Machine) {
	for _, m := range t.Machines {
		parts = append(parts, m.Members()...)
	}
	return parts
}

// Source says where a table comes from.
type Source struct{ Document, Version, Clause string }
