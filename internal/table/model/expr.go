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
	OpState             // the current state of Machine
	OpRunning           // Timer; for the key Args[0], or for any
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
	OpFirst  // the front of a queue, or the first key of a list, or absent
	OpOld    // Args[0] as it was before the event
	OpAuthor // who made an opaque value
	OpSame   // two tokens come from one draw
	OpAll    // Args[0] for each actor of Machine, called Name, bound at Depth
	OpSome
	OpCount
	OpActor // the identity of the actor called Name, bound at Depth
	OpAt    // Args[0] as seen by the actor of Machine called Name, bound at Depth
	OpDid   // the rule that handled the event has the step that Moment precedes

	OpMul
	OpDiv // by a constant that is not 0
	OpMin
	OpMax
	OpPick     // Args[1] if Args[0], else Args[2]
	OpNow      // the clock
	OpRange    // a duration from Args[0] to Args[1]
	OpQuestion // Question
	OpTerm     // Args[0], which is Term as it reads here
	OpUpon     // the event is Moment.Trigger
	OpGiven    // the field called Field.Name of the event in hand; Name is "user" or "message"
	OpBuilt    // Field of the Message that the rule has built
	OpKey      // of the Timer that has expired
	OpExists   // Machine
	OpOf       // Args[0], which belongs to Machine, another part of the actor
	OpFull     // a list
	OpPosition // collection, member or key: from 1, or 0
	OpEntry    // Field of the entry of Args[0] whose key is Args[1]
)

// Symbols gives the Go operator of each binary Op.
var Symbols = map[Op]string{
	OpAnd: "&&", OpOr: "||", OpEq: "==", OpNe: "!=", OpLt: "<", OpLe: "<=", OpGt: ">", OpGe: ">=", OpAdd: "+", OpSub: "-",
	OpMul: "*", OpDiv: "/",
}

// Functions gives the name of each Op that is written as a call.
var Functions = map[Op]string{
	OpRunning: "running", OpCan: "can", OpImplies: "implies", OpHas: "has", OpContains: "contains", OpLen: "len", OpFirst: "first",
	OpOld: "old", OpAuthor: "author", OpSame: "same", OpAll: "all", OpSome: "some", OpCount: "count", OpDid: "did",
	OpMin: "min", OpMax: "max", OpPick: "pick", OpUpon: "upon", OpExists: "exists", OpFull: "full", OpPosition: "position",
}

// Expr is a typed expression.
type Expr struct {
	Op       Op
	Type     Type
	Args     []*Expr
	Name     string
	Const    Value
	Var      *Var
	Message  *Message
	Field    *Field
	Timer    *Timer
	Input    *Input
	Machine  *Machine
	State    *State // of a constant that names one
	Question *Question
	Term     *Term
	Depth    int
	Moment   Moment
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
	case e.Op == OpMul || e.Op == OpDiv:
		return 5
	}
	return 6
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
	case OpField, OpBuilt:
		return e.Message.Name + "." + e.Field.Name
	case OpSelf:
		return "self"
	case OpSender:
		return "sender"
	case OpState:
		return "state"
	case OpHandled:
		return "handled"
	case OpNow:
		return "now"
	case OpRange:
		return e.Args[0].String() + " to " + e.Args[1].String()
	case OpQuestion:
		return e.Question.Name
	case OpTerm:
		return e.Term.Name
	case OpUpon:
		return fmt.Sprintf("upon(%q)", e.Moment.Trigger.From(e.Machine))
	case OpGiven:
		return e.Name + "." + e.Field.Name
	case OpKey:
		return e.Timer.Name + ".key"
	case OpExists:
		return "exists(" + e.Machine.Name + ")"
	case OpOf:
		return e.Machine.Name + "." + e.Args[0].String()
	case OpEntry:
		if key := e.Args[1]; key.Op == OpFirst && key.Args[0] == e.Args[0] {
			return key.String() + "." + e.Field.Name
		}
		return fmt.Sprintf("%s[%s].%s", e.Args[0], e.Args[1], e.Field.Name)
	case OpRunning:
		if len(e.Args) > 0 {
			return fmt.Sprintf("running(%s[%s])", e.Timer.Name, e.Args[0])
		}
		return "running(" + e.Timer.Name + ")"
	case OpCan:
		return fmt.Sprintf("can(%q)", e.Input.Name)
	case OpDid:
		return fmt.Sprintf("did(%q)", e.Moment)
	case OpNot:
		return "!" + operand(0, 6)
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

// Bare returns what an expression is beneath the terms that name it.
func (e *Expr) Bare() *Expr {
	for e != nil && (e.Op == OpTerm || e.Op == OpOf) {
		e = e.Args[0]
	}
	return e
}

// Since returns T if the expression has the form D - (now - T), and otherwise nil.
func (e *Expr) Since() *Expr {
	if e.Op != OpSub {
		return nil
	}
	if passed := e.Args[1].Bare(); passed.Op == OpSub && passed.Args[0].Bare().Op == OpNow {
		return passed.Args[1]
	}
	return nil
}
