package live

import (
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// states is a set of one part's states. Those past the 63rd share the last bit.
type states uint64

const all = ^states(0)

// liveness holds, for each slot or field of a draft, the states in which it matters.
type liveness []states

func (l liveness) join(other liveness) {
	for i, s := range other {
		l[i] |= s
	}
}

// flow works backwards through a program. Each rule, and each handler's checks,
// counts as an event that may come at any time, which covers every order in
// which parts and signals really take them.
type flow struct {
	*Analysis
	program *core.Program
	part    *core.Part
	config  []model.Value      // nil if unknown
	places  map[*core.Slot]int // in a liveness
	between liveness           // between events
	message *model.Message
	depth   int // the bound actor that a condition is being read for
}

func newFlow(a *Analysis, p *core.Program, part *core.Part, config []model.Value) *flow {
	f, size := &flow{Analysis: a, program: p, part: part, config: config, places: map[*core.Slot]int{}}, 0
	for _, s := range p.Slots {
		f.places[s] = size
		if size++; s.Role == core.Draft {
			size += len(s.Message.Fields) - 1
		}
	}
	f.between = make(liveness, size)
	return f
}

func (f *flow) bit(s *model.State) states {
	return 1 << min(slices.Index(f.part.Machine.States, s), 63)
}

// value is a variable, or a field of a draft.
type value struct{ place, head, cells, size int }

func (v value) words() []int {
	words := []int{v.head}
	for i := range v.size {
		words = append(words, v.cells+i)
	}
	return words
}

func (f *flow) place(s *core.Slot, field *model.Field) int {
	if field != nil {
		return f.places[s] + field.Index
	}
	return f.places[s]
}

func (f *flow) values(s *core.Slot) (values []value) {
	if s.Role != core.Draft {
		return []value{{f.places[s], s.Word, s.Cells, len(s.Type.Cells())}}
	}
	for _, field := range s.Message.Fields {
		values = append(values, value{f.place(s, field), s.Word + field.Index, s.Word + field.Cells, len(field.Type.Cells())})
	}
	return values
}

func (f *flow) solve(given func(*model.Input) bool) liveness {
	for _, conditions := range f.world.Core.Conditions {
		for _, c := range conditions {
			deepest := 0
			c.Walk(func(e *core.Expr) { deepest = max(deepest, e.Depth) })
			for f.depth = 0; f.depth <= deepest; f.depth++ {
				f.read(f.between, c, all, false)
			}
		}
	}
	handlers := f.handlers(given)
	for before := liveness(nil); !slices.Equal(before, f.between); {
		before = slices.Clone(f.between)
		for _, h := range handlers {
			f.message = h.Trigger.Message
			for _, body := range [][]*core.Stmt{h.Before, h.After} {
				if body != nil {
					f.between.join(f.back(slices.Clone(f.between), body))
				}
			}
			for _, d := range h.Dispatches {
				f.dispatch(f.between, d, true)
			}
		}
	}
	return f.between
}

// handlers returns those that can run: all but inputs that nobody gives or posts.
func (f *flow) handlers(given func(*model.Input) bool) []*core.Handler {
	posted := map[*core.Handler]bool{}
	f.program.Walk(func(s *core.Stmt) { posted[s.Handler] = true }, nil)
	return slices.DeleteFunc(slices.Clone(f.program.Handlers), func(h *core.Handler) bool {
		return h.Trigger.Input != nil && !posted[h] && !given(h.Trigger.Input)
	})
}

// dispatch adds what a part's rules need, if it may take one here.
func (f *flow) dispatch(live liveness, d *core.Dispatch, picks bool) {
	after := slices.Clone(live)
	for _, c := range d.Cases {
		in := f.in(d, c)
		if c.If != nil {
			yes, _ := f.truth(c.If, true)
			if picks {
				f.read(live, c.If, in, true)
			}
			in &= yes
		}
		switch {
		case in == 0:
			continue
		case d.Part != f.part:
			in = all // the part in view may have moved since the pick
		}
		for i, s := range f.back(slices.Clone(after), c.Do.Body) {
			live[i] |= s & in
		}
	}
}

func (f *flow) in(d *core.Dispatch, c *core.Case) (in states) {
	if d.Part != f.part {
		return all
	}
	for _, s := range c.In {
		in |= f.bit(s)
	}
	return in
}

// back turns what matters after some statements into what matters before them.
func (f *flow) back(live liveness, body []*core.Stmt) liveness {
	for _, s := range slices.Backward(body) {
		switch s.Kind {
		case core.Assign:
			f.assign(live, s)
		case core.Choose:
			live[f.place(s.Slot, nil)] = 0
		case core.If:
			f.branch(live, s.Arms)
		case core.Emit:
			f.emit(live, s.Output)
		case core.Enter:
			if s.Slot == f.part.State {
				entered := f.bit(s.State)
				for i := range live {
					live[i] = all * states(model.Truth(live[i]&entered != 0))
				}
			}
		case core.Call:
			f.back(live, s.Procedure.Body)
		case core.Give:
			f.dispatch(live, s.Dispatch, s.Afresh)
		case core.Check:
			f.read(live, s.Value, all, true)
		case core.Post:
		}
	}
	return live
}

func (f *flow) assign(live liveness, s *core.Stmt) {
	heads, values := []int{f.place(s.Slot, s.Field)}, []*core.Expr{s.Value}
	if s.Value.Op == core.Compose {
		heads, values = nil, s.Value.Args
		for _, field := range s.Value.Fields {
			heads = append(heads, f.place(s.Slot, field))
		}
	}
	needed := make([]states, len(heads))
	for i, head := range heads {
		needed[i], live[head] = live[head], 0
	}
	if s.Value.Op == core.Compose {
		clear(live[f.place(s.Slot, nil):][:len(s.Slot.Message.Fields)])
	}
	for i, e := range values {
		if e.Reads(core.Now) {
			needed[i] = all // whether the clock is read must not depend on what was cleared
		}
		f.read(live, e, needed[i], true)
	}
}

func (f *flow) branch(live liveness, arms []*core.Arm) {
	after, left := slices.Clone(live), all
	clear(live)
	for _, a := range arms {
		yes, no := all, states(0)
		if a.If != nil {
			yes, no = f.truth(a.If, true)
			f.read(live, a.If, left, true)
		}
		if left&yes != 0 {
			for i, s := range f.back(slices.Clone(after), a.Body) {
				live[i] |= s & left & yes
			}
		}
		left &= no
	}
	for i, s := range after {
		live[i] |= s & left
	}
}

func (f *flow) emit(live liveness, o *core.Output) {
	f.read(live, o.To, all, true)
	if f.world.Delay > 0 {
		for _, e := range []*core.Expr{o.Least, o.Most, o.Since} {
			f.read(live, e, all, true)
		}
	}
	if o.Action == core.Send {
		for i, field := range o.Slot.Message.Fields {
			if f.fields[o.Slot.Message.Index][i] {
				live[f.place(o.Slot, field)] = all
			}
		}
	}
}
