package capture

import (
	"bytes"
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// Fragments are forgotten after this long, as a host forgets them, or when too many are held.
const (
	fragmentLife = 30 * time.Second
	mostPieces   = 1 << 14
)

// fragments joins IP fragments. gopacket's defragmenters mix up the senders of
// IPv6, and are upset by the copies that a capture may hold.
type fragments struct {
	pending   map[fragmented]*partial
	pieces    int
	abandoned int
}

type fragmented struct {
	from, to netip.Addr
	id       uint32
	iface    int
}

type partial struct {
	began    time.Time
	pieces   []piece // by offset
	protocol layers.IPProtocol
	joined   bool // once; a piece that comes now is a copy
}

type piece struct {
	offset int
	more   bool
	data   []byte
}

// add returns the payload that a piece completes, if it does.
func (fs *fragments) add(key fragmented, at time.Time, protocol layers.IPProtocol, next piece) ([]byte, layers.IPProtocol, bool) {
	if fs.pieces++; fs.pending == nil || fs.pieces > mostPieces {
		*fs = fragments{pending: map[fragmented]*partial{}, abandoned: fs.incomplete()}
	}
	p := fs.pending[key]
	if p == nil || at.Sub(p.began).Abs() > fragmentLife {
		if p != nil && !p.joined {
			fs.abandoned++
		}
		p = &partial{began: at}
		fs.pending[key] = p
	}
	if next.offset == 0 {
		p.protocol = protocol
	}
	i, _ := slices.BinarySearchFunc(p.pieces, next.offset, func(p piece, offset int) int { return cmp.Compare(p.offset, offset) })
	next.data = bytes.Clone(next.data)
	p.pieces = slices.Insert(p.pieces, i, next)
	size := 0
	for n, last := range p.pieces {
		if last.offset > size {
			break
		}
		if size = max(size, last.offset+len(last.data)); !last.more {
			whole := make([]byte, size)
			for _, part := range p.pieces[:n+1] {
				copy(whole[part.offset:], part.data)
			}
			fs.pieces -= len(p.pieces) - 1 // one stands for the record of it
			p.pieces, p.joined = nil, true
			return whole, p.protocol, true
		}
	}
	return nil, 0, false
}

func (fs *fragments) incomplete() int {
	n := fs.abandoned
	for _, p := range fs.pending {
		if !p.joined {
			n++
		}
	}
	return n
}
