package grammar

import (
	"cmp"
	"slices"
	"strings"

	rd "example.com/shall/internal/text/reading"
)

var (
	generating = must("(generate|create|build) MESSAGE")
	sendingOne = must("(send [again]|resend|retransmit|forward|generate and send) [received] (MESSAGE|MEDIA) [again] [*]")
	toAll      = must("(to|toward) [all] other [*] (participants|participant|clients|client|ues|users)|(to|toward) all [*] (participants|clients)" +
		"|in response to request message")
	forNext   = must("for next [pending] request in LIST")
	toSomeone = must("(to|toward|over) *")
)

// messageAction reads a step that builds or sends a message.
func (r *reader) messageAction(ws words) []*rd.Step {
	if p, ok := generating.Match(ws); ok {
		return []*rd.Step{{Verb: rd.Generate, Thing: r.thing(p[0])}}
	}
	p, ok := sendingOne.Match(ws)
	if !ok {
		return nil
	}
	s, rest := &rd.Step{Verb: rd.Send, Thing: r.thing(p[0])}, p[1]
	s.Thing = cmp.Or(r.sameMessage(s.Thing, slices.Concat(r.unsent, r.receives())...), s.Thing)
	made := slices.Contains(r.built, s.Thing) || slices.Contains(r.unsent, s.Thing)
	switch s.Builds = !made || ws.At(0) == "generate"; {
	case made:
	case ws.Has("again") || ws.At(0) == "resend" || ws.At(0) == "retransmit":
		s.Verb, s.Builds = rd.Resend, false
	case ws.At(0) == "forward" && !slices.Contains(r.receives(), s.Thing):
		r.remark(rd.Description, "no %s message is at hand to forward, so one without fields is sent", s.Thing.Title)
	case slices.Contains(r.receives(), s.Thing):
		s.Text = forwardText
	}
	if after, ok := forNext.Cut(rest); ok { // its fields say so again
		r.note("%s goes out %s.", s.Thing.Title, rest[:len(rest)-len(after)].Text())
		rest = after
	}
	if s.Verb == rd.Resend && rest.At(0) == "sent" {
		rest = rest[1:]
	}
	if i := rest.Index("with", "including"); i >= 0 && (rest[i:].Has("field", "ie") || i == 0 || ackBit.Is(rest[i+1:])) {
		fields, address := rest[i+1:], rest[:i:i]
		if to := slices.IndexFunc(fields, func(w word) bool { return w.Comma && (w.Key == "to" || w.Key == "toward") }); to > 0 && i == 0 {
			fields, address = fields[:to:to], fields[to:]
		}
		building := r.building
		r.building = s.Thing
		s.Steps = r.including(fields)
		if r.building, s.Builds, rest = building, s.Verb == rd.Send, address; s.Steps == nil {
			return nil
		}
	}
	if !r.address(s, rest) {
		return nil
	}
	if s.Value == nil { // the table may have a term for what the clause that it refers to says
		for _, t := range slices.Concat(r.reach(rd.Term)...) {
			if t.Type.Base == rd.Identity && t.Place.Clause != "" && t.Place.Clause == citedClause(first(cites(ws))) {
				s.Value = rd.Ref(t)
			}
		}
	}
	return []*rd.Step{s}
}

const forwardText = "forward"

// address reads to whom a message goes. To all others is to the group.
func (r *reader) address(s *rd.Step, ws words) bool {
	if len(ws) == 0 {
		return true
	}
	want := &rd.Thing{Type: rd.Type{Base: rd.Identity}}
	if s.Value = r.claimedValue(ws, want); s.Value != nil {
		return true
	}
	if p, ok := toAll.Match(ws); ok && (p[0] == nil || r.isSomeone(p[0])) {
		return true
	}
	p, ok := toSomeone.Match(ws)
	if !ok {
		return false
	}
	if isPlural(p[0]) && isHostText(p[0]) && !speaksOfStored(p[0]) { // whom the host picks from the group
		r.note("Step %s sends %s %s.", r.at.Number, s.Thing.Title, ws.Text())
		return true
	}
	if s.Value = r.exactValue(p[0], want); s.Value == nil && p[0].At(0) == "sender" {
		s.Value = r.attributeOf(p[0], want)
	}
	if s.Value == nil && ws.At(0) == "over" {
		s.Value = r.hostValue(ws, want)
	} else if s.Value == nil && !p[0].Has(messageWord) || p[0].Has("that", "which", "whose") {
		s.Value = r.hostValue(p[0], want)
	}
	return s.Value != nil && s.Value.Type == want.Type
}

// track notes what a step that has been read does with messages.
func (r *reader) track(s *rd.Step) {
	switch s.Verb {
	case rd.Generate:
		r.built, r.unsent = append(r.built, s.Thing), append(r.unsent, s.Thing)
	case rd.Send:
		r.unsent = slices.DeleteFunc(slices.Clone(r.unsent), func(m *rd.Thing) bool { return m == s.Thing })
	}
}

