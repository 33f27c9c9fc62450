package explain_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/wire/explain"
)

func seen(m *model.Message, words []model.Value) explain.Message {
	x := explain.Message{Message: m}
	for _, f := range m.Fields {
		values := []model.Value{words[f.Index]}
		if f.Type.Kind == model.List {
			values = nil
			for _, entry := range interp.Entries(f.Type, words, f.Index, f.Cells) {
				values = append(values, entry[0])
			}
		}
		x.Values = append(x.Values, values)
	}
	return x
}

// Three actors of the interpreter take random events, with any config, and hear
// recent messages in any order. All that one of them sends must be explained.
func TestTheInterpretersRunsAreExplained(t *testing.T) {
	for _, name := range []string{
		"mcptt-floor", "mcptt-group-call", "mcptt-private-call", "mcptt-emergency-alert", "mcptt-broadcast",
		"mcvideo-transmission", "mcvideo-group-call", "mcvideo-private-call", "mcvideo-emergency-alert",
	} {
		table := testenv.Table(t, name)
		unit, program, sent := explain.Units(table)[0], core.LowerMachine(table.Machines[0], nil), 0
		for seed := range uint64(12) {
			r, draws := rand.New(rand.NewPCG(seed, 17)), 0
			value := func(f *model.Field) model.Value {
				switch {
				case len(f.Values) > 0:
					return f.Values[r.IntN(len(f.Values))]
				case f.Type.Kind == model.Enumerated:
					return model.Value(1 + r.IntN(len(f.Type.Enum.Values)))
				case f.Type.Optional():
					return model.Value(1 + r.IntN(3))
				}
				return model.Value(r.IntN(2))
			}
			host := interp.Host{
				Draw: func(*model.Var) model.Value { draws++; return model.NewToken(draws, false) },
				Ask:  func(q *model.Question) model.Value { return value(&q.Field) },
			}
			var actors []*interp.Actor
			for i := range 3 {
				config := map[*model.Var]model.Value{}
				for _, v := range program.Machine.VarsOf(model.Config) {
					switch v.Type.Kind {
					case model.Ordinal:
						config[v] = model.ActorID(i)
					case model.Bool:
						config[v] = model.Truth(r.IntN(4) > 0)
					}
				}
				actors = append(actors, interp.New(program, model.ActorID(i), config))
			}
			sender, triggers := unit.NewSender(), table.Triggers(program.Machine)
			var air []interp.Event
			var heard []explain.Message
			for step := range 1500 {
				host.Now = func() model.Value { return model.Value(1 + step/100) }
				a, ev := actors[r.IntN(3)], interp.Event{Trigger: triggers[r.IntN(len(triggers))]}
				switch upon := ev.Trigger; {
				case upon.Message != nil && len(air) > 0:
					if ev = air[len(air)-1-r.IntN(min(len(air), 4))]; a == actors[0] {
						heard = append(heard, seen(ev.Trigger.Message, ev.Fields))
					}
				case upon.Timer != nil && a.Running(upon.Timer):
					ev.Sender = a.Keys(upon.Timer)[0]
				case upon.Input != nil && !upon.Input.Internal:
					for _, f := range upon.Input.Fields {
						ev.Fields = append(ev.Fields, value(f))
					}
				default:
					continue
				}
				for _, out := range a.Step(ev, host).Outputs {
					if out.Step.Kind != model.Send {
						continue
					}
					m := out.Step.Message
					air = append(air, interp.Event{Trigger: model.Trigger{Kind: model.Receive, Message: m}, Sender: a.Self, Fields: out.Values})
					if a != actors[0] {
						continue
					}
					x, err := sender.Sent(seen(m, out.Values), heard, false)
					if err != nil || x.Verdict != explain.Explained {
						t.Fatalf("%s, seed %d, step %d: %s on %v: %+v, %v", name, seed, step, m.Name, ev.Trigger, x, err)
					}
					heard, sent = nil, sent+1
				}
			}
		}
		if sent < 50 {
			t.Errorf("%s: only %d messages were sent", name, sent)
		}
	}
}

func TestPastTheBoundNothingIsClaimed(t *testing.T) {
	var parts []string
	text := "format: 1\nname: switches\nmessages: {PING: {header: \"01\"}}\nmachines:\n"
	for i := range 9 {
		parts = append(parts, fmt.Sprint("m", i))
		text += fmt.Sprintf(`  m%[1]d:
    states: [Down, Up]
    inputs: [flip%[1]d]
    rules:
      - {clause: "1.%[1]d", in: Down, upon: user flip%[1]d, enter: Up}
      - {clause: "2.%[1]d", in: Up, upon: user flip%[1]d, shall: [send PING], enter: Down}
`, i)
	}
	table := testenv.Must(tablefile.Parse("switches.yaml", []byte(text+"  all: {parts: ["+strings.Join(parts, ", ")+"]}\n")))
	if _, err := explain.Units(table)[0].NewSender().Sent(explain.Message{Message: table.Messages[0]}, nil, false); !errors.Is(err, explain.ErrBound) {
		t.Errorf("of 512 states: %v", err)
	}
}
