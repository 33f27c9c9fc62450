package golang

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// translator builds the expressions of one function, whose receiver is m.
type translator struct {
	*generator
	m       *machine
	trigger model.Trigger
	hand    string                // what the event is called
	locals  map[*core.Slot]string // the drafts and notes that are in scope
	opening *jen.Statement        // ends the first line of the statement in hand, if it has several
}

// eventType is the type of some events. It is a pointer if they have more to them
// than a constant, and then param is what a function calls one.
type eventType struct{ name, param string }

func (t eventType) code() *jen.Statement {
	if t.param != "" {
		return pointer(t.name)
	}
	return jen.Id(t.name)
}

// usedIn returns the type if some code reads its param, or else the zero type.
func (t eventType) usedIn(body string) eventType {
	if mentionsOf(body).bare[t.param] {
		return t
	}
	return eventType{}
}

// declared is the parameter of a function, or nothing for the zero type.
func (t eventType) declared() jen.Code { return onlyIf(t.param != "", jen.Id(t.param).Add(t.code())) }

func (g *generator) eventType(m *machine, t model.Trigger) eventType {
	switch {
	case t.Message != nil:
		return eventType{g.of[t.Message], "msg"}
	case t.Timer != nil && t.Timer.Keyed:
		return eventType{"Expiry", "expiry"}
	case t.Timer != nil:
		return eventType{name: "Timer"}
	case t.Input != nil && t.Input.Fields != nil:
		return eventType{m.valued[t.Input], "user"}
	case t.Input != nil:
		return eventType{name: "Input"}
	}
	return eventType{name: "entered"}
}

// eventConstant is the event of a trigger that has no param.
func (g *generator) eventConstant(m *machine, t model.Trigger) *jen.Statement {
	switch {
	case t.Timer != nil:
		return jen.Id(g.of[t.Timer])
	case t.Input != nil:
		return jen.Id(g.input(t.Input))
	}
	return invoke("entered", m.partOf(t.Machine))
}

func (m *machine) partOf(part *model.Machine) jen.Code { return jen.Id(m.parts[m.Parts[part.Place()]]) }

// slot is where a slot's value is.
func (x *translator) slot(s *core.Slot) *jen.Statement {
	switch {
	case s.Scratch:
		return jen.Id(x.locals[s])
	case s.Role == core.Draft:
		return member(x.m.kept[s])
	case s.Role == core.State && !x.m.queued:
		return member("state")
	case s.Role == core.State:
		return member("state").Index(x.m.partOf(s.Part))
	case s.Role == core.Exists:
		return member("exists").Index(x.m.partOf(s.Part))
	case s.Role == core.Running && s.Timer.Keyed:
		return member("keys").Index(jen.Id(x.of[s.Timer]))
	case s.Role == core.Running:
		return member("running").Index(jen.Id(x.of[s.Timer]))
	case s.Var.Kind == model.Config:
		return member("config").Dot(x.of[s.Var])
	}
	return member(x.private[s.Var])
}

func (x *translator) typeOf(t model.Type) jen.Code {
	if t.Kind == model.StateName {
		return jen.Id(x.m.state)
	}
	return x.goType(t)
}

// open is a brace that ends a line. The outermost is made last.
func (x *translator) open() jen.Code {
	x.opening = jen.Op("{")
	return x.opening
}

// literal is a value of a struct.
func (x *translator) literal(of model.Named, items []jen.Code) *jen.Statement {
	if short(items) {
		return jen.Id(x.of[of]).Values(items...)
	}
	return jen.Id(x.of[of]).Add(rowsAfter(x.open(), items))
}

// Go's precedences.
const (
	precedenceOr = iota + 1
	precedenceAnd
	precedenceCompare
	precedenceSum
	precedenceProduct
	precedenceAtom
)

// operator is a binary operation in Go.
type operator struct {
	symbol     string
	precedence int
	opposite   core.Op
	function   string // for values that can be absent
}

var operators = map[core.Op]operator{
	core.Or: {"||", precedenceOr, core.And, ""}, core.And: {"&&", precedenceAnd, core.Or, ""},
	core.Eq: {"==", precedenceCompare, core.Ne, ""}, core.Ne: {"!=", precedenceCompare, core.Eq, ""},
	core.Lt: {"<", precedenceCompare, core.Ge, "below"}, core.Ge: {">=", precedenceCompare, core.Lt, "atLeast"},
	core.Gt: {">", precedenceCompare, core.Le, "above"}, core.Le: {"<=", precedenceCompare, core.Gt, "atMost"},
	core.Add: {"+", precedenceSum, core.Add, ""}, core.Sub: {"-", precedenceSum, core.Sub, ""},
	core.Mul: {"*", precedenceProduct, core.Mul, ""}, core.Div: {"/", precedenceProduct, core.Div, ""},
}

