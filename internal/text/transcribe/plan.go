package transcribe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// planned is a rule of the new table: the text's, or one of the base that is kept.
type planned struct {
	rule *rd.Rule
	kept *rd.Rule // the base's, if its YAML stays
	// olds are the base's rules that it replaces, whose notes it takes over.
	olds     []*rd.Rule
	readings []*difference // their departures from the text that it keeps
	see      map[diag.Pos]string
	label    string // its case
	prevails string
	refused  bool // by the loader
}

func (p *planned) cite() string { return (&model.Rule{Clause: p.rule.Clause, Case: p.label}).Cite() }

// planned returns the rule that has a place in the table being built, or nil.
func (b *builder) planned(pos diag.Pos) *planned {
	if pos.File == b.Document.Name && pos.Line > 0 && pos.Line <= len(b.rules) {
		return b.rules[pos.Line-1]
	}
	return nil
}

// plan puts the text's rules among those of the base that are kept. A clause that
// says what the base does keeps the base's own words.
func (b *builder) plan() {
	defer b.noteUses()
	if b.base == nil {
		for _, r := range b.Rules {
			b.rules = append(b.rules, &planned{rule: r})
		}
		nameCases(b.rules)
		return
	}
	var fresh []*planned
	instead := map[*rd.Rule][]*planned{}
	for _, p := range b.pair() {
		for _, old := range p.has {
			instead[old] = nil
		}
		rules := b.planClause(p)
		if p.has != nil && p.has[0].Clause == p.clause() {
			instead[p.has[0]] = rules
		} else {
			fresh = append(fresh, rules...)
		}
	}
	for _, old := range b.given.rules {
		for len(fresh) > 0 && fresh[0].rule.Machine == old.Machine && outline.Compare(fresh[0].rule.Clause, old.Clause) < 0 {
			b.rules, fresh = append(b.rules, fresh[0]), fresh[1:]
		}
		if rules, replaced := instead[old]; replaced {
			b.rules = append(b.rules, rules...)
		} else {
			b.rules = append(b.rules, &planned{rule: old, kept: old, label: b.given.source[old].Case})
		}
	}
	b.rules = append(b.rules, fresh...)
	nameCases(b.rules)
	b.terms = b.changedTerms()
	b.tally()
}

func (b *builder) planClause(p *pairing) (rules []*planned) {
	isDraft := func(r *rd.Rule) (draft bool) {
		rd.Walk(r.Steps, func(s *rd.Step) { draft = draft || s.Verb == rd.Unknowable })
		return draft || len(r.Unread) > 0 || b.given.source[r] != nil && len(b.given.source[r].Unread) > 0
	}
	see := b.compareReferences(p)
	if !slices.ContainsFunc(p.differences, func(d *difference) bool { return d.why == "" }) && p.said != nil && !slices.ContainsFunc(slices.Concat(p.said, p.has), isDraft) {
		for _, old := range p.has {
			moved := *old
			moved.Clause = p.clause()
			rules = append(rules, &planned{rule: &moved, kept: old, label: b.given.source[old].Case, see: see})
		}
		return rules
	}
	for _, r := range p.said {
		rules = append(rules, &planned{rule: r})
	}
	heir := func(old *rd.Rule) *planned {
		if len(rules) == 0 {
			return nil
		}
		return rules[max(0, slices.Index(p.said, p.nearest[old]))]
	}
	for _, old := range p.has {
		source := b.given.source[old]
		gone := slices.ContainsFunc(p.differences, func(d *difference) bool { return d.old == old && d.key == addsRule })
		if h := heir(old); h != nil && !gone {
			h.olds = append(h.olds, old)
			continue
		}
		if b.revises() && (p.said != nil || len(source.Notes) > 0 || !b.Partial && b.byNumber[old.Clause] == nil) {
			b.note(0, `rule %s (%s) is dropped, since the text has no such procedure; to keep it, give it "readings: {%s: REASON}"`, source.Cite(), old.Head(), addsRule)
		}
		for _, note := range source.Notes {
			b.orphans = append(b.orphans, fmt.Sprintf("Of rule %s, which import dropped: %s", source.Cite(), note))
		}
	}
	for _, old := range p.has {
		for _, reading := range b.given.source[old].Readings {
			if !slices.ContainsFunc(p.differences, func(d *difference) bool { return d.isCalled(reading.What) }) {
				b.note(first(slices.Concat(p.said, p.has)).Line, "clause %s has changed, and the table's reading %q no longer applies: %s", old.Clause, reading.What, reading.Why)
			}
		}
	}
	for _, d := range p.differences {
		switch h := heir(d.old); {
		case d.why == "":
		case d.keep != nil && h != nil:
			d.keep()
			h.readings = append(h.readings, d)
		default:
			b.note(d.at.Line, "%s: the clause has changed, so its rule is written anew, without the table's reading %q: %s", d.at, d.key, d.why)
		}
	}
	return slices.DeleteFunc(rules, func(r *planned) bool { return r.rule.Upon == nil && len(r.rule.Unread) == 0 })
}

