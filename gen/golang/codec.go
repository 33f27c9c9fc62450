package golang

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

// wired returns the messages that have a wire layout.
func (g *generator) wired() []*model.Message {
	return slices.DeleteFunc(slices.Clone(g.Messages), func(m *model.Message) bool { return m.Header == nil })
}

func octets(data []byte) []jen.Code {
	return each(data, func(b byte) jen.Code { return jen.Id(fmt.Sprintf("0x%02x", b)) })
}

var dataParam = jen.Id("data").Index().Byte()

func (g *generator) codecs(f *jen.File) {
	declare(f, "Message is a pointer to a message that has a wire layout.").Type().Id("Message").Interface(
		jen.Id("Event"), jen.Qual("fmt", "Stringer"), jen.Qual("encoding", "BinaryMarshaler"), jen.Qual("encoding", "BinaryUnmarshaler"),
	)
	cases := each(g.wired(), func(msg *model.Message) jen.Code {
		return jen.Case(jen.Qual("bytes", "HasPrefix").Call(jen.Id("data"), jen.Index().Byte().Values(octets(msg.Header)...))).
			Block(jen.Id("msg").Op("=").New(jen.Id(g.of[msg])))
	})
	declare(f, "Decode reads a message, and passes over any octets after its last field. The message shares no memory with data. An error wraps [ErrUnknownMessage], [ErrTruncated] or [ErrInvalid].").
		Func().Id("Decode").Params(dataParam).Params(jen.Id("Message"), jen.Error()).Block(
		jen.Var().Id("msg").Id("Message"),
		jen.Switch().Block(append(cases, jen.Default().Block(jen.Return(jen.Nil(), jen.Qual("fmt", "Errorf").Call(
			jen.Lit("%w: it starts [% .4x]"), jen.Id("ErrUnknownMessage"), jen.Id("data")))))...),
		jen.If(jen.Err().Op(":=").Id("msg").Dot("UnmarshalBinary").Call(jen.Id("data")), jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Err())),
		jen.Return(jen.Id("msg"), jen.Nil()),
	)
	listed := map[*model.Enum]bool{nil: true}
	for _, msg := range g.wired() {
		for _, field := range msg.Fields {
			if e := field.Type.Enum; !listed[e] {
				listed[e] = true
				declare(f).Var().Id(g.private[e] + "Codes").Op("=").Index().Int().
					Values(each(e.Values, func(v *model.EnumValue) jen.Code { return jen.Lit(v.Code) })...)
			}
		}
		g.codec(f, msg)
	}
}

// layout draws a message's octets, as a block of a comment.
func layout(msg *model.Message) *jen.Statement {
	s := jen.Comment("//").Line().Commentf("//\tV %-3d header % x", len(msg.Header), msg.Header).Line()
	for _, f := range msg.Fields {
		form := []string{fmt.Sprintf("V %d", f.Wire.Size), "LV", "LV-E"}[f.Wire.Length]
		s.Commentf("//\t%-5s %s", form, f.Name).Line()
	}
	return s
}

func (g *generator) codec(f *jen.File, msg *model.Message) {
	name, header := g.of[msg], octets(msg.Header)
	writes := []jen.Code{jen.Id("w").Op(":=").Id("newWriter").Call(append([]jen.Code{jen.Lit(msg.Name)}, header...)...)}
	var reads []jen.Code
	for _, field := range msg.Fields {
		kind, args := g.wireKind(field)
		value, read := jen.Id("m").Dot(g.of[field]), jen.Id("r").Dot("read"+kind).Call(args...)
		if field.Type.Kind == model.Enumerated {
			value, read = jen.Int().Call(value), g.goType(field.Type).Call(read)
		}
		writes = append(writes, jen.Id("w").Dot("write"+kind).Call(append(slices.Clone(args), value)...))
		reads = append(reads, jen.Id(g.of[field]).Op(":").Add(read))
	}
	declare(f, "MarshalBinary returns the message's octets. A field that is absent or does not fit is an error.").Add(layout(msg)).
		Add(method("m "+name, "MarshalBinary")).Params(jen.Index().Byte(), jen.Error()).
		Block(append(writes, jen.Return(jen.Id("w").Dot("finish").Call()))...)
	declare(f, "UnmarshalBinary reads the message as [Decode] does. After an error, m is as it was.").
		Add(method("m *"+name, "UnmarshalBinary", dataParam)).Error().Block(
		jen.Id("r").Op(":=").Id("newReader").Call(append([]jen.Code{jen.Lit(msg.Name), jen.Id("data")}, header...)...),
		jen.Id("read").Op(":=").Id(name).Add(tall(reads...)),
		jen.If(jen.Id("r").Dot("err").Op("==").Nil()).Block(jen.Op("*").Id("m").Op("=").Id("read")),
		jen.Return(jen.Id("r").Dot("err")),
	)
	for _, field := range msg.Fields {
		getter := g.private[field]
		g.getter(f, getter+" returns the field, for code that holds a [Message].", method("m "+name, getter), field.Type, jen.Id("m").Dot(g.of[field]))
	}
}

