package search

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

const (
	// runawayDistance is further than a protocol counts in a model that can be searched.
	runawayDistance = 100
	// A search is given up for a counter only when it is large, and the counter has
	// taken many values past every number that could stop it.
	runawayStates = 1 << 20
	runawayValues = 256
)

// census counts the values that variables take, to say why a search is large.
type census struct {
	trusting bool // the user has set a limit of their own
	counted  [model.MaxActors]int
	values   map[*model.Var]map[model.Value]bool
	largest  model.Value // of the table's numbers
	zones    int64       // for each state, if there are several
}

func (n *census) update(c *catalog) {
	if n.values == nil {
		n.values = map[*model.Var]map[model.Value]bool{}
		n.measure(c)
	}
	for a, locals := range c.locals {
		for _, l := range locals[n.counted[a]:] {
			for _, v := range l.node.Machine.Vars {
				if n.values[v] == nil {
					n.values[v] = map[model.Value]bool{}
				}
				n.values[v][l.node.Vars[v.Index]] = true
			}
		}
		n.counted[a] = len(locals)
	}
}

func (n *census) measure(c *catalog) {
	note := func(t model.Type, v model.Value) {
		if t.Kind == model.Int {
			n.largest = max(n.largest, v, -v)
		}
	}
	constants := func(e *core.Expr) { note(e.Type, e.Const) }
	for _, p := range c.world.Core.Programs {
		p.Walk(nil, constants)
	}
	for _, condition := range slices.Concat(slices.Collect(maps.Values(c.world.Core.Conditions))...) {
		condition.Walk(constants)
	}
	for _, locals := range c.locals {
		for _, l := range locals[:min(len(locals), 1)] {
			for i, t := range l.node.Words {
				note(t, l.node.Vars[i])
			}
		}
	}
}

// varied returns the variables, those with most values first.
func (n *census) varied(c *catalog) (vars []*model.Var) {
	n.update(c)
	for _, m := range c.world.Table.Machines {
		vars = append(vars, m.Vars...)
	}
	slices.SortStableFunc(vars, func(a, b *model.Var) int { return len(n.values[b]) - len(n.values[a]) })
	return vars
}

func (n *census) runsAway(c *catalog, states int64) bool {
	if n.trusting || states < runawayStates && len(c.locals[0]) < runawayStates/16 {
		return false
	}
	n.update(c)
	for v, values := range n.values {
		if v.Type.Kind == model.Int && len(values) > runawayValues+2*int(min(n.largest, 1<<30)) {
			return true
		}
	}
	return false
}

// suspect names a counter that has gone far, as the likely reason why a search
// met a limit. It is "" if there is none.
func (n *census) suspect(c *catalog) string {
	for _, v := range n.varied(c) {
		if (v.Type.Kind == model.Int || v.Type.Kind == model.Duration) && len(n.values[v]) > runawayDistance {
			return "; does " + v.Path() + " grow without bound?"
		}
	}
	return ""
}

// crowding words the largest factors of the number of states.
func (n *census) crowding(c *catalog) string {
	actor := 0
	for a, locals := range c.locals {
		if len(locals) > len(c.locals[actor]) {
			actor = a
		}
	}
	text := fmt.Sprintf("%s has %s states of its own", c.world.Members[actor].Name, humanize.Comma(int64(len(c.locals[actor]))))
	var most []string
	for _, v := range n.varied(c) {
		if count := len(n.values[v]); count > 1 && len(most) < 4 && slices.Contains(c.world.Members[actor].Machine.Vars, v) {
			most = append(most, fmt.Sprintf("%s %s", v.Path(), humanize.Comma(int64(count))))
		}
	}
	if most != nil {
		text += " (values: " + strings.Join(most, ", ") + ")"
	}
	if len(c.contents) > 0 {
		busiest := slices.MaxFunc(c.contents, func(a, b []content) int { return cmp.Compare(len(a), len(b)) })
		text += fmt.Sprintf("; each of %d links has up to %s contents", len(c.contents), humanize.Comma(int64(len(busiest))))
	}
	if n.zones > 1 {
		text += fmt.Sprintf("; each state has about %d timings", n.zones)
	}
	if c.world.Delay == 0 && len(c.contents) > 0 {
		return text + ". Try --delay, a smaller --in-flight, or fewer inputs"
	}
	return text + ". Try fewer inputs, or narrower values"
}
