// Package demux tells apart the protocols that may share a media port.
package demux

// Protocol is what a datagram claims to be, by its first octets.
type Protocol int

// The protocols.
const (
	Unknown Protocol = iota
	RTP
	RTCP      // floor control among it
	KeepAlive // an empty datagram or STUN (RFC 6263)
)

// Of returns a datagram's protocol (RFC 5761 4, RFC 7983).
func Of(data []byte) Protocol {
	const stunCookie = "\x21\x12\xA4\x42"
	switch {
	case len(data) == 0, len(data) >= 20 && data[0] < 4 && string(data[4:8]) == stunCookie:
		return KeepAlive
	case len(data) < 2 || data[0]>>6 != 2:
		return Unknown
	case data[1] >= 192 && data[1] <= 223:
		return RTCP
	}
	return RTP
}
