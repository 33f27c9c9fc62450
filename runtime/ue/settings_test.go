package ue_test

import (
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/ue"
)

func load(t *testing.T, c *ue.Config, text string) error {
	path := filepath.Join(t.TempDir(), "f")
	testenv.Must(0, os.WriteFile(path, []byte(text), 0o600))
	return c.Load(path)
}

func timersXML(inner string) string {
	return `<c xmlns="urn:3gpp:mcptt:mcpttUEinitConfig:1.0"><off-network><Timers>` + "\n" + inner + "</Timers></off-network></c>"
}

func TestLaterFilesWin(t *testing.T) {
	var c ue.Config
	testenv.Must(0, c.Load("../../docs/examples/ue-settings.yaml"))
	testenv.Must(0, load(t, &c, timersXML("<TFB2> PT1M0.5S </TFB2><TFB3>7</TFB3>")))
	testenv.Must(0, load(t, &c, `<list-service uri="sip:fire@example.org"><off-network-ProSe-media-PPPP>8</off-network-ProSe-media-PPPP></list-service>`))
	want := ue.Config{
		User: "sip:bob@example.org", Service: ue.MCPTT, AckRequired: true,
		Timers: map[string]time.Duration{"TFB1": 2 * time.Minute, "TFB2": 60500 * time.Millisecond, "TFB3": 7 * time.Second},
		Groups: []ue.Group{
			{ID: fire, Address: address, SignallingPriority: 2, MediaPriority: 8},
			{ID: "sip:medics@example.org", Address: netip.MustParseAddr("ff15::2"), MediaPort: 6000},
		},
	}
	if !reflect.DeepEqual(c, want) || c.Check() != nil {
		t.Errorf("got %+v: %v", c, c.Check())
	}
}

func TestXMLEncodings(t *testing.T) {
	const document = `<?xml version="1.0" encoding="%s"?><g uri="sip:caf%s"><off-network-IP-multicast-address>239.1.1.1</off-network-IP-multicast-address></g>`
	for _, text := range []string{
		"\ufeff" + fmt.Sprintf(document, "utf-8", "é"),
		fmt.Sprintf(document, "ISO-8859-1", "\xe9"),
		testenv.Must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(fmt.Sprintf(document, "UTF-16", "é"))),
	} {
		var c ue.Config
		if err := load(t, &c, text); err != nil || c.Groups[0].ID != "sip:café" {
			t.Errorf("%q: %+v, %v", text, c.Groups, err)
		}
	}
}

func TestBadFilesNameThePlaceAndChangeNothing(t *testing.T) {
	for text, want := range map[string]string{
		"user: a":                                             `f:1:1: a settings file needs "format"`,
		"format: 2":                                           `f:1:9: format "2" is not known`,
		"format: 1\nuser: a\nakc: true":                       `f:3:1: unknown key "akc" in a settings file; did you mean "ack"?`,
		"format: 1\ntimers: {TFB2: 3}":                        "f:2:16: expected a duration with its unit",
		"format: 1\ntimers: {TBF2: 3s}":                       `f:2:10: unknown timer "TBF2"; did you mean "TFB2"?`,
		"format: 1\ntable: dmo-floor":                         "f:2:8: table dmo-floor has 2 kinds of actor",
		"format: 1\ngroups: [{id: a}, {id: a}]":               `f:2:24: group "a" is given twice`,
		"format: 1\ngroups: [{id: a, address: 192.0.2.1}]":    "f:2:27: 192.0.2.1 is not a multicast address",
		"format: 1\ngroups: [{id: a, media port: 8805}]":      "f:2:30: media port 8805 must be",
		"format: 1\ngroups: [{id: a, media priority: 9}]":     "f:2:34: expected a whole number from 1 to 8",
		timersXML("<TFB1>0</TFB1>"):                           "f:2:1: timer TFB1 is 0s",
		timersXML("<TFB1>5m</TFB1>"):                          `f:2:1: TFB1 is "5m"; give a number of seconds`,
		timersXML("<TFB1>1</TFB1><TFB1>2</TFB1>"):             "f:2:15: TFB1 is given again",
		timersXML(`<TFB1 xmlns="urn:other">1</TFB1>`):         `f:2:1: TFB1 is in the namespace "urn:other"`,
		timersXML("<TFB1>1</TFB2>"):                           "f:2:15: bad XML",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "other">]><a>&e;</a>`: "bad XML: invalid character entity &e;",
		"<a><TFB1>1</TFB1></a>":                               "holds neither a broadcast timer",
		strings.Repeat("<a>", 100):                            "nested more than 64 deep",
	} {
		var c ue.Config
		if err := load(t, &c, text); err == nil || !strings.Contains(err.Error(), want) || !reflect.DeepEqual(c, ue.Config{}) {
			t.Errorf("%q: got %v and %+v, want %q", text, err, c, want)
		}
	}
}

func TestNewListsWhatIsWrong(t *testing.T) {
	_, err := ue.New(ue.Config{User: "a b", Margin: -1, Timers: map[string]time.Duration{"TFB2": 0}, Groups: []ue.Group{{ID: "g"}, {ID: "g", Address: address, MediaPriority: 9}}})
	for _, want := range []string{`"a b" holds a space`, "negative", "timer TFB2 is 0s", "group g: no multicast address", "given twice", "priority 9"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("missing %q in %v", want, err)
		}
	}
}
