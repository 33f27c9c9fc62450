package golang

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"

	"example.com/shall/internal/table/describe"
	"example.com/shall/internal/table/model"
)

// hosted writes what depends on the table of the shape that runtime/host declares.
func (g *generator) hosted(f *file) {
	cases := each(g.machines, func(m *machine) string {
		names := strconv.Quote(m.Machine.Name)
		if len(g.machines) == 1 {
			names += `, ""`
		}
		return "case " + names + ":\nh.machine, err = " + m.hidden["newHosted"] + "(self, config, h)"
	})
	f.doc().put(`func (hostedTable) Describe() string { return description }

	func (hostedTable) New(machine, self string, config []hostValue, env hostEnv) (_ hostMachine, err error) {
		h := &hosted{env: env}
		switch machine {
		%s
		default:
			err = fmt.Errorf("the table has no machine %%q", machine)
		}
		if err != nil {
			return nil, err
		}
		return h, nil
	}`, lines(cases))
	decode, encode := "decode(layouts[:], channel, data)", "encode(layouts[:], ev)"
	if len(g.wired()) == 0 {
		decode, encode = `hostEvent{}, nil, fault("unknown message")`, `nil, fault("unknown message")`
	}
	f.put(`
	func (hostedTable) Decode(channel string, data []byte) (hostEvent, []byte, error) {
		return %s
	}

	func (hostedTable) Encode(ev hostEvent) ([]byte, error) { return %s }`, decode, encode)
	for _, m := range g.machines {
		g.hostedMachine(f.about(m), m)
		g.finder(f, m)
	}
	f.doc().put("const description = `%s`", rawJSON(describe.JSON(g.Table)))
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
	var config, cases []string
	for _, v := range m.Machine.VarsOf(model.Config, model.Stored, model.Flag) {
		if v.Kind == model.Config {
			config = append(config, cell(v.Path(), v.Type, "c."+g.of[v]))
		}
		cases = append(cases, fmt.Sprintf("case %q:\nreturn cell%s", v.Path(), cell(v.Path(), v.Type, x.slot(m.Slots[v.Index]))))
	}
	runs := `key == "" && m.Running(t)`
	if m.keyed() {
		runs += " || m.RunningFor(t, key)"
	}
	f.put(`
	func $newHosted(self Identity, values []hostValue, h *hosted) (*$FSM, error) {
		config := $Default(self)
		if err := assign(config.cells(), values); err != nil {
			return nil, fmt.Errorf("config: %%w", err)
		}
		return $NewFSM(config, $hostedEffects{h}, nil)
	}

	func (c *$Config) cells() []cell {
		return []cell%s
	}

	func (m *$FSM) cell(name string) cell {
		%sreturn cell{name: name}
	}

	func (m *$FSM) runs(t Timer, key Identity) bool { return %s }`, braced(config), switchOn("name", cases), runs)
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
		f.put(`
		func (m *$FSM) stateName(part string) string {
			if part != "" && part != %[1]q {
				return ""
			}
			return m.state.String()
		}

		func (m *$FSM) report(firings []hostFiring, from string, rule Rule) []hostFiring {
			return append(firings, firingOf(%[1]q, rule, from, m.Current()))
		}`, m.Machine.Name)
	}
	f.doc(m.hidden["hostedEffects"] + " is [" + m.effects + "] that passes everything on to a host.").put("type $hostedEffects struct{ *hosted }")
	for _, e := range g.effectsOf(m) {
		f.doc().put("func (h $hostedEffects) %s%s {\n%s\n}", e.name, e.signature, e.hosted)
	}
}

// finder writes the method that makes an event of its trigger.
func (g *generator) finder(f *file, m *machine) {
	var cases []string
	add := func(trigger, code string) { cases = append(cases, fmt.Sprintf("case %q:\n%s", trigger, code)) }
	for _, in := range m.Machine.Inputs {
		if trigger := (model.Trigger{Input: in}).From(m.Machine); in.Fields != nil {
			add(trigger, "return &"+m.valued[in]+"{}")
		} else {
			add(trigger, "return "+g.input(in))
		}
	}
	for _, t := range m.Machine.Timers {
		if t.Keyed {
			add("expiry "+t.Path(), fmt.Sprintf("if peer != \"\" {\nreturn &Expiry{%[1]s, peer}\n}\nreturn %[1]s", g.of[t]))
		} else {
			add("expiry "+t.Path(), "return "+g.of[t])
		}
	}
	for _, msg := range g.Messages {
		if g.ReadsSender(msg) {
			add("receive "+msg.Name, "return &"+g.of[msg]+"{Sender: peer}")
		} else {
			add("receive "+msg.Name, "return &"+g.of[msg]+"{}")
		}
	}
	f.doc("find returns the event of a trigger, with its values absent, or nil.").
		put("func (*$memory) find(trigger string, peer Identity) Event {\n%sreturn nil\n}", switchOn("trigger", cases))
}
