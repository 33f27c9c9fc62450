package golang

import (
	"time"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

// enumerate declares constants of a type, counting from first.
func enumerate[T model.Named](g *generator, f *jen.File, comment, typeName string, first int, list []T) {
	if len(list) == 0 {
		return
	}
	declare(f, comment).Const().DefsFunc(func(defs *jen.Group) {
		for i, item := range list {
			s := defs.Id(g.of[item])
			if i == 0 {
				s.Id(typeName).Op("=").Iota()
			}
			if i == 0 && first != 0 {
				s.Op("+").Lit(first)
			}
			s.Add(remark(item.Declared().Title))
		}
	})
}

// stringList declares an array of strings.
func stringList(f *jen.File, name string, list []string) {
	items, length := each(list, literal), 0
	for _, text := range list {
		length += len(text) + len(`"", `)
	}
	body := jen.Values(items...)
	if length > 60 {
		body = tall(items...)
	}
	declare(f).Var().Id(name).Op("=").Index(jen.Op("...")).String().Add(body)
}

// namedBy declares a method that looks its receiver up in a stringList.
func namedBy(f *jen.File, comment, receiver, typeName, name, list string) {
	declare(f, comment).Add(method(receiver+" "+typeName, name)).String().
		Add(returning(jen.Id("nameOf").Call(jen.Id(receiver), jen.Id(list).Index(jen.Op(":")))))
}

// eventMethods makes a type an Event.
func eventMethods(f *jen.File, receiver, typeName string, trigger jen.Code) {
	declare(f, "Trigger words the event as the table does.").Add(method(receiver+" "+typeName, "Trigger")).String().Add(returning(trigger))
	declare(f).Add(method(typeName, "event")).Values()
}

func (g *generator) events(f *jen.File) {
	declare(f, "Event is what happens to a machine: an [Input], a [Timer] that expires, or a pointer to a message that arrives.").
		Type().Id("Event").Interface(
		doc("Trigger words the event as the table does.").Id("Trigger").Params().String(),
		jen.Id("event").Params(),
	)
	g.inputType(f)
	g.timerType(f)
	for _, e := range g.Enums {
		declare(f, g.of[e]+" is the table's type "+e.Name+". Its zero value is absent.").Type().Id(g.of[e]).Int()
		enumerate(g, f, "The values. Their codes on the wire are other numbers.", g.of[e], 1, e.Values)
		stringList(f, g.private[e]+"Names", append([]string{"none"}, model.Names(e.Values)...))
		namedBy(f, "", "v", g.of[e], "String", g.private[e]+"Names")
	}
	for _, msg := range g.Messages {
		g.messageType(f, msg)
	}
}

func (g *generator) inputType(f *jen.File) {
	declare(f, "Input is something that the user asks, or that an actor decides by itself.").Type().Id("Input").Int()
	enumerate(g, f, "The inputs.", "Input", 0, g.inputs)
	stringList(f, "inputNames", model.Names(g.inputs))
	declare(f, "ParseInput returns the input that the table calls name, and whether there is one.").
		Func().Id("ParseInput").Params(jen.Id("name").String()).Params(jen.Id("Input"), jen.Bool()).Block(
		jen.Id("i").Op(":=").Qual("slices", "Index").Call(jen.Id("inputNames").Index(jen.Op(":")), jen.Id("name")),
		jen.Return(jen.Id("Input").Call(jen.Id("i")), jen.Id("i").Op(">=").Lit(0)),
	)
	namedBy(f, "", "in", "Input", "String", "inputNames")
	eventMethods(f, "in", "Input", jen.Lit("user ").Op("+").Id("in").Dot("String").Call())
}

// ids lists the Go names of declared things.
func ids[T model.Named](g *generator, list []T) []jen.Code {
	return each(list, func(item T) jen.Code { return jen.Id(g.of[item]) })
}

func (g *generator) timerType(f *jen.File) {
	var timers []*model.Timer
	for _, m := range g.machines {
		timers = append(timers, m.Timers...)
	}
	declare(f, "Timer is a timer. As an [Event], it is the timer's expiry.").Type().Id("Timer").Int()
	enumerate(g, f, "The timers.", "Timer", 0, timers)
	stringList(f, "timerNames", model.Names(timers))
	declare(f, "Timers returns every timer.").Func().Id("Timers").Params().Index().Id("Timer").
		Add(returning(jen.Index().Id("Timer").Values(ids(g, timers)...)))
	var cases []jen.Code
	for _, t := range timers {
		if t.Default > 0 {
			cases = append(cases, jen.Case(jen.Id(g.of[t])).Block(jen.Return(duration(t.Default))))
		}
	}
	declare(f, "Default returns the duration that the table gives, or 0 if it gives none.").
		Add(method("t Timer", "Default")).Qual("time", "Duration").Block(switchOn(jen.Id("t"), cases), jen.Return(jen.Lit(0)))
	namedBy(f, "", "t", "Timer", "String", "timerNames")
	eventMethods(f, "t", "Timer", jen.Lit("expiry ").Op("+").Id("t").Dot("String").Call())
}

// switchOn is a switch, or nothing if it has no cases.
func switchOn(tag jen.Code, cases []jen.Code) jen.Code {
	if len(cases) == 0 {
		return jen.Null()
	}
	return jen.Switch(tag).Block(cases...)
}

func duration(d time.Duration) jen.Code {
	unit, name := time.Nanosecond, "Nanosecond"
	switch {
	case d%time.Second == 0:
		unit, name = time.Second, "Second"
	case d%time.Millisecond == 0:
		unit, name = time.Millisecond, "Millisecond"
	}
	return jen.Id(decimal(int64(d/unit))).Op("*").Qual("time", name)
}

func (g *generator) messageType(f *jen.File, msg *model.Message) {
	name, text := g.of[msg], described{format: msg.Name}
	declare(f, titled(name+" is the message "+msg.Name, msg.Title)).Type().Id(name).StructFunc(func(fields *jen.Group) {
		for _, field := range msg.Fields {
			fields.Id(g.of[field]).Add(g.goType(field.Type), remark(field.Title))
			text.add(field.Name, field.Type, jen.Id("m").Dot(g.of[field]))
		}
		if g.ReadsSender(msg) {
			fields.Add(doc("Sender is read by a rule, but is not on the wire. A machine sets it to itself, and a host that decodes the message must set it.")).Id("Sender").Id("Identity")
		}
	})
	declare(f).Add(method("m "+name, "String")).String().Block(jen.Return(text.code()))
	eventMethods(f, "m", "*"+name, jen.Lit("receive "+msg.Name))
}

func (g *generator) ruleType(f *jen.File) {
	constants := []jen.Code{jen.Id("Ignored").Id("Rule").Op("=").Iota().Add(remark("no rule handled the event"))}
	rows := []jen.Code{jen.Id("Ignored").Op(":").Values(jen.Id("name").Op(":").Lit("ignored"))}
	for _, m := range g.machines {
		for _, r := range m.Rules {
			n := g.rule[r]
			constants = append(constants, jen.Id(n.constant).Add(remark(r.Title)))
			rows = append(rows, jen.Id(n.constant).Op(":").Values(each([]string{n.event, r.Clause, r.Case, r.Title}, literal)...))
		}
	}
	declare(f, "Rule is one branch of one clause. Step returns the one that fired.").Type().Id("Rule").Int()
	declare(f, "The rules, named after their clauses.").Const().Defs(constants...)
	declare(f).Type().Id("citation").Struct(jen.Id("name, clause, branch, title").String())
	declare(f).Var().Id("citations").Op("=").Index(jen.Op("...")).Id("citation").Add(tall(rows...))
	declare(f).Add(method("r Rule", "cite")).Id("citation").Block(
		jen.If(jen.Id("r").Op("<").Lit(0).Op("||").Int().Call(jen.Id("r")).Op(">=").Len(jen.Id("citations"))).Block(
			jen.Return(jen.Id("citation").Values(jen.Id("name").Op(":").Lit("invalid"))),
		),
		jen.Return(jen.Id("citations").Index(jen.Id("r"))),
	)
	declare(f, "Fired is false for [Ignored].").Add(method("r Rule", "Fired")).Bool().Add(returning(jen.Id("r").Op("!=").Id("Ignored")))
	for _, getter := range [][3]string{
		{"Clause", "clause", "the number of the rule's clause"},
		{"Case", "branch", "what tells the rule from the others of its clause, if it has any"},
		{"Title", "title", "what the rule is for"},
		{"String", "name", "the clause and the case. It is the rule's event name in looplab/fsm"},
	} {
		declare(f, getter[0]+" returns "+getter[2]+".").Add(method("r Rule", getter[0])).String().
			Add(returning(jen.Id("r").Dot("cite").Call().Dot(getter[1])))
	}
}
