package golang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// method is a procedure in Go. The procedures of one rule share one if they read alike.
type method struct {
	name, spelled string
	event         eventType
	body          jen.Code
	shaped        bool
	rule          *model.Rule
	triggers      []model.Trigger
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
	ev, guards := jen.Id("ev").Id("Event"), g.guards(m, part, choices, of)
	if m.queued {
		f.doc(m.choosers[part]+" returns the rule that "+part.Machine.Name+" has for an event, or [Ignored].").
			memoryMethod(m, m.choosers[part]).Params(ev).Id("Rule").Block(guards...)
		g.taker(f, m, part, methods)
	} else {
		f.doc("handle returns the rule for an event, or [Ignored], and notes an expiry. With act, it also takes the rule's steps.").
			memoryMethod(m, "handle").Params(ev, jen.Id("act").Bool()).Id("Rule").Block(guards...)
	}
	for _, method := range methods {
		if f.doc(method.doc(part)...); method.shaped {
			f.Comment("//")
			f.Comment("//nolint:staticcheck // the branches are as the clause has them")
		}
		f.memoryMethod(m, method.name).Params(method.event.declared()).Add(method.body)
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
		i := slices.IndexFunc(methods, func(o *method) bool { return o.rule == p.Rule && o.event == made.event && o.spelled == made.spelled })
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
	event := g.eventType(m, p.Trigger)
	x := &stepper{translator: translator{g, m, p.Trigger, event.param, map[*core.Slot]string{}, nil}, part: p.Part, names: g.pkg.within(localNames...)}
	x.numbered = p.Rule != nil && p.Rule.Takes(func(s *model.Step) bool {
		return s.Numbered || slices.ContainsFunc(s.Arms, func(a *model.Arm) bool { return a.Numbered })
	})
	body := blockAfter(jen.Op("{"), x.block(tidied(p.Body), func(*core.Slot) bool { return false })...)
	made := &method{body: body, spelled: spelled(body), shaped: x.shaped, rule: p.Rule}
	made.event = event.usedIn(made.spelled)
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
func (made *method) call(ev jen.Code) jen.Code {
	return member(made.name).Call(onlyIf(made.event.param != "", ev))
}

func ignored() jen.Code { return jen.Return(jen.Id("Ignored")) }

// guards is a function's body: a switch on the type of event, with a condition for each rule.
func (g *generator) guards(m *machine, part *core.Part, choices []choice, of map[*core.Procedure]*method) []jen.Code {
	var types []eventType
	tests := map[eventType][]jen.Code{}
	if timer := (eventType{name: "Timer"}); !m.queued && len(m.Timers) > 0 {
		types, tests[timer] = append(types, timer), []jen.Code{jen.If(jen.Op("!").Add(member("running")).Dot("expire").Call(jen.Id("ev"))).Block(ignored())}
	}
	for i, c := range choices {
		event := g.eventType(m, c.trigger)
		if tests[event] == nil {
			types = append(types, event)
		}
		code := jen.Return(jen.Id(g.rule[c.Do.Rule].constant))
		if !m.queued {
			code = stacked(jen.If(jen.Id("act")).Block(of[c.Do].call(jen.Id("ev"))), code)
		}
		last := i+1 == len(choices) || choices[i+1].trigger != c.trigger
		if terms := g.condition(m, part, c, last); terms != nil {
			code = jen.If(joined(" && ", terms...)).Block(code)
		}
		tests[event] = append(tests[event], onlyIf(c.Do.Rule.Otherwise, comment("Otherwise:")), code)
	}
	cases := codes(types, func(t eventType) jen.Code { return jen.Case(t.code()).Block(tests[t]...) })
	used, x := mentionsOf(spelled(cases...)).bare, &translator{generator: g, m: m}
	return []jen.Code{
		onlyIf(used["state"], jen.Id("state").Op(":=").Add(x.slot(part.State))),
		switchOn(typeOfEvent(used["ev"]), cases),
		ignored(),
	}
}

// typeOfEvent is the tag of a type switch, which may give ev its type in each case.
func typeOfEvent(bind bool) jen.Code {
	return jen.Add(onlyIf(bind, jen.Id("ev").Op(":="))).Id("ev").Assert(jen.Type())
}

// condition is all that must hold for a choice to apply to an event of its type. It is nil only for a trigger's last.
func (g *generator) condition(m *machine, part *core.Part, c choice, last bool) []jen.Code {
	terms := g.isEvent(m, c.trigger)
	states := joined(" || ", codes(c.In, func(s *model.State) jen.Code { return jen.Id("state").Op("==").Id(g.of[s]) })...)
	alone := terms == nil && c.guard == nil
	if len(c.In) > 1 && !alone {
		states = jen.Parens(states)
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
	return terms
}

// isEvent is the test that tells a trigger's event from the others of its type, if there are any.
func (g *generator) isEvent(m *machine, t model.Trigger) []jen.Code {
	switch {
	case g.eventType(m, t).param == "":
		return []jen.Code{jen.Id("ev").Op("==").Add(g.eventConstant(m, t))}
	case t.Timer != nil:
		return []jen.Code{jen.Id("ev").Dot("Timer").Op("==").Id(g.of[t.Timer])}
	}
	return nil
}

// taker writes the method that takes the steps of a rule that a part has chosen.
func (g *generator) taker(f *file, m *machine, part *core.Part, methods []*method) {
	var cases, body []jen.Code
	for i, made := range methods {
		last := i+1 == len(methods) || methods[i+1].rule != made.rule
		if body == nil && last {
			body = append(body, made.call(jen.Id("ev").Assert(g.eventType(m, made.triggers[0]).code())))
		} else {
			body = append(body, codes(made.triggers, func(t model.Trigger) jen.Code { return g.callUpon(m, t, made) })...)
		}
		if last {
			cases, body = append(cases, jen.Case(jen.Id(g.rule[made.rule].constant)).Block(body...)), nil
		}
	}
	f.doc(m.takers[part]+" takes the steps of a rule.").
		memoryMethod(m, m.takers[part]).Params(jen.Id("rule").Id("Rule"), jen.Id("ev").Id("Event")).Block(switchOn(jen.Id("rule"), cases))
}

// callUpon calls one of a rule's several methods if the event is a trigger's.
func (g *generator) callUpon(m *machine, t model.Trigger, made *method) jen.Code {
	event, test, call := g.eventType(m, t), g.isEvent(m, t), made.call(jen.Id("ev"))
	if event.param == "" {
		return jen.If(test...).Block(call)
	}
	own := "ev"
	if made.event.param == "" && test == nil {
		own = "_"
	}
	return jen.If(
		jen.List(jen.Id(own), jen.Id("ok")).Op(":=").Id("ev").Assert(event.code()),
		joined(" && ", append([]jen.Code{jen.Id("ok")}, test...)...),
	).Block(call)
}

// helpers returns the methods that the rules may call: resets, terms, questions and timers.
func (g *generator) helpers(m *machine) ([]*piece, error) {
	var pieces []*piece
	name := m.filePrefix + "machine.go"
	add := func(doc, method string, rest jen.Code) {
		code := stacked(jen.Empty(), comment(doc), jen.Func().Params(jen.Id("m").Add(pointer(m.memory))).Id(method).Add(rest))
		pieces = append(pieces, &piece{name, spelled(code), code, []string{method}, m.memory})
	}
	for _, p := range m.Procedures {
		if p.Rule == nil {
			add(m.resets[p]+" stops the timers of "+p.Part.Machine.Name+", and forgets its values.", m.resets[p], jen.Params().Add(g.method(m, p).body))
		}
	}
	for _, t := range m.terms {
		add(titled(strings.TrimSuffix(t.name+" is the term "+t.Name+" of "+t.Clause, " of "), t.Title),
			t.name, jen.Params(t.event.declared()).Add(t.result).Block(jen.Return(t.value)))
	}
	for _, q := range m.questions {
		kept, asked := jen.Code(member("turn").Dot(g.private[q])), member("fx").Dot(m.call(callKey{questioning, q, false}).name).Call()
		add("", g.private[q], jen.Params().Add(g.goType(q.Type)).Block(
			jen.If(jen.Op("!").Add(kept).Dot("known")).Block(jen.Add(kept).Op("=").Id("reply").Types(g.goType(q.Type)).Values(jen.True(), asked)),
			jen.Return(jen.Add(kept).Dot("value")),
		))
	}
	fixed := timerHelpers
	if m.queued {
		fixed += fmt.Sprintf(queuedHelpers, model.MaxSignals)
	}
	more, err := cut(name, "package p\n"+m.replacer().Replace(fixed))
	return append(pieces, more...), err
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
