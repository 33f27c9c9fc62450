package search

import (
	"encoding/binary"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// views keeps conditions off the hot path. One that is about each actor alone
// is evaluated once for each move. The others see only a few values of each
// actor, its view, and are evaluated once for each combination of views.
type views struct {
	world         *world.World
	single, joint []condition
	seen          []*core.Expr        // what the joint conditions read
	numbers       []map[string]uint32 // by actor
}

type condition struct {
	property *model.Property
	expr     *model.Expr
}

func newViews(w *world.World) *views {
	v := &views{world: w}
	for range w.Members {
		v.numbers = append(v.numbers, map[string]uint32{})
	}
	for _, p := range w.Properties {
		for i, c := range p.Conditions {
			quantifiers := 0
			var seen []*core.Expr
			w.Core.Conditions[p][i].Walk(func(e *core.Expr) {
				switch e.Op {
				case core.All, core.Some, core.Count:
					quantifiers++
				case core.At:
					seen = append(seen, e)
				}
			})
			if p.Kind == model.Always && c.Op == model.OpAll && quantifiers == 1 {
				v.single = append(v.single, condition{p, c})
			} else {
				v.joint, v.seen = append(v.joint, condition{p, c}), append(v.seen, seen...)
			}
		}
	}
	return v
}

// of numbers what the joint conditions see of a node.
func (v *views) of(n *world.Node) uint32 {
	scope := interp.Scope{Actor: n.Actor}
	var key []byte
	for _, e := range v.seen {
		switch seen := e.Args[0]; {
		case e.Program != n.Program:
		case seen.Type.Kind == model.List || seen.Reads(core.At, core.Actor):
			// It has no value of one word, or none without the other actors.
			for _, slot := range slotsIn(seen, n.Program) {
				for _, v := range append(n.Vars[slot.Word:][:1:1], n.Vars[slot.Cells:][:len(slot.Type.Cells())]...) {
					key = binary.AppendVarint(key, int64(v))
				}
			}
		default:
			key = binary.AppendVarint(key, int64(scope.Eval(seen)))
		}
	}
	numbers := v.numbers[n.Self.Actor()]
	id, ok := numbers[string(key)]
	if !ok {
		id = uint32(len(numbers))
		numbers[string(key)] = id
	}
	return id
}

// slotsIn returns the slots of a program's memory that an expression reads.
func slotsIn(e *core.Expr, p *core.Program) (slots []*core.Slot) {
	e.Walk(func(e *core.Expr) {
		slots = append(slots, e.Slot)
		for _, d := range e.Dispatches {
			slots = append(slots, d.Part.State, d.Part.Exists)
			for _, c := range d.Cases {
				slots = append(slots, slotsIn(c.If, p)...)
			}
		}
	})
	return slices.DeleteFunc(slots, func(s *core.Slot) bool { return s == nil || s.Scratch || !slices.Contains(p.Slots, s) })
}

// alone returns the properties that a node breaks by itself.
func (v *views) alone(n *world.Node) uint64 {
	return v.hits(v.single, &world.State{Nodes: []*world.Node{n}})
}

// hits has a property's bit if it is an always and a condition is false, or of
// another kind and the condition is true.
func (v *views) hits(conditions []condition, s *world.State) (hits uint64) {
	for _, c := range conditions {
		if v.world.Holds(s, c.expr) != (c.property.Kind == model.Always) {
			hits |= 1 << c.property.Index
		}
	}
	return hits
}

// tuples is a trie from the actors' views to the hits of the joint conditions.
type tuples struct {
	nodes  [][]uint32 // by view: the next node, or at the last actor the leaf; 0 for none
	leaves []uint64
	bytes  int64
}

// maxTupleBytes bounds one worker's trie, which starts afresh when it is full.
const maxTupleBytes = 8 << 20

// joint returns the hits of the joint conditions on the state in hand.
func (x *expander) joint() uint64 { return x.tuples.joint(x.catalog, x.fields) }

// all returns the hits of all conditions on a state.
func (t *tuples) all(c *catalog, fields []uint32) uint64 {
	hits := t.joint(c, fields)
	for a, locals := range c.locals {
		hits |= locals[fields[a]].broken
	}
	return hits
}

func (t *tuples) joint(c *catalog, fields []uint32) uint64 {
	if t.nodes == nil || t.bytes > maxTupleBytes {
		*t = tuples{nodes: make([][]uint32, 1), leaves: make([]uint64, 1)}
	}
	at := uint32(0)
	for a := range c.locals {
		view := c.locals[a][fields[a]].view
		if int(view) >= len(t.nodes[at]) || t.nodes[at][view] == 0 {
			t.nodes[at], t.bytes = extend(t.nodes[at], view, &t.bytes, 4), t.bytes+24
			if a < len(c.locals)-1 {
				t.nodes = append(t.nodes, nil)
				t.nodes[at][view] = uint32(len(t.nodes) - 1)
			} else {
				t.leaves = append(t.leaves, c.views.hits(c.views.joint, c.state(fields)))
				t.nodes[at][view] = uint32(len(t.leaves) - 1)
			}
		}
		at = t.nodes[at][view]
	}
	return t.leaves[at]
}
