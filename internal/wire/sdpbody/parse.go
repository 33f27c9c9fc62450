package sdpbody

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

// section is the session's lines, or those of one m=.
type section struct {
	media        []string // the words of m=
	address      string
	rtpmap, fmtp map[string]string // by format
	ssrcs        []uint32
	keys         bool // it has keys for SRTP
}

// Parse reads a body, taking of each kind the first stream that we can unpack. It
// does not judge the addresses: the caller must, before it uses them.
//
// Only the lines that we use are looked into, so no other can lose a call.
// pion/sdp refuses bandwidths, media and transports that it does not know.
func Parse(text string) (*Description, error) {
	sections, err := split(text)
	if err != nil {
		return nil, err
	}
	d, session := &Description{}, sections[0]
	for _, m := range sections[1:] {
		if len(m.media) < 3 {
			return nil, errors.New("sdp: an m= line needs a kind, a port and a transport")
		}
		kind := strings.ToLower(m.media[0])
		stream, codec := &d.Audio, speechCodec
		if kind == "video" {
			stream, codec = &d.Video, videoCodec
		}
		control := kind == "application" && !d.Control.IsValid() && slices.ContainsFunc(m.media[3:], func(format string) bool {
			return strings.EqualFold(format, "MCPTT") || strings.EqualFold(format, "MCVideo")
		})
		if !control && (kind != "audio" && kind != "video" || len(stream.Formats) > 0) {
			continue
		}
		switch to, err := m.endpoint(session); {
		case err != nil:
			return nil, err
		case !to.IsValid():
		case control:
			d.Control = to
			for _, format := range m.media[3:] { // the grammar parts parameters with colons, and peers with semicolons
				d.Queueing = d.Queueing || slices.Contains(strings.FieldsFunc(m.fmtp[format], func(r rune) bool { return r == ':' || r == ';' }), "mc_queueing")
			}
		default:
			d.Keyed = d.Keyed || m.keys || session.keys
			if s := m.stream(to, codec, session.keys); len(s.Formats) > 0 || !stream.To.IsValid() {
				*stream = s
			}
		}
	}
	if !d.Audio.To.IsValid() && !d.Video.To.IsValid() {
		return nil, errors.New("sdp: no audio or video stream")
	}
	return d, nil
}

func split(text string) ([]*section, error) {
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' || r == 0 })
	if len(lines) == 0 || strings.TrimSpace(lines[0]) != "v=0" {
		return nil, errors.New("sdp: the first line is not v=0")
	}
	s := &section{}
	sections := []*section{s}
	for _, line := range lines {
		key, value, _ := strings.Cut(line, "=")
		if key == "a" {
			key, value, _ = strings.Cut(value, ":")
			key = "a=" + strings.ToLower(key)
		}
		switch words := strings.Fields(value); {
		case key == "m":
			s = &section{media: words, rtpmap: map[string]string{}, fmtp: map[string]string{}}
			sections = append(sections, s)
		case key == "c" && len(words) >= 3: // later ones are further layers (RFC 4566 5.7)
			s.address = cmp.Or(s.address, words[2])
		case key == "a=crypto", key == "a=key-mgmt":
			s.keys = true
		case s.media == nil || len(words) == 0:
		case key == "a=rtpmap":
			s.rtpmap[words[0]] = strings.Join(words[1:], "")
		case key == "a=fmtp":
			s.fmtp[words[0]] += strings.Join(words[1:], "") + ";"
		case key == "a=ssrc":
			if ssrc, err := strconv.ParseUint(words[0], 10, 32); err == nil && !slices.Contains(s.ssrcs, uint32(ssrc)) {
				s.ssrcs = append(s.ssrcs, uint32(ssrc))
			}
		}
	}
	return sections, nil
}

// endpoint returns the first of a range of addresses or ports, and the zero value
// for a stream that is turned off.
func (m *section) endpoint(session *section) (none netip.AddrPort, _ error) {
	number, _, _ := strings.Cut(m.media[1], "/")
	port, err := strconv.ParseUint(number, 10, 16)
	if err != nil {
		return none, fmt.Errorf("sdp: m= holds %.20q, which is not a port", number)
	} else if port == 0 {
		return none, nil
	}
	host, _, _ := strings.Cut(cmp.Or(m.address, session.address), "/")
	if host == "" {
		return none, errors.New("sdp: no c= line with an address")
	}
	addr, err := netip.ParseAddr(host)
	if err != nil {
		return none, fmt.Errorf("sdp: c= holds %.60q, which is not an IP address", host)
	}
	return netip.AddrPortFrom(addr.Unmap(), uint16(port)), nil
}

// stream keeps the payload types that are the given codec. A dynamic type with no
// rtpmap counts as that codec, since a body may have a=fmtp alone.
func (m *section) stream(to netip.AddrPort, codec string, sessionKeys bool) Stream {
	s := Stream{To: to, SSRCs: m.ssrcs, Unsupported: "no format"}
	if transport := strings.ToUpper(m.media[2]); transport != "RTP/AVP" && transport != "RTP/AVPF" {
		s.Unsupported = m.media[2]
		return s
	} else if m.keys || sessionKeys {
		s.Unsupported = "protected by SRTP"
		return s
	}
	for _, word := range m.media[3:] {
		number, err := strconv.ParseUint(word, 10, 7)
		f, name := Format{PayloadType: uint8(number)}, m.rtpmap[word]
		rest, same := strings.CutPrefix(strings.ToUpper(cmp.Or(name, codec))+"/", codec+"/")
		channels, _ := strconv.Atoi(cmp.Or(strings.TrimSuffix(rest, "/"), "1"))
		switch {
		case err != nil, name == "" && number < 96:
			s.Unsupported = "payload type " + word
		case !same || channels < 1 || channels > 6:
			s.Unsupported = name
		case s.Format(f.PayloadType) == nil:
			f.Packing.ExtraChannels = channels - 1
			if s.Unsupported = f.readParameters(m.fmtp[word]); s.Unsupported == "" {
				s.Formats = append(s.Formats, f)
			}
		}
	}
	if len(s.Formats) > 0 {
		s.Unsupported = ""
	}
	return s
}

// readParameters returns the parameter that we cannot obey, if there is one.
func (f *Format) readParameters(list string) (unsupported string) {
	p := &f.Packing
	for parameter := range strings.SplitSeq(list, ";") {
		key, value, _ := strings.Cut(parameter, "=")
		switch on := value != "0"; strings.ToLower(key) {
		case "octet-align":
			p.OctetAligned = on
		case "crc":
			p.CRC = on
		case "robust-sorting":
			p.Sorted = on
		case "interleaving":
			p.Interleaved = on
		case "profile-level-id":
			f.Profile = value
		case "packetization-mode":
			if value == "2" {
				return parameter
			}
		case "sprop-parameter-sets":
			for set := range strings.SplitSeq(value, ",") {
				if unit, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(set, "=")); err == nil && len(unit) > 0 {
					f.ParameterSets = append(f.ParameterSets, unit)
				}
			}
		}
	}
	p.OctetAligned = p.OctetAligned || p.CRC || p.Sorted || p.Interleaved
	return ""
}
