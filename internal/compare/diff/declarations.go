package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Declaration is a timer, message or other declared thing that differs.
type Declaration struct {
	Kind    Kind   `json:"kind"`
	What    string `json:"what"`              // timer, message, state, ...
	Machine string `json:"machine,omitempty"` // "" for what the whole table shares
	Name    string `json:"name"`
	// Details has what was said of it ("-") and what is said now ("+").
	Details []Line `json:"details,omitempty"`
	// Behaviour is set for a change that a machine can show apart from its rules.
	Behaviour *Behaviour `json:"behaviour,omitempty"`
}

// The sorts of declaration that have a behaviour.
const (
	aState    = "state"
	aTimer    = "timer"
	aMessage  = "message"
	aType     = "type"
	aVariable = "variable"
	anEffect  = "effect"
	aTerm     = "term"
)

// sorts is the order of a report.
var sorts = []string{"machine", aState, aTimer, aMessage, aType, "record", aVariable, aTerm, "input", anEffect, "question", "observer", "property", "world"}

// compareAll matches declared things by name. Facts words all that matters of
// one on a side, and leaves out titles and phrases.
func compareAll[T model.Named](what, machine string, old, now []T, facts func(side int, of T) []string) (all []*Declaration) {
	lists := [2][]T{old, now}
	names := model.Names(now)
	for _, name := range model.Names(old) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, name := range names {
		d := &Declaration{Kind: Changed, What: what, Machine: machine, Name: name}
		var said [2][]string
		for side, list := range lists {
			if slices.Contains(model.Names(list), name) {
				said[side] = slices.DeleteFunc(facts(side, model.Find(list, name)), func(fact string) bool { return fact == "" })
			} else {
				d.Kind = [2]Kind{Added, Removed}[side]
			}
		}
		d.Details = slices.DeleteFunc(compareLines(said[before], said[after]), func(l Line) bool { return l.Mark == " " })
		if d.Kind != Changed || len(d.Details) > 0 {
			all = append(all, d)
		}
	}
	return all
}

// when returns a fact that holds, and "" for one that does not.
func when(holds bool, fact string) string {
	if holds {
		return fact
	}
	return ""
}

func words[T fmt.Stringer](list []T) []string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = item.String()
	}
	return texts
}

// set words things whose order means nothing; "" for none.
func set(label string, items []string) string {
	return when(len(items) > 0, label+" "+strings.Join(slices.Sorted(slices.Values(items)), ", "))
}

// shared compares what belongs to no one machine.
func shared(from, to *model.Table) []*Declaration {
	tables := [2]*model.Table{from, to}
	return slices.Concat(
		compareAll("machine", "", machinesOf(from), machinesOf(to), func(_ int, m *model.Machine) []string {
			return []string{when(m.Parts != nil, "parts "+strings.Join(model.Names(m.Parts), ", "))}
		}),
		compareAll("record", "", from.Records, to.Records, func(_ int, r *model.Record) []string {
			facts := append(fieldFacts("field", r.Layout), "key "+r.Fields[0].Name)
			if r.Order != nil {
				facts = append(facts, "ordered by "+r.Order.Name)
			}
			return facts
		}),
		compareAll(aMessage, "", from.Messages, to.Messages, func(_ int, m *model.Message) []string { return messageFacts(m) }),
		compareAll(aType, "", from.Enums, to.Enums, func(_ int, e *model.Enum) (facts []string) {
			for _, v := range e.Values {
				facts = append(facts, fmt.Sprintf("%s = %d", v.Name, v.Code))
			}
			return slices.Sorted(slices.Values(facts))
		}),
		compareAll("property", "", from.Properties, to.Properties, func(_ int, p *model.Property) []string { return propertyFacts(p) }),
		compareAll("world", "", from.Worlds, to.Worlds, func(side int, w *model.World) []string { return worldFacts(tables[side], w) }),
	)
}

func machinesOf(t *model.Table) []*model.Machine {
	return append(t.Parts(), slices.DeleteFunc(slices.Clone(t.Machines), func(m *model.Machine) bool { return m.Parts == nil })...)
}

func messageFacts(m *model.Message) []string {
	facts := append(fieldFacts("field", m.Fields), when(m.Channel != "", "channel "+m.Channel))
	switch {
	case m.RTCP != nil:
		return append([]string{fmt.Sprintf("RTCP %s, subtype %d%s", m.RTCP.Name, m.RTCP.Subtype, when(m.RTCP.Ack, ", ack"))}, facts...)
	case m.Header == nil: // the order of fields matters only on the wire
		return slices.Sorted(slices.Values(facts))
	}
	return append([]string{fmt.Sprintf("header % X", m.Header)}, facts...)
}

func fieldFacts(what string, fields []*model.Field) (facts []string) {
	for _, f := range fields {
		w := f.Wire
		facts = append(facts, fmt.Sprintf("%s %s: %s", what, f.Name, f.Type)+when(f.Optional, ", optional")+when(w.Tagged, fmt.Sprintf(", id %d", w.ID))+
			when(w.Size > 0, fmt.Sprintf(", V %d", w.Size))+when(w.Length == 1, ", LV")+when(w.Length == 2, ", LV-E")+when(w.SSRC, ", SSRC")+
			when(w.Spare > 0, fmt.Sprintf(", %d spare", w.Spare))+when(w.Mask != 0, fmt.Sprintf(", mask %#x", w.Mask))+
			when(w.Unit > 0, ", unit "+w.Unit.String())+when(f.Values != nil, fmt.Sprintf(", %d values tried", len(f.Values))))
	}
	return facts
}

