package livetest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/testing/netnstest"
	"example.com/shall/internal/testing/testenv"
)

const five = "alice bob carol dave erin"

func uri(name string) string { return "sip:" + name + "@example.org" }

// awaitThat waits for an event that passes a test.
func (p *process) awaitThat(what string, test func(event) bool) (e event) {
	p.t.Helper()
	p.until(what, func(line string) bool {
		e = event{}
		testenv.Must(0, json.Unmarshal([]byte(line), &e))
		return test(e)
	})
	return e
}

// awaitTalker waits until a user has the floor, or with "" until nobody has.
func (p *process) awaitTalker(name string) {
	p.t.Helper()
	p.awaitThat(name+" on the floor", func(e event) bool {
		return name == "" && e.Floor == "O: silence" || name != "" && e.Talker == uri(name)
	})
}

// standing asks how the UE stands in its group call, which has no line if there is none.
func (p *process) standing() (call event) {
	p.t.Helper()
	p.say("status\ncounters")
	p.awaitThat("counters", func(e event) bool {
		if e.Event == "status" && e.Kind == "group" {
			call = e
		}
		return e.Event == "counters"
	})
	return call
}

// crew starts five UEs, each of which records what it hears, and its datagrams.
func crew(t *testing.T, dir string, flags ...string) (all []*process) {
	for name := range strings.FieldsSeq(five) {
		all = append(all, start(t, name, append([]string{"--play", speech, "--record", filepath.Join(dir, name), "--pcap", filepath.Join(dir, name+".pcap")}, flags...)...))
	}
	return all
}

// settled waits until all are in one call, whose floor is free.
func settled(t *testing.T, all []*process) {
	t.Helper()
	eventually(t, "one call with a free floor", func() bool {
		time.Sleep(200 * time.Millisecond)
		first := all[0].standing()
		for _, p := range all {
			if s := p.standing(); s.State != "S3" || s.CallID != first.CallID || s.Floor != "O: silence" {
				return false
			}
		}
		return true
	})
}

// wantSpeech requires that a UE has recorded the whole file of speech so many times.
func wantSpeech(t *testing.T, dir, name string, times int) {
	t.Helper()
	var heard []byte
	for _, path := range testenv.Must(filepath.Glob(filepath.Join(dir, name, "*.awb"))) {
		heard = append(heard, testenv.Must(os.ReadFile(path))...)
	}
	if got := bytes.Count(heard, bytes.TrimPrefix(testenv.Must(os.ReadFile(speech)), []byte("#!AMR-WB\n"))); got != times {
		t.Errorf("%s has recorded the speech whole %d times, want %d", name, got, times)
	}
}

func TestFiveTakeTurnsAndAllIsRecorded(t *testing.T) {
	onBridge(t, five, func() {
		dir := t.TempDir()
		all := crew(t, dir, "--timer", "T201=1s,T205=1s") // a busy machine must not look like a loss
		all[0].say("group")
		for _, p := range all {
			p.await("", "S3", "")
		}
		all[0].say("talk")
		for _, p := range all[1:] {
			p.awaitTalker("alice")
			p.say("talk")
		}
		for _, p := range all {
			p.awaitThat("its own turn", func(e event) bool { return p == all[0] || e.Talker == uri(p.name) })
		}
		settled(t, all)
		quit(all...)
		for _, p := range all {
			wantSpeech(t, dir, p.name, 4)
		}
		traceAll(t, dir, "--timer", "T201=1s,T205=1s")
	})
}

func TestFiveHoldACallUnderLoss(t *testing.T) {
	nft := testenv.Tool(t, "nft")
	onBridge(t, five, func() {
		random, dir := rand.New(rand.NewPCG(17, 1)), t.TempDir()
		for name := range strings.FieldsSeq(five) { // each loses its own 20 of every 200 datagrams
			lost := strings.Join(strings.Fields(strings.Trim(fmt.Sprint(random.Perm(200)[:20]), "[]")), ", ")
			netnstest.Shell(t, fmt.Sprintf(`ip netns exec %s %s 'add table inet loss
				add chain inet loss in { type filter hook input priority 0; }
				add rule inet loss in meta l4proto udp numgen inc mod 200 { %s } counter drop'`, name, nft, lost))
		}
		all := crew(t, dir)
		for _, p := range all {
			eventually(t, p.name+" in the call", func() bool {
				p.say("group")
				time.Sleep(50 * time.Millisecond)
				return p.standing().State == "S3"
			})
		}
		for range 60 {
			all[random.IntN(len(all))].say([]string{"talk", "talk", "stop"}[random.IntN(3)])
			time.Sleep(time.Duration(random.IntN(250)) * time.Millisecond)
		}
		for _, p := range all {
			p.say("stop")
		}
		settled(t, all)
		talkers := 0
		for _, p := range all {
			if rules, _ := output(t, 0, "ip", "netns", "exec", p.name, nft, "list", "ruleset"); !regexp.MustCompile(`packets \d\d`).MatchString(rules) {
				t.Errorf("too little was lost:\n%s", rules)
			}
			if !p.printed(`"floor":"O: has no permission"`) || p.printed(`"warning"`) {
				t.Errorf("%s never listened, or warned", p.name)
			}
			if p.printed(`"floor":"O: has permission"`) {
				talkers++
			}
		}
		if talkers < 3 {
			t.Errorf("only %d had the floor", talkers)
		}
		all[4].say("talk")
		for _, p := range all {
			p.awaitTalker("erin")
		}
		quit(all...)
		traceAll(t, dir)
	})
}

