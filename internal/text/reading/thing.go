// Package reading holds what a text says, in the shape of a table but with the
// places of the text: the things that it declares, its rules, and what became of
// each step. Package grammar makes one. A table can be put in the same terms, so
// that the two compare.
package reading

import "slices"

// Kind is what sort of thing is declared.
type Kind int

// The kinds of thing. The Owner of those from State to Effect is a Machine.
const (
	Machine Kind = iota
	State
	Timer
	Counter
	Limit // of a counter
	Stored
	Config
	Flag
	Question
	Term
	Input
	Signal
	Effect
	Argument // a value that comes with an Input
	Message
	Record
	Field // of a Message or a Record
	Enum
	Value // of an Enum
)

func (k Kind) String() string {
	return [...]string{"machine", "state", "timer", "counter", "limit", "stored value", "config", "flag", "question", "term",
		"input", "signal", "effect", "input value", "message", "record", "field", "type", "value"}[k]
}

// Base is a type without its particulars, spelt as a table spells it.
type Base string

// The types.
const (
	Unknown    Base = ""
	Bool       Base = "bool"
	Int        Base = "int"
	Duration   Base = "duration"
	Time       Base = "time"
	Token      Base = "token"
	SSRC       Base = "ordered token 32"
	Identity   Base = "identity"
	Text       Base = "text"
	Opaque     Base = "opaque"
	Position   Base = "position"
	Enumerated Base = "enumeration" // of an Enum, or of a Machine's states
	List       Base = "list"        // of a Record, or of identities if there is none
)

// Type is the type of a value.
type Type struct {
	Base Base
	Of   *Thing
}

// Thing is anything that has a name in a table.
type Thing struct {
	Kind Kind
	Name string // empty until the reading is named
	// Title is the document's words for it, and Phrases are other words for it.
	Title   string
	Phrases []string
	Place   Place // where the text defines it, or first speaks of it
	// Given is set for what the base table declares, and Listed for what the
	// document declares outside its procedures.
	Given, Listed bool
	// Key is the same for the same thing in two versions of a text.
	Key     string
	Owner   *Thing
	Members []*Thing
	Type    Type

	Setting  string   // of a Config: the path of its leaf node
	Code     int      // of a Value
	Is       *Expr    // of a Term
	Choice   string   // of a Term: the text's words for the values of which a rule takes one
	With     []*Thing // of an Effect: the values passed along
	Keyed    bool     // of a Timer: one runs for each identity
	Limit    *Thing   // of a Counter
	Optional bool     // of a Field

	// Element is the title of the field of a packet that a Field is a part of, and
	// Bit its letter if it is one bit of that.
	Element, Bit string
	// Header is set for the Field that carries the sender's own SSRC.
	Header bool
	// Own and Others say whether some step sets a Field to the sender's own
	// identity, and some step to another's.
	Own, Others bool
	// Tested is set when a rule reads a Field, so that its value matters.
	Tested bool
}

// Declared reports whether t is known from more than the steps that speak of it.
func (t *Thing) Declared() bool { return t.Given || t.Listed }

// Add makes m a member of t.
func (t *Thing) Add(m *Thing) *Thing {
	m.Owner, t.Members = t, append(t.Members, m)
	return m
}

// All returns the members of some kinds.
func (t *Thing) All(kinds ...Kind) (members []*Thing) {
	for _, m := range t.Members {
		if slices.Contains(kinds, m.Kind) {
			members = append(members, m)
		}
	}
	return members
}

// First returns the first member that passes a test, or nil. A nil t has none.
func (t *Thing) First(test func(*Thing) bool) *Thing {
	if t == nil {
		return nil
	}
	if i := slices.IndexFunc(t.Members, test); i >= 0 {
		return t.Members[i]
	}
	return nil
}

// NamesSender reports whether a Field always holds its sender's identity.
func (t *Thing) NamesSender() bool { return t.Own && !t.Others }

// From returns t's name as a rule of a machine writes it. With no machine it
// leaves out whose t is.
func (t *Thing) From(machine *Thing) string {
	switch {
	case t.Kind == Field && t.Owner.Kind == Message:
		return t.Owner.Name + "." + t.Name
	case t.Kind == Argument:
		return "user." + t.Name
	case t.Kind > State && t.Kind <= Term && machine != nil && t.Owner != nil && t.Owner != machine:
		return t.Owner.Name + "." + t.Name
	}
	return t.Name
}

// Names lists the names of things.
func Names(things []*Thing) []string {
	names := make([]string, len(things))
	for i, t := range things {
		names[i] = t.Name
	}
	return names
}
