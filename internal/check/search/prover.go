package search

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Effort is how much work a question is worth.
type Effort int

// The efforts.
const (
	Skip     Effort = iota
	Quick           // a second or so
	Thorough        // whatever the limits allow
)

const (
	// firstLook is how many nodes are searched with every duration before any is left out.
	firstLook = 20_000
	// quickNodes limits a round that is only for what is worth a Quick effort.
	quickNodes = 200_000
	// patience is longer than the steps of a plan take, its waits apart.
	patience = 2 * time.Minute
)

// prover decides a world in rounds, each of which keeps more of the durations.
type prover struct {
	*inquiry
	atlas   *atlas
	tuples  tuples
	exactly precision
	walker  *walker

	// The bits of some kinds of property. StateKinds are those that a state can hit.
	always, stateKinds, deadlock uint64
	failing                      uint64 // the always properties that some round has seen fail
	covering                     bool   // a property asks for coverage

	explored, transitions int64
	depth                 int
}

func newProver(ctx context.Context, w *world.World, opt Options) *prover {
	p := &prover{inquiry: newInquiry(ctx, w, opt, true), exactly: precision{exact: map[*model.Timer]bool{}, horizon: world.Forever, stamps: w.Delay > 0, ages: true}}
	p.atlas, p.always, p.deadlock = newAtlas(p.catalog), p.mask(model.Always), p.mask(model.NoDeadlock)
	p.stateKinds, p.covering = p.always|p.mask(model.Sometimes), p.mask(model.EveryState)|p.mask(model.EveryRule) != 0
	for _, m := range w.Table.Machines {
		for _, t := range m.Timers {
			p.exactly.exact[t] = true
		}
	}
	p.walker = &walker{stepper: newStepper(p.atlas, p.exactly)}
	return p
}

func (p *prover) run() *verdict.Run {
	first, most := p.exactly, int64(cmp.Or(p.opt.glance, firstLook))
	if first.apart = p.opt.NoReductions; first.apart || p.world.Delay == 0 {
		most = maxStates
	}
	p.search(first, most, true)
	if p.world.Delay > 0 {
		p.refine(nil)
		// A quiet timer is held off, which a search that keeps its duration cannot do.
		for _, property := range p.world.Properties {
			if g := (goal{property: property}); p.doubts[g] && len(quietTimers(property)) > 0 {
				p.refine(property)
			}
		}
	}
	run := p.report()
	run.States, run.Transitions, run.Depth = p.explored, p.transitions, p.depth
	return run
}

func quietTimers(p *model.Property) (timers []*model.Timer) {
	for _, t := range p.Quiet.Triggers {
		if t.Timer != nil {
			timers = append(timers, t.Timer)
		}
	}
	return timers
}

// refine searches with as few of the durations as may do, and then with those that
// stood in the way of a real run, until nothing is in doubt. With a property, it is
// for that one alone.
func (p *prover) refine(only *model.Property) {
	at := precision{exact: map[*model.Timer]bool{}, horizon: p.world.Delay + 1, coarse: true}
	for t := range p.exactly.exact {
		if d := p.world.Duration(t); d > 0 && d <= p.world.Delay {
			at.coarse = false // it could send without end
		}
	}
	var heldOff []*model.Timer
	if only != nil {
		heldOff = quietTimers(only)
	}
	for p.stopped == "" && (p.doubts == nil || p.anyDoubt(Quick)) && (only == nil || p.doubts[goal{property: only}]) {
		most := int64(quickNodes)
		if p.doubts == nil || p.anyDoubt(Thorough) {
			most = maxStates
		}
		possible, finished := p.search(at, most, false)
		if !finished || !p.sharpen(&at, possible, only, heldOff) {
			return
		}
	}
}

// sharpen adds what ruled out the plans to the goals that are still open, and reports whether there was any.
func (p *prover) sharpen(at *precision, possible map[goal]*lead, only *model.Property, heldOff []*model.Timer) bool {
	was, worth := *at, Quick
	if p.anyDoubt(Thorough) {
		worth = Thorough
	}
	at.exact, at.coarse = maps.Clone(at.exact), false
	open := false
	for g, l := range possible {
		if !p.open(g) || p.effort(g) < worth || l.unreal == nil || only != nil && g.property != only && g.excess == "" {
			continue
		}
		open = true
		c := p.conflict(l.unreal)
		for _, t := range c.Late {
			at.exact[t] = true
		}
		if slices.ContainsFunc(c.Early, func(t *model.Timer) bool { return !was.exact[t] }) {
			at.horizon = max(at.horizon, min(2*c.Room+1, world.Forever))
		}
		at.stamps, at.ages = at.stamps || c.Clock, at.ages || c.Clock && (was.stamps || len(c.Early)+len(c.Late) > 0)
	}
	same := func() bool {
		for _, t := range heldOff {
			delete(at.exact, t)
		}
		return len(at.exact) == len(was.exact) && at.horizon == was.horizon && at.coarse == was.coarse && at.stamps == was.stamps && at.ages == was.ages && at.apart == was.apart
	}
	if same() {
		*at = p.exactly
		at.exact, at.apart = maps.Clone(at.exact), was.apart
	}
	if same() {
		at.apart = p.mask(model.Eventually) != 0
	}
	return open && !same()
}

