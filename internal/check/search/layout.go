package search

import "math/bits"

// layout packs fields into words, first field highest. Comparing packed states
// word by word therefore gives the same order under every layout, and a state
// stays canonical when its fields are widened.
type layout struct {
	places []place
	words  int
}

type place struct {
	mask  uint64
	word  uint32
	shift uint32
}

// newLayout fits the numbers given out so far, and shares each word's spare
// bits among its fields to put off the next widening.
func newLayout(numbers []map[string]uint32) layout {
	l := layout{places: make([]place, len(numbers))}
	widths := make([]int, len(numbers))
	for f, n := range numbers {
		widths[f] = max(bits.Len(uint(len(n)-1)), 1)
	}
	for first := 0; first < len(widths); l.words++ {
		end, used := first, 0
		for ; end < len(widths) && used+widths[end] <= 64; end++ {
			used += widths[end]
		}
		spare, shift := 64-used, 64
		for f := first; f < end; f++ {
			extra := min((spare+end-f-1)/(end-f), 32-widths[f])
			spare, shift = spare-extra, shift-widths[f]-extra
			l.places[f] = place{1<<(widths[f]+extra) - 1, uint32(l.words), uint32(shift)}
		}
		first = end
	}
	return l
}

func (l *layout) fits(numbers []map[string]uint32) bool {
	for f, p := range l.places {
		if uint64(len(numbers[f])-1) > p.mask {
			return false
		}
	}
	return true
}

func (p place) get(key []uint64) uint32 { return uint32(key[p.word] >> (p.shift & 63) & p.mask) }

// change replaces the field's value, which must be from.
func (p place) change(key []uint64, from, to uint32) {
	key[p.word] ^= uint64(from^to) << (p.shift & 63)
}

func (l *layout) unpack(fields []uint32, key []uint64) {
	fields = fields[:len(l.places)]
	for f, p := range l.places {
		fields[f] = p.get(key)
	}
}

func (l *layout) pack(key []uint64, fields []uint32) {
	clear(key)
	for f, p := range l.places {
		p.change(key, 0, fields[f])
	}
}
