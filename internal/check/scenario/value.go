package scenario

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// put reads a value into some words: at head, and a list's entries at cells. An
// entry is a mapping of its fields, or just its key.
func (r *reader) put(t model.Type, n *node, words []model.Value, head, cells int) {
	if t.Kind != model.List {
		words[head] = r.value(t, n)
		return
	}
	entries, fields := r.list(n), t.Record.Fields
	if len(entries) > t.Size {
		r.Fail(n, "this list holds at most %d", t.Size)
		return
	}
	words[head] = model.Value(len(entries))
	for i, entry := range entries {
		if entry.Kind != yamltree.Map {
			entry = (&node{Kind: yamltree.Map, Pos: entry.Pos}).With(fields[0].Name, entry)
		}
		for _, e := range entry.Entries {
			if f := model.Lookup(&r.Errs, e.Key.Pos, t.Record.Name+" field", e.Key.Text, fields); f != nil {
				words[cells+i*len(fields)+f.Index] = r.value(f.Type, e.Value)
			}
		}
	}
}

// value reads a value of one word, as World.Format words it.
func (r *reader) value(t model.Type, n *node) (v model.Value) {
	if element := t.Element(); element.Kind != model.Invalid {
		for _, item := range r.list(n) {
			v = t.With(v, r.value(element, item))
		}
		return v
	}
	before := len(r.Errs)
	text := r.Text(n)
	if len(r.Errs) > before || t.Optional() && text == "none" {
		return 0
	}
	switch t.Kind {
	case model.Bool:
		return model.Truth(r.Bool(n))
	case model.Int:
		return model.Value(r.Int(n, math.MinInt32, math.MaxInt32))
	case model.Duration:
		if text != "0s" {
			return model.Value(r.duration(n))
		}
	case model.Time, model.Ordinal:
		v, err := strconv.ParseUint(text, 10, cmp.Or(t.Size, 40))
		if err != nil {
			r.Fail(n, "%q is not a number that fits a %s", text, t)
		}
		return model.Value(v + 1)
	case model.Text:
		return r.intern(text)
	case model.Enumerated:
		if e := model.Lookup(&r.Errs, n.Pos, t.Enum.Name, text, t.Enum.Values); e != nil {
			return model.Value(e.Index + 1)
		}
	case model.Identity, model.Opaque:
		if t.Kind == model.Opaque {
			text = strings.TrimPrefix(text, "made by ")
		}
		if m := r.actor(n.Pos, text); m != nil {
			return model.ActorID(m.Index)
		}
	default:
		// A set of tokens has a bit for each draw, and so tells only small numbers apart.
		if number, err := strconv.ParseUint(text, 10, 16); err == nil && number < math.MaxUint16 {
			if number >= model.MaxDraws && slices.ContainsFunc(r.w.Members, func(m *world.Member) bool { return slices.Contains(m.Program.Words, model.Type{Kind: model.TokenSet}) }) {
				r.Fail(n, "this table remembers a set of tokens, so give one below %d", model.MaxDraws)
			}
			return model.NewToken(int(number), false)
		}
		r.Fail(n, `%q is not a token; expect "none", "drawn by ACTOR", ACTOR.VARIABLE, or the number that the timeline shows`, text)
	}
	return 0
}

// intern numbers a text. A new one goes in a copy of the table, which others share.
func (r *reader) intern(text string) model.Value {
	if text != "" && !slices.Contains(r.w.Table.Texts, text) {
		wider := *r.w.Table
		wider.Texts = append(slices.Clip(wider.Texts), text)
		r.w.Table = &wider
	}
	return model.Value(slices.Index(r.w.Table.Texts, text) + 1)
}

// pattern is a value that is expected.
type pattern struct {
	text    string
	matches func(s *world.State, got model.Value) bool
	value   func(s *world.State) model.Value // of a reference
}

// reference reads ACTOR.VARIABLE, and reports whether the text has that form.
func (r *reader) reference(t model.Type, n *node) (pattern, bool) {
	who, name, dotted := strings.Cut(n.Text, ".")
	m := r.w.Member(who)
	if !dotted || m == nil {
		return pattern{}, false
	}
	v := one(r, n.At(len(who)+1), "variable", name, m.Machine.Vars)
	if t.Kind == model.List {
		r.Fail(n, "write a list out, entry by entry")
	} else if v != nil && v.Type != t {
		r.Fail(n, "%s is %s, but %s is needed here", n.Text, v.Type, t)
	}
	value := func(s *world.State) model.Value { return s.Nodes[m.Index].Vars[v.Index] }
	return pattern{n.Text, func(s *world.State, got model.Value) bool { return t.Equal(got, value(s)) }, value}, true
}

func (r *reader) pattern(t model.Type, n *node) pattern {
	if p, ok := r.reference(t, n); ok {
		return p
	}
	if who, ok := strings.CutPrefix(n.Text, "drawn by "); ok && t.Kind == model.Token {
		m := r.actor(n.At(len(n.Text)-len(who)), who)
		return pattern{text: n.Text, matches: func(s *world.State, got model.Value) bool { return got != 0 && got.Draw()%len(s.Nodes) == m.Index }}
	}
	if number, err := strconv.ParseUint(n.Text, 10, 16); err == nil && t.Kind == model.Token {
		return pattern{text: n.Text, matches: func(_ *world.State, got model.Value) bool { return got != 0 && got.Number() == uint16(number) }}
	}
	want := r.value(t, n)
	return pattern{text: r.w.Format(t, want), matches: func(_ *world.State, got model.Value) bool { return got == want }}
}