// completeMessage adds the fields that no step sets: the sender's own SSRC, and
// all those of a message that is passed on.
func (r *reader) completeMessage(s *rd.Step) {
	if s.Verb == rd.Send && !s.Builds {
		return
	}
	isSet := func(f *rd.Thing) bool {
		return slices.ContainsFunc(s.Steps, func(s *rd.Step) bool { return s.Verb == rd.Set && s.Thing == f })
	}
	forwards := s.Text == forwardText && !slices.ContainsFunc(s.Steps, func(inner *rd.Step) bool { return inner.Place != s.Place })
	var implied []*rd.Step
	for _, f := range s.Thing.All(rd.Field) {
		switch {
		case isSet(f):
		case forwards:
			implied = append(implied, &rd.Step{Verb: rd.Set, Place: s.Place, Thing: f, Value: rd.Ref(f), Implied: true})
		case f.Header:
			implied = append(implied, &rd.Step{Verb: rd.Set, Place: s.Place, Thing: f, Value: r.ownSSRC(), Implied: true})
		}
	}
	s.Steps = append(implied, s.Steps...)
}

var (
	settingField = must("set * (to|with|as) *")
	settingBare  = must("set * (ie|field) *")
	// The one bit of a packet that is the transport's business.
	ackBit    = must("(first bit in subtype [of MESSAGE]|acknowledgement bit) [is] [set] to NUMBER [GLOSS]")
	intoField = must("* (in|into) *")
	inFieldIs = must("in * (field|value) *")
	fieldIs   = must("* (set to|with|indicating|including) *")
	valueIs   = must("[* (value|type)] [is] [set to] *")
)

// fieldAction reads a step that sets a field of the message being built.
func (r *reader) fieldAction(ws words) []*rd.Step {
	if ws.At(0) != "set" && ws.At(0) != "include" {
		return nil
	}
	if ackBit.Is(ws[1:]) {
		return r.ackEffect(ws[1:])
	}
	if r.building == nil {
		if r.building = only(r.unsent); r.building == nil {
			return nil
		}
		defer func() { r.building = nil }()
	}
	if ws.At(0) == "include" {
		return r.including(ws[1:])
	}
	for _, host := range []bool{false, true} {
		for p := range settingField.Matches(ws) {
			if steps := r.set(p[0], p[1], host); steps != nil {
				return steps
			}
		}
	}
	if p, ok := settingBare.Match(ws); ok && storedWord.Is(p[1][:1]) { // the "to" is missing
		return r.set(ws[1:len(ws)-len(p[1])], p[1], false)
	}
	return nil
}

// ackEffect leaves it to the host to ask for an acknowledgement, or not to.
func (r *reader) ackEffect(ws words) []*rd.Step {
	p, _ := ackBit.Match(ws)
	title := map[string]string{"1": "ask for an acknowledgement", "0": "ask for no acknowledgement"}[p[1].Key()]
	if title == "" {
		return nil
	}
	if m := r.building; p[0] != nil || m != nil {
		if p[0] != nil {
			m = r.thing(p[0])
		}
		title += " of " + m.Title
	}
	return r.effect(plainWords(title))
}

// including reads what follows "include".
func (r *reader) including(ws words) []*rd.Step {
	if ackBit.Is(ws) {
		return r.ackEffect(ws)
	}
	if rest, ok := inMessage.CutEnd(ws); ok && ws[len(ws)-1].Class == messageWord && r.thing(ws[len(ws)-1:]) == r.building && !r.isReceived(r.building) {
		ws = rest
	}
	for _, host := range []bool{false, true} {
		if p, ok := inFieldIs.Match(ws); ok {
			outer, value := ws[1:len(ws)-len(p[1])], p[1]
			for inner := range intoField.Matches(value) { // a part of that field
				if f := only(r.fields(r.building, inner[1], false, false)); f != nil && inner[1][0].Open && r.isPartOf(f, outer) {
					return r.setOne(f, inner[0], true)
				}
			}
			if steps := r.set(outer, value, host); steps != nil {
				return steps
			}
		}
		for p := range fieldIs.Matches(ws) {
			if p[0].Has("in") {
				break
			}
			if steps := r.set(p[0], p[1], host); steps != nil {
				return steps
			}
		}
		for p := range intoField.Matches(ws) {
			if !fieldWord.Is(p[1][len(p[1])-1:]) {
				continue
			}
			if steps := r.set(p[1], p[0], host); steps != nil {
				return steps
			}
		}
		if !host {
			if steps := r.includingWhole(ws, false); steps != nil {
				return steps
			}
		}
	}
	return r.includingWhole(ws, true)
}

// isPartOf reports whether the words name the field of a packet that f is a part of.
func (r *reader) isPartOf(f *rd.Thing, name words) bool {
	return slices.ContainsFunc(r.fields(f.Owner, name, false, false), func(o *rd.Thing) bool { return o == f || o.Element == f.Element && (f.Element != "" || f.Given) })
}

func (r *reader) isReceived(m *rd.Thing) bool { return slices.Contains(r.receives(), m) }

