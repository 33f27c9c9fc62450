package diff

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// Moved is a property that holds in one table and fails in the other, in one world.
type Moved struct {
	Property string          `json:"property"`
	Meaning  string          `json:"meaning,omitempty"`
	World    string          `json:"world"`
	Old      verdict.Verdict `json:"old"`
	New      verdict.Verdict `json:"new"`
	Detail   string          `json:"detail,omitempty"` // what a trace does not say
	Lines    []string        `json:"trace,omitempty"`  // Trace in words
	Trace    *world.Trace    `json:"-"`                // the counterexample on the side that fails, if it has one
}

// Checked is a world in which both tables were checked.
type Checked struct {
	World     string   `json:"world"`
	Bounds    string   `json:"bounds"`
	BothFail  []string `json:"bothFail,omitempty"`
	Undecided []string `json:"undecided,omitempty"` // a limit left these inconclusive on some side
}

// compareVerdicts checks both tables afresh: the verdicts that a table records
// may be just what a revision has made stale.
func (d *Diff) compareVerdicts(ctx context.Context, opt Options) error {
	common := slices.DeleteFunc(model.Names(d.New.Worlds), func(name string) bool { return model.Find(d.Old.Worlds, name) == nil })
	for _, name := range opt.Worlds {
		if !slices.Contains(common, name) {
			return fmt.Errorf("%s and %s do not both have a world %q%s", d.Old.Name, d.New.Name, name, diag.Suggest(name, common))
		}
	}
	if d.Empty() || d.Draft() {
		return nil
	}
	for _, name := range common {
		if opt.Worlds != nil && !slices.Contains(opt.Worlds, name) {
			continue
		}
		var runs [2]*verdict.Run
		for side, t := range []*model.Table{d.Old, d.New} {
			if i := slices.IndexFunc(opt.Known, func(r *verdict.Run) bool { return r.World.Table == t && r.World.Spec.Name == name }); i >= 0 {
				runs[side] = opt.Known[i]
				continue
			}
			w, err := world.Named(t, name, world.Options{UEs: opt.Bounds.UEs, Calls: opt.Bounds.Calls, InFlight: opt.Bounds.InFlight, Delay: opt.Bounds.Delay})
			if err != nil {
				return err
			}
			limits := search.Options{MaxStates: opt.MaxStates}
			if opt.Progress != nil {
				limits.Progress = func(p search.Progress) { opt.Progress(w, p) }
			}
			runs[side] = search.Check(ctx, w, limits)
		}
		d.record(runs)
	}
	order := model.Names(d.New.Properties)
	slices.SortStableFunc(d.Verdicts, func(a, b *Moved) int { return slices.Index(order, a.Property) - slices.Index(order, b.Property) })
	return nil
}

func (d *Diff) record(runs [2]*verdict.Run) {
	checked := &Checked{World: runs[after].World.Spec.Name, Bounds: runs[after].World.Bounds()}
	if old := runs[before].World.Bounds(); old != checked.Bounds {
		checked.Bounds += "; before, " + old
	}
	d.Worlds = append(d.Worlds, checked)
	for _, now := range runs[after].Results {
		name := now.Property.Name
		i := slices.IndexFunc(runs[before].Results, func(r verdict.Result) bool { return r.Property.Name == name })
		if i < 0 {
			continue
		}
		switch old := runs[before].Results[i]; {
		case old.Verdict == verdict.Inconclusive || now.Verdict == verdict.Inconclusive:
			checked.Undecided = append(checked.Undecided, name)
		case old.Verdict != now.Verdict:
			failure := now
			if old.Verdict == verdict.Fails {
				failure = old
			}
			m := &Moved{Property: name, Meaning: now.Property.Title, World: checked.World, Old: old.Verdict, New: now.Verdict, Detail: failure.Detail, Trace: failure.Trace}
			if m.Trace != nil {
				m.Lines = m.Trace.Lines()
			}
			d.Verdicts = append(d.Verdicts, m)
		case now.Verdict == verdict.Fails:
			checked.BothFail = append(checked.BothFail, name)
		}
	}
}

// move is the verdicts of one property that moved one way.
type move struct {
	*Moved      // in the first such world
	word, where string
}

// moves gathers the verdicts by property, the broken ones first.
func (d *Diff) moves() (all []move) {
	for _, word := range []string{"broken", "repaired"} {
		for _, name := range model.Names(d.New.Properties) {
			var found []*Moved
			var worlds, still []string
			for _, m := range d.Verdicts {
				if m.Property == name && (m.New == verdict.Fails) == (word == "broken") {
					found, worlds = append(found, m), append(worlds, m.World)
				}
			}
			for _, w := range d.Worlds {
				if slices.Contains(w.BothFail, name) {
					still = append(still, w.World)
				}
			}
			if found == nil {
				continue
			}
			where := "in " + strings.Join(worlds, ", ")
			if len(worlds) == len(d.Worlds) && len(worlds) > 2 {
				where = fmt.Sprintf("in all %d worlds", len(worlds))
			}
			all = append(all, move{found[0], word, where + when(still != nil, "; both fail in "+strings.Join(still, ", "))})
		}
	}
	return all
}

// Coverage words where the verdicts were compared, and what is left undecided.
func (d *Diff) Coverage() (lines []string) {
	if d.Draft() {
		return []string{"Behaviour and verdicts are not compared, because a table has parts that import could not read."}
	}
	if d.Worlds == nil {
		return []string{"No verdicts are compared, because the tables have no world in common."}
	}
	var names []string
	for i, w := range d.Worlds {
		if names = append(names, w.World); i == len(d.Worlds)-1 || d.Worlds[i+1].Bounds != w.Bounds {
			lines, names = append(lines, fmt.Sprintf("Checked in %s: %s.", strings.Join(names, ", "), w.Bounds)), nil
		}
	}
	for _, w := range d.Worlds {
		if w.Undecided != nil {
			lines = append(lines, fmt.Sprintf("Inconclusive in %s, where the search was cut short: %s.", w.World, strings.Join(w.Undecided, ", ")))
		}
	}
	return lines
}
