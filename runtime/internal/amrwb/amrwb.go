// Package amrwb converts AMR-WB frames between the storage format and the two
// RTP payload formats of RFC 4867.
//
//	stored frame:        0 FT(4) Q 0 0 | speech bits, padded to an octet
//	bandwidth-efficient: CMR(4) | F FT(4) Q, for each frame | speech bits, unpadded
//	octet-aligned:       the same, with each part padded to an octet
//	with its options:    CMR | ILL(4) ILP(4) | the entries | a CRC for each frame | speech
package amrwb

import (
	"errors"
	"fmt"
	"time"

	"example.com/shall/internal/wire/sdpbody"
)

// Facts of the codec.
const (
	Magic    = "#!AMR-WB\n" // opens a file
	Duration = 20 * time.Millisecond
	NoData   = 15<<3 | 1<<2 // the whole of a stored frame that holds nothing
)

// speechBits is the length of each frame type, or -1 for a reserved one.
var speechBits = [16]int{132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0}

func frameType(header byte) int { return int(header >> 3 & 15) }

// Size returns the length of the stored frame that starts with header.
func Size(header byte) (int, error) {
	bits := speechBits[frameType(header)]
	if bits < 0 {
		return 0, fmt.Errorf("frame type %d is not AMR-WB", frameType(header))
	}
	return 1 + (bits+7)/8, nil
}

// Speech reports whether a stored frame holds speech, not comfort noise or nothing.
func Speech(frame []byte) bool { return frameType(frame[0]) <= 8 }

// Empty reports whether a stored frame is NO_DATA.
func Empty(frame []byte) bool { return frameType(frame[0]) == frameType(NoData) }

// Pack returns the RTP payload for one stored frame.
func Pack(frame []byte, octetAligned bool) ([]byte, error) {
	if len(frame) == 0 {
		return nil, errors.New("an AMR-WB frame is empty")
	}
	size, err := Size(frame[0])
	if err != nil {
		return nil, err
	}
	if len(frame) != size {
		return nil, fmt.Errorf("an AMR-WB frame of type %d needs %d octets and has %d", frameType(frame[0]), size, len(frame))
	}
	const noModeRequest = 0xF0
	entry := frame[0] & 0x7C
	if octetAligned {
		return append([]byte{noModeRequest, entry}, frame[1:]...), nil
	}
	bits := speechBits[frameType(entry)]
	out := append(make([]byte, 0, size+1), noModeRequest|entry>>4, entry<<4)
	for _, b := range frame[1:] {
		out[len(out)-1] |= b >> 2
		out = append(out, b<<6)
	}
	return trim(out, 10+bits), nil
}

// trim keeps the first bits of b and pads them with zeros.
func trim(b []byte, bits int) []byte {
	if b = b[:(bits+7)/8]; bits%8 != 0 {
		b[len(b)-1] &= 0xFF << (8 - bits%8)
	}
	return b
}

// maxFrames bounds the frames of one packet. No datagram holds more of speech.
const maxFrames = 500

// Unpack returns the stored frames of an RTP payload's first channel, 20 ms apart.
// NO_DATA stands for those that interleaving has put in other packets.
func Unpack(payload []byte, p sdpbody.Packing) ([][]byte, error) {
	r := &reader{payload: payload, aligned: p.OctetAligned}
	r.skip(4)
	between := 0
	if p.Interleaved {
		if between = int(r.octet(r.at) >> 4); int(r.octet(r.at)&15) > between {
			return nil, errors.New("the AMR-WB interleaving index is past its length")
		}
		r.skip(8)
	}
	frames, err := r.contents()
	if err != nil {
		return nil, err
	}
	for _, frame := range frames {
		if p.CRC && speechBits[frameType(frame[0])] > 0 {
			r.skip(8) // UDP has checked the whole packet
		}
	}
	if p.Sorted {
		r.sorted(frames)
	} else {
		r.speech(frames)
	}
	if need := (r.at + 7) / 8; need != len(payload) {
		return nil, fmt.Errorf("the AMR-WB payload needs %d octets and has %d", need, len(payload))
	}
	var first [][]byte
	for i := 0; i < len(frames); i += 1 + p.ExtraChannels {
		for range min(i, 1) * between {
			first = append(first, []byte{NoData})
		}
		first = append(first, trim(frames[i], 8+speechBits[frameType(frames[i][0])]))
	}
	return first, nil
}

// reader reads a payload by bits, and zeros past its end.
type reader struct {
	payload []byte
	aligned bool
	at      int
}

func (r *reader) skip(bits int) {
	if r.at += bits; r.aligned {
		r.at = (r.at + 7) &^ 7
	}
}

func (r *reader) octet(bit int) byte {
	var two [2]byte
	copy(two[:], r.payload[min(bit/8, len(r.payload)):])
	return two[0]<<(bit%8) | two[1]>>(8-bit%8)
}

// contents returns a frame for each entry of the table of contents, with its speech still zero.
func (r *reader) contents() (frames [][]byte, _ error) {
	for more := true; more; r.skip(6) {
		if r.at+6 > 8*len(r.payload) || len(frames) == maxFrames {
			return nil, errors.New("the AMR-WB table of contents does not end")
		}
		entry := r.octet(r.at)
		size, err := Size(entry)
		if err != nil {
			return nil, err
		}
		frame := make([]byte, size)
		frame[0] = entry & 0x7C
		frames, more = append(frames, frame), entry&0x80 != 0
	}
	return frames, nil
}

func (r *reader) speech(frames [][]byte) {
	for _, frame := range frames {
		for i := range frame[1:] {
			frame[1+i] = r.octet(r.at + 8*i)
		}
		r.skip(speechBits[frameType(frame[0])])
	}
}

// sorted reads the first octet of every frame, then the second, and so on (RFC 4867 4.4.4).
func (r *reader) sorted(frames [][]byte) {
	for i, before := 1, -1; r.at != before; i++ {
		before = r.at
		for _, frame := range frames {
			if i < len(frame) {
				frame[i] = r.octet(r.at)
				r.skip(8)
			}
		}
	}
}
