// Package codec reads and writes a table's messages by their layouts. wire.go and
// packet.go are copied into each generated package, so a table that is loaded at
// run time has the same bytes as one that was compiled. They must keep to Go 1.21
// and the standard library.
package codec

import (
	"embed"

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
