package ue

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/media"
)

// offer is an SDP body, and what it says.
type offer struct {
	sdp string
	*sdpbody.Description
}

// defaultProfile is offered for video that does not tell its own: High, at level 4.
const defaultProfile = "640028"

// layOut describes this UE's media at an address, with speech on a port.
func (l *leg) layOut(address netip.Addr, port uint16) *sdpbody.Description {
	d := &sdpbody.Description{
		Audio:    sdpbody.Stream{To: netip.AddrPortFrom(address, port), Formats: []sdpbody.Format{{PayloadType: sdpbody.AudioPayload}}},
		Control:  netip.AddrPortFrom(address, port+controlOffset),
		Priority: max(l.ue.config.FloorPriority, broadcastFloorPriority),
		Queueing: l.kind != BroadcastCall && l.value(&l.floor, "queueUsage").Present,
		MCVideo:  l.ue.table.service == MCVideo,
	}
	if d.MCVideo {
		format := sdpbody.Format{PayloadType: sdpbody.VideoPayload, Profile: defaultProfile}
		for _, s := range l.sources {
			if video, ok := s.(media.Profiled); ok && s.Kind() == media.Video {
				format.Profile = cmp.Or(video.Profile(), defaultProfile)
			}
		}
		d.Video = sdpbody.Stream{To: netip.AddrPortFrom(address, port+videoOffset), Formats: []sdpbody.Format{format}}
	}
	return d
}

func (l *leg) write(d *sdpbody.Description) string {
	body, err := d.Marshal(l.source.Addr(), l.ssrc)
	if err != nil {
		l.warn(err)
	}
	return string(body)
}

// makeGroupBody declares SSRCs only for a broadcast, in which nobody else transmits.
func (l *leg) makeGroupBody() string {
	d := l.layOut(l.Address, l.freePort())
	if l.kind == BroadcastCall {
		d.Audio.SSRCs, d.Video.SSRCs = []uint32{l.ssrc}, []uint32{^l.ssrc}
	}
	sameProfile := func(a, b sdpbody.Format) bool { return a.Profile == b.Profile }
	if was := l.made.Description; was == nil || was.Control != d.Control || !slices.EqualFunc(was.Video.Formats, d.Video.Formats, sameProfile) {
		l.made = offer{l.write(d), d}
	}
	l.latest = l.made
	return l.latest.sdp
}

var errForeign = errors.New("the SDP body points outside the media ports of the group or the peer")

// describe reads an SDP body. It is the only way to a call's addresses, and gives
// none but the group's own, or in a private call the peer's.
func (l *leg) describe(sdp string) (*sdpbody.Description, error) {
	if l.latest.Description != nil && sdp == l.latest.sdp {
		return l.latest.Description, nil
	}
	d, err := sdpbody.Parse(sdp)
	if err != nil {
		return nil, fmt.Errorf("the SDP body cannot be read: %s", safetext.Text(err.Error()))
	}
	for _, to := range d.Endpoints() {
		if !sameHost(to.Addr(), l.Address) || to.Port() < lowestPort || to.Port() == Port {
			return nil, fmt.Errorf("%w, to %s", errForeign, safetext.Text(to.String()))
		}
	}
	l.latest = offer{sdp, d}
	return d, nil
}

// sameHost takes all of loopback for one host, where a socket that is not bound sends from 127.0.0.1.
func sameHost(a, b netip.Addr) bool { return a == b || a.IsLoopback() && b.IsLoopback() }

// claim is a call's use of a group's ports. Floor messages name no group and no call,
// so a group call cannot share its ports. Broadcasts can: see talker.
type claim struct {
	kind  CallKind
	until time.Time
}

const (
	portsPerCall = controlOffset + 2
	claimLife    = 14 * time.Second // the longest between two announcements
)

// overhear notes the ports of a call in a group that the UE is not in.
func (u *UE) overhear(msg *message) {
	now := u.config.Clock.Now()
	if !msg.info.has("sdp") || !u.limits.overheard.AllowN(now, 1) {
		return
	}
	if d, err := sdpbody.Parse(msg.text("sdp")); err == nil {
		if len(u.overheard) >= mostRemembered {
			clear(u.overheard)
		}
		u.overheard[d.Control] = claim{kind: msg.info.role.kind, until: now.Add(claimLife)}
	}
}

// freePort returns the group's media port, or if a call is known to have that, one above it.
func (l *leg) freePort() uint16 {
	const tries, spread = 16, 500
	port := l.MediaPort
	for range tries {
		control := netip.AddrPortFrom(l.Address, port+controlOffset)
		other, inUse := l.ue.overheard[control], l.ue.inUse[control]
		if other.until.After(l.Now()) {
			inUse[other.kind]++
		}
		if inUse[GroupCall] == 0 && (l.kind == BroadcastCall || inUse[BroadcastCall] == 0) && checkMediaPort(port) == nil {
			return port
		}
		port = l.MediaPort + portsPerCall*uint16(1+l.ue.config.Rand.Uint64()%spread)
	}
	return l.MediaPort
}
