package search

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// tail looks more closely at the nodes of a round's fair components, and reports
// whether no real run can stay among them for ever. A run that does has gone quiet,
// so its durations cost little here: there are no users to start timers at odd
// times. It starts from each state with its widest zone, and lets no zone cover
// another, since that is what joins the paths of different runs into cycles.
//
// A cycle that is left with all its durations is real, though perhaps out of reach.
// The round is asked for a way to it.
func (r *round) tail(p *model.Property, nodes []uint32, known *world.Conflict) (cleared bool) {
	at := r.precision.holdingOff(p)
	if known != nil {
		at.allowFor(known)
		at = at.holdingOff(p)
	}
	at.apart = true
	for budget := max(quickNodes, int64(r.nodes.len)); r.stopped == ""; {
		t := r.newRound(at, budget, nil)
		outer, complete := t.confine(r, p, nodes)
		r.explored, budget = r.explored+int64(t.nodes.len), budget-int64(t.nodes.len)/4
		if !complete {
			t.store.release()
			return false
		}
		l, finer := t.components(p), at.holdingOff(p)
		for i, members := range l.cyclic {
			if !sampled(i+1) || r.met[goal{property: p}] {
				continue
			}
			loop := l.loop(members)
			for j, e := range loop {
				loop[j].to = outer[t.nodes.at(e.to).state]
			}
			way := r.lasso(loop[len(loop)-1].to, loop)
			if c := r.loopConflict(way); c == nil {
				r.pursue(goal{property: p}, func() *plan { return way })
			} else if finer.equal(at) {
				finer.allowFor(c)
				finer = finer.holdingOff(p)
			}
		}
		nodes = nil
		for _, n := range slices.Concat(l.cyclic...) {
			nodes = append(nodes, outer[t.nodes.at(n).state])
		}
		if t.store.release(); nodes == nil || finer.equal(at) || r.met[goal{property: p}] {
			return nodes == nil && r.stopped == ""
		}
		at = finer
	}
	return false
}

// confine explores the quiet runs among the states of another round's nodes. It
// returns one of those nodes for each of its own states.
func (r *round) confine(other *round, p *model.Property, nodes []uint32) (outer []uint32, complete bool) {
	fields := make([]uint32, r.clock+1)
	slices.Sort(nodes)
	for _, n := range nodes {
		if state := r.number(other.fieldsAt(fields, n)); int(state) == len(outer) {
			outer = append(outer, n)
			r.add(state, r.stepper.widest(fields), edge{to: none})
		}
	}
	for n := uint32(0); n < r.nodes.len; n++ {
		r.nodes.at(n).edges = r.edges.len
		for next := range r.stepper.successors(r.fieldsAt(fields, n), *r.zones.all.at(r.nodes.at(n).zone)) {
			e := next.edge
			if next.blocked || next.excess != 0 || next.turn.twin || r.quiet(e, p) {
				continue
			}
			image, renaming := r.canonical(next.fields)
			if state := r.number(image); int(state) < len(outer) {
				e.renaming, e.to = uint8(renaming), r.add(state, r.stepper.zoneAfter(renaming), edge{to: none})
				r.edges.add(e)
				r.transitions++
			}
		}
		if r.nodes.at(n).end = r.edges.len; int64(r.nodes.len) > r.most || n%1024 == 0 && !r.proceed(true) {
			return nil, false
		}
	}
	return outer, true
}
