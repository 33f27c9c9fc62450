package lockstep

import (
	"math/rand/v2"
	"slices"
	"time"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// scrambleNames are out of order on purpose, to catch a set in the wrong one.
var scrambleNames = []string{"carol", "alice", "bob"}

// Scramble compares each machine on events that no world would give it: any
// trigger at any time, from anyone, with any fields, absent ones included.
func Scramble(generated Func, t *model.Table, seed uint64, sequences int) error {
	return scramble(t, seed, sequences, func(w Wording, a *interp.Actor, events []Event) error { return w.Compare(generated, a, events) })
}

func scramble(t *model.Table, seed uint64, sequences int, compare func(Wording, *interp.Actor, []Event) error) error {
	w, rng := Wording{t, scrambleNames}, rand.New(rand.NewPCG(seed, 0))
	for _, p := range core.Lower(t, nil).Programs {
		triggers := slices.DeleteFunc(t.Triggers(p.Machine), func(t model.Trigger) bool { return t.Kind == model.Entry })
		for range sequences {
			config := map[*model.Var]model.Value{}
			for _, v := range p.Machine.VarsOf(model.Config) {
				config[v] = w.anyValue(rng, v.Type)
			}
			a := interp.New(p, model.ActorID(0), config)
			if err := compare(w, a, w.anyEvents(rng, a.Clone(), triggers)); err != nil {
				return err
			}
		}
	}
	return nil
}

// anyEvents returns a sequence. A large machine ignores most events, so every other
// one is drawn again a few times until a rule takes it.
func (w Wording) anyEvents(rng *rand.Rand, a *interp.Actor, triggers []model.Trigger) (events []Event) {
	const length, tries = 40, 20
	for len(events) < length && len(triggers) > 0 {
		var ev Event
		for range 1 + len(events)%2*tries {
			if ev = w.anyEvent(rng, a.Machine, triggers[rng.IntN(len(triggers))]); a.Match(ev.Event, ev.host(new(scriptEvent))) != nil {
				break
			}
		}
		a.Step(ev.Event, ev.host(new(scriptEvent)))
		events = append(events, ev)
	}
	return events
}

func (w Wording) anyEvent(rng *rand.Rand, m *model.Machine, trigger model.Trigger) Event {
	ev := Event{Event: interp.Event{Trigger: trigger, Fields: w.anyFields(rng, trigger.Fields())}, Now: model.Value(1 + rng.IntN(4))}
	if trigger.Message != nil || trigger.Timer != nil && trigger.Timer.Keyed {
		ev.Sender = w.anyValue(rng, model.Type{Kind: model.Identity})
	}
	ev.Draws = map[model.Type][]model.Value{
		{Kind: model.Token}:             {model.NewToken(rng.IntN(2), false)},
		{Kind: model.Ordinal, Size: 16}: {model.Value(1 + rng.IntN(3))},
		{Kind: model.Ordinal, Size: 32}: {model.Value(1 + rng.IntN(3))},
	}
	ev.Answers = make(map[*model.Field]model.Value, len(m.Questions))
	for _, q := range m.Questions {
		ev.Answers[&q.Field] = w.anyValue(rng, q.Type)
	}
	return ev
}

// anyFields returns the words of some fields. A list's keys are present and distinct, as a codec makes them.
func (w Wording) anyFields(rng *rand.Rand, fields []*model.Field) []model.Value {
	words := make([]model.Value, model.Width(fields))
	for i, f := range fields {
		if f.Type.Kind != model.List {
			words[i] = w.anyValue(rng, f.Type)
			continue
		}
		var keys []model.Value
		for range rng.IntN(f.Type.Size + 1) {
			entry := w.anyFields(rng, f.Type.Record.Fields)
			if !slices.Contains(keys, entry[0]) && (entry[0] != 0 || !f.Type.Element().Optional()) {
				copy(words[f.Cells+len(keys)*len(entry):], entry)
				keys = append(keys, entry[0])
			}
		}
		words[i] = model.Value(len(keys))
	}
	return words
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
	case model.Duration:
		return upTo(4) * model.Value(1500*time.Millisecond)
	case model.Time:
		return upTo(4)
	case model.Ordinal:
		return []model.Value{0, 1, 2, 3, 1 << t.Size}[upTo(4)]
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
