package capture

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

var (
	epoch = time.Unix(1e9, 0).UTC()
	v4    = Datagram{Frame: 1, Time: epoch, From: netip.MustParseAddrPort("192.0.2.1:4000"), To: netip.MustParseAddrPort("239.255.0.1:8809"), Data: []byte("twenty-six octets of data.")}
	v6    = Datagram{Frame: 1, Time: epoch, From: netip.MustParseAddrPort("[2001:db8::1]:4000"), To: netip.MustParseAddrPort("[ff05::1]:8809"), Data: v4.Data}
)

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func written(d Datagram) []byte {
	var b bytes.Buffer
	w, err := NewWriter(&b)
	check(err)
	check(w.Write(d))
	return b.Bytes()
}

func packet(d Datagram) []byte { return written(d)[24+16:] }

func file(link layers.LinkType, ng bool, frames ...[]byte) []byte {
	var b bytes.Buffer
	old := pcapgo.NewWriterNanos(&b)
	write, flush := old.WritePacket, func() error { return nil }
	if ng {
		w, err := pcapgo.NewNgWriter(&b, link)
		check(err)
		write, flush = w.WritePacket, w.Flush
	} else {
		check(old.WriteFileHeader(65535, link))
	}
	for _, f := range frames {
		check(write(gopacket.CaptureInfo{Timestamp: epoch, CaptureLength: len(f), Length: len(f)}, f))
	}
	check(flush())
	return b.Bytes()
}

func read(data []byte) (all []Datagram, sum Summary, err error) {
	sum, err = Read(bytes.NewReader(data), func(d Datagram) {
		d.Data = bytes.Clone(d.Data)
		all = append(all, d)
	})
	return all, sum, err
}

func wantOne(t *testing.T, name string, data []byte, want Datagram) {
	t.Helper()
	if got, sum, err := read(data); err != nil || len(sum.Warnings) > 0 || !reflect.DeepEqual(got, []Datagram{want}) {
		t.Errorf("%s, to %s: got %+v, %v, %v", name, want.To, got, sum.Warnings, err)
	}
}

// tunnel wraps a payload in IPv4.
func tunnel(protocol byte, parts ...[]byte) []byte {
	ip := append(packet(v4)[:20], slices.Concat(parts...)...)
	binary.BigEndian.PutUint16(ip[2:], uint16(len(ip)))
	ip[9], ip[15] = protocol, 99
	return ip
}

func overUDP(port uint16, parts ...[]byte) []byte {
	return packet(Datagram{From: v4.From, To: netip.AddrPortFrom(v4.From.Addr(), port), Data: slices.Concat(parts...)})
}

func TestWhatMayHideADatagramIsSaid(t *testing.T) {
	for want, data := range map[string][]byte{
		"1 frames are encrypted by IPsec": file(layers.LinkTypeRaw, false, tunnel(50, make([]byte, 40))),
		"1 frames are encrypted 802.11":   file(layers.LinkTypeIEEE802_11, false, append([]byte{8, 0x40}, make([]byte, 60)...)),
		"1 frames could not be decoded":   file(layers.LinkTypeEthernet, false, slices.Concat(make([]byte, 12), []byte{0x89, 0x48}, packet(v4))),
	} {
		if got, sum, err := read(data); len(got) > 0 || err != nil || len(sum.Warnings) != 1 || !strings.HasPrefix(sum.Warnings[0], want) {
			t.Errorf("got %v, %q, %v; want %q", got, sum.Warnings, err, want)
		}
	}
}

