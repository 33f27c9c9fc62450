package transcribe

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/declared"
	rd "example.com/shall/internal/text/reading"
)

// layouts is what a document declares outside its procedures, in the terms of a
// reading. What the base declares too only gains the document's words.
type layouts struct {
	doc      *declared.Document
	given    *given
	shared   []*rd.Thing
	messages map[*rd.Thing]*declared.Message
	enums    map[*declared.Enum]*rd.Thing
	// chosen holds copies of the messages that the rules use, and of their types.
	chosen *declared.Document
	copies map[*rd.Thing]*declared.Message
}

// literal makes a phrase of a title, whose brackets are no choices.
var literal = strings.NewReplacer("[", " ", "]", " ", "(", " ", ")", " ", "|", " ", "...", " ").Replace

func sameTitle(a, b string) bool {
	return a != "" && strings.EqualFold(strings.Join(strings.Fields(a), ""), strings.Join(strings.Fields(b), ""))
}

func newLayouts(doc *declared.Document, g *given) *layouts {
	l := &layouts{doc: doc, given: g, messages: map[*rd.Thing]*declared.Message{}, enums: map[*declared.Enum]*rd.Thing{}}
	for _, m := range doc.Messages {
		titles := append([]string{m.Title}, m.Also...)
		if t := l.known(rd.Message, func(t *rd.Thing) bool {
			return slices.ContainsFunc(titles, func(title string) bool {
				return sameTitle(title, t.Title) || slices.ContainsFunc(t.Phrases, func(p string) bool { return sameTitle(title, p) })
			})
		}); t != nil {
			t.Phrases = slices.Concat(t.Phrases, titles)
			l.bind(t, m.Fields, m.RTCP != nil)
			continue
		}
		t := &rd.Thing{Kind: rd.Message, Title: m.Title, Phrases: slices.Clip(m.Also), Key: m.Title, Listed: true}
		l.fields(t, m.Fields)
		l.shared, l.messages[t] = append(l.shared, t), m
	}
	for _, d := range doc.Timers {
		l.coded(rd.Timer, d.Name, d.Purpose)
	}
	for _, d := range doc.Counters {
		l.coded(rd.Counter, d.Name, d.Purpose)
	}
	return l
}

// known returns the first thing of the base that passes a test.
func (l *layouts) known(kind rd.Kind, test func(*rd.Thing) bool) *rd.Thing {
	if l.given == nil {
		return nil
	}
	all := &rd.Thing{Members: l.given.shared}
	return all.First(func(t *rd.Thing) bool { return t.Kind == kind && test(t) })
}

func (l *layouts) coded(kind rd.Kind, name, purpose string) {
	if l.given != nil {
		for _, m := range l.given.machines {
			if t := m.First(func(t *rd.Thing) bool { return t.Kind == kind && t.Name == name }); t != nil {
				t.Phrases = append(slices.Clip(t.Phrases), literal(purpose))
				return
			}
		}
	}
	l.shared = append(l.shared, &rd.Thing{Kind: kind, Name: name, Title: purpose, Listed: true})
}

// bind gives the fields of a base's message the titles of those that have their
// place on the wire.
func (l *layouts) bind(t *rd.Thing, fields []*declared.Field, rtcp bool) {
	taken := map[*rd.Thing]bool{}
	for i, d := range fields {
		f := t.First(func(f *rd.Thing) bool {
			switch wire := l.given.fields[f].Wire; {
			case taken[f] || wire == model.Wire{}:
				return false
			case d.Wire == "SSRC" || wire.SSRC:
				return d.Wire == "SSRC" && wire.SSRC
			case rtcp || wire.Tagged:
				return wire.ID == d.ID && int(wire.Mask) == d.Mask
			}
			return i < len(t.Members) && t.Members[i] == f && d.ID == declared.NoID && sameType(f.Type, d)
		})
		if f == nil {
			continue
		}
		if len(f.Phrases) == 0 {
			f.Phrases = []string{f.Name}
		}
		taken[f], f.Phrases = true, append(slices.Clip(f.Phrases), literal(cmp.Or(d.Value, d.Title)))
		if d.Value != "" {
			f.Element = d.Title
		}
		if d.Enum != nil && f.Type.Base == rd.Enumerated {
			for _, v := range d.Enum.Values {
				if own := f.Type.Of.First(func(t *rd.Thing) bool { return t.Code == v.Code }); own != nil && own.Title == "" {
					own.Title = v.Title
				}
			}
		}
	}
}

