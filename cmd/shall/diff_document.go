package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/shall/gen/diagram"
	"example.com/shall/gen/review"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/compare/revision"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/transcribe"
)

func compareDocuments(cmd *cobra.Command, old, now string, opt diff.Options) (*revision.Revision, error) {
	spec, err := revision.Open(old)
	if err != nil {
		return nil, err
	}
	other, err := revision.Open(now)
	if err != nil {
		return nil, err
	}
	return revision.Compare(cmd.Context(), spec, other, revision.Options{Options: opt, Clause: clauseFlag(cmd)})
}

func (f *diffFlags) diffDocuments(cmd *cobra.Command, old, now string) error {
	r, err := compareDocuments(cmd, old, now, f.Options)
	if err != nil {
		return err
	}
	if f.diagram != "" {
		if err := drawRevision(cmd, r, f.diagram); err != nil {
			return err
		}
	}
	switch out := cmd.OutOrStdout(); {
	case f.json:
		err = printJSON(out, r.Report())
	case f.markdown:
		r.WriteMarkdown(out)
	default:
		r.WriteText(out)
	}
	if err == nil && !r.Empty() {
		return statusFinding
	}
	return err
}

// drawRevision puts the first machine whose rules changed in a file, and any
// others beside it.
func drawRevision(cmd *cobra.Command, r *revision.Revision, path string) error {
	drawn := 0
	for _, m := range r.Machines {
		for _, name := range m.ChangedMachines() {
			file := diagramFile(path, drawn, m.Clause+"."+name)
			if err := diagram.Compare(m.Diff.Old, m.Diff.New, name, review.Marks(m.Diff)).Write(file); err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "%s shows machine %s of clause %s\n", file, name, m.Clause)
			drawn++
		}
	}
	if drawn == 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s is not written, since no rule changes\n", path)
	}
	return nil
}

// loadPair reads two tables, of which one may be a document. That is read in the
// other's words, and as a CR to it if it is one.
func loadPair(cmd *cobra.Command, old, now string) (from, to *model.Table, err error) {
	switch {
	case isDocument(now):
		from, to, err = loadLike(cmd, old, now, true)
	case isDocument(old):
		to, from, err = loadLike(cmd, now, old, false)
	default:
		if from, err = loadDraft(cmd, old); err == nil {
			to, err = loadDraft(cmd, now)
		}
	}
	return from, to, err
}

func loadLike(cmd *cobra.Command, table, document string, isNew bool) (own, read *model.Table, err error) {
	base, err := transcribe.LoadBase(table)
	if err != nil {
		return nil, nil, err
	}
	file, err := revision.Open(document)
	if err != nil {
		return nil, nil, err
	}
	res, err := importMachine(cmd, document, base, isNew && file.IsChange())
	if err != nil {
		return nil, nil, err
	}
	for _, remark := range res.Remarks {
		fmt.Fprintln(cmd.ErrOrStderr(), remark)
	}
	return base.Table, res.Table, nil
}
