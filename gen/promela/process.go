package promela

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// There is one process, whose every option is one event. More would add bytes, and
// give partial-order reduction nothing to gain.
//
// Spin restores no hidden variable when it backtracks. So whatever picks an option or a
// stage is in the state, and is 0 again when the event is over; and an event chooses
// only before it first writes its scratch.

// registers say which event is in hand: the actor's identity and its index, the sender or
// the key, the packet's slot, whether a copy stays there, and whether draws collide.
var registers = []string{"self", "me", "peer", "at", "copy", "collide"}

// event is a handler of a role, as code.
type event struct {
	*core.Handler
	role          *role
	arrive, after code
	decides       bool
	posts         bool
	draws         bool // a plain token
	keeps         bool // it may be undone, or reads the past
	stage         int
}

// option is an event at one actor.
type option struct {
	*event // nil for a loss
	guard  string
	values [6]int // of the registers
}

func (o option) settings() string {
	var all []string
	for i, name := range registers {
		if o.values[i] != 0 || o.stage == 0 { // hidden ones keep their last values
			all = append(all, fmt.Sprintf("%s = %d", name, o.values[i]))
		}
	}
	return strings.Join(all, "; ")
}

// process is the events that can happen, and where.
type process struct {
	*export
	events  []*event
	options [][]option // by actor
}

func (p *process) event(r *role, h *core.Handler) *event {
	if i := slices.IndexFunc(p.events, func(e *event) bool { return e.Handler == h }); i >= 0 {
		return p.events[i]
	}
	s := p.acting(r, h.Trigger)
	e := &event{Handler: h, role: r, arrive: s.arrive(h), after: s.body(h.After)}
	asks := func(x *core.Expr) {
		open := opened(x, h.Trigger)
		e.decides, e.keeps = e.decides || open != nil && s.settled(open) == "", e.keeps || x.Op == core.Old
	}
	handlers := []*core.Handler{h}
	reach(h, func(stmt *core.Stmt, _ bool) {
		for _, x := range stmt.Exprs() {
			x.Walk(asks)
		}
		switch stmt.Kind {
		case core.Post:
			e.posts, handlers = true, append(handlers, stmt.Handler)
		case core.Choose:
			e.draws, e.decides = e.draws || stmt.Slot.Type.Kind == model.Token, e.decides || stmt.Slot.Type.Kind == model.Ordinal
		}
		e.keeps = e.keeps || e.draws || stmt.Output != nil && stmt.Output.Action == core.Send
	})
	for _, handler := range handlers {
		guards(handler, func(c *core.Case) { c.If.Walk(asks) })
	}
	if h.Trigger.Input != nil {
		e.decides = e.decides || slices.ContainsFunc(h.Trigger.Fields(), func(f *model.Field) bool { return s.settled(f) == "" })
	}
	p.events = append(p.events, e)
	return e
}

func (p *process) offer(m *world.Member, h *core.Handler, guard string, peer, at, copied int) {
	if guard == "false" {
		return
	}
	r := p.role(m.Program)
	o := option{p.event(r, h), guard, [6]int{m.Index + 1, slices.Index(r.members, m), peer, at, copied}}
	if p.options[m.Index] = append(p.options[m.Index], o); o.draws && p.Spec.Network.Collision {
		o.values[5] = 1
		p.options[m.Index] = append(p.options[m.Index], o)
	}
}

// own offers the inputs that an actor's user may give, and its expiries. It returns when each is due.
func (p *process) own(m *world.Member) (due []string) {
	s := p.actor(m)
	offer := func(h *core.Handler, guard string, key int) {
		p.offer(m, h, guard, key, 0, 0)
		due = append(due, guard)
	}
	for _, h := range p.handlers(m) {
		switch t := h.Trigger; {
		case t.Input != nil:
			allowed := "true"
			if name, limit := p.counter(m, t.Input); name != "" {
				allowed = fmt.Sprintf("(%s < %d)", s.read(name), limit)
			}
			offer(h, join("&&", allowed, p.heeds(m, h)), 0)
		case t.Timer != nil && t.Timer.Keyed:
			for key := range p.Members {
				offer(h, fmt.Sprintf("(%s & only(%d))", s.slot(h.Timer), key+1), key+1)
			}
		case t.Timer != nil:
			offer(h, s.slot(h.Timer), 0)
		}
	}
	return due
}

