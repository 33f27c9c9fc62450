package search

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/check/zone"
	"example.com/shall/internal/table/model"
)

// A plan that was found with some durations left out may wait for a long timer
// while shorter ones stand still. A walker takes it with the real durations, and
// puts in what must happen in the meantime.

const (
	// maxWait is the most steps that are put in at one place: hours of a timer of seconds.
	maxWait = 1 << 16
	// maxLoop is the most steps that are taken in search of a loop.
	maxLoop = 1 << 10
)

// walker takes single runs, without symmetry.
type walker struct {
	*stepper
	spent int64 // states expanded
}

func (w *walker) begin(start *world.State) hop {
	return hop{fields: w.fieldsOf(start), zone: w.first()}
}

// step takes the successor that is most like a planned hop.
func (w *walker) step(from, planned hop) (best hop, ok bool) {
	w.spent++
	score := 0
	for next := range w.successors(from.fields, from.zone) {
		if next.blocked || (next.excess != 0) != (planned.fields == nil) || !w.hop(next).like(planned) {
			continue
		}
		likeness := 1 + int(model.Truth(sameSpans(next.turn, planned.turn)))
		if planned.fields != nil {
			likeness += 2*int(model.Truth(next.fields[planned.actor] == planned.fields[planned.actor])) + 2*int(model.Truth(slices.Equal(next.fields, planned.fields)))
		}
		if likeness > score {
			best, score = w.taken(next), likeness
		}
	}
	return best, score > 0
}

// straight takes planned hops for as long as it can. It passes over one whose packet
// has gone. It returns, for each, the hops taken up to it, and whether one was a success.
func (w *walker) straight(from hop, planned []hop, success func(from, to hop) bool) (taken []hop, upTo []int, done bool) {
	for _, h := range planned {
		arrives := h.turn.id == 0 || h.turn.trigger.Message != nil
		if !arrives || from.fields[len(w.locals)+h.link] != 0 {
			next, ok := w.step(from, h)
			if !ok {
				break
			}
			if taken = append(taken, next); success != nil && success(from, next) {
				return taken, nil, true
			}
			from = next
		}
		upTo = append(upTo, len(taken))
	}
	return taken, upTo, success == nil && len(upTo) == len(planned)
}

// idle takes a step that needs no user: the first that deals with a packet, or else an expiry.
func (w *walker) idle(from hop, lose bool) (hop, bool) {
	w.spent++
	for next := range w.successors(from.fields, from.zone) {
		fate := world.Fate(next.fate)
		if t := next.turn; next.excess == 0 && fate != world.Duplicate && (t.trigger.Timer != nil || fate == world.Lose || t.trigger.Message != nil && !lose) {
			return w.taken(next), true
		}
	}
	return hop{}, false
}

// walk follows a plan until a success, or if there is none to look for, to its end.
// Where it is held up, it waits at the latest place from which it then gets further.
func (w *walker) walk(p *plan, success func(from, to hop) bool, budget int64) (path []hop, ok bool) {
	budget += w.spent
	path, planned := []hop{w.begin(p.start)}, p.hops
	for {
		taken, upTo, done := w.straight(path[len(path)-1], planned, success)
		if done || len(upTo) == len(planned) {
			return append(path, taken...), done
		}
		var waited []hop
		at := len(upTo)
		for upTo = append([]int{0}, upTo...); at >= 0 && w.spent < budget; at-- {
			from := slices.Concat(path[len(path)-1:], taken[:upTo[at]])[upTo[at]]
			if waited = w.wait(from, planned[at:], len(upTo)-at, success, false); waited == nil && w.world.Spec.Network.Loss {
				waited = w.wait(from, planned[at:], len(upTo)-at, success, true)
			}
			if waited != nil {
				break
			}
		}
		if waited == nil {
			return nil, false
		}
		path, planned = slices.Concat(path, taken[:upTo[at]], waited), planned[at:]
	}
}

