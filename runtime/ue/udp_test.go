package ue_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"net/netip"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

const patience = time.Minute

// live starts a UE on UDP, on the loopback of the test's own namespace.
func live(tb testing.TB, user string, c ue.Config) *ue.UE {
	netnstest.Need(tb)
	if c.User, c.MaxRate = user, 1e9; c.Groups == nil {
		c.Groups = []ue.Group{{ID: fire, Address: address}}
	}
	u := testenv.Must(ue.New(c))
	tb.Cleanup(func() { testenv.Must(0, u.Close()) })
	return u
}

// await returns the next step of a UE that enters a state.
func await(tb testing.TB, u *ue.UE, state string) ue.Event {
	return awaitEvent(tb, u, state, func(e ue.Event) bool { return e.Kind == ue.Step && e.State == state })
}

func awaitEvent(tb testing.TB, u *ue.UE, what string, test func(ue.Event) bool) ue.Event {
	timeout := time.NewTimer(patience)
	defer timeout.Stop()
	for {
		select {
		case e := <-u.Events():
			if test(e) {
				return e
			}
		case <-timeout.C:
			all, _ := u.Standings(fire)
			tb.Fatalf("%s was not reached: %+v; discarded %v", what, all, u.Discards())
		}
	}
}

type usage struct{ goroutines, descriptors int }

// settle waits until no more is in use than a limit, and returns what is.
func settle(limit usage) (now usage) {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if now = used(); now.goroutines <= limit.goroutines && now.descriptors <= limit.descriptors {
			break
		}
	}
	return now
}

func used() usage {
	return usage{runtime.NumGoroutine(), len(testenv.Must(os.ReadDir("/proc/self/fd")))}
}

func heap() int64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.GC() // for what pools held
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

// gated is speech that waits for a signal, and then stays open.
type gated struct {
	speech
	open chan struct{}
}

func (g gated) Frames(ctx context.Context) iter.Seq2[media.Frame, error] {
	return func(yield func(media.Frame, error) bool) {
		<-g.open
		g.speech.Frames(ctx)(yield)
		<-ctx.Done()
	}
}

// Every call opens sockets and carries a frame from a source to a sink.
func TestTenThousandCallsLeakNothing(t *testing.T) {
	netnstest.Need(t)
	before, heard := used(), make(chan struct{})
	config := ue.Config{Margin: 1, Sinks: []func(ue.Call) media.Sink{func(ue.Call) media.Sink {
		return sinkFunc(func(media.Frame) error { heard <- struct{}{}; return nil })
	}}}
	ues := [2]*ue.UE{live(t, "alice", config), live(t, "bob", config)}
	idle, source := used(), gated{speech{frames: 1}, make(chan struct{})}
	var warm int64
	for i := range 10_000 {
		caller, listener := ues[i%2], ues[1-i%2]
		testenv.Must(0, caller.Call(fire, source))
		await(t, listener, "B2")
		source.open <- struct{}{}
		<-heard
		testenv.Must(0, caller.Release(fire))
		await(t, caller, "B1")
		if await(t, listener, "B1"); i == 100 {
			warm = heap()
		}
	}
	if now := settle(idle); now.goroutines > idle.goroutines || now.descriptors > idle.descriptors {
		t.Errorf("after the calls %+v, and before them %+v", now, idle)
	}
	if grown := heap() - warm; grown > 256<<10 {
		t.Errorf("the heap grew by %d octets", grown)
	}
	for _, u := range ues {
		testenv.Must(0, u.Close())
	}
	if now := settle(before); now.goroutines > before.goroutines || now.descriptors > before.descriptors {
		t.Errorf("after Close %+v, and before New %+v", now, before)
	}
}

