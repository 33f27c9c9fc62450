// Package explain asks whether some run of a table's machines explains what one
// sender sent. It runs the core on sets of values, so that inputs, choices,
// config and expiries stay unknown until a message shows them. The sets hold
// all that a real run could have, and more: what it cannot explain, no run does.
package explain

import (
	"errors"
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// mostStates bounds the candidates for one sender, and the ways through one event.
const mostStates = 256

// ErrBound means that the search gave up, and so knows nothing.
var ErrBound = errors.New("there are more than 256 candidate states")

// Unit is the machines of an actor that come from one table. It is followed by
// itself: what it reads of the others may be anything, and their signals may come at any time.
type Unit struct {
	Parts []*model.Machine
	// Sends has, for each message that the unit can send, the first rule that does.
	Sends map[*model.Message]*model.Rule
	// Messages are those that it sends or takes.
	Messages []*model.Message
	// Tells are the other units that it gives signals.
	Tells []*Unit

	*sets
	program  *core.Program
	events   []*core.Handler
	slots    map[*core.Slot]int
	answers  map[*model.Question]int
	control  []int                 // the words that tell candidates apart; the rest are joined
	fresh    []set                 // every word, at the start; those from kept on live for one event
	kept     int                   // the word after it is the clock, and then come the event's fields
	varied   map[*model.Timer]bool // a step gives it a duration
	anywhere []emission
	explored bool
	err      error
}

// The first word is the actor's identity.
const self = 0

// Units cuts up each kind of actor of a table.
func Units(t *model.Table) (all []*Unit) {
	for _, p := range core.Lower(t, nil).Programs {
		var units []*Unit
		for _, m := range p.Machine.Members() {
			// A machine that is declared in the same place as another is of a second inclusion.
			i := slices.IndexFunc(units, func(u *Unit) bool {
				return u.Parts[0].Included == m.Included && !slices.ContainsFunc(u.Parts, func(o *model.Machine) bool { return m.Included != "" && o.Pos == m.Pos })
			})
			if i < 0 {
				i, units = len(units), append(units, &Unit{program: p, sets: newSets()})
			}
			units[i].Parts = append(units[i].Parts, m)
		}
		for _, u := range units {
			u.survey(units)
		}
		all = append(all, units...)
	}
	return all
}

func (u *Unit) owns(m *model.Machine) bool { return slices.Contains(u.Parts, m) }

func (u *Unit) takes(h *core.Handler) bool {
	return slices.ContainsFunc(h.Dispatches, func(d *core.Dispatch) bool { return u.owns(d.Part.Machine) })
}

// survey finds the unit's messages and events, and lays out its words.
func (u *Unit) survey(units []*Unit) {
	u.Sends, u.varied = map[*model.Message]*model.Rule{}, map[*model.Timer]bool{}
	foreign, told := map[*core.Slot]bool{}, map[*core.Handler]bool{}
	var scratch []*core.Slot
	know := func(m *model.Message) {
		if m != nil && !slices.Contains(u.Messages, m) {
			u.Messages = append(u.Messages, m)
		}
	}
	for _, p := range u.program.Procedures {
		core.Walk(p.Body, func(s *core.Stmt) {
			slot := s.Slot
			if o := s.Output; o != nil {
				if slot = o.Slot; o.Least != nil {
					u.varied[slot.Timer] = true
				}
			}
			if !u.owns(p.Part.Machine) {
				foreign[slot], told[s.Handler] = true, true
				return
			}
			if slot != nil && slot.Scratch && !slices.Contains(scratch, slot) {
				scratch = append(scratch, slot)
			}
			if s.Kind == core.Emit && s.Output.Action == core.Send && u.Sends[slot.Message] == nil {
				u.Sends[slot.Message] = s.Rule
				know(slot.Message)
			}
			for _, other := range units {
				if s.Kind == core.Post && other != u && other.takes(s.Handler) && !slices.Contains(u.Tells, other) {
					u.Tells = append(u.Tells, other)
				}
			}
		})
	}
	widest := 0
	for _, h := range u.program.Handlers {
		t := h.Trigger
		if (u.takes(h) || t.Timer != nil && u.owns(t.Timer.Part)) && t.Kind != model.Entry && (t.Input == nil || !t.Input.Internal || told[h]) {
			u.events, widest = append(u.events, h), max(widest, len(t.Fields()))
			know(t.Message)
		}
	}
	u.layOut(foreign, scratch, widest)
}

func (u *Unit) layOut(foreign map[*core.Slot]bool, scratch []*core.Slot, fields int) {
	u.slots, u.answers, u.fresh = map[*core.Slot]int{}, map[*model.Question]int{}, []set{self: anything}
	add := func(s *core.Slot) {
		u.slots[s] = len(u.fresh)
		switch {
		case s.Role == core.Draft:
			u.fresh = append(u.fresh, make([]set, len(s.Message.Fields))...)
		case s.Var != nil && s.Var.Kind == model.Config:
			u.fresh = append(u.fresh, anything)
		default:
			u.fresh = append(u.fresh, zero)
		}
	}
	for _, s := range u.program.Slots {
		if !s.Scratch && u.owns(s.Part) && !foreign[s] {
			if add(s); s.Role == core.State || s.Role == core.Exists {
				u.control = append(u.control, u.slots[s])
			}
		}
	}
	u.kept = len(u.fresh)
	u.fresh = append(u.fresh, slices.Repeat([]set{anything}, 1+fields)...)
	for _, s := range scratch {
		add(s)
	}
	for _, m := range u.Parts {
		for _, q := range m.Questions {
			u.answers[q], u.fresh = len(u.fresh), append(u.fresh, anything)
		}
	}
}

// initial returns the state of an actor that has just been switched on.
func (u *Unit) initial() *run {
	r := u.begin(&run{})
	for _, s := range u.program.Slots {
		if i, ok := u.slots[s]; ok && s.Initial != nil && (s.Var == nil || s.Var.Kind != model.Config) {
			r.words[i] = u.eval(r, s.Initial)
		}
	}
	return r
}
