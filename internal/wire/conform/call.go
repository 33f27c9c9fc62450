package conform

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/internal/wire/sdpbody"
)

// A copy that the network or the capture made follows its original within this time.
const copyWindow = 5 * time.Millisecond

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
	announcements  int
	limitFrom      time.Time // when the limit last started, at the latest

	session *sdpbody.Description
	ssrc    map[netip.AddrPort]uint32 // of the originator, on each port
	media   int
}

func (k *call) ended() bool { return k.end.frame != 0 }

// sighting is one well-formed message.
type sighting struct {
	*emission
	at              moment
	from            netip.AddrPort
	octets          []string
	machine, author string
}

func (c *checker) message(d capture.Datagram) {
	c.flows.cut(d.To.Addr())
	m := identify(c.table, d.Data)
	if m == nil {
		c.report.Others++
		return
	}
	c.report.Messages++
	at, e := moment{d.Frame, d.Time}, c.sent[m]
	octets, err := decode(m, d.Data)
	switch {
	case err != nil && d.Cut:
		c.note(doubted(Incomplete, nil, "cut"), at, c.sender(m), "the capture kept only %d octets of %s; capture with no snapshot length", len(d.Data), m.Name)
	case err != nil:
		topic, _, _ := strings.Cut(err.Error(), " ")
		c.note(proved(Malformed, nil, d.From.Addr().String()+m.Name+topic), at, c.sender(m), "%s from %s: %v", m.Name, d.From, err)
	case e != nil:
		s := sighting{emission: e, at: at, from: d.From, octets: octets}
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
	for _, machine := range c.table.Machines {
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
	for _, k := range slices.Backward(c.byID[key]) {
		switch {
		case c.over(k, s):
		case k.owns(s):
			c.follow(k, s)
			return
		case k.machine == s.machine && !k.ended():
			c.intrude(k, s)
			return
		}
	}
	k := &call{
		callKey: key, number: len(c.calls) + 1, from: s.from, values: map[string]string{}, machine: s.machine, author: s.author,
		first: s.at, limitFrom: s.at.time, ssrc: map[netip.AddrPort]uint32{}, fields: []Field{},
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

func (c *checker) intrude(k *call, s sighting) {
	if s.message == c.opening.message && c.extended != nil {
		k.limitFrom = s.at.time
	}
	rule := s.rule
	if s.message == c.opening.message && c.repeat != nil {
		rule = c.repeat.rule
	}
	c.note(proved(SecondTransmitter, k, s.from.Addr().String()+s.message.Name), s.at, rule,
		"%s sent %s for call %s, which %s started", s.from, s.message.Name, k.name, k.from)
}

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
	switch since := s.at.time.Sub(k.end.time); {
	case k.ended() && since <= c.tolerance:
		c.note(doubted(AfterEnd, k, ""), s.at, c.closing(), "%s came %v after the call ended in frame %d; the network may have delayed or copied it", s.message.Name, rounded(since), k.end.frame)
		return
	case k.ended():
		c.note(proved(AfterEnd, k, ""), s.at, c.closing(), "%s was sent %v after the call ended in frame %d", s.message.Name, rounded(since), k.end.frame)
		return
	case announces:
		c.announce(k, s.at)
	case s.closes:
		c.close(k, s)
	}
	k.last = s.at
	c.checkLimit(k, s.at, s.message.Name)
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

// announce judges the time since the last announcement. Loss can only make it a
// whole number of periods.
func (c *checker) announce(k *call, at moment) {
	gap, before, name := at.time.Sub(k.announced.time), k.announced.frame, c.opening.message.Name
	if before != 0 && gap.Abs() < min(copyWindow, c.tolerance) {
		c.note(doubted(Period, k, "copy"), at, c.opening.rule, "%s came again at once after frame %d; the network or the capture may have copied it", name, before)
		return
	}
	k.announced = at
	if k.announcements++; before == 0 {
		return
	}
	if c.repeat == nil {
		c.note(proved(Period, k, ""), at, c.opening.rule, "%s was repeated, and the table never repeats it", name)
		return
	}
	periods := max(1, (gap+c.repeat.after/2)/c.repeat.after)
	switch off := gap - periods*c.repeat.after; {
	case off.Abs() > periods*c.tolerance:
		c.note(proved(Period, k, fmt.Sprint(gap < c.repeat.after)), at, c.repeat.rule, "%s came %v after frame %d, and %v", name, rounded(gap), before, c.repeat)
	case periods > 1:
		c.note(doubted(Period, k, "gap"), at, c.repeat.rule, "%s came %v after frame %d, and %v; %d may have been lost", name, rounded(gap), before, c.repeat, periods-1)
	}
}

func (c *checker) close(k *call, s sighting) {
	k.end = s.at
	if k.announcements == 0 {
		c.note(doubted(Incomplete, k, ""), s.at, s.rule, "%s for call %s, whose %s was lost or came before the capture", s.message.Name, k.name, c.opening.message.Name)
	} else if gap := s.at.time.Sub(k.announced.time); c.repeat != nil && gap > c.repeat.after+c.tolerance {
		c.note(doubted(Period, k, "gap"), s.at, c.repeat.rule, "no %s in the %v before %s, and %v; it may have been lost", c.opening.message.Name, rounded(gap), s.message.Name, c.repeat)
	}
}

// checkLimit needs no allowance for loss: a lost start only makes a call look shorter.
func (c *checker) checkLimit(k *call, at moment, what string) {
	if c.limit != nil && at.time.Sub(k.limitFrom) > c.limit.after+c.tolerance {
		c.note(proved(Duration, k, ""), at, c.limit.rule, "%s was sent %v into the call, and %v", what, rounded(at.time.Sub(k.first.time)), c.limit)
	}
}

// judgeCalls looks for calls that stop without a word, and for calls at once.
func (c *checker) judgeCalls(captureEnd time.Time) {
	type machine struct {
		to     netip.Addr
		values string
	}
	going := map[machine][]*call{}
	for _, k := range c.calls {
		if quiet := captureEnd.Sub(k.announced.time); !k.ended() && c.repeat != nil && quiet > c.repeat.after+c.tolerance {
			c.note(doubted(Incomplete, k, ""), k.last, c.closing(), "call %s stops without ending; its last messages may have been lost, or the sender is gone", k.name)
		}
		key := machine{k.to, k.machine}
		others := slices.DeleteFunc(going[key], func(o *call) bool { return o.last.frame < k.first.frame })
		for _, o := range others[:min(len(others), listedFrames)] {
			c.overlap(o, k)
		}
		going[key] = append(others, k)
	}
}

func (c *checker) overlap(older, k *call) {
	switch {
	case older.from.Addr() != k.from.Addr() || older.author != k.author:
		c.note(doubted(SecondTransmitter, k, "overlap"), k.first, c.opening.rule,
			"%s started call %s during call %s of %s; the table allows that to a UE that has not heard the first", k.from, k.name, older.name, older.from)
	case older.last.time.Sub(k.first.time) > c.tolerance || k.last.frame < older.last.frame:
		c.note(proved(ChangedField, older, c.id), k.first, c.opening.rule,
			"%s changed from %s to %s, yet the first call goes on in frame %d, and a UE has one call in a group", c.id, older.name, k.name, older.last.frame)
	}
}