func sameType(t rd.Type, d *declared.Field) bool {
	return string(t.Base) == d.Type || t.Base == rd.Enumerated && d.Enum != nil
}

func (l *layouts) fields(owner *rd.Thing, fields []*declared.Field) {
	for _, d := range fields {
		f := owner.Add(&rd.Thing{Kind: rd.Field, Name: d.Name, Title: cmp.Or(d.Value, d.Title), Bit: d.Bit, Header: d.Wire == "SSRC",
			Optional: d.Optional, Listed: true, Type: rd.Type{Base: rd.Base(d.Type)}})
		if d.Value != "" {
			f.Element = d.Title
		}
		switch {
		case d.Enum != nil:
			f.Type = rd.Type{Base: rd.Enumerated, Of: l.enum(d.Enum)}
		case d.Record != nil:
			record := &rd.Thing{Kind: rd.Record, Name: d.Record.Name, Listed: true}
			l.fields(record, d.Record.Fields)
			l.shared, f.Type = append(l.shared, record), rd.Type{Base: rd.List, Of: record}
		case d.Type == "ordered token":
			f.Type.Base = rd.Token
		}
	}
}

func (l *layouts) enum(d *declared.Enum) *rd.Thing {
	t := cmp.Or(l.enums[d], l.known(rd.Enum, func(t *rd.Thing) bool { return t.Name == d.Name }))
	if t == nil {
		t = &rd.Thing{Kind: rd.Enum, Title: d.Title, Key: d.Title, Listed: true}
		for _, v := range d.Values {
			t.Add(&rd.Thing{Kind: rd.Value, Name: v.Name, Title: v.Title, Code: v.Code, Listed: true})
		}
		l.shared, l.enums[d] = append(l.shared, t), t
	}
	return t
}

// name gives the messages that a reading uses, and their types, the document's
// short names.
func (l *layouts) name(r *rd.Reading) {
	used := r.Used()
	var messages []*declared.Message
	var things []*rd.Thing
	for _, t := range l.shared {
		// A list's entries are those of the message that can carry it.
		if l.messages[t] != nil && (used[t] || t.First(func(f *rd.Thing) bool { return f.Type.Base == rd.List && used[f.Type.Of] }) != nil) {
			messages, things = append(messages, l.messages[t]), append(things, t)
		}
	}
	l.chosen, l.copies = l.doc.Select(messages...), map[*rd.Thing]*declared.Message{}
	for i, m := range l.chosen.Messages {
		if l.known(rd.Message, func(t *rd.Thing) bool { return t.Name == m.Name }) != nil {
			m.Name = strings.ToUpper(strings.Join(strings.Fields(m.Title), "_"))
		}
		things[i].Name, l.copies[things[i]] = m.Name, m
		for j, f := range m.Fields {
			if of := things[i].Members[j].Type.Of; f.Enum != nil && !of.Given {
				of.Name = f.Enum.Name
			} else if f.Record != nil {
				of.Name = f.Record.Name
			}
		}
	}
}

// message returns the YAML of a message that the document lays out. One that has
// gained a field has no layout any more.
func (l *layouts) message(t *rd.Thing, ordered bool) *yamltree.Node {
	d := l.copies[t]
	if d == nil {
		return nil
	}
	n := (&declared.Document{Messages: []*declared.Message{d}}).MessagesYAML().Get(d.Name)
	if len(t.Phrases) > 0 {
		n = n.With("phrases", phrases(t.Phrases))
	}
	whole, fields := len(t.Members) == len(d.Fields), mapping()
	for i, e := range entriesOf(n.Get("fields")) {
		f := t.Members[i]
		if f.Type.Base == rd.Token && ordered {
			e.Value = e.Value.With("type", scalar("ordered token"))
		}
		if f.Element != "" && f.Element != e.Value.Get("title").Text {
			e.Value = e.Value.With("phrases", phrases([]string{f.Element}))
		}
		if !whole {
			for _, key := range []string{"id", "wire", "mask", "spare", "unit"} {
				e.Value = e.Value.With(key, nil)
			}
			if f.Bit != "" {
				e.Value = e.Value.With("phrases", phrases([]string{f.Element, f.Bit + "-bit"}))
			}
			if f.Optional {
				e.Value = e.Value.With("optional", scalar("true"))
			}
		}
		fields.Entries = append(fields.Entries, e)
	}
	if !whole {
		n = n.With("header", nil).With("rtcp", nil)
	}
	return n.With("fields", nil).With("fields", unlessEmpty(fields))
}
