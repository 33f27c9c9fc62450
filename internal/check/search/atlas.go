package search

import (
	"fmt"
	"slices"
	"time"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// atlas is a catalog for one goroutine, which learns as it is asked. A state has
// one more field here: the rank of the clock.
type atlas struct {
	*catalog
	clock     int       // that field
	ranks     [][]ranks // by field and number
	timers    [][][]int32
	turns     []*turn // 0 is a loss
	turnsOf   []map[uint64]turnSet
	situated  map[situated][]*turn
	pushed    []map[uint64]uint32
	reranked  map[reranking]uint32
	hasClock  bool          // some rule reads it
	guardsAsk bool          // whether an input is handled may depend on it
	longest   time.Duration // of the durations counted from a stored time
}

// turn is a move, with what it does to timers and ranks.
type turn struct {
	move
	id      uint32
	actor   int
	touched []int32 // the timers that it ends or starts
	starts  []start
	spread  ranks
	reads   uint32 // the rank of its reading of the clock, or 0
	ticks   bool   // that reading is of a later second than the last
	twin    bool   // an earlier turn for the event differs only in the branches that it takes
}

type start struct {
	id    int32
	timer *model.Timer
	span  interp.Span
}

// turnSet is the turns for an event, unless they depend on the ranks in use.
type turnSet struct {
	turns    []*turn
	situated bool
}

type situated struct {
	actor int
	event uint64
	used  ranks
}

// The IDs of what has a deadline or a duty. They sort in this order.
const (
	nowID = iota << 24
	timerID
	packetID
	stampID
	inputID
	kindMask = 7 << 24
)

func timerOf(actor int, t *model.Timer, key model.Value) int32 {
	return int32(timerID | actor<<16 | t.Index<<4 | int(key))
}

func packetOf(link, slot int) int32 { return int32(packetID | link<<16 | slot) }

// ownerOf returns the actor of a timer or an input, or the link of a packet.
func ownerOf(id int32) int { return int(id >> 16 & 255) }

func (a *atlas) timer(id int32) *model.Timer {
	return a.world.Members[ownerOf(id)].Machine.Timers[id&0xFFFF>>4]
}

// renamed returns what a renaming makes of an ID.
func (a *atlas) renamed(id int32, g int) int32 {
	switch actors, n := a.group.actors[g], len(a.locals); id & kindMask {
	case timerID:
		if key := id & 15; key != 0 {
			id = id&^15 | int32(actors[key-1]+1)
		}
		fallthrough
	case inputID:
		return id&^(255<<16) | int32(actors[ownerOf(id)])<<16
	case packetID:
		return id&^(255<<16) | int32(a.group.fields[g][n+ownerOf(id)]-n)<<16
	}
	return id
}

func newAtlas(c *catalog) *atlas {
	a := &atlas{
		catalog: c, clock: len(c.numbers), ranks: make([][]ranks, len(c.numbers)), timers: make([][][]int32, len(c.locals)),
		turns: []*turn{{move: move{deed: &deed{}}}}, situated: map[situated][]*turn{}, reranked: map[reranking]uint32{},
	}
	for range c.locals {
		a.turnsOf = append(a.turnsOf, map[uint64]turnSet{})
	}
	for range c.contents {
		a.pushed = append(a.pushed, map[uint64]uint32{})
	}
	for _, p := range c.world.Core.Programs {
		p.Walk(nil, func(e *core.Expr) { a.hasClock = a.hasClock || e.Op == core.Now })
		for _, h := range p.Handlers {
			for _, d := range h.Dispatches {
				a.guardsAsk = a.guardsAsk || slices.ContainsFunc(d.Cases, func(c *core.Case) bool { return c.If.Reads(core.Now) })
			}
		}
	}
	a.describe()
	return a
}

// describe catches up with what the catalog has numbered.
func (a *atlas) describe() {
	for actor, locals := range a.locals {
		for _, l := range locals[len(a.ranks[actor]):] {
			var timers []int32
			for _, t := range l.node.Machine.Timers {
				for _, key := range l.node.Keys(t) {
					timers = append(timers, timerOf(actor, t, key))
				}
			}
			a.timers[actor], a.ranks[actor] = append(a.timers[actor], timers), append(a.ranks[actor], a.ranksIn(l.node.Words, l.node.Vars))
		}
	}
	for link, contents := range a.contents {
		field := len(a.locals) + link
		for _, c := range contents[len(a.ranks[field]):] {
			var used ranks
			for _, p := range c.packets {
				used |= a.ranksIn(a.world.Words(p.Message), p.Fields)
			}
			a.ranks[field] = append(a.ranks[field], used)
		}
	}
}

func (a *atlas) ranksIn(types []model.Type, words []model.Value) ranks {
	if !a.world.Relative {
		return 0
	}
	return ranksIn(types, words)
}

// fieldsOf numbers a real state. It is nil if that has too many ranks.
func (a *atlas) fieldsOf(s *world.State) (fields []uint32) {
	if s = a.reduced(s); a.world.Relative {
		if s = withRanks(a.world, s); s == nil {
			return nil
		}
	}
	for _, n := range s.Nodes {
		fields = append(fields, a.local(n))
	}
	for link, packets := range s.Links {
		fields = append(fields, a.content(link, packets))
	}
	a.describe()
	return append(fields, uint32(s.Clock))
}

// own stands for all of an actor's inputs and expiries, where an arrival might.
const own = 1<<32 - 1

// turnsFor returns what an actor may do about an arrival, or of its own accord.
func (a *atlas) turnsFor(actor int, id, arrival uint32, used ranks) []*turn {
	event := uint64(id)<<32 | uint64(arrival)
	set, ok := a.turnsOf[actor][event]
	if ok && !set.situated {
		return set.turns
	}
	key := situated{actor, event, used}
	if set.turns, ok = a.situated[key]; ok {
		return set.turns
	}
	n, sit := a.locals[actor][id].node, used.situation()
	var events []interp.Event
	if arrival == own {
		events, set.situated = a.world.Own(n, sit), set.situated || a.guardsAsk
	} else {
		at := a.arrivals[actor][arrival]
		events = append(events, a.world.Arrival(at.link, at.packet))
	}
	for _, ev := range events {
		distinct := map[string]bool{}
		for _, r := range a.reactions(n, ev, sit) {
			set.situated = set.situated || slices.ContainsFunc(r.Decisions, func(d world.Decision) bool { return d.Kind == world.Draw || d.Kind == world.Clock })
			t := a.turn(r, used)
			if set.turns = append(set.turns, t); a.live != nil && r.Decisions != nil {
				effect := fmt.Sprint(t.next, t.sends, t.hits, t.exhausted, t.touched, t.starts, t.spread, t.reads)
				t.twin, distinct[effect] = distinct[effect], true
			}
		}
	}
	a.describe()
	if a.bytes += 96; set.situated {
		a.situated[key] = set.turns
	}
	a.turnsOf[actor][event] = set
	return set.turns
}

func (a *atlas) turn(r world.Reaction, used ranks) *turn {
	t := &turn{id: uint32(len(a.turns)), actor: r.Next.Self.Actor()}
	a.turns, a.bytes = append(a.turns, t), a.bytes+160
	var fits bool
	if t.spread, fits = makeRoom(a.world, &r, used); !fits {
		t.move = move{exhausted: true, deed: &deed{trigger: r.Event.Trigger, key: r.Event.Sender, fired: r.Fired, checks: r.Hits, after: r.Next}}
		return t
	}
	if t.move = a.move(r); r.ReadsClock() {
		t.reads, t.ticks = uint32(r.Now), used>>(r.Now-1)&1 == 0
	}
	if t.trigger.Timer != nil {
		t.touched = append(t.touched, timerOf(t.actor, t.trigger.Timer, t.key))
	}
	for _, out := range r.Outputs {
		if out.Step.Timer == nil {
			continue
		}
		id := timerOf(t.actor, out.Step.Timer, out.To)
		t.touched, t.starts = append(t.touched, id), slices.DeleteFunc(t.starts, func(s start) bool { return s.id == id })
		if out.Step.Kind == model.Stop || a.world.Delay == 0 {
			continue
		}
		span := a.world.Span(out)
		if span.Since == model.Value(t.reads) {
			span.Since = 0 // no time has passed
		} else if span.Since != 0 {
			a.longest = max(a.longest, span.Most)
		}
		t.starts = append(t.starts, start{id, out.Step.Timer, span})
	}
	return t
}

// takes returns what the network can do with a content.
func (a *atlas) takes(link int, id uint32) []take {
	if !a.contents[link][id].learnt {
		a.learnTakes(link, id)
		a.describe()
	}
	return a.contents[link][id].takes
}

// after returns a content with one more packet.
func (a *atlas) after(link int, id, arrival uint32) uint32 {
	key := uint64(id)<<32 | uint64(arrival)
	to, ok := a.pushed[link][key]
	if !ok {
		packet := a.arrivals[a.world.Links[link].To][arrival].packet
		to = a.content(link, append(slices.Clip(a.contents[link][id].packets), packet))
		a.pushed[link][key], a.bytes = to, a.bytes+24
		a.describe()
	}
	return to
}
