package livetest

import (
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/wire/capture"
)

// senders returns the addresses that sent anything in a capture.
func senders(path string) (all []netip.Addr) {
	f := testenv.Must(os.Open(path))
	defer f.Close() //nolint:errcheck // only read
	testenv.Must(capture.Read(f, func(d capture.Datagram) {
		if !slices.Contains(all, d.From.Addr()) {
			all = append(all, d.From.Addr())
		}
	}))
	return all
}

// conformance runs the six test purposes of TS 36.579-2. What goes out is judged
// by what other processes receive, and by their captures.
func conformance(t *testing.T, clause string, flags ...string) {
	onBridge(t, "alice bob carol", func() {
		dir := t.TempDir()
		ue := func(name string, more ...string) *process {
			return start(t, name, slices.Concat(flags, more, []string{"--timer", "TFB2=200ms,TFB3=5m", "--pcap", filepath.Join(dir, name)})...)
		}
		alice, bob, carol := ue("alice"), ue("bob"), ue("carol", "--ack")

		t.Log("7.1.11 (1): starting a broadcast sends BROADCAST, and leads to B2")
		alice.say("call")
		alice.await("user initiate", "B2", clause+".1")
		if e := bob.await("receive BROADCAST", "B2", clause+".2"); e.Originator != "sip:alice@example.org" {
			t.Errorf("the call is from %q", e.Originator)
		}

		t.Log("7.1.11 (2): when TFB2 expires BROADCAST goes out again")
		alice.await("expiry TFB2", "B2", clause+".9")
		bob.await("receive BROADCAST", "B2", clause+".12")

		t.Log("7.1.12 (1): a receiver's request for the floor is refused; the captures show that nothing went out")
		bob.say("floor")
		bob.await("refused", "B2", "7.2")

		t.Log("7.1.13 (1): with acknowledgement required, a new call leads to B3 and the user is asked")
		carol.await("receive BROADCAST", "B3", clause+".2")
		carol.say("status")
		if e := carol.await("status", "B3", ""); e.Text != "accept, reject" {
			t.Errorf("the user is offered %q", e.Text)
		}

		t.Log("7.1.13 (2): declining leads to B4, where repeats are ignored")
		carol.say("reject")
		carol.await("user reject", "B4", clause+".4")
		carol.await("receive BROADCAST", "B4", clause+".10")
		carol.await("receive BROADCAST", "B4", clause+".10")

		t.Log("7.1.11 (3): ending the call sends END, and leads to B1")
		alice.say("release")
		alice.await("user release", "B1", clause+".7")
		bob.await("receive END", "B1", clause+".8")
		carol.await("receive END", "B1", clause+".8")

		quit(alice, bob, carol)
		for _, name := range []string{"alice", "bob", "carol"} {
			if from := senders(filepath.Join(dir, name)); len(from) != 1 || from[0].AsSlice()[from[0].BitLen()/8-1] != 1 {
				t.Errorf("the capture of %s has packets from %v, and only alice should send", name, from)
			}
		}
	})
}

func TestConformanceMCPTT(t *testing.T) { conformance(t, "10.3.2.4") }

func TestConformanceMCVideoOnIPv6(t *testing.T) {
	conformance(t, "9.4.2.4", "--service", "mcvideo", "--address", "ff15::1")
}

