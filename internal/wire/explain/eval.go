package explain

import (
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// word is what is known of a value. Words with one origin, other than 0, are
// copies of one value, so what is learnt of one holds for all.
type word struct {
	set    set
	origin int32
}

var unknown = word{set: anything}

func collection(t model.Type) bool { return t.Element().Kind != model.Invalid }

func (u *Unit) load(r *run, s *core.Slot, offset int) word {
	if i, ok := u.slots[s]; ok {
		return r.words[i+offset]
	}
	return unknown
}

func (u *Unit) store(r *run, s *core.Slot, offset int, w word) {
	if i, ok := u.slots[s]; ok {
		r.words[i+offset] = w
	}
}

func (u *Unit) join(a, b word) word {
	if a.set = u.union(a.set, b.set); a.origin != b.origin {
		a.origin = 0
	}
	return a
}

func (u *Unit) eval(r *run, e *core.Expr) word {
	arg := func(i int) set { return u.eval(r, e.Args[i]).set }
	switch e.Op {
	case core.Const:
		return word{set: u.of(e.Const)}
	case core.Load:
		return u.load(r, e.Slot, 0)
	case core.Field:
		if e.Slot == nil {
			return r.words[u.kept+1+e.Field.Index]
		}
		return u.load(r, e.Slot, e.Field.Index)
	case core.Self:
		return r.words[self]
	case core.Now:
		return r.words[u.kept]
	case core.Ask:
		if i, ok := u.answers[e.Question]; ok {
			return r.words[i]
		}
	case core.Not, core.Has:
		a := arg(0)
		return word{set: truths(u.may(a, e.Op == core.Has), u.may(a, e.Op == core.Not))}
	case core.And:
		a, b := arg(0), arg(1)
		return word{set: truths(u.may(a, true) && u.may(b, true), u.may(a, false) || u.may(b, false))}
	case core.Or:
		a, b := arg(0), arg(1)
		return word{set: truths(u.may(a, true) || u.may(b, true), u.may(a, false) && u.may(b, false))}
	case core.Pick:
		switch c := arg(0); {
		case !u.may(c, false):
			return u.eval(r, e.Args[1])
		case !u.may(c, true):
			return u.eval(r, e.Args[2])
		}
		return u.join(u.eval(r, e.Args[1]), u.eval(r, e.Args[2]))
	case core.First, core.Without:
		return word{set: arg(0)}
	case core.With:
		return word{set: u.union(arg(0), arg(1))}
	case core.Len, core.Position, core.Entry:
		if arg(0) == zero && e.Args[0].Type.Element().Optional() {
			return word{set: zero}
		}
	case core.Contains:
		return word{set: truths(u.may(u.common(arg(0), arg(1)), true) || !e.Args[0].Type.Element().Optional(), true)}
	case core.Eq, core.Ne, core.Lt, core.Le, core.Gt, core.Ge, core.Add, core.Sub, core.Mul, core.Div:
		if a, b := arg(0), arg(1); a != anything && b != anything && !collection(e.Args[0].Type) {
			results := make([]model.Value, 0, mostValues)
			for _, x := range u.values[a] {
				for _, y := range u.values[b] {
					results = append(results, apply(e, x, y))
				}
			}
			return word{set: u.of(results...)}
		}
	}
	return unknown
}

func apply(e *core.Expr, a, b model.Value) model.Value {
	present := !e.Args[0].Type.Optional() || a != 0 && b != 0
	switch e.Op {
	case core.Add:
		return a + b
	case core.Sub:
		return a - b
	case core.Mul:
		return a * b
	case core.Div:
		return a / b
	case core.Ne:
		return model.Truth(!present || a != b)
	}
	return model.Truth(present && (a == b && e.Op != core.Lt && e.Op != core.Gt ||
		a < b && (e.Op == core.Lt || e.Op == core.Le) || a > b && (e.Op == core.Gt || e.Op == core.Ge)))
}

// learn narrows a value, and every copy of it.
func (r *run) learn(origin int32, to set) {
	narrow := func(words []word) {
		for i := range words {
			if origin != 0 && words[i].origin == origin {
				words[i].set = to
			}
		}
	}
	narrow(r.words)
	for _, d := range r.out {
		narrow(d.fields)
	}
}

// assume narrows a run to where a condition has a value, and reports whether it can.
func (u *Unit) assume(r *run, e *core.Expr, truth bool) bool {
	w := u.eval(r, e)
	switch {
	case !u.may(w.set, truth):
		return false
	case e.Op == core.Not:
		return u.assume(r, e.Args[0], !truth)
	case e.Op == core.And && truth, e.Op == core.Or && !truth:
		return u.assume(r, e.Args[0], truth) && u.assume(r, e.Args[1], truth)
	case (e.Op == core.Eq && truth || e.Op == core.Ne && !truth) && !collection(e.Args[0].Type):
		a, b := u.eval(r, e.Args[0]), u.eval(r, e.Args[1])
		both := u.common(a.set, b.set)
		r.learn(a.origin, both)
		r.learn(b.origin, both)
	default:
		r.learn(w.origin, truths(truth, !truth))
	}
	return true
}

// split returns the run where a condition holds and that where it does not. Either may be nil.
func (u *Unit) split(r *run, e *core.Expr) (yes, no *run) {
	if e == nil {
		return r, nil
	}
	switch c := u.eval(r, e).set; {
	case !u.may(c, false):
		return r, nil
	case !u.may(c, true):
		return nil, r
	}
	if yes = r.clone(); !u.assume(yes, e, true) {
		yes = nil
	}
	if !u.assume(r, e, false) {
		r = nil
	}
	return yes, r
}
