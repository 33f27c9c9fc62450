package promela

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// export is one model being written.
type export struct {
	*world.World
	roles   []*role
	starts  [][][][]model.Value // for each order of the actors' own tokens, each actor's possible memories
	draws   int                 // the most plain tokens that one actor draws
	scales  map[int]*scale      // by Type.Size
	clock   timeUnit
	packet  packetLayout
	stages  []stage
	decides bool // some event can go several ways

	names   map[string]string
	taken   map[string]bool
	scratch []string
	err     error
}

// role is a program with its actors, which are one array.
type role struct {
	*core.Program
	members []*world.Member
	cells   []cell                // of its record
	fixed   map[*core.Slot]bool   // those that are the same for all, always
	posted  map[*core.Handler]int // the stage of each that has been posted
	zeroed  []string              // scratch that an event begins with at 0
	checked []*model.Property     // those that its events can hit
}

// cell is one word of a value, of a message or of an actor.
type cell struct {
	name  string
	t     model.Type
	word  int // in an actor's memory; -1 for a count that the world keeps
	limit int // of such a count
}

func newExport(w *world.World) *export {
	x := &export{World: w, scales: map[int]*scale{}, names: map[string]string{}, taken: map[string]bool{}}
	for _, p := range w.Core.Programs {
		r := &role{Program: p, fixed: map[*core.Slot]bool{}, posted: map[*core.Handler]int{}}
		r.members = slices.DeleteFunc(slices.Clone(w.Members), func(m *world.Member) bool { return m.Program != p })
		if len(r.members) > 0 {
			x.roles = append(x.roles, r)
		}
	}
	x.findStarts()
	x.findUnit()
	x.findScales()
	for _, r := range x.roles {
		x.survey(r)
	}
	x.sizeScales()
	x.layOutPackets()
	return x
}

// refuse records the first reason why there can be no model.
func (x *export) refuse(format string, args ...any) {
	if x.err == nil {
		x.err = fmt.Errorf(format, args...)
	}
}

// findStarts sorts the initial states by the order of the actors' own tokens. Within one
// order, each actor has its config whatever the others have.
func (x *export) findStarts() {
	orders, seen := map[string]int{}, map[string]bool{}
	for s := range x.Initials {
		var order []model.Value
		for _, n := range s.Nodes {
			for i, t := range n.Words {
				if t.Kind == model.Ordinal && i < len(n.Machine.Vars) && n.Machine.Vars[i].Kind == model.Config {
					order = append(order, n.Vars[i])
				}
			}
		}
		key := fmt.Sprint(order)
		if _, known := orders[key]; !known {
			orders[key], x.starts = len(x.starts), append(x.starts, make([][][]model.Value, len(s.Nodes)))
		}
		for i, n := range s.Nodes {
			if id := fmt.Sprint(key, i, " ", n.Key()); !seen[id] {
				seen[id], x.starts[orders[key]][i] = true, append(x.starts[orders[key]][i], n.Vars)
			}
		}
	}
}

// memories returns all that some actors may begin with.
func (x *export) memories(members ...*world.Member) (all [][]model.Value) {
	for _, order := range x.starts {
		for _, m := range members {
			all = append(all, order[m.Index]...)
		}
	}
	return all
}

// survey finds what a role must keep in the state.
func (x *export) survey(r *role) {
	written := map[*core.Slot]bool{}
	r.Walk(func(s *core.Stmt) {
		if written[s.Slot] = true; s.Output != nil {
			written[s.Output.Slot] = true
		}
	}, nil)
	memories := x.memories(r.members...)
	for _, slot := range r.Slots {
		varies := slices.ContainsFunc(memories, func(m []model.Value) bool {
			return !slot.Scratch && slot.Role != core.Draft && m[slot.Word] != memories[0][slot.Word]
		})
		switch {
		case slot.Scratch:
		case slot.Role == core.Variable && !written[slot] && !varies && x.scaleOf(slot.Type) == nil:
			r.fixed[slot] = true
		default:
			r.cells = append(r.cells, x.cellsOf(slot)...)
		}
	}
	counts := map[string]int{}
	for _, m := range r.members {
		counts["draws"] = max(counts["draws"], x.mostDraws(m))
		for _, in := range m.Group.Inputs {
			if name, limit := x.counter(m, in); name != "" {
				counts[name] = max(counts[name], limit)
			}
		}
	}
	x.draws = max(x.draws, counts["draws"])
	for _, name := range sortedKeys(counts) {
		if counts[name] > 0 {
			r.cells = append(r.cells, cell{name: name, word: -1, limit: counts[name]})
		}
	}
}

// counter names what counts an input of an actor, if anything does.
func (x *export) counter(m *world.Member, in *model.Input) (name string, limit int) {
	switch {
	case m.Group.Limits[in] > 0:
		return x.name("given", in.Path()), m.Group.Limits[in]
	case in.Counted:
		return "calls", x.Calls
	}
	return "", 0
}

