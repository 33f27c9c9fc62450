package main

import (
	"fmt"
	"io"
	"path/filepath"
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
}

func newImport() *cobra.Command {
	var f importFlags
	cmd := &cobra.Command{
		Use:   "import DOC [--like TABLE] -o FILE",
		Short: "Make a table from clause text or a CR",
		Long: `Import reads procedures written in 3GPP's manner from plain text, a .docx or a
.zip. It never guesses: each step is read exactly, or stays in the table marked
as unread.

With --like, the vocabulary, messages, properties and worlds come from that table
and the rules from the document. Without it, the result is a draft with states,
triggers, timer steps, sends and targets.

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
	if f.File == "" || f.File == "-" {
		report, saved = cmd.ErrOrStderr(), res.Table.Name
		_, err = cmd.OutOrStdout().Write(res.YAML)
	} else {
		err = f.save(res.YAML)
	}
	if err != nil {
		return err
	}
	f.summarise(report, saved, res)
	if len(res.Table.Unread) > 0 {
		fmt.Fprint(report, draftAdvice)
		return statusFinding
	}
	return nil
}

func (f *importFlags) summarise(w io.Writer, saved string, res *transcribe.Result) {
	printFindings(w, res.Unread, res.Remarks)
	unread := "nothing unread"
	if len(res.Unread) > 0 {
		unread = fmt.Sprint(len(res.Unread), " unread")
	}
	fmt.Fprintf(w, "%s: %s in %s, %s\n", saved, english.Plural(res.Steps, "step", ""), english.Plural(res.Clauses, "clause", ""), unread)
	if res.Tracked > 0 {
		fmt.Fprintf(w, "  tracked changes %s\n", map[bool]string{false: "accepted", true: "rejected"}[f.Original])
	}
	for i, clauses := range [][]string{res.Added, res.Changed, res.Removed} {
		if len(clauses) > 0 {
			fmt.Fprintf(w, "  %s: %s\n", [...]string{"added", "changed", "removed"}[i], strings.Join(clauses, ", "))
		}
	}
}

const draftAdvice = `The table is a draft. Write the step in place of each "unread", or declare what
the words speak of, such as
  under effects:  NAME: {phrases: THE WORDS AFTER "shall"}
  under config:   NAME: {type: bool, phrases: THE WORDS AFTER "if"}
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

func printFindings(w io.Writer, findings []transcribe.Finding, remarks []transcribe.Remark) {
	for _, f := range findings {
		fmt.Fprintln(w, f)
	}
	for _, r := range remarks {
		fmt.Fprintln(w, r)
	}
}
