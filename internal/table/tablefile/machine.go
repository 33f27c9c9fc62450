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
func (r *resolver) machine(e yamltree.Entry) {
	d, body := r.declare(e, len(r.t.Machines), identifier, "machine", "title", "states!", "timers", "config", "stored", "flags",
		"inputs", "effects", "unhandled", "rules", "replace", "remove", "phrases")
	m := &model.Machine{Decl: d}
	r.t.Machines = append(r.t.Machines, m)
	for _, key := range []string{"replace", "remove"} {
		if n := body.Get(key); n != nil {
			r.Fail(n, `%q is for a machine of the table that this one "extends"`, key)
		}
	}
	for i, e := range r.declarations(body.Get("states")) {
		d, body := r.declare(e, i, identifier, "state", "title", "final", "unused", "phrases")
		m.States = append(m.States, &model.State{Decl: d, Final: r.Bool(body.Get("final")) || i == 0, Unused: r.Text(body.Get("unused"))})
	}
	if n := body.Get("states"); len(m.States) == 0 && n != nil && n.Kind != yamltree.Scalar {
		r.Fail(n, "machine %s needs at least one state", m.Name)
	}
	for i, e := range r.declarations(body.Get("timers")) {
		d, body := r.declare(e, i, identifier, "timer", "purpose", "default", "unused", "phrases")
		m.Timers = append(m.Timers, &model.Timer{Decl: d, Default: r.Duration(body.Get("default")), Unused: r.Text(body.Get("unused"))})
		if span, err := time.ParseDuration(d.Title); err == nil && span > 0 && e.Value.Kind == yamltree.Scalar {
			r.Fail(e.Value, `this would be the timer's purpose; for its duration, write "%s: {default: %s}"`, d.Name, d.Title)
		}
		if i == model.MaxTimers {
			r.Fail(e.Key, "a machine has at most %d timers", model.MaxTimers)
		}
	}
	for i, e := range r.declarations(body.Get("inputs")) {
		d, body := r.declare(e, i, words, "input", "title", "counted", "phrases")
		m.Inputs = append(m.Inputs, &model.Input{Decl: d, Counted: r.Bool(body.Get("counted"))})
	}
	r.variables(m, body)
	for i, e := range r.declarations(body.Get("effects")) {
		d, body := r.declare(e, i, words, "effect", "title", "with", "phrases")
		m.Effects = append(m.Effects, &model.Effect{Decl: d, With: lookupAll(r, body.Get("with"), "variable", m.Vars)})
	}
	unhandled := body.Get("unhandled")
	r.Keys(unhandled, "unhandled", "user", "receive", "expiry")
	for _, k := range []model.TriggerKind{model.User, model.Receive, model.Expiry} {
		m.Unhandled[k] = r.Text(unhandled.Get(k.String()))
	}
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
		d, body := r.declare(e, 0, identifier, "config", "type!", "default", "title", "phrases")
		v := &model.Var{Decl: d, Kind: model.Config, Type: r.typeOf(body.Get("type"), "config", model.Token, model.Opaque, model.Queue, model.TokenSet)}
		if n := body.Get("default"); n != nil {
			v.Initial = &model.Expr{Op: model.OpConst, Type: v.Type, Name: n.Text, Const: r.literal(n, v.Type)}
		}
		r.addVar(m, v)
	}
	for _, e := range r.Entries(machine.Get("stored")) {
		d, body := r.declare(e, 0, identifier, "stored value", "type!", "initial", "title", "phrases")
		v := &model.Var{Decl: d, Kind: model.Stored, Type: r.typeOf(body.Get("type"), "a stored value", model.TokenSet)}
		if n := body.Get("initial"); n != nil {
			v.Initial = scope{r: r, machine: m}.typed(whole(r, n), v.Type)
		}
		r.addVar(m, v)
	}
	for _, e := range r.Entries(machine.Get("flags")) {
		d, body := r.declare(e, 0, identifier, "flag", "from!", "until!", "title", "phrases")
		v := &model.Var{Decl: d, Kind: model.Flag, Type: boolType, Until: lookupAll(r, body.Get("until"), "state", m.States)}
		for _, n := range r.Items(body.Get("from")) {
			if t, ok := r.trigger(m, whole(r, n)); ok {
				v.From = append(v.From, t)
			}
		}
		r.addVar(m, v)
	}
}

func (r *resolver) addVar(m *model.Machine, v *model.Var) {
	taken := slices.Concat(model.Names(m.Vars), model.Names(m.States), model.Names(r.t.Messages))
	for _, e := range r.t.Enums {
		taken = append(taken, model.Names(e.Values)...)
	}
	if slices.Contains(taken, v.Name) {
		r.Errs.Add(v.Pos, "%q already names a variable, state, message or value in machine %s; choose another name", v.Name, m.Name)
	}
	v.Index = len(m.Vars)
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
	case model.Identity, model.Set:
		r.Fail(n, "config of type %s has no default; give it in each world", t)
	}
	return 0
}
