package grammar

import (
	"cmp"
	"slices"

	"example.com/shall/internal/table/model"
)

var (
	boolType = model.Type{Kind: model.Bool}
	intType  = model.Type{Kind: model.Int}
	truth    = &model.Expr{Type: boolType, Const: 1, Name: "true"}

	opposite = map[model.Op]model.Op{
		model.OpEq: model.OpNe, model.OpNe: model.OpEq, model.OpLt: model.OpGe, model.OpGe: model.OpLt, model.OpGt: model.OpLe, model.OpLe: model.OpGt,
	}
	mirrored = map[model.Op]model.Op{
		model.OpEq: model.OpEq, model.OpNe: model.OpNe, model.OpLt: model.OpGt, model.OpGt: model.OpLt, model.OpLe: model.OpGe, model.OpGe: model.OpLe,
	}
)

func test(op model.Op, args ...*model.Expr) *model.Expr {
	return &model.Expr{Op: op, Type: boolType, Args: args}
}

func variable(x *model.Var) *model.Expr { return &model.Expr{Op: model.OpVar, Type: x.Type, Var: x} }

// Not negates a condition. Here and in And, nil is the condition that always holds.
func Not(e *model.Expr) *model.Expr {
	if e = cmp.Or(e, truth); e.Op == model.OpNot {
		return e.Args[0]
	}
	if op, ok := opposite[e.Op]; ok {
		return test(op, e.Args...)
	}
	return test(model.OpNot, e)
}

// And joins conditions.
func And(all ...*model.Expr) (joined *model.Expr) {
	for _, e := range all {
		if joined == nil {
			joined = e
		} else if e != nil {
			joined = test(model.OpAnd, joined, e)
		}
	}
	return joined
}

func conjuncts(e *model.Expr) []*model.Expr {
	switch {
	case e == nil:
		return nil
	case e.Op == model.OpAnd:
		return append(conjuncts(e.Args[0]), conjuncts(e.Args[1])...)
	}
	return []*model.Expr{e}
}

// simplified drops the parts of e that follow from the rest and from what is given.
func simplified(e, given *model.Expr) *model.Expr {
	parts := conjuncts(e)
	for i, part := range parts {
		if parts[i] = nil; possible(And(given, And(parts...), Not(part))) {
			parts[i] = part
		}
	}
	return And(parts...)
}

// Equivalent reports whether two conditions can be shown to agree always.
func Equivalent(a, b *model.Expr) bool {
	return cmp.Or(a, truth).String() == cmp.Or(b, truth).String() || !possible(And(a, Not(b))) && !possible(And(b, Not(a)))
}

// possible reports whether e can be true. It errs only towards true, since it
// takes different comparisons to be independent and gives up on large
// conditions. So no branch that can be taken is ever dropped.
func possible(e *model.Expr) bool {
	if e == nil {
		return true
	}
	var unknowns []*unknown
	holds := compile(e, &unknowns)
	total := 1
	for _, u := range unknowns {
		if total *= len(u.values); total > 1<<12 {
			return true
		}
	}
	for n := range total {
		for _, u := range unknowns {
			u.now, n = u.values[n%len(u.values)], n/len(u.values)
		}
		if holds() {
			return true
		}
	}
	return false
}

// unknown is a value that a condition reads, or the difference of two.
type unknown struct {
	name   string
	values []model.Value
	now    model.Value
}

func compile(e *model.Expr, unknowns *[]*unknown) func() bool {
	named := func(name string, values ...model.Value) *unknown {
		i := slices.IndexFunc(*unknowns, func(u *unknown) bool { return u.name == name })
		if i < 0 {
			i, *unknowns = len(*unknowns), append(*unknowns, &unknown{name: name})
		}
		u := (*unknowns)[i]
		u.values = slices.Compact(slices.Sorted(slices.Values(append(u.values, values...))))
		return u
	}
	switch e.Op {
	case model.OpConst:
		return func() bool { return e.Const != 0 }
	case model.OpNot:
		a := compile(e.Args[0], unknowns)
		return func() bool { return !a() }
	case model.OpAnd, model.OpOr:
		a, b := compile(e.Args[0], unknowns), compile(e.Args[1], unknowns)
		if e.Op == model.OpAnd {
			return func() bool { return a() && b() }
		}
		return func() bool { return a() || b() }
	}
	if _, compares := mirrored[e.Op]; !compares {
		u := named(e.String(), 0, 1)
		return func() bool { return u.now != 0 }
	}
	op, a, b := e.Op, e.Args[0], e.Args[1]
	if a.Op == model.OpConst || b.Op != model.OpConst && a.String() > b.String() {
		op, a, b = mirrored[op], b, a
	}
	var u *unknown
	var with model.Value
	switch {
	case a.Op == model.OpConst:
		u, with = &unknown{now: a.Const}, b.Const
	case b.Op != model.OpConst:
		u = named(a.String()+" - "+b.String(), -1, 0, 1)
	case a.Type == boolType:
		u, with = named(a.String(), 0, 1), b.Const
	default:
		u, with = named(a.String(), b.Const-1, b.Const, b.Const+1), b.Const
	}
	return func() bool {
		switch {
		case u.now < with:
			return op == model.OpLt || op == model.OpLe || op == model.OpNe
		case u.now > with:
			return op == model.OpGt || op == model.OpGe || op == model.OpNe
		}
		return op == model.OpEq || op == model.OpLe || op == model.OpGe
	}
}

// changes reports whether a step can change what e reads.
func changes(s Step, e *model.Expr) (found bool) {
	e.Walk(func(e *model.Expr) {
		found = found || e.Var != nil && e.Var == s.Var || e.Timer != nil && e.Timer == s.Timer
	})
	return found
}

// before returns the condition that is true before some steps exactly when e is
// true after them, or nil if there is none to write. A rule's guard is tested
// before its steps, while the text's "if" is tested where it stands.
func before(steps []Step, e *model.Expr) *model.Expr {
	for _, s := range slices.Backward(steps) {
		if !changes(s, e) {
			continue
		}
		if s.Kind != model.Store {
			return nil
		}
		e = replaced(e, s.Var, s.Value)
	}
	return e
}

func replaced(e *model.Expr, x *model.Var, by *model.Expr) *model.Expr {
	if e.Var == x {
		return by
	}
	c := *e
	c.Args = make([]*model.Expr, len(e.Args))
	for i, a := range e.Args {
		c.Args[i] = replaced(a, x, by)
	}
	return &c
}
