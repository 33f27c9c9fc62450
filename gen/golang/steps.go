package golang

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// stepper writes the statements of one procedure, a line for each.
type stepper struct {
	translator
	part     *core.Part
	names    *scope
	numbered bool // the table gives the numbers of its steps
	shaped   bool // staticcheck would rather have its branches in another shape
}

// liveness says whether a draft is read after some point.
type liveness func(*core.Slot) bool

func (x *stepper) block(body []*core.Stmt, after liveness) (out []string) {
	outer := maps.Clone(x.locals)
	defer func() { x.locals = outer }()
	for i := 0; i < len(body); i++ {
		s, rest := body[i], body[i+1:]
		later := func(slot *core.Slot) bool { return live(slot, rest, after(slot)) }
		switch {
		case s.Kind == core.If:
			out = append(out, x.branch(s, later))
		case x.sentAtOnce(s, rest, after):
			out = append(out, x.note(x.send(rest[0].Output, x.message(s)), rest[0].Step))
			i++
		default:
			out = append(out, x.note(x.statement(s, later), s.Step))
		}
	}
	return out
}

// note puts a step's number, and the term that gives a timer its duration, after its first line.
func (x *stepper) note(code string, s *model.Step) string {
	var notes []string
	if s != nil && x.numbered {
		notes = append(notes, s.Number)
	}
	if s != nil && s.Duration != nil && s.Duration.Term != nil && (s.Duration.Bare().Op == model.OpRange || s.Duration.Bare().Since() != nil) {
		notes = append(notes, "for "+s.Duration.Term.Name)
	}
	first, _, _ := strings.Cut(code, "\n")
	return first + remark(strings.Join(notes, " ")) + code[len(first):]
}

// sentAtOnce reports whether a statement builds a message that only the next one reads.
func (x *stepper) sentAtOnce(s *core.Stmt, rest []*core.Stmt, after liveness) bool {
	if s.Kind != core.Assign || s.Value.Op != core.Compose || !s.Slot.Scratch || len(rest) == 0 {
		return false
	}
	o := rest[0].Output
	return o != nil && o.Slot == s.Slot && !o.To.Reads(core.Field) && !live(s.Slot, rest[1:], after(s.Slot))
}

// declare gives a draft or a note its variable. One name serves in each branch.
func (x *stepper) declare(slot *core.Slot) string {
	names := x.names.within(slices.Collect(maps.Values(x.locals))...)
	if x.locals[slot] = slot.Name; slot.Message != nil {
		x.locals[slot] = names.fresh(unexported(slot.Message.Name))
	}
	return x.locals[slot]
}

func (x *stepper) branch(s *core.Stmt, after liveness) string {
	var code strings.Builder
	core.Walk([]*core.Stmt{s}, func(inner *core.Stmt) {
		if slot := inner.Slot; slot != nil && slot.Scratch && x.locals[slot] == "" && after(slot) {
			fmt.Fprintf(&code, "var %s %s\n", x.declare(slot), x.of[slot.Message])
		}
	})
	for i, a := range s.Arms {
		if i > 0 {
			code.WriteString(" else ")
		}
		if a.If != nil {
			code.WriteString("if " + x.expr(a.If) + " ")
		}
		if code.WriteString("{"); a.Source != nil && x.numbered {
			code.WriteString(remark(a.Source.Number))
		}
		body := x.block(a.Body, after)
		x.shaped = x.shaped || body == nil || i > 0 && a.If != nil && a.If.Reads(core.Eq)
		code.WriteString("\n" + lines(append(body, "}")))
	}
	return code.String()
}

func (x *stepper) statement(s *core.Stmt, after liveness) string {
	switch s.Kind {
	case core.Choose:
		value := x.host(keyOf(s))
		if t := s.Slot.Type; t.Kind != model.Opaque {
			value = "New" + x.goType(t) + "(" + value + ")"
		}
		return x.slot(s.Slot) + " = " + value
	case core.Emit:
		return x.output(s)
	case core.Enter:
		return x.enter(s)
	case core.Call:
		return "m." + x.m.resets[s.Procedure] + "()"
	case core.Give:
		ev, method := x.hand, "fire"
		if ev == "" {
			ev = x.eventConstant(x.m, x.trigger)
		}
		if s.Afresh {
			method = "give"
		}
		return fmt.Sprintf("m.%s(%s, %s)", method, x.m.parts[s.Dispatch.Part], ev)
	case core.Post:
		if t := s.Handler.Trigger; t.Kind == model.Entry {
			return "m.arrived(" + x.m.partOf(t.Machine) + ")"
		}
		return "m.tell(" + x.input(s.Handler.Trigger.Input) + ")"
	}
	return x.assign(s, after)
}

