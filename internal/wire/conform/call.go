package conform

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/internal/wire/sdpbody"
)

type callKey struct {
	to netip.Addr
	id string
}

// call is what one sender has sent under one identifier.
type call struct {
	callKey
	number  int
	name    string
	fields  []Field
	from    netip.AddrPort
	values  map[string]string // by the expression that the table sets a field to
	machine string            // its configured values, such as the group
	author  string            // its identities

	first, last    moment // of all that the originator sent
	announced, end moment // the latest announcement, and the closing message
	signalled      moment // its latest message
	announcements  int
	limitFrom      moment // when the limit last started, at the latest

	announcedOn map[int]moment    // the latest announcement, by clock
	packets     map[uint16]string // its messages, by IPv4 identification
	twins       bool              // another UE's call has its identifier
	intrusions  []sighting        // its messages from other addresses

	session *sdpbody.Description
	voice
}

func (k *call) ended() bool { return k.end.frame != 0 }

// sighting is one well-formed message.
type sighting struct {
	*emission
	at              moment
	from            netip.AddrPort
	octets          []string
	data            string
	ipID            uint16
	machine, author string
}

func (c *checker) message(d capture.Datagram, at moment) {
	c.flows.cut(d.To.Addr())
	m := identify(c.table, d.Data)
	if m == nil || c.whole && c.sent[m] == nil && !c.concerns(model.Trigger{Kind: model.Receive, Message: m}) {
		c.report.Others++
		c.alibis[d.From.Addr()] = true
		return
	}
	c.report.Messages++
	e := c.sent[m]
	octets, err := decode(m, d.Data)
	switch {
	case err != nil && d.Cut:
		c.alibis[d.From.Addr()] = true
		c.note(doubted(Incomplete, nil, "cut"), at, c.sender(m), "the capture kept only %d octets of %s; capture with no snapshot length", len(d.Data), m.Name)
	case err != nil:
		topic, _, _ := strings.Cut(err.Error(), " ")
		c.note(proved(Malformed, nil, d.From.Addr().String()+m.Name+topic), at, c.sender(m), "%s from %s: %v", m.Name, d.From, err)
	case e != nil:
		s := sighting{emission: e, at: at, from: d.From, octets: octets, data: string(d.Data), ipID: d.ID}
		for i, f := range m.Fields {
			if e.values[i] != nil && configured(e.values[i]) {
				s.machine += octets[i] + "\x00"
			} else if f.Type.Kind == model.Identity {
				s.author += octets[i] + "\x00"
			}
		}
		c.sight(callKey{d.To.Addr(), octets[e.field(c.id)]}, s)
	}
}

// sender returns a rule that sends a message, to cite.
func (c *checker) sender(m *model.Message) *model.Rule {
	for _, machine := range c.table.Parts() {
		for _, r := range machine.Rules {
			if slices.ContainsFunc(r.Steps, func(s *model.Step) bool { return s.Kind == model.Send && s.Message == m }) {
				return r
			}
		}
	}
	return c.opening.rule
}

// owns reports whether a message is from the call's own sender. Equipment may
// change its port, but a different port with a different identity is another UE.
func (k *call) owns(s sighting) bool {
	return s.from.Addr() == k.from.Addr() && (s.from == k.from || s.author == k.author)
}

func (c *checker) sight(key callKey, s sighting) {
	twins := false
	for _, k := range slices.Backward(c.byID[key]) {
		if k.owns(s) && !c.over(k, s) {
			c.follow(k, s)
			return
		}
	}
	for _, k := range slices.Backward(c.byID[key]) {
		switch {
		case c.over(k, s), k.machine != s.machine:
		case k.author == s.author && (!k.ended() || s.at.since(k.end) <= c.lateCopy):
			c.intrude(k, s)
			return
		case !k.ended(): // two UEs may draw one identifier
			k.twins, twins = true, true
			c.note(doubted(SecondTransmitter, k, s.from.String()), s.at, s.rule,
				"%s sent %s with the identifier of call %s, which %s started; it may have drawn the same", s.from, s.message.Name, k.name, k.from)
		}
	}
	k := &call{
		callKey: key, number: len(c.calls) + 1, from: s.from, values: map[string]string{}, machine: s.machine, author: s.author,
		twins: twins, first: s.at, limitFrom: s.at, announcedOn: map[int]moment{}, packets: map[uint16]string{}, fields: []Field{},
	}
	for i, f := range s.message.Fields {
		if i == s.field(c.id) {
			k.name = show(f, s.octets[i])
		} else if f.Type.Kind == model.Identity || f.Type.Kind == model.Text {
			k.fields = append(k.fields, Field{f.Name, show(f, s.octets[i])})
		}
	}
	// Only the latest few calls with one identifier can still be going on.
	recent := c.byID[key][max(0, len(c.byID[key])-8):]
	c.calls, c.byID[key] = append(c.calls, k), append(recent, k)
	c.follow(k, s)
}

