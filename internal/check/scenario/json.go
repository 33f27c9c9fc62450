package scenario

import (
	"strings"

	"example.com/shall/internal/check/world"
)

// Report is the JSON of a run. Its fields are released: add, never change.
type Report struct {
	Table        string      `json:"table"`
	Scenario     string      `json:"scenario"`
	Title        string      `json:"title,omitempty"`
	World        string      `json:"world"`
	Passed       bool        `json:"passed"`
	Stopped      string      `json:"stopped,omitempty"`
	Events       []eventJSON `json:"events"`
	Loop         int         `json:"loop,omitempty"`
	Broken       []breakJSON `json:"broken"`
	Expectations []checkJSON `json:"expectations"`
}

type eventJSON struct {
	Seconds float64  `json:"seconds"`
	Actor   string   `json:"actor"`
	Event   string   `json:"event"`
	Clause  string   `json:"clause"`
	Handled bool     `json:"handled"`
	From    string   `json:"from"`
	State   string   `json:"state"`
	Did     []string `json:"did"`
	Rules   []string `json:"rules,omitempty"` // each rule and branch that was taken, where there are several
}

type breakJSON struct {
	Property string `json:"property"`
	After    int    `json:"after"`
}

type checkJSON struct {
	Line     int    `json:"line"`
	After    int    `json:"after"`
	Actor    string `json:"actor,omitempty"`
	Subject  string `json:"subject"`
	Expected string `json:"expected"`
	Found    string `json:"found"`
	Met      bool   `json:"met"`
}

// Report returns the run for printing as JSON.
func (r *Run) Report() Report {
	w := r.World
	report := Report{
		Table: w.Table.Name, Scenario: r.Name, Title: r.Title, World: w.Spec.Name, Passed: !r.Failed() && !r.Limited, Loop: r.Trace.Loop,
		Events: []eventJSON{}, Broken: []breakJSON{}, Expectations: []checkJSON{},
	}
	if r.Stopped != nil {
		report.Stopped = r.Stopped.Error()
	}
	for i, s := range r.Trace.Steps {
		report.Events = append(report.Events, eventJSON{
			r.Times[i].Seconds(), w.Members[s.Actor].Name, r.event(i), s.Clause(), s.Rule != nil,
			strings.Join(s.Before.Nodes[s.Actor].StateNames(), ", "), strings.Join(s.After.Nodes[s.Actor].StateNames(), ", "), r.deeds(s), cites(s),
		})
	}
	for _, b := range r.Breaks {
		report.Broken = append(report.Broken, breakJSON{b.Property.Name, b.After})
	}
	for _, c := range r.Checks {
		report.Expectations = append(report.Expectations, checkJSON{c.Pos.Line, c.After, c.Actor, c.Subject, c.Want, c.Got, c.OK})
	}
	return report
}

func cites(s world.Step) (all []string) {
	for _, f := range s.Fired {
		all = append(all, f.Rule.Cite())
		for _, a := range f.Arms {
			all = append(all, a.Cite())
		}
	}
	if len(all) < 2 {
		return nil
	}
	return all
}
