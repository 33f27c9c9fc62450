package declared

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/base/yamltree"
)

// Select returns copies of some messages, with the enumerations and records that
// they need, under names that differ. It keeps the remarks about them.
func (d *Document) Select(messages ...*Message) *Document {
	s := selection{enums: map[*Enum]*Enum{}, types: map[string]bool{}}
	clauses, shared, taken := map[string]bool{}, map[string]int{}, map[string]bool{}
	chosen := slices.DeleteFunc(slices.Clone(d.Messages), func(m *Message) bool { return !slices.Contains(messages, m) })
	for _, m := range chosen {
		shared[m.Name]++
	}
	for _, m := range chosen {
		own := *m
		if shared[m.Name] > 1 {
			own.Name = shout(words(m.Title))
		}
		own.Name, own.Fields = fresh(own.Name, taken), s.fields(m.Fields)
		if m.Carrier != "" { // a codec without the carrier's header would be wrong
			s.Remarks = append(s.Remarks, Remark{Clause: m.Clause, Text: fmt.Sprintf("%s has no codec, since another document gives the code of %s", m.Title, m.Carrier)})
			own.dropLayout()
		}
		s.Messages, clauses[m.Clause] = append(s.Messages, &own), true
	}
	for _, remark := range d.Remarks {
		if clauses[remark.Clause] {
			s.Remarks = append(s.Remarks, remark)
		}
	}
	return &s.Document
}

type selection struct {
	Document
	enums map[*Enum]*Enum
	types map[string]bool
}

func (s *selection) fields(fields []*Field) (copies []*Field) {
	for _, f := range fields {
		own := *f
		if f.Enum != nil {
			if s.enums[f.Enum] == nil {
				e := *f.Enum
				e.Name, e.Values = fresh(e.Name, s.types), slices.Clone(e.Values)
				s.enums[f.Enum], s.Enums = &e, append(s.Enums, &e)
			}
			own.Enum, own.Type = s.enums[f.Enum], s.enums[f.Enum].Name
		}
		if f.Record != nil {
			r := *f.Record
			r.Name, r.Fields = fresh(r.Name, s.types), s.fields(r.Fields)
			own.Record, own.Type, s.Records = &r, strings.TrimSuffix(f.Type, f.Record.Name)+r.Name, append(s.Records, &r)
		}
		copies = append(copies, &own)
	}
	return copies
}

// mapping builds a YAML mapping, and leaves out what is empty.
type mapping struct{ yamltree.Node }

func newMapping(flow bool) *mapping {
	return &mapping{yamltree.Node{Kind: yamltree.Map, Layout: yamltree.Layout{Flow: flow}}}
}

func (m *mapping) node(key string, value *yamltree.Node) *mapping {
	if value != nil {
		m.Entries = append(m.Entries, yamltree.Entry{Key: &yamltree.Node{Text: key}, Value: value})
	}
	return m
}

func (m *mapping) text(key, value string) *mapping {
	if value == "" {
		return m
	}
	return m.node(key, &yamltree.Node{Text: value})
}

func (m *mapping) textIf(wanted bool, key, format string, args ...any) *mapping {
	if !wanted {
		return m
	}
	return m.text(key, fmt.Sprintf(format, args...))
}

func (m *mapping) done() *yamltree.Node {
	if len(m.Entries) == 0 {
		return nil
	}
	return &m.Node
}

// TypesYAML returns a table's "types", or nil if there are none.
func (d *Document) TypesYAML() *yamltree.Node {
	all := newMapping(false)
	for _, e := range d.Enums {
		values := newMapping(false)
		for _, v := range e.Values {
			if ws := words(v.Title); shout(ws) == v.Name || len(ws) > 6 { // a sentence is no title
				values.text(v.Name, strconv.Itoa(v.Code))
			} else {
				values.node(v.Name, newMapping(true).text("code", strconv.Itoa(v.Code)).text("title", v.Title).done())
			}
		}
		all.node(e.Name, values.done())
	}
	return all.done()
}

// RecordsYAML returns a table's "records", or nil if there are none.
func (d *Document) RecordsYAML() *yamltree.Node {
	all := newMapping(false)
	for _, r := range d.Records {
		all.node(r.Name, newMapping(false).text("key", r.Key).node("fields", fieldsYAML(r.Fields)).done())
	}
	return all.done()
}

// MessagesYAML returns a table's "messages", or nil if there are none.
func (d *Document) MessagesYAML() *yamltree.Node {
	all := newMapping(false)
	for _, m := range d.Messages {
		n := newMapping(false).text("title", m.Title)
		if m.Header != nil {
			n.node("header", &yamltree.Node{Text: fmt.Sprintf("% x", m.Header), Layout: yamltree.Layout{Quoted: true}})
		}
		if p := m.RTCP; p != nil {
			n.node("rtcp", newMapping(true).text("name", p.Name).text("subtype", strconv.Itoa(p.Subtype)).textIf(p.Ack, "ack", "true").done())
		}
		all.node(m.Name, n.node("fields", fieldsYAML(m.Fields)).done())
	}
	return all.done()
}

func fieldsYAML(fields []*Field) *yamltree.Node {
	all := newMapping(false)
	for _, f := range fields {
		tagged, id := strings.HasPrefix(f.Wire, "T"), "%d"
		if tagged {
			id = "0x%02x"
		}
		title := f.Title
		if f.Value != "" && f.Record == nil && len(words(f.Value)) <= 4 {
			title = f.Value
		}
		all.node(f.Name, newMapping(true).text("type", f.Type).textIf(f.ID != NoID, "id", id, f.ID).text("wire", f.Wire).
			textIf(f.Mask != 0, "mask", "0x%x", f.Mask).textIf(f.Spare > 0, "spare", "%d", f.Spare).text("unit", durationText(f.Unit)).
			textIf(f.Optional && !tagged, "optional", "true").text("title", title).done())
	}
	return all.done()
}

func durationText(d time.Duration) string {
	switch {
	case d == 0:
		return ""
	case d%time.Second == 0:
		return fmt.Sprint(int64(d/time.Second), "s")
	}
	return d.String()
}

// only returns the setting that gives a value, unless there is a choice of them.
func only(settings []string) string {
	if len(settings) != 1 {
		return ""
	}
	return settings[0]
}

// YAML returns the timer's declaration.
func (t *Timer) YAML() *yamltree.Node {
	return &newMapping(true).text("purpose", t.Purpose).text("default", durationText(t.Default)).
		text("maximum", durationText(t.Maximum)).text("setting", only(t.Settings)).Node
}

// YAML returns the counter's declaration.
func (c *Counter) YAML() *yamltree.Node {
	return &newMapping(true).text("purpose", c.Purpose).textIf(c.Limit > 0, "limit", "%d", c.Limit).text("setting", only(c.Settings)).Node
}
