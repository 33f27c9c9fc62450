package main

import (
	"errors"
	"fmt"
	"os/exec"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/shall/internal/app/starter"
)

func init() { commands = append(commands, newInit) }

func newInit() *cobra.Command {
	return &cobra.Command{
		Use:   "init NAME",
		Short: "Start a table of your own, with its go:generate line and property test",
		Long: `Init writes a small table, NAME.yaml, and a Go test in the current folder, and
generates the table's package and diagrams. It adds looplab/fsm to the module's
go.mod, and starts a module if there is none. It overwrites nothing.

If NAME is a built-in table, NAME.yaml is a copy of it, for you to revise.

"go generate" and "go test" then need only Go, and shall on PATH.`,
		Example: `  shall init lock && go generate && go test
  shall init mcptt-broadcast`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              runInit,
	}
}

func runInit(cmd *cobra.Command, args []string) error {
	changes, err := starter.Create(cmd.Context(), ".", args[0])
	out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, c := range changes {
		fmt.Fprintf(out, "%s\t%s\n", c.Path, c.What)
	}
	if err == nil {
		fmt.Fprintf(out, "\nEdit the table, then run:\n  shall check %s.yaml\n  go generate\n  go test\n", args[0])
		if _, err := exec.LookPath("shall"); err != nil {
			fmt.Fprintln(out, "\nThe last two run shall, which is not on PATH: add its folder first.")
		}
	}
	return errors.Join(err, out.Flush())
}
