package transcribe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// Kind is the way in which a table departs from a text.
type Kind string

// The kinds of finding.
const (
	Missing   Kind = "missing" // the text has it, and the table does not
	Extra     Kind = "extra"   // the table has it, and the text does not
	Altered   Kind = "altered"
	Reordered Kind = "reordered"
	Unread    Kind = "unread" // so it cannot be compared
)

// Finding is one departure.
type Finding struct {
	Kind    Kind   `json:"kind"`
	Where   string `json:"where"` // in the document, or in the table for what only it has
	Clause  string `json:"clause"`
	Step    string `json:"step,omitempty"` // of an extra step, the one that it follows
	Message string `json:"message"`
	// Reading is the key under which a rule's "readings" can give a reason for it.
	Reading string `json:"reading,omitempty"`
	Reason  string `json:"reason,omitempty"`
	// Unclaimed gives the words of the text in it for which the table has no name.
	Unclaimed []string `json:"unclaimed,omitempty"`
	Cause     rd.Cause `json:"-"` // of what is unread

	line int
}

func (f Finding) String() string {
	place := rd.Place{Clause: f.Clause, Number: f.Step}.String()
	if f.Kind == Extra && f.Step != "" {
		place = "clause " + f.Clause + " after step " + f.Step
	}
	return fmt.Sprintf("%s: %s: %s: %s", f.Where, place, f.Kind, f.Message)
}

// Report is the result of an audit.
type Report struct {
	Table    string    `json:"table"`
	Document string    `json:"document"`
	Clauses  int       `json:"clauses"` // those of the text that have procedures
	Steps    int       `json:"steps"`   // in those procedures
	Findings []Finding `json:"findings"`
	// Readings are the departures for which the table gives a reason.
	Readings []Finding `json:"readings,omitempty"`
	Remarks  []Remark  `json:"remarks"`
}

// Audit compares a table with the text in a file, step by step.
func Audit(base *Base, f File, opts Options) (*Report, error) {
	d, err := choose(f, base, opts)
	if err != nil {
		return nil, err
	}
	return d.Audit(base, opts)
}

// Audit compares a table with the document, step by step.
func (d *Document) Audit(base *Base, opts Options) (*Report, error) {
	t, err := d.read(base, opts)
	if err != nil {
		return nil, err
	}
	a := auditor{text: t, findings: t.unread()}
	if a.renumbered() {
		a.add(Altered, rd.Place{Clause: t.root}, "the table cites clause %s", strings.Join(base.homes(), " and "))
	}
	for _, m := range t.given.chosen {
		a.declarations(m)
	}
	pairs := t.pair()
	for _, p := range pairs {
		a.clause(p)
		t.compareReferences(p)
	}
	a.readings(pairs)
	for _, c := range t.changedTerms() {
		a.add(Altered, c.now.Place, "the text calculates %s, the table's %s is %s", c.now.Is, c.old.Name, c.old.Is)
	}
	slices.SortStableFunc(a.findings, func(x, y Finding) int { return cmp.Or(outline.Compare(x.Clause, y.Clause), x.line-y.line) })
	report := &Report{Table: base.Name, Document: d.Name, Findings: []Finding{}, Remarks: append([]Remark{}, t.remarks()...),
		Clauses: t.count(""), Steps: t.Count(func(string) bool { return true }).Steps}
	for _, f := range a.findings {
		if f.Reason != "" {
			report.Readings = append(report.Readings, f)
		} else {
			report.Findings = append(report.Findings, f)
		}
	}
	return report, nil
}

type auditor struct {
	*text
	findings []Finding
}

func (a *auditor) add(kind Kind, at rd.Place, format string, args ...any) *Finding {
	a.findings = append(a.findings, Finding{Kind: kind, Where: a.Where(at.Line), Clause: at.Clause, Step: at.Number, Message: fmt.Sprintf(format, args...), line: at.Line})
	return &a.findings[len(a.findings)-1]
}

// renumbered reports whether the whole text has other numbers than the table's,
// which is one finding.
func (a *auditor) renumbered() bool { return !a.atHome && a.base.homes() != nil }

func (a *auditor) clause(p *pairing) {
	if p.said != nil && p.has != nil && p.has[0].Clause != p.clause() && !a.renumbered() {
		a.add(Altered, p.said[0].Place, "the table cites %s for this procedure", p.has[0].Clause)
	}
	for _, old := range p.has {
		for _, u := range a.given.source[old].Unread {
			a.add(Unread, first(slices.Concat(p.said, p.has)).Place, "the table is a draft, with this part unread: %s", outline.Shorten(u))
		}
	}
	for _, d := range p.differences {
		f := a.add(d.kind, d.at, "%s", d.message)
		if f.Reading, f.Reason = d.key, d.why; d.at.Line == 0 && d.old != nil {
			f.Where = a.given.source[d.old].Pos.String()
		}
		for _, t := range d.unclaimed {
			if t.Setting != "" {
				f.Unclaimed = append(f.Unclaimed, fmt.Sprintf("%s %s has the setting %s", t.Kind, t.Name, t.Setting))
			} else if t.Title != "" {
				f.Unclaimed = append(f.Unclaimed, fmt.Sprintf("%s %s stands for %q", t.Kind, t.Name, t.Title))
			}
		}
	}
}

