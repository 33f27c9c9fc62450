package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"example.com/shall/internal/table/tablefile"
)

func init() { commands = append(commands, newVersion) }

// release is set by scripts/release. Other builds take what Go recorded.
var release string

func version() string {
	built := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok {
		built = cmp.Or(info.Main.Version, built)
	}
	return fmt.Sprintf("%s, table format %d, %s %s/%s", cmp.Or(release, built), tablefile.Format, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func newVersion() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version of shall and of the table format",
		Example: "  shall version",
		Args:    arguments(cobra.NoArgs),
		Run:     func(cmd *cobra.Command, _ []string) { fmt.Fprintln(cmd.OutOrStdout(), "shall version", version()) },
	}
}
