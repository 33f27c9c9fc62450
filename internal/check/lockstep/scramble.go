package lockstep

import (
	"math/rand/v2"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// scrambleNames are out of order on purpose, to catch a set in the wrong one.
var scrambleNames = []string{"carol", "alice", "bob"}

// Scramble compares each machine on events that no world would give it: any
// trigger at any time, from anyone, with any fields, absent ones included.
func Scramble(generated Func, t *model.Table, seed uint64, sequences int) error {
	const length = 40
	w, rng := Wording{t, scrambleNames}, rand.New(rand.NewPCG(seed, 0))
	for _, m := range t.Machines {
		triggers := t.Triggers(m)
		for range sequences {
			config := map[*model.Var]model.Value{}
			for _, v := range m.VarsOf(model.Config) {
				config[v] = w.anyValue(rng, v.Type)
			}
			var events []Event
			for len(events) < length && len(triggers) > 0 {
				events = append(events, w.anyEvent(rng, triggers[rng.IntN(len(triggers))]))
			}
			if err := w.Compare(generated, interp.New(core.LowerMachine(m, nil), model.ActorID(0), config), events); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w Wording) anyEvent(rng *rand.Rand, trigger model.Trigger) Event {
	ev := Event{interp.Event{Trigger: trigger}, []model.Value{model.NewToken(rng.IntN(2), false)}}
	if trigger.Message != nil {
		ev.Sender = w.anyValue(rng, model.Type{Kind: model.Identity})
		for _, f := range trigger.Message.Fields {
			ev.Fields = append(ev.Fields, w.anyValue(rng, f.Type))
		}
	}
	return ev
}

// anyValue draws from so few values that guards are often true.
func (w Wording) anyValue(rng *rand.Rand, t model.Type) (v model.Value) {
	upTo := func(n int) model.Value { return model.Value(rng.IntN(n + 1)) }
	switch t.Kind {
	case model.Bool:
		return upTo(1)
	case model.Int:
		return upTo(4) - 1
	case model.Token:
		return model.NewToken(int(upTo(2))-1, false) // the draw before the first is absent
	case model.Text:
		return upTo(len(w.Table.Texts))
	case model.Enumerated:
		return upTo(len(t.Enum.Values))
	case model.Set, model.Queue:
		for range w.Names {
			v = t.With(v, upTo(len(w.Names)))
		}
		return v
	}
	return upTo(len(w.Names))
}
