// Package random checks a world's properties on random sequences of events,
// which gopter generates and shrinks.
//
// A counterexample or a witness is as good as the exhaustive search's. Finding
// neither proves nothing, so such a property is inconclusive, never "holds".
package random

import (
	"context"
	"fmt"
	"math/rand"
	"strings"
	"time"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"

	"example.com/shall/internal/check/lockstep"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

const (
	// MaxEvents bounds a sequence, not counting what follows to test an
	// eventually property.
	MaxEvents = 120
	// attempts is how many of a property's counterexamples are shrunk. One can get
	// stuck at a length that another gets below.
	attempts = 5
	// seekSteps is how many steps each sequence adds to the hunt for unfired rules.
	seekSteps = 40
)

// Options says which sequences to run.
type Options struct {
	Sequences int
	Seed      int64
	// Shard, from 1 to Shards, picks every Shards-th sequence, so that the shards
	// of one seed together run exactly the sequences of the whole. Zero runs all.
	Shard, Shards int
	// SkipRecorded spends no time on the failures that the table records.
	SkipRecorded bool
	Claims       []Claim        // checked after the world's properties
	Progress     func(done int) // may be nil
}

// Claim is a property that is written in Go. Check returns why a run breaks it.
type Claim struct {
	Name, Meaning string
	Check         func(*world.Trace) error
}

// Matches is the claim that a generated package does what the table says.
func Matches(generated lockstep.Func) Claim {
	return Claim{
		Name:    "code-matches-table",
		Meaning: "The generated Go, both plain and on looplab/fsm, does what the table says. If the table has changed, generate it again.",
		Check:   func(t *world.Trace) error { return lockstep.Trace(generated, t) },
	}
}

// Check runs random sequences in a world. The same options give the same result.
func Check(ctx context.Context, w *world.World, opt Options) *verdict.Run {
	start := time.Now()
	c := newChecker(w, opt)
	choices := gen.SliceOf(gen.UInt32())
	params := &gopter.GenParameters{MinSize: 1, MaxSize: MaxEvents, Rng: rand.New(&source{})}
	for i := max(opt.Shard-1, 0); i < opt.Sequences; i += max(opt.Shards, 1) {
		if ctx.Err() != nil {
			c.run.Stopped = "interrupted"
			break
		}
		params.Rng.Seed(int64(mix(mix(uint64(opt.Seed)) + uint64(i))))
		config := make([]int, len(w.Members))
		for a := range config {
			config[a] = params.Rng.Int()
		}
		t := walk(w, w.Initial(config...), params.NextUint64(), choices(params).Result.([]uint32))
		c.count(t)
		c.examine(t)
		if opt.Progress != nil {
			opt.Progress(c.run.Random.Sequences)
		}
	}
	c.seek(ctx, params.Rng, c.run.Random.Sequences*seekSteps)
	c.conclude()
	c.run.Elapsed = time.Since(start)
	return c.run
}

// checker gathers what the sequences show.
type checker struct {
	run    *verdict.Run
	judges []judge // by result; nil where no counterexample is looked for
	shrunk []int   // by result
	hits   uint64
}

func newChecker(w *world.World, opt Options) *checker {
	c := &checker{
		run: &verdict.Run{World: w, Symmetry: 1, Random: &verdict.Random{Seed: opt.Seed, Shard: opt.Shard, Shards: opt.Shards, Fired: map[*model.Rule]int{}}},
	}
	c.run.Seen = verdict.NewSeen()
	add := func(p *model.Property, j judge) {
		c.run.Results = append(c.run.Results, verdict.Result{Property: p, Verdict: verdict.Inconclusive})
		c.judges, c.shrunk = append(c.judges, j), append(c.shrunk, 0)
	}
	for _, p := range w.Properties {
		if opt.SkipRecorded && w.Spec.Expect[p.Name] != "" {
			add(p, nil)
		} else {
			add(p, judgeOf(p))
		}
	}
	for _, claim := range opt.Claims {
		add(&model.Property{Decl: model.Decl{Name: claim.Name, Title: claim.Meaning}}, func(t *world.Trace) (*world.Trace, string) {
			if err := claim.Check(t); err != nil {
				return t, err.Error()
			}
			return nil, ""
		})
	}
	return c
}

// count adds a sequence to the figures, which leave out what seek tries.
func (c *checker) count(t *world.Trace) {
	c.run.Random.Sequences++
	c.run.States += int64(len(t.Steps)) + 1
	c.run.Transitions += int64(len(t.Steps))
	for _, s := range t.Steps {
		for _, f := range s.Fired {
			c.run.Random.Fired[f.Rule]++
		}
	}
}

func (c *checker) examine(t *world.Trace) {
	run, hits := c.run, t.World.Hits(t.Start)
	for _, n := range t.Start.Nodes {
		run.Seen.Start(n.Actor)
	}
	for _, s := range t.Steps {
		if hits |= s.Hits; s.Fate != world.Lose {
			hits |= t.World.Hits(s.After)
		}
		run.Seen.Add(s.Fired)
	}
	c.hits |= hits
	for i, judge := range c.judges {
		res := &run.Results[i]
		clean := i < len(t.World.Properties) && (res.Property.Kind == model.Always || res.Property.Kind == model.Settles) && hits&(1<<res.Property.Index) == 0
		if judge == nil || clean || c.shrunk[i] == attempts {
			continue
		}
		short, detail := shrink(t, judge)
		if short == nil {
			continue
		}
		if c.shrunk[i]++; res.Trace == nil || len(short.Steps) < len(res.Trace.Steps) {
			res.Verdict, res.Trace, res.Detail = verdict.Fails, short, detail
		}
	}
}

func (c *checker) missing(kind model.PropertyKind) string {
	return c.run.Seen.Missing(c.run.World.Table, kind, c.run.World.Spec)
}

// conclude decides the properties that one run can bear out.
func (c *checker) conclude() {
	for i := range c.run.Results {
		res := &c.run.Results[i]
		switch p := res.Property; {
		case p.Kind == model.Sometimes && c.hits&(1<<p.Index) != 0:
			res.Verdict = verdict.Holds
		case p.Kind == model.EveryState || p.Kind == model.EveryRule:
			if _, names, missing := strings.Cut(c.missing(p.Kind), ": "); missing {
				res.Detail = "not seen: " + names
			} else {
				res.Verdict = verdict.Holds
			}
		}
	}
}

// Coverage words how many of a table's rules fired in some runs of it, and which
// rules and branches were not seen.
func Coverage(runs []*verdict.Run) string {
	t, seen := runs[0].World.Table, verdict.NewSeen()
	for _, run := range runs {
		seen.Merge(run.Seen)
	}
	total := 0
	for _, m := range t.Machines {
		total += len(m.Rules)
	}
	switch _, names, missing := strings.Cut(seen.Missing(t, model.EveryRule, t.Worlds...), ": "); {
	case missing:
		return fmt.Sprintf("%d rules fired; not seen: %s", len(seen.Rules), names)
	case len(seen.Rules) < total: // the table excuses the rest, or another answers for them
		return fmt.Sprintf("%d of %d rules fired", len(seen.Rules), total)
	}
	return fmt.Sprintf("every rule fired (%d of %d)", total, total)
}

// source is SplitMix64. Seeding math/rand's own source for each sequence would
// cost as much as the sequence.
type source struct{ state uint64 }

func (s *source) Seed(seed int64) { s.state = uint64(seed) }

func (s *source) Int63() int64 {
	s.state += 0x9E3779B97F4A7C15
	return int64(mix(s.state) >> 1)
}

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}
