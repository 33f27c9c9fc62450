package transcribe

import (
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/grammar"
)

// pair is the base's counterpart of a rule of the text.
type pair struct {
	old      *model.Rule
	sameHead bool // the states, the trigger and the condition agree
}

// fact is the least that can be missing or altered: a step, a field that a step
// sets, or the next state.
type fact struct {
	text    string
	subject string // what it is about, which an altered form of it shares
	at      grammar.Place
}

// facts takes steps apart. A send that sets fields is a generate and a send.
func facts(steps []grammar.Step, enter *model.State, entered grammar.Place) (all []fact) {
	for _, s := range steps {
		f := fact{text: s.Brief(), at: s.Place}
		switch {
		case s.Kind == model.Unread:
			f.text, f.subject = unreadFact, s.Text
		case s.Timer != nil:
			f.subject = s.Timer.Name
		case s.Var != nil:
			f.subject = s.Var.Name
		}
		if s.Kind == model.Generate || s.Fields != nil {
			all = append(all, fact{text: "generate " + s.Message.Name, at: s.Place})
		}
		for i, a := range s.Fields {
			field := fact{subject: s.Message.Name + "." + a.Field.Name, at: s.Place}
			if field.text = "set " + field.subject + " = " + a.Value.String(); s.Origins != nil {
				field.at = s.Origins[i].Place
			}
			if a.Value.String() != "none" {
				all = append(all, field)
			}
		}
		if s.Kind != model.Generate {
			all = append(all, f)
		}
	}
	if enter != nil {
		all = append(all, fact{"enter " + enter.Name, "enter", entered})
	}
	return all
}

const unreadFact = "an unread step"

func textFacts(r *grammar.Rule) []fact { return facts(r.Steps, r.Enter, r.Entered) }

func tableFacts(r *model.Rule) []fact {
	steps := make([]grammar.Step, len(r.Steps))
	for i, s := range r.Steps {
		steps[i].Step = *s
	}
	return facts(steps, r.Enter, grammar.Place{})
}

func texts(list []fact) []string {
	all := make([]string, len(list))
	for i, f := range list {
		all[i] = f.text
	}
	return all
}

// shared counts the facts that two rules have in common.
func shared(r *grammar.Rule, old *model.Rule) (n int) {
	has := map[string]bool{}
	for _, f := range tableFacts(old) {
		has[f.text] = true
	}
	for _, f := range textFacts(r) {
		if has[f.text] {
			n++
		}
	}
	return n
}

func stateList(states []*model.State) string {
	return strings.Join(slices.Sorted(slices.Values(model.Names(states))), ", ")
}

// sameGuard reports whether a rule of m has a condition, with "otherwise" spelt
// out in each of its states.
func sameGuard(m *model.Machine, old *model.Rule, guard *model.Expr) bool {
	if !old.Otherwise {
		return grammar.Equivalent(old.If, guard)
	}
	return !slices.ContainsFunc(old.In, func(s *model.State) bool {
		var rest *model.Expr
		for _, other := range m.RulesFor(s, old.Upon) {
			if !other.Otherwise {
				rest = grammar.And(rest, grammar.Not(other.If))
			}
		}
		return !grammar.Equivalent(rest, guard)
	})
}