// arrivals offers what can become of each packet on a link.
func (p *process) arrivals(link int) {
	net, from, m := p.Spec.Network, p.Links[link].From, p.Members[p.Links[link].To]
	for k := range p.InFlight {
		at := link*p.InFlight + k
		here, first := slot(fmt.Sprint(at)), "true"
		if k > 0 { // of two equal packets, the first stands for both
			first = "(" + p.eachWord(" || ", func(w int) string { return here(w) + " != " + slot(fmt.Sprint(at-1))(w) }) + ")"
		}
		for _, msg := range p.Table.Messages {
			if k > 0 && !net.Reordering || !slices.Contains(p.Routes(from, msg, model.ActorID(m.Index)), link) {
				continue
			}
			guard := join("&&", fmt.Sprintf("(kind(%s) == %s)", here(0), p.name("msg", msg.Name)), first)
			h := m.Program.Handler(model.Trigger{Kind: model.Receive, Message: msg})
			if h == nil { // only a property that is not checked listens for it
				p.options[m.Index] = append(p.options[m.Index], option{guard: guard, values: [6]int{3: at}})
				continue
			}
			if p.offer(m, h, guard, from+1, at, 0); net.Duplication {
				p.offer(m, h, guard, from+1, at, 1)
			}
		}
		if net.Loss {
			p.options[m.Index] = append(p.options[m.Index], option{guard: join("&&", here(0)+" != 0", first), values: [6]int{3: at}})
		}
	}
}

func (x *export) writeProcess(out *text) {
	p := &process{export: x, options: make([][]option, len(x.Members))}
	var due []string
	for _, m := range x.Members {
		due = append(due, p.own(m)...)
	}
	for link := range x.Links {
		p.arrivals(link)
		due = append(due, fmt.Sprintf("(net0[%d] != 0)", link*x.InFlight))
	}
	if len(x.scales) > 0 {
		x.hide("within_limits")
	}
	write := p.writeStaged
	if p.small() {
		write = p.writeDirect
	}
	events := write(out)
	out.line("")
	out.block("active proctype world() {", "}", func() {
		out.block("atomic {", "};", func() { x.writeStart(out) })
		out.WriteString("end:")
		out.line("do")
		events()
		out.line("/* Properties of states */")
		x.writeMonitors(out, due)
		out.line("od")
	})
}

// small reports whether each event can be one d_step, written out wherever it can happen.
func (p *process) small() bool {
	const most, inAll, letters = stageSteps / 2, 30_000, 30_000 // Spin limits the text of an inline too
	if p.decides || len(p.stages) > 0 || len(p.scales) > 0 {
		return false
	}
	total := 0
	for _, o := range slices.Concat(p.options...) {
		if o.event == nil {
			continue
		}
		var written text
		whole := p.whole(o.event)
		if written.code(whole); whole.steps() > most || written.Len() > letters {
			return false
		}
		if total += whole.steps(); total > inAll {
			return false
		}
	}
	return true
}

// whole is all of an event that posts and decides nothing.
func (p *process) whole(e *event) code {
	ready, keep := p.begin(e.role)
	undo, stand := p.finish(e.role)
	if !e.keeps {
		return slices.Concat(ready, e.arrive, e.after, stand)
	}
	return slices.Concat(ready, keep, e.arrive, e.after, choice(arm{condition: "blocked", body: undo}, arm{condition: "true", body: stand}))
}

// writeDirect defines the events, and returns what writes the options.
func (p *process) writeDirect(out *text) func() {
	inline := func(e *event) string {
		return p.name("on", e.role.Machine.Name, e.Trigger.From(nil)) + "()"
	}
	for _, name := range registers {
		p.hide(name)
	}
	for _, e := range p.events {
		out.line("")
		out.block("inline "+inline(e)+" {", "}", func() { out.code(p.whole(e)) })
	}
	return func() {
		p.writeOptions(out, func(o option) string {
			if o.event == nil {
				return fmt.Sprintf("take(%d)", o.values[3])
			}
			return o.settings() + "; " + inline(o.event)
		})
	}
}

