package main

import (
	"cmp"
	"context"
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
	// One core draws and writes while the tables are checked, since most searches are too small to use two.
	entries, checked, written := make([]review.Entry, len(tables)), make(chan review.Entry, len(tables)), make(chan error, 1)
	var mended []gen.Drift
	go func() {
		var err error
		mended, err = set.Write(ctx)
		for e := range checked {
			if err == nil {
				err = writePage(ctx, e, out)
			}
		}
		written <- err
	}()
	for i := 0; i < len(tables) && err == nil; i++ {
		if entries[i], err = checkForPage(cmd, tables[i], bar); err == nil {
			checked <- entries[i]
		}
	}
	close(checked)
	bar.now("generating and drawing")
	if err = cmp.Or(<-written, err); ctx.Err() != nil {
		return statusInconclusive
	} else if err != nil {
		return err
	}
	bar.clear()
	for _, d := range mended {
		warnOfLetters(cmd.ErrOrStderr(), d.Path)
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

// checkForPage checks a table in each world that is not long.
func checkForPage(cmd *cobra.Command, t *model.Table, bar *progress) (review.Entry, error) {
	entry := review.Entry{Table: t, Page: "review/" + t.Name + ".html"}
	bar.now("checking %s", t.Name)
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
	return entry, cmd.Context().Err()
}

func writePage(ctx context.Context, e review.Entry, out string) error {
	page, err := review.Page(ctx, e.Table, e.Runs, review.Options{})
	if err != nil {
		return err
	}
	return textfile.Write(filepath.Join(out, filepath.FromSlash(e.Page)), page, review.Ours)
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
