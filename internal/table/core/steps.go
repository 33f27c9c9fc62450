package core

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// body lowers the rule: its flags, its steps, its target, and the entry that follows.
func (at place) body() (body []*Stmt) {
	entry := at.Handler(model.Trigger{Kind: model.Entry, Machine: at.rule.Part})
	var was *Slot
	if entry != nil && slices.ContainsFunc(at.rule.Outcomes(), func(o model.Outcome) bool { return o.Target != nil }) {
		was = at.note("was", stateType)
		body = at.assign(nil, was, load(at.part.State))
	}
	for _, v := range at.part.Machine.Vars {
		if slices.Contains(v.From, at.trigger) {
			body = append(body, at.assign(nil, at.Slots[v.Index], truth(true))...)
		}
	}
	body = append(body, at.steps(at.rule.Steps)...)
	if at.rule.Enter != nil {
		body = append(body, at.enter(nil, at.rule.Enter)...)
	}
	if was != nil {
		moved := apply(Ne, boolType, load(at.part.State), load(was))
		body = append(body, at.stmt(nil, Stmt{Kind: If, Arms: []*Arm{{If: moved, Body: at.stmt(nil, Stmt{Kind: Post, Handler: entry})}}})...)
	}
	return body
}

func (at place) stmt(step *model.Step, s Stmt) []*Stmt {
	s.Rule, s.Step = at.rule, step
	return []*Stmt{&s}
}

func (at place) assign(step *model.Step, slot *Slot, value *Expr) []*Stmt {
	return at.stmt(step, Stmt{Kind: Assign, Slot: slot, Value: value})
}

func (at place) steps(steps []*model.Step) (body []*Stmt) {
	for _, s := range steps {
		body = append(body, at.step(s)...)
	}
	return body
}

// step is where each word of the format gets its meaning.
func (at place) step(s *model.Step) []*Stmt {
	switch s.Kind {
	case model.Start, model.Restart:
		o := &Output{Action: Start, Slot: at.Timers[s.Timer.Index], To: at.expr(s.Key)}
		at.duration(o, s.Duration)
		return at.emit(s, o)
	case model.Stop:
		return at.emit(s, &Output{Action: Stop, Slot: at.Timers[s.Timer.Index], To: at.expr(s.Key)})
	case model.Do:
		o := &Output{Action: Do, Effect: s.Effect}
		for _, v := range s.Effect.With {
			o.Args = append(o.Args, load(at.Slots[v.Index]))
		}
		return append(at.emit(s, o), at.steps(s.Effect.Then)...)
	case model.Generate, model.Send:
		return at.message(s)
	case model.Fill:
		return at.stmt(s, Stmt{Kind: Assign, Slot: at.draft(at.part, s.Message), Field: s.Field, Value: at.expr(s.Value)})
	case model.Draw, model.Make:
		return at.stmt(s, Stmt{Kind: Choose, Slot: at.Slots[s.Var.Index]})
	case model.Branch:
		var arms []*Arm
		for _, a := range s.Arms {
			arm := &Arm{If: at.expr(a.If), Body: at.steps(a.Steps)}
			if a.Rule != nil {
				arm.Source = a
			}
			arms = append(arms, arm)
		}
		return at.stmt(s, Stmt{Kind: If, Arms: arms})
	case model.Enter:
		return at.enter(s, s.State)
	case model.Tell:
		return at.stmt(s, Stmt{Kind: Post, Handler: at.handler(model.Trigger{Kind: model.User, Input: s.Signal})})
	case model.Create, model.Destroy:
		return at.lifecycle(s)
	case model.Remain, model.Unread:
		return nil
	}
	return at.assign(s, at.Slots[s.Var.Index], at.newValue(s))
}

// newValue is what a step leaves in its variable.
func (at place) newValue(s *model.Step) *Expr {
	t, old := s.Var.Type, load(at.Slots[s.Var.Index])
	switch s.Kind {
	case model.Store:
		return at.expr(s.Value)
	case model.Increment:
		return apply(Add, t, old, constant(t, 1))
	case model.Decrement:
		return apply(Sub, t, old, constant(t, 1))
	case model.Remove:
		return apply(Without, t, old, at.expr(s.Value))
	case model.Add:
		if t.Kind != model.List {
			return apply(With, t, old, at.expr(s.Value))
		}
		with := apply(With, t, old)
		for _, f := range t.Record.Fields {
			with.Args = append(with.Args, constant(f.Type, 0))
		}
		for _, a := range s.Fields {
			with.Args[1+a.Field.Index] = at.expr(a.Value)
		}
		return with
	}
	return constant(t, 0)
}

