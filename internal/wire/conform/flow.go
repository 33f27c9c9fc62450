package conform

import (
	"errors"
	"net/netip"
	"slices"
	"time"

	"github.com/pion/rtp"

	"example.com/shall/internal/wire/capture"
	"example.com/shall/internal/wire/demux"
	"example.com/shall/runtime/floor"
)

// mostFlows bounds memory, whatever else the capture holds.
const mostFlows = 1 << 20

// A source that is quiet for this long has stopped, and what it sends next is a new flow.
const flowPause = 2 * time.Second

// flow is a run of like packets from one sender to one port, with no signalling or
// floor message between them. Media is judged by flows, once every call is known.
type flow struct {
	flowKey
	first, last moment
	packets     int
	rival       *flow // another SSRC that the same host sends to the port meanwhile
}

type flowKey struct {
	from, to  netip.AddrPort
	iface     int
	ssrc      uint32
	class     class
	protected bool
	marked    uint8  // the payload type, if what looks like RTCP is RTP with its marker set
	what      string // for the report
	user      string // whom a floor message names
}

type class int

const (
	content class = iota // RTP
	claim                // a floor message that takes or asks for the floor
	release
	sealed // encrypted
	garbage
)

// classify reports false for a datagram that shows nothing about any call.
func classify(d capture.Datagram) (flowKey, bool) {
	key := flowKey{from: d.From, to: d.To, iface: d.Interface, class: garbage, what: "neither RTP nor RTCP of version 2"}
	if !d.To.Addr().IsMulticast() {
		return key, false
	}
	switch demux.Of(d.Data) {
	case demux.KeepAlive:
		return key, false
	case demux.RTP:
		// Only the header is judged: SRTP or a short capture may hide the rest, padding included.
		var h rtp.Header
		if _, err := h.Unmarshal(d.Data); err != nil {
			key.what = err.Error()
		} else {
			key.class, key.ssrc, key.what = content, h.SSRC, "RTP"
		}
	case demux.RTCP:
		key.marked = d.Data[1] & 0x7F
		messages, err := floor.Parse(d.Data)
		if errors.Is(err, floor.ErrProtected) {
			key.class, key.protected = sealed, true
		} else if err != nil {
			key.what = err.Error()
		} else if !key.setFloor(messages) {
			return key, false
		}
	}
	return key, !d.Cut || key.class != garbage && key.class != sealed
}

// setFloor takes the weightiest of a datagram's messages.
func (key *flowKey) setFloor(messages []floor.Message) bool {
	key.protected = len(messages) > 0 && messages[0].Protected
	if i := slices.IndexFunc(messages, func(m floor.Message) bool { return m.Flaw != "" }); i >= 0 {
		key.what = messages[i].Flaw
	} else if i := slices.IndexFunc(messages, func(m floor.Message) bool { return m.Kind.Claims() }); i >= 0 {
		key.class, key.ssrc, key.user, key.what = claim, messages[i].SSRC, messages[i].User, "a floor "+messages[i].Kind.String()
	} else if slices.ContainsFunc(messages, func(m floor.Message) bool { return m.Kind == floor.Release }) {
		key.class = release
	} else {
		key.class = sealed
		return key.protected
	}
	return true
}

type flows struct {
	all  []*flow
	open map[netip.Addr]*openFlows // by destination
}

type openFlows struct {
	byKey    map[flowKey]*flow
	latest   map[flowKey]*flow // of RTP, by host, port and interface
	released time.Time
}

// cut ends the flows to an address.
func (fs *flows) cut(to netip.Addr) {
	if o := fs.open[to]; o != nil {
		o.byKey, o.latest = map[flowKey]*flow{}, map[flowKey]*flow{}
	}
}

func (c *checker) addToFlow(key flowKey, at moment) {
	to := key.to.Addr()
	o := c.flows.open[to]
	if o == nil {
		o = &openFlows{}
		c.flows.open[to] = o
		c.flows.cut(to)
	}
	if key.class == release {
		o.released = at.time
	}
	f := o.byKey[key]
	if f == nil || key.class == release || at.since(f.last) > flowPause {
		if len(c.flows.all) == mostFlows {
			c.dropped++
			return
		}
		if key.class == claim || key.class == release { // the floor may go to another SSRC
			c.flows.cut(to)
		}
		f = &flow{flowKey: key, first: at}
		c.flows.all, o.byKey[key] = append(c.flows.all, f), f
	}
	if f.last, f.packets = at, f.packets+1; key.class != content {
		return
	}
	host := flowKey{from: netip.AddrPortFrom(key.from.Addr(), 0), to: key.to, iface: key.iface}
	if g := o.latest[host]; g != nil && g.ssrc != f.ssrc {
		// A sender may change its SSRC (RFC 3550 8.2), and the network may mix the packets about the change.
		slack := c.tolerance
		if g.from != f.from && at.time.Sub(o.released) > c.lateCopy {
			slack = 0
		}
		if f.last.since(g.first) > slack && g.last.since(f.first) > slack {
			f.rival, g.rival = g, f
		}
	}
	o.latest[host] = f
}
