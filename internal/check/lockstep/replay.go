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

// Event is an event, with what the host says while it is handled.
type Event struct {
	interp.Event
	// Draws has, for each type of token, what its draws give in turn; after those, the least.
	Draws   map[model.Type][]model.Value
	Now     model.Value
	Answers map[*model.Field]model.Value // to questions; the rest are absent
}

// host returns the interpreter's host for the event. It notes in e what is drawn.
func (ev Event) host(e *scriptEvent) interp.Host {
	drawn := map[model.Type]int{}
	return interp.Host{
		Now: func() model.Value { return max(ev.Now, 1) },
		Ask: func(q *model.Question) model.Value { return ev.Answers[&q.Field] },
		Draw: func(v *model.Var) model.Value {
			token := model.Value(1)
			if v.Type.Kind == model.Token {
				token = model.NewToken(0, false)
			}
			if drawn[v.Type]++; drawn[v.Type] <= len(ev.Draws[v.Type]) {
				token = ev.Draws[v.Type][drawn[v.Type]-1]
			}
			if v.Type.Size == 32 {
				e.Tokens32 = append(e.Tokens32, uint32(number(v.Type, token)))
			} else {
				e.Tokens = append(e.Tokens, uint16(number(v.Type, token)))
			}
			return token
		},
	}
}

type script struct {
	Format  int
	Machine string
	Self    string
	Config  []json.RawMessage
	Events  []scriptEvent
}

type scriptEvent struct {
	Trigger  string
	Sender   string                     `json:",omitempty"`
	Fields   []json.RawMessage          `json:",omitempty"`
	Tokens   []uint16                   `json:",omitempty"`
	Tokens32 []uint32                   `json:",omitempty"`
	Now      int64                      `json:",omitempty"`
	Answers  map[string]json.RawMessage `json:",omitempty"`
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
		ev := Event{Event: s.Event, Draws: map[model.Type][]model.Value{}, Now: s.Now, Answers: map[*model.Field]model.Value{}}
		for _, out := range s.Outputs {
			if out.Step.Kind == model.Draw {
				ev.Draws[out.Step.Var.Type] = append(ev.Draws[out.Step.Var.Type], out.Values[0])
			}
		}
		for _, d := range s.Decisions {
			for _, q := range s.Next.Machine.Questions {
				if d.Decl == &q.Decl {
					ev.Answers[&q.Field] = d.Value
				}
			}
		}
		events[s.Actor] = append(append(events[s.Actor], ev), stray(s.Next.Actor, i)...)
	}
	for i, n := range t.Start.Nodes {
		if n.Machine.Pos.File == "" { // a scenario's outside peer, which no table declares
			continue
		}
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
	for _, in := range a.Machine.Offered() {
		if ev := blank(model.Trigger{Kind: model.User, Input: in}); a.Match(ev, interp.Host{}) == nil {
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
// the interpreter and either generated machine. One that takes a single rule for
// an event words only its state, and its first line shows whether it is such a one.
func (w Wording) Compare(generated Func, start *interp.Actor, events []Event) error {
	request, brief, want := w.interpret(start.Clone(), events)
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
	if len(start.Parts) == 1 && (len(answer.Plain) == 0 || !strings.HasPrefix(answer.Plain[0], "[")) {
		want = brief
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

// interpret returns the script of some events, and the lines that it must give:
// with the state alone, and with the parts and their firings.
func (w Wording) interpret(a *interp.Actor, events []Event) (s script, brief, full []string) {
	s = script{Format: 1, Machine: a.Machine.Name, Self: w.Names[a.Self.Actor()]}
	for _, v := range a.Machine.VarsOf(model.Config) {
		value := w.encode(v.Type, a.Vars[v.Index])
		if v.Initial != nil && v.Initial.Const == a.Vars[v.Index] {
			value = nil // the package must have this default
		}
		s.Config = append(s.Config, value)
	}
	line := func(before string, host interp.Host, fired []interp.Firing) {
		after := w.memory(a) + "; inputs " + w.Inputs(a, host)
		brief, full = append(brief, before+a.State().Name+after), append(full, before+states(a, fired)+after)
	}
	line("", interp.Host{}, nil)
	for _, ev := range events {
		e := scriptEvent{
			Trigger: ev.Trigger.From(a.Machine), Sender: w.text(model.Type{Kind: model.Identity}, ev.Sender),
			Fields: w.encodeAll(ev.Trigger.Fields(), ev.Fields), Now: int64(max(ev.Now-1, 0)), Answers: map[string]json.RawMessage{},
		}
		for f, v := range ev.Answers {
			e.Answers[f.Path()] = w.encode(f.Type, v)
		}
		host := ev.host(&e)
		result := a.Step(ev.Event, host)
		rule := result.Rule
		if rule == nil {
			rule = &model.Rule{}
		}
		s.Events = append(s.Events, e)
		line(fmt.Sprintf("can %t; rule %q %q; did [%s]; ", result.Rule != nil, rule.Clause, rule.Case, strings.Join(w.Effects(a, result, host.Now()), ", ")), host, result.Fired)
	}
	return s, brief, full
}

func (w Wording) encodeAll(fields []*model.Field, words []model.Value) (values []json.RawMessage) {
	for i, f := range fields {
		if f.Type.Kind != model.List {
			values = append(values, w.encode(f.Type, words[i]))
			continue
		}
		var entries [][]json.RawMessage
		for _, entry := range interp.Entries(f.Type, words, i, f.Cells) {
			entries = append(entries, w.encodeAll(f.Type.Record.Fields, entry))
		}
		list, _ := json.Marshal(entries) // JSON always marshals
		values = append(values, list)
	}
	return values
}

// encode returns a value as JSON. Nil is null.
func (w Wording) encode(t model.Type, v model.Value) (data json.RawMessage) {
	switch t.Kind {
	case model.Token, model.Ordinal, model.Time:
		if v != 0 {
			data = []byte(w.value(t, v))
		}
	case model.Bool:
		data = []byte(w.value(t, v))
	case model.Int, model.Enumerated, model.Duration:
		data = strconv.AppendInt(nil, int64(v), 10)
	case model.Set, model.Queue:
		data, _ = json.Marshal(w.members(t, v)) // strings always marshal
	default:
		data, _ = json.Marshal(w.text(t, v))
	}
	return data
}
