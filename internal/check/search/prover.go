package search

import (
	"context"
	"fmt"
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
	// firstLook is how many nodes are searched with every duration before a rougher search starts too.
	firstLook = 20_000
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
	rival   *round // one that is held while another runs

	// The bits of some kinds of property. StateKinds are those that a state can hit.
	always, stateKinds, deadlock uint64
	failing                      uint64 // the always properties that some round has seen fail
	covering                     bool   // a property asks for coverage

	explored, transitions int64
	depth                 int
}

func newProver(ctx context.Context, w *world.World, opt Options) *prover {
	p := &prover{inquiry: newInquiry(ctx, w, opt, true), exactly: precision{exact: map[*model.Timer]bool{}, horizons: map[*model.Timer]time.Duration{}, stamps: w.Delay > 0, ages: true}}
	p.atlas, p.always, p.deadlock = newAtlas(p.catalog), p.mask(model.Always), p.mask(model.NoDeadlock)
	p.stateKinds, p.covering = p.always|p.mask(model.Sometimes), p.mask(model.EveryState)|p.mask(model.EveryRule) != 0
	for _, m := range w.Table.Machines {
		for _, t := range m.Timers {
			p.exactly.exact[t], p.exactly.horizons[t] = true, world.Forever
		}
	}
	p.walker = &walker{stepper: newStepper(p.atlas, p.exactly)}
	return p
}

func (p *prover) run() *verdict.Run {
	at := p.exactly
	at.apart = p.opt.NoReductions
	first := p.begin(at, maxStates, nil)
	first.shortest = true
	switch {
	case at.apart || p.world.Delay == 0:
		first.explore(maxStates)
	case p.opt.roughest || !first.explore(firstLook):
		first = p.race(first)
	}
	if p.world.Delay > 0 {
		p.refine(first)
	} else {
		p.end(first)
	}
	run := p.report()
	run.States, run.Transitions, run.Depth = p.explored, p.transitions, p.depth
	return run
}

// begin starts a round of at most some nodes, for some goals or else for all.
func (p *prover) begin(at precision, most int64, aims []goal) *round {
	r := p.newRound(at, most, aims)
	for _, property := range p.world.Properties {
		if property.Kind != model.Eventually || !p.open(goal{property: property}) {
			continue
		}
		// A quiet timer is held off, which a round that keeps its duration cannot do.
		heldUp := p.world.Delay > 0 && slices.ContainsFunc(property.Quiet.Triggers, func(t model.Trigger) bool { return at.exact[t.Timer] })
		if heldUp || aims != nil && !slices.Contains(aims, goal{property: property}) {
			r.possible[goal{property: property}] = &lead{}
		} else {
			r.cycles, r.waiting = append(r.cycles, property), r.waiting|1<<property.Index
		}
	}
	r.plant()
	return r
}

// drop gives up a round, which may be nil.
func (p *prover) drop(r *round) {
	if r != nil {
		r.store.release()
		p.explored += int64(r.nodes.len)
	}
}

// end runs a round to its end. If that covers every run, only what it reached stays in doubt.
func (p *prover) end(r *round) {
	r.explore(maxStates)
	complete := r.complete
	for _, property := range r.cycles {
		if complete && p.stopped == "" && p.open(goal{property: property}) {
			r.neverComes(property)
		}
	}
	if p.drop(r); p.explored > p.opt.MaxStates {
		p.limit("reached the limit on states")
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
