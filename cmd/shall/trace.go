package main

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/shall/internal/app/console"
	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/wire/conform"
	"example.com/shall/runtime/ue"
)

func init() { commands = append(commands, newTrace) }

type traceFlags struct {
	options conform.Options
	configs []string
	timers  timerFlag
	json    bool
	chart   string
}

func newTrace() *cobra.Command {
	f := traceFlags{timers: timerFlag{}}
	cmd := &cobra.Command{
		Use:   "trace TABLE CAPTURE",
		Short: "Check that the senders in a packet capture obey a table",
		Long: `Trace reads a pcap or pcapng file, or standard input if CAPTURE is "-". It lists the
broadcasts and the senders, and reports with frame number and clause where one
departed from the table. What a lawful sender, the network or the way of capturing
could explain is listed apart, as a doubt.

The exit status is 0 with no departure, 1 with one, and 3 when the capture holds
no message of the table.`,
		Example: `  shall trace mcptt-broadcast field-test.pcapng
  shall trace mcptt-broadcast call.pcap --timer TFB2=1s --json
  shall trace mcptt-ue talk.pcap --chart talk.svg`,
		Args:              arguments(cobra.ExactArgs(2)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.Var(f.timers, "timer", "the equipment's value for a timer (default the table's)")
	flags.StringArrayVar(&f.configs, "config", nil, "take the timers from a settings or TS 24.484 XML `FILE`")
	flags.DurationVar(&f.options.Tolerance, "tolerance", 0, "the error allowed in a time (default a tenth of the retransmission period)")
	flags.Uint16Var(&f.options.Port, "port", ue.Port, "the UDP `PORT` of the table's messages")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.StringVar(&f.chart, "chart", "", "draw the capture as a sequence chart in `FILE`: .svg, .png, .mmd or .msc")
	return cmd
}

func (f *traceFlags) run(cmd *cobra.Command, args []string) error {
	t, err := loadTable(cmd, args[0])
	if err != nil {
		return err
	}
	if f.options.Tolerance < 0 {
		return fmt.Errorf("--tolerance %v: cannot be negative", f.options.Tolerance)
	}
	if err := f.timers.within(t); err != nil {
		return err
	}
	config, err := console.Settings{Files: f.configs, Timers: f.timers}.Load()
	if err != nil {
		return err
	}
	f.options.Timers, f.options.Steps = config.Timers, f.chart != ""
	in := cmd.InOrStdin()
	if args[1] != "-" {
		file, err := os.Open(args[1])
		if err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // only read
		in = file
	}
	report, err := conform.Check(t, in, f.options)
	if err != nil {
		return fmt.Errorf("%s: %w", args[1], err)
	}
	if f.json {
		err = printJSON(cmd.OutOrStdout(), report)
	} else {
		_, err = fmt.Fprint(cmd.OutOrStdout(), report.Text())
	}
	if err == nil && f.chart != "" && report.Messages > 0 {
		err = drawCapture(cmd, t, report, args[1], f.chart)
	}
	switch {
	case err != nil:
		return err
	case len(report.Departures) > 0:
		return statusFinding
	case report.Messages == 0:
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: no message of %s on port %d, so nothing was checked; is it another table's, or on another --port?\n", args[1], t.Name, f.options.Port)
		return statusInconclusive
	}
	return nil
}

// timerFlag is --timer NAME=DURATION, which may be repeated or hold a list.
type timerFlag map[string]time.Duration

func (f timerFlag) String() string { return "" }
func (f timerFlag) Type() string   { return "NAME=DURATION" }

func (f timerFlag) Set(list string) error {
	for item := range strings.SplitSeq(list, ",") {
		name, value, _ := strings.Cut(item, "=")
		d, err := time.ParseDuration(strings.TrimSpace(value))
		if err != nil || d <= 0 {
			return fmt.Errorf("give a name and a positive duration with its unit, such as TFB2=500ms")
		}
		f[strings.TrimSpace(name)] = d
	}
	return nil
}

// within checks that a table has each of the timers.
func (f timerFlag) within(t *model.Table) error {
	var known []string
	for _, m := range t.Machines {
		for _, timer := range m.Timers {
			known = append(known, timer.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if !slices.Contains(known, name) {
			return fmt.Errorf("--timer: %s has no timer %q%s", t.Name, name, diag.Suggest(name, known))
		}
	}
	return nil
}
