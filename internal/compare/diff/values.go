package diff

import (
	"math/bits"
	"slices"

	"example.com/shall/internal/table/model"
)

// domain says how many values of each type to try.
type domain struct {
	tokens, identities, texts int
	numbers                   []model.Value
}

// numbersIn returns 0, 1 and 2, and the integers at and beside each point where
// a comparison in some expressions can change its answer.
func numbersIn(exprs []*model.Expr) []model.Value {
	numbers := []model.Value{0, 1, 2}
	for _, root := range exprs {
		root.Walk(func(e *model.Expr) {
			if e.Type.Kind == model.Bool && len(e.Args) == 2 && e.Args[0].Type.Kind == model.Int {
				n := constant(e.Args[0]) - constant(e.Args[1])
				numbers = append(numbers, n-1, n, n+1, -n-1, -n, -n+1)
			}
		})
	}
	// Smallest first, so that an example uses the plainest number.
	slices.SortFunc(numbers, func(a, b model.Value) int { return int(max(2*a, 1-2*a) - max(2*b, 1-2*b)) })
	return slices.Compact(numbers)
}

// constant returns the value of a sum with all but its constants at 0.
func constant(e *model.Expr) model.Value {
	switch e.Op {
	case model.OpAdd:
		return constant(e.Args[0]) + constant(e.Args[1])
	case model.OpSub:
		return constant(e.Args[0]) - constant(e.Args[1])
	}
	return e.Const
}

// self is the identity of the machine under comparison.
var self = model.ActorID(0)

// values lists a type's values, the usual ones first: peers before the machine
// itself, and the absent value last.
func (d domain) values(t model.Type) (values []model.Value) {
	count := d.texts
	switch t.Kind {
	case model.Bool:
		return []model.Value{0, 1}
	case model.Int:
		return d.numbers
	case model.Token:
		for i := range d.tokens {
			values = append(values, model.NewToken(i+1, false))
		}
		return append(values, 0)
	case model.Identity, model.Opaque:
		for i := 1; i < d.identities; i++ {
			values = append(values, model.ActorID(i))
		}
		return append(values, self, 0)
	case model.Set, model.Queue:
		return d.collections(t)
	case model.Enumerated:
		count = len(t.Enum.Values)
	}
	for i := range count {
		values = append(values, model.Value(i+1))
	}
	return append(values, 0)
}

// collections lists each subset of the identities, and a queue with each member
// in front.
func (d domain) collections(t model.Type) (values []model.Value) {
	set := model.Type{Kind: model.Set}
	for subset := range uint(1) << d.identities {
		// Rotated, so that the sets without the machine itself come first.
		members := set.Members(model.Value(subset<<1&(1<<d.identities-1) | subset>>(d.identities-1)))
		for front := range max(bits.OnesCount(subset), 1) {
			var c model.Value
			for _, m := range slices.Concat(members[front:], members[:front]) {
				c = t.With(c, m)
			}
			if values = append(values, c); t.Kind == model.Set {
				break
			}
		}
	}
	return values
}

// combinations calls visit with each way of taking one value from each list,
// the first list changing slowest, until it returns false.
func combinations(lists [][]model.Value, visit func([]model.Value) bool) {
	at, values := make([]int, len(lists)), make([]model.Value, len(lists))
	for {
		for i, list := range lists {
			values[i] = list[at[i]]
		}
		if !visit(values) {
			return
		}
		i := len(at) - 1
		for ; i >= 0 && at[i] == len(lists[i])-1; i-- {
			at[i] = 0
		}
		if i < 0 {
			return
		}
		at[i]++
	}
}

// longest returns the greatest number with which some expressions compare the
// length of a collection.
func longest(exprs []*model.Expr) (most int) {
	for _, root := range exprs {
		root.Walk(func(e *model.Expr) {
			if e.Type.Kind == model.Bool && len(e.Args) == 2 && e.Args[0].Type.Kind == model.Int && uses(e, model.OpLen) {
				most = max(most, int(slices.Max(numbersIn([]*model.Expr{e}))))
			}
		})
	}
	return most
}

func uses(root *model.Expr, op model.Op) (found bool) {
	root.Walk(func(e *model.Expr) { found = found || e.Op == op })
	return found
}
