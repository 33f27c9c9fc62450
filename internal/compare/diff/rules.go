package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"

	"example.com/shall/internal/table/model"
)

// matcher pairs the rules of two versions of a machine.
type matcher struct {
	*aligned
	*chart
	steps   map[*model.Rule][]string
	numbers map[*model.Rule][]string // of those steps; "" where a rule gives none
	meet    map[[2]*model.Rule]bool  // both handle some one event
	touched map[*model.Rule]bool     // some event that it handles fares otherwise on the other side
	partner map[*model.Rule]*model.Rule
}

// changes returns the rules that differ.
func (a *aligned) changes() []*Change {
	m := &matcher{
		aligned: a, chart: a.chart(), steps: map[*model.Rule][]string{}, numbers: map[*model.Rule][]string{},
		meet: map[[2]*model.Rule]bool{}, touched: map[*model.Rule]bool{}, partner: map[*model.Rule]*model.Rule{},
	}
	for _, r := range a.rules() {
		m.steps[r], m.numbers[r] = spelledOut(r)
		m.touched[r] = m.unsure[r]
	}
	for _, c := range m.cells {
		m.meet[c.rules] = true
		if old, now := c.rules[before], c.rules[after]; old == nil || now == nil || !slices.Equal(m.steps[old], m.steps[now]) || !m.sameTarget(c.rules, c.state) {
			m.touched[old], m.touched[now] = true, true
		}
	}
	m.pair()
	for _, r := range a.machines[before].Rules {
		if now := m.counterpart(before, r); now != nil {
			a.successors = append(a.successors, [2]string{r.Clause, now.Clause})
		}
	}
	var changes []*Change
	for _, r := range a.machines[after].Rules {
		changes = append(changes, m.change(after, r)...)
	}
	for _, r := range a.machines[before].Rules {
		if m.partner[r] == nil {
			changes = append(changes, m.change(before, r)...)
		}
	}
	slices.SortStableFunc(changes, func(x, y *Change) int { return m.place(x) - m.place(y) })
	return changes
}

// place puts a removed rule after the one that it used to follow.
func (m *matcher) place(c *Change) int {
	if now := c.rules[after]; now != nil {
		return now.Index
	}
	for _, r := range slices.Backward(m.machines[before].Rules[:c.rules[before].Index]) {
		if m.partner[r] != nil {
			return m.partner[r].Index
		}
	}
	return -1
}

// spelledOut words a rule's steps, indented, with a send that generates as two steps.
func spelledOut(r *model.Rule) (steps, numbers []string) {
	numbered := r.Takes(func(s *model.Step) bool { return s.Numbered || s.Arms != nil })
	var spell func(list []*model.Step, indent string)
	spell = func(list []*model.Step, indent string) {
		add := func(number, text string) {
			steps, numbers = append(steps, indent+text), append(numbers, when(numbered, number))
		}
		for _, s := range list {
			c := *s
			// The order in which a table lists a message's fields means nothing.
			c.Fields = slices.SortedFunc(slices.Values(s.Fields), func(a, b model.Assignment) int { return a.Field.Index - b.Field.Index })
			for _, a := range s.Arms {
				add(a.Number, a.Head()+":")
				spell(a.Steps, indent+"  ")
			}
			switch {
			case s.Arms != nil:
			case s.Body != nil:
				add(s.Number, s.Brief()+":")
				spell(s.Body, indent+"  ")
			case s.Kind == model.Send && c.Fields != nil:
				add(s.Number, (&model.Step{Kind: model.Generate, Message: s.Message, Fields: c.Fields}).String())
				add(s.Number, s.Brief())
			case s.Kind == model.Unread:
				add(s.Number, "unread: "+s.Text) // without its number
			case s.Kind != model.Generate || c.Fields != nil || len(s.Message.Fields) > 0:
				add(s.Number, c.String())
			}
		}
	}
	spell(r.Steps, "")
	return steps, numbers
}

// sameTarget takes entering the current state for staying in it, unless a flag
// or a property can tell.
func (m *matcher) sameTarget(rules [2]*model.Rule, from *model.State) bool {
	old, now := rules[before], rules[after]
	return old.Enter == now.Enter || m.plain && old.Target(from) == now.Target(from) && !m.entryShows(before, from) && !m.entryShows(after, from)
}

func (m *matcher) entryShows(side int, s *model.State) bool {
	for _, v := range m.machines[side].Vars {
		raisedHere := func(r *model.Rule) bool { return r.Raises(v) && r.Enter == nil && slices.Contains(r.In, s) }
		if slices.Contains(v.Until, s) && slices.ContainsFunc(m.machines[side].Rules, raisedHere) {
			return true
		}
	}
	source := m.sources[side]
	entry := model.Moment{Phase: model.Entering, State: model.Find(source.States, s.Name)}
	return slices.ContainsFunc(source.Updates, func(u *model.Update) bool { return u.When == entry }) ||
		slices.ContainsFunc(m.tables[side].Properties, func(p *model.Property) bool {
			return slices.ContainsFunc(p.Checks, func(c *model.Check) bool { return c.When == entry })
		})
}

