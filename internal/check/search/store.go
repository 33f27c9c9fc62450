package search

import "math/bits"

const (
	maxStates = 1 << 31
	slabBits  = 20 // states in a slab, as a power of two
	batch     = 256
)

// store is the visited set and the queue in one: states in the order found,
// and a hash index over them. A slot holds a state's number + 1 in its low bits
// and part of the hash in the rest, so that few probes need to read a state.
type store struct {
	words int
	count uint32
	slabs [][]uint64
	slots []uint32

	releaseSlabs []func()
	releaseSlots func()
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x^0x9e3779b97f4a7c15, 0xd6e8feb86659fd93)
	return hi ^ lo
}

func hash(key []uint64) (h uint64) {
	for _, w := range key {
		h = mix(h ^ w)
	}
	return mix(h)
}

func (s *store) at(i uint32) []uint64 {
	from := int(i&(1<<slabBits-1)) * s.words
	return s.slabs[i>>slabBits][from : from+s.words]
}

func (s *store) bytes() int64 { return int64(s.count)*int64(s.words)*8 + int64(len(s.slots))*4 }

func equal(a, b []uint64) bool {
	var diff uint64
	b = b[:len(a)]
	for i, w := range a {
		diff |= w ^ b[i]
	}
	return diff == 0
}

// find returns a state's number, or else the empty slot where it would go.
func (s *store) find(key []uint64, h uint64) (number, slot uint32, found bool) {
	mask := uint32(len(s.slots) - 1)
	tag := uint32(h>>32) &^ mask
	for slot = uint32(h) & mask; s.slots[slot] != 0; slot = (slot + 1) & mask {
		if e := s.slots[slot]; e&^mask == tag && equal(key, s.at(e&mask-1)) {
			return e&mask - 1, slot, true
		}
	}
	return 0, slot, false
}

// probe is the scratch of one goroutine for looking up a batch of keys. Each
// stage is a loop whose loads do not depend on one another, so the processor
// overlaps their cache misses, which one find after another could not.
type probe struct {
	hashes  [batch]uint64
	entries [batch]uint32
	first   [batch]uint64
}

// start hashes up to a batch of keys, and reads the first slot of each.
func (p *probe) start(s *store, keys []uint64) (n int) {
	mask, words, slots := uint32(len(s.slots)-1), s.words, s.slots
	hashes := p.hashes[:min(batch, len(keys)/words)]
	for i := range hashes {
		hashes[i] = hash(keys[i*words : (i+1)*words])
	}
	for i, h := range hashes {
		p.entries[i%batch] = slots[uint32(h)&mask]
	}
	return len(hashes)
}

// lookUp returns the number + 1 of each of up to a batch of keys, or 0.
func (p *probe) lookUp(s *store, keys []uint64) []uint32 {
	mask, words, slots := uint32(len(s.slots)-1), s.words, s.slots
	numbers := p.entries[:p.start(s, keys)]
	for i, e := range numbers {
		h := p.hashes[i%batch]
		for slot, tag := uint32(h), uint32(h>>32); e != 0 && (e^tag)&^mask != 0; e = slots[slot&mask] {
			slot++
		}
		numbers[i] = e & mask
	}
	for i, n := range numbers {
		n = max(n, 1) - 1 // state 0 stands in for none, which spares a branch
		p.first[i%batch] = s.slabs[n>>slabBits][int(n&(1<<slabBits-1))*words]
	}
	for i, n := range numbers {
		if key := keys[i*words : (i+1)*words]; (p.first[i%batch] != key[0] || words > 1) && n != 0 && !equal(key, s.at(n-1)) {
			// Another state has the same part of the hash.
			number, _, found := s.find(key, p.hashes[i%batch])
			if numbers[i] = 0; found {
				numbers[i] = number + 1
			}
		}
	}
	return numbers
}

// add stores a new state in the slot that find gave.
func (s *store) add(key []uint64, h uint64, slot uint32) {
	s.append(key)
	s.slots[slot] = uint32(h>>32)&^uint32(len(s.slots)-1) | s.count
}

// smallStates is how far the first slab grows as needed, since most searches are small.
const smallStates = 1 << 16

func (s *store) append(key []uint64) {
	last := int(s.count >> slabBits)
	if last == len(s.slabs) {
		s.slabs, s.releaseSlabs = append(s.slabs, nil), append(s.releaseSlabs, func() {})
	}
	if s.count == smallStates || last > 0 && s.slabs[last] == nil {
		slab, release := allocate[uint64](s.words << slabBits)
		s.slabs[last], s.releaseSlabs[last] = append(slab[:0], s.slabs[last]...), release
	}
	s.slabs[last] = append(s.slabs[last], key...)
	s.count++
}

// slotsFor returns the size of index that keeps more states under 3/4 load.
func (s *store) slotsFor(more int) int {
	size := max(len(s.slots), 1<<10)
	for int(s.count)+more > size/4*3 {
		size *= 2
	}
	return size
}

// reindex builds the index anew. The states are their own record, so the old
// index is given back first and the two never take memory together.
func (s *store) reindex(size int) {
	s.dropIndex()
	s.slots, s.releaseSlots = allocate[uint32](size)
	mask := uint32(size - 1)
	var p probe
	for number := uint32(0); number < s.count; {
		rest := s.slabs[number>>slabBits][int(number&(1<<slabBits-1))*s.words:]
		for _, h := range p.hashes[:p.start(s, rest)] {
			slot := uint32(h) & mask
			for s.slots[slot] != 0 {
				slot = (slot + 1) & mask
			}
			number++
			s.slots[slot] = uint32(h>>32)&^mask | number
		}
	}
}

func (s *store) dropIndex() {
	if s.slots != nil {
		s.slots = nil
		s.releaseSlots()
	}
}

func (s *store) dropSlab(i int) {
	if s.slabs[i] != nil {
		s.slabs[i] = nil
		s.releaseSlabs[i]()
	}
}

// release gives back all memory. Nothing may refer to a state afterwards.
func (s *store) release() {
	s.dropIndex()
	for i := range s.slabs {
		s.dropSlab(i)
	}
}

// repack moves every state to a wider layout.
func (s *store) repack(from, to *layout) {
	size := s.slotsFor(0)
	s.dropIndex()
	fields, key := make([]uint32, len(to.places)), make([]uint64, to.words)
	if to.words == from.words {
		for i := range s.count {
			from.unpack(fields, s.at(i))
			to.pack(s.at(i), fields)
		}
		s.reindex(size)
		return
	}
	old := *s
	*s = store{words: to.words}
	for i := range old.count {
		from.unpack(fields, old.at(i))
		to.pack(key, fields)
		if s.append(key); (i+1)&(1<<slabBits-1) == 0 {
			old.dropSlab(int(i >> slabBits))
		}
	}
	old.release()
	s.reindex(size)
}
