// Package stategrid lays a machine out by state and event, so that what its
// document does not handle can be seen.
package stategrid

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// Row is one event in each state.
type Row struct {
	Trigger model.Trigger
	// Ignore is the clause that says to ignore the event where no rule applies, or "".
	Ignore string
	Cells  []Cell // in the order of the machine's states
}

// Cell is one event in one state.
type Cell struct {
	State *model.State
	Rules []*model.Rule
	// Gap is set unless there is a rule for every case. It takes the guards as
	// logic and no more: "n < 3" and "n >= 3" leave no gap, but "n < 3" and
	// "n > 2" seem to.
	Gap bool
}

// Rows returns a row for each event that a machine with no parts can meet, and in a draft one
// more for the rules whose trigger is unread.
func Rows(t *model.Table, m *model.Machine) []Row {
	triggers := t.Triggers(m)
	if slices.ContainsFunc(m.Rules, func(r *model.Rule) bool { return r.Upon.Name() == "" }) {
		triggers = append(triggers, model.Trigger{})
	}
	rows := make([]Row, len(triggers))
	for i, trigger := range triggers {
		rows[i] = Row{Trigger: trigger}
		if trigger.Kind != model.Entry {
			rows[i].Ignore = m.Unhandled[trigger.Kind]
		}
		for _, s := range m.States {
			rules := m.RulesFor(s, trigger)
			rows[i].Cells = append(rows[i].Cells, Cell{s, rules, trigger.Kind != model.Entry && !complete(rules)})
		}
	}
	return rows
}

// maxAtoms bounds the truth table. Guards with more are taken to leave a gap.
const maxAtoms = 14

// complete reports whether some guard is true, whatever is true of its parts.
func complete(rules []*model.Rule) bool {
	var atoms []string
	for _, r := range rules {
		if r.If == nil {
			return len(r.Unread) == 0
		}
		truth(r.If, func(atom string) bool {
			if !slices.Contains(atoms, atom) {
				atoms = append(atoms, atom)
			}
			return false
		})
	}
	if len(atoms) > maxAtoms {
		return false
	}
	for values := range 1 << len(atoms) {
		value := func(atom string) bool { return values>>slices.Index(atoms, atom)&1 == 1 }
		if !slices.ContainsFunc(rules, func(r *model.Rule) bool { return truth(r.If, value) }) {
			return false
		}
	}
	return true
}

// truth evaluates a guard from the values of its atoms. It asks for every one.
func truth(e *model.Expr, atom func(string) bool) bool {
	switch e.Op {
	case model.OpTerm:
		return truth(e.Args[0], atom)
	case model.OpNot:
		return !truth(e.Args[0], atom)
	case model.OpAnd, model.OpOr, model.OpImplies:
		a, b := truth(e.Args[0], atom), truth(e.Args[1], atom)
		return map[model.Op]bool{model.OpAnd: a && b, model.OpOr: a || b, model.OpImplies: !a || b}[e.Op]
	case model.OpEq, model.OpNe:
		a, b := e.Args[0].String(), e.Args[1].String()
		return atom(min(a, b)+" == "+max(a, b)) == (e.Op == model.OpEq)
	}
	if len(e.Args) > 0 && e.Args[0].Type.Relative() { // where a side is absent, neither a < b nor a >= b
		return atom(e.String())
	}
	switch e.Op {
	case model.OpLt, model.OpGe:
		return atom(e.Args[0].String()+" < "+e.Args[1].String()) == (e.Op == model.OpLt)
	case model.OpGt, model.OpLe:
		return atom(e.Args[1].String()+" < "+e.Args[0].String()) == (e.Op == model.OpGt)
	}
	return atom(e.String())
}
