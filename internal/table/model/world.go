package model

import (
	"slices"
	"time"
)

// World is who exists, who hears whom and what the network may do. Its Title
// says so in plain words.
type World struct {
	Decl
	Groups   []*Group
	Hears    [][]*Group // everyone in one list hears the others; nil for all hear all
	Network  Network
	Calls    int               // counted inputs for each actor
	InFlight int               // messages on each link
	Expect   map[string]string // the properties known to fail, with the reasons
	// BrokenBy lists, for some of those, the clauses that are known to break them.
	BrokenBy map[string][]string
	Delay    time.Duration            // the longest that a message takes; 0 in an untimed world
	Timers   map[*Timer]time.Duration // in place of their defaults
	// Long marks a world whose search is too long for every build.
	Long bool
}

// Network is what may go wrong.
type Network struct{ Loss, Reordering, Duplication, Echo, Collision bool }

// Group is one actor, or several alike, which are named by adding 1, 2, ...
type Group struct {
	Decl
	Machine *Machine
	Count   int // 0 for a single actor with the group's own name
	Config  map[*Var]Setting
	Inputs  []*Input       // those that its user may give
	Limits  map[*Input]int // how often, where that is limited
	// Values narrows what is tried for the values of inputs, questions and choices.
	Values map[*Field][]Value
}

// Setting is a configured value: a Value, or the actors of some Groups.
type Setting struct {
	Value  Value
	Groups []*Group
}

// InRange reports whether the actors of two groups hear each other.
func (w *World) InRange(a, b *Group) bool {
	return w.Hears == nil || slices.ContainsFunc(w.Hears, func(list []*Group) bool {
		return slices.Contains(list, a) && slices.Contains(list, b)
	})
}
