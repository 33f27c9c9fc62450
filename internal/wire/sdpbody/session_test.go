package sdpbody

import (
	"maps"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const speech = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 239.255.0.1/255\r\nt=0 0\r\n" +
	"m=audio 5004 RTP/AVP 96\r\ni=speech\r\na=rtpmap:96 AMR-WB/16000\r\nm=application 5008 udp MCPTT\r\na=fmtp:MCPTT mc_priority=5\r\n"

var (
	at    = netip.MustParseAddrPort
	plain = &Description{Audio: Stream{To: at("239.255.0.1:5004"), Formats: []Format{{PayloadType: 96}}}, Control: at("239.255.0.1:5008")}
)

func TestSpeechBody(t *testing.T) {
	d := *plain
	d.Priority = 5
	if got, err := d.Marshal(netip.MustParseAddr("192.0.2.1"), 1); string(got) != speech {
		t.Errorf("wrote %q, %v", got, err)
	}
	for _, text := range []string{speech, strings.ReplaceAll(speech, "\r", ""), strings.TrimSpace(speech), speech + "\x00"} {
		if got, err := Parse(text); !reflect.DeepEqual(got, plain) {
			t.Errorf("read %q as %+v, %v", text, got, err)
		}
	}
}

func TestVideoBodyOverIPv6(t *testing.T) {
	d := &Description{
		Audio:   Stream{To: at("[ff05::7]:5004"), Formats: []Format{{PayloadType: 96}}, SSRCs: []uint32{0}},
		Video:   Stream{To: at("[ff05::7]:5006"), Formats: []Format{{PayloadType: 97, Profile: "42c01e"}}, SSRCs: []uint32{1<<32 - 1}},
		Control: at("[ff05::7]:5008"),
	}
	text, _ := d.Marshal(netip.MustParseAddr("2001:db8::1"), 1)
	if got, err := Parse(string(text)); !reflect.DeepEqual(got, d) {
		t.Errorf("read %q as %+v, %v", text, got, err)
	}
	for _, line := range []string{"c=IN IP6 ff05::7", "a=fmtp:97 profile-level-id=42c01e;packetization-mode=1", "m=application 5008 udp MCVideo", "a=fmtp:MCVideo mc_priority=1"} {
		if !strings.Contains(string(text), line+"\r\n") {
			t.Errorf("no %s in %q", line, text)
		}
	}
}

func TestOtherEquipmentsOffers(t *testing.T) {
	const rtpmap = "a=rtpmap:96 AMR-WB/16000"
	packed := func(p Packing) Stream { return Stream{Formats: []Format{{PayloadType: 96, Packing: p}}} }
	for _, c := range []struct {
		old, new string
		want     Stream
	}{
		{rtpmap, "a=fmtp:96 mode-set=2; Octet-Align=1", packed(Packing{OctetAligned: true})},
		{rtpmap, "a=fmtp:96 crc=1;robust-sorting=0", packed(Packing{OctetAligned: true, CRC: true})},
		{rtpmap, rtpmap + "/2\r\na=fmtp:96 interleaving=9;robust-sorting=1", packed(Packing{OctetAligned: true, Sorted: true, Interleaved: true, ExtraChannels: 1})},
		{"96\r\ni=speech\r\n" + rtpmap, "0 97 98 99\r\na=rtpmap:97 EVS/16000\r\na=rtpmap:98 amr-wb/16000/1\r\na=fmtp:99 octet-align=1",
			Stream{Formats: []Format{{PayloadType: 98}, {PayloadType: 99, Packing: Packing{OctetAligned: true}}}}},
		{"m=audio", "m=audio 6000 RTP/AVP 0\r\nm=audio", plain.Audio},
		{"i=speech", "a=ssrc:1 cname:a\r\na=ssrc:1 label:b\r\na=ssrc:2 cname:a", Stream{Formats: plain.Audio.Formats, SSRCs: []uint32{1, 2}}},
		{rtpmap, "a=rtpmap:96 opus/48000/2", Stream{Unsupported: "opus/48000/2"}},
		{"RTP/AVP", "RTP/SAVP", Stream{Unsupported: "RTP/SAVP"}},
		{"t=0 0", "a=key-mgmt:mikey AQ==", Stream{Unsupported: "protected by SRTP"}},
		{"i=speech", "c=IN IP4 192.0.2.9", Stream{Formats: plain.Audio.Formats, To: at("192.0.2.9:5004")}},
	} {
		if !c.want.To.IsValid() {
			c.want.To = at("239.255.0.1:5004")
		}
		if got, err := Parse(strings.Replace(speech, c.old, c.new, 1)); err != nil || !reflect.DeepEqual(got.Audio, c.want) {
			t.Errorf("with %q: got %+v, %v", c.new, got, err)
		}
	}
}

// Whatever else RFC 4566 lets a body hold, the streams are the same.
func TestOtherLinesChangeNothing(t *testing.T) {
	places := map[string][]string{ // what may stand for a part of the body
		"o=- 1 1 IN IP4 192.0.2.1": {"o=- 123456789012345678901234567890 99999999999999999999 IN IP4 radio.example.org", "o=- 1 1 TN RFC2543 x"},
		"s=-":                      {"s= ", "s=\xff\xfe", "s=-\r\ni=m=audio\r\nu=%zz\r\ne=a@example.org\r\ne=b@example.org\r\np=+1 555\r\np=+1 556"},
		"/255":                     {"/1/3", "/255\r\nb=XY:30", "/255\r\nb=AS:99999999999999999999\r\nb=X-A:1"},
		"t=0 0":                    {"t=3034423619 3042462419\r\nr=7d 1h 0 25h\r\nt=0 0\r\nz=2882844526 -1h\r\nk=prompt", "t=0 0\r\na=sendonly\r\na=rtpmap:96 PCMU/8000\r\na=charset:ISO-8859-1"},
		"m=audio 5004":             {"m=audio 5004/2", "m=audio 0 RTP/AVP 96\r\nm=audio 5004", "m=image 9 udptl t38\r\nc=IN IP4 fax.example.org\r\nm=audio 5004"},
		"i=speech":                 {"c=IN IP4 239.255.0.1/9\r\nc=IN IP4 239.255.0.2/9", "b=RR:0\r\na=rtcp:7000 IN IP4 192.0.2.1\r\na=ptime:20\r\na=x\r\na=fmtp:96 max-red=0"},
		"m=application":            {"m=application 7000 TCP/BFCP *\r\nm=application", "m=x-model 7000 x/y z\r\na=crypto:1 x\r\nm=application"},
		" udp ":                    {" UDP "},
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var pairs []string
		for _, old := range slices.Sorted(maps.Keys(places)) {
			if n := r.IntN(len(places[old]) + 1); n > 0 {
				pairs = append(pairs, old, places[old][n-1])
			}
		}
		text := strings.NewReplacer(pairs...).Replace(speech)
		if got, err := Parse(text); !reflect.DeepEqual(got, plain) {
			t.Fatalf("read %q as %+v, %v", text, got, err)
		}
	}
}

func TestBadBodies(t *testing.T) {
	for old, new := range map[string]string{
		speech: "hello", "239.255.0.1/255": "radio.example.org", "c=IN IP4 239.255.0.1/255\r\n": "", "5004": "0", "5008": "70000",
	} {
		if got, err := Parse(strings.Replace(speech, old, new, 1)); err == nil {
			t.Errorf("with %q for %q: got %+v", new, old, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(speech + "m=video 5006 RTP/AVP 97\r\na=fmtp:97 sprop-parameter-sets=Z0I=,aA==\r\na=ssrc:1 cname:x\r\n")
	f.Fuzz(func(t *testing.T, text string) {
		if d, err := Parse(text); err == nil && len(d.Endpoints()) == 0 {
			t.Error("a body with no stream passes")
		}
	})
}

func TestAPrivateAnswer(t *testing.T) {
	own := netip.MustParseAddr("192.0.2.7")
	want := &Description{
		Audio:   Stream{To: netip.AddrPortFrom(own, 5004), Formats: []Format{{PayloadType: 101, Packing: Packing{OctetAligned: true}}}},
		Video:   Stream{To: netip.AddrPortFrom(own, 5006), Formats: []Format{{PayloadType: 102, Profile: "42c01e"}}},
		Control: netip.AddrPortFrom(own, 5008), Queueing: true,
	}
	body, err := want.Marshal(own, 1)
	if err != nil || !strings.Contains(string(body), "c=IN IP4 192.0.2.7\r\n") || !strings.Contains(string(body), "i=video\r\n") {
		t.Errorf("wrote %q: %v", body, err)
	}
	for _, text := range []string{string(body), strings.Replace(string(body), "mc_queueing;", "mc_queueing:", 1)} {
		if got, err := Parse(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("read %+v: %v", got, err)
		}
	}
}
