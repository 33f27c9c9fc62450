package stategrid

import (
	"fmt"
	"testing"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

func TestGuardsThatLeaveAGap(t *testing.T) {
	for guards, gap := range map[[2]string]bool{
		{"a", "!a"}: false, {"a", "otherwise"}: false, {"n < 3", "n >= 3"}: false, {"n > 3", "3 >= n"}: false, {"n == 1", "1 != n"}: false,
		{"a && b", "!a || !b"}: false, {"implies(a, b)", "a && !b"}: false,
		{"a && b", "!a"}: true, {"n < 3", "n > 3"}: true,
	} {
		tbl, err := tablefile.Parse("t.yaml", fmt.Appendf(nil, `{format: 1, name: t, machines: {m: {states: [S], inputs: [go], config: {a: bool, b: bool}, stored: {n: int},
  rules: [{clause: "1", in: S, upon: user go, if: %q}, {clause: "2", in: S, upon: user go, if: %q}]}}}`, guards[0], guards[1]))
		if err != nil {
			t.Fatal(err)
		}
		if got := Rows(tbl, tbl.Machines[0])[0].Cells[0].Gap; got != gap {
			t.Errorf("%q: gap is %t", guards, got)
		}
	}
}

func TestWitnessesAreShortestRunsIntoGaps(t *testing.T) {
	tbl, err := tablefile.Load("mcvideo-broadcast")
	if err != nil {
		t.Fatal(err)
	}
	w, err := world.Named(tbl, "ideal", world.Options{})
	if err != nil {
		t.Fatal(err)
	}
	found, lengths := Witnesses(t.Context(), []*world.World{w}), map[string]int{}
	for _, row := range Rows(tbl, tbl.Machines[0]) {
		for _, cell := range row.Cells {
			trace := found[Place{cell.State, row.Trigger}]
			if trace == nil {
				continue
			}
			s, last := trace.Start, world.Step{}
			for _, step := range trace.Steps {
				last = w.Apply(s, step.Action)
				s = last.After
			}
			if !cell.Gap || row.Trigger.Kind == model.User || last.Rule != nil || last.Trigger != row.Trigger || last.Next.State() != cell.State {
				t.Errorf("%s in %s has the witness %q", row.Trigger, cell.State.Name, trace.Lines())
			}
			lengths[row.Trigger.String()+" in "+cell.State.Name] = len(trace.Steps)
		}
	}
	if lengths["receive END in B3"] != 4 || lengths["expiry TFB3 in B1"] != 0 {
		t.Errorf("got %v", lengths)
	}
}