// conflict returns why a plan has no times, going round its loop a few times if it has one.
func (p *prover) conflict(way *plan) *world.Conflict {
	t := p.atlas.trace(way)
	for rounds := 0; t != nil && rounds <= 256; rounds = 4*rounds + 1 {
		for i := 0; i < rounds && p.again(t, way); i++ { //nolint:revive // again does the work
		}
		if _, c := t.Timed(); c != nil {
			return c
		} else if way.loop == 0 {
			break
		}
	}
	return &world.Conflict{}
}

// search runs a round of at most some nodes. It returns the goals that the round
// reached but could not show to be real, and whether it ran to its end.
func (p *prover) search(at precision, most int64, shortest bool) (possible map[goal]*lead, finished bool) {
	r := &round{
		prover: p, graph: newGraph(p.atlas, at.apart, &p.tuples), stepper: newStepper(p.atlas, at),
		most: min(most, p.opt.MaxStates-p.explored), shortest: shortest, possible: map[goal]*lead{},
	}
	defer r.store.release()
	for _, property := range p.world.Properties {
		if property.Kind != model.Eventually || !p.open(goal{property: property}) {
			continue
		}
		if p.world.Delay > 0 && slices.ContainsFunc(quietTimers(property), func(t *model.Timer) bool { return at.exact[t] }) {
			r.possible[goal{property: property}] = &lead{}
		} else {
			r.cycles, r.waiting = append(r.cycles, property), r.waiting|1<<property.Index
		}
	}
	complete := r.explore()
	for _, property := range r.cycles {
		if complete && p.stopped == "" {
			r.neverComes(property)
		}
	}
	if p.explored += int64(r.nodes.len); p.explored > p.opt.MaxStates {
		p.limit("reached the limit on states")
	}
	if shortest {
		p.depth = r.depth
	}
	for g := range p.met {
		p.stop(g.excess)
	}
	if complete && p.stopped == "" {
		doubts := map[goal]bool{}
		for g := range r.possible {
			if p.open(g) {
				doubts[g] = true
			}
		}
		p.doubts = doubts
	}
	return r.possible, int64(r.nodes.len) <= r.most
}

func (p *prover) excessive(e excess) string {
	if e == tooManyPackets {
		return fmt.Sprintf("timers and replies put more than %d messages on one link within the delay", p.world.InFlight+overflow)
	}
	if p.world.Relative {
		return fmt.Sprintf("%s, or more than %d times or ordered tokens are in use at once", p.tooManyDraws(), maxRank)
	}
	return p.tooManyDraws()
}

// open reports whether a goal has been neither met nor ruled out.
func (p *prover) open(g goal) bool {
	return !p.met[g] && (p.doubts == nil || p.doubts[g] || g.excess != "")
}

// effort returns what it is worth to settle a goal. A verdict may hang on it, or only a detail.
func (p *prover) effort(g goal) Effort {
	t, other := p.world.Table, p.opt.elsewhere
	switch {
	case g.excess != "":
		return Thorough
	case g.clause != "" && p.opt.verdictsOnly:
		return Skip
	case g.clause != "":
		if recorded, listed := p.world.Spec.BrokenBy[g.property.Name]; listed && !slices.Contains(recorded, g.clause) {
			return Thorough
		}
		return Quick
	case g.property != nil && !verdict.Pooled(t, g.property):
		return Thorough
	case g.property == nil && (!p.covering || g.exempt()):
		return Skip
	case other != nil && (other.States[g.state] || other.Rules[g.rule] || other.Arms[g.arm] || other.Witnessed[g.property]):
		return Skip
	case other == nil && t.Pooled && len(t.Worlds) > 1:
		return Quick // another world may meet it
	}
	return Thorough
}

// exempt reports whether coverage does not ask for a rule, a branch or a state.
func (g goal) exempt() bool {
	if g.state != nil {
		return g.state.Part != nil && g.state.Part.Included != ""
	}
	rule := g.rule
	if g.arm != nil {
		rule = g.arm.Rule
	}
	return rule.Unfired != "" || g.arm != nil && g.arm.Unfired != "" || rule.Part != nil && rule.Part.Included != ""
}

func (p *prover) anyDoubt(worth Effort) bool {
	for g := range p.doubts {
		if p.effort(g) >= worth {
			return true
		}
	}
	return false
}

func (p *prover) meet(g goal) {
	p.met[g] = true
	delete(p.doubts, g)
	cover(p.seen, g)
}

// fail records a counterexample, unless one as short is known.
func (p *prover) fail(property *model.Property, t *world.Trace, detail string) {
	if old, ok := p.failures[property]; !ok || len(t.Steps) < len(old.trace.Steps) {
		p.failures[property] = failure{t, detail}
	}
	if p.meet(goal{property: property}); p.opt.Enough != nil && p.opt.Enough(property) {
		p.stop(property.Name + " failed")
	}
}
