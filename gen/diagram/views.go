package diagram

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/table/model"
)

// The limits are counts, and not times, so that every host draws the same.
const (
	// Past these, a picture of every rule is too small to read on a slide.
	smallRows, smallStates, smallLetters = 24, 10, 850
	// Past these, Graphviz takes seconds and gives a tangle.
	graphvizRows, graphvizEdges, graphvizStates = 80, 40, 24
)

func (g *graph) large() bool {
	letters := 0
	for _, e := range g.edges {
		for _, r := range e.rows {
			letters += utf8.RuneCountInString(r.upon + r.guard(false))
		}
	}
	return g.rows() > smallRows || len(g.states) > smallStates || letters > smallLetters
}

// Large reports whether a machine needs an overview and a view of each state.
func Large(m *model.Machine) bool {
	return m.Parts == nil && machineGraph(&model.Table{}, m, Options{}).large()
}

// Machines returns those that a table has pictures of: each with rules of its own,
// and after them any actor that they are the parts of. An included table has its own.
func Machines(t *model.Table) (all []*model.Machine) {
	for _, m := range t.Machines {
		all = append(all, slices.DeleteFunc(slices.Clone(m.Parts), func(part *model.Machine) bool { return part.Included != "" })...)
		all = append(all, m)
	}
	return all
}

// New returns the one picture that best shows a machine: Whole if it is small or
// steps are asked for, and else Overview. Of a machine that has parts, all three
// show those and the signals between them.
func New(t *model.Table, m *model.Machine, opt Options) *Diagram {
	if Large(m) && !opt.Steps {
		return Overview(t, m)
	}
	return Whole(t, m, opt)
}

// Whole returns a picture of every rule, however large that is.
func Whole(t *model.Table, m *model.Machine, opt Options) *Diagram {
	if m.Parts != nil {
		return parts(t, m)
	}
	return machineGraph(t, m, opt).whole()
}

func (g *graph) whole() *Diagram {
	if g.rows() > graphvizRows || len(g.edges) > graphvizEdges || len(g.states) > graphvizStates {
		return g.list()
	}
	return g.diagram("whole", g.draw)
}

// Overview returns a slide of the states, with one arrow for all the rules from
// one to another. As DOT or Mermaid it has every rule.
func Overview(t *model.Table, m *model.Machine) *Diagram {
	if m.Parts != nil {
		return parts(t, m)
	}
	g := machineGraph(t, m, Options{})
	return g.diagram("overview", func() (*picture.Picture, error) {
		return g.chart("An arrow names its triggers, and a number counts those that do not fit"), nil
	})
}

// View is what a machine does in one state.
type View struct {
	State  *model.State // nil for the rules that hold in any state
	Slides []*Diagram   // at least one
	// Stem tells the view's files from the machine's others, even where case does not count.
	Stem string
}

// Name returns that of the state, or "any".
func (v View) Name() string {
	if v.State == nil {
		return "any"
	}
	return v.State.Name
}

// States returns a view of each state, and then one of any state if the machine
// has such rules. A machine that has parts has no states of its own.
func States(t *model.Table, m *model.Machine, opt Options) (views []View) {
	if m.Parts != nil {
		return nil
	}
	g := machineGraph(t, m, opt)
	for i, s := range g.states {
		v := View{model.Find(m.States, s.name), g.around(s).slides(), "state." + s.name}
		if v.State == nil {
			v.Stem = "any"
		} else if slices.ContainsFunc(g.states[:i], func(o *state) bool { return strings.EqualFold(o.name, s.name) }) {
			v.Stem += "~" + strconv.Itoa(i+1)
		}
		views = append(views, v)
	}
	return views
}

// around returns the rules of one state.
func (g *graph) around(s *state) *graph {
	var edges []*edge
	var sources []string
	for _, e := range g.edges {
		if e.from == s.name {
			edges = append(edges, e)
		} else if e.to == s.name {
			sources = append(sources, g.state(e.from).caption())
		}
	}
	if edges == nil {
		edges = []*edge{{from: s.name, to: s.name}}
	}
	part := g.only(edges)
	part.title, part.role = s.heading(), ""
	part.subtitles = slices.Concat([]string{strings.TrimSuffix(g.title+", "+g.role, ", ")}, g.subtitles)
	if sources != nil {
		part.footnote = "Entered from " + strings.Join(sources, ", ")
	}
	if slices.ContainsFunc(g.edges, func(e *edge) bool {
		return e.from == anyState && slices.ContainsFunc(e.rows, func(r row) bool { return model.Find(r.rule.In, s.name) != nil })
	}) {
		part.footnote = strings.TrimSpace("Rules for any state apply too. " + part.footnote)
	}
	return part
}
