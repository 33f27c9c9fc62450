package promela

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// acting returns the scope of the actor that has an event in hand.
func (x *export) acting(r *role, upon model.Trigger) scope {
	return scope{x: x, role: r, index: "me", self: "self", upon: upon}
}

// arrive is what an event does before any handler that it posts.
func (s scope) arrive(h *core.Handler) (c code) {
	switch t := h.Trigger; {
	case t.Timer != nil && t.Timer.Keyed:
		c = do("%s = %[1]s & ~only(peer)", s.slot(h.Timer))
	case t.Timer != nil:
		c = do("%s = 0", s.slot(h.Timer))
	case t.Message != nil:
		words := len(s.x.packet.widths)
		c = append(long(words, "%s", s.x.move(s.x.held("in"), slot("at"))), when("!copy", long(8+2*words, "take(at)"))...)
	default:
		for _, f := range t.Fields() {
			c = append(c, s.decide(f, "true")...)
		}
	}
	c = append(c, s.dispatch(h)...)
	if in := h.Trigger.Input; in != nil {
		if h.Open {
			c = append(c, when("handled == 0", do("%s = true", s.x.hide("blocked")))...)
		}
		counted := map[string][]string{} // the actors, by what counts the input for them
		for i, m := range s.role.members {
			if name, _ := s.x.counter(m, in); name != "" && slices.Contains(m.Group.Inputs, in) {
				counted[name] = append(counted[name], fmt.Sprintf("(me == %d)", i))
			}
		}
		for _, name := range sortedKeys(counted) {
			if len(counted[name]) == len(s.role.members) {
				counted[name] = []string{"true"}
			}
			c = append(c, when(join("||", counted[name]...), do("%s++", s.read(name)))...)
		}
	}
	return c
}

func (s scope) dispatch(h *core.Handler) (c code) {
	for _, d := range h.Dispatches {
		c = append(c, s.pickCase(d)...)
	}
	c = slices.Concat(c, do("%s = 0", s.x.hide("handled")), s.body(h.Before))
	for _, d := range h.Dispatches {
		c = append(c, s.fire(d)...)
	}
	return c
}

func (s scope) picked(d *core.Dispatch) string { return s.x.temporary("picked", d.Part.Machine.Name) }

// pickCase notes the number of the first case that applies, from 1.
func (s scope) pickCase(d *core.Dispatch) code {
	var arms []guarded
	for i, c := range d.Cases {
		in := s.in(d.Part, c.In)
		arms = append(arms, guarded{s.prepare(in, c.If), arm{condition: join("&&", in, s.truth(c.If)), body: do("%s = %d", s.picked(d), i+1)}})
	}
	return append(do("%s = 0", s.picked(d)), when(s.exists(d.Part), firstOf(arms))...)
}

// guarded is an arm, with the decisions that its condition needs.
type guarded struct {
	first code
	arm
}

func firstOf(all []guarded) code {
	if len(all) == 0 {
		return nil
	}
	var arms []arm
	for i, a := range all {
		if i > 0 && a.first != nil {
			arms = append(arms, arm{condition: "true", body: firstOf(all[i:])})
			break
		}
		arms = append(arms, a.arm)
	}
	return slices.Concat(all[0].first, choice(arms...))
}

// fire runs the case that a part has picked, once.
func (s scope) fire(d *core.Dispatch) code {
	var arms []arm
	for i, c := range d.Cases {
		if s.truth(c.If) == "false" {
			continue
		}
		begin := slices.Concat(do("%s = 0", s.picked(d)), do("handled = handled | %d", 1<<d.Part.Machine.Place()))
		arms = append(arms, arm{fmt.Sprintf("%s == %d", s.picked(d), i+1), c.Do.Rule.Cite() + " " + c.Do.Rule.Title, append(begin, s.body(c.Do.Body)...)})
	}
	return choice(arm{condition: s.exists(d.Part), body: choice(arms...)}, arm{condition: "true", body: do("%s = 0", s.picked(d))})
}

func (s scope) body(body []*core.Stmt) (c code) {
	for _, stmt := range body {
		c = append(c, s.stmt(stmt)...)
	}
	return c
}