func (m *matcher) sameTargets(rules [2]*model.Rule) bool {
	return !slices.ContainsFunc(slices.Concat(rules[before].In, rules[after].In), func(s *model.State) bool { return !m.sameTarget(rules, s) })
}

// likeness scores two rules as versions of one, or is 0 if they cannot be. What
// they handle and do counts first, and the clause number only breaks ties.
func (m *matcher) likeness(rules [2]*model.Rule) int {
	old, now := rules[before], rules[after]
	steps, target := slices.Equal(m.steps[old], m.steps[now]), m.sameTargets(rules)
	upon, in, clause := sameTriggers(rules), sameStates(old.In, now.In), old.Clause == now.Clause
	body := steps && target
	switch {
	case m.meet[rules]:
	case !m.touched[old] || !m.touched[now]:
		return 0
	case !m.plain && clause && (in || upon || old.Case == now.Case):
	case body && (upon || in && (clause || m.steps[old] != nil)), upon && (clause || in && (m.unsure[old] || m.unsure[now])):
	default:
		return 0
	}
	score := 1
	for _, alike := range []bool{body && upon, m.meet[rules], upon, in, old.Guard() == now.Guard(), slices.Equal(old.Unread, now.Unread), target, clause, old.Case == now.Case} {
		score = score<<1 | int(model.Truth(alike))
	}
	return score
}

func sameTriggers(rules [2]*model.Rule) bool {
	return slices.Equal(rules[before].Triggers(), rules[after].Triggers())
}

func sameStates(a, b []*model.State) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(s *model.State) bool { return !slices.Contains(b, s) })
}

