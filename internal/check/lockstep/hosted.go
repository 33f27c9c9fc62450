package lockstep

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/runtime/host"
)

// ScrambleHosted is [Scramble] for a table in the shape of runtime/host. It compares
// all that a host can see, but for the octets of messages.
func ScrambleHosted(hosted host.Table, t *model.Table, seed uint64, sequences int) error {
	return scramble(t, seed, sequences, func(w Wording, a *interp.Actor, events []Event) error {
		var config []host.Value
		for _, v := range a.Machine.VarsOf(model.Config) {
			config = append(config, w.hosted(v.Path(), v.Type, a.Vars, v.Index, 0))
		}
		env := &witness{Wording: w, actor: a}
		m, err := hosted.New(a.Machine.Name, w.Names[a.Self.Actor()], config, env)
		for i := 0; i < len(events) && err == nil; i++ {
			if err = env.compare(m, events[i]); err != nil {
				err = fmt.Errorf("the hosted machine differs from the table upon %s: %w", events[i].Trigger, err)
			}
		}
		return err
	})
}

// hosted returns a value that is among some words as a host has it.
func (w Wording) hosted(name string, t model.Type, words []model.Value, head, cells int) host.Value {
	v := words[head]
	value := host.Value{Name: name, Present: v != 0}
	switch {
	case v == 0:
	case t.Kind == model.Bool, t.Kind == model.Int, t.Kind == model.Duration:
		value.Number = int64(v)
	case t.Kind == model.Token, t.Relative():
		value.Number = number(t, v)
	case t.Kind == model.Enumerated:
		value.Text = w.value(t, v)
	case t.Kind == model.Set, t.Kind == model.Queue:
		for _, member := range w.members(t, v) {
			value.Entries = append(value.Entries, []host.Item{{Present: true, Text: member}})
		}
	case t.Kind == model.List:
		for _, entry := range interp.Entries(t, words, head, cells) {
			var items []host.Item
			for _, f := range w.hostedFields(t.Record.Fields, entry) {
				items = append(items, host.Item{Name: f.Name, Present: f.Present, Number: f.Number, Text: f.Text})
			}
			value.Entries = append(value.Entries, items)
		}
	default:
		value.Text = w.text(t, v)
	}
	return value
}

func (w Wording) hostedFields(fields []*model.Field, words []model.Value) (values []host.Value) {
	for i, f := range fields {
		values = append(values, w.hosted(f.Name, f.Type, words, i, f.Cells))
	}
	return values
}

// witness is a host that says what the interpreter was told, and notes what it hears.
type witness struct {
	Wording
	actor *interp.Actor
	event Event
	drawn []uint32
	lines []string
}

func (e *witness) note(words ...any) { e.lines = append(e.lines, fmt.Sprintln(words...)) }

func (e *witness) Now() time.Time { return time.Unix(int64(e.event.Now-1), 0) }

func (e *witness) Draw(variable string) (n uint32) {
	if e.note("draw", variable); len(e.drawn) > 0 {
		n, e.drawn = e.drawn[0], e.drawn[1:]
	}
	return n
}

func (e *witness) Make(variable string) string {
	e.note("make", variable)
	return Made(e.Names[e.actor.Self.Actor()])
}

func (e *witness) Ask(question string) host.Value {
	for f, v := range e.event.Answers {
		if f.Path() == question {
			return e.hosted(question, f.Type, []model.Value{v}, 0, 0)
		}
	}
	e.note("ask", question) // which the table lacks
	return host.Value{}
}

func (e *witness) Start(t host.Timer)                  { e.note("start", t) }
func (e *witness) Stop(timer, key string)              { e.note("stop", timer, key) }
func (e *witness) Send(m host.Message)                 { e.note("send", m.Name, m.Channel, m.Values, m.To) }
func (e *witness) Do(effect string, args []host.Value) { e.note("do", effect, args) }

