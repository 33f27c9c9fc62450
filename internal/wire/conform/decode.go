package conform

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/safetext"
	"example.com/shall/internal/table/model"
)

// identify returns the message whose header opens a datagram, or nil. A datagram
// that ends inside a header counts as that message, cut short.
func identify(t *model.Table, data []byte) *model.Message {
	for _, m := range t.Messages {
		if m.Header != nil && (bytes.HasPrefix(data, m.Header) || bytes.HasPrefix(m.Header, data)) {
			return m
		}
	}
	return nil
}

// decode returns the octets of each field. Octets after the last are optional
// elements, and are let be.
func decode(m *model.Message, data []byte) ([]string, error) {
	if len(data) < len(m.Header) {
		return nil, fmt.Errorf("the header needs %d octets and has %d", len(m.Header), len(data))
	}
	data = data[len(m.Header):]
	values := make([]string, len(m.Fields))
	for i, f := range m.Fields {
		size := f.Wire.Size
		if n := f.Wire.Length; n > 0 {
			if len(data) < n {
				return nil, fmt.Errorf("the length of %s needs %d octets and has %d", f.Name, n, len(data))
			}
			if size, data = number(string(data[:n])), data[n:]; size == 0 {
				return nil, fmt.Errorf("%s is empty", f.Name)
			}
		}
		if len(data) < size {
			return nil, fmt.Errorf("%s needs %d octets and has %d", f.Name, size, len(data))
		}
		values[i], data = string(data[:size]), data[size:]
		if f.Type.Kind == model.Enumerated && enumValue(f.Type.Enum, values[i]) == nil {
			return nil, fmt.Errorf("%s is %d, which is no value of %s", f.Name, number(values[i]), f.Type)
		}
	}
	return values, nil
}

func number(octets string) int {
	var word [4]byte
	copy(word[4-len(octets):], octets)
	return int(binary.BigEndian.Uint32(word[:]))
}

func enumValue(e *model.Enum, octets string) *model.EnumValue {
	if i := slices.IndexFunc(e.Values, func(v *model.EnumValue) bool { return v.Code == number(octets) }); i >= 0 {
		return e.Values[i]
	}
	return nil
}

// show words a field's value so that it is safe on a terminal.
func show(f *model.Field, octets string) string {
	switch f.Type.Kind {
	case model.Token:
		return fmt.Sprintf("0x%04X", number(octets))
	case model.Int, model.Bool:
		return strconv.Itoa(number(octets))
	case model.Enumerated:
		return enumValue(f.Type.Enum, octets).Name
	}
	return safetext.Text(octets)
}

// difference words how a field changed: for opaque data, by its first changed line.
func difference(f *model.Field, was, is string) string {
	if f.Type.Kind != model.Opaque {
		return fmt.Sprintf("from %s to %s", show(f, was), show(f, is))
	}
	old, now := append(strings.SplitAfter(was, "\n"), ""), append(strings.SplitAfter(is, "\n"), "")
	i := 0
	for old[i] == now[i] {
		i++
	}
	return fmt.Sprintf("in line %d, from %s to %s", i+1, safetext.Text(strings.TrimSpace(old[i])), safetext.Text(strings.TrimSpace(now[i])))
}