func (x *translator) expr(e *core.Expr) *jen.Statement { return x.signed(e, true, 0) }

// signed is e or, if want is false, its negation, moved inwards as a person would.
// It is in parentheses if it binds less tightly than least.
func (x *translator) signed(e *core.Expr, want bool, least int) *jen.Statement {
	code, precedence := x.bare(e, want, least)
	if precedence < least {
		return jen.Parens(code)
	}
	return code
}

func (x *translator) bare(e *core.Expr, want bool, least int) (*jen.Statement, int) {
	if call := x.term(e); call != nil {
		return negated(call, !want), precedenceAtom
	}
	o := operators[e.Op]
	if !want {
		o = operators[o.opposite]
	}
	switch e.Op {
	case core.Const:
		if e.Type.Kind == model.Duration && e.Const != 0 {
			return x.atom(e), precedenceProduct
		}
	case core.Not:
		return x.signed(e.Args[0], !want, least), precedenceAtom
	case core.And, core.Or:
		return x.signed(e.Args[0], want, o.precedence).Op(o.symbol).Add(x.signed(e.Args[1], want, o.precedence)), o.precedence
	case core.Eq, core.Ne:
		return x.equality(e.Args[0], e.Args[1], o.symbol, least)
	case core.Lt, core.Le, core.Gt, core.Ge:
		if e.Args[0].Type.Relative() {
			return negated(x.call(operators[e.Op].function, e.Args...), !want), precedenceAtom
		}
		return x.signed(e.Args[0], true, precedenceSum).Op(o.symbol).Add(x.signed(e.Args[1], true, precedenceSum)), o.precedence
	case core.Add, core.Sub, core.Mul, core.Div:
		return x.number(e.Args[0], e.Type, o.precedence).Op(o.symbol).Add(x.number(e.Args[1], e.Type, o.precedence+1)), o.precedence
	case core.Has:
		return x.has(e.Args[0], want, least)
	case core.Contains:
		if e.Args[0].Type.Kind == model.List {
			return x.call("position", e.Args...).Op(equalitySign(!want)).Lit(0), precedenceCompare
		}
	}
	return negated(x.atom(e), !want), precedenceAtom
}

// number is an operand of arithmetic whose result has a type.
func (x *translator) number(e *core.Expr, result model.Type, least int) *jen.Statement {
	if e.Type == result || e.Op == core.Const && e.Type.Kind == model.Int {
		return x.signed(e, true, least)
	}
	return x.goType(result).Parens(x.expr(e))
}

func (x *translator) call(function string, args ...*core.Expr) *jen.Statement {
	return invoke(function, codes(args, x.expr)...)
}

// alike reports whether two expressions are the same in Go.
func (x *translator) alike(a, b *core.Expr) bool { return spelled(x.expr(a)) == spelled(x.expr(b)) }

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

func (x *translator) has(e *core.Expr, want bool, least int) (*jen.Statement, int) {
	value, none := x.signed(e, true, precedenceSum), jen.Lit(0)
	switch t := e.Type; {
	case t.Kind == model.Bool:
		return x.signed(e, want, least), precedenceAtom
	case boxed(t):
		return negated(value.Dot("present").Call(), !want), precedenceAtom
	case t.Kind == model.List:
		value = jen.Len(value)
	case t.Kind == model.Set, t.Kind == model.Queue:
		value = value.Dot("Len").Call()
	case isString(t):
		none = jen.Lit("")
	}
	return value.Op(equalitySign(!want)).Add(none), precedenceCompare
}

func (x *translator) equality(a, b *core.Expr, symbol string, least int) (*jen.Statement, int) {
	if a.Op == core.Const {
		a, b = b, a
	}
	switch t, same := a.Type, symbol == "=="; {
	case t.Kind == model.Bool && b.Op == core.Const:
		return x.signed(a, same == (b.Const != 0), least), precedenceAtom
	case t.Kind == model.Set, t.Kind == model.Queue:
		return negated(x.expr(a).Dot("Equal").Call(x.expr(b)), !same), precedenceAtom
	case t.Optional() && b.Op != core.Const:
		return negated(x.call("equal", a, b), !same), precedenceAtom
	}
	return x.signed(a, true, precedenceSum).Op(symbol).Add(x.signed(b, true, precedenceSum)), precedenceCompare
}