// over reports whether a message with a call's identifier belongs to a later
// call, which drew the same one.
func (c *checker) over(k *call, s sighting) bool {
	quiet := s.at.time.Sub(k.last.time)
	if !k.ended() {
		return c.limit != nil && quiet > c.limit.after && c.differs(k, s) || k.announcements > 0 && c.repeat != nil && quiet > 10*c.repeat.after && !k.owns(s)
	}
	return c.differs(k, s) && !s.closes || c.repeat != nil && quiet > 3*c.repeat.after
}

func (c *checker) differs(k *call, s sighting) bool {
	for i, value := range s.values {
		if c.steady(value) {
			if was, ok := k.values[value.String()]; ok && was != s.octets[i] {
				return true
			}
		}
	}
	return false
}

// copied reports whether IPv4's identification shows a message to be one that was
// seen before. It shows nothing of a sender that always uses the same.
func (k *call) copied(s sighting) bool { return len(k.packets) > 1 && k.packets[s.ipID] == s.data }

// follow judges the originator's next message.
func (c *checker) follow(k *call, s sighting) {
	rule, announces := s.rule, s.message == c.opening.message
	if announces && k.announcements > 0 && c.repeat != nil {
		rule = c.repeat.rule
	}
	for i, f := range s.message.Fields {
		value := s.values[i]
		if !c.steady(value) {
			continue
		}
		if was, ok := k.values[value.String()]; !ok {
			k.values[value.String()] = s.octets[i]
			c.readSession(k, s, f)
		} else if was != s.octets[i] {
			c.note(proved(ChangedField, k, f.Name), s.at, rule, "%s.%s changed %s since frame %d", s.message.Name, f.Name, difference(f, was, s.octets[i]), k.first.frame)
		}
	}
	c.checkConstants(k, s, rule)
	copied := k.copied(s)
	k.packets[s.ipID] = s.data
	switch since := s.at.since(k.end); {
	case k.ended() && (since <= c.lateCopy || copied):
		c.note(doubted(AfterEnd, k, ""), s.at, c.closing(), "%s came %v after the call ended in frame %d; the network may have delayed or copied it", s.message.Name, rounded(since), k.end.frame)
		return
	case k.ended():
		key, caveat := c.timing(proved(AfterEnd, k, ""), k.end, s.at)
		c.note(key, s.at, c.closing(), "%s was sent %v after the call ended in frame %d%s", s.message.Name, rounded(since), k.end.frame, caveat)
		return
	case announces && !c.announce(k, s.at, copied):
		return
	case !announces && s.closes:
		c.close(k, s)
	}
	k.last, k.signalled = s.at, s.at
	c.checkLimit(k, s.at, s.message.Name, "")
}

// checkConstants holds an announcement to the named values that the table starts a call with.
func (c *checker) checkConstants(k *call, s sighting, rule *model.Rule) {
	for i, want := range c.constants {
		if f := s.message.Fields; s.emission == c.opening && want != nil && c.steady(s.values[i]) && number(s.octets[i]) != want.Code {
			c.note(proved(Malformed, k, f[i].Name), s.at, rule, "%s.%s is %s, and the table sends %s", s.message.Name, f[i].Name, show(f[i], s.octets[i]), want.Name)
		}
	}
}

