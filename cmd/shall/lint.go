package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"example.com/shall/internal/text/lint"
	"example.com/shall/internal/text/transcribe"
)

func init() { commands = append(commands, newLint) }

func newLint() *cobra.Command {
	var json bool
	cmd := &cobra.Command{
		Use:   "lint DOC",
		Short: "Find the faults of a specification's own text",
		Long: `Lint reads each state machine of a document, and its tables of messages and
timers, and lists what is wrong with them: a reference to no clause, an element
that is never set, a timer that runs on, two procedures that both apply, and the
like. It needs no table and no properties.

The exit status is 1 when there is a finding.`,
		Example: `  shall lint 24380-i40.docx --clause 7.2.3
  shall lint 24379-i50.zip --json`,
		Args: arguments(cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			report, err := lintFile(args[0], clauseFlag(cmd))
			if err != nil {
				return err
			}
			if !json {
				printLint(cmd.OutOrStdout(), report)
			} else if err := printJSON(cmd.OutOrStdout(), report); err != nil {
				return err
			}
			if len(report.Findings) > 0 {
				return statusFinding
			}
			return nil
		},
	}
	cmd.Flags().String("clause", "", "only clause `N` and those beneath it")
	cmd.Flags().BoolVar(&json, "json", false, "print JSON")
	return cmd
}

func lintFile(path, clause string) (*lint.Report, error) {
	if hasEnding(path, ".yaml", ".yml") {
		return nil, fmt.Errorf("%s is a table; lint reads a specification, and \"shall check\" a table", path)
	}
	file, err := transcribe.ReadFile(path)
	if err != nil {
		return nil, err
	}
	docs, err := transcribe.Open(file, false)
	if err != nil {
		return nil, err
	}
	// Of an archive, take the documents that have machines.
	if with := slices.DeleteFunc(slices.Clone(docs), func(d *transcribe.Document) bool { return len(d.Machines()) == 0 }); len(with) > 1 {
		return nil, fmt.Errorf("%s: several documents in it have state machines (%s and %s); unpack it and name one", path, with[0].Name, with[1].Name)
	} else if len(with) == 1 {
		docs = with
	}
	return lint.Document(docs[0], clause)
}

func printLint(w io.Writer, report *lint.Report) {
	for _, f := range report.Findings {
		place := f.Clause
		if f.Step != "" {
			place += " step " + f.Step
		}
		fmt.Fprintf(w, "%s: %s: %s\n", place, f.Kind, f.Text)
		for i, event := range f.Trace {
			fmt.Fprintf(w, "    %d. %s\n", i+1, event)
		}
	}
	fmt.Fprintf(w, "%s in %s", english.Plural(len(report.Findings), "finding", ""), english.Plural(len(report.Machines), "machine", ""))
	if names := strings.Join(report.Machines, ", "); names != "" {
		fmt.Fprintf(w, " (%s)", names)
	}
	if report.Unread > 0 {
		fmt.Fprintf(w, "; %s unread, and a machine that has one is not run", english.Plural(report.Unread, "step is", "steps are"))
	}
	fmt.Fprintln(w)
}
