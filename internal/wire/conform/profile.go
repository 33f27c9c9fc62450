package conform

import (
	"fmt"
	"slices"
	"time"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// profile is what a table lets the UE that starts a call put on the wire. It is
// found by running the table's own rules, so it holds for any table.
type profile struct {
	machine   *model.Machine
	opening   *emission                    // sent when the user starts a call
	repeat    *timed                       // sends it again; may be nil
	limit     *timed                       // ends the call; may be nil
	sent      map[*model.Message]*emission // everything that the originator sends in its call
	id        string                       // the value that names a call
	constants []*model.EnumValue           // by field of the opening: the named value that it always has, or nil
	// extended is the rule by which hearing its own announcement restarts the
	// originator's limit, or nil.
	extended *model.Rule
}

// emission is a message as a rule sends it.
type emission struct {
	message *model.Message
	rule    *model.Rule
	closes  bool          // the call is over once it is sent
	values  []*model.Expr // by field: what the rule sets it to
}

type timed struct {
	timer *model.Timer
	rule  *model.Rule
	after time.Duration
}

// newProfile finds the first input that draws a token and sends it in a message
// with a wire layout, and tries every input and expiry in the state that follows.
// It returns nil if there is none.
func newProfile(t *model.Table, timers map[string]time.Duration) (*profile, error) {
	for _, m := range t.Machines {
		program := core.LowerMachine(m, nil)
		for _, in := range m.Inputs {
			a := interp.New(program, model.ActorID(0), nil)
			result := a.Step(interp.Event{Trigger: model.Trigger{Kind: model.User, Input: in}, Fields: make([]model.Value, model.Width(in.Fields))}, interp.Host{})
			for _, out := range sends(result) {
				p := &profile{machine: result.Rule.Part, opening: emissionOf(result.Rule, out)}
				if p.id = drawn(result.Rule, p.opening); p.id != "" && (!t.Pooled || !mutual(program, out)) {
					p.constants = constants(result.Rule, p.opening)
					p.explore(t, a, out.Values)
					return p, p.setTimers(timers)
				}
			}
		}
	}
	return nil, nil
}

// mutual reports whether a call is no broadcast: its opening is for one peer, or
// one who hears it sends something too, at once or when a timer expires.
func mutual(program *core.Program, opening interp.Output) bool {
	a := interp.New(program, model.ActorID(1), nil)
	heard := a.Step(interp.Event{Trigger: model.Trigger{Kind: model.Receive, Message: opening.Step.Message}, Sender: model.ActorID(0), Fields: opening.Values}, interp.Host{})
	return opening.To != 0 || len(sends(heard)) > 0 || slices.ContainsFunc(program.Machine.Timers, func(t *model.Timer) bool {
		return len(sends(a.Clone().Step(interp.Event{Trigger: model.Trigger{Kind: model.Expiry, Timer: t}}, interp.Host{}))) > 0
	})
}

// concerns reports whether a rule of the originator's machine takes an event.
func (p *profile) concerns(t model.Trigger) bool {
	return slices.ContainsFunc(p.machine.Rules, func(r *model.Rule) bool { return r.Handles(t) })
}

func sends(r interp.Result) []interp.Output {
	return slices.DeleteFunc(slices.Clone(r.Outputs), func(o interp.Output) bool {
		return o.Step.Kind != model.Send || o.Step.Message.Header == nil
	})
}

func emissionOf(r *model.Rule, out interp.Output) *emission {
	e := &emission{message: out.Step.Message, rule: r, values: make([]*model.Expr, len(out.Step.Message.Fields))}
	for _, s := range r.Steps[:slices.Index(r.Steps, out.Step)+1] {
		if s.Message == e.message {
			for _, a := range s.Fields {
				e.values[a.Field.Index] = a.Value
			}
		}
	}
	return e
}

func drawn(r *model.Rule, e *emission) string {
	for _, s := range r.Steps {
		if s.Kind == model.Draw && e.field(s.Var.Name) >= 0 {
			return s.Var.Name
		}
	}
	return ""
}

func constants(r *model.Rule, e *emission) []*model.EnumValue {
	all := make([]*model.EnumValue, len(e.values))
	for i, value := range e.values {
		for _, s := range r.Steps {
			if value != nil && value.Op == model.OpVar && s.Var == value.Var && s.Value != nil {
				value = s.Value
			}
		}
		if t := e.message.Fields[i].Type; t.Kind == model.Enumerated && value != nil && value.Op == model.OpConst {
			if n := slices.IndexFunc(t.Enum.Values, func(v *model.EnumValue) bool { return v.Name == value.Name }); n >= 0 {
				all[i] = t.Enum.Values[n]
			}
		}
	}
	return all
}

// field returns the index of the field that is set to a value, or -1.
func (e *emission) field(value string) int {
	return slices.IndexFunc(e.values, func(x *model.Expr) bool { return x != nil && x.String() == value })
}

func (p *profile) explore(t *model.Table, inCall *interp.Actor, announced []model.Value) {
	p.sent = map[*model.Message]*emission{p.opening.message: p.opening}
	for _, trigger := range t.Triggers(inCall.Machine) {
		if trigger.Kind == model.Receive || !p.concerns(trigger) {
			continue
		}
		a := inCall.Clone()
		result := a.Step(interp.Event{Trigger: trigger, Fields: make([]model.Value, model.Width(trigger.Fields()))}, interp.Host{})
		over := result.Rule != nil && a.StateOf(a.Parts[p.machine.Place()]) == p.machine.States[0]
		if over && trigger.Timer != nil && p.limit == nil {
			p.limit = &timed{timer: trigger.Timer, rule: result.Rule}
		}
		for _, out := range sends(result) {
			e := emissionOf(result.Rule, out)
			e.closes = over
			if e.message == p.opening.message && trigger.Timer != nil && a.Running(trigger.Timer) && p.repeat == nil {
				p.repeat = &timed{timer: trigger.Timer, rule: result.Rule}
			}
			if p.sent[e.message] == nil && e.field(p.id) >= 0 {
				p.sent[e.message] = e
			}
		}
	}
	receive := model.Trigger{Kind: model.Receive, Message: p.opening.message}
	result := inCall.Clone().Step(interp.Event{Trigger: receive, Sender: model.ActorID(1), Fields: announced}, interp.Host{})
	if p.limit != nil && slices.ContainsFunc(result.Outputs, func(o interp.Output) bool {
		return o.Step.Timer == p.limit.timer && o.Step.Kind != model.Stop
	}) {
		p.extended = result.Rule
	}
}

func (p *profile) setTimers(timers map[string]time.Duration) error {
	for _, t := range []*timed{p.repeat, p.limit} {
		if t == nil {
			continue
		}
		if t.after = timers[t.timer.Name]; t.after == 0 {
			t.after = t.timer.Default
		}
		if t.after <= 0 {
			return fmt.Errorf("the table gives timer %s no default; give one with --timer %[1]s=DURATION", t.timer.Name)
		}
	}
	return nil
}

// steady reports whether a value cannot change while the call goes on: no rule
// that keeps the originator in its state writes to it.
func (p *profile) steady(value *model.Expr) bool {
	m := p.machine
	steady, state := value != nil, p.opening.rule.Target(m.States[0])
	value.Walk(func(e *model.Expr) {
		for _, r := range m.Rules {
			if e.Op == model.OpVar && slices.Contains(r.In, state) && r.Target(state) == state &&
				slices.ContainsFunc(r.Steps, func(s *model.Step) bool { return s.Var == e.Var }) {
				steady = false
			}
		}
	})
	return steady
}

// configured reports whether a value comes from the UE's configuration, as a
// group ID does. Calls that differ in one belong to different machines.
func configured(value *model.Expr) bool {
	return value.Op == model.OpVar && (value.Var.Kind == model.Config || value.Var.Initial != nil && configured(value.Var.Initial))
}
