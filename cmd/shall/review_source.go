package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/shall/gen/review"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/transcribe"
)

// subject returns the table to review, and the documents that have its wording.
// A CR is applied to the table of --against, as "import --partial" does.
func (f *reviewFlags) subject(cmd *cobra.Command, arg string) (t *model.Table, texts []string, err error) {
	if !hasEnding(arg, ".docx", ".doc", ".zip", ".txt") {
		t, err = tablefile.LoadDraft(arg)
		return t, f.texts, err
	}
	if f.against == "" {
		return nil, nil, usageError(cmd, fmt.Errorf(`%s: say which table this CR changes, with --against TABLE (see "shall list")`, arg))
	}
	doc, err := transcribe.ReadFile(arg)
	if err != nil {
		return nil, nil, err
	}
	base, err := transcribe.LoadBase(f.against)
	if err != nil {
		return nil, nil, err
	}
	res, err := transcribe.Import(doc, base, transcribe.Options{Partial: true}, transcribe.Naming{})
	if err != nil {
		if strings.Contains(err.Error(), "--clause") { // advice that names a flag of import's
			err = fmt.Errorf("%w\nfor --clause, use \"shall import\", and review the table that it writes", err)
		}
		return nil, nil, err
	}
	out := cmd.OutOrStdout()
	new(importFlags).summarise(out, arg, res)
	fmt.Fprintf(out, "Read as a CR: the clauses that it lacks stay as in %s.\n", f.against)
	if len(res.Table.Unread) > 0 {
		fmt.Fprintln(out, `For verdicts, make a table of it with "shall import --partial", and resolve what is unread.`)
	}
	return res.Table, append(slices.Clone(f.texts), arg), nil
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
