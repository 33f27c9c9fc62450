package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
)

func init() { commands = append(commands, newCheck) }

type checkFlags struct {
	sample int
	worldFlags
	random          randomFlags
	search          search.Options
	maxMemory       string
	json, mutate    bool
	junit, markdown string
	save            string
}

func newCheck() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check TABLE",
		Short: "Check a table's properties in every reachable state",
		Long: `Check explores every reachable state of each of the table's worlds, within the
bounds that it prints. Each failure comes with a shortest trace.

The exit status is 0 when every verdict is the one that the table records, 1 when
one has moved, and 3 when a limit or Ctrl-C left some inconclusive.`,
		Example: `  shall check mcvideo-broadcast --world lossy
  shall check mcptt-broadcast --ues 3 --junit report.xml --markdown summary.md
  shall check mcptt-broadcast --world echo --save traces
  shall check mcptt-broadcast --mutate`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	f.register(cmd, "only the worlds with these `NAMES` (default all)")
	flags := cmd.Flags()
	flags.BoolVar(&f.search.NoSymmetry, "no-symmetry", false, "tell apart states that differ only in the names of UEs and identifiers")
	flags.IntVar(&f.search.Threads, "threads", 0, "search on `N` threads (default every core)")
	flags.Int64Var(&f.search.MaxStates, "max-states", 0, "stop each world at `N` states")
	flags.StringVar(&f.maxMemory, "max-memory", humanize.IBytes(search.DefaultMaxMemory), "stop each world when the search holds `SIZE`")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.StringVar(&f.junit, "junit", "", "also write a JUnit report to `FILE`")
	flags.StringVar(&f.markdown, "markdown", "", "also write a Markdown summary to `FILE`")
	flags.StringVar(&f.save, "save", "", "save each counterexample in `DIR`, as a scenario and as sequence charts (.svg, .mmd, .msc)")
	flags.BoolVar(&f.mutate, "mutate", false, "plant faults in the rules, and list those that no property notices")
	flags.IntVar(&f.sample, "sample", 0, "with --mutate, try only `N` of the mutants, the same ones each time")
	for _, other := range []string{"junit", "markdown", "save"} {
		cmd.MarkFlagsMutuallyExclusive("mutate", other)
	}
	f.random.register(cmd)
	return cmd
}

func (f *checkFlags) validate(cmd *cobra.Command) error {
	size, err := humanize.ParseBytes(f.maxMemory)
	if err != nil || size == 0 || size > 1<<60 {
		return fmt.Errorf("--max-memory %s: give a size such as 500MB or 8GiB", f.maxMemory)
	}
	f.search.MaxMemory = int64(size)
	return errors.Join(atLeastOne(cmd, "threads", "max-states"), f.random.prepare(cmd))
}

func (f *checkFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.validate(cmd); err != nil {
		return err
	}
	t, err := loadTable(cmd, args[0])
	if err != nil {
		return err
	}
	worlds, err := f.worlds(cmd, t)
	if err != nil {
		return err
	}
	if f.mutate {
		return f.runMutants(cmd, worlds)
	}
	out, bar := cmd.OutOrStdout(), newProgress(cmd.ErrOrStderr())
	var runs []*verdict.Run
	for _, w := range worlds {
		var run *verdict.Run
		if f.random.Sequences > 0 {
			run = f.random.check(cmd, w, bar)
		} else {
			run = exhaust(cmd.Context(), w, f.search, bar)
		}
		if runs = append(runs, run); !f.json {
			run.WriteText(out)
			fmt.Fprintln(out)
		}
	}
	if f.json {
		err = printJSON(out, verdict.NewReport(runs))
	} else {
		fmt.Fprintf(out, "%s: %s\n", t.Name, verdict.Count(runs...))
		f.random.summarise(out, runs)
	}
	if err := errors.Join(err, f.writeReports(cmd.ErrOrStderr(), runs)); err != nil {
		return err
	}
	return statusOf(runs)
}

// exhaust is search.Check with a progress line.
func exhaust(ctx context.Context, w *world.World, opt search.Options, bar *progress) *verdict.Run {
	defer bar.clear()
	if bar.terminal != nil {
		opt.Progress = func(p search.Progress) {
			phase := fmt.Sprintf("depth %d", p.Depth)
			if p.Cycles {
				phase = "looking for cycles"
			}
			bar.show("%s in %s: %s states, %s, %s", w.Table.Name, w.Spec.Name, humanize.Comma(p.States), humanize.IBytes(uint64(p.Bytes)), phase)
		}
	}
	return search.Check(ctx, w, opt)
}

func (f *checkFlags) writeReports(log io.Writer, runs []*verdict.Run) error {
	var errs []error
	if f.junit != "" {
		report, err := verdict.JUnit(runs)
		if err != nil {
			return err
		}
		errs = append(errs, textfile.Write(f.junit, report, textfile.Marked(verdict.Mark)))
	}
	if f.markdown != "" {
		errs = append(errs, textfile.Write(f.markdown, verdict.Markdown(runs), textfile.Marked(verdict.Mark)))
	}
	if f.save != "" {
		n, err := saveCounterexamples(f.save, runs)
		fmt.Fprintf(log, "counterexamples saved in %s: %d\n", f.save, n)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// statusOf puts a finding before an inconclusive verdict.
func statusOf(runs []*verdict.Run) error {
	switch tally := verdict.Count(runs...); {
	case tally.Unexpected > 0:
		return statusFinding
	case tally.Inconclusive > 0:
		return statusInconclusive
	}
	return nil
}
