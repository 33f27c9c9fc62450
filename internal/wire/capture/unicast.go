package capture

import (
	"errors"
	"net/netip"

	"example.com/shall/runtime/transport"
)

var errMulticastOnly = errors.New("the transport has no unicast")

// Address implements transport.Unicast.
func (t *Tap) Address(group netip.Addr) (netip.Addr, error) {
	if inner, ok := t.Transport.(transport.Unicast); ok {
		return inner.Address(group)
	}
	return netip.Addr{}, errMulticastOnly
}

// Listen implements transport.Unicast.
func (t *Tap) Listen(at netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	inner, ok := t.Transport.(transport.Unicast)
	if !ok {
		return nil, errMulticastOnly
	}
	return inner.Listen(at, func(d transport.Datagram) {
		t.record(d)
		deliver(d)
	})
}

// SendTo implements transport.Unicast.
func (t *Tap) SendTo(d transport.Datagram) error {
	inner, ok := t.Transport.(transport.Unicast)
	if !ok {
		return errMulticastOnly
	}
	err := inner.SendTo(d)
	if err == nil {
		t.record(d)
	}
	return err
}
