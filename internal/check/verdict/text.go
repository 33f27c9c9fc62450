package verdict

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"example.com/shall/internal/check/world"
)

// Coverage words what a run looked at.
func (r *Run) Coverage() string {
	if r.Random != nil {
		text := fmt.Sprintf("%s random sequences, %s events, seed %d", humanize.Comma(int64(r.Random.Sequences)), humanize.Comma(r.Transitions), r.Random.Seed)
		if r.Random.Shards > 0 {
			text += fmt.Sprintf(", shard %d/%d", r.Random.Shard, r.Random.Shards)
		}
		return text + "; not a proof"
	}
	text := humanize.Comma(r.States) + " states"
	if r.Symmetry > 1 {
		text += " up to symmetry"
	}
	return text + ", " + humanize.Comma(r.Transitions) + " transitions"
}

// Cutoff words why a run ended early and what it had covered, or is "".
func (r *Run) Cutoff() string {
	switch {
	case r.Stopped == "":
		return ""
	case r.Random != nil || r.Depth == 0:
		return "stopped early: " + r.Stopped
	}
	return fmt.Sprintf("stopped early: %s (every run of up to %d events was covered)", r.Stopped, r.Depth-1)
}

// Label words a verdict against what was expected.
func (r *Run) Label(res Result) string {
	switch expected, _ := r.Expected(res.Property); {
	case res.Partial:
		return "not seen in the worlds that were searched"
	case r.Open(res) && res.Property.Kind.String() == "sometimes":
		return "not seen in these sequences"
	case r.Open(res) && expected == Fails:
		return "recorded as failing, but not in these sequences"
	case r.Open(res):
		return "no counterexample found"
	case res.Verdict == Fails && expected == Fails && r.Unexpected(res):
		if added, _ := r.Moved(res); added != nil {
			return "FAILS in a new way"
		}
		return "FAILS in fewer ways than recorded"
	case r.Unsettled(res):
		return "fails, perhaps in a new way"
	case res.Verdict == Fails && r.Unexpected(res):
		return "FAILS, unexpectedly"
	case res.Verdict == Fails:
		return "fails, as recorded"
	case r.Unexpected(res):
		return "HOLDS, but is recorded as failing"
	}
	return string(res.Verdict)
}

// Timing says whether the counterexample fits the default durations. It is ""
// without one.
func (res Result) Timing() world.Timing {
	if res.Trace == nil {
		return ""
	}
	_, timing := res.Trace.Schedule()
	return timing
}

// Evidence words why a result is not a plain "holds".
func (r *Run) Evidence(res Result) []string {
	var lines []string
	_, reason := r.Expected(res.Property)
	switch {
	case res.Verdict == Holds && reason != "":
		lines = append(lines, `If it is repaired, remove it from the world's "expect": `+reason)
	case res.Verdict == Fails && reason != "":
		lines = append(lines, reason)
	case res.Verdict == Fails && res.Property.Title != "":
		lines = append(lines, "Claim: "+res.Property.Title)
	}
	if res.Trace != nil {
		lines = append(lines, abridged(res.Trace.Lines())...)
		if len(res.Trace.Steps) == 0 {
			lines = append(lines, "in the initial state")
		}
	}
	if res.Detail != "" {
		lines = append(lines, strings.Split(res.Detail, "\n")...)
	}
	if res.Trace != nil && (res.Trace.Times == nil || res.Timing() != world.DefaultDurations) {
		lines = append(lines, "timing: "+res.Timing().Sentence())
	}
	return append(append(lines, r.causes(res)...), res.boundary()...)
}

// abridged leaves out the middle of a run that waits out a long timer.
func abridged(lines []string) []string {
	const ends = 50
	if len(lines) <= 3*ends {
		return lines
	}
	gap := fmt.Sprintf("... %s more events, which --json and --save give", humanize.Comma(int64(len(lines)-2*ends)))
	return slices.Concat(lines[:ends], []string{gap}, lines[len(lines)-ends:])
}

func (r *Run) causes(res Result) (lines []string) {
	added, gone := r.Moved(res)
	for _, c := range []struct {
		what    string
		clauses []string
	}{
		{"broken by", res.BrokenBy}, {"perhaps also, though no timed run was found, by", res.Perhaps},
		{`not in the world's "by"`, added}, {`in the world's "by", but breaks it no more`, gone},
	} {
		if len(c.clauses) > 0 {
			lines = append(lines, c.what+": "+strings.Join(c.clauses, ", "))
		}
	}
	return lines
}

func (res Result) boundary() []string {
	switch {
	case res.SafeDelay > 0:
		return []string{fmt.Sprintf("holds if messages take at most %s, and fails if they may take longer", res.SafeDelay)}
	case res.AnyDelay:
		return []string{"fails however fast messages are"}
	}
	return nil
}

// WriteText prints a run for a terminal.
func (r *Run) WriteText(w io.Writer) {
	fmt.Fprintf(w, "%s in %s: %s\n  %s, %.2f s\n", r.World.Table.Name, r.World.Spec.Name, r.World.Bounds(), r.Coverage(), r.Elapsed.Seconds())
	if cutoff := r.Cutoff(); cutoff != "" {
		fmt.Fprintf(w, "  %s\n", cutoff)
	}
	if r.Crowding != "" {
		fmt.Fprintf(w, "  what makes the states many: %s\n", r.Crowding)
	}
	width := 0
	for _, res := range r.Results {
		width = max(width, len(res.Property.Name))
	}
	for _, res := range r.Results {
		fmt.Fprintf(w, "  %-*s  %s\n", width, res.Property.Name, r.Label(res))
		for _, line := range r.Evidence(res) {
			fmt.Fprintf(w, "      %s\n", line)
		}
	}
}

func (t Tally) String() string {
	parts := []string{fmt.Sprintf("%d hold", t.Hold)}
	for _, c := range []struct {
		n    int
		what string
	}{{t.Known, "fail as recorded"}, {t.Unexpected, "UNEXPECTED"}, {t.Inconclusive, "inconclusive"}, {t.Open, "neither refuted nor proved"}} {
		if c.n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", c.n, c.what))
		}
	}
	return strings.Join(parts, ", ")
}
