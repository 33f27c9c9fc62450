// Package capture reads the UDP datagrams of a pcap or pcapng file, and writes
// datagrams to a pcap file.
package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// Datagram is a UDP datagram in a capture.
type Datagram struct {
	Frame     int // from 1, as Wireshark counts; of the fragment that completed it
	Time      time.Time
	Interface int    // of a pcapng file; each may have a clock of its own
	ID        uint16 // IPv4's identification, which a copy keeps
	From, To  netip.AddrPort
	Data      []byte // valid only during the visit
	Cut       bool   // the capture kept only the start of Data
}

// Summary is what a capture held.
type Summary struct {
	Frames      int
	First, Last time.Time
	Warnings    []string // what could not be read
	// Rewinds are the times that an interface passed through twice: its clock was
	// set back, or captures were joined end to end.
	Rewinds []Span
}

// Span is a stretch of time.
type Span struct{ From, To time.Time }

// Frames of one interface may be out of order by this much, as several processors queue them.
const disorder = time.Second

// mostRewinds bounds Summary.Rewinds. The last grows to cover any more.
const mostRewinds = 64

func (s *Summary) rewind(from, to time.Time) {
	if len(s.Rewinds) < mostRewinds {
		s.Rewinds = append(s.Rewinds, Span{from, to})
	} else {
		s.Rewinds[mostRewinds-1] = Span{s.First, s.Last}
	}
}

// Read calls visit for each UDP datagram, in the order of the file. A file that is cut short, as a killed
// recorder leaves it, is read up to the cut, with a warning.
func Read(r io.Reader, visit func(Datagram)) (Summary, error) {
	var sum Summary
	next, err := open(bufio.NewReaderSize(r, 1<<16))
	if err != nil {
		return sum, err
	}
	d, latest := &decoder{unread: map[string]int{}}, map[int]time.Time{}
	for {
		data, info, link, err := next()
		if errors.Is(err, io.ErrUnexpectedEOF) {
			sum.Warnings = append(sum.Warnings, fmt.Sprintf("the file ends in the middle of frame %d", sum.Frames+1))
			break
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return sum, fmt.Errorf("frame %d: the file is damaged: %w", sum.Frames+1, err)
		}
		if sum.Frames++; sum.Frames == 1 || info.Timestamp.Before(sum.First) {
			sum.First = info.Timestamp
		}
		if info.Timestamp.After(sum.Last) {
			sum.Last = info.Timestamp
		}
		if was := latest[info.InterfaceIndex]; was.Sub(info.Timestamp) > disorder {
			sum.rewind(info.Timestamp, was)
		}
		latest[info.InterfaceIndex] = info.Timestamp
		if datagram, ok := d.decode(data, link, Datagram{Frame: sum.Frames, Time: info.Timestamp, Interface: info.InterfaceIndex}); ok {
			visit(datagram)
		}
	}
	for _, why := range slices.Sorted(maps.Keys(d.unread)) {
		problem := fmt.Sprintf("%d frames %s", d.unread[why], why)
		if d.unknownLinks == sum.Frames {
			return sum, errors.New(problem)
		}
		sum.Warnings = append(sum.Warnings, problem)
	}
	if n := d.fragments.incomplete(); n > 0 {
		sum.Warnings = append(sum.Warnings, fmt.Sprintf("fragmented datagrams that lack a fragment: %d", n))
	}
	return sum, nil
}

type frameReader func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error)

func open(r *bufio.Reader) (frameReader, error) {
	const notCapture = "not a pcap or pcapng file (%w)"
	magic, _ := r.Peek(4) // a shorter file fails below
	if bytes.HasPrefix(magic, []byte{0x1F, 0x8B}) {
		z, err := gzip.NewReader(r)
		if err != nil {
			return nil, fmt.Errorf(notCapture, err)
		}
		r = bufio.NewReader(z)
		magic, _ = r.Peek(4)
	}
	if string(magic) != "\n\r\r\n" {
		old, err := pcapgo.NewReader(r)
		if err != nil {
			return nil, fmt.Errorf(notCapture, err)
		}
		old.SetSnaplen(1 << 18) // Wireshark's limit; the header's own may be anything
		return func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error) {
			data, info, err := old.ZeroCopyReadPacketData()
			if errors.Is(err, io.EOF) && info.CaptureLength > 0 {
				err = io.ErrUnexpectedEOF
			}
			return data, info, old.LinkType(), err
		}, nil
	}
	ng, err := pcapgo.NewNgReader(r, pcapgo.NgReaderOptions{WantMixedLinkType: true, SkipUnknownVersion: true})
	if err != nil {
		return nil, fmt.Errorf(notCapture, err)
	}
	return func() (data []byte, info gopacket.CaptureInfo, link layers.LinkType, err error) {
		if data, info, err = ng.ZeroCopyReadPacketData(); err == nil {
			link, _ = info.AncillaryData[0].(layers.LinkType)
		}
		return data, info, link, err
	}, nil
}
