package promela

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
)

// uses reports whether a variable in the state, or a field, is of some kind.
func (x *export) uses(kind model.Kind) bool {
	return slices.ContainsFunc(x.Table.Machines, func(m *model.Machine) bool {
		return slices.ContainsFunc(m.Vars, func(v *model.Var) bool { return v.Type.Kind == kind })
	}) || slices.ContainsFunc(x.Table.Messages, func(m *model.Message) bool {
		return slices.ContainsFunc(m.Fields, func(f *model.Field) bool { return f.Type.Kind == kind })
	})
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
			out.line(" *   %d is %s, %s[%d]", x.ids[m], remark(m.Name), x.name("the", r.Name), i)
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
	if x.uses(model.Int) {
		out.line("#define fits(n) ((n) >= -32768 && (n) <= 32767)")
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

// contains words whether a collection holds a value, or an identity is it.
func contains(t model.Type, c, v string) string {
	switch t.Kind {
	case model.Queue:
		return fmt.Sprintf("queued(%s, %s)", c, v)
	case model.Identity:
		return fmt.Sprintf("(%s == %s)", c, v)
	}
	return fmt.Sprintf("((%s & %s) != 0)", c, member(t, v))
}

// length words how many members a collection has.
func (x *export) length(t model.Type, c string) string {
	if t.Kind == model.Queue {
		return "queue_len(" + c + ")"
	}
	return terms(x.width(t), " + ", func(i int) string { return fmt.Sprintf("((%s >> %d) & 1)", c, i) })
}

// assigned words the value that a step gives its variable.
func (s scope) assigned(step *model.Step) string {
	switch step.Kind {
	case model.Make:
		return s.self()
	case model.Clear:
		return "0"
	case model.Store:
		return s.expr(step.Value)
	}
	t, c, v := step.Var.Type, s.variable(step.Var), s.expr(step.Value)
	switch {
	case t.Kind == model.Queue && step.Kind == model.Add:
		return fmt.Sprintf("enqueue(%s, %s)", c, v)
	case t.Kind == model.Queue:
		return fmt.Sprintf("dequeue(%s, %s)", c, v)
	case step.Kind == model.Add:
		return fmt.Sprintf("(%s | %s)", c, member(t, v))
	}
	return fmt.Sprintf("(%s & ~%s)", c, member(t, v))
}
