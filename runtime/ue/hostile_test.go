package ue_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/shall/generated/mcpttue"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/host"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

var (
	whole     = mcpttue.HostedTable()
	described = testenv.Must(host.Describe(whole))
	eve       = netip.MustParseAddrPort("198.51.100.1:4000")
)

// forge encodes a message of mcptt-ue, as user number n would send it to bob, but for the given values.
func forge(name string, n int, values ...host.Value) []byte {
	user, ev := fmt.Sprint("sip:eve", n), host.Event{Name: name}
	texts := map[string]string{"groupID": fire, "callee": uri("bob"), "sdp": body, "offer": strings.Replace(body, "239.255.0.1/255", eve.Addr().String(), 1)}
	texts["answer"] = texts["offer"]
	for _, f := range described.Messages[slices.IndexFunc(described.Messages, func(m host.MessageInfo) bool { return m.Name == name })].Fields {
		v := host.Number(f.Name, int64(n%60000+2))
		switch {
		case slices.ContainsFunc(values, func(given host.Value) bool { return given.Name == f.Name }):
			v = host.Find(values, f.Name)
		case texts[f.Name] != "":
			v = host.Text(f.Name, texts[f.Name])
		case f.Name == "callType" && strings.HasPrefix(name, "private"):
			v = host.Text(f.Name, "PRIVATE_CALL")
		case f.Options != nil:
			v = host.Text(f.Name, f.Options[0])
		case f.Type == "identity" || f.Type == "text":
			v = host.Text(f.Name, user)
		case f.Type == "time":
			v.Number = time.Now().Unix()
		case f.Name == "refresh":
			v = host.Duration(f.Name, 10*time.Second)
		case f.Name == "queueing":
		case !strings.Contains(f.Type, "token"):
			continue
		}
		ev.Values = append(ev.Values, v)
	}
	return testenv.Must(whole.Encode(ev))
}

// reach sends to one host's own address.
func (r *rig) reach(d *device, port uint16, data []byte) {
	testenv.Must(0, r.network.Attach(eve).Send(transport.Datagram{To: netip.AddrPortFrom(d.Address(), port), Data: data}))
	synctest.Wait()
}

func (d *device) counted(why ue.Reason, want uint64) {
	d.rig.Helper()
	if got := d.Discards(); got[why] != want {
		d.rig.Errorf("discarded %v, want %s %d", got, why, want)
	}
}

func TestBadValuesInTheNewMessages(t *testing.T) {
	announce := func(v host.Value) []byte { return forge("group_ANNOUNCEMENT", 1, v) }
	reserved := forge("group_ANNOUNCEMENT", 1)
	reserved[3] = 0x77
	for name, c := range map[string]struct {
		data    []byte
		private bool
		why     ue.Reason
	}{
		"a reserved type":         {reserved, false, ue.Malformed},
		"a private type":          {announce(host.Text("callType", "PRIVATE_CALL")), false, ue.Malformed},
		"no refresh interval":     {announce(host.Duration("refresh", 0)), false, ue.Malformed},
		"media elsewhere":         {announce(host.Text("sdp", strings.Replace(body, "239.255.0.1/255", "192.0.2.77", 1))), false, ue.ForeignAddress},
		"cut":                     {reserved[:2], false, ue.Truncated},
		"our own alert":           {forge("alert_ALERT", 1, host.Text("originator", uri("bob"))), false, ue.Impostor},
		"a private call to all":   {forge("private_SETUP", 1), false, ue.ForeignAddress},
		"a group call to one":     {forge("group_ANNOUNCEMENT", 1), true, ue.ForeignAddress},
		"a call for someone else": {forge("private_SETUP", 1, host.Text("callee", "carol")), true, ue.OtherUser},
		"a call from ourselves":   {forge("private_SETUP", 1, host.Text("caller", uri("bob"))), true, ue.Impostor},
		"the end of no call":      {forge("private_RELEASE", 1), true, ue.Unhandled},
	} {
		simulate(t, func(r *rig) {
			bob := r.start("bob", ue.Config{})
			if c.private {
				r.reach(bob, ue.Port, c.data)
			} else {
				r.inject(1, ue.Port, c.data)
			}
			if got := bob.Discards(); !maps.Equal(got, map[ue.Reason]uint64{c.why: 1}) || len(r.wire())+len(bob.Peers()) > 0 || bob.standing(fire).State != "S1" {
				r.Errorf("%s: discarded %v, want one %s and nothing else", name, got, c.why)
			}
		})
	}
}

