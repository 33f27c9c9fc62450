package groupview

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"example.com/shall/runtime/groups"
)

// names words a list of IDs, up to a limit.
func (r *Report) names(ids []string, limit int) string {
	var short []string
	for _, id := range ids[:min(len(ids), limit)] {
		short = append(short, r.policy.Short(id))
	}
	text := strings.Join(short, ", ")
	if more := len(ids) - len(short); more > 0 {
		text += " and " + humanize.Comma(int64(more)) + " more"
	}
	return text
}

func (g *Group) heading() string {
	if g.Kind == groups.Ordinary {
		return string(g.Kind)
	}
	return fmt.Sprintf("%s, level %d", g.Kind, g.Level)
}

// facts words a group's definition, but for its kind and the groups beneath it.
func (r *Report) facts(g *Group) (facts []string) {
	const shown = 6
	add := func(label string, ids ...string) {
		if len(ids) > 0 {
			facts = append(facts, label+" "+r.names(ids, shown))
		}
	}
	add("members:", g.Members...)
	if g.Kind == groups.Temporary {
		add("creator:", g.def.Creator)
	}
	add("broadcasters:", g.def.Broadcasters...)
	add("supervisors:", g.def.Supervisors...)
	add("terminates:", g.def.Terminate...)
	if g.def.TerminateAll {
		facts = append(facts, "terminates: all")
	}
	if g.def.ManualAffiliation {
		facts = append(facts, "manual affiliation")
	}
	if a := g.def.Area; a != nil {
		facts = append(facts, fmt.Sprintf("within %s of %g, %g", humanize.SIWithDigits(a.Radius, 3, "m"), a.Centre.Latitude, a.Centre.Longitude))
	}
	return facts
}

func (r *Report) summary() string {
	c := r.policy.Config()
	text := fmt.Sprintf("%s, %s; B1 = %d, B2 = %d", english.Plural(r.Users, "user", ""), english.Plural(len(c.Groups), "group", ""), r.B1, r.B2)
	if r.Release13 {
		text += "; Release 13: any member may broadcast on any group"
	}
	return text
}

// WriteText writes the answer, or the hierarchy if nothing was asked.
func (r *Report) WriteText(w io.Writer) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if r.Broadcast != nil {
		r.writeAnswer(columns)
	} else {
		r.writeTree(columns)
		fmt.Fprintf(columns, "\nvalid: %s\n", r.summary())
	}
	return columns.Flush()
}

// writeTree gives a group in full once, however many groups hold it.
func (r *Report) writeTree(w io.Writer) {
	held, written := map[string]bool{}, map[string]bool{}
	for _, g := range r.Groups {
		for _, child := range g.Groups {
			held[child] = true
		}
	}
	var write func(g *Group, indent string)
	write = func(g *Group, indent string) {
		fmt.Fprintf(w, "%s%s\t", indent, r.policy.Short(g.ID))
		if written[g.ID] {
			fmt.Fprintln(w, "as above")
			return
		}
		written[g.ID] = true
		fmt.Fprintln(w, strings.Join(append([]string{g.heading()}, r.facts(g)...), "; "))
		for _, child := range g.Groups {
			write(r.group(child), indent+"  ")
		}
	}
	for i, g := range r.Groups {
		if !held[g.ID] {
			write(&r.Groups[i], "")
		}
	}
}

func (r *Report) verdict() string {
	a := r.Broadcast
	if !a.Allowed {
		return "refused: " + a.Reason
	}
	return fmt.Sprintf("%s may broadcast on %s", r.policy.Short(a.User), r.policy.Short(a.Group))
}

func (f Fate) call() string {
	if f.Emergency {
		return "emergency call"
	}
	return "call"
}

func (r *Report) writeAnswer(w io.Writer) {
	const shown = 40 // the JSON has them all
	a := r.Broadcast
	if fmt.Fprintln(w, r.verdict()); !a.Allowed {
		return
	}
	if len(a.Hears) == 0 {
		fmt.Fprint(w, "\nNobody hears it.\n")
	} else {
		fmt.Fprintf(w, "\nHeard by %s:\n  %s\n", english.Plural(len(a.Hears), "user", ""), r.names(a.Hears, shown))
	}
	var reasons []string
	missed := map[string][]string{}
	for _, m := range a.Misses {
		if missed[m.Reason] == nil {
			reasons = append(reasons, m.Reason)
		}
		missed[m.Reason] = append(missed[m.Reason], m.User)
	}
	if len(reasons) > 0 {
		fmt.Fprintf(w, "\nMissed by %s:\n", english.Plural(len(a.Misses), "member", ""))
	}
	for _, reason := range reasons {
		fmt.Fprintf(w, "  %s:\t%s\n", reason, r.names(missed[reason], shown))
	}
	if len(a.Calls) == 0 {
		fmt.Fprint(w, "\nNo call is in progress.\n")
		return
	}
	fmt.Fprint(w, "\nCalls in progress:\n")
	for _, f := range a.Calls {
		fmt.Fprintf(w, "  %s on %s\t%s\t%s\n", f.call(), r.policy.Short(f.Group), f.Outcome, f.Reason)
	}
}
