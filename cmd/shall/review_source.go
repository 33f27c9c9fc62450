package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"example.com/shall/gen/review"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/transcribe"
)

// subject returns the table to review, the one of --against, and the documents that
// have the wording. A CR is applied to that table, as "import --partial" does.
func (f *reviewFlags) subject(cmd *cobra.Command, arg string) (old, t *model.Table, texts []string, err error) {
	if texts = f.texts; isDocument(arg) {
		texts = append(slices.Clone(texts), arg)
	}
	switch {
	case f.against == "":
		t, err = loadDraft(cmd, arg)
	case isDocument(arg):
		old, t, err = f.applyToTable(cmd, arg)
	default:
		old, t, err = loadPair(cmd, f.against, arg)
	}
	return old, t, texts, err
}

func (f *reviewFlags) applyToTable(cmd *cobra.Command, cr string) (old, t *model.Table, err error) {
	base, err := transcribe.LoadBase(f.against)
	if err != nil {
		return nil, nil, err
	}
	res, err := importMachine(cmd, cr, base, true)
	if err != nil {
		return nil, nil, err
	}
	out := cmd.OutOrStdout()
	new(importFlags).summarise(out, cr, res)
	fmt.Fprintf(out, "Read as a CR: the clauses that it lacks stay as in %s.\n", f.against)
	if len(res.Table.Unread) > 0 {
		fmt.Fprintln(out, `For verdicts, make a table of it with "shall import --partial", and resolve what is unread.`)
	}
	return base.Table, res.Table, nil
}

// wording gathers the clauses of some documents. Where several have a clause,
// the last one's is taken.
func wording(t *model.Table, texts []string) (map[string]outline.Clause, error) {
	all := map[string]outline.Clause{}
	for _, text := range texts {
		clauses, err := outline.Wording(text)
		if err != nil {
			return nil, err
		}
		if !review.Cites(t, clauses) {
			return nil, fmt.Errorf("%s: has none of the clauses that %s cites; give the text of %s", text, t.Name, t.Origin())
		}
		maps.Copy(all, clauses)
	}
	return all, nil
}
