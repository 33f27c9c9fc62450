package golang

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

var goTypes = map[model.Kind]string{
	model.Bool: "bool", model.Int: "int", model.Token: "Token", model.Identity: "Identity",
	model.Text: "Text", model.Opaque: "Opaque", model.Set: "Set", model.Queue: "Queue",
}

func (g *generator) goType(t model.Type) *jen.Statement {
	if t.Kind == model.Enumerated {
		return jen.Id(g.of[t.Enum])
	}
	return jen.Id(goTypes[t.Kind])
}

func isString(t model.Type) bool {
	return t.Kind == model.Identity || t.Kind == model.Text || t.Kind == model.Opaque
}

// constant is a value that a table can write: a literal, or none.
func (g *generator) constant(m *machine, t model.Type, v model.Value) *jen.Statement {
	switch {
	case t.Kind == model.Bool:
		return jen.Lit(v != 0)
	case t.Kind == model.StateName:
		return jen.Id(g.of[m.States[v]])
	case t.Kind == model.Enumerated && v != 0:
		return jen.Id(g.of[t.Enum.Values[v-1]])
	case t.Kind == model.Text && v != 0:
		return jen.Lit(g.Texts[v-1])
	case isString(t):
		return jen.Lit("")
	case t.Kind == model.Token:
		return jen.Id("Token").Values()
	case t.Kind == model.Set, t.Kind == model.Queue:
		return jen.Id(goTypes[t.Kind] + "Of").Call()
	}
	return jen.Id(decimal(int64(v)))
}

// translator writes the expressions of one function, whose receiver is m, and
// notes which of the other things in reach they read.
type translator struct {
	*generator
	m                     *machine
	message               string // what the received message is called
	readsMessage, inState bool
}

func (x *translator) variable(v *model.Var) *jen.Statement {
	if v.Kind == model.Config {
		return jen.Id("m").Dot("config").Dot(x.of[v])
	}
	return jen.Id("m").Dot(x.private[v])
}

func (x *translator) expr(e *model.Expr) *jen.Statement { return x.operand(e, 0) }

// Go's precedences, as model.Expr has them.
const (
	precedenceOr = iota + 1
	precedenceAnd
	precedenceCompare
	precedenceSum
	precedenceAtom
)

// operand is an expression, in parentheses if it binds less tightly than least.
func (x *translator) operand(e *model.Expr, least int) *jen.Statement {
	return x.signed(e, true, least)
}

// signed is e or, if want is false, its negation, moved inwards as a person would.
func (x *translator) signed(e *model.Expr, want bool, least int) *jen.Statement {
	code, precedence := x.bare(e, want, least)
	if precedence < least {
		return jen.Parens(code)
	}
	return code
}

var opposites = map[model.Op]model.Op{
	model.OpAnd: model.OpOr, model.OpOr: model.OpAnd, model.OpEq: model.OpNe, model.OpNe: model.OpEq,
	model.OpLt: model.OpGe, model.OpGe: model.OpLt, model.OpGt: model.OpLe, model.OpLe: model.OpGt,
}

func (x *translator) bare(e *model.Expr, want bool, least int) (*jen.Statement, int) {
	op := e.Op
	if op == model.OpImplies {
		op = model.OpOr
	}
	if opposite, ok := opposites[op]; ok && !want {
		op = opposite
	}
	switch op {
	case model.OpNot:
		return x.signed(e.Args[0], !want, least), precedenceAtom
	case model.OpAnd, model.OpOr:
		p := (&model.Expr{Op: op}).Precedence()
		return x.signed(e.Args[0], want != (e.Op == model.OpImplies), p).Op(model.Symbols[op]).Add(x.signed(e.Args[1], want, p)), p
	case model.OpEq, model.OpNe:
		return x.equality(e.Args[0], e.Args[1], op == model.OpEq, least)
	case model.OpLt, model.OpLe, model.OpGt, model.OpGe, model.OpAdd, model.OpSub:
		p := e.Precedence()
		return x.operand(e.Args[0], p).Op(model.Symbols[op]).Add(x.operand(e.Args[1], p+1)), p
	case model.OpHas:
		if t := e.Args[0].Type; t.Kind != model.Token {
			return x.expr(e.Args[0]).Op(equalitySign(!want)).Add(x.constant(x.m, t, 0)), precedenceCompare
		}
	}
	return negated(x.atom(e), !want), precedenceAtom
}

func equalitySign(same bool) string {
	if same {
		return "=="
	}
	return "!="
}

func negated(code *jen.Statement, negate bool) *jen.Statement {
	if negate {
		return jen.Op("!").Add(code)
	}
	return code
}

func (x *translator) equality(a, b *model.Expr, same bool, least int) (*jen.Statement, int) {
	if a.Op == model.OpConst {
		a, b = b, a
	}
	switch t := a.Type; {
	case t.Kind == model.Bool && b.Op == model.OpConst:
		return x.signed(a, same == (b.Const != 0), least), precedenceAtom
	case t.Kind == model.Set, t.Kind == model.Queue:
		return negated(x.expr(a).Dot("Equal").Call(x.expr(b)), !same), precedenceAtom
	case t.Optional() && (b.Op != model.OpConst || b.Const == 0):
		return negated(jen.Id("equal").Call(x.expr(a), x.expr(b)), !same), precedenceAtom
	}
	return x.operand(a, precedenceSum).Op(equalitySign(same)).Add(x.operand(b, precedenceSum)), precedenceCompare
}

func (x *translator) atom(e *model.Expr) *jen.Statement {
	switch e.Op {
	case model.OpConst:
		return x.constant(x.m, e.Type, e.Const)
	case model.OpVar:
		return x.variable(e.Var)
	case model.OpField:
		x.readsMessage = true
		return jen.Id(x.message).Dot(x.of[e.Field])
	case model.OpSender:
		x.readsMessage = true
		return jen.Id(x.message).Dot("Sender")
	case model.OpSelf:
		return jen.Id("m").Dot("config").Dot("Self")
	case model.OpState:
		x.inState = true
		return jen.Id("state")
	case model.OpRunning:
		return jen.Id("m").Dot("running").Index(jen.Id(x.of[e.Timer]))
	case model.OpHas:
		return x.expr(e.Args[0]).Dot("present").Call()
	case model.OpContains:
		return x.expr(e.Args[0]).Dot("Contains").Call(x.expr(e.Args[1]))
	case model.OpLen:
		return x.expr(e.Args[0]).Dot("Len").Call()
	case model.OpFirst:
		return x.expr(e.Args[0]).Dot("First").Call()
	}
	panic("golang: no Go for " + e.String()) // the reader keeps the rest to properties
}

// described is a call of fmt.Sprintf that words some values after a prefix, as
// name=value. Package replay words them in the same way.
type described struct {
	format string
	args   []jen.Code
}

func (d *described) add(name string, t model.Type, value jen.Code) {
	verb := "%v"
	if isString(t) {
		verb = "%q"
	}
	d.format, d.args = d.format+" "+name+"="+verb, append(d.args, value)
}

func (d *described) code() jen.Code {
	if d.args == nil {
		return jen.Lit(d.format)
	}
	if len(d.args) > 2 {
		d.args[0] = jen.Line().Add(d.args[0])
	}
	return jen.Qual("fmt", "Sprintf").Call(append([]jen.Code{jen.Lit(d.format)}, d.args...)...)
}

func decimal(n int64) string { return strconv.FormatInt(n, 10) }
