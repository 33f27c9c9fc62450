package capture

import (
	"bytes"
	"errors"
	"io"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// Writer writes a pcap file of raw IP packets, each in one Write, so that the
// file is whole if the program is killed.
type Writer struct {
	out    io.Writer
	record bytes.Buffer
	pcap   *pcapgo.Writer // writes to record
	packet gopacket.SerializeBuffer
}

// NewWriter writes the file's header.
func NewWriter(out io.Writer) (*Writer, error) {
	w := &Writer{out: out, packet: gopacket.NewSerializeBuffer()}
	w.pcap = pcapgo.NewWriter(&w.record)
	return w, w.flush(w.pcap.WriteFileHeader(1<<18, layers.LinkTypeRaw))
}

func (w *Writer) flush(err error) error {
	if err == nil {
		_, err = w.record.WriteTo(w.out)
	}
	w.record.Reset()
	return err
}

// Write adds a datagram. A socket does not show IP headers, so they are made
// up from the addresses, with a hop limit of 255.
func (w *Writer) Write(d Datagram) error {
	from, to := d.From.Addr().AsSlice(), d.To.Addr().AsSlice()
	var ip interface {
		gopacket.NetworkLayer
		gopacket.SerializableLayer
	} = &layers.IPv6{Version: 6, HopLimit: 255, NextHeader: layers.IPProtocolUDP, SrcIP: from, DstIP: to}
	if d.To.Addr().Is4() {
		ip = &layers.IPv4{Version: 4, TTL: 255, Protocol: layers.IPProtocolUDP, SrcIP: from, DstIP: to}
	}
	header := &layers.UDP{SrcPort: layers.UDPPort(d.From.Port()), DstPort: layers.UDPPort(d.To.Port())}
	if err := errors.Join(
		header.SetNetworkLayerForChecksum(ip),
		gopacket.SerializeLayers(w.packet, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true}, ip, header, gopacket.Payload(d.Data)),
	); err != nil {
		return err
	}
	size := len(w.packet.Bytes())
	return w.flush(w.pcap.WritePacket(gopacket.CaptureInfo{Timestamp: d.Time, CaptureLength: size, Length: size}, w.packet.Bytes()))
}
