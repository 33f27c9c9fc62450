package tablefile

import (
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// span is a part of a scalar, which keeps its place in the file.
type span struct {
	node   *node
	offset int
	text   string
}

func whole(r *resolver, n *node) span { return span{n, 0, r.Text(n)}.from(0) }

func (s span) pos() diag.Pos { return s.node.At(s.offset) }

// from returns the span from a byte on, without surrounding space.
func (s span) from(i int) span {
	rest := strings.TrimLeft(s.text[i:], " \t\n")
	return span{s.node, s.offset + len(s.text) - len(rest), strings.TrimSpace(rest)}
}

// cut splits the span at the first sep. Without one, after is empty.
func (s span) cut(sep string) (before, after span) {
	i := strings.Index(s.text, sep)
	if i < 0 {
		return s, s.from(len(s.text))
	}
	return span{s.node, s.offset, strings.TrimSpace(s.text[:i])}, s.from(i + len(sep))
}

func (r *resolver) trigger(m *model.Machine, s span) (model.Trigger, bool) {
	verb, name := s.cut(" ")
	var t model.Trigger
	switch verb.text {
	case "user":
		t = model.Trigger{Kind: model.User, Input: model.Lookup(&r.Errs, name.pos(), "input", name.text, m.Inputs)}
	case "receive":
		t = model.Trigger{Kind: model.Receive, Message: model.Lookup(&r.Errs, name.pos(), "message", name.text, r.t.Messages)}
	case "expiry":
		t = model.Trigger{Kind: model.Expiry, Timer: model.Lookup(&r.Errs, name.pos(), "timer", name.text, m.Timers)}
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
		r.faulty[rule] = len(r.Errs) > before
	}
}

func (r *resolver) rule(m *model.Machine, n *node) *model.Rule {
	before := len(r.Errs)
	n = r.respell(n)
	r.Keys(n, "a rule", "clause!", "case", "title", "note", "in!", "upon!", "if", "shall", "enter", "unread")
	rule := &model.Rule{
		Clause: r.Text(n.Get("clause")), Case: r.Text(n.Get("case")), Title: r.Text(n.Get("title")), Notes: r.Texts(n.Get("note")),
		In: lookupAll(r, n.Get("in"), "state", m.States), Pos: n.Pos,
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
	known := false
	if upon := n.Get("upon"); upon != nil && upon.Text == "unread" {
		r.t.Unread.Add(upon.Pos, "import could not read the trigger of clause %s; write it here", rule.Clause)
	} else if upon != nil && r.Text(upon) != "" {
		rule.Upon, known = r.trigger(m, whole(r, upon))
	}
	sc := scope{r: r, machine: m, message: rule.Upon.Message, sender: rule.Upon.Message != nil, anyMessage: !known}
	if guard := n.Get("if"); guard != nil && guard.Text == "otherwise" {
		rule.Otherwise = true
	} else if guard != nil && guard.Text == "else" {
		r.Fail(guard, `write "otherwise" for "else"`)
	} else if guard != nil {
		rule.If = sc.typed(whole(r, guard), boolType)
	}
	for _, item := range r.Items(n.Get("shall")) {
		if step := sc.step(item, rule); step != nil {
			rule.Steps = append(rule.Steps, step)
		} else {
			r.holes[m] = true
		}
	}
	r.checkSends(rule)
	return rule
}

// checkSends finds a message that goes out with its fields never set.
func (r *resolver) checkSends(rule *model.Rule) {
	var generated []*model.Message
	for _, s := range rule.Steps {
		switch {
		case s.Kind == model.Unread:
			return
		case s.Kind == model.Generate, s.Kind == model.Send && s.Fields != nil:
			generated = append(generated, s.Message)
		case s.Kind == model.Send && len(s.Message.Fields) > 0 && !slices.Contains(generated, s.Message):
			r.Errs.Add(s.Pos, `%[1]s is sent with its fields unset (%[2]s); add "generate %[1]s: {...}" before this step`,
				s.Message.Name, strings.Join(model.Names(s.Message.Fields), ", "))
		}
	}
}
