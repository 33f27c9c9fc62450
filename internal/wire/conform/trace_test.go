package conform

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/runtime/floor"
)

const (
	alice, bob = "192.0.2.1:4000", "192.0.2.2:4000"
	body       = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 239.255.0.1/255\r\nt=0 0\r\nm=audio 5004 RTP/AVP 96\r\nm=application 5008 udp MCPTT\r\n"
)

type packet struct {
	at   float64
	from string
	port uint16
	data []byte
}

// announcement is a call's fields, which the tests lay out by hand.
type announcement struct {
	from             string
	id               byte
	user, group, sdp string
}

var (
	ours   = announcement{alice, 1, "sip:alice@example.org", "sip:fire@example.org", body}
	theirs = announcement{bob, 2, "sip:bob@example.org", "sip:fire@example.org", body}
)

func lv(s string) []byte { return append(binary.BigEndian.AppendUint16(nil, uint16(len(s))), s...) }

func (a announcement) at(times ...float64) (all []packet) {
	for _, at := range times {
		all = append(all, packet{at, a.from, 8809, slices.Concat([]byte{6, 0, a.id, 2}, lv(a.user), lv(a.group), lv(a.sdp))})
	}
	return all
}

func (a announcement) end(at float64) []packet {
	return []packet{{at, a.from, 8809, slices.Concat([]byte{7, 0, a.id}, lv(a.group), lv(a.user))}}
}

func (a announcement) with(change func(*announcement)) announcement {
	change(&a)
	return a
}

func speech(from string, ssrc byte, times ...float64) (all []packet) {
	for _, at := range times {
		all = append(all, packet{at, from, 5004, []byte{0x80, 96, 0, 0, 0, 0, 0, 0, 0, 0, 0, ssrc, 0xF7, 0xC0}})
	}
	return all
}

func control(from string, kind floor.Kind, at float64) []packet {
	data, _ := floor.Message{Kind: kind, SSRC: 1}.Marshal()
	return []packet{{at, from, 5008, data}}
}

func raw(at float64, port uint16, data ...byte) []packet { return []packet{{at, alice, port, data}} }

func pcap(parts ...[]packet) []byte {
	all := slices.Concat(parts...)
	slices.SortStableFunc(all, func(a, b packet) int { return int((a.at - b.at) * 1e6) })
	var b bytes.Buffer
	w := testenv.Must(capture.NewWriter(&b))
	for _, p := range all {
		testenv.Must(0, w.Write(capture.Datagram{
			Time: time.Unix(1e9, int64(p.at*1e9)), From: netip.MustParseAddrPort(p.from),
			To: netip.AddrPortFrom(netip.MustParseAddr("239.255.0.1"), p.port), Data: p.data,
		}))
	}
	return b.Bytes()
}

func judge(t *model.Table, timers map[string]time.Duration, data []byte) *Report {
	return testenv.Must(Check(t, bytes.NewReader(data), Options{Port: 8809, Timers: timers}))
}

func brief(findings []Finding) string {
	var all []string
	for _, f := range findings {
		all = append(all, fmt.Sprintf("%s %d %s", f.Kind, f.Frame, f.Clause))
	}
	return strings.Join(all, "; ")
}

