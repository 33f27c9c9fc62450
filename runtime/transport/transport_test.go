package transport_test

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/ipv4"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/runtime/transport"
)

func TestMain(m *testing.M) { netnstest.Main(m) }

func ExampleNetwork() {
	var network transport.Network
	alice := network.Attach(netip.MustParseAddrPort("192.0.2.1:4000"))
	bob := network.Attach(netip.MustParseAddrPort("192.0.2.2:4000"))
	group := netip.MustParseAddrPort("239.255.0.1:8809")

	heard := make(chan string)
	leave, _ := bob.Join(group, func(d transport.Datagram) { heard <- fmt.Sprintf("%s from %s", d.Data, d.From) })
	defer leave()
	_ = alice.Send(transport.Datagram{To: group, Data: []byte("hello")})
	fmt.Println(<-heard)
	// Output: hello from 192.0.2.1:4000
}

func open(t *testing.T, c transport.UDPConfig) *transport.UDP {
	netnstest.Need(t)
	u, err := transport.NewUDP(c)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := u.Close(); err != nil {
			t.Error(err)
		}
	})
	return u
}

// listen returns a function that waits for the next datagram.
func listen(t *testing.T, u *transport.UDP, group string) func() (string, netip.AddrPort) {
	heard := make(chan transport.Datagram, 16)
	if _, err := u.Join(netip.MustParseAddrPort(group), func(d transport.Datagram) {
		d.Data = []byte(string(d.Data))
		heard <- d
	}); err != nil {
		t.Fatal(err)
	}
	return func() (string, netip.AddrPort) {
		t.Helper()
		select {
		case d := <-heard:
			return string(d.Data), d.From
		case <-time.After(10 * time.Second):
			t.Fatal("nothing came to", group)
			return "", netip.AddrPort{}
		}
	}
}

func send(t *testing.T, u *transport.UDP, group, text string) {
	t.Helper()
	if err := u.Send(transport.Datagram{To: netip.MustParseAddrPort(group), Data: []byte(text), Priority: 2}); err != nil {
		t.Fatal(err)
	}
}

func link(t *testing.T) {
	netnstest.Shell(t, `ip link add a0 up type veth peer name a1; ip link set a1 up
		ip address add 198.51.100.1/24 dev a0; ip address add 2001:db8::1/64 dev a0 nodad; ip address add fe80::1/64 dev a0 nodad
		for try in $(seq 200); do ip -6 route show table local ff00::/8 | grep -q a0 && break; sleep 0.05; done`)
	t.Cleanup(func() { netnstest.Shell(t, "ip link delete a0") })
}

func TestUEsShareAHostAndGroupsStayApart(t *testing.T) {
	link(t)
	for _, iface := range []string{"", "a0"} {
		for group, other := range map[string]string{"239.255.0.1:8809": "239.255.0.2:8809", "[ff05::1:1]:8809": "[ff05::1:2]:8809"} {
			c := transport.UDPConfig{Interface: iface}
			alice, bob := open(t, c), open(t, c)
			echo, next, nextOther := listen(t, alice, group), listen(t, bob, group), listen(t, bob, other)
			send(t, alice, other, "other")
			send(t, alice, group, "ours")
			source, _ := alice.Source(netip.MustParseAddrPort(group).Addr())
			if bobs, _ := bob.Source(netip.MustParseAddrPort(group).Addr()); bobs == source {
				t.Error("two UEs have one source")
			}
			for i, next := range []func() (string, netip.AddrPort){echo, next, nextOther} {
				if text, from := next(); text != []string{"ours", "ours", "other"}[i] || from != source {
					t.Errorf("%q, %s: member %d heard %q from %s; the source is %s", iface, group, i, text, from, source)
				}
			}
		}
	}
}

func TestLoopbackHearsNeitherOtherInterfacesNorUnicast(t *testing.T) {
	link(t)
	const group = "239.255.0.1:8809"
	home, away := open(t, transport.UDPConfig{}), open(t, transport.UDPConfig{Interface: "a0"})
	atHome, abroad := listen(t, home, group), listen(t, away, group)
	send(t, away, group, "away")
	abroad()
	conn, err := net.Dial("udp", "127.0.0.1:8809")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := conn.Write([]byte("unicast")); errors.Join(err, conn.Close()) != nil {
		t.Fatal(err)
	}
	send(t, home, group, "home")
	send(t, away, group, "away again")
	if text, _ := atHome(); text != "home" {
		t.Errorf("loopback heard %q", text)
	}
	if text, _ := abroad(); text != "away again" {
		t.Errorf("the interface heard %q", text)
	}
}

func TestTTLAndPriorityReachTheWire(t *testing.T) {
	const group = "239.255.0.3:8809"
	u := open(t, transport.UDPConfig{DSCP: func(p transport.Priority) uint8 { return 44 + uint8(p) }})
	listen(t, u, group)
	conn, err := net.ListenPacket("ip4:udp", "0.0.0.0")
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close() //nolint:errcheck // only read
	raw, err := ipv4.NewRawConn(conn)
	if err := errors.Join(err, conn.SetDeadline(time.Now().Add(10*time.Second))); err != nil {
		t.Fatal(err)
	}
	send(t, u, group, "x")
	if h, _, _, err := raw.ReadFrom(make([]byte, 100)); err != nil || h.TTL != 255 || h.TOS != 46<<2 {
		t.Errorf("got %v, %v", h, err)
	}
}

func TestAnOversizedDatagramShowsAsSuch(t *testing.T) {
	u := open(t, transport.UDPConfig{})
	next := listen(t, u, "239.255.0.4:8809")
	send(t, u, "239.255.0.4:8809", strings.Repeat("x", 60000))
	if text, _ := next(); len(text) != transport.MaxSize+1 {
		t.Errorf("got %d octets", len(text))
	}
}

func TestRefusals(t *testing.T) {
	if _, err := transport.NewUDP(transport.UDPConfig{Interface: "nonesuch"}); err == nil || !strings.Contains(err.Error(), `"nonesuch"; this host has`) {
		t.Errorf("an unknown interface gives %v", err)
	}
	u, unicast := open(t, transport.UDPConfig{}), netip.MustParseAddrPort("127.0.0.1:8809")
	if _, err := u.Join(unicast, nil); err == nil || u.Send(transport.Datagram{To: unicast}) == nil {
		t.Error("a unicast address passes")
	}
	group := netip.MustParseAddrPort("239.255.0.1:8809")
	if _, err := u.Join(group, nil); errors.Join(err, u.Close()) != nil {
		t.Fatal(err)
	}
	if _, err := u.Join(group, nil); !errors.Is(err, net.ErrClosed) || !errors.Is(u.Send(transport.Datagram{To: group}), net.ErrClosed) {
		t.Error("a closed transport works")
	}
}
