package lint

import (
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/reading"
)

var (
	clauseNumber = regexp.MustCompile(`\b(?:\d+|[A-Z])[A-Z]?(?:\.\w+)+`)
	elsewhere    = regexp.MustCompile(`\b(?:TS|TR|RFC)\b|(?i:table|figure)`)
)

// references finds a clause that is cited and is not there. An excerpt or a CR
// lacks most clauses, so it is held only to those under a heading that it has whole.
func references(s *subject) {
	clauses := map[string]outline.Clause{}
	for _, c := range s.doc.Clauses {
		clauses[c.Number] = c
	}
	whole := func(number string) bool {
		top, _, _ := strings.Cut(number, ".")
		_, hasTop := clauses[top]
		_, hasFirst := clauses[top+".1"]
		return hasTop && hasFirst && !s.doc.IsChange()
	}
	for _, sentence := range s.Reading.Sentences {
		for _, cite := range sentence.Cites {
			if elsewhere.MatchString(cite) {
				continue
			}
			for _, number := range clauseNumber.FindAllString(cite, -1) {
				if c, ok := clauses[number]; !ok && whole(number) {
					s.report(sentence.Clause, sentence.Number, BadReference, "it refers to clause %s, which does not exist", number)
				} else if c.Void {
					s.report(sentence.Clause, sentence.Number, BadReference, "it refers to clause %s, which is void", number)
				}
			}
		}
	}
}

var slipKinds = map[reading.Slip]Kind{
	reading.TwoNames: TwoNames, reading.LacksField: NoSuchField, reading.NoMessage: NoSuchField, reading.Numbering: Numbering,
	reading.Undefined: TwoNames, reading.OtherState: Wording, reading.NoModal: Wording,
}

var remedy = regexp.MustCompile(`(?:, so |; (?:it is|the first is|check) ).*`)

// fault returns a remark without what import does about it.
func fault(remark string) string { return remedy.ReplaceAllString(remark, "") }

// slips reports what the reader noticed on its way.
func slips(s *subject) {
	for _, r := range s.Reading.Remarks {
		if kind, ok := slipKinds[r.Slip]; ok && !strings.HasPrefix(r.Text, "passed over") {
			s.report(r.Clause, r.Number, kind, "%s", fault(r.Text))
		}
	}
}

var notLetters = regexp.MustCompile(`[^a-z0-9]+`)

// names finds a timer, counter or state whose title differs from its usual one,
// and reports each other title once, where it first stands.
func names(s *subject) {
	type usage struct {
		first reading.Mention
		count int
	}
	plain := func(title string) string {
		return notLetters.ReplaceAllString(strings.TrimSuffix(strings.ToLower(title), " state"), "")
	}
	var things []*reading.Thing
	usages := map[*reading.Thing][]*usage{}
	for _, m := range s.Reading.Mentions {
		if m.Title == "" || m.Title == m.Thing.Name && strings.ContainsAny(m.Title, "0123456789") || m.Thing.Kind == reading.Message { // a bare label is no second name
			continue
		}
		if usages[m.Thing] == nil {
			things = append(things, m.Thing)
		}
		if i := slices.IndexFunc(usages[m.Thing], func(u *usage) bool { return plain(u.first.Title) == plain(m.Title) }); i >= 0 {
			usages[m.Thing][i].count++
		} else {
			usages[m.Thing] = append(usages[m.Thing], &usage{m, 1})
		}
	}
	for _, t := range things {
		usual := slices.MaxFunc(usages[t], func(a, b *usage) int { return a.count - b.count })
		for _, u := range usages[t] {
			said := func(f Finding) bool { return f.Kind == TwoNames && strings.Contains(f.Text, u.first.Title) }
			if u != usual && !slices.ContainsFunc(s.findings, said) {
				s.report(u.first.Clause, u.first.Number, TwoNames, "%s %s is called %q here, and %q elsewhere", t.Kind, t.Name, u.first.Title, usual.first.Title)
			}
		}
	}
}
