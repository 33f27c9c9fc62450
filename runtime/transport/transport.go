// Package transport carries a UE's datagrams to and from multicast groups, and single peers.
// [UDP] uses the host's network and [Network] stays in memory. To put a UE on a
// sidelink modem, implement [Transport].
package transport

import "net/netip"

// MaxSize is the largest datagram that a UE accepts, in octets. A transport may
// cut a longer one, to no fewer than MaxSize+1 octets.
const MaxSize = 8192

// Priority is a ProSe per-packet priority, from 1 (most urgent) to 8. It is 0
// where none was set, as in received datagrams.
type Priority uint8

// Datagram is one UDP payload and its addresses.
type Datagram struct {
	From, To netip.AddrPort
	Priority Priority
	Data     []byte
}

// Transport is what a UE needs of a network. Its methods may be called from
// several goroutines at once.
type Transport interface {
	// Join has deliver called, one datagram at a time, for what is sent to a
	// group address and port, until leave is called. Data is valid only during
	// the call. Neither Join, Send nor leave may call deliver or wait for it.
	Join(group netip.AddrPort, deliver func(Datagram)) (leave func(), err error)

	// Send sends Data to To, and keeps no reference to it. It ignores From.
	Send(Datagram) error

	// Source returns the From that receivers see in what this transport sends
	// to a group. A UE knows its own echoes by it, so two UEs need two sources.
	Source(group netip.Addr) (netip.AddrPort, error)
}

// Unicast is a transport that can also reach one peer, as a private call needs.
// [UDP] and the hosts of a [Network] have it.
type Unicast interface {
	Transport

	// Address returns this host's own, where peers in a group can reach it.
	Address(group netip.Addr) (netip.Addr, error)

	// Listen is Join for a port of that address. It fails if the port is taken.
	Listen(at netip.AddrPort, deliver func(Datagram)) (leave func(), err error)

	// SendTo is Send to one peer. From is a port that is being listened to.
	SendTo(Datagram) error
}
