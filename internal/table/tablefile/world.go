package tablefile

import (
	"maps"
	"slices"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

// maxBoundValue limits calls and messages in flight.
const maxBoundValue = 16

func (r *resolver) worlds(n *node) {
	entries := r.Entries(n)
	if len(entries) == 0 {
		entries = []yamltree.Entry{{Key: &node{Text: "ideal"}, Value: &node{Text: "The network delays messages but loses none."}}}
	}
	for i, e := range entries {
		d, body := r.declare(e, i, slug, "world", "meaning", "actors", "hears", "network", "calls", "in flight", "delay", "timers", "long", "expect")
		w := &model.World{Decl: d, Calls: 1, InFlight: 2, Expect: map[string]string{}, BrokenBy: map[string][]string{}}
		w.Delay, w.Timers = r.Duration(body.Get("delay")), r.durations(body.Get("timers"))
		w.Long = r.Bool(body.Get("long"))
		if n := body.Get("calls"); n != nil {
			w.Calls = r.Int(n, 1, maxBoundValue)
		}
		if n := body.Get("in flight"); n != nil {
			w.InFlight = r.Int(n, 1, maxBoundValue)
		}
		r.network(&w.Network, body.Get("network"))
		r.actors(w, body.Get("actors"))
		for _, list := range r.Items(body.Get("hears")) {
			if list.Kind != yamltree.List {
				r.Fail(list, "hears is a list of lists, such as [[a, b], [b, c]]")
			}
			w.Hears = append(w.Hears, lookupAll(r, list, "actor", w.Groups))
		}
		expect := body.Get("expect")
		if expect != nil && expect.Kind == yamltree.List {
			r.Fail(expect, `give each property that fails with its reason, as in "expect: {NAME: REASON}"`)
			expect = nil
		}
		for _, e := range r.Entries(expect) {
			model.Lookup(&r.Errs, e.Key.Pos, "property", e.Key.Text, r.t.Properties)
			reason := e.Value
			if reason.Kind == yamltree.Map {
				r.Keys(reason, "an expected failure", "reason!", "by")
				if by := reason.Get("by"); by != nil {
					w.BrokenBy[e.Key.Text] = append([]string{}, r.Texts(by)...)
				}
				reason = reason.Get("reason")
			}
			w.Expect[e.Key.Text] = r.Text(reason)
			if reason != nil && slices.Contains([]string{"", "holds", "fails"}, reason.Text) {
				r.Fail(e.Key, "give the reason why %s fails here; a property that holds is not listed", e.Key.Text)
			}
		}
		r.t.Worlds = append(r.t.Worlds, w)
	}
}

func (r *resolver) network(net *model.Network, n *node) {
	faults := map[string]*bool{
		"loss": &net.Loss, "reordering": &net.Reordering, "duplication": &net.Duplication, "echo": &net.Echo, "collision": &net.Collision,
	}
	for _, item := range r.Items(n) {
		if fault := faults[r.Text(item)]; fault != nil {
			*fault = true
		} else {
			r.Fail(item, "unknown network fault %q%s", item.Text, diag.Suggest(item.Text, slices.Sorted(maps.Keys(faults))))
		}
	}
}

func (r *resolver) actors(w *model.World, n *node) {
	entries := r.Entries(n)
	if len(entries) == 0 {
		for i, m := range r.t.Machines {
			w.Groups = append(w.Groups, &model.Group{Decl: model.Decl{Name: m.Name, Index: i}, Machine: m, Inputs: m.Offered()})
		}
		if len(w.Groups) == 1 {
			w.Groups[0].Count = 2
		}
		return
	}
	var bodies []*node
	total := 0
	for i, e := range entries {
		d, body := r.declare(e, i, identifier, "actor", "machine", "count", "config", "inputs", "values")
		g := &model.Group{Decl: d, Count: r.Int(body.Get("count"), 1, model.MaxActors), Config: map[*model.Var]model.Setting{}}
		switch name := body.Get("machine"); {
		case name != nil:
			g.Machine = model.Lookup(&r.Errs, name.Pos, "machine", r.Text(name), r.t.Machines)
		case len(r.t.Machines) == 1:
			g.Machine = r.t.Machines[0]
		default:
			g.Machine = model.Lookup(&r.Errs, e.Key.Pos, "machine", d.Name, r.t.Machines)
		}
		total += max(g.Count, 1)
		w.Groups, bodies = append(w.Groups, g), append(bodies, body)
	}
	if total > model.MaxActors {
		r.Fail(n, "a world has at most %d actors, and this one has %d", model.MaxActors, total)
	}
	for i, g := range w.Groups {
		if g.Machine == nil {
			continue
		}
		r.allowed(g, bodies[i].Get("inputs"))
		r.narrowed(g, bodies[i].Get("values"))
		for _, e := range r.Entries(bodies[i].Get("config")) {
			for _, v := range every(r, e.Key, "config", g.Machine.VarsOf(model.Config)) {
				if _, set := g.Config[v]; !set || e.Key.Text == v.Path() {
					g.Config[v] = r.setting(w, v, e.Value)
				}
			}
		}
	}
}

// every looks up a path, or all the things that have a name in any part.
func every[T model.Named](r *resolver, n *node, what string, list []T) []T {
	name := r.Text(n)
	found := slices.DeleteFunc(slices.Clone(list), func(t T) bool { return t.Declared().Name != name && t.Declared().Path() != name })
	if len(found) == 0 {
		model.Lookup(&r.Errs, n.Pos, what, name, list)
	}
	return found
}

func (r *resolver) durations(n *node) map[*model.Timer]time.Duration {
	var timers []*model.Timer
	for _, m := range r.t.Machines {
		timers = append(timers, m.Timers...)
	}
	durations := map[*model.Timer]time.Duration{}
	for _, e := range r.Entries(n) {
		for _, t := range every(r, e.Key, "timer", timers) {
			if durations[t] == 0 || e.Key.Text == t.Path() {
				durations[t] = r.Duration(e.Value)
			}
		}
	}
	return durations
}

// allowed reads the inputs that an actor's user may give: a list, or how often each.
func (r *resolver) allowed(g *model.Group, n *node) {
	if n == nil {
		g.Inputs = g.Machine.Offered()
		return
	}
	entries := n.Entries
	if n.Kind != yamltree.Map {
		for _, item := range r.Items(n) {
			entries = append(entries, yamltree.Entry{Key: item, Value: &node{Text: "any"}})
		}
	}
	g.Limits = map[*model.Input]int{}
	for _, e := range entries {
		for _, in := range every(r, e.Key, "input", g.Machine.Offered()) {
			if slices.Contains(g.Inputs, in) {
				r.Fail(e.Key, "input %s is listed twice; remove one", e.Key.Text)
			}
			if g.Inputs = append(g.Inputs, in); e.Value.Text != "any" {
				g.Limits[in] = r.Int(e.Value, 1, model.MaxLimit)
			}
		}
	}
	if len(g.Limits) > model.MaxLimited {
		r.Fail(n, "at most %d inputs of an actor can have a limit", model.MaxLimited)
	}
}

// narrowed reads what a check is to try for input values, questions and choices.
func (r *resolver) narrowed(g *model.Group, n *node) {
	var fields, choices []*model.Field
	for _, in := range g.Machine.Inputs {
		fields = append(fields, in.Fields...)
	}
	for _, q := range g.Machine.Questions {
		if fields = append(fields, &q.Field); q.Choice {
			choices = append(choices, &q.Field)
		}
	}
	g.Values = map[*model.Field][]model.Value{}
	for _, e := range r.Entries(n) {
		named := choices
		if e.Key.Text != "may" {
			named = every(r, e.Key, "input value, question or choice", fields)
		}
		if len(r.Items(e.Value)) == 0 {
			r.Fail(e.Key, "list at least one value for %s", e.Key.Text)
		}
		for _, f := range named {
			switch {
			case e.Key.Text == "may" && g.Values[f] != nil:
			case f.Type.Kind == model.Identity:
				r.Fail(e.Key, "%s is an identity, and takes each other actor in turn", f.Name)
			default:
				g.Values[f] = r.literals(e.Value, f.Type)
			}
		}
	}
}

func (r *resolver) setting(w *model.World, v *model.Var, n *node) model.Setting {
	if v.Type.Kind != model.Identity && v.Type.Kind != model.Set {
		return model.Setting{Value: r.literal(n, v.Type)}
	}
	groups := lookupAll(r, n, "actor", w.Groups)
	if v.Type.Kind == model.Identity && (len(groups) > 1 || len(groups) == 1 && groups[0].Count > 0) {
		r.Fail(n, "%s is one identity; name one actor that has no count", v.Name)
	}
	return model.Setting{Groups: groups}
}
