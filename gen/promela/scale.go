package promela

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// scale is the times, or the ordered tokens of one size. Only their order counts, so
// after each event those in use are numbered 1, 2, ..., shifted left to leave room for
// the next event's draws between them.
type scale struct {
	name  string // of the variable that says how many are in use
	shift int
	most  int // in use at once
}

// Past these, the model asserts that it is no longer within its limits.
const maxShift, maxInUse = 4, 60

// span is more than any value on the scale, even within an event.
func (s *scale) span() int { return (s.most + 3) << s.shift }

// scaleOf returns nil for a type that gets no new values in a run.
func (x *export) scaleOf(t model.Type) *scale {
	if !t.Relative() {
		return nil
	}
	return x.scales[t.Size]
}

func (x *export) findScales() {
	for _, r := range x.roles {
		r.Walk(func(s *core.Stmt) {
			if s.Kind != core.Choose || s.Slot.Type.Kind != model.Ordinal {
				return
			}
			size := s.Slot.Type.Size
			if x.scales[size] == nil {
				x.scales[size] = &scale{name: fmt.Sprint("tokens_", size)}
			}
			x.scales[size].shift = min(x.scales[size].shift+1, maxShift)
		}, func(e *core.Expr) {
			if e.Op == core.Now {
				x.scales[0] = &scale{name: "times"}
			}
		})
	}
}

func (x *export) sizeScales() {
	count := func(t model.Type, times int) {
		if s := x.scaleOf(t); s != nil {
			s.most = min(s.most+times, maxInUse)
		}
	}
	for _, r := range x.roles {
		for _, c := range r.cells {
			count(c.t, len(r.members))
		}
	}
	for _, msg := range x.Table.Messages {
		for _, t := range x.Words(msg) {
			count(t, len(x.Links)*x.InFlight)
		}
	}
}

func (x *export) writeScales(out *text) {
	if len(x.scales) == 0 {
		return
	}
	out.line("")
	out.line("/* Only the order of times and of ordered tokens counts, so each event numbers them afresh. These say how many are in use. */")
	span := 0
	for _, size := range sortedKeys(x.scales) {
		s, own := x.scales[size], 0
		for _, m := range x.Members {
			if slices.ContainsFunc(m.Machine.VarsOf(model.Config), func(v *model.Var) bool { return x.scaleOf(v.Type) == s }) {
				own++
			}
		}
		if own > 0 && own < len(x.Members) {
			x.refuse("only some actors have an ordered token of their own, of a size that is also drawn")
		}
		out.line("byte %s = %d;", s.name, own)
		span = max(span, s.span())
	}
	if x.scales[0] != nil {
		out.line("byte clock = 1;")
	}
	out.line("hidden short rank[%d];", span+1)
}

// drawOrdered puts a token anywhere among those in use, or where they collide, on one. Each
// draw of an event takes a finer step than the one before.
func (s scope) drawOrdered(slot *core.Slot) code {
	on := s.x.scaleOf(slot.Type)
	earlier := s.zeroed(s.x.temporary("drawn", on.name))
	count, place := fmt.Sprintf("((%s + 1) << %s)", on.name, earlier), "(2 * digit + 1)"
	if s.x.Spec.Network.Collision {
		count, place = "(2 * "+count+" - 1)", "(digit + 1)"
	}
	return choice(
		arm{condition: fmt.Sprintf("%s < %d", earlier, on.shift), body: slices.Concat(
			s.x.digit(count), do("%s++", earlier), do("%s = %s << (%d - %s)", s.slot(slot), place, on.shift, earlier))},
		arm{condition: "true", body: do("within_limits = false")})
}

// renumber gives the values on each scale their ranks.
func (x *export) renumber() (c code) {
	i, end := x.temporary("slot", "index"), x.temporary("scale", "end")
	upTo := func(end string, body code) code {
		return long(body.steps()+6, "%s = 0; do :: %[1]s < %s -> %s; %[1]s++ :: else -> break od", i, end, body.oneLine())
	}
	for _, size := range sortedKeys(x.scales) {
		on := x.scales[size]
		var mark, change code
		for _, m := range x.Members {
			s := x.actor(m)
			for _, cell := range s.role.cells {
				if x.scaleOf(cell.t) == on {
					mark, change = append(mark, do("rank[%s] = 1", s.read(cell.name))...), append(change, do("%s = rank[%[1]s]", s.read(cell.name))...)
				}
			}
		}
		for _, msg := range x.Table.Messages {
			var marks, changes code
			for _, at := range x.packet.places[msg] {
				if word := slot(i)(at.word); x.scaleOf(at.t) == on {
					marks = append(marks, do("rank[%s] = 1", at.get(word))...)
					changes = append(changes, do("%s = (%[1]s & ~%d) | (rank[%s] << %d)", word, (1<<at.width-1)<<at.shift, at.get(word), at.shift)...)
				}
			}
			if inPackets := func(body code) code {
				return upTo(fmt.Sprint(len(x.Links)*x.InFlight), long(body.steps()+4, "if :: kind(net0[%s]) == %s -> %s :: else fi", i, x.name("msg", msg.Name), body.oneLine()))
			}; marks != nil && len(x.Links) > 0 {
				mark, change = append(mark, inPackets(marks)...), append(change, inPackets(changes)...)
			}
		}
		c = slices.Concat(c, do("%s = (%s + 3) << %d", end, on.name, on.shift), upTo(end, do("rank[%s] = 0", i)), mark, do("rank[0] = 0"), do("%s = 0", on.name),
			upTo(end, long(6, "if :: rank[%s] -> %s++; rank[%[1]s] = %[2]s << %d :: else fi", i, on.name, on.shift)), change,
			when(fmt.Sprintf("%s > %d", on.name, on.most), do("%s = false", x.hide("within_limits"))))
		if size == 0 {
			c = append(c, do("clock = (rank[clock] -> rank[clock] : times + 1)")...)
		}
	}
	return c
}
