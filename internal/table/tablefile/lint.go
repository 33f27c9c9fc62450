package tablefile

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/model"
)

// lint checks each machine as a whole. Overlaps take time to look for, so a
// built-in table is spared them: it is read as a file when its code is generated.
func (r *resolver) lint(overlaps bool) {
	for _, whole := range r.t.Machines {
		if slices.ContainsFunc(whole.Members(), func(m *model.Machine) bool { return len(m.States) == 0 }) {
			continue
		}
		holes := slices.ContainsFunc(whole.Members(), func(m *model.Machine) bool { return r.holes[m] })
		for _, m := range whole.Members() {
			if m.Included != "" {
				continue
			}
			if overlaps {
				r.overlaps(m)
			}
			if !holes {
				r.unreachable(m)
				r.neverStarted(m)
			}
		}
	}
}

const excuse = `remove it, or add "unused: REASON" if the document has this fault`

func (r *resolver) unreachable(m *model.Machine) {
	reached := []*model.State{m.States[0]}
	for i := 0; i < len(reached); i++ {
		for _, rule := range m.Rules {
			if !slices.Contains(rule.In, reached[i]) {
				continue
			}
			for _, o := range rule.Outcomes() {
				if o.Target != nil && !slices.Contains(reached, o.Target) {
					reached = append(reached, o.Target)
				}
			}
		}
	}
	for _, s := range m.States {
		if !slices.Contains(reached, s) && s.Unused == "" {
			text := fmt.Sprintf("state %s is unreachable from %s", s.Name, m.States[0].Name)
			r.fault(model.Fault{Kind: model.Unreachable, Text: text, Pos: s.Pos, Decl: &s.Decl}, "add a rule that enters it, "+excuse)
		}
	}
}

func (r *resolver) neverStarted(m *model.Machine) {
	started := map[*model.Timer]bool{}
	for _, rule := range m.Actor().Rules {
		rule.Walk(func(s *model.Step) {
			// A timer that only its own expiry restarts never gets going.
			if (s.Kind == model.Start || s.Kind == model.Restart) && (rule.Upon.Timer != s.Timer || len(rule.Also) > 0) {
				started[s.Timer] = true
			}
		})
	}
	for _, t := range m.Timers {
		if !started[t] && t.Unused == "" {
			r.fault(model.Fault{Kind: model.NeverStarted, Text: "timer " + t.Name + " is never started", Pos: t.Pos, Decl: &t.Decl},
				fmt.Sprintf(`add "start %s" to a rule, %s`, t.Name, excuse))
		}
	}
}
