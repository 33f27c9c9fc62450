// Package console runs a UE for a person or a program. In go settings, files and
// typed commands; out comes a line, in words or JSON, for each event.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"os"
	"slices"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

// Options are the flags of shall ue, which docs/runtime.md describes.
type Options struct {
	Settings
	Interface, Local, Capture, Record, PlayerSDP string
	Play                                         []string
	FPS                                          float64
	In, Out                                      [2]uint16 // ports, by media.Kind
	Call, JSON                                   bool
	RecordLimit                                  int64 // in MiB, of all recordings together; 0 for DefaultRecordLimit
	// Transport, if set, takes the place of UDP on Interface.
	Transport transport.Transport
}

// Run serves until quit or until ctx is done, or with Call until that call has
// ended. If that call is refused, the error is ue.ErrRefused.
func Run(ctx context.Context, options Options, in io.Reader, out io.Writer) (err error) {
	config, err := options.Config()
	if err != nil {
		return err
	}
	c := &console{printer: newPrinter(ctx, out, config, options.JSON), Options: options, in: in}
	defer func() {
		for _, closer := range slices.Backward(c.closers) {
			err = errors.Join(err, closer())
		}
	}()
	if c.sources, err = c.openSources(&config); err != nil {
		return err
	}
	if err := config.Check(c.sources...); err != nil { // before any file is made
		return err
	}
	if config.Transport, err = c.openTransport(); err != nil {
		return err
	}
	if config.Sinks, err = c.openSinks(); err != nil {
		return err
	}
	if c.ue, err = ue.New(config); err != nil {
		return err
	}
	return c.run(ctx)
}

// openSources also takes video as a sign of MCVideo, if nothing else names the service.
func (c *console) openSources(config *ue.Config) ([]media.Source, error) {
	var sources []media.Source
	for _, path := range c.Play {
		file, err := media.File(path, c.FPS)
		if err != nil {
			return nil, err
		}
		sources = append(sources, file)
	}
	for kind, port := range c.In {
		if port == 0 {
			continue
		}
		if slices.Contains(c.Out[:], port) {
			return nil, fmt.Errorf("port %d is both an input and an output", port)
		}
		in, err := media.Listen(media.Kind(kind), port)
		if err != nil {
			return nil, err
		}
		sources, c.closers = append(sources, in), append(c.closers, in.Close)
	}
	video := c.Out[media.Video] != 0 || slices.ContainsFunc(sources, func(s media.Source) bool { return s.Kind() == media.Video })
	if video && config.Service == "" && config.Table == "" {
		config.Service = ue.MCVideo
	}
	return sources, nil
}

// openUDP gives a UE on loopback an address of its own, which others can work out.
func (c *console) openUDP() (*transport.UDP, error) {
	if c.Local == "" && c.Interface == "" {
		return transport.NewLoopback(c.user)
	}
	config := transport.UDPConfig{Interface: c.Interface}
	if c.Local != "" {
		var err error
		if config.Address, err = netip.ParseAddr(c.Local); err != nil {
			return nil, fmt.Errorf("--local %q: give an IP address with no port, such as 127.0.0.2", c.Local)
		}
	} else if iface, err := net.InterfaceByName(c.Interface); err == nil && iface.Flags&net.FlagLoopback != 0 {
		return transport.NewLoopback(c.user)
	}
	return transport.NewUDP(config)
}

func (c *console) openTransport() (transport.Transport, error) {
	if c.Transport == nil {
		udp, err := c.openUDP()
		if err != nil {
			return nil, err
		}
		c.Transport, c.closers = udp, append(c.closers, udp.Close)
	}
	if c.Capture == "" {
		return c.Transport, nil
	}
	tap, err := capture.NewTap(c.Transport, c.Capture, func(err error) { c.note("warning", "the capture has stopped: %v", err) })
	if err != nil {
		return nil, err
	}
	c.closers = append(c.closers, func() error {
		missed, err := tap.Close()
		if missed > 0 {
			c.note("warning", "%s lacks %d datagrams, which came faster than they could be saved", c.Capture, missed)
		}
		return err
	})
	return tap, nil
}

func (c *console) openSinks() ([]func(ue.Call) media.Sink, error) {
	var sinks []func(ue.Call) media.Sink
	if c.Record != "" {
		if err := os.MkdirAll(c.Record, 0o755); err != nil {
			return nil, fmt.Errorf("--record: %w", err)
		}
		sinks = append(sinks, newRecorder(c).open)
	}
	if c.Out == [2]uint16{} {
		if c.PlayerSDP != "" {
			return nil, errors.New("--player-sdp needs --audio-out or --video-out")
		}
		return sinks, nil
	}
	out, err := media.Forward(c.Out[media.Audio], c.Out[media.Video])
	if err != nil {
		return nil, err
	}
	if c.closers = append(c.closers, out.Close); c.PlayerSDP != "" {
		err = textfile.Write(c.PlayerSDP, []byte(out.SDP()), textfile.Marked("s=shall ue"))
	}
	return append(sinks, func(ue.Call) media.Sink { return out.Sink() }), err
}
