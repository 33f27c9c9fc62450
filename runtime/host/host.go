// Package host is the one shape by which a program can run any table's machines
// without knowing their package. Each generated package has a HostedTable
// function, whose result is a [Table]; its machines run on looplab/fsm.
//
// Everything is called by its name in the table. What a part declares has the
// part's name and a dot before it, as in "call.TFG1"; inputs, messages and states
// do not. A host reads the [Description] first, and so can name what it lacks
// before anything runs.
package host

import (
	"errors"
	"slices"
	"time"
)

// The kinds of [Event].
const (
	User    = "user"
	Signal  = "signal"
	Receive = "receive"
	Expiry  = "expiry"
)

// Fault is a kind of error that every table has.
type Fault string

// The faults.
const (
	UnknownMessage Fault = "unknown message"
	Truncated      Fault = "truncated"
	Invalid        Fault = "invalid value" // a reserved one too
	Runaway        Fault = "the machines keep signalling each other"
)

func (f Fault) Error() string { return string(f) }

// Fault marks an error as one of the faults, in whichever package it is declared.
func (f Fault) Fault() string { return string(f) }

// FaultOf returns the fault that an error wraps, or "".
func FaultOf(err error) Fault {
	var f interface{ Fault() string }
	if errors.As(err, &f) {
		return Fault(f.Fault())
	}
	return ""
}

// Find returns the value with a name, or else an absent one.
func Find(values []Value, name string) Value {
	if i := slices.IndexFunc(values, func(v Value) bool { return v.Name == name }); i >= 0 {
		return values[i]
	}
	return Value{Name: name}
}

// Bool returns a bool.
func Bool(name string, b bool) Value {
	if b {
		return Number(name, 1)
	}
	return Value{Name: name}
}

// Number returns an int or a token.
func Number(name string, n int64) Value { return Value{Name: name, Present: true, Number: n} }

// Duration returns a duration.
func Duration(name string, d time.Duration) Value { return Number(name, int64(d)) }

// Text returns an identity, a text, opaque data or a value of an enumeration.
func Text(name, text string) Value { return Value{Name: name, Present: text != "", Text: text} }
