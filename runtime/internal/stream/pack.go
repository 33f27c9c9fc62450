// Package stream turns frames of speech or video into RTP packets, and packets
// that may be lost, repeated or out of order back into frames.
package stream

import (
	"time"

	"github.com/pion/rtp"

	"example.com/shall/runtime/internal/amrwb"
	"example.com/shall/runtime/internal/h264"
)

// rate returns the RTP clock in ticks per millisecond.
func rate(video bool) time.Duration {
	if video {
		return 90
	}
	return 16
}

// Packer makes the packets of one stream. Set its fields, then call Pack.
type Packer struct {
	Video        bool // H.264, not AMR-WB
	OctetAligned bool // of AMR-WB
	PayloadType  uint8
	SSRC         uint32
	Sequence     uint16 // of the next packet
	Epoch        uint32 // the timestamp of time 0

	talking    bool
	parameters h264.Parameters
}

// Pack returns the packets of the frame that is due at a given time. A frame of
// NO_DATA has none (RFC 4867 4.3.2).
func (p *Packer) Pack(at time.Duration, frame []byte) ([][]byte, error) {
	var payloads [][]byte
	marked := true // video marks the end of a picture, speech the start of a talk spurt
	if p.Video {
		frame, _ = p.parameters.Complete(frame)
		payloads = h264.Pack(frame)
	} else {
		payload, err := amrwb.Pack(frame, p.OctetAligned)
		if err != nil {
			return nil, err
		}
		if !amrwb.Empty(frame) {
			payloads = [][]byte{payload}
		}
		marked, p.talking = amrwb.Speech(frame) && !p.talking, amrwb.Speech(frame)
	}
	timestamp := p.Epoch + uint32((at*rate(p.Video)+time.Millisecond/2)/time.Millisecond)
	packets := make([][]byte, len(payloads))
	for i, payload := range payloads {
		packet := rtp.Packet{Payload: payload, Header: rtp.Header{
			Version: 2, Marker: marked && i == len(payloads)-1, PayloadType: p.PayloadType,
			SequenceNumber: p.Sequence, Timestamp: timestamp, SSRC: p.SSRC,
		}}
		p.Sequence++
		var err error
		if packets[i], err = packet.Marshal(); err != nil {
			return nil, err
		}
	}
	return packets, nil
}
