package explain

import (
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// Message is one that was seen.
type Message struct {
	*model.Message
	// Values has one value for each field, or a list's keys. Tokens are their
	// number + 1, and what is text has any number of its own. It is nil if the
	// fields may be anything, as they are in a message with no layout.
	Values [][]model.Value
}

// Verdict is how far a message can be explained.
type Verdict int

// The verdicts, from the best.
const (
	Explained  Verdict = iota // by a run that sent just what was seen, and heard no more
	OtherValue                // such a run sends the message, but not with that value of Field
	OutOfTurn                 // no such run sends the message now
	Never                     // no run at all sends it with that value of Field
)

// Explanation is what was found for a message.
type Explanation struct {
	Verdict Verdict
	Field   *model.Field
	Rules   []*model.Rule   // those that explain it with the fewest hidden changes of state, or else that come nearest
	Causes  []model.Trigger // the events on which they do
	Due     *model.Timer    // set if the only cause is the expiry of a timer that the sender's last message started

	hidden int
}

// Sender is the states that one instance of a unit may be in. It starts in any
// that the unit can reach, since a capture may begin at any time.
type Sender struct {
	unit    *Unit
	states  []*run
	started []*model.Timer
}

// NewSender returns a sender of which nothing is known.
func (u *Unit) NewSender() *Sender { return &Sender{unit: u} }

// emission is an event that sends.
type emission struct {
	*run
	cause  model.Trigger
	hidden int // changes of state before it
}

func shown(d draft) bool { return d.message.OnWire() }

// explore returns the states that hidden events lead to, and the events that then
// send. If free, any message may come, and any that is sent may go unseen.
func (u *Unit) explore(from []*run, heard []Message, free bool) (states []*run, sending []emission) {
	type event struct {
		handler *core.Handler
		fields  []set
	}
	var events []event
	for _, h := range u.events {
		if m := h.Trigger.Message; m == nil || free || !m.OnWire() {
			events = append(events, event{handler: h})
			continue
		}
		for _, m := range heard {
			if m.Message == h.Trigger.Message {
				events = append(events, event{h, u.fieldsOf(m)})
			}
		}
	}
	var work, depths []int
	reach := func(r *run, depth int) {
		var at int
		var grew bool
		if states, at, grew = u.merge(states, r); grew && !slices.Contains(work, at) {
			work = append(work, at)
		}
		if at == len(depths) {
			depths = append(depths, depth)
		}
	}
	for _, r := range from {
		reach(r.clone(), 0)
	}
	sends := map[int][]emission{}
	for len(work) > 0 && u.err == nil {
		at := work[0]
		if work, sends[at] = work[1:], nil; len(states[at].out) > 0 { // the rest of an event comes first
			sends[at] = []emission{{run: states[at]}}
			continue
		}
		for _, e := range events {
			for _, r := range u.step(states[at], e.handler, e.fields) {
				if len(r.out) > 0 {
					sends[at] = append(sends[at], emission{r, e.handler.Trigger, depths[at]})
					if !free && slices.ContainsFunc(r.out, shown) {
						continue
					}
					r = &run{words: slices.Clone(r.words)}
				}
				reach(r, depths[at]+1)
			}
		}
	}
	for at := range states {
		sending = append(sending, sends[at]...)
	}
	return states, sending
}

func (u *Unit) fieldsOf(m Message) (fields []set) {
	for i, values := range m.Values {
		if values = slices.Clone(values); collection(m.Fields[i].Type) {
			values = append(values, 0)
		}
		fields = append(fields, u.of(values...))
	}
	return fields
}

// fit narrows a run to where its first draft is a message. It returns the field that cannot be, or nil.
func (u *Unit) fit(r *run, m Message, judged scope) *model.Field {
	for i, values := range m.Values {
		f, w := m.Fields[i], r.out[0].fields[i]
		switch {
		case !judged(r.out[0].rule, f):
		case !f.Optional && f.Type.Optional() && w.set != anything && u.has(w.set, 0) && (w.set == zero || !u.has(w.set, values[0])):
			// A mandatory field that the table leaves absent is the host's to fill.
		case slices.ContainsFunc(values, func(v model.Value) bool { return !u.has(w.set, v) }):
			return f
		case !collection(f.Type):
			r.learn(w.origin, u.of(values[0]))
		}
	}
	return nil
}

// scope picks the fields in which a message must be as a rule sends it.
type scope func(*model.Rule, *model.Field) bool

func every(*model.Rule, *model.Field) bool { return true }

// spoken leaves out the optional fields of which a rule says nothing, since equipment may add them.
func spoken(r *model.Rule, f *model.Field) bool {
	set := !f.Optional
	r.Walk(func(s *model.Step) {
		set = set || s.Field == f
		for _, a := range s.Fields {
			set = set || a.Field == f
		}
	})
	return set
}

// best is match, in every field if that can be.
func (u *Unit) best(sending []emission, m Message, free bool) (Explanation, []*run) {
	if x, after := u.match(sending, m, free, every); x.Verdict != OtherValue {
		return x, after
	}
	return u.match(sending, m, free, spoken)
}

// binding picks the fields on which a proof may rest. Equipment may add what is
// optional, and a number may be rounded or wrap on the wire.
func binding(_ *model.Rule, f *model.Field) bool {
	return !f.Optional && (f.Type.Kind == model.Enumerated || f.Type.Kind == model.Bool)
}

// match looks for a message among some events' sends: the first, or if free any.
// It returns the states that follow.
func (u *Unit) match(sending []emission, m Message, free bool, judged scope) (x Explanation, after []*run) {
	x.Verdict = OutOfTurn
	var timers []*model.Timer // of each event that explains it
	for _, e := range sending {
		for i, d := range e.out {
			if d.message == m.Message {
				r := e.clone()
				r.out = r.out[i:]
				verdict, field := OtherValue, u.fit(r, m, judged)
				if field == nil {
					r.out = slices.DeleteFunc(r.out[1:], func(d draft) bool { return !shown(d) })
					verdict, after, timers = Explained, append(after, r), appendNew(timers, e.cause.Timer)
				}
				// Of those that fail, the nearest is the one that fits the most fields.
				if verdict < x.Verdict || field != nil && x.Field != nil && field.Index > x.Field.Index || field == x.Field && e.hidden < x.hidden {
					x = Explanation{Verdict: verdict, Field: field, hidden: e.hidden}
				}
				if field == x.Field && e.hidden == x.hidden {
					x.Rules, x.Causes = appendNew(x.Rules, d.rule), appendNew(x.Causes, e.cause)
				}
			}
			if !free && shown(d) {
				break
			}
		}
	}
	if len(timers) == 1 && !free {
		x.Due = timers[0]
	}
	slices.SortFunc(x.Rules, func(a, b *model.Rule) int { return a.Index - b.Index })
	return x, after
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// Sent explains the sender's next message. Heard is all that it may have received
// since the last, in any order, any number of times or not at all. If unsure, the
// message may be a copy or another machine's, so the sender may also be where it was.
func (s *Sender) Sent(m Message, heard []Message, unsure bool) (Explanation, error) {
	u := s.unit
	if !u.explored {
		_, u.anywhere = u.explore([]*run{u.initial()}, nil, true)
		u.explored = true
	}
	before, sending := u.explore(s.states, heard, false)
	x, after := u.best(sending, m, false)
	if !slices.Contains(s.started, x.Due) {
		x.Due = nil
	}
	if x.Verdict != Explained { // whatever was missed, the sender is now where this message leaves one
		var loose Explanation
		if loose, after = u.best(u.anywhere, m, true); s.states == nil {
			x = loose
		} else if x.Rules == nil {
			x.Rules = loose.Rules
		}
		if after == nil {
			if loose, after = u.match(u.anywhere, m, true, binding); loose.Verdict == OtherValue {
				x = loose
				x.Verdict = Never
			}
		}
	}
	if x.Rules == nil {
		x.Rules = []*model.Rule{u.Sends[m.Message]}
	}
	if s.states == nil && unsure { // it may still be anywhere
		return x, u.err
	}
	if s.states, s.started = nil, nil; unsure || x.Verdict != Explained {
		s.states = before
	} else {
		s.started = slices.Clone(after[0].started)
	}
	for _, r := range after {
		s.started = slices.DeleteFunc(s.started, func(t *model.Timer) bool { return !slices.Contains(r.started, t) })
		for _, d := range r.out { // origins mean nothing once runs of several events are joined
			for i := range d.fields {
				d.fields[i].origin = 0
			}
		}
		s.states, _, _ = u.merge(s.states, r)
	}
	return x, u.err
}
