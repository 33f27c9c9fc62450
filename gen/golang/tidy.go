package golang

import (
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Go refuses, or vet faults, some things that a table may say: a comparison of two
// constants, a value stored in itself, a message that is built and never read.

// folded returns an expression without the parts that constants decide.
func folded(e *core.Expr) *core.Expr {
	if e == nil || e.Args == nil {
		return e
	}
	x := *e
	x.Args = foldedAll(e.Args)
	isConst := func(a *core.Expr) bool { return a.Op == core.Const }
	switch at := slices.IndexFunc(x.Args, isConst); {
	case at < 0, x.Op == core.Compose, x.Op == core.With, x.Op == core.Without:
	case x.Op == core.Pick && at == 0:
		return x.Args[2-x.Args[0].Const]
	case x.Op == core.Pick && isConst(x.Args[1]) && isConst(x.Args[2]) && x.Args[1].Const == x.Args[2].Const:
		return x.Args[1]
	case !slices.ContainsFunc(x.Args, func(a *core.Expr) bool { return !isConst(a) }):
		return &core.Expr{Type: x.Type, Const: new(interp.Scope).Eval(&x)}
	case x.Op == core.And || x.Op == core.Or:
		if (x.Args[at].Const != 0) == (x.Op == core.Or) {
			return x.Args[at]
		}
		return x.Args[1-at]
	case (x.Op == core.Eq || x.Op == core.Ne) && x.Args[at].Const == 0 && x.Args[at].Type.Optional():
		return &core.Expr{Type: x.Type, Const: model.Truth(x.Op == core.Ne)}
	}
	return &x
}

func foldedAll(exprs []*core.Expr) []*core.Expr {
	out := slices.Clone(exprs)
	for i, e := range exprs {
		out[i] = folded(e)
	}
	return out
}

// tidied returns statements with their expressions folded, and without those that
// can do nothing.
func tidied(body []*core.Stmt) (out []*core.Stmt) {
	for _, source := range body {
		s := *source
		s.Value, s.Arms = folded(s.Value), nil
		if s.Output != nil {
			o := *s.Output
			o.To, o.Least, o.Most, o.Since, o.Args = folded(o.To), folded(o.Least), folded(o.Most), folded(o.Since), foldedAll(o.Args)
			s.Output = &o
		}
		for _, arm := range source.Arms {
			a := &core.Arm{If: folded(arm.If), Body: tidied(arm.Body), Source: arm.Source}
			if a.If == nil || a.If.Op != core.Const {
				s.Arms = append(s.Arms, a)
			} else if a.If.Const != 0 {
				a.If, s.Arms = nil, append(s.Arms, a)
				break
			}
		}
		switch v := s.Value; {
		case s.Kind == core.If && s.Arms == nil:
		case s.Kind == core.If && s.Arms[0].If == nil:
			out = append(out, s.Arms[0].Body...)
		case s.Kind == core.Assign && (v.Op == core.Load || v.Op == core.Field) && v.Slot == s.Slot && v.Field == s.Field:
		default:
			out = append(out, &s)
		}
	}
	return out
}

// live reports whether a slot's value before some statements is read, given whether it is after them.
func live(slot *core.Slot, body []*core.Stmt, after bool) bool {
	for _, s := range slices.Backward(body) {
		if s.Kind == core.If {
			before := after && s.Arms[len(s.Arms)-1].If != nil
			for _, a := range s.Arms {
				before = before || live(slot, a.Body, after)
			}
			after = before
		} else if s.Slot == slot {
			after = s.Field != nil
		}
		after = after || s.Output != nil && s.Output.Slot == slot
		for _, e := range s.Exprs() {
			e.Walk(func(e *core.Expr) { after = after || e.Slot == slot })
		}
	}
	return after
}
