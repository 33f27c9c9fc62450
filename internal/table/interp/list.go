package interp

import (
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// entry is the fields of one record, or a lone member of a set or a queue.
type entry = []model.Value

// Entries cuts a list out of some words: its length is at head, and its entries
// start at cells. They are copies.
func Entries(t model.Type, words []model.Value, head, cells int) [][]model.Value {
	width := len(t.Record.Fields)
	return slices.Collect(slices.Chunk(slices.Clone(words[cells:cells+int(words[head])*width]), width))
}

// list evaluates an expression whose type is a list or another collection.
func (s *Scope) list(e *core.Expr) []entry {
	t := e.Type
	switch {
	case t.Kind != model.List:
		return slices.Collect(slices.Chunk(t.Members(s.Eval(e)), 1))
	case e.Op == core.Load:
		return Entries(t, s.words(e.Slot), e.Slot.Word, e.Slot.Cells)
	case e.Op == core.Field:
		return Entries(t, s.fields(e.Slot), e.Field.Index, e.Field.Cells)
	case e.Op == core.Pick:
		return s.list(e.Args[2-s.Eval(e.Args[0])])
	case e.Op == core.Old, e.Op == core.At:
		seen := *s
		if seen.Actor = s.old; e.Op == core.At {
			seen.Actor = s.bound[e.Depth]
		}
		return seen.list(e.Args[0])
	case e.Op == core.With:
		return s.with(e)
	case e.Op == core.Without:
		entries := s.list(e.Args[0])
		if i := find(t, entries, s.Eval(e.Args[1])); i >= 0 {
			return slices.Delete(entries, i, i+1)
		}
		return entries
	}
	return nil // the constant
}

func find(t model.Type, entries []entry, key model.Value) int {
	return slices.IndexFunc(entries, func(e entry) bool { return t.Element().Equal(e[0], key) })
}

func (s *Scope) with(e *core.Expr) []entry {
	entries, order := s.list(e.Args[0]), e.Type.Record.Order
	var added entry
	for _, a := range e.Args[1:] {
		added = append(added, s.Eval(a))
	}
	switch i := find(e.Type, entries, added[0]); {
	case i >= 0 && (order == nil || entries[i][order.Index] == added[order.Index]):
		entries[i] = added
		return entries
	case i >= 0:
		entries = slices.Delete(entries, i, i+1)
	case len(entries) == e.Type.Size || added[0] == 0 && e.Type.Element().Optional():
		return entries
	}
	at := len(entries)
	for order != nil && at > 0 && entries[at-1][order.Index] < added[order.Index] {
		at--
	}
	return slices.Insert(entries, at, added)
}

// inspect evaluates the operations that look into a collection.
func (s *Scope) inspect(e *core.Expr) model.Value {
	t := e.Args[0].Type
	if e.Op == core.Contains && t.Kind != model.List {
		return model.Truth(t.Contains(s.Eval(e.Args[0]), s.Eval(e.Args[1])))
	}
	entries := s.list(e.Args[0])
	switch {
	case e.Op == core.Len || len(entries) == 0:
		return model.Value(len(entries))
	case e.Op == core.First:
		return entries[0][0]
	}
	switch i := find(t, entries, s.Eval(e.Args[1])); {
	case e.Op == core.Position || i < 0:
		return model.Value(i + 1)
	case e.Op == core.Entry:
		return entries[i][e.Field.Index]
	}
	return model.Truth(true)
}

// put stores the value of an expression among some words.
func (s *Scope) put(words []model.Value, head, cells int, e *core.Expr) {
	if e.Type.Kind != model.List {
		words[head] = s.Eval(e)
		return
	}
	entries, room := s.list(e), words[cells:cells+e.Type.Size*len(e.Type.Record.Fields)]
	words[head] = model.Value(len(entries))
	clear(room[copy(room, slices.Concat(entries...)):])
}
