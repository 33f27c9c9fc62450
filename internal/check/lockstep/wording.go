package lockstep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// Wording words what the interpreter does exactly as a generated package words
// what it does.
type Wording struct {
	Table *model.Table
	Names []string // of the actors, by index
}

// Made is the opaque data that an actor makes.
func Made(name string) string { return "made by " + name }

// text returns the string that stands for an identity, a text or opaque data.
func (w Wording) text(t model.Type, v model.Value) string {
	switch {
	case v == 0:
		return ""
	case t.Kind == model.Text:
		return w.Table.Texts[v-1]
	case t.Kind == model.Opaque:
		return Made(w.Names[v.Actor()])
	}
	return w.Names[v.Actor()]
}

// members lists a collection. Generated code keeps a set in the order of its
// names, where the interpreter has that of the actors.
func (w Wording) members(t model.Type, v model.Value) []string {
	names := []string{}
	for _, member := range t.Members(v) {
		names = append(names, w.Names[member.Actor()])
	}
	if t.Kind == model.Set {
		slices.Sort(names)
	}
	return names
}

func (w Wording) value(t model.Type, v model.Value) string {
	switch {
	case t.Kind == model.Bool:
		return strconv.FormatBool(v != 0)
	case t.Kind == model.Int:
		return strconv.FormatInt(int64(v), 10)
	case t.Kind == model.Set, t.Kind == model.Queue:
		return fmt.Sprintf("%q", w.members(t, v))
	case t.Kind != model.Token && t.Kind != model.Enumerated:
		return strconv.Quote(w.text(t, v))
	case v == 0:
		return "none"
	case t.Kind == model.Token:
		return strconv.Itoa(int(v.Number()))
	}
	return t.Enum.Values[v-1].Name
}

// Inputs lists the inputs that a rule would handle.
func (w Wording) Inputs(a *interp.Actor) string {
	var names []string
	for _, in := range a.Machine.Inputs {
		if a.Match(interp.Event{Trigger: model.Trigger{Kind: model.User, Input: in}}, interp.Host{}) != nil {
			names = append(names, in.Name)
		}
	}
	return "[" + strings.Join(names, " ") + "]"
}

// actor words the state, the running timers, what is stored, and the inputs.
func (w Wording) actor(a *interp.Actor) string {
	var running []string
	for _, t := range a.Machine.Timers {
		if a.Running(t) {
			running = append(running, t.Name)
		}
	}
	var b strings.Builder
	b.WriteString(a.State().Name + " running=[" + strings.Join(running, " ") + "]")
	for _, v := range a.Machine.Vars {
		if v.Kind == model.Stored || v.Kind == model.Flag {
			b.WriteString(" " + v.Name + "=" + w.value(v.Type, a.Vars[v.Index]))
		}
	}
	return b.String() + "; inputs " + w.Inputs(a)
}

// Effects words an actor's outputs, a line for each.
func (w Wording) Effects(a *interp.Actor, outputs []interp.Output) []string {
	var lines []string
	first := 0 // of the outputs of the current step
	for i, out := range outputs {
		if out.Step != outputs[first].Step {
			first = i
		}
		lines = append(lines, w.effect(a, out))
		if to := out.Step.To; to != nil && to.Type.Kind == model.Set {
			slices.Sort(lines[first:]) // they differ only in the name at the end
		}
	}
	return lines
}

func (w Wording) effect(a *interp.Actor, out interp.Output) string {
	s := out.Step
	switch s.Kind {
	case model.Restart:
		return "start " + s.Timer.Name
	case model.Send:
		line := "send " + s.Message.Name
		for i, f := range s.Message.Fields {
			line += " " + f.Name + "=" + w.value(f.Type, out.Values[i])
		}
		if w.Table.ReadsSender(s.Message) {
			line += " from " + strconv.Quote(w.Names[a.Self.Actor()])
		}
		if out.To != 0 {
			line += " to " + strconv.Quote(w.Names[out.To.Actor()])
		}
		return line
	case model.Do:
		line := s.Effect.Name
		for i, v := range s.Effect.With {
			line += " " + v.Name + "=" + w.value(v.Type, out.Values[i])
		}
		return line
	}
	return s.Brief()
}
