package tablefile

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

func (r *resolver) trigger(m *model.Machine, s span) (model.Trigger, bool) {
	verb, name := s.cut(" ")
	var t model.Trigger
	switch {
	case verb.text == "user":
		t = model.Trigger{Kind: model.User, Input: member(r, m, name.pos(), "input", name.text, inputsOf)}
	case verb.text == "signal":
		t = model.Trigger{Kind: model.User, Input: member(r, m, name.pos(), "signal", name.text, signalsOf)}
	case verb.text == "receive":
		t = model.Trigger{Kind: model.Receive, Message: model.Lookup(&r.Errs, name.pos(), "message", name.text, r.t.Messages)}
	case verb.text == "expiry":
		t = model.Trigger{Kind: model.Expiry, Timer: member(r, m, name.pos(), "timer", name.text, timersOf)}
	case s.text == "entry" && m.Parts == nil:
		t = model.Trigger{Kind: model.Entry, Machine: m}
	default:
		r.Errs.Add(s.pos(), "unknown trigger %q%s", s.text, r.suggestTrigger(m, s.text))
	}
	return t, t.Name() != ""
}

func (r *resolver) rules(m *model.Machine, n *node) {
	if items := r.Items(n); len(items) > maxListed {
		r.Fail(items[maxListed], "a machine has at most %d rules", maxListed)
		r.holes[m] = true
		return
	}
	for _, item := range r.Items(n) {
		before := len(r.Errs)
		rule := r.rule(m, item)
		rule.Index = len(m.Rules)
		m.Rules = append(m.Rules, rule)
		r.faulty[rule] = len(r.Errs) > before || rule.IsDraft()
		r.holes[m] = r.holes[m] || rule.IsDraft()
	}
}

func (r *resolver) rule(m *model.Machine, n *node) *model.Rule {
	before := len(r.Errs)
	n = r.respell(n)
	r.Keys(n, "a rule", "clause!", "case", "title", "note", "in!", "upon!", "if", "shall", "enter", "unread",
		"except", "prevails", "unfired", "readings")
	rule := &model.Rule{
		Clause: r.Text(n.Get("clause")), Case: r.Text(n.Get("case")), Title: r.Text(n.Get("title")), Notes: r.Texts(n.Get("note")),
		Prevails: r.Text(n.Get("prevails")), Part: m, Pos: n.Pos,
	}
	r.states(rule, n)
	for _, e := range r.Entries(n.Get("readings")) {
		rule.Readings = append(rule.Readings, model.Reading{What: r.Text(e.Key), Why: r.Text(e.Value), Pos: e.Key.Pos})
		if e.Value.Text == "" {
			r.Fail(e.Key, "give the reason for this reading")
		}
	}
	for _, u := range r.Items(n.Get("unread")) {
		rule.Unread = append(rule.Unread, r.Text(u))
		r.t.Unread.Add(u.Pos, `clause %s has a part that import could not read; put it in the rule and remove "unread"`, rule.Clause)
	}
	if in := n.Get("in"); in != nil && len(rule.In) == 0 && len(r.Errs) == before && len(rule.Unread) == 0 {
		r.Fail(in, `"in" needs at least one state`)
	}
	if enter := n.Get("enter"); enter != nil {
		rule.Enter = model.Lookup(&r.Errs, enter.Pos, "state", r.Text(enter), m.States)
	}
	if len(r.Errs) > before {
		r.holes[m] = true
	}
	sc := scope{r: r, machine: m, rule: rule, built: map[*model.Message]bool{}}
	sc.triggers, sc.anyMessage = r.triggers(rule, n.Get("upon"))
	if guard := n.Get("if"); guard != nil && guard.Text == "otherwise" {
		rule.Otherwise = true
	} else if guard != nil && guard.Text == "else" {
		r.Fail(guard, `write "otherwise" for "else"`)
	} else if guard != nil {
		rule.If = sc.typed(whole(r, guard), boolType)
	}
	rule.Steps = sc.steps(n.Get("shall"), numbering{given: numbersGiven(n.Get("shall"))})
	label(m, rule)
	r.unfired(rule, n.Get("unfired"))
	if !rule.Takes(func(s *model.Step) bool { return s.Kind == model.Unread }) {
		r.checkBuilt(rule.Steps, nil)
		r.checkFields(rule)
	}
	return rule
}

func (r *resolver) states(rule *model.Rule, n *node) {
	in, except, states := n.Get("in"), n.Get("except"), rule.Part.States
	if rule.Any = in != nil && in.Text == "any" && model.Find(states, "any") == nil; rule.Any {
		excepted := lookupAll(r, except, "state", states)
		rule.In = slices.DeleteFunc(slices.Clone(states), func(s *model.State) bool { return slices.Contains(excepted, s) })
		return
	}
	if rule.In = lookupAll(r, in, "state", states); except != nil {
		r.Fail(except, `"except" goes with "in: any"`)
	}
}