func TestAnOfferCannotAimMediaAtAThirdHost(t *testing.T) {
	for offer, reason := range map[string]string{
		strings.Replace(body, "239.255.0.1/255", "192.0.2.77", 1): "MEDIA_FAILURE",
		body: "MEDIA_FAILURE",
		strings.Replace(body, "239.255.0.1/255", "198.51.100.1\r\na=key-mgmt:mikey AQ==", 1): "E2E_SECURITY_CONTEXT_FAILURE",
	} {
		simulate(t, func(r *rig) {
			r.reach(r.start("bob", ue.Config{}), ue.Port, forge("private_SETUP", 1, host.Text("offer", offer)))
			time.Sleep(time.Minute)
			sent := r.wire()
			if ev, _, _ := whole.Decode("", sent[0].Data); len(sent) != 1 || sent[0].To != netip.AddrPortFrom(eve.Addr(), ue.Port) || host.Find(ev.Values, "reason").Text != reason {
				r.Errorf("sent %v, of which the first is %v", sent, ev)
			}
		})
	}
}

func TestReplaysChangeNothing(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, carol := trio(r, ue.Config{})
		carol.do(fire, ue.Emergency, 2*time.Second)
		carol.do(fire, ue.Normal, 6*time.Second)
		old := slices.DeleteFunc(r.wire(), func(d transport.Datagram) bool { return d.To.Port() != ue.Port || d.Data[0] != 2 && d.Data[0] != 4 })
		alice.do(fire, ue.Emergency, time.Second)
		for _, d := range old {
			r.inject(1, ue.Port, d.Data)
		}
		r.inject(1, ue.Port, forge("group_EMERGENCY_END", 1))
		allSee("S3 EMERGENCY", alice, bob, carol)
		bob.counted(ue.Replayed, uint64(len(old))+1)

		for _, name := range []string{"private_SETUP", "private_ACCEPT_ACK"} {
			r.reach(bob, ue.Port, forge(name, 1, host.Number("callID", 9)))
		}
		r.reach(bob, ue.Port, forge("private_RELEASE", 1))
		bob.sees("sip:eve1", "P4 PRIVATE")
		bob.counted(ue.Replayed, uint64(len(old))+2)
	})
}

func TestAWrongClockNeitherShutsOutNorTraps(t *testing.T) {
	for _, table := range []string{"mcptt-ue", "../../spec/mcptt-ue.yaml"} {
		for _, when := range []int64{0, 946684800 - 3600, 946684800 + 3600, 1<<40 - 1} { // synctest starts in 2000
			simulate(t, func(r *rig) {
				bob := r.start("bob", ue.Config{Table: table})
				r.inject(1, ue.Port, forge("group_ANNOUNCEMENT", 1, host.Number("startTime", when), host.Number("lastChange", when), host.Text("callType", "EMERGENCY_GROUP_CALL")))
				bob.do(fire, ue.Talk, time.Second)
				if bob.sees(fire, "S3 EMERGENCY bob"); !bob.told("from this UE's clock") {
					r.Errorf("no warning of the time %d", when)
				}
				time.Sleep(3 * time.Minute)
				bob.sees(fire, "S3 BASIC")
				time.Sleep(8 * time.Minute)
				bob.do(fire, ue.Join, time.Second)
				bob.sees(fire, "S3 BASIC bob")
			})
		}
	}
}

