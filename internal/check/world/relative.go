package world

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// A machine can tell only the order of times, and of ordered tokens. A run uses
// real numbers for them, and states that differ only in those are one state.

// ownToken is an actor's config of an ordered type, when it has the given rank among the actors.
func ownToken(v *model.Var, rank int) model.Value {
	return model.Value(rank+1) << (v.Type.Size - 4)
}

// Map returns a copy of a state with a function applied to each word of its nodes and packets.
func (w *World) Map(s *State, f func(model.Type, model.Value) model.Value) *State {
	mapped := *s
	mapped.Nodes, mapped.Links = slices.Clone(s.Nodes), slices.Clone(s.Links)
	for i, n := range s.Nodes {
		mapped.Nodes[i] = n.Clone()
		for j, t := range n.Words {
			mapped.Nodes[i].Vars[j] = f(t, n.Vars[j])
		}
	}
	for i, link := range s.Links {
		mapped.Links[i] = slices.Clone(link)
		for j, p := range link {
			mapped.Links[i][j].Fields = slices.Clone(p.Fields)
			for k, t := range w.Words(p.Message) {
				mapped.Links[i][j].Fields[k] = f(t, p.Fields[k])
			}
		}
	}
	return &mapped
}

// inUse returns the relative values in a state, ascending, by Type.Size: 0 for times.
func (w *World) inUse(s *State) map[int][]model.Value {
	used := map[int][]model.Value{}
	note := func(types []model.Type, words []model.Value) {
		for i, t := range types {
			if t.Relative() && words[i] != 0 {
				used[t.Size] = append(used[t.Size], words[i])
			}
		}
	}
	for _, n := range s.Nodes {
		note(n.Words, n.Vars)
	}
	for _, link := range s.Links {
		for _, p := range link {
			note(w.Words(p.Message), p.Fields)
		}
	}
	for size, values := range used {
		slices.Sort(values)
		used[size] = slices.Compact(values)
	}
	return used
}

// Situation returns what a state means for the next reaction.
func (w *World) Situation(s *State) Situation {
	if !w.Relative {
		return Situation{}
	}
	return Situation{Clock: s.Clock, Tokens: w.inUse(s)}
}

// Normal returns the state that stands for all those whose times and ordered
// tokens are in the same order. Times become 1, 2, ..., and tokens are spread evenly.
func (w *World) Normal(s *State) *State {
	if !w.Relative {
		return s
	}
	used := w.inUse(s)
	normal := w.Map(s, func(t model.Type, v model.Value) model.Value {
		if !t.Relative() || v == 0 {
			return v
		}
		rank := model.Value(slices.Index(used[t.Size], v) + 1)
		if t.Kind == model.Time {
			return rank
		}
		return rank << t.Size / model.Value(len(used[t.Size])+1)
	})
	rank, _ := slices.BinarySearch(used[0], s.Clock)
	normal.Clock = model.Value(rank + 1)
	return normal
}

// orders yields each way to rank the actors, as the rank of each. Actors of one
// group are alike, so they keep their order. Where no config is ordered, there is one way.
func (w *World) orders(yield func(ranks []int) bool) {
	ordered := slices.ContainsFunc(w.Members, func(m *Member) bool {
		return slices.ContainsFunc(m.Machine.VarsOf(model.Config), func(v *model.Var) bool { return v.Type.Kind == model.Ordinal })
	})
	ranks := slices.Repeat([]int{-1}, len(w.Members))
	var place func(rank int) bool
	place = func(rank int) bool {
		if rank == len(ranks) {
			return yield(ranks)
		}
		for i, m := range w.Members {
			if ranks[i] >= 0 || i > 0 && ranks[i-1] < 0 && (!ordered || w.Members[i-1].Group == m.Group) {
				continue
			}
			ranks[i] = rank
			more := place(rank + 1)
			if ranks[i] = -1; !more {
				return false
			}
		}
		return true
	}
	place(0)
}
