// Package proptest tests a table and its generated package on random sequences
// of events, from a Go test:
//
//	func TestDoor(t *testing.T) {
//		proptest.Run(t, proptest.Options{Table: "door.yaml", Code: door.Replay})
//	}
//
// The sequences run in each of the table's worlds, against all its properties,
// and a failure shrinks to a short trace. They find faults and prove nothing:
// "shall check" does that. docs/ci.md has the details.
package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"example.com/shall/internal/check/random"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

// Options says what to test. Only Table is required.
type Options struct {
	// Table is a path, or the name of a built-in table.
	Table string
	// Code is the Replay function of the table's generated package. With it, both
	// generated machines must do what the table says, event by event.
	Code func(script string) string
	// Worlds names the worlds to use. The default is all.
	Worlds []string
	// UEs and Calls replace each world's own bounds.
	UEs, Calls int
	// Sequences is how many to run in each world. The default is 200.
	Sequences int
	// Seed chooses the sequences. The environment variable SHALL_SEED overrides it.
	Seed int64
	// AllowUnfired has no effect: a rule that no sequence fires is named in the
	// summary as not seen, and fails no test.
	AllowUnfired bool
}

const defaultSequences = 200

// Run is [Check] in a test. It logs the summary, and fails the test on an error.
func Run(tb testing.TB, opt Options) {
	tb.Helper()
	summary, err := Check(tb.Context(), opt)
	if summary != "" {
		tb.Log(summary)
	}
	if err != nil {
		tb.Error(err)
	}
}

// Check runs the sequences, and returns a line that says what they covered. The
// error has each verdict that is not the one that the table records, with its
// trace and the seed. It does not look for the failures that the table records.
func Check(ctx context.Context, opt Options) (summary string, err error) {
	worlds, err := opt.worlds()
	if err != nil {
		return "", err
	}
	sequences, err := opt.sequences()
	if err != nil {
		return "", err
	}
	var runs []*verdict.Run
	var errs []error
	for _, w := range worlds {
		run := random.Check(ctx, w, sequences)
		if run.Stopped != "" {
			return "", ctx.Err()
		}
		for _, res := range run.Results {
			if run.Unexpected(res) {
				errs = append(errs, fmt.Errorf("%s in %s %s (%s; seed %d)\n    %s", res.Property.Name, w.Spec.Name, run.Label(res),
					w.Bounds(), sequences.Seed, strings.Join(run.Evidence(res), "\n    ")))
			}
		}
		runs = append(runs, run)
	}
	summary = fmt.Sprintf("%s: %d sequences in each of %s, seed %d; %s",
		worlds[0].Table.Name, sequences.Sequences, strings.Join(opt.Worlds, ", "), sequences.Seed, random.Coverage(runs))
	return summary, errors.Join(errs...)
}

func (opt *Options) worlds() ([]*world.World, error) {
	if opt.Table == "" || min(opt.UEs, opt.Calls, opt.Sequences) < 0 {
		return nil, errors.New("proptest: Options needs a Table, and no negative UEs, Calls or Sequences")
	}
	t, err := tablefile.Load(opt.Table)
	if err != nil {
		return nil, err
	}
	if len(opt.Worlds) == 0 {
		opt.Worlds = model.Names(t.Worlds)
	}
	worlds := make([]*world.World, len(opt.Worlds))
	for i, name := range opt.Worlds {
		if worlds[i], err = world.Named(t, name, world.Options{UEs: opt.UEs, Calls: opt.Calls}); err != nil {
			return nil, err
		}
	}
	return worlds, nil
}

func (opt *Options) sequences() (random.Options, error) {
	sequences := random.Options{Sequences: cmp.Or(opt.Sequences, defaultSequences), Seed: opt.Seed, SkipRecorded: true}
	if opt.Code != nil {
		sequences.Claims = []random.Claim{random.Matches(opt.Code)}
	}
	if text := os.Getenv("SHALL_SEED"); text != "" {
		var err error
		if sequences.Seed, err = strconv.ParseInt(text, 10, 64); err != nil {
			return sequences, fmt.Errorf("SHALL_SEED=%s: a seed is a whole number", text)
		}
	}
	return sequences, nil
}
