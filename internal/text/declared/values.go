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

// This file reads the values within an RTCP field. Each has a paragraph that
// starts with its name in angle brackets, and a drawing shows them all.

var (
	valueOpening = regexp.MustCompile(`^The ?< ?([^<>]+?) ?> ?(.*)`)
	fixedLength  = regexp.MustCompile(`\bha(?:s|ve) the value '?(\d+)`)
	widthInBits  = regexp.MustCompile(`^[^.]*?\b(\d+)[ -]bit\b`)
	codedAs      = regexp.MustCompile(`^[^.]*?\bcoded as the < ?([^<>]+?) ?> value in (?:sub)?clause (\S+)`)
	listedCode   = regexp.MustCompile(`^(?:([01]{8}) ?=|'(\d{1,5})'|(\d{1,5})\b) ?(.+?)\.?$`)
	causeCode    = regexp.MustCompile(`^Cause ?# ?(\d{1,5}) ?[-:] ?(.+?)\.?$`)
	bitMeaning   = regexp.MustCompile(`^= ?(.+?)(?: ?\(NOTE[^)]*\))?$`)
)

// value is a part of a field.
type value struct {
	title, text string
	bits        int // 0 if not known, or of any length
	codes       []Value
	flags       []Value // the bits of a map, by their place from the left
}

// coding is what a field's clause says.
type coding struct {
	values []value
	length int  // in octets, or 0 if it is not stated
	open   bool // the drawing shows a part of any length
	spare  int  // octets
}

func (p *protocol) codingOf(c outline.Clause) (k coding) {
	lengthSeen := false
	for _, para := range c.Paragraphs() {
		k.draw(para)
		m, n := valueOpening.FindStringSubmatch(para.Text), len(k.values)
		switch {
		case para.Kind == docfile.Note, para.Kind == docfile.Unshown:
		case m == nil && n > 0:
			k.values[n-1].list(para)
		case m == nil, n == 0 && !lengthSeen && strings.HasSuffix(key(without(m[1], "value")), "id"):
		case n == 0 && !lengthSeen && strings.HasSuffix(key(without(m[1], "value")), "length"):
			if lengthSeen = true; fixedLength.MatchString(m[2]) {
				k.length, _ = strconv.Atoi(fixedLength.FindStringSubmatch(m[2])[1])
			}
		default:
			k.values = append(k.values, value{title: without(m[1], "value"), text: m[2]})
		}
	}
	return k
}

func (k *coding) draw(p docfile.Paragraph) {
	all := boxes(p)
	k.open = k.open || all != nil && strings.Contains(p.Text, ":")
	if i := slices.IndexFunc(all, func(box string) bool { return key(box) == "spare" }); i >= 0 && p.Kind == docfile.Listing {
		k.spare = (len(all[i]) + 8) / 16 // a bit is two characters wide
	}
}

// list takes a line that gives one of a value's codes or bits.
func (v *value) list(p docfile.Paragraph) {
	text := p.Text
	if p.Label != "" && p.Label != "-" {
		text = p.Label + " " + text
	}
	if m := listedCode.FindStringSubmatch(text); m != nil && p.Kind == docfile.Item {
		code, _ := strconv.Atoi(m[2] + m[3])
		if m[1] != "" {
			binary, _ := strconv.ParseInt(m[1], 2, 16)
			code, v.bits = int(binary), len(m[1])
		}
		if !isFiller(m[4]) && !strings.HasPrefix(m[4], ".") && !strings.HasPrefix(m[4], ")") {
			v.codes = append(v.codes, Value{Title: m[4], Code: code})
		}
	} else if len(text) > 2 && text[0] >= 'A' && text[0] <= 'Z' {
		if m := bitMeaning.FindStringSubmatch(strings.TrimSpace(text[1:])); m != nil {
			v.flags = append(v.flags, Value{Name: text[:1], Title: m[1], Code: int(text[0] - 'A')})
		}
	}
}

// measure finds a value's width in its own words, or in those that it refers to.
func (p *protocol) measure(v *value) {
	for hops := 0; hops < 4; hops++ {
		m := codedAs.FindStringSubmatch(v.text)
		if m == nil {
			break
		}
		others := p.codingOf(p.clause(cited(m[2]))).values
		i := slices.IndexFunc(others, func(o value) bool { return key(o.title) == key(m[1]) })
		if i < 0 {
			break
		}
		v.text, v.bits, v.codes = others[i].text, others[i].bits, others[i].codes
	}
	if m := widthInBits.FindStringSubmatch(v.text); m != nil {
		v.bits, _ = strconv.Atoi(m[1])
	} else if v.isSSRC() {
		v.bits = 32
	}
}

