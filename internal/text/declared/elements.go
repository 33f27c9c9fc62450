package declared

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// This file reads messages that are a type and a series of information elements.

var (
	captionTitle = regexp.MustCompile(`^Table \S+ ?: ?(.+?)(?: message)? contents?$`)
	carriedIn    = regexp.MustCompile(`(?:transported|carried) in an? (?:[A-Z]+ )??((?:[A-Z]+ ){2}CARRIER) message`)
	octetOfBits  = regexp.MustCompile(`^[01xX]{3,16}$`)
)

func (r *reader) elementTable(c outline.Clause, g grid) {
	m := &Message{Clause: c.Number}
	// The heading names the message; the table's caption is often copied from another's.
	for at := c.Number; at != "" && m.Title == ""; at = outline.Parent(at) {
		if title := r.clause(at).Title; without(title, "message") != title && len(at) >= len(outline.Parent(c.Number)) {
			m.Title, m.Clause = without(title, "message"), at
		}
	}
	captioned := ""
	if match := captionTitle.FindStringSubmatch(g.caption); match != nil {
		captioned = match[1]
	}
	if m.Title = cmp.Or(m.Title, captioned); m.Title == "" {
		r.remark(c.Number, "no heading or caption names the message of this table")
		return
	}
	if old := r.Message(m.Title); old != nil {
		r.remark(c.Number, "a second layout of %s is passed over for that of clause %s", m.Title, old.Clause)
		return
	}
	laidOut := true
	for i, row := range g.rows {
		kind := g.cell(row, "reference")
		switch title := g.cell(row, "informationelement"); {
		case title == "" || key(title) == "void":
		case i == 0 && strings.HasPrefix(key(kind), "messagetype"):
			r.header(m, r.clause(cited(kind)), captioned)
		default:
			f, ok := r.element(m, g, row)
			laidOut = laidOut && ok && r.follows(m, f)
			m.Fields = append(m.Fields, f)
		}
	}
	nameFields(m.Fields, "")
	if m.Header == nil {
		r.remark(m.Clause, "%s has no codec, since no table of message types gives its code", m.Title)
	}
	if !laidOut || m.Header == nil {
		m.dropLayout()
	}
	for _, general := range r.under(outline.Parent(m.Clause)) {
		if match := carriedIn.FindStringSubmatch(prose(general)); match != nil && m.Header != nil && key(match[1]) != key(m.Title) {
			m.Carrier = match[1]
		}
		if m.Carrier != "" || len(general.Tables()) > 0 {
			break
		}
	}
	r.Messages = append(r.Messages, m)
}

// follows reports whether a receiver could find an element after the message's others.
func (r *reader) follows(m *Message, f *Field) bool {
	other := first(m.Fields, func(o *Field) bool { return o.ID != NoID && (f.ID == NoID || f.ID == o.ID) })
	switch {
	case other == nil:
		return true
	case f.ID == NoID:
		r.fault(m.Clause, "%s has no codec, since its %s has no IEI and comes after the optional %s", m.Title, f.Title, other.Title)
	default:
		r.fault(m.Clause, "%s has no codec, since its %s has the IEI of its %s", m.Title, f.Title, other.Title)
	}
	return false
}

func (m *Message) dropLayout() {
	m.Header, m.RTCP, m.Carrier = nil, nil, ""
	for _, f := range m.Fields {
		f.Wire, f.ID, f.Unit, f.Spare, f.Mask = "", NoID, 0, 0, 0
	}
}

func (r *reader) header(m *Message, types outline.Clause, captioned string) {
	codes := codesOf(types)
	for _, title := range []string{m.Title, captioned} {
		i := slices.IndexFunc(codes, func(v Value) bool { return key(v.Title) == key(title) })
		if i < 0 {
			if i = slices.IndexFunc(codes, func(v Value) bool { return sameWords(v.Title, title) }); i >= 0 {
				title = codes[i].Title
				r.fault(m.Clause, "%s is called %s in clause %s", m.Title, title, types.Number)
			}
		}
		if i < 0 || codes[i].Code > 0xFF {
			continue
		}
		header := []byte{byte(codes[i].Code)}
		if other := first(r.Messages, func(o *Message) bool { return bytes.Equal(o.Header, header) }); other != nil {
			r.fault(types.Number, "%s has the code of %s", m.Title, other.Title)
			return
		}
		if m.Header = header; title != m.Title {
			m.Also = append(m.Also, title)
		}
		return
	}
}

// codesOf reads the first table of a clause whose rows are bits and a meaning.
// An x, which stands for a flag that shares the octet, is read as 0.
func codesOf(c outline.Clause) (codes []Value) {
	for _, t := range c.Tables() {
		for _, row := range t.Rows {
			texts := slices.DeleteFunc(row.Texts(), func(s string) bool { return s == "" })
			if len(texts) < 2 {
				continue
			}
			title, bits := texts[len(texts)-1], strings.ReplaceAll(strings.Join(texts[:len(texts)-1], ""), " ", "")
			if octetOfBits.MatchString(bits) && len(title) > 1 && !isFiller(title) {
				code, _ := strconv.ParseInt(strings.NewReplacer("x", "0", "X", "0").Replace(bits), 2, 32)
				codes = append(codes, Value{Title: title, Code: int(code)})
			}
		}
		if codes != nil {
			break
		}
	}
	return codes
}

func isFiller(title string) bool {
	k := key(title)
	return k == "void" || k == "spare" || strings.HasPrefix(k, "reserved") || strings.HasPrefix(k, "octet")
}

