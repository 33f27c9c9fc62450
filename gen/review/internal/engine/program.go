package engine

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// program numbers the things of a core.Program, which the script keeps in arrays.
type program struct {
	*core.Program
	slots      numbering[*core.Slot]
	dispatches numbering[*core.Dispatch]
	opens      numbering[*model.Field] // the values of inputs, and questions
}

func newProgram(lowered *core.Program) *program {
	p := &program{Program: lowered}
	for _, s := range p.Slots {
		p.slots.of(s)
	}
	for _, h := range p.Handlers {
		for _, d := range h.Dispatches {
			p.dispatches.of(d)
		}
	}
	return p
}

// handler returns the number of a trigger's handler, or -1.
func (p *program) handler(t model.Trigger) int { return slices.Index(p.Handlers, p.Handler(t)) }

// program writes functions of an event under way, x, and its actor, a.
func (c *compiler) program(p *program) {
	s := scope{c, p, "a"}
	c.line("{ initial: {")
	for i, slot := range p.Slots {
		if slot.Initial != nil {
			c.line("%d: (x, a) => %s,", i, s.value(slot.Initial))
		}
	}
	c.line("}, dispatches: [")
	for _, d := range p.dispatches.all {
		c.line("{ part: %d, pick: (x, a) =>", d.Part.Machine.Place())
		for _, k := range d.Cases {
			states := []int{}
			for _, state := range k.In {
				states = append(states, state.Index)
			}
			c.line("%s.includes(%s) && %s ? %d :", literal(states), s.slot(d.Part.State), s.truth(k.If), slices.Index(p.Procedures, k.Do))
		}
		c.line("-1 },")
	}
	c.line("], handlers: [")
	for _, h := range p.Handlers {
		dispatches := []int{}
		for _, d := range h.Dispatches {
			dispatches = append(dispatches, p.dispatches.of(d))
		}
		c.line("{ dispatches: %s, before(x, a) {%s}, after(x, a) {%s} },", literal(dispatches), s.body(h.Before), s.body(h.After))
	}
	c.line("], procedures: [")
	for _, proc := range p.Procedures {
		rule := -1
		if proc.Rule != nil {
			rule = proc.Rule.Index
		}
		c.line("{ rule: %d, run(x, a) {%s} },", rule, s.body(proc.Body))
	}
	c.line("] },")
}

func (s scope) body(body []*core.Stmt) string {
	var text strings.Builder
	for _, stmt := range body {
		text.WriteString(s.stmt(stmt))
	}
	return text.String()
}

func (s scope) stmt(stmt *core.Stmt) string {
	switch stmt.Kind {
	case core.Assign:
		if stmt.Field != nil {
			return fmt.Sprintf("%s = filled(%[1]s, [%d, %s]);", s.slot(stmt.Slot), stmt.Field.Index, s.value(stmt.Value))
		}
		return fmt.Sprintf("%s = %s;", s.slot(stmt.Slot), s.value(stmt.Value))
	case core.If:
		var arms []string
		for _, arm := range stmt.Arms {
			note := ""
			if arm.Source != nil {
				note = fmt.Sprintf("x.arm(%s);", literal(strings.TrimPrefix(arm.Source.Label, "step ")))
			}
			arms = append(arms, fmt.Sprintf("if (%s) {%s%s}", s.truth(arm.If), note, s.body(arm.Body)))
		}
		return strings.Join(arms, " else ")
	case core.Choose:
		if stmt.Slot.Type.Kind == model.Opaque {
			return s.slot(stmt.Slot) + " = a.self;"
		}
		return fmt.Sprintf("%s = x.host.draw(%d);", s.slot(stmt.Slot), s.slots.of(stmt.Slot))
	case core.Emit:
		return s.emit(stmt.Output)
	case core.Enter:
		return fmt.Sprintf("%s = %d;", s.slot(stmt.Slot), stmt.State.Index)
	case core.Call:
		return fmt.Sprintf("x.call(%d);", slices.Index(s.Procedures, stmt.Procedure))
	case core.Give:
		return fmt.Sprintf("x.give(%d, %t);", s.dispatches.of(stmt.Dispatch), stmt.Afresh)
	case core.Post:
		return fmt.Sprintf("x.post(%d, %t);", slices.Index(s.Handlers, stmt.Handler), stmt.Handler.Trigger.Kind == model.Entry)
	case core.Check:
		return s.check(stmt.Property, stmt.Value)
	}
	panic("engine: a statement has no script")
}

func (s scope) emit(o *core.Output) string {
	var call string
	switch o.Action {
	case core.Start:
		call = fmt.Sprintf("x.start(%d, k", o.Slot.Timer.Index)
		if o.Least != nil {
			call += ", " + s.value(o.Least) + ", " + s.value(o.Most) + ", " + s.value(o.Since)
		}
	case core.Stop:
		call = fmt.Sprintf("x.stop(%d, k", o.Slot.Timer.Index)
	case core.Send:
		call = fmt.Sprintf("x.host.send(%d, k, %s", o.Slot.Message.Index, s.slot(o.Slot))
	case core.Do:
		return fmt.Sprintf("x.effects.push(%s);", literal(o.Effect.Name))
	}
	if o.To == nil {
		return strings.Replace(call, ", k", ", 0", 1) + ");"
	}
	return fmt.Sprintf("for (const k of items(%s)) %s);", s.value(o.To), call)
}

// check reports a condition that breaks an always property, or bears out a sometimes one.
func (s scope) check(p *model.Property, condition *core.Expr) string {
	negation := "!"
	if p.Kind == model.Sometimes {
		negation = ""
	}
	return fmt.Sprintf("if (%s%s) x.hits.push(%d);", negation, s.truth(condition), p.Index)
}

// conditions writes the function that checks a state of all the actors, and the
// goal of each eventually property.
func (c *compiler) conditions() {
	s := scope{compiler: c}
	c.line("function conditions(x, nodes) {")
	for _, p := range c.source.Properties {
		for _, condition := range c.Conditions[p] {
			if p.Kind != model.Eventually {
				c.line("%s", s.check(p, condition))
			}
		}
	}
	c.line("}\nconst goals = {")
	for _, p := range c.source.Properties {
		if p.Kind == model.Eventually {
			c.line("%d: (x, nodes) => %s,", p.Index, s.truth(c.Conditions[p][0]))
		}
	}
	c.line("};")
}
