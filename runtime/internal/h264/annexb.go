// Package h264 cuts an H.264 Annex B stream into pictures, and carries them in
// the RTP payload format of RFC 6184, non-interleaved.
package h264

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"

	"github.com/bluenviron/mediacommon/v2/pkg/bits"
	codec "github.com/bluenviron/mediacommon/v2/pkg/codecs/h264"
)

// MaxPicture bounds one access unit, in octets.
const MaxPicture = 4 << 20

// NAL unit types.
const (
	typeSlice     = 1
	typeIDR       = 5
	typeSEI       = 6
	typeSPS       = 7
	typePPS       = 8
	typeDelimiter = 9
	typeSTAPA     = 24
	typeFUA       = 28
)

var (
	startCode = []byte{0, 0, 1}
	errLarge  = fmt.Errorf("an H.264 picture is larger than the limit of %d MiB", MaxPicture>>20)
)

func unitType(unit []byte) byte { return unit[0] & 31 }

func isSlice(unit []byte) bool { return unitType(unit) >= typeSlice && unitType(unit) <= typeIDR }

func appendUnit(picture, unit []byte) []byte { return append(append(picture, 0, 0, 0, 1), unit...) }

// units yields the NAL units of Annex B data.
func units(data []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for unit := range bytes.SplitSeq(data, startCode) {
			if unit = bytes.TrimRight(unit, "\x00"); len(unit) > 0 && !yield(unit) {
				return
			}
		}
	}
}

// Detect reports whether data starts as an Annex B stream does.
func Detect(data []byte) bool {
	rest := bytes.TrimLeft(data, "\x00")
	return len(data)-len(rest) >= 2 && len(rest) >= 2 && rest[0] == 1 && rest[1]&0x80 == 0 &&
		unitType(rest[1:]) >= typeSlice && unitType(rest[1:]) <= typeDelimiter
}

// Pictures yields the access units of a stream, in Annex B form.
func Pictures(r io.Reader) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		s := bufio.NewScanner(r)
		s.Buffer(make([]byte, 64<<10), MaxPicture)
		s.Split(splitUnit)
		var picture []byte
		hasSlice := false
		for s.Scan() {
			unit := bytes.TrimRight(s.Bytes(), "\x00")
			if len(unit) == 0 {
				continue
			}
			if hasSlice && opensPicture(unit) {
				if !yield(picture, nil) {
					return
				}
				picture, hasSlice = nil, false
			}
			if picture = appendUnit(picture, unit); len(picture) > MaxPicture {
				yield(nil, errLarge)
				return
			}
			hasSlice = hasSlice || isSlice(unit)
		}
		switch err := s.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			yield(nil, errLarge)
		case err != nil:
			yield(nil, err)
		case hasSlice:
			yield(picture, nil)
		}
	}
}

func splitUnit(data []byte, atEOF bool) (int, []byte, error) {
	if i := bytes.Index(data, startCode); i >= 0 {
		return i + len(startCode), data[:i], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// opensPicture reports whether a unit that follows a slice belongs to the next
// picture. A slice does if its first macroblock is number 0, coded as a 1 bit.
func opensPicture(unit []byte) bool {
	t := unitType(unit)
	if t == typeSlice || t == typeIDR {
		return len(unit) > 1 && unit[1]&0x80 != 0
	}
	return t >= typeSEI && t <= typeDelimiter
}

// Rate returns the pictures per second that a picture's sequence parameter set
// declares, or 0.
func Rate(picture []byte) float64 {
	for unit := range units(picture) {
		var sps codec.SPS
		if unitType(unit) == typeSPS && sps.Unmarshal(unit) == nil {
			return sps.FPS()
		}
	}
	return 0
}

// Profile returns the profile-level-id of a picture's sequence parameter set, or "".
func Profile(picture []byte) string {
	for unit := range units(picture) {
		if unitType(unit) == typeSPS && len(unit) >= 4 {
			return hex.EncodeToString(unit[1:4])
		}
	}
	return ""
}

// Parameters remembers a stream's latest parameter sets, so that a decoder can
// start at any key frame. The zero value is ready for use.
type Parameters struct{ sps, pps map[uint8][]byte } // by identifier

// longestSet bounds what a peer can make Parameters keep.
const longestSet = 4096

// Learn notes a parameter set that came by another way, such as SDP.
func (p *Parameters) Learn(unit []byte) {
	sets, at := &p.pps, 8 // the identifier's place, in bits
	if unitType(unit) == typeSPS {
		sets, at = &p.sps, 32
	} else if unitType(unit) != typePPS {
		return
	}
	if 8*len(unit) <= at || len(unit) > longestSet {
		return
	}
	if *sets == nil {
		*sets = map[uint8][]byte{}
	}
	id, _ := bits.ReadGolombUnsigned(unit, &at) // one that cannot be read counts as 0
	(*sets)[uint8(id)] = bytes.Clone(unit)
}

// Complete puts the parameter sets before a key frame that lacks them, and
// reports whether a decoder can start at the picture.
func (p *Parameters) Complete(picture []byte) (whole []byte, entry bool) {
	var seen [32]bool
	for unit := range units(picture) {
		seen[unitType(unit)] = true
		p.Learn(unit)
	}
	if entry = seen[typeSPS] && seen[typePPS]; entry || !seen[typeIDR] || len(p.sps) == 0 || len(p.pps) == 0 {
		return picture, entry
	}
	for _, sets := range [...]map[uint8][]byte{p.sps, p.pps} {
		for _, id := range slices.Sorted(maps.Keys(sets)) {
			whole = appendUnit(whole, sets[id])
		}
	}
	for unit := range units(picture) {
		if unitType(unit) != typeDelimiter { // which may only come first
			whole = appendUnit(whole, unit)
		}
	}
	return whole, true
}
