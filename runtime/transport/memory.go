package transport

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"sync"
)

// queued is how many datagrams wait for one member before more are lost.
const queued = 256

// Network is a multicast network in memory, for tests and simulations. As on a
// real one, a sender hears itself and a slow member loses datagrams. It works
// under testing/synctest. The zero value is ready for use.
type Network struct {
	mu      sync.Mutex
	members map[netip.AddrPort][]chan *Datagram
}

// Attach returns the transport of a host that sends from the given address.
func (n *Network) Attach(source netip.AddrPort) Transport { return host{n, source} }

type host struct {
	*Network
	source netip.AddrPort
}

func (h host) Source(netip.Addr) (netip.AddrPort, error) { return h.source, nil }
func (h host) Address(netip.Addr) (netip.Addr, error)    { return h.source.Addr(), nil }

func (h host) Send(d Datagram) error {
	return h.SendTo(Datagram{From: h.source, To: d.To, Data: d.Data})
}

func (h host) SendTo(d Datagram) error {
	d = Datagram{From: d.From, To: d.To, Data: bytes.Clone(d.Data)}
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, member := range h.members[d.To] {
		select {
		case member <- &d:
		default:
		}
	}
	return nil
}

func (h host) Join(group netip.AddrPort, deliver func(Datagram)) (func(), error) {
	return h.join(group, deliver, true)
}

func (h host) Listen(at netip.AddrPort, deliver func(Datagram)) (func(), error) {
	return h.join(at, deliver, false)
}

func (h host) join(group netip.AddrPort, deliver func(Datagram), shared bool) (func(), error) {
	member := make(chan *Datagram, queued)
	h.mu.Lock()
	defer h.mu.Unlock()
	if !shared && len(h.members[group]) > 0 {
		return nil, fmt.Errorf("%s is taken", group)
	}
	if h.members == nil {
		h.members = map[netip.AddrPort][]chan *Datagram{}
	}
	h.members[group] = append(h.members[group], member)
	go func() {
		for d := range member {
			deliver(*d)
		}
	}()
	return sync.OnceFunc(func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.members[group] = slices.DeleteFunc(h.members[group], func(c chan *Datagram) bool { return c == member })
		if len(h.members[group]) == 0 {
			delete(h.members, group)
		}
		close(member)
	}), nil
}
