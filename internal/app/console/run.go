// Package console runs a UE for a person or a program. In go settings, files and
// typed commands; out comes a line, in words or JSON, for each event.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

// Options are the flags of shall ue, which docs/runtime.md describes.
type Options struct {
	Settings
	Interface, Capture, Record, PlayerSDP string
	Play                                  []string
	FPS                                   float64
	In, Out                               [2]uint16 // ports, by media.Kind
	Call, JSON                            bool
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

func (c *console) openTransport() (transport.Transport, error) {
	if c.Transport == nil {
		udp, err := transport.NewUDP(transport.UDPConfig{Interface: c.Interface})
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
		sinks = append(sinks, func(call ue.Call) media.Sink { // the name holds no text of the peer's
			name := fmt.Sprintf("%s-%04X", time.Now().Format("20060102-150405"), call.ID)
			return reportedRecording{media.Record(filepath.Join(c.Record, name)), call, c}
		})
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

// reportedRecording tells the user of its files once they are complete.
type reportedRecording struct {
	*media.Recording
	call    ue.Call
	console *console
}

func (r reportedRecording) Close() error {
	err := r.Recording.Close()
	for _, path := range r.Files() {
		line := lineOf(ue.Event{Kind: "recorded", Group: r.call.Group, Call: r.call, Text: path})
		line.File = path
		r.console.print(line)
	}
	return err
}
