package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/wire/capture"
	"example.com/shall/runtime/media"
	"example.com/shall/runtime/transport"
	"example.com/shall/runtime/ue"
)

func init() { commands = append(commands, newUE) }

type ueFlags struct {
	ueSettings
	iface, pcap, record, playerSDP string
	play                           []string
	fps                            float64
	in, out                        [2]uint16 // ports, by media.Kind
	call, json                     bool

	closers []func() error
}

func newUE() *cobra.Command {
	var f ueFlags
	cmd := &cobra.Command{
		Use:   "ue --user URI --group URI --address IP",
		Short: "Run a UE that makes and receives off-network broadcast calls",
		Long: `UE runs the generated machines on UDP multicast, on loopback unless --iface names
an interface. It prints a line for each event, and reads a command from each line
of standard input:

  ` + commandHelp + `

Name the group after a command if it could mean several. Ctrl-C and quit end an
outgoing call with END. The end of a piped input does not stop the UE.

The protocol has no authentication: anyone on the network can listen, pose as any
user, and end any call.`,
		Example: `  shall ue --user sip:bob@example.org --group sip:fire@example.org --address 239.255.0.1 --record heard
  shall ue --user sip:alice@example.org --group sip:fire@example.org --address 239.255.0.1 --play speech.awb --call
  shall ue --user alice --groups groups.yaml --iface wlan0 --json`,
		Args: arguments(cobra.NoArgs),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.register(cmd)
	flags.StringVar(&f.iface, "iface", "", "use the network interface `NAME` (default loopback)")
	flags.BoolVar(&f.call, "call", false, "start a broadcast at once, and exit when it ends")
	flags.StringArrayVar(&f.play, "play", nil, "in each call send this AMR-WB or H.264 `FILE`, then end the call; give it twice for both")
	flags.Float64Var(&f.fps, "fps", 0, "play video at `N` pictures a second (default the stream's rate, or 25)")
	flags.StringVar(&f.record, "record", "", "save each call that is heard in `DIR`")
	for kind, name := range []string{"audio", "video"} {
		flags.Uint16Var(&f.in[kind], name+"-in", 0, "in each call send the "+name+" that comes as RTP to this `PORT` of 127.0.0.1")
		flags.Uint16Var(&f.out[kind], name+"-out", 0, "pass the "+name+" that is heard, as RTP, to this `PORT` of 127.0.0.1")
	}
	flags.StringVar(&f.playerSDP, "player-sdp", "", "write the SDP `FILE` that a player needs for --audio-out and --video-out")
	flags.StringVar(&f.pcap, "pcap", "", "record the UE's traffic in a new `FILE`")
	flags.BoolVar(&f.json, "json", false, "print a JSON object for each event")
	return cmd
}

func (f *ueFlags) run(cmd *cobra.Command, _ []string) (err error) {
	config, err := f.config(cmd)
	if err != nil {
		return err
	}
	c := newConsole(cmd, config, f.json)
	defer func() {
		for _, closer := range slices.Backward(f.closers) {
			err = errors.Join(err, closer())
		}
	}()
	if c.sources, err = f.openSources(&config); err != nil {
		return err
	}
	if err := config.Check(c.sources...); err != nil { // before any file is made
		return err
	}
	if config.Transport, err = f.openTransport(c); err != nil {
		return err
	}
	if config.Sinks, err = f.openSinks(c); err != nil {
		return err
	}
	if c.ue, err = ue.New(config); err != nil {
		return err
	}
	// A terminal or a pipe that closes ends the call as Ctrl-C does.
	signals := []os.Signal{syscall.SIGPIPE}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), signals...)
	defer stop()
	return c.run(ctx, f.iface, f.call)
}

// openSources also takes video as a sign of MCVideo, if nothing else names the service.
func (f *ueFlags) openSources(config *ue.Config) ([]media.Source, error) {
	var sources []media.Source
	for _, path := range f.play {
		file, err := media.File(path, f.fps)
		if err != nil {
			return nil, err
		}
		sources = append(sources, file)
	}
	for kind, port := range f.in {
		if port == 0 {
			continue
		}
		if slices.Contains(f.out[:], port) {
			return nil, fmt.Errorf("port %d is both an input and an output", port)
		}
		in, err := media.Listen(media.Kind(kind), port)
		if err != nil {
			return nil, err
		}
		sources, f.closers = append(sources, in), append(f.closers, in.Close)
	}
	video := f.out[media.Video] != 0 || slices.ContainsFunc(sources, func(s media.Source) bool { return s.Kind() == media.Video })
	if video && config.Service == "" && config.Table == "" {
		config.Service = ue.MCVideo
	}
	return sources, nil
}

func (f *ueFlags) openTransport(c *console) (transport.Transport, error) {
	udp, err := transport.NewUDP(transport.UDPConfig{Interface: f.iface})
	if err != nil {
		return nil, err
	}
	if f.closers = append(f.closers, udp.Close); f.pcap == "" {
		return udp, nil
	}
	tap, err := capture.NewTap(udp, f.pcap, func(err error) { c.note("warning", "the capture has stopped: %v", err) })
	if err != nil {
		return nil, err
	}
	f.closers = append(f.closers, func() error {
		missed, err := tap.Close()
		if missed > 0 {
			c.note("warning", "%s lacks %d datagrams, which came faster than they could be saved", f.pcap, missed)
		}
		return err
	})
	return tap, nil
}

func (f *ueFlags) openSinks(c *console) ([]func(ue.Call) media.Sink, error) {
	var sinks []func(ue.Call) media.Sink
	if f.record != "" {
		if err := os.MkdirAll(f.record, 0o755); err != nil {
			return nil, fmt.Errorf("--record: %w", err)
		}
		sinks = append(sinks, func(call ue.Call) media.Sink { // the name holds no text of the peer's
			name := fmt.Sprintf("%s-%04X", time.Now().Format("20060102-150405"), call.ID)
			return reportedRecording{media.Record(filepath.Join(f.record, name)), call, c}
		})
	}
	if f.out == [2]uint16{} {
		if f.playerSDP != "" {
			return nil, errors.New("--player-sdp needs --audio-out or --video-out")
		}
		return sinks, nil
	}
	out, err := media.Forward(f.out[media.Audio], f.out[media.Video])
	if err != nil {
		return nil, err
	}
	if f.closers = append(f.closers, out.Close); f.playerSDP != "" {
		err = textfile.Write(f.playerSDP, []byte(out.SDP()), textfile.Marked("s=shall ue"))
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