func propertyFacts(p *model.Property) (facts []string) {
	for _, c := range p.Conditions {
		facts = append(facts, fmt.Sprintf("%s %s", p.Kind, c))
	}
	for _, c := range p.Checks {
		facts = append(facts, fmt.Sprintf("%s, when %s of %s: %s", p.Kind, c.When, c.Machine.Name, c.That))
	}
	slices.Sort(facts)
	return append(facts, set("quiet", words(p.Quiet.Triggers)), when(p.Quiet.Loss, "quiet loss"))
}

func worldFacts(t *model.Table, w *model.World) []string {
	net := w.Network
	facts := []string{
		fmt.Sprintf("calls %d", w.Calls), fmt.Sprintf("in flight %d", w.InFlight), when(net.Loss, "loss"), when(net.Duplication, "duplication"),
		when(net.Reordering, "reordering"), when(net.Echo, "echo"), when(net.Collision, "collision"), when(w.Delay > 0, "delay "+w.Delay.String()),
	}
	for timer, d := range w.Timers {
		facts = append(facts, timer.Path()+" lasts "+d.String())
	}
	for _, g := range w.Groups {
		facts = append(facts, fmt.Sprintf("actor %s: %d of %s", g.Name, max(g.Count, 1), g.Machine.Name),
			when(len(g.Inputs) < len(g.Machine.Offered()), g.Name+" "+cmp.Or(set("has only the inputs", model.Names(g.Inputs)), "has no inputs")))
		for in, n := range g.Limits {
			facts = append(facts, fmt.Sprintf("%s gives %s at most %d times", g.Name, in.Name, n))
		}
		for f, values := range g.Values {
			for _, v := range values {
				facts = append(facts, g.Name+"."+f.Path()+" may be "+(&world.World{Table: t}).Format(f.Type, v))
			}
		}
		for _, v := range slices.SortedFunc(maps.Keys(g.Config), func(a, b *model.Var) int { return strings.Compare(a.Name, b.Name) }) {
			value := cmp.Or(set("=", model.Names(g.Config[v].Groups)), "= "+(&world.World{Table: t}).Format(v.Type, g.Config[v].Value))
			facts = append(facts, g.Name+"."+v.Path()+" "+value)
		}
	}
	for _, groups := range w.Hears {
		facts = append(facts, set("in range:", model.Names(groups)))
	}
	return slices.Sorted(slices.Values(facts))
}

const initial = "initial"

// declarations compares what a machine declares. Of a machine that only one side
// has, it says nothing more than that.
func (a *aligned) declarations() []*Declaration {
	old, now := a.sources[before], a.sources[after]
	if old == nil || now == nil {
		return nil
	}
	kept := []model.VarKind{model.Config, model.Stored, model.Flag}
	return slices.Concat(
		compareAll(aState, a.name, old.States, now.States, func(side int, s *model.State) []string {
			return []string{when(s == a.sources[side].States[0], initial), when(s.Final, "final")}
		}),
		compareAll(aTimer, a.name, old.Timers, now.Timers, func(_ int, t *model.Timer) []string {
			return []string{when(t.Default > 0, fmt.Sprintf("default %gs", t.Default.Seconds())), when(t.Maximum > 0, fmt.Sprintf("maximum %gs", t.Maximum.Seconds())),
				when(t.Setting != "", "setting "+t.Setting), when(t.Keyed, "per identity")}
		}),
		compareAll(aVariable, a.name, old.VarsOf(kept...), now.VarsOf(kept...), func(_ int, v *model.Var) []string { return varFacts(v) }),
		compareAll("input", a.name, old.Inputs, now.Inputs, func(_ int, in *model.Input) []string {
			return append(fieldFacts("value", in.Fields), when(in.Counted, "counted"), when(in.Signal, "signal"))
		}),
		compareAll(aTerm, a.name, old.Terms, now.Terms, func(_ int, t *model.Term) []string { return []string{"is " + oneLine(t.Text)} }),
		compareAll("question", a.name, asked(old), asked(now), func(_ int, q *model.Question) []string {
			facts := fieldFacts("answer", []*model.Field{&q.Field})
			if q.Answer != nil {
				facts = append(facts, "connected to "+q.Answer.String())
			}
			return facts
		}),
		compareAll(anEffect, a.name, old.Effects, now.Effects, func(_ int, e *model.Effect) []string {
			return []string{when(len(e.With) > 0, "with "+strings.Join(model.Names(e.With), ", ")), when(e.Then != nil, "then "+strings.Join(words(e.Then), ", "))}
		}),
		compareAll("observer", a.name, old.VarsOf(model.Observer), now.VarsOf(model.Observer), func(side int, v *model.Var) []string {
			facts := []string{v.Type.String()}
			for _, u := range a.sources[side].Updates {
				if u.Step.Var == v && u.If != nil {
					facts = append(facts, fmt.Sprintf("when %s, if %s: %s", u.When, u.If, u.Step))
				} else if u.Step.Var == v {
					facts = append(facts, fmt.Sprintf("when %s: %s", u.When, u.Step))
				}
			}
			return facts
		}),
	)
}

// asked leaves out the choices, which are compared with their steps.
func asked(m *model.Machine) []*model.Question {
	return slices.DeleteFunc(slices.Clone(m.Questions), func(q *model.Question) bool { return q.Choice })
}

func varFacts(v *model.Var) []string {
	facts := []string{[...]string{"config", "stored", "flag"}[v.Kind] + ", " + v.Type.String(), set("from", words(v.From)), set("until", model.Names(v.Until)),
		when(v.Setting != "", "setting "+v.Setting)}
	// To start as false, 0 or absent is what a variable does anyway.
	if e := v.Initial; e != nil && (e.Op != model.OpConst || e.Const != 0) {
		facts = append(facts, "starts as "+e.String())
	}
	return facts
}
