package tablefile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// overlaps finds two rules that can both apply to one event.
func (r *resolver) overlaps(m *model.Machine) {
	layout := core.Layout(m.Actor())
	for i, b := range m.Rules {
		if r.faulty[b] || b.Prevails != "" {
			continue
		}
	earlier:
		for _, a := range m.Rules[:i] {
			if r.faulty[a] || a.Rank() != b.Rank() {
				continue
			}
			for _, upon := range b.Triggers() {
				if !a.Handles(upon) {
					continue
				}
				if state, when := bothApply(layout, upon, a, b); state != nil {
					text := fmt.Sprintf("rules %s (line %d) and %s can both apply in %s upon %s%s", a.Cite(), a.Pos.Line, b.Cite(), state.Name, upon, when)
					r.fault(model.Fault{Kind: model.Overlap, Text: text, Pos: b.Pos, Rules: []*model.Rule{a, b}},
						`make their conditions exclusive, give one "if: otherwise", or "prevails: REASON" if the document has this fault`)
					if !r.lenient {
						break earlier
					}
					break
				}
			}
		}
	}
}

// unknown is something that a guard reads, with values enough to tell every
// comparison of a few such things apart.
type unknown struct {
	values []model.Value
	set    func(model.Value)
}

// maxValuations bounds the search for an overlap. Past it the valuations are
// sampled, and an overlap that is missed goes to the earlier rule.
const maxValuations = 100_000

// bothApply returns a state in which both guards can be true, and words when.
func bothApply(layout *core.Program, upon model.Trigger, a, b *model.Rule) (*model.State, string) {
	states := slices.DeleteFunc(slices.Clone(a.In), func(s *model.State) bool { return !slices.Contains(b.In, s) })
	if len(states) == 0 {
		return nil, ""
	}
	lower := func(e *model.Expr) *core.Expr { return new(core.Table).Condition(layout, upon, e) }
	guards, own := []*core.Expr{lower(a.If), lower(b.If)}, layout.Parts[a.Part.Place()].State
	scope := &interp.Scope{Actor: interp.New(layout, 1, nil), Fields: make([]model.Value, model.Width(upon.Fields()))}
	unknowns := unknownsOf(scope, own, guards)
	total := 1
	for _, u := range unknowns {
		total = min(total*len(u.values), maxValuations+1)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, state := range states {
		scope.Actor.Vars[own.Word] = model.Value(state.Index)
		for n := range total {
			for _, u := range unknowns {
				if total > maxValuations {
					n = random.Int()
				}
				u.set(u.values[n%len(u.values)])
				n /= len(u.values)
			}
			if now := *scope; now.True(guards[0]) && now.True(guards[1]) { // a copy, which forgets its answers
				return state, witness(func(e *model.Expr) bool { return now.True(lower(e)) }, a.If, b.If)
			}
		}
	}
	return nil, ""
}

func unknownsOf(scope *interp.Scope, own *core.Slot, guards []*core.Expr) []unknown {
	var leaves []*core.Expr
	numbers := []model.Value{0, 1, 2}
	for _, g := range guards {
		g.Walk(func(e *core.Expr) {
			switch e.Op {
			case core.Const:
				if e.Type == intType || e.Type == durationType {
					numbers = append(numbers, e.Const-1, e.Const, e.Const+1)
				}
			case core.Load, core.Field, core.Peer, core.Ask, core.Now:
				same := func(l *core.Expr) bool {
					return l.Op == e.Op && l.Slot == e.Slot && l.Field == e.Field && l.Question == e.Question
				}
				if e.Slot != own && !slices.ContainsFunc(leaves, same) {
					leaves = append(leaves, e)
				}
			}
		})
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	answers := map[*model.Question]model.Value{}
	scope.Host.Ask = func(q *model.Question) model.Value { return answers[q] }
	var unknowns []unknown
	// A list is its length, and each field of its first two entries.
	words := func(t model.Type, memory []model.Value, head, cells int) {
		unknowns = append(unknowns, unknown{samples(t, numbers), func(v model.Value) { memory[head] = v }})
		for i, cell := range t.Cells() {
			if i < 2*len(t.Record.Fields) {
				unknowns = append(unknowns, unknown{samples(cell, numbers), func(v model.Value) { memory[cells+i] = v }})
			}
		}
	}
	for _, e := range leaves {
		values := samples(e.Type, numbers)
		switch {
		case e.Op == core.Load && e.Slot.Role == core.State:
			values = nil
			for _, s := range e.Slot.Part.States {
				values = append(values, model.Value(s.Index))
			}
			unknowns = append(unknowns, unknown{values, func(v model.Value) { scope.Actor.Vars[e.Slot.Word] = v }})
		case e.Op == core.Load:
			words(e.Type, scope.Actor.Vars, e.Slot.Word, e.Slot.Cells)
		case e.Op == core.Field:
			words(e.Type, scope.Fields, e.Field.Index, e.Field.Cells)
		case e.Op == core.Ask:
			if e.Type.Optional() && !e.Question.Optional {
				values = values[1:]
			}
			unknowns = append(unknowns, unknown{values, func(v model.Value) { answers[e.Question] = v }})
		case e.Op == core.Now:
			unknowns = append(unknowns, unknown{values[1:], func(v model.Value) { scope.Host.Now = func() model.Value { return v } }})
		default:
			unknowns = append(unknowns, unknown{values[1:], func(v model.Value) { scope.Sender = v }})
		}
	}
	return unknowns
}

func samples(t model.Type, numbers []model.Value) []model.Value {
	switch t.Kind {
	case model.List:
		return []model.Value{0, 1, model.Value(min(2, t.Size)), model.Value(t.Size)}
	case model.Int, model.Duration:
		return numbers
	case model.Token:
		return []model.Value{0, model.NewToken(0, false), model.NewToken(1, false), model.NewToken(2, false)}
	case model.Identity, model.Text, model.Time, model.Ordinal:
		return []model.Value{0, 1, 2, 3}
	case model.Set:
		return []model.Value{0, 1, 2, 3, 4, 5, 6, 7, 15, 31}
	case model.Queue:
		return []model.Value{0, 1, 2, 3, 0x12, 0x21, 0x23, 0x32, 0x123, 0x321, 0x1234}
	case model.Enumerated:
		values := []model.Value{0}
		for i := range t.Enum.Values {
			values = append(values, model.Value(i+1))
		}
		return values
	}
	return []model.Value{0, 1}
}

// witness words the simplest conditions in the guards as they now stand.
func witness(holds func(*model.Expr) bool, guards ...*model.Expr) string {
	var facts []string
	for _, g := range guards {
		g.Walk(func(e *model.Expr) {
			if e.Type == boolType && !slices.Contains([]model.Op{model.OpConst, model.OpNot, model.OpAnd, model.OpOr, model.OpImplies, model.OpOf}, e.Op) {
				if fact := fmt.Sprintf("%s is %t", e, holds(e)); !slices.Contains(facts, fact) {
					facts = append(facts, fact)
				}
			}
		})
	}
	if facts == nil {
		return ""
	}
	return " when " + strings.Join(facts, " and ")
}
