package transcribe

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/grammar"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// rulesNode writes a machine's rules. Each has its index for a line, so that what
// the loader says of it can be traced.
func (b *builder) rulesNode(m *rd.Thing) *yamltree.Node {
	all := list()
	for i, p := range b.rules {
		if p.rule.Machine != m {
			continue
		}
		var n *yamltree.Node
		if p.kept != nil {
			n = b.ruleNode(p.kept)
			if p.rule.Clause != p.kept.Clause {
				n = n.With("clause", number(p.rule.Clause))
			}
			if p.label != b.given.source[p.kept].Case {
				n = ordered(n.With("case", optional(p.label)), ruleKeys)
			}
		} else {
			n = b.newRule(p)
		}
		if p.prevails != "" {
			n = ordered(n.With("prevails", scalar(p.prevails)), ruleKeys)
		}
		n = clone(n)
		visit(n, func(n *yamltree.Node) {
			if see, changed := p.see[lineOf(n.Pos)]; changed && strings.HasPrefix(n.Beside, seePrefix) {
				n.Beside = see
			}
			n.Pos = diag.Pos{File: b.Document.Name, Line: i + 1}
		})
		if key := n.Entries[0].Key; p.kept == nil || len(all.Items) == 0 {
			key.Gap = len(all.Items) > 0
		}
		all.Items = append(all.Items, n)
	}
	return unlessEmpty(all)
}

var ruleKeys = []string{"clause", "case", "title", "note", "readings", "in", "except", "upon", "if", "prevails", "unfired", "unread", "shall", "enter"}

// newRule writes the text's rule, keeping what a person added to the old ones.
func (b *builder) newRule(p *planned) *yamltree.Node {
	r := p.rule
	w := stepWriter{machine: r.Machine, rule: r, margins: map[string]yamltree.Margin{}}
	n := mapping().With("clause", number(r.Clause)).With("case", optional(p.label)).With("title", optional(r.Heading))
	var notes []string
	for _, old := range p.olds {
		source, node := b.given.source[old], b.ruleNode(old)
		notes = append(notes, source.Notes...)
		for _, key := range []string{"title", "case", "prevails", "unfired"} {
			if value := node.Get(key); value != nil && value.Kind == yamltree.Scalar && len(p.olds) == 1 && (key != "case" || p.label != "") {
				n = n.With(key, value)
			}
		}
		if reasons := node.Get("unfired"); reasons != nil && reasons.Kind == yamltree.Map && len(p.olds) == 1 {
			n = n.With("unfired", stillUnfired(reasons, old, r))
		}
		w.remember(source, node)
		n.Entries[0].Key.Margin = b.ruleNode(p.olds[0]).First().Margin
	}
	w.plain, notes = b.base != nil && !b.numbersSteps() && isFlat(r), append(notes, r.Notes...)
	var unique []string
	for _, note := range notes {
		if !slices.Contains(unique, note) {
			unique = append(unique, note)
		}
	}
	n = n.With("note", texts(unique, false)).With("in", cmp.Or(texts(rd.Names(r.In), true), flow(list())))
	if r.Any {
		others := slices.DeleteFunc(r.Machine.All(rd.State), func(s *rd.Thing) bool { return slices.Contains(r.In, s) })
		n = n.With("in", scalar("any")).With("except", texts(rd.Names(others), true))
	}
	readings := mapping()
	for _, d := range p.readings {
		readings = readings.With(d.key, scalar(d.why))
	}
	var triggers []string
	for _, t := range r.Upon {
		triggers = append(triggers, t.From(r.Machine))
	}
	n = n.With("readings", unlessEmpty(readings)).With("upon", cmp.Or(texts(triggers, true), scalar("unread"))).With("unread", unreadParts(r))
	if p.refused {
		return ordered(n, ruleKeys)
	}
	steps := r.Steps
	if last := len(steps) - 1; w.plain && last >= 0 && (steps[last].Verb == rd.Enter || steps[last].Verb == rd.Remain && len(r.In) == 1) {
		n, steps = n.With("enter", scalar(cmp.Or(steps[last].Thing, r.In[0]).Name)), steps[:last]
	}
	guard := optional(r.If.From(r.Machine))
	if r.Otherwise {
		guard = scalar("otherwise")
	}
	return ordered(n.With("if", guard).With("shall", unlessEmpty(w.list(steps, rd.Place{}, nil))), ruleKeys)
}

