package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/shall/gen/diagram"
	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

func init() { commands = append(commands, newDraw) }

type drawFlags struct {
	diagram.Options
	machine, output string
}

func newDraw() *cobra.Command {
	var f drawFlags
	cmd := &cobra.Command{
		Use:        "draw TABLE -o FILE",
		SuggestFor: []string{"diagram", "picture", "graph"},
		Short:      "Draw a table's state diagram, for a slide",
		Long: `Draw writes a state diagram in the format of FILE's ending. If the table has
several machines, the first goes in FILE and the others beside it, as
NAME.MACHINE.png. The table may be a draft from import.

"shall diff --diagram" draws changes, and "shall sim --chart" a sequence chart.`,
		Example: `  shall draw mcptt-broadcast -o slide.png
  shall draw onnetwork-broadcast --machine server --steps -o server.svg`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the diagram to `FILE` (.png, .svg, .dot or .mmd)")
	flags.StringVar(&f.machine, "machine", "", "draw only the machine with this `NAME`")
	flags.BoolVar(&f.Steps, "steps", false, "show each rule's steps too")
	completeFromTable(cmd, "machine", func(t *model.Table) []string { return model.Names(t.Machines) })
	return cmd
}

func (f *drawFlags) run(cmd *cobra.Command, args []string) error {
	if f.output == "" {
		return usageError(cmd, errors.New("say where the diagram goes, with -o FILE.png or -o FILE.svg"))
	}
	t, err := tablefile.LoadDraft(args[0])
	if err != nil {
		return err
	}
	machines := t.Machines
	if f.machine != "" {
		if machines = []*model.Machine{model.Find(t.Machines, f.machine)}; machines[0] == nil {
			return fmt.Errorf("%s has no machine %q%s", t.Name, f.machine, diag.Suggest(f.machine, model.Names(t.Machines)))
		}
	}
	for i, m := range machines {
		file := diagramFile(f.output, i, m.Name)
		if err := diagram.New(t, m, f.Options).Write(file); err != nil {
			return err
		}
		fmt.Fprintf(cmd.OutOrStdout(), "wrote %s (%s: machine %s)\n", file, t.Name, m.Name)
	}
	return nil
}

// diagramFile names the file of the i'th of several machines: path for the
// first, and NAME.MACHINE.ENDING for the others.
func diagramFile(path string, i int, machine string) string {
	if i == 0 {
		return path
	}
	ending := filepath.Ext(path)
	return strings.TrimSuffix(path, ending) + "." + machine + ending
}
