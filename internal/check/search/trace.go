package search

import (
	"slices"
	"sort"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// parent returns the state from which a state was first found.
func (s *search) parent(child uint32) uint32 {
	b := s.births[sort.Search(len(s.births), func(i int) bool { return s.births[i].firstChild > child })-1]
	for i := b.firstParent; ; i++ {
		for key := range slices.Chunk(s.workers[0].successors(s.store.at(i)), s.store.words) {
			if equal(key, s.store.at(child)) {
				return i
			}
		}
	}
}

// number returns the stored state that stands for a real one.
func (s *search) number(state *world.State) (uint32, bool) {
	key, ok := s.key(state)
	if !ok {
		return 0, false
	}
	i, _, found := s.store.find(key, hash(key))
	return i, found
}

// traceTo returns a shortest run to a stored state. Stored states may each be
// renamed differently, so it only steers by them, and takes real steps.
func (s *search) traceTo(target uint32) *world.Trace {
	path := []uint32{target}
	for target >= s.roots {
		target = s.parent(target)
		path = append(path, target)
	}
	slices.Reverse(path)
	is := func(state *world.State, want uint32) bool {
		i, ok := s.number(state)
		return ok && i == want
	}
	t := &world.Trace{World: s.world}
	for t.Start = range s.world.Initials {
		if is(t.Start, path[0]) {
			break
		}
	}
	for _, next := range path[1:] {
		extendTrace(t, func(step world.Step) bool { return is(step.After, next) })
	}
	return t
}

func extendTrace(t *world.Trace, wanted func(world.Step) bool) {
	steps := t.World.Steps(t.End())
	i := slices.IndexFunc(steps, wanted)
	if i < 0 {
		panic("search: found a transition that the world does not have")
	}
	t.Steps = append(t.Steps, steps[i])
}

func (s *search) counterexample(p *model.Property, f finding) *world.Trace {
	t := s.traceTo(f.state)
	if f.byStep {
		extendTrace(t, func(step world.Step) bool { return (step.Hits|s.world.Hits(step.After))&(1<<p.Index) != 0 })
	}
	return t
}