// duration takes apart the three forms that a timer's duration may have.
func (at place) duration(o *Output, e *model.Expr) {
	switch bare := e.Bare(); {
	case e == nil:
	case bare.Op == model.OpRange:
		o.Least, o.Most = at.expr(bare.Args[0]), at.expr(bare.Args[1])
	case bare.Since() != nil:
		o.Least, o.Since = at.expr(bare.Args[0]), at.expr(bare.Since())
	default:
		o.Least = at.expr(e)
	}
}

func (at place) message(s *model.Step) (body []*Stmt) {
	draft := at.draft(at.part, s.Message)
	if s.Builds() {
		value := &Expr{Op: Compose}
		for _, a := range s.Fields {
			value.Fields, value.Args = append(value.Fields, a.Field), append(value.Args, at.expr(a.Value))
		}
		body = at.assign(s, draft, value)
	}
	if body = append(body, at.steps(s.Body)...); s.Kind == model.Generate {
		return body
	}
	o := &Output{Action: Send, Slot: draft, To: at.expr(s.To)}
	at.outgoing = draft
	return append(body, at.emit(s, o)...)
}

func (at place) emit(s *model.Step, o *Output) []*Stmt {
	body := at.observe(s.Moment())
	if did := at.did[s.Moment()]; did != nil {
		body = append(body, at.assign(nil, did, truth(true))...)
	}
	return append(body, at.stmt(s, Stmt{Kind: Emit, Output: o})...)
}

func (at place) enter(s *model.Step, state *model.State) []*Stmt {
	body := at.observe(model.Moment{Phase: model.Entering, State: state})
	for _, v := range at.part.Machine.Vars {
		if slices.Contains(v.Until, state) {
			body = append(body, at.assign(nil, at.Slots[v.Index], truth(false))...)
		}
	}
	return append(body, at.stmt(s, Stmt{Kind: Enter, Slot: at.part.State, State: state})...)
}

// lifecycle lowers create and destroy. A machine that names itself is only reset.
func (at place) lifecycle(s *model.Step) []*Stmt {
	part := at.Parts[s.Machine.Place()]
	body := at.stmt(s, Stmt{Kind: Call, Procedure: at.reset(part)})
	if part == at.part {
		return body
	}
	body = append(body, at.stmt(s, Stmt{Kind: Enter, Slot: part.State, State: part.Machine.States[0]})...)
	if part.Exists != nil {
		body = append(body, at.assign(s, part.Exists, truth(s.Kind == model.Create))...)
	}
	dispatches := at.Handler(at.trigger).Dispatches
	switch i := slices.IndexFunc(dispatches, func(d *Dispatch) bool { return d.Part == part }); {
	case i < 0:
		return body
	case s.Kind == model.Create:
		return append(body, at.stmt(s, Stmt{Kind: Give, Dispatch: dispatches[i], Afresh: true})...)
	default: // the part takes the event that ends it
		return append(at.stmt(s, Stmt{Kind: Give, Dispatch: dispatches[i]}), body...)
	}
}

// reset returns the procedure that stops a part's timers and forgets its values.
func (l *lowering) reset(part *Part) *Procedure {
	if l.resets[part] != nil {
		return l.resets[part]
	}
	p, at := &Procedure{Part: part}, place{lowering: l, part: part}
	for _, t := range part.Machine.Timers {
		p.Body = append(p.Body, at.step(&model.Step{Kind: model.Stop, Timer: t})...)
	}
	for _, v := range part.Machine.VarsOf(model.Stored, model.Flag) {
		value := l.Slots[v.Index].Initial
		if value == nil {
			value = constant(v.Type, 0)
		}
		p.Body = append(p.Body, at.assign(nil, l.Slots[v.Index], value)...)
	}
	for _, r := range part.Machine.Rules {
		r.Walk(func(s *model.Step) {
			if s.Again && !slices.ContainsFunc(p.Body, func(done *Stmt) bool { return done.Slot == l.draft(part, s.Message) }) {
				p.Body = append(p.Body, at.assign(nil, l.draft(part, s.Message), &Expr{Op: Compose})...)
			}
		})
	}
	l.resets[part], l.Procedures = p, append(l.Procedures, p)
	return p
}

// observe lowers the checks and updates of a moment. Those of one part see only its own sends.
func (at place) observe(when model.Moment) (body []*Stmt) {
	sender := at.part
	for _, h := range at.hooks {
		if h.when != when || when.Step.Message != nil && h.part != nil && h.part != sender {
			continue
		}
		at.part = h.part
		switch {
		case h.property != nil:
			body = append(body, at.stmt(nil, Stmt{Kind: Check, Property: h.property, Value: at.expr(h.cond)})...)
		case h.cond == nil:
			body = append(body, at.step(h.step)...)
		default:
			body = append(body, at.stmt(nil, Stmt{Kind: If, Arms: []*Arm{{If: at.expr(h.cond), Body: at.step(h.step)}}})...)
		}
	}
	return body
}
