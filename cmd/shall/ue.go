package main

import (
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"example.com/shall/internal/app/console"
	"example.com/shall/runtime/ue"
)

func init() { commands = append(commands, newUE) }

func newUE() *cobra.Command {
	var ack, receiveOnly bool
	var floorPriority uint8
	o := console.Options{Settings: console.Settings{Timers: timerFlag{}}}
	cmd := &cobra.Command{
		Use:   "ue --user URI --group URI --address IP",
		Short: "Run an off-network radio: group and private calls, broadcasts and alerts",
		Long: `UE runs the generated machines on UDP, on loopback unless --iface names an
interface. It prints a line for each event, and reads a command from each line of
standard input:

  group              join the group's call, or start one
  private URI        call one user; add manual or emergency
  talk, stop         press the talk button; let go. In a terminal, the space bar
  emergency, peril   start or raise a call of that type, breaking in on a talker
  normal             end the emergency or peril
  alert, cancel      raise an emergency alert; cancel it, or an unanswered call
  call               start a broadcast
  accept, reject, release, floor, status, counters, help, quit

Name the group or user after a command if it could mean several. Ctrl-C and quit
end a broadcast or a private call. The end of a piped input does not stop the UE.

The protocol has no authentication: anyone on the network can listen, pose as any
user, take the floor, raise or cancel an emergency, and end any call.`,
		Example: `  shall ue --user sip:bob@example.org --group sip:fire@example.org --address 239.255.0.1 --record heard
  shall ue --user sip:alice@example.org --group sip:fire@example.org --address 239.255.0.1 --play speech.awb --call
  shall ue --user alice --groups groups.yaml --iface wlan0 --json`,
		Args: arguments(cobra.NoArgs),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("ack") {
				o.AckRequired = &ack
			}
			if cmd.Flags().Changed("receive-only") {
				o.ReceiveOnly = &receiveOnly
			}
			if cmd.Flags().Changed("floor-priority") {
				o.FloorPriority = &floorPriority
			}
			return runUE(cmd, o)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&o.User, "user", "", "this user's `URI`")
	flags.StringArrayVar(&o.Groups, "group", nil, "a group's `URI`; may be repeated (default those in the files)")
	flags.StringArrayVar(&o.Addresses, "address", nil, "the multicast `IP` address: one for all groups, or one for each")
	flags.StringArrayVar(&o.Files, "config", nil, "read a settings, TS 24.484 or TS 24.481 `FILE`; may be repeated")
	flags.StringVar(&o.Policy, "groups", "", "obey the broadcast-group policy in `FILE`")
	flags.StringVar(&o.Service, "service", "", "the service's `NAME`: mcptt or mcvideo (default mcptt, or mcvideo if there is video)")
	flags.StringVar(&o.Table, "table", "", "run `TABLE`, built in or a file: a whole UE, or one table in it (default mcptt-ue, or mcvideo-ue with mcvideo-broadcast-aligned)")
	flags.BoolVar(&ack, "ack", false, "ask the user before joining a call")
	flags.BoolVar(&receiveOnly, "receive-only", false, "take away the right to start a call and to talk")
	flags.Var(timerFlag(o.Timers), "timer", "set a timer of the table, such as T203=2s; may be repeated")
	flags.StringArrayVar(&o.Set, "set", nil, "give a setting or counter of the table as `NAME=VALUE`, such as queueUsage=false; may be repeated")
	flags.Uint8Var(&floorPriority, "floor-priority", 0, "ask for the floor with priority `N`, up to 255; a higher one pre-empts")
	flags.StringArrayVar(&o.Peers, "peer", nil, "a user's address for private calls, as `URI=IP`; may be repeated")
	flags.Uint16Var(&o.MediaPort, "media-port", 0, "send speech to `PORT`, video to PORT+2 and floor control to PORT+4 (default 5004)")
	flags.Uint8Var(&o.Priority, "priority", 0, "the per-packet priority `N`, from 1 to 8 (default 5)")
	flags.DurationVar(&o.Margin, "margin", 0, "the pause before a call's first frame and after its last (default 250ms)")
	flags.IntVar(&o.MaxRate, "max-rate", 0, "take at most `N` messages a second from one sender (default 200)")
	flags.StringVar(&o.Interface, "iface", "", "use the network interface `NAME` (default loopback)")
	flags.StringVar(&o.Local, "local", "", "this UE's own `IP` address there (default the interface's; on loopback one made from the user's URI)")
	flags.BoolVar(&o.Call, "call", false, "start a broadcast at once, and exit when it ends")
	flags.StringArrayVar(&o.Play, "play", nil, "in each turn or broadcast send this AMR-WB or H.264 `FILE`, then end it; give it twice for both")
	flags.Float64Var(&o.FPS, "fps", 0, "play video at `N` pictures a second (default the stream's rate, or 25)")
	flags.StringVar(&o.Record, "record", "", "save each call that is heard in `DIR`")
	flags.Int64Var(&o.RecordLimit, "record-limit", console.DefaultRecordLimit, "stop recording after `N` MiB in all")
	for kind, name := range []string{"audio", "video"} {
		flags.Uint16Var(&o.In[kind], name+"-in", 0, "in each turn or broadcast send the "+name+" that comes as RTP to this `PORT` of 127.0.0.1")
		flags.Uint16Var(&o.Out[kind], name+"-out", 0, "pass the "+name+" that is heard, as RTP, to this `PORT` of 127.0.0.1")
	}
	flags.StringVar(&o.PlayerSDP, "player-sdp", "", "write the SDP `FILE` that a player needs for --audio-out and --video-out")
	flags.StringVar(&o.Capture, "pcap", "", "record the UE's traffic in a new `FILE`")
	flags.BoolVar(&o.JSON, "json", false, "print a JSON object for each event")
	return cmd
}

func runUE(cmd *cobra.Command, o console.Options) error {
	if err := atLeastOne(cmd, "media-port", "priority", "max-rate", "record-limit"); err != nil {
		return err
	}
	// A terminal or a pipe that closes ends the call as Ctrl-C does.
	signals := []os.Signal{syscall.SIGPIPE}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), signals...)
	defer stop()
	err := console.Run(ctx, o, cmd.InOrStdin(), cmd.OutOrStdout())
	if _, ok := errors.AsType[console.MissingError](err); ok {
		return usageError(cmd, err)
	} else if errors.Is(err, ue.ErrRefused) {
		return statusFinding
	}
	return err
}
