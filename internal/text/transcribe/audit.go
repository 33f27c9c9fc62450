package transcribe

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/aymanbagabas/go-udiff/lcs"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/grammar"
	"example.com/shall/internal/text/outline"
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

	line int
}

func (f Finding) String() string {
	place := grammar.Place{Clause: f.Clause, Number: f.Step}.String()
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
	Remarks  []Remark  `json:"remarks"`
}

// Audit compares a table with a text, step by step.
func Audit(base *Base, f File, opts Options) (*Report, error) {
	c, err := compare(f, base, opts)
	if err != nil {
		return nil, err
	}
	a := auditor{comparison: c, findings: c.unread()}
	if a.renumbered() {
		a.add(Altered, grammar.Place{Clause: c.root}, "the table cites clause %s", homeOf(base.Table))
	}
	a.declarations()
	paired := map[*model.Rule]bool{}
	for _, r := range c.read.Rules {
		switch p := c.pairs[r]; {
		case p.old != nil:
			paired[p.old] = true
			a.head(r, p)
			a.steps(r, p.old)
		case r.Upon.Name() != "":
			a.add(Missing, r.Place, "the table has no rule %s", headOf(r.In, r.Upon, guardOf(r.If)))
		}
	}
	for _, old := range c.machine.Rules {
		if !paired[old] && c.covers(old.Clause) {
			a.findings = append(a.findings, Finding{Kind: Extra, Where: old.Pos.String(), Clause: old.Clause,
				Message: "the text has no rule " + headOf(old.In, old.Upon, old.Guard())})
		}
	}
	slices.SortStableFunc(a.findings, func(x, y Finding) int { return cmp.Or(outline.Compare(x.Clause, y.Clause), x.line-y.line) })
	report := &Report{Table: base.Name, Document: c.name, Findings: []Finding{}, Remarks: append([]Remark{}, c.remarks()...)}
	report.Clauses, report.Steps = c.count()
	seen := map[Finding]bool{} // the branches of a clause share steps
	for _, f := range a.findings {
		if !seen[f] {
			report.Findings, seen[f] = append(report.Findings, f), true
		}
	}
	return report, nil
}

func (c *comparison) unread() (all []Finding) {
	for _, u := range c.read.Unread() {
		message := u.Why
		if u.Text != "" {
			message = fmt.Sprintf("%s\n    %s", u.Why, outline.Shorten(u.Text))
		}
		all = append(all, Finding{Unread, c.where(u.Line), u.Clause, u.Number, message, u.Line})
	}
	return all
}

// count returns the numbers of clauses with procedures, and of steps in them.
func (c *comparison) count() (clauses, steps int) {
	for _, clause := range c.clauses {
		clauses += min(len(clause.Procedures), 1)
		for _, l := range clause.Lines() {
			steps += min(l.Depth, 1)
		}
		for _, p := range clause.Procedures {
			if len(p.Steps) == 0 { // the sentence is the step
				steps++
			}
		}
	}
	return clauses, steps
}

type auditor struct {
	*comparison
	findings []Finding
}

func (a *auditor) add(kind Kind, at grammar.Place, format string, args ...any) {
	a.findings = append(a.findings, Finding{kind, a.where(at.Line), at.Clause, at.Number, fmt.Sprintf(format, args...), at.Line})
}

// renumbered reports whether the whole text has other numbers than the table's,
// which is one finding.
func (a *auditor) renumbered() bool { return !a.atHome && homeOf(a.base.Table) != "" }

func guardOf(e *model.Expr) string { return (&model.Rule{If: e}).Guard() }

func headOf(in []*model.State, upon model.Trigger, guard string) string {
	head := "in " + stateList(in) + " upon " + upon.String()
	if guard != "" {
		head += " if " + guard
	}
	return head
}

