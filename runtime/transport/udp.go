package transport

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/ipv4"
	"golang.org/x/net/ipv6"
)

const (
	hopLimit      = 255     // TS 24.379 10.2.1.1.1
	receiveBuffer = 1 << 20 // a key frame arrives as one burst
)

// UDPConfig sets up a [UDP] transport. The zero value stays on loopback.
type UDPConfig struct {
	// Interface names the network interface, or is empty for loopback.
	Interface string
	// Address is this host's own, which all that it sends in that IP version comes
	// from. It must be the interface's; on loopback, see [LoopbackAddress]. Without
	// it the interface's first is taken.
	Address netip.Addr
	// DSCP maps a per-packet priority to a DiffServ code point, from 0 to 63.
	// Without it packets are not marked.
	DSCP func(Priority) uint8
}

// UDP is IPv4 and IPv6 multicast on one interface. Each membership has its own
// socket, which shares its port with other UEs on the host.
type UDP struct {
	iface   *net.Interface
	own     netip.Addr
	dscp    func(Priority) uint8
	readers sync.WaitGroup

	mu      sync.Mutex
	senders map[scope]*sender
	ports   map[netip.AddrPort]*sender // that are being listened to
	members map[*net.UDPConn]bool      // nil once closed
}

// scope tells apart the groups that need different source addresses.
type scope struct{ v6, linkLocal bool }

type sender struct {
	conn *net.UDPConn
	from netip.AddrPort
	mark func(trafficClass int) error
	dscp uint8
}

// NewUDP checks the interface. Sockets are opened as they are needed.
func NewUDP(c UDPConfig) (*UDP, error) {
	iface, err := findInterface(c.Interface)
	if err != nil {
		return nil, err
	}
	u := &UDP{iface: iface, dscp: c.DSCP, senders: map[scope]*sender{}, ports: map[netip.AddrPort]*sender{}, members: map[*net.UDPConn]bool{}}
	if err := u.setAddress(c.Address.Unmap()); err != nil {
		return nil, err
	}
	return u, nil
}

func findInterface(name string) (*net.Interface, error) {
	all, err := net.Interfaces()
	if err != nil {
		return nil, fmt.Errorf("list the network interfaces: %w", err)
	}
	var names []string
	for _, iface := range all {
		names = append(names, iface.Name)
		if iface.Name != name && (name != "" || iface.Flags&net.FlagLoopback == 0) {
			continue
		}
		if iface.Flags&net.FlagUp == 0 {
			return nil, fmt.Errorf("network interface %s is down", iface.Name)
		}
		return &iface, nil
	}
	return nil, fmt.Errorf("no network interface %q; this host has %s", name, strings.Join(names, ", "))
}

// Join implements [Transport].
func (u *UDP) Join(group netip.AddrPort, deliver func(Datagram)) (func(), error) {
	conn, err := u.member(u.carrier(group))
	if err != nil {
		return nil, fmt.Errorf("join %s on %s: %w", group, u.iface.Name, err)
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.members == nil {
		return nil, errors.Join(net.ErrClosed, conn.Close())
	}
	u.members[conn] = true
	u.readers.Go(func() { read(conn, group, deliver) })
	return func() {
		u.mu.Lock()
		delete(u.members, conn)
		u.mu.Unlock()
		_ = conn.Close() // fails only if Close got there first
	}, nil
}

func (u *UDP) member(group netip.AddrPort) (*net.UDPConn, error) {
	if !group.Addr().IsMulticast() {
		return nil, errors.New("not a multicast address")
	}
	conn, err := listen(group, u.iface)
	if err != nil {
		return nil, err
	}
	_ = conn.SetReadBuffer(receiveBuffer) // the system's default will do
	addr := &net.UDPAddr{IP: group.Addr().AsSlice()}
	if group.Addr().Is4() {
		err = ipv4.NewPacketConn(conn).JoinGroup(u.iface, addr)
	} else {
		err = ipv6.NewPacketConn(conn).JoinGroup(u.iface, addr)
	}
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return conn, nil
}

var buffers = sync.Pool{New: func() any { return new([MaxSize + 1]byte) }}

func read(conn *net.UDPConn, group netip.AddrPort, deliver func(Datagram)) {
	buf := buffers.Get().(*[MaxSize + 1]byte)
	defer buffers.Put(buf)
	for {
		n, from, err := conn.ReadFromUDPAddrPort(buf[:])
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil && n == 0: // Windows reports a cut datagram as an error, with its data
			time.Sleep(10 * time.Millisecond)
		default:
			deliver(Datagram{From: source(from, group.Addr()), To: group, Data: buf[:n]})
		}
	}
}

