package ue_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"iter"
	"net/netip"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

func TestMain(m *testing.M) { netnstest.Main(m) }

const fire = "sip:fire@example.org"

var address = netip.MustParseAddr("239.255.0.1")

func vector(name string) []byte {
	return testenv.Must(hex.DecodeString(strings.TrimSpace(string(testenv.Must(os.ReadFile("../testdata/vectors/" + name + ".hex"))))))
}

// rig is a network in memory and in virtual time, which notes all that UEs do on it.
type rig struct {
	*testing.T
	network transport.Network
	hosts   byte

	mu     sync.Mutex
	sent   []transport.Datagram
	joined []netip.AddrPort
	lost   func(from, to netip.Addr) bool
}

// cut has the network lose what a function picks, of all that goes to a group.
func (r *rig) cut(lost func(from, to netip.Addr) bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lost = lost
}

func simulate(t *testing.T, body func(*rig)) {
	synctest.Test(t, func(t *testing.T) { body(&rig{T: t}) })
}

type watched struct {
	transport.Transport
	*rig
}

func (w watched) Send(d transport.Datagram) error {
	w.mu.Lock()
	d.Data = bytes.Clone(d.Data)
	w.sent = append(w.sent, d)
	w.mu.Unlock()
	return w.Transport.Send(d)
}

func (w watched) Join(to netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	w.mu.Lock()
	w.joined = append(w.joined, to)
	w.mu.Unlock()
	self := testenv.Must(w.Source(to.Addr())).Addr()
	return w.Transport.Join(to, func(d transport.Datagram) {
		w.mu.Lock()
		lost := w.lost
		w.mu.Unlock()
		if lost == nil || !lost(d.From.Addr(), self) {
			deliver(d)
		}
	})
}

// wire takes what the UEs have sent since it was last called.
func (r *rig) wire() []transport.Datagram {
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	sent := r.sent
	r.sent = nil
	return sent
}

// wantWire names each datagram by its port and first octet.
func (r *rig) wantWire(want string) {
	r.Helper()
	var got []string
	for _, d := range r.wire() {
		got = append(got, fmt.Sprintf("%d:%02x", d.To.Port(), d.Data[0]))
	}
	if strings.Join(got, " ") != want {
		r.Fatalf("sent %q, want %q", got, want)
	}
}

// inject sends as other equipment at 198.51.100.host would.
func (r *rig) inject(host byte, port uint16, data []byte) {
	from := netip.AddrPortFrom(netip.AddrFrom4([4]byte{198, 51, 100, host}), 4000)
	testenv.Must(0, r.network.Attach(from).Send(transport.Datagram{To: netip.AddrPortFrom(address, port), Data: data}))
	synctest.Wait()
}

type device struct {
	*ue.UE
	rig *rig

	mu    sync.Mutex
	heard map[string][]media.Frame // by group
}

func (r *rig) start(name string, c ue.Config) *device {
	r.hosts++
	d := &device{rig: r, heard: map[string][]media.Frame{}}
	c.User = "sip:" + name + "@example.org"
	if c.Transport == nil {
		c.Transport = watched{r.network.Attach(netip.AddrPortFrom(netip.AddrFrom4([4]byte{192, 0, 2, r.hosts}), 4000)), r}
	}
	if c.Groups == nil {
		c.Groups = []ue.Group{{ID: fire, Address: address}}
	}
	c.Sinks = append(c.Sinks, func(call ue.Call) media.Sink {
		return sinkFunc(func(f media.Frame) error {
			d.mu.Lock()
			defer d.mu.Unlock()
			d.heard[call.Group] = append(d.heard[call.Group], f)
			return nil
		})
	})
	d.UE = testenv.Must(ue.New(c))
	r.Cleanup(func() { testenv.Must(0, d.Close()) })
	return d
}

// events takes the events so far.
func (d *device) events() (all []ue.Event) {
	for synctest.Wait(); len(d.Events()) > 0; {
		all = append(all, <-d.Events())
	}
	return all
}

// want requires the events since the last call, each as its state and the last
// number of its clause, or else as its kind.
func (d *device) want(want string) []ue.Event {
	d.rig.Helper()
	var got []string
	events := d.events()
	for _, e := range events {
		if e.Kind == ue.Step {
			got = append(got, e.State+e.Clause[strings.LastIndex(e.Clause, "."):])
		} else {
			got = append(got, string(e.Kind))
		}
	}
	if strings.Join(got, " ") != want {
		d.rig.Fatalf("events %q, want %q\n%+v", got, want, events)
	}
	return events
}

// frames takes what has been heard in a group.
func (d *device) frames(group string) []media.Frame {
	synctest.Wait()
	d.mu.Lock()
	defer d.mu.Unlock()
	defer delete(d.heard, group)
	return d.heard[group]
}

type sinkFunc func(media.Frame) error

func (s sinkFunc) Write(f media.Frame) error { return s(f) }
func (s sinkFunc) Close() error              { return nil }

// speech is a source of so many frames, which then fails with err if that is set.
type speech struct {
	frames int
	err    error
}

func (speech) Kind() media.Kind { return media.Audio }

func (s speech) Frames(context.Context) iter.Seq2[media.Frame, error] {
	return func(yield func(media.Frame, error) bool) {
		for i := range s.frames {
			data := append([]byte{0x04, byte(i >> 8), byte(i)}, make([]byte, 15)...)
			if !yield(media.Frame{Time: time.Duration(i) * 20 * time.Millisecond, Data: data}, nil) {
				return
			}
		}
		if s.err != nil {
			yield(media.Frame{}, s.err)
		}
	}
}

const body = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 239.255.0.1/255\r\nt=0 0\r\nm=audio 5004 RTP/AVP 96\r\nm=application 5008 udp MCPTT\r\n"

func withLengths(head []byte, fields ...string) []byte {
	for _, f := range fields {
		head = append(binary.BigEndian.AppendUint16(head, uint16(len(f))), f...)
	}
	return head
}

func broadcast(id byte, user, group, sdp string) []byte {
	return withLengths([]byte{6, 0, id, 2}, user, group, sdp)
}

func end(id byte, user, group string) []byte { return withLengths([]byte{7, 0, id}, group, user) }

// packet is RTP that holds one frame of the lowest rate.
func packet(ssrc, sequence byte) []byte {
	header := binary.BigEndian.AppendUint32([]byte{0x80, 96, 0, sequence}, 320*uint32(sequence))
	return slices.Concat(header, []byte{0, 0, 0, ssrc, 0xF0, 0x40}, make([]byte, 16))
}
