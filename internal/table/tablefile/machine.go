package tablefile

import (
	"math"
	"slices"
	"time"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

// machine reads a machine's declarations. Its rules wait for the observers, so
// that a rule which names one gets the right error.
func (r *resolver) machine(m *model.Machine, body *node) {
	for _, key := range []string{"replace", "remove"} {
		if n := body.Get(key); n != nil {
			r.Fail(n, `%q is for a machine of the table that this one "extends"`, key)
		}
	}
	for i, e := range r.declarations(body.Get("states")) {
		d, body := r.declareIn(m, e, i, identifier, "state", "title", "final", "unused")
		m.States = append(m.States, &model.State{Decl: d, Final: r.Bool(body.Get("final")) || i == 0, Unused: r.Text(body.Get("unused"))})
	}
	if n := body.Get("states"); len(m.States) == 0 && n != nil && n.Kind != yamltree.Scalar {
		r.Fail(n, "machine %s needs at least one state", m.Name)
	}
	for i, e := range r.declarations(body.Get("timers")) {
		d, body := r.declareIn(m, e, i, identifier, "timer", "purpose", "default", "maximum", "setting", "per", "unused")
		m.Timers = append(m.Timers, &model.Timer{
			Decl: d, Default: r.Duration(body.Get("default")), Unused: r.Text(body.Get("unused")),
			Maximum: r.Duration(body.Get("maximum")), Setting: r.Text(body.Get("setting")), Keyed: body.Get("per") != nil,
		})
		if per := body.Get("per"); per != nil && r.Text(per) != "identity" {
			r.Fail(per, `a timer can run for each identity only; write "per: identity"`)
		}
		if t := m.Timers[i]; t.Maximum > 0 && t.Default > t.Maximum {
			r.Fail(body.Get("default"), "the default of %s is past its maximum, %s", t.Name, t.Maximum)
		}
		if span, err := time.ParseDuration(d.Title); err == nil && span > 0 && e.Value.Kind == yamltree.Scalar {
			r.Fail(e.Value, `this would be the timer's purpose; for its duration, write "%s: {default: %s}"`, d.Name, d.Title)
		}
		if i == model.MaxTimers {
			r.Fail(e.Key, "a machine has at most %d timers", model.MaxTimers)
		}
	}
	r.inputs(m, body)
	r.variables(m, body)
	for i, e := range r.Entries(body.Get("questions")) {
		q := &model.Question{Field: *r.offered(m, e, i, "question")}
		if q.Type.Kind == model.Opaque {
			r.Fail(e.Key, `a question cannot be of type opaque; "make" gets such a value`)
		}
		r.claim(m, &q.Decl)
		m.Questions = append(m.Questions, q)
	}
	for i, e := range r.Entries(body.Get("terms")) {
		d, body := r.declareIn(m, e, i, identifier, "term", "is!", "clause", "title")
		if is := body.Get("is"); is != nil {
			t := &model.Term{Decl: d, Clause: r.Text(body.Get("clause")), Text: whole(r, is).text}
			r.claim(m, &t.Decl)
			m.Terms, r.terms[t] = append(m.Terms, t), &term{node: is}
		}
	}
	for i, e := range r.declarations(body.Get("effects")) {
		d, body := r.declareIn(m, e, i, words, "effect", "title", "with")
		effect := &model.Effect{Decl: d, With: lookupAll(r, body.Get("with"), "variable", m.Vars)}
		if slices.ContainsFunc(effect.With, func(v *model.Var) bool { return v.Type.Kind == model.List }) {
			r.Fail(body.Get("with"), "an effect cannot be given a list; the host reads it from the machine")
		}
		m.Effects = append(m.Effects, effect)
	}
	unhandled := body.Get("unhandled")
	r.Keys(unhandled, "unhandled", "user", "receive", "expiry")
	for _, k := range []model.TriggerKind{model.User, model.Receive, model.Expiry} {
		m.Unhandled[k] = r.Text(unhandled.Get(k.String()))
	}
}

// inputs reads inputs and signals. An input that another part has declared is that one.
func (r *resolver) inputs(m *model.Machine, machine *node) {
	for _, e := range r.declarations(machine.Get("inputs")) {
		d, body := r.declareIn(m, e, len(m.Inputs), words, "input", "title", "counted", "with")
		in := &model.Input{Decl: d}
		for _, part := range m.Actor().Parts {
			if shared := model.Find(inputsOf(part), d.Name); shared != nil {
				in = shared
			}
		}
		if in.Part != m {
			in.Phrases = append(in.Phrases, d.Phrases...)
		}
		if with := body.Get("with"); with != nil && in.Fields != nil {
			r.Fail(with, "%s has its values from machine %s; leave them out here", in.Name, in.Part.Name)
		} else {
			for i, e := range r.Entries(with) {
				in.Fields = append(in.Fields, r.offered(m, e, i, "value"))
			}
		}
		in.Counted = r.Bool(body.Get("counted")) || in.Counted
		m.Inputs = append(m.Inputs, in)
	}
	for _, e := range r.declarations(machine.Get("signals")) {
		d, body := r.declareIn(m, e, len(m.Inputs), words, "signal", "title", "counted")
		if model.Find(m.Inputs, d.Name) != nil {
			r.Fail(e.Key, "%q already names an input; choose another name", d.Name)
		}
		m.Inputs = append(m.Inputs, &model.Input{Decl: d, Signal: true, Counted: r.Bool(body.Get("counted"))})
	}
}

// offered reads a value that comes from the host, with what a check is to try for it.
func (r *resolver) offered(m *model.Machine, e yamltree.Entry, index int, what string) *model.Field {
	d, body := r.declareIn(m, e, index, identifier, what, "type!", "values", "optional", "title")
	f := &model.Field{Decl: d, Optional: r.Bool(body.Get("optional"))}
	f.Type = r.typeOf(body.Get("type"), "a "+what+" from the host", model.Token, model.Ordinal, model.Time, model.Set, model.Queue, model.TokenSet, model.List)
	f.Values = r.literals(body.Get("values"), f.Type)
	if f.Values == nil && slices.Contains([]model.Kind{model.Int, model.Duration, model.Text}, f.Type.Kind) {
		r.Fail(e.Key, `%s is %s, so a check needs to know which to try; add "values: [...]"`, d.Name, f.Type)
	}
	return f
}

func (r *resolver) literals(n *node, t model.Type) (values []model.Value) {
	for _, item := range r.Items(n) {
		switch {
		case item.Text == "none":
			values = append(values, 0)
		case t.Kind == model.Identity || t.Kind == model.Opaque:
			r.Fail(item, "values of type %s cannot be listed", t)
		default:
			values = append(values, r.literal(item, t))
		}
	}
	return values
}

// maxListed bounds a machine's rules and lists of names, which are checked in pairs.
const maxListed = 1000

// declarations accepts a list of bare names in place of a mapping.
func (r *resolver) declarations(n *node) []yamltree.Entry {
	if n == nil || n.Kind != yamltree.List {
		return r.Entries(n)
	}
	if len(n.Items) > maxListed {
		r.Fail(n.Items[maxListed], "a machine has at most %d of these", maxListed)
	}
	var entries []yamltree.Entry
	for _, item := range n.Items[:min(len(n.Items), maxListed)] {
		if slices.ContainsFunc(entries, func(e yamltree.Entry) bool { return e.Key.Text == item.Text }) {
			r.Fail(item, "%s is listed twice; remove one", item.Text)
		} else {
			entries = append(entries, yamltree.Entry{Key: item, Value: &node{Pos: item.Pos}})
		}
	}
	return entries
}

func (r *resolver) variables(m *model.Machine, machine *node) {
	for _, e := range r.Entries(machine.Get("config")) {
		d, body := r.declareIn(m, e, 0, identifier, "config", "type!", "default", "setting", "title")
		v := &model.Var{Decl: d, Kind: model.Config, Setting: r.Text(body.Get("setting"))}
		v.Type = r.typeOf(body.Get("type"), "config", model.Token, model.Opaque, model.Queue, model.TokenSet, model.Time, model.List)
		if n := body.Get("default"); n != nil {
			v.Initial = &model.Expr{Op: model.OpConst, Type: v.Type, Name: n.Text, Const: r.literal(n, v.Type)}
		}
		r.addVar(m, v)
	}
	var counters []*model.Var
	for _, e := range r.declarations(machine.Get("counters")) {
		d, body := r.declareIn(m, e, 0, identifier, "counter", "purpose", "limit", "setting")
		counter := &model.Var{Decl: d, Kind: model.Stored, Type: intType}
		if n := body.Get("limit"); n != nil || body.Get("setting") != nil {
			counter.Limit = &model.Var{Kind: model.Config, Type: intType, Setting: r.Text(body.Get("setting"))}
			counter.Limit.Decl = model.Decl{Name: d.Name + "Limit", Title: "the upper limit of " + d.Name, Pos: d.Pos, Part: m}
			if n != nil {
				counter.Limit.Initial = &model.Expr{Type: intType, Name: n.Text, Const: r.literal(n, intType)}
			}
			r.noteName(counter.Limit.Name)
			r.addVar(m, counter.Limit)
		}
		counters = append(counters, counter)
	}
	for _, e := range r.Entries(machine.Get("stored")) {
		d, body := r.declareIn(m, e, 0, identifier, "stored value", "type!", "initial", "title")
		v := &model.Var{Decl: d, Kind: model.Stored, Type: r.typeOf(body.Get("type"), "a stored value", model.TokenSet)}
		if n := body.Get("initial"); n != nil {
			v.Initial = scope{r: r, machine: m, initial: true}.typed(whole(r, n), v.Type)
		}
		r.addVar(m, v)
	}
	for _, v := range counters {
		r.addVar(m, v)
	}
	for _, e := range r.Entries(machine.Get("flags")) {
		d, body := r.declareIn(m, e, 0, identifier, "flag", "from!", "until!", "title")
		v := &model.Var{Decl: d, Kind: model.Flag, Type: boolType, Until: lookupAll(r, body.Get("until"), "state", m.States)}
		for _, n := range r.Items(body.Get("from")) {
			if t, ok := r.trigger(m, whole(r, n)); ok {
				v.From = append(v.From, t)
			}
		}
		r.addVar(m, v)
	}
}

// claim checks that a name which expressions use means nothing else there.
func (r *resolver) claim(m *model.Machine, v *model.Decl) {
	taken := slices.Concat(model.Names(m.Vars), model.Names(m.Questions), model.Names(m.Terms), model.Names(m.States), model.Names(r.t.Messages))
	for _, e := range r.t.Enums {
		taken = append(taken, model.Names(e.Values)...)
	}
	if slices.Contains(taken, v.Name) {
		r.Errs.Add(v.Pos, "%q already names a variable, state, message or value in machine %s; choose another name", v.Name, m.Name)
	}
}

func (r *resolver) addVar(m *model.Machine, v *model.Var) {
	r.claim(m, &v.Decl)
	v.Index, v.Part = len(m.Vars), m
	m.Vars = append(m.Vars, v)
}

// literal reads a configured value that names no actor.
func (r *resolver) literal(n *node, t model.Type) model.Value {
	switch t.Kind {
	case model.Bool:
		return model.Truth(r.Bool(n))
	case model.Int:
		return model.Value(r.Int(n, math.MinInt32, math.MaxInt32))
	case model.Text:
		return r.intern(r.Text(n))
	case model.Enumerated:
		if v := model.Lookup(&r.Errs, n.Pos, t.Enum.Name+" value", r.Text(n), t.Enum.Values); v != nil {
			return model.Value(v.Index + 1)
		}
	case model.Duration:
		return model.Value(r.Duration(n))
	case model.Ordinal:
		r.Fail(n, "config of type %s takes no value in a table; each actor has its own, and a check tries every order", t)
	case model.Identity, model.Set:
		r.Fail(n, "config of type %s has no default; give it in each world", t)
	}
	return 0
}
