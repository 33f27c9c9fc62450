package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/text/transcribe"
)

func init() { commands = append(commands, newImport) }

// documentFlags registers the flags that say how to read a document.
func documentFlags(cmd *cobra.Command, opts *transcribe.Options) {
	flags := cmd.Flags()
	flags.StringVar(&opts.Clause, "clause", "", "read only clause `N` and those beneath it")
	flags.StringVar(&opts.Machine, "machine", "", "the `NAME` of the table's machine that the text describes, if it has several")
	flags.BoolVar(&opts.Partial, "partial", false, "the document has only the clauses that change, as a CR does")
	flags.BoolVar(&opts.Original, "original", false, "reject tracked changes instead of accepting them")
}

type importFlags struct {
	transcribe.Options
	transcribe.Naming
	like string
	json bool
}

func newImport() *cobra.Command {
	var f importFlags
	cmd := &cobra.Command{
		Use:   "import DOC [--like TABLE] -o FILE",
		Short: "Make a table from clause text or a CR",
		Long: `Import reads a state machine's numbered procedures, written in 3GPP's manner, from
a .docx, a .zip or plain text. The messages, timers, counters, stored values and
settings come from the document too. It never guesses: each step is read exactly,
or is delegated to the host in its own words, or stays in the table as unread.

With --like, the names, properties and worlds come from that table, and the rules
from the document.

The exit status is 1 when anything is unread. Gen and check refuse such a table.`,
		Example: `  shall import cr.docx --like mcptt-broadcast --partial -o revised.yaml
  shall import 24379-i40.zip --clause 11.2.2 -o private-call.yaml`,
		Args: arguments(cobra.ExactArgs(1)),
		RunE: f.run,
	}
	documentFlags(cmd, &f.Options)
	flags := cmd.Flags()
	flags.StringVar(&f.like, "like", "", "take all but the rules from `TABLE`")
	flags.StringVarP(&f.File, "out", "o", "", "write the table to `FILE` (default standard output)")
	flags.StringVar(&f.Name, "name", "", "the table's `NAME` (default that of the table it revises, or else of FILE)")
	flags.BoolVar(&f.json, "json", false, "print the counts as JSON, and write no table without -o")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("like", completeTables))
	return cmd
}

func (f *importFlags) run(cmd *cobra.Command, args []string) error {
	var base *transcribe.Base
	doc, err := transcribe.ReadFile(args[0])
	if err == nil && cmd.Flags().Changed("like") {
		base, err = transcribe.LoadBase(f.like)
	}
	if err != nil {
		return err
	}
	res, err := transcribe.Import(doc, base, f.Options, f.Naming)
	if err != nil {
		return err
	}
	report, saved := cmd.OutOrStdout(), f.File
	switch {
	case f.File != "" && f.File != "-":
		err = f.save(res.YAML)
	case !f.json:
		report, saved = cmd.ErrOrStderr(), res.Table.Name
		_, err = cmd.OutOrStdout().Write(res.YAML)
	}
	if err == nil && f.json {
		err = printJSON(report, struct {
			transcribe.Tally
			With []transcribe.Tally `json:"with,omitempty"`
		}{res.Tally, res.With})
	} else if err == nil {
		f.summarise(report, saved, res)
	}
	if err == nil && len(res.Table.Unread) > 0 {
		return statusFinding
	}
	return err
}

// shownOfEach is how many places the summary lists for each cause. The table has all.
const shownOfEach = 5

// printUnread lists what is unread by its cause, the commonest first.
func printUnread(w io.Writer, unread []transcribe.Finding) {
	var groups [][]transcribe.Finding
	for _, f := range unread {
		i := slices.IndexFunc(groups, func(g []transcribe.Finding) bool { return g[0].Cause == f.Cause })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], f)
	}
	slices.SortStableFunc(groups, func(a, b []transcribe.Finding) int { return len(b) - len(a) })
	for _, group := range groups {
		fmt.Fprintf(w, "%d unread: %s\n", len(group), group[0].Cause)
		for _, f := range group[:min(len(group), shownOfEach)] {
			fmt.Fprintf(w, "  %s\n", strings.ReplaceAll(f.String(), "\n", "\n  "))
		}
		if more := len(group) - shownOfEach; more > 0 {
			fmt.Fprintf(w, "  and %d more, which the table marks\n", more)
		}
	}
}

func tallied(t transcribe.Tally) string {
	unread := "nothing unread"
	if t.Unread > 0 {
		unread = fmt.Sprint(t.Unread, " unread")
	}
	return fmt.Sprintf("%s in %s, %s (%d read, %d delegated to the host)", english.Plural(t.Steps, "step", ""), english.Plural(t.Clauses, "clause", ""), unread, t.Read, t.Delegated)
}

func (f *importFlags) summarise(w io.Writer, saved string, res *transcribe.Result) {
	printRemarks(w, res.Remarks)
	printUnread(w, res.Findings)
	fmt.Fprintf(w, "%s: %s\n", saved, tallied(res.Tally))
	for _, other := range res.With {
		fmt.Fprintf(w, "  with the machine of clause %s: %s\n", other.Clause, tallied(other))
	}
	if res.Tracked > 0 {
		fmt.Fprintf(w, "  tracked changes %s\n", map[bool]string{false: "accepted", true: "rejected"}[f.Original])
	}
	for i, clauses := range [][]string{res.Added, res.Changed, res.Removed} {
		if len(clauses) > 0 {
			fmt.Fprintf(w, "  %s: %s\n", [...]string{"added", "changed", "removed"}[i], strings.Join(clauses, ", "))
		}
	}
	if len(res.Table.Unread) > 0 {
		fmt.Fprint(w, draftAdvice)
	}
}

const draftAdvice = `The table is a draft. Write the step in place of each "unread", or declare what
the words speak of, such as
  under effects:  NAME: {phrases: THE WORDS AFTER "shall"}
  under terms:    NAME: {is: EXPRESSION, phrases: THE WORDS AFTER "if"}
and import again, with --like the draft and -o a new file.
`

// save writes the table. An edited draft is the likely thing to be in the way.
func (f *importFlags) save(yaml []byte) error {
	edited := false
	err := textfile.Write(f.File, yaml, func(old []byte) bool {
		edited = !transcribe.Unedited(old)
		return !edited
	})
	if edited && filepath.Clean(f.like) == filepath.Clean(f.File) {
		return fmt.Errorf("%s: import does not overwrite an edited table, even the one given to --like; give -o a new file, and then move that here", f.File)
	}
	return err
}

func printRemarks(w io.Writer, remarks []transcribe.Remark) {
	for _, r := range remarks {
		fmt.Fprintln(w, r)
	}
}
