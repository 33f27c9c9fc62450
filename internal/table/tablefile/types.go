package tablefile

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

func (r *resolver) enums(n *node) {
	for _, e := range r.Entries(n) {
		r.checkName(e.Key, identifier)
		// A table may have types called time and duration, from before the format had.
		if t, taken := r.types()[e.Key.Text]; taken && t.Kind < model.Duration {
			r.Fail(e.Key, "%q is a built-in type; choose another name", e.Key.Text)
		}
		enum := &model.Enum{Decl: model.Decl{Name: e.Key.Text, Index: len(r.t.Enums), Pos: e.Key.Pos}}
		for j, v := range r.Entries(e.Value) {
			d, body := r.declare(v, j, identifier, "value", "code", "title", "phrases")
			value := &model.EnumValue{Decl: d, Code: j}
			if code := body.Get("code"); code != nil {
				value.Code = r.Int(code, 0, math.MaxUint16)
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
	for _, k := range []model.Kind{model.Bool, model.Int, model.Token, model.Identity, model.Text, model.Opaque, model.Set, model.Queue, model.TokenSet, model.Duration, model.Time} {
		types[model.Type{Kind: k}.String()] = model.Type{Kind: k}
	}
	for _, size := range []int{16, 32} {
		t := model.Type{Kind: model.Ordinal, Size: size}
		types[t.String()] = t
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
	if rest, isList := strings.CutPrefix(name, "list of "); isList {
		if t, ok = r.listType(n, rest), true; t.Kind == model.Invalid {
			return t
		}
	}
	switch {
	case name == "":
	case !ok:
		r.Fail(n, "unknown type %q%s", name, diag.Suggest(name, slices.Sorted(maps.Keys(r.types()))))
	case slices.Contains(barred, t.Kind):
		r.Fail(n, "%s cannot be of type %s", where, t)
	}
	return t
}

func (r *resolver) listType(n *node, text string) model.Type {
	count, name, _ := strings.Cut(text, " ")
	size, err := strconv.Atoi(count)
	if err != nil || size < 1 || size > model.MaxList {
		r.Fail(n, `write "list of N RECORD", where N is the most entries, from 1 to %d`, model.MaxList)
	} else if record := model.Lookup(&r.Errs, n.Pos, "record", name, r.t.Records); record != nil {
		return model.Type{Kind: model.List, Record: record, Size: size}
	}
	return model.Type{}
}

func (r *resolver) records(n *node) {
	for _, e := range r.Entries(n) {
		d, body := r.declare(e, len(r.t.Records), identifier, "record", "fields!", "key", "order", "title", "phrases")
		if _, taken := r.types()[d.Name]; taken {
			r.Fail(e.Key, "%q already names a type; choose another name", d.Name)
		}
		record := &model.Record{Decl: d}
		for _, e := range r.Entries(body.Get("fields")) {
			f, body := r.field(e, "a record's field", model.Set, model.Queue, model.TokenSet, model.List)
			if body.Get("wire") != nil {
				r.element(f, body)
			}
			if record.Layout = append(record.Layout, f); f.Type.Kind != model.Position {
				record.Fields = append(record.Fields, f)
			}
		}
		if len(record.Fields) == 0 {
			r.Fail(e.Key, "record %s needs a field, for its key", d.Name)
			continue
		}
		if n := body.Get("key"); n != nil {
			if key := model.Lookup(&r.Errs, n.Pos, "field", r.Text(n), record.Fields); key != nil {
				record.Fields = joined([]*model.Field{key}, record.Fields)
			}
		}
		record.Fields = joined(nil, record.Fields)
		if key := record.Fields[0]; key.Type.Kind == model.Opaque {
			r.Errs.Add(key.Pos, "%s is the key of %s, but opaque values are never compared", key.Name, d.Name)
		}
		if n := body.Get("order"); n != nil {
			if record.Order = model.Lookup(&r.Errs, n.Pos, "field", r.Text(n), record.Fields); record.Order != nil && !ordered(record.Order.Type) {
				r.Fail(n, "%s is %s, which has no order", n.Text, record.Order.Type)
			}
		}
		r.t.Records = append(r.t.Records, record)
	}
}

// ordered reports whether values of a type compare with <.
func ordered(t model.Type) bool {
	return t.Kind == model.Int || t.Kind == model.Duration || t.Relative()
}
