package conform

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize/english"
)

// Text words the report for a person.
func (r *Report) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, %s of %s", english.Plural(r.Frames, "frame", ""), english.Plural(r.Messages, "message", ""), r.Table)
	if r.Others > 0 {
		fmt.Fprintf(&b, ", %s on their port", english.Plural(r.Others, "other", ""))
	}
	b.WriteString("\nHeld to: ")
	if r.Period != nil {
		fmt.Fprintf(&b, "a repeat every %g s (%s), ", r.Period.Seconds, r.Period.Name)
	}
	if r.Limit != nil {
		fmt.Fprintf(&b, "at most %g s a call (%s), ", r.Limit.Seconds, r.Limit.Name)
	} else {
		b.WriteString("no maximum duration (the table has none), ")
	}
	fmt.Fprintf(&b, "within %.3g s\n", r.Tolerance)
	for _, w := range r.Warnings {
		fmt.Fprintf(&b, "Warning: %s\n", w)
	}
	r.writeCalls(&b)
	writeFindings(&b, "Departures, which the capture proves:", r.Departures)
	writeFindings(&b, "Doubts, which a lawful sender, the network or the capture could explain:", r.Doubts)
	fmt.Fprintf(&b, "\n%s, %s, %s\n", english.Plural(len(r.Calls), "call", ""), english.Plural(len(r.Departures), "departure", ""), english.Plural(len(r.Doubts), "doubt", ""))
	return b.String()
}

func (r *Report) writeCalls(b *strings.Builder) {
	if len(r.Calls) == 0 {
		return
	}
	w := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "\nCall\tID\tFrames\tStart\tLength\tAnnounced\tMedia\tEnded\tFrom\tParties")
	for _, c := range r.Calls {
		var parties []string
		for _, f := range c.Fields {
			parties = append(parties, f.Name+"="+f.Value)
		}
		ended := "no"
		if c.Ended {
			ended = "yes"
		}
		fmt.Fprintf(w, "%d\t%s\t%d-%d\t%.3f s\t%.3f s\t%d\t%d\t%s\t%s\t%s\n",
			c.Number, c.ID, c.FirstFrame, c.LastFrame, c.Start, c.Seconds, c.Announced, c.Media, ended, c.From.Addr(), strings.Join(parties, " "))
	}
	_ = w.Flush() // a Builder takes everything
}

func writeFindings(b *strings.Builder, heading string, findings []Finding) {
	if len(findings) > 0 {
		fmt.Fprintf(b, "\n%s\n", heading)
	}
	for _, f := range findings {
		fmt.Fprintf(b, "  frame %d: %s: %s: %s", f.Frame, f.Clause, f.Kind, f.Text)
		if f.Count > 1 {
			fmt.Fprintf(b, " (and %d more like it)", f.Count-1)
		}
		b.WriteString("\n")
	}
}
