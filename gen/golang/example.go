package golang

import (
	"strconv"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// The actors of the examples. Bob sends what Alice receives.
var (
	cast       = []string{"alice", "bob"}
	alice, bob = model.ActorID(0), model.ActorID(1)
)

const sampleText = "text"

// sample is a value that is present, and fits every wire layout.
func (g *generator) sample(t model.Type) (model.Value, jen.Code) {
	switch t.Kind {
	case model.Token:
		return model.NewToken(1, false), jen.Id("NewToken").Call(jen.Lit(1))
	case model.Identity:
		return bob, jen.Lit(cast[1])
	case model.Opaque:
		return bob, jen.Lit(lockstep.Made(cast[1]))
	case model.Text:
		return model.Value(len(g.Texts) + 1), jen.Lit(sampleText)
	case model.Set, model.Queue:
		return t.With(0, bob), jen.Id(goTypes[t.Kind] + "Of").Call(jen.Lit(cast[1]))
	}
	return 1, g.constant(nil, t, 1)
}

func (g *generator) sampleMessage(msg *model.Message) jen.Code {
	return jen.Op("&").Id(g.of[msg]).Values(g.withSender(msg, jen.Lit(cast[1]), each(msg.Fields, func(f *model.Field) jen.Code {
		_, code := g.sample(f.Type)
		return jen.Id(g.of[f]).Op(":").Add(code)
	})...)...)
}

// firstEvent finds an event that a new actor handles, preferring an input.
func (g *generator) firstEvent(a *interp.Actor) (interp.Event, jen.Code) {
	for _, trigger := range g.Triggers(a.Machine) {
		ev := interp.Event{Trigger: trigger}
		if msg := trigger.Message; msg != nil {
			ev.Sender = bob
			for _, f := range msg.Fields {
				value, _ := g.sample(f.Type)
				ev.Fields = append(ev.Fields, value)
			}
		}
		switch {
		case a.Match(ev, interp.Host{}) == nil:
		case trigger.Message != nil:
			return ev, g.sampleMessage(trigger.Message)
		default:
			return ev, jen.Id(g.input(trigger.Input))
		}
	}
	return interp.Event{}, nil
}

// examples writes an example for each machine. The interpreter supplies the
// output, so that even a package with no other test is held to its table.
func (g *generator) examples(f *jen.File) {
	table := *g.Table
	table.Texts = append(table.Texts[:len(table.Texts):len(table.Texts)], sampleText)
	words := lockstep.Wording{Table: &table, Names: cast}
	show := func(args ...jen.Code) jen.Code { return jen.Qual("fmt", "Println").Call(args...) }
	for i, m := range g.machines {
		a := interp.New(core.LowerMachine(m.Machine, nil), alice, nil)
		body := []jen.Code{
			jen.Var().Id("fx").Id(m.recorder),
			jen.Id("m").Op(":=").Id(m.newPlain).Call(jen.Id(m.defaults).Call(jen.Lit(cast[0])), jen.Op("&").Id("fx")),
			show(jen.Id("m").Dot("State").Call(), jen.Id("m").Dot("Inputs").Call()),
		}
		output := []string{"Output:", a.State().Name + " " + words.Inputs(a)}
		if ev, code := g.firstEvent(a); code != nil {
			result := a.Step(ev, interp.Host{})
			body = append(body, jen.Line(),
				jen.Id("fx").Dot("Data").Op("=").Lit(lockstep.Made(cast[0])),
				jen.Id("rule").Op(":=").Id("m").Dot("Step").Call(code),
				jen.For(jen.List(jen.Id("_"), jen.Id("line")).Op(":=").Range().Id("fx").Dot("Lines")).Block(show(jen.Id("line"))),
				jen.Qual("fmt", "Printf").Call(jen.Lit("clause %q leads to %v\n"), jen.Id("rule").Dot("Clause").Call(), jen.Id("m").Dot("State").Call()),
			)
			output = append(output, words.Effects(a, result.Outputs)...)
			output = append(output, "clause "+strconv.Quote(result.Rule.Clause)+" leads to "+a.State().Name)
		}
		// Every text of the table is quoted in these lines.
		body = append(body, each(output, func(line string) jen.Code { return jen.Comment("// " + line) })...)
		name := "Example"
		if i > 0 {
			name += "_" + unexported(m.plain)
		}
		declare(f).Func().Id(name).Params().Block(body...)
	}
}
