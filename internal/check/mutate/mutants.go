package mutate

import (
	"fmt"
	"math/rand/v2"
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

// All lists a table's mutants, in the order of its rules. An included table answers for its own.
func All(t *model.Table) []Mutant {
	var all []Mutant
	seen := map[string]int{}
	for _, m := range t.Parts() {
		for _, r := range m.Rules {
			if m.Included != "" {
				continue
			}
			at := func(cite string) adder {
				return func(edit func(*model.Rule), format string, args ...any) {
					name := cite + ": " + fmt.Sprintf(format, args...)
					if len(t.Parts()) > 1 {
						name = m.Name + " " + name
					}
					if seen[name]++; seen[name] > 1 {
						name += fmt.Sprintf(" (%d)", seen[name])
					}
					all = append(all, Mutant{name, m, r, edit})
				}
			}
			add := at(r.Cite())
			add(nil, "delete the rule")
			states(m, r, add)
			guard(m, r, add)
			numbered := r.Takes(func(s *model.Step) bool { return s.Numbered || s.Arms != nil })
			r.Walk(func(s *model.Step) {
				for i, a := range s.Arms {
					arm(s, i, at(a.Cite()))
				}
				if numbered && s.Number != "" {
					step(m, s, at(r.Cite()+" step "+s.Number))
				} else {
					step(m, s, add)
				}
			})
		}
	}
	return all
}

// Sample returns n of some mutants, the same each time, in their order; or all, if n is 0 or more than there are.
func Sample(mutants []Mutant, n int) (some []Mutant) {
	if n == 0 || n >= len(mutants) {
		return mutants
	}
	chosen := rand.New(rand.NewPCG(1, 1)).Perm(len(mutants))[:n]
	for _, i := range slices.Sorted(slices.Values(chosen)) {
		some = append(some, mutants[i])
	}
	return some
}

type adder func(edit func(*model.Rule), format string, args ...any)

func states(m *model.Machine, r *model.Rule, add adder) {
	for i, s := range r.In {
		if len(r.In) > 1 {
			add(func(r *model.Rule) { r.In = slices.Delete(r.In, i, i+1) }, "not in %s", s.Name)
		}
	}
	for _, upon := range r.Triggers() {
		if len(r.Also) > 0 {
			rest := slices.DeleteFunc(r.Triggers(), func(t model.Trigger) bool { return t == upon })
			add(func(r *model.Rule) { r.Upon, r.Also = rest[0], rest[1:] }, "not upon %s", upon.From(m))
		}
	}
	if r.Takes(func(s *model.Step) bool { return s.Kind == model.Enter || s.Kind == model.Remain }) {
		return // those steps have mutants of their own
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
	condition(r.If, "guard", func(e *model.Expr) func(*model.Rule) { return func(r *model.Rule) { r.If = e } }, add)
}

// arm plants faults in the condition of a branch. A choice has none.
func arm(s *model.Step, i int, add adder) {
	a := s.Arms[i]
	if a.If == nil || a.Choice() != nil {
		return
	}
	set := func(e *model.Expr) func(*model.Rule) {
		return alter(s, func(s *model.Step) {
			changed := *a
			changed.If, s.Arms[i] = e, &changed
		})
	}
	add(set(&model.Expr{Type: a.If.Type, Const: 1, Name: "true"}), "always take the branch")
	add(set(&model.Expr{Type: a.If.Type, Name: "false"}), "never take the branch")
	condition(a.If, "condition", set, add)
}

func condition(whole *model.Expr, what string, set func(*model.Expr) func(*model.Rule), add adder) {
	add(set(not(whole)), "negate the %s", what)
	whole.Walk(func(e *model.Expr) {
		instead := func(with *model.Expr) func(*model.Rule) { return set(replace(whole, e, with)) }
		if e.Op == model.OpAnd || e.Op == model.OpOr {
			for i, part := range e.Args {
				if part.Op != e.Op {
					add(instead(e.Args[1-i]), "drop %s from the %s", part, what)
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
	switch {
	case slices.Equal(c.Args, e.Args):
		return e
	case e.Op == model.OpTerm: // it is no longer what the term's name stands for
		return c.Args[0]
	}
	return &c
}

// rewrite returns a copy of some steps in which others stand for one, at any depth.
func rewrite(steps []*model.Step, old *model.Step, with ...*model.Step) (copied []*model.Step) {
	if steps != nil {
		copied = []*model.Step{}
	}
	for _, s := range steps {
		if s == old {
			copied = append(copied, with...)
			continue
		}
		c := *s
		c.Body, c.Arms = rewrite(s.Body, old, with...), nil
		for _, a := range s.Arms {
			inner := *a
			inner.Steps, c.Arms = rewrite(a.Steps, old, with...), append(c.Arms, &inner)
		}
		copied = append(copied, &c)
	}
	return copied
}

// alter returns the edit that changes a copy of a step.
func alter(s *model.Step, change func(*model.Step)) func(*model.Rule) {
	return func(r *model.Rule) {
		c := *s
		c.Fields, c.Arms = slices.Clone(s.Fields), slices.Clone(s.Arms)
		change(&c)
		r.Steps = rewrite(r.Steps, s, &c)
	}
}

func step(m *model.Machine, s *model.Step, add adder) {
	alter := func(change func(*model.Step)) func(*model.Rule) { return alter(s, change) }
	if s.Kind != model.Branch && s.Kind != model.Remain {
		add(func(r *model.Rule) { r.Steps = rewrite(r.Steps, s) }, "delete %s", s.Brief())
	}
	switch s.Kind {
	case model.Start, model.Restart:
		add(alter(func(s *model.Step) { s.Kind = model.Stop }), "stop %s instead", s.Timer.Name)
		if s.Duration != nil {
			add(alter(func(s *model.Step) { s.Duration = &model.Expr{Type: s.Duration.Type, Name: "0s"} }), "start %s for 0s instead", s.Timer.Name)
		}
	case model.Stop:
		if s.Key != nil || !s.Timer.Keyed {
			add(alter(func(s *model.Step) { s.Kind = model.Start }), "start %s instead", s.Timer.Name)
		}
	case model.Enter, model.Remain:
		for _, state := range m.States {
			if state != s.State {
				add(alter(func(s *model.Step) { s.Kind, s.State = model.Enter, state }), "enter %s instead", state.Name)
			}
		}
	case model.Store, model.Draw, model.Make:
		if s.Value == nil || s.Value.Op != model.OpConst || s.Value.Const != 0 {
			add(alter(func(s *model.Step) { s.Kind = model.Clear }), "clear %s instead", s.Var.Name)
		}
	case model.Add, model.Remove:
		switch {
		case s.Var.Type.Kind == model.List:
			add(alter(func(s *model.Step) { s.Kind = model.Clear }), "clear %s instead", s.Var.Name)
		case s.Kind == model.Add:
			add(alter(func(s *model.Step) { s.Kind = model.Remove }), "remove %s from %s instead", s.Value, s.Var.Name)
		default:
			add(alter(func(s *model.Step) { s.Kind = model.Add }), "add %s to %s instead", s.Value, s.Var.Name)
		}
	}
	for _, t := range m.Timers {
		if s.Timer != nil && t != s.Timer && t.Keyed == s.Timer.Keyed {
			add(alter(func(s *model.Step) { s.Timer = t }), "%s in place of %s", (&model.Step{Kind: s.Kind, Timer: t}).Brief(), s.Timer.Name)
		}
	}
	if s.To != nil {
		add(alter(func(s *model.Step) { s.To = nil }), "send %s to the group instead", s.Message.Name)
	}
	var owner string
	if s.Message != nil {
		owner = s.Message.Name
	} else if s.Var != nil {
		owner = s.Var.Name
	}
	for j, f := range s.Fields {
		if f.Value.Op != model.OpConst || f.Value.Const != 0 {
			none := &model.Expr{Type: f.Field.Type, Name: "none"}
			add(alter(func(s *model.Step) { s.Fields[j].Value = none }), "leave %s.%s empty", owner, f.Field.Name)
		}
	}
}
