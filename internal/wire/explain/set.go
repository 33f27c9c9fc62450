package explain

import (
	"encoding/binary"
	"slices"

	"example.com/shall/internal/table/model"
)

// set is the values that something may have, as an index in sets. Of a
// collection it is the members that it may have, and 0.
type set int32

const (
	anything set = iota - 1
	zero
	one
	either
	nothing
)

// mostValues is the size past which a set becomes anything, so that a search ends.
const mostValues = 12

// sets keeps each set once, so that states are small and compare with ==.
type sets struct {
	values [][]model.Value
	index  map[string]set
	unions map[[2]set]set
}

func newSets() *sets {
	s := &sets{index: map[string]set{}, unions: map[[2]set]set{}}
	s.of(0)
	s.of(1)
	s.of(0, 1)
	s.of()
	return s
}

func (s *sets) of(values ...model.Value) set {
	slices.Sort(values)
	if values = slices.Compact(values); len(values) > mostValues {
		return anything
	}
	key := make([]byte, 0, 8*mostValues)
	for _, v := range values {
		key = binary.BigEndian.AppendUint64(key, uint64(v))
	}
	id, ok := s.index[string(key)]
	if !ok {
		id, s.values = set(len(s.values)), append(s.values, slices.Clone(values))
		s.index[string(key)] = id
	}
	return id
}

func (s *sets) has(a set, v model.Value) bool {
	return a == anything || slices.Contains(s.values[a], v)
}

// may reports whether a value can be true, or can be false.
func (s *sets) may(a set, truth bool) bool {
	if truth {
		return a != zero && a != nothing
	}
	return s.has(a, 0)
}

func (s *sets) union(a, b set) set {
	if a == b || a == anything || b == anything {
		return min(a, b)
	}
	u, ok := s.unions[[2]set{a, b}]
	if !ok {
		u = s.of(slices.Concat(s.values[a], s.values[b])...)
		s.unions[[2]set{a, b}] = u
	}
	return u
}

func (s *sets) common(a, b set) set {
	if a == b || a == anything || b == anything {
		return max(a, b)
	}
	return s.of(slices.DeleteFunc(slices.Clone(s.values[a]), func(v model.Value) bool { return !s.has(b, v) })...)
}

func truths(yes, no bool) set {
	switch {
	case yes && no:
		return either
	case yes:
		return one
	}
	return zero
}
