package world

import (
	"slices"
	"strings"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// State is every actor and every message in flight. It never changes once made.
type State struct {
	Nodes []*Node
	Links [][]Packet  // oldest first
	Clock model.Value // as it was last read
	Steps int         // taken to get here; no part of the state's Key
}

// Initial returns the state in which actor i has its Configs()[choice[i]].
// Choices past the end wrap around, and missing ones are 0.
func (w *World) Initial(choice ...int) *State { return w.initial(choice, nil) }

func (w *World) initial(choice, ranks []int) *State {
	s := &State{Links: make([][]Packet, len(w.Links)), Clock: 1}
	for i, m := range w.Members {
		c := 0
		if i < len(choice) {
			c = choice[i]
		}
		s.Nodes = append(s.Nodes, m.ranked(c, ranks))
	}
	return s
}

// ranked starts an actor with its nth config, and with its ordered tokens by its rank, if that is given.
func (m *Member) ranked(n int, ranks []int) *Node {
	config := m.NthConfig(n)
	for v := range config {
		if v.Type.Kind == model.Ordinal && ranks != nil {
			config[v] = ownToken(v, ranks[m.Index])
		}
	}
	return m.Start(config)
}

// Initials yields every initial state.
func (w *World) Initials(yield func(*State) bool) {
	for ranks := range w.orders {
		choice := make([]int, len(w.Members))
		for i := 0; i >= 0; {
			if !yield(w.initial(choice, ranks)) {
				return
			}
			for i = len(choice) - 1; i >= 0 && choice[i] == w.Members[i].Choices()-1; i-- {
				choice[i] = 0
			}
			if i >= 0 {
				choice[i]++
			}
		}
	}
}

// Starts yields every node that an initial state has, some more than once.
func (w *World) Starts(yield func(*Node) bool) {
	for ranks := range w.orders {
		for _, m := range w.Members {
			for n := range m.Choices() {
				if !yield(m.ranked(n, ranks)) {
					return
				}
			}
		}
	}
}

// Key is the same for two states exactly when nothing could tell them apart.
func (w *World) Key(s *State) string {
	var key strings.Builder
	if w.Relative {
		s = w.Normal(s)
		key.WriteRune(rune(s.Clock))
	}
	for _, n := range s.Nodes {
		key.WriteString(n.Key())
	}
	for _, link := range s.Links {
		key.WriteString(w.LinkKey(link))
	}
	return key.String()
}

// LinkKey is Key for one link. Order counts unless the network reorders.
func (w *World) LinkKey(link []Packet) string {
	keys := make([]string, len(link))
	for i, p := range link {
		keys[i] = p.Key()
	}
	if w.Spec.Network.Reordering {
		slices.Sort(keys)
	}
	return string(rune(len(link))) + strings.Join(keys, "")
}

// Holds evaluates one of a property's Conditions.
func (w *World) Holds(s *State, condition *model.Expr) bool {
	scope := interp.Scope{Actors: make([]*interp.Actor, len(s.Nodes))}
	for i, n := range s.Nodes {
		scope.Actors[i] = n.Actor
	}
	return scope.True(w.conditions[condition])
}

// Hits has bit i if the state breaks always property i, or bears out sometimes
// property i.
func (w *World) Hits(s *State) (hits uint64) {
	for _, p := range w.Properties {
		for _, c := range p.Conditions {
			if p.Kind != model.Eventually && w.Holds(s, c) == (p.Kind == model.Sometimes) {
				hits |= 1 << p.Index
			}
		}
	}
	return hits
}

// Deadlocked reports whether nothing can happen although some actor is not in a
// final state. A state that only the bound on links holds up is no deadlock.
func (w *World) Deadlocked(s *State) bool {
	return slices.ContainsFunc(s.Nodes, func(n *Node) bool { return !n.Resting() }) && len(w.Actions(s)) == 0
}