// pairRules finds the counterparts, the surest first: by clause and head, then
// by head alone, as after renumbering, then by what is left in each clause
// and for each trigger.
func pairRules(m *model.Machine, olds []*model.Rule, rules []*grammar.Rule) map[*grammar.Rule]pair {
	byClause, byEvent := map[string][]*model.Rule{}, map[string][]*model.Rule{}
	byTrigger := map[string][]*model.Rule{}
	event := func(in []*model.State, upon model.Trigger) string { return stateList(in) + ": " + upon.String() }
	for _, old := range olds {
		byClause[old.Clause] = append(byClause[old.Clause], old)
		byEvent[event(old.In, old.Upon)] = append(byEvent[event(old.In, old.Upon)], old)
		byTrigger[old.Upon.String()] = append(byTrigger[old.Upon.String()], old)
	}
	pairs, taken := map[*grammar.Rule]pair{}, map[*model.Rule]bool{}
	pass := func(candidates func(*grammar.Rule) []*model.Rule, sameHead bool) {
		for _, r := range rules {
			if pairs[r].old != nil {
				continue
			}
			var best *model.Rule
			most := 0
			for _, old := range candidates(r) {
				if taken[old] || sameHead && (event(old.In, old.Upon) != event(r.In, r.Upon) || !sameGuard(m, old, r.If)) {
					continue
				}
				score := shared(r, old)
				if old.Upon.String() == r.Upon.String() {
					score += 1000
				}
				if score > most {
					best, most = old, score
				}
			}
			if best != nil {
				pairs[r], taken[best] = pair{best, sameHead}, true
			}
		}
	}
	inClause := func(r *grammar.Rule) []*model.Rule { return byClause[r.Clause] }
	pass(inClause, true)
	pass(func(r *grammar.Rule) []*model.Rule { return byEvent[event(r.In, r.Upon)] }, true)
	pass(inClause, false)
	pass(func(r *grammar.Rule) []*model.Rule {
		return slices.DeleteFunc(slices.Clone(byTrigger[r.Upon.String()]), func(old *model.Rule) bool {
			return !slices.ContainsFunc(r.In, func(s *model.State) bool { return model.Find(old.In, s.Name) != nil })
		})
	}, false)
	return pairs
}

// same reports whether the text says just what the base does.
func (p pair) same(r *grammar.Rule) bool {
	return p.sameHead && slices.EqualFunc(r.Unread, p.old.Unread, func(u grammar.Unread, old string) bool { return unreadText(u) == old }) &&
		slices.EqualFunc(textFacts(r), tableFacts(p.old), func(a, b fact) bool { return a.text == b.text && a.subject == b.subject })
}

// seePrefix starts the comment that keeps a step's references to other clauses.
const seePrefix = "see "

// references words the comment for a step.
func references(o grammar.Origin) string {
	if len(o.Cites) == 0 {
		return ""
	}
	return seePrefix + strings.Join(o.Cites, "; ")
}

// ruleNodes returns the YAML of the base's rules, by their index.
func (c *comparison) ruleNodes() []*yamltree.Node {
	if c.base == nil {
		return nil
	}
	return itemsOf(c.base.tree.Get("machines").Get(c.machine.Name).Get("rules"))
}

// margins returns the comments on the steps of a rule's YAML, by their place.
func margins(rule *yamltree.Node) map[diag.Pos]yamltree.Margin {
	all := map[diag.Pos]yamltree.Margin{}
	for _, item := range itemsOf(rule.Get("shall")) {
		all[item.First().Pos] = item.First().Margin
	}
	return all
}

// compareReferences speaks up where a step now points to other details. They
// change no rule, but what the host does for that step may have to change.
func (c *comparison) compareReferences() {
	nodes := c.ruleNodes()
	for _, r := range c.read.Rules {
		old := c.pairs[r].old
		if old == nil || old.Clause != r.Clause {
			continue
		}
		comments, was := margins(nodes[old.Index]), map[string][]string{}
		for _, s := range old.Steps {
			was[s.Brief()] = append(was[s.Brief()], comments[s.Pos].Beside)
		}
		for _, s := range r.Steps {
			list := was[s.Brief()]
			if len(list) == 0 {
				continue
			}
			was[s.Brief()] = list[1:]
			if before, ok := strings.CutPrefix(list[0], seePrefix); ok && list[0] != references(s.Origin) {
				now := "nothing"
				if len(s.Cites) > 0 {
					now = strings.Join(s.Cites, "; ")
				}
				c.note(s.Place.Line, "%s refers to %s, where the table has %s", s.Place, now, before)
			}
		}
	}
}
