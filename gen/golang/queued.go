package golang

import (
	"fmt"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// queuedMachine writes the order of an event that package core lays down.
func (g *generator) queuedMachine(f *file, m *machine) {
	g.partType(f, m)
	f.doc(titled(m.plain+" is the machine "+m.Machine.Name, m.Machine.Title)).put("type $Machine struct{ $memory }")
	f.doc(m.newPlain+" returns a machine in its initial state.").put(`func $New(config $Config, fx $Effects) *$Machine {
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
	}

	// Inputs returns the inputs that a rule would handle now, if their values were absent.
	func (m *$memory) Inputs() []Input {
		return %s
	}

	// String words the states, the rules of the last Step, the running timers and what is stored.
	func (m *$memory) String() string {
		var states []string
		for part, state := range m.state {
			if m.exists[part] {
				states = append(states, $partNames[part]+"="+state.String())
			}
		}
		return m.describe(fmt.Sprint(states, " fired=", m.fired))
	}`, g.possible(m))
	g.turn(f, m)
	g.dispatch(f, m)
}

func (g *generator) partType(f *file, m *machine) {
	var constants, owners []string
	for _, p := range m.Parts {
		constants = append(constants, m.parts[p]+remark(p.Machine.Title))
		for range p.Machine.States {
			owners = append(owners, m.parts[p])
		}
	}
	constants[0] = m.parts[m.Parts[0]] + " " + m.part + " = iota" + remark(m.Parts[0].Machine.Title)
	f.doc(m.part+" is one of the machines that make up "+m.Machine.Name+".").put(`type $Part int

	// The parts, in the order in which they take an event.
	const (
	%s
	)

	var $partNames = [...]string%s

	func (p $Part) String() string { return nameOf(p, $partNames[:]) }

	var $partOf = [...]$Part%s

	// $Firing is one rule being taken.
	type $Firing struct {
		Part $Part
		Rule Rule
		From, To $State
	}

	func (f $Firing) String() string { return fmt.Sprintf("%%v %%q %%v>%%v", f.Part, f.Rule.Clause()+" "+f.Rule.Case(), f.From, f.To) }`,
		lines(constants), quoted(model.Names(m.Machine.Members())), "{\n"+wrapped(owners)+"}")
}

// wrapped lists items, each run of equal ones on a line.
func wrapped(items []string) (text string) {
	for i, item := range items {
		if text += item + ","; i+1 == len(items) || items[i+1] != item {
			text += "\n"
		}
	}
	return text
}

// turn writes what belongs to one event, and how an event begins.
func (g *generator) turn(f *file, m *machine) {
	fields := []string{"chosen [len(" + m.hidden["partNames"] + ")]Rule // and not yet taken", "rule Rule // under way"}
	runaway := ""
	if m.posts {
		fields = append(fields, "posted int")
		runaway = fmt.Sprintf("if m.turn.posted > %d {\nm.fx.Runaway()\n}\n", model.MaxSignals)
	}
	if m.clock {
		fields = append(fields, "now Time")
	}
	for _, q := range m.questions {
		fields = append(fields, g.private[q]+" reply["+g.goType(q.Type)+"]")
	}
	f.doc(m.hidden["turn"]+" is what lasts for one event.").put(`type $turn struct {
	%s
	}

	func (m *$memory) step(ev Event) Rule {
		m.turn, m.queue, m.fired = $turn{}, m.queue[:0], m.fired[:0]
		if ev = m.complete(ev); !m.expire(ev) {
			return Ignored
		}
		for m.dispatch(ev); len(m.queue) > 0; {
			next := m.queue[0]
			m.queue = slices.Delete(m.queue, 0, 1)
			m.dispatch(next)
		}
		%sif len(m.fired) == 0 {
			return Ignored
		}
		return m.fired[0].Rule
	}`, lines(fields), runaway)

	var cases, blanks []string
	for _, in := range m.Machine.Inputs {
		if in.Fields != nil {
			blank := g.pkg.fresh("blank" + m.valued[in])
			cases, blanks = append(cases, "case "+g.input(in)+":\nreturn &"+blank), append(blanks, blank+" "+m.valued[in])
		}
	}
	complete, keyed := switchOn("ev", cases), ""
	if blanks != nil {
		f.doc().put("var (\n%s\n)", lines(blanks))
	}
	expired := "m.running.expire(ev)"
	if m.keyed() {
		complete += "if e, ok := ev.(*Expiry); ok && e.Key == \"\" {\nreturn e.Timer\n}\n"
		expired, keyed = "m.Running(ev) && m.keys[ev].Len() == 0 && "+expired, "case *Expiry:\nreturn m.dropKey(ev.Timer, ev.Key)\n"
	}
	f.put(`
	// complete returns an event in the form that the guards know.
	func (*$memory) complete(ev Event) Event {
		%sreturn ev
	}

	// expire notes an expiry. It is false for that of a timer that is not running.
	func (m *$memory) expire(ev Event) bool {
		switch ev := ev.(type) {
		case Timer:
			return %s
		%s}
		return true
	}`, complete, expired, keyed)
}

func (g *generator) dispatch(f *file, m *machine) {
	choose := each(m.Parts, func(p *core.Part) string { return "case " + m.parts[p] + ":\nreturn m." + m.choosers[p] + "(ev)" })
	take := each(m.Parts, func(p *core.Part) string { return "case " + m.parts[p] + ":\nm." + m.takers[p] + "(rule, ev)" })
	f.put(`
	// dispatch has every part choose its rule before any takes a step.
	func (m *$memory) dispatch(ev Event) {
		for part := range m.state {
			m.turn.chosen[part] = m.choose($Part(part), ev)
		}
		for part := range m.state {
			m.fire($Part(part), ev)
		}
	}

	func (m *$memory) choose(part $Part, ev Event) Rule {
		if m.exists[part] {
			%s}
		return Ignored
	}

	// fire takes the rule that a part has chosen, once.
	func (m *$memory) fire(part $Part, ev Event) {
		rule, from := m.turn.chosen[part], m.state[part]
		if m.turn.chosen[part] = Ignored; rule == Ignored || !m.exists[part] || m.libraries != nil && !m.transit(part, rule.String()) {
			return
		}
		outer, own := m.turn.rule, len(m.fired)
		m.turn.rule, m.fired = rule, append(m.fired, $Firing{part, rule, from, from})
		%sm.turn.rule, m.fired[own].To = outer, m.state[part]
	}

	// transit has the library make a transition, and reports whether it did.
	func (m *$memory) transit(part $Part, event string) bool {
		made := m.libraries.ask(int(part), event)
		m.state[part] = $State(m.libraries.current(int(part)))
		return made
	}`, switchOn("part", choose), switchOn("part", take))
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
	states := func(list []*model.State) string {
		if list == nil {
			return "nil"
		}
		return "[]string{" + commas(each(list, func(s *model.State) string { return fmt.Sprintf("%q", s.Path()) })) + "}"
	}
	charts := each(m.Parts, func(p *core.Part) string {
		rows := each(routes(m, p), func(r route) string {
			return "{" + g.rule[r.rule].constant + ", " + states(r.in) + ", " + states(r.enters) + "},"
		})
		return fmt.Sprintf("%s: {first: int(%s), states: %s, routes: []route{\n%s\n}},", m.parts[p], g.of[p.Machine.States[0]], states(p.Machine.States), lines(rows))
	})
	f.doc(m.hidden["charts"]+" has, for each rule, the states that it applies in and those that it may enter.").put("var $charts = [...]chart{\n%s\n}", lines(charts))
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