func TestAPartitionHealsIntoOneCall(t *testing.T) {
	onBridge(t, five, func() {
		const far = "for h in dave erin; do ip link set $h master %s; done"
		netnstest.Shell(t, "ip link add br1 type bridge mcast_snooping 0; ip link set br1 up; "+fmt.Sprintf(far, "br1"))
		netnstest.Shell(t, "for try in $(seq 200); do ip link show br1 | grep -q 'state UP' && exit; sleep 0.05; done; exit 1")
		dir := t.TempDir()
		all := crew(t, dir)
		for _, side := range [][]*process{all[:3], all[3:]} {
			side[0].say("group")
			side[0].await("", "S3", "")
			side[0].say("stop")
			settled(t, side)
		}
		if near, other := all[1].standing(), all[4].standing(); near.Originator != uri("alice") || other.Originator != uri("dave") {
			t.Fatalf("the calls are those of %s and %s", near.Originator, other.Originator)
		}
		netnstest.Shell(t, fmt.Sprintf(far, "br0"))
		settled(t, all)
		all[4].say("talk")
		for _, p := range all {
			p.awaitTalker("erin")
			p.awaitTalker("")
		}
		if quit(all...); !all[0].printed("10.2.2.4.6.1") && !all[3].printed("10.2.2.4.6.1") {
			t.Error("neither side merged")
		}
		for _, p := range all[:4] {
			wantSpeech(t, dir, p.name, 1)
		}
		traceAll(t, dir)
	})
}

func TestAKilledTalkerFreesTheFloor(t *testing.T) {
	onBridge(t, "alice bob", func() {
		alice, bob := start(t, "alice"), start(t, "bob", "--timer", "T203=2s")
		alice.say("group\ntalk")
		bob.awaitTalker("alice")
		testenv.Must(0, alice.cmd.Process.Kill())
		if e := bob.await("floor", "S3", "7.2.3.4.4"); e.Floor != "O: silence" {
			t.Errorf("%+v", e)
		}
		bob.say("talk")
		bob.awaitTalker("bob")
		quit(bob)
	})
}

// Across a network a peer's address is given or learnt. On one computer it is made from the user's ID.
func TestPrivateCallsFindTheirPeers(t *testing.T) {
	onBridge(t, "alice bob host", func() {
		dir := t.TempDir()
		onHost := func(name string, flags ...string) *process {
			p := launch(t, "host", append(flags, "--user", uri(name), "--group", "sip:fire@example.org", "--address", "239.255.0.1", "--json")...)
			p.await("ready", "B1", "")
			return p
		}
		v6 := []string{"--address", "ff15::1", "--play", speech}
		for caller, pair := range map[string][2]*process{
			"alice": {start(t, "alice", append(v6, "--peer", uri("bob")+"=2001:db8::2")...), start(t, "bob", append(v6, "--record", dir+"/alice")...)},
			"carol": {onHost("carol", "--play", speech), onHost("bob", "--record", dir+"/carol")},
		} {
			near, far := pair[0], pair[1]
			near.say("private " + uri("bob") + " manual")
			far.await("receive SETUP", "P5", "11.2.2.4.4.1")
			far.say("accept")
			near.await("receive ACCEPT", "P4", "")
			near.say("talk")
			far.awaitTalker(caller)
			far.awaitTalker("")
			far.say("release")
			far.await("", "P1", "")
			far.say("private " + caller)
			near.await("", "P4", "11.2.2.4.3.4")
			quit(far)
			near.await("receive RELEASE", "P1", "")
			quit(near)
			wantSpeech(t, dir, caller, 1)
		}
	})
}

// traceAll holds each UE's capture to the whole table.
func traceAll(t *testing.T, dir string, flags ...string) {
	t.Helper()
	for name := range strings.FieldsSeq(five) {
		out, _ := output(t, 0, "shall", append([]string{"trace", "mcptt-ue", filepath.Join(dir, name+".pcap")}, flags...)...)
		if !regexp.MustCompile(`[2-5] senders, 0 departures`).MatchString(out) {
			t.Errorf("the capture of %s:\n%s", name, out)
		}
	}
}