// closing returns the rule by which the user ends a call, to cite.
func (c *checker) closing() *model.Rule {
	for _, m := range c.table.Messages {
		if e := c.sent[m]; e != nil && e.closes {
			return e.rule
		}
	}
	return c.opening.rule
}

func (c *checker) readSession(k *call, s sighting, f *model.Field) {
	if f.Type.Kind != model.Opaque || !strings.Contains(strings.ToLower(f.Name), "sdp") {
		return
	}
	var err error
	if k.session, err = sdpbody.Parse(s.octets[f.Index]); err != nil {
		c.note(proved(Malformed, k, f.Name), s.at, s.rule, "%s.%s: %s", s.message.Name, f.Name, safetext.Text(err.Error()))
		return
	}
	for _, to := range k.session.Endpoints() {
		if to.Addr() != k.to {
			c.note(proved(Malformed, k, f.Name), s.at, s.rule, "%s.%s sends media to %s, not to the group's address %s", s.message.Name, f.Name, safetext.Text(to.Addr().String()), k.to)
			break
		}
	}
}

// announce judges the time since the last announcement, and reports whether this is
// a new one. Loss can only make that time a whole number of periods.
func (c *checker) announce(k *call, at moment, copied bool) bool {
	before, name, window := k.announcedOn[at.clock], c.opening.message.Name, c.lateCopy
	if c.repeat != nil {
		window = min(window, c.repeat.after/2)
	}
	gap, unheard := at.since(before), at.since(k.announced)
	if before.frame != 0 && (copied || gap <= window) {
		c.note(doubted(Period, k, "copy"), at, c.opening.rule, "%s came again %v after frame %d; the network or the capture may have copied it", name, rounded(gap), before.frame)
		return false
	}
	if k.announcedOn[at.clock] = at; k.announcements == 0 || unheard > window && !copied {
		k.announced = at
		k.announcements++
	}
	if before.frame == 0 {
		return true
	}
	if c.repeat == nil {
		c.note(proved(Period, k, ""), at, c.opening.rule, "%s was repeated, and the table never repeats it", name)
		return true
	}
	periods := max(1, (gap+c.repeat.after/2)/c.repeat.after)
	switch off := gap - periods*c.repeat.after; {
	case off.Abs() > periods*c.tolerance:
		key, caveat := c.timing(proved(Period, k, fmt.Sprint(gap < c.repeat.after)), before, at)
		c.note(key, at, c.repeat.rule, "%s came %v after frame %d, and %v%s", name, rounded(gap), before.frame, c.repeat, caveat)
	case periods > 1 && unheard > c.repeat.after+c.tolerance:
		c.note(doubted(Period, k, "gap"), at, c.repeat.rule, "%s came %v after frame %d, and %v; %d may have been lost", name, rounded(gap), before.frame, c.repeat, periods-1)
	}
	return true
}

func (c *checker) close(k *call, s sighting) {
	k.end = s.at
	if k.announcements == 0 {
		c.alibis[k.from.Addr()] = true
		c.note(doubted(Incomplete, k, ""), s.at, s.rule, "%s for call %s, whose %s was lost or came before the capture", s.message.Name, k.name, c.opening.message.Name)
	} else if gap := s.at.time.Sub(k.announced.time); c.repeat != nil && gap > c.repeat.after+c.tolerance {
		c.note(doubted(Period, k, "gap"), s.at, c.repeat.rule, "no %s in the %v before %s, and %v; it may have been lost", c.opening.message.Name, rounded(gap), s.message.Name, c.repeat)
	}
}

// checkLimit needs no allowance for loss: a lost start only makes a call look shorter.
// A caveat makes the finding a doubt.
func (c *checker) checkLimit(k *call, at moment, what, caveat string) {
	if c.limit == nil || at.since(k.limitFrom) <= c.limit.after+c.tolerance {
		return
	}
	key := doubted(Duration, k, "")
	if k.twins && c.extended != nil {
		caveat = "; another call with its identifier may have restarted the timer"
	}
	if caveat == "" {
		key, caveat = c.timing(proved(Duration, k, ""), k.limitFrom, at)
	}
	c.note(key, at, c.limit.rule, "%s was sent %v into the call, and %v%s", what, rounded(at.since(k.first)), c.limit, caveat)
}