func (v *value) isSSRC() bool { return strings.Contains(v.text, "as the SSRC") }

// settle gives every value but an open last one its width, if the text allows it.
func (k *coding) settle() bool {
	left, unknown := 8*k.length, 0
	for _, v := range k.values {
		if left -= v.bits; v.bits == 0 {
			unknown++
		}
	}
	switch n := len(k.values); {
	case n == 0:
		return false
	case k.length == 0 && k.open:
		k.spare = 0
		return unknown == 1 && k.values[n-1].bits == 0 && !slices.ContainsFunc(k.values, func(v value) bool { return v.bits%8 != 0 })
	case k.length == 0:
		if k.spare > 0 {
			return false
		}
	case unknown == 0:
		k.spare = left / 8
	case unknown == 1:
		k.values[slices.IndexFunc(k.values, func(v value) bool { return v.bits == 0 })].bits = left - 8*k.spare
	}
	return k.spare >= 0 && k.spare <= 8 && !slices.ContainsFunc(k.values, func(v value) bool { return v.bits != 8 && v.bits != 16 && v.bits != 32 })
}

// valuesOf returns the fields that a table has for one RTCP field. One whose
// parts a table cannot lay out, such as a list, is kept whole and opaque.
func (p *protocol) valuesOf(m *Message, title string, n numbered) (fields []*Field) {
	k := p.codingOf(p.clause(n.clause))
	for i := range k.values {
		p.measure(&k.values[i])
	}
	whole := Field{Title: title, Clause: n.clause, ID: n.id, Optional: true, Type: "opaque", Wire: "V"}
	if !k.settle() {
		if len(k.values) == 0 && k.open {
			whole.Type = textType(title)
		}
		return []*Field{&whole}
	}
	for _, v := range k.values {
		f := whole
		if len(k.values) > 1 {
			f.Value = v.title
		}
		if v.bits > 0 {
			f.Wire = fmt.Sprint("V ", v.bits/8)
		}
		for _, flag := range v.flags {
			if bit := f; flag.Code < v.bits && v.bits <= 16 {
				bit.Type, bit.Value, bit.Bit, bit.Mask = "bool", flag.Title, flag.Name, 1<<(v.bits-1-flag.Code)
				fields = append(fields, &bit)
			}
		}
		if v.flags == nil || v.bits == 0 || v.bits > 16 {
			p.typeOf(m, &f, v)
			fields = append(fields, &f)
		}
	}
	if fields == nil {
		return []*Field{&whole}
	}
	fields[len(fields)-1].Spare = k.spare
	return fields
}

func (p *protocol) typeOf(m *Message, f *Field, v value) {
	clause, title := f.Clause, v.title
	if v.codes == nil && strings.HasSuffix(key(v.title), "cause") {
		clause, v.codes = p.causesOf(m)
		title = m.Title[strings.LastIndexByte(m.Title, ' ')+1:] + " cause"
	}
	switch {
	case v.bits == 0:
		f.Type = textType(cmp.Or(f.Value, f.Title+" "+v.title))
	case v.isSSRC():
		f.Type = "ordered token 32"
	case v.codes != nil && v.bits <= 16 && !slices.ContainsFunc(v.codes, func(c Value) bool { return c.Code>>v.bits > 0 }):
		f.Enum = p.enum(clause, title, v.codes)
		f.Type = f.Enum.Name
	case unitOf(v.text) != 0:
		f.Type, f.Unit = "duration", unitOf(v.text)
	default:
		f.Type = "int"
	}
}

// causesOf reads the causes that a message's own clause lists.
func (p *protocol) causesOf(m *Message) (clause string, codes []Value) {
	for _, c := range p.under(m.Clause) {
		for _, para := range c.Paragraphs() {
			if match := causeCode.FindStringSubmatch(para.Text); match != nil {
				code, _ := strconv.Atoi(match[1])
				clause, codes = c.Number, append(codes, Value{Title: match[2], Code: code})
			}
		}
	}
	return clause, codes
}
