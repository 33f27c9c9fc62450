package transport_test

import (
	"net/netip"
	"strings"
	"testing"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/transport"
)

func TestTwoUsersOfOneComputerReachEachOther(t *testing.T) {
	netnstest.Need(t)
	open := func(user string) (*transport.UDP, netip.AddrPort) {
		u := testenv.Must(transport.NewLoopback(user))
		t.Cleanup(func() { testenv.Must(0, u.Close()) })
		return u, netip.AddrPortFrom(testenv.Must(u.Address(netip.MustParseAddr("239.255.0.1"))), 8809)
	}
	alice, here := open("alice")
	bob, there := open("bob")
	came := make(chan netip.AddrPort)
	testenv.Must(alice.Listen(here, func(transport.Datagram) {}))
	testenv.Must(bob.Listen(there, func(d transport.Datagram) { came <- d.From }))
	testenv.Must(0, alice.SendTo(transport.Datagram{From: here, To: netip.AddrPortFrom(transport.LoopbackAddress("bob"), 8809)}))
	if from := <-came; from != here {
		t.Errorf("it came from %s, not %s", from, here)
	}

	twin, _ := open("bob")
	_, taken := twin.Listen(there, nil)
	_, foreign := transport.NewUDP(transport.UDPConfig{Address: netip.MustParseAddr("192.0.2.7")})
	for want, err := range map[string]error{
		"in use":                    taken,
		"not an address of":         foreign,
		"not being listened to":     alice.SendTo(transport.Datagram{From: there, To: here}),
		"not the address of a peer": alice.SendTo(transport.Datagram{From: here, To: netip.MustParseAddrPort("192.0.2.7:8809")}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
