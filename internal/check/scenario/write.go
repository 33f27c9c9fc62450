package scenario

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Mark opens every scenario that FromTrace writes.
const Mark = "# Saved by shall."

// Line words an event as a step of a script.
func Line(w *world.World, s world.Step) string {
	m := w.Members[s.Actor]
	text := m.Name + " " + s.Trigger.String()
	if in := s.Trigger.Input; in != nil && in.Signal {
		text = m.Name + " signal " + shortest(in, m.Machine.Offered())
	} else if t := s.Trigger.Timer; t != nil {
		text = m.Name + " expiry " + shortest(t, m.Machine.Timers)
	}
	if s.Key != 0 {
		text += "[" + w.Members[s.Key.Actor()].Name + "]"
	}
	if s.Trigger.Kind == model.Receive {
		verb, nth := "receive", 1
		if s.Fate == world.Lose {
			verb = "lose"
		}
		for _, earlier := range s.Before.Links[s.Link][:s.Slot] {
			if earlier.Message == s.Packet.Message {
				nth++
			}
		}
		if nth > 1 {
			verb += " " + humanize.Ordinal(nth)
		}
		text = fmt.Sprintf("%s %s %s from %s", w.Members[s.Actor].Name, verb, s.Trigger.Name(), w.Members[w.Links[s.Link].From].Name)
	}
	if s.Fate == world.Duplicate {
		text += ", " + duplicating
	}
	if s.Collide && s.Fate != world.Lose {
		text += ", " + colliding
	}
	var names []string
	values := map[string][]string{}
	for _, d := range s.Decisions {
		name := d.Name()
		if d.Decl != nil && slices.ContainsFunc(opens(m.Machine, m.Machine.Inputs), func(o *open) bool { return o.Name == name && o.decl != d.Decl }) {
			name = d.Decl.Path()
		}
		if values[name] == nil {
			names = append(names, name)
		}
		values[name] = append(values[name], w.Format(d.Type, d.Value))
	}
	for i, name := range names {
		if names[i] = quote(name) + ": " + quote(values[name][0]); len(values[name]) > 1 {
			names[i] = quote(name) + ": " + flow(values[name])
		}
	}
	if names != nil {
		text += ": {" + strings.Join(names, ", ") + "}"
	}
	return text
}

// FromTrace writes a scenario that takes exactly a trace's steps. If broken is
// not nil, the scenario expects that property to fail. It has a timed trace's
// waits, or else those that the default durations need, or none if it does not fit them.
func FromTrace(t *world.Trace, title string, broken *model.Property) []byte {
	var b strings.Builder
	w := t.World
	fmt.Fprintf(&b, "%s Remove this line to keep it from being overwritten.\nformat: %d\n", Mark, Format)
	if title != "" {
		fmt.Fprintf(&b, "title: %s\n", quote(title))
	}
	fmt.Fprintf(&b, "table: %s\n", quote(w.Table.Name))
	writeWorld(&b, w)
	writeConfig(&b, t)
	b.WriteString("manual: true\n")
	times, timing := t.Schedule()
	if t.Times != nil {
		if times = t.Times; w.Relative {
			fmt.Fprintf(&b, "clock: %s\n", strings.TrimSuffix(seconds(t.Epoch), "s"))
		}
	} else if times == nil {
		fmt.Fprintf(&b, "# No time passes: %s.\n", timing.Sentence())
	}
	b.WriteString("steps:")
	if len(t.Steps) == 0 && broken == nil {
		b.WriteString(" []")
	}
	indent, now := "\n  - ", time.Duration(0)
	for i, s := range t.Steps {
		if i == len(t.Steps)-t.Loop {
			b.WriteString(indent + forEver + ":")
			indent = "\n      - "
		}
		if times != nil && times[i] > now {
			b.WriteString(indent + "wait " + seconds(times[i]-now))
			now = times[i]
		}
		b.WriteString(indent + Line(w, s))
		if clause := strings.Join(strings.Fields(s.Clauses()), " "); clause != "" {
			b.WriteString(" # " + clause)
		}
	}
	if broken != nil {
		fmt.Fprintf(&b, "\n  - expect: {broken: %s}", flow([]string{broken.Name}))
	}
	return []byte(b.String() + "\n")
}

