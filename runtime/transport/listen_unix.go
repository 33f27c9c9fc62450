//go:build unix

package transport

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"syscall"

	"golang.org/x/sys/unix"
)

// listen binds a socket to the group's own address, so that the kernel keeps out
// unicast and other groups. Package net would bind the wildcard address instead.
func listen(group netip.AddrPort, iface *net.Interface) (*net.UDPConn, error) {
	family, addr := unix.AF_INET6, unix.Sockaddr(&unix.SockaddrInet6{Port: int(group.Port()), Addr: group.Addr().As16(), ZoneId: uint32(iface.Index)})
	if group.Addr().Is4() {
		family, addr = unix.AF_INET, &unix.SockaddrInet4{Port: int(group.Port()), Addr: group.Addr().As4()}
	}
	syscall.ForkLock.RLock()
	fd, err := unix.Socket(family, unix.SOCK_DGRAM, 0)
	if err == nil {
		unix.CloseOnExec(fd)
	}
	syscall.ForkLock.RUnlock()
	if err != nil {
		return nil, os.NewSyscallError("socket", err)
	}
	file := os.NewFile(uintptr(fd), "multicast")
	defer file.Close() //nolint:errcheck // the connection has its own descriptor
	confine(fd, family, iface)
	// For a multicast address SO_REUSEADDR lets every socket have every datagram.
	if err := unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1); err != nil {
		return nil, os.NewSyscallError("setsockopt", err)
	}
	if err := unix.Bind(fd, addr); errors.Is(err, unix.EADDRINUSE) {
		return nil, errors.New("another program has the port and does not share it")
	} else if err != nil {
		return nil, os.NewSyscallError("bind", err)
	}
	conn, err := net.FilePacketConn(file)
	if err != nil {
		return nil, err
	}
	return conn.(*net.UDPConn), nil
}

// listenAlone binds a port of one address, which no other UE may have. Other programs
// hear groups by sharing that port of the wildcard address, and stay free to.
func listenAlone(at netip.AddrPort) (*net.UDPConn, error) {
	share := func(_, _ string, c syscall.RawConn) error {
		return c.Control(func(fd uintptr) { _ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_REUSEADDR, 1) })
	}
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(at))
	if errors.Is(err, unix.EADDRINUSE) && !boundExactly(at) {
		shared, err := (&net.ListenConfig{Control: share}).ListenPacket(context.Background(), "udp", at.String())
		conn, _ = shared.(*net.UDPConn)
		return conn, err
	} else if err != nil {
		return nil, err
	}
	if raw, err := conn.SyscallConn(); err == nil {
		_ = share("", "", raw)
	}
	return conn, nil
}

// boundExactly reports whether a socket has this very address and port. Only Linux
// would let a second one take its datagrams, and only Linux has these lists.
func boundExactly(at netip.AddrPort) bool {
	list, address := "/proc/net/udp6", ": "
	if at.Addr().Is4() {
		list = "/proc/net/udp"
	}
	for word := range slices.Chunk(at.Addr().AsSlice(), 4) {
		address += fmt.Sprintf("%08X", binary.NativeEndian.Uint32(word))
	}
	sockets, _ := os.ReadFile(list)
	return bytes.Contains(sockets, fmt.Appendf(nil, "%s:%04X ", address, at.Port()))
}
