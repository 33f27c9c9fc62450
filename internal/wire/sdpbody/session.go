// Package sdpbody writes and reads the SDP body of an off-network call: where
// its speech, video and floor control go.
package sdpbody

import (
	"fmt"
	"net/netip"
	"slices"
	"strconv"

	"github.com/pion/sdp/v3"
)

// The payload types that we offer.
const (
	AudioPayload = 96
	VideoPayload = 97
)

const speechCodec, videoCodec = "AMR-WB/16000", "H264/90000"

// Description is what a UE needs of an SDP body.
type Description struct {
	Audio, Video Stream
	Control      netip.AddrPort // floor or transmission control; zero for none
	Priority     uint8          // the highest floor priority that will be asked for; only written
	Queueing     bool           // requests for the floor may be queued (TS 24.380 14.6.2)
	MCVideo      bool           // even without a video stream; only written
	Keyed        bool           // it carries keys for SRTP; only read
}

// Stream is one RTP stream. The zero value is a stream that is not offered.
type Stream struct {
	To          netip.AddrPort
	Formats     []Format // those that we can unpack; a sender may use any, at any time
	Unsupported string   // why there are none
	SSRCs       []uint32 // those that the sender declares (RFC 5576)
}

// Format is one payload type: AMR-WB in an audio stream, H.264 in a video stream.
type Format struct {
	PayloadType   uint8
	Packing       Packing  // of AMR-WB; only OctetAligned is written
	Profile       string   // H.264's profile-level-id
	ParameterSets [][]byte // of H.264; only read
}

// Packing is how AMR-WB frames are laid out in a packet (RFC 4867 8.1).
type Packing struct {
	OctetAligned, CRC, Sorted, Interleaved bool
	ExtraChannels                          int
}

// Format returns the format with a payload type, or nil.
func (s *Stream) Format(payloadType uint8) *Format {
	if i := slices.IndexFunc(s.Formats, func(f Format) bool { return f.PayloadType == payloadType }); i >= 0 {
		return &s.Formats[i]
	}
	return nil
}

// Plain returns the first format in which we can also send, or nil.
func (s *Stream) Plain() *Format {
	if i := slices.IndexFunc(s.Formats, func(f Format) bool { return f.Packing == Packing{OctetAligned: f.Packing.OctetAligned} }); i >= 0 {
		return &s.Formats[i]
	}
	return nil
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

// Marshal writes the body of a call from origin (TS 24.379 10.2.1.1.2), or with a
// video stream that of MCVideo (TS 24.281 9.3.1.1.2). With a unicast address it is a
// private call's offer or answer (11.2.1.1.2; 10.3.1.1.2). All streams share one
// address, and each offers its first format.
func (d *Description) Marshal(origin netip.Addr, id uint32) ([]byte, error) {
	group := d.Endpoints()[0].Addr()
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
	service, title := "MCPTT", "speech"
	if d.MCVideo || d.Video.To.IsValid() {
		service, title = "MCVideo", "audio component of MCVideo"
	}
	if d.Audio.To.IsValid() {
		parameters := ""
		if d.Audio.Formats[0].Packing.OctetAligned {
			parameters = "octet-align=1"
		}
		body.WithMedia(d.Audio.media("audio", title, speechCodec, parameters, origin))
	}
	if d.Video.To.IsValid() {
		parameters := "profile-level-id=" + d.Video.Formats[0].Profile + ";packetization-mode=1"
		if title = "video"; group.IsMulticast() {
			title = "video component of MCVideo"
		}
		body.WithMedia(d.Video.media("video", title, videoCodec, parameters, origin))
	}
	if d.Control.IsValid() {
		control := &sdp.MediaDescription{MediaName: sdp.MediaName{
			Media: "application", Port: sdp.RangedPort{Value: int(d.Control.Port())}, Protos: []string{"udp"}, Formats: []string{service},
		}}
		parameters := fmt.Sprintf("mc_priority=%d", max(d.Priority, 1)) // the attribute needs one (TS 24.380 12.1.2.3)
		if d.Queueing {
			parameters = "mc_queueing;" + parameters
		}
		body.WithMedia(control.WithValueAttribute("fmtp", service+" "+parameters))
	}
	return body.Marshal()
}

func (s *Stream) media(kind, title, codec, parameters string, origin netip.Addr) *sdp.MediaDescription {
	format := strconv.Itoa(int(s.Formats[0].PayloadType))
	m := &sdp.MediaDescription{
		MediaName:  sdp.MediaName{Media: kind, Port: sdp.RangedPort{Value: int(s.To.Port())}, Protos: []string{"RTP", "AVP"}, Formats: []string{format}},
		MediaTitle: new(sdp.Information(title)),
		Attributes: make([]sdp.Attribute, 0, 3),
	}
	m.WithValueAttribute("rtpmap", format+" "+codec)
	if parameters != "" {
		m.WithValueAttribute("fmtp", format+" "+parameters)
	}
	for _, ssrc := range s.SSRCs {
		m.WithValueAttribute("ssrc", strconv.FormatUint(uint64(ssrc), 10)+" cname:"+origin.String())
	}
	return m
}

func family(a netip.Addr) string {
	if a.Is4() {
		return "IP4"
	}
	return "IP6"
}
