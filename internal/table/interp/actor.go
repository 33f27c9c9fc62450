// Package interp runs the core of one actor, an event at a time. It defines what
// the core means: generated Go, Promela and the page's script are tested against it.
package interp

import (
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// Actor is one running program.
type Actor struct {
	*core.Program
	Self model.Value
	Vars []model.Value // the memory: see Program.Words. A variable is at its Index
}

// New returns an actor in its initial state. Config that is not given takes
// its default.
func New(p *core.Program, self model.Value, config map[*model.Var]model.Value) *Actor {
	a := &Actor{Program: p, Self: self, Vars: make([]model.Value, len(p.Words))}
	scope := Scope{Actor: a}
	for _, s := range p.Slots {
		if value, ok := config[s.Var]; ok {
			a.Vars[s.Word] = value
		} else if s.Initial != nil {
			a.Vars[s.Word] = scope.Eval(s.Initial)
		}
	}
	return a
}

// Clone returns a copy that shares nothing changeable.
func (a *Actor) Clone() *Actor {
	b := *a
	b.Vars = slices.Clone(a.Vars)
	return &b
}

// State returns the state of the actor's first machine.
func (a *Actor) State() *model.State { return a.StateOf(a.Parts[0]) }

// StateOf returns the state of one of its machines.
func (a *Actor) StateOf(p *core.Part) *model.State { return a.Machine.States[a.Vars[p.State.Word]] }

// Has reports whether a part exists.
func (a *Actor) Has(p *core.Part) bool { return p.Exists == nil || a.Vars[p.Exists.Word] != 0 }

// Resting reports whether each of its machines is in a final state.
func (a *Actor) Resting() bool {
	return !slices.ContainsFunc(a.Parts, func(p *core.Part) bool { return !a.StateOf(p).Final })
}

// Running reports whether a timer runs, for any key.
func (a *Actor) Running(t *model.Timer) bool { return a.Vars[a.Timers[t.Index].Word] != 0 }

// Keys returns the keys for which a timer runs. One that has none runs for the key 0.
func (a *Actor) Keys(t *model.Timer) []model.Value {
	switch slot := a.Timers[t.Index]; {
	case t.Keyed:
		return slot.Type.Members(a.Vars[slot.Word])
	case a.Running(t):
		return []model.Value{0}
	}
	return nil
}

// mark notes that a timer runs for a key, or does not, and reports whether it did.
func (a *Actor) mark(slot *core.Slot, key model.Value, running bool) (ran bool) {
	word := &a.Vars[slot.Word]
	switch {
	case !slot.Timer.Keyed:
		ran, *word = *word != 0, model.Truth(running)
	case running:
		ran, *word = slot.Type.Contains(*word, key), slot.Type.With(*word, key)
	default:
		ran, *word = slot.Type.Contains(*word, key), slot.Type.Without(*word, key)
	}
	return ran
}

// Event is something that happens to an actor.
type Event struct {
	Trigger model.Trigger
	Sender  model.Value   // of a received message; or the key of a timer
	Fields  []model.Value // of a message or an input: see model.Words
}

// Host supplies what a machine cannot. A function that is nil gives the least value.
type Host struct {
	Draw func(*model.Var) model.Value
	Make func(*model.Var) model.Value // nil gives the actor's identity
	Now  func() model.Value
	Ask  func(*model.Question) model.Value
}

// Match returns the rule that the first machine to handle an event would take, or nil.
func (a *Actor) Match(ev Event, host Host) *model.Rule {
	h := a.Handler(ev.Trigger)
	if h == nil {
		return nil
	}
	if h.Timer != nil {
		if a = a.Clone(); !a.mark(h.Timer, ev.Sender, false) {
			return nil
		}
	}
	scope := Scope{Actor: a, Sender: ev.Sender, Fields: ev.Fields, Host: host}
	for _, d := range h.Dispatches {
		if p := scope.pick(d); p != nil {
			return p.Rule
		}
	}
	return nil
}

func (s *Scope) pick(d *core.Dispatch) *core.Procedure {
	if !s.Actor.Has(d.Part) {
		return nil
	}
	state := s.Actor.StateOf(d.Part)
	for _, c := range d.Cases {
		if slices.Contains(c.In, state) && s.True(c.If) {
			return c.Do
		}
	}
	return nil
}
