package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/shall/internal/table/tablefile"
)

func init() { commands = append(commands, newList) }

func newList() *cobra.Command {
	return &cobra.Command{
		Use:               "list",
		Short:             "List the built-in tables",
		Example:           "  shall list",
		Args:              arguments(cobra.NoArgs),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, name := range tablefile.Builtin() {
				t, err := tablefile.Load(name)
				if err != nil {
					return err
				}
				fmt.Fprintf(w, "%s\t%s\n\t  %s\n", name, t.Title, t.Origin())
			}
			return w.Flush()
		},
	}
}
