package search

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// loops looks, in a complete round, for the runs on which an Eventually condition
// stays false: those that stop, and those that go round a fair cycle. It is
// Tarjan's algorithm over the kept edges, as components is over a plain search.
type loops struct {
	*round
	property *model.Property
	rank     []uint32
	next     uint32
	stack    []descent
	pending  []uint32
	stuck    []uint32
	cyclic   [][]uint32
}

type descent struct {
	node, rank, edge uint32
	pending          int
	loops            bool
}

// components finds where a property's condition can stay false: the nodes at which
// nothing more happens, and the fair components, each by its first node.
func (r *round) components(p *model.Property) *loops {
	l := &loops{round: r, property: p, rank: make([]uint32, r.nodes.len)}
	for n := uint32(0); n < r.nodes.len && r.stopped == ""; n++ {
		if l.rank[n] == 0 && r.nodes.at(n).cover == none {
			l.walk(n)
		}
	}
	slices.Sort(l.stuck)
	slices.SortFunc(l.cyclic, func(a, b []uint32) int { return int(a[0]) - int(b[0]) })
	l.cyclic = slices.DeleteFunc(l.cyclic, func(members []uint32) bool { return r.stopped != "" || !l.fair(members) })
	return l
}

// neverComes pursues the ways in which an Eventually property may fail, the nearest first.
func (r *round) neverComes(p *model.Property) {
	l, g := r.components(p), goal{property: p}
	if r.stepper.delay > 0 && len(l.cyclic) > 0 && !r.apart {
		first := r.lasso(l.cyclic[0][0], l.loop(l.cyclic[0]))
		r.pursue(g, func() *plan { return first })
		if !r.met[g] && r.tail(p, slices.Concat(l.cyclic...), r.loopConflict(first)) {
			l.cyclic = nil
			delete(r.possible, g)
		}
	}
	for !r.met[g] && len(l.stuck)+len(l.cyclic) > 0 && r.stopped == "" {
		if len(l.cyclic) == 0 || len(l.stuck) > 0 && l.stuck[0] < l.cyclic[0][0] {
			r.pursue(g, func() *plan { return r.plan(l.stuck[0]) })
			l.stuck = l.stuck[1:]
		} else {
			r.pursue(g, func() *plan { return r.lasso(l.cyclic[0][0], l.loop(l.cyclic[0])) })
			l.cyclic = l.cyclic[1:]
		}
	}
}

func (g *graph) lasso(n uint32, loop []edge) *plan {
	way := g.plan(n, loop...)
	way.loop = len(loop)
	return way
}

// edge returns a kept edge, and whether a quiet run can take it.
func (l *loops) edge(i uint32) (e edge, ok bool) {
	if e = *l.edges.at(i); e.to == none || l.quiet(e, l.property) {
		return e, false
	}
	e.to = l.widest(e.to)
	return e, true
}

func (l *loops) walk(root uint32) {
	for l.enter(root); len(l.stack) > 0 && l.stopped == ""; {
		d := &l.stack[len(l.stack)-1]
		if _, end := l.edgesOf(d.node); d.edge == end {
			l.leave(*d)
			continue
		}
		e, ok := l.edge(d.edge)
		if ok && l.rank[e.to] == 0 {
			l.enter(e.to) // the edge is looked at again on the way back
			continue
		}
		if d.edge++; ok {
			l.rank[d.node], d.loops = min(l.rank[d.node], l.rank[e.to]), d.loops || e.to == d.node
		}
	}
}

func (l *loops) enter(n uint32) {
	if l.hitsAt(n)>>l.property.Index&1 != 0 {
		l.rank[n] = done
		return
	}
	if l.next++; l.next%(1<<16) == 0 {
		l.proceed(true)
	}
	from, to := l.edgesOf(n)
	l.rank[n] = l.next
	l.stack, l.pending = append(l.stack, descent{node: n, rank: l.next, edge: from, pending: len(l.pending)}), append(l.pending, n)
	for from < to && l.quiet(*l.edges.at(from), l.property) {
		from++
	}
	if from == to {
		l.stuck = append(l.stuck, n)
	}
}

func (l *loops) leave(d descent) {
	if l.stack = l.stack[:len(l.stack)-1]; l.rank[d.node] < d.rank {
		return
	}
	members := l.pending[d.pending:]
	if (len(members) > 1 || d.loops) && !l.starves(members) {
		l.cyclic = append(l.cyclic, slices.Sorted(slices.Values(members)))
	}
	for _, m := range members {
		l.rank[m] = done
	}
	l.pending = l.pending[:d.pending]
}

