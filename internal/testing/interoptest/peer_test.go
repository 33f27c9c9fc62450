package interoptest

import (
	"bytes"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/testing/testenv"
)

// Alice has the UE, and Bob is the peer.
const (
	alice, bob, fire = "sip:alice@example.org", "sip:bob@example.org", "sip:fire@example.org"
	monpPort         = 8809
	peerSSRC         = 0xB0B0CAFE
	patience         = 30 * time.Second
)

var (
	ueAddress    = netip.MustParseAddr("198.51.100.1")
	peerAddress  = netip.MustParseAddr("198.51.100.200")
	groupAddress = netip.MustParseAddr("239.255.0.1")
)

// packet is a datagram of the UE's, as it came off the bridge.
type packet struct {
	whole, payload []byte
	to             netip.AddrPort
	medium         string // "monp", "control", "audio" or "video"
	fields         fields
}

type peer struct {
	service
	t       *testing.T
	ue      *ue
	sockets map[string]*net.UDPConn // by medium
	tap     *net.IPConn
	heard   []packet
	// A group has one session. In a private call the peer sends by the UE's, and listens by its own.
	sending, listening session
	frames, pictures   uint64 // how many packets of each it has sent
	calls              int    // how many private calls it has made
}

// ownSession has none of the ports and payload types that the UE would choose.
func ownSession(address netip.Addr) session {
	return session{address: address, audio: 30000, video: 30010, control: 30021, audioType: 104, videoType: 110}
}

// newPeer reads from a raw socket. That gives it the TTL and the order of all that
// is sent, and it cannot open a port too late, however busy the machine is.
func newPeer(t *testing.T, s service) *peer {
	p := &peer{service: s, t: t, sockets: map[string]*net.UDPConn{}, tap: testenv.Must(net.ListenIP("ip4:udp", nil))}
	member := testenv.Must(net.ListenMulticastUDP("udp4", testenv.Must(net.InterfaceByName("br0")), &net.UDPAddr{IP: groupAddress.AsSlice()}))
	t.Cleanup(func() { _, _ = p.tap.Close(), member.Close() })
	testenv.Must(0, p.tap.SetReadBuffer(1<<22))
	own := ownSession(peerAddress)
	for medium, port := range map[string]uint16{"monp": monpPort, "audio": own.audio, "video": own.video, "control": own.control} {
		socket := testenv.Must(net.ListenUDP("udp4", net.UDPAddrFromAddrPort(netip.AddrPortFrom(peerAddress, port))))
		p.sockets[medium] = socket
		t.Cleanup(func() { _ = socket.Close() })
	}
	t.Cleanup(func() {
		for _, h := range p.heard {
			if t.Failed() && h.fields["message"] != "" {
				t.Logf("the UE sent to %s: %q", h.to, h.fields)
			}
		}
	})
	return p
}

func (p *peer) write(medium string, to netip.Addr, port uint16, b []byte) {
	testenv.Must(p.sockets[medium].WriteToUDPAddrPort(b, netip.AddrPortFrom(to, port)))
}

func isPrivate(kind string) bool { return strings.Contains(layouts[kind], "callee") }

// send sends a message of call control, or of floor control.
func (p *peer) send(kind string, f fields) {
	switch {
	case layouts[kind] == "":
		p.write("control", p.sending.address, p.sending.control, p.encodeControl(kind, peerSSRC, f))
	case isPrivate(kind):
		p.write("monp", ueAddress, monpPort, p.encodeMONP(kind, f))
	default:
		p.write("monp", groupAddress, monpPort, p.encodeMONP(kind, f))
	}
}

