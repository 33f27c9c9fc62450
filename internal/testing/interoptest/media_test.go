package interoptest

import (
	"bytes"
	"fmt"
	"math/big"
	"net/netip"
	"os"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/testing/testenv"
)

const speechFile, videoFile = "../../../runtime/testdata/speech.awb", "../../../runtime/testdata/video.h264"

// session is what an SDP body says: where to send, and with what payload types.
type session struct {
	address               netip.Addr
	audio, video, control uint16
	audioType, videoType  byte
}

// describe follows TS 24.379 10.2.1.1.2 and 11.2.1.1.2, and TS 24.281 9.3.1.1.2 and 10.3.1.1.2.
func (s service) describe(m session) string {
	connection, title := m.address.String(), "speech"
	if m.address.IsMulticast() {
		connection += "/255"
	}
	if s.video {
		title = "audio component of MCVideo"
	}
	body := fmt.Sprintf("v=0\no=- 7 7 IN IP4 %s\ns=-\nc=IN IP4 %s\nt=0 0\n", peerAddress, connection)
	body += fmt.Sprintf("m=audio %d RTP/AVP %d\ni=%s\na=rtpmap:%[2]d AMR-WB/16000\n", m.audio, m.audioType, title)
	if s.video {
		body += fmt.Sprintf("m=video %d RTP/AVP %d\ni=%s\na=rtpmap:%[2]d H264/90000\na=fmtp:%[2]d packetization-mode=1\n", m.video, m.videoType, videoTitle(m.address))
	}
	body += fmt.Sprintf("m=application %d udp %s\na=fmtp:%[2]s mc_queueing\n", m.control, s.name)
	return strings.ReplaceAll(body, "\n", "\r\n")
}

func videoTitle(address netip.Addr) string {
	if address.IsMulticast() {
		return "video component of MCVideo"
	}
	return "video"
}

// readSession holds a body to the same clauses.
func (s service) readSession(body string, address netip.Addr) (session, error) {
	const stream = `m=%s (\d+) RTP/AVP (\d+)\ni=%s\n(?:[ab]=.*\n)*`
	pattern := `^v=0\no=- \d+ \d+ IN IP4 \S+\ns=-\nc=IN IP4 ` + regexp.QuoteMeta(address.String()) + `(?:/\d+)?\nt=0 0\n(?:a=.*\n)*`
	if s.video {
		pattern += fmt.Sprintf(stream, "audio", "audio component of MCVideo") + fmt.Sprintf(stream, "video", videoTitle(address))
	} else {
		pattern += fmt.Sprintf(stream, "audio", "speech")
	}
	pattern += fmt.Sprintf(`m=application (\d+) udp %s\na=fmtp:%[1]s \S.*\n$`, s.name)
	found := regexp.MustCompile(pattern).FindStringSubmatch(strings.ReplaceAll(body, "\r\n", "\n"))
	if found == nil {
		return session{}, fmt.Errorf("the SDP body %q does not match %q", body, pattern)
	}
	m := session{address: address, audio: uint16(number(found[1])), audioType: byte(number(found[2])), control: uint16(number(found[len(found)-1]))}
	maps := []string{"a=rtpmap:" + found[2] + " AMR-WB/16000"}
	if s.video {
		m.video, m.videoType = uint16(number(found[3])), byte(number(found[4]))
		maps = append(maps, "a=rtpmap:"+found[4]+" H264/90000")
	}
	for _, line := range maps {
		if !strings.Contains(body, line) {
			return session{}, fmt.Errorf("the SDP body %q lacks %q", body, line)
		}
	}
	return m, nil
}

const rtpHeader = 12

func encodeRTP(payloadType byte, marker bool, sequence, timestamp, ssrc uint64, payload []byte) []byte {
	if marker {
		payloadType |= 0x80
	}
	return append(appendNumber(appendNumber(appendNumber([]byte{0x80, payloadType}, sequence, 2), timestamp, 4), ssrc, 4), payload...)
}

func decodeRTP(b []byte) (fields, error) {
	if len(b) <= rtpHeader || b[0] != 0x80 {
		return nil, fmt.Errorf("not a plain RTP packet")
	}
	return fields{"payloadType": decimal(int(b[1] & 0x7f)), "sender": decimal(bigEndian(b[8:rtpHeader]))}, nil
}

// The file's frames are of mode 2, and have this many octets with their header: RFC 4867 5.3.
const speechFrame = 33

func speech() []byte {
	return bytes.TrimPrefix(testenv.Must(os.ReadFile(speechFile)), []byte("#!AMR-WB\n"))
}

// packSpeech turns a stored frame into a bandwidth-efficient payload: RFC 4867 4.3.
// A header of 10 bits takes the place of the one of 8, and the padding has room for that.
func packSpeech(frame []byte) []byte {
	const noRequest = 15
	bits := big.NewInt(noRequest<<6 | int64(frame[0]>>2))
	bits.Lsh(bits, 8*(speechFrame-1)).Or(bits, new(big.Int).SetBytes(frame[1:]))
	return bits.Rsh(bits, 2).Bytes()
}

// videoUnits returns the NAL units of a byte stream.
func videoUnits(stream []byte) (units [][]byte) {
	for _, unit := range bytes.Split(stream, []byte{0, 0, 1})[1:] {
		units = append(units, bytes.TrimRight(unit, "\x00"))
	}
	return units
}

func video() [][]byte { return videoUnits(testenv.Must(os.ReadFile(videoFile))) }

// RFC 6184 5.8.
const unitType, keyPicture, fragment, firstFragment, lastFragment = 0x1f, 5, 28, 0x80, 0x40

func packVideo(unit []byte) (payloads [][]byte) {
	const most = 500
	if len(unit) <= most+1 {
		return [][]byte{unit}
	}
	for piece := range slices.Chunk(unit[1:], most) {
		payloads = append(payloads, append([]byte{unit[0]&^unitType | fragment, unit[0] & unitType}, piece...))
	}
	payloads[0][1] |= firstFragment
	payloads[len(payloads)-1][1] |= lastFragment
	return payloads
}

func unpackVideo(payloads [][]byte) (units [][]byte) {
	for _, p := range payloads {
		switch {
		case p[0]&unitType != fragment:
			units = append(units, p)
		case p[1]&firstFragment != 0:
			units = append(units, append([]byte{p[0]&^unitType | p[1]&unitType}, p[2:]...))
		default:
			units[len(units)-1] = append(units[len(units)-1], p[2:]...)
		}
	}
	return units
}
