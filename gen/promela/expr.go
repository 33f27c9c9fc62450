package promela

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/table/model"
)

// scope is where an expression stands. It is passed by value, and narrowed by copying.
type scope struct {
	x     *export
	role  *role
	index string                // of the actor in its role's array
	word  func(word int) string // of the message in hand
	// known has the members of the actor's record whose values, at this point
	// of a rule that has yet to run, are not those in the state.
	known map[string]string
	// saved collects the members that old() reads. With past, it is reading one.
	saved map[string]bool
	past  bool
	bound []scope
}

// read words a member of the actor's record.
func (s scope) read(member string) string {
	if s.past {
		s.saved[member] = true
		return s.x.temporary("old", member)
	}
	if value, ok := s.known[member]; ok {
		return value
	}
	return fmt.Sprintf("%s[%s].%s", s.x.name("the", s.role.Name), s.index, member)
}

// knowing returns the scope after a member has changed.
func (s scope) knowing(member, value string) scope {
	known := map[string]string{}
	maps.Copy(known, s.known)
	known[member], s.known = value, known
	return s
}

func (s scope) variable(v *model.Var) string {
	if value, ok := s.role.fixed[v]; ok {
		return s.x.literal(v.Type, value)
	}
	return s.read(s.x.name("v", v.Name))
}

func (s scope) timer(t *model.Timer) string { return s.read(s.x.name("t", t.Name)) }

func (s scope) self() string {
	first := s.x.ids[s.role.members[0]]
	if i, err := strconv.Atoi(s.index); err == nil {
		return strconv.Itoa(first + i)
	}
	return fmt.Sprintf("(%s + %d)", s.index, first)
}

// actor returns the scope of one actor of a role.
func (x *export) actor(r *role, i int) scope { return scope{x: x, role: r, index: strconv.Itoa(i)} }

// join is a chain of && or ||, without the terms that cannot change it.
func join(operator string, terms ...string) string {
	neutral, decisive := "true", "false"
	if operator == "||" {
		neutral, decisive = decisive, neutral
	}
	terms = slices.DeleteFunc(slices.Clone(terms), func(t string) bool { return t == neutral })
	switch {
	case slices.Contains(terms, decisive):
		return decisive
	case len(terms) == 0:
		return neutral
	case len(terms) == 1:
		return terms[0]
	}
	return "(" + strings.Join(terms, " "+operator+" ") + ")"
}

func not(condition string) string {
	switch {
	case condition == "true":
		return "false"
	case condition == "false":
		return "true"
	case condition[0] == '!':
		return "!(" + condition + ")" // !! is a sorted send
	}
	return "!" + condition
}

// applies words a rule's states and guard. The rules before it are tried first.
func (s scope) applies(r *model.Rule) string {
	var states []string
	for _, state := range r.In {
		states = append(states, fmt.Sprintf("(%s == %s)", s.read("state"), s.x.name("in", s.role.Name, state.Name)))
	}
	return join("&&", join("||", states...), s.expr(r.If))
}

// rulesFor returns the rules for a trigger, in the order to try them.
func (r *role) rulesFor(t model.Trigger) []*model.Rule {
	var guarded, last []*model.Rule
	for _, rule := range r.Rules {
		switch {
		case rule.Upon != t:
		case rule.Otherwise:
			last = append(last, rule)
		default:
			guarded = append(guarded, rule)
		}
	}
	return append(guarded, last...)
}

// handles words whether some rule applies to a trigger.
func (s scope) handles(t model.Trigger) string {
	var guards []string
	for _, r := range s.role.rulesFor(t) {
		guards = append(guards, s.applies(r))
	}
	return join("||", guards...)
}

// expr words an expression so that it can stand as an operand. A nil one is true.
func (s scope) expr(e *model.Expr) string {
	if e == nil {
		return "true"
	}
	switch e.Op {
	case model.OpConst:
		if e.Type.Kind == model.StateName {
			return s.x.state(e)
		}
		return s.x.literal(e.Type, e.Const)
	case model.OpVar:
		return s.variable(e.Var)
	case model.OpField:
		return fmt.Sprintf("%s(%s)", s.x.name("get", e.Message.Name, e.Field.Name), s.word(s.x.packet.places[e.Field].word))
	case model.OpSelf:
		return s.self()
	case model.OpSender:
		return "from"
	case model.OpState:
		return s.read("state")
	case model.OpRunning:
		return s.timer(e.Timer)
	case model.OpCan:
		return s.handles(model.Trigger{Kind: model.User, Input: e.Input})
	case model.OpHandled:
		return fmt.Sprintf("(%s != 0)", s.x.temporary("fired", "rule"))
	case model.OpDid:
		return s.did(e.Moment)
	case model.OpOld:
		s.past = true
		return s.expr(e.Args[0])
	case model.OpActor:
		return s.bound[e.Depth].self()
	case model.OpAt:
		return s.bound[e.Depth].expr(e.Args[0])
	case model.OpAll, model.OpSome, model.OpCount:
		return s.quantify(e)
	}
	return s.operation(e)
}

// state words a state's name. Any machine's will do that has it under the same number.
func (x *export) state(e *model.Expr) string {
	for _, r := range x.roles {
		if s := model.Find(r.States, e.Name); s != nil && model.Value(s.Index) == e.Const {
			return x.name("in", r.Name, s.Name)
		}
	}
	return x.literal(e.Type, e.Const)
}

func (s scope) did(when model.Moment) string {
	var rules []string
	for _, r := range s.role.Rules {
		if r.Has(when) {
			rules = append(rules, fmt.Sprintf("(%s == %d)", s.x.temporary("fired", "rule"), r.Index+1))
		}
	}
	return join("||", rules...)
}

func (s scope) quantify(e *model.Expr) string {
	var each []string
	r := s.x.role(e.Machine)
	for i := range r.members {
		s.bound = append(slices.Clip(s.bound[:e.Depth]), s.x.actor(r, i))
		each = append(each, s.expr(e.Args[0]))
	}
	switch {
	case e.Op == model.OpAll:
		return join("&&", each...)
	case e.Op == model.OpSome:
		return join("||", each...)
	case each == nil:
		return "0"
	}
	return "(" + strings.Join(each, " + ") + ")"
}

func (s scope) operation(e *model.Expr) string {
	a, t := s.expr(e.Args[0]), e.Args[0].Type
	switch e.Op {
	case model.OpNot:
		return not(a)
	case model.OpHas:
		return "(" + a + " != 0)"
	case model.OpAuthor:
		return a
	case model.OpLen:
		return s.x.length(t, a)
	case model.OpFirst:
		return "nth(" + a + ", 0)"
	}
	b := s.expr(e.Args[1])
	switch e.Op {
	case model.OpAnd, model.OpOr:
		return join(model.Symbols[e.Op], a, b)
	case model.OpImplies:
		return join("||", not(a), b)
	case model.OpContains:
		return contains(t, a, b)
	case model.OpSame:
		return fmt.Sprintf("equal(drawn(%s), drawn(%s))", a, b)
	}
	if !t.Optional() {
		return fmt.Sprintf("(%s %s %s)", a, model.Symbols[e.Op], b)
	}
	equal := fmt.Sprintf("equal(%s, %s)", a, b)
	if t.Kind == model.Token {
		equal = fmt.Sprintf("equal_tokens(%s, %s)", a, b)
	}
	if e.Op == model.OpNe {
		return not(equal)
	}
	return equal
}
