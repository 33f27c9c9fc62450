package search

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// canonicaliser picks one state from those that differ only by a renaming. It
// sorts the actors by a signature that renaming does not change, and tries only
// the renamings that break ties.
type canonicaliser struct {
	catalog *catalog
	layout  *layout
	fields  []canonicalField
	ids     []uint32
	trial   []uint64
	pairs   []pair    // of interchangeable actors
	sorting [][]uint8 // by ranking: the renamings that put the actors in that order
}

// canonicalField gathers what the inner loops need of one field.
type canonicalField struct {
	place
	from, to uint8 // whose signatures it adds to
	orbits   []orbit
	images   []uint32
}

// pair adds its weight to the ranking when actor a sorts after actor b.
type pair struct {
	a, b   uint8
	weight int
}

func newCanonicaliser(c *catalog, l *layout) canonicaliser {
	canon := canonicaliser{catalog: c, layout: l, ids: make([]uint32, len(c.numbers))}
	rankings := 1
	for _, class := range c.group.classes {
		for _, a := range class {
			for _, b := range class {
				if a != b {
					canon.pairs = append(canon.pairs, pair{uint8(a), uint8(b), rankings})
				}
			}
			rankings *= len(class)
		}
	}
	canon.sorting = make([][]uint8, rankings)
	return canon
}

// apply rewrites each of some packed states as the one that stands for it.
func (c *canonicaliser) apply(keys []uint64) {
	if c.pairs == nil {
		return
	}
	cat := c.catalog
	c.fields, c.trial = c.fields[:0], slices.Grow(c.trial[:0], c.layout.words)[:c.layout.words]
	for f, p := range c.layout.places {
		from, to := f, f
		if link := f - len(cat.locals); link >= 0 {
			from, to = cat.world.Links[link].From, cat.world.Links[link].To
		}
		c.fields = append(c.fields, canonicalField{p, uint8(from), uint8(to), cat.orbits[f], cat.images[f]})
	}
	for ; len(keys) > 0; keys = keys[len(c.trial):] {
		c.rewrite(keys[:len(c.trial)])
	}
}

func (c *canonicaliser) rewrite(key []uint64) {
	var signature signatures
	ids := c.ids[:len(c.fields)]
	for i := range c.fields {
		f := &c.fields[i]
		id := f.get(key)
		o := f.orbits[id]
		ids[i] = id
		signature[f.from&15] += o.from
		signature[f.to&15] += o.to
	}
	c.least(key, c.candidates(&signature))
}

// signatures holds, for each actor, a hash of all about it that renaming keeps.
type signatures [model.MaxActors + 1]uint32

// candidates returns the renamings that sort the actors.
func (c *canonicaliser) candidates(signature *signatures) []uint8 {
	ranking := 0
	for _, p := range c.pairs {
		// The sign of the difference, as a mask: a branch here would be a coin toss.
		ranking += p.weight & int((int64(signature[p.b&15])-int64(signature[p.a&15]))>>63)
	}
	if c.sorting[ranking] == nil {
		c.sorting[ranking] = c.catalog.group.sorting(signature)
	}
	return c.sorting[ranking]
}

// least sets key to the least image of the ids in hand under some renamings.
func (c *canonicaliser) least(key []uint64, renamings []uint8) {
	ids, group := c.ids[:len(c.fields)], c.catalog.group.fields
	for i, g := range renamings {
		if g == 0 {
			continue // it comes first, and key is that image already
		}
		to := group[g][:len(ids)]
		if len(key) == 1 { // the usual case, in a register
			var image uint64
			for f, id := range ids {
				image |= uint64(c.fields[f].images[int(id)*len(group)+int(g)]) << (c.fields[to[f]].shift & 63)
			}
			if key[0] = min(key[0], image); i == 0 {
				key[0] = image
			}
			continue
		}
		clear(c.trial)
		for f, id := range ids {
			c.fields[to[f]].change(c.trial, 0, c.fields[f].images[int(id)*len(group)+int(g)])
		}
		if i == 0 || slices.Compare(c.trial, key) < 0 {
			copy(key, c.trial)
		}
	}
}

// sorting returns the renamings that leave each class in order of signature.
func (g *group) sorting(signature *signatures) (renamings []uint8) {
	for i, p := range g.actors {
		sorted := true
		for _, class := range g.classes {
			for _, a := range class {
				for _, b := range class {
					sorted = sorted && (signature[a] >= signature[b] || p[a] < p[b])
				}
			}
		}
		if sorted {
			renamings = append(renamings, uint8(i))
		}
	}
	return renamings
}

// orbit is what a local or a content adds to the signatures of the actors at its
// two ends. All its renamings add the same.
type orbit struct{ from, to uint32 }

// newOrbit makes up the nth one. Links get the low bits only, so that they seldom
// change an order that the locals decide, and most successors of a sorted state
// are sorted.
func newOrbit(n uint64, link bool) orbit {
	h := mix(mix(n))
	if link {
		return orbit{uint32(h >> 48), uint32(h & 0xFFFF)}
	}
	return orbit{from: uint32(h >> 33)}
}
