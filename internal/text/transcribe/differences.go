package transcribe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	rd "example.com/shall/internal/text/reading"
)

// head says how a rule that can apply alone differs from the other side's nearest.
func (c *comparer) head(r *rd.Rule) {
	now, old := r, c.nearest[r]
	if slices.Contains(c.has, r) {
		now, old = old, now
	}
	switch {
	case old == nil:
		c.add(difference{kind: Missing, at: now.Place, message: "the table has no rule " + now.Head(), key: "omits " + now.Clause + " upon " + rd.TriggerList(now.Upon),
			unclaimed: unclaimed(now.Upon, now.If), keep: func() { now.Upon = nil }})
		return
	case now == nil:
		c.add(difference{kind: Extra, at: rd.Place{Clause: old.Clause}, old: old, message: "the text has no rule " + old.Head(), key: addsRule})
		return
	}
	var states []*rd.Thing
	var triggers []rd.Trigger
	for _, o := range c.has {
		if o == old || c.nearest[o] == now {
			states, triggers = append(states, o.In...), append(triggers, o.Upon...)
		}
	}
	before := len(c.differences)
	if said, has := rd.StateList(now.In), rd.StateList(states); said != has {
		c.add(difference{kind: Altered, at: now.Place, old: old, message: fmt.Sprintf("the text applies in %s, the table in %s", said, has),
			key: "in " + has + " for " + said, keep: func() { now.In, now.Any = old.In, old.Any }})
	}
	if said, has := rd.TriggerList(now.Upon), rd.TriggerList(triggers); said != has {
		c.add(difference{kind: Altered, at: now.Place, old: old, message: fmt.Sprintf("the text's trigger is %q, the table's %q", said, has),
			key: "upon " + has + " for " + said, unclaimed: unclaimed(now.Upon, nil), keep: func() { now.Upon = old.Upon }})
	}
	state, upon := first(old.In), first(old.Upon)
	differs := len(c.differences) == before && rd.StateList(now.In) == rd.StateList(states) && rd.TriggerList(now.Upon) == rd.TriggerList(triggers)
	c.explore(func() { // whatever else differs, so may the conditions and the steps
		a, b := newPath(&c.oracle, now, state, upon), newPath(&c.oracle, old, state, upon)
		differs = differs || a.holds(now.If) != b.holds(old.If) && !old.Otherwise
		if !c.met[r] {
			c.steps(a, b)
		}
	})
	if differs {
		d := c.conditions(&fact{rule: now, under: now.If.Split("&&")}, &fact{rule: old, under: old.If.Split("&&")}, now.Place)
		guard := map[bool]string{true: "otherwise", false: old.If.From(old.Machine)}[old.Otherwise]
		d.message = fmt.Sprintf("the text's condition is %s, the table's %s", cmp.Or(now.If.From(now.Machine), "none"), cmp.Or(guard, "none"))
		if d.key = cmp.Or(d.key, "if "+guard); len(c.has) == len(c.said) {
			d.keep = func() { now.If, now.Otherwise = old.If, old.Otherwise }
		}
		c.add(d)
	}
}

// conditions words how the conditions around two steps differ. The key is empty if
// they are written alike.
func (c *comparer) conditions(said, has *fact, at rd.Place) difference {
	parts := func(f *fact) map[*rd.Expr][]string {
		p, all := newPath(&c.oracle, f.rule, nil, first(f.rule.Upon)), map[*rd.Expr][]string{}
		for _, e := range f.under {
			for _, part := range p.plain(e).Split("&&") {
				if (part.Is("==") || part.Is("!=")) && p.key(part.Args[0]) > p.key(part.Args[1]) {
					slices.Reverse(part.Args)
				}
				if !part.Is("true") {
					all[e] = append(all[e], p.key(part))
				}
			}
		}
		return all
	}
	own := func(f, other *fact) (only *rd.Expr) {
		var theirs []string
		for _, keys := range parts(other) {
			theirs = append(theirs, keys...)
		}
		ours := parts(f)
		for _, e := range f.under {
			if slices.ContainsFunc(ours[e], func(key string) bool { return !slices.Contains(theirs, key) }) {
				only = rd.And(only, e)
			}
		}
		return only
	}
	a, b := own(said, has), own(has, said)
	now, old := a.From(said.rule.Machine), b.From(has.rule.Machine)
	d := difference{kind: Altered, at: at, old: has.rule, unclaimed: unclaimed(nil, a),
		message: fmt.Sprintf("the text's condition is %s, the table's %s", cmp.Or(now, "none"), cmp.Or(old, "none"))}
	switch {
	case a != nil && b != nil:
		d.key = "if " + old + " for " + now
	case a != nil:
		d.key = "omits if " + now
	case b != nil:
		d.key = "adds if " + old
	}
	return d
}

