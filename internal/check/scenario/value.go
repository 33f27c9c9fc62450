package scenario

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// value reads a value as World.Format words it. A token can only be absent:
// the others are known by their draws.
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
}

func (r *reader) pattern(t model.Type, n *node) pattern {
	who, name, dotted := strings.Cut(n.Text, ".")
	if m := r.w.Member(who); dotted && m != nil {
		v := model.Lookup(&r.Errs, n.At(len(who)+1), "variable", name, m.Machine.Vars)
		if v != nil && v.Type != t {
			r.Fail(n, "%s is %s, but %s is needed here", n.Text, v.Type, t)
		}
		return pattern{n.Text, func(s *world.State, got model.Value) bool { return t.Equal(got, s.Nodes[m.Index].Vars[v.Index]) }}
	}
	if who, ok := strings.CutPrefix(n.Text, "drawn by "); ok && t.Kind == model.Token {
		m := r.actor(n.At(len(n.Text)-len(who)), who)
		return pattern{n.Text, func(s *world.State, got model.Value) bool { return got != 0 && got.Draw()%len(s.Nodes) == m.Index }}
	}
	if number, err := strconv.ParseUint(n.Text, 10, 16); err == nil && t.Kind == model.Token {
		return pattern{n.Text, func(_ *world.State, got model.Value) bool { return got != 0 && got.Number() == uint16(number) }}
	}
	want := r.value(t, n)
	return pattern{r.w.Format(t, want), func(_ *world.State, got model.Value) bool { return got == want }}
}
