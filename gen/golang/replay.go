package golang

import (
	"github.com/dave/jennifer/jen"
)

// replay writes what tests need: a recorder for each machine, and the parts of
// Replay that depend on the table.
func (g *generator) replay(f *file) {
	cases := codes(g.machines, func(m *machine) jen.Code {
		return returning(jen.Lit(m.Machine.Name), invoke(m.hidden["replay"], jen.Id("s")))
	})
	name := jen.Id("s").Dot("Machine")
	f.doc().method("s", pointer("script"), "run").Params().Error().
		Block(switchOn(name, cases), jen.Return(jen.Qual("fmt", "Errorf").Call(jen.Lit("this package has no machine %q"), name)))
	for _, m := range g.machines {
		f.about(m).put(`
		func $replay(s *script) error {
			config := $Default(s.Self)
			if err := fill(s.Config, config.cells()); err != nil {
				return err
			}
			var fx $Recorder
			plain := $New(config, &fx)
			library, err := $NewFSM(config, &fx, nil)
			if err != nil {
				return err
			}
			s.answer.Plain, err = s.play(plain, &fx, func(ev Event) (Rule, error) { return plain.Step(ev), nil })
			if err != nil {
				return err
			}
			s.answer.FSM, err = s.play(library, &fx, func(ev Event) (Rule, error) { return library.Step(context.Background(), ev) })
			return err
		}`)
		g.recorder(f, m)
	}
}

func (g *generator) recorder(f *file, m *machine) {
	fields, prepared := []jen.Code{jen.Id("Record")}, []jen.Code{keyed("Record", jen.Id("record"))}
	if m.drawsWide() {
		fields = append(fields, jen.Id("Tokens32").Index().Uint32().Comment("as Tokens"))
		prepared = append(prepared, keyed("Tokens32", jen.Id("e").Dot("Tokens32")))
	}
	if m.clock {
		fields = append(fields, jen.Id("Clock").Qual("time", "Time").Comment("what Now gives"))
		prepared = append(prepared, keyed("Clock", jen.Qual("time", "Unix").Call(jen.Id("e").Dot("Now"), jen.Lit(0))))
	}
	var answers, cells []jen.Code
	for _, q := range m.questions {
		name := m.call(callKey{questioning, q, false}).name
		answers, cells = append(answers, jen.Id(name).Add(g.goType(q.Type))), append(cells, cell(q.Path(), q.Type, jen.Id("r").Dot("Answers").Dot(name)))
	}
	filled := jen.Nil()
	if answers != nil {
		fields = append(fields, comment("Answers is what the methods of these names give."), jen.Id("Answers").Struct(answers...))
		filled = jen.Id("e").Dot("supply").Call(cellSlice(cells))
	}
	f.doc(m.recorder + " is [" + m.effects + "] that only takes notes, for tests.").typeNamed(m.recorder).Struct(fields...)
	f.doc().method("r", pointer(m.recorder), "prepare").Params(jen.Id("record").Id("Record"), jen.Id("e").Id("scriptEvent")).Error().
		Block(jen.Op("*").Id("r").Op("=").Id(m.recorder).Add(braced(prepared)), jen.Return(filled))
	for _, e := range g.effectsOf(m) {
		if e.recorded != nil {
			f.doc(e.name+" records the effect.").method("r", pointer(m.recorder), e.name).Add(e.signature).Block(e.recorded)
		}
	}
}
