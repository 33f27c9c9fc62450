package promela

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// maxBits is the widest value that stays positive in Promela's int when shifted left once.
const maxBits = 30

// bitsFor returns the bits that hold 0 to most.
func bitsFor(most int) int { return max(bits.Len(uint(most)), 1) }

// storage names the least type that holds some bits without a sign.
func storage(width int) string {
	switch {
	case width <= 8:
		return "byte"
	case width <= 15:
		return "short"
	}
	return "int"
}

func signed(t model.Type) bool { return t.Kind == model.Int || t.Kind == model.Duration }

func sortedKeys[K cmp.Ordered, V any](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }

// width returns the bits that a value of a type needs; of a list, its length.
func (x *export) width(t model.Type) int {
	n, width := len(x.Members), 1
	switch t.Kind {
	case model.Int:
		width = 16
	case model.Duration:
		width = x.clock.width
	case model.Token:
		if width = bitsFor(x.draws * n); x.Spec.Network.Collision {
			width++
		}
	case model.Identity, model.Opaque:
		width = bitsFor(n)
	case model.Ordinal, model.Time:
		if width = bitsFor(n); x.scaleOf(t) != nil {
			width = bitsFor(x.scaleOf(t).span())
		}
	case model.Text:
		width = bitsFor(len(x.Table.Texts))
	case model.Enumerated:
		width = bitsFor(len(t.Enum.Values))
	case model.List:
		width = bitsFor(x.room(t))
	case model.Set:
		width = n
	case model.Queue:
		width = n * bitsFor(n)
	case model.TokenSet:
		width = max(x.draws*n, 1)
	}
	if width > maxBits {
		x.refuse("a %s needs %d bits, and the limit is %d; use fewer actors or calls, and draw tokens only upon counted inputs", t, width, maxBits)
	}
	return min(width, maxBits)
}

// timeUnit is how durations are held: as multiples of the longest one that divides them all.
type timeUnit struct {
	unit  model.Value
	width int
}

// findUnit looks at the durations that can be stored or compared. Those that a timer is
// started for make no difference in an untimed world.
func (x *export) findUnit() {
	var unit, longest model.Value
	note := func(t model.Type, v model.Value) {
		if v = max(v, -v); t.Kind == model.Duration {
			for longest = max(longest, v); v != 0; {
				unit, v = v, unit%v
			}
		}
	}
	constants := func(e *core.Expr) { note(e.Type, e.Const) }
	for _, r := range x.roles {
		for _, memory := range x.memories(r.members...) {
			for i, t := range r.Words {
				note(t, memory[i])
			}
		}
		r.Walk(func(s *core.Stmt) {
			for _, e := range s.Exprs() {
				if s.Output == nil || e == s.Output.To {
					e.Walk(constants)
				}
			}
		}, nil)
		var opens []*model.Field
		for _, q := range r.Machine.Questions {
			opens = append(opens, &q.Field)
		}
		for _, h := range r.Handlers {
			guards(h, func(c *core.Case) { c.If.Walk(constants) })
			if h.Trigger.Input != nil {
				opens = append(opens, h.Trigger.Fields()...)
			}
		}
		for _, f := range opens {
			for _, m := range r.members {
				for _, v := range x.Options(m, f) {
					note(f.Type, v)
				}
			}
		}
	}
	for _, conditions := range x.Core.Conditions {
		for _, c := range conditions {
			c.Walk(constants)
		}
	}
	x.clock.unit = max(unit, 1)
	if x.clock.width = max(bits.Len64(uint64(longest/x.clock.unit))+3, 12); x.clock.width > maxBits { // a sign, and room to add
		x.refuse("its durations range from %dns to %dns, which is too wide for Promela's int", unit, longest)
	}
}

func guards(h *core.Handler, visit func(*core.Case)) {
	for _, d := range h.Dispatches {
		for _, c := range d.Cases {
			visit(c)
		}
	}
}

// literal words a value that is known before the run.
func (x *export) literal(t model.Type, v model.Value) string {
	switch {
	case v == 0:
	case t.Kind == model.Int && v != model.Value(int16(v)):
		x.refuse("the number %d does not fit in 16 bits", v)
	case t.Kind == model.Duration:
		v /= x.clock.unit
	case t.Kind == model.Enumerated:
		return x.name("is", t.Enum.Name, t.Enum.Values[v-1].Name)
	case t.Kind == model.Ordinal: // an actor's own
		if v >>= t.Size - 4; x.scaleOf(t) != nil {
			v <<= x.scaleOf(t).shift
		}
	case t.Kind == model.Queue:
		members := t.Members(v)
		v = 0
		for i, m := range members {
			v |= m << (i * bitsFor(len(x.Members)))
		}
	case t.Kind == model.Token || t.Kind == model.TokenSet || t.Kind == model.Time:
		x.refuse("a %s is given a value of its own", t)
	}
	if v < 0 {
		return fmt.Sprintf("(%d)", v)
	}
	return strconv.FormatInt(int64(v), 10)
}

