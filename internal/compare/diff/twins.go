package diff

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// twins runs the two versions of an actor side by side, each on its own table.
// They share no declaration, so an event is dealt to each by its names, and what
// they do is compared in words.
type twins struct {
	programs [2]*core.Program
	names    [2]*world.World             // only to word values
	triggers map[string][2]model.Trigger // by their words; zero where a side lacks one
	numbers  []model.Value
	texts    []string
}

const (
	twinPeers = 2
	twinRange = 3 // of tokens and times
)

func newTwins(tables [2]*model.Table, machines [2]*model.Machine) *twins {
	t := &twins{triggers: map[string][2]model.Trigger{}, texts: slices.Concat(tables[before].Texts, tables[after].Texts, []string{"other"})}
	members := []*world.Member{{Name: "self"}}
	for i := range twinPeers {
		members = append(members, &world.Member{Name: fmt.Sprint("peer", i+1)})
	}
	var exprs []*model.Expr
	for side, m := range machines {
		t.programs[side] = core.LowerMachine(m, nil)
		t.names[side] = &world.World{Table: &model.Table{Texts: slices.Concat(tables[side].Texts, t.texts)}, Members: members}
		for _, upon := range tables[side].Triggers(m) {
			if upon.Kind != model.Entry && (upon.Input == nil || !upon.Input.Internal) {
				pair := t.triggers[upon.From(m)]
				pair[side] = upon
				t.triggers[upon.From(m)] = pair
			}
		}
		for _, r := range m.Rules {
			r.WalkExprs(func(e *model.Expr) { exprs = append(exprs, e) })
		}
	}
	t.numbers = slices.DeleteFunc(numbersIn(exprs), func(n model.Value) bool { return n < 0 })
	return t
}

// deal decides every value of one event, or of the config, from a seed and the
// value's name. Where the seed says to echo, a value is one that the actor holds,
// so that guards on matching identifiers are often true.
type deal struct {
	*twins
	seed uint64
	held *interp.Actor // the old version; nil for the config
}

func (d deal) dice(name string) *rand.Rand {
	h := fnv.New64()
	fmt.Fprint(h, name)
	return rand.New(rand.NewPCG(d.seed, h.Sum64()))
}

// value returns the value with a name on one side.
func (d deal) value(side int, name string, t model.Type) model.Value {
	dice := d.dice(name)
	echo, pick := dice.IntN(4) < int(d.seed%4), dice.IntN(1<<20)
	if echo && d.held != nil && (t.Relative() || t.Kind == model.Token || t.Kind == model.Identity || t.Kind == model.Text) {
		// Of the values of that type, one with the same name is the likeliest to be compared.
		slots := slices.DeleteFunc(slices.Clone(d.held.Slots), func(s *core.Slot) bool { return s.Var == nil || s.Type != t || d.held.Vars[s.Word] == 0 })
		if i := slices.IndexFunc(slots, func(s *core.Slot) bool { return s.Var.Name == name }); i >= 0 {
			pick = i
		}
		if len(slots) > 0 && t.Kind == model.Text {
			return d.text(side, d.names[before].Format(t, d.held.Vars[slots[pick%len(slots)].Word]))
		} else if len(slots) > 0 {
			return d.held.Vars[slots[pick%len(slots)].Word]
		}
	}
	switch t.Kind {
	case model.Bool:
		return model.Value(pick % 2)
	case model.Int:
		return d.numbers[pick%len(d.numbers)]
	case model.Duration:
		return model.Value(pick%twinRange+1) * 1e9
	case model.Token:
		return model.NewToken(pick%twinRange, false)
	case model.Time, model.Ordinal:
		return model.Value(pick%twinRange + 2)
	case model.Identity, model.Opaque:
		return model.ActorID(pick % (twinPeers + 1))
	case model.Text:
		return d.text(side, d.texts[pick%len(d.texts)])
	case model.Enumerated: // by name, in case the other side lists other values
		best := slices.MaxFunc(t.Enum.Values, func(a, b *model.EnumValue) int {
			return d.dice(name+a.Name).IntN(1<<20) - d.dice(name+b.Name).IntN(1<<20)
		})
		return model.Value(best.Index + 1)
	case model.Set, model.Queue:
		return t.With(0, model.ActorID(pick%(twinPeers+1)))
	}
	return 0
}

func (d deal) text(side int, text string) model.Value {
	return model.Value(slices.Index(d.names[side].Table.Texts, text) + 1)
}

