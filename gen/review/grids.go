package review

import (
	"context"
	"html/template"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/compare/stategrid"
	"example.com/shall/internal/table/model"
)

// grid is a machine's state-by-event matrix.
type grid struct {
	*model.Machine
	Rows []gridRow
}

type gridRow struct {
	stategrid.Row
	Cells []gridCell
}

type gridCell struct {
	stategrid.Cell
	Witness template.URL // a run in "Try it" that falls into the gap, if one was found
}

func grids(ctx context.Context, t *model.Table, runs []*verdict.Run) []grid {
	// The larger the machines, the longer the search for witnesses takes in each world.
	const rulesInAll = 120
	rules := 0
	for _, m := range t.Parts() {
		rules += len(m.Rules)
	}
	var worlds []*world.World
	for _, r := range runs {
		if r.World.Delay == 0 && (worlds == nil || rules*(len(worlds)+1) <= rulesInAll) { // the witnesses take no account of time
			worlds = append(worlds, r.World)
		}
	}
	witnesses := stategrid.Witnesses(ctx, worlds)
	var all []grid
	for _, m := range t.Parts() {
		g := grid{Machine: m}
		for _, row := range stategrid.Rows(t, m) {
			r := gridRow{Row: row}
			for _, cell := range row.Cells {
				c := gridCell{Cell: cell}
				if trace := witnesses[stategrid.Place{State: cell.State, Trigger: row.Trigger}]; trace != nil {
					c.Witness = tryLink(trace)
				}
				r.Cells = append(r.Cells, c)
			}
			g.Rows = append(g.Rows, r)
		}
		all = append(all, g)
	}
	return all
}