// report turns what the paths have shown into differences. A step that both sides
// have, but do not always take together, differs in its condition.
func (c *comparer) report() {
	var alike []difference
	conditioned := func(said, has *fact) {
		d := c.conditions(said, has, said.step.Place)
		if d.key == "" {
			d.key, d.message = "reorders "+has.text, fmt.Sprintf("the conditions of %q read alike, but are tested at different moments", said.text)
			alike = append(alike, d)
		} else if !slices.ContainsFunc(c.differences, func(o *difference) bool { return o.key == d.key }) {
			d.message += fmt.Sprintf(", for %q", said.text)
			c.add(d)
		}
	}
	for _, m := range c.missing {
		if i := slices.IndexFunc(c.extra, func(e leftover) bool { return m.same(e.fact) }); i >= 0 && c.partners[m.step] == nil {
			c.partners[m.step], c.partners[c.extra[i].step] = c.extra[i].fact, m.fact
		}
	}
	for _, pair := range c.moved {
		m, e := pair[0], pair[1]
		c.add(difference{kind: Reordered, at: m.step.Place, old: e.rule, key: "moves " + e.key(),
			message: fmt.Sprintf("the text has %q %s, the table %s", m.text, position(m.prior), position(e.prior))})
	}
	for _, pair := range c.altered {
		m, e := pair[0], pair[1]
		switch said, has := c.partners[e.step], c.partners[m.step]; {
		case m.step.Verb == rd.Unknowable:
		case said != nil && has != nil:
			conditioned(m.fact, has)
		default:
			c.add(difference{kind: Altered, at: m.step.Place, old: e.rule, key: e.key() + " for " + m.key(), unclaimed: unclaimedIn(m.step),
				message: fmt.Sprintf("the text has %q, the table %q", m.text, e.text), keep: func() {
					m.step.Verb, m.step.Thing, m.step.Key, m.step.Value, m.step.Entry = e.step.Verb, e.step.Thing, e.step.Key, e.step.Value, e.step.Entry
				}})
		}
	}
	for _, m := range c.missing {
		if has := c.partners[m.step]; has != nil {
			conditioned(m.fact, has)
		} else if m.step.Verb != rd.Unknowable && !c.within(m.step, c.missing) {
			c.add(difference{kind: Missing, at: m.step.Place, old: c.nearest[m.rule], key: "omits " + m.key(), unclaimed: unclaimedIn(m.step),
				message: fmt.Sprintf("the table lacks %q", m.text), keep: func() { *m.step = rd.Step{Verb: rd.Nothing, Place: m.step.Place} }})
		}
	}
	for _, e := range c.extra {
		if said := c.partners[e.step]; said != nil {
			conditioned(said, e.fact)
		} else if !c.within(e.step, c.extra) {
			c.addExtra(e)
		}
	}
	if len(c.differences) == 0 && alike != nil {
		c.add(alike[0])
	}
}

// within reports whether a step fills in a message that is itself left over.
func (c *comparer) within(s *rd.Step, list []leftover) (found bool) {
	for _, o := range list {
		if c.partners[o.step] == nil {
			rd.Walk(o.step.Steps, func(inner *rd.Step) { found = found || inner == s && s.Verb == rd.Set })
		}
	}
	return found
}

func (c *comparer) addExtra(e leftover) {
	now := c.nearest[e.rule]
	at, text := now.Place, e.text
	if e.after != nil {
		at, now = e.after.step.Place, e.after.rule
	}
	if e.step.Builds {
		text = e.step.In(e.rule.Machine)
	}
	c.add(difference{kind: Extra, at: at, old: e.rule, key: "adds " + cmp.Or(e.short, text), message: fmt.Sprintf("the table has %q, which the text does not", text),
		keep: func() { graft(now, e.rule, e.step, c.partners) }})
}

// graft puts a step of the table's rule into the text's, beside the step that is
// next to it in the table, and with the branches that only the table has around it.
func graft(now, old *rd.Rule, step *rd.Step, partners map[*rd.Step]*fact) {
	holds := func(steps []*rd.Step, test func(*rd.Step) bool) int {
		return slices.IndexFunc(steps, func(top *rd.Step) (found bool) {
			rd.Walk([]*rd.Step{top}, func(s *rd.Step) { found = found || test(s) })
			return found
		})
	}
	place := func(steps []*rd.Step, of *rd.Step) int {
		return holds(steps, func(s *rd.Step) bool {
			return s == of || partners[s] != nil && holds([]*rd.Step{of}, func(o *rd.Step) bool { return o == partners[s].step }) == 0
		})
	}
	for from, into := old.Steps, &now.Steps; ; {
		i := holds(from, func(s *rd.Step) bool { return s == step })
		if j := place(*into, from[i]); j >= 0 && (*into)[j] == from[i] {
			return // with another step of its branch
		} else if j >= 0 && from[i] != step && len((*into)[j].Steps)+int(truth((*into)[j].Verb == from[i].Verb)) > 0 {
			from, into = from[i].Steps, &(*into)[j].Steps
			continue
		}
		at := 0
		for _, before := range from[:i] {
			at = max(at, place(*into, before)+1)
		}
		for at < len(*into) && ((*into)[at].Verb == rd.Else || (*into)[at].Verb == rd.ElseIf) {
			at++
		}
		rd.Walk(from[i:i+1], func(s *rd.Step) { s.Place = rd.Place{} })
		*into = slices.Insert(*into, at, from[i])
		return
	}
}

func position(prior *fact) string {
	if prior == nil {
		return "first"
	}
	return fmt.Sprintf("after %q", prior.text)
}

// unclaimed lists what a text's triggers and condition name and the table does not.
func unclaimed(upon []rd.Trigger, e *rd.Expr) []*rd.Thing {
	return unclaimedBy(&rd.Rule{Upon: upon, If: e})
}

func unclaimedIn(s *rd.Step) []*rd.Thing {
	own := *s
	own.Steps = nil
	return unclaimedBy(&rd.Rule{Steps: []*rd.Step{&own}})
}

func unclaimedBy(r *rd.Rule) (things []*rd.Thing) {
	r.Things(func(t *rd.Thing) {
		if !t.Given && t.Kind != rd.Term && !slices.Contains(things, t) {
			things = append(things, t)
		}
	})
	loose := func(e *rd.Expr) {
		if e.Words != "" && e.Op != rd.OpRef && e.Op != rd.OpWord {
			things = append(things, &rd.Thing{Kind: rd.Term, Name: strings.TrimSpace(e.String()), Title: e.Words})
		}
	}
	r.If.Walk(loose)
	for _, s := range r.Steps {
		for _, e := range s.Exprs() {
			e.Walk(loose)
		}
	}
	return things
}
