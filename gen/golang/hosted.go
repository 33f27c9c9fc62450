package golang

import (
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/describe"
	"example.com/shall/internal/table/model"
)

// hosted writes what depends on the table of the shape that runtime/host declares.
func (g *generator) hosted(f *file) {
	cases := codes(g.machines, func(m *machine) jen.Code {
		return jen.Case(jen.Lit(m.Machine.Name), onlyIf(len(g.machines) == 1, jen.Lit(""))).Block(
			jen.List(jen.Id("h").Dot("machine"), jen.Err()).Op("=").Id(m.hidden["newHosted"]).Call(jen.Id("self"), jen.Id("config"), jen.Id("h")))
	})
	unknown := jen.Default().Block(jen.Err().Op("=").Qual("fmt", "Errorf").Call(jen.Lit("the table has no machine %q"), jen.Id("machine")))
	table, octets := jen.Id("hostedTable"), jen.Index().Byte()
	f.doc().put("func (hostedTable) Describe() string { return description }")
	f.doc().method("", table, "New").
		Params(jen.Id("machine"), jen.Id("self").String(), jen.Id("config").Index().Id("hostValue"), jen.Id("env").Id("hostEnv")).
		Params(jen.Id("_").Id("hostMachine"), jen.Err().Error()).Block(
		jen.Id("h").Op(":=").Op("&").Id("hosted").Values(keyed("env", jen.Id("env"))),
		switchOn(jen.Id("machine"), append(cases, unknown)),
		jen.If(jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Err())),
		jen.Return(jen.Id("h"), jen.Nil()),
	)
	decode, encode := invoke("decode", whole("layouts"), jen.Id("channel"), jen.Id("data")), invoke("encode", whole("layouts"), jen.Id("ev"))
	if len(g.wired()) == 0 {
		encode = jen.List(jen.Nil(), invoke("fault", jen.Lit("unknown message")))
		decode = jen.List(jen.Id("hostEvent").Values(), encode)
	}
	f.doc().method("", table, "Decode").Params(jen.Id("channel").String(), jen.Id("data").Add(octets)).Params(jen.Id("hostEvent"), octets, jen.Error()).Block(jen.Return(decode))
	f.doc().method("", table, "Encode").Params(jen.Id("ev").Id("hostEvent")).Params(octets, jen.Error()).Add(inline(jen.Return(encode)))
	for _, m := range g.machines {
		g.hostedMachine(f.about(m), m)
		g.finder(f, m)
	}
	f.doc().Const().Id("description").Op("=").Id("`" + rawJSON(describe.JSON(g.Table)) + "`") // jen.Lit makes no raw strings
}

// rawJSON makes JSON fit for a raw string, with a line for each thing that has a name.
func rawJSON(text string) string {
	var b strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		if unit == '`' || unit > '~' {
			fmt.Fprintf(&b, `\u%04x`, unit)
		} else {
			b.WriteByte(byte(unit))
		}
	}
	return strings.NewReplacer(`[{"Name"`, "[\n"+`{"Name"`, `,{"Name"`, ",\n"+`{"Name"`, `,{"Kind"`, ",\n"+`{"Kind"`).Replace(b.String())
}

