package transcribe

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// given is one actor of a base in the terms of a reading.
type given struct {
	chosen   []*model.Machine // those that the text speaks for
	shared   []*rd.Thing
	machines map[*model.Machine]*rd.Thing
	things   map[*model.Decl]*rd.Thing
	decls    map[*rd.Thing]*model.Decl
	fields   map[*rd.Thing]*model.Field
	rules    []*rd.Rule
	source   map[*rd.Rule]*model.Rule
	steps    map[*rd.Step]*model.Step
	in       *model.Rule // being converted
}

func newGiven(t *model.Table, actor *model.Machine) *given {
	g := &given{machines: map[*model.Machine]*rd.Thing{}, things: map[*model.Decl]*rd.Thing{}, decls: map[*rd.Thing]*model.Decl{},
		fields: map[*rd.Thing]*model.Field{}, source: map[*rd.Rule]*model.Rule{}, steps: map[*rd.Step]*model.Step{}}
	for _, e := range t.Enums {
		enum := g.declare(nil, rd.Enum, &e.Decl)
		for _, v := range e.Values {
			g.declare(enum, rd.Value, &v.Decl).Code = v.Code
		}
	}
	for _, r := range t.Records {
		g.declareFields(g.declare(nil, rd.Record, &r.Decl), rd.Field, r.Fields)
	}
	for _, m := range t.Messages {
		g.declareFields(g.declare(nil, rd.Message, &m.Decl), rd.Field, m.Fields)
	}
	for _, m := range actor.Members() {
		g.machine(m)
	}
	for _, m := range actor.Members() {
		for _, g.in = range m.Rules {
			g.rule(g.in)
		}
	}
	// A field without phrases shares those of the stored value of its name.
	for f := range g.fields {
		for _, m := range actor.Members() {
			if v := model.Find(m.Vars, f.Name); v != nil && len(g.decls[f].Phrases) == 0 && f.Kind == rd.Field {
				f.Phrases = slices.Concat(f.Phrases, v.Phrases, []string{literal(v.Title), f.Name})
			}
		}
	}
	return g
}

func (g *given) declare(owner *rd.Thing, kind rd.Kind, d *model.Decl) *rd.Thing {
	t := &rd.Thing{Kind: kind, Name: d.Name, Title: d.Title, Phrases: slices.Clip(d.Phrases), Given: true, Key: d.Name}
	if g.things[d], g.decls[t] = t, d; owner != nil {
		owner.Add(t)
	} else if kind != rd.Machine {
		g.shared = append(g.shared, t)
	}
	return t
}

func (g *given) declareFields(owner *rd.Thing, kind rd.Kind, fields []*model.Field) {
	for _, f := range fields {
		t := g.declare(owner, kind, &f.Decl)
		t.Type, t.Optional, g.fields[t] = g.typeOf(f.Type), f.Optional, f
		if t.Header = f.Wire.SSRC || t.Type.Base == rd.SSRC && f == fields[0] && f.Wire == (model.Wire{}) && owner.Kind == rd.Message; f.Wire.Mask != 0 {
			t.Bit = string(rune('A' + 8*f.Wire.Size - bits.Len32(f.Wire.Mask)))
		}
		if f.Wire.ID > 0 && slices.ContainsFunc(fields, func(o *model.Field) bool { return o != f && o.Wire.ID == f.Wire.ID }) {
			t.Element = fmt.Sprint("field ", f.Wire.ID) // until the document gives its title
		}
		for _, p := range f.Phrases {
			if letter, ok := strings.CutSuffix(p, "-bit"); ok && len(letter) == 1 {
				t.Bit = letter
			}
		}
	}
}

