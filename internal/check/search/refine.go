package search

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// precision says how much of the durations a round keeps. Whatever it leaves out only adds runs.
type precision struct {
	// exact holds the timers that keep their durations. Any other may be late, and early
	// too once it has run for its horizon, which is at least just over the delay.
	exact    map[*model.Timer]bool
	horizons map[*model.Timer]time.Duration
	// stamps keeps when each stored time's second ends, for ties; ages keeps it for
	// as long as a duration may count from it.
	stamps, ages bool
	// apart keeps a zone although another covers it, so that every cycle is real.
	apart bool
}

func (a precision) equal(b precision) bool {
	return maps.Equal(a.exact, b.exact) && maps.Equal(a.horizons, b.horizons) &&
		a.stamps == b.stamps && a.ages == b.ages && a.apart == b.apart
}

// holdingOff returns a copy in which a property's quiet timers may be late. It may be nil.
func (a precision) holdingOff(p *model.Property) precision {
	a.exact, a.horizons = maps.Clone(a.exact), maps.Clone(a.horizons)
	if p != nil {
		for _, t := range p.Quiet.Triggers {
			delete(a.exact, t.Timer)
		}
	}
	return a
}

// quickNodes is the least that is spent on all that is worth only a Quick effort.
const quickNodes = 300_000

// A rough round keeps the durations of up to so many delays, and so many delays of any longer one.
const (
	shortDelays   = 20
	horizonDelays = 100
)

// rough returns the precision to start a large world with. Short timers make few
// zones, and rule out many states. Long ones that repeat make zones without end.
func (p *prover) rough() precision {
	at := precision{exact: map[*model.Timer]bool{}, horizons: map[*model.Timer]time.Duration{}}
	for t := range p.exactly.exact {
		switch d := p.world.Duration(t); {
		case p.opt.roughest:
		case d > 0 && d <= shortDelays*p.world.Delay:
			at.exact[t] = true
		default:
			at.horizons[t] = horizonDelays * p.world.Delay
		}
	}
	return at
}

// maxZones is how many nodes for each state show that a round with every duration is hopeless.
const maxZones = 32

// race runs a round with every duration against a rough one, since either may be
// far the smaller, and returns the first to end.
func (p *prover) race(exact *round) *round {
	exact.shortest = false
	rough := p.begin(p.rough(), maxStates, nil)
	defer func() { p.rival = nil }()
	for until := int64(firstLook); ; until += firstLook {
		if p.rival = exact; exact != nil && (exact.nodes.len/exact.states.len > maxZones || exact.size() > p.opt.MaxMemory/4 || p.opt.roughest) {
			p.drop(exact)
			exact, p.rival = nil, nil
		}
		if rough.explore(until) {
			p.drop(exact)
			return rough
		}
		if p.rival = rough; exact != nil && exact.explore(until) {
			p.drop(rough)
			return exact
		}
	}
}

// refine gives each goal that a round has left in doubt the durations that stood in
// the way of a real run to it, until it is not. Goals do not share them, since the
// costs of durations multiply.
func (p *prover) refine(first *round) {
	possible, base, _ := p.endWithin(first)
	next, quick := map[goal]precision{}, max(quickNodes, p.explored)
	for aims := p.wanted(maps.Keys(possible)); p.stopped == ""; {
		for _, g := range aims {
			if at, ok := p.sharpen(base, g, possible[g]); ok {
				next[g] = at
			}
		}
		if aims = p.wanted(maps.Keys(next)); len(aims) == 0 {
			return
		}
		base = next[aims[0]]
		aims = slices.DeleteFunc(aims, func(g goal) bool { return !next[g].equal(base) })
		for _, g := range aims {
			delete(next, g)
		}
		most, before, finished := int64(maxStates), p.explored, false
		if p.effort(aims[0]) == Quick {
			most = quick / 2
		}
		if most < firstLook {
			return
		}
		possible, base, finished = p.endWithin(p.begin(base, most, aims))
		if aims = p.wanted(slices.Values(aims)); !finished {
			aims = nil
		}
		if most != maxStates {
			quick -= p.explored - before
		}
	}
}

