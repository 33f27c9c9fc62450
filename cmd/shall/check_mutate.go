package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/shall/internal/check/mutate"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
)

// mutantGrowth bounds a mutant's states, as a multiple of the table's own, when
// --max-states does not: a mutant can make a counter run away.
const mutantGrowth, leastMutantStates = 50, 200_000

func (f *checkFlags) runMutants(cmd *cobra.Command, worlds []*world.World) error {
	out, bar := cmd.OutOrStdout(), newProgress(cmd.ErrOrStderr())
	if err := atLeastOne(cmd, "sample"); err != nil {
		return err
	}
	var baseline []*verdict.Run
	opt := f.search
	for _, run := range exhaust(cmd, worlds, f.search, bar, nil) {
		if w := run.World; run.Stopped != "" {
			fmt.Fprintf(cmd.ErrOrStderr(), "%s in %s %s, so there are no verdicts to compare the mutants with\n", w.Table.Name, w.Spec.Name, run.Cutoff())
			return statusInconclusive
		}
		if baseline = append(baseline, run); f.search.MaxStates == 0 {
			opt.MaxStates = max(opt.MaxStates, run.States*mutantGrowth, leastMutantStates)
		}
	}
	mutants := mutate.Sample(mutate.All(worlds[0].Table), f.sample)
	report := mutate.Run(cmd.Context(), mutants, baseline, f.bounds, opt, func(done, of int) { bar.show("mutant %d of %d", done, of) })
	bar.clear()
	if !f.json {
		printMutants(out, report, worlds)
	} else if err := printJSON(out, report); err != nil {
		return err
	}
	switch {
	case report.Count(mutate.Survived) > 0 || len(report.Stale) > 0:
		return statusFinding
	case report.Count(mutate.Inconclusive) > 0:
		return statusInconclusive
	}
	return nil
}

func printMutants(out io.Writer, report *mutate.Report, worlds []*world.World) {
	for _, w := range worlds {
		fmt.Fprintf(out, "%s in %s: %s\n", w.Table.Name, w.Spec.Name, w.Bounds())
	}
	for _, section := range []struct {
		fate    mutate.Fate
		heading string
	}{
		{mutate.Harmless, "No property notices these, and the table says why they are harmless"},
		{mutate.Inconclusive, "Inconclusive"},
		{mutate.Survived, `No property notices these. Add one that does, or give the reason under "harmless"`},
	} {
		if report.Count(section.fate) > 0 {
			fmt.Fprintf(out, "\n%s:\n", section.heading)
		}
		for _, o := range report.Mutants {
			if o.Fate != section.fate {
				continue
			}
			if fmt.Fprintf(out, "  %s\n", o.Mutant); o.Reason != "" {
				fmt.Fprintf(out, "      %s\n", o.Reason)
			}
		}
	}
	for _, name := range report.Stale {
		fmt.Fprintf(out, "\n%q is listed as harmless, but is noticed or is no mutant; remove it\n", name)
	}
	fmt.Fprintf(out, "\n%s: %d mutants, %d noticed, %d harmless, %d survived, %d inconclusive\n", report.Table, len(report.Mutants),
		report.Count(mutate.Noticed), report.Count(mutate.Harmless), report.Count(mutate.Survived), report.Count(mutate.Inconclusive))
}
