package model

import (
	"fmt"
	"math/bits"
	"slices"
)

// Kind is a family of types.
type Kind int

// The types, with how a Value holds each. Zero is absent, false, 0 or empty.
const (
	Invalid    Kind = iota // after a reported error
	Bool                   // 1 for true
	Int                    // itself
	Token                  // see NewToken
	Identity               // the actor's index + 1
	Text                   // the index in Table.Texts + 1
	Opaque                 // the identity of the actor that made it
	Enumerated             // the value's index + 1
	Set                    // of identities: bit i for actor i
	Queue                  // of distinct identities: four bits each, the first lowest
	TokenSet               // observers only: a bit for each draw
	StateName              // the state's index
	Duration               // nanoseconds
	Time                   // seconds + 1
	Ordinal                // an ordered token: its number + 1
	List                   // its length; the entries take words of their own
	Position               // an entry's place in its list; only on the wire
)

// Type is the type of a variable, field or expression. Types compare with ==.
type Type struct {
	Kind   Kind
	Enum   *Enum
	Record *Record
	Size   int // the bits of an Ordinal; the most entries of a List
}

func (t Type) String() string {
	switch {
	case t.Kind == Enumerated:
		return t.Enum.Name
	case t.Kind == List:
		return fmt.Sprintf("list of %d %s", t.Size, t.Record.Name)
	case t.Kind == Ordinal && t.Size == 32:
		return "ordered token 32"
	}
	return [...]string{"invalid", "bool", "int", "token", "identity", "text", "opaque", "", "set of identity", "queue of identity", "set of token", "state",
		"duration", "time", "ordered token", "", "position"}[t.Kind]
}

// Optional reports whether a value of the type can be absent.
func (t Type) Optional() bool { return t.Kind >= Token && t.Kind <= Enumerated || t.Relative() }

// Relative reports whether a machine can tell only the order of the type's values.
func (t Type) Relative() bool { return t.Kind == Time || t.Kind == Ordinal }

// Head returns the type of a value's first word: its own, but Int for a List.
func (t Type) Head() Type {
	if t.Kind == List {
		return Type{Kind: Int}
	}
	return t
}

// Cells returns the types of a List's other words: the fields of each entry in turn.
func (t Type) Cells() []Type {
	if t.Kind != List {
		return nil
	}
	return slices.Repeat(Words(t.Record.Fields), t.Size)
}

// Element returns the type of a collection's members or a list's keys, and Invalid for the rest.
func (t Type) Element() Type {
	switch t.Kind {
	case Set, Queue:
		return Type{Kind: Identity}
	case TokenSet:
		return Type{Kind: Token}
	case List:
		return t.Record.Fields[0].Type
	}
	return Type{}
}

// Value is a value of any type, in one word.
type Value int64

// Truth returns a Bool.
func Truth(b bool) Value {
	if b {
		return 1
	}
	return 0
}

// ActorID returns the Identity of an actor.
func ActorID(index int) Value { return Value(index + 1) }

// Actor returns the index of the actor that an Identity names, or -1.
func (v Value) Actor() int { return int(v) - 1 }

// MaxDraws bounds the draws that a TokenSet tells apart.
const MaxDraws = 63

// NewToken returns the Token of a numbered draw. Draws give different numbers,
// except that all those that collide give the same one.
func NewToken(draw int, collides bool) Value { return Value(draw+1)<<1 | Truth(collides) }

// Draw returns which draw gave a Token, or -1 for an absent one.
func (v Value) Draw() int { return int(v>>1) - 1 }

// Collides reports whether a Token has the number that colliding draws share.
func (v Value) Collides() bool { return v&1 == 1 }

// Number returns the 16-bit number that stands for a Token in traces and in
// generated code.
func (v Value) Number() uint16 {
	if v.Collides() {
		return 0xFFFF
	}
	return uint16(v.Draw())
}

// Equal compares two values. An absent value equals nothing, not even another.
func (t Type) Equal(a, b Value) bool {
	if t.Kind == Token && a.Collides() && b.Collides() {
		return true
	}
	return a == b && (a != 0 || !t.Optional())
}

// Members lists a collection of one word: a queue in its order, a set in ascending order.
func (t Type) Members(c Value) []Value {
	var members []Value
	for u := uint64(c); u != 0; {
		switch t.Kind {
		case Queue:
			members, u = append(members, Value(u&15)), u>>4
		case Set:
			members, u = append(members, ActorID(bits.TrailingZeros64(u))), u&(u-1)
		default:
			members, u = append(members, NewToken(bits.TrailingZeros64(u), false)), u&(u-1)
		}
	}
	return members
}

func (t Type) bit(v Value) Value {
	if t.Kind == TokenSet {
		return 1 << v.Draw()
	}
	return 1 << v.Actor()
}

// Contains reports whether v is in a collection.
func (t Type) Contains(c, v Value) bool {
	if t.Kind == Queue {
		return slices.Contains(t.Members(c), v)
	}
	return v != 0 && c&t.bit(v) != 0
}

// With returns a collection with v, at the back if it is a queue.
func (t Type) With(c, v Value) Value {
	switch {
	case v == 0 || t.Contains(c, v):
		return c
	case t.Kind == Queue:
		return c | v<<(4*len(t.Members(c)))
	}
	return c | t.bit(v)
}

// Without returns a collection without v.
func (t Type) Without(c, v Value) (rest Value) {
	if t.Kind != Queue && v != 0 {
		return c &^ t.bit(v)
	}
	for _, m := range t.Members(c) {
		if m != v {
			rest = t.With(rest, m)
		}
	}
	return rest
}
