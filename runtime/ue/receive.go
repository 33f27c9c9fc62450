package ue

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/transport"
)

// receive takes a datagram from the MONP port of an address. What is sound, and
// meant for one of the UE's groups, goes to that group's machine.
func (u *UE) receive(d transport.Datagram, address netip.Addr, self netip.AddrPort) {
	var (
		msg message
		why Reason
		err error
	)
	switch {
	case d.From == self:
		why = Echo
	case len(d.Data) > transport.MaxSize:
		why, err = Oversized, errOversized
	default:
		msg, why, err = u.table.decode(d.Data)
	}
	m := u.groups[msg.group]
	if why == "" && (m == nil || m.Address != address) {
		why = OtherGroup
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if why == "" || why == OtherGroup {
		u.announcers.hear(announcer{d.From.Addr(), address, msg.originator}, &msg, u.config.Clock.Now())
	}
	switch {
	case u.closed:
	case why == "":
		m.receive(&msg, d.From)
	case u.discard(why):
		u.emit(discarded(why, d.From, err.Error()))
	}
}

var errOversized = fmt.Errorf("more than %d octets", transport.MaxSize)

func (m *member) receive(msg *message, from netip.AddrPort) {
	if why, err := m.screen(msg, from); err != nil {
		m.discard(why, from, err)
		return
	}
	if m.idle() { // any call that starts now is this one
		m.call = Call{Group: m.ID, ID: msg.callID, Originator: msg.originator, From: from}
	}
	trigger := msg.event.Trigger()
	if o := m.step(trigger, func() outcome { return m.machine.receive(msg) }); !o.handled && m.ue.discard(Unhandled) {
		e := discarded(Unhandled, from, fmt.Sprintf("%s of %v", strings.TrimPrefix(trigger, "receive "), Call{ID: msg.callID, Originator: msg.originator}))
		e.Trigger, e.Clause = trigger, o.clause
		m.emit(e)
	}
}

var (
	errFlood    = errors.New("too many messages a second")
	errImpostor = errors.New("the message names this UE's own user; two UEs need two user IDs")
)

// screen returns why a well-formed message must not reach the machine, if it must not.
func (m *member) screen(msg *message, from netip.AddrPort) (Reason, error) {
	u := m.ue
	switch {
	case !u.limits.admit(m, from, msg, u.config.Clock.Now()):
		return Flood, errFlood
	case msg.originator == u.config.User:
		return Impostor, errImpostor
	case !msg.announces || !m.idle():
		return "", nil
	}
	if err := u.authorised(msg.originator, m.ID); err != nil {
		return Unauthorised, err
	}
	if _, err := m.describe(msg.sdp); errors.Is(err, errForeign) {
		return ForeignAddress, err
	} else if err != nil {
		return Malformed, err
	}
	return "", nil
}

var errForeign = errors.New("the SDP body points outside the group's media ports")

// describe reads an SDP body. It is the only way to a call's addresses, and
// gives none but the group's own.
func (m *member) describe(sdp string) (*sdpbody.Description, error) {
	if m.latest.Description != nil && sdp == m.latest.sdp {
		return m.latest.Description, nil
	}
	d, err := sdpbody.Parse(sdp)
	if err != nil {
		return nil, fmt.Errorf("the SDP body cannot be read: %s", safetext.Text(err.Error()))
	}
	for _, to := range d.Endpoints() {
		if to.Addr() != m.Address || to.Port() < lowestPort || to.Port() == Port {
			return nil, fmt.Errorf("%w, to %s", errForeign, safetext.Text(to.String()))
		}
	}
	m.latest = offer{sdp, d}
	return d, nil
}
