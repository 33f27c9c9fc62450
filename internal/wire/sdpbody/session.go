// Package sdpbody writes and reads the SDP body of an off-network call: where
// its speech, video and floor control go.
package sdpbody

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"

	"github.com/pion/sdp/v3"
)

// The payload types that we offer.
const (
	AudioPayload = 96
	VideoPayload = 97
)

// Description is what a UE needs of an SDP body.
type Description struct {
	Audio, Video Stream
	Control      netip.AddrPort // floor or transmission control; zero for none
}

// Stream is one RTP stream. The zero value is a stream that is not offered.
type Stream struct {
	To            netip.AddrPort
	PayloadType   uint8
	SSRC          uint32 // the sender's, if HasSSRC (RFC 5576)
	HasSSRC       bool
	Unsupported   string   // the format, if it is one that we cannot unpack
	OctetAligned  bool     // AMR-WB
	ParameterSets [][]byte // H.264
}

// Endpoints returns the addresses in use.
func (d *Description) Endpoints() []netip.AddrPort {
	all := make([]netip.AddrPort, 0, 3)
	for _, to := range [...]netip.AddrPort{d.Audio.To, d.Video.To, d.Control} {
		if to.IsValid() {
			all = append(all, to)
		}
	}
	return all
}

// Marshal writes the body of a call from origin. All streams share the audio
// stream's address. With a video stream it is an MCVideo body.
func (d *Description) Marshal(origin netip.Addr, id uint32) ([]byte, error) {
	group := d.Audio.To.Addr()
	address := &sdp.Address{Address: group.String()}
	if group.Is4() && group.IsMulticast() {
		address.TTL = new(255)
	}
	body := sdp.SessionDescription{
		Origin: sdp.Origin{
			Username: "-", SessionID: uint64(id), SessionVersion: 1,
			NetworkType: "IN", AddressType: family(origin), UnicastAddress: origin.String(),
		},
		SessionName:           "-",
		ConnectionInformation: &sdp.ConnectionInformation{NetworkType: "IN", AddressType: family(group), Address: address},
		TimeDescriptions:      []sdp.TimeDescription{{}},
	}
	service, title, align := "MCPTT", "speech", ""
	if d.Video.To.IsValid() {
		service, title = "MCVideo", "audio component of MCVideo"
	}
	if d.Audio.OctetAligned {
		align = "octet-align=1"
	}
	body.WithMedia(d.Audio.media("audio", title, "AMR-WB/16000", align, origin))
	if d.Video.To.IsValid() {
		body.WithMedia(d.Video.media("video", "video component of MCVideo", "H264/90000", "packetization-mode=1", origin))
	}
	if d.Control.IsValid() {
		body.WithMedia(&sdp.MediaDescription{MediaName: sdp.MediaName{
			Media: "application", Port: sdp.RangedPort{Value: int(d.Control.Port())}, Protos: []string{"udp"}, Formats: []string{service},
		}})
	}
	return body.Marshal()
}

func (s *Stream) media(kind, title, codec, parameters string, origin netip.Addr) *sdp.MediaDescription {
	format := strconv.Itoa(int(s.PayloadType))
	m := &sdp.MediaDescription{
		MediaName:  sdp.MediaName{Media: kind, Port: sdp.RangedPort{Value: int(s.To.Port())}, Protos: []string{"RTP", "AVP"}, Formats: []string{format}},
		MediaTitle: new(sdp.Information(title)),
		Attributes: make([]sdp.Attribute, 0, 3),
	}
	m.WithValueAttribute("rtpmap", format+" "+codec)
	if parameters != "" {
		m.WithValueAttribute("fmtp", format+" "+parameters)
	}
	if s.HasSSRC {
		m.WithValueAttribute("ssrc", strconv.FormatUint(uint64(s.SSRC), 10)+" cname:"+origin.String())
	}
	return m
}

func family(a netip.Addr) string {
	if a.Is4() {
		return "IP4"
	}
	return "IP6"
}

