package lint

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
)

// draft reports whether some of an actor's text is unread. What it seems to lack may stand there.
func draft(m *model.Machine) bool { return slices.ContainsFunc(m.Actor().Rules, (*model.Rule).IsDraft) }

// home returns the clause that defines something, or else the machine's own.
func (s *subject) home(d *model.Decl) string {
	for t := range s.Reading.Used() {
		if t.Name == d.Name && t.Owner != nil && t.Owner.Name == d.Part.Name && t.Place.Clause != "" {
			return t.Place.Clause
		}
	}
	return s.Clause
}

var lineNumber = regexp.MustCompile(` \(line \d+\)|^rules `)

// keptFaults reports what import had to excuse to make the table load.
func keptFaults(s *subject) {
	told := map[[2]string]bool{}
	for _, f := range s.Faults {
		switch f.Kind {
		case model.Overlap:
			// The same two lists of steps under another heading are the same fault.
			a, b := doings(f.Rules[0]), doings(f.Rules[1])
			if pair := [2]string{min(a, b), max(a, b)}; a != b && !told[pair] && !toldApartByHost(f.Rules[0], f.Rules[1]) {
				told[pair] = true
				text, _, _ := strings.Cut(lineNumber.ReplaceAllString(f.Text, ""), " when ")
				s.report(f.Rules[1].Clause, "", Overlap, "%s, and their steps differ", text)
			}
		case model.Unreachable:
			s.report(s.home(f.Decl), "", NoWayIn, "%s", f.Text)
		case model.NeverStarted:
			s.report(s.home(f.Decl), "", NeverStarted, "%s", f.Text)
		case model.UnsetField: // unsetFields finds these, with their steps
		}
	}
}

// doings words a rule's steps.
func doings(r *model.Rule) (text string) {
	for _, s := range r.Steps {
		if s.Kind != model.Remain {
			text += s.String() + ";"
		}
	}
	return fmt.Sprintf("%s%p", text, r.Enter)
}

// toldApartByHost reports whether each of two guards asks a question that the other
// does not. The two facts may exclude each other, and only a person can tell.
func toldApartByHost(a, b *model.Rule) bool {
	asks := func(r *model.Rule) (questions []*model.Question) {
		r.If.Walk(func(e *model.Expr) { questions = append(questions, e.Question) })
		return questions
	}
	own := func(r, other *model.Rule) bool {
		return slices.ContainsFunc(asks(r), func(q *model.Question) bool { return q != nil && !slices.Contains(asks(other), q) })
	}
	return own(a, b) && own(b, a)
}

// unsetFields finds a message that is built without a mandatory element.
func unsetFields(s *subject) {
	for _, m := range s.Table.Parts() {
		for _, r := range m.Rules {
			r.Walk(func(built *model.Step) {
				if !built.Builds() || built.Message.Header == nil || r.IsDraft() {
					return
				}
				for _, f := range built.Message.Fields {
					given := func(field *model.Field, e *model.Expr) bool {
						return field == f && (e.Op != model.OpConst || e.Name != "none")
					}
					// A step that sets it from nothing has a finding of its own.
					tried := r.Takes(func(s *model.Step) bool { return s.Field == f && s.Number != built.Number })
					if !f.Optional && !tried && !slices.ContainsFunc(built.Fields, func(a model.Assignment) bool { return given(a.Field, a.Value) }) &&
						!r.Takes(func(s *model.Step) bool { return given(s.Field, s.Value) }) {
						s.report(r.Clause, built.Number, UnsetField, "%s is built without its mandatory %s", cmp.Or(built.Message.Title, built.Message.Name), cmp.Or(f.Title, f.Name))
					}
				}
			})
		}
	}
}

// unhandledExpiries finds a timer that is started, and whose expiry no procedure takes in any state.
func unhandledExpiries(s *subject) {
	for _, m := range s.Table.Machines {
		for _, t := range m.Timers {
			if draft(m) || len(m.RulesUpon(model.Trigger{Kind: model.Expiry, Timer: t})) > 0 {
				continue
			}
			found := false
			for _, r := range m.Rules {
				r.Walk(func(step *model.Step) {
					if step.Timer == t && step.Kind != model.Stop && !found {
						found = true
						s.report(r.Clause, step.Number, UnhandledExpiry, "it starts %s, and no procedure says what happens when that expires", t.Name)
					}
				})
			}
		}
	}
}

// deadEnds finds a state, other than the first, that no procedure leaves.
func deadEnds(s *subject) {
	for _, m := range s.Table.Parts() {
		ends := func(step *model.Step) bool { return step.Kind == model.Destroy && step.Machine == m }
		if draft(m) || slices.ContainsFunc(m.Actor().Rules, func(r *model.Rule) bool { return r.Part != m && r.Takes(ends) }) {
			continue
		}
		for _, state := range m.States[1:] {
			leaves := func(r *model.Rule) bool {
				return slices.Contains(r.In, state) && (r.Takes(ends) || slices.ContainsFunc(r.Outcomes(), func(o model.Outcome) bool { return cmp.Or(o.Target, state) != state }))
			}
			if state.Unused == "" && !slices.ContainsFunc(m.Rules, leaves) {
				s.report(s.home(&state.Decl), "", NoWayOut, "no procedure leaves state %s", state.Name)
			}
		}
	}
}