// stillUnfired keeps the reasons of the branches that still have their number.
func stillUnfired(reasons *yamltree.Node, old, now *rd.Rule) *yamltree.Node {
	heads := func(r *rd.Rule) map[string]rd.Verb {
		all := map[string]rd.Verb{}
		rd.Walk(r.Steps, func(s *rd.Step) {
			if s.Verb >= rd.If && s.Verb <= rd.May {
				all[strings.NewReplacer(")", "", ".", "").Replace(s.Place.Number)] = s.Verb
			}
		})
		return all
	}
	kept, before, after := mapping(), heads(old), heads(now)
	for _, e := range reasons.Entries {
		if verb, ok := after[e.Key.Text]; ok && verb == before[e.Key.Text] {
			kept.Entries = append(kept.Entries, e)
		}
	}
	return unlessEmpty(kept)
}

// numbersSteps reports whether the base gives its steps the text's numbers.
func (b *builder) numbersSteps() (numbered bool) {
	for _, s := range b.given.steps {
		numbered = numbered || s.Numbered
	}
	return numbered || len(b.given.steps) == 0
}

// isFlat reports whether a rule has no branches, and builds its messages of fields alone.
func isFlat(r *rd.Rule) bool {
	return !slices.ContainsFunc(r.Steps, func(s *rd.Step) bool {
		return s.Verb >= rd.If && s.Verb <= rd.May || s.Verb == rd.Set || s.Verb == rd.Resend ||
			slices.ContainsFunc(s.Steps, func(inner *rd.Step) bool { return inner.Verb != rd.Set })
	})
}

func unreadParts(r *rd.Rule) *yamltree.Node {
	all := list()
	for _, u := range r.Unread {
		item := scalar(unreadText(u))
		item.Above = because(u.Why)
		all.Items = append(all.Items, item)
	}
	return unlessEmpty(all)
}

func unreadText(u rd.Unread) string {
	return strings.TrimSpace(u.Number + " " + cmp.Or(excerpt(u.Text), "the clause"))
}

// excerpt cuts only a paragraph that is far longer than any step.
func excerpt(text string) string {
	if len(text) > 4*grammar.MaxSentence {
		return outline.Shorten(text)
	}
	return text
}

func because(why string) []string {
	if why == "" {
		return nil
	}
	return []string{why}
}

// stepWriter writes the steps of one rule.
type stepWriter struct {
	machine *rd.Thing
	rule    *rd.Rule
	plain   bool // as a table without numbers and branches has them
	margins map[string]yamltree.Margin
}

// remember notes the comments on the steps of an old rule.
func (w *stepWriter) remember(old *model.Rule, node *yamltree.Node) {
	byLine := map[diag.Pos]yamltree.Margin{}
	if shall := node.Get("shall"); shall != nil {
		visit(shall, func(n *yamltree.Node) {
			if n.Beside != "" || len(n.Above) > 0 {
				byLine[lineOf(n.Pos)] = n.Margin
			}
		})
	}
	old.Walk(func(s *model.Step) {
		if margin, ok := byLine[lineOf(s.Pos)]; ok && s.Kind != model.Unread {
			w.margins[s.Brief()] = margin
		}
	})
}

// list writes steps. Above is the place of the step that they are part of, and
// building the message whose fields they set.
func (w *stepWriter) list(steps []*rd.Step, above rd.Place, building *rd.Thing) *yamltree.Node {
	all := list()
	for _, s := range steps {
		n := w.step(s, building)
		if n == nil {
			continue
		}
		key := n.First()
		if key.Margin = w.margins[key.Text]; key.Beside == "" || strings.HasPrefix(key.Beside, seePrefix) {
			key.Beside = references(s)
		}
		if s.Verb == rd.Unknowable {
			key.Above = because(s.Why)
		}
		if label := s.Place.Label(); label != "" && s.Place != above && !w.plain {
			key.Text = label + " " + key.Text
		}
		above = cmp.Or(s.Place, above)
		all.Items = append(all.Items, n)
	}
	return all
}

