package promela

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// scope is where an expression stands. It is passed by value, and narrowed by copying.
type scope struct {
	x           *export
	role        *role
	index, self string // the actor's place in its role's array, and its identity
	upon        model.Trigger
	// assumed has values for what an event would decide, outside any event; nil within one.
	assumed map[*model.Field]string
	past    bool // old() is being read
	bound   []scope
}

// reading stands for the clock among the things that are decided.
var reading = &model.Field{Decl: model.Decl{Name: "now"}}

// actor returns the scope of one actor, between events.
func (x *export) actor(m *world.Member) scope {
	r := x.role(m.Program)
	return scope{x: x, role: r, index: strconv.Itoa(slices.Index(r.members, m)), self: strconv.Itoa(m.Index + 1), assumed: map[*model.Field]string{}}
}

// read words a member of the actor's record.
func (s scope) read(member string) string {
	if s.past {
		return s.x.temporary("old", member)
	}
	return fmt.Sprintf("%s[%s].%s", s.x.name("the", s.role.Machine.Name), s.index, member)
}

// place words the cells of a slot, or of one field of a draft.
func (s scope) place(slot *core.Slot, f *model.Field) (words []string) {
	cells := s.x.cellsOf(slot)
	if f != nil {
		cells = s.x.fieldCells(slot, f)
	}
	for _, c := range cells {
		switch {
		case slot.Scratch:
			words = append(words, s.zeroed(s.x.temporary("new", c.name)))
		case s.role.fixed[slot]:
			words = append(words, s.x.literal(c.t, s.x.memories(s.role.members[0])[0][c.word]))
		default:
			words = append(words, s.read(c.name))
		}
	}
	return words
}

func (s scope) slot(slot *core.Slot) string { return s.place(slot, nil)[0] }

// zeroed notes that each event begins with some scratch at 0.
func (s scope) zeroed(name string) string {
	if !slices.Contains(s.role.zeroed, name) {
		s.role.zeroed = append(s.role.zeroed, name)
	}
	return name
}

