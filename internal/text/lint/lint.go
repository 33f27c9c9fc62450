// Package lint finds the faults of a specification's own text, with no table or
// property written. docs/import.md lists the kinds.
package lint

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/transcribe"
)

// Kind is a sort of fault. Its text is released.
type Kind string

// The kinds.
const (
	BadReference    Kind = "bad-reference"
	TwoNames        Kind = "two-names"
	UnsetField      Kind = "unset-field"
	NoSuchField     Kind = "no-such-field"
	UnhandledExpiry Kind = "unhandled-expiry"
	TimerRunsOn     Kind = "timer-runs-on"
	NeverStarted    Kind = "never-started"
	ReadBeforeStore Kind = "read-before-store"
	NoWayIn         Kind = "no-way-in"
	NoWayOut        Kind = "no-way-out"
	Overlap         Kind = "overlap"
	Numbering       Kind = "numbering"
	Wording         Kind = "wording"
	Declaration     Kind = "declaration"
)

// Finding is one fault. Its JSON is released: add, never change.
type Finding struct {
	Clause string `json:"clause"`
	Step   string `json:"step,omitempty"`
	Kind   Kind   `json:"kind"`
	Text   string `json:"text"`
	// Trace is the events that lead to it from the start, where behaviour shows it.
	Trace []string `json:"trace,omitempty"`
}

// check is one way of looking at a machine.
type check func(*subject)

var checks = []check{references, slips, names, keptFaults, unsetFields, unhandledExpiries, deadEnds, behaviour}

// subject is a machine under examination.
type subject struct {
	*transcribe.Result
	doc      *transcribe.Document
	findings []Finding
}

var labelMarks = strings.NewReplacer(")", "", ".", "", "(", "")

func (s *subject) report(clause, step string, kind Kind, format string, args ...any) *Finding {
	steps := slices.DeleteFunc(strings.Fields(labelMarks.Replace(step)), func(label string) bool { return label[0] == '#' })
	s.findings = append(s.findings, Finding{Clause: clause, Step: strings.Join(steps, " "), Kind: kind, Text: fmt.Sprintf(format, args...)})
	return &s.findings[len(s.findings)-1]
}

// Machine returns the faults of the machines in one import of a document.
func Machine(d *transcribe.Document, res *transcribe.Result) []Finding {
	s := &subject{Result: res, doc: d}
	for _, c := range checks {
		c(s)
	}
	return inOrder(s.findings)
}

// Declarations returns the faults of a document's tables of messages, codes and timers.
func Declarations(d *transcribe.Document) (findings []Finding) {
	for _, r := range d.Declared().Remarks {
		if r.Fault {
			findings = append(findings, Finding{Clause: r.Clause, Kind: Declaration, Text: fault(r.Text)})
		}
	}
	return inOrder(findings)
}

// Report is the faults of a document.
type Report struct {
	Findings []Finding `json:"findings"`
	// Machines lists the clauses that were examined, and Unread counts the steps
	// there that could not be, and so may hide a fault.
	Machines []string `json:"machines"`
	Unread   int      `json:"unread"`
}

// Document examines every machine of a document, or those of one clause.
func Document(d *transcribe.Document, clause string) (*Report, error) {
	report := &Report{Findings: []Finding{}}
	var roots, done []string
	for _, m := range d.Machines() {
		if outline.Under(m.Clause, clause) || outline.Under(clause, m.Clause) {
			roots = append(roots, m.Clause)
		}
	}
	if roots == nil {
		roots = []string{clause} // for a text that is one machine, or else for import's own error
	}
	for _, root := range roots {
		if slices.Contains(done, root) {
			continue
		}
		res, err := d.Import(nil, transcribe.Options{Clause: root}, transcribe.Naming{Name: "text"})
		if err != nil {
			return nil, err
		}
		for _, t := range append([]transcribe.Tally{res.Tally}, res.With...) {
			if done = append(done, t.Clause); outline.Under(t.Clause, clause) || outline.Under(clause, t.Clause) {
				report.Machines, report.Unread = append(report.Machines, t.Clause), report.Unread+t.Unread
			}
		}
		report.Findings = append(report.Findings, Machine(d, res)...)
	}
	report.Findings = append(report.Findings, Declarations(d)...)
	report.Findings = inOrder(slices.DeleteFunc(report.Findings, func(f Finding) bool { return !outline.Under(f.Clause, clause) }))
	return report, nil
}

var digits = regexp.MustCompile(`\d+`)

// inOrder sorts findings as their clauses stand in the text, and drops repeats.
func inOrder(findings []Finding) []Finding {
	key := func(number string) string {
		return digits.ReplaceAllStringFunc(number, func(n string) string { return fmt.Sprintf("%06s", n) })
	}
	compare := func(a, b Finding) int {
		return cmp.Or(strings.Compare(key(a.Clause), key(b.Clause)), strings.Compare(key(a.Step), key(b.Step)), cmp.Compare(a.Kind, b.Kind), strings.Compare(a.Text, b.Text))
	}
	slices.SortStableFunc(findings, compare)
	return slices.CompactFunc(findings, func(a, b Finding) bool { return compare(a, b) == 0 })
}
