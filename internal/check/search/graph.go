package search

import (
	"math"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/check/zone"
)

// none is the number of no node.
const none = math.MaxUint32

// node is a state with one of its zones.
type node struct {
	state, zone uint32
	sibling     uint32 // the next of the state's nodes that none covers
	cover       uint32 // a later node with all its runs and more
	edges, end  uint32 // its own among those kept; none until it is expanded
	birth       edge   // but to is its parent
}

// paged is a list that grows without copying.
type paged[T any] struct {
	pages [][]T
	len   uint32
}

const pageBits = 14

func (p *paged[T]) at(i uint32) *T { return &p.pages[i>>pageBits][i&(1<<pageBits-1)] }

func (p *paged[T]) add(v T) uint32 {
	page := int(p.len >> pageBits)
	if page == len(p.pages) {
		p.pages = append(p.pages, make([]T, 0, min(page, 1)<<pageBits))
	}
	p.pages[page] = append(p.pages[page], v)
	p.len++
	return p.len - 1
}

// zones keeps one copy of each zone. Number 0 is the empty one.
type zones struct {
	all     paged[zone.Zone]
	numbers map[uint64]uint32 // by hash; of two with one hash, the second is not shared
	free    zone.Zone
	bytes   int64
}

func (zs *zones) number(z zone.Zone) uint32 {
	h := uint64(len(z))
	for _, v := range z {
		h = mix(h ^ uint64(v))
	}
	if id, ok := zs.numbers[h]; ok && slices.Equal(*zs.all.at(id), z) {
		return id
	}
	if len(zs.free) < len(z) {
		zs.free = make(zone.Zone, len(z)+int(min(zs.bytes/8, 1<<16)))
	}
	kept := zs.free[:copy(zs.free, z):len(z)]
	zs.free, zs.bytes = zs.free[len(z):], zs.bytes+8*int64(len(z))+56
	zs.numbers[h] = zs.all.add(kept)
	return zs.all.len - 1
}

// stateInfo is what a graph knows of a state, whatever its zone.
type stateInfo struct {
	hits  uint64 // of the conditions
	nodes uint32 // the first
}

// graph holds the nodes that a search has found, up to symmetry.
type graph struct {
	*atlas
	apart  bool
	store  store
	states paged[stateInfo]
	nodes  paged[node]
	edges  paged[edge]
	zones  zones
	roots  []root
	tuples *tuples
	urgent []uint32 // nodes that cover one that has been expanded

	canon        canonicaliser
	image, trial []uint32
	key          []uint64
}

// root is a real initial state, and the renaming that makes it the node of that number.
type root struct {
	state    *world.State
	renaming int
}

func newGraph(a *atlas, apart bool, t *tuples) *graph {
	g := &graph{atlas: a, apart: apart, tuples: t, canon: newCanonicaliser(a.catalog, nil), zones: zones{numbers: map[uint64]uint32{}}}
	g.store.words = a.clock/2 + 1
	g.store.reindex(g.store.slotsFor(0))
	g.image, g.trial, g.key = make([]uint32, a.clock+1), make([]uint32, a.clock+1), make([]uint64, g.store.words)
	return g
}

func (g *graph) size() int64 {
	return g.store.bytes() + 16*int64(g.states.len) + 36*int64(g.nodes.len) + 12*int64(g.edges.len) + g.zones.bytes
}

// rename sets to as what a renaming makes of some fields.
func (a *atlas) rename(to, fields []uint32, g int) {
	size := len(a.group.fields)
	for f, place := range a.group.fields[g] {
		to[place] = a.images[f][int(fields[f])*size+g]
	}
	to[a.clock] = fields[a.clock]
}

