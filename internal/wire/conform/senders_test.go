package conform

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

const fire = "sip:fire@example.org"

// air is a network in memory, with a note of all that is sent on it.
type air struct {
	transport.Network
	mu   sync.Mutex
	sent []capture.Datagram
}

type radio struct {
	transport.Unicast
	air  *air
	from netip.AddrPort
}

func (r radio) note(d transport.Datagram) {
	r.air.mu.Lock()
	defer r.air.mu.Unlock()
	r.air.sent = append(r.air.sent, capture.Datagram{Time: time.Now(), From: r.from, To: d.To, Data: bytes.Clone(d.Data)})
}

func (r radio) Send(d transport.Datagram) error   { r.note(d); return r.Unicast.Send(d) }
func (r radio) SendTo(d transport.Datagram) error { r.note(d); return r.Unicast.SendTo(d) }

func user(i int) string { return fmt.Sprintf("sip:%c@example.org", 'a'+i) }

// record runs three UEs on a table, in virtual time.
func record(t *testing.T, table string, script func(ues []*ue.UE)) []capture.Datagram {
	var a air
	synctest.Test(t, func(*testing.T) {
		peers := map[string]netip.Addr{}
		for i := range 3 {
			peers[user(i)] = netip.AddrFrom4([4]byte{192, 0, 2, byte(i + 1)})
		}
		var ues []*ue.UE
		for i := range 3 {
			from := netip.AddrPortFrom(peers[user(i)], 4000)
			inner := a.Attach(from)
			u := testenv.Must(ue.New(ue.Config{
				User: user(i), Table: table, Peers: peers, Transport: radio{inner.(transport.Unicast), &a, from},
				Groups: []ue.Group{{ID: fire, Address: netip.MustParseAddr("239.255.0.1")}},
			}))
			defer func() { testenv.Must(0, u.Close()) }()
			ues = append(ues, u)
		}
		script(ues)
	})
	return a.sent
}

func ask(u *ue.UE, with string, r ue.Request, ms time.Duration) {
	_ = u.Do(with, r) // a request that is refused is a lawful run too
	time.Sleep(ms * time.Millisecond)
}

func conversation(ues []*ue.UE) {
	ask(ues[0], fire, ue.Join, 1000)
	ask(ues[0], fire, ue.Stop, 500)
	ask(ues[1], fire, ue.Talk, 600)
	ask(ues[2], fire, ue.Talk, 300)
	ask(ues[1], fire, ue.Stop, 500)
	ask(ues[0], fire, ue.Emergency, 500)
	ask(ues[0], fire, ue.Stop, 15000)
}

func atRandom(r *rand.Rand) func([]*ue.UE) {
	requests := []ue.Request{ue.Join, ue.Talk, ue.Talk, ue.Talk, ue.Stop, ue.Stop, ue.Emergency, ue.Peril, ue.Normal, ue.Alert, ue.Cancel, ue.Accept, ue.Release}
	return func(ues []*ue.UE) {
		for range 60 {
			i, with := r.IntN(3), fire
			if r.IntN(3) == 0 {
				with = user((i + 1 + r.IntN(2)) % 3)
			}
			switch n := r.IntN(20); {
			case n < 5 && with != fire:
				_ = ues[i].CallPrivately(with, ue.PrivateOptions{Manual: n < 2})
			case n == 5:
				ask(ues[i], fire, ue.Broadcast, 500)
			}
			ask(ues[i], with, requests[r.IntN(len(requests))], time.Duration(1+r.IntN(900)))
		}
	}
}

func file(sent []capture.Datagram) []byte {
	var b bytes.Buffer
	w := testenv.Must(capture.NewWriter(&b))
	for _, d := range sent {
		testenv.Must(0, w.Write(d))
	}
	return b.Bytes()
}

// spoilt begins late, and misses, copies and delays packets.
func spoilt(r *rand.Rand, sent []capture.Datagram) (all []capture.Datagram) {
	for _, d := range sent[r.IntN(len(sent)/2):] {
		for range []int{0, 1, 1, 1, 1, 2}[r.IntN(6)] {
			d.Time = d.Time.Add(time.Duration(r.IntN(20)) * time.Millisecond)
			all = append(all, d)
		}
	}
	return all
}