// uses reports whether a variable or a field is of some kind.
func (x *export) uses(kind model.Kind) bool {
	is := func(t model.Type) bool { return t.Kind == kind }
	return slices.ContainsFunc(x.roles, func(r *role) bool { return slices.ContainsFunc(r.Words, is) }) ||
		slices.ContainsFunc(x.Table.Messages, func(m *model.Message) bool { return slices.ContainsFunc(x.Words(m), is) })
}

// terms joins what term gives for 0 to n-1.
func terms(n int, separator string, term func(i int) string) string {
	all := make([]string, n)
	for i := range all {
		all[i] = term(i)
	}
	return "(" + strings.Join(all, separator) + ")"
}

// writeValues defines the operations on the types that the table uses.
func (x *export) writeValues(out *text) {
	n := len(x.Members)
	out.line("")
	out.line("/* 0 is the absent value, which equals nothing. Opaque data is the identity of its maker. Identities:")
	for _, r := range x.roles {
		for i, m := range r.members {
			out.line(" *   %d is %s, %s[%d]", m.Index+1, remark(m.Name), x.name("the", r.Machine.Name), i)
		}
	}
	out.line(" */")
	out.line("#define equal(a, b) ((a) != 0 && (a) == (b))")
	out.line("#define only(a) ((1 << (a)) >> 1) /* the set of one */")
	for _, e := range x.Table.Enums {
		for _, v := range e.Values {
			out.line("#define %s %d", x.name("is", e.Name, v.Name), v.Index+1)
		}
	}
	switch {
	case !x.uses(model.Token) && !x.uses(model.TokenSet):
	case x.Spec.Network.Collision:
		out.line("/* A token is the number of its draw, and a low bit that makes it collide with others that have it. */")
		out.line("#define drawn(a) ((a) >> 1)")
		out.line("#define equal_tokens(a, b) (equal(a, b) || ((a) & (b) & 1))")
	default:
		out.line("/* A token is the number of its draw. */")
		out.line("#define drawn(a) (a)")
		out.line("#define equal_tokens(a, b) equal(a, b)")
	}
	out.line("#define fits(n, bits) ((n) >= -(1 << (bits - 1)) && (n) < (1 << (bits - 1)))")
	if x.uses(model.Duration) {
		out.line("/* A duration is a number of %s. */", time.Duration(x.clock.unit))
	}
	if x.uses(model.Queue) {
		b := bitsFor(n)
		out.line("/* A queue holds identities in %d bits each, the first lowest. */", b)
		out.line("#define nth(q, i) (((q) >> (%d * (i))) & %d)", b, 1<<b-1)
		out.line("#define queue_len(q) %s", terms(n, " + ", func(i int) string { return fmt.Sprintf("(nth(q, %d) != 0)", i) }))
		out.line("#define queued(q, a) ((a) != 0 && %s)", terms(n, " || ", func(i int) string { return fmt.Sprintf("nth(q, %d) == (a)", i) }))
		out.line("#define enqueue(q, a) (queued(q, a) -> (q) : (q) | ((a) << (%d * queue_len(q))))", b)
		rest := "(q)"
		for i := n - 1; i >= 0; i-- {
			rest = fmt.Sprintf("(nth(q, %d) == (a) -> ((q) & %d) | (((q) >> %d) << %d) : %s)", i, 1<<(b*i)-1, b*(i+1), b*i, rest)
		}
		out.line("#define dequeue(q, a) %s", rest)
	}
}

// member words the set that holds just a value, for a collection of some type.
func member(t model.Type, v string) string {
	if t.Kind == model.TokenSet {
		return "only(drawn(" + v + "))"
	}
	return "only(" + v + ")"
}

// asSet words an identity or a collection of them as a set.
func (x *export) asSet(t model.Type, c string) string {
	switch t.Kind {
	case model.Identity:
		return "only(" + c + ")"
	case model.Queue:
		return terms(len(x.Members), " | ", func(i int) string { return fmt.Sprintf("only(nth(%s, %d))", c, i) })
	}
	return c
}
