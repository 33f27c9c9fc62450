package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

func TestSettingsWinOverFiles(t *testing.T) {
	const examples, fire = "../../../docs/examples/", "sip:fire@example.org"
	for want, s := range map[string]Settings{
		"sip:bob@example.org false map[TFB1:2m0s TFB2:1s TFB3:20s] [{sip:fire@example.org 239.255.0.1 0 2 3}]": {
			Files: []string{examples + "ue-settings.yaml", examples + "ue-init.xml"}, AckRequired: new(false), Groups: []string{fire}, Timers: map[string]time.Duration{"TFB2": time.Second},
		},
		"u false map[] [{sip:fire@example.org ff15::9 0 1 1}]":                     {User: "u", Files: []string{examples + "group.xml"}, Addresses: []string{"ff15::9"}, Priority: 1},
		"u true map[] [{a 239.0.0.1 0 0 0} {b 239.0.0.2 0 0 0}]":                   {User: "u", Groups: []string{"a", "b"}, Addresses: []string{"239.0.0.1", "239.0.0.2"}, AckRequired: new(true)},
		"sip:bob@example.org false map[] [{sip:fire@example.org 239.1.2.1 0 0 0}]": {User: "bob", Groups: []string{"fire"}, Policy: examples + "groups.yaml"},
	} {
		c, err := s.Config()
		if got := fmt.Sprint(c.User+" ", c.AckRequired, c.Timers, c.Groups); err != nil || got != want {
			t.Errorf("got  %s, %v\nwant %s", got, err, want)
		}
	}
}

func alice(n *transport.Network) Options {
	return Options{
		Settings:  Settings{User: "alice", Groups: []string{"sip:fire@example.org", "sip:police@example.org"}, Addresses: []string{"239.255.0.1"}},
		Transport: n.Attach(netip.MustParseAddrPort("192.0.2.1:4000")),
	}
}

func TestATypedSession(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		testenv.Must(0, Run(t.Context(), alice(new(transport.Network)), strings.NewReader("call\ncall fire\nrelaese\naccept\nrelease\nquit\n"), &out))
		lines := strings.Split(strings.TrimSpace(out.String()), "\n")
		for i, want := range []string{
			"ready: alice in", "call could mean 2 groups", "fire B2 10.3.2.4.1  user initiate", `did you mean "release"?`,
			"no group allows accept now", "fire B1 10.3.2.4.7  user release", "counters: discarded",
		} {
			if i >= len(lines) || !strings.Contains(lines[i], want) {
				t.Fatalf("line %d lacks %q:\n%s", i+1, want, &out)
			}
		}
	})
}

func TestARefusedCall(t *testing.T) {
	o := alice(new(transport.Network))
	o.Groups, o.Call, o.ReceiveOnly = o.Groups[:1], true, new(true)
	if err := Run(t.Context(), o, nil, io.Discard); !errors.Is(err, ue.ErrRefused) {
		t.Errorf("got %v", err)
	}
}

func TestABlockedOutputDoesNotHoldUpTheEnd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var (
			network transport.Network
			last    byte
		)
		defer testenv.Must(network.Attach(netip.MustParseAddrPort("192.0.2.2:4000")).Join(netip.MustParseAddrPort("239.255.0.1:8809"), func(d transport.Datagram) { last = d.Data[0] }))()
		o := alice(&network)
		o.Groups, o.Call = o.Groups[:1], true
		r, w := io.Pipe()
		defer r.Close()                                            //nolint:errcheck // frees the write that was left behind
		go func() { _, _ = bufio.NewReader(r).ReadString('\n') }() // the first line, and no more
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		began := time.Now()
		err := Run(ctx, o, nil, w)
		if synctest.Wait(); err != nil || time.Since(began) >= 2*time.Second || last != 7 {
			t.Errorf("returned %v after %v, and last sent message %d", err, time.Since(began), last)
		}
	})
}

// seat is a console that runs until its input is closed.
type seat struct {
	in  *io.PipeWriter
	out strings.Builder
}

func sit(t *testing.T, n *transport.Network, name string, host byte, o Options) *seat {
	o.User, o.Groups, o.Addresses = "sip:"+name+"@example.org", []string{"sip:fire@example.org"}, []string{"239.255.0.1"}
	o.Transport = n.Attach(netip.AddrPortFrom(netip.AddrFrom4([4]byte{192, 0, 2, host}), 4000))
	r, w := io.Pipe()
	s := &seat{in: w}
	go func() { testenv.Must(0, Run(t.Context(), o, r, &s.out)) }()
	t.Cleanup(func() { testenv.Must(0, w.Close()) })
	synctest.Wait()
	return s
}

// say types a line, lets a second pass, and requires some words in what was printed.
func (s *seat) say(t *testing.T, line string, wants ...string) {
	t.Helper()
	testenv.Must(fmt.Fprintln(s.in, line))
	time.Sleep(time.Second)
	synctest.Wait()
	for _, want := range wants {
		if !strings.Contains(s.out.String(), want) {
			t.Fatalf("after %q, no %q in\n%s", line, want, &s.out)
		}
	}
	s.out.Reset()
}

func TestAConversation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var n transport.Network
		alice, bob, carol := sit(t, &n, "alice", 1, Options{}), sit(t, &n, "bob", 2, Options{}), sit(t, &n, "carol", 3, Options{JSON: true})
		alice.say(t, "talk", "refused: there is no floor outside a call")
		alice.say(t, "group\ntalk", "S3 10.2.2.4.3.1")
		bob.say(t, "talk", "(O: queued; alice talks)")
		carol.say(t, "emergency", `"state":"T1"`, `"kind":"group","callType":"EMERGENCY_GROUP_CALL","talker":"sip:carol@example.org","queue":["sip:bob@example.org"]`)
		carol.say(t, "alert", `"state":"E2"`)
		bob.say(t, "status", "EMERGENCY GROUP CALL | floor: carol | queue: you", "ALERT: carol")
		carol.say(t, "cancel\nnormal\nstop", `"state":"E1"`, `"state":"T2"`)

		alice.say(t, "private", "private needs a user")
		alice.say(t, "private bob manuel", `did you mean "manual"?`)
		alice.say(t, "private bob manual", "P2 11.2.2.4.2.3")
		bob.say(t, "accept", "P4 11.2.2.4.4.5")
		alice.say(t, "talk\nstatus", "private call with bob | floor: you", "group call | floor: bob")
		alice.say(t, "release", "P1 11.2.2.4.5.5")
		alice.say(t, "release", "S6 10.2.2.4.5.1")
	})
}

func TestRecordingsStopAtTheirLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var n transport.Network
		dir := t.TempDir()
		alice := sit(t, &n, "alice", 1, Options{Play: []string{"../../../runtime/testdata/speech.awb"}})
		bob := sit(t, &n, "bob", 2, Options{Record: dir, RecordLimit: 1})
		for range 20 {
			alice.say(t, "call")
			time.Sleep(2 * time.Second)
		}
		if bob.say(t, "", "have reached --record-limit"); len(testenv.Must(os.ReadDir(dir))) != 15 {
			t.Errorf("recorded %v", testenv.Must(os.ReadDir(dir)))
		}
	})
}
