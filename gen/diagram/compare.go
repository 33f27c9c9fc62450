package diagram

import (
	"cmp"
	"slices"

	"example.com/shall/internal/table/model"
)

// Change is a rule that was added (Old is nil), removed (New is nil) or changed.
type Change struct{ Old, New *model.Rule }

// Compare returns the diagram of a machine in table to, with what has changed
// since table from marked in colour and by signs. Of a large machine, or of one
// that has parts, it shows only that, as Touched does but in one picture. Either
// table may lack the machine, but not both.
// Changes to other machines are left out.
func Compare(from, to *model.Table, machine string, changes []Change) *Diagram {
	g := compared(from, to, machine, changes, Options{})
	if g.large() || g.joined {
		return g.touched().list()
	}
	return g.whole()
}

// Touched returns slides of only the rules that have changed.
func Touched(from, to *model.Table, machine string, changes []Change, opt Options) []*Diagram {
	return compared(from, to, machine, changes, opt).touched().slides()
}

func compared(from, to *model.Table, machine string, changes []Change, opt Options) *graph {
	find := func(t *model.Table) *model.Machine { return model.Find(slices.Concat(t.Machines, t.Parts()), machine) }
	was, now := find(from), find(to)
	if was == nil && len(from.Parts()) == 1 && len(to.Parts()) == 1 {
		was = from.Parts()[0] // a lone machine may have been renamed
	}
	g := newGraph(to, cmp.Or(now, was), opt)
	g.subtitles = append(g.subtitles, "Changes since "+from.Origin())
	was, now = cmp.Or(was, &model.Machine{}), cmp.Or(now, &model.Machine{})
	g.joined = was.Parts != nil || now.Parts != nil
	has := func(m *model.Machine, name string) bool {
		return slices.ContainsFunc(m.States, func(s *model.State) bool { return g.name(s.Part, s.Name) == name })
	}
	for _, s := range now.States {
		if name := g.name(s.Part, s.Name); has(was, name) {
			g.addState(name, s, plain)
		} else {
			g.addState(name, s, added)
		}
	}
	for _, s := range was.States {
		if name := g.name(s.Part, s.Name); !has(now, name) {
			g.addState(name, s, removed)
		}
	}
	for _, r := range now.Rules {
		m := plain
		if i := slices.IndexFunc(changes, func(c Change) bool { return c.New == r }); i >= 0 {
			if m = changed; changes[i].Old == nil {
				m = added
			}
		}
		for _, w := range ways(r) {
			g.add(w, m)
		}
	}
	for _, r := range was.Rules {
		if slices.ContainsFunc(changes, func(c Change) bool { return c.Old == r }) {
			g.addGone(r, changes)
		}
	}
	return g
}

// addGone adds the edges that an old rule took and no successor does. A rule
// that was split has several.
func (g *graph) addGone(old *model.Rule, changes []Change) {
	var kept []way
	for _, c := range changes {
		if c.Old == old && c.New != nil {
			kept = append(kept, ways(c.New)...)
		}
	}
	for _, w := range ways(old) {
		if !slices.ContainsFunc(kept, func(k way) bool { return k.from == w.from && k.to == w.to }) {
			g.add(w, removed)
		}
	}
}

// touched returns the graph without its unchanged rules.
func (g *graph) touched() *graph {
	var edges []*edge
	for _, e := range g.edges {
		part := *e
		if part.rows = slices.DeleteFunc(slices.Clone(e.rows), func(r row) bool { return r.mark == plain || r.mark == unread }); len(part.rows) > 0 {
			edges = append(edges, &part)
		}
	}
	part := g.only(edges)
	part.subtitles = append(slices.Clone(g.subtitles), "Unchanged rules are left out")
	return part
}
