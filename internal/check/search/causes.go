package search

import (
	"cmp"
	"math/bits"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// blame says which clauses answer for an event that breaks a property.
type blame struct {
	world   *world.World
	touches map[*model.Property]map[*model.Rule]bool
}

// goals returns the causes of a deed breaking some properties. Of several rules,
// those count that write what the property reads, or hold one of its checks.
func (b *blame) goals(d *deed, broken uint64) (goals []goal) {
	for ; broken != 0; broken &= broken - 1 {
		p, before := b.world.Table.Properties[bits.TrailingZeros64(broken)], len(goals)
		for _, every := range []bool{len(d.fired) == 1, true} {
			for _, f := range d.fired {
				if every || b.touching(p)[f.Rule] {
					goals = append(goals, goal{property: p, clause: f.Rule.Clause})
				}
			}
			if len(goals) > before {
				break
			}
		}
		if len(d.fired) == 0 {
			goals = append(goals, goal{property: p, clause: cmp.Or(d.after.Machine.Unhandled[d.trigger.Kind], "no rule for "+d.trigger.String())})
		}
	}
	return goals
}

func (b *blame) touching(p *model.Property) map[*model.Rule]bool {
	if rules := b.touches[p]; rules != nil {
		return rules
	}
	rules := map[*model.Rule]bool{}
	for _, program := range b.world.Core.Programs {
		var read []*core.Slot
		for _, c := range b.world.Core.Conditions[p] {
			read = append(read, slotsIn(c, program)...)
		}
		var touches func(body []*core.Stmt) bool
		touches = func(body []*core.Stmt) (found bool) {
			core.Walk(body, func(s *core.Stmt) {
				found = found || s.Property == p || slices.Contains(read, s.Slot) ||
					s.Output != nil && slices.Contains(read, s.Output.Slot) || s.Procedure != nil && touches(s.Procedure.Body)
			})
			return found
		}
		for _, proc := range program.Procedures {
			rules[proc.Rule] = rules[proc.Rule] || touches(proc.Body)
		}
	}
	if b.touches == nil {
		b.touches = map[*model.Property]map[*model.Rule]bool{}
	}
	b.touches[p] = rules
	return rules
}

// clauses returns a property's causes among some goals, in the table's order.
func (b *blame) clauses(p *model.Property, goals map[goal]bool) (clauses []string) {
	for g := range goals {
		if g.property == p && g.clause != "" {
			clauses = append(clauses, g.clause)
		}
	}
	var order []string
	for _, m := range b.world.Table.Machines {
		for _, r := range m.Rules {
			order = append(order, r.Clause)
		}
	}
	slices.SortFunc(clauses, func(x, y string) int {
		return cmp.Or(cmp.Compare(uint(slices.Index(order, x)), uint(slices.Index(order, y))), cmp.Compare(x, y))
	})
	return clauses
}

// findCauses goes over the expanded states again, for the moves that break the
// properties that have failed. That keeps the work out of a search in which none does.
func (s *search) findCauses(failed uint64) {
	x, blamed := s.workers[0], map[*deed]uint64{}
	after := make([]uint32, len(x.fields))
	for i := uint32(0); i < s.expanded; i++ {
		if i%(1<<16) == 0 && s.ctx.Err() != nil {
			s.stop("interrupted")
			return
		}
		key := s.store.at(i)
		s.layout.unpack(x.fields, key)
		intact := failed &^ x.tuples.all(s.catalog, x.fields)
		if intact == 0 {
			continue
		}
		try := func(actor, link int, rest uint32, moves []move) {
			for j := range moves {
				m := &moves[j]
				broken := m.hits
				if locals := x.locals[actor]; locals[m.next].view != locals[x.fields[actor]].view {
					copy(after, x.fields)
					after[actor] = m.next
					broken |= x.tuples.joint(s.catalog, after)
				}
				if broken &= intact; broken == 0 || broken&^blamed[m.deed] == 0 || !x.allows(key, actor, link, rest, m) {
					continue
				}
				blamed[m.deed] |= broken
				for _, g := range s.blame.goals(m.deed, broken) {
					s.met[g] = true
				}
			}
		}
		for a, locals := range x.locals {
			try(a, -1, 0, locals[x.fields[a]].own)
		}
		for link, id := range x.fields[len(x.locals):] {
			to := s.world.Links[link].To
			for _, t := range x.contents[link][id].takes {
				if t.fate != world.Lose {
					try(to, link, t.rest, x.locals[to][x.fields[to]].receive[t.arrival])
				}
			}
		}
	}
}

// allows reports whether the bounds let the state in hand make a move, after a
// link, if it is not -1, is left with some rest.
func (x *expander) allows(key []uint64, actor, link int, rest uint32, m *move) bool {
	x.keys, x.fresh = x.keys[:0], x.fresh[:0]
	next := x.begin(key)
	if field := len(x.locals) + link; link >= 0 {
		x.layout.places[field].change(next, x.fields[field], rest)
	}
	x.apply(next, actor, m)
	return len(x.keys) > 0
}