// wireKind returns how the names of a field's read and write methods end, and
// the arguments that they share.
func (g *generator) wireKind(f *model.Field) (string, []jen.Code) {
	name := jen.Lit(f.Name)
	switch f.Type.Kind {
	case model.Bool:
		return "Bool", []jen.Code{name}
	case model.Token:
		return "Token", []jen.Code{name}
	case model.Int:
		return "Int", []jen.Code{name, jen.Lit(f.Wire.Size)}
	case model.Enumerated:
		return "Choice", []jen.Code{name, jen.Id(g.private[f.Type.Enum] + "Codes")}
	case model.Opaque:
		return "Opaque", []jen.Code{name, jen.Lit(f.Wire.Length)}
	}
	return "Text", []jen.Code{name, jen.Lit(f.Wire.Length)}
}

func (g *generator) fuzzTarget(f *jen.File) {
	fatal := func(t, format string, args ...jen.Code) jen.Code {
		return jen.Id(t).Dot("Fatalf").Call(append([]jen.Code{jen.Lit(format)}, args...)...)
	}
	marshal := jen.List(jen.Id("wire"), jen.Err()).Op(":=").Id("msg").Dot("MarshalBinary").Call()
	declare(f, "FuzzDecode holds that Decode never panics, and that what it accepts encodes to the octets that it came from.").
		Func().Id("FuzzDecode").Params(jen.Id("f").Op("*").Qual("testing", "F")).Block(
		jen.For(jen.List(jen.Id("_"), jen.Id("msg")).Op(":=").Range().Index().Id("Message").Add(tall(each(g.wired(), g.sampleMessage)...))).Block(
			marshal,
			jen.If(jen.Err().Op("!=").Nil()).Block(fatal("f", "%v: %v", jen.Id("msg"), jen.Err())),
			jen.If(jen.List(jen.Id("back"), jen.Err()).Op(":=").Id("Decode").Call(jen.Id("wire")),
				jen.Err().Op("!=").Nil().Op("||").Id("back").Dot("String").Call().Op("!=").Id("msg").Dot("String").Call(),
			).Block(fatal("f", "%v comes back as %v, %v", jen.Id("msg"), jen.Id("back"), jen.Err())),
			jen.Id("f").Dot("Add").Call(jen.Id("wire")),
			jen.Id("f").Dot("Add").Call(jen.Id("wire").Index(jen.Empty(), jen.Len(jen.Id("wire")).Op("-").Lit(1))),
		),
		jen.Id("f").Dot("Fuzz").Call(jen.Func().Params(jen.Id("t").Op("*").Qual("testing", "T"), dataParam).Block(
			jen.List(jen.Id("msg"), jen.Err()).Op(":=").Id("Decode").Call(jen.Id("data")),
			orReturn(),
			jen.If(marshal, jen.Err().Op("!=").Nil().Op("||").Op("!").Qual("bytes", "HasPrefix").Call(jen.Id("data"), jen.Id("wire"))).Block(
				fatal("t", "% x gives %v, which gives % x, %v", jen.Id("data"), jen.Id("msg"), jen.Id("wire"), jen.Err())),
		)),
	)
}
