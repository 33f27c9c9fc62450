package tablefile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// overlaps finds two rules that can both apply to one event.
func (r *resolver) overlaps(m *model.Machine) {
	for i, b := range m.Rules {
		if r.faulty[b] {
			continue
		}
		for _, a := range m.Rules[:i] {
			if r.faulty[a] || a.Upon != b.Upon || a.Otherwise != b.Otherwise {
				continue
			}
			if state, when := bothApply(m, a, b); state != nil {
				r.Errs.Add(b.Pos, `rules %s (line %d) and %s can both apply in %s upon %s%s; make their conditions exclusive, or give one "if: otherwise"`,
					a.Cite(), a.Pos.Line, b.Cite(), state.Name, b.Upon, when)
				break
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
func bothApply(m *model.Machine, a, b *model.Rule) (*model.State, string) {
	scope := &interp.Scope{Actor: interp.New(m, 1, nil)}
	if msg := a.Upon.Message; msg != nil {
		scope.Fields = make([]model.Value, len(msg.Fields))
	}
	unknowns := unknownsOf(scope, a.If, b.If)
	total := 1
	for _, u := range unknowns {
		total = min(total*len(u.values), maxValuations+1)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, state := range a.In {
		if !slices.Contains(b.In, state) {
			continue
		}
		scope.Actor.State = state
		for n := range total {
			for _, u := range unknowns {
				if total > maxValuations {
					n = random.Int()
				}
				u.set(u.values[n%len(u.values)])
				n /= len(u.values)
			}
			if scope.True(a.If) && scope.True(b.If) {
				return state, witness(scope, a.If, b.If)
			}
		}
	}
	return nil, ""
}

func unknownsOf(scope *interp.Scope, guards ...*model.Expr) []unknown {
	var leaves []*model.Expr
	numbers := []model.Value{0, 1, 2}
	for _, g := range guards {
		g.Walk(func(e *model.Expr) {
			switch e.Op {
			case model.OpConst:
				if e.Type == intType {
					numbers = append(numbers, e.Const-1, e.Const, e.Const+1)
				}
			case model.OpVar, model.OpField, model.OpSender, model.OpRunning:
				if !slices.ContainsFunc(leaves, func(l *model.Expr) bool { return l.String() == e.String() }) {
					leaves = append(leaves, e)
				}
			}
		})
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	var unknowns []unknown
	for _, e := range leaves {
		u := unknown{values: samples(e.Type, numbers)}
		switch e.Op {
		case model.OpVar:
			u.set = func(v model.Value) { scope.Actor.Vars[e.Var.Index] = v }
		case model.OpField:
			u.set = func(v model.Value) { scope.Fields[e.Field.Index] = v }
		case model.OpSender:
			u.values, u.set = u.values[1:], func(v model.Value) { scope.Sender = v }
		default:
			u.set = func(v model.Value) {
				scope.Actor.Timers = scope.Actor.Timers&^(1<<e.Timer.Index) | uint32(v)<<e.Timer.Index
			}
		}
		unknowns = append(unknowns, u)
	}
	return unknowns
}

func samples(t model.Type, numbers []model.Value) []model.Value {
	switch t.Kind {
	case model.Int:
		return numbers
	case model.Token:
		return []model.Value{0, model.NewToken(0, false), model.NewToken(1, false), model.NewToken(2, false)}
	case model.Identity, model.Text:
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
func witness(scope *interp.Scope, guards ...*model.Expr) string {
	var facts []string
	for _, g := range guards {
		g.Walk(func(e *model.Expr) {
			if e.Type == boolType && !slices.Contains([]model.Op{model.OpConst, model.OpNot, model.OpAnd, model.OpOr, model.OpImplies}, e.Op) {
				if fact := fmt.Sprintf("%s is %t", e, scope.True(e)); !slices.Contains(facts, fact) {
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
