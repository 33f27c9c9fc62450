package golang

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// translator writes the expressions of one function, whose receiver is m.
type translator struct {
	*generator
	m       *machine
	trigger model.Trigger
	hand    string                // what the event is called
	locals  map[*core.Slot]string // the drafts and notes that are in scope
}

// eventType returns the type of a trigger's events, and what a function calls one
// that has more to it than a constant.
func (g *generator) eventType(m *machine, t model.Trigger) (typeName, param string) {
	switch {
	case t.Message != nil:
		return "*" + g.of[t.Message], "msg"
	case t.Timer != nil && t.Timer.Keyed:
		return "*Expiry", "expiry"
	case t.Timer != nil:
		return "Timer", ""
	case t.Input != nil && t.Input.Fields != nil:
		return "*" + m.valued[t.Input], "user"
	case t.Input != nil:
		return "Input", ""
	}
	return "entered", ""
}

// eventConstant is the event of a trigger that has no param.
func (g *generator) eventConstant(m *machine, t model.Trigger) string {
	switch {
	case t.Timer != nil:
		return g.of[t.Timer]
	case t.Input != nil:
		return g.input(t.Input)
	}
	return "entered(" + m.partOf(t.Machine) + ")"
}

func (m *machine) partOf(source *model.Machine) string { return m.parts[m.Parts[source.Place()]] }

// slot is where a slot's value is.
func (x *translator) slot(s *core.Slot) string {
	switch {
	case s.Scratch:
		return x.locals[s]
	case s.Role == core.Draft:
		return "m." + x.m.kept[s]
	case s.Role == core.State && !x.m.queued:
		return "m.state"
	case s.Role == core.State:
		return "m.state[" + x.m.partOf(s.Part) + "]"
	case s.Role == core.Exists:
		return "m.exists[" + x.m.partOf(s.Part) + "]"
	case s.Role == core.Running && s.Timer.Keyed:
		return "m.keys[" + x.of[s.Timer] + "]"
	case s.Role == core.Running:
		return "m.running[" + x.of[s.Timer] + "]"
	case s.Var.Kind == model.Config:
		return "m.config." + x.of[s.Var]
	}
	return "m." + x.private[s.Var]
}

