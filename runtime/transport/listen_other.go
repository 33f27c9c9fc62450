//go:build !unix

package transport

import (
	"net"
	"net/netip"
)

// listen opens a shared port. Windows cannot bind a multicast address, but gives
// a socket only the groups that the socket has joined.
func listen(group netip.AddrPort, _ *net.Interface) (*net.UDPConn, error) {
	network := "udp6"
	if group.Addr().Is4() {
		network = "udp4"
	}
	return net.ListenUDP(network, net.UDPAddrFromAddrPort(group))
}

func listenAlone(at netip.AddrPort) (*net.UDPConn, error) {
	return net.ListenUDP("udp", net.UDPAddrFromAddrPort(at))
}
