package review

import (
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/table/model"
)

// changes is a comparison, laid out for the page.
type changes struct {
	*diff.Diff
	List  []change
	Moves []*move // the broken first
	Anew  []cause
}

// cause is a property that fails in both tables, but not through the same clauses.
type cause struct {
	*diff.Moved
	Failure *failure
}

type change struct {
	*diff.Change
	ID, Figure string
	Sides      []pair
	Text       *clause // the new rule's clause, if the page has its wording
}

// pair is one line of a rule as it was and as it is. Either may be missing.
type pair struct{ Old, New diff.Line }

// move is a property whose verdict has moved one way, in some worlds.
type move struct {
	*diff.Moved
	Broken   bool
	Failures []*failure
	Where    string
	Still    []string // the worlds where it fails both before and after
}

func (p *page) addChanges(d *diff.Diff) error {
	p.Changes = &changes{Diff: d}
	for _, c := range slices.Concat(d.Rules, d.Unhandled) {
		entry := change{Change: c, ID: id("change", c.Clause), Figure: machineOf(c), Sides: sideBySide(c.Steps)}
		if i := slices.IndexFunc(p.Clauses, func(o *clause) bool { return c.New != nil && o.Number == c.New.Clause && o.Wording != nil }); i >= 0 {
			entry.Text = p.Clauses[i]
		}
		for n := 2; slices.ContainsFunc(p.Changes.List, func(o change) bool { return o.ID == entry.ID }); n++ {
			entry.ID = id("change", c.Clause, strconv.Itoa(n))
		}
		p.Changes.List = append(p.Changes.List, entry)
	}
	if err := p.addChanged(d); err != nil {
		return err
	}
	if slices.ContainsFunc(d.Verdicts, func(m *diff.Moved) bool { return m.Old == verdict.Fails }) {
		if err := p.addMachines(d.Old, oldSide); err != nil {
			return err
		}
	}
	for _, m := range d.Causes {
		f, err := p.addMoved(d.New, newSide, m)
		if err != nil {
			return err
		}
		p.Changes.Anew = append(p.Changes.Anew, cause{m, f})
	}
	for _, broken := range []bool{true, false} {
		for _, m := range d.Verdicts {
			if broken != (m.New == verdict.Fails) {
				continue
			}
			if err := p.addMove(d, m, broken); err != nil {
				return err
			}
		}
	}
	return nil
}

// blame marks the failures that the old table did not have.
func (v *verdicts) blame(d *diff.Diff) {
	for _, row := range v.Failing {
		for i, res := range row.Results {
			here := func(m *diff.Moved) bool {
				return res.Verdict == verdict.Fails && m.New == verdict.Fails && m.Property == row.Name && m.World == res.World
			}
			if slices.ContainsFunc(d.Verdicts, here) {
				row.Results[i].Surprise = "broken by the changes"
			} else if j := slices.IndexFunc(d.Causes, here); j >= 0 && len(d.Causes[j].NewCauses) > 0 {
				row.Results[i].Surprise = "fails in a new way, by " + strings.Join(d.Causes[j].NewCauses, ", ")
			}
		}
		row.First = row.Results[row.find(verdict.Fails)]
	}
}

// addMoved adds the failure on one side of a verdict that has moved.
func (p *page) addMoved(t *model.Table, side string, m *diff.Moved) (*failure, error) {
	spec := model.Find(t.Worlds, m.World)
	res := verdict.Result{Property: model.Find(t.Properties, m.Property), Verdict: verdict.Fails, Trace: m.Trace, Detail: m.Detail}
	return p.addFailure(result{Result: res, World: m.World, Reason: spec.Expect[m.Property]}, side, spec.Title)
}

func (p *page) addMove(d *diff.Diff, m *diff.Moved, broken bool) error {
	t, side := d.Old, oldSide
	if broken {
		t, side = d.New, newSide
	}
	f, err := p.addMoved(t, side, m)
	if err != nil {
		return err
	}
	if !broken {
		f.Origin = t.Origin()
	}
	moves := p.Changes.Moves
	if last := len(moves) - 1; last < 0 || moves[last].Property != m.Property || moves[last].Broken != broken {
		moves = append(moves, &move{Moved: m, Broken: broken})
	}
	now := moves[len(moves)-1]
	now.Failures, now.Still, p.Changes.Moves = append(now.Failures, f), nil, moves
	var worlds []string
	for _, f := range now.Failures {
		worlds = append(worlds, f.World)
	}
	now.Where = where(worlds, len(d.Worlds))
	for _, w := range d.Worlds {
		if slices.Contains(w.BothFail, m.Property) {
			now.Still = append(now.Still, w.World)
		}
	}
	return nil
}

// sideBySide puts each run of added lines beside the removed ones that it follows.
func sideBySide(lines []diff.Line) (pairs []pair) {
	open := 0 // the first pair that may still take an added line
	for _, line := range lines {
		switch {
		case line.Mark == "-":
			pairs = append(pairs, pair{Old: line})
		case line.Mark == "+" && open < len(pairs):
			pairs[open].New = line
			open++
		case line.Mark == "+":
			pairs = append(pairs, pair{New: line})
			open++
		default:
			line.Mark = ""
			pairs = append(pairs, pair{line, line})
			open = len(pairs)
		}
	}
	return pairs
}
