package interoptest

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/testing/testenv"
)

// fields is the content of a message, or of a line that the UE prints. Numbers are in decimal.
type fields map[string]string

func (f fields) with(more fields) fields {
	all := maps.Clone(f)
	maps.Copy(all, more)
	return all
}

// has tells whether all that is wanted is there. An empty value asks for absence.
func (f fields) has(want fields) bool {
	for name, value := range want {
		if f[name] != value {
			return false
		}
	}
	return true
}

func number(text string) uint64 { return testenv.Must(strconv.ParseUint(text, 10, 64)) }

func decimal[N int | int64 | uint64](n N) string { return fmt.Sprint(n) }

func bigEndian(octets []byte) (n uint64) {
	for _, o := range octets {
		n = n<<8 | uint64(o)
	}
	return n
}

func appendNumber(b []byte, n uint64, size int) []byte {
	for i := size - 1; i >= 0; i-- {
		b = append(b, byte(n>>(8*i)))
	}
	return b
}

// Call types and commencement modes: TS 24.379 15.2.11 and 15.2.7.
const (
	basicCall, broadcastCall, emergencyCall, perilCall, privateCall, emergencyPrivateCall = "1", "2", "3", "4", "5", "6"
	automatic, manual                                                                     = "0", "1"
)

// layouts is TS 24.379 15.1, with which TS 24.281 17.1 agrees. NAME:N is a number
// of N octets, and a bare name has the format LV-E.
var layouts = map[string]string{
	"PROBE":                "group",
	"ANNOUNCEMENT":         "id:2 type:1 refresh:2 started:5 changed:5 group sdp originator changer",
	"GROUP ACCEPT":         "id:2 type:1 group sender",
	"EMERGENCY END":        "id:2 changed:5 changer group originator",
	"PERIL END":            "id:2 changed:5 changer group originator",
	"BROADCAST":            "id:2 type:1 originator group sdp",
	"BROADCAST END":        "id:2 group originator",
	"SETUP":                "id:2 mode:1 type:1 caller callee sdp",
	"RINGING":              "id:2 caller callee",
	"ACCEPT":               "id:2 caller callee sdp",
	"REJECT":               "id:2 reason:1 caller callee",
	"RELEASE":              "id:2 caller callee",
	"RELEASE ACK":          "id:2 caller callee",
	"ACCEPT ACK":           "id:2 caller callee",
	"EMERGENCY CANCEL":     "id:2 caller callee",
	"EMERGENCY CANCEL ACK": "id:2 caller callee",
	"ALERT":                "group originator organization",
	"ALERT ACK":            "group originator sender",
	"ALERT CANCEL":         "group originator sender",
	"ALERT CANCEL ACK":     "group originator sender",
}

// option is an optional element, of the format T or TLV-E. The value of the first kind is "yes".
type option struct {
	name   string
	iei    byte
	valued bool
}

var options = map[string][]option{
	"ANNOUNCEMENT": {{"confirm", 0x80, false}, {"probed", 0x81, false}},
	"SETUP":        {{"location", 0x78, true}},
	"ALERT":        {{"location", 0x78, true}},
}

// service is what differs between MCPTT and MCVideo.
type service struct {
	name     string
	video    bool
	carrier  []byte
	first    byte     // the type of the first message; the rest count on from it
	messages []string // in the order of their types
	controls map[string]control
}

var sharedMessages = []string{
	"PROBE", "ANNOUNCEMENT", "GROUP ACCEPT", "EMERGENCY END", "PERIL END", "BROADCAST", "BROADCAST END",
	"SETUP", "RINGING", "ACCEPT", "REJECT", "RELEASE", "RELEASE ACK", "ACCEPT ACK",
}

var alertMessages = []string{"ALERT", "ALERT ACK", "ALERT CANCEL", "ALERT CANCEL ACK"}

// TS 24.379 15.2.2, and TS 24.281 17.2.2.
var (
	mcptt = service{
		name: "MCPTT", first: 0x01, controls: floorControl,
		messages: slices.Concat(sharedMessages, []string{"EMERGENCY CANCEL", "EMERGENCY CANCEL ACK"}, alertMessages),
	}
	mcvideo = service{
		name: "MCVideo", video: true, carrier: []byte{0x16}, first: 0x81, controls: transmissionControl,
		messages: slices.Concat(sharedMessages, alertMessages),
	}
)

func appendText(b []byte, text string) []byte {
	return append(appendNumber(b, uint64(len(text)), 2), text...)
}

func (s service) encodeMONP(kind string, f fields) []byte {
	b := append(slices.Clone(s.carrier), s.first+byte(slices.Index(s.messages, kind)))
	for element := range strings.FieldsSeq(layouts[kind]) {
		if name, size, fixed := strings.Cut(element, ":"); fixed {
			b = appendNumber(b, number(f[name]), int(number(size)))
		} else {
			b = appendText(b, f[name])
		}
	}
	for _, o := range options[kind] {
		if f[o.name] == "" {
			continue
		}
		if b = append(b, o.iei); o.valued {
			b = appendText(b, f[o.name])
		}
	}
	return b
}

// reader hands out octets, and zeros once they have run out.
type reader struct {
	rest  []byte
	short bool
}

func (r *reader) take(n int) (octets []byte) {
	if n > len(r.rest) {
		r.rest, r.short = nil, true
		return make([]byte, n)
	}
	octets, r.rest = r.rest[:n], r.rest[n:]
	return octets
}

func (r *reader) number(size int) uint64 { return bigEndian(r.take(size)) }

func (r *reader) text() string { return string(r.take(int(r.number(2)))) }

// decodeMONP is stricter than a UE may be: it takes nothing that the tables do not list.
func (s service) decodeMONP(b []byte) (fields, error) {
	r := reader{rest: b}
	carrier, n := r.take(len(s.carrier)), int(r.number(1))-int(s.first)
	if !bytes.Equal(carrier, s.carrier) || n < 0 || n >= len(s.messages) {
		return nil, fmt.Errorf("not a message of %s", s.name)
	}
	kind := s.messages[n]
	f := fields{"message": kind}
	for element := range strings.FieldsSeq(layouts[kind]) {
		if name, size, fixed := strings.Cut(element, ":"); fixed {
			f[name] = decimal(r.number(int(number(size))))
		} else if f[name] = r.text(); f[name] == "" {
			return nil, fmt.Errorf("%s has an empty %s", kind, name)
		}
	}
	for _, o := range options[kind] {
		if len(r.rest) == 0 || r.rest[0] != o.iei {
			continue
		}
		r.take(1)
		if f[o.name] = "yes"; o.valued {
			if f[o.name] = r.text(); f[o.name] == "" {
				return nil, fmt.Errorf("%s has an empty %s", kind, o.name)
			}
		}
	}
	if r.short || len(r.rest) > 0 {
		return nil, fmt.Errorf("%s has the wrong length", kind)
	}
	return f, nil
}
