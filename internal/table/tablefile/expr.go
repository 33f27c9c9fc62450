package tablefile

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// maxExpr bounds an expression's length, and with it its depth.
const maxExpr = 2000

var (
	boolType     = model.Type{Kind: model.Bool}
	intType      = model.Type{Kind: model.Int}
	identityType = model.Type{Kind: model.Identity}
	stateType    = model.Type{Kind: model.StateName}
)

// scope says what an expression may name.
type scope struct {
	r          *resolver
	machine    *model.Machine // nil in a condition over all actors
	message    *model.Message // whose fields are in hand
	anyMessage bool           // the trigger is unknown, so fields are not to be faulted
	sender     bool
	history    bool // in a property or an observer
	old        bool // an event is under way
	after      bool // and is over
	bound      []*model.Expr
	src        span
}

// typed compiles an expression that must have a given type.
func (sc scope) typed(s span, want model.Type) *model.Expr {
	e := sc.expr(s, want)
	if e.Type != want && e.Type.Kind != model.Invalid && want.Kind != model.Invalid {
		sc.r.Errs.Add(s.pos(), "%s is %s, but %s is needed here%s", e, e.Type, want, typeHint(e, want))
	}
	return e
}

func typeHint(e *model.Expr, want model.Type) string {
	if want == boolType && e.Type.Optional() {
		return "; did you mean has(" + e.String() + ")?"
	}
	return ""
}

// expr compiles an expression. Hint is the type that a bare "none" would have.
func (sc scope) expr(s span, hint model.Type) *model.Expr {
	sc.src = s
	if s.text == "" || len(s.text) > maxExpr {
		sc.r.Errs.Add(s.pos(), "expected an expression of 1 to %d characters", maxExpr)
		return &model.Expr{}
	}
	parsed, err := parser.ParseExprFrom(token.NewFileSet(), "", strings.ReplaceAll(s.text, "\n", " "), parser.SkipObjectResolution)
	if err != nil {
		offset, problem := 0, err.Error()
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			offset, problem = list[0].Pos.Offset, list[0].Msg
		}
		sc.r.Errs.Add(s.node.At(s.offset+offset), "cannot read %q: %s; write a Go expression, with ==, !=, &&, || and !", s.text, problem)
		return &model.Expr{}
	}
	return sc.compile(parsed, &model.Expr{Type: hint})
}

func (sc scope) pos(n ast.Node) diag.Pos { return sc.src.node.At(sc.src.offset + int(n.Pos()) - 1) }

// fail reports an error and returns an expression of Invalid type, which causes
// no further errors.
func (sc scope) fail(n ast.Node, format string, args ...any) *model.Expr {
	sc.r.Errs.Add(sc.pos(n), format, args...)
	return &model.Expr{}
}

// operand compiles a part that must have a given type.
func (sc scope) operand(n ast.Expr, want model.Type) *model.Expr {
	e := sc.compile(n, &model.Expr{Type: want})
	if e.Type != want && e.Type.Kind != model.Invalid && want.Kind != model.Invalid {
		return sc.fail(n, "%s is %s, but %s is needed here%s", e, e.Type, want, typeHint(e, want))
	}
	return e
}

// compile resolves a syntax tree. Beside is what it is compared with or stored
// in, which decides what a bare state or value name means.
func (sc scope) compile(n ast.Expr, beside *model.Expr) *model.Expr {
	switch n := n.(type) {
	case *ast.ParenExpr:
		return sc.compile(n.X, beside)
	case *ast.Ident:
		return sc.name(n, beside)
	case *ast.SelectorExpr:
		return sc.selector(n)
	case *ast.CallExpr:
		return sc.call(n)
	case *ast.BinaryExpr:
		return sc.binary(n)
	case *ast.BasicLit:
		if v, err := strconv.ParseInt(n.Value, 0, 32); err == nil && n.Kind == token.INT {
			return &model.Expr{Type: intType, Const: model.Value(v), Name: strconv.FormatInt(v, 10)}
		}
		return sc.fail(n, `%s is not a whole number of 32 bits; for named values, declare them under "types"`, n.Value)
	case *ast.UnaryExpr:
		if n.Op == token.NOT {
			return &model.Expr{Op: model.OpNot, Type: boolType, Args: []*model.Expr{sc.operand(n.X, boolType)}}
		}
	}
	return sc.fail(n, "this kind of Go expression is not part of the format; use names, whole numbers, comparisons, +, -, &&, || and !")
}

