package model

import (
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
)

// Type is the type of a variable, field or expression. Types compare with ==.
type Type struct {
	Kind Kind
	Enum *Enum
}

func (t Type) String() string {
	if t.Kind == Enumerated {
		return t.Enum.Name
	}
	return [...]string{"invalid", "bool", "int", "token", "identity", "text", "opaque", "", "set of identity", "queue of identity", "set of token", "state"}[t.Kind]
}

// Optional reports whether a value of the type can be absent.
func (t Type) Optional() bool { return t.Kind >= Token && t.Kind <= Enumerated }

// Element returns the type of a collection's members, and Invalid for the rest.
func (t Type) Element() Type {
	switch t.Kind {
	case Set, Queue:
		return Type{Kind: Identity}
	case TokenSet:
		return Type{Kind: Token}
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

// Members lists a collection: a queue in its order, a set in ascending order.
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
