package promela

import (
	"strings"

	"example.com/shall/internal/table/model"
)

// writeStart chooses the order of the actors' own tokens, and each one's configuration.
func (x *export) writeStart(out *text) {
	out.line("if")
	for _, order := range x.starts {
		out.block(":: skip;", "", func() {
			for i, memories := range order {
				s := x.actor(x.Members[i])
				var choices []string
				for _, memory := range memories {
					settings := do("skip")
					for _, c := range s.role.cells {
						if c.word >= 0 && memory[c.word] != 0 {
							settings = append(settings, do("%s = %s", s.read(c.name), x.literal(c.t, memory[c.word]))...)
						}
					}
					choices = append(choices, "d_step { "+settings[min(1, len(settings)-1):].oneLine()+" }")
				}
				out.line("if :: %s fi;", strings.Join(choices, " :: "))
			}
			out.line("skip")
		})
	}
	out.line("fi")
}

// writeMonitors writes an option for each condition, open only where it is broken.
// Something can happen when one of due is true.
func (x *export) writeMonitors(out *text, due []string) {
	for _, p := range x.Properties {
		var broken []string
		for _, c := range x.Core.Conditions[p] {
			switch s := (scope{x: x, assumed: map[*model.Field]string{}}); p.Kind {
			case model.Always:
				broken = append(broken, not(s.truth(c)))
			case model.Sometimes:
				broken = append(broken, s.truth(c))
			}
		}
		if p.Kind == model.NoDeadlock {
			// Spin's own test would also count a sender that only the bound on links holds up.
			broken = []string{join("&&", not(x.resting()), not(join("||", due...)))}
		}
		for _, condition := range broken {
			out.line(":: d_step { %s -> %s = false; assert(%[2]s) }", join("&&", asserted(p), condition), x.claim(p))
		}
	}
	out.line(":: false /* so that there is always an option */")
}

// resting words that every machine is in a final state.
func (x *export) resting() string {
	var each []string
	for _, m := range x.Members {
		for _, part := range m.Program.Parts {
			var final []*model.State
			for _, state := range part.Machine.States {
				if state.Final {
					final = append(final, state)
				}
			}
			each = append(each, x.actor(m).in(part, final))
		}
	}
	return join("&&", each...)
}