func TestLawfulRadiosAreNotAccused(t *testing.T) {
	seeds := uint64(2)
	if testenv.Long() {
		seeds = 12
	}
	for _, name := range []string{"mcptt-ue", "mcvideo-ue"} {
		table := testenv.Table(t, name)
		for seed := range seeds {
			r := rand.New(rand.NewPCG(seed, 17))
			sent := record(t, name, atRandom(r))
			report := judge(table, nil, file(sent))
			// A broadcast has doubts of its own, such as that the capture ends first.
			doubted := slices.ContainsFunc(report.Doubts, func(f Finding) bool { return f.Call == 0 })
			if len(report.Departures) > 0 || doubted || len(report.Senders) != 3 || report.Messages < 30 || len(report.Warnings) > 0 {
				t.Errorf("%s, seed %d:\n%s", name, seed, report.Text())
			}
			if report = judge(table, nil, file(spoilt(r, sent))); len(report.Departures) > 0 {
				t.Errorf("%s, seed %d, spoilt:\n%s", name, seed, report.Text())
			}
		}
	}
}

func TestEachMessageHasItsClause(t *testing.T) {
	data := file(record(t, "mcptt-ue", conversation))
	for name, want := range map[string][]string{
		"mcptt-ue":         {"group_PROBE [10.2.2.4.2.2]", "groupFloor_TAKEN [7.2.3.6.6]", "groupFloor_MEDIA [7.2.3.5.2]", "group_PROBE [10.2.2.4.2.1]"},
		"mcptt-group-call": {"PROBE [10.2.2.4.2.2]", "ANNOUNCEMENT [10.2.2.4.3.1]"},
		"mcptt-floor":      {"POSITION_INFO [7.2.3.5.4]", "GRANTED [7.2.3.2.2]"},
	} {
		report := testenv.Must(Check(testenv.Table(t, name), bytes.NewReader(data), Options{Port: 8809, Steps: true}))
		var got []string
		for _, s := range report.Steps {
			got = append(got, fmt.Sprint(s.Message, " ", s.Clauses))
		}
		if len(report.Departures)+len(report.Doubts) > 0 || slices.ContainsFunc(want, func(s string) bool { return !slices.Contains(got, s) }) {
			t.Errorf("%s: steps %q, want %q among them\n%s", name, got, want, report.Text())
		}
	}
}

func wantFinding(t *testing.T, r *Report, proof bool, kind Kind, text string) {
	t.Helper()
	findings := r.Doubts
	if proof {
		findings = r.Departures
	}
	if !proof && len(r.Departures) > 0 || !slices.ContainsFunc(findings, func(f Finding) bool {
		return f.Kind == kind && strings.Contains(f.Text, text) && f.Frame > 0 && f.Clause != ""
	}) {
		t.Errorf("want %s %q, proved %v, in:\n%s", kind, text, proof, r.Text())
	}
}

func TestMutantSendersAreFound(t *testing.T) {
	whole, floor := testenv.Table(t, "mcptt-ue"), string(testenv.Must(os.ReadFile("../../../spec/mcptt-floor.yaml")))
	for _, c := range []struct {
		changes []string
		proof   bool
		kind    Kind
		text    string
	}{
		{[]string{"set cause = ANOTHER_HAS_PERMISSION", "set cause = RECEIVE_ONLY", "set queueing = queueUsage", "set queueing = false"}, true, Malformed, "DENY.cause is RECEIVE_ONLY"},
		{[]string{"set queuedUser = REQUEST.user", "set queuedUser = self"}, false, ChangedField, "POSITION_INFO.queuedUser"},
		{[]string{"default: 40ms", "default: 22ms"}, false, Period, "T201 is 40ms"},
	} {
		mutant := testenv.File(t, "mcptt-floor.yaml", strings.NewReplacer(c.changes...).Replace(floor))
		wantFinding(t, judge(whole, nil, file(record(t, mutant, conversation))), c.proof, c.kind, c.text)
	}
}

func TestPlantedFaultsAreFound(t *testing.T) {
	whole, sent := testenv.Table(t, "mcptt-ue"), record(t, "mcptt-ue", conversation)
	last := func(port uint16, opens ...byte) (at int) {
		for i, d := range sent {
			if d.To.Port() == port && bytes.HasPrefix(d.Data, opens) {
				at = i
			}
		}
		return at
	}
	with := func(i int, change func(*capture.Datagram)) *Report {
		all := slices.Clone(sent)
		all[i].Data = bytes.Clone(all[i].Data)
		change(&all[i])
		return judge(whole, nil, file(all))
	}
	announcement := last(8809, 2)
	wantFinding(t, with(announcement, func(d *capture.Datagram) { d.Data[3] = 99 }), true, Malformed, "code 99 is reserved")
	wantFinding(t, with(announcement, func(d *capture.Datagram) { d.Data = d.Data[:20] }), true, Malformed, "truncated")
	wantFinding(t, with(last(5008, 0x84), func(d *capture.Datagram) { d.Data = bytes.Replace(d.Data, []byte("sip:a"), []byte("sip:x"), 1) }), false, ChangedField, "RELEASE.user is sip:x")
	wantFinding(t, with(last(5004), func(d *capture.Datagram) { d.From, d.Time = netip.MustParseAddrPort(bob), d.Time.Add(5*time.Second) }), false, Unexplained, "MEDIA")

	forged := sent[last(8809, 2)]
	forged.Data, forged.Time = bytes.Clone(forged.Data), forged.Time.Add(time.Second)
	forged.Data[1]++
	wantFinding(t, judge(whole, nil, file(append(slices.Clone(sent), forged))), false, ChangedField, "ANNOUNCEMENT.callID")

	frames := on(0, []packet{{0, alice, 8809, sent[announcement].Data}})
	wantFinding(t, judge(whole, nil, pcapng(frames, 60)), false, Incomplete, "snapshot")
}

