package scenario

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// seconds words a duration in the unit that specifications use.
func seconds(d time.Duration) string {
	if d < 0 {
		return "-" + seconds(-d)
	}
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%d.%09d", d/time.Second, d%time.Second), "0"), ".") + "s"
}

// deeds words a step's visible steps, with the numbers drawn and the durations worked out.
func (r *Run) deeds(s world.Step) []string {
	words := []string{}
	for _, out := range s.Outputs {
		text := r.World.Did(out)
		if out.Step.Kind == model.Draw {
			text += " = " + r.World.Format(out.Step.Var.Type, out.Values[0])
		} else if out.Span != nil {
			text += " for " + seconds(r.lasts[out.Span])
		}
		words = append(words, text)
	}
	return words
}

// event words what happened in a step of the trace.
func (r *Run) event(i int) string {
	text := r.World.Event(r.Trace.Steps[i])
	switch early := r.early[i]; {
	case early > 0:
		text += ", " + seconds(early) + " early"
	case early < 0:
		text += ", " + seconds(-early) + " late"
	}
	return text
}

// Summary words the outcome in a line.
func (r *Run) Summary() string {
	failed := 0
	for _, c := range r.Checks {
		if !c.OK {
			failed++
		}
	}
	text := english.Plural(len(r.Trace.Steps), "event", "") + ", "
	if expectations := english.Plural(len(r.Checks), "expectation", ""); failed > 0 {
		text += fmt.Sprintf("%d of %s FAILED", failed, expectations)
	} else {
		text += expectations + " met"
	}
	if r.Breaks != nil {
		text += ", " + english.Plural(len(r.Breaks), "property", "properties") + " broken"
	}
	if r.Stopped != nil {
		text += ", STOPPED before the end"
	}
	return text
}

// Problems words each failed expectation, and what stopped the run, with its place.
func (r *Run) Problems() (lines []string) {
	for _, c := range r.Checks {
		if !c.OK {
			lines = append(lines, c.Pos.String()+": "+c.failure())
		}
	}
	if r.Stopped != nil {
		lines = append(lines, r.Stopped.Error())
	}
	return lines
}

// Notes words for a chart what went wrong, by the number of events before it.
func (r *Run) Notes() map[int]string {
	notes := map[int]string{}
	add := func(after int, text string) { notes[after] = strings.TrimPrefix(notes[after]+"; "+text, "; ") }
	for _, b := range r.Breaks {
		add(b.After, b.Property.Name+" is broken")
	}
	for _, c := range r.Checks {
		if !c.OK {
			add(c.After, c.failure())
		}
	}
	return notes
}

func (c Check) failure() string {
	return fmt.Sprintf("expected %s, but found %s", strings.TrimSpace(c.Actor+" "+c.claim()), c.Got)
}

func (c Check) claim() string { return c.Subject + " " + c.Want }

// row is an event as the timeline shows it, without its time.
type row struct{ actor, event, change, clause, deeds string }

// timeline lays out a run in columns.
type timeline struct {
	*Run
	out    io.Writer
	rows   []row
	widths [4]int
	notes  map[int][]string // what follows each number of events
}

// pageWidth is where long lists are wrapped.
const pageWidth = 100

// WriteText prints the timeline: each event with its time, clause and visible
// steps, and among them the broken properties and the expectations.
func (r *Run) WriteText(out io.Writer) {
	fmt.Fprintln(out, strings.TrimSuffix(r.Name+": "+r.Title, ": "))
	fmt.Fprint(out, r.World.Table.Name)
	if slices.Contains(r.World.Table.Worlds, r.World.Spec) {
		fmt.Fprintf(out, " in the %s world", r.World.Spec.Name)
	}
	if r.Table != "" && r.Table != r.World.Table.Name {
		fmt.Fprintf(out, " (written for %s)", r.Table)
	}
	if setup := r.Trace.Setup(); setup != "" {
		fmt.Fprint(out, ", with ", setup)
	}
	fmt.Fprint(out, "\n\n")
	t := timeline{Run: r, out: out, notes: map[int][]string{}}
	for i, s := range r.Trace.Steps {
		row := row{r.World.Members[s.Actor].Name, r.event(i), s.Change(), s.Clauses(), strings.Join(r.deeds(s), ", ")}
		for j, text := range []string{seconds(r.Times[i]), row.actor, row.event, row.change} {
			t.widths[j] = max(t.widths[j], len(text))
		}
		t.rows = append(t.rows, row)
	}
	t.annotate()
	t.write()
	fmt.Fprintln(out)
	for _, line := range r.Problems() {
		fmt.Fprintln(out, line)
	}
	fmt.Fprintf(out, "%s: %s\n", r.Name, r.Summary())
}

