package conform

import (
	"fmt"
	"net/netip"
	"slices"
	"sort"

	"github.com/pion/rtp"

	"example.com/shall/internal/wire/capture"
	"example.com/shall/runtime/floor"
)

// mostFlows bounds memory, whatever else the capture holds.
const mostFlows = 1 << 20

// flow is a run of like packets from one sender to one port, between two
// signalling messages. Media is judged by flows, once every call is known.
type flow struct {
	flowKey
	first, last moment
	packets     int
	problem     string
}

type flowKey struct {
	from, to netip.AddrPort
	ssrc     uint32
	class    class
}

type class int

const (
	content class = iota // RTP
	claim                // a floor message that takes or asks for the floor
	garbage
)

type flows struct {
	all     []*flow
	open    map[netip.Addr]map[flowKey]*flow // by destination
	dropped int
}

// cut ends the flows to an address.
func (fs *flows) cut(to netip.Addr) { delete(fs.open, to) }

func (fs *flows) add(d capture.Datagram) {
	if !d.To.Addr().IsMulticast() {
		return
	}
	key, problem := flowKey{from: d.From, to: d.To, class: garbage}, ""
	var p rtp.Packet
	if len(d.Data) >= 2 && d.Data[1] >= 192 && d.Data[1] <= 223 { // RTCP, by RFC 5761
		messages, err := floor.Parse(d.Data)
		i := slices.IndexFunc(messages, func(m floor.Message) bool { return m.Kind.Claims() })
		if err != nil {
			problem = err.Error()
		} else if i >= 0 {
			key.class, key.ssrc, problem = claim, messages[i].SSRC, "a floor "+messages[i].Kind.String()
		} else {
			return
		}
	} else if err := p.Unmarshal(d.Data); err != nil {
		problem = err.Error()
	} else if p.Version != 2 {
		problem = fmt.Sprintf("RTP version %d", p.Version)
	} else {
		key.class, key.ssrc, problem = content, p.SSRC, "RTP"
	}
	if key.class == garbage && d.Cut {
		return
	}
	at, to := moment{d.Frame, d.Time}, d.To.Addr()
	f := fs.open[to][key]
	if f == nil {
		if len(fs.all) == mostFlows {
			fs.dropped++
			return
		}
		if fs.open == nil {
			fs.open = map[netip.Addr]map[flowKey]*flow{}
		}
		if fs.open[to] == nil {
			fs.open[to] = map[flowKey]*flow{}
		}
		f = &flow{flowKey: key, first: at, problem: problem}
		fs.all, fs.open[to][key] = append(fs.all, f), f
	}
	f.last = at
	f.packets++
}

// nearby is how many calls on either side of a flow are considered as its owner.
const nearby = 64

func (c *checker) judgeMedia() {
	onPort := map[netip.AddrPort][]*call{}
	for _, k := range c.calls {
		if k.session != nil {
			for _, to := range k.session.Endpoints() {
				onPort[to] = append(onPort[to], k)
			}
		}
	}
	type stray struct {
		*flow
		during *call
	}
	var strays []stray
	for _, f := range c.flows.all {
		calls := onPort[f.to]
		n := sort.Search(len(calls), func(i int) bool { return calls[i].first.frame > f.first.frame })
		before, after := calls[max(0, n-nearby):n], calls[n:min(len(calls), n+nearby)]
		if f.class != garbage && c.attribute(f, before, after) {
			continue
		}
		for _, k := range slices.Backward(before) {
			if !k.ended() && c.mayGoOn(k, f) || f.first.frame < k.end.frame {
				strays = append(strays, stray{f, k})
				break
			}
		}
	}
	for _, s := range strays { // now that each call's last frame is known
		k, key := s.during, proved(SecondTransmitter, s.during, s.from.Addr().String()+s.problem)
		text := fmt.Sprintf("%s sent %s with SSRC 0x%08X to %s during call %s of %s", s.from, s.problem, s.ssrc, s.to, k.name, k.from)
		if s.class == garbage {
			key, text = proved(Malformed, k, s.from.Addr().String()), fmt.Sprintf("%s sent a bad packet to %s: %s", s.from, s.to, s.problem)
		} else if s.first.frame > k.last.frame {
			key.proved, text = false, text+"; the end of that call and the start of another may have been lost"
		}
		c.note(key, s.first, c.opening.rule, "%s", text)
		c.noted[key].count += s.packets - 1
	}
}

// mayGoOn reports whether a call that was never seen to end may have been going
// on when a flow began.
func (c *checker) mayGoOn(k *call, f *flow) bool {
	return c.repeat == nil || f.first.time.Sub(k.last.time) <= 3*c.repeat.after
}

// attribute gives a flow to the call whose originator sent it, if there is one.
func (c *checker) attribute(f *flow, before, after []*call) bool {
	for _, k := range slices.Backward(before) {
		if (!k.ended() && c.mayGoOn(k, f) || f.first.frame < k.end.frame) && k.sent(f) {
			if f.class == content {
				k.ssrc[f.to], k.media = f.ssrc, k.media+f.packets
				if f.last.frame > k.last.frame {
					k.last = f.last
				}
				c.checkLimit(k, f.last, "media")
			}
			return true
		}
	}
	// The floor is taken just before a call is announced, and a first announcement may be lost.
	for _, k := range after {
		if early := k.first.time.Sub(f.first.time); k.sent(f) && (c.repeat == nil || early <= 3*c.repeat.after) {
			return true
		}
	}
	for _, k := range slices.Backward(before) {
		if !k.ended() || f.class != content || !k.sent(f) {
			continue
		}
		if late := f.last.time.Sub(k.end.time); late > c.tolerance {
			c.note(doubted(AfterEnd, k, "media"), f.last, c.closing(),
				"media was sent %v after the call ended in frame %d; the announcement of another call may have been lost", rounded(late), k.end.frame)
		}
		return true
	}
	return false
}

// sent reports whether a flow is from the call's originator: its address, and the
// SSRC that its SDP declares or else the first that it used.
func (k *call) sent(f *flow) bool {
	if f.from.Addr() != k.from.Addr() {
		return false
	}
	stream := k.session.Audio
	if f.to == k.session.Video.To {
		stream = k.session.Video
	}
	if f.class == claim { // floor control may have an SSRC of its own
		return f.from == k.from || !stream.HasSSRC || stream.SSRC == f.ssrc || !f.from.Addr().IsLoopback()
	}
	if stream.HasSSRC {
		return stream.SSRC == f.ssrc
	}
	ssrc, known := k.ssrc[f.to]
	return !known || ssrc == f.ssrc
}