func TestVerdicts(t *testing.T) {
	type parts = [][]packet
	mcptt, second := testenv.Must(tablefile.Load("mcptt-broadcast")), ours.with(func(a *announcement) { a.id = 9 })
	declared := ours.with(func(a *announcement) { a.sdp = strings.Replace(body, "96\r\n", "96\r\na=ssrc:1 cname:a\r\n", 1) })
	trailing := ours.at(3)
	trailing[0].data = append(trailing[0].data, 0x7E, 0, 1, 9)
	for name, c := range map[string]struct {
		parts              parts
		calls              int
		departures, doubts string
	}{
		"a whole call":         {parts{control(alice, floor.Granted, 0), ours.at(0, 3.1, 6), speech(alice, 1, 1, 4), control(alice, floor.Release, 7), ours.end(7)}, 1, "", ""},
		"optional elements":    {parts{ours.at(0), trailing, raw(1, 8809, 1, 2, 3)}, 1, "", ""},
		"a new SSRC":           {parts{declared.at(0), speech(alice, 1, 0.5), control(alice, floor.Release, 1), control(alice, floor.Granted, 1.1), speech(alice, 2, 1.2, 2), ours.end(2.5)}, 1, "", ""},
		"an unknown bandwidth": {parts{ours.with(func(a *announcement) { a.sdp = strings.Replace(body, "t=", "b=XY:30\r\nt=", 1) }).at(0)}, 1, "", ""},
		"a long floor field":   {parts{ours.at(0), raw(1, 5008, 0x81, 204, 0, 3, 0, 0, 0, 1, 'M', 'C', 'P', 'T', 192, 0, 1, 99)}, 1, "", ""},
		"RTP that looks like RTCP": {parts{ours.with(func(a *announcement) {
			a.sdp = strings.Replace(body, "96\r\n", "77\r\na=rtpmap:77 AMR-WB/16000\r\n", 1)
		}).at(0), raw(1, 5004, 0x80, 0x80|77, 9, 9, 0, 0, 0, 0, 0, 0, 0, 1)}, 1, "", ""},
		"to the limit":        {parts{ours.at(0, 3, 6, 9), ours.end(10.1)}, 1, "", ""},
		"one call then more":  {parts{ours.at(0), speech(alice, 1, 1), ours.end(2), control(alice, floor.Granted, 2.5), second.at(2.5), speech(alice, 2, 3), second.end(4)}, 2, "", ""},
		"an identifier again": {parts{ours.at(0), ours.end(1), ours.with(func(a *announcement) { a.sdp += "a=x\r\n" }).at(2), ours.end(3), ours.at(60)}, 3, "", ""},
		"two groups":          {parts{ours.at(0, 3), theirs.with(func(a *announcement) { a.id, a.group = 1, "sip:police" }).at(1, 4)}, 2, "", ""},
		"a changing port":     {parts{ours.at(0), ours.with(func(a *announcement) { a.from = "192.0.2.1:9" }).at(3)}, 1, "", ""},

		"too soon":             {parts{ours.at(0, 2, 4)}, 1, "period 2 10.3.2.4.9", ""},
		"too late":             {parts{ours.at(0, 3, 7)}, 1, "period 3 10.3.2.4.9", ""},
		"a changed user":       {parts{ours.at(0, 6), ours.with(func(a *announcement) { a.user = "x" }).at(3)}, 1, "changed-field 2 10.3.2.4.9", ""},
		"a changed group":      {parts{ours.at(0), ours.with(func(a *announcement) { a.group = "x" }).at(3)}, 1, "changed-field 2 10.3.2.4.9", ""},
		"a changed SDP":        {parts{ours.at(0), ours.with(func(a *announcement) { a.sdp += "a=x\r\n" }).at(3)}, 1, "changed-field 2 10.3.2.4.9", ""},
		"a changed END":        {parts{ours.at(0), ours.with(func(a *announcement) { a.user = "x" }).end(1)}, 1, "changed-field 2 10.3.2.4.7", ""},
		"a changed ID":         {parts{ours.at(0, 6), second.at(3)}, 2, "changed-field 2 10.3.2.4.1", "period 3 10.3.2.4.9"},
		"too long":             {parts{ours.at(0, 3, 6, 9, 12)}, 1, "duration 5 10.3.2.4.11", ""},
		"ended too late":       {parts{ours.at(0, 3, 6, 9), ours.end(11)}, 1, "duration 5 10.3.2.4.11", ""},
		"media too long":       {parts{ours.at(0, 3, 6, 9), speech(alice, 1, 11)}, 1, "duration 5 10.3.2.4.11", ""},
		"a second announcer":   {parts{ours.at(0, 3), ours.with(func(a *announcement) { a.from = bob }).at(1)}, 1, "second-transmitter 2 10.3.2.4.9", ""},
		"a forged END":         {parts{ours.at(0, 3), ours.with(func(a *announcement) { a.from = bob }).end(1)}, 1, "second-transmitter 2 10.3.2.4.7", ""},
		"a second talker":      {parts{ours.at(0), speech(bob, 2, 1), speech(alice, 1, 2)}, 1, "second-transmitter 2 10.3.2.4.1", ""},
		"a second SSRC":        {parts{ours.at(0), speech(alice, 1, 1, 2), speech(alice, 2, 1.5)}, 1, "second-transmitter 3 10.3.2.4.1", ""},
		"an undeclared SSRC":   {parts{declared.at(0), speech(alice, 2, 1, 2), speech(alice, 1, 1.5, 2.5)}, 1, "second-transmitter 2 10.3.2.4.1", ""},
		"a second socket":      {parts{ours.at(0), speech(alice, 1, 1, 1.02), speech("192.0.2.1:9", 2, 1.01)}, 1, "second-transmitter 3 10.3.2.4.1", ""},
		"a bad floor field":    {parts{ours.at(0), raw(1, 5008, 0x81, 204, 0, 3, 0, 0, 0, 1, 'M', 'C', 'P', 'T', 0, 1, 5, 0)}, 1, "malformed 2 10.3.2.4.1", ""},
		"repeated at once":     {parts{ours.at(0, 0.5, 1)}, 1, "period 3 10.3.2.4.9", "period 2 10.3.2.4.1"},
		"a floor request":      {parts{ours.at(0), control(bob, floor.Request, 1), ours.end(2)}, 1, "second-transmitter 2 10.3.2.4.1", ""},
		"repeated after END":   {parts{ours.at(0, 3), ours.end(1)}, 1, "after-end 3 10.3.2.4.7", ""},
		"truncated":            {parts{raw(0, 8809, ours.at(0)[0].data[:30]...), raw(1, 8809, 7, 0)}, 0, "malformed 1 10.3.2.4.1; malformed 2 10.3.2.4.7", ""},
		"an empty identity":    {parts{ours.with(func(a *announcement) { a.user = "" }).at(0)}, 0, "malformed 1 10.3.2.4.1", ""},
		"another call type":    {parts{raw(0, 8809, append([]byte{6, 0, 1, 3}, ours.at(0)[0].data[4:]...)...)}, 1, "malformed 1 10.3.2.4.1", ""},
		"a reserved call type": {parts{raw(0, 8809, 6, 0, 1, 9, 0, 1, 'a', 0, 1, 'b', 0, 1, 'c')}, 0, "malformed 1 10.3.2.4.1", ""},
		"no SDP":               {parts{ours.with(func(a *announcement) { a.sdp = "hello" }).at(0)}, 1, "malformed 1 10.3.2.4.1", ""},
		"media elsewhere":      {parts{ours.with(func(a *announcement) { a.sdp = strings.Replace(body, "239.255.0.1", "192.0.2.7", 1) }).at(0)}, 1, "malformed 1 10.3.2.4.1", ""},
		"a bad floor message":  {parts{ours.at(0), raw(1, 5008, 0x81, 204, 0, 9, 1)}, 1, "malformed 2 10.3.2.4.1", ""},

		"a lost repeat":        {parts{ours.at(0, 6)}, 1, "", "period 2 10.3.2.4.9"},
		"a lost last repeat":   {parts{ours.at(0), ours.end(5)}, 1, "", "period 2 10.3.2.4.9"},
		"a copy":               {parts{ours.at(0, 0.001, 3), ours.end(4), ours.end(4.001)}, 1, "", "period 2 10.3.2.4.1; after-end 5 10.3.2.4.7"},
		"a late copy":          {parts{ours.at(0, 3, 3.008, 3.6, 6), ours.end(7), ours.end(7.5)}, 1, "", "period 3 10.3.2.4.1; after-end 7 10.3.2.4.7"},
		"a change of SSRC":     {parts{declared.at(0), speech(alice, 2, 1), speech(alice, 1, 2)}, 1, "", "second-transmitter 2 10.3.2.4.1"},
		"a change of address":  {parts{ours.at(0), ours.with(func(a *announcement) { a.from = bob }).at(3)}, 1, "", "second-transmitter 2 10.3.2.4.9"},
		"one identifier":       {parts{ours.at(0, 3), theirs.with(func(a *announcement) { a.id = 1 }).at(1)}, 2, "", "second-transmitter 2 10.3.2.4.1; second-transmitter 2 10.3.2.4.1"},
		"another kind of call": {parts{ours.at(0), {{0.5, bob, 8809, []byte{2, 0, 1}}}, speech(bob, 2, 1), ours.end(2)}, 1, "", "second-transmitter 3 10.3.2.4.1"},
		"a lost start":         {parts{ours.end(0)}, 1, "", "incomplete 1 10.3.2.4.7"},
		"a lost END":           {parts{ours.at(0), theirs.at(8)}, 2, "", "incomplete 1 10.3.2.4.7"},
		"two calls at once":    {parts{ours.at(0, 3), speech(alice, 1, 0.5, 2), speech(bob, 2, 0.7, 2.5), theirs.at(1)}, 2, "", "second-transmitter 4 10.3.2.4.1"},
		"a talker, later":      {parts{ours.at(0), speech(bob, 2, 1)}, 1, "", "second-transmitter 2 10.3.2.4.1"},
		"media after END":      {parts{ours.at(0), ours.end(1), speech(alice, 1, 2)}, 1, "", "after-end 3 10.3.2.4.7"},
	} {
		r := judge(mcptt, map[string]time.Duration{"TFB1": 10 * time.Second}, pcap(c.parts...))
		if len(r.Calls) != c.calls || brief(r.Departures) != c.departures || brief(r.Doubts) != c.doubts {
			t.Errorf("%s: want %d calls, departures %q and doubts %q; got\n%s", name, c.calls, c.departures, c.doubts, r.Text())
		}
	}
}

