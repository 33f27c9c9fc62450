package capture

import (
	"encoding/binary"
	"slices"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

// Link types that gopacket does not name, or reads wrongly.
const (
	linkPPI   = 192
	linkPktap = 258 // macOS's "any"
)

// The hardware type of a cooked frame that starts with a radio header.
const cookedRadiotap = 803

// linkDecoder returns what decodes a frame and the part that it decodes, or nil
// for a link type that is not known.
func linkDecoder(link layers.LinkType, frame []byte) (gopacket.Decoder, []byte) {
	// head reads as zeros past the end of a short frame, which then fails to decode.
	var head [20]byte
	copy(head[:], frame)
	after := func(n int) []byte { return frame[min(n, len(frame)):] }
	// Cooked headers are read here, since gopacket takes that of a GRE device for Ethernet.
	cooked := func(hardware, protocol []byte, size int) (gopacket.Decoder, []byte) {
		switch kind := layers.EthernetType(binary.BigEndian.Uint16(protocol)); {
		case binary.BigEndian.Uint16(hardware) == cookedRadiotap:
			return layers.LayerTypeRadioTap, after(size)
		case kind == 4:
			return layers.LayerTypeLLC, after(size)
		default:
			return kind, after(size)
		}
	}
	wrapped := func(size int, inner uint32) (gopacket.Decoder, []byte) {
		if inner == linkPPI || inner == linkPktap || size < 0 {
			return nil, nil
		}
		return linkDecoder(layers.LinkType(inner), after(size))
	}
	switch link {
	case layers.LinkTypeEthernet, layers.LinkTypeNull, layers.LinkTypeLoop, layers.LinkTypePPP, layers.LinkTypeIEEE80211Radio:
		return link, frame
	case layers.LinkTypePPP_HDLC:
		return layers.LinkTypePPP, frame
	case layers.LinkTypeIEEE802_11: // gopacket cuts off a checksum, which may not be there
		return link, slices.Concat(frame, make([]byte, 4))
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, 12, 14: // the last two are raw IP on some systems
		return layers.LinkTypeRaw, frame
	case layers.LinkTypeLinuxSLL:
		return cooked(head[2:], head[14:], 16)
	case layers.LinkTypeLinuxSLL2:
		return cooked(head[8:], head[0:], 20)
	case linkPPI:
		return wrapped(int(binary.LittleEndian.Uint16(head[2:])), binary.LittleEndian.Uint32(head[4:]))
	case linkPktap:
		return wrapped(int(binary.LittleEndian.Uint32(head[0:])), binary.LittleEndian.Uint32(head[8:]))
	}
	return nil, nil
}

// tunnels are the decoders of what UDP carries to these ports.
var tunnels = map[uint16]gopacket.Decoder{
	2152: layers.LayerTypeGTPv1U,
	4789: layers.LayerTypeVXLAN,
	6081: layers.LayerTypeGeneve,
	8472: layers.LayerTypeVXLAN, // Linux's port for it
}
