package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

// commands holds a constructor for each command. Each command's file adds its own.
var commands []func() *cobra.Command

// On Windows, cobra shows this to someone who double-clicks the program.
func init() {
	cobra.MousetrapDisplayDuration = 0 // until Enter is pressed
	cobra.MousetrapHelpText = `shall is run from a terminal. In the folder of shall.exe, type cmd in Explorer's
address bar and press Enter. Then try:

  .\shall draw mcptt-broadcast -o slide.png
  .\shall review mcptt-broadcast --against mcvideo-broadcast -o review.html
  .\shall help

`
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "shall",
		Short: "From a specification's table to Go, diagrams and checked properties",
		Long: `shall reads a table of a specification's "shall" steps. From it, shall generates
the Go state machine and its diagrams, and checks the table's properties.

TABLE is a path, or the name of a built-in table (see "shall list"). A document
(.docx, .zip or .txt) may stand for it, with --clause if it has several machines.

Exit status: 0 all as expected; 1 a finding, a difference or stale output;
2 bad input or usage; 3 inconclusive, because a limit was reached.`,
		Example: `  shall build                      # generate, check and draw the built-in tables
  shall check mcvideo-broadcast    # its faults, each with a shortest trace
  shall draw mcptt-broadcast -o slide.png
  shall review mcptt-broadcast --against mcvideo-broadcast -o review.html
  shall init door                  # start a table of your own`,
		Version:          version(),
		SilenceErrors:    true,
		SilenceUsage:     true,
		PersistentPreRun: noteShadowed,
	}
	root.SetFlagErrorFunc(usageError)
	for _, command := range commands {
		root.AddCommand(takeDocuments(command()))
	}
	return root
}

// noteShadowed warns when a built-in table is named beside a copy of it, which
// would otherwise seem to pass a check that it never had.
func noteShadowed(cmd *cobra.Command, args []string) {
	for _, name := range args {
		file := name + ".yaml"
		if _, err := os.Stat(file); err == nil && cmd.Name() != "init" && slices.Contains(tablefile.Builtin(), name) && !slices.Contains(args, file) {
			fmt.Fprintf(cmd.ErrOrStderr(), "note: %s is the built-in table; for the file here, write %s\n", name, file)
		}
	}
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s\nsee \"%s --help\"", err, cmd.UseLine(), cmd.CommandPath())
}

// arguments is a cobra check of arguments whose error shows the usage.
func arguments(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError(cmd, err)
		}
		return nil
	}
}

// expandWildcards replaces each pattern with the files that it matches, which
// Windows' shells leave to the program. A file's own name stays as it is, and
// so does a pattern that matches nothing.
func expandWildcards(args []string) (all []string) {
	for _, arg := range args {
		var matches []string
		if _, err := os.Lstat(arg); err != nil && strings.ContainsAny(arg, "*?") {
			// As in cmd.exe, a bracket is only a bracket.
			matches, _ = filepath.Glob(strings.ReplaceAll(arg, "[", "[[]"))
		}
		if matches == nil {
			matches = []string{arg}
		}
		all = append(all, matches...)
	}
	return all
}

// loadAll reads some tables, and reports the errors of all.
func loadAll(cmd *cobra.Command, args []string) ([]*model.Table, error) {
	args = expandWildcards(args)
	tables, errs := make([]*model.Table, len(args)), make([]error, len(args))
	for i, arg := range args {
		tables[i], errs[i] = loadTable(cmd, arg)
	}
	return tables, errors.Join(errs...)
}

// completeTables offers the built-in tables, and files where none matches.
func completeTables(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return tablefile.Builtin(), cobra.ShellCompDirectiveDefault
}

func printJSON[T any](w io.Writer, value T) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(value)
}
