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
	Name   string     `json:"name"`
	States []string   `json:"states"`
	Timers []string   `json:"timers"`
	Events []string   `json:"events"`
	PartOf string     `json:"partOf,omitempty"`
	Terms  []termJSON `json:"terms,omitempty"`
}

type termJSON struct {
	Name   string `json:"name"`
	Clause string `json:"clause,omitempty"`
	Is     string `json:"is"`
}

type ruleJSON struct {
	Machine string   `json:"machine"`
	Clause  string   `json:"clause"`
	Case    string   `json:"case,omitempty"`
	Title   string   `json:"title,omitempty"`
	In      []string `json:"in"`
	Upon    string   `json:"upon"`
	Also    []string `json:"also,omitempty"` // its other triggers
	If      string   `json:"if,omitempty"`
	Shall   []string `json:"shall"`             // see Lines
	Numbers []string `json:"numbers,omitempty"` // of those lines, where the rule has branches or gives them
	Depths  []int    `json:"depths,omitempty"`  // likewise: how many lines enclose each
	Enter   string   `json:"enter"`             // "" to stay, and where the steps say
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
	for _, m := range t.Parts() {
		machine := machineJSON{Name: m.Name, States: model.Names(m.States), Timers: model.Names(m.Timers), Events: []string{}}
		if m.Whole != nil {
			machine.PartOf = m.Whole.Name
		}
		for _, term := range m.Terms {
			machine.Terms = append(machine.Terms, termJSON{term.Name, term.Clause, term.Text})
		}
		for _, row := range Rows(t, m) {
			machine.Events = append(machine.Events, row.Trigger.From(m))
			for _, cell := range row.Cells {
				if cell.Gap && row.Trigger.Name() != "" {
					report.Gaps = append(report.Gaps, gapJSON{m.Name, cell.State.Name, row.Trigger.From(m), len(cell.Rules) > 0, row.Ignore})
				}
			}
		}
		report.Machines = append(report.Machines, machine)
		for _, r := range m.Rules {
			rule := ruleJSON{
				Machine: m.Name, Clause: r.Clause, Case: r.Case, Title: r.Title, In: model.Names(r.In), Upon: r.Upon.From(m),
				If: r.Guard(), Shall: []string{}, Notes: Notes(r), Unread: Unread(r),
			}
			for _, upon := range r.Also {
				rule.Also = append(rule.Also, upon.From(m))
			}
			for _, line := range Lines(r.Steps) {
				rule.Shall, rule.Numbers = append(rule.Shall, line.Text), append(rule.Numbers, line.Number)
				rule.Depths = append(rule.Depths, line.Depth)
			}
			if !r.Takes(func(s *model.Step) bool { return s.Numbered || s.Arms != nil || s.Body != nil }) {
				rule.Numbers, rule.Depths = nil, nil
			}
			if r.Enter != nil {
				rule.Enter = r.Enter.Name
			}
			report.Rules = append(report.Rules, rule)
		}
	}
	return report
}
