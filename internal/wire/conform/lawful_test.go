package conform

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/floor"
)

// seen is a packet as an interface saw it.
type seen struct {
	packet
	iface int
	id    uint16
}

// pcapng writes frames in the order given, on two interfaces.
func pcapng(frames []seen, snap int) []byte {
	var b bytes.Buffer
	w := testenv.Must(pcapgo.NewNgWriter(&b, layers.LinkTypeRaw))
	testenv.Must(w.AddInterface(pcapgo.NgInterface{LinkType: layers.LinkTypeRaw}))
	for _, f := range frames {
		from, word := netip.MustParseAddrPort(f.from), func(n int) []byte { return binary.BigEndian.AppendUint16(nil, uint16(n)) }
		ip := slices.Concat([]byte{0x45, 0}, word(28+len(f.data)), word(int(f.id)), []byte{0, 0, 255, 17, 0, 0}, from.Addr().AsSlice(), []byte{239, 255, 0, 1},
			word(int(from.Port())), word(int(f.port)), word(8+len(f.data)), word(0), f.data)
		info := gopacket.CaptureInfo{Timestamp: time.Unix(1e9, int64(f.at*1e9)), Length: len(ip), CaptureLength: min(len(ip), snap), InterfaceIndex: f.iface}
		testenv.Must(0, w.WritePacket(info, ip[:info.CaptureLength]))
	}
	testenv.Must(0, w.Flush())
	return b.Bytes()
}

func on(iface int, parts ...[]packet) (all []seen) {
	for _, p := range slices.Concat(parts...) {
		all = append(all, seen{packet: p, iface: iface})
	}
	return all
}

func TestWaysOfCapturing(t *testing.T) {
	numbered := on(0, ours.at(0, 3, 4.5, 6))
	for i, id := range []uint16{7, 8, 8, 9} {
		numbered[i].id = id
	}
	for name, c := range map[string]struct {
		frames              []seen
		tolerance           time.Duration
		announced           int
		departures, warning string
	}{
		"out of order":             {frames: slices.Concat(on(0, ours.at(0, 3, 6)), on(1, ours.at(0, 3, 6))), announced: 3},
		"out of order, and late":   {frames: slices.Concat(on(0, ours.at(0, 3, 7)), on(1, ours.at(0, 3, 7))), announced: 3, departures: "period 3 10.3.2.4.9"},
		"two clocks":               {frames: slices.Concat(on(0, ours.at(0, 6), ours.end(7)), on(1, ours.at(0.5, 3.5), ours.end(8.5))), announced: 3},
		"a clock set back":         {frames: on(0, ours.at(0, 3, 1.3, 4.3)), announced: 4, warning: "clock goes back"},
		"a copy, however strict":   {frames: on(0, ours.at(0, 3, 3.008, 6)), tolerance: time.Microsecond, announced: 3},
		"a copy, by its IP header": {frames: numbered, announced: 3},
		"SRTCP":                    {frames: on(0, ours.at(0), raw(1, 5008, append(control(alice, floor.Granted, 0)[0].data, "\x80\x00\x00\x01ZZZZZZZZZZ"...)...)), announced: 1, warning: "protected by SRTCP"},
	} {
		r := testenv.Must(Check(testenv.Must(tablefile.Load("mcptt-broadcast")), bytes.NewReader(pcapng(c.frames, 9000)), Options{Port: 8809, Tolerance: c.tolerance}))
		if warnings := strings.Join(r.Warnings, ""); len(r.Calls) != 1 || r.Calls[0].Announced != c.announced || brief(r.Departures) != c.departures ||
			!strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%s:\n%s", name, r.Text())
		}
	}
}

