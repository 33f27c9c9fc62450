package main

import (
	"github.com/spf13/cobra"

	"example.com/shall/internal/compare/stategrid"
)

func init() { commands = append(commands, newShow) }

func newShow() *cobra.Command {
	var json bool
	cmd := &cobra.Command{
		Use:   "show TABLE",
		Short: "Print a table as a state-by-event matrix",
		Long: `Show prints, for each event in each state, the next state and the clause that
says so. A dash marks what no rule handles. The table may be a draft from import.`,
		Example: `  shall show mcvideo-broadcast
  shall show door.yaml --json    # every rule with its steps, and every gap`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: completeTables,
		RunE: func(cmd *cobra.Command, args []string) error {
			t, err := loadDraft(cmd, args[0])
			if err != nil {
				return err
			}
			if json {
				return printJSON(cmd.OutOrStdout(), stategrid.NewReport(t))
			}
			return stategrid.WriteText(cmd.OutOrStdout(), t)
		},
	}
	cmd.Flags().BoolVar(&json, "json", false, "print JSON")
	return cmd
}
