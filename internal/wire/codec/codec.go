// Package codec reads and writes a table's messages by their layouts. wire.go and
// packet.go are copied into each generated package, so a table that is loaded at
// run time has the same bytes as one that was compiled. They must keep to Go 1.21
// and the standard library.
package codec

import (
	"embed"
	"fmt"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/runtime/host"
)

// Source is the files that generated packages get.
//
//go:embed wire.go packet.go
var Source embed.FS

// A generated package declares these for itself.
type (
	fault     = host.Fault
	hostValue = host.Value
	hostItem  = host.Item
	hostEvent = host.Event
)

// Codec has the Decode and Encode of [host.Table].
type Codec struct{ layouts []layout }

// New returns the codec of a table's messages that have a layout.
func New(t *model.Table) *Codec {
	c := &Codec{}
	for _, msg := range t.Messages {
		if msg.OnWire() {
			c.layouts = append(c.layouts, layoutOf(msg))
		}
	}
	return c
}

// Decode reads the first message of a datagram.
func (c *Codec) Decode(channel string, data []byte) (ev host.Event, rest []byte, err error) {
	return decode(c.layouts, channel, data)
}

// Encode writes a message.
func (c *Codec) Encode(ev host.Event) ([]byte, error) { return encode(c.layouts, ev) }

func layoutOf(msg *model.Message) layout {
	l := layout{name: msg.Name, channel: msg.Channel, framing: header(msg.Header), fields: fieldsOf(msg.Fields)}
	if p := msg.RTCP; p != nil {
		l.framing = appPacket{p.Name, byte(p.Subtype), p.Ack}
	}
	return l
}

var kinds = map[model.Kind]wireKind{
	model.Bool: wireBool, model.Int: wireInt, model.Duration: wireDuration, model.Position: wirePosition, model.List: wireList,
	model.Token: wireToken, model.Ordinal: wireToken, model.Time: wireToken, model.Enumerated: wireChoice,
	model.Identity: wireText, model.Text: wireText, model.Opaque: wireOpaque,
}

func fieldsOf(fields []*model.Field) (all []wireField) {
	for _, f := range fields {
		w := wireField{
			name: f.Name, kind: kinds[f.Type.Kind], size: f.Wire.Size, length: f.Wire.Length, tagged: f.Wire.Tagged, id: byte(f.Wire.ID),
			optional: f.Optional, spare: f.Wire.Spare, mask: uint64(f.Wire.Mask), ssrc: f.Wire.SSRC, unit: f.Wire.Unit,
		}
		if w.ssrc {
			w.size = 4
		}
		if e := f.Type.Enum; e != nil {
			for _, v := range e.Values {
				w.codes = append(w.codes, wireCode{v.Name, uint64(v.Code)})
			}
		}
		if r := f.Type.Record; r != nil {
			w.most, w.key, w.record = f.Type.Size, r.Fields[0].Name, fieldsOf(r.Layout)
		}
		all = append(all, w)
	}
	return all
}

// Literal returns a message's layout as Go, for a package that has the files of
// [Source]. Codes names the variable that holds [CodesLiteral] of an enumeration.
func Literal(msg *model.Message, codes func(*model.Enum) string) string {
	l := layoutOf(msg)
	framing := fmt.Sprintf("header{%s}", strings.ReplaceAll(fmt.Sprintf("% #x", msg.Header), " ", ", "))
	if p, ok := l.framing.(appPacket); ok {
		framing = fmt.Sprintf("appPacket{name: %q, subtype: %d%s}", p.name, p.subtype, keyed("ack", "%v", p.ack))
	}
	return fmt.Sprintf("{name: %q%s, framing: %s, fields: %s}", l.name, keyed("channel", "%q", l.channel), framing, fieldsLiteral(msg.Fields, codes))
}

// CodesLiteral returns an enumeration's codes as Go.
func CodesLiteral(e *model.Enum) string {
	text := "[]wireCode{\n"
	for _, v := range e.Values {
		text += fmt.Sprintf("{%q, %d},\n", v.Name, v.Code)
	}
	return text + "}"
}

var kindNames = strings.Fields("wireBool wireInt wireDuration wirePosition wireList wireToken wireChoice wireText wireOpaque")

func fieldsLiteral(fields []*model.Field, codes func(*model.Enum) string) string {
	text := "[]wireField{\n"
	for i, w := range fieldsOf(fields) {
		text += fmt.Sprintf("{name: %q, kind: %s", w.name, kindNames[w.kind]) + keyed("ssrc", "%v", w.ssrc)
		if w.tagged {
			text += fmt.Sprintf(", tagged: true, id: %d", w.id)
		}
		text += keyed("size", "%d", w.size) + keyed("length", "%d", w.length) + keyed("spare", "%d", w.spare) + keyed("mask", "%#04x", w.mask) +
			keyed("unit", "%d", w.unit) + keyed("optional", "%v", w.optional) + keyed("most", "%d", w.most) + keyed("key", "%q", w.key)
		if t := fields[i].Type; t.Enum != nil {
			text += ", codes: " + codes(t.Enum)
		} else if t.Record != nil {
			text += ", record: " + fieldsLiteral(t.Record.Layout, codes)
		}
		text += "},\n"
	}
	return text + "}"
}

// keyed is an element of a struct literal, or nothing for the zero value.
func keyed[T comparable](key, verb string, value T) string {
	var zero T
	if value == zero {
		return ""
	}
	return fmt.Sprintf(", %s: "+verb, key, value)
}
