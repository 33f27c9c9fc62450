package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Event is one event of a sequence, with what each machine does about it.
type Event struct {
	Event   string `json:"event"`
	Old     string `json:"old"`
	New     string `json:"new"`
	Differs bool   `json:"differs"` // earlier events may differ too, for the sake of other changes
}

// witness words the way to a visit.
func (x *explorer) witness(end *visit, outcome Outcome) *Behaviour {
	path := end.path()
	b := &Behaviour{Machine: x.name, Outcome: outcome, Bounds: x.bounds()}
	count := english.Plural(len(path), "event", "")
	if b.Sentence = "The machines act differently after " + count + "."; outcome == Stored {
		b.Sentence = fmt.Sprintf("This change alone never makes the machines act differently (%s), but they store different values after %s.", b.Bounds, count)
	}
	var read []*model.Expr
	for _, v := range path {
		e := Event{Event: x.event(v), Differs: v == end || !actsLike(&v.reactions[before], &v.reactions[after])}
		e.Old, e.New = x.reaction(v, before, v == end && outcome == Stored), x.reaction(v, after, v == end && outcome == Stored)
		b.Events, read = append(b.Events, e), append(read, x.consulted(v)...)
	}
	var settings []string
	for i, v := range x.vars {
		if value, ok := end.setup[i]; ok && reads(read, v) {
			settings = append(settings, v.Name+" = "+x.names.Format(v.Type, value))
		}
	}
	b.Setup = strings.Join(settings, ", ")
	return b
}

// consulted returns what the rules for a visit's event read, on either side.
func (x *explorer) consulted(v *visit) []*model.Expr {
	var roots []*model.Expr
	for side, m := range x.machines {
		for _, r := range m.RulesFor(v.parent.reactions[side].State(), v.stimulus.Trigger) {
			roots = append(roots, r.If)
		}
		if fired := v.reactions[side].Rule; fired != nil {
			for _, s := range fired.Steps {
				roots = append(roots, s.To)
			}
		}
	}
	return leavesOf(roots)
}

// event words a stimulus, with the fields that can decide anything.
func (x *explorer) event(v *visit) string {
	s := v.stimulus
	text := s.Trigger.String()
	if msg := s.Trigger.Message; msg != nil {
		inspected := x.inspected()
		text += x.fields(msg, s.Fields, func(f *model.Field) bool {
			return slices.ContainsFunc(inspected, func(e *model.Expr) bool { return e.Field == f })
		})
		text += when(slices.ContainsFunc(inspected, func(e *model.Expr) bool { return e.Op == model.OpSender }), " from "+x.names.Members[s.Sender.Actor()].Name)
	}
	for _, r := range v.reactions[:2] {
		if i := slices.IndexFunc(r.Outputs, func(o interp.Output) bool { return o.Step.Kind == model.Draw }); i >= 0 {
			drawn := r.Outputs[i].Step.Var
			return fmt.Sprintf("%s, drawing %s = %s", text, drawn.Name, x.names.Format(drawn.Type, r.Outputs[i].Values[0]))
		}
	}
	return text
}

// reaction words what one side did. It gives only the values that differ from
// the other side's.
func (x *explorer) reaction(v *visit, side int, stores bool) string {
	was, r, other := v.parent.reactions[side], &v.reactions[side], &v.reactions[1-side]
	var text string
	switch timer := v.stimulus.Trigger.Timer; {
	case timer != nil && !was.Running(timer):
		text = fmt.Sprintf("stays in %s, where %s is not running", r.State().Name, timer.Name)
	case r.Rule == nil:
		text = "ignored in " + r.State().Name
	case was.State() == r.State():
		text = "stays in " + r.State().Name
	default:
		text = was.State().Name + " -> " + r.State().Name
	}
	var acts []string
	for _, out := range r.acts() {
		acts = append(acts, x.act(out, other.acts()))
	}
	text += when(acts != nil, ": "+strings.Join(acts, ", "))
	for i, stored := range x.vars {
		if stores && r.Vars[i] != other.Vars[i] {
			text += fmt.Sprintf("; %s = %s", stored.Name, x.names.Format(stored.Type, r.Vars[i]))
		}
	}
	return text
}

func (x *explorer) act(out interp.Output, others []interp.Output) string {
	twin := out
	if i := slices.IndexFunc(others, func(o interp.Output) bool { return sameStep(o, out) }); i >= 0 && !slices.ContainsFunc(others, func(o interp.Output) bool { return sameAct(o, out) }) {
		twin = others[i]
	}
	switch s := out.Step; s.Kind {
	case model.Send:
		text := "send " + s.Message.Name + x.fields(s.Message, out.Values, func(f *model.Field) bool { return out.Values[f.Index] != twin.Values[f.Index] })
		return text + when(out.To != 0, " to "+x.names.Format(model.Type{Kind: model.Identity}, out.To))
	case model.Do:
		var with []string
		for i, v := range s.Effect.With {
			if !slices.Equal(out.Values, twin.Values) {
				with = append(with, v.Name+" = "+x.names.Format(v.Type, out.Values[i]))
			}
		}
		return s.Effect.Name + parenthesis(with)
	}
	return out.Step.Brief()
}
