package golang

import (
	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

// replay writes what tests need: a recorder for each machine, and the parts of
// Replay that depend on the table.
func (g *generator) replay(f *jen.File) {
	for _, m := range g.machines {
		g.recorder(f, m)
	}
	declare(f).Add(method("s *script", "run")).Error().Block(
		jen.Switch(jen.Id("s").Dot("Machine")).Block(each(g.machines, func(m *machine) jen.Code {
			return jen.Case(jen.Lit(m.Name)).Block(jen.Return(jen.Id(m.replay).Call(jen.Id("s"))))
		})...),
		jen.Return(jen.Qual("fmt", "Errorf").Call(jen.Lit("this package has no machine %q"), jen.Id("s").Dot("Machine"))),
	)
	for _, m := range g.machines {
		g.replayMachine(f, m)
	}
	declare(f).Add(method("e scriptEvent", "event", jen.Id("timers").Index().Id("Timer"))).Params(jen.Id("Event"), jen.Error()).Block(
		switchOn(jen.Id("e").Dot("Trigger"), each(g.Messages, func(msg *model.Message) jen.Code {
			return jen.Case(jen.Lit("receive "+msg.Name)).Block(
				jen.Id("msg").Op(":=").Op("&").Id(g.of[msg]).Values(g.withSender(msg, jen.Id("e").Dot("Sender"))...),
				jen.Return(jen.Id("msg"), fill(g, jen.Id("e").Dot("Fields"), "msg", msg.Fields)),
			)
		})),
		jen.Return(jen.Id("ownEvent").Call(jen.Id("e").Dot("Trigger"), jen.Id("timers").Op("..."))),
	)
}

// fill is a call that sets the fields of a struct from a script's values.
func fill[T model.Named](g *generator, values jen.Code, holder string, fields []T) jen.Code {
	pointers := each(fields, func(field T) jen.Code { return jen.Op("&").Id(holder).Dot(g.of[field]) })
	return jen.Id("fill").Call(append([]jen.Code{values}, pointers...)...)
}

func (g *generator) recorder(f *jen.File, m *machine) {
	declare(f, m.recorder+" is ["+m.effects+"] that only takes notes, for tests.").Type().Id(m.recorder).Struct(jen.Id("Record"))
	for _, c := range m.calls {
		name := c.subject.Declared().Name
		var body jen.Code
		switch note := jen.Id("r").Dot("note"); c.kind {
		case model.Draw:
			body = jen.Return(jen.Id("r").Dot("drawToken").Call(jen.Lit(name)))
		case model.Make:
			body = jen.Return(jen.Id("r").Dot("makeData").Call(jen.Lit(name)))
		case model.Send:
			text := described{"send %v", []jen.Code{jen.Id("msg")}}
			if g.ReadsSender(c.subject.(*model.Message)) {
				text = described{text.format + " from %q", append(text.args, jen.Id("msg").Dot("Sender"))}
			}
			if c.directed {
				text = described{text.format + " to %q", append(text.args, jen.Id("to"))}
			}
			body = note.Call(text.code())
		default:
			effect, text := c.subject.(*model.Effect), described{format: name}
			for i, param := range parameters(effect) {
				text.add(effect.With[i].Name, effect.With[i].Type, jen.Id(param))
			}
			body = note.Call(text.code())
		}
		declare(f, c.name+" records the effect.").Func().Params(jen.Id("r").Op("*").Id(m.recorder)).Add(g.signature(c)).Block(body)
	}
}

func (g *generator) replayMachine(f *jen.File, m *machine) {
	fx := jen.Op("&").Id("fx")
	play := func(answer, machine string, results ...jen.Code) jen.Code {
		step := jen.Func().Params(eventParam).Params(jen.Id("Rule"), jen.Error()).Block(jen.Return(results...))
		return jen.List(jen.Id("s").Dot("answer").Dot(answer), jen.Err()).Op("=").Id("s").Dot("play").
			Call(append([]jen.Code{jen.Id(machine), jen.Add(fx).Dot("Record"), step}, ids(g, m.Timers)...)...)
	}
	declare(f).Func().Id(m.replay).Params(jen.Id("s").Op("*").Id("script")).Error().Block(
		jen.Id("config").Op(":=").Id(m.defaults).Call(jen.Id("s").Dot("Self")),
		jen.If(jen.Err().Op(":=").Add(fill(g, jen.Id("s").Dot("Config"), "config", m.VarsOf(model.Config))), jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Err())),
		jen.Var().Id("fx").Id(m.recorder),
		jen.Id("plain").Op(":=").Id(m.newPlain).Call(jen.Id("config"), fx),
		jen.List(jen.Id("library"), jen.Err()).Op(":=").Id(m.newLibrary).Call(jen.Id("config"), fx, jen.Nil()),
		orReturn(jen.Err()),
		play("Plain", "plain", jen.Id("plain").Dot("Step").Call(jen.Id("ev")), jen.Nil()),
		orReturn(jen.Err()),
		play("FSM", "library", jen.Id("library").Dot("Step").Call(jen.Qual("context", "Background").Call(), jen.Id("ev"))),
		jen.Return(jen.Err()),
	)
}
