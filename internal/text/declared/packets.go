package declared

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// This file reads messages that are RTCP APP packets. A table lists their
// subtypes, another the IDs of their fields, and a drawing shows each one's fields.

// listLength is how many sets of repeated fields a table keeps. The text has no limit.
const listLength = 8

var (
	subtypeBits = regexp.MustCompile(`^([xX01])([01]{4})$`)
	packetName  = regexp.MustCompile(`^name ?= ?"?(\S{4})"?$`)
	setFollows  = regexp.MustCompile(`(?i)^for each\b.*\bfields\b.*:$`)
	setCount    = regexp.MustCompile(`(?i)\bas many times as the < ?([^<>]+?) ?>`)
	codedIn     = regexp.MustCompile(`(?i)\bcod(?:ed|ing)\b.*?\b(?:sub)?clause (\S+)`)
)

// numbered is a row of the table of field IDs.
type numbered struct {
	title, clause string
	id            int
}

// protocol is the messages and fields beneath one clause.
type protocol struct {
	*reader
	root   string
	fields []numbered
}

func (r *reader) packetTable(c outline.Clause, g grid) {
	p := protocol{reader: r}
	for p.root = c.Number; p.root != ""; p.root = outline.Parent(p.root) {
		if p.findFields(); p.fields != nil {
			break
		}
	}
	for _, row := range g.rows {
		title, bits := g.cell(row, "messagename"), subtypeBits.FindStringSubmatch(strings.ReplaceAll(g.cell(row, "subtype"), " ", ""))
		if title == "" || isFiller(title) {
			continue
		}
		m := &Message{Title: without(title, "message"), Clause: p.find(title, cited(g.cell(row, "reference")), "message")}
		if heading := without(r.clause(m.Clause).Title, "message"); heading != "" && key(heading) != key(m.Title) {
			m.Also = append(m.Also, heading)
		}
		r.Messages = append(r.Messages, m)
		name := p.layout(m)
		if bits == nil || name == "" {
			r.remark(cmp.Or(m.Clause, c.Number), "%s has no codec, since its subtype or the drawing of its fields is not found", m.Title)
			m.dropLayout()
			continue
		}
		subtype, _ := strconv.ParseInt(strings.Trim(bits[1], "xX")+bits[2], 2, 8)
		m.RTCP = &RTCP{Name: name, Subtype: int(subtype), Ack: bits[1] > "1"}
		if other := first(r.Messages, func(o *Message) bool { return o.RTCP != nil && o.RTCP.Name == name && o.RTCP.Subtype == m.RTCP.Subtype }); other != m {
			r.fault(m.Clause, "%s has the name %s and the subtype of %s", m.Title, name, other.Title)
			m.dropLayout()
		}
	}
}

func (p *protocol) findFields() {
	for _, c := range p.under(p.root) {
		for _, t := range c.Tables() {
			g := gridOf(t)
			if !g.has("fieldname", "fieldid") {
				continue
			}
			for _, row := range g.rows {
				texts := row.Texts()
				id, err := strconv.Atoi(texts[1])
				if err != nil || id > 0xFF || isFiller(texts[0]) {
					continue
				}
				f := numbered{title: without(texts[0], "field ID", "field"), id: id}
				if binary, err := strconv.ParseUint(texts[min(2, len(texts)-1)], 2, 8); err == nil && len(texts) > 3 && int(binary) != id {
					p.fault(c.Number, "the ID of the %s field is %d in decimal and %d in binary; the first is taken", f.title, id, binary)
				}
				f.clause = p.find(f.title, cited(texts[len(texts)-1]), "field")
				p.fields = append(p.fields, f)
			}
		}
	}
}

// find returns the clause that has a title, or else the one that is cited for it.
func (p *protocol) find(title, cited, kind string) string {
	is := func(c outline.Clause) bool { return key(without(c.Title, kind)) == key(without(title, kind)) }
	if is(p.clause(cited)) {
		return cited
	}
	within := p.under(p.root)
	if i := slices.IndexFunc(within, is); i >= 0 {
		return within[i].Number
	}
	return p.clause(cited).Number
}

// boxes returns the texts in a line of a drawing, or nil for any other paragraph.
func boxes(p docfile.Paragraph) []string {
	text := strings.TrimSpace(p.Text)
	if p.Kind == docfile.Cell || p.Kind == docfile.Unshown || text == "" || text[0] != '|' && text[0] != ':' {
		return nil
	}
	return strings.FieldsFunc(text, func(r rune) bool { return r == '|' || r == ':' })
}

// drawn returns the lines of the drawings in some text. Those that lost their
// style may have been joined into one paragraph.
func drawn(text []docfile.Paragraph) (titles []string) {
	for _, p := range text {
		if strings.HasPrefix(p.Text, "+-") || strings.HasPrefix(p.Text, "0 1 2") {
			p.Text = strings.TrimLeft(p.Text, "+- 0123456789")
		}
		for _, box := range boxes(p) {
			if box = strings.Join(strings.Fields(box), " "); key(box) != "" {
				titles = append(titles, box)
			}
		}
	}
	return titles
}

