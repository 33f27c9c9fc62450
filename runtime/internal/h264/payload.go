package h264

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/pion/rtp/codecs"
)

// maxPayload keeps a packet within the smallest IPv6 MTU, 1280 octets.
const maxPayload = 1200

// Pack returns the RTP payloads of one picture.
func Pack(picture []byte) [][]byte {
	// Aggregation is off: it keeps only the last of several parameter sets.
	return (&codecs.H264Payloader{DisableStapA: true}).Payload(maxPayload, picture)
}

// Assembler gathers RTP payloads into a picture. Unlike pion's depacketizer it
// is bounded, and never joins fragments across a loss. The zero value is ready.
type Assembler struct {
	picture  []byte
	fragment []byte // the unit being gathered, or nil
}

// Lost drops the unit that a missing packet may have been part of.
func (a *Assembler) Lost() { a.fragment = nil }

// Take returns what has been gathered, in Annex B form, and starts afresh.
func (a *Assembler) Take() []byte {
	picture := a.picture
	*a = Assembler{}
	return picture
}

// Add takes the next payload.
func (a *Assembler) Add(payload []byte) error {
	if len(payload) == 0 {
		return errors.New("the H.264 payload is empty")
	}
	if len(a.picture)+len(a.fragment)+len(payload) > MaxPicture {
		*a = Assembler{}
		return errLarge
	}
	switch t := unitType(payload); {
	case t >= typeSlice && t < typeSTAPA:
		a.picture = appendUnit(a.picture, payload)
	case t == typeSTAPA:
		return a.addAggregate(payload[1:])
	case t == 0 || t >= 30: // undefined, and to be ignored (RFC 6184 5.4)
	case t == typeFUA && len(payload) >= 2: // a fragment may be empty (RFC 6184 5.8)
		const first, last = 0x80, 0x40
		if payload[1]&first != 0 {
			a.fragment = []byte{payload[0]&0xE0 | payload[1]&31}
		}
		if a.fragment == nil {
			return nil
		}
		if a.fragment = append(a.fragment, payload[2:]...); payload[1]&last != 0 {
			a.picture, a.fragment = appendUnit(a.picture, a.fragment), nil
		}
	default:
		return fmt.Errorf("an H.264 payload of type %d and %d octets is not valid in non-interleaved mode", t, len(payload))
	}
	return nil
}

func (a *Assembler) addAggregate(rest []byte) error {
	for len(rest) > 0 {
		end := 2
		if len(rest) >= 2 {
			end += int(binary.BigEndian.Uint16(rest))
		}
		if end == 2 || end > len(rest) {
			return fmt.Errorf("an aggregated H.264 unit needs %d octets and has %d", max(end, 3), len(rest))
		}
		a.picture, rest = appendUnit(a.picture, rest[2:end]), rest[end:]
	}
	return nil
}
