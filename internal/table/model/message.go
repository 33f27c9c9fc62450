package model

import "time"

// Enum is a type with named values.
type Enum struct {
	Decl
	Values []*EnumValue
}

// EnumValue is one value of an Enum. Its Value is Index+1.
type EnumValue struct {
	Decl
	Code int // on the wire
}

// Record is what a list holds.
type Record struct {
	Decl
	Fields []*Field // the key first
	Order  *Field   // entries go highest first by it; nil for in order of arrival
	// Layout is the fields in wire order. It may have one more, of kind Position.
	Layout []*Field
}

// Message is something that one actor sends to others.
type Message struct {
	Decl
	Header  []byte   // the octets that open it on the wire; nil without, and with RTCP
	RTCP    *RTCP    // set if it is an RTCP APP packet
	Channel string   // the media session that it travels on; "" for the actor's own
	Fields  []*Field // in wire order
}

// OnWire reports whether the message has a layout, and so a codec.
func (m *Message) OnWire() bool { return m.Header != nil || m.RTCP != nil }

// RTCP is what marks a message as an APP packet of RFC 3550.
type RTCP struct {
	Name    string // four letters
	Subtype int
	Ack     bool // the subtype may come with 16 added
}

// Field is one value of a Message, a Record or an Input.
type Field struct {
	Decl
	Type Type
	// Optional fields may be left unset. Their zero value is left off the wire.
	Optional bool
	Wire     Wire
	Values   []Value // what a check tries for an input, if the table lists them
	Cells    int     // of a list: where its entries start among the message's words
}

// Wire is a field's layout: Size octets of big-endian value (V), or Length
// octets of length and then at least one octet of value (LV, LV-E).
//
// After a header, a Tagged field begins with the octet ID (T, TV, TLV, TLV-E).
// In an RTCP packet, the fields with one ID follow one another in one padded
// element, but for those with a Mask, which share their octets. There, a Size
// of 0 takes the rest of the element, and a list's Size is that of its count.
type Wire struct {
	Size, Length int
	Tagged       bool
	ID           int
	Spare        int           // zero octets after the value
	Mask         uint32        // the bit that holds a bool
	Unit         time.Duration // of a duration
	SSRC         bool          // it is the SSRC in the packet's header
}

// Words returns the type of each Value that holds some fields: one for each
// field, which for a list is its length, and then the entries of the lists.
func Words(fields []*Field) []Type {
	words := make([]Type, len(fields))
	for i, f := range fields {
		words[i] = f.Type.Head()
		words = append(words, f.Type.Cells()...)
	}
	return words
}

// Width is len(Words(fields)).
func Width(fields []*Field) int {
	width := len(fields)
	for _, f := range fields {
		if f.Type.Kind == List {
			width += f.Type.Size * len(f.Type.Record.Fields)
		}
	}
	return width
}
