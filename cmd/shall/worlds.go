package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

// worldFlags chooses worlds, their bounds and the properties to check in them.
type worldFlags struct {
	names, properties []string
	bounds            world.Options
}

func (f *worldFlags) register(cmd *cobra.Command, worldUsage string) {
	flags := cmd.Flags()
	flags.StringSliceVar(&f.names, "world", nil, worldUsage)
	flags.StringSliceVar(&f.properties, "property", nil, "only the properties with these `NAMES` (default all)")
	registerBounds(cmd, &f.bounds)
	completeFromTable(cmd, "world", worldNames)
	completeFromTable(cmd, "property", func(t *model.Table) []string { return model.Names(t.Properties) })
}

func worldNames(t *model.Table) []string { return model.Names(t.Worlds) }

// completeFromTable offers, for a flag, some names of the last table on the line.
func completeFromTable(cmd *cobra.Command, flag string, names func(*model.Table) []string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			if t, err := tablefile.Load(args[len(args)-1]); err == nil {
				return names(t), cobra.ShellCompDirectiveNoFileComp
			}
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}))
}

func registerBounds(cmd *cobra.Command, bounds *world.Options) {
	flags := cmd.Flags()
	flags.IntVar(&bounds.UEs, "ues", 0, "`N` UEs (default the world's)")
	flags.IntVar(&bounds.Calls, "calls", 0, "`N` calls for each UE (default the world's)")
	flags.IntVar(&bounds.InFlight, "in-flight", 0, "`N` messages in flight on each link (default the world's)")
	flags.Var((*delayFlag)(&bounds.Delay), "delay", "let timers take their durations, and messages at most `TIME`, such as 10ms (default the world's)")
}

// delayFlag is a duration that cannot be 0, which stands for the world's own.
type delayFlag time.Duration

func (d *delayFlag) Type() string { return "duration" }

func (d *delayFlag) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *delayFlag) Set(text string) error {
	delay, err := time.ParseDuration(text)
	if err != nil || delay < time.Microsecond || delay > 24*time.Hour {
		return errors.New("give a time from 1us to 24h, such as 10ms")
	}
	*d = delayFlag(delay)
	return nil
}

// atLeastOne refuses a count of zero or less in each flag that was given.
func atLeastOne(cmd *cobra.Command, flags ...string) error {
	for _, name := range flags {
		if text := cmd.Flag(name).Value.String(); cmd.Flag(name).Changed && (text == "0" || text[0] == '-') {
			return fmt.Errorf("--%s %s: it must be at least 1", name, text)
		}
	}
	return nil
}

func (f *worldFlags) worlds(cmd *cobra.Command, t *model.Table) ([]*world.World, error) {
	if err := atLeastOne(cmd, "ues", "calls", "in-flight"); err != nil {
		return nil, err
	}
	opt := f.bounds
	for _, name := range f.properties {
		if model.Find(t.Properties, name) == nil {
			return nil, fmt.Errorf("%s has no property %q%s", t.Name, name, diag.Suggest(name, model.Names(t.Properties)))
		}
	}
	for _, p := range t.Properties {
		if slices.Contains(f.properties, p.Name) {
			opt.Properties = append(opt.Properties, p)
		}
	}
	names := f.names
	if len(names) == 0 {
		names = model.Names(t.Worlds)
	}
	var worlds []*world.World
	for _, name := range names {
		w, err := world.Named(t, name, opt)
		if err != nil {
			return nil, err
		}
		worlds = append(worlds, w)
	}
	return worlds, nil
}
