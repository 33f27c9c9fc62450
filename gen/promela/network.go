package promela

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// packetLayout packs a message into as few bits as it needs: its kind, from 1,
// and then the cells of its fields.
type packetLayout struct {
	kindBits int
	widths   []int // of each word
	places   map[*model.Message][]place
}

type place struct {
	t                  model.Type
	field              *model.Field
	name               string // of the macro that gets it
	word, shift, width int
}

// bias makes a number with a sign unsigned in a packet.
func (p place) bias() int {
	if signed(p.t) {
		return 1 << (p.width - 1)
	}
	return 0
}

func (p place) get(word string) string { return p.name + "(" + word + ")" }

func (x *export) layOutPackets() {
	p := &x.packet
	p.kindBits, p.places = bitsFor(len(x.Table.Messages)), map[*model.Message][]place{}
	p.widths = []int{p.kindBits}
	for _, m := range x.Table.Messages {
		at := place{shift: p.kindBits}
		for _, f := range m.Fields {
			for _, c := range x.spread(f.Type, 0, 0, f.Name) {
				at.t, at.field, at.name = c.t, f, x.name("get", m.Name, strings.TrimPrefix(c.name, "v_"))
				if at.width = x.width(c.t); at.shift+at.width > maxBits {
					at.word, at.shift = at.word+1, 0
				}
				if at.word == len(p.widths) {
					p.widths = append(p.widths, 0)
				}
				p.places[m] = append(p.places[m], at)
				at.shift += at.width
				p.widths[at.word] = max(p.widths[at.word], at.shift)
			}
		}
	}
}

// unpack words the cells of one field of a packet.
func (x *export) unpack(m *model.Message, f *model.Field, word func(int) string) (words []string) {
	for _, at := range x.packet.places[m] {
		if at.field == f {
			words = append(words, at.get(word(at.word)))
		}
	}
	return words
}

// slot words one word of the packet in a slot of the network.
func slot(at string) func(word int) string {
	return func(word int) string { return fmt.Sprintf("net%d[%s]", word, at) }
}

// held returns the scratch words that hold a packet.
func (x *export) held(kind string) func(word int) string {
	return func(word int) string { return x.temporary(kind, strconv.Itoa(word)) }
}

// eachWord joins what term gives for each word of a packet.
func (x *export) eachWord(separator string, term func(word int) string) string {
	all := terms(len(x.packet.widths), separator, term)
	return all[1 : len(all)-1]
}

func (x *export) move(to, from func(int) string) string {
	return x.eachWord("; ", func(w int) string { return to(w) + " = " + from(w) })
}

// send packs a draft, and puts it on the links that it goes by.
func (s scope) send(o *core.Output) (c code) {
	x, msg := s.x, o.Slot.Message
	heard := make([]string, len(s.role.members))
	for i, from := range s.role.members {
		links, set := x.Routes(from.Index, msg, 0), 0
		if o.To != nil {
			links = append(links, x.Routes(from.Index, msg, model.ActorID(from.Index))...)
		}
		for _, link := range links {
			set |= 1 << x.Links[link].To
		}
		heard[i] = strconv.Itoa(set)
	}
	receivers := lookUp(s.index, 0, heard)
	if receivers == "0" {
		return nil
	} else if o.To != nil {
		receivers += " & " + x.asSet(o.To.Type, s.expr(o.To))
	}
	parts, values := make([][]string, len(x.packet.widths)), s.place(o.Slot, nil)
	parts[0] = []string{x.name("msg", msg.Name)}
	for i, at := range x.packet.places[msg] {
		if at.bias() > 0 {
			values[i] = fmt.Sprintf("(%s + %d)", values[i], at.bias())
		}
		parts[at.word] = append(parts[at.word], fmt.Sprintf("(%s << %d)", values[i], at.shift))
	}
	for w, part := range parts {
		if part == nil {
			part = []string{"0"}
		}
		c = append(c, do("%s = %s", x.held("out")(w), strings.Join(part, " | "))...)
	}
	return slices.Concat(c, do("%s = %s", x.hide("receivers"), receivers), long(24+2*len(parts), "transmit()"))
}

