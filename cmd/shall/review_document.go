package main

import (
	"fmt"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"example.com/shall/gen/review"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/compare/revision"
)

// reviewRevision writes the page of a CR, or of a new version, against its specification.
func (f *reviewFlags) reviewRevision(cmd *cobra.Command, arg string) error {
	if f.texts != nil {
		return usageError(cmd, fmt.Errorf("--text gives a table its wording, and %s is the wording already", f.against))
	}
	r, err := compareDocuments(cmd, f.against, arg, diff.Options{Bounds: f.bounds, Worlds: f.names, MaxStates: f.maxStates})
	if err != nil {
		return err
	}
	page, err := review.ChangePage(cmd.Context(), r)
	if err != nil {
		return err
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(cmd.OutOrStdout(), "warning:", warning)
	}
	if err := f.write(cmd, page, r.Summary()); err != nil {
		return err
	}
	if r.CutShort() && f.maxStates > 0 { // the usual bound in time is no reason for a script to stop
		return statusInconclusive
	}
	return nil
}

// reviewSpecification writes the page of all a document's machines. It reports
// false if there is just one to show, which gets a table's page.
func (f *reviewFlags) reviewSpecification(cmd *cobra.Command, arg string) (bool, error) {
	file, err := revision.Open(arg)
	if err != nil {
		return true, err
	}
	if file.IsChange() && clauseFlag(cmd) == "" {
		return true, usageError(cmd, fmt.Errorf(`%s: say what this CR changes, with --against SPEC.docx, or --against TABLE (see "shall list")`, arg))
	}
	s, err := revision.NewSurvey(cmd.Context(), file, clauseFlag(cmd))
	if err != nil || len(s.Machines) == 1 {
		return err != nil, err
	}
	page, err := review.SurveyPage(cmd.Context(), s)
	if err != nil {
		return true, err
	}
	machines := 0
	for _, m := range s.Machines {
		machines += 1 + len(m.With)
		if m.Reading == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "%s: not read: %s\n", m.Heading(), m.Failure)
		} else {
			fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", m.Heading(), m.Tally())
		}
	}
	return true, f.write(cmd, page, s.Name+": "+english.Plural(machines, "state machine", ""))
}

func (f *reviewFlags) write(cmd *cobra.Command, page []byte, summary string) error {
	if err := textfile.Write(f.output, page, review.Ours); err != nil {
		return err
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "wrote %s (%s)\n", f.output, summary)
	return err
}
