package ue_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

// told reports whether an event since the last call has some words.
func (d *device) told(words string) bool {
	return slices.ContainsFunc(d.events(), func(e ue.Event) bool { return strings.Contains(e.Text, words) })
}

func (d *device) refuses(with string, r ue.Request, why string) {
	d.rig.Helper()
	if can, err := d.Can(with, r), d.Do(with, r); can || !errors.Is(err, ue.ErrRefused) || !strings.Contains(err.Error(), why) {
		d.rig.Errorf("%s: can %v, got %v, want a refusal for %q", r, can, err, why)
	}
}

func TestWithoutAQueueARequestIsDenied(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, carol := trio(r, ue.Config{Settings: map[string]string{"OffNetwork/QueueUsage": "false"}})
		alice.do(fire, ue.Talk, time.Second)
		bob.do(fire, ue.Talk, time.Second)
		if allSee("S3 BASIC alice", alice, bob, carol); !bob.told("denied: another has permission") || bob.standing(fire).Pressed {
			r.Error("bob is not told, or still presses")
		}
		bob.refuses(fire, ue.Stop, "neither has the floor nor waits")
	})
}

func TestTheQueueGoesWithTheFloor(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, carol := trio(r, ue.Config{FloorPriority: 2})
		dave, erin := r.start("dave", ue.Config{FloorPriority: 1}), r.start("erin", ue.Config{FloorPriority: 3})
		dave.do(fire, ue.Join, time.Second)
		all := []*device{alice, bob, carol, dave, erin}
		for _, d := range []*device{alice, dave, bob, carol} {
			d.do(fire, ue.Talk, time.Second)
		}
		allSee("S3 BASIC alice bob carol dave", all...)
		bob.do(fire, ue.Stop, time.Second)
		allSee("S3 BASIC alice carol dave", all...)
		erin.do(fire, ue.Talk, time.Second)
		allSee("S3 BASIC erin carol dave", all...)
		erin.do(fire, ue.Release, time.Second)
		allSee("S3 BASIC carol dave", all[:4]...)
		time.Sleep(30 * time.Second)
		if !carol.told("nearly up") {
			r.Error("carol had no warning")
		}
		allSee("S3 BASIC dave", all[:4]...)
	})
}

func TestAnUnusedFloorIsLetGo(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob := r.start("alice", ue.Config{}), r.start("bob", ue.Config{})
		alice.do(fire, ue.Join, time.Second)
		bob.do(fire, ue.Talk, 4*time.Second)
		allSee("S3 BASIC bob", alice, bob)
	})
}

func TestTalkMayComeBeforeTheCallIsUp(t *testing.T) {
	for _, service := range []ue.Service{ue.MCPTT, ue.MCVideo} {
		simulate(t, func(r *rig) {
			alice, bob := r.start("alice", ue.Config{Service: service}), r.start("bob", ue.Config{Service: service})
			alice.refuses(fire, ue.Talk, "no floor outside a call")
			alice.do(fire, ue.Join, 0)
			alice.do(fire, ue.Talk, 2*time.Second, speech{frames: 50})
			carol := r.start("carol", ue.Config{Service: service})
			carol.do(fire, ue.Join, 0)
			carol.do(fire, ue.Talk, 7*time.Second, speech{frames: 20})
			bob.heardOnly(fire, "0-49 0-19")
			if allSee("S3 BASIC", alice, bob, carol); carol.standing(fire).Call.Originator != uri("alice") {
				r.Errorf("carol is in %v", carol.standing(fire).Call)
			}
		})
	}
}

func TestVideoTakesTurns(t *testing.T) {
	for _, table := range []string{"", "mcvideo-ue", "../../spec/mcvideo-transmission.yaml"} {
		simulate(t, func(r *rig) {
			alice, bob, carol := trio(r, ue.Config{Service: ue.MCVideo, Table: table})
			video := testenv.Must(media.File("../testdata/video.h264", 0))
			alice.do(fire, ue.Talk, time.Second, speech{frames: 75}, video)
			bob.do(fire, ue.Talk, 0)
			if allSee("S3 BASIC alice", alice, bob, carol); !bob.told("denied: limit reached") {
				r.Error("bob is not denied")
			}
			time.Sleep(time.Second)
			bob.do(fire, ue.Talk, 2*time.Second, video)
			pictures := slices.DeleteFunc(carol.frames(fire), func(f media.Frame) bool { return f.Kind != media.Video })
			if len(pictures) != 60 {
				r.Errorf("%d pictures; discarded %v", len(pictures), carol.Discards())
			}
			bob.do(fire, ue.Talk, time.Second)
			carol.do(fire, ue.Peril, 2*time.Second, speech{frames: 200})
			allSee("S3 IMMINENT carol", alice, bob, carol)
		})
	}
}

