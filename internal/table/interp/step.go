package interp

import "example.com/shall/internal/table/model"

// Output is a step that the world outside the machine can see.
type Output struct {
	// Step is of kind Start, Restart, Stop (of a running timer), Draw, Make, Send or Do.
	Step *model.Step
	// Values are a message's fields, an effect's arguments, or what was drawn or made.
	Values []model.Value
	// To is the identity that a message is for, or 0 for the group. A message
	// for a collection is an Output for each member; for an absent identity, none.
	To model.Value
}

// Result is what an event did.
type Result struct {
	Rule    *model.Rule // nil when the event was ignored
	Outputs []Output
	// Hits has bit i if a check of property i was false (always) or true (sometimes).
	Hits uint64
}

// Watch holds the checks of some properties and the observer updates that they
// need. A nil Watch checks and observes nothing.
type Watch struct {
	hooks map[place]*hooks
}

type place struct {
	machine *model.Machine
	when    model.Moment
}

type hooks struct {
	checks  []check
	updates []*model.Update
}

type check struct {
	property *model.Property
	that     *model.Expr
}

// NewWatch prepares to check some of a table's properties. Observers that they
// do not read stay at their initial values, and so add no states.
func NewWatch(t *model.Table, properties []*model.Property) *Watch {
	w := &Watch{hooks: map[place]*hooks{}}
	at := func(p place) *hooks {
		if w.hooks[p] == nil {
			w.hooks[p] = &hooks{}
		}
		return w.hooks[p]
	}
	for _, p := range properties {
		for _, c := range p.Checks {
			h := at(place{c.Machine, c.When})
			h.checks = append(h.checks, check{p, c.That})
		}
	}
	needed := t.Observers(properties)
	for _, m := range t.Machines {
		for _, u := range m.Updates {
			if needed[u.Step.Var] {
				h := at(place{m, u.When})
				h.updates = append(h.updates, u)
			}
		}
	}
	return w
}

// Step applies an event to the actor. Draw supplies tokens. The expiry of a
// timer that is not running is no event at all.
func (a *Actor) Step(ev Event, draw func() model.Value, watch *Watch) Result {
	timer := ev.Trigger.Timer
	if timer != nil && !a.Running(timer) {
		return Result{}
	}
	x := execution{Scope: Scope{Actor: a, Sender: ev.Sender, Fields: ev.Fields}, draw: draw, watch: watch}
	x.Rule = a.Match(ev)
	x.fired = x.Rule
	if watch != nil {
		x.old = a.Clone()
	}
	if timer != nil {
		a.Timers &^= 1 << timer.Index
	}
	x.observe(model.Moment{Phase: model.Arrival, Trigger: ev.Trigger})
	if x.Rule != nil {
		x.fire(x.Rule)
	}
	x.observe(model.Moment{Phase: model.After, Trigger: ev.Trigger})
	return x.Result
}

// execution is one event in progress.
type execution struct {
	Scope
	Result
	draw      func() model.Value
	watch     *Watch
	generated map[*model.Message][]model.Value
}

func (x *execution) fire(r *model.Rule) {
	a := x.Actor
	for _, v := range a.Machine.Vars {
		if r.Raises(v) {
			a.Vars[v.Index] = 1
		}
	}
	for _, s := range r.Steps {
		x.take(s)
	}
	if r.Enter == nil {
		return
	}
	x.observe(model.Moment{Phase: model.Entering, State: r.Enter})
	for _, v := range a.Machine.Vars {
		if r.Lowers(v) {
			a.Vars[v.Index] = 0
		}
	}
	a.State = r.Enter
}

func (x *execution) take(s *model.Step) {
	a := x.Actor
	switch s.Kind {
	case model.Start, model.Restart:
		x.observe(s.Moment())
		a.Timers |= 1 << s.Timer.Index
		x.Outputs = append(x.Outputs, Output{Step: s})
	case model.Stop:
		x.observe(s.Moment())
		if a.Running(s.Timer) {
			a.Timers &^= 1 << s.Timer.Index
			x.Outputs = append(x.Outputs, Output{Step: s})
		}
	case model.Draw, model.Make:
		v := a.Self
		if s.Kind == model.Draw {
			v = x.draw()
		}
		a.Vars[s.Var.Index] = v
		x.Outputs = append(x.Outputs, Output{Step: s, Values: []model.Value{v}})
	case model.Generate:
		x.generate(s)
	case model.Send:
		x.send(s)
	case model.Do:
		x.observe(s.Moment())
		out := Output{Step: s}
		for _, v := range s.Effect.With {
			out.Values = append(out.Values, a.Vars[v.Index])
		}
		x.Outputs = append(x.Outputs, out)
	case model.Store, model.Clear, model.Add, model.Remove:
		x.assign(s)
	}
}

func (x *execution) assign(s *model.Step) {
	v := &x.Actor.Vars[s.Var.Index]
	switch s.Kind {
	case model.Store:
		*v = x.Eval(s.Value)
	case model.Add:
		*v = s.Var.Type.With(*v, x.Eval(s.Value))
	case model.Remove:
		*v = s.Var.Type.Without(*v, x.Eval(s.Value))
	default:
		*v = 0
	}
}

func (x *execution) generate(s *model.Step) {
	fields := make([]model.Value, len(s.Message.Fields))
	for _, f := range s.Fields {
		fields[f.Field.Index] = x.Eval(f.Value)
	}
	if x.generated == nil {
		x.generated = map[*model.Message][]model.Value{}
	}
	x.generated[s.Message] = fields
}

func (x *execution) send(s *model.Step) {
	if len(s.Fields) > 0 || x.generated[s.Message] == nil {
		x.generate(s)
	}
	fields, received := x.generated[s.Message], x.Fields
	x.Fields = fields
	x.observe(s.Moment())
	x.Fields = received
	to := []model.Value{0}
	if s.To != nil {
		if v := x.Eval(s.To); s.To.Type.Kind != model.Identity || v == 0 {
			to = s.To.Type.Members(v)
		} else {
			to[0] = v
		}
	}
	for _, peer := range to {
		x.Outputs = append(x.Outputs, Output{Step: s, Values: fields, To: peer})
	}
}

func (x *execution) observe(when model.Moment) {
	if x.watch == nil {
		return
	}
	h := x.watch.hooks[place{x.Actor.Machine, when}]
	if h == nil {
		return
	}
	for _, c := range h.checks {
		if x.True(c.that) == (c.property.Kind == model.Sometimes) {
			x.Hits |= 1 << c.property.Index
		}
	}
	for _, u := range h.updates {
		if x.True(u.If) {
			x.assign(u.Step)
		}
	}
}