// Whichever packets the capture misses, a sender that obeys the table is not accused.
func TestLossAloneProvesNothing(t *testing.T) {
	second := ours.with(func(a *announcement) { a.id = 9 })
	all := slices.Concat(
		control(alice, floor.Granted, 0), ours.at(0, 3), speech(alice, 1, 1), ours.end(4),
		second.at(5), speech(alice, 2, 6), second.end(7), theirs.at(7.5), speech(bob, 3, 8), theirs.end(9))
	mcptt := testenv.Must(tablefile.Load("mcptt-broadcast"))
	for lost := range 1 << len(all) {
		var kept []packet
		for i, p := range all {
			if lost&(1<<i) == 0 {
				kept = append(kept, p)
			}
		}
		if r := judge(mcptt, nil, pcap(kept)); len(r.Departures) > 0 {
			t.Fatalf("with %011b lost:\n%s", lost, r.Text())
		}
	}
}

func TestMCVideoHasNoMaximumDuration(t *testing.T) {
	all := ours.at(0, 3, 6)
	for i := range all {
		all[i].data = append([]byte{0x16, 0x86}, all[i].data[1:]...)
	}
	r := judge(testenv.Must(tablefile.Load("mcvideo-broadcast")), map[string]time.Duration{"TFB1": time.Second}, pcap(all, ours.at(1)))
	if r.Limit != nil || r.Period.Clause != "9.4.2.4.9" || len(r.Calls) != 1 || r.Others != 1 || len(r.Departures) != 0 {
		t.Error(r.Text())
	}
}

