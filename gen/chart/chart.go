// Package chart draws a run of a world as a message sequence chart, with its
// timers, losses, states and clauses: as SVG, PNG, Mermaid, or the text that
// Msc-generator reads. docs/review.md explains the notation.
package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Options adds to what a trace says. The zero value is a good one.
type Options struct {
	Title string          // the table's, if empty
	Times []time.Duration // when each step happens; nil for a chart without times
	// Notes stand across the chart after the step with that number, such as
	// that a property is now broken. Steps count from 1, and 0 is the start.
	Notes map[int]string
}

// Chart is a run, worded and ready to render.
type Chart struct {
	title     string
	subtitles []string
	actors    []actor
	rows      []row
	notes     map[int]string
	loop      int    // the number of the first step that repeats for ever, or 0
	inFlight  string // what has not arrived at the end, or ""
}

type actor struct{ name, state string }

// row is one step.
type row struct {
	number  int
	time    string // "" unless it has moved
	actor   int
	arrow   *arrow // nil unless a message arrives or is lost
	sent    bool   // the event is the sender's, and comes before the arrow
	expiry  bool
	event   string
	clause  string
	timers  []timer
	sends   []string
	effects []string
	ignored string // "ignored in S" when no rule handled the event
	entered string // the new state, if there is one
}

type timer struct {
	text    string
	stopped bool
}

type arrow struct {
	from         int
	name, detail string
	lost         bool
}

// New returns the chart of a trace.
func New(t *world.Trace, opt Options) *Chart {
	w := t.World
	c := &Chart{title: cmp.Or(opt.Title, w.Table.Title, w.Table.Name), notes: opt.Notes, inFlight: inFlight(t)}
	var setting []string
	if model.Find(w.Table.Worlds, w.Spec.Name) != nil { // a scenario's own world has no name worth showing
		setting = append(setting, "World "+w.Spec.Name)
	}
	if w.Delay > 0 {
		setting = append(setting, "delay up to "+w.Delay.String())
	}
	if setup := t.Setup(); setup != "" {
		setting = append(setting, "with "+setup)
	}
	c.subtitles = []string{w.Table.Origin()}
	if line := strings.Join(setting, ", "); line != "" {
		c.subtitles = append(c.subtitles, strings.ToUpper(line[:1])+line[1:])
	}
	for i, m := range w.Members {
		c.actors = append(c.actors, actor{m.Name, startOf(t.Start.Nodes[i])})
	}
	if t.Loop > 0 {
		c.loop = len(t.Steps) - t.Loop + 1
	}
	for i, s := range t.Steps {
		r := newRow(w, s, i+1)
		if i < len(opt.Times) && (i == 0 || opt.Times[i] != opt.Times[i-1]) {
			r.time = strconv.FormatFloat(opt.Times[i].Seconds(), 'f', -1, 64) + " s"
		}
		c.rows = append(c.rows, r)
	}
	return c
}

// startOf words an actor's states. Of many machines, it names only those under way.
func startOf(n *world.Node) string {
	const most = 3
	names := n.StateNames()
	if len(names) > most {
		names = nil
		for _, p := range n.Parts {
			if n.StateOf(p) != p.Machine.States[0] {
				names = append(names, n.StateOf(p).Name)
			}
		}
	}
	return cmp.Or(strings.Join(names, ", "), "idle")
}

// Counterexample returns the chart of a trace that breaks a property, with
// its own times, or else those of the timers' default durations if it fits them.
func Counterexample(t *world.Trace, p *model.Property) *Chart {
	times := t.Times
	if times == nil {
		times, _ = t.Schedule()
	}
	if !slices.ContainsFunc(times, func(d time.Duration) bool { return d > 0 }) {
		times = nil
	}
	broken := "This breaks the claim: " + cmp.Or(p.Title, p.Name)
	return New(t, Options{Title: "How " + p.Name + " fails", Times: times, Notes: map[int]string{len(t.Steps): broken}})
}

// Render returns the chart in the format of a file ending: ".svg", ".png",
// ".mmd" for Mermaid or ".msc" for Msc-generator.
func (c *Chart) Render(format string) ([]byte, error) {
	switch format {
	case ".svg":
		return c.draw().SVG(), nil
	case ".png":
		return c.draw().PNG()
	case ".mmd":
		return c.mermaid(), nil
	case ".msc":
		return c.msc(), nil
	}
	return nil, fmt.Errorf("no chart format %q; end the name in .svg, .png, .mmd or .msc", format)
}