// writeNetwork declares the links and the packets on them.
func (x *export) writeNetwork(out *text) {
	out.line("")
	out.line("/* A packet is a message's kind and fields, packed. */")
	out.line("#define kind(p) ((p) & %d)", 1<<x.packet.kindBits-1)
	for _, m := range x.Table.Messages {
		out.line("#define %s %d", x.name("msg", m.Name), m.Index+1)
		for _, at := range x.packet.places[m] {
			value := fmt.Sprintf("(((p) >> %d) & %d)", at.shift, 1<<at.width-1)
			if at.bias() > 0 {
				value = fmt.Sprintf("(%s - %d)", value, at.bias())
			}
			out.line("#define %s(p) %s", at.name, value)
		}
	}
	if len(x.Links) == 0 {
		return
	}
	out.line("")
	out.line("/* A link is %d slots, the empty ones last. They are no chan, since any packet may be lost or overtake.", x.InFlight)
	for i, l := range x.Links {
		out.line(" *   %d is from %s to %s", i, remark(x.Members[l.From].Name), remark(x.Members[l.To].Name))
	}
	out.line(" */")
	for w, width := range x.packet.widths {
		out.line("%s net%d[%d];", storage(width), w, x.InFlight*len(x.Links))
		out.line("hidden %s old_net%d[%d];", storage(width), w, x.InFlight*len(x.Links))
	}
	var senders []string
	for from := range x.Members {
		var links []string
		for to := range x.Members {
			links = append(links, strconv.Itoa(max(slices.Index(x.Links, world.Link{From: from, To: to}), 0)))
		}
		senders = append(senders, lookUp("(to)", 1, links))
	}
	out.line("#define link_between(from, to) %s", lookUp("(from)", 1, senders))
	x.writeLinkOperations(out)
}

func (x *export) writeLinkOperations(out *text) {
	k, i, to, packet := x.InFlight, x.temporary("slot", "index"), x.hide("receiver"), x.held("out")
	here, before := slot(i), slot(i+" - 1")
	passes := before(0) + " == 0"
	if x.Spec.Network.Reordering {
		out.line("/* Order makes no difference here, so a link is kept sorted. */")
		passes = "false"
		for w := len(x.packet.widths) - 1; w >= 0; w-- {
			passes = join("||", before(w)+" < "+packet(w), join("&&", before(w)+" == "+packet(w), passes))
		}
		if len(x.scales) > 0 { // renumbering keeps the order only within a kind
			passes = fmt.Sprintf("(kind(%s) < kind(%s) || kind(%[1]s) == kind(%[2]s) && %[3]s)", before(0), packet(0), passes)
		}
	}
	out.block("inline transmit() {", "}", func() {
		out.line("%s = 1;", to)
		out.line("do")
		out.block(fmt.Sprintf(":: %s >= only(%s) ->", x.hide("receivers"), to), "", func() {
			out.line("%s = %d * link_between(self, %s) + %d;", i, k, to, k-1)
			out.line("if")
			out.line(":: !(receivers & only(%s))", to)
			out.line(":: (receivers & only(%s)) && %s != 0 -> %s = true", to, here(0), x.hide("blocked"))
			out.block(":: else ->", "", func() {
				out.line("do :: %s %% %d > 0 && %s -> %s; %[1]s-- :: else -> break od;", i, k, passes, x.move(here, before))
				out.line("%s", x.move(here, packet))
			})
			out.line("fi;")
			out.line("%s++", to)
		})
		out.line(":: else -> break")
		out.line("od; skip")
	})
	out.block("inline take(place) {", "}", func() {
		out.line("%s = place;", i)
		out.line("do :: %s %% %d < %d -> %s; %[1]s++ :: else -> break od;", i, k, k-1, x.move(here, slot(i+" + 1")))
		out.line("%s", x.move(here, func(int) string { return "0" }))
	})
}

// copyNetwork copies every slot between the arrays whose names have two prefixes.
func (x *export) copyNetwork(to, from string) code {
	if len(x.Links) == 0 {
		return nil
	}
	i := x.temporary("slot", "index")
	body := x.eachWord("; ", func(w int) string { return to + slot(i)(w) + " = " + from + slot(i)(w) })
	return long(8+len(x.packet.widths), "%s = 0; do :: %[1]s < %d -> %s; %[1]s++ :: else -> break od; skip", i, len(x.Links)*x.InFlight, body)
}
