package golang

import (
	"fmt"
	"strconv"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// machineTypes declares a machine's states, config and effects.
func (g *generator) machineTypes(f *file, m *machine) {
	states := m.Machine.States
	f.doc(m.state + " is a state of the machine " + m.Machine.Name + ".").put("type $State int")
	if m.Machine.Parts != nil {
		enumerate(g, f, "The states. The first of each part is its initial one.", m.state, 0, states)
	} else {
		enumerate(g, f, "The states. The first is the initial one.", m.state, 0, states)
	}
	f.doc().put("var $stateNames = [...]string%s", quoted(model.Names(states)))
	f.doc().put("var $stateTitles = [...]string%s", quoted(each(states, func(s *model.State) string { return s.Title })))
	f.doc().put("func (s $State) String() string { return nameOf(s, $stateNames[:]) }")
	f.doc("Title returns the document's longer name for the state.").put("func (s $State) Title() string { return nameOf(s, $stateTitles[:]) }")

	fields, defaults := []string{"Self Identity // this actor"}, []string{"Self: self"}
	for _, v := range m.Machine.VarsOf(model.Config) {
		fields = append(fields, g.of[v]+" "+g.goType(v.Type)+remark(v.Title))
		if initial := folded(m.Slots[v.Index].Initial); initial != nil {
			defaults = append(defaults, g.of[v]+": "+g.constant(v.Type, initial.Const))
		}
	}
	f.doc(m.config+" is what is fixed for a machine's life.").put("type $Config struct {\n%s\n}", lines(fields))
	f.doc(m.defaults+" returns the table's defaults, for an actor.").put("func $Default(self Identity) $Config {\nreturn $Config%s\n}", braced(defaults))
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
	g.queries(f, m, m.plain, "m.preview(m.state, ev) != Ignored")
	f.put(`
	// preview returns the rule for an event that has not happened.
	func (m *$memory) preview(state $State, ev Event) Rule {
		scratch := *m
		scratch.state = state
		return scratch.handle(ev, false)
	}`)
}

// queries declares the methods that the two direct machines have alike.
func (g *generator) queries(f *file, m *machine, receiver, can string) {
	f.put(`
	// Can reports whether a rule would handle an event now. It changes nothing.
	func (m *%[1]s) Can(ev Event) bool { return %[2]s }

	// Inputs returns the inputs that a rule would handle now.
	func (m *%[1]s) Inputs() []Input {
		return %[3]s
	}

	// String words the state, the running timers and what is stored.
	func (m *%[1]s) String() string { return m.describe(m.State().String()) }`, receiver, can, g.possible(m))
}

func (g *generator) possible(m *machine) string {
	return "possible(m.Can, []Input" + braced(each(m.Machine.Offered(), g.input)) + ")"
}

func (g *generator) directLibrary(f *file, m *machine) {
	var rows []string
	for _, r := range routes(m, m.Parts[0]) {
		row := func(from []*model.State, to *model.State) {
			rows = append(rows, fmt.Sprintf("{Name: %q, Src: []string%s, Dst: %q},", g.rule[r.rule].event, quoted(model.Names(from)), to.Name))
		}
		if r.enters != nil {
			row(r.in, r.enters[0])
			continue
		}
		for _, s := range r.in {
			row([]*model.State{s}, s)
		}
	}
	f.doc(m.hidden["transitions"]+" has an event for each rule.").put("var $transitions = fsm.Events{\n%s\n}", lines(rows))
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
	g.queries(f, m, m.library, "m.allows(m.preview(m.State(), ev))")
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
	text := described{"%s running=%v", []string{"state", "&m.running"}}
	for _, s := range m.Timers {
		if s.Timer.Keyed {
			text.add(s.Name, s.Type, x.slot(s))
		}
	}
	for _, v := range vars {
		slot := m.Slots[v.Index]
		fields = append(fields, g.private[v]+" "+g.goType(v.Type))
		if text.add(slot.Name, v.Type, x.slot(slot)); slot.Initial != nil {
			initial = append(initial, x.slot(slot)+" = "+x.expr(folded(slot.Initial)))
		}
	}
	for _, s := range m.Slots {
		if name := m.kept[s]; name != "" {
			fields = append(fields, name+" "+g.of[s.Message]+" // to send again")
		}
	}
	f.doc(m.memory+" is what ["+m.plain+"] and ["+m.library+"] share, and with it the guards and steps.").put("type $memory struct {\n%s\n}", lines(fields))
	f.doc().put("func $newMemory(config $Config, fx $Effects) $memory {\nm := $memory{config: config, fx: fx}\n%sreturn m\n}", lines(append(initial, "")))
	for _, v := range vars {
		g.getter(f, titled(g.of[v]+" returns "+v.Path(), v.Title), "m *"+m.memory, g.of[v], v.Type, x.slot(m.Slots[v.Index]))
	}
	f.doc("Running reports whether a timer runs.").put("func (m *$memory) Running(t Timer) bool { return m.running.has(t) }")
	if m.keyed() {
		f.doc("RunningFor reports whether a timer runs for a key.").
			put("func (m *$memory) RunningFor(t Timer, key Identity) bool { return m.Running(t) && m.keys[t].Contains(key) }")
	}
	g.unhandled(f, m)
	f.doc().put("func (m *$memory) describe(state string) string {\nreturn %s\n}", text)
}

// ownFields returns the fields that are not the table's variables, and what gives them their first values.
func (g *generator) ownFields(m *machine) (fields, initial []string) {
	fields = []string{"config " + m.config, "fx " + m.effects, "running timerSet"}
	if m.keyed() {
		fields = append(fields, "keys [len(timerNames)]Set")
	}
	if !m.queued {
		return append(fields, "state "+m.state, ""), nil
	}
	parts := "[len(" + m.hidden["partNames"] + ")]"
	fields = append(fields, "state "+parts+m.state, "exists "+parts+"bool", "libraries *libraries // nil in the plain machine",
		"turn "+m.hidden["turn"], "queue []Event // entries and signals that wait", "fired []"+m.firing, "")
	for _, p := range m.Parts {
		initial = append(initial, fmt.Sprintf("m.state[%[1]s], m.exists[%[1]s] = %[2]s, %[3]t", m.parts[p], g.of[m.Machine.States[p.State.Initial.Const]], p.Exists == nil))
	}
	room := len(m.Parts)
	if m.posts {
		room, initial = room+model.MaxSignals, append(initial, fmt.Sprintf("m.queue = make([]Event, 0, %d)", model.MaxSignals))
	}
	return fields, append(initial, fmt.Sprintf("m.fired = make([]%s, 0, %d)", m.firing, room))
}

func (g *generator) unhandled(f *file, m *machine) {
	clauses, cases := m.Parts[0].Machine.Unhandled, []string(nil)
	if clauses != [3]string{} {
		inputs, timers := []string{"Input"}, "Timer"
		for _, in := range m.Machine.Inputs {
			if in.Fields != nil {
				inputs = append(inputs, "*"+m.valued[in])
			}
		}
		if m.keyed() {
			timers += ", *Expiry"
		}
		cases = []string{"case " + commas(inputs) + ":\nreturn " + strconv.Quote(clauses[model.User]), "case " + timers + ":\nreturn " + strconv.Quote(clauses[model.Expiry])}
	}
	text := `Unhandled returns the clause that says to ignore such an event when no rule handles it, or "" if the table cites none.`
	if len(m.Parts) > 1 {
		text += " It is the first part's."
	}
	f.doc(text).put("func (m *$memory) Unhandled(ev Event) string {\n%sreturn %q\n}", switchOn("ev.(type)", cases), clauses[model.Receive])
}
