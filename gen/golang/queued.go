package golang

import (
	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// queuedMachine writes the order of an event that package core lays down.
func (g *generator) queuedMachine(f *file, m *machine) {
	g.partType(f, m)
	f.doc(titled(m.plain+" is the machine "+m.Machine.Name, m.Machine.Title)).put("type $Machine struct{ $memory }")
	f.doc(m.newPlain + " returns a machine in its initial state.").put(`func $New(config $Config, fx $Effects) *$Machine {
		return &$Machine{$newMemory(config, fx)}
	}

	// Step handles an event, with all that follows from it, and returns the first rule that
	// fired or [Ignored]. The expiry of a timer that is not running is ignored.
	func (m *$Machine) Step(ev Event) Rule { return m.step(ev) }

	// Fired returns the rules of the last Step, in the order in which they began. The next
	// Step overwrites them.
	func (m *$memory) Fired() []$Firing { return m.fired }

	// State returns the state of the first part.
	func (m *$memory) State() $State { return m.state[0] }

	// StateOf returns the state of a part.
	func (m *$memory) StateOf(part $Part) $State { return m.state[part] }

	// Exists is false for a part that has not been created, or has been destroyed.
	func (m *$memory) Exists(part $Part) bool { return m.exists[part] }

	// Can reports whether a rule would handle an event now. It changes nothing, but asks the
	// host what the guards ask.
	func (m *$memory) Can(ev Event) bool {
		scratch := *m
		scratch.turn, ev = $turn{}, scratch.complete(ev)
		if !scratch.expire(ev) {
			return false
		}
		for part := range m.state {
			if scratch.choose($Part(part), ev) != Ignored {
				return true
			}
		}
		return false
	}`)
	g.possible(f.doc("Inputs returns the inputs that a rule would handle now, if their values were absent."), m, m.memory)
	f.put(`
	// String words the states, the rules of the last Step, the running timers and what is stored.
	func (m *$memory) String() string {
		var states []string
		for part, state := range m.state {
			if m.exists[part] {
				states = append(states, $partNames[part]+"="+state.String())
			}
		}
		return m.describe(fmt.Sprint(states, " fired=", m.fired))
	}`)
	g.turn(f, m)
	g.dispatch(f, m)
}

func (g *generator) partType(f *file, m *machine) {
	var names, titles []string
	var owners []jen.Code
	for _, p := range m.Parts {
		names, titles = append(names, m.parts[p]), append(titles, p.Machine.Title)
		for i := range p.Machine.States {
			owners = append(owners, jen.Add(onlyIf(i == 0, jen.Line())).Id(m.parts[p]))
		}
	}
	f.doc(m.part + " is one of the machines that make up " + m.Machine.Name + ".").typeNamed(m.part).Int()
	f.doc("The parts, in the order in which they take an event.").Const().Defs(counted(m.part, 0, names, titles)...)
	f.doc().array(m.hidden["partNames"], "string", quoted(model.Names(m.Machine.Members())))
	f.doc().put("func (p $Part) String() string { return nameOf(p, $partNames[:]) }")
	f.doc().array(m.hidden["partOf"], m.part, jen.Values(append(owners, jen.Line())...))
	f.put(`
	// $Firing is one rule being taken.
	type $Firing struct {
		Part $Part
		Rule Rule
		From, To $State
	}

	func (f $Firing) String() string { return fmt.Sprintf("%v %q %v>%v", f.Part, f.Rule.Clause()+" "+f.Rule.Case(), f.From, f.To) }`)
}

// turn writes what belongs to one event, and how an event begins.
func (g *generator) turn(f *file, m *machine) {
	f.doc(m.hidden["turn"]+" is what lasts for one event.").typeNamed(m.hidden["turn"]).Struct(
		jen.Id("chosen").Add(m.perPart()).Id("Rule").Comment("and not yet taken"),
		jen.Id("rule").Id("Rule").Comment("under way"),
		onlyIf(m.posts, jen.Id("posted").Int()),
		onlyIf(m.clock, jen.Id("now").Id("Time")),
		stacked(codes(m.questions, func(q *model.Question) jen.Code { return jen.Id(g.private[q]).Id("reply").Types(g.goType(q.Type)) })...),
	)
	ev, queue, fired := jen.Code(jen.Id("ev")), jen.Code(member("queue")), jen.Code(member("fired"))
	emptied := func(list jen.Code) jen.Code { return jen.Add(list).Index(jen.Empty(), jen.Lit(0)) }
	f.doc().memoryMethod(m, "step").Params(jen.Id("ev").Id("Event")).Id("Rule").Block(
		jen.List(member("turn"), queue, fired).Op("=").List(jen.Id(m.hidden["turn"]).Values(), emptied(queue), emptied(fired)),
		jen.If(jen.Add(ev).Op("=").Add(member("complete").Call(ev)), jen.Op("!").Add(member("expire").Call(ev))).Block(ignored()),
		jen.For(member("dispatch").Call(ev), jen.Len(queue).Op(">").Lit(0), jen.Empty()).Block(
			jen.Id("next").Op(":=").Add(queue).Index(jen.Lit(0)),
			jen.Add(queue).Op("=").Qual("slices", "Delete").Call(queue, jen.Lit(0), jen.Lit(1)),
			member("dispatch").Call(jen.Id("next")),
		),
		onlyIf(m.posts, jen.If(member("turn").Dot("posted").Op(">").Lit(model.MaxSignals)).Block(member("fx").Dot("Runaway").Call())),
		jen.If(jen.Len(fired).Op("==").Lit(0)).Block(ignored()),
		jen.Return(jen.Add(fired).Index(jen.Lit(0)).Dot("Rule")),
	)
	g.completer(f, m)

	keyless := member("Running").Call(ev).Op("&&").Add(member("keys")).Index(ev).Dot("Len").Call().Op("==").Lit(0).Op("&&")
	f.doc("expire notes an expiry. It is false for that of a timer that is not running.").memoryMethod(m, "expire").Params(jen.Id("ev").Id("Event")).Bool().Block(
		jen.Switch(typeOfEvent(true)).Block(
			returning(jen.Id("Timer"), jen.Add(onlyIf(m.keyed(), keyless), member("running")).Dot("expire").Call(ev)),
			onlyIf(m.keyed(), returning(pointer("Expiry"), member("dropKey").Call(jen.Id("ev").Dot("Timer"), jen.Id("ev").Dot("Key")))),
		),
		jen.Return(jen.True()),
	)
}

func (g *generator) completer(f *file, m *machine) {
	var cases, blanks []jen.Code
	for _, in := range m.Machine.Inputs {
		if in.Fields != nil {
			blank := g.pkg.fresh("blank" + m.valued[in])
			cases, blanks = append(cases, returning(jen.Id(g.input(in)), jen.Op("&").Id(blank))), append(blanks, jen.Id(blank).Id(m.valued[in]))
		}
	}
	if blanks != nil {
		f.doc().Var().Defs(blanks...)
	}
	f.doc("complete returns an event in the form that the guards know.").method("", pointer(m.memory), "complete").Params(jen.Id("ev").Id("Event")).Id("Event").Block(
		switchOn(jen.Id("ev"), cases),
		onlyIf(m.keyed(), jen.If(
			jen.List(jen.Id("e"), jen.Id("ok")).Op(":=").Id("ev").Assert(pointer("Expiry")),
			jen.Id("ok").Op("&&").Id("e").Dot("Key").Op("==").Lit(""),
		).Block(jen.Return(jen.Id("e").Dot("Timer")))),
		jen.Return(jen.Id("ev")),
	)
}

func (g *generator) dispatch(f *file, m *machine) {
	f.put(`
	// dispatch has every part choose its rule before any takes a step.
	func (m *$memory) dispatch(ev Event) {
		for part := range m.state {
			m.turn.chosen[part] = m.choose($Part(part), ev)
		}
		for part := range m.state {
			m.fire($Part(part), ev)
		}
	}`)
	var part, ev, rule, from jen.Code = jen.Id("part"), jen.Id("ev"), jen.Id("rule"), jen.Id("from")
	var chosen, current jen.Code = member("turn").Dot("chosen").Index(part), member("turn").Dot("rule")
	var exists, state jen.Code = member("exists").Index(part), member("state").Index(part)
	params := jen.Params(jen.Id("part").Id(m.part), jen.Id("ev").Id("Event"))
	choose := codes(m.Parts, func(p *core.Part) jen.Code { return returning(jen.Id(m.parts[p]), member(m.choosers[p]).Call(ev)) })
	take := codes(m.Parts, func(p *core.Part) jen.Code {
		return jen.Case(jen.Id(m.parts[p])).Block(member(m.takers[p]).Call(rule, ev))
	})
	f.doc().memoryMethod(m, "choose").Add(params).Id("Rule").Block(jen.If(exists).Block(switchOn(part, choose)), ignored())
	refused := member("libraries").Op("!=").Nil().Op("&&").Op("!").Add(member("transit")).Call(part, jen.Add(rule).Dot("String").Call())
	f.doc("fire takes the rule that a part has chosen, once.").memoryMethod(m, "fire").Add(params).Block(
		jen.List(rule, from).Op(":=").List(chosen, state),
		jen.If(jen.Add(chosen).Op("=").Id("Ignored"), joined(" || ", jen.Add(rule).Op("==").Id("Ignored"), jen.Op("!").Add(exists), refused)).Block(jen.Return()),
		jen.List(jen.Id("outer"), jen.Id("own")).Op(":=").List(current, jen.Len(member("fired"))),
		jen.List(current, member("fired")).Op("=").List(rule, jen.Append(member("fired"), jen.Id(m.firing).Values(part, rule, from, from))),
		switchOn(part, take),
		jen.List(current, member("fired").Index(jen.Id("own")).Dot("To")).Op("=").List(jen.Id("outer"), state),
	)
	f.put(`
	// transit has the library make a transition, and reports whether it did.
	func (m *$memory) transit(part $Part, event string) bool {
		made := m.libraries.ask(int(part), event)
		m.state[part] = $State(m.libraries.current(int(part)))
		return made
	}`)
}

// queuedHelpers takes the limit on signals.
const queuedHelpers = `
func (m *$memory) enter(state $State) {
	if part := $partOf[state]; m.libraries == nil {
		m.state[part] = state
	} else {
		c := &$charts[part]
		m.transit(part, enterEvent(m.turn.rule, c.states[int(state)-c.first]))
	}
}

// rewind puts a part that is created or destroyed in its initial state.
func (m *$memory) rewind(part $Part) {
	if m.libraries == nil {
		m.state[part] = $State($charts[part].first)
	} else {
		m.transit(part, resetEvent)
	}
}

// give has a part that has just been created take the event in hand.
func (m *$memory) give(part $Part, ev Event) {
	m.turn.chosen[part] = m.choose(part, ev)
	m.fire(part, ev)
}

func (m *$memory) tell(signal Input) { m.post(len(m.queue), signal) }

// arrived has a part take its entry steps, before any signal.
func (m *$memory) arrived(part $Part) { m.post(0, entered(part)) }

func (m *$memory) post(at int, ev Event) {
	if m.turn.posted++; m.turn.posted <= %d {
		m.queue = slices.Insert(m.queue, at, ev)
	}
}
`

func (g *generator) queuedLibrary(f *file, m *machine) {
	states := func(list []*model.State) jen.Code {
		if list == nil {
			return jen.Nil()
		}
		return jen.Index().String().Values(codes(each(list, (*model.State).Path), text)...)
	}
	charts := codes(m.Parts, func(p *core.Part) jen.Code {
		all := codes(routes(m, p), func(r route) jen.Code {
			return jen.Values(jen.Id(g.rule[r.rule].constant), states(r.in), states(r.enters))
		})
		return keyed(m.parts[p], jen.Values(
			keyed("first", jen.Int().Parens(jen.Id(g.of[p.Machine.States[0]]))), keyed("states", states(p.Machine.States)), keyed("routes", jen.Index().Id("route").Add(rows(all)))))
	})
	f.doc(m.hidden["charts"]+" has, for each rule, the states that it applies in and those that it may enter.").array(m.hidden["charts"], "chart", rows(charts))
	f.doc(m.library + " is [" + m.plain + "] on looplab/fsm: each part has one of the library's machines, which holds its state and makes its transitions.").
		put("type $FSM struct{ $memory }")
	f.doc(m.newLibrary+" returns a machine in its initial state. The callbacks, which may be nil, are the library's usual ones, and a name that matches nothing is an error.",
		`Each [Rule], as a string, is an event that keeps the state. If a callback cancels it, no step is taken. A step that enters a state is the event "RULE: enter STATE", and creating or destroying a part is "reset". If one of those is cancelled, the state stays, and the other steps are still taken. A callback finds the [Event] in Args[0], and cannot call Step.`,
	).put(`func $NewFSM(config $Config, fx $Effects, callbacks fsm.Callbacks) (m *$FSM, err error) {
		m = &$FSM{$newMemory(config, fx)}
		if m.libraries, err = newLibraries($charts[:], callbacks); err != nil {
			return nil, err
		}
		return m, nil
	}

	// Step handles an event, with all that follows from it, and returns the first rule that
	// fired or [Ignored]. The error is a callback's, [ErrBusy] or [ErrAsync]. Callbacks get
	// the values of ctx, but not its cancellation.
	func (m *$FSM) Step(ctx context.Context, ev Event) (rule Rule, err error) {
		err = m.libraries.run(ctx, ev, func() {
			for part := 0; part < len(m.state) && len(m.libraries.callbacks) > 0; part++ { // a callback may have kept its library, and moved it
				m.state[part] = $State(m.libraries.current(part))
			}
			rule = m.step(ev)
		})
		return rule, err
	}

	// Current returns the name of the state that the library holds for a part.
	func (m *$FSM) Current(part $Part) string { return m.libraries.of(int(part)).Current() }

	// AvailableTransitions returns the library's events that lead from a part's current
	// state, sorted, whatever their guards say now.
	func (m *$FSM) AvailableTransitions(part $Part) []string {
		names := m.libraries.of(int(part)).AvailableTransitions()
		slices.Sort(names)
		return names
	}`)
}