func (g *given) typeOf(t model.Type) rd.Type {
	switch t.Kind {
	case model.Enumerated:
		return rd.Type{Base: rd.Enumerated, Of: g.things[&t.Enum.Decl]}
	case model.List:
		return rd.Type{Base: rd.List, Of: g.things[&t.Record.Decl]}
	case model.Set, model.Queue:
		return rd.Type{Base: rd.List}
	case model.Ordinal:
		if t.Size != 32 {
			return rd.Type{Base: rd.Token}
		}
	}
	return rd.Type{Base: rd.Base(t.String())}
}

func (g *given) machine(m *model.Machine) {
	t := g.declare(nil, rd.Machine, &m.Decl)
	g.machines[m] = t
	for _, s := range m.States {
		g.declare(t, rd.State, &s.Decl)
	}
	for _, timer := range m.Timers {
		g.declare(t, rd.Timer, &timer.Decl).Keyed = timer.Keyed
	}
	for _, v := range m.VarsOf(model.Config, model.Stored, model.Flag) {
		x := g.declare(t, map[model.VarKind]rd.Kind{model.Config: rd.Config, model.Stored: rd.Stored, model.Flag: rd.Flag}[v.Kind], &v.Decl)
		x.Type, x.Setting = g.typeOf(v.Type), v.Setting
	}
	for _, v := range m.Vars {
		if v.Limit != nil {
			counter, limit := g.things[&v.Decl], g.things[&v.Limit.Decl]
			counter.Kind, limit.Kind, counter.Limit = rd.Counter, rd.Limit, limit
		}
	}
	for _, in := range m.Inputs {
		if in.Signal {
			g.declareFields(g.declare(t, rd.Signal, &in.Decl), rd.Argument, in.Fields)
		} else if same := g.input(in.Name); same != nil {
			g.things[&in.Decl] = same
			same.Phrases = slices.Concat(same.Phrases, in.Phrases, []string{literal(in.Title)})
		} else {
			g.declareFields(g.declare(t, rd.Input, &in.Decl), rd.Argument, in.Fields)
		}
	}
	for _, e := range m.Effects {
		g.declare(t, rd.Effect, &e.Decl)
	}
	for _, q := range m.Questions {
		if !q.Choice {
			g.declare(t, rd.Question, &q.Decl).Type = g.typeOf(q.Type)
		}
	}
	for _, term := range m.Terms {
		x := g.declare(t, rd.Term, &term.Decl)
		// Any other has its meaning from its first use.
		if x.Place.Clause = term.Clause; term.Text == "true" || term.Text == "false" {
			x.Is, x.Type = rd.Word(term.Text, rd.Bool), rd.Type{Base: rd.Bool}
		}
	}
}

func (g *given) input(name string) (found *rd.Thing) {
	for _, m := range g.machines {
		found = cmp.Or(found, m.First(func(t *rd.Thing) bool { return t.Kind == rd.Input && t.Name == name }))
	}
	return found
}

func (g *given) trigger(t model.Trigger) rd.Trigger {
	switch {
	case t.Input != nil:
		return rd.Trigger{Thing: cmp.Or(g.things[&t.Input.Decl], g.input(t.Input.Name))}
	case t.Message != nil:
		return rd.Trigger{Thing: g.things[&t.Message.Decl]}
	case t.Timer != nil:
		return rd.Trigger{Thing: g.things[&t.Timer.Decl]}
	}
	return rd.Trigger{Thing: g.machines[t.Machine]}
}

func (g *given) rule(old *model.Rule) {
	r := &rd.Rule{Place: rd.Place{Clause: old.Clause}, Heading: old.Title, Machine: g.machines[old.Part], Any: old.Any, If: g.expr(old.If),
		Otherwise: old.Otherwise, Prevails: old.Prevails != "", Steps: g.list(old.Steps)}
	for _, s := range old.In {
		r.In = append(r.In, g.things[&s.Decl])
	}
	for _, t := range old.Triggers() {
		if upon := g.trigger(t); upon.Thing != nil {
			r.Upon = append(r.Upon, upon)
		}
	}
	if old.Enter != nil {
		r.Steps = append(r.Steps, &rd.Step{Verb: rd.Enter, Thing: g.things[&old.Enter.Decl]})
	}
	tested := func(e *rd.Expr) {
		if e.Thing != nil && e.Thing.Kind == rd.Field {
			e.Thing.Tested = true
		}
	}
	r.If.Walk(tested)
	rd.Walk(r.Steps, func(s *rd.Step) {
		if s.Verb == rd.Set && !s.Value.Is("none") {
			s.Thing.Own, s.Thing.Others = s.Thing.Own || s.Value.Is("self"), s.Thing.Others || !s.Value.Is("self")
		} else {
			s.Value.Walk(tested)
		}
	})
	g.rules, g.source[r] = append(g.rules, r), old
}

