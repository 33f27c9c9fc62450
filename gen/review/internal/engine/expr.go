package engine

import (
	"fmt"

	"example.com/shall/internal/table/model"
)

// scope is whose variables an expression reads: a name in the script, and its machine.
type scope struct {
	who     string
	machine *model.Machine
}

// expr compiles an expression. A nil one is true.
func (s scope) expr(e *model.Expr) string {
	if e == nil {
		return "true"
	}
	arg := func(i int) string { return s.expr(e.Args[i]) }
	switch e.Op {
	case model.OpConst:
		return "(" + string(constant(e.Type, e.Const)) + ")"
	case model.OpVar:
		return fmt.Sprintf("%s.vars[%d]", s.who, e.Var.Index)
	case model.OpField:
		return fmt.Sprintf("fields[%d]", e.Field.Index)
	case model.OpSelf:
		return s.who + ".self"
	case model.OpSender:
		return "sender"
	case model.OpState:
		return s.who + ".state"
	case model.OpRunning:
		return fmt.Sprintf("%s.timers[%d]", s.who, e.Timer.Index)
	case model.OpCan:
		return fmt.Sprintf("(machines[%d][%s].match(%s) >= 0)", s.machine.Index, literal(model.Trigger{Input: e.Input}.String()), s.who)
	case model.OpHandled:
		return "(rule >= 0)"
	case model.OpDid:
		rules := []int{}
		for _, r := range s.machine.Rules {
			if r.Has(e.Moment) {
				rules = append(rules, r.Index)
			}
		}
		return literal(rules) + ".includes(rule)"
	case model.OpNot:
		return "!" + arg(0)
	case model.OpImplies:
		return fmt.Sprintf("(!%s || %s)", arg(0), arg(1))
	case model.OpEq:
		return equal(e.Args[0].Type, arg(0), arg(1))
	case model.OpNe:
		return "!" + equal(e.Args[0].Type, arg(0), arg(1))
	case model.OpHas:
		if isCollection(e.Args[0].Type) {
			return "(" + arg(0) + ".length > 0)"
		}
		return "!!" + arg(0)
	case model.OpContains:
		return fmt.Sprintf("%s.includes(%s)", arg(0), member(e.Args[0].Type, arg(1)))
	case model.OpLen:
		return arg(0) + ".length"
	case model.OpFirst:
		return "(" + arg(0) + "[0] || 0)"
	case model.OpAuthor:
		return arg(0)
	case model.OpSame:
		return equal(model.Type{Kind: model.Identity}, draw(arg(0)), draw(arg(1)))
	case model.OpOld:
		return scope{"old", s.machine}.expr(e.Args[0])
	case model.OpActor:
		return bound(e) + ".self"
	case model.OpAt:
		return scope{bound(e), e.Machine}.expr(e.Args[0])
	case model.OpAll, model.OpSome, model.OpCount:
		form := map[model.Op]string{model.OpAll: "every(%s => %s)", model.OpSome: "some(%s => %s)", model.OpCount: "filter(%s => %s).length"}[e.Op]
		return fmt.Sprintf("nodes.filter(n => n.machine === %d)."+form, e.Machine.Index, bound(e), arg(0))
	}
	symbol, ok := model.Symbols[e.Op]
	if !ok {
		panic("engine: no script for " + e.String())
	}
	return fmt.Sprintf("(%s %s %s)", arg(0), symbol, arg(1))
}

func bound(e *model.Expr) string { return fmt.Sprintf("b%d", e.Depth) }

// equal compiles model.Type.Equal.
func equal(t model.Type, a, b string) string {
	form := "x === y"
	switch {
	case isCollection(t):
		form = "x.join() === y.join()"
	case t.Kind == model.Token:
		form = "x !== 0 && x === y || (x & y & 1) === 1"
	case t.Optional():
		form = "x !== 0 && x === y"
	}
	return fmt.Sprintf("((x, y) => %s)(%s, %s)", form, a, b)
}

// draw drops the bit that says whether a token collides.
func draw(token string) string { return "(" + token + " & ~1)" }

// member returns a value as a collection holds it.
func member(collection model.Type, value string) string {
	if collection.Kind == model.TokenSet {
		return draw(value)
	}
	return value
}
