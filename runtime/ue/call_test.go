package ue_test

import (
	"bytes"
	"errors"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/ue"
)

// The test purposes of TS 36.579-2, on every table. internal/testing/livetest runs them between processes.
func TestConformance(t *testing.T) {
	for table, octets := range map[string]*strings.Replacer{
		"mcptt-broadcast":           strings.NewReplacer(),
		"mcptt-broadcast-hardened":  strings.NewReplacer(),
		"mcvideo-broadcast-aligned": strings.NewReplacer(":06", ":16", ":07", ":16", ":81", ":80", ":84", ":83"),
		"mcvideo-broadcast":         strings.NewReplacer(":06", ":16", ":07", ":16", ":81", ":80", ":84", ":83"),
	} {
		t.Run(table, func(t *testing.T) {
			simulate(t, func(r *rig) {
				alice, bob := r.start("alice", ue.Config{Table: table}), r.start("bob", ue.Config{Table: table})
				carol := r.start("carol", ue.Config{Table: table, AckRequired: true})

				testenv.Must(0, alice.Call(fire))
				r.wantWire(octets.Replace("8809:06"))
				alice.want("B2.1")
				bob.want("B2.2")
				carol.want("B3.2")

				if err := bob.RequestFloor(fire); !errors.Is(err, ue.ErrRefused) {
					r.Fatalf("a listener's request for the floor: %v", err)
				}
				testenv.Must(0, carol.Reject(fire))
				time.Sleep(3*time.Second - 1)
				r.wantWire(octets.Replace("5008:81"))
				time.Sleep(time.Nanosecond)
				r.wantWire(octets.Replace("8809:06"))
				alice.want("B2.9")
				carol.want("B4.4 B4.10")
				if table == "mcvideo-broadcast" { // TS 24.281 has no rule for a repeat
					bob.want("refused discarded")
				} else {
					bob.want("refused B2.12")
				}

				testenv.Must(0, alice.Release(fire))
				r.wantWire(octets.Replace("5008:84 8809:07"))
				alice.want("B1.7")
				carol.want("B1.8")
				if s := testenv.Must(bob.Status(fire)); s != (ue.Status{State: "B1", CanCall: true}) {
					r.Errorf("after the call: %+v", s)
				}
			})
		})
	}
}

type fixed uint64

func (f fixed) Uint64() uint64 { return uint64(f) }

func TestVectors(t *testing.T) {
	for service, names := range map[ue.Service][2]string{ue.MCPTT: {"ptt", "floor"}, ue.MCVideo: {"video", "tx"}} {
		simulate(t, func(r *rig) {
			bob := r.start("bob", ue.Config{Service: service})
			r.inject(1, ue.Port, append(vector(names[0]+"-broadcast"), "optional elements"...))
			if call := bob.want("B2.2")[0].Call; call.String() != "call 0x1234 from sip:alice@example.org" {
				r.Error(call)
			}
			r.inject(1, 5008, vector(names[1]+"-release"))
			r.inject(1, 5008, vector(names[1]+"-granted"))
			r.inject(1, ue.Port, vector(names[0]+"-end"))
			bob.want("floor floor B1.8")

			alice := r.start("alice", ue.Config{Service: service, Rand: fixed(0x1234)})
			testenv.Must(0, errors.Join(alice.Call(fire), alice.Release(fire)))
			sent, announced := r.wire(), vector(names[0]+"-broadcast")
			if n := bytes.Index(announced, []byte("v=0")) - 2; !bytes.HasPrefix(sent[0].Data, announced[:n]) || !bytes.Equal(sent[3].Data, vector(names[0]+"-end")) {
				r.Errorf("sent %x and %x", sent[0].Data, sent[3].Data)
			}
		})
	}
}

func TestTimersEndWhatNobodyEnds(t *testing.T) {
	simulate(t, func(r *rig) {
		timers := map[string]time.Duration{"TFB1": 10 * time.Second, "TFB3": time.Second, "T203": 2 * time.Second}
		bob, carol := r.start("bob", ue.Config{Timers: timers}), r.start("carol", ue.Config{Timers: timers, AckRequired: true})
		r.inject(1, ue.Port, vector("ptt-broadcast"))
		time.Sleep(10*time.Second - 1)
		bob.want("B2.2 floor")
		time.Sleep(time.Second + 1)
		bob.want("B1.11")
		carol.want("B3.2 B4.5 B1.11")

		testenv.Must(0, bob.Call(fire))
		time.Sleep(time.Minute)
		bob.want("B2.1 B2.9 B2.9 B2.9 B1.11") // its own echoes did not restart TFB1
		r.wantWire("8809:06 5008:81 8809:06 8809:06 8809:06 5008:84 8809:07")
	})
}

// lateClock cannot stop anything, so each expiry loses the race with every stop and restart.
type lateClock struct {
	mu       sync.Mutex
	expiries map[time.Duration][]func()
}

