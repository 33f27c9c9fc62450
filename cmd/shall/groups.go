package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/shall/internal/app/groupview"
	"example.com/shall/runtime/groups"
)

func init() { commands = append(commands, newGroups) }

type groupsFlags struct {
	user, group, area, output string
	json                      bool
}

func newGroups() *cobra.Command {
	var f groupsFlags
	cmd := &cobra.Command{
		Use:   "groups FILE",
		Short: "Validate and draw broadcast groups, and ask who would hear a broadcast",
		Long: `Groups validates a groups file and prints its hierarchy. With --user and --group
it answers: if this user broadcasts to this group now, who hears it, and which
calls give way? The calls in progress, and where users are, come from the file's
"now" key. docs/groups.md describes the file.

The exit status is 1 when the broadcast is refused, and 2 when the file is not valid.`,
		Example: `  shall groups groups.yaml -o groups.svg
  shall groups groups.yaml --user chief --group city
  shall groups groups.yaml --user chief --group city --area 43.587,7.128,2km --json`,
		Args: arguments(cobra.ExactArgs(1)),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.user, "user", "", "ask about a broadcast by the user `ID`")
	flags.StringVar(&f.group, "group", "", "the `ID` of the broadcast's group; alone, show only that group and those beneath it")
	flags.StringVar(&f.area, "area", "", "confine the broadcast to the circle `LAT,LON,RADIUS`")
	flags.StringVarP(&f.output, "output", "o", "", "also draw the hierarchy into `FILE` (.svg, .png or .dot)")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	return cmd
}

func (f *groupsFlags) broadcast(cmd *cobra.Command) (call groups.Call, err error) {
	call = groups.Call{Group: f.group, Originator: f.user}
	switch {
	case f.user != "" && f.group == "":
		return call, usageError(cmd, errors.New("--user needs --group, the group to broadcast on"))
	case f.area == "":
		return call, nil
	case f.user == "":
		return call, usageError(cmd, errors.New("--area needs a broadcast to confine; add --user and --group"))
	}
	if call.Area, err = groups.ParseArea(f.area); err != nil {
		return call, fmt.Errorf("--area %s: %w", f.area, err)
	}
	return call, nil
}

func (f *groupsFlags) run(cmd *cobra.Command, args []string) error {
	broadcast, err := f.broadcast(cmd)
	if err != nil {
		return err
	}
	policy, now, err := groups.Load(args[0])
	if err != nil {
		return err
	}
	report := groupview.New(policy)
	if f.user != "" {
		err = report.Ask(broadcast, now)
	}
	if f.group != "" && err == nil {
		err = report.Narrow(f.group)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	if f.output != "" {
		drawing, err := report.Diagram()
		if err != nil {
			return err
		}
		if err := drawing.Write(f.output); err != nil {
			return err
		}
	}
	if f.json {
		err = printJSON(cmd.OutOrStdout(), report)
	} else {
		err = report.WriteText(cmd.OutOrStdout())
	}
	if err == nil && report.Broadcast != nil && !report.Broadcast.Allowed {
		return statusFinding
	}
	return err
}