// triggers reads "upon", and reports whether some of it is unknown.
func (r *resolver) triggers(rule *model.Rule, n *node) (triggers []model.Trigger, unknown bool) {
	if n != nil && n.Text == "unread" {
		r.t.Unread.Add(n.Pos, "import could not read the trigger of clause %s; write it here", rule.Clause)
		return nil, true
	}
	if n != nil && n.Kind == yamltree.List && len(n.Items) == 0 {
		r.Fail(n, `"upon" needs at least one trigger`)
	}
	for _, item := range r.Items(n) {
		switch t, ok := r.trigger(rule.Part, whole(r, item)); {
		case !ok:
			unknown = true
		case slices.Contains(triggers, t):
			r.Fail(item, "%s is listed twice; remove one", t)
		case t.Input != nil && t.Input.Part != rule.Part && !slices.Contains(rule.Part.Inputs, t.Input):
			r.Fail(item, "%s is for machine %s; declare it here too", t, t.Input.Part.Name)
		default:
			triggers = append(triggers, t)
		}
	}
	if len(triggers) > 0 {
		rule.Upon, rule.Also = triggers[0], slices.Clip(triggers[1:])
	}
	return triggers, unknown || len(triggers) == 0
}

// unfired reads the reason why a rule, or some of its branches, need not fire.
func (r *resolver) unfired(rule *model.Rule, n *node) {
	excuse := func(steps []*model.Step, why string) {
		model.WalkSteps(steps, func(s *model.Step) {
			for _, a := range s.Arms {
				a.Unfired = why
			}
		})
	}
	if n == nil || n.Kind != yamltree.Map {
		rule.Unfired = r.Text(n)
		excuse(rule.Steps, rule.Unfired)
		return
	}
	for _, e := range n.Entries {
		var labels []string
		found, why := false, r.Text(e.Value)
		for _, a := range rule.Part.Arms {
			if a.Rule != rule {
				continue
			}
			if labels = append(labels, a.Label); a.Label == e.Key.Text || a.Label == "step "+e.Key.Text {
				a.Unfired, found = why, true
				excuse(a.Steps, why)
			}
		}
		if !found {
			r.Fail(e.Key, "rule %s has no branch %q%s", rule.Cite(), e.Key.Text, diag.Suggest(e.Key.Text, labels))
		} else if why == "" {
			r.Fail(e.Key, "give the reason why this branch does not fire")
		}
	}
}

// checkBuilt finds a message that is sent, read or changed where it may not have
// been built. It returns those that are sure to be built after the steps.
func (r *resolver) checkBuilt(steps []*model.Step, built []*model.Message) []*model.Message {
	for _, s := range steps {
		for _, e := range s.Exprs() {
			e.Walk(func(e *model.Expr) {
				if e.Op == model.OpBuilt && !slices.Contains(built, e.Message) {
					r.Errs.Add(s.Pos, "%s is read where %s may not have been generated", e, e.Message.Name)
				}
			})
		}
		switch {
		case s.Builds() || s.Again:
			built = r.checkBuilt(s.Body, append(slices.Clip(built), s.Message))
		case s.Message != nil && slices.Contains(built, s.Message):
		case s.Kind == model.Send:
			r.Errs.Add(s.Pos, `%[1]s is sent with its fields unset (%[2]s); add "generate %[1]s: {...}" before this step`,
				s.Message.Name, strings.Join(model.Names(s.Message.Fields), ", "))
		case s.Kind == model.Fill:
			r.Errs.Add(s.Pos, `%[1]s may not have been generated here; add "generate %[1]s" before this step`, s.Message.Name)
		}
		var inAll []*model.Message
		for i, a := range s.Arms {
			after := r.checkBuilt(a.Steps, built)
			inAll = slices.DeleteFunc(slices.Clone(after), func(m *model.Message) bool { return i > 0 && !slices.Contains(inAll, m) })
		}
		if s.Exhaustive() {
			built = inAll
		}
	}
	return built
}

// checkFields finds a field that must be given and that no step sets.
func (r *resolver) checkFields(rule *model.Rule) {
	var inBodies []*model.Step
	rule.Walk(func(s *model.Step) { model.WalkSteps(s.Body, func(s *model.Step) { inBodies = append(inBodies, s) }) })
	rule.Walk(func(s *model.Step) {
		if !s.Builds() || r.faulty[rule] {
			return
		}
		for _, f := range s.Message.Fields {
			own := &model.Rule{Steps: s.Body}
			if f.Optional || slices.ContainsFunc(s.Fields, func(a model.Assignment) bool { return a.Field == f }) ||
				own.Takes(func(s *model.Step) bool { return s.Field == f }) ||
				rule.Takes(func(s *model.Step) bool { return s.Field == f && !slices.Contains(inBodies, s) }) {
				continue
			}
			form := `"%[1]s: VALUE", or "%[1]s: none"`
			if s.Body != nil {
				form = `"set %[1]s = VALUE", or "set %[1]s = none"`
			}
			text := fmt.Sprintf("field %s of %s is left unset", f.Name, s.Message.Name)
			r.fault(model.Fault{Kind: model.UnsetField, Text: text, Pos: s.Pos, Rules: []*model.Rule{rule}, Decl: &f.Decl},
				fmt.Sprintf("add "+form+" if the document gives none", f.Name))
		}
	})
}
