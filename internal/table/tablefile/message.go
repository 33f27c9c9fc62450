package tablefile

import (
	"bytes"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

func (r *resolver) enums(n *node) {
	for i, e := range r.Entries(n) {
		r.checkName(e.Key, identifier)
		if _, taken := r.types()[e.Key.Text]; taken {
			r.Fail(e.Key, "%q is a built-in type; choose another name", e.Key.Text)
		}
		enum := &model.Enum{Decl: model.Decl{Name: e.Key.Text, Index: i, Pos: e.Key.Pos}}
		for j, v := range r.Entries(e.Value) {
			d, body := r.declare(v, j, identifier, "value", "code", "title", "phrases")
			value := &model.EnumValue{Decl: d, Code: j}
			if code := body.Get("code"); code != nil {
				value.Code = r.Int(code, 0, 255)
			}
			for _, other := range enum.Values {
				if other.Code == value.Code {
					r.Fail(v.Key, "%s has code %d, as %s does; give each value its own", d.Name, value.Code, other.Name)
				}
			}
			enum.Values = append(enum.Values, value)
		}
		if len(enum.Values) == 0 {
			r.Fail(e.Key, "type %s needs values, such as {LOW: 1, HIGH: 2}", enum.Name)
		}
		r.t.Enums = append(r.t.Enums, enum)
	}
}

func (r *resolver) types() map[string]model.Type {
	types := map[string]model.Type{}
	for _, k := range []model.Kind{model.Bool, model.Int, model.Token, model.Identity, model.Text, model.Opaque, model.Set, model.Queue, model.TokenSet} {
		types[model.Type{Kind: k}.String()] = model.Type{Kind: k}
	}
	for _, e := range r.t.Enums {
		types[e.Name] = model.Type{Kind: model.Enumerated, Enum: e}
	}
	return types
}

// typeOf reads a type's name. Where says what cannot be of the barred kinds.
func (r *resolver) typeOf(n *node, where string, barred ...model.Kind) model.Type {
	name := r.Text(n)
	t, ok := r.types()[name]
	switch {
	case name == "":
	case !ok:
		r.Fail(n, "unknown type %q%s", name, diag.Suggest(name, slices.Sorted(maps.Keys(r.types()))))
	case slices.Contains(barred, t.Kind):
		r.Fail(n, "%s cannot be of type %s", where, t)
	}
	return t
}

func (r *resolver) messages(n *node) {
	for i, e := range r.Entries(n) {
		d, body := r.declare(e, i, identifier, "message", "title", "header", "fields", "phrases")
		msg := &model.Message{Decl: d}
		header := body.Get("header")
		if header != nil {
			r.header(msg, header)
		}
		for j, f := range r.Entries(body.Get("fields")) {
			d, body := r.declare(f, j, identifier, "field", "type!", "wire", "title", "phrases")
			field := &model.Field{Decl: d, Type: r.typeOf(body.Get("type"), "a field", model.TokenSet)}
			switch wire := body.Get("wire"); {
			case wire != nil && header == nil:
				r.Fail(wire, `a wire layout needs the message's "header", such as header: "06"`)
			case wire == nil && header != nil:
				r.Fail(f.Key, `field %s needs "wire", since its message has a header`, d.Name)
			case wire != nil:
				field.Wire = r.wire(wire, field.Type)
			}
			msg.Fields = append(msg.Fields, field)
		}
		r.t.Messages = append(r.t.Messages, msg)
	}
}

func (r *resolver) header(msg *model.Message, n *node) {
	octets, err := hex.DecodeString(strings.ReplaceAll(r.Text(n), " ", ""))
	if err != nil || len(octets) == 0 {
		r.Fail(n, `a header is octets in hexadecimal, such as "06" or "16 86"`)
		return
	}
	for _, other := range r.t.Messages {
		if other.Header != nil && (bytes.HasPrefix(other.Header, octets) || bytes.HasPrefix(octets, other.Header)) {
			r.Fail(n, "a receiver could not tell this header from that of %s; change one", other.Name)
		}
	}
	msg.Header = octets
}

// layouts lists the wire layouts that can carry each kind.
var layouts = map[model.Kind][]string{
	model.Bool: {"V 1"}, model.Enumerated: {"V 1"}, model.Token: {"V 2"}, model.Int: {"V 1", "V 2", "V 4"},
	model.Identity: {"LV", "LV-E"}, model.Text: {"LV", "LV-E"}, model.Opaque: {"LV", "LV-E"},
}

func (r *resolver) wire(n *node, t model.Type) model.Wire {
	switch allowed := layouts[t.Kind]; {
	case t.Kind == model.Invalid:
	case allowed == nil:
		r.Fail(n, "type %s has no wire layout; remove the message's header", t)
	case !slices.Contains(allowed, r.Text(n)):
		r.Fail(n, "type %s cannot be laid out as %q; use %s", t, n.Text, strings.Join(allowed, " or "))
	case n.Text == "LV":
		return model.Wire{Length: 1}
	case n.Text == "LV-E":
		return model.Wire{Length: 2}
	default:
		size, _ := strconv.Atoi(n.Text[2:]) // one of layouts
		return model.Wire{Size: size}
	}
	return model.Wire{}
}
