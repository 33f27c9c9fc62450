package world

import (
	"encoding/binary"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Node is an actor with what it has used of its bounds. It never changes once made.
type Node struct {
	*interp.Actor
	Calls, Draws int
}

// Start returns the actor's first Node under one of its Configs.
func (m *Member) Start(config map[*model.Var]model.Value) *Node {
	return &Node{Actor: interp.New(m.Machine, model.ActorID(m.Index), config)}
}

// Key is the same for two nodes of one actor exactly when they are equal.
func (n *Node) Key() string {
	key := appendValues(nil, model.Value(n.State.Index), model.Value(n.Timers), model.Value(n.Calls), model.Value(n.Draws))
	return string(appendValues(key, n.Vars...))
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
	Next  *Node
	Sends []Send
	// Exhausted is set when the actor drew more tokens than can be told apart.
	Exhausted bool
}

// React gives an event to a node. With collide, what it draws is the number
// that all colliding draws share.
func (w *World) React(n *Node, ev interp.Event, collide bool) Reaction {
	r := Reaction{Next: &Node{Actor: n.Clone(), Calls: n.Calls, Draws: n.Draws}}
	self := n.Self.Actor()
	r.Result = r.Next.Step(ev, func() model.Value {
		r.Exhausted = r.Next.Draws == w.MaxDraws()
		if !r.Exhausted {
			r.Next.Draws++
		}
		return w.Token(self, r.Next.Draws-1, collide)
	}, w.watch)
	if in := ev.Trigger.Input; in != nil && in.Counted && r.Rule != nil {
		r.Next.Calls++
	}
	for _, out := range r.Outputs {
		if out.Step.Kind != model.Send {
			continue
		}
		for _, link := range w.Routes(self, out.Step.Message) {
			if out.To == 0 || out.To.Actor() == w.Links[link].To {
				r.Sends = append(r.Sends, Send{link, Packet{Message: out.Step.Message, Fields: out.Values}})
			}
		}
	}
	return r
}

// Token returns what an actor gets after some earlier draws. A token is named
// after who drew it and when, so that the order of draws adds no states, and
// renaming actors renames their tokens too.
func (w *World) Token(actor, earlier int, collide bool) model.Value {
	return model.NewToken(earlier*len(w.Members)+actor, collide)
}

// MaxDraws is how many tokens one actor can draw in a run.
func (w *World) MaxDraws() int { return model.MaxDraws / len(w.Members) }

// Own returns the events that can start at a node itself: the inputs that its
// user may give and a rule would handle, then the expiries of running timers.
func (w *World) Own(n *Node) []model.Trigger {
	var own []model.Trigger
	for _, in := range w.Members[n.Self.Actor()].Group.Inputs {
		t := model.Trigger{Kind: model.User, Input: in}
		if (!in.Counted || n.Calls < w.Calls) && n.Match(interp.Event{Trigger: t}) != nil {
			own = append(own, t)
		}
	}
	for _, timer := range n.Machine.Timers {
		if n.Running(timer) {
			own = append(own, model.Trigger{Kind: model.Expiry, Timer: timer})
		}
	}
	return own
}

// Arrival returns the event of a packet reaching the end of a link.
func (w *World) Arrival(link int, p Packet) interp.Event {
	return interp.Event{Trigger: model.Trigger{Kind: model.Receive, Message: p.Message}, Sender: model.ActorID(w.Links[link].From), Fields: p.Fields}
}
