package scenario

import (
	"fmt"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// flight is a packet with its place in the current state.
type flight struct {
	world.Packet
	link, slot int
}

// flying returns every packet in flight, oldest first.
func (p *player) flying() (all []flight) {
	for link, packets := range p.Trace.End().Links {
		for slot, packet := range packets {
			all = append(all, flight{packet, link, slot})
		}
	}
	slices.SortStableFunc(all, func(a, b flight) int { return a.Step - b.Step })
	return all
}

// bound words what is in flight to an actor.
func (p *player) bound(m *world.Member) string {
	var packets []string
	for _, f := range p.flying() {
		if link := p.World.Links[f.link]; link.To == m.Index {
			packets = append(packets, f.Message.Name+" from "+p.World.Members[link.From].Name)
		}
	}
	const shown = 8
	switch {
	case len(packets) > shown:
		packets = append(packets[:shown], "...")
	case packets == nil && !slices.ContainsFunc(p.orders, func(o *standing) bool { return o.verb == hold }):
		return fmt.Sprintf(`nothing is in flight to %s; messages arrive at once unless an earlier step says "hold"`, m.Name)
	}
	return fmt.Sprintf("in flight to %s: %s", m.Name, listed(packets))
}

// standing is an order in force. A later one goes before an earlier one.
type standing struct {
	order
	// For an order about the next transmission: which that was, and the links on
	// which it has been dealt with.
	chosen *world.Packet
	served []int
}

func (o *standing) covers(link world.Link, f flight) bool {
	return o.matches(link, f.Packet) &&
		(o.chosen == nil || o.chosen.Step == f.Step && o.chosen.Message == f.Message && !slices.Contains(o.served, f.link))
}

// verb returns what the orders say of a packet, and uses up one that is for
// this packet only.
func (p *player) verb(f flight) (verb string, once bool) {
	for _, o := range slices.Backward(p.orders) {
		if !o.covers(p.World.Links[f.link], f) {
			continue
		}
		if o.next {
			if o.chosen = &f.Packet; o.verb != hold {
				o.served = append(o.served, f.link)
			}
		}
		return o.verb, o.next
	}
	return resume, false
}

func (p *player) obey(s step) {
	if s.order.verb != deliver {
		p.orders = append(p.orders, &standing{order: *s.order})
		return
	}
	for sent := len(p.Trace.Steps); p.Stopped == nil; {
		all := p.flying()
		i := slices.IndexFunc(all, func(f flight) bool { return f.Step <= sent && s.order.matches(p.World.Links[f.link], f.Packet) })
		if i < 0 {
			if len(p.Trace.Steps) == sent {
				p.stop("%q cannot happen: no such message is in flight", s.text)
			}
			return
		}
		p.carry(all[i], world.Deliver)
	}
}

// settle deals with every packet that is not held, and with those sent in reply.
func (p *player) settle() {
	for p.Stopped == nil && p.move() {
	}
}

// move deals with the oldest packet that is not held, if there is one.
func (p *player) move() bool {
	all := p.flying()
	if len(all) > maxInFlight {
		p.limit("more than the limit of %d messages are in flight", maxInFlight)
	}
	for _, f := range all {
		switch verb, once := p.verb(f); verb {
		case hold:
			continue
		case drop:
			p.carry(f, world.Lose)
		case duplicate:
			// After "duplicate next", the copy is left to the earlier orders.
			if p.carry(f, world.Duplicate); !once {
				p.carry(f, world.Deliver)
			}
		default:
			p.carry(f, world.Deliver)
		}
		return true
	}
	return false
}

func (p *player) carry(f flight, fate world.Fate) {
	p.apply(world.Action{Actor: p.World.Links[f.link].To, Trigger: model.Trigger{Kind: model.Receive, Message: f.Message}, Link: f.link, Slot: f.slot, Fate: fate})
}
