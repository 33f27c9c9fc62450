package mutate

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// Table returns the mutant as a table. Worlds point at their machines, so they
// are copied along with the machine.
func (mu Mutant) Table(t *model.Table) *model.Table {
	var edited []*model.Rule
	if mu.edit != nil {
		r := *mu.rule
		r.In = slices.Clone(r.In)
		mu.edit(&r)
		edited = append(edited, &r)
	}
	changed := func(rules []*model.Rule) []*model.Rule {
		return slices.Concat(edited, slices.DeleteFunc(slices.Clone(rules), func(r *model.Rule) bool { return r == mu.rule }))
	}
	actor := *mu.machine.Actor()
	actor.Rules, actor.Parts = changed(actor.Rules), slices.Clone(actor.Parts)
	for i, old := range actor.Parts {
		part := *old
		if part.Whole, actor.Parts[i] = &actor, &part; old == mu.machine {
			part.Rules = changed(part.Rules)
		}
	}
	c := *t
	c.Machines, c.Worlds = slices.Clone(t.Machines), nil
	c.Machines[actor.Index] = &actor
	for _, w := range t.Worlds {
		c.Worlds = append(c.Worlds, withMachines(*w, c.Machines))
	}
	return &c
}

// withMachines copies a world. Hears and settings point at groups too, and all copies keep their index.
func withMachines(w model.World, machines []*model.Machine) *model.World {
	old := w
	w.Groups, w.Hears = nil, nil
	for _, g := range old.Groups {
		c := *g
		c.Machine, c.Config = machines[g.Machine.Index], map[*model.Var]model.Setting{}
		w.Groups = append(w.Groups, &c)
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
	return &w
}
