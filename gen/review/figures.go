package review

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strconv"

	"example.com/shall/gen/diagram"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/table/model"
)

// figure is a diagram of a machine: as it is, as it was, or of its changes.
type figure struct {
	Side, Machine, File string
	State               string // whose rules it shows; "" for all the machine
	Parts               bool   // its boxes are an actor's machines
	SVG                 template.HTML
}

// The sides of a figure.
const (
	newSide, oldSide, changeSide = "new", "old", "changes"
)

// anyState is what diagrams call the source of a rule for any state.
const anyState = "(any)"

// addMachines draws every machine, and each state of those that are too large for one
// picture. A machine from another table gets an overview: the rest is on that table's page.
func (p *page) addMachines(t *model.Table, side string) error {
	for _, m := range pictured(t) {
		f, draw := figure{Side: side, Machine: m.Name, File: t.Name + "-" + m.Name, Parts: m.Parts != nil}, diagram.Overview(t, m)
		if m.Included == "" {
			draw = diagram.New(t, m, diagram.Options{})
		}
		if err := p.addFigure(f, draw); err != nil {
			return err
		}
		if side != newSide || m.Included != "" || !diagram.Large(m) {
			continue
		}
		for _, view := range diagram.States(t, m, diagram.Options{}) {
			own := f
			if own.File, own.State = f.File+"."+view.Stem, anyState; view.State != nil {
				own.State = view.State.Name
			}
			if err := p.addFigure(own, view.Slides...); err != nil {
				return err
			}
		}
	}
	return nil
}

// pictured returns the machines in the order of their tabs. An actor of many parts comes before them.
func pictured(t *model.Table) (all []*model.Machine) {
	for _, m := range t.Machines {
		if len(m.Parts) > 3 {
			all = append(append(all, m), m.Parts...)
		} else {
			all = append(append(all, m.Parts...), m)
		}
	}
	return all
}

// addChanged draws what has changed in each machine. Of a large one, that is only the rules concerned.
func (p *page) addChanged(d *diff.Diff) error {
	var marks []diagram.Change
	var touched []string
	for _, c := range d.Rules {
		marks, touched = append(marks, diagram.Change{Old: c.Old, New: c.New}), append(touched, machineOf(c))
	}
	var drawn []string
	for _, m := range slices.Concat(d.New.Parts(), d.Old.Parts()) {
		small, changed := !diagram.Large(m) && m.Included == "", slices.Contains(touched, m.Name)
		if slices.Contains(drawn, m.Name) || !changed && (!small || !slices.Contains(d.New.Parts(), m)) {
			continue
		}
		drawn = append(drawn, m.Name)
		slides := []*diagram.Diagram{diagram.Compare(d.Old, d.New, m.Name, marks)}
		if !small {
			slides = diagram.Touched(d.Old, d.New, m.Name, marks, diagram.Options{})
		}
		if err := p.addFigure(figure{Side: changeSide, Machine: m.Name, File: d.New.Name + "-" + m.Name + "-changes"}, slides...); err != nil {
			return err
		}
	}
	return nil
}

// machineOf names the machine whose diagram shows a change.
func machineOf(c *diff.Change) string {
	if r := cmp.Or(c.New, c.Old); r != nil && r.Part.Whole != nil {
		return r.Part.Name
	}
	return c.Machine
}

func (p *page) addFigure(f figure, slides ...*diagram.Diagram) error {
	for i, d := range slides {
		svg, err := d.Render(".svg")
		if err != nil {
			return fmt.Errorf("drawing %s of %s: %w", f.Machine, p.Name, err)
		}
		slide := f
		if slide.SVG = template.HTML(svg); i > 0 { // package picture escapes all its text
			slide.File += "." + strconv.Itoa(i+1)
		}
		p.Figures = append(p.Figures, slide)
	}
	return nil
}
