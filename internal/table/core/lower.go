package core

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// Lower lowers a table with the checks of some properties, and the observers
// that those read. Other observers keep their initial values, and so add no
// states. With no properties, it is the machines alone.
func Lower(t *model.Table, properties []*model.Property) *Table {
	lowered := &Table{Conditions: map[*model.Property][]*Expr{}}
	for _, m := range t.Machines {
		lowered.Programs = append(lowered.Programs, LowerMachine(m, properties))
	}
	for _, p := range properties {
		for _, c := range p.Conditions {
			lowered.Conditions[p] = append(lowered.Conditions[p], lowered.Condition(nil, model.Trigger{}, c))
		}
	}
	return lowered
}

// lowering is a Program being made.
type lowering struct {
	*Program
	hooks  []hook
	did    map[model.Moment]*Slot // the steps that properties ask about
	drafts map[draftKey]*Slot
	resets map[*Part]*Procedure
}

type draftKey struct {
	part    *Part
	message *model.Message
}

// hook is a check or an observer's update.
type hook struct {
	when     model.Moment
	part     *Part // nil for the actor as a whole
	property *model.Property
	cond     *model.Expr
	step     *model.Step
}

// LowerMachine is Lower for one kind of actor.
func LowerMachine(m *model.Machine, properties []*model.Property) *Program {
	l := &lowering{Program: Layout(m), did: map[model.Moment]*Slot{}, drafts: map[draftKey]*Slot{}, resets: map[*Part]*Procedure{}}
	l.watch(properties)
	// Handlers and cases come first, since steps and checks point at them.
	var procedures []*Procedure
	for _, part := range l.Parts {
		procedures = append(procedures, l.cases(part)...)
	}
	for _, t := range m.Timers {
		l.handler(model.Trigger{Kind: model.Expiry, Timer: t})
	}
	for _, h := range l.hooks {
		if h.when.Phase == model.Arrival || h.when.Phase == model.After {
			l.handler(h.when.Trigger)
		}
	}
	l.Procedures = slices.Clone(procedures)
	for _, p := range procedures {
		p.Body = place{lowering: l, part: p.Part, rule: p.Rule, trigger: p.Trigger}.body()
	}
	for _, h := range l.Handlers {
		at := place{lowering: l, trigger: h.Trigger}
		h.Before = at.observe(model.Moment{Phase: model.Arrival, Trigger: h.Trigger})
		h.After = at.observe(model.Moment{Phase: model.After, Trigger: h.Trigger})
	}
	return l.Program
}

// Layout returns a machine's slots alone, which is enough to lower and evaluate a condition.
func Layout(m *model.Machine) *Program {
	p := &Program{Machine: m, handlers: map[model.Trigger]*Handler{}}
	for _, v := range m.Vars {
		p.add(&Slot{Role: Variable, Name: v.Path(), Type: v.Type, Part: v.Part, Var: v}, v.Type.Head())
	}
	for _, s := range p.Slots {
		s.Cells = len(p.Words)
		p.Words = append(p.Words, s.Type.Cells()...)
	}
	for _, machine := range m.Members() {
		own := func(name string) string { return (&model.Decl{Name: name, Part: machine}).Path() }
		part := &Part{Machine: machine}
		part.State = p.add(&Slot{Role: State, Name: own("state"), Type: stateType, Part: machine}, stateType)
		part.State.Initial = constant(stateType, model.Value(machine.States[0].Index))
		if machine.Created {
			part.Exists = p.add(&Slot{Role: Exists, Name: own("exists"), Type: boolType, Part: machine}, boolType)
		}
		p.Parts = append(p.Parts, part)
	}
	for _, t := range m.Timers {
		running := boolType
		if t.Keyed {
			running.Kind = model.Set
		}
		p.Timers = append(p.Timers, p.add(&Slot{Role: Running, Name: t.Path(), Type: running, Part: t.Part, Timer: t}, running))
	}
	for i, v := range m.Vars {
		p.Slots[i].Initial = place{lowering: &lowering{Program: p}}.expr(v.Initial)
	}
	return p
}

func (p *Program) add(s *Slot, words ...model.Type) *Slot {
	if s.Scratch {
		s.Word, p.Scratch = p.Scratch, p.Scratch+len(words)
	} else {
		s.Word, p.Words = len(p.Words), append(p.Words, words...)
	}
	p.Slots = append(p.Slots, s)
	return s
}

func (l *lowering) note(name string, t model.Type) *Slot {
	return l.add(&Slot{Role: Note, Name: name, Type: t, Scratch: true}, t)
}