func (x *translator) atom(e *core.Expr) *jen.Statement {
	switch e.Op {
	case core.Const:
		if e.Type.Kind == model.StateName {
			return jen.Id(x.of[x.m.Machine.States[e.Const]])
		}
		return x.constant(e.Type, e.Const)
	case core.Load:
		return x.slot(e.Slot)
	case core.Field:
		if e.Slot != nil {
			return x.slot(e.Slot).Dot(x.of[e.Field])
		}
		return jen.Id(x.hand).Dot(x.of[e.Field])
	case core.Peer:
		if x.trigger.Timer != nil {
			return jen.Id(x.hand).Dot("Key")
		}
		return jen.Id(x.hand).Dot("Sender")
	case core.Self:
		return self()
	case core.Now:
		return member("now").Call()
	case core.Ask:
		return member(x.private[e.Question]).Call()
	case core.Pick:
		return x.pick(e)
	}
	if e.Args[0].Type.Kind == model.List {
		return x.ofList(e)
	}
	method := map[core.Op]string{core.Len: "Len", core.First: "First", core.Contains: "Contains", core.Position: "placeOf", core.With: "With", core.Without: "Without"}[e.Op]
	return x.expr(e.Args[0]).Dot(method).Call(codes(e.Args[1:], x.expr)...)
}

func self() *jen.Statement { return member("config").Dot("Self") }

func (x *translator) pick(e *core.Expr) *jen.Statement {
	test, a, b := e.Args[0], e.Args[1], e.Args[2]
	extreme := (test.Op == core.Le || test.Op == core.Ge) && !e.Type.Optional() && x.alike(test.Args[0], a) && x.alike(test.Args[1], b)
	switch {
	case extreme && test.Op == core.Le:
		return x.call("min", a, b)
	case extreme:
		return x.call("max", a, b)
	case a.Reads(core.Ask, core.Now) || b.Reads(core.Ask, core.Now): // the host is asked only what counts
		body := []jen.Code{jen.If(x.expr(test)).Block(jen.Return(x.expr(a))), jen.Return(x.expr(b))}
		return jen.Func().Params().Add(x.typeOf(e.Type), blockAfter(x.open(), body...)).Call()
	}
	return x.call("pick", e.Args...)
}

func (x *translator) ofList(e *core.Expr) *jen.Statement {
	list, t := e.Args[0], e.Args[0].Type
	switch e.Op {
	case core.Len:
		return jen.Len(x.expr(list))
	case core.First:
		return x.call("firstOf", list).Dot(x.of[t.Record.Fields[0]])
	case core.Position:
		return x.call("position", e.Args...)
	case core.Without:
		return x.call("withoutEntry", e.Args...)
	case core.With:
		return invoke("withEntry", x.expr(list), jen.Lit(t.Size), x.literal(t.Record, x.elements(t.Record.Fields, e.Args[1:])))
	}
	if key := e.Args[1]; key.Op == core.First && x.alike(key.Args[0], list) {
		return x.call("firstOf", list).Dot(x.of[e.Field])
	}
	return x.call("entryOf", e.Args...).Dot(x.of[e.Field])
}

// elements is the inside of a struct's literal.
func (x *translator) elements(fields []*model.Field, values []*core.Expr) (items []jen.Code) {
	for i, f := range fields {
		items = append(items, keyed(x.of[f], x.stored(values[i])))
	}
	return items
}

// stored is a value for the machine to keep. A list that came with the event is the host's, so it is copied.
func (x *translator) stored(e *core.Expr) jen.Code {
	switch {
	case e.Type.Kind != model.List, e.Op == core.Load, e.Op == core.With, e.Op == core.Without, e.Op == core.Field && e.Slot != nil:
		return x.expr(e)
	case e.Op == core.Const:
		return jen.Nil()
	}
	return invoke("keep", x.expr(e), jen.Lit(e.Type.Size))
}

// term is a method for a named expression. One that reads the event has a method for each type of event.
type term struct {
	*model.Term
	name, spelled string
	event         eventType
	result, value jen.Code
}

// term returns the call of the method for e, or nil if it has no name, or reads what only its rule has.
func (x *translator) term(e *core.Expr) *jen.Statement {
	local := false
	if e.Term != nil {
		e.Walk(func(e *core.Expr) { local = local || e.Slot != nil && e.Slot.Scratch })
	}
	if e.Term == nil || local {
		return nil
	}
	event := x.eventType(x.m, x.trigger)
	inner, unnamed := *x, *e
	inner.hand, unnamed.Term = event.param, nil
	t := &term{Term: e.Term, result: x.typeOf(e.Type), value: inner.expr(&unnamed)}
	t.spelled = spelled(t.value)
	t.event = event.usedIn(t.spelled)
	arg := onlyIf(t.event.param != "", jen.Id(x.hand))
	if i := slices.IndexFunc(x.m.terms, func(o *term) bool { return o.Term == t.Term && o.event == t.event && o.spelled == t.spelled }); i >= 0 {
		return member(x.m.terms[i].name).Call(arg)
	}
	if t.name = unexported(own(&t.Decl, exported(t.Name))); slices.ContainsFunc(x.m.terms, func(o *term) bool { return o.Term == t.Term }) {
		t.name += "Upon" + exported(x.trigger.Name())
	}
	t.name, x.m.terms = x.m.members.fresh(t.name), append(x.m.terms, t)
	return member(t.name).Call(arg)
}
