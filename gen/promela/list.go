package promela

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// list is the cells of a list. Entries past its length are 0.
type list struct {
	t       model.Type
	length  string
	entries [][]string
}

func listOf(t model.Type, words []string) list {
	return list{t, words[0], slices.Collect(slices.Chunk(words[1:], len(t.Record.Fields)))}
}

// find words what value gives for the entry that has a key, or 0.
func (l list) find(key string, value func(i int) string) string {
	text := "0"
	for i, entry := range slices.Backward(l.entries) {
		found := equal(l.t.Element(), entry[0], key)
		if !l.t.Element().Optional() { // 0 is a key like any other
			found = join("&&", fmt.Sprintf("(%s > %d)", l.length, i), found)
		}
		text = pick(found, value(i), text)
	}
	return text
}

func (l list) position(key string) string {
	return l.find(key, func(i int) string { return fmt.Sprint(i + 1) })
}

// inspect words the operations that look into a collection.
func (s scope) inspect(e *core.Expr) string {
	t, words, key := e.Args[0].Type, s.words(e.Args[0]), ""
	if len(e.Args) > 1 {
		key = s.expr(e.Args[1])
	}
	if t.Kind != model.List {
		return s.x.inspectWord(e.Op, t, words[0], key)
	}
	switch l := listOf(t, words); e.Op {
	case core.Len:
		return l.length
	case core.First:
		return l.entries[0][0]
	case core.Contains:
		return "(" + l.position(key) + " != 0)"
	case core.Position:
		return l.position(key)
	default:
		return l.find(key, func(i int) string { return l.entries[i][e.Field.Index] })
	}
}

// inspectWord is inspect for a queue or a set.
func (x *export) inspectWord(op core.Op, t model.Type, c, key string) string {
	switch queue := t.Kind == model.Queue; {
	case queue && op == core.Len:
		return "queue_len(" + c + ")"
	case queue && op == core.First:
		return "nth(" + c + ", 0)"
	case queue && op == core.Contains:
		return fmt.Sprintf("queued(%s, %s)", c, key)
	case queue:
		return terms(len(x.Members), " + ", func(i int) string { return fmt.Sprintf("%d * equal(%s, nth(%s, %d))", i+1, key, c, i) })
	case op == core.Len:
		return terms(x.width(t), " + ", func(i int) string { return fmt.Sprintf("((%s >> %d) & 1)", c, i) })
	case op != core.Contains:
		x.refuse("a %s is read as if it had an order", t)
	}
	return fmt.Sprintf("((%s & %s) != 0)", c, member(t, key))
}

// alter words a queue or a set with or without a member.
func (s scope) alter(e *core.Expr) string {
	t, c, v := e.Type, s.expr(e.Args[0]), s.expr(e.Args[1])
	switch {
	case t.Kind == model.List:
		s.x.refuse("a list is changed within an expression")
	case t.Kind == model.Queue && e.Op == core.With:
		return fmt.Sprintf("enqueue(%s, %s)", c, v)
	case t.Kind == model.Queue:
		return fmt.Sprintf("dequeue(%s, %s)", c, v)
	case e.Op == core.With:
		return fmt.Sprintf("(%s | %s)", c, member(t, v))
	}
	return fmt.Sprintf("(%s & ~%s)", c, member(t, v))
}

func copyWords(to, from []string) (c code) {
	for i := range to {
		if to[i] != from[i] {
			c = append(c, do("%s = %s", to[i], from[i])...)
		}
	}
	return c
}

// alterList adds an entry to the list in some cells, or removes one.
func (s scope) alterList(target []string, e *core.Expr) (c code) {
	l, at := listOf(e.Type, target), s.x.temporary("list", "place")
	var added []string
	for i, a := range e.Args[1:] {
		added = append(added, s.x.temporary("list", fmt.Sprint(i)))
		c = slices.Concat(c, do("%s = %s", added[i], s.expr(a)), s.limit(a, added[i]))
	}
	c = slices.Concat(c, copyWords(target, s.words(e.Args[0])), do("%s = %s", at, l.position(added[0])))
	remove := do("%s--", l.length)
	for i, entry := range l.entries {
		next := slices.Repeat([]string{"0"}, len(entry))
		if i+1 < len(l.entries) {
			next = l.entries[i+1]
		}
		remove = append(remove, when(fmt.Sprintf("%s <= %d", at, i+1), copyWords(entry, next))...)
	}
	if e.Op == core.Without {
		return append(c, when(at+" != 0", remove)...)
	}

	// An entry that keeps its place is taken out, and put back there.
	keeps, behind := "true", l.length
	if order := e.Type.Record.Order; order != nil {
		keeps = fmt.Sprintf("(%s == %s)", l.find(added[0], func(i int) string { return l.entries[i][order.Index] }), added[order.Index])
		behind = terms(len(l.entries), " + ", func(i int) string {
			return fmt.Sprintf("(%s > %d && %s >= %s)", l.length, i, l.entries[i][order.Index], added[order.Index])
		})
	}
	stays := s.x.temporary("list", "stays")
	insert := slices.Concat(when(not(stays), do("%s = %s + 1", at, behind)), do("%s++", l.length))
	for i, entry := range slices.Backward(l.entries) {
		arms := []arm{{condition: fmt.Sprintf("%s == %d", at, i+1), body: copyWords(entry, added)}}
		if i > 0 {
			arms = append(arms, arm{condition: fmt.Sprintf("%s <= %d", at, i), body: copyWords(entry, l.entries[i-1])})
		}
		insert = append(insert, choice(arms...)...)
	}
	fits := fmt.Sprintf("(%s < %d)", l.length, len(l.entries))
	if e.Type.Element().Optional() {
		fits = join("&&", fits, "("+added[0]+" != 0)")
	}
	return slices.Concat(c, do("%s = %s", stays, join("&&", "("+at+" != 0)", keeps)), when(at+" != 0", remove), when(fits, insert))
}
