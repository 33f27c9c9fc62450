package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/shall/gen/review"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/compare/diff"
)

func init() { commands = append(commands, newReview) }

type reviewFlags struct {
	worldFlags
	against, output string
	texts           []string
	maxStates       int64
}

func newReview() *cobra.Command {
	var f reviewFlags
	cmd := &cobra.Command{
		Use:   "review TABLE|SPEC|CR [--against OLD] -o FILE.html",
		Short: "Write the page for a meeting: diagram, clauses, verdicts and changes",
		Long: `Review checks a table and writes one HTML file that needs no network or server.
It links the diagram to the clauses, shows what no rule handles, steps through
each failure, and lets the reader try the protocol. A draft is shown unchecked.

A CR (.docx, .zip or .txt) is applied to the specification of --against. The page
shows the changed steps beside their text, the changed edges, and the faults that
the CR brings or mends. It may be applied to a table instead. A specification
alone gives all its state machines, or with --clause the page of one.

The exit status is 0 once the page is written, whatever its verdicts, or 3 if a
limit left some of them inconclusive.`,
		Example: `  shall review cr.docx --against 24380-i40.zip -o cr.html
  shall review 24380-i40.zip -o floor.html
  shall review mcvideo-broadcast -o draft.html
  shall review mcptt-broadcast --against mcvideo-broadcast -o changes.html
  shall review cr.docx --against mcptt-broadcast -o cr.html
  shall review door.yaml --text door.docx -o door.html    # the wording beside each rule`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the page to `FILE`")
	flags.StringVar(&f.against, "against", "", "show what has changed since `OLD`, a table or a specification")
	flags.StringArrayVar(&f.texts, "text", nil, "put the wording of `DOC` (text, .docx or .zip) beside the rules; repeat it to lay a CR over its specification")
	flags.StringSliceVar(&f.names, "world", nil, "check only the worlds with these `NAMES` (default all)")
	flags.Int64Var(&f.maxStates, "max-states", 0, "stop each search at `N` states")
	registerBounds(cmd, &f.bounds)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("against", completeTables))
	completeFromTable(cmd, "world", worldNames)
	return cmd
}

func (f *reviewFlags) run(cmd *cobra.Command, args []string) error {
	if f.output == "" {
		return usageError(cmd, errors.New("say where the page goes, with -o FILE.html"))
	}
	if !hasEnding(f.output, ".html", ".htm") {
		return fmt.Errorf(`%s: the page is HTML, so end its name in .html; its Print button makes a PDF, and "shall draw" a picture`, f.output)
	}
	if err := atLeastOne(cmd, "max-states"); err != nil {
		return err
	}
	switch {
	case !isDocument(args[0]):
	case isDocument(f.against):
		return f.reviewRevision(cmd, args[0])
	case f.against == "":
		if done, err := f.reviewSpecification(cmd, args[0]); done {
			return err
		}
	}
	old, t, texts, err := f.subject(cmd, args[0])
	if err != nil {
		return err
	}
	worlds, err := f.worlds(cmd, t)
	if err != nil {
		return err
	}
	var opt review.Options
	if opt.Wording, err = wording(t, texts); err != nil {
		return err
	}
	var runs []*verdict.Run
	summary := "a draft, not checked"
	if len(t.Unread) == 0 {
		bar := newProgress(cmd.ErrOrStderr())
		runs = exhaust(cmd, worlds, search.Options{MaxStates: f.maxStates, Boundary: search.Quick}, bar, nil)
		summary = verdict.Count(runs...).String()
	}
	if old != nil {
		opt.Changes, err = diff.Compare(cmd.Context(), old, t, diff.Options{Bounds: f.bounds, Worlds: f.names, MaxStates: f.maxStates, Known: runs})
		if err != nil {
			return err
		}
	}
	if cmd.Context().Err() != nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "interrupted: %s is not written\n", f.output)
		return statusInconclusive
	}
	page, err := review.Page(cmd.Context(), t, runs, opt)
	if err != nil {
		return err
	}
	if err := f.write(cmd, page, t.Name+": "+summary); err != nil {
		return err
	}
	if verdict.Count(runs...).Inconclusive > 0 {
		return statusInconclusive
	}
	return nil
}
