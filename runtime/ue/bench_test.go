package ue_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"net/netip"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

// awaitFloor returns the next event of a UE that leaves its floor in a state.
func awaitFloor(tb testing.TB, u *ue.UE, floor string) ue.Event {
	return awaitEvent(tb, u, floor, func(e ue.Event) bool { return e.Floor == "O: "+floor })
}

// word is one frame of speech, after which the button stays down.
type word struct{ speech }

func (w word) Frames(ctx context.Context) iter.Seq2[media.Frame, error] {
	return func(yield func(media.Frame, error) bool) {
		speech{frames: 1}.Frames(ctx)(yield)
		<-ctx.Done()
	}
}

// BenchmarkHandOver takes turns between a hand-over and its four datagrams: the
// request, its place in the queue, the grant and the new talker's first packet, which
// ends it. The bare ones have the same senders and listeners and about the same sizes,
// and each is sent on the arrival of the one before.
func BenchmarkHandOver(b *testing.B) {
	udp := [2]*transport.UDP{openUDP(b), openUDP(b)}
	config := ue.Config{Margin: 1, Settings: map[string]string{"maxDuration": "1h"}}
	var ues [2]*ue.UE
	for i, user := range []string{"alice", "bob"} {
		config.Transport = udp[i]
		ues[i] = live(b, uri(user), config)
	}
	testenv.Must(0, ues[0].Do(fire, ue.Join))
	await(b, ues[1], "S3")
	testenv.Must(0, ues[0].Do(fire, ue.Talk, word{}))
	awaitFloor(b, ues[1], "has no permission")

	const request, position, grant, speech = 40, 72, 48, 30
	datagram := func(size int) transport.Datagram {
		port := map[bool]uint16{true: 6004, false: 6008}[size == speech]
		return transport.Datagram{To: netip.AddrPortFrom(address, port), Data: make([]byte, size)}
	}
	arrived := make(chan time.Time, 1)
	for _, t := range udp {
		self := testenv.Must(t.Source(address))
		for _, size := range []int{request, speech} {
			testenv.Must(t.Join(datagram(size).To, func(d transport.Datagram) {
				if answer := map[int]int{request: position, grant: speech}[len(d.Data)]; d.From != self && answer > 0 {
					testenv.Must(0, t.Send(datagram(answer)))
				} else if d.From != self {
					arrived <- time.Now()
				}
			}))
		}
	}
	var bare, whole []time.Duration
	for i := 0; b.Loop(); i++ {
		talker, next := i%2, 1-i%2
		start := time.Now()
		testenv.Must(0, udp[next].Send(datagram(request)))
		<-arrived
		testenv.Must(0, udp[talker].Send(datagram(grant)))
		bare = append(bare, (<-arrived).Sub(start))

		start = time.Now()
		testenv.Must(0, ues[next].Do(fire, ue.Talk, word{}))
		awaitFloor(b, ues[next], "queued")
		testenv.Must(0, ues[talker].Do(fire, ue.Stop))
		awaitFloor(b, ues[talker], "pending granted")
		whole = append(whole, awaitFloor(b, ues[talker], "has no permission").Time.Sub(start))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(bare), "bare-ns")
	b.ReportMetric(median(whole), "hand-over-ns")
	b.ReportMetric(median(whole)/median(bare), "hand-over/bare")
}

