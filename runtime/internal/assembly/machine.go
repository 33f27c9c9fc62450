package assembly

import (
	"errors"
	"fmt"

	"example.com/shall/internal/table/model"
	"example.com/shall/runtime/host"
)

type machine struct {
	table  *table
	pieces []host.Machine
	told   []tell // in the event in hand
	fired  []host.Firing
}

func (t *table) New(_, self string, config []host.Value, env host.Env) (host.Machine, error) {
	m, configs := &machine{table: t}, make([][]host.Value, len(t.pieces))
	for _, v := range config {
		i, inner := t.find(v.Name)
		if i < 0 {
			return nil, fmt.Errorf("%w: no config is called %q", host.Invalid, v.Name)
		}
		v.Name = inner
		configs[i] = append(configs[i], v)
	}
	for i, p := range t.pieces {
		inner, err := p.New("", self, configs[i], &pieceEnv{env, p, m})
		if err != nil {
			return nil, err
		}
		m.pieces = append(m.pieces, inner)
	}
	return m, nil
}

func (m *machine) Step(ev host.Event) ([]host.Firing, error) {
	i, inner := m.table.find(ev.Name)
	if i < 0 {
		return nil, fmt.Errorf("the machine has no event %q", ev.Kind+" "+ev.Name)
	}
	ev.Name, m.told, m.fired = inner, m.told[:0], m.fired[:0]
	err := m.step(i, ev)
	for n := 0; n < len(m.told); n++ {
		if n == model.MaxSignals {
			return m.fired, errors.Join(err, host.Runaway)
		}
		err = errors.Join(err, m.step(m.told[n].piece, host.Event{Kind: host.Signal, Name: m.told[n].signal}))
	}
	return m.fired, err
}

func (m *machine) step(i int, ev host.Event) error {
	fired, err := m.pieces[i].Step(ev)
	for _, f := range fired {
		f.Part = m.table.pieces[i].part(f.Part)
		m.fired = append(m.fired, f)
	}
	return err
}

func (m *machine) Can(ev host.Event) bool {
	i, inner := m.table.find(ev.Name)
	ev.Name = inner
	return i >= 0 && m.pieces[i].Can(ev)
}

func (m *machine) State(part string) string {
	if i, inner := m.table.find(part); i >= 0 || part == "" {
		return m.pieces[max(i, 0)].State(inner)
	}
	return ""
}

func (m *machine) Value(name string) (v host.Value, ok bool) {
	if i, inner := m.table.find(name); i >= 0 {
		v, ok = m.pieces[i].Value(inner)
	}
	v.Name = name
	return v, ok
}

func (m *machine) Running(timer, key string) bool {
	i, inner := m.table.find(timer)
	return i >= 0 && m.pieces[i].Running(inner, key)
}

// evaluated lists what an answer may be made of.
var evaluated = []model.Op{model.OpConst, model.OpOf, model.OpState, model.OpVar, model.OpEq, model.OpOr}

// eval gives a state or a value of an enumeration by its name.
func (m *machine) eval(e *model.Expr) host.Value {
	switch e.Op {
	case model.OpOf:
		return m.eval(e.Args[0])
	case model.OpState:
		return host.Text("", m.State(e.Machine.Name))
	case model.OpVar:
		v, _ := m.Value(e.Var.Path())
		return v
	case model.OpEq:
		a, b := m.eval(e.Args[0]), m.eval(e.Args[1])
		return host.Bool("", a.Number == b.Number && a.Text == b.Text)
	case model.OpOr:
		return host.Bool("", m.eval(e.Args[0]).Present || m.eval(e.Args[1]).Present)
	}
	if e.Type.Kind == model.Bool {
		return host.Bool("", e.Const != 0)
	} else if e.State != nil {
		return host.Text("", e.State.Name)
	}
	return host.Text("", e.Name)
}

// pieceEnv gives the host a piece's names as the whole has them.
type pieceEnv struct {
	host.Env
	piece   *piece
	machine *machine
}

func (e *pieceEnv) Draw(variable string) uint32 { return e.Env.Draw(e.piece.outer(variable)) }
func (e *pieceEnv) Make(variable string) string { return e.Env.Make(e.piece.outer(variable)) }
func (e *pieceEnv) Stop(timer, key string)      { e.Env.Stop(e.piece.outer(timer), key) }

func (e *pieceEnv) Ask(question string) host.Value {
	question = e.piece.outer(question)
	if answer := e.machine.table.answers[question]; answer != nil {
		return e.machine.eval(answer)
	}
	return e.Env.Ask(question)
}

func (e *pieceEnv) Start(t host.Timer) {
	t.Name = e.piece.outer(t.Name)
	e.Env.Start(t)
}

func (e *pieceEnv) Send(m host.Message) {
	m.Name, m.Channel = e.piece.name+"_"+m.Name, e.piece.channel
	e.Env.Send(m)
}

func (e *pieceEnv) Do(effect string, args []host.Value) {
	effect = e.piece.outer(effect)
	e.Env.Do(effect, args)
	e.machine.told = append(e.machine.told, e.machine.table.tells[effect]...)
}
