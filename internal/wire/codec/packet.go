package codec

import (
	"fmt"
	"slices"
)

// appPacket is the framing of TS 24.380 8.1: an RTCP APP packet whose data is
// elements, each padded to a multiple of four octets.
//
//	V=2 P subtype | 204 | length in words, less one
//	SSRC
//	name
//	ID | length, of two octets from ID 192 on | value | padding
type appPacket struct {
	name    string
	subtype byte
	ack     bool // the subtype may come with packetAck added
}

const (
	packetHead, packetType     = 12, 204
	packetVersion, packetPads  = 0x80, 0x20
	packetAck, packetSubtype   = 0x10, 0x1F
	packetLongID, packetMaxLen = 192, 4 << 16
)

// packetSize returns the octets that an RTCP packet claims, or 0 for anything else.
func packetSize(data []byte) int {
	if len(data) < 4 || data[0]&0xC0 != packetVersion || data[1] < 192 || data[1] > 223 {
		return 0
	}
	return 4 * (int(data[2])<<8 + int(data[3]) + 1)
}

func (p appPacket) opens(data []byte) int {
	if len(data) < packetHead || data[1] != packetType || packetSize(data) == 0 || string(data[8:packetHead]) != p.name {
		return 0
	}
	if subtype := data[0] & packetSubtype; subtype == p.subtype || p.ack && subtype == p.subtype|packetAck {
		return packetHead
	}
	return 0
}

func (appPacket) after(data []byte) []byte {
	if size := packetSize(data); size > 0 && size < len(data) {
		return data[size:]
	}
	return nil
}

// packetElement is one element of a packet.
type packetElement struct {
	id    byte
	value []byte
}

func lengthOctets(id byte) int {
	if id >= packetLongID {
		return 2
	}
	return 1
}

// withID returns the first of the fields that share an element, or -1.
func withID(fields []wireField, id byte) int {
	for i := range fields {
		if fields[i].tagged && fields[i].id == id {
			return i
		}
	}
	return -1
}

func (p appPacket) read(c *cursor, fields []wireField, ev *hostEvent) {
	if p.opens(c.data) == 0 {
		c.fail("header", ErrUnknownMessage, fmt.Sprintf("it must be an APP packet %s of subtype %d", p.name, p.subtype))
	}
	packet := c.take("length", packetSize(c.data))
	if c.err != nil {
		return
	}
	end := len(packet)
	if packet[0]&packetPads != 0 {
		end -= int(packet[end-1])
	}
	if end < packetHead {
		c.fail("length", ErrInvalid, "it leaves no room for the header")
		return
	}
	ev.Ack = p.ack && packet[0]&packetAck != 0
	elements := c.elements(fields, packet[packetHead:end])
	for i := range fields {
		if f := &fields[i]; f.ssrc {
			ev.Values[i] = (&cursor{data: packet[4:]}).readValue(f)
		} else if f.kind == wireList {
			ev.Values[i].Entries, elements = c.readEntries(f, fields, elements)
			ev.Values[i].Present = len(ev.Values[i].Entries) > 0
		}
	}
	var seen [256]bool
	for _, e := range elements {
		if !seen[e.id] { // of repeats, the first counts
			c.readElement(fields, e, ev.Values)
		}
		seen[e.id] = true
	}
}

// elements cuts up a packet's data. Where one overruns the packet, the rest is lost.
func (c *cursor) elements(fields []wireField, data []byte) []packetElement {
	elements := make([]packetElement, 0, 8)
	for len(data) > 0 {
		id, e := data[0], &cursor{message: c.message, data: data[1:]}
		name, optional := "", true
		if i := withID(fields, id); i >= 0 {
			name, optional = fields[i].name, fields[i].optional || slices.ContainsFunc(elements, func(e packetElement) bool { return e.id == id })
		}
		value := e.take(name, int(e.number(name, lengthOctets(id))))
		if !c.excuse(e, optional) {
			break
		}
		elements = append(elements, packetElement{id, value})
		data = data[min((len(data)-len(e.data)+3)&^3, len(data)):]
	}
	return elements
}

// readElement reads the fields that share an element. Octets after them are a later version's.
func (c *cursor) readElement(fields []wireField, e packetElement, values []hostValue) {
	data, first := e.value, true
	for i := range fields {
		f := &fields[i]
		if !f.tagged || f.id != e.id || f.kind == wireList {
			continue
		}
		if len(data) == 0 && !first {
			return
		}
		r := &cursor{message: c.message, data: data}
		v := r.readValue(f)
		if !c.excuse(r, f.optional) {
			return
		}
		if values[i], first = v, false; f.mask == 0 {
			data = r.data[min(f.spare, len(r.data)):]
		}
	}
}

// readEntries reads a list from its repeated sets of elements, and returns the other
// elements too. The sets count for more than the number that is sent before them.
func (c *cursor) readEntries(list *wireField, fields []wireField, elements []packetElement) (entries [][]hostItem, others []packetElement) {
	var ids []byte // of a set, in order
	for _, f := range list.record {
		if !slices.Contains(ids, f.id) {
			ids = append(ids, f.id)
		}
	}
	var members []packetElement
	var own [256]bool
	counts := make([]int, len(ids))
	for i, e := range elements {
		at := slices.Index(ids, e.id)
		// An ID that the message has for itself too is a set's if it stands where a set has it.
		placed := at >= 0 && (at+1 < len(ids) && i+1 < len(elements) && elements[i+1].id == ids[at+1] || at > 0 && i > 0 && elements[i-1].id == ids[at-1])
		if at < 0 || !placed && !own[e.id] && withID(fields, e.id) >= 0 {
			others, own[e.id] = append(others, e), true
		} else {
			members, counts[at] = append(members, e), counts[at]+1
		}
	}
	// Whole sets may be in any order within. Where some lack an element, only the order can part them.
	whole := slices.Min(counts) == slices.Max(counts)
	var sets [][]hostValue
	var inSet [256]bool
	for i, e := range members {
		if i == 0 || inSet[e.id] || !whole && slices.Index(ids, e.id) < slices.Index(ids, members[i-1].id) {
			sets, inSet = append(sets, make([]hostValue, len(list.record))), [256]bool{}
		}
		r := &cursor{message: c.message}
		r.readElement(list.record, e, sets[len(sets)-1])
		c.excuse(r, list.optional)
		inSet[e.id] = true
	}
	return list.entries(sets), others
}

