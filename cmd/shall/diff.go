package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"example.com/shall/gen/diagram"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/compare/diff"
)

func init() { commands = append(commands, newDiff) }

type diffFlags struct {
	diff.Options
	json, markdown bool
	diagram        string
}

func newDiff() *cobra.Command {
	var f diffFlags
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Show what changed between two tables, or what a CR changes in a specification",
		Long: `Diff matches the rules of two tables by what they do, so renumbering is no change.
It prints the rules and declarations that differ, a shortest sequence of events
that shows each change, and the verdicts that moved.

Given a specification and a CR, or two versions of one (.docx, .zip or .txt), it
prints the text that differs, and the same for each state machine that is touched.
No table is needed. A document beside a table is read in that table's words.

The exit status is 0 when the two say the same, and 1 when they differ.`,
		Example: `  shall diff 24380-i40.zip cr.docx
  shall diff mcvideo-broadcast mcptt-broadcast
  shall diff mcptt-broadcast revised.yaml --markdown --diagram changes.svg`,
		Args:              arguments(cobra.ExactArgs(2)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.markdown, "markdown", false, "print Markdown")
	flags.StringVar(&f.diagram, "diagram", "", "also draw the changes in `FILE` (.svg, .png, .dot or .mmd)")
	flags.StringSliceVar(&f.Worlds, "world", nil, "compare verdicts only in the worlds with these `NAMES` (default all that both have)")
	flags.Int64Var(&f.MaxStates, "max-states", 0, "stop each search at `N` states")
	registerBounds(cmd, &f.Bounds)
	completeFromTable(cmd, "world", worldNames)
	cmd.MarkFlagsMutuallyExclusive("json", "markdown")
	return cmd
}

func (f *diffFlags) run(cmd *cobra.Command, args []string) error {
	if err := atLeastOne(cmd, "ues", "calls", "in-flight", "max-states"); err != nil {
		return err
	}
	if isDocument(args[0]) && isDocument(args[1]) {
		return f.diffDocuments(cmd, args[0], args[1])
	}
	from, to, err := loadPair(cmd, args[0], args[1])
	if err != nil {
		return err
	}
	out, bar := cmd.OutOrStdout(), newProgress(cmd.ErrOrStderr())
	f.Progress = func(w *world.World, p search.Progress) {
		bar.show("%s in %s: %s states", w.Table.Name, w.Spec.Name, humanize.Comma(p.States))
	}
	d, err := diff.Compare(cmd.Context(), from, to, f.Options)
	if bar.clear(); err != nil {
		return err
	}
	if f.diagram != "" {
		if err := drawChanges(cmd.ErrOrStderr(), d, f.diagram); err != nil {
			return err
		}
	}
	switch {
	case f.json:
		err = printJSON(out, d.Report())
	case f.markdown:
		d.WriteMarkdown(out)
	default:
		d.WriteText(out)
	}
	if err == nil && !d.Empty() {
		return statusFinding
	}
	return err
}

// drawChanges puts the first machine whose rules changed in a file, and any
// others beside it.
func drawChanges(log io.Writer, d *diff.Diff, path string) error {
	var machines []string
	var changes []diagram.Change
	for _, c := range d.Rules {
		machines, changes = append(machines, c.Machine), append(changes, diagram.Change{Old: c.Old, New: c.New})
	}
	if machines = slices.Compact(machines); machines == nil {
		machines = []string{d.New.Machines[0].Name}
	}
	for i, machine := range machines {
		file := diagramFile(path, i, machine)
		if err := diagram.Compare(d.Old, d.New, machine, changes).Write(file); err != nil {
			return err
		}
		if len(machines) > 1 {
			fmt.Fprintf(log, "%s shows machine %s\n", file, machine)
		}
	}
	return nil
}
