package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/shall/gen/diagram"
	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/base/textfile"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

func init() { commands = append(commands, newDraw) }

type drawFlags struct {
	diagram.Options
	machine, view, state, against, output string
}

var drawViews = []string{"overview", "states", "whole"}

func newDraw() *cobra.Command {
	var f drawFlags
	cmd := &cobra.Command{
		Use:        "draw TABLE -o FILE",
		SuggestFor: []string{"diagram", "picture", "graph"},
		Short:      "Draw a table's state diagram, for a slide",
		Long: `Draw writes a state diagram in the format of FILE's ending: every rule of a small
machine, an overview of a large one, and the signals between the machines of one
actor. If there are several pictures, the first goes in FILE and the others beside
it, such as NAME.MACHINE.png. The table may be a draft from import.

An overview, a state's rules and the rules that differ from another table's come
on 16:9 slides, with no text under 14 points.

"shall sim --chart" draws a sequence chart.`,
		Example: `  shall draw mcptt-broadcast -o slide.png
  shall draw onnetwork-broadcast --machine server --steps -o server.svg
  shall draw mcptt-broadcast --state B2 -o b2.png
  shall draw mcptt-broadcast --against mcvideo-broadcast -o changes.png`,
		Args:              arguments(cobra.ExactArgs(1)),
		ValidArgsFunction: completeTables,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the diagram to `FILE` (.png, .svg, .dot or .mmd)")
	flags.StringVar(&f.machine, "machine", "", "draw only the machine with this `NAME`")
	flags.BoolVar(&f.Steps, "steps", false, "show each rule's steps too")
	flags.StringVar(&f.view, "view", "", "draw this `VIEW`: overview, states (a slide for each) or whole (every rule in one picture)")
	flags.StringVar(&f.state, "state", "", "draw only the rules of the state with this `NAME`, or those for \"any\"")
	flags.StringVar(&f.against, "against", "", "draw only the rules that differ from those of the table `OLD`")
	cmd.MarkFlagsMutuallyExclusive("view", "state", "against")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("view", cobra.FixedCompletions(drawViews, cobra.ShellCompDirectiveNoFileComp)))
	completeFromTable(cmd, "machine", func(t *model.Table) []string { return model.Names(everyMachine(t)) })
	completeFromTable(cmd, "state", func(t *model.Table) []string { return stateNames(t.Parts()) })
	return cmd
}

// everyMachine returns the kinds of actor, each before its parts.
func everyMachine(t *model.Table) (all []*model.Machine) {
	for _, m := range t.Machines {
		all = append(append(all, m), m.Parts...)
	}
	return all
}

func stateNames(machines []*model.Machine) (names []string) {
	for _, m := range machines {
		names = append(names, model.Names(m.States)...)
	}
	return names
}

// figure is a picture to write.
type figure struct {
	*diagram.Diagram
	suffix string // of its file's name, unless it is the first
	about  string
}

func (f *drawFlags) run(cmd *cobra.Command, args []string) error {
	switch {
	case f.output == "":
		return usageError(cmd, errors.New("say where the diagram goes, with -o FILE.png or -o FILE.svg"))
	case f.view != "" && !slices.Contains(drawViews, f.view):
		return usageError(cmd, fmt.Errorf("there is no view %q%s", f.view, diag.Suggest(f.view, drawViews)))
	case f.view == "overview" && f.Steps:
		return usageError(cmd, errors.New("an overview has no room for steps; try --view states"))
	}
	t, err := loadDraft(cmd, args[0])
	if err != nil {
		return err
	}
	figures, err := f.figures(t)
	if err != nil {
		return err
	}
	var batch textfile.Batch
	defer batch.Discard()
	for i, fig := range figures {
		file := diagramFile(f.output, i, fig.suffix)
		data, err := fig.Render(strings.ToLower(filepath.Ext(file)))
		if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		if err := batch.Write(file, data, diagram.Ours); err != nil {
			return err
		}
	}
	if err := batch.Commit(); err != nil {
		return err
	}
	for i, fig := range figures {
		file := diagramFile(f.output, i, fig.suffix)
		fmt.Fprintf(cmd.OutOrStdout(), "wrote %s (%s: %s)\n", file, t.Name, fig.about)
		warnOfLetters(cmd.ErrOrStderr(), file)
	}
	return nil
}

