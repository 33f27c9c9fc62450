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
	// Where it fails in both: the clauses that break it only now, and only before.
	NewCauses  []string `json:"newCauses,omitempty"`
	GoneCauses []string `json:"goneCauses,omitempty"`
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
	var all [2][]*verdict.Run
	for _, name := range common {
		if opt.Worlds != nil && !slices.Contains(opt.Worlds, name) || opt.Worlds == nil && model.Find(d.New.Worlds, name).Long {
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
		all[before], all[after] = append(all[before], runs[before]), append(all[after], runs[after])
	}
	verdict.Pool(all[before])
	verdict.Pool(all[after])
	for i := range all[after] {
		d.record([2]*verdict.Run{all[before][i], all[after][i]})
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
		case old.Partial || now.Partial: // it takes all the table's worlds to say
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
			if runs[before].Stopped == "" && runs[after].Stopped == "" { // or else a cause may just not have been met
				d.compareCauses(checked.World, old, now)
			}
		}
	}
}

// compareCauses notes a property that other clauses break. A clause that only has a new number is no other.
func (d *Diff) compareCauses(world string, old, now verdict.Result) {
	same := func(was, is string) bool { return slices.Contains(d.successors, [2]string{was, is}) }
	m := &Moved{Property: now.Property.Name, Meaning: now.Property.Title, World: world, Old: old.Verdict, New: now.Verdict}
	m.NewCauses = slices.DeleteFunc(slices.Clone(now.BrokenBy), func(is string) bool {
		return slices.ContainsFunc(old.BrokenBy, func(was string) bool { return same(was, is) })
	})
	m.GoneCauses = slices.DeleteFunc(slices.Clone(old.BrokenBy), func(was string) bool {
		return slices.ContainsFunc(now.BrokenBy, func(is string) bool { return same(was, is) })
	})
	if len(m.NewCauses)+len(m.GoneCauses) > 0 {
		d.Causes = append(d.Causes, m)
	}
}

// The words for a property that fails on both sides, through other clauses.
const (
	anew  = "new cause"
	fewer = "fewer causes"
)

// move is the verdicts of one property that moved one way.
type move struct {
	*Moved      // in the first such world
	word, where string
}

// moves gathers the verdicts by property, the bad news first.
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
	var worse []move
	for _, m := range d.Causes {
		gone := when(len(m.GoneCauses) > 0, "no longer by "+strings.Join(m.GoneCauses, ", "))
		if len(m.NewCauses) == 0 {
			all = append(all, move{m, fewer, "in " + m.World + ", " + gone})
		} else {
			worse = append(worse, move{m, anew, "in " + m.World + ", now also by " + strings.Join(m.NewCauses, ", ") + when(gone != "", "; "+gone)})
		}
	}
	return append(worse, all...)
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
