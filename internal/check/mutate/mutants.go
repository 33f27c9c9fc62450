package mutate

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/model"
)

// Mutant is a table with one small fault planted in one rule.
type Mutant struct {
	Name    string // "CLAUSE: what was done", the key under "harmless"
	machine *model.Machine
	rule    *model.Rule
	edit    func(*model.Rule) // on a copy; nil deletes the rule
}

// All lists a table's mutants, in the order of its rules.
func All(t *model.Table) []Mutant {
	var all []Mutant
	seen := map[string]int{}
	for _, m := range t.Machines {
		for _, r := range m.Rules {
			add := func(edit func(*model.Rule), format string, args ...any) {
				name := r.Cite() + ": " + fmt.Sprintf(format, args...)
				if len(t.Machines) > 1 {
					name = m.Name + " " + name
				}
				if seen[name]++; seen[name] > 1 {
					name += fmt.Sprintf(" (%d)", seen[name])
				}
				all = append(all, Mutant{name, m, r, edit})
			}
			add(nil, "delete the rule")
			states(m, r, add)
			guard(m, r, add)
			for i := range r.Steps {
				step(m, r, i, add)
			}
		}
	}
	return all
}

type adder func(edit func(*model.Rule), format string, args ...any)

func states(m *model.Machine, r *model.Rule, add adder) {
	for i, s := range r.In {
		if len(r.In) > 1 {
			add(func(r *model.Rule) { r.In = slices.Delete(r.In, i, i+1) }, "not in %s", s.Name)
		}
	}
	for _, s := range m.States {
		if slices.ContainsFunc(r.In, func(from *model.State) bool { return r.Target(from) != s }) {
			add(func(r *model.Rule) { r.Enter = s }, "enter %s instead", s.Name)
		}
	}
}

func not(e *model.Expr) *model.Expr {
	return &model.Expr{Op: model.OpNot, Type: e.Type, Args: []*model.Expr{e}}
}

func guard(m *model.Machine, r *model.Rule, add adder) {
	// Where an earlier rule still applies it would hide the change, so the
	// mutant's rule is tried first: see Table.
	if r.Otherwise && len(m.RulesFor(r.In[0], r.Upon)) > 1 {
		add(func(r *model.Rule) { r.Otherwise = false }, "delete the guard")
	}
	if r.If == nil {
		return
	}
	add(func(r *model.Rule) { r.If = nil }, "delete the guard")
	add(func(r *model.Rule) { r.If = not(r.If) }, "negate the guard")
	r.If.Walk(func(e *model.Expr) {
		instead := func(with *model.Expr) func(*model.Rule) {
			return func(r *model.Rule) { r.If = replace(r.If, e, with) }
		}
		if e.Op == model.OpAnd || e.Op == model.OpOr {
			for i, part := range e.Args {
				if part.Op != e.Op {
					add(instead(e.Args[1-i]), "drop %s from the guard", part)
				}
			}
		}
		offByOne := map[model.Op]model.Op{model.OpLt: model.OpLe, model.OpLe: model.OpLt, model.OpGt: model.OpGe, model.OpGe: model.OpGt}
		if op, ok := offByOne[e.Op]; ok {
			with := &model.Expr{Op: op, Type: e.Type, Args: e.Args}
			add(instead(with), "test %s instead", with)
		}
	})
}

// replace returns a copy of e with one part replaced.
func replace(e, part, with *model.Expr) *model.Expr {
	if e == part {
		return with
	}
	c := *e
	c.Args = nil
	for _, a := range e.Args {
		c.Args = append(c.Args, replace(a, part, with))
	}
	return &c
}