func (s scope) stmt(stmt *core.Stmt) code {
	switch stmt.Kind {
	case core.Assign:
		return append(s.prepare("true", stmt.Value), s.assign(stmt)...)
	case core.If:
		var arms []guarded
		for _, a := range stmt.Arms {
			next := guarded{s.prepare("true", a.If), arm{condition: s.truth(a.If)}}
			if next.condition != "false" {
				next.body = s.body(a.Body)
			}
			if a.Source != nil {
				next.remark = a.Source.Label
			}
			if arms = append(arms, next); next.condition == "true" {
				break
			}
		}
		return firstOf(arms)
	case core.Choose:
		return s.choose(stmt.Slot)
	case core.Emit:
		return append(s.prepare("true", stmt.Output.To), s.emit(stmt.Output)...)
	case core.Enter:
		return do("%s = %s", s.slot(stmt.Slot), s.x.stateName(s.role, stmt.State))
	case core.Call:
		return s.body(stmt.Procedure.Body)
	case core.Give:
		if stmt.Afresh {
			return append(s.pickCase(stmt.Dispatch), s.fire(stmt.Dispatch)...)
		}
		return s.fire(stmt.Dispatch)
	case core.Post:
		return s.post(stmt.Handler)
	case core.Check:
		claim := s.truth(stmt.Value)
		if stmt.Property.Kind == model.Sometimes {
			claim = not(claim)
		}
		return append(s.prepare("true", stmt.Value), when(not(claim), s.hit(stmt.Property))...)
	}
	panic("promela: a statement has no translation")
}

// hit notes what to assert if the event is taken.
func (s scope) hit(p *model.Property) code {
	if !slices.Contains(s.role.checked, p) {
		s.role.checked = append(s.role.checked, p)
	}
	return do("%s = false", s.x.claim(p))
}

// claim returns the variable to assert, which names a property in Spin's report.
func (x *export) claim(p *model.Property) string {
	if p.Kind == model.Sometimes {
		return x.temporary("never", p.Name)
	}
	return x.temporary("holds", p.Name)
}

// limit notes if a number that is about to be kept has outgrown its bits.
func (s scope) limit(e *core.Expr, value string) code {
	if !signed(e.Type) || !e.Reads(core.Add, core.Sub, core.Mul, core.Div) {
		return nil
	}
	return when(fmt.Sprintf("!fits(%s, %d)", value, s.x.width(e.Type)), do("%s = false", s.x.hide("within_limits")))
}

func (s scope) assign(stmt *core.Stmt) (c code) {
	target, e := s.place(stmt.Slot, stmt.Field), stmt.Value
	if e.Type.Kind == model.List && (e.Op == core.With || e.Op == core.Without) {
		return s.alterList(target, e)
	}
	var values []string
	if e.Op != core.Compose {
		values = s.words(e)
		c = s.limit(e, values[0])
	} else {
		for _, f := range stmt.Slot.Message.Fields {
			value := &core.Expr{Type: f.Type}
			if i := slices.Index(e.Fields, f); i >= 0 {
				value = e.Args[i]
			}
			values, c = append(values, s.words(value)...), append(c, s.limit(value, s.expr(value))...)
		}
	}
	// Cells that are made from one another are all read before any is written.
	circular := false
	e.Walk(func(e *core.Expr) { circular = circular || e.Slot == stmt.Slot })
	if circular && len(target) > 1 {
		var copies []string
		for i := range values {
			copies = append(copies, s.x.temporary("cell", fmt.Sprint(i)))
		}
		c, values = append(c, copyWords(copies, values)...), copies
	}
	return append(c, copyWords(target, values)...)
}

func (s scope) choose(slot *core.Slot) code {
	switch slot.Type.Kind {
	case model.Opaque:
		return do("%s = self", s.slot(slot))
	case model.Ordinal:
		return s.drawOrdered(slot)
	}
	token := fmt.Sprintf("%d * %s + self", len(s.x.Members), s.read("draws"))
	if s.x.Spec.Network.Collision {
		token = "2 * (" + token + ") + collide"
	}
	draw := slices.Concat(do("%s = %s", s.slot(slot), token), do("%s++", s.read("draws")))
	if s.x.draws < s.x.MaxDraws() {
		return draw
	}
	return choice(arm{condition: fmt.Sprintf("%s < %d", s.read("draws"), s.x.draws), body: draw}, arm{condition: "true", body: do("%s = true", s.x.hide("blocked"))})
}