// stateOwner returns the machine whose state an expression is, or nil.
func stateOwner(e *model.Expr) (m *model.Machine) {
	e.Walk(func(e *model.Expr) {
		if e.Op == model.OpState {
			m = e.Machine
		}
	})
	return m
}

func (sc scope) name(n *ast.Ident, beside *model.Expr) *model.Expr {
	e := &model.Expr{Name: n.Name, Type: beside.Type}
	var known []string
	for _, b := range sc.bound {
		if known = append(known, b.Name); b.Name == n.Name {
			return &model.Expr{Op: model.OpActor, Type: identityType, Name: b.Name, Depth: b.Depth, Machine: b.Machine}
		}
	}
	if owner := stateOwner(beside); beside.Type == stateType && owner != nil && n.Name != "state" {
		if s := model.Lookup(&sc.r.Errs, sc.pos(n), "state", n.Name, owner.States); s != nil {
			e.Const = model.Value(s.Index)
			return e
		}
		return &model.Expr{}
	}
	for _, enum := range append([]*model.Enum{beside.Type.Enum}, sc.r.t.Enums...) {
		if enum == nil {
			continue
		}
		if v := model.Find(enum.Values, n.Name); v != nil {
			e.Type, e.Const = model.Type{Kind: model.Enumerated, Enum: enum}, model.Value(v.Index+1)
			return e
		}
		known = append(known, model.Names(enum.Values)...)
	}
	switch {
	case n.Name == "true" || n.Name == "false":
		e.Type, e.Const = boolType, model.Truth(n.Name == "true")
		return e
	case n.Name == "none":
		return e
	case sc.machine == nil && len(sc.bound) > 0:
		return sc.fail(n, "say whose %[1]s this is, as in %[2]s.%[1]s", n.Name, sc.bound[0].Name)
	case sc.machine == nil:
		return sc.fail(n, "say whose %[1]s this is, as in all(u, %[2]s, u.%[1]s ...)", n.Name, sc.r.t.Machines[0].Name)
	}
	return sc.local(n, known)
}

// local resolves a name that belongs to one actor.
func (sc scope) local(n *ast.Ident, known []string) *model.Expr {
	v := model.Find(sc.machine.Vars, n.Name)
	switch {
	case v != nil && v.Kind == model.Observer && !sc.history:
		return sc.fail(n, `%s is an observer, which only properties can read; declare it under "stored" if the machine keeps it`, n.Name)
	case v != nil:
		return &model.Expr{Op: model.OpVar, Type: v.Type, Var: v}
	case n.Name == "self":
		return &model.Expr{Op: model.OpSelf, Type: identityType}
	case n.Name == "state":
		return &model.Expr{Op: model.OpState, Type: stateType, Machine: sc.machine}
	case n.Name == "sender" && (sc.sender || sc.anyMessage):
		return &model.Expr{Op: model.OpSender, Type: identityType}
	case n.Name == "sender":
		return sc.fail(n, "there is a sender only upon receiving a message")
	case n.Name == "handled" && sc.after:
		return &model.Expr{Op: model.OpHandled, Type: boolType}
	case model.Find(sc.machine.States, n.Name) != nil:
		return sc.fail(n, "%[1]s is a state; did you mean state == %[1]s?", n.Name)
	case model.Find(sc.machine.Timers, n.Name) != nil:
		return sc.fail(n, "%[1]s is a timer; did you mean running(%[1]s)?", n.Name)
	}
	return sc.fail(n, "unknown name %q%s", n.Name, diag.Suggest(n.Name, slices.Concat(model.Names(sc.machine.Vars), known, []string{"self", "state"})))
}

