package transcribe

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/grammar"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// Remark is something about the document that a person should know.
type Remark struct {
	Where string `json:"where"` // as "file:line"
	Text  string `json:"text"`
}

func (r Remark) String() string { return r.Where + ": " + r.Text }

// text is the part of a document that describes one table, read beside a base.
type text struct {
	*Document
	Options
	*rd.Reading
	base     *Base // nil if there is none
	given    *given
	layouts  *layouts
	scope    []string // the clauses that are read
	clauses  []outline.Clause
	byNumber map[string]*outline.Clause
	parts    []grammar.Part
	root     string // the clause that holds it all
	atHome   bool   // it is the clause that the base transcribes, or a part of it
	notes    []outline.Remark
}

func (t *text) note(line int, format string, args ...any) {
	t.notes = append(t.notes, outline.Remark{Line: line, Text: fmt.Sprintf(format, args...)})
}

// read finds the clauses to read, and reads them.
func (d *Document) read(base *Base, opts Options) (*text, error) {
	if opts.Clause = opts.clause(); base == nil && (opts.Partial || opts.Machine != "") {
		return nil, errors.New("--partial and --machine need --like TABLE, the table that the document changes")
	}
	t := &text{Document: d, Options: opts, base: base, scope: []string{opts.Clause}, notes: slices.Clone(d.passed)}
	homes := base.homes()
	if opts.Clause == "" && homes != nil && (opts.Partial || d.speaksOf(homes, false)) ||
		len(homes) > 1 && !slices.ContainsFunc(homes, func(home string) bool { return !outline.Under(home, opts.Clause) }) && opts.Clause != "" {
		t.scope = homes
	}
	if !d.speaksOf(t.scope, opts.Partial) {
		return nil, d.nothingToRead(t.scope, opts)
	}
	t.atHome = d.speaksOf(homes, opts.Partial) && slices.ContainsFunc(homes, func(home string) bool {
		return outline.Under(t.scope[0], home) || outline.Under(home, t.scope[0])
	})
	t.narrow()
	if err := t.divide(); err != nil {
		return nil, err
	}
	v := grammar.Vocabulary{}
	if base != nil {
		v = grammar.Vocabulary{Synonyms: base.Synonyms, Shared: t.given.shared, Strict: len(base.Unread) == 0}
	}
	t.layouts = newLayouts(d.Declared(), t.given)
	v.Shared = slices.Concat(v.Shared, t.layouts.shared)
	var err error
	if t.Reading, err = grammar.Read(t.parts, v); err != nil {
		if bad, ok := errors.AsType[grammar.PhraseError](err); ok {
			var list diag.List
			list.Add(t.given.decls[bad.Thing].Pos, "%s", bad)
			err = list
		}
		return nil, err
	}
	placed := func(r *rd.Rule) bool { return len(r.In) > 0 && len(r.Upon) > 0 }
	if len(t.Reading.Machines[0].All(rd.State)) == 0 || !opts.Partial && !t.atHome && !slices.ContainsFunc(t.Rules, placed) {
		return nil, noProcedures(d.Name, &Document{Clauses: t.clauses})
	}
	t.doubtKept()
	t.layouts.name(t.Reading)
	if opts.Earlier != nil {
		t.Reading.Name(opts.Earlier.Reading)
	} else {
		t.Reading.Name(nil)
	}
	for _, r := range t.Remarks {
		t.note(r.Line, "%s: %s", r.Place, r.Text)
	}
	return t, nil
}

// hasSteps tells procedures under no heading from a document's front matter.
func hasSteps(c outline.Clause) bool {
	return slices.ContainsFunc(c.Lines(), func(l outline.Line) bool {
		return l.Label != "" && strings.HasPrefix(l.Text, "shall ") || strings.Contains(l.Text, " state, upon ")
	})
}

