package golang

import (
	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// machineTypes declares a machine's states, config and effects.
func (g *generator) machineTypes(f *file, m *machine) {
	states := m.Machine.States
	f.doc(m.state + " is a state of the machine " + m.Machine.Name + ".").typeNamed(m.state).Int()
	if m.Machine.Parts != nil {
		enumerate(g, f, "The states. The first of each part is its initial one.", m.state, 0, states)
	} else {
		enumerate(g, f, "The states. The first is the initial one.", m.state, 0, states)
	}
	f.doc().array(m.hidden["stateNames"], "string", quoted(model.Names(states)))
	f.doc().array(m.hidden["stateTitles"], "string", quoted(each(states, func(s *model.State) string { return s.Title })))
	f.doc().put("func (s $State) String() string { return nameOf(s, $stateNames[:]) }")
	f.doc("Title returns the document's longer name for the state.").put("func (s $State) Title() string { return nameOf(s, $stateTitles[:]) }")

	fields, defaults := []jen.Code{jen.Id("Self").Id("Identity").Comment("this actor")}, []jen.Code{keyed("Self", jen.Id("self"))}
	for _, v := range m.Machine.VarsOf(model.Config) {
		fields = append(fields, jen.Id(g.of[v]).Add(g.goType(v.Type), remark(v.Title)))
		if initial := folded(m.Slots[v.Index].Initial); initial != nil {
			defaults = append(defaults, keyed(g.of[v], g.constant(v.Type, initial.Const)))
		}
	}
	f.doc(m.config + " is what is fixed for a machine's life.").typeNamed(m.config).Struct(fields...)
	f.doc(m.defaults + " returns the table's defaults, for an actor.").
		funcNamed(m.defaults).Params(jen.Id("self").Id("Identity")).Id(m.config).Block(jen.Return(jen.Id(m.config).Add(braced(defaults))))
	g.effectsInterface(f, m)
}

func (g *generator) directMachine(f *file, m *machine) {
	f.doc(titled(m.plain+" is the machine "+m.Machine.Name, m.Machine.Title)).put("type $Machine struct{ $memory }")
	f.doc(m.newPlain + " returns a machine in state " + m.Machine.States[0].Name + ".").put(`func $New(config $Config, fx $Effects) *$Machine {
		return &$Machine{$newMemory(config, fx)}
	}

	// State returns the current state.
	func (m *$Machine) State() $State { return m.state }

	// Step handles an event, and returns the rule that fired or [Ignored]. The expiry of a
	// timer that is not running is ignored.
	func (m *$Machine) Step(ev Event) Rule { return m.handle(ev, true) }`)
	g.queries(f, m, m.plain, member("preview").Call(member("state"), jen.Id("ev")).Op("!=").Id("Ignored"))
	f.put(`
	// preview returns the rule for an event that has not happened.
	func (m *$memory) preview(state $State, ev Event) Rule {
		scratch := *m
		scratch.state = state
		return scratch.handle(ev, false)
	}`)
}

// queries declares the methods that the two direct machines have alike.
func (g *generator) queries(f *file, m *machine, receiver string, can jen.Code) {
	f.doc("Can reports whether a rule would handle an event now. It changes nothing.").
		method("m", pointer(receiver), "Can").Params(jen.Id("ev").Id("Event")).Bool().Add(inline(jen.Return(can)))
	g.possible(f.doc("Inputs returns the inputs that a rule would handle now."), m, receiver)
	f.doc("String words the state, the running timers and what is stored.").
		method("m", pointer(receiver), "String").Params().String().Add(inline(jen.Return(member("describe").Call(member("State").Call().Dot("String").Call()))))
}

// possible declares the method Inputs.
func (g *generator) possible(f *file, m *machine, receiver string) {
	offered := jen.Index().Id("Input").Add(braced(codes(each(m.Machine.Offered(), g.input), jen.Id)))
	f.method("m", pointer(receiver), "Inputs").Params().Index().Id("Input").Block(jen.Return(invoke("possible", member("Can"), offered)))
}

func (g *generator) directLibrary(f *file, m *machine) {
	var events []jen.Code
	for _, r := range routes(m, m.Parts[0]) {
		row := func(from []*model.State, to *model.State) {
			events = append(events, jen.Values(
				keyed("Name", jen.Lit(g.rule[r.rule].event)), keyed("Src", jen.Index().String().Add(quoted(model.Names(from)))), keyed("Dst", jen.Lit(to.Name))))
		}
		if r.enters != nil {
			row(r.in, r.enters[0])
			continue
		}
		for _, s := range r.in {
			row([]*model.State{s}, s)
		}
	}
	f.doc(m.hidden["transitions"]+" has an event for each rule.").Var().Id(m.hidden["transitions"]).Op("=").Qual(Library, "Events").Add(rows(events))
	f.doc(m.library + " is [" + m.plain + "] on looplab/fsm: the library holds the state and makes the transitions.").put("type $FSM struct {\n$memory\nbridge\n}")
	f.doc(m.newLibrary+" returns a machine in state "+m.Machine.States[0].Name+". The callbacks, which may be nil, are the library's usual ones. Its event names are each [Rule] as a string, and a name that matches nothing is an error.",
		"A callback finds the [Event] in Args[0]. A before or leave callback may cancel the rule, and then no step is taken. Enter and after callbacks run when the steps are done, and may call Step. A rule that keeps the state has no leave or enter callbacks.",
	).put(`func $NewFSM(config $Config, fx $Effects, callbacks fsm.Callbacks) (*$FSM, error) {
		m := &$FSM{$memory: $newMemory(config, fx)}
		if err := m.open($stateNames[:], $transitions, callbacks); err != nil {
			return nil, err
		}
		return m, nil
	}

	// State returns the state that the library holds.
	func (m *$FSM) State() $State {
		return $State(slices.Index($stateNames[:], m.Current()))
	}

	// Step handles an event, and returns the rule that fired or [Ignored]. The error is a
	// callback's, [ErrBusy] or [ErrAsync]. Callbacks get the values of ctx, but not its
	// cancellation.
	func (m *$FSM) Step(ctx context.Context, ev Event) (Rule, error) {
		if m.busy {
			return Ignored, ErrBusy
		}
		m.state = m.State()
		rule, err := m.perform(ctx, m.preview(m.state, ev), ev, func() { m.handle(ev, true) })
		if rule == Ignored {
			m.handle(ev, false) // a timer has expired all the same
		}
		return rule, err
	}`)
	g.queries(f, m, m.library, member("allows").Call(member("preview").Call(member("State").Call(), jen.Id("ev"))))
}

// route is the states that a rule applies in, and those that it may enter.
type route struct {
	rule       *model.Rule
	in, enters []*model.State
}

func routes(m *machine, part *core.Part) (all []route) {
	for _, p := range m.Procedures { // those of one rule differ only in their values
		if p.Part == part && p.Rule != nil && (all == nil || all[len(all)-1].rule != p.Rule) {
			all = append(all, route{p.Rule, p.Rule.In, targets(p.Body, p)})
		}
	}
	return all
}

// memoryType declares what the plain machine and the library's share.
func (g *generator) memoryType(f *file, m *machine) {
	x, vars := &translator{generator: g, m: m}, m.Machine.VarsOf(model.Stored, model.Flag)
	fields, initial := g.ownFields(m)
	words := described{"%s running=%v", []jen.Code{jen.Id("state"), jen.Op("&").Add(member("running"))}}
	for _, s := range m.Timers {
		if s.Timer.Keyed {
			words.add(s.Name, s.Type, x.slot(s))
		}
	}
	for _, v := range vars {
		slot := m.Slots[v.Index]
		fields = append(fields, jen.Id(g.private[v]).Add(g.goType(v.Type)))
		if words.add(slot.Name, v.Type, x.slot(slot)); slot.Initial != nil {
			initial = append(initial, x.slot(slot).Op("=").Add(x.expr(folded(slot.Initial))))
		}
	}
	for _, s := range m.Slots {
		if name := m.kept[s]; name != "" {
			fields = append(fields, jen.Id(name).Id(g.of[s.Message]).Comment("to send again"))
		}
	}
	f.doc(m.memory + " is what [" + m.plain + "] and [" + m.library + "] share, and with it the guards and steps.").typeNamed(m.memory).Struct(fields...)
	f.doc().funcNamed(m.hidden["newMemory"]).Params(jen.Id("config").Id(m.config), jen.Id("fx").Id(m.effects)).Id(m.memory).Block(
		jen.Id("m").Op(":=").Id(m.memory).Values(keyed("config", jen.Id("config")), keyed("fx", jen.Id("fx"))),
		stacked(initial...),
		jen.Return(jen.Id("m")),
	)
	for _, v := range vars {
		g.getter(f, titled(g.of[v]+" returns "+v.Path(), v.Title), pointer(m.memory), g.of[v], v.Type, x.slot(m.Slots[v.Index]))
	}
	f.doc("Running reports whether a timer runs.").put("func (m *$memory) Running(t Timer) bool { return m.running.has(t) }")
	if m.keyed() {
		f.doc("RunningFor reports whether a timer runs for a key.").
			put("func (m *$memory) RunningFor(t Timer, key Identity) bool { return m.Running(t) && m.keys[t].Contains(key) }")
	}
	g.unhandled(f, m)
	f.doc().memoryMethod(m, "describe").Params(jen.Id("state").String()).String().Block(jen.Return(words.code()))
}

// perPart starts the type of an array that has an element for each part.
func (m *machine) perPart() *jen.Statement { return jen.Index(jen.Len(jen.Id(m.hidden["partNames"]))) }

// ownFields returns the fields that are not the table's variables, and what gives them their first values.
func (g *generator) ownFields(m *machine) (fields, initial []jen.Code) {
	fields = []jen.Code{
		jen.Id("config").Id(m.config), jen.Id("fx").Id(m.effects), jen.Id("running").Id("timerSet"),
		onlyIf(m.keyed(), jen.Id("keys").Index(jen.Len(jen.Id("timerNames"))).Id("Set")),
	}
	if !m.queued {
		return append(fields, jen.Id("state").Id(m.state), jen.Empty()), nil
	}
	fields = append(fields,
		jen.Id("state").Add(m.perPart().Id(m.state)),
		jen.Id("exists").Add(m.perPart().Bool()),
		jen.Id("libraries").Add(pointer("libraries")).Comment("nil in the plain machine"),
		jen.Id("turn").Id(m.hidden["turn"]),
		jen.Id("queue").Index().Id("Event").Comment("entries and signals that wait"),
		jen.Id("fired").Index().Id(m.firing),
		jen.Empty(),
	)
	for _, p := range m.Parts {
		part, state := jen.Id(m.parts[p]), jen.Id(g.of[m.Machine.States[p.State.Initial.Const]])
		initial = append(initial, jen.List(member("state").Index(part), member("exists").Index(part)).Op("=").List(state, jen.Lit(p.Exists == nil)))
	}
	reserve := func(field, of string, room int) jen.Code {
		return member(field).Op("=").Make(jen.Index().Id(of), jen.Lit(0), jen.Lit(room))
	}
	room := len(m.Parts)
	if m.posts {
		room, initial = room+model.MaxSignals, append(initial, reserve("queue", "Event", model.MaxSignals))
	}
	return fields, append(initial, reserve("fired", m.firing, room))
}

func (g *generator) unhandled(f *file, m *machine) {
	clauses, cases := m.Parts[0].Machine.Unhandled, []jen.Code(nil)
	if clauses != [3]string{} {
		inputs := []jen.Code{jen.Id("Input")}
		for _, in := range m.Machine.Inputs {
			if in.Fields != nil {
				inputs = append(inputs, pointer(m.valued[in]))
			}
		}
		cases = []jen.Code{
			returning(jen.List(inputs...), jen.Lit(clauses[model.User])),
			returning(jen.List(jen.Id("Timer"), onlyIf(m.keyed(), pointer("Expiry"))), jen.Lit(clauses[model.Expiry])),
		}
	}
	doc := `Unhandled returns the clause that says to ignore such an event when no rule handles it, or "" if the table cites none.`
	if len(m.Parts) > 1 {
		doc += " It is the first part's."
	}
	f.doc(doc).memoryMethod(m, "Unhandled").Params(jen.Id("ev").Id("Event")).String().Block(switchOn(typeOfEvent(false), cases), jen.Return(jen.Lit(clauses[model.Receive])))
}