func (x *translator) typeOf(t model.Type) string {
	if t.Kind == model.StateName {
		return x.m.state
	}
	return x.goType(t)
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

func (x *translator) expr(e *core.Expr) string { return x.signed(e, true, 0) }

// signed is e or, if want is false, its negation, moved inwards as a person would.
// It is in parentheses if it binds less tightly than least.
func (x *translator) signed(e *core.Expr, want bool, least int) string {
	code, precedence := x.bare(e, want, least)
	if precedence < least {
		return "(" + code + ")"
	}
	return code
}

func (x *translator) bare(e *core.Expr, want bool, least int) (string, int) {
	if call := x.term(e); call != "" {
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
		return x.signed(e.Args[0], want, o.precedence) + " " + o.symbol + " " + x.signed(e.Args[1], want, o.precedence), o.precedence
	case core.Eq, core.Ne:
		return x.equality(e.Args[0], e.Args[1], o.symbol, least)
	case core.Lt, core.Le, core.Gt, core.Ge:
		if e.Args[0].Type.Relative() {
			return negated(x.call(operators[e.Op].function, e.Args...), !want), precedenceAtom
		}
		return x.signed(e.Args[0], true, precedenceSum) + " " + o.symbol + " " + x.signed(e.Args[1], true, precedenceSum), o.precedence
	case core.Add, core.Sub, core.Mul, core.Div:
		return x.number(e.Args[0], e.Type, o.precedence) + " " + o.symbol + " " + x.number(e.Args[1], e.Type, o.precedence+1), o.precedence
	case core.Has:
		return x.has(e.Args[0], want, least)
	case core.Contains:
		if e.Args[0].Type.Kind == model.List {
			return x.call("position", e.Args...) + " " + equalitySign(!want) + " 0", precedenceCompare
		}
	}
	return negated(x.atom(e), !want), precedenceAtom
}

// number is an operand of arithmetic whose result has a type.
func (x *translator) number(e *core.Expr, result model.Type, least int) string {
	if e.Type == result || e.Op == core.Const && e.Type.Kind == model.Int {
		return x.signed(e, true, least)
	}
	return x.call(x.goType(result), e)
}

func (x *translator) call(function string, args ...*core.Expr) string {
	return function + "(" + commas(each(args, x.expr)) + ")"
}

func equalitySign(same bool) string {
	if same {
		return "=="
	}
	return "!="
}

func negated(code string, negate bool) string {
	if negate {
		return "!" + code
	}
	return code
}

func (x *translator) has(e *core.Expr, want bool, least int) (string, int) {
	value, none := x.signed(e, true, precedenceSum), "0"
	switch t := e.Type; {
	case t.Kind == model.Bool:
		return x.signed(e, want, least), precedenceAtom
	case boxed(t):
		return negated(value+".present()", !want), precedenceAtom
	case t.Kind == model.List:
		value = "len(" + value + ")"
	case t.Kind == model.Set, t.Kind == model.Queue:
		value += ".Len()"
	case isString(t):
		none = `""`
	}
	return value + " " + equalitySign(!want) + " " + none, precedenceCompare
}

func (x *translator) equality(a, b *core.Expr, symbol string, least int) (string, int) {
	if a.Op == core.Const {
		a, b = b, a
	}
	switch t, same := a.Type, symbol == "=="; {
	case t.Kind == model.Bool && b.Op == core.Const:
		return x.signed(a, same == (b.Const != 0), least), precedenceAtom
	case t.Kind == model.Set, t.Kind == model.Queue:
		return negated(x.call(x.expr(a)+".Equal", b), !same), precedenceAtom
	case t.Optional() && b.Op != core.Const:
		return negated(x.call("equal", a, b), !same), precedenceAtom
	}
	return x.signed(a, true, precedenceSum) + " " + symbol + " " + x.signed(b, true, precedenceSum), precedenceCompare
}

func (x *translator) atom(e *core.Expr) string {
	switch e.Op {
	case core.Const:
		if e.Type.Kind == model.StateName {
			return x.of[x.m.Machine.States[e.Const]]
		}
		return x.constant(e.Type, e.Const)
	case core.Load:
		return x.slot(e.Slot)
	case core.Field:
		if e.Slot != nil {
			return x.slot(e.Slot) + "." + x.of[e.Field]
		}
		return x.hand + "." + x.of[e.Field]
	case core.Peer:
		if x.trigger.Timer != nil {
			return x.hand + ".Key"
		}
		return x.hand + ".Sender"
	case core.Self:
		return "m.config.Self"
	case core.Now:
		return "m.now()"
	case core.Ask:
		return "m." + x.private[e.Question] + "()"
	case core.Pick:
		return x.pick(e)
	}
	if e.Args[0].Type.Kind == model.List {
		return x.ofList(e)
	}
	method := map[core.Op]string{core.Len: "Len", core.First: "First", core.Contains: "Contains", core.Position: "placeOf", core.With: "With", core.Without: "Without"}[e.Op]
	return x.call(x.expr(e.Args[0])+"."+method, e.Args[1:]...)
}

func (x *translator) pick(e *core.Expr) string {
	test, a, b := e.Args[0], e.Args[1], e.Args[2]
	extreme := (test.Op == core.Le || test.Op == core.Ge) && !e.Type.Optional() && x.call("", test.Args...) == x.call("", a, b)
	switch {
	case extreme && test.Op == core.Le:
		return x.call("min", a, b)
	case extreme:
		return x.call("max", a, b)
	case a.Reads(core.Ask, core.Now) || b.Reads(core.Ask, core.Now): // the host is asked only what counts
		return fmt.Sprintf("func() %s {\nif %s {\nreturn %s\n}\nreturn %s\n}()", x.typeOf(e.Type), x.expr(test), x.expr(a), x.expr(b))
	}
	return x.call("pick", e.Args...)
}

func (x *translator) ofList(e *core.Expr) string {
	list, t := e.Args[0], e.Args[0].Type
	switch e.Op {
	case core.Len:
		return x.call("len", list)
	case core.First:
		return x.call("firstOf", list) + "." + x.of[t.Record.Fields[0]]
	case core.Position:
		return x.call("position", e.Args...)
	case core.Without:
		return x.call("withoutEntry", e.Args...)
	case core.With:
		return "withEntry(" + x.expr(list) + ", " + strconv.Itoa(t.Size) + ", " + x.of[t.Record] + braced(x.elements(t.Record.Fields, e.Args[1:])) + ")"
	}
	if key := e.Args[1]; key.Op == core.First && x.expr(key.Args[0]) == x.expr(list) {
		return x.call("firstOf", list) + "." + x.of[e.Field]
	}
	return x.call("entryOf", e.Args...) + "." + x.of[e.Field]
}

// elements is the inside of a struct's literal.
func (x *translator) elements(fields []*model.Field, values []*core.Expr) (items []string) {
	for i, f := range fields {
		items = append(items, x.of[f]+": "+x.stored(values[i]))
	}
	return items
}

// stored is a value for the machine to keep. A list that came with the event is the host's, so it is copied.
func (x *translator) stored(e *core.Expr) string {
	switch {
	case e.Type.Kind != model.List, e.Op == core.Load, e.Op == core.With, e.Op == core.Without, e.Op == core.Field && e.Slot != nil:
		return x.expr(e)
	case e.Op == core.Const:
		return "nil"
	}
	return fmt.Sprintf("keep(%s, %d)", x.expr(e), e.Type.Size)
}

// term is a method for a named expression. One that reads the event has a method for each type of event.
type term struct {
	*model.Term
	name, param, result, body string
}

// term returns the call of the method for e, or "" if it has no name, or reads what only its rule has.
func (x *translator) term(e *core.Expr) string {
	local := false
	if e.Term != nil {
		e.Walk(func(e *core.Expr) { local = local || e.Slot != nil && e.Slot.Scratch })
	}
	if e.Term == nil || local {
		return ""
	}
	typeName, param := x.eventType(x.m, x.trigger)
	inner, unnamed, arg := *x, *e, ""
	inner.hand, unnamed.Term = param, nil
	t := &term{Term: e.Term, result: x.typeOf(e.Type), body: inner.expr(&unnamed)}
	if mentionsOf(t.body).bare[param] {
		t.param, arg = param+" "+typeName, x.hand
	}
	if i := slices.IndexFunc(x.m.terms, func(o *term) bool { return o.Term == t.Term && o.param == t.param && o.body == t.body }); i >= 0 {
		return "m." + x.m.terms[i].name + "(" + arg + ")"
	}
	if t.name = unexported(own(&t.Decl, exported(t.Name))); slices.ContainsFunc(x.m.terms, func(o *term) bool { return o.Term == t.Term }) {
		t.name += "Upon" + exported(x.trigger.Name())
	}
	t.name, x.m.terms = x.m.members.fresh(t.name), append(x.m.terms, t)
	return "m." + t.name + "(" + arg + ")"
}
