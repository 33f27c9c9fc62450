// Package live finds the values that can no longer matter in a world: those that
// no guard, branch, addressee, duration or property will read before they are
// written again. States that differ only in them behave alike, so a search may
// clear them. A value that only reaches the host, or another such value, is one too.
package live

import (
	"encoding/binary"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// maxWork bounds the work on actors that differ in config or in the inputs left to
// them, in parts times words times procedures. Past it, the rest share one analysis.
const maxWork = 1 << 20

// Analysis is what matters in one world. It is not safe for concurrent use.
type Analysis struct {
	world    *world.World
	fields   [][]bool // by message and field: some receiver reads it
	grew     bool     // fields did
	settled  bool     // fields is final
	general  map[*core.Program]dead
	variants map[string]dead
	work     int // spent on variants
}

// dead lists the words that do not matter, by the Index of a state that an actor is in.
type dead [][]int

// New analyses a world.
func New(w *world.World) *Analysis {
	a := &Analysis{world: w, general: map[*core.Program]dead{}, variants: map[string]dead{}}
	for _, msg := range w.Table.Messages {
		a.fields = append(a.fields, make([]bool, len(msg.Fields)))
	}
	for a.grew = true; a.grew; {
		a.grew = false
		for _, p := range w.Core.Programs {
			newFlow(a, p, p.Parts[0], nil).solve(a.offered) // any one part shows every field that is read
		}
	}
	a.settled = true
	return a
}

func (a *Analysis) offered(in *model.Input) bool {
	return slices.ContainsFunc(a.world.Members, func(m *world.Member) bool { return slices.Contains(m.Group.Inputs, in) })
}

// Clear clears what cannot matter in a node that is not yet shared.
func (a *Analysis) Clear(n *world.Node) {
	d := a.variant(n)
	for _, p := range n.Parts {
		for _, word := range d[n.Vars[p.State.Word]] {
			n.Vars[word] = 0
		}
	}
}

// variant narrows the analysis to a node's config, and to the inputs that its user has left.
func (a *Analysis) variant(n *world.Node) dead {
	key := []byte{byte(n.Machine.Index)}
	for _, in := range n.Machine.Inputs {
		key = append(key, byte(model.Truth(a.world.MayGive(n, in))))
	}
	for _, v := range n.Machine.Vars {
		if fixed(v) {
			key = binary.AppendVarint(key, int64(n.Vars[v.Index]))
		}
	}
	d, ok := a.variants[string(key)]
	if !ok && a.work > maxWork {
		if a.general[n.Program] == nil {
			a.general[n.Program] = a.solve(n.Program, nil, a.offered)
		}
		return a.general[n.Program]
	} else if !ok {
		a.work += len(n.Parts) * len(n.Words) * len(n.Procedures)
		d = a.solve(n.Program, n.Vars, func(in *model.Input) bool { return a.world.MayGive(n, in) })
		a.variants[string(key)] = d
	}
	return d
}

// fixed reports whether a variable is a config whose value no renaming changes.
func fixed(v *model.Var) bool {
	return v != nil && v.Kind == model.Config && (v.Type.Kind == model.Bool || v.Type.Kind == model.Enumerated || v.Type.Kind == model.Int)
}

// Trim returns a packet without the fields that no receiver reads.
func (a *Analysis) Trim(p world.Packet) world.Packet {
	p.Fields = slices.Clone(p.Fields)
	for i, f := range p.Message.Fields {
		if !a.fields[p.Message.Index][i] {
			p.Fields[i] = 0
			clear(p.Fields[f.Cells:][:len(f.Type.Cells())])
		}
	}
	return p
}

// solve looks at each part in turn, knowing only that part's state. A word is dead
// if the state of any one part shows it to be.
func (a *Analysis) solve(p *core.Program, config []model.Value, given func(*model.Input) bool) dead {
	d := make(dead, len(p.Machine.States))
	for _, part := range p.Parts {
		f := newFlow(a, p, part, config)
		live := f.solve(given)
		for _, s := range p.Slots {
			if s.Scratch || s.Role != core.Draft && (s.Role != core.Variable || s.Var.Kind == model.Config) {
				continue
			}
			for _, v := range f.values(s) {
				for _, state := range part.Machine.States {
					if live[v.place]&f.bit(state) == 0 {
						d[state.Index] = append(d[state.Index], v.words()...)
					}
				}
			}
		}
	}
	return d
}
