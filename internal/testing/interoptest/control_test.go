package interoptest

import (
	"fmt"
	"slices"
	"strings"
)

// control is a message of floor or transmission control, with the fields that it may have, in order.
type control struct {
	name    string
	subtype byte
	fields  string
}

// TS 24.380 8.2.
var floorControl = map[string]control{
	"Request":  {"MCPT", 0, "priority user indicator"},
	"Granted":  {"MCPT", 1, "duration ssrc priority user queueSize indicator"},
	"Taken":    {"MCPT", 2, "party user indicator ssrc"},
	"Deny":     {"MCPT", 3, "cause user indicator"},
	"Release":  {"MCPT", 4, "user indicator"},
	"Position": {"MCPT", 9, "user ssrc queuedUser place indicator"},
}

// TS 24.581 9.2, under the names of their counterparts. Release is the arbitrator's,
// and Leave that of any other transmitter.
var transmissionControl = map[string]control{
	"Request": {"MCV0", 0, "priority user indicator"},
	"Leave":   {"MCV0", 2, "user indicator"},
	"Granted": {"MCV1", 0, "duration ssrc priority user indicator"},
	"Deny":    {"MCV1", 1, "cause user indicator"},
	"Taken":   {"MCV1", 2, "party user indicator ssrc"},
	"Release": {"MCV1", 3, "party user indicator ssrc"},
}

// controlFields is clause 8.2.3 of the one and 9.2.3 of the other. A field with a
// size begins with a number of that many octets, and its length is at least length.
var controlFields = map[string]struct {
	id           byte
	size, length int
}{
	"priority": {0, 1, 2}, "duration": {1, 2, 2}, "cause": {2, 2, 2}, "place": {3, 1, 2}, "party": {id: 4}, "user": {id: 6},
	"queueSize": {7, 2, 2}, "queuedUser": {id: 9}, "indicator": {13, 2, 2}, "ssrc": {14, 4, 6},
}

// Bits of the indicator.
const normalBit, broadcastBit, emergencyBit, queueingBit = 0x8000, 0x4000, 0x1000, 0x0400

const rtcpVersion, rtcpApp = 0x80, 204

func (s service) encodeControl(kind string, sender uint64, f fields) []byte {
	c := s.controls[kind]
	body := append(appendNumber(nil, sender, 4), c.name...)
	for name := range strings.FieldsSeq(c.fields) {
		if f[name] == "" {
			continue
		}
		field, value := controlFields[name], []byte(f[name])
		if field.size > 0 {
			value = append(appendNumber(nil, number(f[name]), field.size), make([]byte, field.length-field.size)...)
		}
		body = append(append(body, field.id, byte(len(value))), value...)
		body = append(body, make([]byte, -len(body)&3)...)
	}
	return append(appendNumber([]byte{rtcpVersion | c.subtype, rtcpApp}, uint64(len(body)/4), 2), body...)
}

// decodeControl takes one message to a datagram, with its fields in the table's order.
func (s service) decodeControl(b []byte) (fields, error) {
	r := reader{rest: b}
	first, packetType, words, sender, app := r.take(1)[0], r.number(1), r.number(2), r.number(4), string(r.take(4))
	if packetType != rtcpApp || int(words+1)*4 != len(b) {
		return nil, fmt.Errorf("not one RTCP APP packet")
	}
	for kind, c := range s.controls {
		if c.name != app || first != rtcpVersion|c.subtype {
			continue
		}
		f := fields{"message": kind, "sender": decimal(sender), "app": app, "subtype": decimal(int(c.subtype))}
		for name := range strings.FieldsSeq(c.fields) {
			field := controlFields[name]
			if len(r.rest) == 0 || r.rest[0] != field.id {
				continue
			}
			value := r.take(int(r.take(2)[1]))
			if padding := r.take(len(r.rest) % 4); slices.Max(append([]byte{0}, padding...)) != 0 {
				return nil, fmt.Errorf("the %s of %s is not padded with zeros", name, kind)
			}
			switch {
			case field.size == 0:
				f[name] = string(value)
			case len(value) == field.length, len(value) > field.length && name == "cause":
				f[name] = decimal(bigEndian(value[:field.size]))
			default:
				return nil, fmt.Errorf("the %s of %s has %d octets", name, kind, len(value))
			}
		}
		if r.short || len(r.rest) > 0 {
			return nil, fmt.Errorf("%s is cut short, or has a field that is unknown or out of order", kind)
		}
		return f, nil
	}
	return nil, fmt.Errorf("not a control message of %s", s.name)
}