func (x *stepper) enter(s *core.Stmt) string {
	switch {
	case !x.m.queued:
		return "m.state = " + x.of[s.State]
	case s.Slot == x.part.State:
		return "m.enter(" + x.of[s.State] + ")"
	}
	return "m.rewind(" + x.m.partOf(s.Slot.Part) + ")"
}

func (x *stepper) assign(s *core.Stmt, after liveness) string {
	v := s.Value
	if s.Field != nil {
		return x.slot(s.Slot) + "." + x.of[s.Field] + " = " + x.stored(v)
	}
	if (v.Op == core.Add || v.Op == core.Sub) && v.Term == nil && v.Args[0].Op == core.Load && v.Args[0].Slot == s.Slot && x.expr(v.Args[1]) == "1" {
		return x.slot(s.Slot) + strings.Repeat(operators[v.Op].symbol, 2)
	}
	var value string
	if v.Op == core.Compose {
		value = x.message(s)
	} else {
		value = x.stored(v)
	}
	switch {
	case s.Slot.Scratch && !after(s.Slot):
		return "_ = " + value
	case s.Slot.Scratch && x.locals[s.Slot] == "":
		return x.declare(s.Slot) + " := " + value
	}
	return x.slot(s.Slot) + " = " + value
}

// message is the literal that a statement composes.
func (x *stepper) message(s *core.Stmt) string {
	items := x.elements(s.Value.Fields, s.Value.Args)
	if s.Slot.Scratch && x.ReadsSender(s.Slot.Message) {
		items = append(items, "Sender: m.config.Self")
	}
	return x.of[s.Slot.Message] + braced(items)
}

// host is a call of one of the effects.
func (x *stepper) host(key callKey, args ...string) string {
	return "m.fx." + x.m.call(key).name + "(" + commas(args) + ")"
}

func (x *stepper) output(s *core.Stmt) string {
	o := s.Output
	switch {
	case o.Action == core.Do:
		return x.host(keyOf(s), each(o.Args, x.expr)...)
	case o.Action == core.Send && !o.Slot.Scratch && x.ReadsSender(o.Slot.Message):
		return x.slot(o.Slot) + ".Sender = m.config.Self\n" + x.send(o, x.slot(o.Slot))
	case o.Action == core.Send:
		return x.send(o, x.slot(o.Slot))
	}
	method, args := "Timer", []string{x.of[o.Slot.Timer]}
	if o.To != nil {
		method, args = "Keyed", append(args, x.expr(o.To))
	} else if o.Slot.Timer.Keyed {
		method = "EveryKey"
	}
	if o.Action == core.Stop {
		return "m.stop" + method + "(" + commas(args) + ")"
	}
	suffix := ""
	for i, d := range []*core.Expr{o.Least, o.Most} {
		if d == nil {
			break
		}
		if suffix, args = []string{"For", "Between"}[i], append(args, x.expr(d)); o.Since != nil {
			args[len(args)-1] += " - " + x.call("m.since", o.Since)
		}
	}
	return "m.start" + method + suffix + "(" + commas(args) + ")"
}

func (x *stepper) send(o *core.Output, value string) string {
	key := callKey{sending, o.Slot.Message, o.To != nil}
	switch {
	case o.To == nil:
		return x.host(key, value)
	case o.To.Type.Kind == model.Identity:
		return fmt.Sprintf("if to := %s; to != \"\" {\n%s\n}", x.expr(o.To), x.host(key, "to", value))
	}
	return fmt.Sprintf("for _, to := range %s.members {\n%s\n}", x.expr(o.To), x.host(key, "to", value))
}