// nameCases tells apart the rules of each clause, by the first thing that does.
func nameCases(all []*planned) {
	byClause := map[string][]*planned{}
	for _, p := range all {
		byClause[p.rule.Clause] = append(byClause[p.rule.Clause], p)
	}
	for _, rules := range byClause {
		if len(rules) == 1 || !slices.ContainsFunc(rules, func(p *planned) bool { return p.kept == nil }) {
			continue
		}
		for _, name := range []func(int, *rd.Rule) string{
			func(_ int, r *rd.Rule) string { return strings.TrimPrefix(rd.TriggerList(r.Upon), "unread") },
			func(_ int, r *rd.Rule) string { return "in " + rd.StateList(r.In) },
			func(i int, _ *rd.Rule) string { return "case " + strconv.Itoa(i+1) },
		} {
			seen := map[string]bool{"": true}
			for i, p := range rules {
				if p.kept == nil || p.label == "" {
					p.label = name(i, p.rule)
				}
				seen[p.label] = true
			}
			if len(seen) == len(rules)+1 {
				break
			}
			for _, p := range rules {
				if p.kept != nil && strings.HasPrefix(p.label, name(0, p.rule)) {
					p.label = ""
				}
			}
		}
	}
}

// noteUses finds what the rules that are written anew need declared.
func (b *builder) noteUses() {
	written := rd.Reading{Machines: b.Reading.Machines}
	for _, p := range b.rules {
		if p.kept == nil {
			written.Rules = append(written.Rules, p.rule)
		}
	}
	for _, s := range b.Sentences {
		if s.Term != nil && (b.base == nil || slices.ContainsFunc(b.terms, func(c changedTerm) bool { return c.now == s.Term })) {
			written.Sentences = append(written.Sentences, s)
		}
	}
	b.used = written.Used()
	ordering := func(e *rd.Expr) {
		b.ordered = b.ordered || e.Op == rd.OpBinary && strings.ContainsAny(e.Text, "<>") && e.Args[0].Type.Base == rd.Token
	}
	for _, r := range written.Rules {
		r.If.Walk(ordering)
		rd.Walk(r.Steps, func(s *rd.Step) { s.Value.Walk(ordering) })
	}
	for _, m := range b.Reading.Machines {
		for _, t := range m.Members {
			if b.base != nil && b.used[t] && !t.Given && t.Kind != rd.Limit {
				advice := map[bool]string{true: "; give it a default duration"}[t.Kind == rd.Timer && b.layouts.doc.Timer(t.Name) == nil]
				b.note(t.Place.Line, "%s: %s %s is new%s", t.Place, t.Kind, t.Name, advice)
			}
		}
	}
}

