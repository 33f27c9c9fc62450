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
	if b.WriteString("\n"); !r.whole || len(r.Calls) > 0 {
		r.writeTimers(&b)
	}
	for _, w := range r.Warnings {
		fmt.Fprintf(&b, "Warning: %s\n", w)
	}
	r.writeCalls(&b)
	r.writeSenders(&b)
	count := english.Plural(len(r.Calls), "call", "")
	if r.whole {
		count = english.Plural(len(r.Senders), "sender", "")
	}
	writeFindings(&b, "Departures, which the capture proves:", r.Departures)
	writeFindings(&b, "Doubts, which a lawful sender, the network or the capture could explain:", r.Doubts)
	fmt.Fprintf(&b, "\n%s, %s, %s\n", count, english.Plural(len(r.Departures), "departure", ""), english.Plural(len(r.Doubts), "doubt", ""))
	return b.String()
}

func (r *Report) writeTimers(b *strings.Builder) {
	b.WriteString("Held to: ")
	if r.Period != nil {
		fmt.Fprintf(b, "a repeat every %g s (%s), ", r.Period.Seconds, r.Period.Name)
	}
	if r.Limit != nil {
		fmt.Fprintf(b, "at most %g s a call (%s), ", r.Limit.Seconds, r.Limit.Name)
	} else {
		b.WriteString("no maximum duration (the table has none), ")
	}
	fmt.Fprintf(b, "within %.3g s\n", r.Tolerance)
}

func (r *Report) writeSenders(b *strings.Builder) {
	if len(r.Senders) == 0 {
		return
	}
	w := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "\nSender\tFrames\tMessages\tExplained\tMedia")
	for _, s := range r.Senders {
		media := "no"
		if s.Transmitted {
			media = "yes"
		}
		fmt.Fprintf(w, "%s\t%d-%d\t%d\t%d\t%s\n", s.Address, s.FirstFrame, s.LastFrame, s.Messages, s.Explained, media)
	}
	_ = w.Flush() // a Builder takes everything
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