func step(m *model.Machine, r *model.Rule, i int, add adder) {
	s := r.Steps[i]
	alter := func(change func(*model.Step)) func(*model.Rule) {
		return func(r *model.Rule) {
			c := *s
			c.Fields = slices.Clone(s.Fields)
			change(&c)
			r.Steps[i] = &c
		}
	}
	add(func(r *model.Rule) { r.Steps = slices.Delete(r.Steps, i, i+1) }, "delete %s", s.Brief())
	switch s.Kind {
	case model.Start, model.Restart:
		add(alter(func(s *model.Step) { s.Kind = model.Stop }), "stop %s instead", s.Timer.Name)
	case model.Stop:
		add(alter(func(s *model.Step) { s.Kind = model.Start }), "start %s instead", s.Timer.Name)
	case model.Store, model.Draw, model.Make:
		if s.Value == nil || s.Value.Op != model.OpConst || s.Value.Const != 0 {
			add(alter(func(s *model.Step) { s.Kind = model.Clear }), "clear %s instead", s.Var.Name)
		}
	case model.Add:
		add(alter(func(s *model.Step) { s.Kind = model.Remove }), "remove %s from %s instead", s.Value, s.Var.Name)
	case model.Remove:
		add(alter(func(s *model.Step) { s.Kind = model.Add }), "add %s to %s instead", s.Value, s.Var.Name)
	}
	for _, t := range m.Timers {
		if s.Timer != nil && t != s.Timer {
			add(alter(func(s *model.Step) { s.Timer = t }), "%s in place of %s", (&model.Step{Kind: s.Kind, Timer: t}).Brief(), s.Timer.Name)
		}
	}
	if s.To != nil {
		add(alter(func(s *model.Step) { s.To = nil }), "send %s to the group instead", s.Message.Name)
	}
	for j, f := range s.Fields {
		if f.Value.Op != model.OpConst || f.Value.Const != 0 {
			none := &model.Expr{Type: f.Field.Type, Name: "none"}
			add(alter(func(s *model.Step) { s.Fields[j].Value = none }), "leave %s.%s empty", s.Message.Name, f.Field.Name)
		}
	}
}

// Table returns the mutant as a table. Properties and worlds point at their
// machines, so they are copied along with the machine.
func (mu Mutant) Table(t *model.Table) *model.Table {
	m := *mu.machine
	m.Rules = slices.DeleteFunc(slices.Clone(m.Rules), func(r *model.Rule) bool { return r == mu.rule })
	if mu.edit != nil {
		r := *mu.rule
		r.In, r.Steps = slices.Clone(r.In), slices.Clone(r.Steps)
		mu.edit(&r)
		m.Rules = slices.Insert(m.Rules, 0, &r)
	}
	return withMachine(t, &m)
}

func withMachine(t *model.Table, m *model.Machine) *model.Table {
	c := *t
	c.Machines, c.Properties, c.Worlds = slices.Clone(t.Machines), nil, nil
	c.Machines[m.Index] = m
	for _, old := range t.Properties {
		p := *old
		p.Conditions, p.Checks = nil, nil
		for _, e := range old.Conditions {
			e = replace(e, nil, nil)
			e.Walk(func(e *model.Expr) {
				if e.Machine != nil {
					e.Machine = c.Machines[e.Machine.Index]
				}
			})
			p.Conditions = append(p.Conditions, e)
		}
		for _, check := range old.Checks {
			p.Checks = append(p.Checks, &model.Check{Machine: c.Machines[check.Machine.Index], When: check.When, That: check.That})
		}
		c.Properties = append(c.Properties, &p)
	}
	for _, old := range t.Worlds {
		// Hears and settings point at groups too, and all copies keep their index.
		w := *old
		w.Groups, w.Hears = nil, nil
		for _, g := range old.Groups {
			w.Groups = append(w.Groups, &model.Group{Decl: g.Decl, Machine: c.Machines[g.Machine.Index], Count: g.Count, Inputs: g.Inputs, Config: map[*model.Var]model.Setting{}})
		}
		copies := func(groups []*model.Group) (list []*model.Group) {
			for _, g := range groups {
				list = append(list, w.Groups[g.Index])
			}
			return list
		}
		for _, list := range old.Hears {
			w.Hears = append(w.Hears, copies(list))
		}
		for _, g := range old.Groups {
			for v, s := range g.Config {
				w.Groups[g.Index].Config[v] = model.Setting{Value: s.Value, Groups: copies(s.Groups)}
			}
		}
		c.Worlds = append(c.Worlds, &w)
	}
	return &c
}
