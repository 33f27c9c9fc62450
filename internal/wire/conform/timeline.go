package conform

import (
	"bytes"
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"example.com/shall/internal/wire/capture"
)

// moment is a place in the capture.
type moment struct {
	frame int // in the file; 0 for none
	order int // by time, from 1
	time  time.Time
	clock int // interfaces that are seen to keep one time share a clock
}

func (m moment) since(earlier moment) time.Duration { return m.time.Sub(earlier.time) }

// timeline holds a capture until it is all read, since a file need not be in the
// order of time. Of media it keeps only who sent what kind of packet, and when.
type timeline struct {
	entries  []entry
	messages []capture.Datagram
	kinds    []flowKey
	kindAt   map[flowKey]int32
	dropped  int

	clocks  map[int]int // by interface, where that is another's
	rewinds []capture.Span
}

type entry struct {
	time  int64
	frame int32
	index int32 // in kinds, or its complement in messages
}

func (t *timeline) addMessage(d capture.Datagram) {
	d.Data = bytes.Clone(d.Data)
	t.entries = append(t.entries, entry{d.Time.UnixNano(), int32(d.Frame), ^int32(len(t.messages))})
	t.messages = append(t.messages, d)
}

func (t *timeline) addMedia(d capture.Datagram, key flowKey) {
	i, ok := t.kindAt[key]
	if !ok {
		if len(t.kinds) == mostFlows {
			t.dropped++
			return
		}
		i, t.kinds = int32(len(t.kinds)), append(t.kinds, key)
		t.kindAt[key] = i
	}
	t.entries = append(t.entries, entry{d.Time.UnixNano(), int32(d.Frame), i})
}

// replay gives the checker all that was captured, in the order of time.
func (c *checker) replay() {
	slices.SortFunc(c.entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.frame, b.frame)) })
	c.matchClocks()
	for i, e := range c.entries {
		at := moment{frame: int(e.frame), order: i + 1, time: time.Unix(0, e.time)}
		if e.index < 0 {
			d := c.messages[^e.index]
			at.clock = c.clock(d.Interface)
			c.message(d, at)
		} else {
			key := c.kinds[e.index]
			at.clock = c.clock(key.iface)
			c.addToFlow(key, at)
		}
	}
}

func (t *timeline) clock(iface int) int {
	for {
		other, ok := t.clocks[iface]
		if !ok {
			return iface
		}
		iface = other
	}
}

// matchClocks gives one clock to interfaces that saw one message at one time. Any
// others may be on different computers, whose captures were merged.
func (c *checker) matchClocks() {
	type message struct {
		from netip.AddrPort
		id   uint16
		data string
	}
	latest := map[message]capture.Datagram{}
	for _, e := range c.entries {
		if e.index >= 0 {
			continue
		}
		d := c.messages[^e.index]
		key := message{d.From, d.ID, string(d.Data)}
		if was, ok := latest[key]; ok && d.Time.Sub(was.Time) <= min(c.tolerance/10, time.Millisecond) && c.clock(was.Interface) != c.clock(d.Interface) {
			c.clocks[c.clock(d.Interface)] = c.clock(was.Interface)
		}
		latest[key] = d
	}
}

// timing weighs a finding that rests on the time between two moments. It is proved
// only if one clock measured that time, and was not set back meanwhile.
func (c *checker) timing(key noteKey, from, at moment) (_ noteKey, caveat string) {
	rewound := slices.ContainsFunc(c.rewinds, func(s capture.Span) bool { return !s.To.Before(from.time) && !at.time.Before(s.From) })
	switch {
	case !key.proved:
	case from.clock != at.clock:
		key.proved, caveat = false, fmt.Sprintf("; frame %d is from another interface, whose clock may differ", from.frame)
	case rewound:
		key.proved, caveat = false, "; the capture's clock goes back about then"
	}
	return key, caveat
}
