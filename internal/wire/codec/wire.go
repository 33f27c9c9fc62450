package codec

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"time"
	"unicode/utf8"
)

// The codecs' errors wrap one of these.
var (
	ErrUnknownMessage error = fault("unknown message")
	ErrTruncated      error = fault("truncated")
	ErrInvalid        error = fault("invalid value")
)

// layout is how a message goes on the wire.
type layout struct {
	name, channel string
	framing       framing
	fields        []wireField
}

// framing is what surrounds the fields of a message.
type framing interface {
	// opens returns how many octets mark data as this message, or 0 if it is another.
	opens(data []byte) int
	// after returns what follows the first message of data, if it is framed like this one.
	after(data []byte) []byte
	read(c *cursor, fields []wireField, ev *hostEvent)
	write(c *cursor, fields []wireField, ev hostEvent)
}

// wireField is one row of a message's table.
type wireField struct {
	name     string
	kind     wireKind
	size     int // octets of a value whose length is fixed
	length   int // octets of the length before any other
	tagged   bool
	id       byte
	optional bool
	spare    int
	mask     uint64
	ssrc     bool
	unit     time.Duration
	codes    []wireCode
	most     int    // entries of a list
	key      string // and the field that tells them apart
	record   []wireField
}

type wireCode struct {
	name string
	code uint64
}

type wireKind int

// The kinds from wireToken on can be absent.
const (
	wireBool wireKind = iota
	wireInt
	wireDuration
	wirePosition
	wireList
	wireToken // or a time
	wireChoice
	wireText
	wireOpaque
)

// decode reads the first message of a datagram.
func decode(layouts []layout, channel string, data []byte) (ev hostEvent, rest []byte, err error) {
	var found *layout
	longest := 0
	for i := range layouts {
		if l := &layouts[i]; l.channel == channel {
			if n := l.framing.opens(data); n > longest {
				found, longest = l, n
			} else if rest == nil {
				rest = l.framing.after(data)
			}
		}
	}
	if found == nil {
		return ev, rest, fmt.Errorf("%w: it starts [% .4x]", ErrUnknownMessage, data)
	}
	ev, err = found.decode(data)
	return ev, found.framing.after(data), err
}

// encode writes the message that an event names.
func encode(layouts []layout, ev hostEvent) ([]byte, error) {
	for i := range layouts {
		if layouts[i].name == ev.Name {
			return layouts[i].encode(ev)
		}
	}
	return nil, fmt.Errorf("%w: %q has no layout", ErrUnknownMessage, ev.Name)
}

func (l *layout) decode(data []byte) (hostEvent, error) {
	ev := hostEvent{Kind: "receive", Name: l.name, Values: make([]hostValue, len(l.fields))}
	for i := range l.fields {
		ev.Values[i].Name = l.fields[i].name
	}
	c := &cursor{message: l.name, data: data}
	if l.framing.read(c, l.fields, &ev); c.err != nil {
		return hostEvent{}, c.err
	}
	return ev, nil
}

func (l *layout) encode(ev hostEvent) ([]byte, error) {
	c := &cursor{message: l.name, data: make([]byte, 0, 96)}
	if ev.Values = c.arrange(l.fields, ev.Values); c.err == nil {
		l.framing.write(c, l.fields, ev)
	}
	if c.err != nil {
		return nil, c.err
	}
	return c.data, nil
}

// cursor is a message being read from its front, or written at its end. It keeps the first error.
type cursor struct {
	message  string
	data     []byte
	err      error
	reserved bool // err is for a reserved value, which no receiver may pass over
}

func (c *cursor) fail(field string, kind error, problem string) {
	if c.err == nil {
		c.err = fmt.Errorf("%s.%s: %w: %s", c.message, field, kind, problem)
	}
}

// arrange returns a value for each field, in their order.
func (c *cursor) arrange(fields []wireField, values []hostValue) []hostValue {
	arranged := make([]hostValue, len(fields))
	for _, v := range values {
		i := 0
		for i < len(fields) && fields[i].name != v.Name {
			i++
		}
		if i == len(fields) {
			c.fail(v.Name, ErrInvalid, "there is no such field")
			break
		}
		arranged[i] = v
	}
	return arranged
}

// largest returns the largest number that fits some octets.
func largest(size int) uint64 { return uint64(1)<<(8*size) - 1 }

// isSet is false for a value that is absent, false, 0 or empty.
func (f *wireField) isSet(v hostValue) bool {
	return v.Number != 0 || v.Text != "" || len(v.Entries) > 0 || v.Present && f.kind == wireToken
}

func (c *cursor) take(field string, size int) []byte {
	if len(c.data) < size {
		c.fail(field, ErrTruncated, fmt.Sprintf("needs %d octets, and %d remain", size, len(c.data)))
	}
	if c.err != nil {
		return nil
	}
	taken := c.data[:size]
	c.data = c.data[size:]
	return taken
}

func (c *cursor) number(field string, size int) (n uint64) {
	for _, octet := range c.take(field, size) {
		n = n<<8 | uint64(octet)
	}
	return n
}