// Requests, packets, expiries and Close all race; the race detector is the judge of most of it.
func TestEverythingAtOnce(t *testing.T) {
	timers := map[string]time.Duration{"TFB1": 5 * time.Millisecond, "TFB2": time.Millisecond, "TFB3": time.Millisecond, "T203": time.Millisecond}
	var wg sync.WaitGroup
	for i, user := range []string{"chief", "nora", "sam"} {
		config := brigade(true)
		config.Timers, config.Margin, config.AckRequired = timers, 1, i == 2
		u := live(t, "sip:"+user+"@example.org", config)
		var steps atomic.Int64
		wg.Go(func() {
			for e := range u.Events() {
				if e.Kind == ue.Step && (e.State == "B2") != (e.Floor != "") {
					t.Errorf("the floor does not follow the call: %+v", e)
				}
				steps.Add(1)
			}
		})
		for n, request := range []func(string) error{func(g string) error { return u.Call(g, speech{frames: 2}) }, u.Accept, u.Reject, u.Release, u.RequestFloor} {
			wg.Go(func() {
				for k := n; steps.Load() < 4000; k++ {
					_ = request(config.Groups[k%3].ID)
					time.Sleep(time.Duration(n+1) * 100 * time.Microsecond)
				}
				testenv.Must(0, u.Close())
			})
		}
	}
	wg.Wait()
}

// The same for conversations, in groups and in private.
func TestEveryRequestAtOnce(t *testing.T) {
	timers := map[string]time.Duration{"TFG1": time.Millisecond, "TFG5": time.Millisecond, "TFP7": time.Millisecond, "T201": time.Millisecond, "T203": 5 * time.Millisecond}
	requests := []ue.Request{ue.Join, ue.Talk, ue.Talk, ue.Stop, ue.Emergency, ue.Normal, ue.Alert, ue.Cancel, ue.Accept, ue.Release}
	users := []string{"alice", "bob", "carol"}
	var wg sync.WaitGroup
	for i, user := range users {
		u, other := live(t, user, ue.Config{Timers: timers, Margin: 1}), users[(i+1)%len(users)]
		wg.Go(func() {
			for e := range u.Events() {
				if s := e.Standing; s != nil && s.Kind == ue.GroupCall && (s.State == "S3") != (s.Floor != "") {
					t.Errorf("the floor does not follow the call: %+v", s)
				}
			}
		})
		for n, with := range []string{fire, other} {
			wg.Go(func() {
				for k, random := 0, rand.New(rand.NewPCG(uint64(i), uint64(n))); k < 500; k++ {
					if err := u.Do(with, requests[random.IntN(len(requests))], speech{frames: 2}); err != nil && with == other {
						_ = u.CallPrivately(other, ue.PrivateOptions{Manual: k%2 == 0})
					}
					time.Sleep(200 * time.Microsecond)
				}
				testenv.Must(0, u.Close())
			})
		}
	}
	wg.Wait()
}

// timedJoins adds up the time spent opening sockets.
type timedJoins struct {
	transport.Transport
	spent atomic.Int64
}

func (t *timedJoins) Join(to netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	defer func(start time.Time) { t.spent.Add(int64(time.Since(start))) }(time.Now())
	return t.Transport.Join(to, deliver)
}

func openUDP(b *testing.B) *transport.UDP {
	netnstest.Need(b)
	udp := testenv.Must(transport.NewUDP(transport.UDPConfig{}))
	b.Cleanup(func() { testenv.Must(0, udp.Close()) })
	return udp
}

func median(all []time.Duration) float64 {
	slices.Sort(all)
	return float64(all[len(all)/2])
}

