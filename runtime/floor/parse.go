package floor

import (
	"cmp"
	"encoding/binary"
	"fmt"

	"github.com/pion/rtcp"

	"example.com/shall/runtime/internal/compound"
)

// Parse returns the messages of a datagram, passing over other RTCP packets, fields
// that it does not know, and optional fields that are wrong (TS 24.380 8.1.4).
func Parse(datagram []byte) ([]Message, error) {
	packets, protected, err := compound.Split(datagram)
	if err != nil {
		return nil, err
	}
	var messages []Message
	for _, packet := range packets {
		var app rtcp.ApplicationDefined
		if err := app.Unmarshal(packet); err != nil {
			return nil, err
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