// lawful returns what one UE may send, in a few calls, using the freedom that it has.
func lawful(r *rand.Rand, host, user string) (all []packet) {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	socket := func() string { return host + pick(":4000", ":4000", ":5004", ":4002") }
	at, ssrc, trailer := 5*r.Float64(), uint32(r.Uint64()), pick("", "", "\x00\x00\x00\x01ZZZZZZZZZZ", "ZZZZZZZZZZZZZZZZ\x80\x00\x00\x01keyi")
	for id := range 1 + r.IntN(3) {
		a := announcement{host + ":4000", byte(2*id + r.IntN(2)), user, "sip:fire@example.org", body}
		a.sdp = strings.Replace(body, "96\r\n", "96 97\r\n"+pick("", "b=XY:1\r\n", fmt.Sprintf("a=ssrc:%d cname:a\r\n", ssrc)), 1)
		end, from := at+0.5+9.4*r.Float64(), socket()
		for t := at; t < end; t += 3 {
			all = append(all, a.at(t)...)
		}
		control := func(kind floor.Kind) {
			data, _ := floor.Message{Kind: kind, SSRC: ssrc + uint32(len(trailer)%3), User: user}.Marshal()
			all = append(all, packet{at, socket(), 5008, slices.Concat([]byte(pick("", "\x80\xC9\x00\x01ssrc")), data, []byte(trailer))})
		}
		for at < end { // talk bursts
			control(floor.Granted)
			for stop := min(end, at+4*r.Float64()); at < stop; at += 0.1 {
				header := binary.BigEndian.AppendUint32([]byte{0x80, byte(96 + r.IntN(2)), 0, 0, 0, 0, 0, 0}, ssrc)
				switch r.IntN(8) {
				case 0: // a contributor, an extension and padding, under an SRTP tag
					header = append(header, "csrc\xBE\xDE\x00\x01\x10a\x00\x00"...)
					header[0] |= 0x31
				case 1:
					header = []byte(pick("", "\x00\x01\x00\x00\x21\x12\xA4\x42twelveoctets", "\x80\xC9\x00\x01ssrc"))
					all = append(all, packet{at, from, 5004, header})
					continue
				}
				all = append(all, packet{at, from, 5004, append(header, 0xF7, 0xC0, 0xFF)})
			}
			if at = min(at, end); r.IntN(4) > 0 {
				control(floor.Release)
				from = socket()
			}
			at, ssrc = at+r.Float64()/2, ssrc+uint32(r.IntN(2))
		}
		all, at, ssrc = append(all, a.end(end)...), end+4*r.Float64(), ssrc+1
	}
	return all
}

// captured loses, delays and copies packets, and sees them on one or two interfaces.
// Of each sender's calls it keeps some message, as the manual says that it must.
func captured(r *rand.Rand, sent []packet) []byte {
	var all []seen
	kept := map[string]bool{}
	loss, jitter, copies, numbered := r.Float64()/3, r.Float64()*0.25, r.Float64()/5, r.IntN(2)
	for iface := range 1 + r.IntN(2) {
		offset := float64(iface*r.IntN(2)) * 2 * r.Float64()
		for i, p := range sent {
			if p.at += offset + jitter*r.Float64(); r.Float64() < loss && (p.port != 8809 || p.data[0] == 6 || kept[p.from+string(p.data[2])]) {
				continue
			}
			if all = append(all, seen{p, iface, uint16(i * numbered)}); p.port == 8809 {
				kept[p.from+string(p.data[2])] = true
			}
			if p.at += r.Float64() / 20; r.Float64() < copies {
				all = append(all, seen{p, iface, uint16(i * numbered)})
			}
		}
	}
	batch := 0.01 + 2*r.Float64() // each interface is written in batches
	slices.SortStableFunc(all, func(a, b seen) int {
		return cmp.Or(cmp.Compare(int(a.at/batch), int(b.at/batch)), cmp.Compare(a.iface, b.iface), cmp.Compare(a.at, b.at))
	})
	return pcapng(all, []int{9000, 9000, 9000, 96, 44}[r.IntN(5)])
}

func TestNoLawfulSenderIsAccused(t *testing.T) {
	mcptt, timers := testenv.Must(tablefile.Load("mcptt-broadcast")), map[string]time.Duration{"TFB1": 10 * time.Second}
	media := 0
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 1))
		sent := lawful(r, "192.0.2.1", "sip:alice@example.org")
		if r.IntN(2) == 0 { // a UE that does not hear the first
			sent = append(sent, lawful(r, "192.0.2.2", "sip:bob@example.org")...)
		}
		report := judge(mcptt, timers, captured(r, sent))
		if len(report.Departures) > 0 {
			t.Errorf("seed %d:\n%s", seed, report.Text())
		}
		for _, k := range report.Calls {
			media += k.Media
		}
	}
	if media < 10000 {
		t.Errorf("only %d packets of media were judged", media)
	}
}