func TestLossAndAKilledOriginator(t *testing.T) {
	nft := testenv.Tool(t, "nft")
	onBridge(t, "alice bob carol", func() {
		// The first datagram is lost, and then 3 in every 10, in a fixed pattern.
		for _, name := range []string{"bob", "carol"} {
			netnstest.Shell(t, fmt.Sprintf(`ip netns exec %s %s 'add table inet loss
				add chain inet loss in { type filter hook input priority 0; }
				add rule inet loss in meta l4proto udp numgen inc mod 10 { 0, 1, 5 } counter drop'`, name, nft))
		}
		timers := []string{"--timer", "TFB1=4s,TFB2=100ms"}
		alice, bob, carol := start(t, "alice", "--timer", "TFB2=100ms"), start(t, "bob", timers...), start(t, "carol", append(timers, "--ack")...)
		alice.say("call")
		bob.await("receive BROADCAST", "B2", "10.3.2.4.2")
		carol.await("receive BROADCAST", "B3", "10.3.2.4.2")
		carol.say("accept")
		for range 5 {
			bob.await("receive BROADCAST", "B2", "10.3.2.4.12")
			carol.await("receive BROADCAST", "B2", "10.3.2.4.12")
		}
		testenv.Must(0, alice.cmd.Process.Kill())
		for _, p := range []*process{bob, carol} {
			p.await("expiry TFB1", "B1", "10.3.2.4.11")
			if rules, _ := output(t, 0, "ip", "netns", "exec", p.name, nft, "list", "ruleset"); !regexp.MustCompile(`packets ([3-9]|\d\d)`).MatchString(rules) {
				t.Errorf("too little was lost:\n%s", rules)
			}
			if quit(p); p.printed("receive END") {
				t.Errorf("%s heard END", p.name)
			}
		}
	})
}

func TestEveryWayOutSendsEND(t *testing.T) {
	onBridge(t, "alice bob", func() {
		bob := start(t, "bob")
		testenv.Must(0, bob.in.Close()) // which does not stop it
		for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, nil} {
			alice := start(t, "alice")
			alice.say("call")
			bob.await("receive BROADCAST", "B2", "10.3.2.4.2")
			if signal == nil {
				alice.say("quit")
			} else {
				testenv.Must(0, alice.cmd.Process.Signal(signal))
			}
			alice.await("user release", "B1", "10.3.2.4.7")
			alice.ended(0)
			bob.await("receive END", "B1", "10.3.2.4.8")
		}
	})
}

// Two UEs on one host, in words. A third, on the bridge, must hear nothing of them.
func TestTwoTerminalsStayOnLoopback(t *testing.T) {
	onBridge(t, "host carol", func() {
		flags := []string{"--group", "sip:fire@example.org", "--address", "239.255.0.1", "--user"}
		carol, bob := start(t, "carol"), launch(t, "host", append(flags, "sip:bob@example.org")...)
		bob.awaitText("ready: sip:bob@example.org in sip:fire@example.org at 239.255.0.1, running mcptt-ue on loopback")
		bob.say("acept")
		bob.awaitText(`did you mean "accept"?`)
		bob.say("accept")
		bob.awaitText("B1 10.3.2.4.14.2 refused: no rule lets the user accept in B1")
		launch(t, "host", append(flags, "sip:alice@example.org", "--play", speech, "--call")...).ended(0)
		bob.awaitText("B2 10.3.2.4.2  receive BROADCAST: a broadcast arrives and the UE joins it (call 0x")
		bob.awaitText("B1 10.3.2.4.8  receive END")
		if quit(bob, carol); len(carol.log) != 2 || !carol.printed(`"discards":{}`) {
			t.Error("the call left the host")
		}
	})
}

func TestGroupsFile(t *testing.T) {
	onBridge(t, "alice captain chief", func() {
		const policy = "../../../docs/examples/groups.yaml"
		flags := []string{"--groups", policy, "--timer", "T203=5m"}
		// The captain's UE has no policy, so its call goes on when the chief's begins.
		alice, captain, chief := start(t, "alice", flags...), start(t, "captain", "--address", "239.1.2.1"), start(t, "chief", flags...)
		alice.say("call fire")
		if e := alice.await("refused", "B1", ""); !strings.Contains(e.Text, "alice is not authorised to broadcast on fire") {
			t.Errorf("refused because %q", e.Text)
		}
		captain.say("call")
		alice.await("receive BROADCAST", "B2", "10.3.2.4.2")
		chief.say("call city")
		if e := alice.await("muted", "B2", ""); e.Group != "sip:fire@example.org" || !strings.Contains(e.Text, "sip:chief@example.org") {
			t.Errorf("%+v", e)
		}
		chief.say("release city")
		alice.await("resumed", "B2", "")
		quit(alice, captain, chief)
	})
}