// BenchmarkCallSetUp takes turns between a call and a bare datagram of a
// BROADCAST's size, sent by the same socket to a port of the same group that the
// same two hosts have joined. Each is timed to its arrival at the receiver.
func BenchmarkCallSetUp(b *testing.B) {
	near, far := openUDP(b), &timedJoins{Transport: openUDP(b)}
	alice, bob := live(b, "sip:alice@example.org", ue.Config{Transport: near}), live(b, "sip:bob@example.org", ue.Config{Transport: far})
	datagram, arrived := transport.Datagram{To: netip.AddrPortFrom(address, ue.Port+1), Data: make([]byte, 260)}, make(chan time.Time, 1)
	testenv.Must(near.Join(datagram.To, func(transport.Datagram) {}))
	testenv.Must(far.Join(datagram.To, func(transport.Datagram) { arrived <- time.Now() }))
	var bare, calls, sockets []time.Duration
	for b.Loop() {
		start := time.Now()
		testenv.Must(0, near.Send(datagram))
		bare = append(bare, (<-arrived).Sub(start))

		far.spent.Store(0)
		start = time.Now()
		testenv.Must(0, alice.Call(fire))
		joined := await(b, bob, "B2").Time
		opening := time.Duration(far.spent.Load())
		calls, sockets = append(calls, joined.Sub(start)-opening), append(sockets, opening)
		testenv.Must(0, alice.Release(fire))
		await(b, alice, "B1")
		await(b, bob, "B1")
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(bare), "bare-ns")
	b.ReportMetric(median(calls), "to-B2-ns")
	b.ReportMetric(median(sockets), "sockets-ns")
	b.ReportMetric(median(calls)/median(bare), "to-B2/bare")
}

// BenchmarkGroups starts two UEs in 100 and in 1,000 groups, each group at its
// own address, brings a call up in every group, and then ends them all. It reports
// the larger one's cost for each group, and its ratio to the smaller's. The run in
// memory shows what is the UE's cost, and not the kernel's.
func BenchmarkGroups(b *testing.B) {
	b.Run("udp", func(b *testing.B) { benchmarkGroups(b, func(byte) transport.Transport { return nil }) })
	b.Run("memory", func(b *testing.B) {
		var network transport.Network
		benchmarkGroups(b, func(host byte) transport.Transport {
			return network.Attach(netip.AddrPortFrom(netip.AddrFrom4([4]byte{192, 0, 2, host}), 4000))
		})
	})
}

func benchmarkGroups(b *testing.B, attach func(host byte) transport.Transport) {
	netnstest.Need(b)
	var calls [2][]time.Duration
	var octets [2]float64
	for b.Loop() {
		for size, n := range []int{100, 1000} {
			var all []ue.Group
			for i := range n {
				all = append(all, ue.Group{ID: fmt.Sprint("sip:g", i), Address: netip.AddrFrom4([4]byte{239, 1, byte(i >> 8), byte(i)})})
			}
			empty := heap()
			alice := testenv.Must(ue.New(ue.Config{User: "alice", Groups: all, MaxRate: 1e9, Transport: attach(1)}))
			bob := testenv.Must(ue.New(ue.Config{User: "bob", Groups: all, MaxRate: 1e9, Transport: attach(2)}))
			octets[size] = float64(heap()-empty) / float64(2*n)
			callEverywhere(b, alice, bob, all) // the first round pays for new pages of memory
			calls[size] = append(calls[size], callEverywhere(b, alice, bob, all)...)
			testenv.Must(0, errors.Join(alice.Close(), bob.Close()))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(calls[1]), "call-ns/group")
	b.ReportMetric(median(calls[1])/median(calls[0]), "call-1000/100")
	b.ReportMetric(octets[1], "heap-B/group")
	b.ReportMetric(octets[1]/octets[0], "heap-1000/100")
}

// callEverywhere returns the time that each group's call took to start and to end.
func callEverywhere(b *testing.B, alice, bob *ue.UE, all []ue.Group) []time.Duration {
	spent := make([]time.Duration, len(all))
	for _, phase := range []struct {
		request func(string) error
		state   string
	}{{func(g string) error { return alice.Call(g) }, "B2"}, {alice.Release, "B1"}} {
		for i, g := range all {
			began := time.Now()
			testenv.Must(0, phase.request(g.ID))
			await(b, bob, phase.state)
			spent[i] += time.Since(began)
		}
	}
	return spent
}
