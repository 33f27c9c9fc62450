package verdict

import (
	"fmt"
	"strings"

	"example.com/shall/internal/check/world"
)

// Report is the JSON of a check. Its fields are released: add, never change.
type Report struct {
	Table   string       `json:"table"`
	Results []resultJSON `json:"results"`
	Runs    []runJSON    `json:"runs"`
}

type resultJSON struct {
	World     string       `json:"world"`
	Property  string       `json:"property"`
	Kind      string       `json:"kind"`
	Verdict   Verdict      `json:"verdict"`
	Expected  Verdict      `json:"expected"`
	Reason    string       `json:"reason,omitempty"`
	Detail    string       `json:"detail,omitempty"`
	Bounds    boundsJSON   `json:"bounds"`
	Setup     string       `json:"setup,omitempty"`
	Trace     []stepJSON   `json:"trace"`
	Loop      int          `json:"loop,omitempty"`
	Timing    world.Timing `json:"timing,omitempty"`
	BrokenBy  []string     `json:"brokenBy"`
	Perhaps   []string     `json:"perhapsBrokenBy,omitempty"`
	SafeDelay float64      `json:"safeDelay,omitempty"` // seconds, as are all times here
}

type boundsJSON struct {
	UEs      int     `json:"ues"`
	Calls    int     `json:"calls"`
	InFlight int     `json:"inFlight"`
	Delay    float64 `json:"delay,omitempty"`
}

type stepJSON struct {
	Actor  string   `json:"actor"`
	Event  string   `json:"event"`
	Clause string   `json:"clause"`
	State  string   `json:"state"`
	Time   *float64 `json:"time,omitempty"`
}

type runJSON struct {
	World       string     `json:"world"`
	Method      string     `json:"method"`
	Bounds      boundsJSON `json:"bounds"`
	States      int64      `json:"states"`
	Transitions int64      `json:"transitions"`
	Seconds     float64    `json:"seconds"`
	Depth       int        `json:"depth,omitempty"`
	Symmetry    int        `json:"symmetry,omitempty"`
	Stopped     string     `json:"stopped,omitempty"`
	Crowding    string     `json:"crowding,omitempty"`
	Seed        *int64     `json:"seed,omitempty"`
	Shard       string     `json:"shard,omitempty"`
	Sequences   int        `json:"sequences,omitempty"`
}

// NewReport gathers the runs of one table.
func NewReport(runs []*Run) Report {
	var report Report
	for _, r := range runs {
		w := r.World
		report.Table = w.Table.Name
		run := runJSON{
			World: w.Spec.Name, Method: "exhaustive", Bounds: boundsJSON{len(w.Members), w.Calls, w.InFlight, w.Delay.Seconds()}, States: r.States,
			Transitions: r.Transitions, Seconds: r.Elapsed.Seconds(), Depth: r.Depth, Symmetry: r.Symmetry, Stopped: r.Stopped, Crowding: r.Crowding,
		}
		if r.Random != nil {
			run.Method, run.Seed, run.Sequences = "random", &r.Random.Seed, r.Random.Sequences
			if r.Random.Shards > 0 {
				run.Shard = fmt.Sprintf("%d/%d", r.Random.Shard, r.Random.Shards)
			}
		}
		report.Runs = append(report.Runs, run)
		for _, res := range r.Results {
			out := resultJSON{
				World: run.World, Property: res.Property.Name, Kind: res.Property.Kind.String(), Verdict: res.Verdict,
				Detail: res.Detail, Bounds: run.Bounds, Trace: []stepJSON{}, Timing: res.Timing(),
				BrokenBy: append([]string{}, res.BrokenBy...), Perhaps: res.Perhaps, SafeDelay: res.SafeDelay.Seconds(),
			}
			out.Expected, out.Reason = r.Expected(res.Property)
			if t := res.Trace; t != nil {
				out.Setup, out.Loop = t.Setup(), t.Loop
				for i, s := range t.Steps {
					step := stepJSON{Actor: w.Members[s.Actor].Name, Event: w.Event(s), Clause: s.Clause(), State: strings.Join(s.After.Nodes[s.Actor].StateNames(), ", ")}
					if t.Times != nil {
						step.Time = new(t.Times[i].Seconds())
					}
					out.Trace = append(out.Trace, step)
				}
			}
			report.Results = append(report.Results, out)
		}
	}
	return report
}