// readValue reads a field's value. One with neither a size nor a length takes all that is left.
func (c *cursor) readValue(f *wireField) hostValue {
	v := hostValue{Name: f.name}
	if f.kind >= wireText {
		size := len(c.data)
		if f.length > 0 {
			size = int(c.number(f.name, f.length))
		}
		if size == 0 && f.length > 0 {
			c.fail(f.name, ErrInvalid, "it is empty")
		}
		if v.Text = string(c.take(f.name, size)); f.kind == wireText && !utf8.ValidString(v.Text) {
			c.fail(f.name, ErrInvalid, "it is not UTF-8")
		}
		v.Present = v.Text != ""
		return v
	}
	n := c.number(f.name, f.size)
	switch {
	case c.err != nil:
	case f.kind == wireChoice:
		if i := slices.IndexFunc(f.codes, func(w wireCode) bool { return w.code == n }); i >= 0 {
			return hostValue{Name: f.name, Present: true, Text: f.codes[i].name}
		}
		c.reserved = true
		c.fail(f.name, ErrInvalid, fmt.Sprintf("code %d is reserved", n))
	case f.mask != 0:
		n = min(n&f.mask, 1)
	case f.kind == wireBool && f.size == 0:
		n = 1
	case f.kind == wireBool && n > 1:
		c.reserved = true
		c.fail(f.name, ErrInvalid, fmt.Sprintf("%d is neither 0 nor 1", n))
	case f.kind == wireInt && n > math.MaxInt, f.kind == wireDuration && n > uint64(math.MaxInt64/f.unit):
		c.fail(f.name, ErrInvalid, fmt.Sprintf("%d is too large", n))
	case f.kind == wireDuration:
		n *= uint64(f.unit)
	}
	v.Number, v.Present = int64(n), n != 0 || f.kind == wireToken
	return v
}

// excuse passes on what went wrong in an element, unless it may be taken for absent.
// It reports whether all went well.
func (c *cursor) excuse(element *cursor, optional bool) bool {
	if element.err != nil && c.err == nil && (element.reserved || !optional) {
		c.err, c.reserved = element.err, element.reserved
	}
	return element.err == nil
}

func (c *cursor) writeNumber(field string, size int, n int64) {
	if n < 0 || uint64(n) > largest(size) {
		c.fail(field, ErrInvalid, fmt.Sprintf("%d is not from 0 to %d", n, largest(size)))
	}
	for i := size - 1; i >= 0; i-- {
		c.data = append(c.data, byte(n>>(8*i)))
	}
}

func (c *cursor) writeValue(f *wireField, v hostValue) {
	n := v.Number
	switch f.kind {
	case wireText, wireOpaque:
		if f.kind == wireText && !utf8.ValidString(v.Text) {
			c.fail(f.name, ErrInvalid, "it is not UTF-8")
		}
		if f.length > 0 {
			if v.Text == "" || uint64(len(v.Text)) > largest(f.length) {
				c.fail(f.name, ErrInvalid, fmt.Sprintf("it has %d octets, and needs 1 to %d", len(v.Text), largest(f.length)))
			}
			c.writeNumber(f.name, f.length, int64(len(v.Text)))
		}
		c.data = append(c.data, v.Text...)
		return
	case wireChoice:
		i := slices.IndexFunc(f.codes, func(w wireCode) bool { return w.name == v.Text })
		if i < 0 {
			c.fail(f.name, ErrInvalid, "it is absent, or not one of its type's values")
			return
		}
		n = int64(f.codes[i].code)
	case wireToken:
		if !f.isSet(v) {
			c.fail(f.name, ErrInvalid, "it is absent")
		}
	case wireDuration:
		n /= int64(f.unit)
	case wireBool:
		if f.size == 0 {
			return
		}
		n = int64(min(uint64(n), 1))
	}
	c.writeNumber(f.name, f.size, n)
}

// header is the octets that open a message of TS 24.379 annex I. The fields with no
// identifier follow in their order, and then the optional elements in any.
type header []byte

func (h header) opens(data []byte) int {
	if bytes.HasPrefix(data, h) {
		return len(h)
	}
	return 0
}

func (header) after([]byte) []byte { return nil }

func (h header) read(c *cursor, fields []wireField, ev *hostEvent) {
	var found bool
	if c.data, found = bytes.CutPrefix(c.data, h); !found {
		c.fail("header", ErrUnknownMessage, fmt.Sprintf("it must be % x", []byte(h)))
	}
	fixed := 0
	for ; fixed < len(fields) && !fields[fixed].tagged; fixed++ {
		ev.Values[fixed] = c.readValue(&fields[fixed])
	}
	var seen [256]bool
	for fixed < len(fields) && len(c.data) > 0 && c.err == nil {
		id := c.take("", 1)[0]
		i := slices.IndexFunc(fields, func(f wireField) bool { return f.tagged && f.id == id })
		var size, length int
		switch {
		case i >= 0:
			size, length = fields[i].size, fields[i].length
		case id&0xF8 == 0x78: // an unknown identifier tells its element's format
			length = 2
		case id < 0x80:
			length = 1
		}
		if length > 0 && len(c.data) >= length {
			size = int((&cursor{data: c.data}).number("", length))
		}
		if len(c.data) < length+size {
			return // an optional element that is cut short is absent
		}
		element := &cursor{message: c.message, data: c.take("", length+size)}
		if i >= 0 && !seen[id] { // of repeats, the first counts
			if v := element.readValue(&fields[i]); c.excuse(element, true) {
				ev.Values[i] = v
			}
		}
		seen[id] = true
	}
}

func (h header) write(c *cursor, fields []wireField, ev hostEvent) {
	c.data = append(c.data, h...)
	for i := range fields {
		f := &fields[i]
		if f.tagged && !f.isSet(ev.Values[i]) {
			continue
		} else if f.tagged {
			c.data = append(c.data, f.id)
		}
		c.writeValue(f, ev.Values[i])
	}
}