func (g *generator) hostedMachine(f *file, m *machine) {
	x := &translator{generator: g, m: m}
	var config, cases []jen.Code
	for _, v := range m.Machine.VarsOf(model.Config, model.Stored, model.Flag) {
		if v.Kind == model.Config {
			config = append(config, cell(v.Path(), v.Type, jen.Id("c").Dot(g.of[v])))
		}
		cases = append(cases, returning(jen.Lit(v.Path()), jen.Id("cell").Add(cell(v.Path(), v.Type, x.slot(m.Slots[v.Index])))))
	}
	f.put(`
	func $newHosted(self Identity, values []hostValue, h *hosted) (*$FSM, error) {
		config := $Default(self)
		if err := assign(config.cells(), values); err != nil {
			return nil, fmt.Errorf("config: %w", err)
		}
		return $NewFSM(config, $hostedEffects{h}, nil)
	}`)
	library := pointer(m.library)
	f.doc().method("c", pointer(m.config), "cells").Params().Index().Id("cell").Block(jen.Return(cellSlice(config)))
	f.doc().method("m", library, "cell").Params(jen.Id("name").String()).Id("cell").
		Block(switchOn(jen.Id("name"), cases), jen.Return(jen.Id("cell").Values(keyed("name", jen.Id("name")))))
	runs := joined(" || ", jen.Id("key").Op("==").Lit("").Op("&&").Add(member("Running")).Call(jen.Id("t")), onlyIf(m.keyed(), member("RunningFor").Call(jen.Id("t"), jen.Id("key"))))
	f.doc().method("m", library, "runs").Params(jen.Id("t").Id("Timer"), jen.Id("key").Id("Identity")).Bool().Add(inline(jen.Return(runs)))
	if m.queued {
		f.put(`
		func (m *$FSM) stateName(name string) string {
			for part, state := range m.state {
				if (name == "" || name == $partNames[part]) && m.exists[part] {
					return state.String()
				}
			}
			return ""
		}

		func (m *$FSM) report(firings []hostFiring, _ string, _ Rule) []hostFiring {
			for _, f := range m.fired {
				firings = append(firings, firingOf(f.Part.String(), f.Rule, f.From.String(), f.To.String()))
			}
			return firings
		}`)
	} else {
		name, firings := jen.Lit(m.Machine.Name), jen.Index().Id("hostFiring")
		f.doc().method("m", library, "stateName").Params(jen.Id("part").String()).String().Block(
			jen.If(jen.Id("part").Op("!=").Lit("").Op("&&").Id("part").Op("!=").Add(name)).Block(jen.Return(jen.Lit(""))),
			jen.Return(member("state").Dot("String").Call()),
		)
		f.doc().method("m", library, "report").Params(jen.Id("firings").Add(firings), jen.Id("from").String(), jen.Id("rule").Id("Rule")).Add(firings).
			Block(jen.Return(jen.Append(jen.Id("firings"), invoke("firingOf", name, jen.Id("rule"), jen.Id("from"), member("Current").Call()))))
	}
	f.doc(m.hidden["hostedEffects"] + " is [" + m.effects + "] that passes everything on to a host.").put("type $hostedEffects struct{ *hosted }")
	for _, e := range g.effectsOf(m) {
		f.doc().method("h", jen.Id(m.hidden["hostedEffects"]), e.name).Add(e.signature).Block(e.hosted)
	}
}

// finder writes the method that makes an event of its trigger.
func (g *generator) finder(f *file, m *machine) {
	var cases []jen.Code
	for _, in := range m.Machine.Inputs {
		ev := jen.Id(g.input(in))
		if in.Fields != nil {
			ev = jen.Op("&").Id(m.valued[in]).Values()
		}
		cases = append(cases, returning(jen.Lit(model.Trigger{Input: in}.From(m.Machine)), ev))
	}
	for _, t := range m.Machine.Timers {
		forPeer := jen.If(jen.Id("peer").Op("!=").Lit("")).Block(jen.Return(jen.Op("&").Id("Expiry").Values(jen.Id(g.of[t]), jen.Id("peer"))))
		cases = append(cases, jen.Case(jen.Lit("expiry "+t.Path())).Block(onlyIf(t.Keyed, forPeer), jen.Return(jen.Id(g.of[t]))))
	}
	for _, msg := range g.Messages {
		cases = append(cases, returning(jen.Lit("receive "+msg.Name), jen.Op("&").Id(g.of[msg]).Values(onlyIf(g.ReadsSender(msg), keyed("Sender", jen.Id("peer"))))))
	}
	f.doc("find returns the event of a trigger, with its values absent, or nil.").
		method("", pointer(m.memory), "find").Params(jen.Id("trigger").String(), jen.Id("peer").Id("Identity")).Id("Event").
		Block(switchOn(jen.Id("trigger"), cases), jen.Return(jen.Nil()))
}
