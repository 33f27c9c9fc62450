package core

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// Op is the operation at the top of an expression.
type Op int

// The operations, with the fields of Expr that each uses.
const (
	Const Op = iota // Const; 0 is absent, false or empty in every type
	Load            // Slot
	Field           // Field of the Draft in Slot, or of the event in hand if Slot is nil
	Self
	Peer // the sender of the message in hand, or the key of the timer that has expired
	Now  // one reading for an event
	Ask  // Question; one answer for an event
	Not
	And // stops at the first false, as Or does at the first true
	Or
	Eq // an absent value equals nothing; lists are not compared
	Ne
	Lt // false if a side is absent, as are the next three
	Le
	Gt
	Ge
	Add
	Sub
	Mul
	Div      // by a constant that is not 0, towards 0
	Pick     // Args[1] if Args[0], else Args[2]
	Has      // not absent, false or 0
	Len      // of a collection or list
	First    // the first member or key, or absent
	Contains // collection or list, member or key
	Position // likewise: from 1, or 0
	Entry    // Field of the entry of the list Args[0] whose key is Args[1], or 0
	// With is Args[0] and the member Args[1]. For a list, Args[1:] is an entry's
	// fields. One with that key is updated, and keeps its place unless the field
	// that orders the list changes. Nothing is added to a full list, or without a key.
	With
	Without // Args[0] less the member or key Args[1]
	Compose // a message whose Fields are Args, and the rest 0; only as the Value of a Draft

	// The rest are only in properties and observers.

	Same    // two tokens come from one draw
	Author  // who made an opaque value
	Can     // one of Dispatches would pick a Case now
	Handled // Part, or any part if that is nil, has taken a rule for the Handler in hand
	Old     // Args[0] as it was before the event
	All     // Args[0] for each actor of Program, bound at Depth
	Some
	Count
	Actor // the identity of the actor bound at Depth
	At    // Args[0] as seen by the actor of Program that is bound at Depth
)

