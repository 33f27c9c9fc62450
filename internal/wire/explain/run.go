package explain

import (
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// run is one way through an event, or between events a candidate state.
type run struct {
	words   []word
	out     []draft // sent, and not yet seen
	picked  [model.MaxParts]*core.Procedure
	queue   []*core.Handler
	posted  int
	origins int32
	started []*model.Timer // for certain, in this event
}

type draft struct {
	message *model.Message
	rule    *model.Rule
	fields  []word
}

func (r *run) clone() *run {
	c := *r
	c.words, c.out, c.queue, c.started = slices.Clone(r.words), slices.Clone(r.out), slices.Clip(r.queue), slices.Clone(r.started)
	for i := range c.out {
		c.out[i].fields = slices.Clone(c.out[i].fields)
	}
	return &c
}

// begin returns a run of a new event from a state.
func (u *Unit) begin(from *run) *run {
	r := &run{words: make([]word, len(u.fresh)), origins: int32(len(u.fresh))}
	for i, s := range u.fresh {
		if i < min(u.kept, len(from.words)) {
			s = from.words[i].set
		}
		r.words[i] = word{s, int32(i + 1)}
	}
	return r
}

// alike reports whether two runs differ only in their values.
func (u *Unit) alike(a, b *run) bool {
	return !slices.ContainsFunc(u.control, func(i int) bool { return a.words[i].set != b.words[i].set }) &&
		a.picked == b.picked && a.posted == b.posted && slices.Equal(a.queue, b.queue) &&
		slices.EqualFunc(a.out, b.out, func(x, y draft) bool { return x.message == y.message && x.rule == y.rule })
}

// merge adds r to some runs, as part of one that is alike if there is one. It
// returns the index of that, and whether anything that lasts is new.
func (u *Unit) merge(runs []*run, r *run) (_ []*run, at int, grew bool) {
	if at = slices.IndexFunc(runs, func(o *run) bool { return u.alike(o, r) }); at < 0 {
		u.bound(len(runs) + 1)
		return append(runs, r), len(runs), true
	}
	into := runs[at]
	for i, w := range r.words {
		if was := into.words[i]; was != w {
			into.words[i] = u.join(was, w)
			grew = grew || i < u.kept && into.words[i].set != was.set
		}
	}
	for i, d := range r.out {
		for j, w := range d.fields {
			into.out[i].fields[j] = u.join(into.out[i].fields[j], w)
		}
	}
	into.origins = max(into.origins, r.origins)
	into.started = slices.DeleteFunc(into.started, func(t *model.Timer) bool { return !slices.Contains(r.started, t) })
	return runs, at, grew
}

func (u *Unit) bound(states int) {
	if states > mostStates {
		u.err = ErrBound
	}
}

// each takes every run a step further.
func (u *Unit) each(runs []*run, step func(*run) []*run) (next []*run) {
	for _, r := range runs {
		if u.err != nil {
			return nil
		}
		for _, after := range step(r) {
			next, _, _ = u.merge(next, after)
		}
	}
	return next
}

// step returns the ways in which an event can go, as package core defines it.
// Fields are those of a message, or nil if they may be anything.
func (u *Unit) step(from *run, h *core.Handler, fields []set) (done []*run) {
	if h.Timer != nil && !u.may(u.load(from, h.Timer, 0).set, true) ||
		h.Timer == nil && !slices.ContainsFunc(h.Dispatches, func(d *core.Dispatch) bool {
			return u.owns(d.Part.Machine) && slices.ContainsFunc(d.Cases, func(c *core.Case) bool { return u.in(from, d.Part, c) })
		}) {
		return nil
	}
	r := u.begin(from)
	for i, s := range fields {
		r.words[u.kept+1+i].set = s
	}
	if h.Timer != nil && !h.Timer.Timer.Keyed {
		u.store(r, h.Timer, 0, word{set: zero})
	}
	r.queue = []*core.Handler{h}
	for runs := []*run{r}; len(runs) > 0; {
		runs = u.each(runs, func(r *run) []*run {
			if len(r.queue) == 0 {
				r.posted, done = 0, append(done, r)
				return nil
			}
			next := r.queue[0]
			r.queue = r.queue[1:]
			return u.dispatch(r, next)
		})
	}
	return done
}

func (u *Unit) dispatch(r *run, h *core.Handler) []*run {
	runs := []*run{r}
	for _, d := range h.Dispatches {
		runs = u.each(runs, func(r *run) []*run { return u.pick(r, d) })
	}
	for _, d := range h.Dispatches {
		runs = u.each(runs, func(r *run) []*run { return u.fire(r, d.Part) })
	}
	return runs
}

func (u *Unit) in(r *run, p *core.Part, c *core.Case) bool {
	state := u.load(r, p.State, 0).set
	return slices.ContainsFunc(c.In, func(s *model.State) bool { return u.has(state, model.Value(s.Index)) })
}

func (u *Unit) exists(r *run, p *core.Part) bool {
	return u.owns(p.Machine) && (p.Exists == nil || u.may(u.load(r, p.Exists, 0).set, true))
}

func (u *Unit) pick(r *run, d *core.Dispatch) (runs []*run) {
	place := d.Part.Machine.Place()
	if r.picked[place] = nil; !u.exists(r, d.Part) {
		return []*run{r}
	}
	_, known := u.slots[d.Part.State]
	for _, c := range d.Cases {
		if !u.in(r, d.Part, c) {
			continue
		}
		var yes *run
		if known {
			yes, r = u.split(r, c.If)
		} else {
			yes, _ = u.split(r.clone(), c.If)
		}
		if yes != nil {
			yes.picked[place], runs = c.Do, append(runs, yes)
		}
		if r == nil {
			return runs
		}
	}
	return append(runs, r)
}

func (u *Unit) fire(r *run, part *core.Part) []*run {
	place := part.Machine.Place()
	p := r.picked[place]
	if r.picked[place] = nil; p == nil || !u.exists(r, part) {
		return []*run{r}
	}
	return u.body([]*run{r}, p.Body)
}

func (u *Unit) body(runs []*run, body []*core.Stmt) []*run {
	for _, s := range body {
		switch s.Kind {
		case core.If:
			runs = u.each(runs, func(r *run) []*run { return u.branch(r, s.Arms) })
		case core.Give:
			if s.Afresh {
				runs = u.each(runs, func(r *run) []*run { return u.pick(r, s.Dispatch) })
			}
			runs = u.each(runs, func(r *run) []*run { return u.fire(r, s.Dispatch.Part) })
		case core.Call:
			for _, r := range runs {
				u.redraw(r, s.Procedure.Part.Machine)
			}
			runs = u.body(runs, s.Procedure.Body)
		default:
			for _, r := range runs {
				if unsent := u.do(r, s); unsent != nil {
					runs = append(runs, unsent)
				}
			}
		}
	}
	return runs
}

// redraw forgets a machine's configured tokens, such as an SSRC: a host draws them for each session.
func (u *Unit) redraw(r *run, m *model.Machine) {
	for _, v := range m.Vars {
		if v.Kind == model.Config && v.Type.Kind == model.Ordinal {
			u.choose(r, u.program.Slots[v.Index])
		}
	}
}

func (u *Unit) choose(r *run, s *core.Slot) {
	r.origins++
	u.store(r, s, 0, word{anything, r.origins})
}

func (u *Unit) branch(r *run, arms []*core.Arm) (runs []*run) {
	for _, arm := range arms {
		var yes *run
		if yes, r = u.split(r, arm.If); yes != nil {
			runs = append(runs, u.body([]*run{yes}, arm.Body)...)
		}
		if r == nil {
			return runs
		}
	}
	return append(runs, r)
}

// do takes a simple statement. If that sends to someone who may be absent, it
// returns the run in which nothing goes out.
func (u *Unit) do(r *run, s *core.Stmt) (unsent *run) {
	switch {
	case s.Kind == core.Assign && s.Field != nil:
		u.store(r, s.Slot, s.Field.Index, u.eval(r, s.Value))
	case s.Kind == core.Assign && s.Value.Op == core.Compose:
		words := make([]word, len(s.Slot.Message.Fields))
		for i, f := range s.Value.Fields {
			words[f.Index] = u.eval(r, s.Value.Args[i])
		}
		for i, w := range words {
			u.store(r, s.Slot, i, w)
		}
	case s.Kind == core.Assign:
		u.store(r, s.Slot, 0, u.eval(r, s.Value))
	case s.Kind == core.Choose:
		u.choose(r, s.Slot)
	case s.Kind == core.Enter:
		u.store(r, s.Slot, 0, word{set: u.of(model.Value(s.State.Index))})
	case s.Kind == core.Post && u.takes(s.Handler) && r.posted < model.MaxSignals:
		if r.posted++; s.Handler.Trigger.Kind == model.Entry {
			r.queue = slices.Concat([]*core.Handler{s.Handler}, r.queue)
		} else {
			r.queue = slices.Concat(r.queue, []*core.Handler{s.Handler})
		}
	case s.Kind == core.Emit && s.Output.Action == core.Send:
		o := s.Output
		if o.To != nil {
			if to := u.eval(r, o.To).set; collection(o.To.Type) || to != anything && u.has(to, 0) {
				unsent = r.clone()
			}
		}
		d := draft{o.Slot.Message, s.Rule, make([]word, len(o.Slot.Message.Fields))}
		for i := range d.fields {
			d.fields[i] = u.load(r, o.Slot, i)
		}
		r.out = append(r.out, d)
	case s.Kind == core.Emit && s.Output.Action != core.Do:
		u.time(r, s.Output)
	}
	return unsent
}

func (u *Unit) time(r *run, o *core.Output) {
	t, starts := o.Slot.Timer, o.Action == core.Start
	switch {
	case t.Keyed && starts:
		u.store(r, o.Slot, 0, unknown)
	case starts:
		if u.store(r, o.Slot, 0, word{set: one}); !u.varied[t] {
			r.started = append(r.started, t)
		}
	case o.To == nil:
		u.store(r, o.Slot, 0, word{set: zero})
	}
}
