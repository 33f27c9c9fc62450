package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/transcribe"
)

func init() { commands = append(commands, newAudit) }

type auditFlags struct {
	transcribe.Options
	json bool
}

func newAudit() *cobra.Command {
	var f auditFlags
	cmd := &cobra.Command{
		Use:   "audit TABLE DOC",
		Short: "Compare a table with its text, step by step",
		Long: `Audit reads the document in the table's vocabulary, and names each step that is
missing from the table, extra in it, altered or reordered, by clause and step
number. A step that it cannot read is a finding too. A departure for which the
rule's "readings" give a reason is listed, and is no finding.

The exit status is 1 when there is a finding.`,
		Example: `  shall audit mcptt-broadcast 24379-i40.docx
  shall audit revised.yaml cr.docx --partial --json`,
		Args:              arguments(cobra.ExactArgs(2)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	documentFlags(cmd, &f.Options)
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	return cmd
}

func (f *auditFlags) run(cmd *cobra.Command, args []string) error {
	if slices.Contains(tablefile.Builtin(), args[1]) || strings.HasSuffix(args[1], ".yaml") {
		return usageError(cmd, fmt.Errorf("%s is a table; the table comes first, and then the document", args[1]))
	}
	base, err := transcribe.LoadBase(args[0])
	if err != nil {
		return err
	}
	doc, err := transcribe.ReadFile(args[1])
	if err != nil {
		return err
	}
	report, err := transcribe.Audit(base, doc, f.Options)
	if err != nil {
		return err
	}
	if out := cmd.OutOrStdout(); f.json {
		err = printJSON(out, report)
	} else {
		printDepartures(out, report)
		verdict := "the table says what the text says"
		if n := len(report.Findings); n > 0 {
			verdict = english.Plural(n, "finding", "")
		}
		if n := len(report.Readings); n > 0 {
			verdict += ", apart from " + english.Plural(n, "recorded reading", "")
		}
		fmt.Fprintf(out, "%s: %s in %s compared, %s\n", report.Table, english.Plural(report.Steps, "step", ""), english.Plural(report.Clauses, "clause", ""), verdict)
	}
	if err == nil && len(report.Findings) > 0 {
		return statusFinding
	}
	return err
}

func printDepartures(w io.Writer, report *transcribe.Report) {
	for _, f := range report.Readings {
		fmt.Fprintf(w, "%s\n    recorded reading: %s\n", f, f.Reason)
	}
	printRemarks(w, report.Remarks)
	var unclaimed []string
	for _, f := range report.Findings {
		fmt.Fprintln(w, f)
		if f.Reading != "" {
			fmt.Fprintf(w, "    if it is meant, add to the rule's readings: %q: REASON\n", f.Reading)
		}
		for _, words := range f.Unclaimed {
			if !slices.Contains(unclaimed, words) {
				unclaimed = append(unclaimed, words)
			}
		}
	}
	if unclaimed != nil {
		fmt.Fprintf(w, "The table has no name for these. Where a declaration of it means the same, add the words to its phrases first:\n  %s\n", strings.Join(unclaimed, "\n  "))
	}
}
