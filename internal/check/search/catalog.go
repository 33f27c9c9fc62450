package search

import (
	"slices"

	"example.com/shall/internal/check/live"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// A global state has a field for each actor and then one for each link. The
// field holds the number of a local or of a content.

// local is one state of one actor.
type local struct {
	own     []move   // inputs and expiries
	receive [][]move // by arrival; nil until learnt
	learnt  bool     // own is filled in
	view    uint32
	node    *world.Node
	broken  uint64 // the properties that it breaks by itself
}

// move is a cached reaction.
type move struct {
	next      uint32
	fresh     bool // no committed transition has made it yet
	exhausted bool
	sends     []send
	hits      uint64 // its checks, and the one-actor conditions on next
	*deed
}

// deed is what a move does, apart from where it leads.
type deed struct {
	trigger model.Trigger
	key     model.Value // of a timer that expires
	fired   []interp.Firing
	checks  uint64
	after   *world.Node
}

// send puts an arrival on the link with a given field.
type send struct{ field, arrival uint32 }

// content is what one link holds.
type content struct {
	takes   []take
	push    []uint32 // by arrival: unknown, full, or firstContent + the content after it
	learnt  bool     // takes is filled in
	packets []world.Packet
}

const (
	unknown = iota
	full
	firstContent
)

// take is one thing that the network can do with a content.
type take struct {
	arrival, rest uint32
	fate          world.Fate
	slot          int
}

// arrival is a packet on a link. They are numbered for each receiver.
type arrival struct {
	link   int
	packet world.Packet
}

type arrivalKey struct {
	link   int
	packet string
}

// catalog numbers what the search meets. Workers only read it; learn writes it
// between their rounds, in state order, so the numbers are always the same.
type catalog struct {
	world *world.World
	group *group
	views *views
	live  *live.Analysis // nil to keep every value
	// ordered keeps the order of packets on a link even where the network does not.
	ordered bool

	locals     [][]local   // by actor
	contents   [][]content // by link
	numbers    []map[string]uint32
	arrivals   [][]arrival
	arrivalIDs []map[arrivalKey]uint32
	bytes      int64 // an estimate

	// For symmetry, by field: what each renaming makes of each number, and a
	// hash of the number that renaming keeps.
	images [][]uint32
	orbits [][]orbit
	orbit  uint64
}

func newCatalog(w *world.World, opt Options, ordered bool) *catalog {
	g := newGroup(w, !opt.NoSymmetry)
	n, fields := len(w.Members), len(w.Members)+len(w.Links)
	c := &catalog{
		world: w, group: g, views: newViews(w), ordered: ordered, locals: make([][]local, n), contents: make([][]content, len(w.Links)),
		arrivals: make([][]arrival, n), images: make([][]uint32, fields), orbits: make([][]orbit, fields),
	}
	// An untimed table in the first release's words keeps the state counts that it had then.
	if !opt.NoReductions && (ordered || w.Table.Pooled) {
		c.live = live.New(w)
	}
	for range fields {
		c.numbers = append(c.numbers, map[string]uint32{})
	}
	for range n {
		c.arrivalIDs = append(c.arrivalIDs, map[arrivalKey]uint32{})
	}
	for link := range w.Links {
		c.content(link, nil) // so that 0 is the empty link
	}
	return c
}

// entryBytes is about what a local or a content costs, with its key and moves.
const entryBytes = 600

// number returns the number of a key in a field. A new one is numbered along
// with all its renamings: image returns the key of one, and how to add it.
func (c *catalog) number(field int, key string, image func(g int) (string, func())) uint32 {
	if id, ok := c.numbers[field][key]; ok {
		return id
	}
	size := len(c.group.fields)
	c.orbit++
	ids := make([]uint32, size)
	var added []int
	for g, fields := range c.group.fields {
		f := fields[field]
		key, add := image(g)
		id, ok := c.numbers[f][key]
		if !ok {
			id, added = uint32(len(c.numbers[f])), append(added, g)
			c.numbers[f][key] = id
			c.bytes += entryBytes + 4*int64(size)
			add()
		}
		ids[g] = id
	}
	for _, h := range added {
		f := c.group.fields[h][field]
		c.orbits[f] = append(c.orbits[f], newOrbit(c.orbit, f >= len(c.locals)))
		for g := range size {
			c.images[f] = append(c.images[f], ids[c.group.then[h][g]])
		}
	}
	return ids[0]
}

func (c *catalog) local(n *world.Node) uint32 {
	return c.number(n.Self.Actor(), n.Key(), func(g int) (string, func()) {
		renamed := c.group.node(g, n)
		return renamed.Key(), func() {
			a := renamed.Self.Actor()
			c.locals[a] = append(c.locals[a], local{node: renamed, view: c.views.of(renamed), broken: c.views.alone(renamed)})
			c.bytes += 10 * int64(len(renamed.Vars))
		}
	})
}

func (c *catalog) content(link int, packets []world.Packet) uint32 {
	n := len(c.locals)
	return c.number(n+link, c.linkKey(packets), func(g int) (string, func()) {
		renamed := mapPackets(c.world, packets, c.group.renaming(g))
		return c.linkKey(renamed), func() {
			l := c.group.fields[g][n+link] - n
			c.contents[l] = append(c.contents[l], content{packets: renamed})
		}
	})
}

func (c *catalog) linkKey(packets []world.Packet) (key string) {
	if !c.ordered {
		return c.world.LinkKey(packets)
	}
	for _, p := range packets {
		key += p.Key()
	}
	return key
}

func (c *catalog) arrival(link int, p world.Packet) uint32 {
	to, key := c.world.Links[link].To, arrivalKey{link, p.Key()}
	id, ok := c.arrivalIDs[to][key]
	if !ok {
		id = uint32(len(c.arrivals[to]))
		c.arrivalIDs[to][key], c.arrivals[to] = id, append(c.arrivals[to], arrival{link, p})
	}
	return id
}

// reactions asks the interpreter what a node does about an event, and clears what cannot matter.
func (c *catalog) reactions(n *world.Node, ev interp.Event, sit world.Situation) (all []world.Reaction) {
	for _, r := range c.world.Reactions(n, ev, sit) {
		if all = append(all, r); c.world.CanCollide(r) {
			colliding := sit
			colliding.Collide = true
			all = append(all, c.world.React(n, ev, colliding, world.Replay(r.Choices())))
		}
	}
	for _, r := range all {
		if c.live != nil {
			c.live.Clear(r.Next)
			for i, s := range r.Sends {
				r.Sends[i].Packet = c.live.Trim(s.Packet)
			}
		}
	}
	return all
}

// move numbers a reaction.
func (c *catalog) move(r world.Reaction) move {
	m := move{next: c.local(r.Next), fresh: true, exhausted: r.Exhausted}
	l := &c.locals[r.Next.Self.Actor()][m.next]
	m.hits, m.deed = r.Hits|l.broken, &deed{trigger: r.Event.Trigger, fired: r.Fired, checks: r.Hits, after: l.node}
	if m.trigger.Timer != nil {
		m.key = r.Event.Sender
	}
	for _, s := range r.Sends {
		m.sends = append(m.sends, send{uint32(len(c.locals) + s.Link), c.arrival(s.Link, s.Packet)})
	}
	c.bytes += 160 + 64*int64(len(r.Fired))
	return m
}

func (c *catalog) moves(n *world.Node, ev interp.Event) (moves []move) {
	for _, r := range c.reactions(n, ev, world.Situation{}) {
		moves = append(moves, c.move(r))
	}
	return moves
}

// learn caches all that expanding a state needs. Numbering may move the slices
// of locals and contents, so it holds no pointer into them across a call.
func (c *catalog) learn(fields []uint32) {
	n := len(c.locals)
	for a, id := range fields[:n] {
		if l := c.locals[a][id]; !l.learnt {
			for _, ev := range c.world.Own(l.node, world.Situation{}) {
				l.own = append(l.own, c.moves(l.node, ev)...)
			}
			c.locals[a][id].own, c.locals[a][id].learnt = l.own, true
		}
		c.learnSends(fields, c.locals[a][id].own)
	}
	for link, id := range fields[n:] {
		c.learnTakes(link, id)
		to := c.world.Links[link].To
		for _, t := range c.contents[link][id].takes {
			if t.fate == world.Lose {
				continue
			}
			l := c.locals[to][fields[to]]
			receive := extend(l.receive, t.arrival, &c.bytes, 24)
			if receive[t.arrival] == nil {
				receive[t.arrival] = c.moves(l.node, c.world.Arrival(link, c.arrivals[to][t.arrival].packet))
			}
			c.locals[to][fields[to]].receive = receive
			fields[n+link] = t.rest
			c.learnSends(fields, receive[t.arrival])
		}
		fields[n+link] = id
	}
}

func (c *catalog) learnTakes(link int, id uint32) {
	if c.contents[link][id].learnt {
		return
	}
	packets := c.contents[link][id].packets
	var takes []take
	for _, fate := range []world.Fate{world.Deliver, world.Duplicate, world.Lose} {
		for slot, p := range packets {
			if !c.world.Allows(packets, slot, fate) {
				continue
			}
			t := take{c.arrival(link, p), id, fate, slot}
			if fate != world.Duplicate {
				t.rest = c.content(link, slices.Concat(packets[:slot], packets[slot+1:]))
			}
			takes = append(takes, t)
		}
	}
	c.contents[link][id].takes, c.contents[link][id].learnt = takes, true
}

func (c *catalog) learnSends(fields []uint32, moves []move) {
	for _, m := range moves {
		if len(m.sends) == 0 {
			continue
		}
		now := slices.Clone(fields)
		for _, s := range m.sends {
			next := c.push(int(s.field)-len(c.locals), now[s.field], s.arrival)
			if next == full {
				break
			}
			now[s.field] = next - firstContent
		}
	}
}

func (c *catalog) push(link int, id, arrival uint32) uint32 {
	before := c.contents[link][id]
	push := extend(before.push, arrival, &c.bytes, 4)
	switch {
	case push[arrival] != unknown:
	case len(before.packets) == c.world.InFlight:
		push[arrival] = full
	default:
		packet := c.arrivals[c.world.Links[link].To][arrival].packet
		push[arrival] = firstContent + c.content(link, append(slices.Clip(before.packets), packet))
	}
	c.contents[link][id].push = push
	return push[arrival]
}

// extend makes an index valid, and adds what that costs to bytes.
func extend[T any](s []T, index uint32, bytes *int64, each int64) []T {
	more := max(int(index)+1-len(s), 0)
	*bytes += int64(more) * each
	return append(s, make([]T, more)...)
}

// reduced returns a real state with what cannot matter cleared.
func (c *catalog) reduced(s *world.State) *world.State {
	if c.live == nil {
		return s
	}
	s = c.world.Map(s, func(_ model.Type, v model.Value) model.Value { return v })
	for _, n := range s.Nodes {
		c.live.Clear(n)
	}
	for _, link := range s.Links {
		for i, p := range link {
			link[i] = c.live.Trim(p)
		}
	}
	return s
}

// fields returns the numbers of a real state, if it has them all.
func (c *catalog) fields(s *world.State) ([]uint32, bool) {
	s = c.reduced(s)
	var keys []string
	for _, n := range s.Nodes {
		keys = append(keys, n.Key())
	}
	for _, link := range s.Links {
		keys = append(keys, c.linkKey(link))
	}
	fields := make([]uint32, len(keys))
	for f, key := range keys {
		var ok bool
		if fields[f], ok = c.numbers[f][key]; !ok {
			return nil, false
		}
	}
	return fields, true
}

// state is the inverse of fields.
func (c *catalog) state(fields []uint32) *world.State {
	s := &world.State{}
	for a, id := range fields[:len(c.locals)] {
		s.Nodes = append(s.Nodes, c.locals[a][id].node)
	}
	for link, contents := range c.contents {
		s.Links = append(s.Links, contents[fields[len(c.locals)+link]].packets)
	}
	return s
}