// narrow keeps the clauses of the scope. Where the user did not ask for that, it
// says what it passes over.
func (t *text) narrow() {
	if t.base == nil {
		// A machine brings the one that it creates, or that creates it.
		for _, m := range grammar.Machines(grammar.Under(t.Clauses, outline.Parent(t.Clause))) {
			if m.Clause == t.Clause {
				t.scope = append(t.scope, m.With...)
			}
		}
	}
	var passed, cited []string
	line, tell := 0, t.Clause == ""
	t.clauses = nil
	for _, c := range t.Clauses {
		switch {
		case c.Number == "" && tell && hasSteps(c), c.Number != "" && underAny(c.Number, t.scope): // the first may be a part of the clause
			t.clauses = append(t.clauses, c)
		case c.Number != "" && len(c.Procedures) > 0:
			passed, line = append(passed, c.Number), cmp.Or(line, c.Line)
		}
	}
	if tell && passed != nil {
		t.note(line, "passed over the procedures outside clause %s, which the table transcribes: %s", strings.Join(t.scope, " and "), brief(passed))
	}
	t.byNumber = map[string]*outline.Clause{}
	for i, c := range t.clauses {
		if t.byNumber[c.Number] = &t.clauses[i]; c.Number != "" && (len(c.Procedures) > 0 || c.State != nil) {
			cited = append(cited, c.Number)
		}
	}
	// The root is the outermost heading that holds nothing but this table's machines.
	t.root = common(cited)
	for up := outline.Parent(t.root); t.byNumber[up] != nil && up != ""; up = outline.Parent(up) {
		t.root = up
	}
}

// divide gives each machine its clauses.
func (t *text) divide() error {
	found := grammar.Machines(t.clauses)
	if len(found) > 2 || len(found) == 2 && found[0].With == nil && len(t.scope) == 1 {
		return fmt.Errorf("%s: this describes %d state machines; choose one with --clause:%s", t.Document.Name, len(found), t.list(found))
	}
	t.keepWithin(found)
	if t.base != nil {
		return t.divideAmongBase(found)
	}
	if len(found) < 2 {
		m := &rd.Thing{Name: "ue", Key: "ue"}
		if c := t.byNumber[cmp.Or(first(found).Clause, t.root)]; c != nil {
			m.Title = c.Title
		}
		t.parts = []grammar.Part{{Machine: m, Clause: t.root, Clauses: t.clauses}}
		return nil
	}
	for _, e := range found {
		t.parts = append(t.parts, grammar.Part{Machine: &rd.Thing{Title: e.Title, Key: e.Clause}, Clause: e.Clause, Clauses: grammar.Under(t.clauses, e.Clause)})
	}
	return nil
}

// keepWithin passes over the procedures that stand beside the machines of a whole
// text, unless a rule of the base cites them.
func (t *text) keepWithin(found []grammar.Extent) {
	var passed []string
	line := 0
	t.clauses = slices.DeleteFunc(slices.Clone(t.clauses), func(c outline.Clause) bool {
		if found == nil || t.Partial || c.Number == "" || slices.ContainsFunc(found, func(e grammar.Extent) bool {
			return outline.Under(c.Number, e.Clause) || outline.Under(e.Clause, c.Number)
		}) || t.base != nil && slices.ContainsFunc(t.base.own(), func(m *model.Machine) bool { return slices.Contains(cited(m), c.Number) }) {
			return false
		}
		if len(c.Procedures)+len(c.Stray) > 0 {
			passed, line = append(passed, c.Number), cmp.Or(line, c.Line)
		}
		return true
	})
	if passed != nil {
		t.note(line, "passed over the requirements that are no part of the state machine: %s", brief(passed))
	}
}

// divideAmongBase finds the machines of the base whose rules cite the text's clauses.
func (t *text) divideAmongBase(found []grammar.Extent) error {
	chosen := t.base.own()
	if t.Machine != "" {
		m := cmp.Or(model.Find(t.base.Parts(), t.Machine), model.Find(t.base.Machines, t.Machine))
		if m == nil {
			return fmt.Errorf("--machine: %s has no machine %q%s", t.base.Name, t.Machine, diag.Suggest(t.Machine, model.Names(chosen)))
		}
		chosen = slices.DeleteFunc(chosen, func(p *model.Machine) bool { return p != m && p.Whole != m })
	} else if actors(chosen) > 1 {
		chosen = slices.DeleteFunc(chosen, func(m *model.Machine) bool {
			return !slices.ContainsFunc(m.Rules, func(r *model.Rule) bool { return t.byNumber[r.Clause] != nil })
		})
	}
	if len(t.base.own()) == 0 || len(chosen) == 0 && t.Machine != "" {
		return fmt.Errorf("%s has no rules of its own here; name the table that it includes", t.base.Name)
	}
	if actors(chosen) != 1 {
		return fmt.Errorf("%s has several machines; say which one the text describes with --machine (%s), and where with --clause",
			t.base.Name, strings.Join(model.Names(t.base.own()), ", "))
	}
	t.given = newGiven(t.base.Table, chosen[0].Actor())
	for _, m := range chosen[0].Actor().Members() {
		p := grammar.Part{Machine: t.given.machines[m], Clause: homeOf(m), Within: t.given.within(m)}
		switch i := slices.Index(chosen, m); {
		case i < 0:
		case len(chosen) == 1:
			p.Clauses, p.Clause = t.clauses, t.root
			if t.atHome && (t.Partial || t.Clause != "") {
				p.Clause = outline.Common(common(cited(m)), t.root)
			}
		case !t.atHome && len(found) == len(chosen):
			p.Clause, p.Clauses = found[i].Clause, grammar.Under(t.clauses, found[i].Clause)
		default:
			for _, c := range t.clauses {
				nearest := slices.MaxFunc(chosen, func(a, b *model.Machine) int {
					return len(outline.Common(homeOf(a), c.Number)) - len(outline.Common(homeOf(b), c.Number))
				})
				if nearest == m {
					p.Clauses = append(p.Clauses, c)
				}
			}
		}
		t.parts = append(t.parts, p)
	}
	t.given.chosen = chosen
	return nil
}

