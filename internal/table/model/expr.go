package model

import (
	"fmt"
	"strings"
)

// Op is the operation at the top of an expression.
type Op int

// The operations, with the fields of Expr that each uses.
const (
	OpConst   Op = iota // Const, and Name as written; "none" is the absent value
	OpVar               // Var
	OpField             // Field of Message, the one being received or sent
	OpSelf              // the actor's identity
	OpSender            // the identity of the received message's sender
	OpState             // the current state
	OpRunning           // Timer
	OpCan               // Input: a rule would handle it now
	OpHandled           // a rule handled the event
	OpNot
	OpAnd
	OpOr
	OpEq
	OpNe
	OpLt
	OpLe
	OpGt
	OpGe
	OpAdd
	OpSub
	OpImplies
	OpHas      // not absent
	OpContains // collection, member
	OpLen
	OpFirst  // the front of a queue, or absent
	OpOld    // Args[0] as it was before the event
	OpAuthor // who made an opaque value
	OpSame   // two tokens come from one draw
	OpAll    // Args[0] for each actor of Machine, called Name, bound at Depth
	OpSome
	OpCount
	OpActor // the identity of the actor called Name, bound at Depth
	OpAt    // Args[0] as seen by the actor of Machine called Name, bound at Depth
	OpDid   // the rule that handled the event has the step that Moment precedes
)

// Symbols gives the Go operator of each binary Op.
var Symbols = map[Op]string{
	OpAnd: "&&", OpOr: "||", OpEq: "==", OpNe: "!=", OpLt: "<", OpLe: "<=", OpGt: ">", OpGe: ">=", OpAdd: "+", OpSub: "-",
}

// Functions gives the name of each Op that is written as a call.
var Functions = map[Op]string{
	OpRunning: "running", OpCan: "can", OpImplies: "implies", OpHas: "has", OpContains: "contains", OpLen: "len", OpFirst: "first",
	OpOld: "old", OpAuthor: "author", OpSame: "same", OpAll: "all", OpSome: "some", OpCount: "count", OpDid: "did",
}

// Expr is a typed expression.
type Expr struct {
	Op      Op
	Type    Type
	Args    []*Expr
	Name    string
	Const   Value
	Var     *Var
	Message *Message
	Field   *Field
	Timer   *Timer
	Input   *Input
	Machine *Machine
	Depth   int
	Moment  Moment
}

// Walk calls visit on e and everything in it, parents first. A nil e is empty.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, a := range e.Args {
		a.Walk(visit)
	}
}

// Precedence is Go's: higher binds tighter.
func (e *Expr) Precedence() int {
	switch {
	case e.Op == OpOr:
		return 1
	case e.Op == OpAnd:
		return 2
	case e.Op >= OpEq && e.Op <= OpGe:
		return 3
	case e.Op == OpAdd || e.Op == OpSub:
		return 4
	}
	return 5
}

// String words the expression as a table does, spaced in one way.
func (e *Expr) String() string {
	operand := func(i, least int) string {
		if e.Args[i].Precedence() < least {
			return "(" + e.Args[i].String() + ")"
		}
		return e.Args[i].String()
	}
	if symbol, ok := Symbols[e.Op]; ok {
		return operand(0, e.Precedence()) + " " + symbol + " " + operand(1, e.Precedence()+1)
	}
	switch e.Op {
	case OpConst, OpActor:
		return e.Name
	case OpVar:
		return e.Var.Name
	case OpField:
		return e.Message.Name + "." + e.Field.Name
	case OpSelf:
		return "self"
	case OpSender:
		return "sender"
	case OpState:
		return "state"
	case OpHandled:
		return "handled"
	case OpRunning:
		return "running(" + e.Timer.Name + ")"
	case OpCan:
		return fmt.Sprintf("can(%q)", e.Input.Name)
	case OpDid:
		return fmt.Sprintf("did(%q)", e.Moment)
	case OpNot:
		return "!" + operand(0, 5)
	case OpAt:
		return e.Name + "." + e.Args[0].String()
	case OpAll, OpSome, OpCount:
		return fmt.Sprintf("%s(%s, %s, %s)", Functions[e.Op], e.Name, e.Machine.Name, e.Args[0])
	}
	args := make([]string, len(e.Args))
	for i, a := range e.Args {
		args[i] = a.String()
	}
	return Functions[e.Op] + "(" + strings.Join(args, ", ") + ")"
}