func TestATimerPastItsMaximum(t *testing.T) {
	r := judge(testenv.Must(tablefile.Load("mcptt-broadcast")), map[string]time.Duration{"TFB1": 600 * time.Second, "TFB2": 11 * time.Second}, pcap(ours.at(0, 11)))
	if len(r.Departures) > 0 || !slices.Equal(r.Warnings, []string{"timer TFB2 is set to 11 s, past its maximum of 10 s in mcptt-broadcast"}) {
		t.Error(r.Text())
	}
}

const beacon = `
format: 1
name: beacon
messages:
  PING: {header: "A0", fields: {who: {type: identity, wire: LV}, n: {type: int, wire: V 1}, run: {type: token, wire: V 2}}}
machines:
  lamp:
    states: [Off, On]
    timers: {Beat: {default: 1s}, Life: {default: 2500ms}}
    stored: {run: token, n: int}
    inputs: {light: {counted: true}}
    rules:
      - {clause: "1", in: Off, upon: user light, shall: [draw run, send PING: {who: self, n: n, run: run}, start Life, start Beat], enter: On}
      - {clause: "2", in: On, upon: expiry Beat, shall: [store n = n + 1, send PING: {who: self, n: n, run: run}, start Beat]}
      - {clause: "3", in: On, upon: expiry Life, shall: [stop Beat], enter: Off}
`