// actors counts the kinds of actor that some machines belong to.
func actors(machines []*model.Machine) int {
	kinds := map[*model.Machine]bool{}
	for _, m := range machines {
		kinds[m.Actor()] = true
	}
	return len(kinds)
}

// common returns the innermost clause that holds all of them.
func common(clauses []string) (root string) {
	for i, c := range clauses {
		if i == 0 {
			root = c
		}
		root = outline.Common(root, c)
	}
	return root
}

// covers reports whether the text speaks for a clause, so that the base's rules
// for it give way.
func (t *text) covers(clause string) bool {
	if !t.Partial {
		// --clause may pick a part of the table's own clause.
		return !t.atHome || outline.Under(clause, t.Clause)
	}
	if own := t.byNumber[clause]; own != nil && len(own.Procedures) > 0 || t.withdrawn[clause] && underAny(clause, t.scope) {
		return true
	}
	for ; clause != ""; clause = outline.Parent(clause) {
		if own := t.byNumber[clause]; own != nil && own.Void {
			return true
		}
	}
	return false
}

// doubtKept speaks up where a partial text shows a clause of the base without
// its procedure. A bare heading is context; anything else may be a change.
func (t *text) doubtKept() {
	seen := map[string]bool{}
	for _, r := range t.given.chosenRules() {
		own := t.byNumber[r.Clause]
		if own == nil || t.covers(r.Clause) || seen[r.Clause] || len(own.Stray) > 0 || t.given.added(r) {
			continue
		}
		if seen[r.Clause] = true; own.Empty {
			t.note(own.Line, "clause %s has only its heading here, so its rules are kept", r.Clause)
			continue
		}
		rule := &rd.Rule{Place: rd.Place{Clause: r.Clause, Line: own.Line}, Heading: own.Title, Machine: r.Machine}
		t.Rules = append(t.Rules, rule)
		t.refuse(rule, own.Title, rd.CauseLayout, `the table has rules for this clause, but its text here is neither a procedure nor "Void"`)
	}
}

// refuse marks a whole rule as unread.
func (t *text) refuse(r *rd.Rule, words string, cause rd.Cause, why string) {
	r.Unread = append(r.Unread, rd.Unread{Place: r.Place, Text: words, Cause: cause, Why: why})
	t.Sentences = append(t.Sentences, &rd.Sentence{Place: r.Place, Machine: r.Machine, Text: words, Class: rd.NotRead, Cause: cause, Why: why, Rule: r})
}

// remarks returns the notes in the text's order.
func (t *text) remarks() (all []Remark) {
	slices.SortStableFunc(t.notes, func(a, b outline.Remark) int { return cmp.Compare(a.Line, b.Line) })
	for _, n := range slices.Compact(t.notes) {
		all = append(all, Remark{t.Where(n.Line), n.Text})
	}
	return all
}

// unread lists what was not understood.
func (t *text) unread() (all []Finding) {
	for _, s := range t.Sentences {
		if s.Class != rd.NotRead {
			continue
		}
		message := s.Why
		if s.Text != "" {
			message = fmt.Sprintf("%s\n    %s", s.Why, outline.Shorten(s.Text))
		}
		all = append(all, Finding{Kind: Unread, Where: t.Where(s.Line), Clause: s.Clause, Step: s.Number, Message: message, Cause: s.Cause, line: s.Line})
	}
	return all
}

// count returns the number of clauses that have procedures.
func (t *text) count(root string) (clauses int) {
	for _, c := range t.clauses {
		if outline.Under(c.Number, root) {
			clauses += min(len(c.Procedures), 1)
		}
	}
	return clauses
}

func first[T any](list []T) (none T) {
	if len(list) == 0 {
		return none
	}
	return list[0]
}
