package search

import (
	"math"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// The two ways in which an Eventually property fails.
const (
	goesRound   = "the last steps can repeat for ever, and the condition stays false"
	standsStill = "once things go quiet here nothing more happens, and the condition is false"
)

// neverComes looks for a run on which an Eventually condition stays false after
// things go quiet: one that stops, or one that goes round a fair cycle. It
// returns the one with the shortest way in, and which of the two it is.
func (s *search) neverComes(p *model.Property) (*world.Trace, string) {
	if !s.proceed(4*int64(s.store.count), true) {
		return nil, ""
	}
	c := components{search: s, x: newExpander(s.catalog, &s.layout), goal: 1 << p.Index, rank: make([]uint32, s.store.count), stuck: s.store.count}
	c.x.quiet = &p.Quiet
	for i := uint32(0); i < c.stuck && s.stopped == ""; i++ {
		if c.rank[i] == 0 {
			c.walk(i)
		}
	}
	slices.SortFunc(c.cyclic, func(a, b []uint32) int { return int(a[0]) - int(b[0]) })
	for _, members := range c.cyclic {
		if members[0] > c.stuck || !s.proceed(0, true) {
			break
		}
		f := fairness{search: s, quiet: p.Quiet, members: members}
		s.layout.unpack(c.x.fields, s.store.at(members[0]))
		if f.fair(s.catalog.state(c.x.fields)) {
			t := s.traceTo(members[0])
			f.loop(t)
			return t, goesRound
		}
	}
	if c.stuck == s.store.count {
		return nil, ""
	}
	return s.traceTo(c.stuck), standsStill
}

// components is Tarjan's algorithm, without recursion and with one number for
// each state, over the states where the condition is false.
type components struct {
	*search
	x    *expander
	goal uint64
	rank []uint32 // 0 before the visit, then the lowest rank in reach, then done
	next uint32

	frames  []frame
	edges   []uint32 // those that the frames have yet to follow
	pending []uint32 // visited states whose component is still open

	stuck  uint32     // the first state in which nothing more happens
	cyclic [][]uint32 // the components that hold a cycle, each sorted
}

const done = math.MaxUint32

type frame struct {
	state, rank    uint32
	edges, pending int // the heights of the two stacks on entry
	loops          bool
}

func (c *components) walk(root uint32) {
	for c.enter(root); len(c.frames) > 0 && c.stopped == ""; {
		f := &c.frames[len(c.frames)-1]
		if len(c.edges) == f.edges {
			c.leave(*f)
			continue
		}
		to := c.edges[len(c.edges)-1]
		if c.rank[to] == 0 {
			c.enter(to) // the edge stays, to be looked at again on the way back
			continue
		}
		c.edges = c.edges[:len(c.edges)-1]
		c.rank[f.state], f.loops = min(c.rank[f.state], c.rank[to]), f.loops || to == f.state
	}
}

func (c *components) enter(state uint32) {
	x := c.x
	if c.layout.unpack(x.fields, c.store.at(state)); x.joint()&c.goal != 0 {
		c.rank[state] = done
		return
	}
	if c.next++; c.next%(1<<14) == 0 {
		c.proceed(int64(4*(len(c.rank)+cap(c.edges)+cap(c.pending))+32*cap(c.frames)), true)
	}
	c.rank[state] = c.next
	c.frames = append(c.frames, frame{state: state, rank: c.next, edges: len(c.edges), pending: len(c.pending)})
	c.pending = append(c.pending, state)
	keys := x.successors(c.store.at(state))
	if len(keys) == 0 && !x.blocked {
		c.stuck = min(c.stuck, state)
	}
	for len(keys) > 0 {
		for _, to := range x.probe.lookUp(&c.store, keys) { // the search is complete, so each is there
			c.edges, keys = append(c.edges, to-1), keys[c.store.words:]
		}
	}
}

func (c *components) leave(f frame) {
	c.frames = c.frames[:len(c.frames)-1]
	if c.rank[f.state] < f.rank {
		return
	}
	members := c.pending[f.pending:]
	for _, m := range members {
		c.rank[m] = done
	}
	if len(members) > 1 || f.loops {
		c.cyclic = append(c.cyclic, slices.Sorted(slices.Values(members)))
	}
	c.pending = c.pending[:f.pending]
}
