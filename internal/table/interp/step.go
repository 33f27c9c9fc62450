package interp

import (
	"slices"
	"time"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// Output is a step that the world outside the machine can see.
type Output struct {
	// Step is of kind Start, Restart, Stop (of a running timer), Draw, Make, Send or Do.
	Step *model.Step
	// Values are a message's words, an effect's arguments, or what was drawn or made.
	Values []model.Value
	// To is the identity that a message is for, or 0 for the group; or a timer's key.
	// A message for a collection is an Output for each member; for an absent identity, none.
	To model.Value
	// Span is how long a timer is started for, if its step says.
	Span *Span
}

// Span is a duration from Least to Most, less the time that has passed since
// Since if that is present, and never less than 0.
type Span struct {
	Least, Most time.Duration
	Since       model.Value
}

// At returns the bounds of the duration when the clock reads now.
func (s Span) At(now model.Value) (least, most time.Duration) {
	var passed time.Duration
	if s.Since != 0 {
		const century = 100 * 365 * 86400 // more would overflow, and a peer's clock may say anything
		passed = time.Duration(min(max(now-s.Since, -century), century)) * time.Second
	}
	return max(s.Least-passed, 0), max(s.Most-passed, 0)
}

// Firing is one rule being taken.
type Firing struct {
	Rule     *model.Rule
	Arms     []*model.Arm // the branches that it took
	From, To *model.State
}

// Result is what an event did.
type Result struct {
	Rule    *model.Rule // the first of Fired; nil when the event was ignored
	Fired   []Firing    // in the order in which they began
	Outputs []Output
	// Hits has bit i if a check of property i was false (always) or true (sometimes).
	Hits uint64
	// Runaway is set when the machines were still signalling each other at the limit.
	Runaway bool
}

// Step applies an event to the actor. The expiry of a timer that is not running
// is no event at all.
func (a *Actor) Step(ev Event, host Host) Result {
	h := a.Handler(ev.Trigger)
	if h == nil {
		return Result{}
	}
	x := execution{Scope: Scope{Actor: a, Sender: ev.Sender, Fields: ev.Fields, Host: host, old: a.Clone(), scratch: make([]model.Value, a.Scratch)}}
	if h.Timer != nil && !a.mark(h.Timer, ev.Sender, false) {
		return Result{}
	}
	x.dispatch(h)
	handled := x.handled
	for len(x.queue) > 0 {
		next := x.queue[0]
		x.queue = x.queue[1:]
		x.dispatch(next)
		x.run(next.After)
	}
	x.handled = handled
	x.run(h.After)
	if len(x.Fired) > 0 {
		x.Rule = x.Fired[0].Rule
	}
	return x.Result
}

// execution is one event in progress.
type execution struct {
	Scope
	Result
	picked [model.MaxParts]*core.Procedure
	queue  []*core.Handler
	posted int
	firing int // the index in Fired of the rule under way
}

func (x *execution) dispatch(h *core.Handler) {
	for _, d := range h.Dispatches {
		x.picked[d.Part.Machine.Place()] = x.pick(d)
	}
	x.handled = 0
	x.run(h.Before)
	for _, d := range h.Dispatches {
		x.fire(d.Part)
	}
}

// fire takes the rule that a part has picked, once.
func (x *execution) fire(part *core.Part) {
	a, place := x.Actor, part.Machine.Place()
	p := x.picked[place]
	if x.picked[place] = nil; p == nil || !a.Has(part) {
		return
	}
	outer, own := x.firing, len(x.Fired)
	x.firing, x.Fired = own, append(x.Fired, Firing{Rule: p.Rule, From: a.StateOf(part)})
	x.handled |= 1 << place
	x.run(p.Body)
	x.firing, x.Fired[own].To = outer, a.StateOf(part)
}

func (x *execution) run(body []*core.Stmt) {
	for _, s := range body {
		switch s.Kind {
		case core.Assign:
			x.assign(s)
		case core.If:
			x.branch(s)
		case core.Choose:
			x.choose(s)
		case core.Emit:
			x.emit(s.Step, s.Output)
		case core.Enter:
			x.Actor.Vars[s.Slot.Word] = model.Value(s.State.Index)
		case core.Call:
			x.run(s.Procedure.Body)
		case core.Give:
			if s.Afresh {
				x.picked[s.Dispatch.Part.Machine.Place()] = x.pick(s.Dispatch)
			}
			x.fire(s.Dispatch.Part)
		case core.Post:
			x.post(s.Handler)
		case core.Check:
			if x.True(s.Value) == (s.Property.Kind == model.Sometimes) {
				x.Hits |= 1 << s.Property.Index
			}
		}
	}
}

func (x *execution) branch(s *core.Stmt) {
	for _, arm := range s.Arms {
		if x.True(arm.If) {
			if arm.Source != nil {
				x.Fired[x.firing].Arms = append(x.Fired[x.firing].Arms, arm.Source)
			}
			x.run(arm.Body)
			return
		}
	}
}

func (x *execution) post(h *core.Handler) {
	switch x.posted++; {
	case x.posted > model.MaxSignals:
		x.Runaway = true
	case h.Trigger.Kind == model.Entry:
		x.queue = slices.Insert(x.queue, 0, h)
	default:
		x.queue = append(x.queue, h)
	}
}

func (x *execution) assign(s *core.Stmt) {
	switch {
	case s.Field != nil:
		x.put(x.fields(s.Slot), s.Field.Index, s.Field.Cells, s.Value)
	case s.Value.Op == core.Compose:
		words := make([]model.Value, model.Width(s.Slot.Message.Fields))
		for i, f := range s.Value.Fields {
			x.put(words, f.Index, f.Cells, s.Value.Args[i])
		}
		copy(x.fields(s.Slot), words)
	default:
		x.put(x.words(s.Slot), s.Slot.Word, s.Slot.Cells, s.Value)
	}
}

func (x *execution) choose(s *core.Stmt) {
	supply, v := x.Host.Draw, model.Value(1)
	switch s.Slot.Type.Kind {
	case model.Opaque:
		supply, v = x.Host.Make, x.Actor.Self
	case model.Token:
		v = model.NewToken(0, false)
	default:
	}
	if supply != nil {
		v = supply(s.Slot.Var)
	}
	x.Actor.Vars[s.Slot.Word] = v
	x.Outputs = append(x.Outputs, Output{Step: s.Step, Values: []model.Value{v}})
}

func (x *execution) emit(step *model.Step, o *core.Output) {
	out, to := Output{Step: step}, []model.Value{0}
	switch {
	case o.To != nil && o.To.Type.Kind == model.Identity:
		if to[0] = x.Eval(o.To); to[0] == 0 {
			return
		}
	case o.To != nil:
		to = o.To.Type.Members(x.Eval(o.To))
	case o.Action == core.Stop:
		to = x.Actor.Keys(o.Slot.Timer)
	}
	for _, a := range o.Args {
		out.Values = append(out.Values, x.Eval(a))
	}
	if o.Action == core.Send {
		out.Values = slices.Clone(x.fields(o.Slot)[:model.Width(o.Slot.Message.Fields)])
	}
	if o.Least != nil {
		out.Span = x.span(o)
	}
	for _, out.To = range to {
		if o.Action == core.Start {
			x.Actor.mark(o.Slot, out.To, true)
		} else if o.Action == core.Stop && !x.Actor.mark(o.Slot, out.To, false) {
			continue
		}
		x.Outputs = append(x.Outputs, out)
	}
}

func (x *execution) span(o *core.Output) *Span {
	least := time.Duration(x.Eval(o.Least))
	span := &Span{Least: least, Most: least}
	if o.Most != nil {
		span.Most = max(least, time.Duration(x.Eval(o.Most)))
	}
	if o.Since != nil {
		span.Since = x.Eval(o.Since)
	}
	return span
}
