package promela

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
)

// writeRules writes, for each trigger of a role, a macro that says whether the
// event can happen and an inline that makes it happen.
func (x *export) writeRules(out *text, r *role) {
	for _, t := range x.Table.Triggers(r.Machine) {
		s := scope{x: x, role: r, index: "me", saved: map[string]bool{}}
		out.line("")
		out.line("/* %s: %s */", remark(r.Name), remark(t.String()))
		s.writeReady(out, t, false)
		if x.collides(r, t) {
			s.writeReady(out, t, true)
		}
		s.word = x.held("in")
		body := text{depth: 1}
		s.writeEvent(&body, t)
		parameters := "me"
		if t.Kind == model.Receive {
			parameters += ", from"
		}
		if x.collides(r, t) {
			parameters += ", collide"
		}
		out.block(fmt.Sprintf("inline %s(%s) {", x.event("on", r, t), parameters), "}", func() {
			for _, member := range slices.Sorted(maps.Keys(s.saved)) {
				out.line("%s = %s;", x.temporary("old", member), s.read(member))
			}
			out.WriteString(body.String())
		})
	}
}

func (x *export) event(kind string, r *role, t model.Trigger) string {
	return x.name(kind, r.Name, t.Kind.String(), t.Name())
}

// collides reports whether an event has a twin in which what it draws collides.
func (x *export) collides(r *role, t model.Trigger) bool {
	return x.Spec.Network.Collision && slices.ContainsFunc(r.rulesFor(t), func(rule *model.Rule) bool { return draws(rule) > 0 })
}

// writeReady defines whether an event can happen: an input needs a rule, and
// the rule that applies needs room for what it sends.
func (s scope) writeReady(out *text, t model.Trigger, collide bool) {
	kind, parameters, due, ready := "can", "me", "true", "true"
	switch t.Kind {
	case model.User:
		if ready = "false"; t.Input.Counted && s.role.counts {
			due = fmt.Sprintf("(%s < %d)", s.read("calls"), s.x.Calls)
		}
	case model.Expiry:
		due, s = s.timer(t.Timer), s.knowing(s.x.name("t", t.Timer.Name), "0")
	case model.Receive:
		parameters, s.word = "me, from, at, freed", slot("at")
		due = fmt.Sprintf("(kind(net0[at]) == %s)", s.x.name("msg", t.Message.Name))
	}
	if collide {
		kind, ready = "collides", "false"
	}
	for _, r := range slices.Backward(s.role.rulesFor(t)) {
		room := s.room(r)
		if collide && draws(r) == 0 {
			room = "false"
		}
		switch {
		case room == ready:
		case ready == "false":
			ready = join("&&", s.applies(r), room)
		case room == "true":
			ready = join("||", s.applies(r), ready)
		default:
			ready = fmt.Sprintf("(%s -> %s : %s)", s.applies(r), room, ready)
		}
	}
	out.line("#define %s(%s) %s", s.x.event(kind, s.role, t), parameters, join("&&", due, ready))
}

func (s scope) writeEvent(out *text, t model.Trigger) {
	if t.Timer != nil {
		out.line("%s = 0;", s.timer(t.Timer))
	}
	s.writeMoment(out, model.Moment{Phase: model.Arrival, Trigger: t})
	after := text{depth: out.depth}
	s.writeMoment(&after, model.Moment{Phase: model.After, Trigger: t})
	fired := func(number int) string {
		if name := s.x.name("fired", "rule"); strings.Contains(after.String(), name) {
			return fmt.Sprintf("%s = %d;", name, number)
		}
		return "skip;"
	}
	out.line("if")
	for _, r := range s.role.rulesFor(t) {
		out.block(fmt.Sprintf(":: %s -> /* %s */", s.applies(r), remark(r.Cite()+" "+r.Title)), "", func() {
			before := out.Len()
			if s.writeRule(out, r); out.Len() == before || fired(0) != "skip;" {
				out.line("%s", fired(r.Index+1))
			}
		})
	}
	if s.role.rulesFor(t) == nil {
		out.line(":: %s", fired(0))
	} else {
		out.line(":: else -> %s", fired(0))
	}
	out.line("fi;")
	out.WriteString(after.String())
}

func (s scope) writeRule(out *text, r *model.Rule) {
	if r.Upon.Input != nil && r.Upon.Input.Counted {
		out.line("%s++;", s.read("calls"))
	}
	for _, v := range s.role.vars {
		if r.Raises(v) {
			out.line("%s = 1;", s.variable(v))
		}
	}
	for _, step := range r.Steps {
		s.writeStep(out, step)
	}
	if r.Enter == nil {
		return
	}
	s.writeMoment(out, model.Moment{Phase: model.Entering, State: r.Enter})
	for _, v := range s.role.vars {
		if r.Lowers(v) {
			out.line("%s = 0;", s.variable(v))
		}
	}
	out.line("%s = %s;", s.read("state"), s.x.name("in", s.role.Name, r.Enter.Name))
}

func (s scope) writeStep(out *text, step *model.Step) {
	switch step.Kind {
	case model.Start, model.Restart, model.Stop:
		s.writeMoment(out, step.Moment())
		out.line("%s = %d;", s.timer(step.Timer), model.Truth(step.Kind != model.Stop))
	case model.Draw:
		if !s.x.bounded {
			out.line("assert(%s < %d);", s.read("draws"), s.x.draws)
		}
		token := fmt.Sprintf("%d * %s + %s", len(s.x.Members), s.read("draws"), s.self())
		if s.x.Spec.Network.Collision {
			token = "2 * (" + token + ") + collide"
		}
		out.line("%s = %s; %s++;", s.variable(step.Var), token, s.read("draws"))
	case model.Generate:
		s.writeGenerate(out, step)
	case model.Send:
		if len(step.Fields) > 0 || len(step.Message.Fields) == 0 {
			s.writeGenerate(out, step)
		}
		sending := s
		sending.word = s.x.held("out", step.Message.Name)
		sending.writeMoment(out, step.Moment())
		s.writeSend(out, step)
	case model.Do:
		s.writeMoment(out, step.Moment())
	default:
		out.line("%s;", s.assignment(step))
	}
}

func (s scope) assignment(step *model.Step) string {
	value := s.assigned(step)
	if step.Var.Type.Kind == model.Int && step.Kind == model.Store {
		return fmt.Sprintf("assert(fits(%s)); %s = %[1]s", value, s.variable(step.Var))
	}
	return s.variable(step.Var) + " = " + value
}

// writeMoment writes the checks of a moment, and then its observers' updates.
func (s scope) writeMoment(out *text, when model.Moment) {
	for _, p := range s.x.Properties {
		for _, c := range p.Checks {
			if c.Machine == s.role.Machine && c.When == when {
				s.x.writeClaim(out, p, func(name string) {
					claim := s.expr(c.That)
					if p.Kind == model.Sometimes {
						claim = not(claim)
					}
					out.line("%s = %s; assert(%[1]s);", name, claim)
				})
			}
		}
	}
	for _, u := range s.role.Updates {
		if u.When == when && s.x.observed[u.Step.Var] {
			out.when(s.expr(u.If), s.assignment(u.Step))
		}
	}
}

// writeClaim gives write the variable to assert, which names the property in
// Spin's report.
func (x *export) writeClaim(out *text, p *model.Property, write func(name string)) {
	if p.Kind != model.Sometimes {
		write(x.temporary("holds", p.Name))
		return
	}
	out.WriteString("#ifdef SOMETIMES\n")
	write(x.temporary("never", p.Name))
	out.WriteString("#endif\n")
}