// Write renders the chart into a file, in the format of its ending. It replaces
// no file but a figure that shall wrote.
func (c *Chart) Write(path string) error { return picture.Write(path, c.Render) }

func newRow(w *world.World, s world.Step, number int) row {
	r := row{number: number, actor: s.Actor, event: w.Event(s), expiry: s.Trigger.Kind == model.Expiry, clause: s.Clauses()}
	if s.Trigger.Kind == model.Receive {
		r.arrow, r.event = newArrow(w, s), s.Trigger.String()
	}
	r.event = strings.TrimSuffix(r.event, ", colliding") // said at the draw
	if s.Fate == world.Lose {
		return r
	}
	for _, out := range s.Outputs {
		switch step := out.Step; step.Kind {
		case model.Start, model.Restart, model.Stop:
			r.timers = append(r.timers, timer{w.Did(out), step.Kind == model.Stop})
		case model.Do:
			r.effects = append(r.effects, step.Brief())
		case model.Send:
			r.sends = append(r.sends, w.Did(out))
		case model.Draw:
			if s.Collide {
				r.effects = append(r.effects, "draw a colliding "+step.Var.Name)
			}
		}
	}
	if s.Rule == nil {
		r.ignored = s.Change()
	}
	before, after := s.Before.Nodes[s.Actor], s.After.Nodes[s.Actor]
	var entered []string
	for _, p := range after.Parts {
		if after.Has(p) && after.StateOf(p) != before.StateOf(p) {
			entered = append(entered, after.StateOf(p).Name)
		}
	}
	r.entered = strings.Join(entered, ", ")
	return r
}

func newArrow(w *world.World, s world.Step) *arrow {
	a := &arrow{from: w.Links[s.Link].From, name: s.Trigger.Name(), lost: s.Fate == world.Lose}
	var details []string
	for _, f := range s.Packet.Message.Fields {
		if v := s.Packet.Fields[f.Index]; telling(f.Type, v, a.from) && (v != 0 || !f.Optional) {
			details = append(details, f.Name+" = "+w.FormatAt(f.Type, s.Packet.Fields, f.Index, f.Cells))
		}
	}
	if s.Packet.Step != s.Before.Steps {
		details = append(details, "sent in step "+strconv.Itoa(s.Packet.Step))
	}
	if s.Fate == world.Duplicate {
		details = append(details, "duplicated")
	}
	if s.Slot > 0 && !a.lost {
		details = append(details, "out of order")
	}
	a.detail = strings.Join(details, ", ")
	return a
}

// telling reports whether a field says something that the arrow itself does not.
func telling(t model.Type, v model.Value, sender int) bool {
	switch t.Kind {
	case model.Text, model.Opaque, model.Duration:
		return false
	case model.Enumerated:
		return v != 0 && len(t.Enum.Values) > 1
	case model.Identity:
		return v != 0 && v.Actor() != sender
	}
	return v != 0 || !t.Optional()
}

func inFlight(t *world.Trace) string {
	var parts []string
	w := t.World
	for i, packets := range t.End().Links {
		var names []string
		for _, p := range packets {
			names = append(names, p.Message.Name)
		}
		if names != nil {
			parts = append(parts, fmt.Sprintf("%s from %s to %s", strings.Join(names, ", "), w.Members[w.Links[i].From].Name, w.Members[w.Links[i].To].Name))
		}
	}
	if parts == nil {
		return ""
	}
	return "Still in flight: " + strings.Join(parts, "; ")
}

// lines words what a step's actor did, for the formats that are text.
func (r row) lines() []string {
	lines := []string{r.event}
	if r.arrow == nil {
		lines[0] = r.numbered(r.event)
	}
	if r.clause != "" {
		lines[0] += " (" + r.clause + ")"
	}
	lines = slices.Concat(lines, r.effects, r.sends)
	for _, t := range r.timers {
		lines = append(lines, t.text)
	}
	if r.ignored != "" {
		lines = append(lines, r.ignored)
	}
	return lines
}

// label words a step's arrow, for the formats that are text.
func (r row) label() []string {
	lines := []string{r.numbered(r.arrow.name)}
	if r.arrow.lost {
		lines[0] += ", lost"
	}
	if r.arrow.detail != "" {
		lines = append(lines, r.arrow.detail)
	}
	return lines
}

func (r row) numbered(text string) string { return strconv.Itoa(r.number) + ". " + text }
