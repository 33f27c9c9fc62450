package search

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/check/zone"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

var identityType = model.Type{Kind: model.Identity}

// plan is a run as a search has it, in the names of one real initial state.
type plan struct {
	start *world.State
	hops  []hop
	loop  int // how many of the last hops repeat
}

// hop is a step of a plan.
type hop struct {
	turn              *turn // in any names
	actor, link, slot int
	key               model.Value
	fate              world.Fate
	fields            []uint32  // afterwards; nil past a limit of the search
	zone              zone.Zone // likewise, once a stepper has taken it
}

func (s *stepper) hop(next *successor) hop {
	t := next.turn
	h := hop{turn: t, actor: t.actor, link: int(next.link), slot: int(next.slot), key: t.key, fate: world.Fate(next.fate)}
	if t.id == 0 {
		h.actor = s.world.Links[h.link].To
	}
	return h
}

// taken is hop with where the successor leads.
func (s *stepper) taken(next *successor) hop {
	h := s.hop(next)
	if next.excess == 0 {
		h.fields, h.zone = slices.Clone(next.fields), slices.Clone(s.zoneAfter(0))
	}
	return h
}

// at returns a field after the hop, or none.
func (h hop) at(field int) uint32 {
	if h.fields == nil {
		return none
	}
	return h.fields[field]
}

// like reports whether two hops are one action, and take the same rules.
func (h hop) like(other hop) bool {
	a, b := h.turn, other.turn
	return h.actor == other.actor && h.link == other.link && h.slot == other.slot && h.key == other.key && h.fate == other.fate &&
		a.trigger == b.trigger && a.checks == b.checks && sameRules(a.fired, b.fired)
}

func sameRules(a, b []interp.Firing) bool {
	return slices.EqualFunc(a, b, func(a, b interp.Firing) bool { return a.Rule == b.Rule && slices.Equal(a.Arms, b.Arms) })
}

// sameSpans reports whether two turns start their timers for as long, and read the clock alike.
func sameSpans(a, b *turn) bool {
	return a.ticks == b.ticks && slices.EqualFunc(a.starts, b.starts, func(a, b start) bool { return a.span == b.span })
}

// trace takes a plan's steps in the world. It is nil if the world has no such
// run, which it lacks only when its tokens have no room left between them.
func (a *atlas) trace(p *plan) *world.Trace {
	t := &world.Trace{World: a.world, Start: p.start, Loop: p.loop}
	for _, h := range p.hops {
		if !a.extend(t, h) {
			return nil
		}
	}
	return t
}

func (a *atlas) extend(t *world.Trace, h hop) bool {
	from := t.End()
	action := world.Action{Actor: h.actor, Trigger: h.turn.trigger, Link: h.link, Slot: h.slot, Fate: h.fate, Key: h.key}
	if h.fate == world.Lose {
		action.Trigger = a.world.Arrival(h.link, from.Links[h.link][h.slot]).Trigger
	}
	steps := a.world.Outcomes(from, action)
	if h.turn.exhausted {
		steps = append(steps, a.world.Apply(from, action))
	}
	i := 0
	if len(steps) != 1 {
		i = slices.IndexFunc(steps, func(s world.Step) bool {
			return h.fields == nil || s.Hits == h.turn.checks && sameRules(s.Fired, h.turn.fired) && a.lastsAs(s, h.turn) && slices.Equal(a.fieldsOf(s.After), h.fields)
		})
	}
	if i >= 0 {
		t.Steps = append(t.Steps, steps[i])
	}
	return i >= 0
}

// lastsAs reports whether a step starts its timers for as long as a turn does, and
// finds the clock moved on if that does.
func (a *atlas) lastsAs(s world.Step, t *turn) bool {
	if a.world.Delay > 0 && s.ReadsClock() && (s.Now > s.Before.Clock) != t.ticks {
		return false
	}
	for _, start := range t.starts {
		if !slices.ContainsFunc(s.Outputs, func(out interp.Output) bool {
			return out.Step.Timer == start.timer && out.Step.Kind != model.Stop && a.world.Span(out).Least == start.span.Least && a.world.Span(out).Most == start.span.Most
		}) {
			return false
		}
	}
	return true
}