func (*lateClock) Now() time.Time { return time.Now() }

func (c *lateClock) AfterFunc(d time.Duration, f func()) func() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.expiries[d] = append(c.expiries[d], f)
	return func() {}
}

func (c *lateClock) fire(d time.Duration, nth int) {
	c.mu.Lock()
	f := c.expiries[d][nth]
	c.mu.Unlock()
	f()
}

func TestAnExpiryNeverFiresLate(t *testing.T) {
	simulate(t, func(r *rig) {
		const tfb1, t203 = 300 * time.Second, 4 * time.Second
		clock := &lateClock{expiries: map[time.Duration][]func(){}}
		bob := r.start("bob", ue.Config{Clock: clock})
		r.inject(1, ue.Port, vector("ptt-broadcast"))
		r.inject(1, ue.Port, vector("ptt-broadcast"))
		clock.fire(tfb1, 0) // from before the restart
		bob.want("B2.2 B2.12")

		r.inject(1, ue.Port, vector("ptt-end"))
		r.inject(1, ue.Port, vector("ptt-broadcast"))
		clock.fire(tfb1, 1) // from before the stop, and the next call's start
		clock.fire(t203, 0)
		bob.want("B1.8 B2.2")

		clock.fire(tfb1, 2)
		bob.want("B1.11")
		r.inject(1, ue.Port, vector("ptt-broadcast"))
		clock.fire(tfb1, 2) // a second time
		bob.want("B2.2")

		testenv.Must(0, bob.Close())
		clock.fire(tfb1, 3) // an event now would be a send on a closed channel
	})
}

func TestRefusals(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", ue.Config{ReceiveOnly: true})
		for _, err := range []error{bob.Accept(fire), bob.Call(fire), bob.RequestFloor(fire)} {
			if !errors.Is(err, ue.ErrRefused) {
				r.Errorf("got %v", err)
			}
		}
		if e := bob.want("refused refused refused"); e[0].Clause != "10.3.2.4.14.2" || !strings.Contains(e[1].Text, "receive only") {
			r.Errorf("%+v", e)
		}
		if testenv.Must(bob.Status(fire)).CanCall || bob.Call("sip:police") == nil || bob.Call(fire, speech{}, speech{}) == nil {
			r.Error("an impossible call is allowed")
		}
		if testenv.Must(0, bob.Close()); !errors.Is(bob.Release(fire), ue.ErrClosed) {
			r.Error("a closed UE takes requests")
		}
		r.wantWire("")
	})
}

func TestCloseEndsOnlyItsOwnCall(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob := r.start("alice", ue.Config{}), r.start("bob", ue.Config{})
		testenv.Must(0, alice.Call(fire, speech{frames: 1000}))
		r.wantWire("8809:06")
		testenv.Must(0, bob.Close())
		r.wantWire("")
		testenv.Must(0, alice.Close())
		r.wantWire("5008:81 5008:84 8809:07")
	})
}

func TestGroupsAreIndependent(t *testing.T) {
	simulate(t, func(r *rig) {
		all := []ue.Group{{ID: "a", Address: address}, {ID: "b", Address: address}, {ID: "c", Address: netip.MustParseAddr("ff15::1")}}
		alice, bob := r.start("alice", ue.Config{Groups: all}), r.start("bob", ue.Config{Groups: all})
		carol := r.start("carol", ue.Config{Groups: []ue.Group{all[0], {ID: "b", Address: all[2].Address}}})
		testenv.Must(0, errors.Join(alice.Call("a", speech{frames: 10}), alice.Call("b", speech{frames: 20}), bob.Call("c", speech{frames: 30})))
		time.Sleep(2 * time.Second)
		if got := [...]int{len(bob.frames("a")), len(bob.frames("b")), len(alice.frames("c")), len(carol.frames("a")), len(carol.frames("b"))}; got != [...]int{10, 20, 30, 10, 0} {
			r.Errorf("heard %v frames", got)
		}
		if n := carol.Discards()[ue.OtherGroup]; n != 4 {
			r.Errorf("%d messages of other groups", n)
		}
	})
}

func TestPriorityReachesTheTransport(t *testing.T) {
	simulate(t, func(r *rig) {
		alice := r.start("alice", ue.Config{Groups: []ue.Group{{ID: fire, Address: address, MediaPort: 7000, SignallingPriority: 2, MediaPriority: 7}}})
		testenv.Must(0, alice.Call(fire, speech{frames: 1}))
		time.Sleep(time.Second)
		var got []int
		for _, d := range r.wire() {
			got = append(got, int(d.To.Port()), int(d.Priority))
		}
		if want := [10]int{8809, 2, 7004, 2, 7000, 7, 7004, 2, 8809, 2}; len(got) != 10 || [10]int(got) != want {
			r.Errorf("ports and priorities %v", got)
		}
	})
}
