package tablefile

import (
	"path/filepath"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

// machines reads the declarations of every machine, and returns their mappings.
func (r *resolver) machines(n *node) map[*model.Machine]*node {
	entries := r.Entries(n)
	if n != nil && n.Kind == yamltree.Map && len(entries) == 0 {
		r.Fail(n, "a table needs at least one machine")
	}
	var all []*model.Machine
	bodies := map[*model.Machine]*node{}
	for _, e := range entries {
		keys := []string{"title", "states!", "timers", "counters", "config", "stored", "flags", "inputs", "signals", "effects",
			"questions", "terms", "unhandled", "rules", "replace", "remove", "phrases"}
		if e.Value.Get("parts") != nil {
			keys = []string{"title", "parts!", "connect", "phrases"}
		}
		d, body := r.declare(e, 0, identifier, "machine", keys...)
		m := &model.Machine{Decl: d}
		all, bodies[m] = append(all, m), body
	}
	own := slices.DeleteFunc(slices.Clone(all), func(m *model.Machine) bool { return bodies[m].Get("parts") != nil })
	named := slices.Clone(own)
	for _, list := range r.included {
		named = append(named, list...)
	}
	slices.SortFunc(named, func(a, b *model.Machine) int { return strings.Compare(a.Name, b.Name) })
	for _, m := range all {
		if slices.ContainsFunc(named, func(other *model.Machine) bool { return other != m && other.Name == m.Name }) {
			r.Errs.Add(m.Pos, "%s already names an included machine; choose another name", m.Name)
		}
		if list := bodies[m].Get("parts"); list != nil {
			r.parts(m, list, named)
		}
	}
	for _, m := range own {
		r.machine(m, bodies[m])
	}
	for _, m := range all {
		if m.Whole == nil && (m.Parts != nil || slices.Contains(own, m)) {
			m.Index, r.t.Machines = len(r.t.Machines), append(r.t.Machines, m)
			join(m)
		}
	}
	return bodies
}

func (r *resolver) parts(whole *model.Machine, list *node, named []*model.Machine) {
	for _, item := range r.Items(list) {
		parts := r.included[r.Text(item)]
		if parts == nil {
			if m := model.Lookup(&r.Errs, item.Pos, "machine", item.Text, named); m != nil {
				parts = append(parts, m)
			}
		}
		for _, m := range parts {
			switch {
			case m.Whole != nil:
				r.Fail(item, "%s is already a part of %s; include its table a second time for a second one", m.Name, m.Whole.Name)
			case len(whole.Parts) == model.MaxParts:
				r.Fail(item, "an actor has at most %d machines", model.MaxParts)
			default:
				m.Whole, m.Index, whole.Parts = whole, len(whole.Parts), append(whole.Parts, m)
			}
		}
	}
	if len(r.Items(list)) == 0 && list.Kind == yamltree.List {
		r.Fail(list, "parts needs at least one machine")
	}
}

// join gives a whole the lists of its parts, and numbers what is in them. It can
// be called again when they have grown.
func join(m *model.Machine) {
	if m.Parts == nil {
		return
	}
	observers := slices.DeleteFunc(m.Vars, func(v *model.Var) bool { return v.Part != m })
	updates := slices.DeleteFunc(m.Updates, func(u *model.Update) bool { return u.Machine != m })
	*m = model.Machine{Decl: m.Decl, Parts: m.Parts}
	for _, p := range m.Parts {
		m.States, m.Timers, m.Vars = joined(m.States, p.States), joined(m.Timers, p.Timers), joined(m.Vars, p.Vars)
		m.Inputs, m.Effects, m.Questions = joined(m.Inputs, p.Inputs), joined(m.Effects, p.Effects), joined(m.Questions, p.Questions)
		m.Terms, m.Updates = joined(m.Terms, p.Terms), append(m.Updates, p.Updates...)
		for _, rule := range p.Rules {
			rule.Index, m.Rules = len(m.Rules), append(m.Rules, rule)
		}
		for _, arm := range p.Arms {
			arm.Index, m.Arms = len(m.Arms), append(m.Arms, arm)
		}
	}
	m.Vars, m.Updates = joined(m.Vars, observers), append(m.Updates, updates...)
}

func joined[T interface {
	model.Named
	comparable
}](list, more []T) []T {
	for _, t := range more {
		if !slices.Contains(list, t) {
			t.Declared().Index, list = len(list), append(list, t)
		}
	}
	return list
}

// member looks up something of a machine's, or with "PART." before it, of another
// part of its actor. In a whole, a bare name does if only one part has it.
func member[T model.Named](r *resolver, m *model.Machine, pos diag.Pos, what, name string, of func(*model.Machine) []T) (found T) {
	if owner, rest, ok := strings.Cut(name, "."); ok && m.Actor().Parts != nil {
		if m, name = model.Lookup(&r.Errs, pos, "part", owner, m.Actor().Parts), rest; m == nil {
			return found
		}
	}
	alike := slices.DeleteFunc(slices.Clone(of(m)), func(t T) bool { return t.Declared().Name != name })
	if len(alike) > 1 && m.Parts != nil {
		r.Errs.Add(pos, "several parts of %s have a %s %s; say whose, as in %s", m.Name, what, name, alike[0].Declared().Path())
		return found
	}
	return model.Lookup(&r.Errs, pos, what, name, of(m))
}

func timersOf(m *model.Machine) []*model.Timer   { return m.Timers }
func statesOf(m *model.Machine) []*model.State   { return m.States }
func effectsOf(m *model.Machine) []*model.Effect { return m.Effects }

func inputsOf(m *model.Machine) []*model.Input {
	return slices.DeleteFunc(slices.Clone(m.Inputs), func(in *model.Input) bool { return in.Signal })
}

func signalsOf(m *model.Machine) []*model.Input {
	return slices.DeleteFunc(slices.Clone(m.Inputs), func(in *model.Input) bool { return !in.Signal })
}

// connect reads what a whole does about its parts' effects, and how it answers their questions.
func (r *resolver) connect(m *model.Machine, n *node) {
	var questions []*model.Question
	for _, e := range r.Entries(n) {
		owner, name, ok := strings.Cut(e.Key.Text, ".")
		if !ok {
			r.Fail(e.Key, `write "PART.EFFECT" or "PART.QUESTION"`)
			continue
		}
		part := model.Lookup(&r.Errs, e.Key.Pos, "part", owner, m.Parts)
		if part == nil {
			continue
		}
		sc := scope{r: r, machine: m, connection: true}
		if q := model.Find(part.Questions, name); q != nil {
			q.Answer, questions = sc.typed(whole(r, e.Value), q.Type), append(questions, q)
		} else if effect := model.Find(part.Effects, name); effect != nil {
			effect.Then = append(effect.Then, sc.steps(e.Value, numbering{})...)
		} else {
			r.Fail(e.Key, "%s has no effect or question %q%s", owner, name, diag.Suggest(name, slices.Concat(model.Names(part.Effects), model.Names(part.Questions))))
		}
	}
	for _, q := range questions {
		q.Answer.Walk(func(e *model.Expr) {
			if e.Op == model.OpQuestion && e.Question.Answer != nil {
				r.Errs.Add(n.Pos, "the answer to %s reads %s, which is connected too; write out its answer", q.Path(), e.Question.Path())
				e.Op = model.OpConst
			}
		})
	}
}

// includes reads other tables, each on its own, and takes in what they declare
// under names that begin with the include's.
func (r *resolver) includes(root *node) {
	for _, e := range r.Entries(root.Get("includes")) {
		d, body := r.declare(e, 0, identifier, "include", "table!", "channel")
		if body.Get("table") == nil {
			continue
		}
		other := newResolver(&model.Table{Texts: r.t.Texts})
		other.chain, other.lenient = append(slices.Clone(r.chain), filepath.Clean(root.Pos.File)), r.lenient
		tree, err := follow(body.Get("table"), other.chain)
		if err == nil {
			_, err = other.table(without(tree, "observers", "properties", "worlds", "harmless"))
		}
		if err != nil {
			r.report(e.Value, err)
			continue
		}
		r.adopt(d.Name, r.Text(body.Get("channel")), other.t)
		for t, body := range other.terms {
			r.terms[t] = body
		}
	}
}

func (r *resolver) report(n *node, err error) {
	switch err := err.(type) { //nolint:errorlint // this package's own, which it does not wrap
	case diag.List:
		r.Errs = append(r.Errs, err...)
	case diag.Error:
		r.Errs = append(r.Errs, err)
	default:
		r.Fail(n, "%v", err)
	}
}

func (r *resolver) adopt(name, channel string, other *model.Table) {
	t := r.t
	for _, e := range other.Enums {
		e.Name = name + "_" + e.Name
	}
	for _, record := range other.Records {
		record.Name = name + "_" + record.Name
	}
	for _, msg := range other.Messages {
		if msg.Name = name + "_" + msg.Name; channel != "" {
			msg.Channel = channel
		}
		r.distinct(msg, msg.Pos)
	}
	t.Enums, t.Records, t.Messages = joined(t.Enums, other.Enums), joined(t.Records, other.Records), joined(t.Messages, other.Messages)
	t.Texts, t.Unread = other.Texts, append(t.Unread, other.Unread...)
	for _, m := range other.Machines {
		for _, in := range m.Inputs {
			if in.Internal = in.Signal; !in.Signal {
				in.Name = name + " " + in.Name
			}
		}
	}
	parts := other.Parts()
	for _, m := range parts {
		if m.Name, m.Whole, m.Included = name+"_"+m.Name, nil, other.Name; len(parts) == 1 {
			m.Name = name
		}
	}
	other.Machines, r.included[name] = parts, parts
	r.noteNames(other)
}
