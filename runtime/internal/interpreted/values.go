package interpreted

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/runtime/host"
)

// The interpreter's values are small numbers. An actor numbers the identities and
// texts that it meets, and reuses a number once nothing holds it. An event that
// would take it past these limits is refused with [host.Invalid].
const (
	MostIdentities = 63 // a set of them is one word
	MostQueued     = 15 // instead, if the table has a queue of identity
	MostTexts      = 255
)

// pool numbers texts from 1.
type pool struct {
	texts       []string // "" where a number is free
	fixed, most int      // how many are the table's own, and how many more there may be
}

func (p *pool) text(n model.Value) string {
	if n == 0 {
		return ""
	}
	return p.texts[n-1]
}

// values converts between a host's values and one actor's.
type values struct {
	identities, texts pool
	err               error
}

func newValues(identities int, texts []string) values {
	return values{identities: pool{most: identities}, texts: pool{texts: slices.Clone(texts), fixed: len(texts), most: MostTexts}}
}

func (c *values) number(p *pool, text string) (model.Value, error) {
	if text == "" {
		return 0, nil
	} else if i := slices.Index(p.texts, text); i >= 0 {
		return model.Value(i + 1), nil
	}
	i := slices.Index(p.texts[p.fixed:], "")
	if i < 0 {
		if i = len(p.texts) - p.fixed; i == p.most {
			return 0, fmt.Errorf("a table that is not compiled holds at most %d of these at once", p.most)
		}
		p.texts = append(p.texts, "")
	}
	p.texts[p.fixed+i] = text
	return model.Value(p.fixed + i + 1), nil
}

// sweep frees the numbers that the actor no longer holds.
func (c *values) sweep(a *interp.Actor) {
	identities, texts := make([]bool, len(c.identities.texts)+1), make([]bool, len(c.texts.texts)+1)
	identities[a.Self] = true
	for i, t := range a.Words {
		switch word := a.Vars[i]; t.Kind {
		case model.Identity:
			identities[word] = true
		case model.Set, model.Queue:
			for _, member := range t.Members(word) {
				identities[member] = true
			}
		case model.Text, model.Opaque:
			texts[word] = true
		}
	}
	c.identities.keep(identities)
	c.texts.keep(texts)
}

func (p *pool) keep(held []bool) {
	for i := p.fixed; i < len(p.texts); i++ {
		if !held[i+1] {
			p.texts[i] = ""
		}
	}
}

// largest returns the highest number of a token.
func largest(t model.Type) int64 { return 1<<cmp.Or(t.Size, 16) - 1 }

// word returns the absent value for one that does not fit, and notes the error.
func (c *values) word(t model.Type, v host.Value) model.Value {
	w, err := c.convert(t, v)
	if err != nil {
		c.fail(v.Name, err)
		return 0
	}
	return w
}

func (c *values) fail(name string, err error) {
	c.err = cmp.Or(c.err, fmt.Errorf("%s: %w: %w", name, host.Invalid, err))
}

func (c *values) convert(t model.Type, v host.Value) (w model.Value, err error) {
	textual := t.Kind == model.Identity || t.Kind == model.Text || t.Kind == model.Opaque || t.Kind == model.Enumerated
	switch {
	case textual && v.Number != 0, !textual && v.Text != "":
		return 0, errors.New("it is given as a value of another type")
	case v.Number == 0 && v.Text == "" && len(v.Entries) == 0 && (textual || !v.Present):
		return 0, nil
	}
	switch t.Kind {
	case model.Bool:
		return model.Truth(v.Number != 0), nil
	case model.Identity:
		return c.number(&c.identities, v.Text)
	case model.Text, model.Opaque:
		return c.number(&c.texts, v.Text)
	case model.Enumerated:
		if e := model.Find(t.Enum.Values, v.Text); e != nil {
			return model.Value(e.Index + 1), nil
		}
		return 0, fmt.Errorf("%q is not one of %q", v.Text, model.Names(t.Enum.Values))
	case model.Token, model.Ordinal:
		if v.Number < 0 || v.Number > largest(t) {
			return 0, fmt.Errorf("%d does not fit a %v", v.Number, t)
		} else if t.Kind == model.Token {
			return model.NewToken(int(v.Number), false), nil
		}
		return model.Value(v.Number + 1), nil
	case model.Time:
		return model.Value(v.Number + 1), nil
	case model.Set, model.Queue:
		for _, member := range slices.Concat(v.Entries...) {
			w = t.With(w, c.word(t.Element(), host.Text(v.Name, member.Text)))
		}
		return w, nil
	}
	return model.Value(v.Number), nil
}

// pack returns the words of a message or an input.
func (c *values) pack(fields []*model.Field, given []host.Value) []model.Value {
	words := make([]model.Value, model.Width(fields))
	for _, v := range given {
		switch f := model.Find(fields, v.Name); {
		case f == nil:
			c.fail(v.Name, errors.New("there is no such field"))
		case f.Type.Kind != model.List:
			words[f.Index] = c.word(f.Type, v)
		case len(v.Entries) > f.Type.Size:
			c.fail(v.Name, fmt.Errorf("it has %d entries, and holds %d", len(v.Entries), f.Type.Size))
		default:
			record := f.Type.Record.Fields
			for i, entry := range v.Entries {
				var items []host.Value
				for _, item := range entry {
					items = append(items, host.Value{Name: item.Name, Present: item.Present, Number: item.Number, Text: item.Text})
				}
				copy(words[f.Cells+i*len(record):], c.pack(record, items))
			}
			words[f.Index] = model.Value(len(v.Entries))
		}
	}
	return words
}

func (c *values) unpack(fields []*model.Field, words []model.Value) []host.Value {
	all := make([]host.Value, len(fields))
	for i, f := range fields {
		all[i] = c.stored(f.Name, f.Type, words, f.Index, f.Cells)
	}
	return all
}

// stored is value for what may be a list.
func (c *values) stored(name string, t model.Type, words []model.Value, head, cells int) host.Value {
	if t.Kind != model.List {
		return c.value(name, t, words[head])
	}
	list := host.Value{Name: name, Present: words[head] != 0}
	for _, entry := range interp.Entries(t, words, head, cells) {
		var items []host.Item
		for i, f := range t.Record.Fields {
			v := c.value(f.Name, f.Type, entry[i])
			items = append(items, host.Item{Name: v.Name, Present: v.Present, Number: v.Number, Text: v.Text})
		}
		list.Entries = append(list.Entries, items)
	}
	return list
}

func (c *values) value(name string, t model.Type, w model.Value) host.Value {
	if w == 0 {
		return host.Value{Name: name}
	}
	switch t.Kind {
	case model.Identity:
		return host.Text(name, c.identities.text(w))
	case model.Text, model.Opaque:
		return host.Text(name, c.texts.text(w))
	case model.Enumerated:
		return host.Text(name, t.Enum.Values[w-1].Name)
	case model.Token:
		return host.Number(name, int64(w.Number()))
	case model.Ordinal, model.Time:
		return host.Number(name, int64(w-1))
	case model.Set, model.Queue:
		v := host.Value{Name: name, Present: true}
		for _, member := range t.Members(w) {
			v.Entries = append(v.Entries, []host.Item{{Present: true, Text: c.identities.text(member)}})
		}
		return v
	}
	return host.Number(name, int64(w))
}
