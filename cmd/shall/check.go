package main

import (
	"errors"
	"fmt"
	"io"
	"time"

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
	boundary        bool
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
	flags.BoolVar(&f.search.NoReductions, "no-reductions", false, "keep values that cannot matter and, in a timed world, every duration and zone")
	flags.BoolVar(&f.boundary, "boundary", false, "in a timed world, find the largest safe delay of each property however long that takes")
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
	show := func(run *verdict.Run) {
		if runs = append(runs, run); !f.json {
			run.WriteText(out)
			fmt.Fprintln(out)
		}
	}
	if f.random.Sequences > 0 {
		for _, w := range worlds {
			show(f.random.check(cmd, w, bar))
		}
	} else {
		if f.search.Boundary = search.Quick; f.boundary {
			f.search.Boundary = search.Thorough
		}
		exhaust(cmd, worlds, f.search, bar, show)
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

// logEvery is how often a long search says where it is, if not on a terminal.
const logEvery = 20 * time.Second

// exhaust is search.CheckAll with a progress line. Done may be nil.
func exhaust(cmd *cobra.Command, worlds []*world.World, opt search.Options, bar *progress, done func(*verdict.Run)) []*verdict.Run {
	logged := time.Now()
	opt.Progress = func(p search.Progress) {
		if bar.terminal == nil && time.Since(logged) < logEvery {
			return
		}
		phase := fmt.Sprintf("depth %d", p.Depth)
		if p.Cycles {
			phase = "looking for cycles"
		}
		line := fmt.Sprintf("%s in %s: %s states, %s, %s", p.World.Table.Name, p.World.Spec.Name, humanize.Comma(p.States), humanize.IBytes(uint64(p.Bytes)), phase)
		if bar.show("%s", line); bar.terminal == nil {
			fmt.Fprintln(cmd.ErrOrStderr(), line)
			logged = time.Now()
		}
	}
	return search.CheckAll(cmd.Context(), worlds, opt, func(run *verdict.Run) {
		if bar.clear(); done != nil {
			done(run)
		}
	})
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
