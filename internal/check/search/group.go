package search

import (
	"fmt"
	"maps"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// maxRenamings caps the group, since every local keeps its image under each
// member. Actors that would pass it are treated as distinct.
const maxRenamings = 120

// group is the renamings of actors that leave a world as it is. Renaming 0
// changes nothing. A token is named after the actor that drew it, so these
// rename the tokens too.
type group struct {
	classes [][]int // the sets of two or more interchangeable actors
	actors  [][]int // by renaming: what each actor becomes
	fields  [][]int // likewise for fields
	then    [][]int // then[h][g] is h followed by g
}

func newGroup(w *world.World, symmetry bool) *group {
	n := len(w.Members)
	identity := make([]int, n)
	for a := range identity {
		identity[a] = a
	}
	swap := func(p []int, a, b int) []int {
		p = slices.Clone(p)
		p[a], p[b] = p[b], p[a]
		return p
	}
	g := &group{actors: [][]int{identity}}
	var classes [][]int
	for a := range n {
		i := slices.IndexFunc(classes, func(c []int) bool {
			return symmetry && len(g.actors)*(len(c)+1) <= maxRenamings && keeps(w, swap(identity, c[0], a))
		})
		if i < 0 {
			classes = append(classes, []int{a})
			continue
		}
		for _, p := range slices.Clone(g.actors) {
			for _, b := range classes[i] {
				g.actors = append(g.actors, swap(p, a, b))
			}
		}
		classes[i] = append(classes[i], a)
	}
	g.classes = slices.DeleteFunc(classes, func(c []int) bool { return len(c) == 1 })
	g.tabulate(w)
	return g
}

func (g *group) tabulate(w *world.World) {
	index := map[string]int{}
	for i, p := range g.actors {
		index[fmt.Sprint(p)] = i
		fields := slices.Clone(p)
		for _, l := range w.Links {
			fields = append(fields, len(p)+slices.Index(w.Links, world.Link{From: p[l.From], To: p[l.To]}))
		}
		g.fields = append(g.fields, fields)
	}
	for _, first := range g.actors {
		var row []int
		for _, second := range g.actors {
			both := make([]int, len(first))
			for a := range both {
				both[a] = second[first[a]]
			}
			row = append(row, index[fmt.Sprint(both)])
		}
		g.then = append(g.then, row)
	}
}

// keeps reports whether a renaming leaves the world as it is.
func keeps(w *world.World, p []int) bool {
	for a, m := range w.Members {
		twin := w.Members[p[a]]
		if m.Machine != twin.Machine || !slices.Equal(m.Group.Inputs, twin.Group.Inputs) || len(m.Config) != len(twin.Config) ||
			!maps.Equal(m.Group.Limits, twin.Group.Limits) || !maps.EqualFunc(m.Group.Values, twin.Group.Values, slices.Equal) {
			return false
		}
		for v, value := range m.Config {
			if other, ok := twin.Config[v]; !ok || other != rename(p, v.Type, value) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(w.Links, func(l world.Link) bool {
		return !slices.Contains(w.Links, world.Link{From: p[l.From], To: p[l.To]})
	})
}

func rename(p []int, t model.Type, v model.Value) model.Value {
	if v == 0 {
		return 0
	}
	switch t.Kind {
	case model.Identity, model.Opaque:
		return model.ActorID(p[v.Actor()])
	case model.Token:
		drawer := v.Draw() % len(p)
		return model.NewToken(v.Draw()-drawer+p[drawer], v.Collides())
	case model.Set, model.Queue, model.TokenSet:
		var renamed model.Value
		for _, m := range t.Members(v) {
			renamed = t.With(renamed, rename(p, t.Element(), m))
		}
		return renamed
	}
	return v
}

func (g *group) node(i int, n *world.Node) *world.Node {
	if i == 0 {
		return n
	}
	renamed := mapNode(n, g.renaming(i))
	renamed.Self = model.ActorID(g.actors[i][n.Self.Actor()])
	return renamed
}

func (g *group) renaming(i int) mapping {
	return func(t model.Type, v model.Value) model.Value { return rename(g.actors[i], t, v) }
}

// inverse returns the renaming that undoes another.
func (g *group) inverse(i int) int { return slices.Index(g.then[i], 0) }

// mapping changes one word.
type mapping func(model.Type, model.Value) model.Value

func (f mapping) words(types []model.Type, words []model.Value) []model.Value {
	mapped := make([]model.Value, len(words))
	for i, v := range words {
		if v != 0 {
			mapped[i] = f(types[i], v)
		}
	}
	return mapped
}

func mapNode(n *world.Node, f mapping) *world.Node {
	mapped, actor := *n, *n.Actor
	mapped.Actor, actor.Vars = &actor, f.words(n.Words, n.Vars)
	return &mapped
}

func mapPackets(w *world.World, packets []world.Packet, f mapping) []world.Packet {
	mapped := make([]world.Packet, len(packets))
	for i, p := range packets {
		mapped[i] = world.Packet{Message: p.Message, Fields: f.words(w.Words(p.Message), p.Fields)}
	}
	return mapped
}