// next reads the UE's next datagram, which must be well formed and go where the call's SDP says.
func (p *peer) next(awaited string) packet {
	p.t.Helper()
	b := make([]byte, 1<<14)
	for {
		n, err := p.tap.Read(b)
		if err != nil {
			p.t.Fatalf("the UE never sent %s: %v", awaited, err)
		}
		if b = b[:n]; bytes.Equal(b[12:16], ueAddress.AsSlice()) {
			break
		}
		b = b[:cap(b)]
	}
	udp, ttl := b[4*(b[0]&15):], b[8]
	h := packet{whole: b, payload: udp[8:], to: netip.AddrPortFrom(netip.AddrFrom4([4]byte(b[16:20])), uint16(bigEndian(udp[2:4])))}
	err := fmt.Errorf("not an address and port of the call")
	switch m := p.listening; {
	case h.to.Port() == monpPort:
		h.medium = "monp"
		if h.fields, err = p.decodeMONP(h.payload); err == nil && (ttl != 255 || isPrivate(h.fields["message"]) != (h.to.Addr() == peerAddress)) {
			err = fmt.Errorf("the address or the TTL of %d is wrong", ttl)
		}
	case h.to.Addr() != m.address:
	case h.to.Port() == m.control:
		h.medium = "control"
		h.fields, err = p.decodeControl(h.payload)
	case h.to.Port() == m.audio, h.to.Port() == m.video:
		want := m.audioType
		if h.medium = "audio"; h.to.Port() == m.video {
			h.medium, want = "video", m.videoType
		}
		if h.fields, err = decodeRTP(h.payload); err == nil && h.fields["payloadType"] != decimal(int(want)) {
			err = fmt.Errorf("the payload type is not %d", want)
		}
	}
	if err != nil {
		p.t.Fatalf("to %s: %v\n% x", h.to, err, h.payload)
	}
	p.heard = append(p.heard, h)
	return h
}

// expect returns the next message that has these fields, passing over media and repeats.
func (p *peer) expect(kind string, want fields) fields {
	p.t.Helper()
	testenv.Must(0, p.tap.SetReadDeadline(time.Now().Add(patience)))
	for {
		if h := p.next(fmt.Sprintf("%s %q", kind, want)); (h.fields["message"] == kind || h.medium == kind) && h.fields.has(want) {
			return h.fields
		}
	}
}

// read returns the session that a message of the UE's describes.
func (p *peer) read(message fields, address netip.Addr) session {
	p.t.Helper()
	m, err := p.readSession(message["sdp"], address)
	if err != nil {
		p.t.Fatal(err)
	}
	return m
}

func (p *peer) use(group session) { p.sending, p.listening = group, group }

// speak sends speech that it has not sent before, and a key picture in MCVideo.
// It returns when the UE has recorded them.
func (p *peer) speak() {
	p.t.Helper()
	const frames, frameTicks, pictureTicks = 10, 320, 3600
	to, words := p.sending, speech()[p.frames*speechFrame:][:frames*speechFrame]
	for frame := range slices.Chunk(words, speechFrame) {
		p.write("audio", to.address, to.audio, encodeRTP(to.audioType, p.frames%frames == 0, p.frames, p.frames*frameTicks, peerSSRC, packSpeech(frame)))
		p.frames++
	}
	p.ue.awaitRecorded(words, 1)
	if !p.video {
		return
	}
	units := video()
	key := slices.IndexFunc(units, func(unit []byte) bool { return unit[0]&unitType == keyPicture })
	var payloads [][]byte
	for _, unit := range units[:key+1] {
		payloads = append(payloads, packVideo(unit)...)
	}
	for i, payload := range payloads {
		p.write("video", to.address, to.video, encodeRTP(to.videoType, i == len(payloads)-1, p.pictures, p.frames*pictureTicks, peerSSRC, payload))
		p.pictures++
	}
	p.ue.awaitRecorded(units[key], int(p.frames/frames))
}

// payloads returns all that has come so far in one medium.
func (p *peer) payloads(medium string) (all [][]byte) {
	for _, h := range p.heard {
		if h.medium == medium {
			all = append(all, h.payload[rtpHeader:])
		}
	}
	return all
}