// layout gives a message its fields, and returns the name of its packets.
func (p *protocol) layout(m *Message) (name string) {
	var text []docfile.Paragraph
	for _, c := range p.under(m.Clause) {
		text = append(text, c.Paragraphs()...)
	}
	titles := drawn(text)
	at := slices.IndexFunc(titles, packetName.MatchString)
	if at < 1 {
		return ""
	}
	m.Fields = []*Field{{Name: "ssrc", Title: titles[at-1], Clause: m.Clause, Type: "ordered token 32", Wire: "SSRC", ID: NoID}}
	count, set := repeated(text)
	record := &Record{Name: "Queued", Clause: m.Clause}
	for _, title := range titles[at+1:] {
		title = without(title, "fields", "field", "value")
		inSet := slices.Contains(set, key(title))
		n, ok := p.numberOf(m, title, text)
		if !ok {
			p.fault(m.Clause, "the %s field of %s has no field ID; it is left out", title, m.Title)
			continue
		}
		fields, to := p.valuesOf(m, title, n), &m.Fields
		if inSet {
			if count == "" && record.Fields == nil { // the count stands just before the set
				count = key(m.Fields[len(m.Fields)-1].Title)
			}
			to = &record.Fields
		}
		if other := first(*to, func(f *Field) bool { return f.ID == n.id }); other != nil {
			// A second field of the same kind, such as an alternative, shares the ID by design.
			p.add(Remark{m.Clause, fmt.Sprintf("the %s field of %s has the ID of its %s field; it is left out", title, m.Title, other.Title), !strings.HasSuffix(title, " "+other.Title)})
			continue
		}
		*to = append(*to, fields...)
	}
	family, _, _ := strings.Cut(m.Title, " ")
	if counter := first(m.Fields, func(f *Field) bool { return key(f.Title) == count && f.Type == "int" }); counter != nil && record.Fields != nil {
		p.repeat(counter, record, family)
	} else {
		m.Fields = append(m.Fields, record.Fields...)
	}
	nameFields(m.Fields, family)
	return packetName.FindStringSubmatch(titles[at])[1]
}

// repeated finds a set of fields that comes as often as another field says.
func repeated(text []docfile.Paragraph) (count string, set []string) {
	listing := false
	for _, p := range text {
		if m := setCount.FindStringSubmatch(p.Text); m != nil {
			count = key(m[1])
		}
		if listing && p.Kind == docfile.Item {
			title, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimRight(p.Text, "."), "the "), ";")
			set = append(set, key(without(title, "field")))
		} else {
			listing = setFollows.MatchString(p.Text)
		}
	}
	return count, set
}

// repeat makes the field that counts the records into their list.
func (p *protocol) repeat(counter *Field, record *Record, family string) {
	nameFields(record.Fields, family)
	keyField := cmp.Or(first(record.Fields, func(f *Field) bool { return f.Type == "identity" }), record.Fields[0])
	for _, f := range record.Fields {
		if f.Optional = false; f.Type == "int" && strings.Contains(key(f.Value), "position") {
			f.Type = "position"
		}
	}
	counter.Value = without(counter.Title, "size", "count", "length")
	record.Name, record.Key = typeName(counter.Value+" entry"), keyField.Name
	counter.Type, counter.Record = fmt.Sprintf("list of %d %s", listLength, record.Name), record
	p.Records = append(p.Records, record)
}

// numberOf finds a field's ID: by its title, or by the clause that the message,
// or any other of the protocol, cites for its coding.
func (p *protocol) numberOf(m *Message, title string, text []docfile.Paragraph) (numbered, bool) {
	by := func(is func(numbered) bool) (numbered, bool) {
		if i := slices.IndexFunc(p.fields, is); i >= 0 {
			return p.fields[i], true
		}
		return numbered{}, false
	}
	if n, ok := by(func(n numbered) bool { return key(n.title) == key(title) }); ok {
		return n, true
	}
	if n, ok := by(func(n numbered) bool { return key(without(p.clause(n.clause).Title, "field")) == key(title) }); ok {
		return n, true
	}
	if n, ok := by(func(n numbered) bool {
		return near(title, n.title) || near(title, without(p.clause(n.clause).Title, "field"))
	}); ok {
		return n, true
	}
	clause := codingCited(title, text)
	for _, c := range p.under(p.root) {
		if clause == "" {
			clause = codingCited(title, c.Paragraphs())
		}
	}
	if n, ok := by(func(n numbered) bool { return n.clause == clause && clause != "" }); ok {
		p.remark(m.Clause, "the %s field of %s is given the ID of the %s field, whose coding it has", title, m.Title, n.title)
		return n, true
	}
	// An SSRC that has no ID of its own is taken to share that of the first.
	n, ok := by(func(n numbered) bool { return strings.HasPrefix(title, "SSRC ") && strings.Contains(n.title, "SSRC ") })
	if ok {
		p.fault(m.Clause, "the %s field of %s has no field ID; it is given %d, that of the %s field", title, m.Title, n.id, n.title)
	}
	return n, ok
}

// codingCited looks under a field's title, in the account of a message.
func codingCited(title string, text []docfile.Paragraph) string {
	inside, title := false, key(title)
	for _, p := range text {
		if strings.HasSuffix(p.Text, ":") && len(p.Text) < 80 {
			inside = key(without(strings.TrimSuffix(p.Text, ":"), "field")) == title
		} else if inside {
			if m := codedIn.FindStringSubmatch(p.Text); m != nil {
				return cited(m[1])
			}
		}
	}
	return ""
}