// expect returns the line that an output must give.
func (e *witness) expect(out interp.Output) string {
	heard, s, to := witness{Wording: e.Wording, actor: e.actor}, out.Step, e.text(model.Type{Kind: model.Identity}, out.To)
	switch s.Kind {
	case model.Draw:
		e.drawn = append(e.drawn, uint32(number(s.Var.Type, out.Values[0])))
		heard.Draw(s.Var.Path())
	case model.Make:
		heard.Make(s.Var.Path())
	case model.Stop:
		heard.Stop(s.Timer.Path(), to)
	case model.Send:
		heard.Send(host.Message{Name: s.Message.Name, Channel: s.Message.Channel, To: to, Values: e.hostedFields(s.Message.Fields, out.Values)})
	case model.Do:
		var args []host.Value
		for i, v := range s.Effect.With {
			args = append(args, e.hosted(v.Name, v.Type, out.Values, i, 0))
		}
		heard.Do(s.Effect.Path(), args)
	default:
		t := host.Timer{Name: s.Timer.Path(), Key: to, Own: out.Span == nil}
		if !t.Own {
			t.Least, t.Most = out.Span.At(e.event.Now)
		}
		heard.Start(t)
	}
	return heard.lines[0]
}

func (e *witness) compare(m host.Machine, ev Event) error {
	a := e.actor
	e.event, e.lines, e.drawn = ev, nil, nil
	result := a.Step(ev.Event, ev.host(new(scriptEvent)))
	want := inOrder(result.Outputs, e.expect)
	var firings []host.Firing
	for _, f := range result.Fired {
		firings = append(firings, host.Firing{Part: f.Rule.Part.Name, Clause: f.Rule.Clause, Case: f.Rule.Case, Title: f.Rule.Title, From: f.From.Name, To: f.To.Name})
	}
	event := host.Event{Peer: e.text(model.Type{Kind: model.Identity}, ev.Sender), Values: e.hostedFields(ev.Trigger.Fields(), ev.Fields)}
	event.Kind, event.Name, _ = strings.Cut(ev.Trigger.From(a.Machine), " ")
	can := m.Can(event)
	fired, err := m.Step(event)
	switch {
	case (err != nil) != result.Runaway, err != nil && host.FaultOf(err) != host.Runaway:
		return fmt.Errorf("a runaway is %t, and the error is %q", result.Runaway, fmt.Sprint(err))
	case can != (result.Rule != nil) || !slices.Equal(fired, firings):
		return fmt.Errorf("its Can gives %t and its Step %v, for %v", can, fired, firings)
	case !slices.Equal(e.lines, want):
		return fmt.Errorf("it does %q, for %q", e.lines, want)
	}
	return e.compareMemory(m)
}

func (e *witness) compareMemory(m host.Machine) error {
	a := e.actor
	for _, p := range a.Parts {
		want := a.StateOf(p).Name
		if !a.Has(p) {
			want = ""
		}
		if got := m.State(p.Machine.Name); got != want {
			return fmt.Errorf("%s is in %q, not %q", p.Machine.Name, got, want)
		}
	}
	for _, s := range a.Timers {
		for i, key := range append([]string{""}, e.Names...) {
			if want := i == 0 && a.Running(s.Timer) || i > 0 && slices.Contains(a.Keys(s.Timer), model.Value(i)); m.Running(s.Name, key) != want {
				return fmt.Errorf("that %s runs for %q should be %t", s.Name, key, want)
			}
		}
	}
	for _, v := range a.Machine.VarsOf(model.Config, model.Stored, model.Flag) {
		s := a.Slots[v.Index]
		got, known := m.Value(s.Name)
		if want := e.hosted(s.Name, s.Type, a.Vars, s.Word, s.Cells); !known || !sameValue(got, want) {
			return fmt.Errorf("it has %v, for %v", got, want)
		}
	}
	return nil
}

func sameValue(a, b host.Value) bool {
	return a.Name == b.Name && a.Present == b.Present && a.Number == b.Number && a.Text == b.Text && slices.EqualFunc(a.Entries, b.Entries, slices.Equal)
}
