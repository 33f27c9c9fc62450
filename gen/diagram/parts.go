package diagram

import (
	"slices"
	"strings"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/table/model"
)

// parts returns a slide of an actor's machines, and of what each does to another.
func parts(t *model.Table, whole *model.Machine) *Diagram {
	g := newGraph(t, whole, Options{})
	g.noStart = true
	for _, m := range whole.Parts {
		g.states = append(g.states, &state{name: m.Name, title: m.Title})
	}
	var reads []way
	for _, r := range whole.Rules {
		add := func(from, to *model.Machine, what string) {
			if from != nil && to != nil && from != to {
				g.add(way{from: from.Name, to: to.Name, row: row{rule: r, upon: what, names: []string{what}}}, plain)
			}
		}
		for _, upon := range r.Triggers() {
			if upon.Timer != nil {
				add(upon.Timer.Part, r.Part, upon.String())
			}
		}
		var visit func(*model.Step)
		visit = func(s *model.Step) {
			switch {
			case s.Kind == model.Tell:
				add(r.Part, s.Machine, s.Signal.Name)
			case s.Machine != nil:
				add(r.Part, s.Machine, model.Verbs[s.Kind])
			case s.Effect != nil:
				model.WalkSteps(s.Effect.Then, visit)
			case s.Timer != nil:
				add(r.Part, s.Timer.Part, model.Verbs[s.Kind]+" "+s.Timer.Name)
			case s.Var != nil:
				add(r.Part, s.Var.Part, model.Verbs[s.Kind]+" "+s.Var.Name)
			}
		}
		r.Walk(visit)
		for _, w := range readings(r) {
			if strings.HasSuffix(w.upon, "?") {
				reads = slices.Insert(reads, 0, w)
			} else {
				reads = append(reads, w)
			}
		}
	}
	// Answers come after signals. That a machine is read is said only where nothing else is.
	for _, w := range reads {
		if strings.HasSuffix(w.upon, "?") || !slices.ContainsFunc(g.edges, func(e *edge) bool { return e.from == w.from && e.to == w.to }) {
			g.add(w, plain)
		}
	}
	return g.diagram("parts", func() (*picture.Picture, error) {
		return g.chart("An arrow names what one machine tells another, does to it or answers (?), and a number counts what does not fit"), nil
	})
}

// readings returns a way from each other machine that a rule reads, or that answers one of its questions.
func readings(r *model.Rule) (all []way) {
	var scan func(e *model.Expr, what string)
	scan = func(e *model.Expr, what string) {
		e.Walk(func(e *model.Expr) {
			from := e.Machine
			switch {
			case e.Op == model.OpQuestion:
				scan(e.Question.Answer, e.Question.Name+"?")
			case e.Var != nil:
				from = e.Var.Part
			case e.Timer != nil:
				from = e.Timer.Part
			}
			if from != nil && from != r.Part && from.Whole != nil {
				all = append(all, way{from: from.Name, to: r.Part.Name, row: row{rule: r, upon: what, names: []string{what}}})
			}
		})
	}
	exprs := []*model.Expr{r.If}
	r.Walk(func(s *model.Step) { exprs = append(exprs, s.Exprs()...) })
	for _, e := range exprs {
		scan(e, "its values")
	}
	return all
}
