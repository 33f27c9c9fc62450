package diff

import (
	"slices"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// probe says what to look for. The old and the new machine always run. To pin a
// difference on one change, two blends run beside them: the old machine with
// just that change, and the new one without it. The change shows on an event if
// the real machines differ there, and so does one of them from its blend.
type probe struct {
	blends []*model.Machine                // none, or one for each side
	swaps  func(rules [2]*model.Rule) bool // whether a blend takes the other side's rule
	shows  func(*visit) bool               // if set, this alone decides
}

// explain gives each change its Behaviour. It returns a difference that the
// changes make only together, or nil.
func (x *explorer) explain(changes []*Change, own, shared []*Declaration) *Behaviour {
	shown, tried := false, false
	note := func(b *Behaviour) *Behaviour {
		shown, tried = shown || b.Outcome == Differs, true
		return b
	}
	for _, c := range changes {
		c.Behaviour = note(x.search(probe{blends: x.machines[:], swaps: func(rules [2]*model.Rule) bool { return c.accounts(rules, changes) }}))
	}
	for _, d := range slices.Concat(own, shared) {
		p, ok := x.probe(d)
		if tried = tried || d.Machine != ""; !ok {
			continue
		}
		// A message is shared, so the machine that shows it soonest speaks for all.
		if b := note(x.search(p)); d.Behaviour == nil || b.rank() < d.Behaviour.rank() {
			d.Behaviour = b
		}
	}
	if shown || !tried {
		return nil
	}
	if b := x.search(probe{}); b.Outcome == Differs || b.Outcome == Unknown {
		return b
	}
	return nil
}

func (b *Behaviour) rank() int {
	return slices.Index([]Outcome{Differs, Unknown, Stored, Same}, b.Outcome)<<20 + len(b.Events)
}

// accounts reports whether a change is the reason why an event goes to one rule
// before and another after.
func (c *Change) accounts(rules [2]*model.Rule, all []*Change) bool {
	if slices.ContainsFunc(all, func(other *Change) bool { return other.rules == rules }) {
		return c.rules == rules
	}
	return rules[before] != nil && rules[before] == c.rules[before] || rules[after] != nil && rules[after] == c.rules[after]
}

// probe returns how to look for a changed declaration, if a machine can show it.
func (x *explorer) probe(d *Declaration) (probe, bool) {
	switch {
	case d.Kind != Changed, d.What == aType && !recoded(x.tables, d.Name):
		return probe{}, false
	case d.What == aTimer, d.What == aMessage, d.What == aType:
		return probe{shows: d.usedBy}, true
	case d.What == anEffect:
		return probe{shows: d.passesOtherValues}, true
	}
	var p probe
	for side, m := range x.machines {
		blend, other := *m, x.machines[1-side]
		switch {
		case d.What == aState && slices.Contains(d.Details, Line{Mark: "+", Text: initial}):
			blend.States = other.States
		case d.What == aVariable:
			blend.Vars = slices.Clone(m.Vars)
			for i, v := range other.Vars {
				if v.Name == d.Name {
					blend.Vars[i] = v
				}
			}
		default:
			return probe{}, false
		}
		p.blends = append(p.blends, &blend)
	}
	return p, true
}

// recoded reports whether a value of an enumeration has a new code on the wire.
func recoded(tables [2]*model.Table, name string) bool {
	return slices.ContainsFunc(model.Find(tables[before].Enums, name).Values, func(old *model.EnumValue) bool {
		now := model.Find(model.Find(tables[after].Enums, name).Values, old.Name)
		return now != nil && now.Code != old.Code
	})
}

func (p probe) finds(v *visit, alike func(a, b *reaction) bool) bool {
	r := v.reactions
	switch {
	case p.shows != nil:
		return p.shows(v)
	case alike(&r[before], &r[after]):
		return false
	}
	return p.blends == nil || !alike(&r[before], &r[2+before]) || !alike(&r[after], &r[2+after])
}

// usedBy reports whether either machine starts a changed timer, or sends or
// handles a message whose layout has changed.
func (d *Declaration) usedBy(v *visit) bool {
	return slices.ContainsFunc(v.reactions, func(r reaction) bool {
		return r.Rule != nil && d.carriedBy(r.Rule.Upon.Message) || slices.ContainsFunc(r.Outputs, func(out interp.Output) bool {
			s := out.Step
			return d.carriedBy(s.Message) || d.What == aTimer && s.Timer != nil && s.Timer.Name == d.Name && s.Kind != model.Stop
		})
	})
}

func (d *Declaration) carriedBy(m *model.Message) bool {
	return m != nil && (d.What == aMessage && m.Name == d.Name ||
		d.What == aType && slices.ContainsFunc(m.Fields, func(f *model.Field) bool { return f.Type.String() == d.Name }))
}

// passesOtherValues reports whether both machines ask for a changed effect, but
// not with the same values.
func (d *Declaration) passesOtherValues(v *visit) bool {
	var values [2][]model.Value
	for side := range values {
		outputs := v.reactions[side].Outputs
		i := slices.IndexFunc(outputs, func(out interp.Output) bool { return out.Step.Kind == model.Do && out.Step.Effect.Name == d.Name })
		if i < 0 {
			return false
		}
		values[side] = outputs[i].Values
	}
	return !slices.Equal(values[before], values[after])
}
