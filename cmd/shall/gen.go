package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"example.com/shall/gen"
	"example.com/shall/internal/table/model"
)

func init() { commands = append(commands, newGen) }

type genFlags struct {
	gen.Options
	check, noDiagrams bool
}

func newGen() *cobra.Command {
	var f genFlags
	cmd := &cobra.Command{
		Use:   "gen TABLE... --out DIR",
		Short: "Generate each table's Go package and diagrams",
		Long: `Gen writes a Go package for each table into DIR/PACKAGE, and its diagrams into
DIR/diagrams/TABLE. It removes what it generated there earlier and no longer does,
unless that was edited or renamed. It never overwrites a file that it did not generate.

With --check it writes nothing, names each stale, missing and leftover file, and
exits with status 1 if there are any.`,
		Example: `  shall gen mcptt-broadcast --out generated
  shall gen spec/*.yaml --out generated --diagrams docs/diagrams --prune --check`,
		Args:              arguments(cobra.MinimumNArgs(1)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Go, "out", "", "put the packages in `DIR`")
	flags.StringVar(&f.Diagrams, "diagrams", "", "put the diagrams in `DIR` (default the folder diagrams in --out)")
	flags.BoolVar(&f.noDiagrams, "no-diagrams", false, "generate only Go")
	flags.BoolVar(&f.check, "check", false, "write nothing, and report what is out of date")
	flags.BoolVar(&f.Prune, "prune", false, "take the generated files of any other table in those folders for leftovers")
	cmd.MarkFlagsMutuallyExclusive("diagrams", "no-diagrams")
	return cmd
}

func (f *genFlags) run(cmd *cobra.Command, args []string) error {
	if f.Go == "" {
		return usageError(cmd, errors.New("say where the files go, with --out DIR"))
	}
	if !f.noDiagrams {
		f.Diagrams = cmp.Or(f.Diagrams, filepath.Join(f.Go, "diagrams"))
	}
	tables, err := loadAll(cmd, args)
	if err != nil {
		return err
	}
	set, err := gen.Plan(f.Options, tables...)
	if err != nil {
		return err
	}
	if f.check {
		return reportDrift(cmd, set)
	}
	warnOfTimers(cmd.ErrOrStderr(), tables)
	mended, err := set.Write(cmd.Context())
	if err != nil {
		return err
	}
	removed := 0
	for _, d := range mended {
		if d.Kind == gen.Leftover {
			fmt.Fprintf(cmd.OutOrStdout(), "removed %s\n", d.Path)
			removed++
		}
		warnOfLetters(cmd.ErrOrStderr(), d.Path)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%d files are up to date in %s; %d written\n", len(set.Paths()), f.Go, len(mended)-removed)
	strays, err := set.Strays()
	for _, path := range strays {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: kept %s, which is not generated now and may be a copy or edited; remove it if you do not need it\n", path)
	}
	return err
}

// warnOfTimers speaks up for a timer without a duration in a machine whose others
// have one, as after a CR: a host that trusts Default would see it expire at once.
func warnOfTimers(w io.Writer, tables []*model.Table) {
	for _, t := range tables {
		for _, m := range t.Machines {
			timed := slices.ContainsFunc(m.Timers, func(timer *model.Timer) bool { return timer.Default > 0 })
			for _, timer := range m.Timers {
				if timed && timer.Default == 0 {
					fmt.Fprintf(w, "%s: warning: timer %s has no default, so its Default method returns 0; give it one, such as \"default: 5s\"\n", timer.Pos, timer.Name)
				}
			}
		}
	}
}

func reportDrift(cmd *cobra.Command, set *gen.Set) error {
	out := cmd.OutOrStdout()
	drift, err := set.Check()
	if err != nil {
		return err
	}
	if len(drift) == 0 {
		fmt.Fprintf(out, "%d files are up to date\n", len(set.Paths()))
		return nil
	}
	for _, d := range drift {
		if d.Kind == gen.Foreign {
			d.Path += " (not generated; move it out of the way)"
		}
		fmt.Fprintf(out, "%-8s  %s\n", d.Kind, d.Path)
	}
	fmt.Fprintln(out, "out of date: run the same command without --check")
	return statusFinding
}
