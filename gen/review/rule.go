package review

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/compare/stategrid"
	"example.com/shall/internal/table/model"
)

// rule is a rule's card.
type rule struct {
	*model.Rule
	Machine string
}

type edge struct{ From, To string }

// stepLine is a step or a branch, with those within it.
type stepLine struct {
	Number, Text, Fields, Unfired string
	Class                         string
	Within                        []stepLine
}

// use is a term or a question that a rule reads.
type use struct{ Name, Meaning, Clause string }

// Heading names the rule.
func (r rule) Heading() string { return cmp.Or(r.Title, r.Case, r.Events()) }

// Events words its triggers.
func (r rule) Events() string {
	var events []string
	for _, upon := range r.Triggers() {
		events = append(events, upon.From(r.Part))
	}
	return strings.Join(events, ", or ")
}

// Except returns the states that a rule for any leaves out.
func (r rule) Except() []*model.State {
	return slices.DeleteFunc(slices.Clone(r.Part.States), func(s *model.State) bool { return slices.Contains(r.In, s) })
}

// Edges returns those of the diagram that the rule can take.
func (r rule) Edges() (edges []edge) {
	sources := model.Names(r.In)
	if r.Any {
		sources = []string{anyState}
	}
	for _, from := range sources {
		for _, to := range stategrid.Targets(r.Rule, &model.State{Decl: model.Decl{Name: from}}) {
			edges = append(edges, edge{from, to})
		}
	}
	return edges
}

// Remarks returns what the table says of how it read the rule.
func (r rule) Remarks() []string { return stategrid.Notes(r.Rule) }

// Lines returns the steps. Places in a plain list get no numbers, which would be
// taken for the clause's own; but verdicts name branches by them.
func (r rule) Lines() []stepLine {
	given := r.Takes(func(s *model.Step) bool {
		return s.Numbered || slices.ContainsFunc(s.Arms, func(a *model.Arm) bool { return a.Numbered })
	})
	counted := !given && r.Takes(func(s *model.Step) bool { return s.Arms != nil })
	return stepLines(r.Steps, func(numbered bool, number string) string {
		if number == "" || !numbered && !counted {
			return ""
		}
		return number[strings.LastIndex(number, " ")+1:] + ")"
	})
}

func stepLines(steps []*model.Step, label func(numbered bool, number string) string) (lines []stepLine) {
	for _, s := range steps {
		for _, a := range s.Arms {
			lines = append(lines, stepLine{Number: label(a.Numbered, a.Number), Text: a.Head(), Unfired: a.Unfired, Class: "branch", Within: stepLines(a.Steps, label)})
		}
		if s.Arms != nil {
			continue
		}
		line := stepLine{Number: label(s.Numbered, s.Number), Text: s.Brief(), Within: stepLines(s.Body, label)}
		line.Class = map[model.StepKind]string{model.Unread: "unread", model.Fill: "fill", model.Enter: "enter"}[s.Kind]
		var fields []string
		for _, f := range s.Fields {
			fields = append(fields, strings.TrimSuffix(f.Field.Name+" = "+f.Value.String(), " = "+f.Field.Name))
		}
		line.Fields = strings.Join(fields, ", ")
		lines = append(lines, line)
	}
	return lines
}

// Uses explains the terms and the questions that the rule names.
func (r rule) Uses() (uses []use) {
	exprs := []*model.Expr{r.If}
	r.Walk(func(s *model.Step) { exprs = append(exprs, s.Exprs()...) })
	for _, e := range exprs {
		e.Walk(func(e *model.Expr) {
			var u use
			switch {
			case e.Op == model.OpTerm:
				u = use{e.Term.Name, "is " + e.Term.Text, e.Term.Clause}
			case e.Op == model.OpQuestion && !e.Question.Choice:
				u = use{Name: e.Question.Name, Meaning: asked(e.Question)}
			}
			if u.Name != "" && !slices.Contains(uses, u) {
				uses = append(uses, u)
			}
		})
	}
	return uses
}

// asked says who answers a question.
func asked(q *model.Question) string {
	text := "is asked of the host"
	if q.Answer != nil {
		text = "is answered by " + q.Answer.String()
	}
	return strings.TrimSuffix(text+": "+q.Title, ": ")
}
