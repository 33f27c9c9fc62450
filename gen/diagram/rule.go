package diagram

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
)

// way is a row with its edge.
type way struct {
	from, to string
	entry    bool
	row
}

// ways returns each edge that a rule can take.
func ways(r *model.Rule) (all []way) {
	common, sources := row{rule: r}, model.Names(r.In)
	var triggers []string
	for _, t := range r.Triggers() {
		triggers, common.names = append(triggers, t.From(r.Part)), append(common.names, cmp.Or(t.Name(), t.String()))
	}
	common.upon = strings.Join(triggers, ", ")
	if r.Any {
		if others := slices.DeleteFunc(model.Names(r.Part.States), func(s string) bool { return slices.Contains(sources, s) }); len(others) > 0 {
			common.conditions = []string{"not in " + strings.Join(others, ", ")}
		}
		sources = []string{anyState}
	}
	if guard := r.Guard(); guard != "" {
		common.conditions = append(common.conditions, guard)
	}
	outcomes := r.Outcomes()
	for _, from := range sources {
		target := func(o model.Outcome) string {
			if o.Target == nil {
				return from
			}
			return o.Target.Name
		}
		for i, o := range outcomes {
			w := way{from, target(o), r.Upon.Kind == model.Entry && target(o) == from, common}
			here := func(o model.Outcome) bool { return target(o) == w.to }
			if slices.IndexFunc(outcomes, here) < i {
				continue
			}
			elsewhere := slices.DeleteFunc(slices.Clone(outcomes), here)
			own := slices.DeleteFunc(slices.Clone(outcomes), func(o model.Outcome) bool { return !here(o) })
			if text := branches(r, own); len(elsewhere) > 0 && text != "" {
				w.conditions = append(slices.Clip(w.conditions), text)
			}
			w.steps = stepLines(r.Steps, "• ", func(a *model.Arm) bool {
				return slices.ContainsFunc(elsewhere, func(o model.Outcome) bool { return slices.Index(o.Arms, a) == max(len(o.Arms)-1, 0) }) &&
					!slices.ContainsFunc(own, func(o model.Outcome) bool { return slices.Contains(o.Arms, a) })
			})
			all = append(all, w)
		}
	}
	return all
}

// branches words the conditions under which a rule has one of some outcomes.
func branches(r *model.Rule, outcomes []model.Outcome) string {
	before := map[*model.Arm][]*model.Arm{}
	r.Walk(func(s *model.Step) {
		for i, a := range s.Arms {
			before[a] = s.Arms[:i]
		}
	})
	var choices []string
	for _, o := range outcomes {
		var parts []string
		for _, a := range o.Arms {
			for _, earlier := range before[a] {
				parts = append(parts, condition(earlier, false))
			}
			if a.If != nil {
				parts = append(parts, condition(a, true))
			}
		}
		switch {
		case o.Target == nil:
			return "in other cases"
		case parts == nil:
			return ""
		}
		choices = append(choices, strings.Join(parts, " && "))
	}
	return strings.Join(choices, " || ")
}

// condition words an arm's condition, or its opposite, so that it can stand beside &&.
func condition(a *model.Arm, holds bool) string {
	text := a.If.String()
	if a.Choice() != nil {
		text = "chosen: " + a.Choice().Name
	}
	simple := !strings.Contains(text, " ")
	switch {
	case holds && a.Choice() == nil && !strings.Contains(text, "||"):
		return text
	case holds:
		return "(" + text + ")"
	case simple && !strings.ContainsAny(text, "=<>&|!"):
		return "!" + text
	}
	return "!(" + text + ")"
}

// stepLines words some steps, but for the fields of messages and the arms that are
// cut. Only a number that the table gives is shown, as it is the clause's own.
func stepLines(steps []*model.Step, lead string, cut func(*model.Arm) bool) (lines []string) {
	add := func(numbered bool, number, text string) {
		if numbered {
			text = number[strings.LastIndex(number, " ")+1:] + ") " + text
		}
		lines = append(lines, lead+text)
	}
	for _, s := range steps {
		acts := false
		model.WalkSteps([]*model.Step{s}, func(s *model.Step) { acts = acts || s.Kind != model.Fill && s.Kind != model.Branch })
		if !acts {
			continue
		}
		if s.Kind != model.Branch {
			add(s.Numbered, s.Number, s.Brief())
			lines = append(lines, stepLines(s.Body, lead+"› ", cut)...)
		}
		for _, a := range s.Arms {
			if cut(a) {
				add(a.Numbered, a.Number, a.Head()+": …")
				continue
			}
			add(a.Numbered, a.Number, a.Head()+":")
			lines = append(lines, stepLines(a.Steps, lead+"› ", cut)...)
		}
	}
	return lines
}
