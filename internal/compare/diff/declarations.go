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
)

// sorts is the order of a report.
var sorts = []string{"machine", aState, aTimer, aMessage, aType, aVariable, "input", anEffect, "observer", "property", "world"}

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
		compareAll("machine", "", from.Machines, to.Machines, func(int, *model.Machine) []string { return nil }),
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

func messageFacts(m *model.Message) (facts []string) {
	for _, f := range m.Fields {
		wire := cmp.Or(when(f.Wire.Size > 0, fmt.Sprintf(", V %d", f.Wire.Size)), when(f.Wire.Length == 1, ", LV"), when(f.Wire.Length == 2, ", LV-E"))
		facts = append(facts, fmt.Sprintf("field %s: %s%s", f.Name, f.Type, wire))
	}
	if m.Header == nil { // the order of fields matters only on the wire
		return slices.Sorted(slices.Values(facts))
	}
	return append([]string{fmt.Sprintf("header % X", m.Header)}, facts...)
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
		when(net.Reordering, "reordering"), when(net.Echo, "echo"), when(net.Collision, "collision"),
	}
	for _, g := range w.Groups {
		facts = append(facts, fmt.Sprintf("actor %s: %d of %s", g.Name, max(g.Count, 1), g.Machine.Name),
			when(len(g.Inputs) < len(g.Machine.Inputs), g.Name+" "+cmp.Or(set("has only the inputs", model.Names(g.Inputs)), "has no inputs")))
		for _, v := range slices.SortedFunc(maps.Keys(g.Config), func(a, b *model.Var) int { return strings.Compare(a.Name, b.Name) }) {
			value := cmp.Or(set("=", model.Names(g.Config[v].Groups)), "= "+(&world.World{Table: t}).Format(v.Type, g.Config[v].Value))
			facts = append(facts, g.Name+"."+v.Name+" "+value)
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
		compareAll(aState, a.name, old.States, now.States, func(_ int, s *model.State) []string {
			return []string{when(s.Index == 0, initial), when(s.Final, "final")}
		}),
		compareAll(aTimer, a.name, old.Timers, now.Timers, func(_ int, t *model.Timer) []string {
			return []string{when(t.Default > 0, fmt.Sprintf("default %gs", t.Default.Seconds()))}
		}),
		compareAll(aVariable, a.name, old.VarsOf(kept...), now.VarsOf(kept...), func(_ int, v *model.Var) []string { return varFacts(v) }),
		compareAll("input", a.name, old.Inputs, now.Inputs, func(_ int, in *model.Input) []string { return []string{when(in.Counted, "counted")} }),
		compareAll(anEffect, a.name, old.Effects, now.Effects, func(_ int, e *model.Effect) []string {
			return []string{when(len(e.With) > 0, "with "+strings.Join(model.Names(e.With), ", "))}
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

func varFacts(v *model.Var) []string {
	facts := []string{[...]string{"config", "stored", "flag"}[v.Kind] + ", " + v.Type.String(), set("from", words(v.From)), set("until", model.Names(v.Until))}
	// To start as false, 0 or absent is what a variable does anyway.
	if e := v.Initial; e != nil && (e.Op != model.OpConst || e.Const != 0) {
		facts = append(facts, "starts as "+e.String())
	}
	return facts
}
