// Package compound finds the packets of floor and transmission control in a
// datagram of RTCP.
package compound

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pion/rtcp"

	"example.com/shall/internal/wire/demux"
)

// ErrProtected is the error for a datagram that SRTCP has encrypted.
var ErrProtected = errors.New("the packet is protected by SRTCP, and there is no key to read it")

// An SRTCP trailer is a word with the E flag and an index, perhaps a key identifier
// of 4 or 8 octets, and a tag of 10 (RFC 3711 3.4). That of AES-GCM is longer.
const shortestTrailer, longestClearTrailer = 14, 22

const appHead = 12

// Split returns those packets, and whether they came under SRTCP, unencrypted.
func Split(datagram []byte) (packets [][]byte, protected bool, err error) {
	packets, trailer, err := split(datagram)
	isApp := func(p []byte) bool { return rtcp.PacketType(p[1]) == rtcp.TypeApplicationDefined }
	switch {
	case err != nil:
		return nil, false, err
	case len(trailer) > 0 && (len(trailer) > longestClearTrailer || len(trailer)%4 != 2 || trailer[0]&0x80 != 0):
		return nil, true, ErrProtected
	case slices.ContainsFunc(packets, func(p []byte) bool { return isApp(p) && len(p) < appHead }):
		return nil, false, errors.New("an APP packet has no room for its name")
	}
	return slices.DeleteFunc(packets, func(p []byte) bool { return !isApp(p) || !ours(string(p[8:appHead])) }), len(trailer) > 0, nil
}

func ours(name string) bool { return name == "MCPT" || name[:3] == "MCV" }

// split returns the RTCP packets of a datagram, and what SRTCP has put after them.
// Encryption hides where a second packet starts, so that counts as trailer too.
func split(rest []byte) (packets [][]byte, trailer []byte, err error) {
	if len(rest) == 0 {
		return nil, nil, errors.New("the datagram is empty")
	}
	for len(rest) > 0 {
		var h rtcp.Header
		err := h.Unmarshal(rest)
		size := 4 * (int(h.Length) + 1)
		switch {
		case err != nil:
		case demux.Of(rest) != demux.RTCP:
			err = fmt.Errorf("%d is no RTCP packet type", h.Type)
		case size > len(rest):
			err = fmt.Errorf("an RTCP packet needs %d octets and has %d", size, len(rest))
		default:
			packets, rest = append(packets, rest[:size]), rest[size:]
			continue
		}
		if len(packets) == 0 || len(rest) < shortestTrailer || h.Type == rtcp.TypeApplicationDefined && ours(string(rest[8:12])) {
			return nil, nil, err
		}
		break
	}
	return packets, rest, nil
}
