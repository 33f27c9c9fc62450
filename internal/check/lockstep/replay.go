// Package lockstep holds generated Go to the interpreter. It gives one actor's
// events to both, and compares rule, effects, state, timers and stored values
// after each.
package lockstep

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Func is the Replay function of a generated package.
type Func func(script string) (answer string)

// Event is an event, with the tokens that handling it draws. After those, the
// draws give the first token.
type Event struct {
	interp.Event
	Tokens []model.Value
}

type script struct {
	Format  int
	Machine string
	Self    string
	Config  []json.RawMessage
	Events  []scriptEvent
}

type scriptEvent struct {
	Trigger string
	Sender  string            `json:",omitempty"`
	Fields  []json.RawMessage `json:",omitempty"`
	Tokens  []uint16          `json:",omitempty"`
}

// Trace compares every actor's part of a run. After each event it adds one that
// the actor must ignore, since a world offers none of those.
func Trace(generated Func, t *world.Trace) error {
	w := Wording{Table: t.World.Table}
	for _, m := range t.World.Members {
		w.Names = append(w.Names, m.Name)
	}
	events := make([][]Event, len(w.Names))
	for i, s := range t.Steps {
		if s.Fate == world.Lose {
			continue
		}
		ev := Event{Event: s.Event}
		for _, out := range s.Outputs {
			if out.Step.Kind == model.Draw {
				ev.Tokens = append(ev.Tokens, out.Values[0])
			}
		}
		events[s.Actor] = append(append(events[s.Actor], ev), stray(s.Next.Actor, i)...)
	}
	for i, n := range t.Start.Nodes {
		if err := w.Compare(generated, n.Actor, events[i]); err != nil {
			return err
		}
	}
	return nil
}

// stray returns the nth of the inputs that no rule handles and the expiries of
// stopped timers, or nothing if there are none.
func stray(a *interp.Actor, n int) []Event {
	var events []Event
	for _, in := range a.Machine.Inputs {
		if ev := (interp.Event{Trigger: model.Trigger{Kind: model.User, Input: in}}); a.Match(ev, interp.Host{}) == nil {
			events = append(events, Event{Event: ev})
		}
	}
	for _, t := range a.Machine.Timers {
		if !a.Running(t) {
			events = append(events, Event{Event: interp.Event{Trigger: model.Trigger{Kind: model.Expiry, Timer: t}}})
		}
	}
	if events == nil {
		return nil
	}
	return events[n%len(events):][:1]
}

// Compare gives events to a new actor, and returns the first difference between
// the interpreter and either generated machine.
func (w Wording) Compare(generated Func, start *interp.Actor, events []Event) error {
	request, want := w.interpret(start.Clone(), events)
	text, err := json.Marshal(request)
	if err != nil {
		return err
	}
	var answer struct {
		Plain, FSM []string
		Error      string
	}
	if err := json.Unmarshal([]byte(generated(string(text))), &answer); err != nil {
		return fmt.Errorf("the generated package's answer cannot be read: %w", err)
	}
	if answer.Error != "" {
		return fmt.Errorf("the generated package cannot play %s: %s", request.Self, answer.Error)
	}
	for _, engine := range []struct {
		name  string
		lines []string
	}{{"Step", answer.Plain}, {"looplab/fsm", answer.FSM}} {
		if len(engine.lines) != len(want) {
			return fmt.Errorf("%s answers with %d lines, not %d", engine.name, len(engine.lines), len(want))
		}
		for i, line := range engine.lines {
			if line == want[i] {
				continue
			}
			when := "at the start"
			if i > 0 {
				when = "upon " + events[i-1].Trigger.String()
			}
			return fmt.Errorf("%s differs from the table, for %s %s\n  table: %s\n  code:  %s", engine.name, request.Self, when, want[i], line)
		}
	}
	return nil
}

// interpret returns the script of some events, and the lines that it must give.
func (w Wording) interpret(a *interp.Actor, events []Event) (script, []string) {
	s := script{Format: 1, Machine: a.Machine.Name, Self: w.Names[a.Self.Actor()]}
	for _, v := range a.Machine.VarsOf(model.Config) {
		value := w.encode(v.Type, a.Vars[v.Index])
		if v.Initial != nil && v.Initial.Const == a.Vars[v.Index] {
			value = nil // the package must have this default
		}
		s.Config = append(s.Config, value)
	}
	lines := []string{w.actor(a)}
	for _, ev := range events {
		e := scriptEvent{Trigger: ev.Trigger.String(), Sender: w.text(model.Type{Kind: model.Identity}, ev.Sender)}
		for i, v := range ev.Fields {
			e.Fields = append(e.Fields, w.encode(ev.Trigger.Message.Fields[i].Type, v))
		}
		result := a.Step(ev.Event, interp.Host{Draw: func(*model.Var) model.Value {
			token := model.NewToken(0, false)
			if len(e.Tokens) < len(ev.Tokens) {
				token = ev.Tokens[len(e.Tokens)]
			}
			e.Tokens = append(e.Tokens, token.Number())
			return token
		}})
		rule := result.Rule
		if rule == nil {
			rule = &model.Rule{}
		}
		s.Events = append(s.Events, e)
		lines = append(lines, fmt.Sprintf("can %t; rule %q %q; did [%s]; %s",
			result.Rule != nil, rule.Clause, rule.Case, strings.Join(w.Effects(a, result.Outputs), ", "), w.actor(a)))
	}
	return s, lines
}

// encode returns a value as JSON. Nil is null.
func (w Wording) encode(t model.Type, v model.Value) (data json.RawMessage) {
	switch t.Kind {
	case model.Token:
		if v != 0 {
			data = []byte(w.value(t, v))
		}
	case model.Bool:
		data = []byte(w.value(t, v))
	case model.Int, model.Enumerated:
		data = strconv.AppendInt(nil, int64(v), 10)
	case model.Set, model.Queue:
		data, _ = json.Marshal(w.members(t, v)) // strings always marshal
	default:
		data, _ = json.Marshal(w.text(t, v))
	}
	return data
}
