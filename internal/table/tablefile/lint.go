package tablefile

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// lint checks each machine as a whole.
func (r *resolver) lint() {
	for _, m := range r.t.Machines {
		r.overlaps(m)
		if !r.holes[m] && len(m.States) > 0 {
			r.unreachable(m)
			r.neverStarted(m)
		}
	}
}

const excuse = `remove it, or add "unused: REASON" if the document has this fault`

func (r *resolver) unreachable(m *model.Machine) {
	reached := []*model.State{m.States[0]}
	for i := 0; i < len(reached); i++ {
		for _, rule := range m.Rules {
			if rule.Enter != nil && slices.Contains(rule.In, reached[i]) && !slices.Contains(reached, rule.Enter) {
				reached = append(reached, rule.Enter)
			}
		}
	}
	for _, s := range m.States {
		if !slices.Contains(reached, s) && s.Unused == "" {
			r.Errs.Add(s.Pos, "state %s is unreachable from %s; add a rule that enters it, %s", s.Name, m.States[0].Name, excuse)
		}
	}
}

func (r *resolver) neverStarted(m *model.Machine) {
	started := map[*model.Timer]bool{}
	for _, rule := range m.Rules {
		for _, s := range rule.Steps {
			// A timer that only its own expiry restarts never gets going.
			if (s.Kind == model.Start || s.Kind == model.Restart) && rule.Upon.Timer != s.Timer {
				started[s.Timer] = true
			}
		}
	}
	for _, t := range m.Timers {
		if !started[t] && t.Unused == "" {
			r.Errs.Add(t.Pos, `timer %[1]s is never started; add "start %[1]s" to a rule, %[2]s`, t.Name, excuse)
		}
	}
}