func (s scope) emit(o *core.Output) code {
	switch {
	case o.Action == core.Do:
		return nil
	case o.Action == core.Send:
		return s.send(o)
	case o.To == nil:
		return do("%s = %d", s.slot(o.Slot), model.Truth(o.Action == core.Start))
	case o.Action == core.Start:
		return do("%s = %[1]s | only(%s)", s.slot(o.Slot), s.expr(o.To))
	}
	return do("%s = %[1]s & ~only(%s)", s.slot(o.Slot), s.expr(o.To))
}

const postInline = `
/* The stages of the signals and entries that are waiting, from queue_front up to queue_back. */
hidden short queue[%[1]d];
#define queue_at(i) queue[%[2]d + (i)]
`

// post puts a handler's stage on the queue.
func (s scope) post(h *core.Handler) code {
	x := s.x
	if s.role.posted[h] == 0 {
		s.role.posted[h] = x.reserve(s.role.Machine.Name + ": " + h.Trigger.From(nil))
		at := x.acting(s.role, h.Trigger)
		x.fill(s.role.posted[h], append(at.dispatch(h), at.body(h.After)...), x.next())
	}
	posted, front, back := s.zeroed(x.hide("posted")), s.zeroed(x.hide("queue_front")), s.zeroed(x.hide("queue_back"))
	put := slices.Concat(do("queue_at(%s) = %d", back, s.role.posted[h]), do("%s++", back))
	if h.Trigger.Kind == model.Entry {
		put = slices.Concat(do("%s--", front), do("queue_at(%s) = %d", front, s.role.posted[h]))
	}
	runaway := arm{condition: "true"}
	for _, p := range x.Properties {
		if p.Kind == model.Settles {
			runaway.body = s.hit(p)
		}
	}
	return choice(arm{condition: fmt.Sprintf("%s < %d", posted, model.MaxSignals), body: append(do("%s++", posted), put...)}, runaway)
}

// next goes to the stage at the front of the queue, or else on with the event itself.
func (x *export) next() code {
	return choice(
		arm{condition: "queue_front < queue_back", body: slices.Concat(do("stage = queue_at(queue_front)"), do("queue_front++"))},
		arm{condition: "true", body: do("stage = %s", x.hide("resume"))})
}

// begin readies the scratch for an event, and keeps what is needed to undo it.
func (x *export) begin(r *role) (ready, keep code) {
	s := x.acting(r, model.Trigger{})
	for _, name := range append(slices.Clone(r.zeroed), x.hide("blocked")) {
		ready = append(ready, do("%s = 0", name)...)
	}
	for _, name := range x.claims(r) {
		ready = append(ready, do("%s = true", name)...)
	}
	if x.decides {
		ready = slices.Concat(ready, do("weight = 1"), do("following = 0"))
	}
	now, old := s.kept()
	return ready, append(copyWords(old, now), x.copyNetwork("old_", "")...)
}

// kept lists what an event can change, but for the network, and where begin keeps it.
func (s scope) kept() (now, old []string) {
	for _, c := range s.role.cells {
		now, old = append(now, s.read(c.name)), append(old, s.x.temporary("old", c.name))
	}
	if s.x.scales[0] != nil {
		now, old = append(now, "clock"), append(old, s.x.hide("old_clock"))
	}
	return now, old
}

func (x *export) claims(r *role) (names []string) {
	for _, p := range r.checked {
		names = append(names, x.claim(p))
	}
	if x.taken["hidden within_limits"] {
		names = append(names, "within_limits")
	}
	return names
}

// finish returns how an event is undone, and what is asserted if it stands.
func (x *export) finish(r *role) (undo, stand code) {
	now, old := x.acting(r, model.Trigger{}).kept()
	stand = x.renumber()
	for _, p := range r.checked {
		stand = append(stand, when(asserted(p), do("assert(%s)", x.claim(p)))...)
	}
	if x.taken["hidden within_limits"] {
		stand = append(stand, do("assert(within_limits)")...)
	}
	return append(copyWords(now, old), x.copyNetwork("", "old_")...), stand
}

func asserted(p *model.Property) string {
	if p.Kind == model.Sometimes {
		return "SOMETIMES"
	}
	return "true"
}
