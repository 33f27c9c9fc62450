package conform

import (
	"fmt"
	"net/netip"
	"slices"
	"sort"
	"strings"
)

// nearby is how many calls on either side of a flow are considered as its owner.
const nearby = 64

// voice is what is known of the media of a call's originator.
type voice struct {
	ssrcs   map[uint32]bool           // that it has used, in media or in floor control
	opening map[netip.AddrPort]uint32 // the first on each port
	claimed bool                      // it has taken the floor anew, since its first media
	media   map[int]int               // packets, by interface
}

// mediaPackets counts on the interface that saw most.
func (v *voice) mediaPackets() (most int) {
	for _, n := range v.media {
		most = max(most, n)
	}
	return most
}

func (c *checker) judgeMedia() {
	onPort := map[netip.AddrPort][]*call{}
	for _, k := range c.calls {
		if k.session != nil {
			k.voice = voice{ssrcs: map[uint32]bool{}, opening: map[netip.AddrPort]uint32{}, media: map[int]int{}}
			for _, to := range k.session.Endpoints() {
				onPort[to] = append(onPort[to], k)
			}
		}
	}
	type stray struct {
		*flow
		during *call
		alibi  bool
	}
	var strays []stray
	for _, f := range c.flows.all {
		calls := onPort[f.to]
		n := sort.Search(len(calls), func(i int) bool { return calls[i].first.order > f.first.order })
		before, after := calls[max(0, n-nearby):n], calls[n:min(len(calls), n+nearby)]
		if f.marked != 0 && slices.ContainsFunc(before, func(k *call) bool { return k.offers(f.to, f.marked) }) {
			continue
		}
		if f.protected && len(calls) > 0 {
			c.protected += f.packets
		}
		if f.class == release || f.class == sealed ||
			f.class != garbage && (c.attribute(f, before, after, (*call).declares) || c.attribute(f, before, after, (*call).sent)) {
			continue
		}
		var during *call // the latest, or the latest of the flow's own host
		for _, k := range before {
			if c.goesOn(k, f) && (during == nil || k.from.Addr() == f.from.Addr() || during.from.Addr() != f.from.Addr()) {
				during = k
			}
		}
		if during != nil {
			strays = append(strays, stray{f, during, c.mayBeAnothers(f, during, before, after)})
		}
	}
	for _, s := range strays { // now that each call's last frame is known
		c.judgeStray(s.flow, s.during, s.alibi)
	}
}

func (c *checker) judgeStray(f *flow, k *call, alibi bool) {
	key, caveat := c.timing(proved(SecondTransmitter, k, f.from.Addr().String()+f.what), f.first, k.last)
	text := fmt.Sprintf("%s sent %s with SSRC 0x%08X to %s during call %s of %s", f.from, f.what, f.ssrc, f.to, k.name, k.from)
	doubt := func(why string) { key.proved, caveat = false, "; "+why }
	switch sameHost := f.from.Addr() == k.from.Addr(); {
	case f.class == garbage:
		key, caveat, text = proved(Malformed, k, f.from.Addr().String()), "", fmt.Sprintf("%s sent a bad packet to %s: %s", f.from, f.to, f.what)
	case f.first.order > k.last.order:
		doubt("the end of that call and the start of another may have been lost")
	case sameHost && f.class == content && f.rival == nil:
		doubt("the originator may have changed its SSRC")
	case !sameHost && (k.ssrcs[f.ssrc] || k.declared(f.ssrc)):
		doubt("that is the originator's SSRC, so the packets may have been passed on, or its address may have changed")
	case alibi:
		doubt("that host has another call, which the capture does not show in full")
	}
	c.note(key, f.first, c.opening.rule, "%s%s", text, caveat)
	c.noted[key].count += f.packets - 1
}

// mayBeAnothers reports whether a flow may belong to a call of its host other than k.
func (c *checker) mayBeAnothers(f *flow, k *call, before, after []*call) bool {
	host := f.from.Addr()
	return c.alibis[host] || slices.ContainsFunc(before, func(o *call) bool {
		return o != k && o.from.Addr() == host && (!o.ended() || f.first.since(o.end) <= c.lateCopy || f.first.clock != o.end.clock)
	}) || slices.ContainsFunc(after, func(o *call) bool { return o.from.Addr() == host && c.justBefore(o, f) })
}

