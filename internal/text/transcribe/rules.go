package transcribe

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/grammar"
	"example.com/shall/internal/text/outline"
)

// planned is a rule of the new table: the text's, or one that is kept.
type planned struct {
	now *grammar.Rule // nil if it is kept
	pair
	label string // its case
	title string
	fault string // why the loader refuses it
}

func (p *planned) clause() string {
	if p.now != nil {
		return p.now.Clause
	}
	return p.old.Clause
}

func (p *planned) line() int {
	if p.now != nil {
		return p.now.Line
	}
	return 0
}

// planRules puts the text's rules among those that are kept.
func (b *builder) planRules() {
	byClause, before := map[string][]*planned{}, map[string]int{}
	var read []*planned
	for _, r := range b.read.Rules {
		p := &planned{now: r, pair: b.pairs[r], title: r.Heading}
		read, byClause[r.Clause] = append(read, p), append(byClause[r.Clause], p)
	}
	for _, old := range b.machine.Rules {
		if before[old.Clause]++; b.covers(old.Clause) {
			continue
		}
		for len(read) > 0 && outline.Compare(read[0].clause(), old.Clause) < 0 {
			b.rules, read = append(b.rules, read[0]), read[1:]
		}
		b.rules = append(b.rules, &planned{pair: pair{old: old}, label: old.Case})
	}
	b.rules = append(b.rules, read...)
	for clause, rules := range byClause {
		nameCases(rules)
		// A person's title and case still fit a rule whose occasion is the same, or
		// whose clause has the shape that it had. Generated names come from them.
		fits := func(p *planned) bool {
			return p.sameHead || p.old != nil && before[clause] == len(rules) && p.old.Upon == p.now.Upon
		}
		labels := map[string]bool{}
		for _, p := range rules {
			if fits(p) {
				p.title, labels[p.old.Case] = p.old.Title, true
			}
		}
		if len(labels) == len(rules) && (len(rules) == 1 && before[clause] == 1 || len(rules) > 1 && !labels[""]) {
			for _, p := range rules {
				p.label = p.old.Case
			}
		}
	}
}

// nameCases tells apart the rules of one clause, by the first thing that does.
func nameCases(rules []*planned) {
	if len(rules) == 1 {
		return
	}
	for _, name := range []func(int, *grammar.Rule) string{
		func(_ int, r *grammar.Rule) string { return r.Upon.Name() },
		func(_ int, r *grammar.Rule) string {
			if r.Branch == "" {
				return "otherwise"
			}
			return "step " + strings.NewReplacer("(", "", ")", "", "#", "", ".", "").Replace(r.Branch)
		},
		func(_ int, r *grammar.Rule) string { return "in " + stateList(r.In) },
		func(i int, _ *grammar.Rule) string { return "branch " + strconv.Itoa(i+1) },
	} {
		seen := map[string]bool{"": true}
		for i, p := range rules {
			p.label = name(i, p.now)
			seen[p.label] = true
		}
		if len(seen) == len(rules)+1 {
			return
		}
	}
}

func (b *builder) rulesNode() *yamltree.Node {
	olds, all := b.ruleNodes(), list()
	for i, p := range b.rules {
		old := mapping()
		if p.old != nil {
			old = olds[p.old.Index]
		}
		n := old
		if p.now != nil {
			n = p.node(old)
		}
		if p.fault != "" {
			n = n.With("unread", list(scalar(p.fault)))
		}
		n = n.With("", nil) // a copy
		n.Pos = diag.Pos{File: b.name, Line: max(p.line(), 1), Column: i + 1}
		first := *n.Entries[0].Key
		first.Margin = old.First().Margin
		first.Gap = i > 0 && (first.Gap || !n.Flow)
		n.Entries[0].Key = &first
		all.Items = append(all.Items, n)
	}
	return all
}

// node writes the text's rule, keeping what a person added to the old one.
func (p *planned) node(old *yamltree.Node) *yamltree.Node {
	r := p.now
	in := flow(list())
	for _, s := range r.In {
		in.Items = append(in.Items, scalar(s.Name))
	}
	if len(in.Items) == 1 {
		in = in.Items[0]
	}
	guard, note := optional(guardOf(r.If)), optional(r.Note)
	if p.sameHead {
		if !p.old.Otherwise {
			guard = old.Get("if")
		}
		if note = cmp.Or(old.Get("note"), note); r.Note != "" && !slices.Contains(append(p.old.Notes, note.Text), r.Note) {
			note = list(append(slices.Clone(itemsOf(note)), scalar(r.Note))...)
		}
	}
	var enter *yamltree.Node
	if r.Enter != nil {
		enter = scalar(r.Enter.Name)
	}
	n := mapping().With("clause", number(r.Clause)).With("case", optional(p.label)).With("title", optional(p.title)).With("note", note).
		With("in", in).With("upon", scalar(r.Upon.String())).With("if", guard).With("unread", unreadParts(r)).
		With("shall", p.steps(old)).With("enter", enter)
	n.Flow = old.Flow
	for _, e := range old.Entries {
		if i := slices.IndexFunc(n.Entries, func(now yamltree.Entry) bool { return now.Key.Text == e.Key.Text }); i > 0 && p.same(r) {
			n.Entries[i].Key = e.Key // with its comments
		}
	}
	return n
}

func unreadParts(r *grammar.Rule) *yamltree.Node {
	all := list()
	for _, u := range r.Unread {
		item := scalar(unreadText(u))
		item.Above = because(u.Why)
		all.Items = append(all.Items, item)
	}
	return unlessEmpty(all)
}

func unreadText(u grammar.Unread) string {
	text := cmp.Or(excerpt(u.Text), "the clause")
	if u.Failed {
		text = "(this does not hold) " + text
	}
	return strings.TrimSpace(u.Number + " " + text)
}

// excerpt cuts only a paragraph that is far longer than any step.
func excerpt(text string) string {
	if len(text) > 4*grammar.MaxSentence {
		return outline.Shorten(text)
	}
	return text
}

// because makes a comment of a reason that says more than "unread" does.
func because(why string) []string {
	if grammar.Commonplace(why) {
		return nil
	}
	return []string{why}
}

func (p *planned) steps(old *yamltree.Node) *yamltree.Node {
	comments, was := margins(old), map[string]yamltree.Margin{}
	if p.old != nil {
		for _, s := range p.old.Steps {
			was[s.Brief()] = comments[s.Pos]
		}
	}
	all := list()
	for _, s := range p.now.Steps {
		key := scalar(s.Brief())
		key.Margin = was[s.Brief()]
		if key.Beside == "" || strings.HasPrefix(key.Beside, seePrefix) {
			key.Beside = references(s.Origin)
		}
		var body *yamltree.Node
		switch s.Kind {
		case model.Unread:
			key.Text, key.Above, body = strings.TrimSpace("unread "+s.Number), because(s.Why), scalar(excerpt(s.Text))
		case model.Generate:
			body = mapping()
			for i, a := range s.Fields {
				body = body.With(a.Field.Name, scalar(a.Value.String()))
				if origin := s.Origins[i]; len(origin.Cites) > 0 {
					body.Entries[i].Key.Beside = references(origin)
				}
			}
			body = unlessEmpty(body)
		}
		if body != nil {
			key = &yamltree.Node{Kind: yamltree.Map, Entries: []yamltree.Entry{{Key: key, Value: body}}}
		}
		all.Items = append(all.Items, key)
	}
	all.Flow = old.Get("shall") != nil && old.Get("shall").Flow && p.same(p.now)
	return unlessEmpty(all)
}
