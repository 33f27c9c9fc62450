package search

import (
	"math/bits"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// round is one breadth-first search, at one precision.
type round struct {
	*prover
	*graph
	stepper   *stepper
	precision precision
	most      int64             // nodes
	shortest  bool              // keep traces as short as can be, at the cost of more nodes
	cycles    []*model.Property // the eventually properties that it judges
	waiting   uint64            // their bits

	aims            []goal // it ends when these are met; nil for all that are in doubt
	possible        map[goal]*lead
	tallies         []tally // by turn
	sighted         []sighting
	next, level     uint32 // the node to expand, and the first of the next depth
	depth           int
	ended, complete bool // complete if it has covered every run
	cut             bool // it has left out some runs
	over            bool // it has nothing more to find
}

// lead is a goal that the round has reached, though perhaps by no real run.
type lead struct {
	sightings int
	unreal    []*plan // ways to it that did not fit the real durations
}

// tally keeps the work on goals off most transitions.
type tally struct {
	taken, hit uint32
	hits       uint64 // that it has had
	settled    uint64 // the hits that need no more attention
	covered    bool
}

// sighting is some goals at a node, or on an edge from it.
type sighting struct {
	goals []goal
	node  uint32
	edges []edge
}

func (p *prover) newRound(at precision, most int64, aims []goal) *round {
	return &round{
		prover: p, graph: newGraph(p.atlas, at.apart, &p.tuples), stepper: newStepper(p.atlas, at),
		most: min(most, p.opt.MaxStates-p.explored), precision: at, aims: aims, possible: map[goal]*lead{},
	}
}

// sampled reports whether to look at the nth of something: all the first few, and then ever fewer.
func sampled(n int) bool { return n <= 4 || n&(n-1) == 0 }

// plant adds the initial states.
func (r *round) plant() {
	for state := range r.world.Initials {
		image, renaming := r.canonical(r.fieldsOf(state))
		if n := r.add(r.number(image), r.stepper.widest(image), edge{to: none}); int(n) == len(r.roots) {
			r.roots = append(r.roots, root{state, renaming})
			r.sight(n, nil, r.hitGoals(r.hitsAt(n)&r.stateKinds))
			for _, actor := range state.Nodes {
				r.seen.Start(actor.Actor)
			}
		}
		if !r.proceed(false) {
			r.ended = true
			return
		}
	}
	r.level = r.nodes.len
}

// explore goes on until there are some nodes, and reports whether the round has ended.
func (r *round) explore(until int64) bool {
	fields := make([]uint32, r.clock+1)
	for turns := 1; !r.ended && int64(r.nodes.len) < until; turns++ {
		n := r.next
		switch {
		case len(r.urgent) > 0 && !r.shortest: // before the successors of what it covers waste more work
			n, r.urgent = r.urgent[0], r.urgent[1:]
		case n == r.nodes.len:
			r.ended, r.complete = true, !r.cut
			return true
		default:
			if r.next, r.urgent = n+1, nil; n == r.level {
				r.depth, r.level = r.depth+1, r.nodes.len
			}
		}
		if r.shortest {
			r.prover.depth = r.depth
		}
		if at := r.nodes.at(n); at.edges == none && (at.cover == none || r.shortest && at.cover >= r.level) {
			at.edges = r.edges.len
			r.expand(n, r.fieldsAt(fields, n))
			r.nodes.at(n).end = r.edges.len
		}
		r.follow()
		r.ended = r.over || int64(r.nodes.len) > r.most || r.stopped != "" || turns%1024 == 0 && !r.proceed(false)
	}
	return r.ended
}

func (r *round) proceed(cycles bool) bool {
	r.census.zones = int64(r.nodes.len / max(r.states.len, 1))
	p := Progress{States: r.explored + int64(r.nodes.len), Transitions: r.transitions, Bytes: r.size(), Depth: r.depth, Cycles: cycles}
	if r.rival != nil {
		p.States, p.Bytes = p.States+int64(r.rival.nodes.len), p.Bytes+r.rival.size()
	}
	if p.States > r.opt.MaxStates {
		r.limit("reached the limit on states")
	}
	// The collector lets the heap grow past what is in use.
	p.Bytes += p.Bytes / 2
	return r.within(p)
}

func (r *round) expand(n uint32, fields []uint32) {
	hits, stuck, state := r.hitsAt(n), true, uint32(0)
	for next := range r.stepper.successors(fields, *r.zones.all.at(r.nodes.at(n).zone)) {
		t, e := next.turn, next.edge
		if int(t.id) >= len(r.tallies) {
			r.tallies = append(r.tallies, make([]tally, len(r.turns)-len(r.tallies))...)
		}
		stuck, e.to = false, none
		if next.excess != 0 {
			r.cut = true
			r.sight(n, []edge{e}, []goal{{excess: r.excessive(next.excess)}})
			continue
		}
		if tally := &r.tallies[t.id]; t.twin && tally.covered && r.failing == 0 {
			continue
		}
		if !next.blocked {
			image, renaming := r.canonical(next.fields)
			e.renaming, e.to, state = uint8(renaming), n, r.number(image)
			e.to = r.add(state, r.stepper.zoneAfter(renaming), e)
			r.transitions++
			r.note(n, e, hits, r.states.at(state).hits)
		}
		if waiting := r.waiting &^ hits; waiting != 0 && !t.twin && slices.ContainsFunc(r.cycles, func(p *model.Property) bool {
			return waiting>>p.Index&1 != 0 && !r.quiet(e, p)
		}) {
			r.edges.add(e)
		}
	}
	if stuck && r.deadlock != 0 && slices.ContainsFunc(r.state(fields).Nodes, func(n *world.Node) bool { return !n.Resting() }) {
		r.sight(n, nil, r.hitGoals(r.deadlock))
	}
}

func (a *atlas) quiet(e edge, p *model.Property) bool {
	return world.Action{Trigger: a.turns[e.turn].trigger, Fate: world.Fate(e.fate)}.Quiet(p.Quiet)
}

// note looks for goals on an edge, given the hits of the conditions at its two ends.
func (r *round) note(n uint32, e edge, before, after uint64) {
	t, tally := r.turns[e.turn], &r.tallies[e.turn]
	if !tally.covered {
		if tally.taken++; tally.taken&(tally.taken-1) == 0 {
			tally.covered = !r.sight(n, []edge{e}, coverage(t.deed))
		}
	}
	hits := (t.checks | after&r.stateKinds) &^ before &^ tally.settled
	if hits == 0 {
		return
	}
	if tally.hit++; hits&^tally.hits != 0 || tally.hit&(tally.hit-1) == 0 {
		tally.hits, r.failing = tally.hits|hits, r.failing|hits&r.always
		if !r.sight(n, []edge{e}, append(r.hitGoals(hits), r.blame.goals(t.deed, hits&r.always)...)) {
			tally.settled |= hits
		}
	}
}

func (p *prover) hitGoals(hits uint64) (goals []goal) {
	for ; hits != 0; hits &= hits - 1 {
		goals = append(goals, goal{property: p.world.Table.Properties[bits.TrailingZeros64(hits)]})
	}
	return goals
}

// coverage returns the rules, branches and states that a deed meets.
func coverage(d *deed) (goals []goal) {
	for _, f := range d.fired {
		goals = append(goals, goal{rule: f.Rule}, goal{state: f.From}, goal{state: f.To})
		for _, a := range f.Arms {
			goals = append(goals, goal{arm: a})
		}
	}
	for i := 0; d.after != nil && i < len(d.after.Parts); i++ {
		if p := d.after.Parts[i]; d.after.Has(p) {
			goals = append(goals, goal{state: d.after.StateOf(p)})
		}
	}
	return goals
}

// sight notes those of some goals that are still open, and reports whether there are any.
func (r *round) sight(n uint32, edges []edge, goals []goal) bool {
	if goals = slices.DeleteFunc(goals, func(g goal) bool { return !r.open(g) }); len(goals) > 0 {
		r.sighted = append(r.sighted, sighting{goals, n, edges})
	}
	return len(goals) > 0
}

// follow looks for real runs to what has been sighted. It waits until the stepper is done.
func (r *round) follow() {
	for _, s := range r.sighted {
		for _, g := range s.goals {
			switch needsTrace := g.property != nil && g.clause == "" && g.property.Kind != model.Sometimes; {
			case !r.open(g):
			case r.faithful() && !needsTrace:
				r.meet(g)
			default:
				r.pursue(g, func() *plan { return r.plan(s.node, s.edges...) })
			}
		}
	}
	if len(r.sighted) > 0 {
		r.sighted, r.over = r.sighted[:0], r.over || r.aims != nil && !slices.ContainsFunc(r.aims, r.open)
	}
}

// faithful reports whether every path of the round is a real run.
func (r *round) faithful() bool {
	return r.stepper.delay == 0 || len(r.stepper.exact) == len(r.exactly.exact) && !r.hasClock
}

// pursue notes that a goal may be possible, and now and then tries to show that it is.
func (r *round) pursue(g goal, way func() *plan) {
	l := r.possible[g]
	if l == nil {
		l = &lead{}
		r.possible[g] = l
	}
	if l.sightings++; !sampled(l.sightings) || r.effort(g) == Skip {
		return
	}
	if p := way(); !r.witness(g, p, l.sightings) {
		l.unreal = append(l.unreal, p)
	}
	if g.excess != "" && !r.met[g] {
		r.over = true // a finer search is needed in any case
	}
}
