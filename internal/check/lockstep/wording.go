package lockstep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/table/core"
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
	switch t.Kind {
	case model.Bool:
		return strconv.FormatBool(v != 0)
	case model.Int:
		return strconv.FormatInt(int64(v), 10)
	case model.Duration:
		return time.Duration(v).String()
	case model.Set, model.Queue:
		return fmt.Sprintf("%q", w.members(t, v))
	case model.Identity, model.Text, model.Opaque:
		return strconv.Quote(w.text(t, v))
	}
	switch {
	case v == 0:
		return "none"
	case t.Kind == model.Enumerated:
		return t.Enum.Values[v-1].Name
	}
	return strconv.FormatInt(number(t, v), 10)
}

// number returns the number of a token, or the seconds of a time, that is present.
func number(t model.Type, v model.Value) int64 {
	if t.Kind == model.Token {
		return int64(v.Number())
	}
	return int64(v) - 1
}

// among words a value that is among some words. A list's entries start at cells.
func (w Wording) among(t model.Type, words []model.Value, head, cells int) string {
	if t.Kind != model.List {
		return w.value(t, words[head])
	}
	var entries []string
	for _, entry := range interp.Entries(t, words, head, cells) {
		entries = append(entries, "{"+w.fields(t.Record.Fields, entry)+" }")
	}
	return fmt.Sprint(entries)
}

func (w Wording) fields(fields []*model.Field, words []model.Value) (text string) {
	for i, f := range fields {
		text += " " + f.Name + "=" + w.among(f.Type, words, i, f.Cells)
	}
	return text
}

// blank is an event whose values are absent.
func blank(t model.Trigger) interp.Event {
	return interp.Event{Trigger: t, Fields: make([]model.Value, model.Width(t.Fields()))}
}

// Inputs lists the inputs that a rule would handle, if their values were absent.
func (w Wording) Inputs(a *interp.Actor, host interp.Host) string {
	var names []string
	for _, in := range a.Machine.Offered() {
		if a.Match(blank(model.Trigger{Kind: model.User, Input: in}), host) != nil {
			names = append(names, in.Path())
		}
	}
	return fmt.Sprint(names)
}

// states words the parts that exist and the rules that fired. A package that says
// no more than the state gives only that: see [Wording.Compare].
func states(a *interp.Actor, fired []interp.Firing) string {
	var parts, firings []string
	for _, p := range a.Parts {
		if a.Has(p) {
			parts = append(parts, p.Machine.Name+"="+a.StateOf(p).Name)
		}
	}
	for _, f := range fired {
		firings = append(firings, fmt.Sprintf("%s %q %s>%s", f.Rule.Part.Name, f.Rule.Clause+" "+f.Rule.Case, f.From.Name, f.To.Name))
	}
	return fmt.Sprint(parts, " fired=", firings)
}

// memory words the running timers and what is stored.
func (w Wording) memory(a *interp.Actor) string {
	var running []string
	var b strings.Builder
	for _, s := range a.Timers {
		if a.Running(s.Timer) {
			running = append(running, s.Name)
		}
		if s.Timer.Keyed {
			b.WriteString(" " + s.Name + "=" + w.value(s.Type, a.Vars[s.Word]))
		}
	}
	for _, s := range a.Slots {
		if s.Role == core.Variable && (s.Var.Kind == model.Stored || s.Var.Kind == model.Flag) {
			b.WriteString(" " + s.Name + "=" + w.among(s.Type, a.Vars, s.Word, s.Cells))
		}
	}
	return fmt.Sprint(" running=", running, b.String())
}

// Effects words what an actor asked of its host while the clock read now, a line for each.
func (w Wording) Effects(a *interp.Actor, result interp.Result, now model.Value) []string {
	lines := inOrder(result.Outputs, func(out interp.Output) string { return w.effect(a, out, now) })
	if result.Runaway {
		lines = append(lines, "runaway")
	}
	return lines
}

// inOrder words outputs in the order of generated code, which goes through a set by its names.
func inOrder(outputs []interp.Output, word func(interp.Output) string) (lines []string) {
	first := 0 // of the outputs of the current step
	for i, out := range outputs {
		if i > 0 && (out.Step != outputs[i-1].Step || out.To <= outputs[i-1].To) {
			first = i
		}
		lines = append(lines, word(out))
		if s := out.Step; s.To != nil && s.To.Type.Kind == model.Set || s.Kind == model.Stop && s.Key == nil {
			slices.Sort(lines[first:]) // they differ only in the name at the end
		}
	}
	return lines
}

func (w Wording) effect(a *interp.Actor, out interp.Output, now model.Value) string {
	s, to := out.Step, w.value(model.Type{Kind: model.Identity}, out.To)
	switch s.Kind {
	case model.Send:
		line := "send " + s.Message.Name + w.fields(s.Message.Fields, out.Values)
		if w.Table.ReadsSender(s.Message) {
			line += " from " + strconv.Quote(w.Names[a.Self.Actor()])
		}
		if out.To != 0 {
			line += " to " + to
		}
		return line
	case model.Do:
		line := s.Effect.Path()
		for i, v := range s.Effect.With {
			line += " " + v.Name + "=" + w.value(v.Type, out.Values[i])
		}
		return line
	case model.Draw, model.Make:
		return model.Verbs[s.Kind] + " " + s.Var.Path()
	}
	line := model.Verbs[s.Moment().Step.Kind] + " " + s.Timer.Path()
	if out.To != 0 {
		line += "[" + to + "]"
	}
	if out.Span != nil {
		least, most := out.Span.At(now)
		line += fmt.Sprintf(" for %v to %v", least, most)
	}
	return line
}
