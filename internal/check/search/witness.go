package search

import (
	"math/rand/v2"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// witness looks for a real run to a goal, near a plan, and records all that it meets.
func (p *prover) witness(g goal, way *plan, attempt int) bool {
	if p.world.Delay == 0 {
		p.confirm(g, way)
		return p.met[g]
	}
	var success func(from, to hop) bool
	if g.excess == "" && len(way.hops) > 0 && (g.property == nil || g.property.Kind != model.NoDeadlock && g.property.Kind != model.Eventually) {
		success = func(from, to hop) bool { return slices.Contains(p.goalsOf(from, to), g) }
	}
	stem := &plan{start: way.start, hops: way.hops[:len(way.hops)-way.loop]}
	credit := func() int64 { return walkCredit + p.transitions/8 - p.walker.spent }
	finish := func(path []hop, ok bool) bool {
		if ok && way.loop == 0 {
			p.confirm(g, &plan{start: way.start, hops: path[1:]})
		} else if ok {
			p.witnessLoop(g, &plan{start: way.start, hops: path[1:]}, way.hops[len(stem.hops):])
		}
		return p.met[g]
	}
	p.walker.guess = attempt
	path, ok := p.walker.walk(stem, success, min(shortWalk, credit()))
	if finish(path, ok) {
		return true
	}
	for try := 0; try < shuffles && credit() > 0 && (!ok || try < 2); try++ {
		p.walker.guess++
		if finish(p.walker.shuffle(stem, success, rand.New(rand.NewPCG(uint64(attempt), uint64(try))))) {
			return true
		}
	}
	// A long wait is worth it only for a loop that can go round.
	return !ok && (way.loop == 0 || p.loopConflict(way) == nil) && finish(p.walker.walk(stem, success, min(longWalk, credit())))
}

// The states that a walker may expand for one plan, and for all of them before it
// is held to a share of the search's own work.
const (
	shortWalk  = 1 << 11
	longWalk   = 1 << 18
	shuffles   = 16 // tries for one plan
	walkCredit = 1 << 19
)

func (p *prover) goalsOf(from, to hop) []goal {
	before, after := p.tuples.all(p.catalog, from.fields), p.tuples.all(p.catalog, to.fields)
	hits := (to.turn.checks | after&p.stateKinds) &^ before
	return slices.Concat(coverage(to.turn.deed), p.hitGoals(hits), p.blame.goals(to.turn.deed, hits&p.always))
}

// witnessLoop looks for a real loop after a real stem: the planned one, or else
// one that some quiet runs fall into. Quiet timers are held off in it.
func (p *prover) witnessLoop(g goal, stem *plan, planned []hop) {
	w := &walker{stepper: newStepper(p.atlas, p.exactly.holdingOff(g.property))}
	end := w.begin(stem.start)
	taken, _, ok := w.straight(end, stem.hops, nil)
	if len(taken) > 0 {
		end = taken[len(taken)-1]
	}
	waiting := func(fields []uint32) bool { return p.tuples.all(p.catalog, fields)>>g.property.Index&1 == 0 }
	more := func(from hop) []hop {
		taken, _, ok := w.straight(from, planned, nil)
		return taken[:len(taken)*int(model.Truth(ok))]
	}
	for seed := uint64(0); ok && seed < 4 && !p.met[g]; seed++ {
		if path, loop := w.repeat(end, more); loop > 0 {
			p.confirm(g, &plan{start: stem.start, hops: slices.Concat(taken, path), loop: loop})
		}
		random := rand.New(rand.NewPCG(seed, 0))
		more = func(from hop) (choice []hop) {
			choices := 0
			for next := range w.successors(from.fields, from.zone) {
				if !next.blocked && next.excess == 0 && !p.atlas.quiet(next.edge, g.property) && waiting(next.fields) {
					if choices++; random.IntN(choices) == 0 {
						choice = []hop{w.taken(next)}
					}
				}
			}
			return choice
		}
	}
}

// confirm takes a plan in the world and gives it times. If that works, it records what the run meets.
func (p *prover) confirm(g goal, way *plan) {
	t := p.atlas.trace(way)
	// Values that cannot matter may take a few rounds to come back too.
	for range 4 {
		if t == nil || t.Loop == 0 || p.world.Key(t.Steps[len(t.Steps)-t.Loop].Before) == p.world.Key(t.End()) || !p.again(t, way) {
			break
		}
	}
	if t != nil && p.world.Delay > 0 {
		// A second round shows whether the clock's whole seconds let the loop go on.
		if longer := *t; t.Loop > 0 && p.atlas.hasClock && p.again(&longer, way) && !longer.Fits(p.world.Delay) {
			return
		}
		t, _ = t.Timed()
	}
	if t == nil {
		return
	}
	p.record(t)
	switch {
	case g.excess != "":
		p.meet(g)
	case g.property == nil:
	case g.property.Kind == model.NoDeadlock && p.world.Deadlocked(t.End()):
		p.fail(g.property, t, "")
	case g.property.Kind != model.Eventually || !Refutes(t, g.property):
	case t.Loop > 0:
		p.fail(g.property, t, goesRound)
	default:
		p.fail(g.property, t, standsStill)
	}
}

// again extends a trace by one more round of a plan's loop, if it can.
func (p *prover) again(t *world.Trace, way *plan) bool {
	longer := *t
	longer.Steps = slices.Clip(t.Steps)
	for _, h := range way.hops[len(way.hops)-way.loop:] {
		if !p.atlas.extend(&longer, h) {
			return false
		}
	}
	*t = longer
	return true
}

// record notes every goal on a real run. It asks the world, and takes nothing from the search on trust.
func (p *prover) record(t *world.Trace) {
	before := uint64(0)
	for i := 0; i <= len(t.Steps); i++ {
		state, d := t.Start, &deed{}
		if i > 0 {
			s := t.Steps[i-1]
			state, d = s.After, &deed{trigger: s.Trigger, fired: s.Fired, checks: s.Hits, after: s.After.Nodes[s.Actor]}
		}
		after := p.world.Hits(state)
		hits := (d.checks | after) &^ before
		for _, g := range append(coverage(d), p.blame.goals(d, hits&p.always*uint64(min(i, 1)))...) {
			p.meet(g)
		}
		for _, g := range p.hitGoals(hits) {
			if g.property.Kind == model.Sometimes {
				p.meet(g)
				continue
			}
			upTo := &world.Trace{World: t.World, Start: t.Start, Steps: t.Steps[:i]}
			if t.Times != nil {
				upTo.Times = t.Times[:i]
			}
			p.fail(g.property, upTo, "")
		}
		before = after
	}
}