// endWithin runs a round to its end, and sharpens its precision until no link
// overflows that cannot. It returns the goals that the last round reached, and
// whether that had nodes enough.
func (p *prover) endWithin(r *round) (possible map[goal]*lead, at precision, finished bool) {
	for {
		p.end(r)
		at = r.precision
		g := goal{excess: p.excessive(tooManyPackets)}
		if r.possible[g] == nil {
			g.excess = p.excessive(tooManyDraws)
		}
		if r.possible[g] == nil || p.stopped != "" {
			return r.possible, at, int64(r.nodes.len) <= r.most
		}
		if finer, ok := p.sharpen(at, g, r.possible[g]); ok {
			r = p.begin(finer, r.most, r.aims)
		} else {
			p.stop("perhaps " + g.excess)
			return r.possible, at, false
		}
	}
}

// wanted returns those of some goals that are open and worth an effort, the worthiest first.
func (p *prover) wanted(goals func(func(goal) bool)) []goal {
	wanted := slices.DeleteFunc(slices.Collect(goals), func(g goal) bool { return g.excess != "" || !p.open(g) || p.effort(g) == Skip })
	slices.SortFunc(wanted, func(a, b goal) int {
		return cmp.Or(cmp.Compare(p.effort(b), p.effort(a)), slices.Compare(a.place(), b.place()), cmp.Compare(a.clause, b.clause))
	})
	return wanted
}

// place puts goals in a fixed order.
func (g goal) place() []int {
	switch {
	case g.property != nil:
		return []int{0, g.property.Index}
	case g.rule != nil:
		return []int{1, g.rule.Part.Actor().Index, g.rule.Index}
	case g.arm != nil:
		return []int{2, g.arm.Rule.Part.Actor().Index, g.arm.Index}
	}
	return []int{3, g.state.Part.Actor().Index, g.state.Index}
}

// sharpen adds what ruled out the plans to a goal, or failing that everything. It
// reports whether there was anything to add.
func (p *prover) sharpen(was precision, g goal, l *lead) (precision, bool) {
	at := was.holdingOff(nil)
	for i := 0; l != nil && i < len(l.unreal) && (i == 0 || at.holdingOff(g.property).equal(was)); i++ {
		c := p.conflict(l.unreal[i])
		at.allowFor(c)
	}
	if at = at.holdingOff(g.property); at.equal(was) {
		at = p.exactly.holdingOff(g.property)
		at.apart = was.apart
	}
	if at.equal(was) {
		at.apart = g.property != nil && g.property.Kind == model.Eventually
	}
	return at, !at.equal(was)
}

// allowFor keeps enough to rule out a conflict.
func (a *precision) allowFor(c *world.Conflict) {
	a.stamps, a.ages = a.stamps || c.Clock, a.ages || c.Clock && (a.stamps || len(c.Early)+len(c.Late) > 0)
	for _, t := range c.Late {
		a.exact[t] = true
	}
	// The shortest timer that is too long by itself will do. One that is not much
	// longer than that needs keeps all its length, to spare further rounds.
	enough := world.Forever
	for _, needs := range c.Needs {
		if needs > c.Room {
			enough = min(enough, needs)
		}
	}
	for i, t := range c.Early {
		switch needs := c.Needs[i]; {
		case a.exact[t] || enough < world.Forever && needs != enough:
		case needs <= 8*c.Room:
			a.horizons[t] = world.Forever
		default:
			a.horizons[t] = max(a.horizons[t], 2*c.Room+1)
		}
	}
}

// conflict returns why a plan has no times.
func (p *prover) conflict(way *plan) *world.Conflict {
	if way.loop > 0 {
		if c := p.loopConflict(way); c != nil {
			return c
		}
	}
	return cmp.Or(p.unrolled(way, 64), &world.Conflict{})
}

// loopConflict returns why a plan's loop cannot go round, however it is reached, or nil.
func (p *prover) loopConflict(way *plan) *world.Conflict {
	fields := way.hops[len(way.hops)-1].fields
	start := p.catalog.state(fields)
	start.Clock = model.Value(fields[p.atlas.clock])
	for i, link := range start.Links {
		start.Links[i] = mapPackets(p.world, link, func(_ model.Type, v model.Value) model.Value { return v }) // as if just sent
	}
	return p.unrolled(&plan{start: start, hops: way.hops[len(way.hops)-way.loop:], loop: way.loop}, 4)
}

// unrolled returns why a plan has no times if it goes round its loop up to some times more, or nil.
func (p *prover) unrolled(way *plan, rounds int) *world.Conflict {
	t := p.atlas.trace(way)
	for i := 0; t != nil && i <= rounds; i++ {
		if sampled(i) {
			if _, c := t.Timed(); c != nil {
				return c
			}
		}
		if way.loop == 0 || !p.again(t, way) {
			break
		}
	}
	return nil
}
