package capture

import (
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

const deepestTunnel = 8

// decoder finds the innermost UDP datagram in a frame, and joins fragments.
type decoder struct {
	fragments fragments
	// unread counts the frames that may hide a datagram, by what to say of them.
	unread       map[string]int
	unknownLinks int
}

// decode fills in a datagram that has its frame's number, time and interface.
func (d *decoder) decode(frame []byte, link layers.LinkType, g Datagram) (Datagram, bool) {
	first, data := linkDecoder(link, frame)
	if first == nil {
		d.unknownLinks++
		d.unread[fmt.Sprintf("have link type %d, not Ethernet, 802.11, Linux cooked, loopback, PPP or raw IP", link)]++
		return g, false
	}
	return d.network(first, data, g, 0)
}

// network decodes as far as the next IP header, and goes on from there.
func (d *decoder) network(first gopacket.Decoder, data []byte, g Datagram, depth int) (Datagram, bool) {
	packet := gopacket.NewPacket(data, first, gopacket.DecodeOptions{Lazy: true, NoCopy: true})
	ip := packet.NetworkLayer()
	if first == layers.LinkTypeIEEE80211Radio || first == layers.LayerTypeRadioTap {
		if radio, ok := packet.Layer(layers.LayerTypeRadioTap).(*layers.RadioTap); ok && damaged(radio) {
			return g, false // no receiver took it
		}
	}
	g.Cut = g.Cut || packet.Metadata().Truncated
	switch ip := ip.(type) {
	case *layers.IPv4:
		g.From, g.To, g.ID = endpoint(ip.SrcIP), endpoint(ip.DstIP), ip.Id
		return d.fragment(ip.Protocol, uint32(ip.Id), piece{8 * int(ip.FragOffset), ip.Flags&layers.IPv4MoreFragments != 0, ip.Payload}, g, depth)
	case *layers.IPv6:
		if g.From, g.To, g.ID = endpoint(ip.SrcIP), endpoint(ip.DstIP), 0; ip.HopByHop != nil {
			return d.transport(ip.HopByHop.NextHeader, ip.Payload, g, depth)
		}
		return d.transport(ip.NextHeader, ip.Payload, g, depth)
	}
	if wifi, ok := packet.Layer(layers.LayerTypeDot11).(*layers.Dot11); ok && wifi.Flags.WEP() {
		d.unread["are encrypted 802.11, and were not read"]++
	} else if packet.ErrorLayer() != nil {
		d.unread["could not be decoded as far as IP"]++
	}
	return g, false
}

func damaged(radio *layers.RadioTap) bool {
	return len(radio.RadioTapValues) > 0 && radio.RadioTapValues[0].Flags.BadFCS()
}

func endpoint(ip net.IP) netip.AddrPort {
	a, _ := netip.AddrFromSlice(ip)
	return netip.AddrPortFrom(a, 0)
}

func (d *decoder) fragment(protocol layers.IPProtocol, id uint32, p piece, g Datagram, depth int) (Datagram, bool) {
	if p.offset == 0 && (!p.more || g.Cut) {
		return d.transport(protocol, p.data, g, depth)
	}
	if !g.Cut {
		if whole, protocol, ok := d.fragments.add(fragmented{g.From.Addr(), g.To.Addr(), id, g.Interface}, g.Time, protocol, p); ok {
			return d.transport(protocol, whole, g, depth)
		}
	}
	return g, false
}

// transport reads what an IP header carries: more headers, a tunnel, or UDP.
func (d *decoder) transport(protocol layers.IPProtocol, data []byte, g Datagram, depth int) (Datagram, bool) {
	if len(data) < 8 {
		return g, false
	}
	if depth++; depth > deepestTunnel {
		d.unread["have too many tunnels and extension headers"]++
		return g, false
	}
	next := layers.IPProtocol(data[0])
	switch protocol {
	case layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
		return d.transport(next, data[min(len(data), 8*(int(data[1])+1)):], g, depth)
	case layers.IPProtocolAH:
		return d.transport(next, data[min(len(data), 4*(int(data[1])+2)):], g, depth)
	case layers.IPProtocolIPv6Fragment:
		place := binary.BigEndian.Uint16(data[2:])
		return d.fragment(next, binary.BigEndian.Uint32(data[4:]), piece{int(place &^ 7), place&1 != 0, data[8:]}, g, depth)
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6, layers.IPProtocolGRE, layers.IPProtocolEtherIP, layers.IPProtocolMPLSInIP:
		return d.network(protocol, data, g, depth)
	case layers.IPProtocolESP:
		d.unread["are encrypted by IPsec, and were not read"]++
	case layers.IPProtocolUDP:
		return d.udp(data, g, depth)
	}
	return g, false
}

// udp does not check the checksum: a capture on the sender sees packets before
// the hardware fills it in.
func (d *decoder) udp(segment []byte, g Datagram, depth int) (Datagram, bool) {
	length := int(binary.BigEndian.Uint16(segment[4:]))
	if length < 8 || length > len(segment) && !g.Cut {
		return g, false // no host would deliver it
	}
	g.From = netip.AddrPortFrom(g.From.Addr(), binary.BigEndian.Uint16(segment))
	g.To = netip.AddrPortFrom(g.To.Addr(), binary.BigEndian.Uint16(segment[2:]))
	g.Data, g.Cut = segment[8:min(length, len(segment))], length > len(segment)
	// A call's media may use a tunnel's port, but RTP's first octet starts none of them.
	if tunnel := tunnels[g.To.Port()]; tunnel != nil && len(g.Data) > 0 && g.Data[0] < 0x80 {
		if inner, ok := d.network(tunnel, g.Data, g, depth); ok {
			return inner, true
		}
	}
	return g, true
}
