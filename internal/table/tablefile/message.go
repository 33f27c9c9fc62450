package tablefile

import (
	"bytes"
	"encoding/hex"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

func (r *resolver) messages(n *node) {
	for _, e := range r.Entries(n) {
		d, body := r.declare(e, len(r.t.Messages), identifier, "message", "title", "header", "rtcp", "fields", "phrases")
		msg := &model.Message{Decl: d}
		header, rtcp := body.Get("header"), body.Get("rtcp")
		switch {
		case header != nil && rtcp != nil:
			r.Fail(rtcp, `a message has "header" or "rtcp", not both`)
		case header != nil:
			r.header(msg, header)
		case rtcp != nil:
			r.rtcp(msg, rtcp)
		}
		entries := r.Entries(body.Get("fields"))
		cells := len(entries)
		for _, e := range entries {
			f, body := r.field(e, "a field", model.TokenSet, model.Position)
			f.Index, f.Cells, cells = len(msg.Fields), cells, cells+len(f.Type.Cells())
			switch wire := body.Get("wire"); {
			case wire != nil && header == nil && rtcp == nil:
				r.Fail(wire, `a wire layout needs the message's "header", such as header: "06"`)
			case wire == nil && (header != nil || rtcp != nil):
				r.Fail(e.Key, `field %s needs "wire", since its message has a header`, f.Name)
			case rtcp != nil:
				r.element(f, body)
			case header != nil:
				r.octets(f, body)
			}
			msg.Fields = append(msg.Fields, f)
		}
		r.decodable(msg)
		r.t.Messages = append(r.t.Messages, msg)
	}
}

var wireKeys = []string{"id", "spare", "mask", "unit"}

func (r *resolver) field(e yamltree.Entry, where string, barred ...model.Kind) (*model.Field, *node) {
	d, body := r.declare(e, 0, identifier, "field", append([]string{"type!", "wire", "optional", "title", "phrases"}, wireKeys...)...)
	f := &model.Field{Decl: d, Optional: r.Bool(body.Get("optional")), Type: model.Type{Kind: model.Position}}
	if n := body.Get("type"); r.Text(n) != "position" || slices.Contains(barred, model.Position) {
		f.Type = r.typeOf(n, where, barred...)
	}
	for _, key := range wireKeys {
		if n := body.Get(key); n != nil && body.Get("wire") == nil {
			r.Fail(n, `%q goes with "wire"`, key)
		}
	}
	return f, body
}

func (r *resolver) header(msg *model.Message, n *node) {
	octets, err := hex.DecodeString(strings.ReplaceAll(r.Text(n), " ", ""))
	if err != nil || len(octets) == 0 {
		r.Fail(n, `a header is octets in hexadecimal, such as "06" or "16 86"`)
		return
	}
	msg.Header = octets
	r.distinct(msg, n.Pos)
}

func (r *resolver) rtcp(msg *model.Message, n *node) {
	r.Keys(n, "rtcp", "name!", "subtype!", "ack")
	msg.RTCP = &model.RTCP{Name: r.Text(n.Get("name")), Subtype: r.Int(n.Get("subtype"), 0, 31), Ack: r.Bool(n.Get("ack"))}
	if name := msg.RTCP.Name; name != "" && (len(name) != 4 || strings.ContainsFunc(name, func(c rune) bool { return c > '~' })) {
		r.Fail(n.Get("name"), "an APP packet's name is four ASCII characters")
	}
	if msg.RTCP.Ack && msg.RTCP.Subtype > 15 {
		r.Fail(n.Get("subtype"), "with ack, give the subtype without its first bit: 0 to 15")
	}
	r.distinct(msg, n.Pos)
}

// distinct checks that a receiver can tell a message from the table's others.
func (r *resolver) distinct(msg *model.Message, pos diag.Pos) {
	for _, other := range r.t.Messages {
		a, b := msg.RTCP, other.RTCP
		packets := a != nil && b != nil && a.Name == b.Name && (a.Subtype == b.Subtype || (a.Ack || b.Ack) && a.Subtype%16 == b.Subtype%16)
		headers := msg.Header != nil && other.Header != nil && (bytes.HasPrefix(other.Header, msg.Header) || bytes.HasPrefix(msg.Header, other.Header))
		if (packets || headers) && msg.Channel == other.Channel {
			r.Errs.Add(pos, "a receiver could not tell this header from that of %s; change one", other.Name)
		}
	}
}

// sizes returns the numbers of octets that can carry a type, or nil for a string.
func sizes(t model.Type) []int {
	switch t.Kind {
	case model.Bool, model.Enumerated, model.Position, model.List:
		return []int{1, 2}
	case model.Token:
		return []int{2}
	case model.Ordinal:
		return []int{t.Size / 8}
	case model.Int, model.Duration:
		return []int{1, 2, 3, 4}
	case model.Time:
		return []int{4, 5}
	}
	return nil
}

// layout checks a field's "wire" against the forms allowed, and reads its size and unit.
func (r *resolver) layout(f *model.Field, body *node, fixed []string, others ...string) (form string) {
	n, t := body.Get("wire"), f.Type
	var allowed []string
	for _, form := range fixed {
		for _, size := range sizes(t) {
			allowed = append(allowed, form+" "+strconv.Itoa(size))
		}
	}
	switch allowed = append(allowed, others...); {
	case t.Kind == model.Invalid:
	case allowed == nil:
		r.Fail(n, "type %s has no wire layout; remove the message's header", t)
	case !slices.Contains(allowed, r.Text(n)):
		r.Fail(n, "type %s cannot be laid out as %q; use %s", t, n.Text, strings.Join(allowed, " or "))
	default:
		var size string
		form, size, _ = strings.Cut(n.Text, " ")
		f.Wire.Size, _ = strconv.Atoi(size) // 0 for a form without one
	}
	if f.Wire.Unit = r.Duration(body.Get("unit")); (body.Get("unit") != nil) != (t.Kind == model.Duration) {
		r.Fail(n, `a duration on the wire needs "unit", such as unit: 1ms, and nothing else takes one`)
	}
	if t.Kind == model.Enumerated && f.Wire.Size == 1 && slices.ContainsFunc(t.Enum.Values, func(v *model.EnumValue) bool { return v.Code > math.MaxUint8 }) {
		r.Fail(n, "%s has codes that do not fit one octet", t)
	}
	return form
}

func isString(t model.Type) bool {
	return t.Kind == model.Identity || t.Kind == model.Text || t.Kind == model.Opaque
}

// octets reads the layout of a field that follows a header.
func (r *resolver) octets(f *model.Field, body *node) {
	var form string
	switch {
	case isString(f.Type):
		form = r.layout(f, body, nil, "LV", "LV-E", "TLV", "TLV-E")
	case f.Type.Kind == model.Bool:
		form = r.layout(f, body, []string{"V", "TV"}, "T")
	case f.Type.Kind == model.List:
		r.layout(f, body, nil)
	default:
		form = r.layout(f, body, []string{"V", "TV"})
	}
	w, wire := &f.Wire, body.Get("wire")
	if strings.Contains(form, "LV") {
		w.Length = 1 + strings.Count(form, "-E")
	}
	w.Tagged, w.ID = strings.HasPrefix(form, "T"), r.Int(body.Get("id"), 0, math.MaxUint8)
	switch {
	case form == "":
	case w.Tagged != (body.Get("id") != nil):
		r.Fail(wire, `T, TV, TLV and TLV-E need an "id", and the other layouts take none`)
	case f.Optional && !w.Tagged:
		r.Fail(wire, "an optional field needs a layout that begins with T")
	case body.Get("spare") != nil || body.Get("mask") != nil:
		r.Fail(wire, `"spare" and "mask" are for an RTCP packet`)
	}
	f.Optional = w.Tagged
}

// element reads the layout of a field of an RTCP packet.
func (r *resolver) element(f *model.Field, body *node) {
	var others []string
	if isString(f.Type) {
		others = []string{"V"}
	} else if f.Type.Kind == model.Ordinal && f.Type.Size == 32 {
		others = []string{"SSRC"}
	}
	w, wire := &f.Wire, body.Get("wire")
	w.SSRC = r.layout(f, body, []string{"V"}, others...) == "SSRC"
	w.Tagged, w.ID, w.Spare = !w.SSRC, r.Int(body.Get("id"), 0, math.MaxUint8), r.Int(body.Get("spare"), 0, 8)
	w.Mask = uint32(r.Int(body.Get("mask"), 1, math.MaxUint16))
	switch {
	case w.Tagged != (body.Get("id") != nil):
		r.Fail(wire, `a field of an RTCP packet needs an "id", unless it is the SSRC`)
	case w.Mask != 0 && (f.Type.Kind != model.Bool || bits.OnesCount32(w.Mask) != 1 || w.Mask>>(8*w.Size) != 0):
		r.Fail(body.Get("mask"), "a mask is one bit of the field's octets, and holds a bool")
	case w.Spare > 0 && w.Size == 0:
		r.Fail(body.Get("spare"), "spare octets follow a value of fixed size only")
	case f.Type.Kind == model.List:
		for _, part := range f.Type.Record.Layout {
			if !part.Wire.Tagged {
				r.Fail(wire, `field %s of %s needs "id" and "wire", since a list of it goes on the wire`, part.Name, f.Type.Record.Name)
			}
		}
	}
}

// decodable checks that a receiver can tell a message's fields apart.
func (r *resolver) decodable(msg *model.Message) {
	for i, f := range msg.Fields {
		for _, earlier := range msg.Fields[:i] {
			a, b := earlier.Wire, f.Wire
			shared, clash := a.Tagged && b.Tagged && a.ID == b.ID, ""
			switch {
			case msg.Header != nil && a.Tagged && !b.Tagged:
				clash = "has no id, and so must come before"
			case msg.Header != nil && shared:
				clash = "has the id of"
			case a.SSRC && b.SSRC:
				clash = "is the packet's SSRC, as is"
			case shared && (a.Mask != 0 || b.Mask != 0):
				if a.Mask == 0 || b.Mask == 0 || a.Mask == b.Mask || a.Size != b.Size {
					clash = "needs a mask of its own, in the same octets as"
				}
			case shared && (a.Size == 0 || earlier.Type.Kind == model.List || f.Type.Kind == model.List):
				clash = "cannot share its id with"
			}
			if clash != "" {
				r.Errs.Add(f.Pos, "field %s %s %s", f.Name, clash, earlier.Name)
				break
			}
		}
	}
}
