package grammar

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// This file reads the shape of a step: its conditions, its modal verbs, and what
// the steps beneath it are to it.

var (
	ifWord = must("if|when|in case [that]")
	ends   = set(". : ; and or")
	// What introduces the steps that fill in a message.
	contents = must("[for each * in LIST] [in] MESSAGE [*]")
	forEach  = must("for [each|remaining|all] * in LIST")
	ifOneOf  = must("one of following conditions is (fulfilled|met|true)")
)

// trimEnd takes off what ends an item of a list.
func trimEnd(ws words) words {
	for ends[ws.At(len(ws)-1)] {
		ws = ws[:len(ws)-1]
	}
	return ws[:len(ws):len(ws)]
}

// ending returns the word that joins an item to the next: "and", "or" or "".
func ending(ws words) string {
	end := ws[len(trimEnd(ws)):]
	return end.At(end.Index("and", "or"))
}

// lexItem returns the words of an item that is a part of the sentence in hand.
func (r *reader) lexItem(s outline.Step) words {
	if s.Doubt != "" || len(s.Text) > MaxSentence {
		r.explain(rd.CauseLayout, "%s", cmp.Or(s.Doubt, "an item of it is too long"))
		return nil
	}
	return r.lex(s.Text)
}

// list reads steps. Modal is the verb that they inherit, if any.
func (r *reader) list(items []outline.Step, modal string) (steps []*rd.Step) {
	r.depth++
	defer func() { r.depth-- }()
	items = rejoin(items)
	for i, s := range items {
		said := r.begin(r.rule.Clause, s, true)
		if s.IsVoid() {
			r.settle(said, rd.Read)
			continue
		}
		if s.Text == groupText && s.Doubt == "" {
			r.settle(said, rd.Read)
			steps = append(steps, r.list(s.Steps, modal)...)
			continue
		}
		var ws words
		if r.depth > MaxDepth-2 {
			r.explain(rd.CauseLayout, "steps nest deeper than a table's may")
		} else if r.why == "" {
			ws = r.lex(s.Text)
		}
		if _, answers := otherwise.Cut(ws); answers && !r.answerable(steps) {
			ws = nil
		}
		if i == len(items)-1 && r.depth > 1 { // its "or" is of the step above
			ws = trimEnd(ws)
		}
		own := r.step(said, ws, s.Steps, modal)
		steps = append(steps, own...)
		if skipped := skips(own); skipped && r.depth == 1 && i < len(items)-1 {
			rest := &rd.Step{Verb: rd.Else, Place: rd.Place{Clause: r.rule.Clause, Line: s.Line}}
			r.depth--
			rest.Steps = r.list(items[i+1:], modal)
			r.depth++
			return append(steps, rest)
		}
	}
	return steps
}

var bareIf = regexp.MustCompile(`^(?i:if) ?:?$`)

// rejoin mends two ways to lay out a condition. After "if:" and a list of
// conditions, an unnumbered "then ..." is a step under it. Under a bare "if",
// items that each have their own action each begin with that "if".
func rejoin(items []outline.Step) (all []outline.Step) {
	for _, s := range items {
		last := len(all) - 1
		if action, ok := strings.CutPrefix(s.Text, "then "); ok && s.Continues && last >= 0 && bareIf.MatchString(all[last].Text) {
			s.Text = action
			all[last].Steps = append(slices.Clone(all[last].Steps), s)
			continue
		}
		acts := func(s outline.Step) bool { return docfile.HasModal(s.Text) || strings.Contains(s.Text, ", then ") }
		if head, ok := strings.CutSuffix(strings.TrimSuffix(s.Text, ":"), "if"); ok && (head == "" || strings.HasSuffix(head, " ")) && len(s.Steps) > 0 && acts(s.Steps[0]) {
			s.Text, s.Steps = cmp.Or(head, groupText), slices.Clone(s.Steps)
			for i, inner := range s.Steps {
				s.Steps[i].Text = "if " + strings.TrimPrefix(inner.Text, "if ")
			}
		}
		all = append(all, s)
	}
	return all
}

// groupText stands for a step that only holds others.
const groupText = "as follows:"

