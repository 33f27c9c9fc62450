package ue_test

import (
	"maps"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/ue"
)

func TestBadMessagesAreCountedAndDropped(t *testing.T) {
	sdp := func(old, with string) []byte { return broadcast(1, "eve", fire, strings.Replace(body, old, with, 1)) }
	for name, c := range map[string]struct {
		data []byte
		why  ue.Reason
	}{
		"empty":                {nil, ue.Unknown},
		"cut":                  {vector("ptt-broadcast")[:40], ue.Truncated},
		"oversized":            {append(vector("ptt-broadcast"), make([]byte, 9000)...), ue.Oversized},
		"another MONP type":    {[]byte{0x15, 2, 3}, ue.Unknown},
		"another service":      {vector("video-broadcast"), ue.Unknown},
		"a reserved call type": {withLengths([]byte{6, 0, 1, 9}, "eve", fire, body), ue.Malformed},
		"no SDP":               {broadcast(1, "eve", fire, "hello"), ue.Malformed},
		"another group":        {broadcast(1, "eve", "sip:police", body), ue.OtherGroup},
		"our own name":         {broadcast(1, "sip:bob@example.org", fire, body), ue.Impostor},
		"END of nothing":       {end(1, "eve", fire), ue.Unhandled},
		"a unicast address":    {sdp("239.255.0.1/255", "192.0.2.77"), ue.ForeignAddress},
		"another multicast":    {sdp("239.255.0.1", "239.255.0.2"), ue.ForeignAddress},
		"one stream astray":    {sdp("MCPTT\r\n", "MCPTT\r\nc=IN IP4 239.255.0.2\r\n"), ue.ForeignAddress},
		"a system port":        {sdp("5004", "53"), ue.ForeignAddress},
		"the signalling port":  {sdp("5008", "8809"), ue.ForeignAddress},
		"a host name":          {sdp("239.255.0.1/255", "host.invalid"), ue.Malformed},
	} {
		simulate(t, func(r *rig) {
			bob := r.start("bob", ue.Config{})
			r.inject(1, ue.Port, c.data)
			if got := bob.Discards(); !maps.Equal(got, map[ue.Reason]uint64{c.why: 1}) {
				r.Errorf("%s: discarded %v, want one %s", name, got, c.why)
			}
			if s := testenv.Must(bob.Status(fire)); s != (ue.Status{State: "B1", CanCall: true}) || len(r.wire()) > 0 || len(r.joined) != 1 {
				r.Errorf("%s: %+v, having joined %v", name, s, r.joined)
			}
		})
	}
}

func TestAFloodDoesNotDisturbACall(t *testing.T) {
	simulate(t, func(r *rig) {
		config := ue.Config{MaxRate: 5, Timers: map[string]time.Duration{"TFB2": 500 * time.Millisecond}}
		alice, bob := r.start("alice", config), r.start("bob", config)
		testenv.Must(0, alice.Call(fire, speech{frames: 100}))
		const rounds = 2400 // to 0.08 s before END
		for i := range rounds {
			r.inject(byte(i), ue.Port, broadcast(byte(i), "eve", fire, body))
			r.inject(byte(i), ue.Port, []byte("junk"))
			r.inject(byte(i), 5004, packet(byte(i), byte(i)))
			r.inject(byte(i), 5008, []byte("junk"))
			time.Sleep(time.Millisecond)
		}
		time.Sleep(100 * time.Millisecond)
		var steps []string
		events := bob.events()
		for _, e := range events {
			if e.Kind == ue.Step {
				steps = append(steps, strings.TrimPrefix(e.Clause, "10.3.2.4."))
			}
		}
		if got := strings.Join(steps, " "); got != "2 12 12 12 12 8" || len(bob.frames(fire)) != 100 || len(events) > 25 {
			r.Errorf("steps %s, among %d events", got, len(events))
		}
		d := bob.Discards()
		if d[ue.Flood]+d[ue.Unhandled] != rounds || d[ue.Unhandled] > 70 || d[ue.Unknown] != rounds || d[ue.NotOriginator] != rounds || d[ue.Malformed] != rounds {
			r.Errorf("discarded %v", d)
		}
	})
}

func TestOneFlooderDoesNotKeepOutANewCall(t *testing.T) {
	simulate(t, func(r *rig) {
		bob := r.start("bob", ue.Config{MaxRate: 10})
		for range 1000 {
			r.inject(9, ue.Port, end(1, "eve", fire))
		}
		for host := range byte(5) { // one may share the flooder's allowance, by chance
			r.inject(host, ue.Port, vector("ptt-broadcast"))
		}
		if s, d := testenv.Must(bob.Status(fire)), bob.Discards(); s.State != "B2" || d[ue.Unhandled] != 10 {
			r.Errorf("in %s, discarded %v", s.State, d)
		}
	})
}

func TestUnreadEventsAreBounded(t *testing.T) {
	simulate(t, func(r *rig) {
		alice := r.start("alice", ue.Config{})
		for range 2000 {
			_ = alice.Accept(fire)
		}
		testenv.Must(0, alice.Call(fire))
		events := alice.events()
		if lost := alice.Discards()[ue.UnreadEvent]; lost == 0 || int(lost)+len(events) != 2001 || events[len(events)-1].State != "B2" {
			r.Errorf("%d events kept, and %d lost", len(events), lost)
		}
	})
}

// Whatever arrives, the UE sends nothing, stays in its group, and reports only what can be printed.
func FuzzDatagrams(f *testing.F) {
	f.Add(vector("ptt-broadcast"), packet(1, 1), vector("floor-granted-full"))
	f.Add(broadcast(1, "\x1b[2J\u202e", fire, body), []byte{0x80}, vector("floor-release"))
	f.Add(broadcast(1, "eve", fire, "v=\x1b]0;x\a\r\n"), []byte{}, []byte{})
	f.Add(broadcast(1, "eve", fire, strings.Replace(body, "96\r\n", "96\r\na=rtpmap:96 \x1b[2J\r\n", 1)), []byte{}, []byte{})
	f.Add(end(1, "\x1b[2J", fire), []byte{}, []byte{})
	f.Fuzz(func(t *testing.T, message, rtp, control []byte) {
		simulate(t, func(r *rig) {
			bob := r.start("bob", ue.Config{})
			r.inject(1, ue.Port, message)
			r.inject(1, 5004, rtp)
			r.inject(1, 5008, control)
			time.Sleep(time.Hour)
			r.wantWire("")
			for _, e := range bob.events() {
				if text := e.Text + e.Call.String(); strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
					r.Errorf("reported %q", text)
				}
			}
			for _, to := range r.joined {
				if to.Addr() != address || to.Port() < 1024 {
					r.Errorf("joined %s", to)
				}
			}
			if s := testenv.Must(bob.Status(fire)); s.State != "B1" {
				r.Errorf("stranded in %s", s.State)
			}
		})
	})
}
