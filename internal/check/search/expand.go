package search

import (
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// expander computes successors. Each goroutine has its own.
type expander struct {
	*catalog
	layout *layout
	canon  canonicaliser
	tuples tuples
	fields []uint32 // of the state in hand

	// quiet, if set, leaves out the actions that have stopped.
	quiet *model.Quiet

	keys      []uint64 // the successors, appended
	fresh     []*move  // the fresh moves among them, appended
	blocked   bool     // the bound on links held back a move
	exhausted bool
	missed    bool // the catalog lacked something, so the rest is not to be trusted

	recent recent
	probe  probe
}

func newExpander(c *catalog, l *layout) *expander {
	return &expander{catalog: c, layout: l, fields: make([]uint32, len(c.numbers)), canon: newCanonicaliser(c, l)}
}

// expand appends the successors of a packed state to keys, not yet canonical.
func (x *expander) expand(key []uint64) {
	x.layout.unpack(x.fields, key)
	x.blocked, x.missed = false, false
	n := len(x.locals)
	for a, id := range x.fields[:n] {
		l := &x.locals[a][id]
		x.missed = x.missed || !l.learnt
		for i := range l.own {
			if m := &l.own[i]; x.quiet == nil || !slices.Contains(x.quiet.Triggers, m.trigger) {
				x.apply(x.begin(key), a, m)
			}
		}
	}
	for link, id := range x.fields[n:] {
		if id == 0 {
			continue
		}
		c, place, to := &x.contents[link][id], x.layout.places[n+link], x.world.Links[link].To
		x.missed = x.missed || !c.learnt
		receive := x.locals[to][x.fields[to]].receive
		for _, t := range c.takes {
			switch {
			case x.quiet != nil && (world.Action{Fate: t.fate}).Quiet(*x.quiet):
			case t.fate == world.Lose:
				place.change(x.begin(key), id, t.rest)
			case int(t.arrival) >= len(receive) || receive[t.arrival] == nil:
				x.missed = true
			default:
				for i := range receive[t.arrival] {
					next := x.begin(key)
					place.change(next, id, t.rest)
					x.apply(next, to, &receive[t.arrival][i])
				}
			}
		}
	}
}

// begin starts a successor as a copy of its parent.
func (x *expander) begin(key []uint64) []uint64 {
	from := len(x.keys)
	for _, w := range key { //nolint:staticcheck // for a word or two, faster than a call to copy
		x.keys = append(x.keys, w)
	}
	return x.keys[from:]
}

// apply finishes the successor that begin started, or takes it back.
func (x *expander) apply(next []uint64, actor int, m *move) {
	x.layout.places[actor].change(next, x.fields[actor], m.next)
	for _, s := range m.sends {
		place := x.layout.places[s.field]
		id, after := place.get(next), uint32(unknown)
		if push := x.contents[int(s.field)-len(x.locals)][id].push; int(s.arrival) < len(push) {
			after = push[s.arrival]
		}
		if after < firstContent {
			x.missed, x.blocked = x.missed || after == unknown, true
			x.keys = x.keys[:len(x.keys)-len(next)]
			return
		}
		place.change(next, id, after-firstContent)
	}
	if m.fresh {
		if m.exhausted {
			x.exhausted, x.blocked = true, true
			x.keys = x.keys[:len(x.keys)-len(next)]
			return
		}
		x.fresh = append(x.fresh, m)
	}
}

// successors returns the canonical successors of one state.
func (x *expander) successors(key []uint64) []uint64 {
	x.keys, x.fresh = x.keys[:0], x.fresh[:0]
	x.expand(key)
	x.canon.apply(x.keys)
	return x.keys
}

// resting reports whether every actor of the state in hand is in a final state.
func (x *expander) resting() bool {
	for a := range x.locals {
		if !x.locals[a][x.fields[a]].node.Resting() {
			return false
		}
	}
	return true
}
