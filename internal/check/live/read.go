package live

import (
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// read adds what an expression needs in some states. Own is set where its loads
// are of the actor in view, which in a condition is only under one binding.
func (f *flow) read(live liveness, e *core.Expr, in states, own bool) {
	if e == nil || in == 0 {
		return
	}
	switch e.Op {
	case core.Load, core.Field:
		if own {
			f.load(live, e, in)
		}
	case core.And, core.Or:
		for i, a := range e.Args {
			// An operand does not matter where the other one decides.
			open, no := f.truth(e.Args[1-i], own)
			if e.Op == core.Or {
				open = no
			}
			if i == 0 && e.Reads(core.Now) {
				open = all
			}
			f.read(live, a, in&open, own)
		}
	case core.At:
		f.read(live, e.Args[0], in, f.inView(e))
	case core.Old:
		f.old(e.Args[0])
	case core.Can:
		for _, d := range e.Dispatches {
			for _, c := range d.Cases {
				if own {
					f.read(live, c.If, in&f.in(d, c), own)
				}
			}
		}
	default:
		for _, a := range e.Args {
			f.read(live, a, in, own)
		}
	}
}

func (f *flow) inView(at *core.Expr) bool { return at.Depth == f.depth && at.Program == f.program }

func (f *flow) load(live liveness, e *core.Expr, in states) {
	switch {
	case e.Op == core.Load:
		live[f.place(e.Slot, nil)] |= in
	case e.Slot != nil:
		live[f.place(e.Slot, e.Field)] |= in
	case !f.settled && f.message != nil && !f.fields[f.message.Index][e.Field.Index]:
		f.fields[f.message.Index][e.Field.Index], f.grew = true, true
	}
}

// old keeps, between all events, what a check reads of the time before its event.
func (f *flow) old(e *core.Expr) {
	e.Walk(func(e *core.Expr) {
		if e.Op == core.Load || e.Op == core.Field {
			f.load(f.between, e, all)
		}
		for _, d := range e.Dispatches {
			for _, c := range d.Cases {
				f.old(c.If)
			}
		}
	})
}

// truth returns the states in which a condition may be true, and those in which it may be false.
func (f *flow) truth(e *core.Expr, own bool) (yes, no states) {
	switch e.Op {
	case core.Not:
		no, yes = f.truth(e.Args[0], own)
		return yes, no
	case core.And, core.Or:
		yes, no = f.truth(e.Args[0], own)
		alsoYes, alsoNo := f.truth(e.Args[1], own)
		if e.Op == core.And {
			return yes & alsoYes, no | alsoNo
		}
		return yes | alsoYes, no & alsoNo
	case core.At:
		return f.truth(e.Args[0], f.inView(e))
	case core.Eq, core.Ne:
		if yes, no = f.equal(e.Args[0], e.Args[1], own); e.Op == core.Ne {
			return no, yes
		}
		return yes, no
	}
	if v, known := f.constant(e, own); known {
		return either(v != 0)
	}
	return all, all
}

func either(truth bool) (yes, no states) {
	if truth {
		return all, 0
	}
	return 0, all
}

func (f *flow) equal(a, b *core.Expr, own bool) (yes, no states) {
	if a.Op == core.Const {
		a, b = b, a
	}
	right, known := f.constant(b, own)
	if !known {
		return all, all
	}
	if a.Op == core.At {
		a, own = a.Args[0], f.inView(a)
	}
	if left, known := f.constant(a, own); known {
		return either(a.Type.Equal(left, right))
	}
	if !own || a.Op != core.Load || a.Slot != f.part.State {
		return all, all
	}
	for _, s := range f.part.Machine.States {
		if model.Value(s.Index) == right {
			yes |= f.bit(s)
		} else {
			no |= f.bit(s)
		}
	}
	return yes, no
}

func (f *flow) constant(e *core.Expr, own bool) (v model.Value, known bool) {
	if own && e.Op == core.Load && f.config != nil && fixed(e.Slot.Var) {
		return f.config[e.Slot.Word], true
	}
	return e.Const, e.Op == core.Const
}