// Send implements [Transport]. It refuses any address that is not multicast.
func (u *UDP) Send(d Datagram) error {
	u.mu.Lock()
	defer u.mu.Unlock()
	d.To = u.carrier(d.To)
	s, err := u.sender(d.To.Addr())
	if err != nil {
		return err
	}
	return u.write(s, d)
}

func (u *UDP) write(s *sender, d Datagram) error {
	if u.dscp != nil {
		if dscp := u.dscp(d.Priority) & 63; dscp != s.dscp {
			_ = s.mark(int(dscp) << 2) // where the system cannot mark, send unmarked
			s.dscp = dscp
		}
	}
	_, err := s.conn.WriteToUDPAddrPort(d.Data, d.To)
	return err
}

// Source implements [Transport].
func (u *UDP) Source(group netip.Addr) (netip.AddrPort, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	s, err := u.sender(u.carrier(netip.AddrPortFrom(group, 0)).Addr())
	if err != nil {
		return netip.AddrPort{}, err
	}
	return source(s.from, group), nil
}

func (u *UDP) sender(group netip.Addr) (*sender, error) {
	switch {
	case u.members == nil:
		return nil, net.ErrClosed
	case !group.IsMulticast():
		return nil, fmt.Errorf("%s is not a multicast address", group)
	}
	key := scope{group.Is6(), group.Is6() && group.IsLinkLocalMulticast()}
	if u.senders[key] == nil {
		s, err := u.newSender(key)
		if err != nil {
			return nil, fmt.Errorf("send to %s on %s: %w", group, u.iface.Name, err)
		}
		u.senders[key] = s
	}
	return u.senders[key], nil
}

func (u *UDP) newSender(key scope) (*sender, error) {
	addr, err := u.address(key)
	if err != nil {
		return nil, err
	}
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(addr, 0)))
	if err != nil {
		return nil, err
	}
	s := &sender{conn: conn, from: conn.LocalAddr().(*net.UDPAddr).AddrPort()}
	// Multicast loopback stays on: other UEs on this host must hear us.
	if key.v6 {
		p := ipv6.NewPacketConn(conn)
		s.mark = p.SetTrafficClass
		err = errors.Join(p.SetMulticastInterface(u.iface), p.SetMulticastHopLimit(hopLimit), p.SetMulticastLoopback(true))
	} else {
		p := ipv4.NewPacketConn(conn)
		s.mark = p.SetTOS
		err = errors.Join(p.SetMulticastInterface(u.iface), p.SetMulticastTTL(hopLimit), p.SetMulticastLoopback(true))
	}
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return s, nil
}

// address picks the interface's address in the group's family, and if it can
// in the group's scope.
func (u *UDP) address(key scope) (netip.Addr, error) {
	if u.own.IsValid() && u.own.Is6() == key.v6 {
		return u.zoned(u.own), nil
	}
	addrs, err := u.iface.Addrs()
	if err != nil {
		return netip.Addr{}, err
	}
	var best netip.Addr
	for _, a := range addrs {
		prefix, err := netip.ParsePrefix(a.String())
		addr := prefix.Addr()
		if err != nil || addr.Is6() != key.v6 {
			continue
		}
		if addr.IsLinkLocalUnicast() {
			addr = addr.WithZone(u.iface.Name)
		}
		if addr.IsLinkLocalUnicast() == key.linkLocal {
			return addr, nil
		}
		best = addr
	}
	if !best.IsValid() {
		return best, errors.New("the interface has no address of that IP version")
	}
	return best, nil
}

// Close closes every socket and waits for deliveries in progress.
func (u *UDP) Close() error {
	u.mu.Lock()
	var err error
	for conn := range u.members {
		err = errors.Join(err, conn.Close())
	}
	for _, s := range u.senders {
		err = errors.Join(err, s.conn.Close())
	}
	u.members, u.senders, u.ports = nil, nil, nil
	u.mu.Unlock()
	u.readers.Wait()
	return err
}
