package world

import (
	"slices"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Fate is what the network does with a packet.
type Fate int

// The fates.
const (
	Deliver   Fate = iota
	Duplicate      // deliver it, and keep a copy in flight
	Lose
)

// Action is one thing that happens in a world.
type Action struct {
	Actor   int
	Trigger model.Trigger
	// For a Receive trigger: which packet, and its fate.
	Link, Slot int
	Fate       Fate
	// Collide makes what the actor draws collide.
	Collide bool
}

// Quiet reports whether an action is among those that have stopped.
func (a Action) Quiet(q model.Quiet) bool {
	return a.Fate == Duplicate || a.Fate == Lose && q.Loss || slices.Contains(q.Triggers, a.Trigger)
}

// Step is an action and all that came of it.
type Step struct {
	Action
	Reaction      // zero for a loss
	Event         interp.Event
	Packet        Packet // received or lost
	Before, After *State
	// Blocked is set when the step passes a bound: it overfills a link, or
	// exhausts the tokens. Checks do not take such a step; a scenario may.
	Blocked bool
}

// Actions returns what users, timers and the network can do next, in a fixed
// order. Some may turn out Blocked, and none has Collide set: see Steps.
func (w *World) Actions(s *State) []Action {
	var actions []Action
	for i, n := range s.Nodes {
		for _, t := range w.Own(n) {
			actions = append(actions, Action{Actor: i, Trigger: t})
		}
	}
	for _, fate := range []Fate{Deliver, Duplicate, Lose} {
		for link, packets := range s.Links {
			for slot, p := range packets {
				if w.Allows(packets, slot, fate) {
					actions = append(actions, Action{Actor: w.Links[link].To, Trigger: w.Arrival(link, p).Trigger, Link: link, Slot: slot, Fate: fate})
				}
			}
		}
	}
	return actions
}

// Allows reports whether the network can give a packet on a link some fate. Of
// equal packets whose choice makes no difference, it allows only the first.
func (w *World) Allows(link []Packet, slot int, fate Fate) bool {
	net := w.Spec.Network
	if fate == Duplicate && !net.Duplication || fate == Lose && !net.Loss || fate != Lose && slot > 0 && !net.Reordering {
		return false
	}
	earlier := link[:slot]
	if !net.Reordering {
		earlier = link[max(slot-1, 0):slot]
	}
	return !slices.ContainsFunc(earlier, func(p Packet) bool {
		return p.Message == link[slot].Message && slices.Equal(p.Fields, link[slot].Fields)
	})
}

// Steps returns every step that can be taken within the bounds.
func (w *World) Steps(s *State) []Step {
	var steps []Step
	for _, a := range w.Actions(s) {
		step := w.Apply(s, a)
		if step.Blocked {
			continue
		}
		steps = append(steps, step)
		if a.Collide = true; w.CanCollide(step.Reaction) {
			steps = append(steps, w.Apply(s, a))
		}
	}
	return steps
}

// CanCollide reports whether a reaction has a twin in which its draw collides.
func (w *World) CanCollide(r Reaction) bool {
	return w.Spec.Network.Collision && slices.ContainsFunc(r.Outputs, func(o interp.Output) bool { return o.Step.Kind == model.Draw })
}

// Apply takes an action. It does not ask whether the world allows it, so a
// scenario can give an input that the machine ignores.
func (w *World) Apply(s *State, a Action) Step {
	next := &State{Nodes: slices.Clone(s.Nodes), Links: slices.Clone(s.Links), Steps: s.Steps + 1}
	step := Step{Action: a, Event: interp.Event{Trigger: a.Trigger}, Before: s, After: next}
	if a.Trigger.Kind == model.Receive {
		link := s.Links[a.Link]
		step.Packet = link[a.Slot]
		step.Event = w.Arrival(a.Link, step.Packet)
		if a.Fate != Duplicate {
			next.Links[a.Link] = slices.Concat(link[:a.Slot], link[a.Slot+1:])
		}
		if a.Fate == Lose {
			return step
		}
	}
	step.Reaction = w.React(s.Nodes[a.Actor], step.Event, a.Collide)
	next.Nodes[a.Actor], step.Blocked = step.Next, step.Exhausted
	for i := range step.Sends {
		send := &step.Sends[i]
		send.Packet.Step = next.Steps
		next.Links[send.Link] = append(slices.Clip(next.Links[send.Link]), send.Packet)
		step.Blocked = step.Blocked || len(next.Links[send.Link]) > w.InFlight
	}
	return step
}
