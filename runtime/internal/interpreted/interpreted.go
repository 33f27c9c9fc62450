// Package interpreted gives a table that was loaded at run time the shape of
// runtime/host, so that it runs where a generated package would, with no rebuild.
package interpreted

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/describe"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/codec"
	"example.com/shall/runtime/host"
)

type table struct {
	*codec.Codec
	model    *model.Table
	programs []*program
	describe func() string
}

// program is a kind of actor, with what a host calls by name.
type program struct {
	*core.Program
	triggers   map[[2]string]model.Trigger // by the kind and name of an event
	vars       map[string]*core.Slot
	parts      map[string]*core.Part
	identities int // how many it can tell apart at once
}

// New returns a table on the interpreter.
func New(t *model.Table) host.Table {
	h := &table{Codec: codec.New(t), model: t, describe: sync.OnceValue(func() string { return describe.JSON(t) })}
	for _, p := range core.Lower(t, nil).Programs {
		h.programs = append(h.programs, index(t, p))
	}
	return h
}

func index(t *model.Table, lowered *core.Program) *program {
	p := &program{
		Program: lowered, triggers: map[[2]string]model.Trigger{}, vars: map[string]*core.Slot{},
		parts: map[string]*core.Part{"": lowered.Parts[0]}, identities: MostIdentities,
	}
	for _, in := range p.Machine.Offered() {
		kind := host.User
		if in.Signal {
			kind = host.Signal
		}
		p.triggers[[2]string{kind, in.Path()}] = model.Trigger{Kind: model.User, Input: in}
	}
	for _, msg := range t.Messages {
		p.triggers[[2]string{host.Receive, msg.Name}] = model.Trigger{Kind: model.Receive, Message: msg}
	}
	for _, timer := range p.Machine.Timers {
		p.triggers[[2]string{host.Expiry, timer.Path()}] = model.Trigger{Kind: model.Expiry, Timer: timer}
	}
	for _, v := range p.Machine.VarsOf(model.Config, model.Stored, model.Flag) {
		if p.vars[v.Path()] = p.Slots[v.Index]; v.Type.Kind == model.Queue {
			p.identities = MostQueued
		}
	}
	for _, part := range p.Parts {
		p.parts[part.Machine.Name] = part
	}
	return p
}

func (t *table) Describe() string { return t.describe() }

func (t *table) New(name, self string, config []host.Value, env host.Env) (host.Machine, error) {
	i := slices.IndexFunc(t.programs, func(p *program) bool { return p.Machine.Name == name || name == "" && len(t.programs) == 1 })
	if i < 0 {
		return nil, fmt.Errorf("table %s has no machine %q", t.model.Name, name)
	}
	p := t.programs[i]
	m := &machine{table: t, program: p, env: env, values: newValues(p.identities, t.model.Texts)}
	given := map[*model.Var]model.Value{}
	for _, v := range config {
		slot := p.vars[v.Name]
		if slot == nil || slot.Var.Kind != model.Config {
			return nil, fmt.Errorf("%w: no config is called %q", host.Invalid, v.Name)
		}
		given[slot.Var] = m.word(slot.Type, v)
	}
	m.actor = interp.New(p.Program, m.word(model.Type{Kind: model.Identity}, host.Text("self", self)), given)
	m.host = interp.Host{
		Draw: func(v *model.Var) model.Value {
			return m.word(v.Type, host.Number(v.Name, int64(env.Draw(v.Path()))&largest(v.Type)))
		},
		Make: func(v *model.Var) model.Value { return m.word(v.Type, host.Text(v.Name, env.Make(v.Path()))) },
		Ask:  func(q *model.Question) model.Value { return m.word(q.Type, env.Ask(q.Path())) },
		Now:  m.clock,
	}
	return m, m.err
}

type machine struct {
	values
	table   *table
	program *program
	actor   *interp.Actor
	env     host.Env
	host    interp.Host
	now     model.Value // 0 until the event in hand reads the clock
	fired   []host.Firing
}

func (m *machine) clock() model.Value {
	if m.now == 0 {
		m.now = model.Value(m.env.Now().Unix()) + 1
	}
	return m.now
}

func (m *machine) event(ev host.Event) (interp.Event, error) {
	trigger, known := m.program.triggers[[2]string{ev.Kind, ev.Name}]
	if !known {
		return interp.Event{}, fmt.Errorf("the machine has no event %q", ev.Kind+" "+ev.Name)
	}
	m.err = nil
	e := interp.Event{Trigger: trigger, Sender: m.word(model.Type{Kind: model.Identity}, host.Text("sender", ev.Peer)), Fields: m.pack(trigger.Fields(), ev.Values)}
	return e, m.err
}

// Step tells the Env of timers, messages and effects once all the rules have run.
func (m *machine) Step(ev host.Event) ([]host.Firing, error) {
	m.sweep(m.actor)
	e, err := m.event(ev)
	if err != nil {
		return nil, err
	}
	m.now = 0
	result := m.actor.Step(e, m.host)
	if err = m.err; result.Runaway {
		err = errors.Join(err, host.Runaway)
	}
	for _, o := range result.Outputs {
		m.carryOut(o)
	}
	m.fired = m.fired[:0]
	for _, f := range result.Fired {
		m.fired = append(m.fired, host.Firing{
			Part: f.Rule.Part.Name, Clause: f.Rule.Clause, Case: f.Rule.Case, Title: f.Rule.Title, From: f.From.Name, To: f.To.Name,
		})
	}
	return m.fired, err
}

func (m *machine) carryOut(o interp.Output) {
	switch s, peer := o.Step, m.identities.text(o.To); s.Kind {
	case model.Start, model.Restart:
		t := host.Timer{Name: s.Timer.Path(), Key: peer, Own: o.Span == nil}
		if o.Span != nil {
			if o.Span.Since != 0 {
				m.clock()
			}
			t.Least, t.Most = o.Span.At(m.now)
		}
		m.env.Start(t)
	case model.Stop:
		m.env.Stop(s.Timer.Path(), peer)
	case model.Send:
		msg := host.Message{Name: s.Message.Name, Channel: s.Message.Channel, To: peer, Values: m.unpack(s.Message.Fields, o.Values)}
		if s.Message.OnWire() {
			msg.Data, msg.Err = m.table.Encode(host.Event{Name: msg.Name, Values: msg.Values})
		}
		m.env.Send(msg)
	case model.Do:
		var args []host.Value
		for i, v := range s.Effect.With {
			args = append(args, m.value(v.Name, v.Type, o.Values[i]))
		}
		m.env.Do(s.Effect.Path(), args)
	}
}

func (m *machine) Can(ev host.Event) bool {
	defer func(err error, now model.Value) { m.err, m.now = err, now }(m.err, m.now) // a Step may be under way
	m.now = 0
	e, err := m.event(ev)
	return err == nil && m.actor.Match(e, m.host) != nil
}

func (m *machine) State(part string) string {
	if p := m.program.parts[part]; p != nil && m.actor.Has(p) {
		return m.actor.StateOf(p).Name
	}
	return ""
}

func (m *machine) Value(name string) (host.Value, bool) {
	slot := m.program.vars[name]
	if slot == nil {
		return host.Value{Name: name}, false
	}
	return m.stored(name, slot.Type, m.actor.Vars, slot.Word, slot.Cells), true
}

func (m *machine) Running(timer, key string) bool {
	t := m.program.triggers[[2]string{host.Expiry, timer}].Timer
	return t != nil && slices.ContainsFunc(m.actor.Keys(t), func(k model.Value) bool { return key == "" || m.identities.text(k) == key })
}