// start returns a new actor. A config with a default keeps it, unless it is a switch.
func (d deal) start(side int) (a *interp.Actor, setup []string) {
	config := map[*model.Var]model.Value{}
	for _, v := range d.programs[side].Machine.VarsOf(model.Config) {
		if v.Initial == nil || v.Type.Kind == model.Bool && d.seed > 0 && d.dice(v.Path()).IntN(4) == 0 {
			if config[v] = d.value(side, v.Name, v.Type); v.Type.Kind == model.Bool || v.Type.Kind == model.Enumerated {
				setup = append(setup, v.Name+" = "+d.names[side].Format(v.Type, config[v]))
			}
		}
	}
	return interp.New(d.programs[side], self, config), setup
}

// turn is what one version did about an event.
type turn struct {
	interp.Result
	actor  *interp.Actor // afterwards
	event  interp.Event
	asked  []string
	states string
	acts   []string
}

// give deals an event to one version.
func (d deal) give(side int, a *interp.Actor, trigger string) turn {
	ev := interp.Event{Trigger: d.triggers[trigger][side]}
	fields := ev.Trigger.Fields()
	ev.Fields = make([]model.Value, model.Width(fields))
	for _, f := range fields {
		switch {
		case f.Optional && d.dice("has "+f.Name).IntN(2) == 0:
		case f.Type.Kind != model.List:
			ev.Fields[f.Index] = d.value(side, f.Name, f.Type)
		default:
			ev.Fields[f.Index] = 1
			for _, part := range f.Type.Record.Fields {
				ev.Fields[f.Cells+part.Index] = d.value(side, f.Name+"."+part.Name, part.Type)
			}
		}
	}
	if timer := ev.Trigger.Timer; ev.Trigger.Message != nil || timer != nil && timer.Keyed {
		ev.Sender = model.ActorID(1 + d.dice("sender").IntN(twinPeers))
	}
	t := turn{actor: a.Clone(), event: ev}
	t.Result = t.actor.Step(ev, interp.Host{
		Draw: func(v *model.Var) model.Value { return d.value(side, "draw "+v.Name, v.Type) },
		Now:  func() model.Value { return d.value(side, "now", model.Type{Kind: model.Time}) },
		Ask: func(q *model.Question) model.Value {
			v := d.value(side, q.Name, q.Type)
			if !q.Choice {
				t.asked = append(t.asked, q.Name+" = "+d.names[side].Format(q.Type, v))
			}
			return v
		},
	})
	t.states = strings.Join((&world.Node{Actor: t.actor}).StateNames(), ", ")
	for _, out := range t.Outputs {
		if out.Step.Kind != model.Draw && out.Step.Kind != model.Make {
			t.acts = append(t.acts, d.act(side, out))
		}
	}
	return t
}

// act words an output in full. Its fields are sorted, and the absent ones left out.
func (t *twins) act(side int, out interp.Output) string {
	names := t.names[side]
	var parts []string
	switch s := out.Step; {
	case s.Kind == model.Send:
		parts = t.fields(side, s.Message.Fields, out.Values)
	case s.Kind == model.Do:
		for i, v := range s.Effect.With {
			parts = append(parts, v.Name+" = "+names.Format(v.Type, out.Values[i]))
		}
	case out.Span != nil:
		parts = append(parts, "for "+out.Span.Least.String()+when(out.Span.Most != out.Span.Least, " to "+out.Span.Most.String())+
			when(out.Span.Since != 0, " from time "+names.Format(model.Type{Kind: model.Time}, out.Span.Since)))
	}
	return names.Did(out) + parenthesis(parts)
}

func (t *twins) fields(side int, fields []*model.Field, words []model.Value) (parts []string) {
	for _, f := range fields {
		if words[f.Index] != 0 {
			parts = append(parts, f.Name+" = "+t.names[side].FormatAt(f.Type, words, f.Index, f.Cells))
		}
	}
	slices.Sort(parts)
	return parts
}

// stores words what a version keeps, without what is absent.
func (t *twins) stores(side int, a *interp.Actor) (kept []string) {
	for _, s := range a.Slots {
		if v := s.Var; v != nil && v.Kind != model.Config && a.Vars[s.Word] != 0 {
			kept = append(kept, s.Name+" = "+t.names[side].FormatAt(s.Type, a.Vars, s.Word, s.Cells))
		}
	}
	slices.Sort(kept)
	return kept
}