func (f *drawFlags) figures(t *model.Table) (all []figure, err error) {
	machines := diagram.Machines(t)
	if f.state != "" || f.view == "states" {
		machines = t.Parts()
	}
	if f.machine != "" {
		m := model.Find(everyMachine(t), f.machine)
		if m == nil {
			return nil, fmt.Errorf("%s has no machine %q%s", t.Name, f.machine, diag.Suggest(f.machine, model.Names(everyMachine(t))))
		}
		if machines = []*model.Machine{m}; f.state != "" || f.view == "states" {
			machines = m.Members()
		}
	}
	if f.against != "" {
		return f.touched(t)
	}
	for _, m := range machines {
		one := figure{suffix: m.Name, about: "machine " + m.Name}
		switch {
		case f.view == "states" || f.state != "":
			for _, v := range diagram.States(t, m, f.Options) {
				if f.state == "" || f.state == v.Name() {
					all = append(all, slides(v.Slides, m.Name+"."+v.Stem, one.about+", state "+v.Name())...)
				}
			}
			continue
		case f.view == "overview":
			one.Diagram = diagram.Overview(t, m)
		case f.view == "whole":
			one.Diagram = diagram.Whole(t, m, f.Options)
		default:
			if one.Diagram = diagram.New(t, m, f.Options); diagram.Large(m) && !f.Steps {
				one.about += ", an overview; --view states shows its rules"
			}
		}
		all = append(all, one)
	}
	if all == nil {
		return nil, fmt.Errorf("%s has no state %q%s", t.Name, f.state, diag.Suggest(f.state, stateNames(machines)))
	}
	return all, nil
}

// touched returns the slides of each machine whose rules differ from the old table's.
func (f *drawFlags) touched(t *model.Table) (all []figure, err error) {
	old, err := tablefile.LoadDraft(f.against)
	if err != nil {
		return nil, err
	}
	var machines []string
	var changes []diagram.Change
	for _, c := range diff.Rules(old, t) {
		changes = append(changes, diagram.Change{Old: c.Old, New: c.New})
		m := cmp.Or(c.New, c.Old).Part
		name := m.Name
		if m.Whole == nil {
			name = c.Machine // which may have been renamed
		}
		if !slices.Contains(machines, name) && slices.Contains([]string{"", name, m.Actor().Name}, f.machine) {
			machines = append(machines, name)
		}
	}
	for _, m := range machines {
		all = append(all, slides(diagram.Touched(old, t, m, changes, f.Options), m, "what has changed in machine "+m)...)
	}
	if all == nil {
		return nil, fmt.Errorf(`no rule differs from those of %s, so there is nothing to draw; "shall diff" lists other changes`, f.against)
	}
	return all, nil
}

func slides(pages []*diagram.Diagram, suffix, about string) []figure {
	figures := []figure{{pages[0], suffix, about}}
	for i, page := range pages[1:] {
		figures = append(figures, figure{page, suffix + "." + strconv.Itoa(i+2), about + ", continued"})
	}
	return figures
}

// diagramFile names the i'th of several pictures: path for the first, and
// NAME.SUFFIX.ENDING for the others.
func diagramFile(path string, i int, suffix string) string {
	if i == 0 {
		return path
	}
	ending := filepath.Ext(path)
	return strings.TrimSuffix(path, ending) + "." + suffix + ending
}

// warnOfLetters repeats the warning that a PNG carries if its font lacks some letters.
func warnOfLetters(w io.Writer, path string) {
	if !strings.EqualFold(filepath.Ext(path), ".png") {
		return
	}
	if data, err := os.ReadFile(path); err == nil && picture.LacksLetters(data) {
		fmt.Fprintf(w, "%s: warning: %s\n", path, picture.Lacking)
	}
}