func TestEveryLinkTypeAndFileFormat(t *testing.T) {
	for _, d := range []Datagram{v4, v6} {
		ip, kind, family, raw := packet(d), []byte{8, 0}, byte(2), layers.LinkTypeIPv4
		if d.To.Addr().Is6() {
			kind, family, raw = []byte{0x86, 0xDD}, 30, layers.LinkTypeIPv6
		}
		macs, cooked := make([]byte, 12), []byte{0, 2, 0, 1, 0, 6, 1, 2, 3, 4, 5, 6, 0, 0}
		wifi := slices.Concat([]byte{8, 0, 0, 0}, make([]byte, 20), []byte{0xAA, 0xAA, 3, 0, 0, 0}, kind, ip)
		ethernet, ppp, version := slices.Concat(macs, kind, ip), byte(0x21), byte(4)
		if d.To.Addr().Is6() {
			ppp, version = 0x57, 41
		}
		for name, c := range map[string]struct {
			link  layers.LinkType
			frame []byte
		}{
			"Ethernet, with a trailer": {layers.LinkTypeEthernet, slices.Concat(macs, kind, ip, []byte{1, 2, 3, 4})},
			"VLAN":                     {layers.LinkTypeEthernet, slices.Concat(macs, []byte{0x81, 0, 0, 7}, kind, ip)},
			"two VLANs":                {layers.LinkTypeEthernet, slices.Concat(macs, []byte{0x88, 0xA8, 0, 1, 0x81, 0, 0, 7}, kind, ip)},
			"Linux cooked":             {layers.LinkTypeLinuxSLL, slices.Concat(cooked, kind, ip)},
			"Linux cooked 2":           {layers.LinkTypeLinuxSLL2, slices.Concat(kind, []byte{0, 0, 0, 0, 0, 1, 0, 1, 2, 6}, cooked[6:], ip)},
			"a GRE device":             {layers.LinkTypeLinuxSLL2, slices.Concat(kind, []byte{0, 0, 0, 0, 0, 1, 3, 10, 2, 4}, cooked[6:], ip)},
			"802.11":                   {layers.LinkTypeIEEE802_11, wifi},
			"radiotap":                 {layers.LinkTypeIEEE80211Radio, append([]byte{0, 0, 9, 0, 2, 0, 0, 0, 0}, wifi...)},
			"PPI":                      {linkPPI, append([]byte{0, 0, 8, 0, 105, 0, 0, 0}, wifi...)},
			"PPP":                      {layers.LinkTypePPP, append([]byte{0xFF, 3, 0, ppp}, ip...)},
			"MPLS":                     {layers.LinkTypeEthernet, slices.Concat(macs, []byte{0x88, 0x47, 0, 1, 1, 64}, ip)},
			"IP in IP":                 {layers.LinkTypeRaw, tunnel(version, ip)},
			"GRE":                      {layers.LinkTypeRaw, tunnel(47, []byte{0, 0}, kind, ip)},
			"ERSPAN":                   {layers.LinkTypeRaw, tunnel(47, []byte{0x10, 0, 0x88, 0xBE, 0, 0, 0, 1, 0x10, 0, 0, 0, 0, 0, 0, 0}, ethernet)},
			"IPsec AH":                 {layers.LinkTypeRaw, tunnel(51, []byte{version, 1}, make([]byte, 10), ip)},
			"VXLAN":                    {layers.LinkTypeRaw, overUDP(4789, []byte{8, 0, 0, 0, 0, 0, 1, 0}, ethernet)},
			"Geneve":                   {layers.LinkTypeRaw, overUDP(6081, []byte{0, 0, 0x65, 0x58, 0, 0, 1, 0}, ethernet)},
			"GTP-U":                    {layers.LinkTypeRaw, overUDP(2152, []byte{0x30, 0xFF, 0, byte(len(ip)), 0, 0, 0, 1}, ip)},
			"BSD loopback":             {layers.LinkTypeNull, slices.Concat([]byte{family, 0, 0, 0}, ip)},
			"raw":                      {layers.LinkTypeRaw, ip},
			"pktap":                    {linkPktap, slices.Concat([]byte{108, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0}, make([]byte, 96), ethernet)},
			"one IP version":           {raw, ip},
		} {
			wantOne(t, name, file(c.link, false, c.frame), d)
			wantOne(t, name+" in pcapng", file(c.link, true, c.frame), d)
		}
		wantOne(t, "our own", written(d), d)
		var zipped bytes.Buffer
		z := gzip.NewWriter(&zipped)
		_, _ = z.Write(file(raw, true, ip))
		check(z.Close())
		wantOne(t, "gzip", zipped.Bytes(), d)
	}
}