func TestWhatPeersCanMakeGrowIsLimited(t *testing.T) {
	for _, table := range []string{"mcptt-ue", "../../spec/mcptt-ue.yaml"} {
		simulate(t, func(r *rig) {
			bob := r.start("bob", ue.Config{Table: table, MaxRate: 1000})
			bob.do(fire, ue.Join, 0)
			bob.do(fire, ue.Talk, time.Second)
			const many = 300 // more than the interpreter has numbers for
			for n := range many {
				r.inject(1, ue.Port, forge("alert_ALERT", n))
				r.inject(1, 5008, forge("groupFloor_REQUEST", n))
				r.reach(bob, ue.Port, forge("private_SETUP", n, host.Text("mode", "MANUAL_COMMENCEMENT_MODE")))
			}
			if alerts, queue, calls := len(bob.alerts()), len(bob.standing(fire).Queue), len(bob.Peers()); alerts != 16 || queue != 8 || calls != 8 {
				r.Errorf("%s: %d alerts, %d in the queue and %d private calls", table, alerts, queue, calls)
			}
			bob.counted(ue.OverLimit, 2*many-16-8)
			testenv.Must(0, bob.CallPrivately("sip:eve15", ue.PrivateOptions{})) // its own user is not kept out
			if time.Sleep(time.Minute); len(bob.alerts())+len(bob.Peers()) > 0 || bob.standing(fire).Talker != "" {
				r.Errorf("%s: left with %v, %v and %+v", table, bob.alerts(), bob.Peers(), bob.standing(fire))
			}
		})
	}
}

func TestAFloodOfVideoTransmittersIsLimited(t *testing.T) {
	simulate(t, func(r *rig) {
		alice, bob, _ := trio(r, ue.Config{Service: ue.MCVideo})
		for n := range 200 {
			r.inject(1, 5004, packet(byte(n), 0))
		}
		bob.counted(ue.OverLimit, 200-16)
		time.Sleep(time.Second)
		alice.do(fire, ue.Talk, time.Second, speech{frames: 20})
		if got := bob.numbers(fire); !strings.HasSuffix(got, "0-19") {
			r.Errorf("heard %q", got)
		}
	})
}

// portOf returns where a message goes in a call that has the usual ports, and whether to bob alone.
func portOf(m host.MessageInfo) (port uint16, private bool) {
	if port = ue.Port; m.Channel != "" {
		port = 5008
	}
	return port, strings.HasPrefix(m.Name, "private")
}

var onTheWire = slices.DeleteFunc(slices.Clone(described.Messages), func(m host.MessageInfo) bool { return m.Framing == host.NoCodec })

// Every message, whole or damaged, in any order and among the user's requests, leaves a UE that still works.
func TestDamagedMessagesAreHarmless(t *testing.T) {
	for seed := range seeds(6) {
		simulate(t, func(r *rig) {
			random := rand.New(rand.NewPCG(seed, 2))
			bob := r.start("bob", ue.Config{Table: []string{"", "mcptt-broadcast-hardened"}[seed%2], AckRequired: seed%4 == 0, Rand: rand.NewPCG(seed, 3)})
			for range 400 {
				m := onTheWire[random.IntN(len(onTheWire))]
				data := forge(m.Name, random.IntN(2))
				switch at := random.IntN(len(data)); random.IntN(6) {
				case 0:
					data = data[:at]
				case 1:
					data[at] = byte(random.Uint32())
				}
				port, private := portOf(m)
				if random.IntN(5) == 0 {
					port, data = 5004, packet(byte(2+random.IntN(2)), byte(random.Uint32()))
				}
				if private {
					r.reach(bob, port, data)
				} else {
					r.inject(1, port, data)
				}
				requests := strings.Fields("call group accept reject release talk talk stop emergency peril normal alert cancel")
				if _ = bob.Do([]string{fire, "sip:eve0"}[random.IntN(2)], ue.Request(requests[random.IntN(len(requests))])); random.IntN(20) == 0 {
					_ = bob.CallPrivately("sip:eve0", ue.PrivateOptions{Manual: random.IntN(2) == 0})
				}
				time.Sleep(time.Duration(random.IntN(100)) * time.Millisecond)
				for _, e := range bob.events() {
					if strings.ContainsFunc(e.Text, func(r rune) bool { return !strconv.IsPrint(r) }) {
						r.Errorf("seed %d: reported %q", seed, e.Text)
					}
				}
			}
			_ = bob.Do(fire, ue.Cancel)
			time.Sleep(12 * time.Minute)
			for _, d := range r.wire() {
				if to := d.To.Addr(); to != address && to != eve.Addr() {
					r.Fatalf("seed %d: sent to %s", seed, d.To)
				}
			}
			bob.do(fire, ue.Join, time.Second)
			if bob.sees(fire, "S3 BASIC bob"); len(bob.Peers()) > 0 {
				r.Errorf("seed %d: still %+v", seed, bob.standing(bob.Peers()[0]))
			}
		})
	}
}