func (t *timeline) annotate() {
	for _, b := range t.Breaks {
		t.notes[b.After] = append(t.notes[b.After], strings.TrimSuffix("BREAKS "+b.Property.Name+": "+b.Property.Title, ": "))
	}
	for i, c := range t.Checks {
		notes, who := t.notes[c.After], ""
		if c.Actor != "" {
			who = c.Actor + ": "
		}
		switch last := t.Checks[max(i-1, 0)]; {
		case !c.OK:
			notes = append(notes, "FAILED "+who+c.claim()+", but found "+c.Got)
		case i > 0 && last.OK && last.After == c.After && last.Actor == c.Actor:
			notes[len(notes)-1] += "; " + c.claim()
		default:
			notes = append(notes, "ok     "+who+c.claim())
		}
		t.notes[c.After] = notes
	}
	if t.Trace.Loop > 0 {
		stem := len(t.rows) - t.Trace.Loop
		t.notes[stem] = append(t.notes[stem], "then, for ever:")
	}
}

func (t *timeline) write() {
	margin := t.widths[0] + 2
	for i := 0; ; i++ {
		if period, times := t.repeats(i); times > 0 {
			i += period * times
			t.wrap(margin, 0, fmt.Sprintf("... the last %s %d more times, until %s", english.Plural(period, "event comes", "events come"), times, seconds(t.Times[i-1])))
		}
		for _, note := range t.notes[i] {
			t.wrap(margin, len("FAILED "), note)
		}
		if i == len(t.rows) {
			return
		}
		row, w := t.rows[i], t.widths
		line := fmt.Sprintf("%*s  %-*s  %-*s  %-*s  %s", w[0], seconds(t.Times[i]), w[1], row.actor, w[2], row.event, w[3], row.change, row.clause)
		fmt.Fprintln(t.out, strings.TrimRight(line, " "))
		if row.deeds != "" {
			t.wrap(margin+w[1]+4, 0, row.deeds)
		}
	}
}

// repeats finds whether the events just before row i come again many times,
// with no note among them. It does not split the events of one instant if time passes.
func (t *timeline) repeats(i int) (period, times int) {
	const longest, fewest = 2 * model.MaxActors, 4
	for period = 1; period <= min(i, longest) && i < len(t.rows); period++ {
		end := i
		for end < len(t.rows) && t.notes[end] == nil && t.rows[end] == t.rows[end-period] {
			end++
		}
		if times = (end - i) / period; times >= fewest && (t.Times[i-1] < t.Times[i] || t.Times[i-1] == t.Times[end-1]) {
			return period, times
		}
	}
	return 0, 0
}

// wrap prints text at a margin, breaking it after commas and semicolons.
func (t *timeline) wrap(margin, hang int, text string) {
	line := strings.Repeat(" ", margin)
	var parts []string
	for _, clause := range strings.SplitAfter(text, "; ") {
		parts = slices.AppendSeq(parts, strings.SplitAfterSeq(clause, ", "))
	}
	for i, part := range parts {
		if i > 0 && len(line)+len(part) > pageWidth {
			fmt.Fprintln(t.out, strings.TrimRight(line, " "))
			line = strings.Repeat(" ", margin+hang)
		}
		line += part
	}
	fmt.Fprintln(t.out, line)
}
