package transport

import (
	"errors"
	"fmt"
	"hash/crc32"
	"net"
	"net/netip"
	"slices"

	"golang.org/x/net/ipv4"
	"golang.org/x/net/ipv6"
)

// LoopbackAddress returns an address in 127.0.0.0/8 that is made from a user's ID.
// Private calls go to a fixed port, so UEs on one computer need an address each,
// and by this they know one another's.
func LoopbackAddress(user string) netip.Addr {
	sum := crc32.ChecksumIEEE([]byte(user))
	return netip.AddrFrom4([4]byte{127, 1 + byte(sum>>16)%254, byte(sum >> 8), 1 + byte(sum)%254})
}

// NewLoopback returns UDP on loopback at a user's [LoopbackAddress], or where the
// system lacks that, at the usual one.
func NewLoopback(user string) (*UDP, error) {
	if u, err := NewUDP(UDPConfig{Address: LoopbackAddress(user)}); err == nil {
		return u, nil
	}
	return NewUDP(UDPConfig{})
}

func (u *UDP) onLoopback() bool { return u.iface.Flags&net.FlagLoopback != 0 }

func (u *UDP) zoned(a netip.Addr) netip.Addr {
	if a.Is6() && a.IsLinkLocalUnicast() {
		return a.WithZone(u.iface.Name)
	}
	return a
}

func (u *UDP) setAddress(a netip.Addr) error {
	if !a.IsValid() {
		return nil
	}
	u.own = a.WithZone("")
	addrs, err := u.iface.Addrs()
	if err != nil {
		return err
	}
	if slices.ContainsFunc(addrs, func(own net.Addr) bool {
		prefix, _ := netip.ParsePrefix(own.String())
		return prefix.Addr() == u.own
	}) {
		return nil
	}
	if u.onLoopback() && a.IsLoopback() { // Linux has them all, and other systems only those that are listed
		if conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(a, 0))); err == nil {
			return conn.Close()
		}
	}
	return fmt.Errorf("%s is not an address of the network interface %s", a, u.iface.Name)
}

// Address implements [Unicast].
func (u *UDP) Address(group netip.Addr) (netip.Addr, error) {
	if u.own.IsValid() {
		return u.own, nil
	}
	group = u.carrier(netip.AddrPortFrom(group, 0)).Addr()
	a, err := u.address(scope{group.Is6(), group.Is6() && group.IsLinkLocalMulticast()})
	return a.WithZone(""), err
}

// Listen implements [Unicast].
func (u *UDP) Listen(at netip.AddrPort, deliver func(Datagram)) (func(), error) {
	if a := at.Addr(); a.IsMulticast() || a.IsUnspecified() || u.onLoopback() != a.IsLoopback() {
		return nil, fmt.Errorf("%s is not an address of the network interface %s", a, u.iface.Name)
	}
	conn, err := listenAlone(netip.AddrPortFrom(u.zoned(at.Addr()), at.Port()))
	if err != nil {
		return nil, err
	}
	_ = conn.SetReadBuffer(receiveBuffer) // the system's default will do
	s := &sender{conn: conn, from: at}
	if at.Addr().Is6() {
		s.mark, err = ipv6.NewConn(conn).SetTrafficClass, ipv6.NewConn(conn).SetHopLimit(hopLimit)
	} else {
		s.mark, err = ipv4.NewConn(conn).SetTOS, ipv4.NewConn(conn).SetTTL(hopLimit)
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.members == nil {
		err = net.ErrClosed
	} else if u.ports[at] != nil {
		err = fmt.Errorf("%s is taken", at)
	}
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	u.members[conn], u.ports[at] = true, s
	u.readers.Go(func() { read(conn, at, deliver) })
	return func() {
		u.mu.Lock()
		if delete(u.members, conn); u.ports[at] == s {
			delete(u.ports, at)
		}
		u.mu.Unlock()
		_ = conn.Close() // fails only if Close got there first
	}, nil
}

// SendTo implements [Unicast]. On loopback it refuses any address that is not.
func (u *UDP) SendTo(d Datagram) error {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch to := d.To.Addr(); {
	case u.ports[d.From] == nil:
		return fmt.Errorf("%s is not being listened to", d.From)
	case !to.IsValid() || to.IsMulticast() || to.IsUnspecified() || u.onLoopback() != to.IsLoopback():
		return fmt.Errorf("%s is not the address of a peer on %s", to, u.iface.Name)
	}
	d.To = netip.AddrPortFrom(u.zoned(d.To.Addr()), d.To.Port())
	return u.write(u.ports[d.From], d)
}
