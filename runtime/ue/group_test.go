package ue_test

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

func (w watched) Address(group netip.Addr) (netip.Addr, error) {
	return w.Transport.(transport.Unicast).Address(group)
}

func (w watched) Listen(at netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	return w.Transport.(transport.Unicast).Listen(at, deliver)
}

func (w watched) SendTo(d transport.Datagram) error {
	w.mu.Lock()
	d.Data = bytes.Clone(d.Data)
	w.sent = append(w.sent, d)
	w.mu.Unlock()
	return w.Transport.(transport.Unicast).SendTo(d)
}

func uri(name string) string { return "sip:" + name + "@example.org" }

var bare = strings.NewReplacer("sip:", "", "@example.org", "")

// do makes a request, and lets some time pass.
func (d *device) do(with string, r ue.Request, wait time.Duration, sources ...media.Source) {
	d.rig.Helper()
	if err := d.Do(with, r, sources...); err != nil {
		d.rig.Fatalf("%s: %v", r, err)
	}
	time.Sleep(wait)
	synctest.Wait()
}

// standing is that of the group call, or of the private call with a user.
func (d *device) standing(with string) ue.Standing {
	synctest.Wait()
	all, _ := d.Standings(with)
	if i := slices.IndexFunc(all, func(s ue.Standing) bool { return s.Kind == ue.GroupCall || s.Kind == ue.PrivateCall }); i >= 0 {
		return all[i]
	}
	return ue.Standing{State: "P0"}
}

// sees requires a state, and then the first word of the call's type, who talks and who waits.
func (d *device) sees(with, want string) {
	d.rig.Helper()
	s := d.standing(with)
	callType, _, _ := strings.Cut(s.Type, "_")
	if got := strings.Join(strings.Fields(bare.Replace(fmt.Sprint(s.State, " ", callType, " ", s.Talker, " ", strings.Join(s.Queue, " ")))), " "); got != want {
		var log []string
		for _, e := range d.events() {
			log = append(log, fmt.Sprint(e.Time.Format("05.000 "), e.State, " ", e.Clause, " ", e.Kind, " ", e.Trigger, ": ", e.Text))
		}
		d.rig.Fatalf("%q (%s), want %q; discarded %v\n%s", got, s.Floor, want, d.Discards(), strings.Join(log, "\n"))
	}
}

func allSee(want string, all ...*device) {
	all[0].rig.Helper()
	for _, d := range all {
		d.sees(fire, want)
	}
}

// numbers words what was heard as runs of the frames of speech, such as "0-49 0-9".
func (d *device) numbers(group string) string {
	var runs [][2]int
	for _, f := range d.frames(group) {
		if len(f.Data) < 18 {
			continue // comfort noise
		}
		if n := int(f.Data[1])<<8 | int(f.Data[2]); len(runs) > 0 && runs[len(runs)-1][1] == n-1 {
			runs[len(runs)-1][1] = n
		} else {
			runs = append(runs, [2]int{n, n})
		}
	}
	return strings.NewReplacer("] [", " ", " ", "-", "[", "", "]", "").Replace(fmt.Sprint(runs))
}

func (d *device) heardOnly(group, want string) {
	d.rig.Helper()
	if got := d.numbers(group); got != want {
		d.rig.Errorf("heard frames %q, want %q; discarded %v", got, want, d.Discards())
	}
}

// trio is three UEs in a group call whose floor is free.
func trio(r *rig, c ue.Config) (alice, bob, carol *device) {
	alice, bob, carol = r.start("alice", c), r.start("bob", c), r.start("carol", c)
	alice.do(fire, ue.Join, time.Second)
	allSee("S3 BASIC alice", alice, bob, carol)
	alice.do(fire, ue.Stop, 5*time.Second)
	allSee("S3 BASIC", alice, bob, carol)
	return alice, bob, carol
}

// The same holds of the generated whole, of its tables assembled, and of the interpreter.
func TestTwoTakeTurnsAndAThirdBreaksIn(t *testing.T) {
	for _, table := range []string{"mcptt-ue", "mcptt-broadcast-hardened", "../../spec/mcptt-ue.yaml", "../../spec/mcptt-floor.yaml"} {
		t.Run(table, func(t *testing.T) {
			simulate(t, func(r *rig) {
				alice, bob, carol := trio(r, ue.Config{Table: table})
				alice.do(fire, ue.Talk, 500*time.Millisecond, speech{frames: 50})
				bob.do(fire, ue.Talk, 100*time.Millisecond, speech{frames: 500})
				allSee("S3 BASIC alice bob", alice, bob, carol)
				time.Sleep(1160 * time.Millisecond) // alice has ended at 1.35 s
				allSee("S3 BASIC bob", alice, bob, carol)
				carol.do(fire, ue.Emergency, 100*time.Millisecond, speech{frames: 10})
				allSee("S3 EMERGENCY carol", alice, bob, carol)
				time.Sleep(time.Second)
				carol.do(fire, ue.Normal, time.Second)
				allSee("S3 BASIC", alice, bob, carol)
				alice.heardOnly(fire, "0-20 0-9")
				bob.heardOnly(fire, "0-49 0-9")
				carol.heardOnly(fire, "0-49 0-20")
			})
		})
	}
}

func TestAPrivateCall(t *testing.T) {
	for _, table := range []string{"mcptt-ue", "mcvideo-ue", "mcvideo-broadcast-aligned", "../../spec/mcvideo-ue.yaml"} {
		for _, manual := range []bool{false, true} {
			t.Run(fmt.Sprint(table, manual), func(t *testing.T) {
				simulate(t, func(r *rig) {
					alice, bob := pair(r, ue.Config{Table: table})
					testenv.Must(0, alice.CallPrivately(uri("bob"), ue.PrivateOptions{Manual: manual}))
					if time.Sleep(time.Second); manual {
						alice.sees(uri("bob"), "P2 PRIVATE")
						bob.do(uri("alice"), ue.Accept, time.Second)
					}
					alice.do(uri("bob"), ue.Talk, 200*time.Millisecond, speech{frames: 30})
					bob.sees(uri("alice"), "P4 PRIVATE alice")
					time.Sleep(time.Second)
					bob.do(uri("alice"), ue.Talk, 2*time.Second, speech{frames: 40})
					bob.do(uri("alice"), ue.Release, 0)
					alice.sees(uri("bob"), "P1")
					alice.heardOnly("", "0-39")
					bob.heardOnly("", "0-29")
					if time.Sleep(2 * time.Second); len(alice.Peers())+len(bob.Peers()) > 0 {
						r.Errorf("%v and %v are not forgotten", alice.Peers(), bob.Peers())
					}
					for _, d := range r.wire() {
						if d.To.Addr().IsMulticast() {
							r.Fatalf("%x went to the group", d.Data)
						}
					}
				})
			})
		}
	}
}

// pair is two UEs, of which the first has the other's address.
func pair(r *rig, c ue.Config) (alice, bob *device) {
	bob = r.start("bob", c)
	c.Peers = map[string]netip.Addr{uri("bob"): bob.Address()}
	return r.start("alice", c), bob
}
