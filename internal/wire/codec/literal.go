package codec

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

// Literal returns a message's layout as Go, for a package that has the files of
// [Source]. Codes names the variable that holds [CodesLiteral] of an enumeration.
func Literal(msg *model.Message, codes func(*model.Enum) string) jen.Code {
	l := layoutOf(msg)
	framing := jen.Id("header").ValuesFunc(func(g *jen.Group) {
		for _, octet := range msg.Header {
			g.Add(number("%#02x", octet))
		}
	})
	if p, ok := l.framing.(appPacket); ok {
		framing = jen.Id("appPacket").Values(keyed("name", jen.Lit(p.name)), keyed("subtype", number("%d", p.subtype)), unlessZero("ack", p.ack))
	}
	return jen.Values(keyed("name", jen.Lit(l.name)), unlessZero("channel", l.channel), keyed("framing", framing), keyed("fields", fieldsLiteral(msg.Fields, codes)))
}

// rows is a composite literal that has a line for each element.
var rows = jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}

// CodesLiteral returns an enumeration's codes as Go.
func CodesLiteral(e *model.Enum) jen.Code {
	return jen.Index().Id("wireCode").CustomFunc(rows, func(g *jen.Group) {
		for _, v := range e.Values {
			g.Values(jen.Lit(v.Name), number("%d", uint64(v.Code)))
		}
	})
}

var kindNames = strings.Fields("wireBool wireInt wireDuration wirePosition wireList wireToken wireChoice wireText wireOpaque")

func fieldsLiteral(fields []*model.Field, codes func(*model.Enum) string) jen.Code {
	var all []jen.Code
	for i, w := range fieldsOf(fields) {
		items := []jen.Code{keyed("name", jen.Lit(w.name)), keyed("kind", jen.Id(kindNames[w.kind])), unlessZero("ssrc", w.ssrc)}
		if w.tagged {
			items = append(items, keyed("tagged", jen.True()), keyed("id", number("%d", w.id)))
		}
		items = append(items, unlessZero("size", w.size), unlessZero("length", w.length), unlessZero("spare", w.spare))
		if w.mask != 0 {
			items = append(items, keyed("mask", number("%#04x", w.mask)))
		}
		if w.unit != 0 {
			items = append(items, keyed("unit", number("%d", w.unit)))
		}
		items = append(items, unlessZero("optional", w.optional), unlessZero("most", w.most), unlessZero("key", w.key))
		if t := fields[i].Type; t.Enum != nil {
			items = append(items, keyed("codes", jen.Id(codes(t.Enum))))
		} else if t.Record != nil {
			items = append(items, keyed("record", fieldsLiteral(t.Record.Layout, codes)))
		}
		all = append(all, jen.Values(items...))
	}
	return jen.Index().Id("wireField").Custom(rows, all...)
}

// number is an untyped constant, which jen.Lit makes only of an int.
func number[T ~byte | ~int64 | ~uint64](verb string, n T) jen.Code {
	return jen.Id(fmt.Sprintf(verb, n))
}

func keyed(key string, value jen.Code) jen.Code { return jen.Id(key).Op(":").Add(value) }

// unlessZero is an element of a struct literal, or nothing for the zero value.
func unlessZero[T bool | int | string](key string, value T) jen.Code {
	var zero T
	if value == zero {
		return jen.Null()
	}
	return keyed(key, jen.Lit(value))
}