func TestAnyonesTable(t *testing.T) {
	ping := func(at float64, who, n byte) []packet { return raw(at, 8809, 0xA0, 1, who, n, 0, 5) }
	r := judge(testenv.Must(tablefile.Parse("beacon.yaml", []byte(beacon))), nil, pcap(ping(0, 'a', 0), ping(1, 'a', 1), ping(1.5, 'a', 2), ping(2.5, 'b', 3), ping(3.5, 'a', 4)))
	if got := brief(r.Departures); got != "period 3 2; changed-field 4 2; duration 5 3" {
		t.Errorf("got %s\n%s", got, r.Text())
	}
}

func TestHostileTextIsQuoted(t *testing.T) {
	evil := ours.with(func(a *announcement) { a.user, a.sdp = "\x1b[2J\u202e", "v=\x1b]0;x\a\r\n" })
	if text := judge(testenv.Must(tablefile.Load("mcptt-broadcast")), nil, pcap(evil.at(0), ours.at(3))).Text(); strings.ContainsAny(text, "\x1b\a\u202e") || !strings.Contains(text, `"\x1b[2J\u202e"`) {
		t.Errorf("got %q", text)
	}
}

func FuzzCheck(f *testing.F) {
	mcptt := testenv.Must(tablefile.Load("mcptt-broadcast"))
	f.Add(ours.at(0)[0].data, ours.end(0)[0].data, control(bob, floor.Request, 0)[0].data)
	f.Fuzz(func(t *testing.T, a, b, media []byte) {
		if len(a)+len(b)+len(media) < 60000 {
			text := judge(mcptt, nil, pcap(raw(0, 8809, a...), raw(1, 5008, media...), raw(3, 8809, b...))).Text()
			if strings.Contains(text, "\x1b") {
				t.Errorf("an escape in %q", text)
			}
		}
	})
}

// BenchmarkCheck shows that the cost of a frame does not grow with the capture.
func BenchmarkCheck(b *testing.B) {
	mcptt := testenv.Must(tablefile.Load("mcptt-broadcast"))
	for _, calls := range []int{200, 2000} {
		var parts [][]packet
		for i := range calls {
			a, start := ours.with(func(a *announcement) { a.id = byte(i) }), float64(4*i)
			parts = append(parts, a.at(start), a.end(start+2))
			for n := range 98 {
				parts = append(parts, speech(alice, byte(i), start+float64(n+1)/50))
			}
		}
		data := pcap(parts...)
		b.Run(fmt.Sprintf("frames=%d", 100*calls), func(b *testing.B) {
			for b.Loop() {
				if r := judge(mcptt, nil, data); len(r.Calls) != calls {
					b.Fatal(len(r.Calls), "calls")
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*100*calls), "ns/frame")
		})
	}
}
