package media

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/pion/rtp"

	"example.com/shall/internal/wire/demux"
	"example.com/shall/internal/wire/sdpbody"
	"example.com/shall/runtime/internal/h264"
	"example.com/shall/runtime/internal/stream"
)

const (
	inputIdle  = 2 * time.Second // without a frame, after which a transmission is complete
	inputQueue = 256             // frames
)

// Input is a [Source] fed with RTP on a loopback port: octet-aligned AMR-WB, or
// H.264, as ffmpeg and GStreamer send them. What comes outside a call is
// dropped. A transmission is complete two seconds after its last frame.
type Input struct {
	kind Kind
	conn *net.UDPConn
	done chan struct{}

	mu      sync.Mutex
	frames  chan Frame // of the transmission in progress, or nil
	profile string
}

// Listen opens a port of 127.0.0.1, or any free one if port is 0.
func Listen(kind Kind, port uint16) (*Input, error) {
	conn, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(loopback(port)))
	if err != nil {
		return nil, fmt.Errorf("open the %s input: %w", kind, err)
	}
	_ = conn.SetReadBuffer(1 << 20) // the system's default will do
	in := &Input{kind: kind, conn: conn, done: make(chan struct{})}
	go in.read()
	return in, nil
}

func loopback(port uint16) netip.AddrPort {
	return netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), port)
}

// Port returns the port that is open.
func (in *Input) Port() uint16 { return uint16(in.conn.LocalAddr().(*net.UDPAddr).Port) }

// Kind implements [Source].
func (in *Input) Kind() Kind { return in.kind }

// read unpacks all the time, so that a call can use parameter sets sent before it.
func (in *Input) read() {
	defer close(in.done)
	var (
		unpacker *stream.Unpacker
		ssrc     uint32
		began    = time.Now()
	)
	for buf := make([]byte, 1<<16); ; {
		n, err := in.conn.Read(buf)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		var p rtp.Packet
		if err != nil || p.Unmarshal(buf[:n]) != nil || demux.Of(buf[:n]) != demux.RTP || p.PayloadType < 96 {
			continue
		}
		if unpacker == nil || p.SSRC != ssrc { // the encoder has been started again
			offset := time.Since(began)
			ssrc, unpacker = p.SSRC, &stream.Unpacker{
				Video: in.kind == Video,
				Emit:  func(at time.Duration, data []byte) { in.offer(Frame{in.kind, offset + at, data}) },
			}
		}
		_ = unpacker.Add(&p, sdpbody.Packing{OctetAligned: true}) // a bad packet costs only its own frames
	}
}

func (in *Input) offer(f Frame) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if f.Kind == Video {
		in.profile = cmp.Or(h264.Profile(f.Data), in.profile)
	}
	select {
	case in.frames <- f:
	default:
	}
}

// Profile implements [Profiled], from the video that has come so far.
func (in *Input) Profile() string {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.profile
}

// Frames implements [Source]. A new transmission takes the input from an older one.
func (in *Input) Frames(ctx context.Context) iter.Seq2[Frame, error] {
	return func(yield func(Frame, error) bool) {
		frames := make(chan Frame, inputQueue)
		in.mu.Lock()
		in.frames = frames
		in.mu.Unlock()
		defer func() {
			in.mu.Lock()
			defer in.mu.Unlock()
			if in.frames == frames {
				in.frames = nil
			}
		}()
		var (
			idle  <-chan time.Time
			shift time.Duration // makes the first frame due as it arrives
		)
		for began := time.Now(); ; idle = time.After(inputIdle) {
			select {
			case f := <-frames:
				if idle == nil {
					shift = time.Since(began) - f.Time
				}
				if f.Time += shift; !yield(f, nil) {
					return
				}
			case <-idle:
				return
			case <-ctx.Done():
				return
			case <-in.done:
				return
			}
		}
	}
}

// Close closes the port, which completes a transmission in progress.
func (in *Input) Close() error {
	err := in.conn.Close()
	<-in.done
	return err
}