// wait idles until at least some of the planned hops can be taken, and returns the steps that it put in.
func (w *walker) wait(from hop, planned []hop, some int, success func(from, to hop) bool, lose bool) (waited []hop) {
	awaited, mark := planned[some-1], from
	for len(waited) < maxWait {
		next, ok := w.idle(from, lose)
		if !ok || slices.Equal(next.fields, mark.fields) && slices.Equal(next.zone, mark.zone) {
			return nil
		}
		if waited, from = append(waited, next), next; len(waited)&(len(waited)-1) == 0 {
			mark = next // Brent's way to notice a cycle
		}
		if len(waited) > maxLoop/8 && !w.nears(next, awaited) {
			continue
		}
		if _, upTo, done := w.straight(next, planned, success); done || len(upTo) >= some {
			return waited
		}
	}
	return nil
}

// nears reports whether a long wait may be over: what it is for is no timer that is
// running with longer to go than the plan's other steps could take.
func (w *walker) nears(at, awaited hop) bool {
	if awaited.turn.trigger.Timer == nil {
		return true
	}
	w.load(at.fields, at.zone)
	id := timerOf(awaited.actor, awaited.turn.trigger.Timer, awaited.key)
	col := slices.IndexFunc(w.cols, func(l zone.Line) bool { return l.ID == id })
	return col < 0 || w.soon.At(0, col) > -int64(patience)
}

// repeat goes on from the end of a path, a step or some steps at a time, until it
// is where it has been with a zone that covers the one that it had there. What it
// did in between can then be done for ever. It returns the steps, and how many repeat.
func (w *walker) repeat(from hop, more func(hop) []hop) (path []hop, loop int) {
	type visit struct {
		steps int
		zone  zone.Zone
	}
	visits := map[string][]visit{}
	for len(path) < maxLoop {
		key := fmt.Sprint(from.fields)
		for _, v := range slices.Backward(visits[key]) {
			if covers, _ := zone.Compare(from.zone, v.zone); covers {
				return path, len(path) - v.steps
			}
		}
		visits[key] = append(visits[key], visit{len(path), from.zone})
		next := more(from)
		if len(next) == 0 {
			break
		}
		path, from = append(path, next...), next[len(next)-1]
	}
	return path, 0
}

// witness looks for a real run to a goal, near a plan, and records all that it meets.
func (p *prover) witness(g goal, way *plan) bool {
	if p.world.Delay == 0 {
		p.confirm(g, way)
		return p.met[g]
	}
	var success func(from, to hop) bool
	if g.excess == "" && len(way.hops) > 0 && (g.property == nil || g.property.Kind != model.NoDeadlock && g.property.Kind != model.Eventually) {
		success = func(from, to hop) bool { return slices.Contains(p.goalsOf(from, to), g) }
	}
	stem := &plan{start: way.start, hops: way.hops[:len(way.hops)-way.loop]}
	path, ok := p.walker.walk(stem, success, min(walkBudget, walkCredit+p.transitions/4-p.walker.spent))
	switch {
	case !ok:
	case way.loop == 0:
		p.confirm(g, &plan{start: way.start, hops: path[1:]})
	default:
		p.witnessLoop(g, &plan{start: way.start, hops: path[1:]}, way.hops[len(stem.hops):])
	}
	return p.met[g]
}

// The states that a walker may expand for one plan, and for all of them before it
// is held to a share of the search's own work.
const (
	walkBudget = 1 << 18
	walkCredit = 1 << 20
)

func (p *prover) goalsOf(from, to hop) []goal {
	before, after := p.tuples.all(p.catalog, from.fields), p.tuples.all(p.catalog, to.fields)
	hits := (to.turn.checks | after&p.stateKinds) &^ before
	return slices.Concat(coverage(to.turn.deed), p.hitGoals(hits), p.blame.goals(to.turn.deed, hits&p.always))
}

// witnessLoop looks for a real loop after a real stem: the planned one, or else
// one that some quiet runs fall into. Quiet timers are held off in it.
func (p *prover) witnessLoop(g goal, stem *plan, planned []hop) {
	loose := p.exactly
	loose.exact = maps.Clone(loose.exact)
	for _, t := range g.property.Quiet.Triggers {
		delete(loose.exact, t.Timer)
	}
	w := &walker{stepper: newStepper(p.atlas, loose)}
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
