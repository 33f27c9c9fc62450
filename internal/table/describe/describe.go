// Package describe says what a table needs of a host, in the terms of runtime/host.
package describe

import (
	"encoding/json"
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
	"example.com/shall/runtime/host"
)

// JSON is [Table] as a host.Table gives it.
func JSON(t *model.Table) string {
	text, _ := json.Marshal(Table(t)) // strings and numbers always marshal
	return string(text)
}

// Table describes a table.
func Table(t *model.Table) *host.Description {
	d := &host.Description{Name: t.Name, Title: t.Title}
	for _, p := range core.Lower(t, nil).Programs {
		d.Machines = append(d.Machines, machine(t, p))
	}
	for _, msg := range t.Messages {
		info := host.MessageInfo{Name: msg.Name, Channel: msg.Channel, Sender: t.ReadsSender(msg), Fields: fields(msg.Fields)}
		if msg.RTCP != nil {
			info.Framing = host.RTCP
		} else if msg.Header != nil {
			info.Framing = host.Header
		}
		d.Messages = append(d.Messages, info)
	}
	return d
}

func machine(t *model.Table, p *core.Program) host.MachineInfo {
	m := p.Machine
	info := host.MachineInfo{Name: m.Name}
	for _, part := range m.Members() {
		info.Parts = append(info.Parts, partInfo(part))
	}
	for _, in := range m.Offered() {
		kind := host.User
		if in.Signal {
			kind = host.Signal
		}
		info.Inputs = append(info.Inputs, host.InputInfo{Kind: kind, Name: in.Path(), Values: fields(in.Fields)})
	}
	for _, msg := range t.Messages {
		if p.Handler(model.Trigger{Kind: model.Receive, Message: msg}) != nil {
			info.Receives = append(info.Receives, msg.Name)
		}
	}
	for _, v := range m.VarsOf(model.Config) {
		info.Config = append(info.Config, config(t, v))
	}
	for _, v := range m.VarsOf(model.Stored, model.Flag) {
		info.Stored = append(info.Stored, value(v.Path(), v.Type))
	}
	for _, timer := range m.Timers {
		info.Timers = append(info.Timers, host.TimerInfo{Name: timer.Path(), Default: timer.Default, Maximum: timer.Maximum, Setting: timer.Setting, Keyed: timer.Keyed})
	}
	for _, e := range m.Effects {
		effect := host.EffectInfo{Name: e.Path()}
		for _, v := range e.With {
			effect.Args = append(effect.Args, value(v.Name, v.Type))
		}
		info.Effects = append(info.Effects, effect)
	}
	needs(p, &info)
	return info
}

// needs notes what the steps and guards ask of the host.
func needs(p *core.Program, info *host.MachineInfo) {
	add := func(list *[]string, name string) {
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	asked := map[*model.Question]bool{}
	p.Walk(func(s *core.Stmt) {
		switch o := s.Output; {
		case s.Kind == core.Choose && s.Slot.Type.Kind == model.Opaque:
			add(&info.Makes, s.Slot.Name)
		case s.Kind == core.Choose:
			add(&info.Draws, s.Slot.Name)
		case o == nil:
		case o.Action == core.Send:
			add(&info.Sends, o.Slot.Message.Name)
		case o.Action == core.Start && o.Least == nil:
			info.Timers[o.Slot.Timer.Index].Own = true
		case o.Since != nil:
			info.Clock = true
		}
	}, func(e *core.Expr) {
		info.Clock, asked[e.Question] = info.Clock || e.Op == core.Now, true
	})
	for _, q := range p.Machine.Questions {
		if asked[q] && q.Choice {
			info.Choices = append(info.Choices, q.Path())
		} else if asked[q] {
			question := value(q.Path(), q.Type)
			question.Optional = q.Optional
			info.Questions = append(info.Questions, question)
		}
	}
}

func partInfo(m *model.Machine) host.PartInfo {
	info := host.PartInfo{Name: m.Name, Included: m.Included, Created: m.Created}
	for _, s := range m.States {
		info.States = append(info.States, host.StateInfo{Name: s.Name, Title: s.Title, Final: s.Final})
	}
	for kind, clause := range m.Unhandled {
		if clause == "" {
			continue
		}
		if info.Unhandled == nil {
			info.Unhandled = map[string]string{}
		}
		info.Unhandled[model.TriggerKind(kind).String()] = clause
	}
	return info
}

func fields(fields []*model.Field) (infos []host.ValueInfo) {
	for _, f := range fields {
		info := value(f.Name, f.Type)
		info.Optional = f.Optional
		infos = append(infos, info)
	}
	return infos
}

func value(name string, t model.Type) host.ValueInfo {
	info := host.ValueInfo{Name: name, Type: t.String()}
	if t.Enum != nil {
		info.Options = model.Names(t.Enum.Values)
	} else if t.Record != nil {
		info.Fields = fields(t.Record.Fields)
	}
	return info
}

func config(t *model.Table, v *model.Var) host.ValueInfo {
	info := value(v.Path(), v.Type)
	if info.Setting = v.Setting; v.Initial == nil {
		return info
	}
	switch c := v.Initial.Const; {
	case c == 0:
		info.Default = &host.Value{Name: info.Name}
	case v.Type.Kind == model.Text:
		info.Default = new(host.Text(info.Name, t.Texts[c-1]))
	case v.Type.Kind == model.Enumerated:
		info.Default = new(host.Text(info.Name, v.Type.Enum.Values[c-1].Name))
	default:
		info.Default = new(host.Number(info.Name, int64(c)))
	}
	return info
}
