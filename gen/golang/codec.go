package golang

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/codec"
)

// wired returns the messages that have a wire layout.
func (g *generator) wired() []*model.Message {
	return slices.DeleteFunc(slices.Clone(g.Messages), func(m *model.Message) bool { return !m.OnWire() })
}

// framed reports whether decoding takes more than a datagram, or gives more than a message.
func (g *generator) framed() bool {
	return slices.ContainsFunc(g.wired(), func(m *model.Message) bool { return m.RTCP != nil || m.Channel != "" })
}

func acknowledged(msg *model.Message) bool { return msg.RTCP != nil && msg.RTCP.Ack }

func (g *generator) codecs(f *file) {
	var coded []*model.Enum
	layouts := codes(g.wired(), func(msg *model.Message) jen.Code {
		return codec.Literal(msg, func(e *model.Enum) string {
			if !slices.Contains(coded, e) {
				coded = append(coded, e)
			}
			return g.private[e] + "Codes"
		})
	})
	f.doc("layouts has the table of each message.").array("layouts", "layout", rows(layouts))
	for _, e := range coded {
		f.doc().Var().Id(g.private[e] + "Codes").Op("=").Add(codec.CodesLiteral(e))
	}
	f.put(`
	// Message is a pointer to a message that has a wire layout.
	type Message interface {
		Event
		fmt.Stringer
		encoding.BinaryMarshaler
		encoding.BinaryUnmarshaler
	}

	// Decode reads a message, and passes over any octets after its last field. The message
	// shares no memory with data. An error wraps [ErrUnknownMessage], [ErrTruncated] or
	// [ErrInvalid].
	func Decode(data []byte) (Message, error) {
		ev, _, err := decode(layouts[:], "", data)
		if err != nil {
			return nil, err
		}
		return messageOf(ev)
	}`)
	if g.framed() {
		f.doc("DecodeOn is [Decode] for the messages of a channel; Decode's is \"\". Rest is what follows an RTCP packet, even one that is refused.").
			put(`func DecodeOn(channel string, data []byte) (msg Message, rest []byte, err error) {
			ev, rest, err := decode(layouts[:], channel, data)
			if err == nil {
				msg, err = messageOf(ev)
			}
			return msg, rest, err
		}`)
	}
	cases := codes(g.wired(), func(msg *model.Message) jen.Code {
		return jen.Case(jen.Lit(msg.Name)).Block(
			jen.Id("msg").Op(":=").Op("&").Id(g.of[msg]).Values(onlyIf(acknowledged(msg), keyed("AckRequested", jen.Id("ev").Dot("Ack")))),
			jen.Return(jen.Id("msg"), invoke("assign", jen.Id("msg").Dot("cells").Call(), jen.Id("ev").Dot("Values"))),
		)
	})
	f.doc().funcNamed("messageOf").Params(jen.Id("ev").Id("hostEvent")).Params(jen.Id("Message"), jen.Error()).
		Block(switchOn(jen.Id("ev").Dot("Name"), cases), jen.Return(jen.Nil(), jen.Id("ErrUnknownMessage")))
	for i, msg := range g.wired() {
		g.codec(f, i, msg)
	}
}

func (g *generator) codec(f *file, index int, msg *model.Message) {
	name, absent := g.of[msg], "A field that is absent or does not fit is an error."
	if msg.RTCP != nil {
		absent = "A field that is absent is left out, and one that does not fit is an error."
	} else if slices.ContainsFunc(msg.Fields, func(f *model.Field) bool { return f.Optional }) {
		absent = "A field that does not fit, or is absent and not optional, is an error."
	}
	layout := jen.Code(jen.Id("layouts").Index(jen.Lit(index)))
	ev := jen.Id("hostEvent").Values(keyed("Values", invoke("valuesOf", member("cells").Call())), onlyIf(acknowledged(msg), keyed("Ack", member("AckRequested"))))
	f.doc("MarshalBinary returns the message's octets. "+absent).
		method("m", jen.Id(name), "MarshalBinary").Params().Params(jen.Index().Byte(), jen.Error()).Block(jen.Return(jen.Add(layout).Dot("encode").Call(ev)))
	f.doc("UnmarshalBinary reads the message as [Decode] does. After an error, m is as it was.").
		method("m", pointer(name), "UnmarshalBinary").Params(jen.Id("data").Index().Byte()).Error().
		Add(inline(jen.Return(invoke("unmarshal", jen.Id("m"), jen.Op("&").Add(layout), jen.Id("data")))))
	for _, field := range msg.Fields {
		g.getter(f, g.private[field]+" returns the field, for code that holds a [Message].", jen.Id(name), g.private[field], field.Type, member(g.of[field]))
	}
	if index == len(g.wired())-1 {
		f.put(`
		func unmarshal[M any](m *M, l *layout, data []byte) error {
			ev, err := l.decode(data)
			if err != nil {
				return err
			}
			read, err := messageOf(ev)
			if own, ok := any(read).(*M); ok && err == nil {
				*m = *own
			}
			return err
		}`)
	}
}

func (g *generator) fuzzTarget(f *file) {
	seeds := codes(g.wired(), func(msg *model.Message) jen.Code {
		_, code := g.sampleMessage(msg)
		return jen.Values(jen.Lit(msg.Channel), code)
	})
	f.doc("FuzzDecode holds that decoding never panics, and that what it accepts is the same when it has been encoded and decoded again.").
		funcNamed("FuzzDecode").Params(jen.Id("f").Op("*").Qual("testing", "F")).Block(
		source(`again := func(t testing.TB, channel string, msg Message) []byte {
			wire, err := msg.MarshalBinary()
			if err != nil {
				t.Fatalf("%v: %v", msg, err)
			}
			ev, _, err := decode(layouts[:], channel, wire)
			if back, _ := messageOf(ev); err != nil || back.String() != msg.String() {
				t.Fatalf("%v gives % x, which comes back as %v, %v", msg, wire, back, err)
			}
			return wire
		}`),
		jen.For(jen.List(jen.Id("_"), jen.Id("seed")).Op(":=").Range().Index().Struct(jen.Id("channel").String(), jen.Id("msg").Id("Message")).Add(rows(seeds))).Block(
			source(`wire := again(f, seed.channel, seed.msg)
			f.Add(seed.channel, wire)
			f.Add(seed.channel, wire[:len(wire)-1])`),
		),
		source(`f.Fuzz(func(t *testing.T, channel string, data []byte) {
			if ev, _, err := decode(layouts[:], channel, data); err == nil {
				msg, err := messageOf(ev)
				if err != nil {
					t.Fatalf("% x: %v", data, err)
				}
				again(t, channel, msg)
			}
		})`),
	)
}
