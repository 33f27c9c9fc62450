// Package floor reads and writes the messages of MCPTT floor control (TS 24.380)
// and MCVideo transmission control (TS 24.581) that a broadcast call can meet.
//
// Each is an RTCP APP packet, whose name and subtype give its kind:
//
//	V=2 P subtype | 204 | length (2) | SSRC (4) | name (4) | fields
//	field: ID (1) | length (1, or 2 from ID 192) | value | zeros up to a multiple of 4
//
// A datagram holds one or more, and under SRTCP a trailer follows them.
package floor

import (
	"encoding/binary"
	"fmt"

	"github.com/pion/rtcp"

	"example.com/shall/runtime/internal/compound"
)

// Kind is what a message means.
type Kind int

// The kinds. Other is any message of the two protocols that a broadcast does not use.
const (
	Other Kind = iota
	Request
	Granted
	Taken
	Deny
	Release
)

func (k Kind) String() string {
	return [...]string{"other", "Request", "Granted", "Taken", "Deny", "Release"}[k]
}

// Claims reports whether the sender of such a message has, or wants, the floor.
func (k Kind) Claims() bool { return k == Request || k == Granted || k == Taken }

// MaxUser is the longest user ID that a message can carry, in octets.
const MaxUser = 255

// Message is one floor or transmission control message.
type Message struct {
	Video     bool // transmission control, not floor control
	Kind      Kind
	SSRC      uint32 // of the sender
	User      string // may be empty
	Priority  uint8  // of a Request or Granted
	Broadcast bool   // the indicator's broadcast bit
	// Arbitrator makes a Release of transmission control the Transmission Arbitration
	// Release, by which a call's originator stops (TS 24.581 7.2.3.5.5).
	Arbitrator bool

	// Parse sets these two, and Marshal does not read them.
	Protected bool   // it came under SRTCP, unencrypted; its tag was not checked
	Flaw      string // what is wrong with an optional field that was passed over
}

// ErrProtected is the error for a datagram that SRTCP has encrypted.
var ErrProtected = compound.ErrProtected

const (
	fieldPriority  = 0
	fieldUser      = 6
	fieldIndicator = 13
	firstLongField = 192
	broadcastBit   = 0x4000
	ackRequested   = 0x10
)

// codes are from TS 24.380 8.2.2.1 and TS 24.581 9.2.2.1.
var codes = []struct {
	name       string
	subtype    uint8
	kind       Kind
	arbitrator bool
}{
	{"MCPT", 0, Request, false}, {"MCPT", 1, Granted, false}, {"MCPT", 2, Taken, false}, {"MCPT", 3, Deny, false}, {"MCPT", 4, Release, false},
	{"MCV0", 0, Request, false}, {"MCV0", 2, Release, false},
	{"MCV1", 0, Granted, false}, {"MCV1", 1, Deny, false}, {"MCV1", 2, Taken, false}, {"MCV1", 3, Release, true},
}

// Marshal returns the message as one RTCP packet.
func (m Message) Marshal() ([]byte, error) {
	if len(m.User) > MaxUser {
		return nil, fmt.Errorf("a user ID of %d octets is over the limit of %d", len(m.User), MaxUser)
	}
	data := make([]byte, 0, len(m.User)+16)
	if m.Kind == Request || m.Kind == Granted {
		data = append(data, fieldPriority, 2, m.Priority, 0)
	}
	if m.User != "" {
		data = append(append(data, fieldUser, byte(len(m.User))), m.User...)
		data = append(data, make([]byte, -len(data)&3)...)
	}
	if m.Broadcast {
		data = binary.BigEndian.AppendUint16(append(data, fieldIndicator, 2), broadcastBit)
	}
	for _, c := range codes {
		if c.kind == m.Kind && (c.name != "MCPT") == m.Video && c.arbitrator == (m.Arbitrator && m.Video && m.Kind == Release) {
			return rtcp.ApplicationDefined{SubType: c.subtype, SSRC: m.SSRC, Name: c.name, Data: data}.Marshal()
		}
	}
	return nil, fmt.Errorf("no code is known for a %s message of this service", m.Kind)
}