// includingWhole reads a field that is named with no value: it is a flag, or is
// copied from where the words say, or the host fills it.
func (r *reader) includingWhole(ws words, host bool) []*rd.Step {
	from, name := r.cutMessage(ws)
	name, received := receivedWord.Cut(name)
	name, kept := storedWord.Cut(name)
	found := r.fields(r.building, name, true, true)
	f := only(found)
	switch {
	case f != nil && kept:
		return r.setOne(f, fieldWord.TrimEnd(ws), false)
	case f != nil && (from != nil || received):
		if e := r.field(ws, true); e != nil && !e.Is("none") && r.fit(e, f, ws) {
			return []*rd.Step{{Verb: rd.Set, Thing: f, Value: e}}
		}
	case f != nil && f.Bit == "" && (f.Type.Base == rd.Bool || f.Type.Base == rd.Unknown && !f.Declared() && name.Has("ie")):
		f.Type.Base = rd.Bool
		return []*rd.Step{{Verb: rd.Set, Thing: f, Value: rd.Word("true", rd.Bool)}}
	}
	switch {
	case !host:
		return nil
	case f != nil:
		return r.hostSet(found, ws)
	case r.cause == rd.CauseName, ws.Has("stored", counterWord, stateWord) || r.storedIn(ws) != nil:
		return nil
	}
	// The words name no one field, so the host adds what they describe.
	return r.hostEffect(slices.Concat(plainWords("include"), ws, plainWords("in "+r.building.Title)))
}

// set reads a field and its value.
func (r *reader) set(name, value words, host bool) []*rd.Step {
	found := r.fields(r.building, name, !host || len(value) > 0, false)
	if found == nil {
		return nil
	}
	// The value may name the field's part again: "with the <Cause> value set to 2".
	for p := range valueIs.Matches(value) {
		if p[0] != nil && subset(without(noun(p[0]), r.m.mute), noun(name)) || p[0] == nil && value.At(0) == "value" && value.At(1) == "set" {
			if rest := setTo.Trim(value[len(p[0])+1:]); r.literal(rest, found[0]) != nil {
				value = rest
				break
			}
		}
	}
	if p, ok := intoField.Match(value); ok && p[1][0].Open && fieldWord.Is(p[1][len(p[1])-1:]) && slices.Contains(found, only(r.fields(r.building, p[1], false, false))) {
		value = p[0]
	}
	if len(found) == 1 {
		return r.setOne(found[0], value, host)
	}
	if found[0].Bit != "" {
		return r.setBits(found, value, host)
	}
	var steps []*rd.Step
	values := []words{value}
	if p, ok := twoValues.Match(value); ok {
		values = []words{p[0], p[1]}
	}
	for _, v := range values {
		f := found[0]
		for _, other := range found {
			if slices.ContainsFunc([]string{"position", "priority", "phrase"}, func(w string) bool { return v.Has(w) && plainWords(other.Title).Has(w) }) {
				f = other
			}
		}
		own := r.setOne(f, v, host)
		if own == nil {
			return nil
		}
		steps = append(steps, own...)
	}
	return steps
}

var setTo = must("[is] set to")

func (r *reader) setOne(f *rd.Thing, value words, host bool) []*rd.Step {
	e := r.value(value, f, host)
	if e == nil {
		return nil
	}
	return []*rd.Step{{Verb: rd.Set, Thing: f, Value: e}}
}

func (r *reader) hostSet(fields []*rd.Thing, ws words) []*rd.Step {
	if e := r.hostValue(ws, fields[0]); e != nil {
		return []*rd.Step{{Verb: rd.Set, Thing: fields[0], Value: e}}
	}
	return nil
}

var bitIs = must("BIT [is] set to NUMBER [GLOSS]")

// setBits reads the value of a field that is a row of bits.
func (r *reader) setBits(bits []*rd.Thing, value words, host bool) (steps []*rd.Step) {
	if p, ok := bitIs.Match(value); ok {
		if f := bitOf(bits[0].Owner, p[0]); f != nil {
			return r.setOne(f, p[1], false)
		}
		return nil
	}
	if calls := slices.DeleteFunc(slices.Clone(bits), func(f *rd.Thing) bool { return !plainWords(f.Title + " " + strings.Join(f.Phrases, " ")).Has("call") }); value.Has("call") && len(calls) > 0 {
		bits = calls
	}
	// Only the bits that some rule reads can matter.
	matter := slices.DeleteFunc(slices.Clone(bits), func(f *rd.Thing) bool { return !f.Tested })
	if len(matter) == 0 {
		matter = bits[:1]
	}
	zero := r.literal(value, &rd.Thing{}).Is("0")
	if !zero && (!host || !isHostText(value) || value.Has("stored", bitWord) || r.literal(value, &rd.Thing{}) != nil) {
		return nil
	}
	for _, f := range matter {
		s := &rd.Step{Verb: rd.Set, Thing: f, Value: rd.Word("false", rd.Bool)}
		if !zero {
			s.Value, s.Among = rd.Ref(r.intern(r.m.Machine, rd.Question, f.Title+" "+value.Key(), f.Title+" among the "+value.Text(), f.Type)), bits
		}
		steps = append(steps, s)
	}
	return steps
}

func bitOf(message *rd.Thing, bit words) *rd.Thing {
	return message.First(func(f *rd.Thing) bool { return f.Bit == bit[0].Text()[:1] })
}