// BenchmarkGroupCalls is BenchmarkGroups for group calls, in memory: in each group a
// peer's call is joined, the floor is heard to be taken and freed, and the call is left.
func BenchmarkGroupCalls(b *testing.B) {
	var spent [2][]time.Duration
	var octets [2]float64
	for b.Loop() {
		for size, n := range []int{100, 1000} {
			var network transport.Network
			var all []ue.Group
			for i := range n {
				all = append(all, ue.Group{ID: fmt.Sprint("sip:g", i), Address: netip.AddrFrom4([4]byte{239, 1, byte(i >> 8), byte(i)})})
			}
			empty, peer := heap(), network.Attach(eve)
			bob := testenv.Must(ue.New(ue.Config{User: "bob", Groups: all, MaxRate: 1e9, Transport: network.Attach(netip.MustParseAddrPort("192.0.2.1:4000"))}))
			each := make([]time.Duration, n)
			phase := func(port uint16, floor string, message func(ue.Group) []byte) {
				for i, g := range all {
					d := transport.Datagram{To: netip.AddrPortFrom(g.Address, port), Data: message(g)}
					began := time.Now()
					testenv.Must(0, peer.Send(d))
					awaitEvent(b, bob, floor, func(e ue.Event) bool { return e.Group == g.ID && e.Floor == floor })
					each[i] += time.Since(began)
				}
			}
			phase(ue.Port, "O: silence", func(g ue.Group) []byte {
				return forge("group_ANNOUNCEMENT", 1, host.Text("groupID", g.ID), host.Text("sdp", strings.Replace(body, address.String(), g.Address.String(), 1)))
			})
			octets[size] = float64(heap()-empty) / float64(n)
			phase(5008, "O: has no permission", func(ue.Group) []byte { return forge("groupFloor_TAKEN", 1) })
			phase(5008, "O: silence", func(ue.Group) []byte { return forge("groupFloor_RELEASE", 1) })
			for i, g := range all {
				began := time.Now()
				testenv.Must(0, bob.Release(g.ID))
				await(b, bob, "S6")
				each[i] += time.Since(began)
			}
			spent[size] = append(spent[size], each...)
			testenv.Must(0, bob.Close())
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(spent[1]), "call-ns/group")
	b.ReportMetric(median(spent[1])/median(spent[0]), "call-1000/100")
	b.ReportMetric(octets[1], "heap-B/group")
	b.ReportMetric(octets[1]/octets[0], "heap-1000/100")
}

// direct is a network of one UE, to which a caller hands datagrams itself, so that none is lost.
type direct struct {
	transport.Unicast
	ports map[netip.AddrPort]func(transport.Datagram) // only the flood's goroutine opens any
}

func (d direct) Join(to netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	d.ports[to] = deliver
	return func() {}, nil
}

func (d direct) Listen(at netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	if _, taken := d.ports[at]; taken {
		return nil, errors.New("taken")
	}
	return d.Join(at, deliver)
}

// stopped is a clock by which nothing expires, so that nothing is ever freed for its age.
type stopped struct{ time.Time }

func (s stopped) Now() time.Time                       { return s.Time }
func (stopped) AfterFunc(time.Duration, func()) func() { return func() {} }

// BenchmarkFlood gives a UE that is in a call of each kind 5,000 of one message, and
// then 45,000 more, each from another user, SSRC and socket. No rate limit is in force. It
// reports the UE's heap after them all, and the ratio to that after the first 5,000.
func BenchmarkFlood(b *testing.B) {
	for _, m := range append(onTheWire, host.MessageInfo{Name: "RTP"}) {
		b.Run(m.Name, func(b *testing.B) {
			var octets [2]float64
			for b.Loop() {
				octets = flood(m)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(octets[1], "heap-B")
			b.ReportMetric(octets[1]/octets[0], "heap-50000/5000")
		})
	}
}

func flood(m host.MessageInfo) (octets [2]float64) {
	own := netip.MustParseAddrPort("192.0.2.1:4000")
	testenv.Must(0, ue.Config{User: "bob", Groups: []ue.Group{{ID: fire, Address: address}}}.Check()) // the table is shared, and not counted
	empty, network := heap(), direct{new(transport.Network).Attach(own).(transport.Unicast), map[netip.AddrPort]func(transport.Datagram){}}
	bob := testenv.Must(ue.New(ue.Config{
		User: uri("bob"), Groups: []ue.Group{{ID: fire, Address: address}}, MaxRate: 1e9, Transport: network, Clock: stopped{time.Now()}, Rand: rand.NewPCG(1, 1),
	}))
	give := func(socket int, port uint16, private bool, data []byte) {
		to := netip.AddrPortFrom(map[bool]netip.Addr{true: own.Addr(), false: address}[private], port)
		network.ports[to](transport.Datagram{From: netip.AddrPortFrom(eve.Addr(), uint16(socket)), To: to, Data: data})
	}
	give(1, ue.Port, false, forge("group_ANNOUNCEMENT", 0))
	give(1, ue.Port, false, forge("broadcast_BROADCAST", 0, host.Text("sdp", strings.ReplaceAll(body, " 500", " 600"))))
	give(1, ue.Port, true, forge("private_SETUP", 0))
	give(1, ue.Port, true, forge("private_ACCEPT_ACK", 0))
	for n := 1; n <= 50_000; n++ {
		switch port, private := portOf(m); {
		case m.Name == "RTP":
			give(n, 5004, false, rtpPacket(0, 96, uint16(n), uint32(n), uint32(n), noise(false, 1)))
		case m.Channel == "broadcast":
			give(n, 6008, false, forge(m.Name, n))
		default:
			give(n, port, private, forge(m.Name, n))
		}
		for len(bob.Events()) > 0 {
			<-bob.Events()
		}
		if n == 5000 || n == 50_000 {
			octets[n/50_000] = float64(heap() - empty)
		}
	}
	runtime.KeepAlive(network)
	testenv.Must(0, bob.Close())
	return octets
}
