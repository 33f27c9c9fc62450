package sdpbody

import (
	"net/netip"
	"reflect"
	"strings"
	"testing"
)

const speech = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 239.255.0.1/255\r\nt=0 0\r\n" +
	"m=audio 5004 RTP/AVP 96\r\ni=speech\r\na=rtpmap:96 AMR-WB/16000\r\nm=application 5008 udp MCPTT\r\n"

var at = netip.MustParseAddrPort

func TestSpeechBody(t *testing.T) {
	d := &Description{Audio: Stream{To: at("239.255.0.1:5004"), PayloadType: 96}, Control: at("239.255.0.1:5008")}
	if got, err := d.Marshal(netip.MustParseAddr("192.0.2.1"), 1); string(got) != speech {
		t.Errorf("wrote %q, %v", got, err)
	}
	for _, text := range []string{speech, strings.ReplaceAll(speech, "\r", ""), strings.TrimSpace(speech)} {
		if got, err := Parse(text); !reflect.DeepEqual(got, d) {
			t.Errorf("read %q as %+v, %v", text, got, err)
		}
	}
}

func TestVideoBodyOverIPv6(t *testing.T) {
	d := &Description{
		Audio:   Stream{To: at("[ff05::7]:5004"), PayloadType: 96, SSRC: 0, HasSSRC: true},
		Video:   Stream{To: at("[ff05::7]:5006"), PayloadType: 97, SSRC: 1<<32 - 1, HasSSRC: true},
		Control: at("[ff05::7]:5008"),
	}
	text, _ := d.Marshal(netip.MustParseAddr("2001:db8::1"), 1)
	got, err := Parse(string(text))
	if !reflect.DeepEqual(got, d) || !strings.Contains(string(text), "c=IN IP6 ff05::7\r\n") || !strings.HasSuffix(string(text), " udp MCVideo\r\n") {
		t.Errorf("read %q as %+v, %v", text, got, err)
	}
}

func TestOtherEquipmentsOffers(t *testing.T) {
	const rtpmap = "a=rtpmap:96 AMR-WB/16000"
	for _, c := range []struct {
		old, new string
		want     Stream
	}{
		{rtpmap, "a=fmtp:96 mode-set=2; Octet-Align=1", Stream{PayloadType: 96, OctetAligned: true}},
		{"96\r\ni=speech\r\n" + rtpmap, "0 97 98\r\na=rtpmap:97 EVS/16000\r\na=rtpmap:98 amr-wb/16000/1", Stream{PayloadType: 98}},
		{rtpmap, "a=rtpmap:96 opus/48000/2", Stream{Unsupported: "opus/48000/2"}},
		{rtpmap, "a=fmtp:96 octet-align=1;crc=1", Stream{PayloadType: 96, OctetAligned: true, Unsupported: "crc=1"}},
		{"RTP/AVP", "RTP/SAVP", Stream{Unsupported: "RTP/SAVP"}},
		{"i=speech", "c=IN IP4 192.0.2.9", Stream{PayloadType: 96, To: at("192.0.2.9:5004")}},
	} {
		if !c.want.To.IsValid() {
			c.want.To = at("239.255.0.1:5004")
		}
		if got, err := Parse(strings.Replace(speech, c.old, c.new, 1)); err != nil || !reflect.DeepEqual(got.Audio, c.want) {
			t.Errorf("with %q: got %+v, %v", c.new, got, err)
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
