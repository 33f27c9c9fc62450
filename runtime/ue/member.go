package ue

import (
	"cmp"
	"fmt"
	"net/netip"

	"golang.org/x/time/rate"

	"example.com/shall/generated/broadcastfloor"
	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
)

// member is the UE in one group: the host of that group's call machine. It
// carries out what the machine asks, and decides nothing about the call. All its
// methods need the UE's lock.
type member struct {
	Group
	ue      *UE
	source  netip.AddrPort
	machine callMachine
	timers  timers

	call     Call
	sources  []media.Source     // of the call being started
	priority transport.Priority // of signalling; 0 until the machine sets it
	media    *callMedia         // nil without a media session
	floor    *callFloor         // nil without floor control

	latest, next offer // the last that was made or read; the one for this UE's next call

	callLimit, groupLimit *rate.Limiter

	stepping bool
	held     []Event // what a step has caused, to be reported after it
}

// offer is an SDP body, and what it says.
type offer struct {
	sdp string
	*sdpbody.Description
}

func newMember(u *UE, g Group, source netip.AddrPort) (m *member, err error) {
	m = &member{Group: g, ue: u, source: source, callLimit: u.limits.bucket(1), groupLimit: u.limits.bucket(groupShare)}
	m.timers = timers{ue: u, expire: func(name string) {
		m.step("expiry "+name, func() outcome { return m.machine.expire(name) })
	}}
	if m.machine, err = u.table.newMachine(m); err == nil {
		m.prepareOffer()
	}
	return m, err
}

func (m *member) idle() bool { return m.machine.idle() }

// step gives the machine one event, and reports the rule that fired.
func (m *member) step(trigger string, event func() outcome) outcome {
	wasIdle := m.idle()
	m.stepping = true
	o := event()
	m.stepping = false
	if wasIdle && m.idle() {
		m.call = Call{}
	}
	if o.handled {
		m.emit(Event{Kind: Step, Trigger: trigger, Clause: o.clause, Text: o.title})
	}
	for _, e := range m.held {
		m.emit(e)
	}
	if m.held = nil; m.idle() {
		if m.call = (Call{}); m.next.Description == nil {
			m.prepareOffer()
		}
	}
	m.ue.arbitrate()
	return o
}

func (m *member) user(input string) error {
	if o := m.step("user "+input, func() outcome { return m.machine.user(input) }); !o.handled {
		return m.refuse(input, o.clause, fmt.Sprintf("no rule lets the user %s in %s", input, m.machine.state()))
	}
	return nil
}

func (m *member) refuse(input, clause, why string) error {
	m.emit(Event{Kind: Refused, Trigger: "user " + input, Clause: clause, Text: why})
	return fmt.Errorf("%w: %s", ErrRefused, why)
}

func (m *member) emit(e Event) {
	if m.stepping {
		m.held = append(m.held, e)
		return
	}
	e.Group, e.State, e.Floor, e.Call = m.ID, m.machine.state(), m.floorState(), m.call
	m.ue.emit(e)
}

func (m *member) warn(err error) { m.emit(Event{Kind: Warning, Text: err.Error()}) }

func (m *member) discard(why Reason, from netip.AddrPort, err error) {
	if m.ue.discard(why) {
		m.emit(discarded(why, from, err.Error()))
	}
}

func (m *member) shutDown() {
	if m.call.Outgoing {
		_ = m.user(userRelease) // a refusal is reported, and the rest is still needed
	}
	m.ReleaseMedia()
	m.StopFloor()
	m.timers.stopAll()
}

// send treats a failure as the loss of a datagram, which the protocol is made for.
func (m *member) send(port uint16, p transport.Priority, data []byte, err error) {
	if err == nil {
		err = m.ue.config.Transport.Send(transport.Datagram{To: netip.AddrPortFrom(m.Address, port), Priority: p, Data: data})
	}
	if err != nil && m.ue.discard(Unsent) {
		m.warn(fmt.Errorf("a datagram was not sent: %w", err))
	}
}

func (m *member) signal(data []byte, err error) { m.send(Port, m.priority, data, err) }

// What follows are the effects that the tables name.

func (m *member) DrawCallID() uint16 {
	u := m.ue
	m.call = Call{Group: m.ID, ID: uint16(u.config.Rand.Uint64()), Originator: u.config.User, From: m.source, Outgoing: true}
	return m.call.ID
}

func (m *member) MakeSDP() string {
	for _, s := range m.sources {
		if video, ok := s.(media.Profiled); ok && s.Kind() == media.Video {
			m.next.Video.Formats[0].Profile = cmp.Or(video.Profile(), defaultProfile)
			m.writeOffer(m.next.Description)
		}
	}
	m.latest, m.next = m.next, offer{}
	return m.latest.sdp
}

// defaultProfile is offered for video that does not tell its own: High, at level 4.
const defaultProfile = "640028"

// prepareOffer works while the UE is idle, so that a call need not wait for it.
func (m *member) prepareOffer() {
	random := m.ue.config.Rand.Uint64()
	stream := func(offset uint16, format sdpbody.Format, ssrc uint32) sdpbody.Stream {
		return sdpbody.Stream{To: netip.AddrPortFrom(m.Address, m.MediaPort+offset), Formats: []sdpbody.Format{format}, SSRCs: []uint32{ssrc}}
	}
	d := &sdpbody.Description{
		Audio:   stream(0, sdpbody.Format{PayloadType: sdpbody.AudioPayload}, uint32(random)),
		Control: netip.AddrPortFrom(m.Address, m.MediaPort+controlOffset), Priority: floorPriority,
	}
	if m.ue.config.Service == MCVideo {
		d.Video = stream(videoOffset, sdpbody.Format{PayloadType: sdpbody.VideoPayload, Profile: defaultProfile}, uint32(random>>32))
	}
	m.writeOffer(d)
}

func (m *member) writeOffer(d *sdpbody.Description) {
	body, err := d.Marshal(m.source.Addr(), d.Audio.SSRCs[0])
	if err != nil {
		m.warn(err)
	}
	m.next = offer{string(body), d}
}

func (m *member) SetPriority() { m.priority = m.SignallingPriority }

// NotifyUser has nothing to add: the step's own event tells the user.
func (m *member) NotifyUser(string) {}

func (m *member) EstablishMedia(sdp string) {
	m.ReleaseMedia()
	d, err := m.describe(sdp)
	if err != nil {
		m.warn(err)
		return
	}
	m.media = &callMedia{member: m, description: d}
	if m.call.Outgoing {
		m.media.transmit(m.sources)
	} else {
		m.media.listen()
	}
	m.ue.rank(m.media)
}

func (m *member) ReleaseMedia() {
	if m.media == nil {
		return
	}
	if m.call.Outgoing && m.floor != nil { // so that Floor Release goes out before END
		m.floor.step(broadcastfloor.UserFinish)
	}
	m.media.close()
	m.ue.unrank(m.media)
	m.media = nil
}

func (m *member) StartOriginatingFloor() { m.startFloor(broadcastfloor.UserOriginate) }
func (m *member) StartTerminatingFloor() { m.startFloor(broadcastfloor.UserJoin) }

func (m *member) StopFloor() {
	if m.floor != nil {
		m.floor.step(broadcastfloor.UserLeave)
		m.floor = nil
	}
}