// entries puts sets in the order of their positions, and keeps the first that the
// list has room for, each key once.
func (f *wireField) entries(sets [][]hostValue) (entries [][]hostItem) {
	key := slices.IndexFunc(f.record, func(r wireField) bool { return r.name == f.key })
	place := slices.IndexFunc(f.record, func(r wireField) bool { return r.kind == wirePosition })
	if place >= 0 && !slices.ContainsFunc(sets, func(set []hostValue) bool { return set[place].Number == 0 }) {
		slices.SortStableFunc(sets, func(a, b []hostValue) int { return int(a[place].Number - b[place].Number) })
	}
	var keys []hostItem
	for _, set := range sets {
		k := hostItem{Number: set[key].Number, Text: set[key].Text}
		if len(keys) == f.most || slices.Contains(keys, k) || f.record[key].kind >= wireToken && !set[key].Present {
			continue
		}
		var entry []hostItem
		for i, v := range set {
			if f.record[i].kind != wirePosition {
				entry = append(entry, hostItem{Name: f.record[i].name, Present: v.Present, Number: v.Number, Text: v.Text})
			}
		}
		keys, entries = append(keys, k), append(entries, entry)
	}
	return entries
}

func (p appPacket) write(c *cursor, fields []wireField, ev hostEvent) {
	first := packetVersion | p.subtype
	if ev.Ack && p.ack {
		first |= packetAck
	}
	c.data = append(c.data, first, packetType, 0, 0)
	if i := slices.IndexFunc(fields, func(f wireField) bool { return f.ssrc }); i >= 0 {
		c.writeValue(&fields[i], ev.Values[i])
	} else {
		c.data = append(c.data, 0, 0, 0, 0)
	}
	c.data = append(c.data, p.name...)
	if c.writeElements(fields, ev.Values); len(c.data) > packetMaxLen {
		c.fail("length", ErrInvalid, fmt.Sprintf("%d octets do not fit a packet", len(c.data)))
	}
	if words := len(c.data)/4 - 1; c.err == nil {
		c.data[2], c.data[3] = byte(words>>8), byte(words)
	}
}

func (c *cursor) writeElements(fields []wireField, values []hostValue) {
	for i := range fields {
		if f := &fields[i]; f.tagged && withID(fields, f.id) == i {
			c.writeElement(fields[i:], values[i:])
		}
	}
}

// writeElement writes the first field and those that share its ID. It leaves out an
// element in which all is absent, and whatever is absent at the end of one.
func (c *cursor) writeElement(fields []wireField, values []hostValue) {
	head, last, wanted := &fields[0], -1, false
	var bits uint64
	for i := range fields {
		f := &fields[i]
		if !f.tagged || f.id != head.id {
			continue
		}
		set := f.isSet(values[i])
		if wanted = wanted || set || !f.optional && f.kind < wireToken; set || f.kind < wireToken {
			last = i
		}
		if set {
			bits |= f.mask
		}
	}
	if !wanted {
		return
	}
	lengthAt, size := len(c.data)+1, lengthOctets(head.id)
	c.data = append(c.data, head.id, 0, 0)[:lengthAt+size]
	for i := range fields[:last+1] {
		switch f := &fields[i]; {
		case !f.tagged || f.id != head.id || f.mask != 0 && i > 0:
			continue
		case f.mask != 0:
			c.writeNumber(f.name, f.size, int64(bits))
		case f.kind == wireList:
			c.writeNumber(f.name, f.size, int64(len(values[i].Entries)))
		default:
			c.writeValue(f, values[i])
		}
		c.data = append(c.data, make([]byte, fields[i].spare)...)
	}
	length := len(c.data) - lengthAt - size
	if uint64(length) > largest(size) {
		c.fail(head.name, ErrInvalid, fmt.Sprintf("it has %d octets, and there is room for %d", length, largest(size)))
	}
	for i := 0; i < size; i++ {
		c.data[lengthAt+i] = byte(length >> (8 * (size - 1 - i)))
	}
	if c.data = append(c.data, make([]byte, -len(c.data)&3)...); head.kind == wireList {
		c.writeEntries(head, values[0].Entries)
	}
}

func (c *cursor) writeEntries(list *wireField, entries [][]hostItem) {
	if len(entries) > list.most {
		c.fail(list.name, ErrInvalid, fmt.Sprintf("it has %d entries, and holds %d", len(entries), list.most))
	}
	for n, entry := range entries {
		var values []hostValue
		for _, item := range entry {
			values = append(values, hostValue{Name: item.Name, Present: item.Present, Number: item.Number, Text: item.Text})
		}
		values = c.arrange(list.record, values)
		for i := range list.record {
			if list.record[i].kind == wirePosition {
				values[i].Number = int64(n + 1)
			}
		}
		c.writeElements(list.record, values)
	}
}
