package diagram

import (
	"cmp"
	"slices"
	"strconv"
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
	footnote  string
	states    []*state
	edges     []*edge
	detailed  bool
	noStart   bool // the first state is not the initial one
	joined    bool // the states are of several machines, and bear their names
}

type state struct {
	name, title string
	final       bool
	mark        mark
}

// anyState stands for all states, so that a rule for any is drawn once. No state
// has such a name.
const anyState = "(any)"

// caption is what the state's box says first.
func (s *state) caption() string {
	if s.name == anyState {
		return "any state"
	}
	return strings.TrimSpace(looks[s.mark].sign + " " + s.name)
}

// edge holds all the rules that lead from one state to another.
type edge struct {
	from, to string
	entry    bool  // its rules are the state's entry steps, and lead nowhere
	rows     []row // none in the view of a state that has no rule
}

// row is a rule, or those of its branches that take one edge.
type row struct {
	rule       *model.Rule
	upon       string
	names      []string // of its triggers, without their kinds
	conditions []string
	steps      []string
	mark       mark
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
	if len(t.Machines) > 1 || m.Whole != nil {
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

// machineGraph returns all of a machine.
func machineGraph(t *model.Table, m *model.Machine, opt Options) *graph {
	g := newGraph(t, m, opt)
	for _, s := range m.States {
		g.addState(s.Name, s, plain)
	}
	for _, r := range m.Rules {
		for _, way := range ways(r) {
			g.add(way, plain)
		}
	}
	return g
}

func (g *graph) addState(name string, s *model.State, m mark) {
	g.states = append(g.states, &state{name, s.Title, s.Final, m})
}

// name returns what the graph calls a machine's state.
func (g *graph) name(m *model.Machine, state string) string {
	if g.joined && state != anyState {
		return m.Name + "." + state
	}
	return state
}

// add puts a row on its edge.
func (g *graph) add(w way, m mark) {
	if w.mark = m; m == plain && w.rule.IsDraft() {
		w.mark = unread
	}
	w.from, w.to = g.name(w.rule.Part, w.from), g.name(w.rule.Part, w.to)
	if w.from == anyState && g.state(anyState) == nil {
		g.states = append(g.states, &state{name: anyState})
	}
	i := slices.IndexFunc(g.edges, func(e *edge) bool { return e.from == w.from && e.to == w.to && e.entry == w.entry })
	if i < 0 {
		i, g.edges = len(g.edges), append(g.edges, &edge{from: w.from, to: w.to, entry: w.entry})
	}
	g.edges[i].rows = append(g.edges[i].rows, w.row)
}

// state returns the state with a name, or nil.
func (g *graph) state(name string) *state {
	if i := slices.IndexFunc(g.states, func(s *state) bool { return s.name == name }); i >= 0 {
		return g.states[i]
	}
	return nil
}

func (g *graph) rows() (count int) {
	for _, e := range g.edges {
		count += len(e.rows)
	}
	return count
}

// only returns the graph with just some edges, and the states that they join or
// that have a mark.
func (g *graph) only(edges []*edge) *graph {
	part := *g
	part.edges = edges
	part.states = slices.DeleteFunc(slices.Clone(g.states), func(s *state) bool {
		return s.mark == plain && !slices.ContainsFunc(edges, func(e *edge) bool { return e.from == s.name || e.to == s.name })
	})
	part.noStart = g.noStart || len(part.states) == 0 || part.states[0] != g.states[0]
	return &part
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
	if e.rows == nil || slices.ContainsFunc(e.rows, func(r row) bool { return r.mark != e.rows[0].mark }) {
		return plain
	}
	return e.rows[0].mark
}

// guard returns the row's conditions in brackets, or "". Of an unread one, only a
// detailed diagram has more than the first words.
func (r row) guard(detailed bool) string {
	parts := slices.Clone(r.conditions)
	for _, text := range r.rule.Unread {
		if words := strings.Fields(text); !detailed && len(words) > 9 {
			text = strings.Join(words[:8], " ") + " …"
		}
		parts = append(parts, "unread: "+text)
	}
	if len(parts) == 0 {
		return ""
	}
	return "[" + strings.Join(parts, "; ") + "]"
}

// group returns shapes as the row's, so that a page can link them to its rule.
func (r row) group(shapes ...picture.Shape) picture.Group {
	key := "rule"
	if r.mark == removed {
		key = "old-rule"
	}
	return picture.Group{Class: "rule", Data: map[string]string{key: strconv.Itoa(r.rule.Index)}, Shapes: shapes}
}

func (e *edge) group(class string, shapes ...picture.Shape) picture.Group {
	return picture.Group{Class: class, Data: map[string]string{"from": e.from, "to": e.to}, Shapes: shapes}
}