// pair gives each rule at most one partner, the likeliest pairs first.
func (m *matcher) pair() {
	type candidate struct {
		rules [2]*model.Rule
		score int
	}
	var candidates []candidate
	for _, old := range m.machines[before].Rules {
		for _, now := range m.machines[after].Rules {
			if score := m.likeness([2]*model.Rule{old, now}); score > 0 {
				candidates = append(candidates, candidate{[2]*model.Rule{old, now}, score})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.score - a.score })
	for _, c := range candidates {
		if old, now := c.rules[before], c.rules[after]; m.partner[old] == nil && m.partner[now] == nil {
			m.partner[old], m.partner[now] = now, old
		}
	}
}

func ordered(side int, r, other *model.Rule) (rules [2]*model.Rule) {
	rules[side], rules[1-side] = r, other
	return rules
}

// counterpart returns a rule's partner. Failing that, it returns the rule that
// this one's clause was split from or merged into, or nil.
func (m *matcher) counterpart(side int, r *model.Rule) *model.Rule {
	if m.partner[r] != nil {
		return m.partner[r]
	}
	for _, other := range m.machines[1-side].Rules {
		if sibling := m.partner[other]; sibling != nil && sibling.Clause == r.Clause && m.meet[ordered(side, r, other)] {
			return other
		}
	}
	return nil
}

// change returns what became of a rule, or nothing.
func (m *matcher) change(side int, r *model.Rule) []*Change {
	other := m.counterpart(side, r)
	if !m.touched[r] && (m.partner[r] == nil || !m.touched[other]) {
		return nil
	}
	c := &Change{Kind: Changed, Machine: m.name, rules: ordered(side, r, other)}
	old, now := c.rules[before], c.rules[after]
	if old != nil {
		c.Old = m.sources[before].Rules[old.Index]
		c.Clause, c.Title = old.Clause, old.Title
	}
	if now != nil {
		c.New = m.sources[after].Rules[now.Index]
		c.Clause, c.Title = now.Clause, cmp.Or(now.Title, c.Title)
	}
	if other != nil {
		if m.describe(c); c.Details == nil {
			return nil
		}
		c.Details = append(m.kinship(c.rules), c.Details...)
		return []*Change{c}
	}
	mark, verb := "+", "takes some events from "
	if c.Kind = Added; side == before {
		c.Kind, mark, verb = Removed, "-", "leaves some events to "
	}
	numbers := slices.Concat(make([]string, len(head(r))), m.numbers[r], []string{""})
	for i, text := range slices.Concat(head(r), m.steps[r], []string{target(r)}) {
		if text != "" {
			c.Steps = append(c.Steps, Line{mark, text, numbers[i]})
		}
	}
	for _, rival := range m.machines[1-side].Rules {
		if m.meet[ordered(side, r, rival)] {
			c.Details = append(c.Details, verb+rival.Cite())
		}
	}
	return []*Change{c}
}

// How a detail about a rule's kin begins.
const (
	merged = "merged from "
	split  = "split into "
)

// kinship says so if a rule was split or merged.
func (m *matcher) kinship(rules [2]*model.Rule) []string {
	for side, verb := range []string{merged, split} {
		var parts []string
		for _, r := range m.machines[side].Rules {
			if m.counterpart(side, r) == rules[1-side] {
				parts = append(parts, r.Cite())
			}
		}
		if len(parts) > 1 {
			return []string{verb + strings.Join(parts, " and ")}
		}
	}
	return nil
}

// head words a rule's state, trigger, condition, unread conditions and rank; "" for none.
func head(r *model.Rule) []string {
	lines := []string{"in " + strings.Join(model.Names(r.In), ", "), "upon " + strings.Join(words(r.Triggers()), ", "), "", "", ""}
	if r.Any || r.Prevails != "" {
		lines[4] = strings.TrimSpace(when(r.Any, "gives way to rules for named states ") + when(r.Prevails != "", "prevails"))
	}
	if r.Guard() != "" {
		lines[2] = strings.Replace("if "+r.Guard(), "if otherwise", "otherwise", 1)
	}
	if r.Unread != nil {
		lines[3] = "unread condition: " + strings.Join(r.Unread, "; ")
	}
	return lines
}

func target(r *model.Rule) string {
	if r.Enter == nil {
		return ""
	}
	return "enter " + r.Enter.Name
}

// describe fills in the lines and details of a changed rule.
func (m *matcher) describe(c *Change) {
	old, now := c.rules[before], c.rules[after]
	line := func(same bool, was, is, nothing string) {
		marked := []Line{{Mark: "-", Text: was}, {Mark: "+", Text: is}}
		if same {
			marked = []Line{{Mark: " ", Text: is}}
		} else {
			c.Details = append(c.Details, fmt.Sprintf("%s (was: %s)", cmp.Or(is, nothing), cmp.Or(was, nothing)))
		}
		c.Steps = append(c.Steps, slices.DeleteFunc(marked, func(l Line) bool { return l.Text == "" })...)
	}
	was, is := head(old), head(now)
	for i, same := range []bool{sameStates(old.In, now.In), sameTriggers(c.rules), m.sameCondition(c.rules), was[3] == is[3], was[4] == is[4]} {
		line(same, was[i], is[i], "no condition")
	}
	lines := compareLines(m.steps[old], m.steps[now])
	numbers := [2][]string{m.numbers[old], m.numbers[now]}
	for i, l := range lines {
		for side, absent := range []string{"+", "-"} {
			if l.Mark != absent {
				lines[i].Number, numbers[side] = numbers[side][0], numbers[side][1:]
			}
		}
	}
	c.Steps, c.Details = append(c.Steps, lines...), append(c.Details, edits(lines)...)
	line(m.sameTargets(c.rules), target(old), target(now), "stay")
}

// compareLines merges two lists, marking what only one of them has.
func compareLines(old, now []string) (lines []Line) {
	add := func(mark string, texts []string) {
		for _, text := range texts {
			lines = append(lines, Line{Mark: mark, Text: text})
		}
	}
	done := 0
	for _, d := range lcs.DiffLines(old, now) {
		add(" ", old[done:d.Start])
		add("-", old[d.Start:d.End])
		add("+", now[d.ReplStart:d.ReplEnd])
		done = d.End
	}
	add(" ", old[done:])
	return lines
}

// edits words the marked steps. One that is both removed and added has moved,
// and one that differs only after its colon or equals sign is altered.
func edits(lines []Line) (details []string) {
	gist := func(text string) string {
		text, _, _ = strings.Cut(strings.TrimSpace(text), ": {")
		text, _, _ = strings.Cut(text, " = ")
		return text
	}
	for _, l := range lines {
		twin := func(view func(string) string) bool {
			return slices.ContainsFunc(lines, func(o Line) bool { return o.Mark != " " && o.Mark != l.Mark && view(o.Text) == view(l.Text) })
		}
		brief, _, _ := strings.Cut(strings.TrimSuffix(strings.TrimSpace(l.Text), ":"), ": {")
		where := when(l.Number != "", " (step "+l.Number+")")
		brief += where
		switch {
		case l.Mark == " ", l.Mark == "-" && twin(gist):
		case l.Mark == "-":
			details = append(details, "drops "+brief)
		case twin(strings.TrimSpace):
			details = append(details, "moves "+brief)
		case twin(gist):
			details = append(details, "alters "+gist(l.Text)+where)
		default:
			details = append(details, "adds "+brief)
		}
	}
	return details
}

// unhandled compares the clauses that say to ignore events. Their numbers do not count.
func (a *aligned) unhandled() (changes []*Change) {
	for _, kind := range []model.TriggerKind{model.Receive, model.User, model.Expiry} {
		var clauses [2]string
		for side, m := range a.sources {
			if m != nil {
				clauses[side] = m.Unhandled[kind]
			}
		}
		if (clauses[before] == "") == (clauses[after] == "") {
			continue
		}
		c := &Change{
			Kind: Added, Machine: a.name, Clause: clauses[before] + clauses[after],
			Title:     "error handling: an unexpected " + [...]string{"user input", "message", "expiry"}[kind] + " is ignored",
			Behaviour: &Behaviour{Machine: a.name, Outcome: Same, Sentence: "No change in behaviour: what no rule handles is ignored with or without this clause."},
		}
		if clauses[after] == "" {
			c.Kind = Removed
		}
		changes = append(changes, c)
	}
	return changes
}