// mostDraws bounds the plain tokens that an actor draws in a run.
func (x *export) mostDraws(m *world.Member) int {
	shared, own := 0, 0
	for _, h := range x.handlers(m) {
		draws := 0
		reach(h, func(s *core.Stmt, posted bool) {
			if s.Kind == core.Choose && s.Slot.Type.Kind == model.Token {
				if draws++; posted {
					draws += x.MaxDraws()
				}
			}
		})
		switch in := h.Trigger.Input; {
		case draws == 0:
		case in != nil && m.Group.Limits[in] > 0:
			own += draws * m.Group.Limits[in]
		case in != nil && in.Counted:
			shared = max(shared, draws*x.Calls)
		default:
			return x.MaxDraws()
		}
	}
	return min(shared+own, x.MaxDraws())
}

// handlers returns those that an event at an actor can begin with.
func (x *export) handlers(m *world.Member) []*core.Handler {
	return slices.DeleteFunc(slices.Clone(m.Program.Handlers), func(h *core.Handler) bool {
		return h.Trigger.Kind == model.Entry || h.Trigger.Kind == model.User && !slices.Contains(m.Group.Inputs, h.Trigger.Input)
	})
}

// reach visits each statement that an event can lead to, and says whether it is in a handler that was posted.
func reach(h *core.Handler, visit func(s *core.Stmt, posted bool)) {
	queue := []*core.Handler{h}
	for i := 0; i < len(queue); i++ {
		var walk func(*core.Stmt)
		walk = func(s *core.Stmt) {
			if visit(s, i > 0); s.Kind == core.Call {
				core.Walk(s.Procedure.Body, walk)
			} else if s.Kind == core.Post && !slices.Contains(queue[1:], s.Handler) {
				queue = append(queue, s.Handler)
			}
		}
		core.Walk(slices.Concat(queue[i].Before, queue[i].After), walk)
		for _, d := range queue[i].Dispatches {
			for _, c := range d.Cases {
				core.Walk(c.Do.Body, walk)
			}
		}
	}
}

func (x *export) role(p *core.Program) *role {
	if i := slices.IndexFunc(x.roles, func(r *role) bool { return r.Program == p }); i >= 0 {
		return x.roles[i]
	}
	return &role{Program: p}
}

// room returns how many entries a list can come to have.
func (x *export) room(list model.Type) int {
	if list.Element().Kind == model.Identity {
		return min(list.Size, len(x.Members))
	}
	return list.Size
}

// spread returns the cells of a value: itself, or a list's length and then its entries' fields.
func (x *export) spread(t model.Type, head, cells int, names ...string) []cell {
	all := []cell{{name: x.name("v", names...), t: t, word: head}}
	for i := 0; t.Kind == model.List && i < x.room(t); i++ {
		for _, f := range t.Record.Fields {
			all = append(all, cell{name: x.name("v", slices.Concat(names, []string{strconv.Itoa(i), f.Name})...), t: f.Type, word: cells + len(all) - 1})
		}
	}
	return all
}

func (x *export) cellsOf(slot *core.Slot) (all []cell) {
	switch slot.Role {
	case core.Draft:
		for _, f := range slot.Message.Fields {
			all = append(all, x.fieldCells(slot, f)...)
		}
		return all
	case core.Running:
		return []cell{{name: x.name("t", slot.Name), t: slot.Type, word: slot.Word}}
	case core.Note:
		return []cell{{name: x.name("note", slot.Name, strconv.Itoa(slot.Word)), t: slot.Type}}
	case core.State, core.Exists:
		return []cell{{name: x.name("its", slot.Name), t: slot.Type, word: slot.Word}}
	}
	return x.spread(slot.Type, slot.Word, slot.Cells, slot.Name)
}

func (x *export) fieldCells(draft *core.Slot, f *model.Field) []cell {
	return x.spread(f.Type, draft.Word+f.Index, draft.Word+f.Cells, "", draft.Name, f.Name)
}

// temporary declares a scratch variable.
func (x *export) temporary(kind string, names ...string) string {
	return x.hide(x.name(kind, names...))
}

func (x *export) hide(name string) string {
	if !x.taken["hidden "+name] {
		x.taken["hidden "+name], x.scratch = true, append(x.scratch, name)
	}
	return name
}

func (x *export) stateName(r *role, s *model.State) string {
	return x.name("in", r.Machine.Name, s.Path())
}

// writeRole declares the state of a machine's actors.
func (x *export) writeRole(out *text, r *role) {
	out.line("")
	for _, s := range r.Machine.States {
		out.line("#define %s %d", x.stateName(r, s), s.Index)
	}
	out.block("typedef "+x.name("type", r.Machine.Name)+" {", "}", func() {
		for _, c := range r.cells {
			switch {
			case c.word < 0:
				out.line("unsigned %s : %d;", c.name, bitsFor(c.limit))
			case c.t.Kind == model.StateName:
				out.line("unsigned %s : %d;", c.name, bitsFor(len(r.Machine.States)-1))
			case signed(c.t):
				out.line("%s %s;", storage(max(x.width(c.t)-1, 9)), c.name)
			default:
				out.line("unsigned %s : %d;", c.name, x.width(c.t))
			}
		}
	})
	out.line("%s %s[%d];", x.name("type", r.Machine.Name), x.name("the", r.Machine.Name), len(r.members))
}