// declarations compares the states and the error handling.
func (a *auditor) declarations() {
	for _, s := range a.read.Machine.States {
		switch old, at := model.Find(a.machine.States, s.Name), a.read.Defined[s.Name]; {
		case old == nil:
			a.add(Missing, at, "the table has no state %s", s.Name)
		case old.Title != s.Title:
			a.add(Altered, at, "the text calls state %s %q, the table %q", s.Name, s.Title, old.Title)
		}
	}
	if first, old := a.read.Machine.States[0], a.machine.States[0]; first.Name != old.Name {
		a.add(Altered, a.read.Defined[first.Name], "the text starts in %s, the table in %s", first.Name, old.Name)
	}
	for kind, now := range a.unhandled() {
		at := grammar.Place{Clause: now}
		if c := a.byNumber[now]; c != nil {
			at.Line = c.Line
		}
		switch old, key := a.machine.Unhandled[kind], model.TriggerKind(kind); {
		case old == now:
		case old == "":
			a.add(Missing, at, `the table does not cite it for "unhandled: %s"`, key)
		case now == "":
			a.findings = append(a.findings, Finding{Kind: Extra, Where: a.machine.Pos.String(), Clause: old,
				Message: fmt.Sprintf(`the table cites it for "unhandled: %s", which the text does not say there`, key)})
		default:
			a.add(Altered, at, `the table cites %s for "unhandled: %s"`, old, key)
		}
	}
}

// unhandled returns the clauses that say to ignore events, with those of the
// base that the text leaves alone.
func (c *comparison) unhandled() [3]string {
	all := c.read.Machine.Unhandled
	for kind, old := range c.machine.Unhandled {
		if all[kind] == "" && !c.covers(old) {
			all[kind] = old
		}
	}
	return all
}

func (a *auditor) head(r *grammar.Rule, p pair) {
	if p.old.Clause != r.Clause && !a.renumbered() {
		a.add(Altered, r.Place, "the table cites %s for this procedure", p.old.Clause)
	}
	for _, u := range p.old.Unread {
		a.add(Unread, r.Place, "the table is a draft, with this part unread: %s", outline.Shorten(u))
	}
	if len(r.Unread) > 0 { // the head is known only in part, which has been reported
		return
	}
	if now, old := stateList(r.In), stateList(p.old.In); now != old {
		a.add(Altered, r.Place, "the text applies in %s, the table in %s", now, old)
	}
	if now, old := r.Upon.String(), p.old.Upon.String(); now != old {
		a.add(Altered, r.Place, "the text's trigger is %q, the table's %q", now, old)
	}
	if !sameGuard(a.machine, p.old, r.If) {
		a.add(Altered, r.Place, "the text's condition is %s, the table's %s", cmp.Or(guardOf(r.If), "none"), cmp.Or(p.old.Guard(), "none"))
	}
}

// leftover is a fact outside the longest sequence that the two sides share.
type leftover struct {
	fact
	index int
	gap   int // which stretch of unshared facts it is in
	// after is the last shared step before it.
	after grammar.Place
}

func (a *auditor) steps(r *grammar.Rule, old *model.Rule) {
	said, has := textFacts(r), tableFacts(old)
	var missing, extra []leftover
	for gap, d := range lcs.DiffLines(texts(said), texts(has)) {
		after := r.Place
		if d.Start > 0 {
			after = said[d.Start-1].at
		}
		for i := d.Start; i < d.End; i++ {
			missing = append(missing, leftover{said[i], i, gap, after})
		}
		for i := d.ReplStart; i < d.ReplEnd; i++ {
			extra = append(extra, leftover{has[i], i, gap, after})
		}
	}
	match := func(alike func(m, e leftover) bool, report func(m, e leftover)) {
		missing = slices.DeleteFunc(missing, func(m leftover) bool {
			i := slices.IndexFunc(extra, func(e leftover) bool { return alike(m, e) })
			if i >= 0 {
				report(m, extra[i])
				extra = slices.Delete(extra, i, i+1)
			}
			return i >= 0
		})
	}
	match(func(m, e leftover) bool { return m.text == e.text && m.text != unreadFact }, func(m, e leftover) {
		a.add(Reordered, m.at, "the text has %q %s, the table %s", m.text, position(said, m.index), position(has, e.index))
	})
	altered := func(m, e leftover) {
		if m.text != unreadFact {
			a.add(Altered, m.at, "the text has %q, the table %q", m.text, e.text)
		}
	}
	match(func(m, e leftover) bool { return m.subject == e.subject && m.subject != "" }, altered)
	match(func(m, e leftover) bool { return m.gap == e.gap }, altered)
	for _, m := range missing {
		if m.text != unreadFact {
			a.add(Missing, m.at, "the table lacks %q", m.text)
		}
	}
	for _, e := range extra {
		a.add(Extra, e.after, "the table has %q, which the text does not", e.text)
	}
}

func position(list []fact, i int) string {
	if i == 0 {
		return "first"
	}
	return fmt.Sprintf("after %q", list[i-1].text)
}