func TestATalkerWhoVanishesFreesTheFloorByT203(t *testing.T) {
	for _, service := range []ue.Service{ue.MCPTT, ue.MCVideo} {
		simulate(t, func(r *rig) {
			alice, bob, carol := trio(r, ue.Config{Service: service})
			alice.do(fire, ue.Talk, 1010*time.Millisecond, speech{frames: 500})
			r.cut(func(from, _ netip.Addr) bool { return from == alice.Address() })
			time.Sleep(3980 * time.Millisecond)
			allSee("S3 BASIC alice", bob, carol)
			time.Sleep(20 * time.Millisecond)
			allSee("S3 BASIC", bob, carol)
			bob.do(fire, ue.Talk, time.Second)
			allSee("S3 BASIC bob", bob, carol)
		})
	}
}

// delayed holds back what comes to one port.
type delayed struct {
	transport.Transport
	port uint16
}

func (d delayed) Join(to netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	if to.Port() != d.port {
		return d.Transport.Join(to, deliver)
	}
	return d.Transport.Join(to, func(datagram transport.Datagram) { time.AfterFunc(300*time.Millisecond, func() { deliver(datagram) }) })
}

func TestSpeechIsWholeWhicheverSocketIsReadFirst(t *testing.T) {
	for _, port := range []uint16{5004, 5008} {
		simulate(t, func(r *rig) {
			dave := r.start("dave", ue.Config{Transport: delayed{r.network.Attach(netip.MustParseAddrPort("192.0.2.99:4000")), port}})
			alice, bob, _ := trio(r, ue.Config{})
			alice.do(fire, ue.Talk, 500*time.Millisecond, speech{frames: 50})
			bob.do(fire, ue.Talk, 2500*time.Millisecond, speech{frames: 40})
			dave.heardOnly(fire, "0-49 0-39")
			dave.sees(fire, "S3 BASIC")
		})
	}
}

// seeds is how many random runs to make.
func seeds(quick uint64) uint64 {
	if testenv.Long() {
		return 10 * quick
	}
	return quick
}

// Whatever is lost and pressed, the call recovers once the losses stop.
func TestRandomPressesUnderLoss(t *testing.T) {
	for seed := range seeds(3) {
		simulate(t, func(r *rig) {
			c := ue.Config{Service: []ue.Service{ue.MCPTT, ue.MCPTT, ue.MCVideo}[seed%3]}
			var all []*device
			for i, name := range strings.Fields("alice bob carol dave erin") {
				c.Rand = rand.NewPCG(seed, uint64(i))
				all = append(all, r.start(name, c))
			}
			var mu sync.Mutex
			losses, random := rand.New(rand.NewPCG(seed, 8)), rand.New(rand.NewPCG(seed, 9))
			r.cut(func(_, _ netip.Addr) bool { mu.Lock(); defer mu.Unlock(); return losses.IntN(10) == 0 })
			for range 150 {
				requests := []ue.Request{ue.Join, ue.Join, ue.Talk, ue.Talk, ue.Talk, ue.Stop, ue.Stop, ue.Emergency, ue.Peril, ue.Normal, ue.Alert, ue.Cancel}
				_ = all[random.IntN(len(all))].Do(fire, requests[random.IntN(len(requests))], speech{frames: random.IntN(40)})
				time.Sleep(time.Duration(random.IntN(300)) * time.Millisecond)
			}
			r.cut(nil)
			for _, d := range all {
				_ = d.Do(fire, ue.Stop)
			}
			time.Sleep(2 * time.Minute) // MCVideo takes 12 s to give up on each next arbitrator
			for _, d := range all {
				if s := d.standing(fire); s.State != "S3" || s.Talker != "" || s.Pressed || s.Call.ID != all[0].standing(fire).Call.ID {
					r.Errorf("seed %d: %+v", seed, s)
				}
				for _, e := range d.events() {
					if e.Kind == ue.Warning {
						r.Errorf("seed %d: %s", seed, e.Text)
					}
				}
				d.frames(fire)
			}
			for i, talker := range all {
				talker.do(fire, ue.Talk, time.Minute, speech{frames: 5})
				if got := all[(i+1)%len(all)].numbers(fire); !strings.HasSuffix(got, "0-4") {
					r.Errorf("seed %d: of talker %d, %q was heard", seed, i, got)
				}
				all[(i+2)%len(all)].frames(fire)
			}
		})
	}
}

