package golang

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// method is a procedure in Go. The procedures of one rule share one if they read alike.
type method struct {
	name, param, body string
	shaped            bool
	rule              *model.Rule
	triggers          []model.Trigger
}

// choice is a case of a dispatch that can apply.
type choice struct {
	*core.Case
	trigger model.Trigger
	guard   *core.Expr // nil for always
}

// rules writes a part's guards and steps.
func (g *generator) rules(f *file, m *machine, part *core.Part) {
	var choices []choice
	for _, h := range m.Handlers {
		for _, d := range h.Dispatches {
			for _, c := range d.Cases {
				if guard := folded(c.If); d.Part == part && (guard == nil || guard.Op != core.Const) {
					choices = append(choices, choice{c, h.Trigger, guard})
				} else if d.Part == part && guard.Const != 0 {
					choices = append(choices, choice{c, h.Trigger, nil})
				}
			}
		}
	}
	methods, of := g.methods(m, part, choices)
	if m.queued {
		f.doc(m.choosers[part]+" returns the rule that "+part.Machine.Name+" has for an event, or [Ignored].").
			put("func (m *$memory) %s(ev Event) Rule {\n%sreturn Ignored\n}", m.choosers[part], g.guards(m, part, choices, of))
		g.taker(f, m, part, methods)
	} else {
		f.doc("handle returns the rule for an event, or [Ignored], and notes an expiry. With act, it also takes the rule's steps.").
			put("func (m *$memory) handle(ev Event, act bool) Rule {\n%sreturn Ignored\n}", g.guards(m, part, choices, of))
	}
	for _, method := range methods {
		if f.doc(method.doc(part)...); method.shaped {
			f.put("//\n//nolint:staticcheck // the branches are as the clause has them")
		}
		f.put("func (m *$memory) %s(%s) {\n%s}", method.name, method.param, method.body)
	}
}

// methods returns the methods that the choices lead to, in the order of the rules.
func (g *generator) methods(m *machine, part *core.Part, choices []choice) (methods []*method, of map[*core.Procedure]*method) {
	of = map[*core.Procedure]*method{}
	for _, p := range m.Procedures {
		if p.Rule == nil || !slices.ContainsFunc(choices, func(c choice) bool { return c.Do == p }) {
			continue
		}
		made := g.method(m, p)
		i := slices.IndexFunc(methods, func(o *method) bool { return o.rule == p.Rule && o.param == made.param && o.body == made.body })
		if i < 0 {
			i, methods = len(methods), append(methods, made)
		}
		of[p] = methods[i]
	}
	for _, c := range choices {
		of[c.Do].triggers = append(of[c.Do].triggers, c.trigger)
	}
	for _, made := range methods {
		name := procedureName(made.rule)
		if slices.ContainsFunc(methods, func(o *method) bool { return o != made && o.rule == made.rule }) {
			name += "Upon" + exported(made.triggers[0].Name())
		}
		made.name = m.members.fresh(name)
	}
	return methods, of
}

func (g *generator) method(m *machine, p *core.Procedure) *method {
	typeName, param := g.eventType(m, p.Trigger)
	x := &stepper{translator: translator{g, m, p.Trigger, param, map[*core.Slot]string{}}, part: p.Part, names: g.pkg.within(localNames...)}
	x.numbered = p.Rule != nil && p.Rule.Takes(func(s *model.Step) bool {
		return s.Numbered || slices.ContainsFunc(s.Arms, func(a *model.Arm) bool { return a.Numbered })
	})
	body := lines(append(x.block(tidied(p.Body), func(*core.Slot) bool { return false }), ""))
	made := &method{body: body, shaped: x.shaped, rule: p.Rule}
	if mentionsOf(body).bare[param] {
		made.param = param + " " + typeName
	}
	return made
}

func (made *method) doc(part *core.Part) []string {
	r := made.rule
	when := "In " + strings.Join(model.Names(r.In), " or ")
	if r.Any && len(r.In) == len(part.Machine.States) {
		when = "In any state"
	}
	when += ", upon " + strings.Join(each(made.triggers, func(t model.Trigger) string { return t.From(part.Machine) }), " or ")
	if r.If != nil {
		when += ", if " + r.If.String()
	} else if r.Otherwise {
		when += ", if no other rule applies"
	}
	paragraphs := []string{titled(r.Cite(), r.Title) + " " + when + "."}
	for _, note := range r.Notes {
		paragraphs = append(paragraphs, "Note: "+note)
	}
	return paragraphs
}

