package diagram

import (
	"cmp"

	"example.com/shall/internal/base/picture"
)

// dress names the parts of a picture after the machine, so that a page can link
// them to its clauses: lines by their states, and a label's rows by their rules.
func (g *graph) dress(p *picture.Picture) {
	edges := map[string]*edge{} // by the node that holds the label
	for i, e := range g.edges {
		edges[labelNode(i)] = e
	}
	var shapes []picture.Shape
	for _, part := range picture.All[picture.Group](p.Shapes) {
		from, to := part.Data["from"], part.Data["to"]
		e := cmp.Or(edges[part.Data["name"]], edges[from], edges[to])
		switch {
		case len(part.Shapes) == 0:
			continue
		case e != nil && part.Class == "line":
			part = e.group("line", part.Shapes...)
		case e != nil:
			part = e.group("label", e.split(part.Shapes)...)
		case part.Data["name"] == start || from == start:
			part.Data = nil
		case part.Class == "node":
			part.Class = "state"
		}
		shapes = append(shapes, part)
	}
	p.Shapes = shapes
}

// split groups a label by rule. Graphviz draws a row's background and then its text.
func (e *edge) split(label []picture.Shape) (rules []picture.Shape) {
	var rule picture.Group
	for _, shape := range label {
		if paper, ok := shape.(picture.Path); ok {
			rule = e.rows[len(rules)].group()
			rules = append(rules, nil)
			shape = picture.Around(paper.Points...).Outline(picture.Pen{Fill: paper.Fill, Stroke: picture.Rule, Width: 1}, 0, 0)
		}
		rule.Shapes = append(rule.Shapes, shape)
		rules[len(rules)-1] = rule
	}
	return rules
}
