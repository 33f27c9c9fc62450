package search

import (
	"math/bits"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// A machine can tell only the order of times and of ordered tokens, so a stored
// state holds their ranks, from 1 with no gaps. A move that draws a token spreads
// the others to make room for it, and after any move the gaps are closed.

// ranks has a lane for times, and one for each size of token. Bit r-1 of a lane is for rank r.
type ranks uint64

const (
	laneBits  = 21
	maxRank   = laneBits - 1
	laneStart = ranks(1 | 1<<laneBits | 1<<(2*laneBits))
	// tokenShift leaves room between the tokens of two ranks for those that an event draws.
	tokenShift = 11
)

func lane(t model.Type) int { return t.Size / 16 * laneBits }

func rankOf(t model.Type, v model.Value) int {
	if t.Kind == model.Time {
		return int(v)
	}
	return int(v >> tokenShift)
}

func ranked(t model.Type, rank int) model.Value {
	if t.Kind == model.Time {
		return model.Value(rank)
	}
	return model.Value(rank) << tokenShift
}

func (r ranks) of(t model.Type) uint64 { return uint64(r>>lane(t)) & (1<<laneBits - 1) }

func (r ranks) gapless() bool { return r&(r+laneStart) == 0 }

func ranksIn(types []model.Type, words []model.Value) (r ranks) {
	for i, t := range types {
		if t.Relative() && words[i] != 0 {
			r |= 1 << (lane(t) + rankOf(t, words[i]) - 1)
		}
	}
	return r
}

// closed returns what becomes of a rank when the gaps are closed.
func (r ranks) closed(t model.Type, rank int) int { return bits.OnesCount64(r.of(t) & (1<<rank - 1)) }

// spread is the inverse of closed.
func (r ranks) spread(t model.Type, rank int) int {
	lane := r.of(t)
	for range rank - 1 {
		lane &= lane - 1
	}
	return bits.TrailingZeros64(lane) + 1
}

var (
	timeType   = model.Type{Kind: model.Time}
	tokenTypes = []model.Type{{Kind: model.Ordinal, Size: 16}, {Kind: model.Ordinal, Size: 32}}
)

// situation is that of a state with some ranks in use, the clock's the highest of the times.
func (r ranks) situation() world.Situation {
	sit := world.Situation{Clock: model.Value(bits.Len64(r.of(timeType))), Tokens: map[int][]model.Value{}}
	for _, t := range tokenTypes {
		for rank := range bits.Len64(r.of(t)) {
			sit.Tokens[t.Size] = append(sit.Tokens[t.Size], ranked(t, rank+1))
		}
	}
	return sit
}

// makeRoom gives ranks to the tokens that a reaction drew, among those in use. It
// returns where those in use go, or 0 if they stay, and whether there are ranks enough.
func makeRoom(w *world.World, r *world.Reaction, used ranks) (spread ranks, fits bool) {
	if !slices.ContainsFunc(r.Decisions, func(d world.Decision) bool { return d.Kind == world.Draw }) {
		return 0, r.Now <= maxRank
	}
	old, all := used.situation().Tokens, used.situation().Tokens
	for _, d := range r.Decisions {
		if size := d.Type.Size; d.Kind == world.Draw && !slices.Contains(all[size], d.Value) {
			all[size] = append(all[size], d.Value)
		}
	}
	spread = ranks(used.of(timeType))
	for _, t := range tokenTypes {
		if slices.Sort(all[t.Size]); len(all[t.Size]) > maxRank || r.Now > maxRank {
			return 0, false
		}
		for _, v := range old[t.Size] {
			spread |= 1 << (lane(t) + slices.Index(all[t.Size], v))
		}
	}
	rerank := func(t model.Type, v model.Value) model.Value {
		if t.Kind != model.Ordinal {
			return v
		}
		return ranked(t, slices.Index(all[t.Size], v)+1)
	}
	r.Next = mapNode(r.Next, rerank)
	for i, s := range r.Sends {
		r.Sends[i].Packet = mapPackets(w, []world.Packet{s.Packet}, rerank)[0]
	}
	if spread == used {
		return 0, true
	}
	return spread, true
}

type reranking struct {
	field, id uint32
	by        ranks // with the top bit set to spread
}

// rerank closes the gaps in each field, or spreads them.
func (a *atlas) rerank(fields []uint32, by ranks, spread bool) {
	change, key := by.closed, reranking{by: by}
	if spread {
		change, key.by = by.spread, by|1<<63
	}
	for f, id := range fields[:a.clock] {
		if a.ranks[f][id] == 0 {
			continue
		}
		key.field, key.id = uint32(f), id
		to, ok := a.reranked[key]
		if !ok {
			to = a.mapped(f, id, func(t model.Type, v model.Value) model.Value {
				if !t.Relative() {
					return v
				}
				return ranked(t, change(t, rankOf(t, v)))
			})
			a.reranked[key], a.bytes = to, a.bytes+32
		}
		fields[f] = to
	}
}

func (a *atlas) mapped(field int, id uint32, f mapping) uint32 {
	defer a.describe()
	if link := field - len(a.locals); link >= 0 {
		return a.content(link, mapPackets(a.world, a.contents[link][id].packets, f))
	}
	return a.local(mapNode(a.locals[field][id].node, f))
}

// used returns the ranks in a state.
func (a *atlas) used(fields []uint32) ranks {
	used := ranks(1) << (fields[a.clock] - 1)
	for f, id := range fields[:a.clock] {
		used |= a.ranks[f][id]
	}
	return used
}

// withRanks returns a real state with ranks for its times and ordered tokens, or nil if it has too many.
func withRanks(w *world.World, s *world.State) *world.State {
	used := w.Situation(s).Tokens
	if used[0] = append(used[0], s.Clock); max(len(used[0]), len(used[16]), len(used[32])) > maxRank+1 {
		return nil
	}
	s = w.Map(s, func(t model.Type, v model.Value) model.Value {
		if !t.Relative() || v == 0 {
			return v
		}
		return ranked(t, slices.Index(used[t.Size], v)+1)
	})
	s.Clock = model.Value(slices.Index(used[0], s.Clock) + 1)
	return s
}
