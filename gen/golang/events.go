package golang

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

// enumerate declares constants of a type, counting from first.
func enumerate[T model.Named](g *generator, f *file, comment, typeName string, first int, list []T) {
	if len(list) == 0 {
		return
	}
	f.doc(comment).Const().Defs(counted(typeName, first, each(list, func(item T) string { return g.of[item] }), each(list, func(item T) string { return item.Declared().Title }))...)
}

// counted is constants that count from first, each with its title.
func counted(typeName string, first int, names, titles []string) (constants []jen.Code) {
	for i, name := range names {
		value := jen.Id(typeName).Op("=").Iota().Add(onlyIf(first != 0, jen.Op("+").Lit(first)))
		constants = append(constants, jen.Id(name).Add(onlyIf(i == 0, value), remark(titles[i])))
	}
	return constants
}

// eventMethods makes a type an Event.
func eventMethods(f *file, receiver string, of, trigger jen.Code) {
	f.doc("Trigger words the event as the table does.").method(receiver, of, "Trigger").Params().String().Add(trigger)
	f.doc().method("", of, "event").Params().Block()
}

func (g *generator) events(f *file) {
	f.doc("Event is what happens to a machine: an [Input], a [Timer] that expires, or a pointer to a message that arrives.").put(`type Event interface {
		// Trigger words the event as the table does.
		Trigger() string
		event()
	}`)
	g.inputType(f)
	g.timerType(f)
	for _, e := range g.Enums {
		g.enumType(f, e)
	}
	for _, r := range g.records() {
		g.recordType(f, r)
	}
	for _, msg := range g.Messages {
		var more []jen.Code
		if g.ReadsSender(msg) {
			more = append(more, comment("Sender is read by a rule, but is not on the wire. A machine sets it to itself, and a host that decodes the message must set it."), jen.Id("Sender").Id("Identity"))
		}
		if acknowledged(msg) {
			more = append(more, comment("AckRequested is the first bit of the subtype. No rule reads or sets it."), jen.Id("AckRequested").Bool())
		}
		g.structType(f.doc(titled(g.of[msg]+" is the message "+msg.Name, msg.Title)), g.of[msg], msg.Fields, msg.Name, "", more...)
		eventMethods(f, "m", pointer(g.of[msg]), inline(jen.Return(jen.Lit("receive "+msg.Name))))
	}
}

func (g *generator) enumType(f *file, e *model.Enum) {
	name, names := g.of[e], g.private[e]+"Names"
	f.doc(name + " is the table's type " + e.Name + ". Its zero value is absent.").typeNamed(name).Int()
	enumerate(g, f, "The values. Their codes on the wire are other numbers.", name, 1, e.Values)
	f.doc().array(names, "string", quoted(append([]string{"none"}, model.Names(e.Values)...)))
	f.doc().method("v", jen.Id(name), "String").Params().String().Add(inline(jen.Return(invoke("nameOf", jen.Id("v"), whole(names)))))
	f.doc().method("v", pointer(name), "options").Params().Params(pointer("int"), jen.Index().String()).
		Add(inline(jen.Return(jen.Parens(pointer("int")).Parens(jen.Id("v")), whole(names))))
}

// structType declares a type that has some fields, and words them between two texts.
func (g *generator) structType(f *file, name string, fields []*model.Field, before, after string, more ...jen.Code) {
	words := described{format: before}
	var declared, cells []jen.Code
	for _, field := range fields {
		declared = append(declared, jen.Id(g.of[field]).Add(g.goType(field.Type), remark(field.Title)))
		cells = append(cells, cell(field.Name, field.Type, member(g.of[field])))
		words.add(field.Name, field.Type, member(g.of[field]))
	}
	words.format += after
	f.typeNamed(name).Struct(append(declared, more...)...)
	f.doc().method("m", jen.Id(name), "String").Params().String().Block(jen.Return(words.code()))
	f.doc().method("m", pointer(name), "cells").Params().Index().Id("cell").Block(jen.Return(cellSlice(cells)))
}

func (g *generator) recordType(f *file, r *model.Record) {
	g.structType(f.doc(titled(g.of[r]+" is an entry of a list", r.Title), "A list is a slice, which must not be changed once a machine has sent it."), g.of[r], r.Fields, "{", " }")
	key, present, rank := r.Fields[0], jen.True(), jen.Lit(0)
	switch {
	case boxed(key.Type):
		present = member(g.of[key]).Dot("present").Call()
	case key.Type.Optional():
		present = member(g.of[key]).Op("!=").Add(g.constant(key.Type, 0))
	}
	if r.Order != nil && boxed(r.Order.Type) {
		rank = member(g.of[r.Order]).Dot("rank").Call()
	} else if r.Order != nil {
		rank = jen.Int64().Parens(member(g.of[r.Order]))
	}
	f.doc().method("m", jen.Id(g.of[r]), "standing").Params().Params(g.goType(key.Type), jen.Bool(), jen.Int64()).Add(inline(jen.Return(member(g.of[key]), present, rank)))
	f.doc().Var().Id("_").Id("listed").Types(g.goType(key.Type)).Op("=").Id(g.of[r]).Values()
}

