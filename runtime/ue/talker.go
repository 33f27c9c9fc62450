package ue

import (
	"net/netip"
	"slices"
	"time"
)

// straggle is how long packets of an SSRC may go on coming after the floor has changed.
const straggle = 500 * time.Millisecond

// talker tells the packets of a broadcast's originator from all others on its ports.
//
// They come from the address of its announcement. One host may run several UEs, and
// a UE may use several sockets, so the rest is by SSRC. That is kept while the talker
// has the floor, and forgotten when it releases it or falls silent (TS 24.380
// 7.2.3.4.3 to 7.2.3.4.6).
type talker struct {
	user   string
	from   netip.AddrPort // of its announcement
	voices []*voice

	control netip.AddrPort // where its floor control last came from
	ssrc    uint32         // of that floor control
	// busy reports whether its user has announced another call too: to another group
	// at this address, or after a restart. A new SSRC is then taken for that call's.
	busy func() bool
}

// voice is the talker's source in one stream.
type voice struct {
	declared []uint32
	from     netip.AddrPort // zero until it is heard
	ssrc     uint32
	vacancy  vacancy
	since    time.Time // of the vacancy
}

// vacancy is from where a new SSRC is believed.
type vacancy int

const (
	nowhere vacancy = iota
	knownSocket
	anySocket
)

func (t *talker) addVoice(declared []uint32) *voice {
	v := &voice{declared: declared}
	if t.voices = append(t.voices, v); len(declared) == 0 {
		v.vacancy = anySocket
	}
	return v
}

func (v *voice) is(ssrc uint32) bool { return v.from.IsValid() && v.ssrc == ssrc }

func (v *voice) known() bool { return v.from.IsValid() || len(v.declared) > 0 }

func (v *voice) knows(ssrc uint32) bool { return v.is(ssrc) || slices.Contains(v.declared, ssrc) }

func (t *talker) vacate(to vacancy, now time.Time) {
	for _, v := range t.voices {
		v.vacancy, v.since = max(v.vacancy, to), now
	}
}

// sends reports whether an SSRC is known to be the talker's.
func (t *talker) sends(from netip.AddrPort, ssrc uint32) bool {
	return from.Addr() == t.from.Addr() && slices.ContainsFunc(t.voices, func(v *voice) bool { return slices.Contains(v.declared, ssrc) })
}

func (t *talker) fellSilent(now time.Time) { t.vacate(knownSocket, now) }

// sentMedia reports whether an RTP packet is the talker's, and whether it is the first of its SSRC.
func (t *talker) sentMedia(v *voice, from netip.AddrPort, ssrc uint32, now time.Time) (own, changed bool) {
	switch {
	case from.Addr() != t.from.Addr():
		return false, false
	case v.is(ssrc):
		if v.vacancy != nowhere && now.Sub(v.since) > straggle {
			v.vacancy = nowhere
		}
		return true, false
	case v.knows(ssrc) && (!v.from.IsValid() || v.vacancy != nowhere || !slices.Contains(v.declared, v.ssrc)):
	case v.vacancy == nowhere, v.known() && t.busy():
		return false, false
	case v.vacancy == anySocket, from == t.from, from == v.from:
	default:
		return false, false
	}
	v.from, v.ssrc, v.vacancy = from, ssrc, nowhere
	return true, true
}

// sentControl reports whether a floor message is the talker's. Floor control may
// have an SSRC and a socket of its own.
func (t *talker) sentControl(from netip.AddrPort, ssrc uint32, user string, claims bool, now time.Time) bool {
	ofMedia := slices.ContainsFunc(t.voices, func(v *voice) bool { return v.knows(ssrc) })
	named := user == t.user || user == "" && !from.Addr().IsLoopback()
	switch {
	case from.Addr() != t.from.Addr():
		return false
	case ofMedia, t.control.IsValid() && ssrc == t.ssrc:
	case (t.control.IsValid() || slices.ContainsFunc(t.voices, (*voice).known)) && t.busy(),
		from != t.from && (!named || t.control.IsValid() && from != t.control):
		return false
	}
	t.control, t.ssrc = from, ssrc
	heard := slices.ContainsFunc(t.voices, func(v *voice) bool { return v.is(ssrc) })
	if claims && (user == "" || user == t.user) && !heard {
		if ofMedia {
			t.vacate(knownSocket, now)
		} else {
			t.vacate(anySocket, now)
		}
	}
	return true
}

const announcementLife = 11 * time.Second // the longest TFB2, and some delay

// announcers remembers the latest two calls that each user has going on.
type announcers map[announcer][2]announcement

type announcer struct {
	host, to netip.Addr
	user     string
}

type announcement struct {
	group string
	id    uint16
	at    time.Time
}

func (a announcers) hear(who announcer, msg *message, now time.Time) {
	calls, known := a[who]
	if !known && len(a) == mostRemembered {
		clear(a)
	}
	group, id, announces := msg.text("groupID"), msg.callID(), msg.info.has("sdp")
	if calls[0].group != group || calls[0].id != id {
		if !announces && (calls[1].group != group || calls[1].id != id) {
			return
		}
		calls[1] = calls[0]
	}
	if calls[0] = (announcement{group, id, now}); !announces {
		calls = [2]announcement{calls[1]}
	}
	a[who] = calls
}

func (a announcers) hasOther(who announcer, call Call, now time.Time) bool {
	calls := a[who]
	return slices.ContainsFunc(calls[:], func(c announcement) bool {
		return (c.group != call.Group || c.id != call.ID) && now.Sub(c.at) < announcementLife
	})
}