// answerable reports whether just one "if" stands before an "otherwise".
func (r *reader) answerable(before []*rd.Step) bool {
	is := func(back int, verbs ...rd.Verb) bool {
		return len(before) >= back && slices.Contains(verbs, before[len(before)-back].Verb)
	}
	switch {
	case !is(1, rd.If, rd.ElseIf):
		r.explain(rd.CauseFlow, `no "if" stands just before this "otherwise"`)
	case is(1, rd.If) && is(2, rd.If):
		r.explain(rd.CauseFlow, `it is unclear which "if" this "otherwise" answers`)
	default:
		return true
	}
	return false
}

// skips reports whether steps are one "if" that ends the procedure.
func skips(steps []*rd.Step) bool {
	s := only(steps)
	return s != nil && s.Verb == rd.If && len(s.Steps) > 0 && s.Steps[len(s.Steps)-1].Text == skipText
}

const skipText = "skip"

// step reads one step, and those beneath it.
func (r *reader) step(said *rd.Sentence, ws words, under []outline.Step, modal string) []*rd.Step {
	said.Cites = cites(ws)
	lists, built := len(r.lists), len(r.built)
	or, whole := ending(ws) == "or", trimEnd(ws)
	ws, each, introduced := r.cutContents(whole, len(under) > 0)
	ws, under = r.takeConditions(ws, under)
	var steps []*rd.Step
	if len(ws) > 0 {
		steps = r.statements(ws, modal, len(under) > 0)
	}
	if or && len(steps) > 0 && steps[0].Verb != rd.If && steps[0].Verb != rd.ElseIf && steps[0].Verb != rd.May {
		r.cause, r.why, steps = rd.CauseFlow, "it is one of several choices, and nothing says which", nil
	}
	rd.Walk(steps, func(s *rd.Step) {
		if s.Place = said.Place; s.Text == skipText && (r.depth > 2 || r.depth == 1 && !skips(steps)) {
			r.explain(rd.CauseFlow, `only one "if" of the outermost list can end a procedure`)
			steps = nil
		}
	})
	holder, path := innermost(steps)
	if introduced != nil && (holder == nil || holder.Thing == nil || holder.Thing.Kind != rd.Message || r.sameMessage(introduced, holder.Thing) == nil) {
		if steps = nil; holder != nil && holder.Thing != nil && holder.Thing.Kind == rd.Message {
			r.cause, r.why = rd.CauseName, "it sends one message and fills in another"
		}
	}
	details := steps != nil && len(under) > 0 && isDelegated([]*rd.Step{holder}) && !opens(holder) && r.detail(holder, under)
	if steps != nil && len(under) > 0 && !details && !opens(holder) && !r.allRequire(under) {
		r.explain(rd.CauseStep, "the items under it are neither steps nor the host's business")
		steps = nil
	}
	if steps == nil || r.effort >= maxEffort {
		return r.unread(said, whole, under, lists)
	}
	steps[0].Cites = said.Cites
	class := rd.Read
	if isDelegated(steps) {
		class = rd.Delegated
	}
	r.settle(said, class)
	for _, items := range r.lists[lists:] {
		r.settleAll(items, class)
	}
	rd.Walk(steps, r.track)
	switch {
	case details:
		r.settleAll(under, rd.Delegated)
	case len(under) == 0:
	case opens(holder):
		r.fill(holder, each, under, modal)
	case len(path) > 0:
		parent := path[len(path)-1]
		parent.Steps = append(parent.Steps, r.list(under, modal)...)
	default:
		steps = append(steps, r.list(under, modal)...)
	}
	if len(path) > 0 || holder.Verb >= rd.If {
		r.built = r.built[:built]
	}
	return steps
}

// allRequire reports whether every item has a modal verb, in it or beneath it.
func (r *reader) allRequire(items []outline.Step) bool {
	return !slices.ContainsFunc(items, func(s outline.Step) bool {
		return !docfile.HasModal(s.Text) && (len(s.Steps) == 0 || !r.allRequire(s.Steps))
	})
}

// innermost returns the last step of all, and the branches that hold it.
func innermost(steps []*rd.Step) (last *rd.Step, path []*rd.Step) {
	for len(steps) > 0 {
		if last != nil {
			path = append(path, last)
		}
		if last = steps[len(steps)-1]; last.Verb < rd.If {
			break
		}
		steps = last.Steps
	}
	return last, path
}

