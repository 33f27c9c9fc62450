package floor

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/pion/rtcp"

	"example.com/shall/internal/wire/demux"
)

// An SRTCP trailer is a word with the E flag and an index, perhaps a key identifier
// of 4 or 8 octets, and a tag of 10 (RFC 3711 3.4). That of AES-GCM is longer.
const shortestTrailer, longestClearTrailer = 14, 22

// Parse returns the messages of a datagram, passing over other RTCP packets, fields
// that it does not know, and optional fields that are wrong (TS 24.380 8.1.4).
func Parse(datagram []byte) ([]Message, error) {
	packets, trailer, err := split(datagram)
	if err != nil {
		return nil, err
	}
	protected := len(trailer) > 0
	if protected && (len(trailer) > longestClearTrailer || len(trailer)%4 != 2 || trailer[0]&0x80 != 0) {
		return nil, ErrProtected
	}
	var messages []Message
	for _, packet := range packets {
		if rtcp.PacketType(packet[1]) != rtcp.TypeApplicationDefined {
			continue
		}
		var app rtcp.ApplicationDefined
		if err := app.Unmarshal(packet); err != nil {
			return nil, err
		}
		if !ours(app.Name) {
			continue
		}
		m := Message{Video: app.Name != "MCPT", SSRC: app.SSRC, Protected: protected}
		for _, c := range codes {
			acknowledged := m.Video || c.kind != Request // Floor Request has no such form
			if c.name == app.Name && (app.SubType == c.subtype || acknowledged && app.SubType == c.subtype|ackRequested) {
				m.Kind, m.Arbitrator = c.kind, c.arbitrator
			}
		}
		if err := m.readFields(app.Data); m.Kind == Other {
			m.Flaw = "" // a later release may lay it out in any way
		} else if err != nil {
			return nil, err
		}
		messages = append(messages, m)
	}
	return messages, nil
}

func ours(name string) bool { return name == "MCPT" || name[:3] == "MCV" }

// split returns the RTCP packets of a datagram, and what SRTCP has put after them.
// Encryption hides where a second packet starts, so that counts as trailer too.
func split(rest []byte) (packets [][]byte, trailer []byte, err error) {
	if len(rest) == 0 {
		return nil, nil, errors.New("the datagram is empty")
	}
	for len(rest) > 0 {
		var h rtcp.Header
		err := h.Unmarshal(rest)
		size := 4 * (int(h.Length) + 1)
		switch {
		case err != nil:
		case demux.Of(rest) != demux.RTCP:
			err = fmt.Errorf("%d is no RTCP packet type", h.Type)
		case size > len(rest):
			err = fmt.Errorf("an RTCP packet needs %d octets and has %d", size, len(rest))
		default:
			packets, rest = append(packets, rest[:size]), rest[size:]
			continue
		}
		if len(packets) == 0 || len(rest) < shortestTrailer || h.Type == rtcp.TypeApplicationDefined && ours(string(rest[8:12])) {
			return nil, nil, err
		}
		break
	}
	return packets, rest, nil
}

// readFields fails only for the user ID, without which a message may be anyone's.
func (m *Message) readFields(data []byte) error {
	flaw := func(format string, args ...any) { m.Flaw = cmp.Or(m.Flaw, fmt.Sprintf(format, args...)) }
	for len(data) > 0 {
		id, start := data[0], 2
		if id >= firstLongField {
			start = 3
		}
		end := start
		if len(data) >= start {
			if end += int(data[start-1]); id >= firstLongField {
				end += int(data[1]) << 8
			}
		}
		if end > len(data) {
			err := fmt.Errorf("field %d needs %d octets and has %d", id, end, len(data))
			if id == fieldUser {
				return err
			}
			flaw("%v", err)
			break
		}
		switch value := data[start:end]; {
		case (id == fieldPriority || id == fieldIndicator) && len(value) != 2:
			flaw("field %d needs a value of 2 octets and has %d", id, len(value))
		case id == fieldPriority:
			m.Priority = value[0]
		case id == fieldIndicator:
			m.Broadcast = binary.BigEndian.Uint16(value)&broadcastBit != 0
		case id == fieldUser && m.User == "": // any that follow are a list of others
			m.User = string(value)
		}
		data = data[min(len(data), (end+3)&^3):]
	}
	return nil
}
