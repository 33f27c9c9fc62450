package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.com/shall/gen/promela"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/table/model"
)

func init() { commands = append(commands, newExport) }

func newExport() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "export FORMAT",
		Short:   "Write a table's model for another checker",
		Example: "  shall export promela mcptt-broadcast --world lossy -o model.pml",
		Args:    arguments(cobra.NoArgs),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return usageError(cmd, errors.New(`name a format: the only one is "promela"`))
		},
	}
	cmd.AddCommand(newExportPromela())
	return cmd
}

func newExportPromela() *cobra.Command {
	var f worldFlags
	var output string
	cmd := &cobra.Command{
		Use:   "promela TABLE --world NAME",
		Short: "Write one world of a table for the Spin model checker",
		Long: `Promela writes the model that "shall check --no-symmetry --no-reductions" explores,
with an assertion for each safety property. Its first lines say how to run it. A
timed world is refused: Spin has no clocks.`,
		Example: `  shall export promela mcptt-broadcast --world lossy -o model.pml
  shall export promela mcptt-broadcast --world ideal --ues 5 --property single-transmitter`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: completeTables,
		RunE: func(cmd *cobra.Command, args []string) error {
			t, err := loadTable(cmd, args[0])
			if err != nil {
				return err
			}
			worlds, err := f.worlds(cmd, t)
			if err != nil {
				return err
			}
			if len(worlds) != 1 {
				return fmt.Errorf("a model is of one world: give --world and one of %s", strings.Join(model.Names(t.Worlds), ", "))
			}
			text, err := promela.Export(worlds[0])
			if err != nil {
				return err
			}
			if output != "" {
				return textfile.Write(output, text, textfile.Marked(promela.Mark))
			}
			_, err = cmd.OutOrStdout().Write(text)
			return err
		},
	}
	f.register(cmd, "the world with this `NAME`")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE` (default standard output)")
	return cmd
}