var verbOf = map[model.StepKind]rd.Verb{
	model.Start: rd.Start, model.Restart: rd.Restart, model.Stop: rd.Stop, model.Store: rd.Store, model.Draw: rd.Draw, model.Make: rd.Make,
	model.Clear: rd.Clear, model.Add: rd.Add, model.Remove: rd.Remove, model.Generate: rd.Generate, model.Send: rd.Send, model.Do: rd.Do,
	model.Unread: rd.Unknowable, model.Enter: rd.Enter, model.Remain: rd.Remain, model.Fill: rd.Set, model.Increment: rd.Increment,
	model.Decrement: rd.Decrement, model.Tell: rd.Tell, model.Create: rd.Create, model.Destroy: rd.Destroy,
}

func (g *given) list(olds []*model.Step) (steps []*rd.Step) {
	for _, old := range olds {
		for _, arm := range old.Arms {
			s := &rd.Step{Verb: rd.If, Steps: g.list(arm.Steps), Place: rd.Place{Number: arm.Number}}
			switch {
			case arm.Choice() != nil:
				s.Verb, s.Text = rd.May, arm.Choice().Name
			case arm.If == nil:
				s.Verb = rd.Else
			case arm.Else:
				s.Verb, s.Value = rd.ElseIf, g.expr(arm.If)
			default:
				s.Value = g.expr(arm.If)
			}
			steps = append(steps, s)
		}
		if old.Kind != model.Branch {
			s := g.step(old)
			steps, g.steps[s] = append(steps, s), old
		}
	}
	return steps
}

func (g *given) step(old *model.Step) *rd.Step {
	s := &rd.Step{Verb: verbOf[old.Kind], Key: g.expr(old.Key), Value: g.expr(cmp.Or(old.Value, old.Duration, old.To)), Text: old.Text,
		Steps: g.list(old.Body), Builds: old.Kind == model.Send && old.Builds(), Place: rd.Place{Number: old.Number}}
	switch {
	case old.Timer != nil:
		s.Thing = g.things[&old.Timer.Decl]
	case old.Var != nil:
		s.Thing = g.things[&old.Var.Decl]
	case old.Field != nil:
		s.Thing = g.things[&old.Field.Decl]
	case old.Message != nil:
		s.Thing = g.things[&old.Message.Decl]
	case old.Effect != nil:
		s.Thing = g.things[&old.Effect.Decl]
	case old.State != nil:
		s.Thing = g.things[&old.State.Decl]
	case old.Signal != nil:
		s.Thing = g.things[&old.Signal.Decl]
	case old.Machine != nil:
		s.Thing = g.machines[old.Machine]
	}
	if old.Again {
		s.Verb = rd.Resend
	}
	for _, a := range old.Fields {
		if f := g.things[&a.Field.Decl]; old.Kind == model.Add {
			s.Entry = append(s.Entry, rd.Assignment{Field: f, Value: g.expr(a.Value)})
		} else {
			s.Steps = append(s.Steps, &rd.Step{Verb: rd.Set, Thing: f, Value: g.expr(a.Value), Place: s.Place})
		}
	}
	return s
}

