package ue

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/transport"
)

// message is a decoded message, with what the UE reads before the machines do.
type message struct {
	host.Event
	info *messageInfo
	from netip.AddrPort
}

func (m *message) field(name string) host.Value { return host.Find(m.Values, name) }
func (m *message) text(name string) string      { return m.field(name).Text }
func (m *message) callID() uint16               { return uint16(m.field("callID").Number) }

// sender returns the user whom a message of call control names as its sender, or "".
// Any member repeats a group call's announcement, with its originator's name.
func (m *message) sender() string {
	if user := m.text("senderID"); user != "" || m.info.role.kind == GroupCall {
		return user
	}
	return m.text("originator")
}

var errOversized = fmt.Errorf("more than %d octets", transport.MaxSize)

// decode needs no lock.
func (t *table) decode(channel string, from netip.AddrPort, data []byte) (*message, Reason, error) {
	if len(data) > transport.MaxSize {
		return nil, Oversized, errOversized
	}
	ev, _, err := t.Decode(channel, data)
	switch info := t.messages[ev.Name]; {
	case host.FaultOf(err) == host.UnknownMessage:
		return nil, Unknown, err
	case host.FaultOf(err) == host.Truncated:
		return nil, Truncated, err
	case err != nil:
		return nil, Malformed, errors.New(safetext.Line(err.Error()))
	case info.role == nil:
		return nil, Unknown, fmt.Errorf("%s is for no machine", ev.Name)
	default:
		return &message{ev, info, from}, "", nil
	}
}

// receive takes a datagram from the MONP port of a group's address, or of the UE's
// own. What is sound, and meant for this UE, goes to its machines.
func (u *UE) receive(d transport.Datagram, address netip.Addr, self netip.AddrPort) {
	var (
		msg *message
		why = Echo
		err error
	)
	if d.From != self {
		msg, why, err = u.table.decode("", d.From, d.Data)
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	switch {
	case u.closed:
		return
	case why != "":
	case (msg.info.role.kind == PrivateCall) == address.IsMulticast():
		why, err = ForeignAddress, fmt.Errorf("%s does not belong at %s", msg.info.bare, address)
	case msg.info.role.kind == PrivateCall:
		why, err = u.receivePrivate(msg)
	default:
		if msg.info.role.kind == BroadcastCall {
			u.announcers.hear(announcer{d.From.Addr(), address, msg.text("originator")}, msg, u.config.Clock.Now())
		}
		if a := u.groups[msg.text("groupID")]; a != nil && a.Address == address {
			a.legs[msg.info.role.kind].receive(msg)
		} else {
			why = OtherGroup
			u.overhear(msg)
		}
	}
	if why != "" && u.discard(why) {
		u.emit(discarded(why, d.From, err.Error()))
	}
}

func (l *leg) receive(msg *message) {
	if why, err := l.screen(msg); err != nil {
		l.discard(why, msg.from, err)
		return
	}
	msg.Peer = cmp.Or(l.peer, msg.sender())
	l.ue.learn(msg.Peer, msg.from.Addr())
	if l.kind == GroupCall && msg.info.has("sdp") {
		l.yieldTo(msg.text("callType"))
	}
	if msg.info.heard && l.step(msg.Event, msg.from) {
		return
	}
	// The other procedures repeat their messages, and answer to all, so much is meant to go unhandled.
	if l.kind != BroadcastCall {
		l.ue.discards[Unhandled]++
	} else if l.ue.discard(Unhandled) {
		e := discarded(Unhandled, msg.from, fmt.Sprintf("%s of %v", msg.info.bare, Call{ID: msg.callID(), Originator: msg.text("originator")}))
		e.Trigger, e.Clause = trigger(msg.Event), l.control.Unhandled[host.Receive]
		l.emit(e)
	}
}

// shortestRefresh keeps a peer from making the UE announce a call without pause.
const shortestRefresh = 100 * time.Millisecond

var (
	errFlood     = errors.New("too many messages a second")
	errImpostor  = errors.New("the message names this UE's own user; two UEs need two user IDs")
	errOtherCall = errors.New("the message is of another call than the one in progress")
	errOldType   = errors.New("the message brings back a type that the call has since left")
	errRefresh   = fmt.Errorf("the refresh interval is under %v", shortestRefresh)
)

// screen returns why a well-formed message must not reach the machines, if it must not.
func (l *leg) screen(msg *message) (Reason, error) {
	u := l.ue
	switch {
	case l.kind == PrivateCall:
		return l.screenPrivate(msg)
	case !u.limits.admit(l, msg, l.Now()):
		return Flood, errFlood
	case msg.sender() == u.config.User:
		return Impostor, errImpostor
	case l.kind == EmergencyAlert:
		if user := msg.text("originator"); msg.info.has("organization") && len(l.alerts) >= mostAlerts && !slices.Contains(l.alerts, user) {
			return OverLimit, fmt.Errorf("%d users are in an emergency already", mostAlerts)
		}
		return "", nil
	case l.kind == GroupCall:
		if why, err := l.screenGroup(msg); err != nil {
			return why, err
		}
	case !msg.info.has("sdp") || !l.idle():
		return "", nil
	default:
		if err := u.authorised(msg.text("originator"), l.ID); err != nil {
			return Unauthorised, err
		}
	}
	return l.screenBody(msg.field("sdp"))
}

func (l *leg) screenBody(body host.Value) (Reason, error) {
	if !body.Present {
		return "", nil
	} else if _, err := l.describe(body.Text); errors.Is(err, errForeign) {
		return ForeignAddress, err
	} else if err != nil {
		return Malformed, err
	}
	return "", nil
}

// screenGroup makes the checks that the procedures leave out: those that end an
// emergency read neither the call's identifier nor the time.
func (l *leg) screenGroup(msg *message) (Reason, error) {
	if err := l.forConversation(); err != nil {
		return Unauthorised, err
	}
	if msg.info.has("refresh") && time.Duration(msg.field("refresh").Number) < shortestRefresh {
		return Malformed, errRefresh
	}
	if callType := msg.text("callType"); msg.info.has("sdp") && callType != basicCall && callType != perilCall && callType != emergencyCall {
		return Malformed, fmt.Errorf("%s is no type of a group call", callType)
	}
	if !msg.info.has("lastChange") || l.session == nil {
		return "", nil
	}
	switch same := msg.callID() == l.call.ID; {
	case !same && !msg.info.has("sdp"):
		return Replayed, errOtherCall
	case same && l.superseded(typing{cmp.Or(msg.text("callType"), basicCall), msg.text("lastUser"), msg.field("lastChange").Number}):
		return Replayed, errOldType
	}
	return "", nil
}
