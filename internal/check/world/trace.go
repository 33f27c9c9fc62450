package world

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

// Trace is a run of a world.
type Trace struct {
	World *World
	Start *State
	Steps []Step
	// Loop is how many of the last steps repeat for ever; 0 for a run that ends.
	Loop int
	// Times holds the time of each step since the start; nil in an untimed run. How
	// long a timer was started for follows from when it expires.
	Times []time.Duration
	// Epoch is what the clock says at the start of a timed run. A machine reads its whole seconds.
	Epoch time.Duration
}

// End returns the last state.
func (t *Trace) End() *State {
	if len(t.Steps) == 0 {
		return t.Start
	}
	return t.Steps[len(t.Steps)-1].After
}

// Clause returns the clause that a step followed: its rule's, or the one that
// says to ignore the event. It is "" for a loss, and where the table cites none.
func (s Step) Clause() string {
	switch {
	case s.Fate == Lose:
		return ""
	case s.Rule != nil:
		return s.Rule.Clause
	}
	return s.Next.Machine.Unhandled[s.Trigger.Kind]
}

// Clauses is Clause with every rule that the step took, and the branches of each.
func (s Step) Clauses() string {
	if s.Rule == nil {
		return s.Clause()
	}
	var cites []string
	for _, f := range s.Fired {
		var labels []string
		for _, a := range f.Arms {
			labels = append(labels, strings.TrimPrefix(a.Label, "step "))
		}
		if cites = append(cites, f.Rule.Clause); labels != nil {
			cites[len(cites)-1] += " (" + strings.Join(labels, "; ") + ")"
		}
	}
	return strings.Join(cites, ", ")
}

// Change words what a step did to its actor's states.
func (s Step) Change() string {
	before, after := s.Before.Nodes[s.Actor], s.After.Nodes[s.Actor]
	var moves, rests []string
	for _, p := range before.Parts {
		from, to := before.StateOf(p), after.StateOf(p)
		concerned := len(before.Parts) == 1 || slices.ContainsFunc(s.Fired, func(f interp.Firing) bool { return f.From.Part == from.Part })
		if h := before.Handler(s.Trigger); s.Rule == nil && h != nil && before.Has(p) {
			concerned = concerned || slices.ContainsFunc(h.Dispatches, func(d *core.Dispatch) bool { return d.Part == p })
		}
		if from != to {
			moves = append(moves, from.Name+" -> "+to.Name)
		} else if concerned {
			rests = append(rests, from.Name)
		}
	}
	switch {
	case s.Fate == Lose:
		return ""
	case s.Rule == nil && rests == nil:
		return "ignored"
	case s.Rule == nil:
		return "ignored in " + strings.Join(rests, ", ")
	case moves == nil:
		return "stays in " + strings.Join(rests, ", ")
	}
	return strings.Join(moves, ", ")
}

// Event words what happened to a step's actor.
func (w *World) Event(s Step) string {
	text := s.Trigger.String()
	if s.Fate == Lose {
		text = "lose " + s.Trigger.Name()
	}
	if s.Trigger.Kind == model.Receive {
		text += " from " + w.Members[w.Links[s.Link].From].Name
	}
	if s.Key != 0 {
		text += "[" + w.Members[s.Key.Actor()].Name + "]"
	}
	for _, d := range s.Decisions {
		// A choice shows among the branches, and what had one option is no news.
		if len(d.Options) > 1 && (d.Kind == Value || d.Kind == Draw) {
			text += fmt.Sprintf(", %s = %s", d.Name(), w.Format(d.Type, d.Value))
		}
	}
	switch {
	case s.Fate == Duplicate:
		text += ", leaving a duplicate"
	case s.Slot > 0 && s.Fate == Deliver:
		text += ", out of order"
	}
	if s.Collide {
		text += ", colliding"
	}
	return text
}

// Format words a value of one word; of a list, its length.
func (w *World) Format(t model.Type, v model.Value) string {
	if t.Optional() && v == 0 {
		return "none"
	}
	switch t.Kind {
	case model.Bool:
		return strconv.FormatBool(v != 0)
	case model.Token:
		return strconv.Itoa(int(v.Number()))
	case model.Ordinal, model.Time:
		return strconv.FormatInt(int64(v)-1, 10)
	case model.Duration:
		return time.Duration(v).String()
	case model.Identity:
		return w.Members[v.Actor()].Name
	case model.Opaque:
		return "made by " + w.Members[v.Actor()].Name
	case model.Text:
		return w.Table.Texts[v-1]
	case model.Enumerated:
		return t.Enum.Values[v-1].Name
	case model.Set, model.Queue, model.TokenSet:
		var members []string
		for _, m := range t.Members(v) {
			members = append(members, w.Format(t.Element(), m))
		}
		return "[" + strings.Join(members, ", ") + "]"
	}
	return strconv.FormatInt(int64(v), 10)
}

// FormatAt words the value at head among some words, which if it is a list has its entries at cells.
func (w *World) FormatAt(t model.Type, words []model.Value, head, cells int) string {
	if t.Kind != model.List {
		return w.Format(t, words[head])
	}
	var entries []string
	for _, entry := range interp.Entries(t, words, head, cells) {
		var fields []string
		for i, f := range t.Record.Fields {
			fields = append(fields, f.Name+": "+w.Format(f.Type, entry[i]))
		}
		entries = append(entries, "{"+strings.Join(fields, ", ")+"}")
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

// Setup words the configuration that the run chose, or is "" if it had no choice.
func (t *Trace) Setup() string {
	var parts []string
	for i, m := range t.World.Members {
		for _, v := range m.Free {
			parts = append(parts, fmt.Sprintf("%s.%s = %s", m.Name, v.Path(), t.World.Format(v.Type, t.Start.Nodes[i].Vars[v.Index])))
		}
	}
	return strings.Join(parts, ", ")
}

// Lines words the run, a numbered line for each step, in columns.
func (t *Trace) Lines() []string {
	var lines []string
	if setup := t.Setup(); setup != "" {
		lines = append(lines, "with "+setup)
	}
	actor, event, change, times := 0, 0, 0, t.timeColumn()
	for _, s := range t.Steps {
		actor, event, change = max(actor, len(t.World.Members[s.Actor].Name)), max(event, len(t.World.Event(s))), max(change, len(s.Change()))
	}
	for i, s := range t.Steps {
		if i == len(t.Steps)-t.Loop {
			lines = append(lines, "then, for ever:")
		}
		line := fmt.Sprintf("%2d. %s%-*s  %-*s  %-*s  %s", i+1, times[i], actor, t.World.Members[s.Actor].Name, event, t.World.Event(s), change, s.Change(), s.Clauses())
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

// timeColumn words the time of each step, in as many digits as the run needs.
func (t *Trace) timeColumn() []string {
	column, digits := make([]string, len(t.Steps)), 3
	for unit := time.Millisecond; slices.ContainsFunc(t.Times, func(at time.Duration) bool { return at%unit != 0 }); unit /= 1000 {
		digits += 3
	}
	for i, at := range t.Times {
		width := len(strconv.FormatFloat(t.Times[len(t.Times)-1].Seconds(), 'f', digits, 64))
		column[i] = fmt.Sprintf("%*.*f s  ", width, digits, at.Seconds())
	}
	return column
}
