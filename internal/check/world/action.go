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
	Key     model.Value   // of a keyed timer that expires
	Decided []model.Value // the Value of each of its Decisions; any left out take their first option
}

// Equal reports whether two actions are one.
func (a Action) Equal(b Action) bool {
	return a.Actor == b.Actor && a.Trigger == b.Trigger && a.Link == b.Link && a.Slot == b.Slot && a.Fate == b.Fate &&
		a.Collide == b.Collide && a.Key == b.Key && slices.Equal(a.Decided, b.Decided)
}

// Quiet reports whether an action is among those that have stopped.
func (a Action) Quiet(q model.Quiet) bool {
	return a.Fate == Duplicate || a.Fate == Lose && q.Loss || slices.Contains(q.Triggers, a.Trigger)
}

// Step is an action and all that came of it.
type Step struct {
	Action
	Reaction             // for a loss, only its Event
	Packet        Packet // received or lost
	Before, After *State
	// Blocked is set when the step passes a bound: it overfills a link, or
	// exhausts the tokens. Checks do not take such a step; a scenario may.
	Blocked bool
}

// Actions returns what users, timers and the network can do next, in a fixed
// order. Some may turn out Blocked, and none has Collide or Decided set: see Steps.
func (w *World) Actions(s *State) []Action {
	var actions []Action
	sit := w.Situation(s)
	for i, n := range s.Nodes {
		for _, ev := range w.Own(n, sit) {
			actions = append(actions, Action{Actor: i, Trigger: ev.Trigger, Key: ev.Sender})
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
		steps = append(steps, w.Outcomes(s, a)...)
	}
	return steps
}

// Outcomes returns every step within the bounds that an action can be.
func (w *World) Outcomes(s *State, a Action) (steps []Step) {
	if a.Fate == Lose {
		return []Step{w.Apply(s, a)}
	}
	for _, r := range w.Reactions(s.Nodes[a.Actor], w.event(s, a), w.Situation(s)) {
		step := w.complete(s, a, r)
		if step.Blocked {
			continue
		}
		if steps = append(steps, step); w.CanCollide(r) {
			step.Collide = true
			steps = append(steps, w.Apply(s, step.Action))
		}
	}
	return steps
}

// CanCollide reports whether a reaction has a twin in which its draw collides.
func (w *World) CanCollide(r Reaction) bool {
	return w.Spec.Network.Collision && slices.ContainsFunc(r.Outputs, func(o interp.Output) bool {
		return o.Step.Kind == model.Draw && o.Step.Var.Type.Kind == model.Token
	})
}

// Apply takes an action. It does not ask whether the world allows it, so a
// scenario can give an input that the machine ignores.
func (w *World) Apply(s *State, a Action) Step { return w.Decide(s, a, Replay(a.Decided)) }

// Decide is Apply with the decisions made as they arise.
func (w *World) Decide(s *State, a Action, decide Decider) Step {
	r := Reaction{Event: w.event(s, a)}
	if a.Fate != Lose {
		sit := w.Situation(s)
		sit.Collide = a.Collide
		r = w.React(s.Nodes[a.Actor], r.Event, sit, decide)
	}
	return w.complete(s, a, r)
}

func (w *World) event(s *State, a Action) interp.Event {
	if a.Trigger.Kind == model.Receive {
		return w.Arrival(a.Link, s.Links[a.Link][a.Slot])
	}
	return interp.Event{Trigger: a.Trigger, Sender: a.Key}
}

// complete makes a step of an action and its actor's reaction.
func (w *World) complete(s *State, a Action, r Reaction) Step {
	next := &State{Nodes: slices.Clone(s.Nodes), Links: slices.Clone(s.Links), Clock: max(s.Clock, r.Now), Steps: s.Steps + 1}
	step := Step{Action: a, Reaction: r, Before: s, After: next}
	step.Decided = r.Choices()
	if a.Trigger.Kind == model.Receive {
		link := s.Links[a.Link]
		step.Packet = link[a.Slot]
		if a.Fate != Duplicate {
			next.Links[a.Link] = slices.Concat(link[:a.Slot], link[a.Slot+1:])
		}
		if a.Fate == Lose {
			return step
		}
	}
	next.Nodes[a.Actor], step.Blocked = step.Next, step.Exhausted
	for i := range step.Sends {
		send := &step.Sends[i]
		send.Packet.Step = next.Steps
		next.Links[send.Link] = append(slices.Clip(next.Links[send.Link]), send.Packet)
		step.Blocked = step.Blocked || w.Delay == 0 && len(next.Links[send.Link]) > w.InFlight
	}
	if w.Delay > 0 && step.Sends != nil && Waits(a.Trigger, a.Fate) {
		step.Blocked = step.Blocked || slices.ContainsFunc(next.Links, func(link []Packet) bool { return len(link) > w.InFlight })
	}
	return step
}

// Waits reports whether, in a timed world, an event that sends waits until it leaves
// every link within its bound. An expiry or a delivery cannot: it would stop time.
func Waits(t model.Trigger, fate Fate) bool { return t.Kind == model.User || fate == Duplicate }
