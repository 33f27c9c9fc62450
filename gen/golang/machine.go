package golang

import (
	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

var eventParam = jen.Id("ev").Id("Event")

func (g *generator) plainMachine(f *jen.File, m *machine) {
	g.stateType(f, m)
	g.configType(f, m)
	g.effectsInterface(f, m)

	receiver := "m *" + m.plain
	declare(f, titled(m.plain+" is the machine "+m.Name, m.Title)).Type().Id(m.plain).Struct(jen.Id(m.memory), jen.Id("state").Id(m.state))
	declare(f, m.newPlain+" returns a machine in state "+m.States[0].Name+".").
		Func().Id(m.newPlain).Params(jen.Id("config").Id(m.config), jen.Id("fx").Id(m.effects)).Op("*").Id(m.plain).Block(
		jen.Return(jen.Op("&").Id(m.plain).Values(jen.Id(m.newMemory).Call(jen.Id("config"), jen.Id("fx")), jen.Id(g.of[m.States[0]]))),
	)
	state := jen.Id("m").Dot("state")
	declare(f, "State returns the current state.").Add(method(receiver, "State")).Id(m.state).Add(returning(state))
	declare(f, "Step handles an event, and returns the rule that fired or [Ignored]. The expiry of a timer that is not running is ignored.").
		Add(method(receiver, "Step", eventParam)).Id("Rule").Block(
		jen.Return(handle("m", state, true)),
	)
	g.queries(f, m, receiver, jen.Id("m").Dot("preview").Call(state, jen.Id("ev")).Op("!=").Id("Ignored"))
	g.memoryType(f, m)
}

// queries declares the methods that the plain machine and the library's have alike.
func (g *generator) queries(f *jen.File, m *machine, receiver string, can jen.Code) {
	declare(f, "Can reports whether a rule would handle an event now. It changes nothing.").
		Add(method(receiver, "Can", eventParam)).Bool().Add(returning(can))
	args := []jen.Code{jen.Id("m").Dot("Can")}
	for _, in := range m.Inputs {
		args = append(args, jen.Id(g.input(in)))
	}
	declare(f, "Inputs returns the inputs that a rule would handle now.").
		Add(method(receiver, "Inputs")).Index().Id("Input").Block(jen.Return(jen.Id("possible").Call(args...)))
	declare(f, "String words the state, the running timers and what is stored.").Add(method(receiver, "String")).String().
		Add(returning(jen.Id("m").Dot("describe").Call(jen.Id("m").Dot("State").Call())))
}

func (g *generator) stateType(f *jen.File, m *machine) {
	declare(f, m.state+" is a state of the machine "+m.Name+".").Type().Id(m.state).Int()
	enumerate(g, f, "The states. The first is the initial one.", m.state, 0, m.States)
	var titles []string
	for _, s := range m.States {
		titles = append(titles, s.Title)
	}
	stringList(f, m.stateNames, model.Names(m.States))
	stringList(f, m.stateTitles, titles)
	namedBy(f, "", "s", m.state, "String", m.stateNames)
	namedBy(f, "Title returns the document's longer name for the state.", "s", m.state, "Title", m.stateTitles)
}

func (g *generator) configType(f *jen.File, m *machine) {
	fields := []jen.Code{jen.Id("Self").Id("Identity").Add(remark("this actor"))}
	var defaults []jen.Code
	for _, v := range m.VarsOf(model.Config) {
		fields = append(fields, jen.Id(g.of[v]).Add(g.goType(v.Type), remark(v.Title)))
		if v.Initial != nil {
			defaults = append(defaults, jen.Id(g.of[v]).Op(":").Add(g.constant(m, v.Type, v.Initial.Const)))
		}
	}
	declare(f, m.config+" is what is fixed for a machine's life.").Type().Id(m.config).Struct(fields...)
	declare(f, m.defaults+" returns the table's defaults, for an actor.").Func().Id(m.defaults).Params(jen.Id("self").Id("Identity")).Id(m.config).Block(
		jen.Return(jen.Id(m.config).Values(append([]jen.Code{jen.Id("Self").Op(":").Id("self")}, defaults...)...)),
	)
}

// memoryType declares all of a machine but its state.
func (g *generator) memoryType(f *jen.File, m *machine) {
	receiver, vars := "m *"+m.memory, m.VarsOf(model.Stored, model.Flag)
	x := &translator{generator: g, m: m}
	fields := []jen.Code{jen.Id("config").Id(m.config), jen.Id("fx").Id(m.effects), jen.Id("running").Id("timerSet")}
	text := described{"%v running=%v", []jen.Code{jen.Id("state"), jen.Op("&").Id("m").Dot("running")}}
	var initial []jen.Code
	for _, v := range vars {
		fields = append(fields, jen.Id(g.private[v]).Add(g.goType(v.Type)))
		text.add(v.Name, v.Type, x.variable(v))
		if v.Initial != nil {
			initial = append(initial, x.variable(v).Op("=").Add(x.expr(v.Initial)))
		}
	}
	declare(f, m.memory+" is all of a machine but its state. ["+m.plain+"] and ["+m.library+"] share it, and with it the guards and steps.").
		Type().Id(m.memory).Struct(fields...)
	declare(f).Func().Id(m.newMemory).Params(jen.Id("config").Id(m.config), jen.Id("fx").Id(m.effects)).Id(m.memory).BlockFunc(func(b *jen.Group) {
		b.Id("m").Op(":=").Id(m.memory).Values(jen.Id("config: config"), jen.Id("fx: fx"))
		if x.inState {
			b.Id("state").Op(":=").Id(g.of[m.States[0]])
		}
		for _, s := range initial {
			b.Add(s)
		}
		b.Return(jen.Id("m"))
	})
	for _, v := range vars {
		g.getter(f, titled(g.of[v]+" returns "+v.Name, v.Title), method(receiver, g.of[v]), v.Type, x.variable(v))
	}
	declare(f, "Running reports whether a timer runs.").Add(method(receiver, "Running", jen.Id("t").Id("Timer"))).Bool().
		Add(returning(jen.Id("m").Dot("running").Dot("has").Call(jen.Id("t"))))
	g.unhandled(f, m)
	declare(f).Add(method(receiver, "describe", jen.Id("state").Id(m.state))).String().Block(jen.Return(text.code()))
}

// getter finishes a method that returns a value. It gives a token as plain
// values, so that one interface can describe several generated packages.
func (g *generator) getter(f *jen.File, comment string, head jen.Code, t model.Type, value *jen.Statement) {
	if t.Kind == model.Token {
		declare(f, comment+" The second result is false if it is absent.").Add(head).Params(jen.Uint16(), jen.Bool()).Add(returning(value.Dot("Get").Call()))
		return
	}
	declare(f, comment).Add(head, g.goType(t), returning(value))
}

func (g *generator) unhandled(f *jen.File, m *machine) {
	body := []jen.Code{jen.Return(jen.Lit(m.Unhandled[model.Receive]))}
	if m.Unhandled != [3]string{} {
		body = append([]jen.Code{jen.Switch(jen.Id("ev").Assert(jen.Type())).Block(
			jen.Case(jen.Id("Input")).Block(jen.Return(jen.Lit(m.Unhandled[model.User]))),
			jen.Case(jen.Id("Timer")).Block(jen.Return(jen.Lit(m.Unhandled[model.Expiry]))),
		)}, body...)
	}
	declare(f, `Unhandled returns the clause that says to ignore such an event when no rule handles it, or "" if the table cites none.`).
		Add(method("m *"+m.memory, "Unhandled", eventParam)).String().Block(body...)
}

func (g *generator) libraryMachine(f *jen.File, m *machine) {
	receiver := "m *" + m.library
	var rows []jen.Code
	for _, r := range m.Rules {
		row := func(from []*model.State, to *model.State) {
			rows = append(rows, jen.Values(
				jen.Id("Name").Op(":").Lit(g.rule[r].event),
				jen.Id("Src").Op(":").Index().String().Values(each(model.Names(from), literal)...),
				jen.Id("Dst").Op(":").Lit(to.Name),
			))
		}
		if r.Enter != nil {
			row(r.In, r.Enter)
			continue
		}
		for _, s := range r.In {
			row([]*model.State{s}, s)
		}
	}
	declare(f, m.transitions+" has an event for each rule.").Var().Id(m.transitions).Op("=").Qual(Library, "Events").Add(tall(rows...))
	declare(f, m.library+" is ["+m.plain+"] on looplab/fsm: the library holds the state and makes the transitions.").
		Type().Id(m.library).Struct(jen.Id(m.memory), jen.Id("bridge"))
	states := jen.Id(m.stateNames).Index(jen.Op(":"))
	declare(f, m.newLibrary+" returns a machine in state "+m.States[0].Name+". The callbacks, which may be nil, are the library's usual ones. Its event names are each [Rule] as a string, and a name that matches nothing is an error.",
		"A callback finds the [Event] in Args[0]. A before or leave callback may cancel the rule, and then no step is taken. Enter and after callbacks run when the steps are done, and may call Step. A rule that keeps the state has no leave or enter callbacks.",
	).Func().Id(m.newLibrary).Params(jen.Id("config").Id(m.config), jen.Id("fx").Id(m.effects), jen.Id("callbacks").Qual(Library, "Callbacks")).
		Params(jen.Op("*").Id(m.library), jen.Error()).Block(
		jen.Id("m").Op(":=").Op("&").Id(m.library).Values(jen.Id(m.memory).Op(":").Id(m.newMemory).Call(jen.Id("config"), jen.Id("fx"))),
		jen.If(jen.Err().Op(":=").Id("m").Dot("open").Call(states, jen.Id(m.transitions), jen.Id("callbacks")), jen.Err().Op("!=").Nil()).
			Block(jen.Return(jen.Nil(), jen.Err())),
		jen.Return(jen.Id("m"), jen.Nil()),
	)
	declare(f, "State returns the state that the library holds.").Add(method(receiver, "State")).Id(m.state).Block(
		jen.Return(jen.Id(m.state).Call(jen.Qual("slices", "Index").Call(states, jen.Id("m").Dot("Current").Call()))),
	)
	declare(f, "Step handles an event, and returns the rule that fired or [Ignored]. The error is a callback's, [ErrBusy] or [ErrAsync]. Callbacks get the values of ctx, but not its cancellation.").
		Add(method(receiver, "Step", jen.Id("ctx").Qual("context", "Context"), eventParam)).Params(jen.Id("Rule"), jen.Error()).Block(
		jen.If(jen.Id("m").Dot("busy")).Block(jen.Return(jen.Id("Ignored"), jen.Id("ErrBusy"))),
		jen.Id("state").Op(":=").Id("m").Dot("State").Call(),
		jen.List(jen.Id("rule"), jen.Err()).Op(":=").Id("m").Dot("perform").Call(
			jen.Id("ctx"), jen.Id("m").Dot("preview").Call(jen.Id("state"), jen.Id("ev")), jen.Id("ev"), jen.Func().Params().Values(handle("m", jen.Id("state"), true))),
		jen.If(jen.Id("rule").Op("==").Id("Ignored")).Block(handle("m", jen.Id("state"), false).Add(remark("a timer has expired all the same"))),
		jen.Return(jen.Id("rule"), jen.Err()),
	)
	g.queries(f, m, receiver, jen.Id("m").Dot("allows").Call(jen.Id("m").Dot("preview").Call(jen.Id("m").Dot("State").Call(), jen.Id("ev"))))
}
