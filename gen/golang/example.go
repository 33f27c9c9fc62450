package golang

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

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
func (g *generator) sample(f *model.Field) ([]model.Value, string) {
	one := func(v model.Value, code string) ([]model.Value, string) { return []model.Value{v}, code }
	switch t := f.Type; t.Kind {
	case model.Token:
		return one(model.NewToken(1, false), "NewToken(1)")
	case model.Ordinal:
		return one(2, "New"+g.goType(t)+"(1)")
	case model.Time:
		return one(2, "TimeOf(time.Unix(1, 0))")
	case model.Duration:
		d := cmp.Or(f.Wire.Unit, time.Second)
		return one(model.Value(d), duration(d))
	case model.Identity:
		return one(bob, strconv.Quote(cast[1]))
	case model.Opaque:
		return one(bob, strconv.Quote(lockstep.Made(cast[1])))
	case model.Text:
		return one(model.Value(len(g.Texts)+1), strconv.Quote(sampleText))
	case model.Set, model.Queue:
		return one(t.With(0, bob), fmt.Sprintf("%sOf(%q)", goTypes[t.Kind], cast[1]))
	case model.List:
		words, items := g.samples(t.Record.Fields)
		return words, g.goType(t) + "{{" + commas(items) + "}}"
	}
	return one(1, g.constant(f.Type, 1))
}

func (g *generator) samples(fields []*model.Field) (words []model.Value, items []string) {
	words = make([]model.Value, model.Width(fields))
	for i, f := range fields {
		values, code := g.sample(f)
		if words[i], items = values[0], append(items, g.of[f]+": "+code); f.Type.Kind == model.List {
			words[i] = 1
			copy(words[f.Cells:], values)
		}
	}
	return words, items
}

func (g *generator) sampleMessage(msg *model.Message) ([]model.Value, string) {
	words, items := g.samples(msg.Fields)
	if g.ReadsSender(msg) {
		items = append(items, "Sender: "+strconv.Quote(cast[1]))
	}
	return words, "&" + g.of[msg] + "{" + commas(items) + "}"
}

// firstEvent finds an event that a new actor handles, preferring an input.
func (g *generator) firstEvent(m *machine, a *interp.Actor) (interp.Event, string) {
	for _, trigger := range g.Triggers(a.Machine) {
		ev, code := interp.Event{Trigger: trigger}, ""
		switch in := trigger.Input; {
		case trigger.Message != nil:
			ev.Sender = bob
			ev.Fields, code = g.sampleMessage(trigger.Message)
		case in == nil || in.Internal:
		case in.Fields != nil:
			var items []string
			ev.Fields, items = g.samples(in.Fields)
			code = "&" + m.valued[in] + "{" + commas(items) + "}"
		default:
			code = g.input(in)
		}
		if code != "" && a.Match(ev, interp.Host{}) != nil {
			return ev, code
		}
	}
	return interp.Event{}, ""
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
		f.about(m).doc().put("func %s() {\nvar fx $Recorder\nm := $New($Default(%q), &fx)\nfmt.Println(m.State(), m.Inputs())", name, cast[0])
		output := []string{"Output:", a.State().Name + " " + words.Inputs(a, interp.Host{})}
		if ev, code := g.firstEvent(m, a); code != "" {
			result := a.Step(ev, interp.Host{})
			f.put(`
			fx.Data = %q
			rule := m.Step(%s)
			for _, line := range fx.Lines {
				fmt.Println(line)
			}
			fmt.Printf("clause %%q leads to %%v\n", rule.Clause(), m.State())`, lockstep.Made(cast[0]), code)
			output = append(output, words.Effects(a, result, 1)...)
			output = append(output, "clause "+strconv.Quote(result.Rule.Clause)+" leads to "+a.State().Name)
		}
		// Every text of the table is quoted in these lines.
		f.put("%s\n}", lines(each(output, func(line string) string { return "// " + line })))
	}
}