func TestTwoCallsMergeWhenAPartitionHeals(t *testing.T) {
	for _, service := range []ue.Service{ue.MCPTT, ue.MCVideo} {
		simulate(t, func(r *rig) {
			alice, bob := r.start("alice", ue.Config{Service: service}), r.start("bob", ue.Config{Service: service})
			far := ue.Config{Service: service, Groups: []ue.Group{{ID: fire, Address: address, MediaPort: 6000}}}
			carol, dave := r.start("carol", far), r.start("dave", far)
			r.cut(func(from, to netip.Addr) bool { return from.Less(carol.Address()) != to.Less(carol.Address()) })
			alice.do(fire, ue.Join, 2*time.Second)
			carol.do(fire, ue.Join, time.Second)
			dave.do(fire, ue.Talk, time.Second)
			calls := func() string {
				return bare.Replace(fmt.Sprint([]string{bob.standing(fire).Call.Originator, carol.standing(fire).Call.Originator, dave.standing(fire).Call.Originator}))
			}
			before := calls()
			r.cut(nil)
			if time.Sleep(15 * time.Second); before != "[alice carol carol]" || calls() != "[alice alice alice]" {
				r.Fatalf("the calls of %s became those of %s", before, calls())
			}
			_ = dave.Do(fire, ue.Stop)
			time.Sleep(time.Second)
			carol.do(fire, ue.Talk, 2*time.Second, speech{frames: 20})
			bob.heardOnly(fire, "0-19")
		})
	}
}

func TestCallsAtOneAddressKeepApart(t *testing.T) {
	simulate(t, func(r *rig) {
		police := ue.Config{Groups: []ue.Group{{ID: "police", Address: address}}}
		pat, pia := r.start("pat", police), r.start("pia", police)
		alice, bob, carol := trio(r, ue.Config{})
		pat.do("police", ue.Join, 0)
		pat.do("police", ue.Talk, 0, speech{frames: 30})
		alice.do(fire, ue.Talk, 2*time.Second, speech{frames: 50})
		pia.heardOnly("police", "0-29")
		bob.heardOnly(fire, "0-49")
		carol.do(fire, ue.Broadcast, 500*time.Millisecond, speech{frames: 40})
		allSee("S3 BASIC", alice, bob, carol)
		time.Sleep(time.Second)
		bob.heardOnly(fire, "0-39")
	})
}

func TestALongBroadcastIsNotCutShort(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob := r.start("alice", ue.Config{}), r.start("bob", ue.Config{})
		alice.do(fire, ue.Broadcast, time.Second, speech{frames: 1600})
		bob.refuses(fire, ue.Talk, "only the originator")
		time.Sleep(time.Minute)
		bob.heardOnly(fire, "0-1599")
	})
}

func TestAQuickReplyIsANewTurn(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, carol := trio(r, ue.Config{})
		alice.do(fire, ue.Talk, time.Second)
		for _, turn := range [][2]*device{{alice, bob}, {bob, alice}} {
			turn[1].do(fire, ue.Talk, 10*time.Millisecond)
			turn[0].do(fire, ue.Stop, 10*time.Millisecond)
			if s := turn[0].standing(fire); s.Floor != "O: has no permission" {
				r.Errorf("%+v", s)
			}
		}
		allSee("S3 BASIC alice", alice, bob, carol)
	})
}