func (p *process) writeOptions(out *text, body func(option) string) {
	for i, options := range p.options {
		out.line("/* %s */", remark(p.Members[i].Name))
		for _, o := range options {
			what := "lost"
			if o.event != nil {
				what = o.Trigger.From(nil)
			}
			out.line(":: d_step { %s -> %s } /* %s */", o.guard, body(o), remark(what))
		}
	}
}

// writeStaged is writeDirect for events that go through stages.
func (p *process) writeStaged(out *text) func() {
	var over code
	for _, name := range append(slices.Clone(registers), "way", "trial", "entry", "stage") {
		over = append(over, do("%s = 0", name)...)
	}
	begins, ends := map[*role]int{}, map[*role]int{}
	for _, r := range p.roles {
		begins[r], ends[r] = p.reserve(r.Machine.Name+": an event begins"), p.reserve(r.Machine.Name+": it is undone, or stands")
	}
	lost := p.reserve("a packet is lost")
	if len(p.Links) > 0 {
		p.fill(lost, append(long(8+2*len(p.packet.widths), "take(at)"), p.renumber()...), over)
	} else {
		p.fill(lost, nil, over)
	}
	for _, e := range p.events {
		if e.stage = p.reserve(e.role.Machine.Name + ": " + e.Trigger.From(nil)); !e.posts || len(e.role.posted) == 0 {
			p.fill(e.stage, slices.Concat(e.arrive, e.after), goTo(ends[e.role]))
			continue
		}
		resume, outer := ends[e.role], p.hide("handled_first")
		if e.after != nil {
			resume = p.reserve("")
			p.fill(resume, append(do("handled = %s", outer), e.after...), goTo(ends[e.role]))
		}
		p.fill(e.stage, slices.Concat(e.arrive, do("%s = handled", outer), do("%s = %d", p.hide("resume"), resume)), p.next())
	}
	choose := len(p.stages) + 1
	p.stages = append(p.stages, stage{})
	for _, r := range p.roles {
		ready, keep := p.begin(r)
		undo, stand := p.finish(r)
		ending := over
		if p.decides {
			ending = choice(arm{condition: "trial && following != 0", body: append(do("way = following"), goTo(choose)...)}, arm{condition: "true", body: over})
		}
		p.fill(begins[r], append(ready, keep...), do("stage = entry"))
		p.fill(ends[r], choice(arm{condition: "blocked || trial", body: undo}, arm{condition: "true", body: stand}), ending)
	}
	out.line("")
	out.line("/* The event in hand. Each is 0 between events. */")
	out.line("byte self, me, peer; short at, entry, stage; bit copy, collide, trial; int way;")
	if p.decides {
		out.WriteString(decideInline)
	}
	if p.taken["hidden posted"] {
		fmt.Fprintf(out, postInline, 2*model.MaxSignals+1, model.MaxSignals)
	}
	return func() {
		out.block(":: atomic {", "}", func() {
			out.line("if")
			p.writeOptions(out, func(o option) string {
				switch {
				case o.event == nil:
					return fmt.Sprintf("at = %d; stage = %d", o.values[3], lost)
				case o.decides:
					return fmt.Sprintf("%s; entry = %d; stage = %d", o.settings(), o.stage, choose)
				}
				return fmt.Sprintf("%s; entry = %d; stage = %d", o.settings(), o.stage, begins[o.role])
			})
			out.line(":: false")
			out.line("fi;")
			p.writeStages(out, choose, begins)
		})
	}
}

func (p *process) writeStages(out *text, choose int, begins map[*role]int) {
	var first []string
	for _, m := range p.Members {
		first = append(first, fmt.Sprint(begins[p.role(m.Program)]))
	}
	out.line("do")
	out.line(":: stage == 0 -> break")
	for trial, what := range []string{"take it in this way", "or try it, to find the next way"} {
		out.line(":: d_step { stage == %d -> trial = %d; stage = %s } /* %s */", choose, trial, lookUp("self", 1, first), what)
	}
	for i, s := range p.stages {
		head := fmt.Sprintf(":: d_step { stage == %d ->", i+1)
		if s.remark != "" {
			head += " /* " + remark(s.remark) + " */"
		}
		if s.body != nil {
			out.block(head, "}", func() { out.code(s.body) })
		}
	}
	out.line("od; skip")
}
