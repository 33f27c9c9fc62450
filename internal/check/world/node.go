package world

import (
	"encoding/binary"
	"slices"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Node is an actor with what it has used of its bounds. It never changes once made.
type Node struct {
	*interp.Actor
	Calls, Draws int
	Given        uint64 // four bits for each of its Group's Inputs that has a limit
}

// Start returns the actor's first Node under one of its Configs.
func (m *Member) Start(config map[*model.Var]model.Value) *Node {
	return &Node{Actor: interp.New(m.Program, model.ActorID(m.Index), config)}
}

// Clone returns a copy to make another Node of.
func (n *Node) Clone() *Node {
	c := *n
	c.Actor = n.Actor.Clone()
	return &c
}

// Key is the same for two nodes of one actor exactly when they are equal.
func (n *Node) Key() string {
	return string(appendValues(appendValues(nil, model.Value(n.Calls), model.Value(n.Draws), model.Value(n.Given)), n.Vars...))
}

func appendValues(key []byte, values ...model.Value) []byte {
	for _, v := range values {
		key = binary.AppendVarint(key, int64(v))
	}
	return key
}

// Packet is a message in flight.
type Packet struct {
	Message *model.Message
	Fields  []model.Value
	// Step counts, from 1, the step of the run that sent it. It is for charts,
	// and is no part of the state.
	Step int
}

// Key is the same for two packets exactly when their content is.
func (p Packet) Key() string {
	return string(appendValues(appendValues(nil, model.Value(p.Message.Index)), p.Fields...))
}

// Send is a packet put on a link.
type Send struct {
	Link   int
	Packet Packet
}

// Reaction is what one actor does about one event.
type Reaction struct {
	interp.Result
	Event     interp.Event // with an input's values filled in
	Decisions []Decision   // in the order made
	Now       model.Value  // the clock afterwards
	Next      *Node
	Sends     []Send
	// Exhausted is set when the actor drew more tokens than can be told apart.
	Exhausted bool
}

// Choices returns the Value of each of the reaction's Decisions.
func (r Reaction) Choices() (values []model.Value) {
	for _, d := range r.Decisions {
		values = append(values, d.Value)
	}
	return values
}

// React gives an event to a node. Decide settles what the table leaves open; nil
// takes the first option each time. An input's values are decided unless the event has them.
func (w *World) React(n *Node, ev interp.Event, sit Situation, decide Decider) Reaction {
	d := deciding{World: w, Situation: sit, decide: decide, member: w.Members[n.Self.Actor()]}
	r, self := &d.Reaction, d.member.Index
	r.Next, r.Now = n.Clone(), sit.Clock
	in := ev.Trigger.Input
	if in != nil && ev.Fields == nil {
		for _, f := range in.Fields {
			ev.Fields = append(ev.Fields, d.offered(Value, f))
		}
	}
	r.Event, r.Result = ev, r.Next.Step(ev, interp.Host{Draw: d.draw, Now: d.now, Ask: d.ask})
	if r.Runaway {
		r.Hits |= w.settles
	}
	if in != nil && r.Rule != nil {
		if shift, limited := d.member.counter(in); limited && n.Given>>shift&model.MaxLimit < model.MaxLimit {
			r.Next.Given += 1 << shift
		} else if !limited && in.Counted {
			r.Next.Calls++
		}
	}
	for _, out := range r.Outputs {
		if out.Step.Kind != model.Send {
			continue
		}
		for _, link := range w.Routes(self, out.Step.Message, out.To) {
			r.Sends = append(r.Sends, Send{link, Packet{Message: out.Step.Message, Fields: out.Values}})
		}
	}
	return *r
}

// counter returns where a Node's Given counts an input, if the world limits it.
// That limit then stands in for the bound on calls.
func (m *Member) counter(in *model.Input) (shift int, limited bool) {
	if m.Group.Limits[in] == 0 {
		return 0, false
	}
	for _, other := range m.Group.Inputs[:slices.Index(m.Group.Inputs, in)] {
		if m.Group.Limits[other] > 0 {
			shift += 4
		}
	}
	return shift, true
}

// Token returns what an actor gets after some earlier draws. A token is named
// after who drew it and when, so that the order of draws adds no states, and
// renaming actors renames their tokens too.
func (w *World) Token(actor, earlier int, collide bool) model.Value {
	return model.NewToken(earlier*len(w.Members)+actor, collide)
}

// MaxDraws is how many tokens one actor can draw in a run.
func (w *World) MaxDraws() int { return model.MaxDraws / len(w.Members) }

// MayGive reports whether the world lets a node's user give an input once more.
func (w *World) MayGive(n *Node, in *model.Input) bool {
	m := w.Members[n.Self.Actor()]
	if shift, limited := m.counter(in); limited {
		return int(n.Given>>shift&model.MaxLimit) < m.Group.Limits[in]
	}
	return slices.Contains(m.Group.Inputs, in) && (!in.Counted || n.Calls < w.Calls)
}

// Own returns the events that can start at a node itself: the inputs that its
// user may give and a rule would handle, then the expiries of running timers.
func (w *World) Own(n *Node, sit Situation) (own []interp.Event) {
	m := w.Members[n.Self.Actor()]
	for _, in := range m.Group.Inputs {
		ev := interp.Event{Trigger: model.Trigger{Kind: model.User, Input: in}}
		switch h := n.Handler(ev.Trigger); {
		case h == nil, !w.MayGive(n, in):
		case h.Open && len(w.Reactions(n, ev, sit)) > 0, !h.Open && n.Match(ev, interp.Host{}) != nil:
			own = append(own, ev)
		}
	}
	for _, timer := range n.Machine.Timers {
		for _, key := range n.Keys(timer) {
			own = append(own, interp.Event{Trigger: model.Trigger{Kind: model.Expiry, Timer: timer}, Sender: key})
		}
	}
	return own
}

// Arrival returns the event of a packet reaching the end of a link.
func (w *World) Arrival(link int, p Packet) interp.Event {
	return interp.Event{Trigger: model.Trigger{Kind: model.Receive, Message: p.Message}, Sender: model.ActorID(w.Links[link].From), Fields: p.Fields}
}
