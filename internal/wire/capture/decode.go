package capture

import (
	"bytes"
	"encoding/binary"
	"net"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/ip4defrag"
	"github.com/gopacket/gopacket/ip6defrag"
	"github.com/gopacket/gopacket/layers"
)

// Fragments are forgotten after this long, as a host forgets them, or when this
// many datagrams are incomplete.
const (
	fragmentLife = 30 * time.Second
	mostPending  = 4096
)

// decoder finds the UDP datagram in a frame, and joins fragments.
type decoder struct {
	v4          *ip4defrag.IPv4Defragmenter
	v6          *ip6defrag.IPv6Defragmenter
	pending     map[fragmented]bool
	lastPiece   time.Time
	abandoned   int
	unknown     int
	unknownLink layers.LinkType
}

type fragmented struct {
	from, to netip.Addr
	id       uint32
}

func newDecoder() *decoder {
	d := &decoder{}
	d.forget()
	return d
}

func (d *decoder) forget() {
	d.abandoned += len(d.pending)
	d.v4, d.v6, d.pending = ip4defrag.NewIPv4Defragmenter(), ip6defrag.NewIPv6Defragmenter(), map[fragmented]bool{}
}

func (d *decoder) incomplete() int { return d.abandoned + len(d.pending) }

func (d *decoder) decode(data []byte, link layers.LinkType, at time.Time) (Datagram, bool) {
	var first gopacket.Decoder = link
	switch link {
	case layers.LinkTypeEthernet, layers.LinkTypeLinuxSLL, layers.LinkTypeLinuxSLL2, layers.LinkTypeNull, layers.LinkTypeLoop:
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, 12, 14: // the last two are raw IP on some systems
		first = layers.LinkTypeRaw
	default:
		d.unknown, d.unknownLink = d.unknown+1, link
		return Datagram{}, false
	}
	packet := gopacket.NewPacket(data, first, gopacket.DecodeOptions{Lazy: true, NoCopy: true})
	cut := func() bool { return packet.Metadata().Truncated }
	switch ip := packet.NetworkLayer().(type) {
	case *layers.IPv4:
		if ip.Protocol != layers.IPProtocolUDP {
			break
		}
		from, to := address(ip.SrcIP), address(ip.DstIP)
		if ip.Flags&layers.IPv4MoreFragments == 0 && ip.FragOffset == 0 || cut() && ip.FragOffset == 0 {
			return udp(from, to, ip.Payload, cut())
		}
		key := d.note(fragmented{from, to, uint32(ip.Id)}, at)
		if cut() {
			break
		}
		ip.Payload = bytes.Clone(ip.Payload)
		if whole, err := d.v4.DefragIPv4WithTimestamp(ip, at); err == nil && whole != nil {
			delete(d.pending, key)
			return udp(from, to, whole.Payload, false)
		}
	case *layers.IPv6:
		from, to := address(ip.SrcIP), address(ip.DstIP)
		if ip.NextHeader == layers.IPProtocolUDP {
			return udp(from, to, ip.Payload, cut())
		}
		if piece, ok := packet.Layer(layers.LayerTypeIPv6Fragment).(*layers.IPv6Fragment); ok && piece.NextHeader == layers.IPProtocolUDP {
			if piece.FragmentOffset == 0 && (cut() || !piece.MoreFragments) {
				return udp(from, to, piece.Payload, cut())
			}
			key := d.note(fragmented{from, to, piece.Identification}, at)
			if cut() {
				break
			}
			piece.Payload = bytes.Clone(piece.Payload)
			if whole := d.v6.DefragIPv6(ip, piece); whole != nil {
				delete(d.pending, key)
				return udp(from, to, whole.Payload, false)
			}
		} else if u, ok := packet.TransportLayer().(*layers.UDP); ok { // after other extension headers
			return udp(from, to, append(bytes.Clone(u.Contents), u.Payload...), cut())
		}
	}
	return Datagram{}, false
}

func (d *decoder) note(key fragmented, at time.Time) fragmented {
	if at.Sub(d.lastPiece) > fragmentLife || len(d.pending) >= mostPending {
		d.forget()
	}
	d.pending[key], d.lastPiece = true, at
	return key
}

func address(ip net.IP) netip.Addr {
	a, _ := netip.AddrFromSlice(ip)
	return a
}

// udp reads a UDP header. Checksums are not checked: a capture on the sender
// sees packets before the hardware fills them in.
func udp(from, to netip.Addr, segment []byte, cut bool) (Datagram, bool) {
	if len(segment) < 8 {
		return Datagram{}, false
	}
	length := int(binary.BigEndian.Uint16(segment[4:]))
	if length < 8 || length > len(segment) && !cut {
		return Datagram{}, false // no host would deliver it
	}
	return Datagram{
		From: netip.AddrPortFrom(from, binary.BigEndian.Uint16(segment)),
		To:   netip.AddrPortFrom(to, binary.BigEndian.Uint16(segment[2:])),
		Data: segment[8:min(length, len(segment))],
		Cut:  length > len(segment),
	}, true
}