// readings lists the rules that the table adds, and finds the readings that are of
// no departure.
func (a *auditor) readings(pairs []*pairing) {
	for _, r := range a.given.chosenRules() {
		for _, reading := range a.given.source[r].Readings {
			used := slices.ContainsFunc(pairs, func(p *pairing) bool {
				return slices.Contains(p.has, r) && slices.ContainsFunc(p.said, func(r *rd.Rule) bool { return len(r.Unread) > 0 }) ||
					(p.has == nil || slices.Contains(p.has, r)) && slices.ContainsFunc(p.differences, func(d *difference) bool { return d.isCalled(reading.What) })
			})
			switch at := (rd.Place{Clause: r.Clause}); {
			case used, !a.covers(r.Clause), a.Partial && strings.HasPrefix(reading.What, "omits ") && strings.Contains(reading.What, " upon "):
			case reading.What == addsRule:
				f := a.add(Extra, at, "the text has no rule %s", r.Head())
				f.Where, f.Reading, f.Reason = reading.Pos.String(), addsRule, reading.Why
			default:
				a.add(Extra, at, "the table has the reading %q, but does not depart from the text in that way", reading.What).Where = reading.Pos.String()
			}
		}
	}
}

// declarations compares the states and the error handling.
func (a *auditor) declarations(m *model.Machine) {
	states := a.given.machines[m].All(rd.State)
	for _, s := range states {
		if !s.Given {
			a.add(Missing, s.Place, "the table has no state %s", s.Name)
		} else if old := a.given.decls[s]; old.Title != s.Title {
			a.add(Altered, s.Place, "the text calls state %s %q, the table %q", s.Name, s.Title, old.Title)
		}
	}
	if start, old := states[0], m.States[0]; start.Name != old.Name {
		a.add(Altered, start.Place, "the text starts in %s, the table in %s", start.Name, old.Name)
	}
	for kind, now := range a.unhandled(a.given.machines[m], m) {
		at := rd.Place{Clause: now}
		if c := a.byNumber[now]; c != nil {
			at.Line = c.Line
		}
		switch old, key := m.Unhandled[kind], model.TriggerKind(kind); {
		case old == now:
		case old == "":
			a.add(Missing, at, `the table does not cite it for "unhandled: %s"`, key)
		case now == "":
			a.add(Extra, rd.Place{Clause: old}, `the table cites it for "unhandled: %s", which the text does not say there`, key).Where = m.Pos.String()
		default:
			a.add(Altered, at, `the table cites %s for "unhandled: %s"`, old, key)
		}
	}
}

// unhandled returns the clauses that say to ignore events, with those of the
// base's machine, if any, that the text leaves alone.
func (t *text) unhandled(machine *rd.Thing, old *model.Machine) (all [3]string) {
	for i, kind := range [...]rd.Kind{model.User: rd.Input, model.Receive: rd.Message, model.Expiry: rd.Timer} {
		if all[i] = t.Unhandled[machine][kind]; all[i] != "" || old == nil {
			continue
		}
		// One machine's clause may stand for another's of the same actor.
		if !t.covers(old.Unhandled[i]) || slices.ContainsFunc(t.Reading.Machines, func(m *rd.Thing) bool { return t.Unhandled[m][kind] == old.Unhandled[i] }) {
			all[i] = old.Unhandled[i]
		}
	}
	return all
}

// changedTerm is a calculation that the text has, and that none of its rules uses.
type changedTerm struct{ old, now *rd.Thing }

// changedTerms finds the calculations of a partial text that differ from the table's.
func (t *text) changedTerms() (all []changedTerm) {
	for _, s := range t.Sentences {
		if s.Term == nil || s.Step || s.Term.Given || t.given == nil {
			continue
		}
		p := newPath(nil, &rd.Rule{Machine: s.Machine}, nil, rd.Trigger{})
		shape := func(term *rd.Thing) *rd.Expr { // whichever time it counts from
			return p.plain(term.Is).Map(func(e *rd.Expr) *rd.Expr {
				if e.Op == rd.OpRef && e.Type.Base == rd.Time {
					return rd.Word("then", rd.Time)
				}
				return e
			})
		}
		for _, old := range s.Machine.All(rd.Term) {
			if old.Given && old.Place.Clause == s.Clause && old.Is != nil && old.Type.Base == rd.Duration && !shape(old).Equal(shape(s.Term)) {
				s.Term.Place.Line = s.Line
				all = append(all, changedTerm{old, s.Term})
			}
		}
	}
	return all
}
