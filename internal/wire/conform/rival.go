package conform

import (
	"net/netip"
	"slices"
	"time"
)

// intrude takes a message in the originator's name from another address. It is judged
// once it is known whether the first address goes on.
func (c *checker) intrude(k *call, s sighting) {
	if s.message == c.opening.message && c.extended != nil {
		k.limitFrom = s.at
	}
	if k.copied(s) || s.at.since(k.announced) <= c.lateCopy && !s.closes || k.ended() {
		c.note(doubted(SecondTransmitter, k, "copy"), s.at, s.rule, "%s sent %s for call %s just after %s; it may have passed it on", s.from, s.message.Name, k.name, k.from)
	} else {
		k.intrusions = append(k.intrusions, s)
	}
}

func (c *checker) judgeIntrusions(k *call) {
	for _, s := range k.intrusions {
		rule := s.rule
		if s.message == c.opening.message && c.repeat != nil {
			rule = c.repeat.rule
		}
		key, caveat := c.timing(proved(SecondTransmitter, k, s.from.Addr().String()+s.message.Name), s.at, k.last)
		if k.last.since(s.at) <= c.tolerance {
			key.proved, caveat = false, "; its address may have changed"
		} else if c.standsIn(k, s) {
			key.proved, caveat = false, "; it may have passed on one that the capture missed"
		}
		c.note(key, s.at, rule, "%s sent %s for call %s, which %s started%s", s.from, s.message.Name, k.name, k.from, caveat)
	}
}

// standsIn reports whether a message from another address came when the originator's
// own was due, as one does that is seen on both sides of a relay.
func (c *checker) standsIn(k *call, s sighting) bool {
	if s.closes || c.repeat == nil {
		return false
	}
	late := (s.at.since(k.first) + c.tolerance) % c.repeat.after
	return late <= c.lateCopy+c.tolerance && s.at.since(k.first) > c.lateCopy
}

// judgeCalls looks for calls that stop without a word, and for calls at once.
func (c *checker) judgeCalls(captureEnd time.Time) {
	type machine struct {
		to     netip.Addr
		values string
	}
	going := map[machine][]*call{}
	for _, k := range c.calls {
		c.judgeIntrusions(k)
		if quiet := captureEnd.Sub(k.announced.time); !k.ended() && c.repeat != nil && quiet > c.repeat.after+c.tolerance {
			c.note(doubted(Incomplete, k, ""), k.last, c.closing(), "call %s stops without ending; its last messages may have been lost, or the sender is gone", k.name)
		}
		key := machine{k.to, k.machine}
		others := slices.DeleteFunc(going[key], func(o *call) bool { return o.last.order < k.first.order })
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
	case older.signalled.since(k.first) > c.tolerance:
		key, caveat := c.timing(proved(ChangedField, older, c.id), k.first, older.signalled)
		if older.signalled.since(k.first) <= c.lateCopy {
			key.proved, caveat = false, "; that frame may be a late copy"
		}
		c.note(key, k.first, c.opening.rule,
			"%s changed from %s to %s, yet the first call goes on in frame %d, and a UE has one call in a group%s", c.id, older.name, k.name, older.signalled.frame, caveat)
	}
}
