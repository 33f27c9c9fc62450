package golang

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// The actors of the examples. Bob sends what Alice receives.
var (
	cast       = []string{"alice", "bob"}
	alice, bob = model.ActorID(0), model.ActorID(1)
)

const sampleText = "text"

// sample is a value that is present, and fits its wire layout. For a list, it is the words of one entry.
func (g *generator) sample(f *model.Field) ([]model.Value, jen.Code) {
	one := func(v model.Value, code jen.Code) ([]model.Value, jen.Code) { return []model.Value{v}, code }
	switch t := f.Type; t.Kind {
	case model.Token:
		return one(model.NewToken(1, false), invoke("NewToken", jen.Lit(1)))
	case model.Ordinal:
		return one(2, invoke("New"+fixedType(t), jen.Lit(1)))
	case model.Time:
		return one(2, invoke("TimeOf", jen.Qual("time", "Unix").Call(jen.Lit(1), jen.Lit(0))))
	case model.Duration:
		d := cmp.Or(f.Wire.Unit, time.Second)
		return one(model.Value(d), duration(d))
	case model.Identity:
		return one(bob, jen.Lit(cast[1]))
	case model.Opaque:
		return one(bob, jen.Lit(lockstep.Made(cast[1])))
	case model.Text:
		return one(model.Value(len(g.Texts)+1), jen.Lit(sampleText))
	case model.Set, model.Queue:
		return one(t.With(0, bob), invoke(fixedType(t)+"Of", jen.Lit(cast[1])))
	case model.List:
		words, items := g.samples(t.Record.Fields)
		return words, g.goType(t).Values(jen.Values(items...))
	}
	return one(1, g.constant(f.Type, 1))
}

func (g *generator) samples(fields []*model.Field) (words []model.Value, items []jen.Code) {
	words = make([]model.Value, model.Width(fields))
	for i, f := range fields {
		values, code := g.sample(f)
		if words[i], items = values[0], append(items, keyed(g.of[f], code)); f.Type.Kind == model.List {
			words[i] = 1
			copy(words[f.Cells:], values)
		}
	}
	return words, items
}

func (g *generator) sampleMessage(msg *model.Message) ([]model.Value, jen.Code) {
	words, items := g.samples(msg.Fields)
	if g.ReadsSender(msg) {
		items = append(items, keyed("Sender", jen.Lit(cast[1])))
	}
	return words, jen.Op("&").Id(g.of[msg]).Values(items...)
}

// firstEvent finds an event that a new actor handles, preferring an input.
func (g *generator) firstEvent(m *machine, a *interp.Actor) (interp.Event, jen.Code) {
	for _, trigger := range g.Triggers(a.Machine) {
		ev, code := interp.Event{Trigger: trigger}, jen.Code(nil)
		switch in := trigger.Input; {
		case trigger.Message != nil:
			ev.Sender = bob
			ev.Fields, code = g.sampleMessage(trigger.Message)
		case in == nil || in.Internal:
		case in.Fields != nil:
			var items []jen.Code
			ev.Fields, items = g.samples(in.Fields)
			code = jen.Op("&").Id(m.valued[in]).Values(items...)
		default:
			code = jen.Id(g.input(in))
		}
		if code != nil && a.Match(ev, interp.Host{}) != nil {
			return ev, code
		}
	}
	return interp.Event{}, nil
}

// examples writes an example for each machine. The interpreter supplies the
// output, so that even a package with no other test is held to its table.
func (g *generator) examples(f *file) {
	table := *g.Table
	table.Texts = append(slices.Clip(table.Texts), sampleText)
	words := lockstep.Wording{Table: &table, Names: cast}
	for i, m := range g.machines {
		a, name := interp.New(m.Program, alice, nil), "Example"
		if i > 0 {
			name += "_" + unexported(m.plain)
		}
		body := []jen.Code{
			jen.Var().Id("fx").Id(m.recorder),
			jen.Id("m").Op(":=").Id(m.newPlain).Call(invoke(m.defaults, jen.Lit(cast[0])), jen.Op("&").Id("fx")),
			jen.Qual("fmt", "Println").Call(member("State").Call(), member("Inputs").Call()),
		}
		output := []string{"Output:", a.State().Name + " " + words.Inputs(a, interp.Host{})}
		if ev, code := g.firstEvent(m, a); code != nil {
			result := a.Step(ev, interp.Host{})
			body = append(body,
				jen.Empty(),
				jen.Id("fx").Dot("Data").Op("=").Lit(lockstep.Made(cast[0])),
				jen.Id("rule").Op(":=").Add(member("Step")).Call(code),
				jen.For(jen.List(jen.Id("_"), jen.Id("line")).Op(":=").Range().Id("fx").Dot("Lines")).Block(jen.Qual("fmt", "Println").Call(jen.Id("line"))),
				jen.Qual("fmt", "Printf").Call(jen.Lit("clause %q leads to %v\n"), jen.Id("rule").Dot("Clause").Call(), member("State").Call()),
			)
			output = append(output, words.Effects(a, result, 1)...)
			output = append(output, "clause "+strconv.Quote(result.Rule.Clause)+" leads to "+a.State().Name)
		}
		// Every text of the table is quoted in these lines.
		body = append(body, codes(output, func(line string) jen.Code { return jen.Comment("// " + line) })...)
		f.doc().funcNamed(name).Params().Block(body...)
	}
}
