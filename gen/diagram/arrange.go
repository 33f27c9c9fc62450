package diagram

import (
	"cmp"
	"maps"
	"slices"

	"example.com/shall/internal/base/picture"
)

// arrangement is one way to lay a graph out in rows. Graphviz does the rest.
type arrangement struct {
	ranks  map[string]int // of each state and each label's node, from the top
	narrow bool           // labels take more lines and less width
}

// goodEnough is a cost that ends the search for an arrangement.
const goodEnough = 1.05

// draw tries arrangements, since no one suits every machine, and keeps the best.
func (g *graph) draw() (*picture.Picture, error) {
	var best *picture.Picture
	var least float64
	var tried []arrangement
	for a := range g.arrangements {
		if slices.ContainsFunc(tried, func(o arrangement) bool { return o.narrow == a.narrow && maps.Equal(o.ranks, a.ranks) }) {
			continue
		}
		tried = append(tried, a)
		p, err := draw(g.dot(&a))
		if err != nil {
			return nil, err
		}
		g.dress(p)
		if c := cost(p); best == nil || c < least {
			best, least = p, c
		}
		// A detailed or a large diagram fits no slide, so any that is clear will do.
		if least <= goodEnough || (g.detailed || g.large()) && len(tried) > 1 && clashes(best) == 0 {
			break
		}
	}
	return best, nil
}

// arrangements yields those that look best first.
func (g *graph) arrangements(yield func(arrangement) bool) {
	order := g.order()
	longest, shortest := g.levels(order, slices.Max), g.levels(order, slices.Min)
	folded, depth := maps.Clone(longest), slices.Max(slices.Collect(maps.Values(longest)))
	for state, level := range longest {
		folded[state] = min(level, max(depth-1, 1))
	}
	for _, levels := range []map[string]int{longest, shortest, folded} {
		if !yield(g.layered(levels, true, false)) || !yield(g.layered(levels, false, false)) {
			return
		}
	}
	for _, narrow := range []bool{false, true} {
		if !yield(g.packed(order, 0.8*roomWidth, narrow)) || !yield(g.packed(order, 1.1*roomWidth, narrow)) {
			return
		}
	}
	_ = yield(g.layered(longest, true, true)) && yield(g.layered(longest, false, true))
}

// order lists the states so that only an edge that closes a cycle leads back.
func (g *graph) order() (order []string) {
	seen := map[string]bool{}
	var visit func(string)
	visit = func(state string) {
		if seen[state] {
			return
		}
		seen[state] = true
		for _, e := range g.edges {
			if e.from == state {
				visit(e.to)
			}
		}
		order = slices.Insert(order, 0, state)
	}
	for _, s := range g.states {
		visit(s.name)
	}
	return order
}

// levels gives each state the length of a way to it, which pick chooses.
func (g *graph) levels(order []string, pick func([]int) int) map[string]int {
	levels := map[string]int{}
	for _, state := range order {
		var ways []int
		for _, e := range g.edges {
			if level, earlier := levels[e.from]; earlier && e.to == state {
				ways = append(ways, level+1)
			}
		}
		if levels[state] = 0; ways != nil {
			levels[state] = pick(ways)
		}
	}
	return levels
}

// layered puts states in the even ranks, and each label halfway along its edge.
// The label of an edge within one level is beside its states, or else under them.
func (g *graph) layered(levels map[string]int, beside, narrow bool) arrangement {
	ranks := map[string]int{}
	for state, level := range levels {
		ranks[state] = 2 * level
	}
	for i, e := range g.edges {
		if ranks[labelNode(i)] = levels[e.from] + levels[e.to]; levels[e.from] == levels[e.to] && !beside {
			ranks[labelNode(i)]++
		}
	}
	return arrangement{ranks, narrow}
}

// packed fills each rank from the top with what fits in a width, and so
// trades width for height.
func (g *graph) packed(order []string, width float64, narrow bool) arrangement {
	const gap = 30
	type item struct {
		name    string
		width   float64
		urgency int      // the lowest goes first
		after   []string // what must be in an earlier rank
	}
	var waiting []*item
	states := map[string]*item{}
	for i, name := range order {
		states[name] = &item{name: name, width: stateWidth, urgency: i}
		waiting = append(waiting, states[name])
	}
	for i, e := range g.edges {
		upper, lower := states[e.from], states[e.to]
		if upper.urgency > lower.urgency {
			upper, lower = lower, upper
		}
		label := &item{labelNode(i), e.width(narrow), -1, []string{upper.name}} // a loop stays close to its state
		if waiting = append(waiting, label); upper != lower {
			label.urgency, lower.after = lower.urgency, append(lower.after, label.name)
		}
	}
	slices.SortStableFunc(waiting, func(a, b *item) int { return cmp.Compare(a.urgency, b.urgency) })
	ranks := map[string]int{}
	for rank := 0; len(waiting) > 0; rank++ {
		used := 0.0
		waiting = slices.DeleteFunc(waiting, func(it *item) bool {
			early := slices.ContainsFunc(it.after, func(name string) bool { r, placed := ranks[name]; return !placed || r == rank })
			if early || used > 0 && used+it.width > width {
				return false
			}
			ranks[it.name], used = rank, used+it.width+gap
			return true
		})
	}
	return arrangement{ranks, narrow}
}