func (g *given) expr(e *model.Expr) *rd.Expr {
	if e == nil {
		return nil
	}
	x := &rd.Expr{Type: g.typeOf(e.Type)}
	for _, a := range e.Args {
		x.Args = append(x.Args, g.expr(a))
	}
	switch e.Op {
	case model.OpConst:
		if e.State != nil {
			return rd.Ref(g.things[&e.State.Decl])
		} else if v := x.Type.Of.First(func(v *rd.Thing) bool { return v.Kind == rd.Value && v.Name == e.Name }); v != nil {
			return rd.Ref(v)
		}
		x.Text = e.Name
	case model.OpVar:
		return rd.Ref(g.things[&e.Var.Decl])
	case model.OpField, model.OpBuilt:
		return rd.Ref(g.things[&e.Field.Decl])
	case model.OpQuestion:
		return rd.Ref(g.things[&e.Question.Decl])
	case model.OpGiven:
		for _, t := range g.in.Triggers() {
			if f := g.trigger(t).First(func(f *rd.Thing) bool { return f.Name == e.Field.Name }); f != nil && x.Thing == nil {
				x.Op, x.Thing = map[rd.Kind]rd.Op{rd.Field: rd.OpReceived, rd.Argument: rd.OpRef}[f.Kind], f
			}
		}
	case model.OpTerm:
		term := g.things[&e.Term.Decl]
		if term.Is == nil {
			term.Is, term.Type = x.Args[0], x.Type
		}
		return rd.Ref(term)
	case model.OpOf:
		return x.Args[0]
	case model.OpState:
		x.Op, x.Thing = rd.OpState, g.machines[cmp.Or(e.Machine, g.in.Part)]
		x.Type = rd.Type{Base: rd.Enumerated, Of: x.Thing}
	case model.OpRunning, model.OpKey:
		x.Op, x.Thing = map[model.Op]rd.Op{model.OpRunning: rd.OpRunning, model.OpKey: rd.OpKey}[e.Op], g.things[&e.Timer.Decl]
	case model.OpUpon:
		x.Op, x.Trigger = rd.OpUpon, g.trigger(e.Moment.Trigger)
	case model.OpEntry:
		if x.Op, x.Thing = rd.OpColumn, g.things[&e.Field.Decl]; x.Args[1].Is("first") && x.Args[1].Args[0].Equal(x.Args[0]) {
			x.Args = x.Args[:1]
		}
	case model.OpNot:
		x.Op = rd.OpNot
	case model.OpRange:
		x.Op, x.Text = rd.OpBinary, "to"
	default:
		if x.Op, x.Text = rd.OpBinary, model.Symbols[e.Op]; x.Text == "" && len(x.Args) > 0 {
			x.Op, x.Text = rd.OpCall, model.Functions[e.Op]
		} else if x.Text == "" {
			x.Op, x.Text = rd.OpWord, e.String()
		}
	}
	return x
}

// chosenRules returns the rules of the machines that the text speaks for. A nil
// base has none.
func (g *given) chosenRules() []*rd.Rule {
	if g == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(g.rules), func(r *rd.Rule) bool { return !slices.Contains(g.chosen, g.source[r].Part) })
}

func (g *given) added(r *rd.Rule) bool { return isAdded(g.source[r]) }

// within returns where a clause applies by the table's own rules: those of that
// clause, or else those beside it if they agree.
func (g *given) within(m *model.Machine) func(clause string) []*rd.Thing {
	return func(clause string) []*rd.Thing {
		var beside [][]*rd.Thing
		for _, r := range g.rules {
			if r.Machine == g.machines[m] && outline.Parent(r.Clause) == outline.Parent(clause) && !g.added(r) {
				beside = append(beside, r.In)
			}
		}
		// Only where headings give the states do all the clauses beside one share them.
		if beside = slices.CompactFunc(beside, slices.Equal); len(beside) != 1 || len(m.Rules) < 2 || outline.Parent(clause) == common(cited(m)) {
			return nil
		}
		return beside[0]
	}
}