// fragmentsOf cuts a packet into pieces of 16, 16 and 2 octets.
func fragmentsOf(d Datagram) (pieces [][]byte) {
	ip := packet(d)
	header, segment := ip[:len(ip)-34], ip[len(ip)-34:]
	for offset := 0; offset < len(segment); offset += 16 {
		h, part, more := bytes.Clone(header), segment[offset:min(offset+16, len(segment))], uint16(min(1, (32-offset)/16))
		if d.To.Addr().Is4() {
			binary.BigEndian.PutUint16(h[2:], uint16(20+len(part)))
			binary.BigEndian.PutUint16(h[6:], more<<13|uint16(offset/8))
		} else {
			h[5], h[6] = byte(8+len(part)), 44
			h = append(h, 17, 0, 0, byte(offset)|byte(more), 0, 0, 0, 9)
		}
		pieces = append(pieces, append(h, part...))
	}
	return pieces
}

func TestFragments(t *testing.T) {
	for _, d := range []Datagram{v4, v6} {
		p := fragmentsOf(d)
		d.Frame = 3
		wantOne(t, "in order", file(layers.LinkTypeRaw, false, p...), d)
		wantOne(t, "out of order", file(layers.LinkTypeRaw, true, p[2], p[0], p[1]), d)
		wantOne(t, "in a tunnel", file(layers.LinkTypeRaw, false, tunnel(4, tunnel(map[bool]byte{true: 4, false: 41}[d.To.Addr().Is4()], p[0])), p[1], p[2]), d)
		other := d
		other.From, other.Data = netip.AddrPortFrom(d.From.Addr().Next(), 4000), bytes.ToUpper(d.Data)
		q := fragmentsOf(other)
		if got, sum, _ := read(file(layers.LinkTypeRaw, false, p[0], q[0], p[0], q[1], p[1], p[2], p[2], q[2])); len(got) != 2 || len(sum.Warnings) > 0 ||
			!bytes.Equal(got[0].Data, d.Data) || !bytes.Equal(got[1].Data, other.Data) {
			t.Errorf("with copies, and two senders of one identification: got %v, %v", got, sum.Warnings)
		}
		if got, sum, _ := read(file(layers.LinkTypeRaw, false, p[0], p[2])); len(got) != 0 || len(sum.Warnings) != 1 {
			t.Errorf("with a fragment missing: got %v, %v", got, sum.Warnings)
		}
	}
}

func TestIPv6ExtensionHeaders(t *testing.T) {
	for _, next := range []byte{0, 60} {
		ip := packet(v6)
		ip[5], ip[6] = ip[5]+8, next
		wantOne(t, "options", file(layers.LinkTypeRaw, false, slices.Insert(ip, 40, 17, 0, 1, 4, 0, 0, 0, 0)), v6)
	}
}

func TestASnappedFrameIsMarked(t *testing.T) {
	for _, d := range []Datagram{v4, v6} {
		ip := packet(d)
		d.Data, d.Cut = d.Data[:6], true
		wantOne(t, "snapped", file(layers.LinkTypeRaw, false, ip[:len(ip)-20]), d)
	}
}

func TestBadFiles(t *testing.T) {
	for _, ng := range []bool{false, true} {
		two := file(layers.LinkTypeRaw, ng, packet(v4), packet(v4))
		got, sum, err := read(two[:len(two)-12])
		if len(got) != 1 || err != nil || !slices.Equal(sum.Warnings, []string{"the file ends in the middle of frame 2"}) {
			t.Errorf("a cut file gives %d datagrams, %v, %v", len(got), sum.Warnings, err)
		}
	}
	damaged := written(v4)
	damaged[35] = 0x7F
	for data, want := range map[string]string{
		"": "not a pcap", "a page of text, long enough for a header": "not a pcap", string(damaged): "frame 1: the file is damaged",
		string(file(layers.LinkTypeLinuxUSB, false, packet(v4))): "link type 220",
	} {
		if _, _, err := read([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(file(layers.LinkTypeRaw, true, fragmentsOf(v6)...))
	f.Add(file(layers.LinkTypeRaw, false, fragmentsOf(v4)...))
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, sum, _ := read(data); len(got) > sum.Frames {
			t.Errorf("%d datagrams in %d frames", len(got), sum.Frames)
		}
	})
}