// Expr is a typed expression.
type Expr struct {
	Op         Op
	Type       model.Type
	Args       []*Expr
	Const      model.Value
	Slot       *Slot
	Field      *model.Field
	Fields     []*model.Field
	Question   *model.Question
	Dispatches []*Dispatch
	Part       *Part
	Program    *Program
	Depth      int
	// Term is set where the table names this expression, for outputs that are read.
	Term *model.Term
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

// Reads reports whether one of some operations is in e.
func (e *Expr) Reads(ops ...Op) (found bool) {
	e.Walk(func(e *Expr) { found = found || slices.Contains(ops, e.Op) })
	return found
}

var (
	boolType     = model.Type{Kind: model.Bool}
	intType      = model.Type{Kind: model.Int}
	identityType = model.Type{Kind: model.Identity}
	stateType    = model.Type{Kind: model.StateName}
)

func constant(t model.Type, v model.Value) *Expr { return &Expr{Type: t, Const: v} }

func truth(b bool) *Expr { return constant(boolType, model.Truth(b)) }

func load(s *Slot) *Expr { return &Expr{Op: Load, Type: s.Type, Slot: s} }

func apply(op Op, t model.Type, args ...*Expr) *Expr { return &Expr{Op: op, Type: t, Args: args} }

// direct lists the operations that the core has as the model does.
var direct = map[model.Op]Op{
	model.OpSelf: Self, model.OpNow: Now, model.OpNot: Not, model.OpAnd: And, model.OpOr: Or, model.OpEq: Eq, model.OpNe: Ne,
	model.OpLt: Lt, model.OpLe: Le, model.OpGt: Gt, model.OpGe: Ge, model.OpAdd: Add, model.OpSub: Sub, model.OpMul: Mul,
	model.OpDiv: Div, model.OpPick: Pick, model.OpHas: Has, model.OpLen: Len, model.OpFirst: First, model.OpContains: Contains,
	model.OpPosition: Position, model.OpEntry: Entry, model.OpSame: Same, model.OpAuthor: Author, model.OpOld: Old,
	model.OpAll: All, model.OpSome: Some, model.OpCount: Count, model.OpActor: Actor, model.OpAt: At,
}

// place is where something is lowered: in which part, and with what in hand.
type place struct {
	*lowering
	table    *Table // for what looks at other actors
	part     *Part  // nil for the actor as a whole
	rule     *model.Rule
	trigger  model.Trigger
	outgoing *Slot // the Draft that a check sees being sent
}

// Condition lowers a condition on one actor, or on all if p is nil, for an event
// with a trigger. Lower has done so for all that the table itself says.
func (t *Table) Condition(p *Program, upon model.Trigger, e *model.Expr) *Expr {
	return place{lowering: &lowering{Program: p}, table: t, trigger: upon}.expr(e)
}

func (at place) expr(e *model.Expr) *Expr {
	if e == nil {
		return nil
	}
	if x := at.leaf(e); x != nil {
		return x
	}
	if running := keyedInside(e); running != nil {
		// The key is read outside the actor, so that all within an At is about one actor alone.
		p := at.table.Programs[e.Machine.Index]
		keys := load(p.Timers[running.Timer.Index])
		return apply(Contains, boolType, &Expr{Op: At, Type: keys.Type, Args: []*Expr{keys}, Program: p, Depth: e.Depth}, at.expr(running.Args[0]))
	}
	x := &Expr{Op: direct[e.Op], Type: e.Type, Field: e.Field, Depth: e.Depth}
	switch x.Op {
	case All, Some, Count, At:
		x.Program = at.table.Programs[e.Machine.Index]
		at.lowering = &lowering{Program: x.Program}
	}
	for _, a := range e.Args {
		x.Args = append(x.Args, at.expr(a))
	}
	switch e.Op {
	case model.OpOf:
		return x.Args[0]
	case model.OpTerm:
		named := *x.Args[0]
		named.Term = e.Term
		return &named
	case model.OpImplies:
		x.Op, x.Args[0] = Or, fold(apply(Not, boolType, x.Args[0]))
	case model.OpMin:
		return apply(Pick, e.Type, apply(Le, boolType, x.Args...), x.Args[0], x.Args[1])
	case model.OpMax:
		return apply(Pick, e.Type, apply(Ge, boolType, x.Args...), x.Args[0], x.Args[1])
	case model.OpFull:
		return apply(Ge, boolType, apply(Len, intType, x.Args[0]), constant(intType, model.Value(x.Args[0].Type.Size)))
	case model.OpRunning:
		running := load(at.Timers[e.Timer.Index])
		switch {
		case len(x.Args) > 0:
			return apply(Contains, boolType, running, x.Args[0])
		case e.Timer.Keyed:
			return apply(Gt, boolType, apply(Len, intType, running), constant(intType, 0))
		}
		return running
	}
	return fold(x)
}

// keyedInside returns the running of u.running(T[KEY]), and nil for any other expression.
func keyedInside(e *model.Expr) *model.Expr {
	if e.Op != model.OpAt {
		return nil
	}
	for e = e.Args[0]; e.Op == model.OpOf; {
		e = e.Args[0]
	}
	if e.Op != model.OpRunning || len(e.Args) == 0 {
		return nil
	}
	return e
}

// leaf lowers what has no operands, and returns nil for the rest.
func (at place) leaf(e *model.Expr) *Expr {
	switch e.Op {
	case model.OpConst:
		if e.State != nil {
			return constant(e.Type, model.Value(e.State.Index))
		}
		return constant(e.Type, e.Const)
	case model.OpVar:
		return load(at.Slots[e.Var.Index])
	case model.OpState:
		return load(at.Parts[e.Machine.Place()].State)
	case model.OpExists:
		if exists := at.Parts[e.Machine.Place()].Exists; exists != nil {
			return load(exists)
		}
		return truth(true)
	case model.OpField, model.OpGiven, model.OpSender, model.OpKey:
		return at.inHand(e)
	case model.OpBuilt:
		return &Expr{Op: Field, Type: e.Type, Slot: at.draft(at.part, e.Message), Field: e.Field}
	case model.OpUpon:
		return truth(e.Moment.Trigger == at.trigger)
	case model.OpQuestion:
		if e.Question.Answer != nil {
			return at.expr(e.Question.Answer)
		}
		return &Expr{Op: Ask, Type: e.Type, Question: e.Question}
	case model.OpDid:
		return load(at.did[e.Moment])
	case model.OpHandled:
		return &Expr{Op: Handled, Type: boolType, Part: at.part}
	case model.OpCan:
		x := &Expr{Op: Can, Type: boolType}
		if h := at.Handler(model.Trigger{Kind: model.User, Input: e.Input}); h != nil {
			x.Dispatches = slices.DeleteFunc(slices.Clone(h.Dispatches), func(d *Dispatch) bool {
				return e.Machine != nil && e.Machine.Whole != nil && d.Part.Machine.Place() != e.Machine.Place()
			})
		}
		return x
	}
	return nil
}

// inHand lowers what belongs to the event. What another trigger would have brought is absent.
func (at place) inHand(e *model.Expr) *Expr {
	t := at.trigger
	switch {
	case e.Op == model.OpSender && t.Message != nil, e.Op == model.OpKey && t.Timer == e.Timer:
		return apply(Peer, identityType)
	case e.Op == model.OpField && at.outgoing != nil:
		return &Expr{Op: Field, Type: e.Type, Slot: at.outgoing, Field: e.Field}
	case e.Op == model.OpField && t.Message == e.Message:
		return &Expr{Op: Field, Type: e.Type, Field: e.Field}
	case e.Op == model.OpGiven && (e.Name == "user") == (t.Kind == model.User):
		if f := model.Find(t.Fields(), e.Field.Name); f != nil {
			return &Expr{Op: Field, Type: e.Type, Field: f}
		}
	}
	return constant(e.Type, 0)
}

// fold drops the parts of a condition that a constant decides, so that a rule
// with several triggers reads, for each, as if written for it alone.
func fold(x *Expr) *Expr {
	switch {
	case x.Op == Not && x.Args[0].Op == Const:
		return truth(x.Args[0].Const == 0)
	case x.Op == Pick && x.Args[0].Op == Const:
		return x.Args[2-x.Args[0].Const]
	case x.Op == And || x.Op == Or:
		for i, a := range x.Args {
			if a.Op == Const && (a.Const != 0) == (x.Op == Or) {
				return a
			} else if a.Op == Const {
				return x.Args[1-i]
			}
		}
	}
	return x
}
