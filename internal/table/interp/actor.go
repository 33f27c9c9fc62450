// Package interp runs one machine of a table, an event at a time. It defines
// what a table means: generated Go and Promela are tested against it.
package interp

import (
	"slices"

	"example.com/shall/internal/table/model"
)

// Actor is one running machine.
type Actor struct {
	Machine *model.Machine
	Self    model.Value
	State   *model.State
	Timers  uint32        // bit i while timer i runs
	Vars    []model.Value // by Var.Index
}

// New returns an actor in its initial state. Config that is not given takes
// its default.
func New(m *model.Machine, self model.Value, config map[*model.Var]model.Value) *Actor {
	a := &Actor{Machine: m, Self: self, State: m.States[0], Vars: make([]model.Value, len(m.Vars))}
	scope := Scope{Actor: a}
	for _, v := range m.Vars {
		if value, ok := config[v]; ok {
			a.Vars[v.Index] = value
		} else if v.Initial != nil {
			a.Vars[v.Index] = scope.Eval(v.Initial)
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

// Running reports whether a timer runs.
func (a *Actor) Running(t *model.Timer) bool { return a.Timers&(1<<t.Index) != 0 }

// Event is something that happens to an actor.
type Event struct {
	Trigger model.Trigger
	Sender  model.Value   // of a received message
	Fields  []model.Value // of a received message, by Field.Index
}

// Match returns the rule that would handle an event, or nil.
func (a *Actor) Match(ev Event) *model.Rule {
	if t := ev.Trigger.Timer; t != nil {
		if !a.Running(t) {
			return nil
		}
		expired := *a
		expired.Timers &^= 1 << t.Index
		a = &expired
	}
	scope := Scope{Actor: a, Sender: ev.Sender, Fields: ev.Fields}
	var otherwise *model.Rule
	for _, r := range a.Machine.Rules {
		switch {
		case r.Upon != ev.Trigger || !slices.Contains(r.In, a.State):
		case r.Otherwise:
			otherwise = r
		case scope.True(r.If):
			return r
		}
	}
	return otherwise
}
