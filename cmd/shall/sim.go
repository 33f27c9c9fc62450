package main

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/shall/gen/chart"
	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

func init() { commands = append(commands, newSim) }

type simFlags struct {
	json, all bool
	chart     string
}

func newSim() *cobra.Command {
	var f simFlags
	cmd := &cobra.Command{
		Use:   "sim TABLE [SCENARIO...]",
		Short: "Play a scenario in virtual time",
		Long: `Sim plays a script of user actions, waits and network faults, and prints a
timeline with clause numbers. SCENARIO is a path, the name of one of the table's
built-in scenarios, or OTHER-TABLE/NAME. With none, sim lists the built-in ones.
With several, it prints a line for each, and what failed.

The exit status is 1 when an expectation is not met or a step cannot happen, and
3 when the run reaches a limit.`,
		Example: `  shall sim mcptt-broadcast
  shall sim mcptt-broadcast reject --chart reject.svg
  shall sim my-table.yaml scenarios/*.yaml`,
		Args:              arguments(cobra.MinimumNArgs(1)),
		ValidArgsFunction: completeScenarios,
		RunE:              f.run,
	}
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	cmd.Flags().BoolVar(&f.all, "all", false, "play all of the table's built-in scenarios")
	cmd.Flags().StringVar(&f.chart, "chart", "", "also draw a message sequence chart in `FILE` (.svg, .png, .mmd or .msc)")
	return cmd
}

func completeScenarios(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return completeTables(cmd, args, typed)
	}
	t, err := tablefile.Load(args[0])
	if err != nil {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return scenario.Builtin(t), cobra.ShellCompDirectiveDefault
}

func (f *simFlags) run(cmd *cobra.Command, args []string) error {
	t, err := loadTable(cmd, args[0])
	if err != nil {
		return err
	}
	names, out := expandWildcards(args[1:]), cmd.OutOrStdout()
	if f.chart != "" && (len(names) != 1 || f.all) {
		return usageError(cmd, errors.New("--chart draws one scenario; name exactly one"))
	}
	list := len(names) == 0 && !f.all
	if list || f.all {
		if names = append(scenario.Builtin(t), names...); len(names) == 0 {
			return usageError(cmd, fmt.Errorf("%s has no built-in scenarios; name a file", t.Name))
		}
	}
	scenarios, err := loadScenarios(t, names)
	if err != nil {
		return err
	}
	if list {
		return f.list(out, scenarios)
	}
	var runs []*scenario.Run
	for _, s := range scenarios {
		if runs = append(runs, s.Play()); cmd.Context().Err() != nil {
			return statusInconclusive
		}
	}
	if err := f.print(out, runs); err != nil {
		return err
	}
	if f.chart != "" {
		if err := drawRun(runs[0], f.chart); err != nil {
			return err
		}
	}
	var outcome error
	for _, run := range runs {
		if run.Failed() {
			return statusFinding
		} else if run.Limited {
			outcome = statusInconclusive
		}
	}
	return outcome
}

// maxCharted keeps a chart to a size that a viewer can open.
const maxCharted = 500

func drawRun(run *scenario.Run, path string) error {
	if events := len(run.Trace.Steps); events > maxCharted {
		return fmt.Errorf(`%s: %d events are more than the limit of %d for a chart; shorten the waits, and set "timers" to match`, path, events, maxCharted)
	}
	return chart.New(run.Trace, chart.Options{Title: run.Title, Times: run.Times, Notes: run.Notes()}).Write(path)
}

func loadScenarios(t *model.Table, names []string) ([]*scenario.Scenario, error) {
	scenarios, errs := make([]*scenario.Scenario, len(names)), make([]error, len(names))
	for i, name := range names {
		scenarios[i], errs[i] = scenario.Load(t, name)
	}
	return scenarios, errors.Join(errs...)
}

func (f *simFlags) list(out io.Writer, scenarios []*scenario.Scenario) error {
	type entry struct {
		Scenario string `json:"scenario"`
		Title    string `json:"title"`
	}
	var entries []entry
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, s := range scenarios {
		if entries = append(entries, entry{s.Name, s.Title}); !f.json {
			fmt.Fprintf(columns, "%s\t%s\n", s.Name, s.Title)
		}
	}
	if f.json {
		return printJSON(out, entries)
	}
	return columns.Flush()
}

func (f *simFlags) print(out io.Writer, runs []*scenario.Run) error {
	alone := len(runs) == 1 && !f.all
	var reports []scenario.Report
	for _, run := range runs {
		switch {
		case f.json:
			reports = append(reports, run.Report())
		case alone:
			run.WriteText(out)
		default:
			fmt.Fprintf(out, "%s: %s\n", run.Name, run.Summary())
			for _, line := range run.Problems() {
				fmt.Fprintln(out, "  "+line)
			}
		}
	}
	switch {
	case !f.json:
		return nil
	case alone:
		return printJSON(out, reports[0])
	}
	return printJSON(out, reports)
}