// prefixed returns a word and then the receiver's name.
func prefixed(word, receiver string) jen.Code {
	return jen.Return(jen.Lit(word + " ").Op("+").Id(receiver).Dot("String").Call())
}

func (g *generator) inputType(f *file) {
	f.doc("Input is something that the user asks, or that an actor decides by itself.").typeNamed("Input").Int()
	comment, trigger := "The inputs.", inline(prefixed("user", "in"))
	if i := slices.IndexFunc(g.inputs, func(in *model.Input) bool { return in.Signal }); i >= 0 {
		comment = "The inputs, and then the signals."
		trigger = jen.Block(jen.If(jen.Id("in").Op(">=").Id(g.of[g.inputs[i]])).Block(prefixed("signal", "in")), prefixed("user", "in"))
	}
	enumerate(g, f, comment, "Input", 0, g.inputs)
	f.doc().array("inputNames", "string", quoted(each(g.inputs, (*model.Input).Path)))
	f.put(`
	// ParseInput returns the input that the table calls name, and whether there is one.
	func ParseInput(name string) (Input, bool) {
		i := slices.Index(inputNames[:], name)
		return Input(i), i >= 0
	}

	func (in Input) String() string { return nameOf(in, inputNames[:]) }`)
	eventMethods(f, "in", jen.Id("Input"), trigger)
	for _, m := range g.machines {
		for _, in := range m.Machine.Inputs {
			if name := m.valued[in]; name != "" {
				g.structType(f.doc(name+" is ["+g.input(in)+"] with its values. A pointer to it is an [Event]. In the input alone, they are absent."), name, in.Fields, in.Name, "")
				eventMethods(f, "m", pointer(name), inline(jen.Return(jen.Id(g.input(in)).Dot("Trigger").Call())))
			}
		}
	}
}

func (g *generator) timerType(f *file) {
	var timers []*model.Timer
	var constants, cases []jen.Code
	for _, m := range g.machines {
		timers = append(timers, m.Machine.Timers...)
	}
	for _, t := range timers {
		if constants = append(constants, jen.Id(g.of[t])); t.Default > 0 {
			cases = append(cases, returning(jen.Id(g.of[t]), duration(t.Default)))
		}
	}
	f.doc("Timer is a timer. As an [Event], it is the timer's expiry.").typeNamed("Timer").Int()
	enumerate(g, f, "The timers.", "Timer", 0, timers)
	f.doc().array("timerNames", "string", quoted(each(timers, (*model.Timer).Path)))
	f.doc("Timers returns every timer.").funcNamed("Timers").Params().Index().Id("Timer").Add(inline(jen.Return(jen.Index().Id("Timer").Add(braced(constants)))))
	f.doc("Default returns the duration that the table gives, or 0 if it gives none.").
		method("t", jen.Id("Timer"), "Default").Params().Qual("time", "Duration").Block(switchOn(jen.Id("t"), cases), jen.Return(jen.Lit(0)))
	f.doc().put("func (t Timer) String() string { return nameOf(t, timerNames[:]) }")
	eventMethods(f, "t", jen.Id("Timer"), inline(prefixed("expiry", "t")))
	if slices.ContainsFunc(g.machines, (*machine).keyed) {
		f.doc("Expiry is that of a timer for one key. A pointer to it is an [Event].").typeNamed("Expiry").Struct(jen.Id("Timer").Id("Timer"), jen.Id("Key").Id("Identity"))
		eventMethods(f, "e", pointer("Expiry"), inline(jen.Return(jen.Id("e").Dot("Timer").Dot("Trigger").Call())))
	}
}

func (g *generator) ruleType(f *file) {
	names, titles := []string{"Ignored"}, []string{"no rule handled the event"}
	citations := []jen.Code{keyed("Ignored", jen.Values(keyed("name", jen.Lit("ignored"))))}
	for _, m := range g.machines {
		for _, r := range m.Machine.Rules {
			n := g.rule[r]
			names, titles = append(names, n.constant), append(titles, r.Title)
			citations = append(citations, keyed(n.constant, jen.Values(jen.Lit(n.event), jen.Lit(r.Clause), jen.Lit(r.Case), jen.Lit(r.Title))))
		}
	}
	f.doc("Rule is one branch of one clause. Step returns the one that fired.").typeNamed("Rule").Int()
	f.doc("The rules, named after their clauses.").Const().Defs(counted("Rule", 0, names, titles)...)
	f.doc().put("type citation struct {\nname, clause, branch, title string\n}")
	f.doc().array("citations", "citation", rows(citations))
	f.put(`
	func (r Rule) cite() citation {
		if r < 0 || int(r) >= len(citations) {
			return citation{name: "invalid"}
		}
		return citations[r]
	}

	// Fired is false for [Ignored].
	func (r Rule) Fired() bool { return r != Ignored }

	// Clause returns the number of the rule's clause.
	func (r Rule) Clause() string { return r.cite().clause }

	// Case returns what tells the rule from the others of its clause, if it has any.
	func (r Rule) Case() string { return r.cite().branch }

	// Title returns what the rule is for.
	func (r Rule) Title() string { return r.cite().title }

	// String returns the clause and the case. It is the rule's event name in looplab/fsm.
	func (r Rule) String() string { return r.cite().name }`)
}