// element reads a row of a message's table, and reports whether a table can lay it out.
func (r *reader) element(m *Message, g grid, row docfile.Row) (*Field, bool) {
	reference, format := g.cell(row, "reference"), strings.ToUpper(strings.ReplaceAll(g.cell(row, "format"), " ", ""))
	f := &Field{Title: g.cell(row, "informationelement"), Clause: cited(reference), ID: NoID, Wire: format}
	f.Optional = !strings.HasPrefix(g.cell(row, "presence"), "M")
	kind := strings.TrimSpace(strings.Replace(reference, f.Clause, "", 1))
	coding := r.coding(m, f, kind)
	size, err := strconv.Atoi(g.cell(row, "length"))
	ok := true
	if strings.HasPrefix(format, "T") {
		id, err := strconv.ParseUint(strings.TrimPrefix(strings.Trim(g.cell(row, "iei"), "#H"), "0x"), 16, 8)
		f.ID, size, ok = int(id), size-1, err == nil && f.Optional
	} else if f.Optional {
		ok = false
	}
	switch format {
	case "T":
		f.Type = "bool"
	case "V", "TV":
		f.Wire, ok = fmt.Sprint(format, " ", size), ok && err == nil && size > 0
		ok = r.fixedType(f, coding, kind, size) && ok
	case "LV", "LV-E", "TLV", "TLV-E":
		f.Type = textType(kind + " " + f.Title)
	default:
		f.Type, ok = "opaque", false
	}
	if !ok {
		r.remark(m.Clause, "%s has no codec, since a table cannot lay out its %s (%s)", m.Title, f.Title,
			strings.TrimSpace(strings.Join([]string{g.cell(row, "iei"), g.cell(row, "presence"), format, g.cell(row, "length")}, " ")))
	}
	return f, ok
}

// coding finds the clause that codes an element. Where the number and the name
// of the reference differ, the name is right: numbers go stale.
func (r *reader) coding(m *Message, f *Field, kind string) outline.Clause {
	c := r.clause(f.Clause)
	if f.Clause == "" || key(c.Title) == key(kind) {
		return c
	}
	for _, other := range r.under(outline.Parent(f.Clause)) {
		if key(other.Title) == key(kind) {
			r.fault(m.Clause, "%s refers to clause %s for its %s, which is in clause %s", m.Title, f.Clause, kind, other.Number)
			f.Clause = other.Number
			return other
		}
	}
	return c
}

var (
	identifies = regexp.MustCompile(`(?i)\b(?:uniquely identif|identif\w+ uniquely|unique identif)`)
	sinceEpoch = regexp.MustCompile(`(?i)\bseconds since\b`)
	inUnits    = regexp.MustCompile(`(?i)(?:\(|\bin )(milliseconds|seconds)\b`)
	ofPerson   = regexp.MustCompile(`(?i)\b(?:user|party|party's|participant) (?:id|identity)\b`)
	ofText     = regexp.MustCompile(`(?i)\b(?:id|identity|uri|name|text|phrase|alias)\b`)
)

// fixedType types a value of a fixed size by what its clause says of it.
func (r *reader) fixedType(f *Field, coding outline.Clause, kind string, size int) bool {
	text := prose(coding)
	switch codes := codesOf(coding); {
	case codes != nil && size <= 2:
		f.Enum = r.enum(coding.Number, cmp.Or(coding.Title, kind), codes)
		f.Type = f.Enum.Name
		return size == 2 || !slices.ContainsFunc(codes, func(v Value) bool { return v.Code > 0xFF })
	case sinceEpoch.MatchString(text):
		f.Type = "time"
		return size == 4 || size == 5
	case size != 1 && size != 2 && size != 4:
		f.Type = "opaque"
		return false
	case unitOf(text) != 0:
		f.Type, f.Unit = "duration", unitOf(text)
	case size == 2 && identifies.MatchString(text):
		f.Type = "token"
	default:
		f.Type = "int"
	}
	return true
}

func unitOf(text string) time.Duration {
	if m := inUnits.FindStringSubmatch(text); m != nil {
		return units[strings.TrimSuffix(strings.ToLower(m[1]), "s")]
	}
	return 0
}

// textType types a value of any length by its title.
func textType(title string) string {
	switch {
	case ofPerson.MatchString(title):
		return "identity"
	case ofText.MatchString(title):
		return "text"
	}
	return "opaque"
}

func (r *reader) enum(clause, title string, codes []Value) *Enum {
	if e := r.enums[clause+" "+title]; e != nil {
		return e
	}
	e := &Enum{Name: typeName(title), Title: title, Clause: clause}
	for _, v := range codes {
		if i := slices.IndexFunc(e.Values, func(o Value) bool { return o.Code == v.Code }); i >= 0 {
			r.fault(clause, "%q and %q have the same code, %d", outline.Shorten(e.Values[i].Title), outline.Shorten(v.Title), v.Code)
		} else if v.Code <= 0xFFFF {
			e.Values = append(e.Values, v)
		}
	}
	nameValues(e.Values)
	r.enums[clause+" "+title], r.Enums = e, append(r.Enums, e)
	return e
}

// LearnCarrier puts the carrier's header before those of the messages that are
// carried. The carrier is another document's, so its code is taken from a table
// that has one of the messages with both.
func (d *Document) LearnCarrier(tables ...*model.Table) {
	for _, t := range tables {
		for _, known := range t.Messages {
			m := d.Message(known.Title)
			if m == nil || m.Carrier == "" {
				continue
			}
			if before, ok := bytes.CutSuffix(known.Header, m.Header); ok && len(before) > 0 {
				d.carry(m.Carrier, before)
			}
		}
	}
}

func (d *Document) carry(carrier string, header []byte) {
	for _, m := range d.Messages {
		if m.Carrier == carrier {
			m.Header, m.Carrier = slices.Concat(header, m.Header), ""
		}
	}
}
