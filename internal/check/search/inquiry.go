package search

import (
	"cmp"
	"context"
	"fmt"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// inquiry is what both searches have: a world, limits, and what has been found.
type inquiry struct {
	ctx     context.Context
	opt     Options
	world   *world.World
	group   *group
	catalog *catalog
	blame   blame
	census  census

	// met holds what real runs do. Once a search is complete, doubts holds all else that they might.
	met, doubts map[goal]bool
	seen        *verdict.Seen // the part of met that is coverage
	failures    map[*model.Property]failure

	stopped string
	crowded bool // by a limit on its size
}

// goal is something that a run may do. With a property, it is a hit: a fault, a
// witness, or with a clause too, the breaking of the property by that clause.
type goal struct {
	property *model.Property
	clause   string
	state    *model.State
	rule     *model.Rule
	arm      *model.Arm
	excess   string // why no search can follow it further
}

type failure struct {
	trace  *world.Trace
	detail string
}

func newInquiry(ctx context.Context, w *world.World, opt Options, ordered bool) *inquiry {
	q := &inquiry{
		ctx: ctx, opt: opt, world: w, catalog: newCatalog(w, opt, ordered), blame: blame{world: w},
		met: map[goal]bool{}, seen: verdict.NewSeen(), failures: map[*model.Property]failure{},
	}
	q.group, q.census.trusting = q.catalog.group, opt.MaxStates > 0
	q.opt.MaxStates = min(cmp.Or(opt.MaxStates, maxStates), maxStates)
	return q
}

func (q *inquiry) stop(reason string) { q.stopped = cmp.Or(q.stopped, reason) }

// limit stops a search that is too large.
func (q *inquiry) limit(reason string) {
	if q.stopped == "" {
		q.stopped, q.crowded = reason+q.census.suspect(q.catalog), true
	}
}

func (q *inquiry) tooManyDraws() string {
	return fmt.Sprintf(`an actor drew more than %d tokens; mark the input that starts a call "counted: true"`, q.world.MaxDraws())
}

// maxLocals stops a counter that grows for ever before memory does.
const maxLocals = 1 << 19

// within reports progress, and whether the search may go on.
func (q *inquiry) within(p Progress) bool {
	if p.World, p.Bytes = q.world, p.Bytes+q.catalog.bytes; q.opt.Progress != nil {
		q.opt.Progress(p)
	}
	most := 0
	for _, locals := range q.catalog.locals {
		most = max(most, len(locals))
	}
	switch {
	case q.ctx.Err() != nil:
		q.stop("interrupted")
	case p.Bytes > q.opt.MaxMemory:
		q.limit("reached the limit on memory")
	case most > maxLocals:
		q.limit(fmt.Sprintf("one actor has more than %d states", maxLocals))
	case !p.Cycles && q.census.runsAway(q.catalog, p.States):
		q.limit("a counter is far beyond every number in the table (--max-states lets it go on)")
	}
	return q.stopped == ""
}

// mask returns the bits of the properties of some kind.
func (q *inquiry) mask(kind model.PropertyKind) (mask uint64) {
	for _, p := range q.world.Properties {
		if p.Kind == kind {
			mask |= 1 << p.Index
		}
	}
	return mask
}

// cover adds a goal to some coverage, if it is of that sort.
func cover(seen *verdict.Seen, g goal) {
	switch {
	case g.state != nil:
		seen.States[g.state] = true
	case g.rule != nil:
		seen.Rules[g.rule] = true
	case g.arm != nil:
		seen.Arms[g.arm] = true
	case g.property != nil && g.property.Kind == model.Sometimes:
		seen.Witnessed[g.property] = true
	}
}

// report turns what was found into verdicts.
func (q *inquiry) report() *verdict.Run {
	run := &verdict.Run{World: q.world, Symmetry: len(q.group.actors), Stopped: q.stopped, Seen: q.seen}
	if q.crowded {
		run.Crowding = q.census.crowding(q.catalog)
	}
	if q.doubts != nil {
		run.Possible = verdict.NewSeen()
		run.Possible.Merge(q.seen)
		for g := range q.doubts {
			cover(run.Possible, g)
		}
	}
	for _, p := range q.world.Properties {
		run.Results = append(run.Results, q.result(p, run.Possible))
	}
	return run
}

func (q *inquiry) result(p *model.Property, possible *verdict.Seen) verdict.Result {
	res, w := verdict.Result{Property: p, Verdict: verdict.Inconclusive}, q.world
	switch f, failed := q.failures[p]; {
	case p.Kind == model.Sometimes || p.Kind == model.EveryState || p.Kind == model.EveryRule:
		if unseen := q.seen.Lacks(w.Table, p, w.Spec); unseen == "" && possible != nil {
			res.Verdict = verdict.Holds
		} else if possible != nil {
			if res.Detail = possible.Lacks(w.Table, p, w.Spec); res.Detail != "" {
				res.Verdict = verdict.Fails
			} else {
				res.Detail = "no timed run was found, and none ruled out; so far, " + unseen
			}
		}
	case failed:
		res.Verdict, res.Trace, res.Detail = verdict.Fails, f.trace, f.detail
		if p.Kind == model.Always {
			res.BrokenBy, res.Perhaps, res.Exhaustive = q.blame.clauses(p, q.met), q.blame.clauses(p, q.doubts), q.doubts != nil
		}
	case q.doubts[goal{property: p}] && w.Delay > 0:
		res.Detail = "it fails if some timers may be early or late, but no run with the real durations was found, and none ruled out"
	case q.doubts != nil && !q.doubts[goal{property: p}]:
		res.Verdict = verdict.Holds
	}
	return res
}