// call is a call of the method, where the event has its own type.
func (made *method) call(ev string) string {
	if made.param == "" {
		ev = ""
	}
	return "m." + made.name + "(" + ev + ")"
}

// guards is a switch on the type of event, with a condition for each rule.
func (g *generator) guards(m *machine, part *core.Part, choices []choice, of map[*core.Procedure]*method) string {
	var types []string
	tests := map[string][]string{}
	if !m.queued && len(m.Timers) > 0 {
		types, tests["Timer"] = []string{"Timer"}, []string{"if !m.running.expire(ev) {\nreturn Ignored\n}"}
	}
	for i, c := range choices {
		typeName, _ := g.eventType(m, c.trigger)
		if tests[typeName] == nil {
			types = append(types, typeName)
		}
		code := "return " + g.rule[c.Do.Rule].constant
		if !m.queued {
			code = "if act {\n" + of[c.Do].call("ev") + "\n}\n" + code
		}
		last := i+1 == len(choices) || choices[i+1].trigger != c.trigger
		if condition := g.condition(m, part, c, last); condition != "" {
			code = "if " + condition + " {\n" + code + "\n}"
		}
		if c.Do.Rule.Otherwise {
			code = "// Otherwise:\n" + code
		}
		tests[typeName] = append(tests[typeName], code)
	}
	cases := each(types, func(name string) string { return "case " + name + ":\n" + lines(tests[name]) })
	used, tag, state := mentionsOf(lines(cases)).bare, "ev.(type)", ""
	if used["ev"] {
		tag = "ev := " + tag
	}
	if used["state"] {
		state = "state := " + (&translator{generator: g, m: m}).slot(part.State) + "\n"
	}
	return state + switchOn(tag, cases)
}

// condition says when a choice applies to an event of its type. It is "" only for a trigger's last.
func (g *generator) condition(m *machine, part *core.Part, c choice, last bool) string {
	var terms []string
	if test := g.isEvent(m, c.trigger, "ev"); test != "" {
		terms = append(terms, test)
	}
	states := strings.Join(each(c.In, func(s *model.State) string { return "state == " + g.of[s] }), " || ")
	alone := terms == nil && c.guard == nil
	if len(c.In) > 1 && !alone {
		states = "(" + states + ")"
	}
	if len(c.In) < len(part.Machine.States) || alone && !last {
		terms = append(terms, states)
	}
	if c.guard != nil {
		least := precedenceAnd
		if terms == nil {
			least = 0
		}
		terms = append(terms, (&translator{generator: g, m: m, trigger: c.trigger, hand: "ev"}).signed(c.guard, true, least))
	}
	return strings.Join(terms, " && ")
}

// isEvent tells a trigger's event from the others of its type, if there are any.
func (g *generator) isEvent(m *machine, t model.Trigger, ev string) string {
	switch _, param := g.eventType(m, t); {
	case param == "":
		return ev + " == " + g.eventConstant(m, t)
	case t.Timer != nil:
		return ev + ".Timer == " + g.of[t.Timer]
	}
	return ""
}

// taker writes the method that takes the steps of a rule that a part has chosen.
func (g *generator) taker(f *file, m *machine, part *core.Part, methods []*method) {
	var cases []string
	for i, made := range methods {
		first, last := i == 0 || methods[i-1].rule != made.rule, i+1 == len(methods) || methods[i+1].rule != made.rule
		if first {
			cases = append(cases, "case "+g.rule[made.rule].constant+":")
		}
		if typeName, _ := g.eventType(m, made.triggers[0]); first && last {
			cases = append(cases, made.call("ev.("+typeName+")"))
			continue
		}
		for _, t := range made.triggers {
			typeName, param := g.eventType(m, t)
			test := g.isEvent(m, t, "ev")
			if param != "" {
				own := "ev"
				if made.param == "" && test == "" {
					own = "_"
				}
				test = strings.TrimSuffix(fmt.Sprintf("%s, ok := ev.(%s); ok && %s", own, typeName, test), " && ")
			}
			cases = append(cases, "if "+test+" {\n"+made.call("ev")+"\n}")
		}
	}
	f.doc(m.takers[part]+" takes the steps of a rule.").put("func (m *$memory) %s(rule Rule, ev Event) {\n%s}", m.takers[part], switchOn("rule", cases))
}