var plain = regexp.MustCompile(`^[A-Za-z0-9]([A-Za-z0-9_. -]*[A-Za-z0-9_.])?$`)

// quote writes text so that YAML reads it back.
func quote(text string) string {
	if plain.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

func flow(items []string) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = quote(item)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

func literal(w *world.World, t model.Type, v model.Value) string {
	if t.Element().Kind != model.Invalid {
		return w.Format(t, v)
	}
	return quote(w.Format(t, v))
}

func writeWorld(b *strings.Builder, w *world.World) {
	usual := model.World{Calls: 1, InFlight: 2}
	if slices.Contains(w.Table.Worlds, w.Spec) {
		usual = *w.Spec
		fmt.Fprintf(b, "world: %s\n", quote(w.Spec.Name))
	} else {
		writeOwnWorld(b, w)
	}
	if i := slices.IndexFunc(w.Spec.Groups, func(g *model.Group) bool { return g.Count > 0 }); i >= 0 {
		g := w.Spec.Groups[i]
		if n := len(slices.DeleteFunc(slices.Clone(w.Members), func(m *world.Member) bool { return m.Group != g })); n != g.Count {
			fmt.Fprintf(b, "ues: %d\n", n)
		}
	}
	if w.Calls != usual.Calls {
		fmt.Fprintf(b, "calls: %d\n", w.Calls)
	}
	if w.InFlight != usual.InFlight {
		fmt.Fprintf(b, "in flight: %d\n", w.InFlight)
	}
	if w.Delay != usual.Delay {
		fmt.Fprintf(b, "delay: %s\n", seconds(w.Delay))
	}
	// The properties decide which observers run, and so whether a loop closes.
	if len(w.Properties) != len(w.Table.Properties) {
		fmt.Fprintf(b, "properties: %s\n", flow(model.Names(w.Properties)))
	}
}

// writeOwnWorld lays out a world that is not one of the table's. What the world
// fixes of each actor's config is left to writeConfig.
func writeOwnWorld(b *strings.Builder, w *world.World) {
	b.WriteString("world:\n  actors:\n")
	for _, g := range w.Spec.Groups {
		fmt.Fprintf(b, "    %s: {machine: %s", quote(g.Name), quote(g.Machine.Name))
		if g.Count > 0 {
			fmt.Fprintf(b, ", count: %d", g.Count)
		}
		if len(g.Inputs) != len(g.Machine.Offered()) {
			fmt.Fprintf(b, ", inputs: %s", flow(model.Names(g.Inputs)))
		}
		b.WriteString("}\n")
	}
	if w.Spec.Hears != nil {
		b.WriteString("  hears:\n")
	}
	for _, groups := range w.Spec.Hears {
		fmt.Fprintf(b, "    - %s\n", flow(model.Names(groups)))
	}
	var faults []string
	net := w.Spec.Network
	for name, on := range map[string]bool{"loss": net.Loss, "reordering": net.Reordering, "duplication": net.Duplication, "echo": net.Echo, "collision": net.Collision} {
		if on {
			faults = append(faults, name)
		}
	}
	if slices.Sort(faults); faults != nil {
		fmt.Fprintf(b, "  network: %s\n", flow(faults))
	}
}

// writeConfig gives what the run chose, and whatever else the world would not.
func writeConfig(b *strings.Builder, t *world.Trace) {
	w, head := t.World, "config:\n"
	named := slices.Contains(w.Table.Worlds, w.Spec)
	for i, m := range w.Members {
		implied := m.Start(m.Config)
		var settings []string
		for _, v := range m.Machine.VarsOf(model.Config) {
			_, fixed := m.Config[v]
			if value := t.Start.Nodes[i].Vars[v.Index]; slices.Contains(m.Free, v) || value != implied.Vars[v.Index] || fixed && !named {
				settings = append(settings, quote(shortest(v, m.Machine.VarsOf(model.Config)))+": "+literal(w, v.Type, value))
			}
		}
		if settings != nil {
			fmt.Fprintf(b, "%s  %s: {%s}\n", head, quote(m.Name), strings.Join(settings, ", "))
			head = ""
		}
	}
}
