package ue

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/transport"
)

// PrivateOptions say what sort of private call to make.
type PrivateOptions struct {
	Manual    bool // it rings, and the other user must accept it
	Emergency bool
}

// CallPrivately calls one user, by unicast. The user's ID then stands where other
// methods take a group's. The address is the one in Config.Peers; or else where a
// message in that user's name last came from; or else, on loopback,
// [transport.LoopbackAddress].
func (u *UE) CallPrivately(user string, o PrivateOptions) error {
	if err := checkID("user", user); err != nil {
		return err
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.closed {
		return ErrClosed
	}
	a, err := u.dial(user)
	if err != nil {
		u.emit(Event{Kind: Refused, Trigger: "user initiate", Text: err.Error()})
		return fmt.Errorf("%w: %w", ErrRefused, err)
	}
	l := &a.legs[PrivateCall]
	// The table's alert is that of one group, and this actor is in none.
	o.Emergency = o.Emergency || slices.ContainsFunc(u.config.Groups, func(g Group) bool { return !u.groups[g.ID].legs[EmergencyAlert].idle() })
	p := plan{leg: l, refusal: l.mayConverse(), input: l.input("initiate", host.Text("callee", user), host.Bool("automatic", !o.Manual), host.Bool("emergency", o.Emergency))}
	if p.allowed() {
		p.refusal = l.reservePorts()
	}
	if err = p.carryOut("private", nil); l.initial() {
		u.forget(a)
	}
	return err
}

// Address returns where private calls reach the UE, or the zero value if none can.
func (u *UE) Address() netip.Addr {
	if u.noPrivate != nil {
		return netip.Addr{}
	}
	return u.own.Addr()
}

// Peers returns the users with whom the UE has a private call, or has just had one.
func (u *UE) Peers() []string {
	u.mu.Lock()
	defer u.mu.Unlock()
	return slices.Sorted(maps.Keys(u.peers))
}

// listenPrivately opens the UE's own MONP port. Without it the UE still serves its groups.
func (u *UE) listenPrivately() {
	var ok bool
	if u.unicast, ok = u.config.Transport.(transport.Unicast); !ok {
		u.noPrivate = errors.New("the transport has no unicast")
		return
	}
	address, err := u.unicast.Address(u.config.Groups[0].Address)
	if u.own = netip.AddrPortFrom(address, Port); err == nil {
		var leave func()
		if leave, err = u.unicast.Listen(u.own, func(d transport.Datagram) { u.receive(d, address, u.own) }); err == nil {
			u.leaves = append(u.leaves, leave)
			return
		}
	}
	u.noPrivate = fmt.Errorf("this UE can have no private calls, for want of an address of its own: %w", err)
	u.emit(Event{Kind: Warning, Text: u.noPrivate.Error()})
}

// learn notes where a user's messages come from.
func (u *UE) learn(user string, address netip.Addr) {
	if user == "" || len(user) > longestID || address.Is4() != u.own.Addr().Is4() || u.addresses[user] == address {
		return
	}
	if len(u.addresses) >= mostRemembered {
		clear(u.addresses)
	}
	u.addresses[user] = address
}

func (u *UE) dial(user string) (*actor, error) {
	address := cmp.Or(u.config.Peers[user], u.addresses[user])
	if !address.IsValid() && u.own.Addr().IsLoopback() {
		address = transport.LoopbackAddress(user)
	}
	switch {
	case u.noPrivate != nil:
		return nil, u.noPrivate
	case user == u.config.User || u.groups[user] != nil:
		return nil, fmt.Errorf("%s is not another user", user)
	case !address.IsValid():
		return nil, fmt.Errorf("the address of %s is not known; give it, as in --peer %[1]s=192.0.2.7", user)
	}
	return u.actorFor(user, address)
}

// actorFor returns the actor for a new call with a user. One that still holds the last
// call's floor is replaced, since some ways out of a private call do not stop that.
func (u *UE) actorFor(user string, address netip.Addr) (a *actor, err error) {
	if a = u.peers[user]; a != nil {
		l := &a.legs[PrivateCall]
		if !l.idle() {
			return a, nil
		} else if a.machine.State(l.floor.Name) == l.floor.initial() {
			a.Address, l.latest = address, offer{}
			return a, nil
		}
		u.forget(a)
	}
	g := u.config.Groups[0]
	g.ID, g.Address = "", address
	if a, err = u.newActor(g, user, u.own, u.tuning); err == nil {
		u.peers[user] = a
	}
	return a, err
}

func (u *UE) forget(a *actor) {
	a.legs[PrivateCall].hangUp()
	a.timers.stopAll()
	delete(u.peers, a.peer)
}

var errNotOurs = errors.New("the private call is between other users")

// receivePrivate finds a message's actor, and makes one only for a new call.
func (u *UE) receivePrivate(msg *message) (why Reason, err error) {
	self, caller, callee := u.config.User, msg.text("caller"), msg.text("callee")
	peer, setUp := caller, msg.info.has("offer")
	if caller == self {
		peer = callee
	}
	a, now := u.peers[peer], u.config.Clock.Now()
	inCall := a != nil && !a.legs[PrivateCall].idle()
	switch known := u.config.Peers[peer]; {
	case !u.limits.sender(nil, msg.from, now) || !inCall && !u.limits.private.AllowN(now, 1):
		return Flood, errFlood
	case peer == self || setUp && caller == self:
		return Impostor, errImpostor
	case setUp && callee != self:
		return OtherUser, errNotOurs
	case known.IsValid() && !sameHost(known, msg.from.Addr()), inCall && !sameHost(a.Address, msg.from.Addr()):
		return ForeignAddress, fmt.Errorf("%s is at another address", safetext.Text(peer))
	case len(peer) > longestID || u.groups[peer] != nil:
		return Malformed, errors.New("the caller's ID is too long, or is a group's")
	case a == nil && !setUp:
		u.discards[Unhandled]++
		return "", nil
	case a == nil && len(u.peers) >= mostPeers:
		return OverLimit, fmt.Errorf("the UE has %d private calls already", mostPeers)
	case setUp && !inCall && (a == nil || a.legs[PrivateCall].call.ID != msg.callID()):
		if a, err = u.actorFor(peer, cmp.Or(known, msg.from.Addr())); err != nil {
			return Malformed, err
		}
	}
	l := &a.legs[PrivateCall]
	if l.receive(msg); l.initial() {
		u.forget(a)
	}
	return "", nil
}

// private is what the host keeps of a private call.
type private struct {
	proposed, offered *sdpbody.Description // in the message in hand, and by the caller; nil if it is of no use
	ports             *sdpbody.Description // this UE's, which are open
	leaves            []func()
}

func (p *private) close() {
	for _, leave := range p.leaves {
		leave()
	}
	*p = private{}
}

// screenPrivate checks the call's identifier, which several procedures do not.
func (l *leg) screenPrivate(msg *message) (Reason, error) {
	if offer := msg.field("offer"); offer.Present {
		l.private.proposed, _ = l.describe(offer.Text) // the table refuses the call
		return "", nil
	} else if msg.info.has("callID") && msg.callID() != l.call.ID {
		return Replayed, errOtherCall
	}
	return l.screenBody(msg.field("answer"))
}

func (l *leg) peerOffer() *sdpbody.Description {
	if host.Find(l.inHand.Values, "offer").Present {
		return l.private.proposed
	}
	return l.private.offered
}

func (l *leg) mediaPossible() bool {
	d := l.peerOffer()
	if d == nil || d.Keyed {
		return d != nil && l.idle() // which fails for its key
	}
	return (d.Audio.Plain() != nil || d.Video.Plain() != nil && l.ue.table.service == MCVideo) && l.reservePorts() == nil
}

// reservePorts opens the first free ports from the first group's media port on.
func (l *leg) reservePorts() (err error) {
	const tries = 64
	for try := uint16(0); l.private.ports == nil && try < tries; try++ {
		port := l.MediaPort + try*portsPerCall
		if err = checkMediaPort(port); err != nil {
			continue
		}
		var opened private
		d := l.layOut(l.source.Addr(), port)
		for _, at := range d.Endpoints() {
			var leave func()
			if leave, err = l.ue.unicast.Listen(at, func(d transport.Datagram) { l.deliver(nil, at, d) }); err != nil {
				break
			}
			opened.leaves = append(opened.leaves, leave)
		}
		if err != nil {
			opened.close()
			continue
		}
		l.private.ports, l.private.leaves = d, opened.leaves
	}
	if err != nil {
		return fmt.Errorf("no ports are free for the call's media: %w", err)
	}
	return nil
}

func (l *leg) makeOffer() string {
	if err := l.reservePorts(); err != nil {
		l.warn(err)
		return ""
	}
	return l.write(l.private.ports)
}

// makeAnswer takes a format of each stream that the offer has (RFC 3264 6.1).
func (l *leg) makeAnswer() string {
	offer := l.peerOffer()
	if offer == nil || l.reservePorts() != nil {
		return ""
	}
	own := l.private.ports
	for _, pair := range [...][2]*sdpbody.Stream{{&own.Audio, &offer.Audio}, {&own.Video, &offer.Video}} {
		if f := pair[1].Plain(); f == nil {
			*pair[0] = sdpbody.Stream{}
		} else if pair[0].To.IsValid() {
			pair[0].Formats = []sdpbody.Format{{PayloadType: f.PayloadType, Packing: f.Packing, Profile: cmp.Or(f.Profile, defaultProfile)}}
		}
	}
	if own.Queueing = own.Queueing && offer.Queueing; l.session != nil {
		l.session.redirect(offer, nil)
	}
	return l.write(own)
}