func (w *stepWriter) step(s *rd.Step, building *rd.Thing) *yamltree.Node {
	text := s.From(w.machine)
	var body *yamltree.Node
	switch s.Verb {
	case rd.Nothing:
		moves := false
		rd.Walk(w.rule.Steps, func(s *rd.Step) { moves = moves || s.Verb == rd.Enter })
		if text = "remain"; moves || w.plain {
			return nil
		}
	case rd.Unknowable:
		if text, body = "unread", scalar(excerpt(s.Text)); w.plain || s.Place.Label() == "" {
			text = strings.TrimSpace("unread " + s.Place.Number)
		}
	case rd.Set:
		if s.Thing.Owner == building {
			text = "set " + s.Thing.Name + " = " + s.Value.From(w.machine)
		}
	case rd.Tell:
		text, body = "tell "+s.Thing.Owner.Name, scalar(s.Thing.Name)
	case rd.Add:
		if len(s.Entry) > 0 {
			body = flow(mapping())
		}
		for _, a := range s.Entry {
			body = body.With(a.Field.Name, scalar(a.Value.From(w.machine)))
		}
	case rd.Generate, rd.Send, rd.Resend:
		body = w.fields(s)
	case rd.If, rd.ElseIf, rd.Else, rd.May:
		body = w.list(s.Steps, s.Place, building)
		lone := len(body.Items) == 1 && body.Items[0].Kind == yamltree.Scalar && s.Steps[0].Place == s.Place
		if s.Verb == rd.May && lone && (s.Text == "" || s.Text == body.Items[0].Text) {
			return scalar("may " + body.Items[0].Text)
		} else if s.Verb == rd.May {
			text = strings.TrimSpace("may " + s.Text)
		}
		body.Flow = len(body.Items) == 0 || lone && len(text)+len(body.Items[0].Text) < 90 && references(s) == "" && body.Items[0].Beside == ""
	}
	if body == nil {
		return scalar(text)
	}
	return &yamltree.Node{Kind: yamltree.Map, Entries: []yamltree.Entry{{Key: scalar(text), Value: body}}}
}

// fields writes what builds a message. A field that must have a value and that the
// text gives none is absent.
func (w *stepWriter) fields(s *rd.Step) *yamltree.Node {
	steps := s.Steps
	if s.Verb == rd.Generate || s.Builds {
		set := map[*rd.Thing]bool{}
		rd.Walk(s.Steps, func(s *rd.Step) { set[s.Thing] = set[s.Thing] || s.Verb == rd.Set })
		for _, outside := range w.outside(s.Thing) {
			set[outside] = true
		}
		var absent []*rd.Step
		for _, f := range s.Thing.All(rd.Field) {
			if !f.Optional && !set[f] {
				absent = append(absent, &rd.Step{Verb: rd.Set, Thing: f, Value: rd.None(), Place: s.Place})
			}
		}
		steps = slices.Concat(absent, steps)
	}
	if !w.plain {
		body := w.list(steps, s.Place, s.Thing)
		if body.Flow = len(body.Items) == 0; body.Flow && !s.Builds && s.Verb != rd.Generate {
			return nil
		}
		return body
	}
	body := mapping()
	for _, f := range steps {
		body = body.With(f.Thing.Name, scalar(f.Value.From(w.machine)))
		body.Entries[len(body.Entries)-1].Key.Beside = references(f)
	}
	if body.Flow = len(steps) == 0; body.Flow && !s.Builds {
		return nil
	}
	return body
}

// outside returns the fields of a message that steps set after it is generated.
func (w *stepWriter) outside(message *rd.Thing) (fields []*rd.Thing) {
	var look func(steps []*rd.Step)
	look = func(steps []*rd.Step) {
		for _, s := range steps {
			if s.Verb == rd.Set && s.Thing.Owner == message {
				fields = append(fields, s.Thing)
			} else if s.Thing != message {
				look(s.Steps)
			}
		}
	}
	look(w.rule.Steps)
	return fields
}
