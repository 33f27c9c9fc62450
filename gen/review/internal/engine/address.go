package engine

import (
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Address returns what the script's replay needs to play a run: the world, its
// size, the calls, each actor's config, and then the steps and the waits between.
func Address(t *world.Trace) []string {
	w := t.World
	var configs []string
	for i, m := range w.Members {
		configs = append(configs, config(m, t.Start.Nodes[i]))
	}
	parts := []string{w.Spec.Name, strconv.Itoa(size(w)), strconv.Itoa(w.Calls), strings.Join(configs, ".")}
	if t.Times != nil && t.Epoch > 0 {
		parts = append(parts, "clock "+seconds(t.Epoch))
	}
	var now time.Duration
	for i, s := range t.Steps {
		if t.Times != nil && t.Times[i] > now {
			parts, now = append(parts, "wait "+seconds(t.Times[i]-now)), t.Times[i]
		}
		parts = append(parts, stepLine(w, s))
	}
	return parts
}

func seconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', -1, 64) + "s" }

// config is the index among its Configs of the one that an actor has, and the rank
// of its ordered tokens if it has any.
func config(m *world.Member, n *world.Node) string {
	choice := 0
	for _, v := range m.Free {
		if value := int(n.Vars[v.Index]); v.Type.Kind == model.Enumerated {
			choice = choice*len(v.Type.Enum.Values) + value - 1
		} else {
			choice = choice*2 + value
		}
	}
	text := strconv.Itoa(choice)
	for _, v := range m.Machine.VarsOf(model.Config) {
		if v.Type.Kind == model.Ordinal {
			return text + "-" + strconv.Itoa(int(n.Vars[v.Index]>>(v.Type.Size-4))-1)
		}
	}
	return text
}

// stepLine is the event in a scenario's words, and the number of each way that it went.
func stepLine(w *world.World, s world.Step) string {
	decisions := s.Decisions
	s.Decisions = nil
	text := scenario.Line(w, s)
	for i, d := range decisions {
		if i == 0 {
			text += ":"
		}
		text += " " + strconv.FormatInt(int64(d.Value), 10)
	}
	return text
}
