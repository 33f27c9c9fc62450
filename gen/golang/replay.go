package golang

import (
	"fmt"
)

// replay writes what tests need: a recorder for each machine, and the parts of
// Replay that depend on the table.
func (g *generator) replay(f *file) {
	f.doc().put("func (s *script) run() error {\n%sreturn fmt.Errorf(\"this package has no machine %%q\", s.Machine)\n}",
		switchOn("s.Machine", each(g.machines, func(m *machine) string {
			return fmt.Sprintf("case %q:\nreturn %s(s)", m.Machine.Name, m.hidden["replay"])
		})))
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
	fields, prepared := []string{"Record"}, []string{"Record: record"}
	if m.drawsWide() {
		fields, prepared = append(fields, "Tokens32 []uint32 // as Tokens"), append(prepared, "Tokens32: e.Tokens32")
	}
	if m.clock {
		fields, prepared = append(fields, "Clock time.Time // what Now gives"), append(prepared, "Clock: time.Unix(e.Now, 0)")
	}
	var answers, cells []string
	for _, q := range m.questions {
		name := m.call(callKey{questioning, q, false}).name
		answers, cells = append(answers, name+" "+g.goType(q.Type)), append(cells, cell(q.Path(), q.Type, "r.Answers."+name))
	}
	filled := "nil"
	if answers != nil {
		fields = append(fields, "// Answers is what the methods of these names give.\nAnswers struct {\n"+lines(answers)+"\n}")
		filled = "e.supply([]cell" + braced(cells) + ")"
	}
	f.doc(m.recorder+" is ["+m.effects+"] that only takes notes, for tests.").put(`type $Recorder struct {
	%s
	}

	func (r *$Recorder) prepare(record Record, e scriptEvent) error {
		*r = $Recorder%s
		return %s
	}`, lines(fields), braced(prepared), filled)
	for _, e := range g.effectsOf(m) {
		if e.recorded != "" { // Record has the rest
			f.doc(e.name+" records the effect.").put("func (r *$Recorder) %s%s {\n%s\n}", e.name, e.signature, e.recorded)
		}
	}
}
