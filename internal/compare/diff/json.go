package diff

import "slices"

// Report is the JSON of a comparison. Its fields are released: add, never change.
type Report struct {
	Old          string           `json:"old"`
	New          string           `json:"new"`
	Summary      string           `json:"summary"`
	Draft        bool             `json:"draft,omitempty"`
	Changes      []ReportedChange `json:"changes"`
	Declarations []*Declaration   `json:"declarations"`
	Together     []*Behaviour     `json:"together,omitempty"`
	Verdicts     []*Moved         `json:"verdicts"`
	Causes       []*Moved         `json:"causes,omitempty"`
	Worlds       []*Checked       `json:"worlds"`
}

// ReportedChange is a Change in a Report.
type ReportedChange struct {
	Kind      Kind       `json:"kind"`
	Clause    string     `json:"clause"`
	Case      string     `json:"case,omitempty"`
	OldClause string     `json:"oldClause,omitempty"`
	OldCase   string     `json:"oldCase,omitempty"`
	Machine   string     `json:"machine"`
	Title     string     `json:"title,omitempty"`
	Details   []string   `json:"details,omitempty"`
	Steps     []Line     `json:"steps,omitempty"`
	Behaviour *Behaviour `json:"behaviour,omitempty"`
}

// Report returns the comparison for printing as JSON.
func (d *Diff) Report() Report {
	r := Report{
		Old: d.Old.Name, New: d.New.Name, Summary: d.Summary(), Draft: d.Draft(), Changes: []ReportedChange{}, Together: d.Together, Causes: d.Causes,
		Declarations: append([]*Declaration{}, d.Declarations...), Verdicts: append([]*Moved{}, d.Verdicts...), Worlds: append([]*Checked{}, d.Worlds...),
	}
	for _, c := range slices.Concat(d.Rules, d.Unhandled) {
		out := ReportedChange{Kind: c.Kind, Clause: c.Clause, Machine: c.Machine, Title: c.Title, Details: c.Details, Steps: c.Steps, Behaviour: c.Behaviour}
		if c.Old != nil {
			out.OldClause, out.OldCase, out.Case = c.Old.Clause, c.Old.Case, c.Old.Case
		}
		if c.New != nil {
			out.Case = c.New.Case
		}
		r.Changes = append(r.Changes, out)
	}
	return r
}
