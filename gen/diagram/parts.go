package diagram

import (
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
	}
	return g.diagram("parts", func() (*picture.Picture, error) {
		return g.chart("An arrow names what one machine tells or does to another, and a number counts what does not fit"), nil
	})
}