// justBefore reports whether a flow may be of a call that is announced later. The
// floor is taken before a call is announced, and first announcements may be lost.
func (c *checker) justBefore(k *call, f *flow) bool {
	return c.repeat == nil || k.first.since(f.first) <= 3*c.repeat.after
}

// goesOn reports whether a call that has started may have been going on when a flow began.
func (c *checker) goesOn(k *call, f *flow) bool {
	if k.ended() {
		return f.first.order < k.end.order
	}
	return c.repeat == nil || f.first.since(k.last) <= 3*c.repeat.after
}

// attribute gives a flow to a call whose originator sent it, if there is one.
func (c *checker) attribute(f *flow, before, after []*call, sent func(*call, *flow) bool) bool {
	for _, k := range slices.Backward(before) {
		if c.goesOn(k, f) && sent(k, f) {
			c.own(k, f, !k.ended() && c.mayBeAnothers(f, k, before, after))
			return true
		}
	}
	for _, k := range after {
		if sent(k, f) && c.justBefore(k, f) {
			return true
		}
	}
	for _, k := range slices.Backward(before) {
		if late := f.last.since(k.end); !k.ended() || !sent(k, f) || f.class != content && late > c.lateCopy {
			continue
		} else if late > c.tolerance && f.class == content {
			c.note(doubted(AfterEnd, k, "media"), f.last, c.closing(),
				"media was sent %v after the call ended in frame %d; the announcement of another call may have been lost", rounded(late), k.end.frame)
		}
		return true
	}
	return false
}

func (c *checker) own(k *call, f *flow, unsure bool) {
	if k.ssrcs[f.ssrc] = true; f.class == claim {
		k.claimed = len(k.opening) > 0
		return
	}
	if _, ok := k.opening[f.to]; !ok {
		k.opening[f.to] = f.ssrc
	}
	if k.media[f.iface] += f.packets; f.last.order > k.last.order {
		k.last = f.last
	}
	caveat := ""
	if unsure || k.opening[f.to] != f.ssrc && !k.declared(f.ssrc) {
		caveat = "; it may be another call's"
	} else if c.limit != nil && f.last.since(k.limitFrom) <= c.limit.after+c.lateCopy {
		caveat = "; it may be a late copy"
	}
	c.checkLimit(k, f.last, "media", caveat)
}

func (k *call) offers(to netip.AddrPort, payloadType uint8) bool {
	a, v := &k.session.Audio, &k.session.Video
	return a.To == to && a.Format(payloadType) != nil || v.To == to && v.Format(payloadType) != nil
}

func (k *call) declared(ssrc uint32) bool {
	return slices.Contains(k.session.Audio.SSRCs, ssrc) || slices.Contains(k.session.Video.SSRCs, ssrc)
}

// declares reports whether a flow is the originator's by the word of its SDP.
func (k *call) declares(f *flow) bool { return f.from.Addr() == k.from.Addr() && k.declared(f.ssrc) }

// sent reports whether a flow may be the originator's, though its SDP does not say so.
func (k *call) sent(f *flow) bool {
	silent := len(k.session.Audio.SSRCs) == 0 // about its SSRCs
	if f.to == k.session.Video.To {
		silent = len(k.session.Video.SSRCs) == 0
	}
	switch r := f.rival; {
	case f.from.Addr() != k.from.Addr():
		return false
	case f.class == claim: // floor control may have an SSRC and a socket of its own
		return f.from == k.from || silent || !f.from.Addr().IsLoopback() || f.user != "" && strings.Contains("\x00"+k.author, "\x00"+f.user+"\x00")
	case r != nil && (k.rank(r) > k.rank(f) || k.rank(r) == k.rank(f) && r.first.order < f.first.order):
		return false
	}
	return silent || k.claimed || k.ssrcs[f.ssrc]
}

// rank is the strength of the signs that a flow is the originator's.
func (k *call) rank(f *flow) int {
	return -slices.Index([]bool{k.declared(f.ssrc), k.ssrcs[f.ssrc], f.from == k.from, true}, true)
}
