package capture

import (
	"bytes"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"sync"
	"time"

	"example.com/shall/runtime/transport"
)

// tapQueue is how many datagrams may wait for the disk.
const tapQueue = 4096

// Tap is a transport that records what passes through another. The traffic never
// waits for the disk, and goes on if the disk fails.
type Tap struct {
	transport.Transport
	done chan error

	mu     sync.Mutex
	queue  chan Datagram // nil once closed
	missed int
}

// NewTap starts a pcap file, which must not yet hold anything. If writing fails
// later, the file keeps its whole frames, and failed is called once.
func NewTap(inner transport.Transport, path string, failed func(error)) (*Tap, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		return nil, fmt.Errorf("%s: exists, and a capture is never overwritten; move it or choose another name", path)
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		return nil, err
	}
	w, err := NewWriter(&wholeWrites{file: f})
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	queue := make(chan Datagram, tapQueue)
	t := &Tap{Transport: inner, queue: queue, done: make(chan error, 1)}
	go func() {
		var err error
		for d := range queue {
			if err == nil {
				if err = w.Write(d); err != nil {
					failed(err)
				}
			}
		}
		t.done <- f.Close()
	}()
	return t, nil
}

// wholeWrites takes back a write that the disk took only part of.
type wholeWrites struct {
	file *os.File
	size int64
}

func (w *wholeWrites) Write(p []byte) (int, error) {
	if _, err := w.file.Write(p); err != nil {
		_ = w.file.Truncate(w.size) // a pipe cannot, and Read copes with a cut frame
		return 0, err
	}
	w.size += int64(len(p))
	return len(p), nil
}

// Join implements transport.Transport. Echoes are left out: Send recorded them.
func (t *Tap) Join(group netip.AddrPort, deliver func(transport.Datagram)) (func(), error) {
	self, err := t.Source(group.Addr())
	if err != nil {
		return nil, err
	}
	return t.Transport.Join(group, func(d transport.Datagram) {
		if d.From != self {
			t.record(d)
		}
		deliver(d)
	})
}

// Send implements transport.Transport.
func (t *Tap) Send(d transport.Datagram) (err error) {
	if d.From, err = t.Source(d.To.Addr()); err != nil {
		return err
	}
	if err = t.Transport.Send(d); err == nil {
		t.record(d)
	}
	return err
}

func (t *Tap) record(d transport.Datagram) {
	t.mu.Lock()
	defer t.mu.Unlock()
	select {
	case t.queue <- Datagram{Time: time.Now(), From: d.From, To: d.To, Data: bytes.Clone(d.Data)}:
	default:
		t.missed++
	}
}

// Close finishes the file, and returns how many datagrams came too fast to be
// recorded. It leaves the inner transport open.
func (t *Tap) Close() (missed int, err error) {
	t.mu.Lock()
	close(t.queue)
	t.queue, missed = nil, t.missed
	t.mu.Unlock()
	return missed, <-t.done
}
