package stategrid

import "example.com/shall/internal/table/model"

// Report is the JSON of "shall show". Its fields are released: add, never change.
type Report struct {
	Name     string        `json:"name"`
	Title    string        `json:"title"`
	Source   sourceJSON    `json:"source"`
	Proposal bool          `json:"proposal"`
	Draft    bool          `json:"draft"`
	Notes    []string      `json:"notes,omitempty"`
	Machines []machineJSON `json:"machines"`
	Rules    []ruleJSON    `json:"rules"`
	Gaps     []gapJSON     `json:"gaps"`
}

type sourceJSON struct {
	Document string `json:"document"`
	Version  string `json:"version"`
	Clause   string `json:"clause"`
}

type machineJSON struct {
	Name   string   `json:"name"`
	States []string `json:"states"`
	Timers []string `json:"timers"`
	Events []string `json:"events"`
}

type ruleJSON struct {
	Machine string   `json:"machine"`
	Clause  string   `json:"clause"`
	Case    string   `json:"case,omitempty"`
	Title   string   `json:"title,omitempty"`
	In      []string `json:"in"`
	Upon    string   `json:"upon"`
	If      string   `json:"if,omitempty"`
	Shall   []string `json:"shall"`
	Enter   string   `json:"enter"` // "" to stay
	Notes   []string `json:"notes,omitempty"`
	Unread  []string `json:"unread,omitempty"`
}

type gapJSON struct {
	Machine string `json:"machine"`
	In      string `json:"in"`
	Upon    string `json:"upon"`
	Partial bool   `json:"partial"`             // some cases have a rule
	Ignored string `json:"ignoredBy,omitempty"` // the clause
}

// NewReport describes a table.
func NewReport(t *model.Table) Report {
	report := Report{
		Name: t.Name, Title: t.Title, Source: sourceJSON(t.Source), Proposal: t.Proposal, Draft: len(t.Unread) > 0, Notes: t.Notes,
		Rules: []ruleJSON{}, Gaps: []gapJSON{},
	}
	for _, m := range t.Machines {
		machine := machineJSON{m.Name, model.Names(m.States), model.Names(m.Timers), []string{}}
		for _, row := range Rows(t, m) {
			machine.Events = append(machine.Events, row.Trigger.String())
			for _, cell := range row.Cells {
				if cell.Gap && row.Trigger.Name() != "" {
					report.Gaps = append(report.Gaps, gapJSON{m.Name, cell.State.Name, row.Trigger.String(), len(cell.Rules) > 0, row.Ignore})
				}
			}
		}
		report.Machines = append(report.Machines, machine)
		for _, r := range m.Rules {
			rule := ruleJSON{
				Machine: m.Name, Clause: r.Clause, Case: r.Case, Title: r.Title, In: model.Names(r.In), Upon: r.Upon.String(),
				If: r.Guard(), Shall: []string{}, Notes: r.Notes, Unread: Unread(r),
			}
			for _, s := range r.Steps {
				rule.Shall = append(rule.Shall, s.String())
			}
			if r.Enter != nil {
				rule.Enter = r.Enter.Name
			}
			report.Rules = append(report.Rules, rule)
		}
	}
	return report
}
