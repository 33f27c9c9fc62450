package world

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/shall/internal/table/model"
)

// Trace is a run of a world.
type Trace struct {
	World *World
	Start *State
	Steps []Step
	// Loop is how many of the last steps repeat for ever; 0 for a run that ends.
	Loop int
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

// Change words what a step did to its actor's state.
func (s Step) Change() string {
	from, to := s.Before.Nodes[s.Actor].State, s.After.Nodes[s.Actor].State
	switch {
	case s.Fate == Lose:
		return ""
	case s.Rule == nil:
		return "ignored in " + from.Name
	case from == to:
		return "stays in " + from.Name
	}
	return from.Name + " -> " + to.Name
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

// Format words a value.
func (w *World) Format(t model.Type, v model.Value) string {
	if t.Optional() && v == 0 {
		return "none"
	}
	switch t.Kind {
	case model.Bool:
		return strconv.FormatBool(v != 0)
	case model.Token:
		return strconv.Itoa(int(v.Number()))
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

// Setup words the configuration that the run chose, or is "" if it had no choice.
func (t *Trace) Setup() string {
	var parts []string
	for i, m := range t.World.Members {
		for _, v := range m.Free {
			parts = append(parts, fmt.Sprintf("%s.%s = %s", m.Name, v.Name, t.World.Format(v.Type, t.Start.Nodes[i].Vars[v.Index])))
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
	actor, event, change := 0, 0, 0
	for _, s := range t.Steps {
		actor, event, change = max(actor, len(t.World.Members[s.Actor].Name)), max(event, len(t.World.Event(s))), max(change, len(s.Change()))
	}
	for i, s := range t.Steps {
		if i == len(t.Steps)-t.Loop {
			lines = append(lines, "then, for ever:")
		}
		line := fmt.Sprintf("%2d. %-*s  %-*s  %-*s  %s", i+1, actor, t.World.Members[s.Actor].Name, event, t.World.Event(s), change, s.Change(), s.Clause())
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}
