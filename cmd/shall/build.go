package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/shall/gen"
	"example.com/shall/gen/review"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

func init() { commands = append(commands, newBuild) }

func newBuild() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "build [TABLE...]",
		Short: "Generate, check and draw tables: the main job",
		Long: `Build generates each table's Go package and diagrams, checks its properties in
every reachable state of every world that is not marked long, and writes its review
page. With no TABLE it builds all the built-in ones.

The exit status is that of "shall check". The files are written in any case, so
that the page can show what went wrong.`,
		Example: `  shall build
  shall build door.yaml --out "my output"`,
		ValidArgsFunction: completeTables,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				args = tablefile.Builtin()
			}
			tables, err := loadAll(cmd, args)
			if err != nil {
				return err
			}
			return build(cmd, tables, out)
		},
	}
	cmd.Flags().StringVar(&out, "out", "out", "put everything in `DIR`")
	return cmd
}

func build(cmd *cobra.Command, tables []*model.Table, out string) error {
	ctx, bar := cmd.Context(), newProgress(cmd.ErrOrStderr())
	defer bar.clear()
	places := gen.Options{Go: filepath.Join(out, "go"), Diagrams: filepath.Join(out, "diagrams")}
	set, err := gen.Plan(places, tables...)
	if err != nil {
		return err
	}
	bar.now("generating and drawing")
	mended, err := set.Write(ctx)
	if err != nil {
		return err
	}
	bar.clear()
	for _, d := range mended {
		warnOfLetters(cmd.ErrOrStderr(), d.Path)
	}
	var entries []review.Entry
	for _, t := range tables {
		entry, err := buildPage(cmd, t, out, bar)
		if err != nil {
			return err
		}
		entries = append(entries, entry)
	}
	index, err := review.Index(entries)
	if err != nil {
		return err
	}
	start := filepath.Join(out, "index.html")
	if err := textfile.Write(start, index, review.Ours); err != nil {
		return err
	}
	bar.clear()
	all := summarise(cmd.OutOrStdout(), entries)
	fmt.Fprintf(cmd.OutOrStdout(), "\nGo packages   %s\nDiagrams      %s\nReview pages  %s\n", places.Go, places.Diagrams, start)
	return statusOf(all)
}

// buildPage checks a table, and writes the page that shows the verdicts.
func buildPage(cmd *cobra.Command, t *model.Table, out string, bar *progress) (review.Entry, error) {
	entry := review.Entry{Table: t, Page: "review/" + t.Name + ".html"}
	bar.now("checking %s", t.Name)
	ctx := cmd.Context()
	var worlds []*world.World
	for _, spec := range t.Worlds {
		if spec.Long {
			continue
		}
		w, err := world.New(t, spec, world.Options{})
		if err != nil {
			return entry, err
		}
		worlds = append(worlds, w)
	}
	entry.Runs = exhaust(cmd, worlds, search.Options{}, bar, nil)
	if ctx.Err() != nil {
		return entry, statusInconclusive
	}
	page, err := review.Page(ctx, t, entry.Runs, review.Options{})
	if err != nil {
		return entry, err
	}
	return entry, textfile.Write(filepath.Join(out, filepath.FromSlash(entry.Page)), page, review.Ours)
}

// summarise prints the evidence for each verdict that is not as recorded, and
// then a line for each table. It returns all the runs.
func summarise(out io.Writer, entries []review.Entry) (all []*verdict.Run) {
	for _, e := range entries {
		all = append(all, e.Runs...)
	}
	for _, run := range all {
		moved := *run
		moved.Results = slices.DeleteFunc(slices.Clone(run.Results), func(res verdict.Result) bool { return !run.Unexpected(res) })
		if len(moved.Results) > 0 || run.Stopped != "" {
			moved.WriteText(out)
			fmt.Fprintln(out)
		}
	}
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "TABLE\tWORLDS\tVERDICTS")
	for _, e := range entries {
		fmt.Fprintf(columns, "%s\t%d\t%s\n", e.Table.Name, len(e.Runs), verdict.Count(e.Runs...))
	}
	_ = columns.Flush() // as with any other print
	skipped := "\nSkipped, as long. \"shall check TABLE --world NAME\" checks one:\n"
	for _, e := range entries {
		if long := slices.DeleteFunc(slices.Clone(e.Table.Worlds), func(w *model.World) bool { return !w.Long }); len(long) > 0 {
			fmt.Fprintf(out, "%s  %s: %s\n", skipped, e.Table.Name, strings.Join(model.Names(long), ", "))
			skipped = ""
		}
	}
	if verdict.Count(all...).Known > 0 {
		fmt.Fprintln(out, "\nA verdict is for one property in one world. The pages give its bounds, and the reason for each recorded failure.")
	}
	return all
}