// tally lists the clauses that differ from the base's.
func (b *builder) tally() {
	if !b.revises() {
		return
	}
	before, after, differs := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, old := range b.given.rules {
		before[old.Clause] = true
	}
	for _, p := range b.rules {
		after[p.rule.Clause], differs[p.rule.Clause] = true, differs[p.rule.Clause] || p.kept == nil && !b.sameDraft(p)
	}
	for _, m := range b.given.chosen {
		for kind, now := range b.unhandled(b.given.machines[m], m) {
			before[m.Unhandled[kind]], after[now] = true, true
		}
	}
	for _, c := range b.terms {
		clause := c.now.Place.Clause
		before[clause], after[clause], differs[clause] = true, true, true
	}
	var all []string
	for _, clauses := range []map[string]bool{before, after} {
		for clause := range clauses {
			all = append(all, clause)
		}
	}
	slices.SortFunc(all, func(a, b string) int { return cmp.Or(outline.Compare(a, b), strings.Compare(a, b)) })
	for _, clause := range slices.Compact(all) {
		switch {
		case clause == "":
		case !before[clause]:
			b.res.Added = append(b.res.Added, clause)
		case !after[clause]:
			b.res.Removed = append(b.res.Removed, clause)
		case differs[clause]:
			b.res.Changed = append(b.res.Changed, clause)
		}
	}
	if !b.Partial && 2*len(b.res.Removed) > len(before) {
		b.note(0, "the document lacks most of the table's clauses; if it is a CR, add --partial to keep them")
	}
}

// sameDraft reports whether a rule with unread parts is just the base's again.
func (b *builder) sameDraft(p *planned) bool {
	texts := func(r *rd.Rule) (all []string) {
		rd.Walk(r.Steps, func(s *rd.Step) {
			if s.Verb == rd.Unknowable {
				all = append(all, excerpt(s.Text))
			}
		})
		return all
	}
	old := first(p.olds)
	return len(p.olds) == 1 && (texts(old) != nil || len(p.rule.Unread) > 0) && old.Head() == p.rule.Head() && slices.Equal(texts(old), texts(p.rule)) &&
		slices.EqualFunc(p.rule.Unread, b.given.source[old].Unread, func(u rd.Unread, was string) bool { return unreadText(u) == was }) &&
		rd.Outline(old.Steps) == rd.Outline(p.rule.Steps)
}

// seePrefix starts the comment that keeps a step's references to other clauses.
const seePrefix = "see "

func references(s *rd.Step) string {
	if len(s.Cites) == 0 {
		return ""
	}
	return seePrefix + strings.Join(s.Cites, "; ")
}

// ruleNode returns the YAML of a rule of the base.
func (t *text) ruleNode(old *rd.Rule) *yamltree.Node {
	source := t.given.source[old]
	return itemsOf(t.base.tree.Get("machines").Get(source.Part.Name).Get("rules"))[slices.Index(source.Part.Rules, source)]
}

// compareReferences remarks on each step that refers to another clause than the
// table's comment does. It returns the new comments, by the line of the old.
func (t *text) compareReferences(p *pairing) map[diag.Pos]string {
	comments, changed := map[diag.Pos]string{}, map[diag.Pos]string{}
	for _, old := range p.has {
		visit(t.ruleNode(old), func(n *yamltree.Node) {
			if strings.HasPrefix(n.Beside, seePrefix) {
				comments[lineOf(n.Pos)] = n.Beside
			}
		})
		rd.Walk(old.Steps, func(s *rd.Step) {
			said, source := p.partners[s], t.given.steps[s]
			if said == nil || source == nil {
				return
			}
			at := lineOf(source.Pos)
			if before, now := comments[at], references(said.step); before != "" && before != now {
				changed[at] = now
				t.note(said.step.Place.Line, "%s refers to %s, where the table has %s", said.step.Place, cmp.Or(strings.TrimPrefix(now, seePrefix), "nothing"), strings.TrimPrefix(before, seePrefix))
			}
		})
	}
	return changed
}

func lineOf(pos diag.Pos) diag.Pos { return diag.Pos{File: pos.File, Line: pos.Line} }