// helpers returns the methods that the rules may call: resets, terms, questions and timers.
func (g *generator) helpers(m *machine) string {
	f := new(file).about(m)
	for _, p := range m.Procedures {
		if p.Rule == nil {
			f.doc(m.resets[p]+" stops the timers of "+p.Part.Machine.Name+", and forgets its values.").
				put("func (m *$memory) %s() {\n%s}", m.resets[p], g.method(m, p).body)
		}
	}
	for _, t := range m.terms {
		f.doc(titled(strings.TrimSuffix(t.name+" is the term "+t.Name+" of "+t.Clause, " of "), t.Title)).
			put("func (m *$memory) %s(%s) %s {\nreturn %s\n}", t.name, t.param, t.result, t.body)
	}
	for _, q := range m.questions {
		f.doc().put(`func (m *$memory) %[1]s() %[2]s {
			if !m.turn.%[1]s.known {
				m.turn.%[1]s = reply[%[2]s]{true, m.fx.%[3]s()}
			}
			return m.turn.%[1]s.value
		}`, g.private[q], g.goType(q.Type), m.call(callKey{questioning, q, false}).name)
	}
	f.WriteString(f.names.Replace(timerHelpers))
	if m.queued {
		f.WriteString(f.names.Replace(fmt.Sprintf(queuedHelpers, model.MaxSignals)))
	}
	return f.String()
}

const timerHelpers = `
func (m *$memory) startTimer(t Timer) {
	m.running[t] = true
	m.fx.StartTimer(t)
}

func (m *$memory) startTimerFor(t Timer, d time.Duration) { m.startTimerBetween(t, d, d) }

func (m *$memory) startTimerBetween(t Timer, least, most time.Duration) {
	m.running[t] = true
	m.fx.StartTimerFor(t, max(0, least), max(0, least, most))
}

func (m *$memory) stopTimer(t Timer) {
	if m.running[t] {
		m.running[t] = false
		m.fx.StopTimer(t)
	}
}

func (m *$memory) startKeyed(t Timer, key Identity) {
	if key != "" {
		m.running[t], m.keys[t] = true, m.keys[t].With(key)
		m.fx.StartKeyedTimer(t, key)
	}
}

func (m *$memory) startKeyedFor(t Timer, key Identity, d time.Duration) { m.startKeyedBetween(t, key, d, d) }

func (m *$memory) startKeyedBetween(t Timer, key Identity, least, most time.Duration) {
	if key != "" {
		m.running[t], m.keys[t] = true, m.keys[t].With(key)
		m.fx.StartKeyedTimerFor(t, key, max(0, least), max(0, least, most))
	}
}

func (m *$memory) stopKeyed(t Timer, key Identity) {
	if m.dropKey(t, key) {
		m.fx.StopKeyedTimer(t, key)
	}
}

func (m *$memory) stopEveryKey(t Timer) {
	keys := m.keys[t].members
	m.running[t], m.keys[t] = false, Set{}
	for _, key := range keys {
		m.fx.StopKeyedTimer(t, key)
	}
}

// dropKey notes that a timer no longer runs for a key, and reports whether it did.
func (m *$memory) dropKey(t Timer, key Identity) bool {
	if !m.RunningFor(t, key) {
		return false
	}
	m.keys[t] = m.keys[t].Without(key)
	m.running[t] = m.keys[t].Len() > 0
	return true
}

// now is the clock, which has one reading for an event.
func (m *$memory) now() Time {
	if !m.turn.now.present() {
		m.turn.now = TimeOf(m.fx.Now())
	}
	return m.turn.now
}

// since returns the time that has passed, or 0 if t is absent.
func (m *$memory) since(t Time) time.Duration {
	if !t.present() {
		return 0
	}
	return t.until(m.now())
}
`
