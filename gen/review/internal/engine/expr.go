package engine

import (
	"fmt"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// scope is whose memory an expression reads: a program, and a name in the script.
type scope struct {
	compiler *compiler
	*program
	who string
}

func (s scope) slot(slot *core.Slot) string {
	if slot.Scratch {
		return fmt.Sprintf("x.scratch[%d]", s.slots.of(slot))
	}
	return fmt.Sprintf("%s.m[%d]", s.who, s.slots.of(slot))
}

var symbols = map[core.Op]string{core.Lt: "<", core.Le: "<=", core.Gt: ">", core.Ge: ">=", core.Add: "+", core.Sub: "-", core.Mul: "*"}

// truth compiles an expression for a test, where a JavaScript truth value may stand
// for 0 or 1. A nil one is true.
func (s scope) truth(e *core.Expr) string {
	if e == nil {
		return "true"
	}
	arg := func(i int) string { return s.value(e.Args[i]) }
	switch e.Op {
	case core.Not:
		return "!" + s.truth(e.Args[0])
	case core.And:
		return fmt.Sprintf("(%s && %s)", s.truth(e.Args[0]), s.truth(e.Args[1]))
	case core.Or:
		return fmt.Sprintf("(%s || %s)", s.truth(e.Args[0]), s.truth(e.Args[1]))
	case core.Eq:
		return fmt.Sprintf("%s(%s, %s)", equality(e.Args[0].Type), arg(0), arg(1))
	case core.Ne:
		return fmt.Sprintf("!%s(%s, %s)", equality(e.Args[0].Type), arg(0), arg(1))
	case core.Lt, core.Le, core.Gt, core.Ge:
		if e.Args[0].Type.Optional() { // no comparison with NaN is true
			return fmt.Sprintf("((%s || NaN) %s (%s || NaN))", arg(0), symbols[e.Op], arg(1))
		}
		return fmt.Sprintf("(%s %s %s)", arg(0), symbols[e.Op], arg(1))
	case core.Has:
		return "!!" + arg(0)
	case core.Contains:
		if t := e.Args[0].Type; t.Kind != model.List {
			return fmt.Sprintf("items(%s).includes(%s)", arg(0), member(t, arg(1)))
		}
		return "!!" + s.position(e)
	case core.Same:
		return fmt.Sprintf("equal(%s & ~1, %s & ~1)", arg(0), arg(1))
	case core.Can:
		dispatches := []int{}
		for _, d := range e.Dispatches {
			dispatches = append(dispatches, s.dispatches.of(d))
		}
		return fmt.Sprintf("%s.some(d => pick(x, %s, d) >= 0)", literal(dispatches), s.who)
	case core.Handled:
		if e.Part == nil {
			return "!!x.handled"
		}
		return fmt.Sprintf("!!(x.handled & %d)", 1<<e.Part.Machine.Place())
	case core.All:
		return s.quantify(e, "every")
	case core.Some:
		return s.quantify(e, "some")
	}
	return s.value(e)
}

// value compiles an expression to what a slot would hold. A nil one is 0.
func (s scope) value(e *core.Expr) string {
	if e == nil {
		return "0"
	}
	arg := func(i int) string { return s.value(e.Args[i]) }
	switch e.Op {
	case core.Const:
		if e.Const < 0 {
			return fmt.Sprintf("(%d)", e.Const)
		}
		return string(constant(e.Type, e.Const))
	case core.Load:
		return s.slot(e.Slot)
	case core.Field:
		if e.Slot == nil {
			return fmt.Sprintf("(x.fields[%d] || 0)", e.Field.Index)
		}
		return fmt.Sprintf("(%s[%d] || 0)", s.slot(e.Slot), e.Field.Index)
	case core.Self:
		return s.who + ".self"
	case core.Peer:
		return "x.peer"
	case core.Now:
		return "x.now()"
	case core.Ask:
		return fmt.Sprintf("x.ask(%d)", s.opens.of(&e.Question.Field))
	case core.Add, core.Sub, core.Mul:
		return fmt.Sprintf("(%s %s %s)", arg(0), symbols[e.Op], arg(1))
	case core.Div:
		return fmt.Sprintf("Math.trunc(%s / %s)", arg(0), arg(1))
	case core.Pick:
		return fmt.Sprintf("(%s ? %s : %s)", s.truth(e.Args[0]), arg(1), arg(2))
	case core.Len, core.First, core.Position, core.Entry, core.With, core.Without:
		return s.collection(e)
	case core.Compose:
		fields := []string{"0"}
		for i, f := range e.Fields {
			fields = append(fields, fmt.Sprintf("[%d, %s]", f.Index, arg(i)))
		}
		return "filled(" + strings.Join(fields, ", ") + ")"
	case core.Author:
		return arg(0)
	case core.Old:
		return scope{s.compiler, s.program, "x.old"}.value(e.Args[0])
	case core.Actor:
		return bound(e) + ".self"
	case core.At:
		return scope{s.compiler, s.compiler.programs[e.Program.Machine.Index], bound(e)}.value(e.Args[0])
	case core.Count:
		return s.quantify(e, "filter") + ".length"
	case core.Not, core.And, core.Or, core.Eq, core.Ne, core.Lt, core.Le, core.Gt, core.Ge, core.Has, core.Contains,
		core.Same, core.Can, core.Handled, core.All, core.Some:
		return "(+" + s.truth(e) + ")"
	}
	panic("engine: an operation has no script")
}

func (s scope) collection(e *core.Expr) string {
	t, c := e.Args[0].Type, s.value(e.Args[0])
	switch {
	case e.Op == core.Len:
		return "items(" + c + ").length"
	case e.Op == core.First:
		return "(keys(" + c + ")[0] || 0)"
	case e.Op == core.Position:
		return s.position(e)
	case e.Op == core.Entry:
		return fmt.Sprintf("(items(%s)[%s - 1]?.[%d] || 0)", c, s.position(e), e.Field.Index)
	case e.Op == core.Without && t.Kind == model.List:
		return fmt.Sprintf("without(%s, %s, %s)", c, s.value(e.Args[1]), equality(t.Element()))
	case e.Op == core.Without:
		return fmt.Sprintf("without(%s, %s, equal)", c, member(t, s.value(e.Args[1])))
	case t.Kind != model.List:
		return fmt.Sprintf("withMember(%s, %s, %t)", c, member(t, s.value(e.Args[1])), t.Kind != model.Queue)
	}
	var fields []string
	for _, a := range e.Args[1:] {
		fields = append(fields, s.value(a))
	}
	order := -1
	if t.Record.Order != nil {
		order = t.Record.Order.Index
	}
	return fmt.Sprintf("withEntry(%s, [%s], %s, %d, %d)", c, strings.Join(fields, ", "), equality(t.Element()), order, t.Size)
}

// position leaves the key of an empty list unread, and so asks no question in it.
func (s scope) position(e *core.Expr) string {
	return fmt.Sprintf("(%s && position(%[1]s, %s, %s))", s.value(e.Args[0]), s.value(e.Args[1]), equality(e.Args[0].Type.Element()))
}

func (s scope) quantify(e *core.Expr, method string) string {
	return fmt.Sprintf("nodes.filter(n => n.machine === %d).%s(%s => %s)", e.Program.Machine.Index, method, bound(e), s.truth(e.Args[0]))
}

func bound(e *core.Expr) string { return fmt.Sprintf("b%d", e.Depth) }

// equality names the script's model.Type.Equal.
func equality(t model.Type) string {
	switch {
	case t.Kind == model.Token:
		return "equalTokens"
	case t.Optional():
		return "equal"
	}
	return "alike"
}

// member returns a value as a collection holds it: a token without the bit that says whether it collides.
func member(collection model.Type, value string) string {
	if collection.Kind == model.TokenSet {
		return "(" + value + " & ~1)"
	}
	return value
}
