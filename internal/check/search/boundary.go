package search

import (
	"context"
	"sort"
	"time"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

const (
	// boundaryStates is what a Quick effort may spend on all of a world's boundaries.
	boundaryStates = 300_000
	// longestDelay is where the search for a delay that breaks a property gives up.
	longestDelay = 24 * time.Hour
)

// boundaries finds the largest delay at which each property holds. A run with some
// delay is also one with any longer delay, so there is one boundary at most.
type boundaries struct {
	ctx   context.Context
	world *world.World
	opt   Options
	left  int64 // states
}

func findBoundaries(ctx context.Context, run *verdict.Run, opt Options) {
	b := &boundaries{ctx: ctx, world: run.World, opt: opt, left: boundaryStates}
	if opt.Boundary == Thorough {
		b.left = 1 << 62
	} else if run.States > boundaryStates {
		b.left = 0 // only what the traces themselves show
	}
	var holding []*verdict.Result
	for i := range run.Results {
		switch res := &run.Results[i]; {
		case res.Trace != nil:
			b.narrow(res, 0, run.World.Delay, res.Trace)
		case res.Verdict == verdict.Holds && res.Property.Kind.String() != "sometimes":
			holding = append(holding, res)
		}
	}
	if run.States <= b.left/4 && len(run.World.Links) > 0 {
		b.widen(holding)
	}
}

// probe checks some properties at another delay, or untimed at 0.
func (b *boundaries) probe(delay time.Duration, most int64, of ...*verdict.Result) []verdict.Result {
	opt, failed := b.opt, map[*model.Property]bool{}
	var properties []*model.Property
	for _, res := range of {
		properties = append(properties, res.Property)
	}
	w := b.world.With(delay, properties)
	if delay == 0 {
		w.InFlight += 3 // untimed, a full link holds up timers too
	}
	if opt.Boundary == Quick || delay == 0 {
		opt.MaxStates = max(min(most, b.left, boundaryStates), 1)
	}
	opt.Boundary, opt.Enough = Skip, func(p *model.Property) bool {
		failed[p] = true
		return len(failed) == len(of)
	}
	opt.verdictsOnly = true
	run := Check(b.ctx, w, opt)
	b.left -= run.States
	for _, m := range w.Table.Machines {
		b.left -= int64(len(m.Rules) * len(m.Rules)) // about what a large table costs before its first state
	}
	return run.Results
}

// widen doubles the delay until the properties that hold do not.
func (b *boundaries) widen(holding []*verdict.Result) {
	// What holds with time ignored needs no boundary.
	for safe, delay := time.Duration(0), time.Duration(0); len(holding) > 0 && delay <= longestDelay && b.left > 0; {
		var still []*verdict.Result
		for i, found := range b.probe(delay, b.left/3, holding...) {
			switch {
			case delay == 0 && found.Verdict != verdict.Holds, delay > 0 && found.Verdict == verdict.Holds:
				still = append(still, holding[i])
			case delay > 0 && found.Verdict == verdict.Fails:
				b.narrow(holding[i], safe, delay, found.Trace)
			}
		}
		safe = max(delay, b.world.Delay)
		holding, delay = still, 2*safe
	}
}

// narrow finds the boundary between a delay at which a property holds, or 0, and
// one at which a trace breaks it. It tries just below the least that the trace needs.
func (b *boundaries) narrow(res *verdict.Result, safe, unsafe time.Duration, trace *world.Trace) {
	for tries := 0; ; tries++ {
		if trace != nil && trace.Loop == 0 {
			unsafe = time.Microsecond * time.Duration(1+sort.Search(int(unsafe/time.Microsecond)-1, func(i int) bool {
				return trace.Fits(time.Microsecond * time.Duration(i+1))
			}))
		}
		step := time.Millisecond
		if unsafe <= step {
			step = time.Microsecond
		}
		delay := (unsafe - 1).Truncate(step)
		if delay <= safe {
			res.SafeDelay, res.AnyDelay = safe, safe == 0
			return
		}
		switch {
		case trace != nil && trace.Loop > 0 && safe == 0:
			delay = time.Microsecond // most loops need no delay at all
		case tries%3 == 2 || trace == nil || trace.Loop > 0:
			delay = max(((safe + unsafe) / 2).Truncate(step), (safe + step).Truncate(step))
		}
		if b.left <= 0 {
			return
		}
		switch found := b.probe(delay, b.left, res)[0]; found.Verdict {
		case verdict.Holds:
			safe, trace = delay, nil
		case verdict.Fails:
			unsafe, trace = delay, found.Trace
		default:
			return
		}
	}
}