// canonical returns the fields that stand for some others, and the renaming to them.
func (g *graph) canonical(fields []uint32) (image []uint32, renaming int) {
	if g.canon.pairs == nil {
		return fields, 0
	}
	var signature signatures
	for f, id := range fields[:g.clock] {
		from, to, o := f, f, g.orbits[f][id]
		if link := f - len(g.locals); link >= 0 {
			from, to = g.world.Links[link].From, g.world.Links[link].To
		}
		signature[from] += o.from
		signature[to] += o.to
	}
	renamings := g.canon.candidates(&signature)
	if len(renamings) == 1 && renamings[0] == 0 {
		return fields, 0
	}
	for i, r := range renamings {
		if g.rename(g.trial, fields, int(r)); i == 0 || slices.Compare(g.trial, g.image) < 0 {
			g.image, g.trial, renaming = g.trial, g.image, int(r)
		}
	}
	return g.image, renaming
}

// number returns the number of some canonical fields.
func (g *graph) number(fields []uint32) uint32 {
	clear(g.key)
	for f, id := range fields {
		g.key[f/2] |= uint64(id) << (f % 2 * 32)
	}
	h := hash(g.key)
	number, slot, found := g.store.find(g.key, h)
	if found {
		return number
	}
	g.store.add(g.key, h, slot)
	if size := g.store.slotsFor(1); size > len(g.store.slots) {
		g.store.reindex(size)
	}
	return g.states.add(stateInfo{g.tuples.all(g.catalog, fields), none})
}

// fieldsAt fills in a node's fields.
func (g *graph) fieldsAt(fields []uint32, n uint32) []uint32 {
	if fields == nil {
		fields = make([]uint32, g.clock+1)
	}
	key := g.store.at(g.nodes.at(n).state)
	for f := range fields {
		fields[f] = uint32(key[f/2] >> (f % 2 * 32))
	}
	return fields
}

func (g *graph) hitsAt(n uint32) uint64 { return g.states.at(g.nodes.at(n).state).hits }

// add returns a node that covers a state and a zone, which is new if none did.
func (g *graph) add(state uint32, z zone.Zone, birth edge) uint32 {
	info := g.states.at(state)
	for link := &info.nodes; *link != none; {
		old := g.nodes.at(*link)
		covered, covers := zone.Compare(*g.zones.all.at(old.zone), z)
		switch {
		case covered && (covers || !g.apart):
			return *link
		case covers && !g.apart: // so none that is left covers it either
			old.cover, *link = g.nodes.len, old.sibling
			if old.edges != none && (len(g.urgent) == 0 || g.urgent[len(g.urgent)-1] != old.cover) {
				g.urgent = append(g.urgent, old.cover)
			}
		default:
			link = &old.sibling
		}
	}
	info.nodes = g.nodes.add(node{state: state, zone: g.zones.number(z), sibling: info.nodes, cover: none, edges: none, birth: birth})
	return info.nodes
}

// widest returns the node that covers another and that none covers.
func (g *graph) widest(n uint32) uint32 {
	for g.nodes.at(n).cover != none {
		n = g.nodes.at(n).cover
	}
	return n
}

// edgesOf returns the range of a node's kept edges.
func (g *graph) edgesOf(n uint32) (from, to uint32) {
	return g.nodes.at(n).edges, g.nodes.at(n).end
}

// plan returns the way to a node and on along some edges, in the names of a real initial state.
func (g *graph) plan(n uint32, onward ...edge) *plan {
	var edges []edge
	for int(n) >= len(g.roots) {
		e := g.nodes.at(n).birth
		n, e.to = e.to, n
		edges = append(edges, e)
	}
	slices.Reverse(edges)
	p, renaming := &plan{start: g.roots[n].state}, g.roots[n].renaming
	for _, e := range append(edges, onward...) {
		back, t := g.group.inverse(renaming), g.turns[e.turn]
		h := hop{turn: t, slot: int(e.slot), fate: world.Fate(e.fate), actor: g.group.actors[back][t.actor], key: g.group.renaming(back)(identityType, t.key)}
		if t.id == 0 || t.trigger.Message != nil {
			h.link = ownerOf(g.renamed(packetOf(int(e.link), 0), back))
			h.actor = g.world.Links[h.link].To
		}
		if renaming = g.group.then[renaming][e.renaming]; e.to != none {
			h.fields = make([]uint32, g.clock+1)
			g.rename(h.fields, g.fieldsAt(nil, e.to), g.group.inverse(renaming))
		}
		p.hops = append(p.hops, h)
	}
	return p
}
