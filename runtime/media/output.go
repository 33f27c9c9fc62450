package media

import (
	"fmt"
	"math/rand/v2"
	"net"
	"sync"
	"time"

	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/internal/amrwb"
	"example.com/shall/runtime/internal/stream"
)

// Output sends what is heard to a player, as RTP on loopback ports: speech as
// octet-aligned AMR-WB of payload type 96, video as H.264 of payload type 97.
// Successive calls form one stream, so the player can stay open.
type Output struct {
	conn  *net.UDPConn
	ports [2]uint16
	began time.Time

	mu      sync.Mutex
	packers [2]stream.Packer
	ends    [2]time.Duration // of what has been sent, so that no call starts before it
	owner   *outputSink
}

// Forward returns an output to ports of 127.0.0.1. A port of 0 drops that kind.
func Forward(audioPort, videoPort uint16) (*Output, error) {
	conn, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(loopback(0)))
	if err != nil {
		return nil, fmt.Errorf("open the RTP output: %w", err)
	}
	return &Output{conn: conn, ports: [2]uint16{audioPort, videoPort}, began: time.Now(), packers: [2]stream.Packer{
		{OctetAligned: true, PayloadType: sdpbody.AudioPayload, SSRC: rand.Uint32()},
		{Video: true, PayloadType: sdpbody.VideoPayload, SSRC: rand.Uint32()},
	}}, nil
}

// SDP returns the description that ffplay or VLC needs to play the output.
func (o *Output) SDP() string {
	text := "v=0\r\no=- 0 0 IN IP4 127.0.0.1\r\ns=shall ue\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n"
	for kind, format := range []string{
		"m=audio %d RTP/AVP %d\r\na=rtpmap:%[2]d AMR-WB/16000/1\r\na=fmtp:%[2]d octet-align=1\r\n",
		"m=video %d RTP/AVP %d\r\na=rtpmap:%[2]d H264/90000\r\na=fmtp:%[2]d packetization-mode=1\r\n",
	} {
		if o.ports[kind] != 0 {
			text += fmt.Sprintf(format, o.ports[kind], o.packers[kind].PayloadType)
		}
	}
	return text
}

// Sink returns the sink for one call. Of two calls at once the first is played,
// until it ends or has been quiet for a moment.
func (o *Output) Sink() Sink { return &outputSink{Output: o} }

// Close closes the output's socket.
func (o *Output) Close() error { return o.conn.Close() }

// handOver is how long a call may be quiet before another takes the output.
const handOver = 300 * time.Millisecond

type outputSink struct {
	*Output
	shift   [2]time.Duration // from the call's time to the output's
	started [2]bool
	last    time.Time
}

func (s *outputSink) Write(f Frame) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ports[f.Kind] == 0 || s.owner != nil && s.owner != s && time.Since(s.owner.last) < handOver {
		return nil
	}
	if s.owner, s.last = s, time.Now(); !s.started[f.Kind] {
		s.started[f.Kind], s.shift[f.Kind] = true, max(time.Since(s.began), s.ends[f.Kind])-f.Time
	}
	s.ends[f.Kind] = max(s.ends[f.Kind], f.Time+s.shift[f.Kind]+amrwb.Duration)
	packets, err := s.packers[f.Kind].Pack(f.Time+s.shift[f.Kind], f.Data)
	for _, p := range packets {
		if _, err := s.conn.WriteToUDPAddrPort(p, loopback(s.ports[f.Kind])); err != nil {
			return err
		}
	}
	return err
}

func (s *outputSink) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.owner == s {
		s.owner = nil
	}
	return nil
}