// join is a chain of && or ||, without the terms that cannot change it.
func join(operator string, terms ...string) string {
	neutral, decisive := "true", "false"
	if operator == "||" {
		neutral, decisive = decisive, neutral
	}
	terms = slices.Compact(slices.DeleteFunc(slices.Clone(terms), func(t string) bool { return t == neutral }))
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

func pick(condition, a, b string) string {
	switch {
	case condition == "true" || a == b:
		return a
	case condition == "false":
		return b
	}
	return fmt.Sprintf("(%s -> %s : %s)", condition, a, b)
}

// truth words a condition, so that a constant one can be dropped. A nil one is true.
func (s scope) truth(e *core.Expr) string {
	if e == nil {
		return "true"
	}
	switch text := s.expr(e); text {
	case "0":
		return "false"
	case "1":
		return "true"
	default:
		return text
	}
}

func (s scope) exists(p *core.Part) string {
	if p.Exists == nil {
		return "true"
	}
	return s.slot(p.Exists)
}

// in words whether a part is in one of some states.
func (s scope) in(p *core.Part, states []*model.State) string {
	if len(states) == len(p.Machine.States) {
		return "true"
	}
	var each []string
	for _, state := range states {
		each = append(each, fmt.Sprintf("(%s == %s)", s.slot(p.State), s.x.stateName(s.role, state)))
	}
	return join("||", each...)
}

// expr words an expression so that it can stand as an operand; of a list, its length.
func (s scope) expr(e *core.Expr) string { return s.words(e)[0] }

// words returns the cells of an expression's value.
func (s scope) words(e *core.Expr) []string {
	switch e.Op {
	case core.Const:
		return append([]string{s.x.literal(e.Type, e.Const)}, slices.Repeat([]string{"0"}, len(s.x.spread(e.Type, 0, 0))-1)...)
	case core.Load:
		return s.place(e.Slot, nil)
	case core.Field:
		if e.Slot != nil {
			return s.place(e.Slot, e.Field)
		} else if s.upon.Message != nil {
			return s.x.unpack(s.upon.Message, e.Field, s.x.held("in"))
		}
	case core.Pick:
		condition, words, others := s.truth(e.Args[0]), s.words(e.Args[1]), s.words(e.Args[2])
		for i := range words {
			words[i] = pick(condition, words[i], others[i])
		}
		return words
	case core.Old:
		s.past = true
		return s.words(e.Args[0])
	case core.At:
		at := s.bound[e.Depth]
		at.bound = s.bound
		return at.words(e.Args[0])
	}
	return []string{s.scalar(e)}
}

func (s scope) scalar(e *core.Expr) string {
	if open := opened(e, s.upon); open != nil {
		return s.decided(open)
	}
	switch e.Op {
	case core.Self:
		return s.self
	case core.Peer:
		return "peer"
	case core.Not:
		return not(s.truth(e.Args[0]))
	case core.And:
		return join("&&", s.truth(e.Args[0]), s.truth(e.Args[1]))
	case core.Or:
		return join("||", s.truth(e.Args[0]), s.truth(e.Args[1]))
	case core.Has:
		return "(" + s.expr(e.Args[0]) + " != 0)"
	case core.Author:
		return s.expr(e.Args[0])
	case core.Len, core.First, core.Contains, core.Position, core.Entry:
		return s.inspect(e)
	case core.With, core.Without:
		return s.alter(e)
	case core.Can:
		return s.can(e)
	case core.Handled:
		if e.Part == nil {
			return "(" + s.x.hide("handled") + " != 0)"
		}
		return fmt.Sprintf("((%s >> %d) & 1)", s.x.hide("handled"), e.Part.Machine.Place())
	case core.Actor:
		return s.bound[e.Depth].self
	case core.All, core.Some, core.Count:
		return s.quantify(e)
	}
	return s.binary(e)
}

func (s scope) can(e *core.Expr) string {
	var each []string
	for _, d := range e.Dispatches {
		for _, c := range d.Cases {
			if c.If.Reads(core.Now, core.Field) || s.assumed == nil && c.If.Reads(core.Ask) {
				s.x.refuse("a property asks whether %s can be taken, and that depends on what the host decides", c.Do.Rule.Cite())
				continue
			}
			each = append(each, join("&&", s.exists(d.Part), s.in(d.Part, c.In), s.truth(c.If)))
		}
	}
	return join("||", each...)
}

func (s scope) quantify(e *core.Expr) string {
	var each []string
	for _, m := range s.x.role(e.Program).members {
		s.bound = append(slices.Clip(s.bound[:e.Depth]), s.x.actor(m))
		each = append(each, s.truth(e.Args[0]))
	}
	switch {
	case e.Op == core.All:
		return join("&&", each...)
	case e.Op == core.Some:
		return join("||", each...)
	case each == nil:
		return "0"
	}
	return "(" + strings.Join(each, " + ") + ")"
}

var symbols = map[core.Op]string{core.Lt: "<", core.Le: "<=", core.Gt: ">", core.Ge: ">=", core.Add: "+", core.Sub: "-", core.Mul: "*", core.Div: "/"}

func (s scope) binary(e *core.Expr) string {
	t, a, b := e.Args[0].Type, s.expr(e.Args[0]), s.expr(e.Args[1])
	switch {
	case e.Op == core.Eq:
		return equal(t, a, b)
	case e.Op == core.Ne:
		return not(equal(t, a, b))
	case e.Op == core.Same:
		return fmt.Sprintf("equal(drawn(%s), drawn(%s))", a, b)
	case symbols[e.Op] == "":
		panic("promela: an operation has no translation")
	case t.Optional():
		return fmt.Sprintf("(%s != 0 && %s != 0 && %[1]s %[3]s %[2]s)", a, b, symbols[e.Op])
	case e.Op == core.Div && t.Kind == model.Duration:
		s.x.refuse("a duration is divided other than to start a timer, and Promela's int cannot hold it to the nanosecond")
	case s.x.magnitude(e) > math.MaxInt32:
		s.x.refuse("a product may not fit in Promela's int")
	}
	return fmt.Sprintf("(%s %s %s)", a, symbols[e.Op], b)
}

func equal(t model.Type, a, b string) string {
	switch {
	case t.Kind == model.Token:
		return fmt.Sprintf("equal_tokens(%s, %s)", a, b)
	case t.Optional():
		return fmt.Sprintf("equal(%s, %s)", a, b)
	}
	return fmt.Sprintf("(%s == %s)", a, b)
}

// magnitude bounds a number, given that whatever is stored fits its bits.
func (x *export) magnitude(e *core.Expr) float64 {
	switch {
	case !signed(e.Type):
		return 1
	case e.Op == core.Const && e.Type.Kind == model.Duration:
		return math.Abs(float64(e.Const / x.clock.unit))
	case e.Op == core.Const:
		return math.Abs(float64(e.Const))
	case e.Op == core.Add || e.Op == core.Sub:
		return x.magnitude(e.Args[0]) + x.magnitude(e.Args[1])
	case e.Op == core.Mul:
		return x.magnitude(e.Args[0]) * x.magnitude(e.Args[1])
	case e.Op == core.Div || e.Op == core.Old || e.Op == core.At:
		return x.magnitude(e.Args[0])
	case e.Op == core.Pick:
		return max(x.magnitude(e.Args[1]), x.magnitude(e.Args[2]))
	}
	return math.Ldexp(1, x.width(e.Type)-1)
}
