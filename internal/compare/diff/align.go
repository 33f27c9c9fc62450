package diff

import (
	"slices"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// The two sides of a comparison, as indexes.
const (
	before = iota
	after
)

// aligned is two versions of a machine, rewritten so that a name stands for the
// same thing in both. One actor can then run rules of either.
type aligned struct {
	name     string
	tables   [2]*model.Table
	sources  [2]*model.Machine // nil on a side that lacks the machine
	machines [2]*model.Machine // their rules are in the order of the sources'
	// plain is set if both can be tried on every value. Otherwise only the states and
	// triggers of the rules are rewritten, and the rest is compared as text.
	plain bool

	states   []*model.State
	timers   []*model.Timer
	inputs   []*model.Input
	vars     []*model.Var
	messages []*model.Message
	enums    []*model.Enum
	texts    []string

	successors [][2]string // each old clause, with the one that its rule now has
	programs   map[programKey]*core.Program
}

// align pairs machines by name. If one is left over on each side, it was renamed.
func align(from, to *model.Table) []*aligned {
	only := func(a, b *model.Table) []*model.Machine {
		return slices.DeleteFunc(a.Parts(), func(m *model.Machine) bool { return model.Find(b.Parts(), m.Name) != nil })
	}
	tables, gone := [2]*model.Table{from, to}, only(from, to)
	var all []*aligned
	for _, m := range to.Parts() {
		old := model.Find(from.Parts(), m.Name)
		if old == nil && len(gone) == 1 && len(only(to, from)) == 1 {
			old, gone = gone[0], nil
		}
		all = append(all, &aligned{name: m.Name, tables: tables, sources: [2]*model.Machine{old, m}})
	}
	for _, m := range gone {
		all = append(all, &aligned{name: m.Name, tables: tables, sources: [2]*model.Machine{m, nil}})
	}
	for _, a := range all {
		a.plain = triable(a.sources[before]) && triable(a.sources[after])
		a.rewrite()
	}
	return all
}

// triable reports whether a machine keeps to what the exhaustive comparison can try:
// one machine, flat rules, and values that are only compared for equality or counted.
func triable(m *model.Machine) bool {
	if m == nil {
		return true
	}
	ok := m.Whole == nil && m.Questions == nil && !slices.ContainsFunc(m.Timers, func(t *model.Timer) bool { return t.Keyed })
	typed := func(t model.Type) { ok = ok && t.Kind <= model.StateName }
	fields := func(list []*model.Field) {
		for _, f := range list {
			typed(f.Type)
		}
	}
	for _, v := range m.Vars {
		typed(v.Type)
		v.Initial.Walk(func(e *model.Expr) { ok = ok && e.Op < model.OpMul })
	}
	for _, r := range m.Rules {
		ok = ok && len(r.Also) == 0 && !r.Any && r.Prevails == "" && r.Upon.Kind != model.Entry && (r.Upon.Input == nil || r.Upon.Input.Fields == nil && !r.Upon.Input.Signal)
		fields(r.Upon.Fields())
		r.WalkExprs(func(e *model.Expr) { ok = ok && e.Op < model.OpMul && e.Type.Kind <= model.StateName })
		r.Walk(func(s *model.Step) {
			if ok = ok && s.Kind <= model.Unread && s.Duration == nil && s.Body == nil && !s.Again; s.Message != nil {
				fields(s.Message.Fields)
			}
		})
	}
	return ok
}

func (a *aligned) rewrite() {
	var own [2][]*model.Var // each side keeps its own kinds, initial values and flags
	for side, m := range a.sources {
		a.machines[side] = &model.Machine{}
		if m == nil {
			continue
		}
		t := translator{a, a.tables[side]}
		for _, s := range m.States {
			a.machines[side].States = append(a.machines[side].States, t.state(s))
		}
		for _, v := range m.VarsOf(model.Config, model.Stored, model.Flag) {
			if a.plain {
				own[side] = append(own[side], t.declared(v))
			}
		}
		for i, r := range m.Rules {
			a.machines[side].Rules = append(a.machines[side].Rules, t.rule(r, i))
		}
	}
	for side, m := range a.machines {
		m.Vars = slices.Clone(a.vars)
		for _, v := range own[side] {
			m.Vars[v.Index] = v
		}
		if m.States == nil {
			m.States = a.machines[1-side].States
		}
	}
}

type programKey struct {
	machine *model.Machine
	only    *model.Rule
	all     bool
}

// program lowers a machine over the shared names: all of it, or one rule, or none.
func (a *aligned) program(key programKey) *core.Program {
	if a.programs[key] == nil {
		m := model.Machine{States: a.states, Timers: a.timers, Vars: key.machine.Vars}
		if key.all {
			m.Rules = key.machine.Rules
		} else if key.only != nil {
			m.Rules = []*model.Rule{key.only}
		}
		if a.programs == nil {
			a.programs = map[programKey]*core.Program{}
		}
		a.programs[key] = core.LowerMachine(&m, nil)
	}
	return a.programs[key]
}

// translator rewrites one table's parts over the shared names, which it adds to
// as it goes.
type translator struct {
	*aligned
	table *model.Table
}

// intern returns the member of a list with a name, adding it if need be.
func intern[T any, P interface {
	*T
	model.Named
}](list *[]P, name string) P {
	found := model.Find(*list, name)
	if found == nil {
		found = new(T)
		*found.Declared() = model.Decl{Name: name, Index: len(*list)}
		*list = append(*list, found)
	}
	return found
}

func (t translator) state(s *model.State) *model.State {
	if s == nil {
		return nil
	}
	return intern(&t.states, s.Name)
}

func (t translator) timer(timer *model.Timer) *model.Timer {
	if timer == nil {
		return nil
	}
	return intern(&t.timers, timer.Name)
}

func (t translator) typeOf(of model.Type) model.Type {
	if of.Enum != nil {
		enum := intern(&t.enums, of.Enum.Name)
		for _, v := range of.Enum.Values {
			intern(&enum.Values, v.Name)
		}
		of.Enum = enum
	}
	return of
}

// variable takes one whose type has changed for another variable.
func (t translator) variable(v *model.Var) *model.Var {
	if v == nil {
		return nil
	}
	of := t.typeOf(v.Type)
	i := slices.IndexFunc(t.vars, func(u *model.Var) bool { return u.Name == v.Name && u.Type == of })
	if i < 0 {
		i = len(t.vars)
		t.vars = append(t.vars, &model.Var{Decl: model.Decl{Name: v.Name, Index: i}, Kind: model.Stored, Type: of})
	}
	return t.vars[i]
}

// declared is variable with all that this table says of it.
func (t translator) declared(v *model.Var) *model.Var {
	own := *t.variable(v)
	own.Kind, own.Initial = v.Kind, t.expr(v.Initial)
	for _, trigger := range v.From {
		own.From = append(own.From, t.trigger(trigger))
	}
	for _, s := range v.Until {
		own.Until = append(own.Until, t.state(s))
	}
	return &own
}

func (t translator) message(m *model.Message) *model.Message {
	if m == nil {
		return nil
	}
	for _, f := range m.Fields {
		t.field(m, f)
	}
	return intern(&t.messages, m.Name)
}

func (t translator) field(m *model.Message, f *model.Field) *model.Field {
	msg, of := intern(&t.messages, m.Name), t.typeOf(f.Type)
	i := slices.IndexFunc(msg.Fields, func(g *model.Field) bool { return g.Name == f.Name && g.Type == of })
	if i < 0 {
		i = len(msg.Fields)
		msg.Fields = append(msg.Fields, &model.Field{Decl: model.Decl{Name: f.Name, Index: i}, Type: of})
	}
	return msg.Fields[i]
}

func (t translator) trigger(from model.Trigger) model.Trigger {
	to := model.Trigger{Kind: from.Kind, Message: t.message(from.Message), Timer: t.timer(from.Timer)}
	if from.Input != nil {
		to.Input = intern(&t.inputs, from.Input.Name)
		to.Input.Signal = to.Input.Signal || from.Input.Signal
	}
	return to
}

func (t translator) expr(from *model.Expr) *model.Expr {
	if from == nil {
		return nil
	}
	e := *from
	e.Machine = nil
	e.Type, e.Var, e.Timer, e.Message, e.Args = t.typeOf(e.Type), t.variable(e.Var), t.timer(e.Timer), t.message(e.Message), nil
	if e.Field != nil {
		e.Field = t.field(from.Message, from.Field)
	}
	for _, arg := range from.Args {
		e.Args = append(e.Args, t.expr(arg))
	}
	switch kind := e.Type.Kind; {
	case e.Op != model.OpConst:
	case kind == model.StateName:
		e.State = intern(&t.states, e.Name)
	case e.Const == 0:
	case kind == model.Enumerated:
		e.Const = model.Value(model.Find(e.Type.Enum.Values, from.Type.Enum.Values[e.Const-1].Name).Index + 1)
	case kind == model.Text:
		text := t.table.Texts[e.Const-1]
		if !slices.Contains(t.texts, text) {
			t.texts = append(t.texts, text)
		}
		e.Const = model.Value(slices.Index(t.texts, text) + 1)
	}
	return &e
}

func (t translator) rule(from *model.Rule, index int) *model.Rule {
	r := *from
	r.Index = index
	r.In, r.Also, r.Enter = nil, nil, t.state(r.Enter)
	for _, s := range from.In {
		r.In = append(r.In, t.state(s))
	}
	// The order of a list of triggers means nothing.
	triggers := slices.SortedFunc(slices.Values(from.Triggers()), func(a, b model.Trigger) int { return strings.Compare(a.From(r.Part), b.From(r.Part)) })
	for _, upon := range triggers {
		if upon.Timer != nil && upon.Timer.Part != r.Part {
			upon.Timer = &model.Timer{Decl: model.Decl{Name: upon.Timer.Path()}}
		}
		r.Also = append(r.Also, t.trigger(upon))
	}
	if r.Upon, r.Also = r.Also[0], r.Also[1:]; !t.plain {
		return &r
	}
	r.Steps, r.If = nil, t.expr(r.If)
	for _, s := range from.Steps {
		r.Steps = append(r.Steps, t.step(s))
	}
	return &r
}

func (t translator) step(from *model.Step) *model.Step {
	s := *from
	s.Timer, s.Var, s.Message, s.Fields = t.timer(s.Timer), t.variable(s.Var), t.message(s.Message), nil
	s.Value, s.To = t.expr(s.Value), t.expr(s.To)
	for _, f := range from.Fields {
		s.Fields = append(s.Fields, model.Assignment{Field: t.field(from.Message, f.Field), Value: t.expr(f.Value)})
	}
	// The order in which a table lists a message's fields means nothing.
	slices.SortFunc(s.Fields, func(a, b model.Assignment) int { return a.Field.Index - b.Field.Index })
	if from.Effect != nil {
		s.Effect = &model.Effect{Decl: from.Effect.Decl}
		for _, v := range from.Effect.With {
			s.Effect.With = append(s.Effect.With, t.variable(v))
		}
	}
	return &s
}

// rules returns the rules of both sides.
func (a *aligned) rules() []*model.Rule {
	return slices.Concat(a.machines[before].Rules, a.machines[after].Rules)
}

// triggers returns those that some rule of either side handles.
func (a *aligned) triggers() (all []model.Trigger) {
	for _, r := range a.rules() {
		if r.Upon.Name() != "" && !slices.Contains(all, r.Upon) {
			all = append(all, r.Upon)
		}
	}
	return all
}
