package engine

import (
	"fmt"
	"strings"

	"example.com/shall/internal/table/model"
)

// machine writes two functions for each trigger: match returns the index of the
// rule that would handle it, or -1, and react changes the actor a.
func (c *compiler) machine(m *model.Machine) {
	s := scope{"a", m}
	c.line("{")
	for _, trigger := range c.table.Triggers(m) {
		c.line("%s: {\nmatch(a, sender, fields) {", literal(trigger.String()))
		for _, state := range m.States {
			for _, r := range m.RulesFor(state, trigger) {
				c.line("if (a.state === %d && %s) return %d;", state.Index, s.expr(r.If), r.Index)
			}
		}
		c.line("return -1;\n},\nreact(a, old, sender, fields, host) {")
		if trigger.Timer != nil {
			c.line("a.timers[%d] = false;", trigger.Timer.Index)
		}
		c.line("const rule = this.match(a, sender, fields);")
		c.observe(s, model.Moment{Phase: model.Arrival, Trigger: trigger})
		for _, r := range m.Rules {
			if r.Upon == trigger {
				c.line("if (rule === %d) {", r.Index)
				c.rule(s, r)
				c.line("}")
			}
		}
		c.observe(s, model.Moment{Phase: model.After, Trigger: trigger})
		c.line("return rule;\n} },")
	}
	c.line("},")
}

func (c *compiler) rule(s scope, r *model.Rule) {
	for _, v := range s.machine.Vars {
		if r.Raises(v) {
			c.line("a.vars[%d] = true;", v.Index)
		}
	}
	c.line("const generated = [];")
	for _, step := range r.Steps {
		c.step(s, step)
	}
	if r.Enter == nil {
		return
	}
	c.observe(s, model.Moment{Phase: model.Entering, State: r.Enter})
	for _, v := range s.machine.Vars {
		if r.Lowers(v) {
			c.line("a.vars[%d] = false;", v.Index)
		}
	}
	c.line("a.state = %d;", r.Enter.Index)
}

func (c *compiler) step(s scope, step *model.Step) {
	switch step.Kind {
	case model.Start, model.Restart, model.Stop:
		c.observe(s, step.Moment())
		c.line("a.timers[%d] = %t;", step.Timer.Index, step.Kind != model.Stop)
	case model.Do:
		c.observe(s, step.Moment())
	case model.Generate, model.Send:
		c.message(s, step)
	default:
		c.line("%s", s.assignment(step))
	}
}

func (s scope) assignment(step *model.Step) string {
	t, target := step.Var.Type, fmt.Sprintf("a.vars[%d]", step.Var.Index)
	value := string(constant(t, 0))
	switch step.Kind {
	case model.Draw:
		value = "host.draw()"
	case model.Make:
		value = "a.self"
	case model.Store:
		value = s.expr(step.Value)
	case model.Add:
		value = fmt.Sprintf("[...new Set([...%s, %s])].filter(x => x !== 0)", target, member(t, s.expr(step.Value)))
		if t.Kind != model.Queue {
			value += ".sort((x, y) => x - y)"
		}
	case model.Remove:
		value = fmt.Sprintf("%s.filter(x => x !== %s)", target, member(t, s.expr(step.Value)))
	}
	return target + " = " + value + ";"
}

func (c *compiler) message(s scope, step *model.Step) {
	msg := step.Message
	if len(step.Fields) == len(msg.Fields) {
		values := make([]string, len(msg.Fields))
		for _, f := range step.Fields {
			values[f.Field.Index] = s.expr(f.Value)
		}
		c.line("generated[%d] = [%s];", msg.Index, strings.Join(values, ", "))
	}
	if step.Kind != model.Send {
		return
	}
	c.line("{ const fields = generated[%d];", msg.Index)
	c.observe(s, step.Moment())
	to := "null"
	if step.To != nil {
		to = "[" + s.expr(step.To) + "].flat()"
	}
	c.line("}\nhost.send(%d, generated[%[1]d], %s);", msg.Index, to)
}

// observe writes a moment's checks, and then its observers' updates.
func (c *compiler) observe(s scope, when model.Moment) {
	for _, p := range c.table.Properties {
		for _, check := range p.Checks {
			if check.Machine == s.machine && check.When == when {
				c.hit(s, p, check.That)
			}
		}
	}
	for _, u := range s.machine.Updates {
		if u.When == when && c.observed[u.Step.Var] {
			c.line("if (%s) %s", s.expr(u.If), s.assignment(u.Step))
		}
	}
}

// hit reports a condition that breaks an always property, or bears out a sometimes one.
func (c *compiler) hit(s scope, p *model.Property, condition *model.Expr) {
	c.line("if (%s === %t) host.hit(%d);", s.expr(condition), p.Kind == model.Sometimes, p.Index)
}

// conditions writes the function that checks a state of all the actors, and the
// goal of each eventually property.
func (c *compiler) conditions() {
	c.line("function conditions(nodes, host) {")
	for _, p := range c.table.Properties {
		for _, condition := range p.Conditions {
			if p.Kind != model.Eventually {
				c.hit(scope{}, p, condition)
			}
		}
	}
	c.line("}\nconst goals = {")
	for _, p := range c.table.Properties {
		if p.Kind == model.Eventually {
			c.line("%d: nodes => %s,", p.Index, scope{}.expr(p.Conditions[0]))
		}
	}
	c.line("};")
}