// actor returns the bound actor that an expression names, or nil.
func (sc scope) actor(n ast.Expr) *model.Expr {
	id, _ := n.(*ast.Ident)
	for _, b := range sc.bound {
		if id != nil && b.Name == id.Name {
			return b
		}
	}
	return nil
}

// at compiles what follows the dot after a bound actor.
func (sc scope) at(b *model.Expr, n ast.Expr) *model.Expr {
	sc.machine, sc.bound = b.Machine, nil
	inner := sc.compile(n, &model.Expr{})
	return &model.Expr{Op: model.OpAt, Type: inner.Type, Args: []*model.Expr{inner}, Name: b.Name, Depth: b.Depth, Machine: b.Machine}
}

func (sc scope) selector(n *ast.SelectorExpr) *model.Expr {
	if b := sc.actor(n.X); b != nil {
		return sc.at(b, n.Sel)
	}
	id, ok := n.X.(*ast.Ident)
	if !ok {
		return sc.fail(n, "only a message or an actor can stand before a dot")
	}
	if model.Find(sc.r.t.Machines, id.Name) != nil && model.Find(sc.r.t.Messages, id.Name) == nil && sc.history {
		return sc.fail(id, "%[1]s is a machine, which may have several actors; say which, as in all(u, %[1]s, u.%[2]s ...)", id.Name, n.Sel.Name)
	}
	msg := model.Lookup(&sc.r.Errs, sc.pos(id), "message", id.Name, sc.r.t.Messages)
	switch {
	case msg == nil:
		return &model.Expr{}
	case msg != sc.message && !sc.anyMessage:
		return sc.fail(id, "there is no %[1]s in hand here; its fields can be read upon receive %[1]s", msg.Name)
	}
	f := model.Lookup(&sc.r.Errs, sc.pos(n.Sel), msg.Name+" field", n.Sel.Name, msg.Fields)
	if f == nil {
		return &model.Expr{}
	}
	return &model.Expr{Op: model.OpField, Type: f.Type, Message: msg, Field: f}
}

func (sc scope) binary(n *ast.BinaryExpr) *model.Expr {
	e := &model.Expr{Type: boolType}
	for op, symbol := range model.Symbols {
		if symbol == n.Op.String() {
			e.Op = op
		}
	}
	operands := intType
	switch e.Op {
	case model.OpConst:
		return sc.fail(n, "operator %s is not part of the format; use comparisons, +, -, && and ||", n.Op)
	case model.OpEq, model.OpNe:
		return sc.equality(e, n)
	case model.OpAnd, model.OpOr:
		operands = boolType
	case model.OpAdd, model.OpSub:
		e.Type = intType
	}
	e.Args = []*model.Expr{sc.operand(n.X, operands), sc.operand(n.Y, operands)}
	return e
}

func (sc scope) equality(e *model.Expr, n *ast.BinaryExpr) *model.Expr {
	for _, side := range []ast.Expr{n.X, n.Y} {
		if id, ok := side.(*ast.Ident); ok && id.Name == "none" {
			return sc.fail(side, "an absent value equals nothing, not even none; test it with has(...)")
		}
	}
	x := sc.compile(n.X, &model.Expr{})
	if x.Type.Kind == model.Invalid {
		return x
	}
	y := sc.compile(n.Y, x)
	switch {
	case y.Type.Kind == model.Invalid:
		return y
	case x.Type != y.Type:
		return sc.fail(n, "cannot compare %s (%s) with %s (%s); both sides need one type", x, x.Type, y, y.Type)
	case x.Type.Kind == model.Opaque:
		return sc.fail(n, "opaque values are carried, never compared; use a token, or author(...) in a property")
	}
	e.Args = []*model.Expr{x, y}
	return e
}
