// Package assembly joins tables that were generated or loaded one by one, as a
// table that includes them says. So one of them can be replaced, and the others
// still run as they were compiled.
package assembly

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/runtime/host"
)

// piece is one include.
type piece struct {
	host.Table
	name, channel string
	single        bool // its machine has no parts, and so takes the include's name
}

// outer returns the whole's name for a part, or for something that a part declares.
func (p *piece) outer(inner string) string {
	if p.single {
		return p.name + "." + inner
	}
	return p.name + "_" + inner
}

func (p *piece) part(inner string) string {
	if p.single {
		return p.name
	}
	return p.outer(inner)
}

type tell struct {
	piece  int
	signal string
}

type table struct {
	pieces      []*piece
	tells       map[string][]tell      // by effect
	answers     map[string]*model.Expr // by question
	description string
}

// New returns the one actor of whole, with what pick gives in the place of each
// table that it includes. The includes' names must hold no underscore.
func New(whole *model.Table, pick func(included string) host.Table) (host.Table, error) {
	t, actor := &table{tells: map[string][]tell{}, answers: map[string]*model.Expr{}}, whole.Machines[0]
	d := &host.Description{Name: whole.Name, Title: whole.Title, Machines: []host.MachineInfo{{Name: actor.Name}}}
	for _, q := range actor.Questions {
		if q.Answer != nil {
			t.answers[q.Path()] = q.Answer
		}
	}
	for _, part := range actor.Parts {
		name, _, _ := strings.Cut(part.Name, "_")
		if i, _ := t.find(name); i >= 0 {
			continue
		}
		p := &piece{Table: pick(part.Included), name: name}
		if i := slices.IndexFunc(whole.Messages, func(m *model.Message) bool { return strings.HasPrefix(m.Name, name+"_") }); i >= 0 {
			p.channel = whole.Messages[i].Channel
		}
		inner, err := host.Describe(p.Table)
		if err != nil {
			return nil, err
		}
		t.pieces = append(t.pieces, p)
		t.describe(d, p, inner)
	}
	if err := t.connect(actor, &d.Machines[0]); err != nil {
		return nil, err
	}
	text, err := json.Marshal(d)
	t.description = string(text)
	return t, err
}

// find returns the piece that one of the whole's names belongs to, or -1, and its own name for it.
func (t *table) find(outer string) (int, string) {
	name, inner := outer, ""
	if i := strings.IndexAny(outer, "_. "); i >= 0 {
		name, inner = outer[:i], outer[i+1:]
	}
	return slices.IndexFunc(t.pieces, func(p *piece) bool { return p.name == name }), inner
}

func (t *table) describe(d *host.Description, p *piece, inner *host.Description) {
	whole, m := &d.Machines[0], inner.Machines[0]
	p.single = len(m.Parts) == 1
	message := func(name string) string { return p.name + "_" + name }
	input := func(in *host.InputInfo) {
		if in.Kind == host.Signal {
			in.Name = p.outer(in.Name)
		} else {
			in.Name = p.name + " " + in.Name
		}
	}
	name, value := func(s *string) { *s = p.outer(*s) }, func(v *host.ValueInfo) { v.Name = p.outer(v.Name) }
	add(&d.Messages, inner.Messages, func(m *host.MessageInfo) { m.Name, m.Channel = message(m.Name), cmp.Or(p.channel, m.Channel) })
	add(&whole.Parts, m.Parts, func(part *host.PartInfo) { part.Name, part.Included = p.part(part.Name), inner.Name })
	add(&whole.Inputs, m.Inputs, input)
	add(&whole.Receives, m.Receives, func(s *string) { *s = message(*s) })
	add(&whole.Sends, m.Sends, func(s *string) { *s = message(*s) })
	add(&whole.Config, m.Config, value)
	add(&whole.Stored, m.Stored, value)
	add(&whole.Timers, m.Timers, func(timer *host.TimerInfo) { name(&timer.Name) })
	add(&whole.Effects, m.Effects, func(e *host.EffectInfo) { name(&e.Name) })
	add(&whole.Questions, m.Questions, value)
	add(&whole.Choices, m.Choices, name)
	add(&whole.Draws, m.Draws, name)
	add(&whole.Makes, m.Makes, name)
	whole.Clock = whole.Clock || m.Clock
}

func add[T any](to *[]T, more []T, rename func(*T)) {
	for _, item := range more {
		rename(&item)
		*to = append(*to, item)
	}
}

// connect takes the whole's connections, and checks that the pieces have what they name.
func (t *table) connect(actor *model.Machine, info *host.MachineInfo) (err error) {
	lacks := func(what, name string) {
		err = errors.Join(err, fmt.Errorf("%s is joined to the other machines by the %s %s, which it lacks", actor.Name, what, name))
	}
	for _, e := range actor.Effects {
		for _, s := range e.Then {
			if s.Kind != model.Tell {
				return fmt.Errorf("%s: a connection that does more than tell cannot be assembled", e.Path())
			}
			signal := s.Signal.Path()
			if !slices.ContainsFunc(info.Inputs, func(in host.InputInfo) bool { return in.Name == signal }) {
				lacks("signal", signal)
			}
			i, inner := t.find(signal)
			t.tells[e.Path()] = append(t.tells[e.Path()], tell{i, inner})
		}
	}
	for _, q := range info.Questions {
		t.answers[q.Name].Walk(func(e *model.Expr) {
			switch {
			case !slices.Contains(evaluated, e.Op):
				err = errors.Join(err, fmt.Errorf("the answer to %s cannot be assembled", q.Name))
			case e.Op == model.OpVar && !slices.ContainsFunc(info.Stored, func(v host.ValueInfo) bool { return v.Name == e.Var.Path() }):
				lacks("stored value", e.Var.Path())
			}
		})
	}
	info.Inputs = slices.DeleteFunc(info.Inputs, func(in host.InputInfo) bool { return in.Kind == host.Signal })
	info.Questions = slices.DeleteFunc(info.Questions, func(q host.ValueInfo) bool { return t.answers[q.Name] != nil })
	return err
}

func (t *table) Describe() string { return t.description }

func (t *table) Decode(channel string, data []byte) (ev host.Event, rest []byte, err error) {
	err = host.UnknownMessage
	for _, p := range t.pieces {
		if p.channel != channel {
			continue
		}
		if ev, rest, err = p.Decode("", data); err == nil {
			ev.Name = p.name + "_" + ev.Name
		}
		if host.FaultOf(err) != host.UnknownMessage {
			break
		}
	}
	return ev, rest, err
}

func (t *table) Encode(ev host.Event) ([]byte, error) {
	i, inner := t.find(ev.Name)
	if i < 0 {
		return nil, fmt.Errorf("%w: %q", host.UnknownMessage, ev.Name)
	}
	ev.Name = inner
	return t.pieces[i].Encode(ev)
}