// starves reports whether a component that is being closed has a timer running
// that no actor ever touches in it. That rules out most without a look at renamings.
func (l *loops) starves(members []uint32) bool {
	idle := slices.DeleteFunc(l.duties(members[0]), func(id int32) bool { return id&kindMask != timerID })
	for _, m := range members {
		for i, end := l.edgesOf(m); i < end && len(idle) > 0; i++ {
			if e, ok := l.edge(i); ok && l.rank[e.to] != done {
				for _, touched := range l.turns[e.turn].touched {
					idle = slices.DeleteFunc(idle, func(id int32) bool { return l.timer(id) == l.timer(touched) })
				}
			}
		}
	}
	return len(idle) > 0
}

// duties returns what cannot be put off for ever at a node. A link's is its oldest packet.
func (l *loops) duties(n uint32) (duties []int32) {
	fields := l.fieldsAt(nil, n)
	var used ranks
	if l.world.Relative {
		used = l.used(fields)
	}
	for actor := range l.locals {
		for _, t := range l.turnsFor(actor, fields[actor], own, used) {
			if id := dutyOf(t); !slices.Contains(l.property.Quiet.Triggers, t.trigger) && !slices.Contains(duties, id) {
				duties = append(duties, id)
			}
		}
	}
	for link := range l.contents {
		if fields[len(l.locals)+link] != 0 {
			duties = append(duties, packetOf(link, 0))
		}
	}
	return duties
}

func dutyOf(t *turn) int32 {
	if t.trigger.Timer != nil {
		return timerOf(t.actor, t.trigger.Timer, t.key)
	}
	return int32(inputID | t.actor<<16 | t.trigger.Input.Index)
}

// spot is a node, and the renaming to it from the names in which a walk began.
// Among nodes alone, symmetry would blur whose turn it was.
type spot struct {
	node     uint32
	renaming int
}

func (l *loops) along(from spot, e edge) spot {
	return spot{e.to, l.group.then[from.renaming][e.renaming]}
}

// remaining drops the duties that an edge meets or ends.
func (l *loops) remaining(duties []int32, from spot, e edge) []int32 {
	t, to, due := l.turns[e.turn], l.along(from, e), l.duties(e.to)
	met := packetOf(int(e.link), int(e.slot))
	if t.id != 0 && t.trigger.Kind != model.Receive {
		met = dutyOf(t)
	}
	return slices.DeleteFunc(slices.Clone(duties), func(d int32) bool {
		here := l.renamed(d, from.renaming)
		return here == met && world.Fate(e.fate) != world.Duplicate || slices.Contains(t.touched, here) || !slices.Contains(due, l.renamed(d, to.renaming))
	})
}

// path returns the shortest walk within a component that ends in a wanted edge, or
// nil after it has asked about every edge.
func (l *loops) path(members []uint32, start spot, wanted func(spot, edge) bool) []edge {
	type arrival struct {
		from spot
		edge edge
	}
	came := map[spot]arrival{start: {}}
	for queue := []spot{start}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		for i, end := l.edgesOf(at.node); i < end; i++ {
			e, ok := l.edge(i)
			if _, inside := slices.BinarySearch(members, e.to); !ok || !inside {
				continue
			}
			if wanted(at, e) {
				edges := []edge{e}
				for ; at != start; at = came[at].from {
					edges = append(edges, came[at].edge)
				}
				slices.Reverse(edges)
				return edges
			}
			if to := l.along(at, e); to != start && came[to] == (arrival{}) {
				came[to], queue = arrival{at, e}, append(queue, to)
			}
		}
	}
	return nil
}

// fair reports whether each duty of a member is met somewhere in the component.
func (l *loops) fair(members []uint32) bool {
	duties, asked := l.duties(members[0]), 0
	l.path(members, spot{node: members[0]}, func(from spot, e edge) bool {
		duties, asked = l.remaining(duties, from, e), asked+1
		return len(duties) == 0 || asked%(1<<14) == 0 && !l.proceed(true)
	})
	return len(duties) == 0
}

// loop returns a fair cycle from the first member of a fair component.
func (l *loops) loop(members []uint32) (edges []edge) {
	home := spot{node: members[0]}
	at, duties := home, l.duties(home.node)
	for len(duties) > 0 || at != home {
		for _, e := range l.path(members, at, func(from spot, e edge) bool {
			if len(duties) == 0 {
				return l.along(from, e) == home
			}
			return len(l.remaining(duties, from, e)) < len(duties)
		}) {
			edges, duties, at = append(edges, e), l.remaining(duties, at, e), l.along(at, e)
		}
	}
	return edges
}