// draft returns where a part builds a message. It is kept between events only if
// some rule sends it again.
func (l *lowering) draft(part *Part, msg *model.Message) *Slot {
	key := draftKey{part, msg}
	if l.drafts[key] == nil {
		kept := slices.ContainsFunc(part.Machine.Rules, func(r *model.Rule) bool {
			return r.Takes(func(s *model.Step) bool { return s.Again && s.Message == msg })
		})
		name := (&model.Decl{Name: msg.Name, Part: part.Machine}).Path()
		l.drafts[key] = l.add(&Slot{Role: Draft, Name: name, Scratch: !kept, Part: part.Machine, Message: msg}, model.Words(msg.Fields)...)
	}
	return l.drafts[key]
}

// watch gathers the hooks: at any one moment, the checks come before the updates.
func (l *lowering) watch(properties []*model.Property) {
	partOf := func(m *model.Machine) *Part {
		if m == nil || m.Whole == nil {
			return nil
		}
		return l.Parts[m.Place()]
	}
	for _, p := range properties {
		for _, c := range p.Checks {
			if c.Machine.Actor().Index == l.Machine.Index {
				l.hooks = append(l.hooks, hook{when: c.When, part: partOf(c.Machine), property: p, cond: c.That})
			}
		}
	}
	needed := l.Machine.Observers(properties)
	for _, u := range l.Machine.Updates {
		if needed[u.Step.Var] {
			l.hooks = append(l.hooks, hook{when: u.When, part: partOf(u.Machine), cond: u.If, step: u.Step})
		}
	}
	for _, h := range l.hooks {
		exprs := []*model.Expr{h.cond}
		if h.step != nil {
			exprs = append(exprs, h.step.Exprs()...)
		}
		for _, e := range exprs {
			e.Walk(func(e *model.Expr) {
				if e.Op == model.OpDid && l.did[e.Moment] == nil {
					l.did[e.Moment] = l.note("did "+e.Moment.String(), boolType)
				}
			})
		}
	}
}

func (l *lowering) handler(t model.Trigger) *Handler {
	if l.handlers[t] == nil {
		h := &Handler{Trigger: t}
		if t.Timer != nil {
			h.Timer = l.Timers[t.Timer.Index]
		}
		l.handlers[t], l.Handlers = h, append(l.Handlers, h)
	}
	return l.handlers[t]
}

// cases adds a part's dispatches, and returns their procedures, still empty.
func (l *lowering) cases(part *Part) (procedures []*Procedure) {
	var triggers []model.Trigger
	type key struct {
		rule    *model.Rule
		trigger model.Trigger
	}
	cases := map[key]*Case{}
	for _, r := range part.Machine.Rules {
		var p *Procedure
		for _, t := range r.Triggers() {
			guard := place{lowering: l, part: part, trigger: t}.expr(r.If)
			if t.Name() == "" {
				continue
			}
			if p == nil || dependsOnTrigger(part.Machine, r) {
				p = &Procedure{Rule: r, Part: part, Trigger: t}
				procedures = append(procedures, p)
			}
			if guard != nil && guard.Op == Const && guard.Const != 0 {
				guard = nil
			}
			if cases[key{r, t}] = (&Case{In: r.In, If: guard, Do: p}); !slices.Contains(triggers, t) {
				triggers = append(triggers, t)
			}
		}
	}
	for _, t := range triggers {
		h, d := l.handler(t), &Dispatch{Part: part}
		for _, r := range part.Machine.RulesUpon(t) {
			c := cases[key{r, t}]
			d.Cases = append(d.Cases, c)
			h.Open = h.Open || c.If.Reads(Ask, Now) || t.Input != nil && c.If.Reads(Field)
		}
		h.Dispatches = append(h.Dispatches, d)
	}
	return procedures
}

// dependsOnTrigger reports whether a rule's steps differ with what came.
func dependsOnTrigger(m *model.Machine, r *model.Rule) bool {
	steps := model.Rule{Steps: r.Steps}
	return slices.ContainsFunc([]model.Op{model.OpField, model.OpGiven, model.OpSender, model.OpKey, model.OpUpon}, steps.Reads) ||
		r.Takes(func(s *model.Step) bool {
			return s.Kind == model.Create || s.Kind == model.Destroy && s.Machine.Name != m.Name
		}) ||
		slices.ContainsFunc(m.Vars, func(v *model.Var) bool { return slices.ContainsFunc(v.From, r.Handles) })
}