// Parse reads a body, taking the first stream of each kind. It does not judge
// the addresses: the caller must, before it uses them.
func Parse(text string) (*Description, error) {
	// pion/sdp knows the transport of a floor control line only in capitals.
	text = strings.Replace(text, " udp ", " UDP ", 4)
	if !strings.HasSuffix(text, "\n") {
		text += "\r\n"
	}
	var body sdp.SessionDescription
	if err := body.UnmarshalString(text); err != nil {
		return nil, err
	}
	d := &Description{}
	for _, m := range body.MediaDescriptions {
		if m.MediaName.Port.Value == 0 {
			continue
		}
		to, err := endpoint(body.ConnectionInformation, m)
		if err != nil {
			return nil, err
		}
		switch kind := m.MediaName.Media; {
		case kind == "audio" && !d.Audio.To.IsValid():
			d.Audio = readStream(m, to, "AMR-WB/16000")
		case kind == "video" && !d.Video.To.IsValid():
			d.Video = readStream(m, to, "H264/90000")
		case kind == "application" && !d.Control.IsValid():
			d.Control = to
		}
	}
	if !d.Audio.To.IsValid() && !d.Video.To.IsValid() {
		return nil, errors.New("sdp: no audio or video stream")
	}
	return d, nil
}

func endpoint(c *sdp.ConnectionInformation, m *sdp.MediaDescription) (netip.AddrPort, error) {
	if m.ConnectionInformation != nil {
		c = m.ConnectionInformation
	}
	if c == nil || c.Address == nil {
		return netip.AddrPort{}, errors.New("sdp: no c= line")
	}
	host, _, _ := strings.Cut(c.Address.Address, "/")
	addr, err := netip.ParseAddr(host)
	if err != nil {
		return netip.AddrPort{}, fmt.Errorf("sdp: c= holds %.60q, which is not an IP address", host)
	}
	return netip.AddrPortFrom(addr, uint16(m.MediaName.Port.Value)), nil
}

// readStream picks the first payload type that is the given codec. A dynamic
// type with no rtpmap counts as that codec, which is the mandatory one.
func readStream(m *sdp.MediaDescription, to netip.AddrPort, codec string) Stream {
	s := Stream{To: to, Unsupported: "no format"}
	if value, ok := m.Attribute("ssrc"); ok {
		number, _, _ := strings.Cut(value, " ")
		ssrc, err := strconv.ParseUint(number, 10, 32)
		s.SSRC, s.HasSSRC = uint32(ssrc), err == nil
	}
	if protos := m.MediaName.Protos; protos[len(protos)-1] != "AVP" && protos[len(protos)-1] != "AVPF" {
		s.Unsupported = strings.Join(protos, "/")
		return s
	}
	const mostFormats = 32 // each costs a pass over the attributes
	for _, format := range m.MediaName.Formats[:min(len(m.MediaName.Formats), mostFormats)] {
		number, err := strconv.ParseUint(format, 10, 7)
		switch name := attribute(m, "rtpmap", format); {
		case err != nil, name == "" && number < 96:
			s.Unsupported = "payload type " + format
		case name != "" && !strings.EqualFold(strings.TrimSuffix(name, "/1"), codec):
			s.Unsupported = name
		default:
			s.PayloadType = uint8(number)
			if s.readParameters(attribute(m, "fmtp", format)); s.Unsupported == "" {
				return s
			}
		}
	}
	return s
}

func attribute(m *sdp.MediaDescription, key, format string) string {
	for _, a := range m.Attributes {
		if number, value, _ := strings.Cut(a.Value, " "); a.Key == key && number == format {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func (s *Stream) readParameters(list string) {
	s.Unsupported, s.OctetAligned, s.ParameterSets = "", false, nil
	for p := range strings.SplitSeq(list, ";") {
		key, value, _ := strings.Cut(strings.TrimSpace(p), "=")
		switch key = strings.ToLower(key); {
		case key == "octet-align":
			s.OctetAligned = value != "0"
		case key == "interleaving", (key == "crc" || key == "robust-sorting") && value != "0", key == "packetization-mode" && value == "2":
			s.Unsupported = key + "=" + value
		case key == "sprop-parameter-sets":
			for set := range strings.SplitSeq(value, ",") {
				if unit, err := base64.StdEncoding.DecodeString(set); err == nil && len(unit) > 0 {
					s.ParameterSets = append(s.ParameterSets, unit)
				}
			}
		}
	}
}
