package search

import (
	"context"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// A chunk of states is one worker's task, and a block of chunks is expanded
// between commits. Both are fixed, so that results do not depend on threads.
const (
	chunkStates = 256
	blockChunks = 64
)

// search is the one for an untimed world whose actors depend on nothing outside them.
type search struct {
	*inquiry
	layout  layout
	store   store
	workers []*expander
	chunks  [blockChunks]chunk
	// births says which chunk of parents first found which states. It stands in
	// for a parent pointer in each state.
	births []birth
	roots  uint32

	wanted   uint64 // the properties whose first hit is yet to come
	deadlock uint64 // the bit of the NoDeadlock property
	found    map[int]finding
	expanded uint32 // the states before it have had their successors stored

	transitions int64
	depth       int
	exhausted   bool
}

type birth struct{ firstParent, firstChild uint32 }

// finding is where a property was first hit: in a state, or by a step from it.
type finding struct {
	state  uint32
	byStep bool
	length int
}

// chunk is what expanding some states gave.
type chunk struct {
	from, to    uint32
	unseen      []uint64 // successors that were not stored when the block began
	notes       []note
	missed      []uint32 // states that need the catalog to learn
	transitions int
	exhausted   bool
}

// note is a fresh move from a state, or else the hits of the state itself.
type note struct {
	state uint32
	move  *move
	hits  uint64
}

func newSearch(ctx context.Context, w *world.World, opt Options) *search {
	s := &search{inquiry: newInquiry(ctx, w, opt, false), found: map[int]finding{}}
	for range min(opt.Threads, blockChunks) {
		s.workers = append(s.workers, newExpander(s.catalog, &s.layout))
	}
	for _, p := range w.Properties {
		switch p.Kind {
		case model.NoDeadlock:
			s.deadlock = 1 << p.Index
			fallthrough
		case model.Always, model.Sometimes, model.Settles:
			s.wanted |= 1 << p.Index
		}
	}
	return s
}

func (s *search) explore() {
	s.plant()
	s.roots = s.store.count
	for next := uint32(0); next < s.store.count && s.stopped == ""; {
		level := s.store.count
		for next < level && s.proceed(0, false) {
			end := min(level, next+chunkStates*blockChunks)
			s.block(next, end)
			if next = end; s.stopped == "" {
				s.expanded = end
			}
		}
		if s.stopped == "" && s.store.count > level {
			s.depth++
		}
	}
	if s.exhausted {
		s.stop(s.tooManyDraws())
	}
}

// proceed reports progress, and whether the search may go on and take more bytes.
func (s *search) proceed(more int64, cycles bool) bool {
	return s.within(Progress{States: int64(s.store.count), Transitions: s.transitions, Bytes: s.store.bytes() + more, Depth: s.depth, Cycles: cycles})
}

// plant stores the initial states.
func (s *search) plant() {
	for n := range s.world.Starts {
		if s.catalog.live != nil {
			s.catalog.live.Clear(n)
		}
		s.catalog.local(n)
		if s.seen.Start(n.Actor); !s.proceed(0, false) {
			return
		}
	}
	s.layout = newLayout(s.catalog.numbers)
	s.store.words = s.layout.words
	s.store.reindex(s.store.slotsFor(0))
	for state := range s.world.Initials {
		key, _ := s.key(state) // numbered above
		before := s.store.count
		if s.insert(key); !s.proceed(0, false) {
			return
		}
		if s.store.count > before {
			s.hit(s.world.Hits(state), finding{state: before})
		}
	}
}

// key packs a real state as the store has it.
func (s *search) key(state *world.State) ([]uint64, bool) {
	fields, ok := s.catalog.fields(state)
	if !ok {
		return nil, false
	}
	key := make([]uint64, s.layout.words)
	s.layout.pack(key, fields)
	s.workers[0].canon.apply(key)
	return key, true
}

// block expands some states of one level and commits what they lead to.
func (s *search) block(from, to uint32) {
	var all []*chunk
	for i := 0; from < to; i, from = i+1, from+chunkStates {
		s.chunks[i].from, s.chunks[i].to = from, min(from+chunkStates, to)
		all = append(all, &s.chunks[i])
	}
	for todo, inOrder := all, true; len(todo) > 0; inOrder = false {
		s.work(todo, inOrder)
		todo = slices.DeleteFunc(slices.Clone(todo), func(c *chunk) bool { return len(c.missed) == 0 })
		fields := make([]uint32, len(s.layout.places))
		for _, c := range todo {
			for _, i := range c.missed {
				s.layout.unpack(fields, s.store.at(i))
				s.catalog.learn(fields)
			}
		}
		if !s.layout.fits(s.catalog.numbers) {
			wider := newLayout(s.catalog.numbers)
			s.store.repack(&s.layout, &wider)
			s.layout, todo = wider, all
			for _, x := range s.workers {
				x.recent = recent{}
			}
		}
	}
	for _, c := range all {
		if s.stopped == "" {
			s.commit(c)
		}
	}
}

func (s *search) work(chunks []*chunk, inOrder bool) {
	var next atomic.Int32
	drain := func(x *expander) {
		for i := int(next.Add(1)) - 1; i < len(chunks); i = int(next.Add(1)) - 1 {
			s.expandChunk(x, chunks[i], inOrder)
		}
	}
	var wg sync.WaitGroup
	for _, x := range s.workers[1:min(len(s.workers), len(chunks))] {
		wg.Go(func() { drain(x) })
	}
	drain(s.workers[0])
	wg.Wait()
}

// expandChunk runs in a worker, and writes only to x and c.
func (s *search) expandChunk(x *expander, c *chunk, inOrder bool) {
	notes, missed := c.notes[:0], c.missed[:0]
	x.keys, x.exhausted = x.keys[:0], false
	wanted := s.wanted
	for i := c.from; i < c.to; i++ {
		before := len(x.keys)
		x.fresh = x.fresh[:0]
		if x.expand(s.store.at(i)); x.missed {
			missed = append(missed, i)
			continue
		}
		hits := x.joint()
		if len(x.keys) == before && !x.blocked && !x.resting() {
			hits |= s.deadlock
		}
		if hits &= wanted; hits != 0 {
			notes = append(notes, note{state: i, hits: hits})
		}
		for _, m := range x.fresh {
			notes = append(notes, note{state: i, move: m})
		}
	}
	c.notes, c.missed, c.transitions, c.exhausted = notes, missed, len(x.keys)/s.store.words, x.exhausted
	if len(missed) == 0 {
		c.unseen = s.unseen(x, c.unseen[:0], inOrder)
	}
}

// unseen appends the worker's successors that the store lacks. Dropping one that
// the worker has met is sound for the order of states only if it met it in an
// earlier chunk, so a chunk that is expanded out of turn drops none.
func (s *search) unseen(x *expander, unseen []uint64, inOrder bool) []uint64 {
	keys, words := x.keys, s.store.words
	if inOrder && s.store.count > 1<<recentBits {
		keys = x.recent.sift(keys, words)
	}
	x.canon.apply(keys)
	for len(keys) > 0 {
		for _, number := range x.probe.lookUp(&s.store, keys) {
			if number == 0 {
				unseen = append(unseen, keys[:words]...)
			}
			keys = keys[words:]
		}
	}
	return unseen
}

func (s *search) commit(c *chunk) {
	s.transitions += int64(c.transitions)
	s.exhausted = s.exhausted || c.exhausted
	for _, n := range c.notes {
		if m := n.move; m == nil {
			s.hit(n.hits, finding{n.state, false, s.depth})
		} else if m.fresh {
			m.fresh = false
			s.seen.Add(m.fired)
			s.seen.Start(m.after.Actor)
			s.hit(m.hits, finding{n.state, true, s.depth + 1})
		}
	}
	s.births = append(s.births, birth{c.from, s.store.count})
	s.insert(c.unseen)
}

// hit records findings, unless one as short is known.
func (s *search) hit(hits uint64, f finding) {
	for ; hits != 0; hits &= hits - 1 {
		index := bits.TrailingZeros64(hits)
		if old, ok := s.found[index]; !ok || f.length < old.length {
			s.found[index] = f
		}
		if !f.byStep {
			s.wanted &^= 1 << index
		}
		if p := s.world.Table.Properties[index]; p.Kind != model.Sometimes && s.opt.Enough != nil && s.opt.Enough(p) {
			s.stop(p.Name + " failed")
		}
	}
}

func (s *search) insert(keys []uint64) {
	if size := s.store.slotsFor(len(keys) / s.store.words); size > len(s.store.slots) {
		if !s.proceed(4*int64(size-len(s.store.slots)), false) {
			return
		}
		s.store.reindex(size)
	}
	for p, words := &s.workers[0].probe, s.store.words; len(keys) > 0; {
		for _, h := range p.hashes[:p.start(&s.store, keys)] {
			switch _, slot, found := s.store.find(keys[:words], h); {
			case found:
			case int64(s.store.count) == s.opt.MaxStates:
				s.limit("reached the limit on states")
				return
			default:
				s.store.add(keys[:words], h, slot)
			}
			keys = keys[words:]
		}
	}
}

// run searches, and then looks for cycles and for the causes of what has failed.
func (s *search) run() *verdict.Run {
	defer s.store.release()
	s.explore()
	var failed uint64
	for _, p := range s.world.Properties {
		switch found, hit := s.found[p.Index]; {
		case hit && p.Kind == model.Sometimes:
			s.seen.Witnessed[p] = true
		case hit:
			s.failures[p], failed = failure{trace: s.counterexample(p, found)}, failed|1<<p.Index
		case p.Kind == model.Eventually && s.stopped == "":
			if trace, detail := s.neverComes(p); trace != nil {
				s.failures[p] = failure{trace, detail}
			}
		}
	}
	if failed &= s.mask(model.Always); failed != 0 {
		s.findCauses(failed)
	}
	if s.stopped == "" {
		s.doubts = map[goal]bool{}
	}
	run := s.report()
	run.States, run.Transitions, run.Depth = int64(s.store.count), s.transitions, s.depth
	return run
}
