package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/check/random"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
)

// randomFlags turns check from a search into random sequences.
type randomFlags struct {
	random.Options
	shard string
	drive bool
}

func (f *randomFlags) register(cmd *cobra.Command) {
	cmd.Long += `

With --random, it runs random sequences instead, and shrinks each failure. They
can find a fault but prove nothing, so the status is 1 only for a counterexample
or a witness that contradicts the table, and 3 only after Ctrl-C.`
	cmd.Example += "\n  shall check mcptt-broadcast --random 10000 --ues 5 --seed 7 --shard 1/4"
	flags := cmd.Flags()
	flags.IntVar(&f.Sequences, "random", 0, "run `RUNS` random sequences in each world instead of searching")
	flags.Int64Var(&f.Seed, "seed", 0, "with --random, repeat the sequences of seed `S` (default a new seed)")
	flags.StringVar(&f.shard, "shard", "", "with --random, run only part `I/N` of the sequences")
	flags.BoolVar(&f.drive, "drive", false, "with --random, also test a generated package: scripts for its Replay go to standard\noutput, its answers come from standard input, and the report goes to standard error")
	for _, other := range []string{"mutate", "no-symmetry", "threads", "max-states", "max-memory"} {
		cmd.MarkFlagsMutuallyExclusive("random", other)
	}
}

// prepare checks the flags and completes the options.
func (f *randomFlags) prepare(cmd *cobra.Command) error {
	if err := atLeastOne(cmd, "random"); err != nil {
		return err
	}
	for _, name := range []string{"seed", "shard", "drive"} {
		if cmd.Flag(name).Changed && f.Sequences == 0 {
			return fmt.Errorf("--%s is for random sequences; add --random RUNS", name)
		}
	}
	if !cmd.Flag("seed").Changed {
		f.Seed = rand.Int64N(1e9)
	}
	if cmd.Flag("shard").Changed {
		i, n, _ := strings.Cut(f.shard, "/")
		var errI, errN error
		f.Shard, errI = strconv.Atoi(i)
		f.Shards, errN = strconv.Atoi(n)
		if errors.Join(errI, errN) != nil || f.Shard < 1 || f.Shard > f.Shards {
			return fmt.Errorf("--shard %s: write I/N, with I from 1 to N, such as 2/4", f.shard)
		}
		if f.Shards > f.Sequences {
			return fmt.Errorf("--shard %s: some shards of --random %d would be empty; run more sequences", f.shard, f.Sequences)
		}
	}
	if f.drive {
		f.Claims = []random.Claim{random.Matches(overPipes(cmd.OutOrStdout(), cmd.InOrStdin()))}
		cmd.SetOut(cmd.ErrOrStderr())
	}
	return nil
}

// overPipes reaches a generated package's Replay in another process.
func overPipes(scripts io.Writer, answers io.Reader) lockstep.Func {
	lines, closed := bufio.NewReader(answers), false
	return func(script string) string {
		if !closed {
			fmt.Fprintln(scripts, script)
			answer, err := lines.ReadString('\n')
			if closed = err != nil; !closed {
				return answer
			}
		}
		return `{"Error": "standard input ended before its answer"}`
	}
}

func (f *randomFlags) check(cmd *cobra.Command, w *world.World, bar *progress) *verdict.Run {
	defer bar.clear()
	f.Progress = func(done int) { bar.show("%s in %s: %d sequences", w.Table.Name, w.Spec.Name, done) }
	return random.Check(cmd.Context(), w, f.Options)
}

// summarise says what the sequences covered, if there were any.
func (f *randomFlags) summarise(out io.Writer, runs []*verdict.Run) {
	if f.Sequences > 0 {
		fmt.Fprintf(out, "%s; repeat with --seed %d\n", random.Coverage(runs), f.Seed)
	}
}
