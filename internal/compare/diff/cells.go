package diff

import (
	"slices"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// cell says that in some state there is an event which each side gives to a
// certain rule, or to none.
type cell struct {
	state *model.State
	rules [2]*model.Rule
}

// chart is every cell of two versions of a machine.
type chart struct {
	cells []cell
	// unsure are the rules whose conditions were not tried in full. They are
	// compared as text, so that no difference is missed.
	unsure map[*model.Rule]bool
}

// Limits on trying the conditions of one state and trigger.
const (
	maxValuations = 100_000
	maxIdentities = 8
	maxInts       = 3
)

// chart tries the conditions of both sides on the same values.
func (a *aligned) chart() *chart {
	c := &chart{unsure: map[*model.Rule]bool{}}
	for _, trigger := range a.triggers() {
		if !a.plain {
			break // which leaves every rule unsure
		}
		for _, state := range a.states {
			var sides [2]*model.Machine
			for side, m := range a.machines {
				sides[side] = &model.Machine{Vars: m.Vars, Rules: slices.DeleteFunc(m.RulesFor(state, trigger), func(r *model.Rule) bool { return r.Unread != nil })}
			}
			if rules := slices.Concat(sides[before].Rules, sides[after].Rules); len(rules) > 0 && !a.try(c, sides, state, trigger) {
				for _, r := range rules {
					c.unsure[r] = true
				}
			}
		}
	}
	for _, r := range a.rules() {
		if !slices.ContainsFunc(c.cells, func(c cell) bool { return c.rules[before] == r || c.rules[after] == r }) {
			c.unsure[r] = true
		}
	}
	return c
}

// try adds the cells of a state and trigger, and reports whether that is all of them.
func (a *aligned) try(c *chart, sides [2]*model.Machine, state *model.State, trigger model.Trigger) bool {
	var guards []*model.Expr
	for _, r := range slices.Concat(sides[before].Rules, sides[after].Rules) {
		guards = append(guards, r.If)
	}
	leaves := leavesOf(guards)
	d, complete := domainFor(leaves, guards)
	lists := make([][]model.Value, len(leaves))
	for i, e := range leaves {
		if lists[i] = d.values(e.Type); e.Op == model.OpSender {
			lists[i] = lists[i][:len(lists[i])-1] // a message always has one
		}
	}
	actor, ev := interp.New(a.program(programKey{machine: sides[before], all: true}), self, nil), interp.Event{Trigger: trigger}
	actor.Vars[actor.Parts[0].State.Word] = model.Value(state.Index)
	if trigger.Message != nil {
		ev.Fields = make([]model.Value, len(trigger.Message.Fields))
	}
	first, tried := len(c.cells), 0
	combinations(lists, func(values []model.Value) bool {
		for i, e := range leaves {
			switch e.Op {
			case model.OpVar:
				actor.Vars[e.Var.Index] = values[i]
			case model.OpField:
				ev.Fields[e.Field.Index] = values[i]
			case model.OpSender:
				ev.Sender = values[i]
			default:
				actor.Vars[actor.Timers[e.Timer.Index].Word] = values[i]
			}
		}
		if trigger.Timer != nil {
			actor.Vars[actor.Timers[trigger.Timer.Index].Word] = 1
		}
		found := cell{state: state}
		for side, m := range sides {
			actor.Program = a.program(programKey{machine: m, all: true})
			found.rules[side] = actor.Match(ev, interp.Host{})
		}
		if found.rules != [2]*model.Rule{} && !slices.Contains(c.cells[first:], found) {
			c.cells = append(c.cells, found)
		}
		tried++
		return tried <= maxValuations
	})
	return complete && tried <= maxValuations && len(a.timers) <= model.MaxTimers
}

// leavesOf returns what some expressions read, once each.
func leavesOf(exprs []*model.Expr) (leaves []*model.Expr) {
	for _, root := range exprs {
		root.Walk(func(e *model.Expr) {
			same := func(l *model.Expr) bool {
				return l.Op == e.Op && l.Var == e.Var && l.Field == e.Field && l.Timer == e.Timer
			}
			if slices.Contains([]model.Op{model.OpVar, model.OpField, model.OpSender, model.OpRunning}, e.Op) && !slices.ContainsFunc(leaves, same) {
				leaves = append(leaves, e)
			}
		})
	}
	return leaves
}

// domainFor gives each leaf a value of its own to take, which is enough for
// every pattern of equalities. It reports false if that takes too many.
func domainFor(leaves, guards []*model.Expr) (domain, bool) {
	count := map[model.Kind]int{}
	for _, e := range leaves {
		count[e.Type.Kind]++
	}
	d := domain{tokens: count[model.Token], texts: count[model.Text], numbers: numbersIn(guards)}
	d.identities = 1 + max(1, count[model.Identity]+count[model.Queue]+count[model.Set], longest(guards))
	// Counters that are compared with one another need room on both sides of each point.
	if count[model.Int] > 1 {
		for _, n := range d.numbers {
			for _, m := range []model.Value{n - 1, n + 1} {
				if !slices.Contains(d.numbers, m) {
					d.numbers = append(d.numbers, m)
				}
			}
		}
	}
	complete := d.identities <= maxIdentities && count[model.Int] <= maxInts && !slices.ContainsFunc(guards, tangled)
	d.identities = min(d.identities, maxIdentities)
	return d, complete
}

// tangled reports whether a condition adds unknowns together. The values beside
// its constants then need not reach the point where its answer changes.
func tangled(guard *model.Expr) (found bool) {
	guard.Walk(func(e *model.Expr) {
		if e.Op == model.OpAdd || e.Op == model.OpSub {
			found = found || leavesOf(e.Args[:1]) != nil && leavesOf(e.Args[1:]) != nil
		}
	})
	return found
}

// sameCondition reports whether two rules apply to the same events, in the
// states that they share.
func (c *chart) sameCondition(rules [2]*model.Rule) bool {
	old, now := rules[before], rules[after]
	if old.Guard() == now.Guard() {
		return true
	}
	met := false
	for _, cell := range c.cells {
		if !slices.Contains(old.In, cell.state) || !slices.Contains(now.In, cell.state) {
			continue
		}
		if (cell.rules[before] == old) != (cell.rules[after] == now) {
			return false
		}
		met = met || cell.rules == rules
	}
	return met && !c.unsure[old] && !c.unsure[now]
}
