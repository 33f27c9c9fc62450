package diagram

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/table/model"
)

// graph is what a state diagram says, in no format yet.
type graph struct {
	title     string
	role      string // which machine, of several
	subtitles []string
	warning   string
	states    []*state
	edges     []*edge
	detailed  bool
}

type state struct {
	*model.State
	mark mark
}

// edge holds all the rules that lead from one state to another.
type edge struct {
	from, to string
	rows     []row
}

type row struct {
	*model.Rule
	mark mark
}

// mark is what stands out about a rule or a state.
type mark int

const (
	plain mark = iota
	added
	removed
	changed
	unread
)

// looks gives each mark a sign as well as colours, for black-and-white print.
var looks = [...]struct{ sign, word, ink, paper string }{
	plain:   {"", "", picture.Ink, picture.GreyPaper},
	added:   {"+", "added", picture.Green, picture.GreenPaper},
	removed: {"−", "removed", picture.Red, picture.RedPaper},
	changed: {"Δ", "changed", picture.Amber, picture.AmberPaper},
	unread:  {"?", "not fully read", picture.Red, picture.RedPaper},
}

func newGraph(t *model.Table, m *model.Machine, opt Options) *graph {
	g := &graph{title: cmp.Or(t.Title, t.Name), subtitles: []string{t.Origin()}, detailed: opt.Steps}
	if len(t.Machines) > 1 {
		g.role = strings.TrimSuffix(m.Name+": "+m.Title, ": ")
	}
	if len(t.Unread) > 0 {
		g.warning = "Draft: parts of the text are unread"
		for _, r := range m.Rules {
			if len(r.In) == 0 {
				g.warning += "; " + r.Clause + " has no known state"
			}
		}
	}
	return g
}

// add puts a rule on the edge that it takes from a state.
func (g *graph) add(r *model.Rule, from *model.State, m mark) {
	if m == plain && r.IsDraft() {
		m = unread
	}
	e := g.edge(from.Name, r.Target(from).Name)
	if e == nil {
		e = &edge{from: from.Name, to: r.Target(from).Name}
		g.edges = append(g.edges, e)
	}
	e.rows = append(e.rows, row{r, m})
}

// edge returns the edge between two states, or nil.
func (g *graph) edge(from, to string) *edge {
	if i := slices.IndexFunc(g.edges, func(e *edge) bool { return e.from == from && e.to == to }); i >= 0 {
		return g.edges[i]
	}
	return nil
}

// marks returns those that the graph uses, for its legend.
func (g *graph) marks() []mark {
	var used []mark
	for _, s := range g.states {
		used = append(used, s.mark)
	}
	for _, e := range g.edges {
		for _, r := range e.rows {
			used = append(used, r.mark)
		}
	}
	slices.Sort(used)
	return slices.DeleteFunc(slices.Compact(used), func(m mark) bool { return m == plain })
}

// mark is that of the edge's rules if they all have one, and else plain.
func (e *edge) mark() mark {
	if slices.ContainsFunc(e.rows, func(r row) bool { return r.mark != e.rows[0].mark }) {
		return plain
	}
	return e.rows[0].mark
}

// guard returns the row's conditions in brackets, or "". Of an unread one, only a
// detailed diagram has more than the first words.
func (r row) guard(detailed bool) string {
	var parts []string
	if guard := r.Guard(); guard != "" {
		parts = append(parts, guard)
	}
	for _, text := range r.Unread {
		if words := strings.Fields(text); !detailed && len(words) > 9 {
			text = strings.Join(words[:8], " ") + " …"
		}
		parts = append(parts, "unread: "+text)
	}
	if parts == nil {
		return ""
	}
	return "[" + strings.Join(parts, "; ") + "]"
}

// steps returns the row's steps. They have no numbers, which would be taken for the clause's own.
func (r row) steps() []string {
	steps := make([]string, len(r.Steps))
	for i, s := range r.Steps {
		steps[i] = "• " + s.Brief()
	}
	return steps
}
