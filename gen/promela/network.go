package promela

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// packetLayout packs a message into as few bits as it needs: its kind, from 1,
// and then its fields. One word is nearly always enough.
type packetLayout struct {
	kindBits int
	widths   []int // of each word
	places   map[*model.Field]place
}

type place struct{ word, shift, width int }

// intBias makes a 16-bit int unsigned in a packet.
const intBias = 1 << 15

func (x *export) layOutPackets() {
	p := &x.packet
	p.kindBits, p.places = bitsFor(len(x.Table.Messages)), map[*model.Field]place{}
	p.widths = []int{p.kindBits}
	for _, m := range x.Table.Messages {
		at := place{shift: p.kindBits}
		for _, f := range m.Fields {
			if at.width = x.width(f.Type); at.shift+at.width > maxBits {
				at.word, at.shift = at.word+1, 0
			}
			if at.word == len(p.widths) {
				p.widths = append(p.widths, 0)
			}
			p.places[f] = at
			at.shift += at.width
			p.widths[at.word] = max(p.widths[at.word], at.shift)
		}
	}
}

// slot words one word of the packet in a slot of the network.
func slot(at string) func(word int) string {
	return func(word int) string { return fmt.Sprintf("net%d[%s]", word, at) }
}

// held returns the scratch words that hold a packet.
func (x *export) held(kind string, names ...string) func(word int) string {
	return func(word int) string { return x.temporary(kind, append(slices.Clip(names), strconv.Itoa(word))...) }
}

// eachWord joins what term gives for each word of a packet.
func (x *export) eachWord(separator string, term func(word int) string) string {
	all := terms(len(x.packet.widths), separator, term)
	return all[1 : len(all)-1]
}

func (x *export) move(to, from func(int) string) string {
	return x.eachWord("; ", func(w int) string { return to(w) + " = " + from(w) })
}

// writeGenerate packs an outgoing message into its scratch words.
func (s scope) writeGenerate(out *text, step *model.Step) {
	parts := make([][]string, len(s.x.packet.widths))
	parts[0] = []string{s.x.name("msg", step.Message.Name)}
	for _, a := range step.Fields {
		value, at := s.expr(a.Value), s.x.packet.places[a.Field]
		if a.Field.Type.Kind == model.Int {
			out.line("assert(fits(%s));", value)
			value = fmt.Sprintf("(%s + %d)", value, intBias)
		}
		parts[at.word] = append(parts[at.word], fmt.Sprintf("(%s << %d)", value, at.shift))
	}
	out.line("%s;", s.x.move(s.x.held("out", step.Message.Name), func(w int) string {
		if parts[w] == nil {
			return "0"
		}
		return strings.Join(parts[w], " | ")
	}))
}

// route is the way from the actors of a role to one receiver.
type route struct {
	to     *world.Member
	link   string // its number, in terms of the sender's index
	exists string // whether this sender has it
}

// routes returns where the messages of a role can go.
func (x *export) routes(r *role, msg *model.Message) (routes []route) {
	for _, to := range x.Members {
		link, last := "", ""
		var senders []string
		for i, from := range r.members {
			if l := slices.Index(x.Links, world.Link{From: from.Index, To: to.Index}); slices.Contains(x.Routes(from.Index, msg, 0), l) {
				senders, last = append(senders, fmt.Sprintf("me == %d", i)), strconv.Itoa(l)
				if link == "" {
					link = last
				} else {
					link = fmt.Sprintf("(me == %d -> %s : %s)", i, last, link)
				}
			}
		}
		switch len(senders) {
		case 0:
		case len(r.members):
			routes = append(routes, route{to, link, "true"})
		default:
			routes = append(routes, route{to, link, "(" + strings.Join(senders, " || ") + ")"})
		}
	}
	return routes
}

// reaches words whether a send goes by a route.
func (s scope) reaches(step *model.Step, r route) string {
	if step.To == nil {
		return r.exists
	}
	return join("&&", r.exists, contains(step.To.Type, s.expr(step.To), strconv.Itoa(s.x.ids[r.to])))
}

func (s scope) writeSend(out *text, step *model.Step) {
	packet := s.x.eachWord(", ", s.x.held("out", step.Message.Name))
	for _, r := range s.x.routes(s.role, step.Message) {
		out.when(s.reaches(step, r), fmt.Sprintf("put(%s, %s)", r.link, packet))
	}
}

