package tablefile

import (
	"maps"
	"slices"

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
		d, body := r.declare(e, i, slug, "world", "meaning", "actors", "hears", "network", "calls", "in flight", "expect")
		w := &model.World{Decl: d, Calls: 1, InFlight: 2, Expect: map[string]string{}}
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
			w.Expect[e.Key.Text] = r.Text(e.Value)
			if slices.Contains([]string{"", "holds", "fails"}, e.Value.Text) {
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
			w.Groups = append(w.Groups, &model.Group{Decl: model.Decl{Name: m.Name, Index: i}, Machine: m, Inputs: m.Inputs})
		}
		if len(w.Groups) == 1 {
			w.Groups[0].Count = 2
		}
		return
	}
	var bodies []*node
	total := 0
	for i, e := range entries {
		d, body := r.declare(e, i, identifier, "actor", "machine", "count", "config", "inputs")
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
		if g.Inputs = g.Machine.Inputs; bodies[i].Get("inputs") != nil {
			g.Inputs = lookupAll(r, bodies[i].Get("inputs"), "input", g.Machine.Inputs)
		}
		for _, e := range r.Entries(bodies[i].Get("config")) {
			if v := model.Lookup(&r.Errs, e.Key.Pos, "config", e.Key.Text, g.Machine.VarsOf(model.Config)); v != nil {
				g.Config[v] = r.setting(w, v, e.Value)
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