// opens reports whether the items under a step are its own steps.
func opens(s *rd.Step) bool {
	return s.Verb >= rd.If && s.Verb <= rd.May || s.Verb >= rd.Generate && s.Verb <= rd.Resend || s.Text == eachText
}

// fill reads the items under a branch, a message or a loop.
func (r *reader) fill(holder *rd.Step, each *rd.Thing, under []outline.Step, modal string) {
	building := r.building
	switch holder.Verb {
	case rd.Generate, rd.Send, rd.Resend:
		if r.building = holder.Thing; holder.Verb == rd.Send {
			holder.Builds, r.built = holder.Builds || !slices.Contains(r.unsent, holder.Thing), append(r.built, holder.Thing)
		}
	case rd.May:
		modal = "shall"
	}
	switch {
	case holder.Text == eachText:
		r.entries(holder, under)
	case each != nil:
		s := r.loop(each)
		s.Place, holder.Steps = holder.Place, append(holder.Steps, s)
		r.entries(s, under)
	default:
		holder.Steps = append(holder.Steps, r.list(under, modal)...)
	}
	r.building = building
}

// unread keeps a step as text. The steps under a condition are still read, so that
// a draft shows where they lead.
func (r *reader) unread(said *rd.Sentence, ws words, under []outline.Step, lists int) []*rd.Step {
	r.settle(said, rd.NotRead)
	steps := []*rd.Step{{Verb: rd.Unknowable, Place: said.Place, Text: said.Text, Why: said.Why}}
	for _, items := range r.lists[lists:] {
		r.settleAll(items, rd.NotRead)
	}
	if _, tail := splitAtModal(ws); len(under) == 0 || ws.At(0) != "if" || len(tail) > 0 || !r.allRequire(under) {
		r.settleAll(under, rd.NotRead)
		var keep func(items []outline.Step)
		keep = func(items []outline.Step) {
			for _, s := range items {
				steps[0].Text += " " + s.Text
				keep(s.Steps)
			}
		}
		keep(under)
		return steps
	}
	q := r.intern(r.m.Machine, rd.Question, "unread "+ws.Key(), "unread: "+ws[1:].Text(), rd.Type{Base: rd.Bool})
	return append(steps, &rd.Step{Verb: rd.If, Place: said.Place, Value: rd.Ref(q), Steps: r.list(under, "")})
}

// cutContents takes off the last sentence of a step if it only introduces the
// fields of a message. It returns that message, and the list that they are of.
func (r *reader) cutContents(ws words, introduces bool) (rest words, each, message *rd.Thing) {
	for i := len(ws) - 1; i > 1 && introduces; i-- {
		p, ok := contents.Match(ws[i:])
		begins := ws.At(i-1) == "." || ws.At(i-1) == ":" || (ws[i].Comma || ws[i-1].Cite != "" || ws[:i].Has(messageWord)) && ws[i].Article && !prepositions[ws.At(i-1)] || ws[i].Comma && ws.At(i) == "in"
		if !ok || !begins || p[3] != nil && !r.m.isSubject(p[3]) {
			continue
		}
		if p[1] != nil {
			each = r.thing(p[1])
		} else if ws[i-1].Class == listWord {
			continue
		}
		return trimEnd(ws[:i]), each, r.thing(p[2])
	}
	return ws, nil, nil
}

// takeConditions puts into a sentence that ends in "if" the conditions that are
// listed under it, and the "then" that follows them.
func (r *reader) takeConditions(ws words, under []outline.Step) (words, []outline.Step) {
	n := slices.IndexFunc(under, func(s outline.Step) bool { return s.Continues || docfile.HasModal(s.Text) })
	if n < 0 {
		n = len(under)
	}
	head, oneOf := ifOneOf.CutEnd(ws)
	if n == 0 || head.At(len(head)-1) != "if" {
		return ws, under
	}
	conditions := slices.Clone(under[:n])
	for i := range conditions {
		if oneOf {
			conditions[i].Text = trimEnd(r.split(conditions[i].Text)).Text() + "; or"
		}
	}
	return append(head, r.items(conditions)), under[n:]
}