func TestABroadcastIsJudgedAlikeInAWholeUE(t *testing.T) {
	alone, whole := testenv.Table(t, "mcptt-broadcast"), testenv.Table(t, "mcptt-ue")
	for i, data := range [][]byte{
		pcap(ours.at(0, 3, 6), speech(alice, 1, 1, 2), ours.end(7)),
		pcap(ours.at(0, 3, 4.5), speech(bob, 2, 1, 2), ours.end(7), ours.at(9)),
		pcap(ours.at(0), ours.with(func(a *announcement) { a.sdp += "a=x\r\n" }).at(3), raw(4, 8809, 6, 0), raw(5, 5004, 1, 2, 3)),
	} {
		a, b := judge(alone, nil, data), judge(whole, nil, data)
		if brief(a.Departures) != brief(b.Departures) || brief(a.Doubts) != brief(b.Doubts) || len(b.Calls) != 1 || (len(a.Departures) > 0) != (i > 0) {
			t.Errorf("alone:\n%s\nin the whole:\n%s", a.Text(), b.Text())
		}
	}
}

// The sample's sender fills optional fields that the steps leave out.
func TestEquipmentMayAddOptionalFields(t *testing.T) {
	r := judge(testenv.Table(t, "mcptt-ue"), nil, testenv.Must(os.ReadFile("../../../docs/examples/broadcast.pcap")))
	if len(r.Senders) != 1 || r.Senders[0].Explained != 5 || r.Messages != 5 {
		t.Error(r.Text())
	}
}

func TestACallThatMembersAnnounceIsNoBroadcast(t *testing.T) {
	table := testenv.Table(t, testenv.File(t, "choir.yaml", `
format: 1
name: choir
coverage: table
messages:
  NOTE: {header: "41", fields: {tune: {type: token, wire: V 2}}}
machines:
  singer:
    states: [Quiet, Singing]
    timers: {T: {default: 1s}}
    stored: {tune: token}
    inputs: [lead]
    rules:
      - {clause: "1", in: Quiet, upon: user lead, shall: [draw tune, send NOTE: {tune: tune}, start T], enter: Singing}
      - {clause: "2", in: Quiet, upon: receive NOTE, shall: [store tune = NOTE.tune, start T], enter: Singing}
      - {clause: "3", in: Singing, upon: expiry T, shall: [send NOTE: {tune: tune}, start T]}
`))
	var sung []packet
	for i, from := range []string{alice, bob, alice, bob, alice} {
		sung = append(sung, packet{float64(i) / 2, from, 8809, []byte{0x41, 0, 7}})
	}
	r := judge(table, nil, pcap(sung, raw(3, 8809, 0x41, 0, 8)))
	if len(r.Departures) > 0 || brief(r.Doubts) != "changed-field 6 3" {
		t.Error(r.Text())
	}
}

func FuzzSenders(f *testing.F) {
	f.Add([]byte{1, 0, 1, 'g'}, []byte("\x80\xcc\x00\x02\x00\x00\x00\x01MCPT"))
	f.Add([]byte{2}, []byte("\x83\xcc\x00\x09\x00\x00\x00\x01MCPT\x02\x02\x00\x63"))
	table := testenv.Table(f, "mcptt-ue")
	f.Fuzz(func(t *testing.T, signalling, control []byte) {
		if len(signalling)+len(control) > 60000 {
			t.Skip()
		}
		r := judge(table, nil, pcap(raw(0, 8809, signalling...), raw(1, 5008, control...)))
		if strings.ContainsAny(r.Text(), "\x1b\x00") {
			t.Errorf("%q", r.Text())
		}
	})
}