// when writes a statement that is skipped unless a condition holds.
func (t *text) when(condition, statement string) {
	if condition == "true" {
		t.line("%s;", statement)
	} else {
		t.line("if :: %s -> %s :: else fi;", condition, statement)
	}
}

// room words whether the links can take all that a rule would send. It is asked
// before the rule runs, so it follows the rule's assignments on paper.
func (s scope) room(r *model.Rule) string {
	sent := make([][]string, len(s.x.Members))
	ways := make([]route, len(s.x.Members))
	for _, step := range r.Steps {
		switch step.Kind {
		case model.Store, model.Make, model.Clear, model.Add, model.Remove:
			s = s.knowing(s.x.name("v", step.Var.Name), s.assigned(step))
		case model.Send:
			for _, way := range s.x.routes(s.role, step.Message) {
				ways[way.to.Index], sent[way.to.Index] = way, append(sent[way.to.Index], s.reaches(step, way))
			}
		}
	}
	var fits []string
	for to, way := range ways {
		if sent[to] == nil {
			continue
		}
		limit := strconv.Itoa(s.x.InFlight)
		if r.Upon.Kind == model.Receive && s.x.Spec.Network.Echo {
			limit += fmt.Sprintf(" + (%s == freed)", way.link)
		}
		fits = append(fits, join("||", not(way.exists), fmt.Sprintf("(used(%s) + %s <= %s)", way.link, strings.Join(sent[to], " + "), limit)))
	}
	return join("&&", fits...)
}

// writeNetwork declares the links and the packets on them.
func (x *export) writeNetwork(out *text) {
	out.line("")
	out.line("/* A packet is a message's kind and fields, packed. */")
	out.line("#define kind(p) ((p) & %d)", 1<<x.packet.kindBits-1)
	for _, m := range x.Table.Messages {
		out.line("#define %s %d", x.name("msg", m.Name), m.Index+1)
		for _, f := range m.Fields {
			at := x.packet.places[f]
			value := fmt.Sprintf("(((p) >> %d) & %d)", at.shift, 1<<at.width-1)
			if f.Type.Kind == model.Int {
				value = fmt.Sprintf("(%s - %d)", value, intBias)
			}
			out.line("#define %s(p) %s", x.name("get", m.Name, f.Name), value)
		}
	}
	if len(x.Links) == 0 {
		return
	}
	k := x.InFlight
	out.line("")
	out.line("/* A link is %d slots, the empty ones last. They are no chan, since any packet may be lost or overtake.", k)
	for i, l := range x.Links {
		out.line(" *   %d is from %s to %s", i, remark(x.Members[l.From].Name), remark(x.Members[l.To].Name))
	}
	out.line(" */")
	for w, width := range x.packet.widths {
		storage := "int"
		if width <= 8 {
			storage = "byte"
		} else if width <= 15 {
			storage = "short"
		}
		out.line("%s net%d[%d];", storage, w, k*len(x.Links))
	}
	out.line("#define used(link) %s", terms(k, " + ", func(i int) string { return fmt.Sprintf("(net0[%d * (link) + %d] != 0)", k, i) }))
	x.writeLinkOperations(out)
}

func (x *export) writeLinkOperations(out *text) {
	k, i := x.InFlight, x.temporary("slot", "index")
	here, before := slot(i), slot(i+" - 1")
	packet := func(w int) string { return "p" + strconv.Itoa(w) }
	passes := before(0) + " == 0"
	if x.Spec.Network.Reordering {
		out.line("/* Order makes no difference here, so a link is kept sorted. */")
		passes = "false"
		for w := len(x.packet.widths) - 1; w >= 0; w-- {
			passes = join("||", before(w)+" < "+packet(w), join("&&", before(w)+" == "+packet(w), passes))
		}
	}
	out.block(fmt.Sprintf("inline put(link, %s) {", x.eachWord(", ", packet)), "}", func() {
		out.line("%s = %d * (link) + %d;", i, k, k-1)
		out.line("do :: %s %% %d > 0 && %s -> %s; %[1]s-- :: else -> break od;", i, k, passes, x.move(here, before))
		out.line("%s", x.move(here, packet))
	})
	out.block("inline take(at) {", "}", func() {
		out.line("%s = at;", i)
		out.line("do :: %s %% %d < %d -> %s; %[1]s++ :: else -> break od;", i, k, k-1, x.move(here, slot(i+" + 1")))
		out.line("%s", x.move(here, func(int) string { return "0" }))
	})
}
