package diagram

import (
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
)

const lift = `format: 1
name: lift
machines:
  car:
    states: [Idle, Moving, Stuck]
    config: {heavy: bool, old: bool}
    timers: {T1: {default: 1s}}
    inputs: [up, down, halt]
    effects: [hum, ring]
    rules:
      - clause: a
        in: Idle
        upon: [user up, user down]
        shall:
          - 1) tell door: shut
          - 2) if heavy:
              - a) if old || running(T1): [ring, enter Stuck]
          - 3) else: [hum, enter Moving]
      - {clause: b, in: Moving, upon: entry, shall: [start T1]}
      - {clause: c, in: any, except: [Idle], upon: user halt, enter: Idle}
  door:
    states: [Idle, Shut]
    signals: [shut]
    rules:
      - {clause: d, in: Idle, upon: signal shut, enter: Shut}
      - {clause: e, in: Shut, upon: expiry car.T1, enter: Idle}
  lift: {parts: [car, door]}
`

func TestBranchesTriggersEntryAndAnyState(t *testing.T) {
	tbl := parsed(lift)
	car, opt := model.Find(tbl.Parts(), "car"), Options{Steps: true}
	const head = "user up, user down "
	want := map[string]string{
		"Idle Stuck 0":    head + "[heavy && (old || running(T1))] • 1) tell door: shut • 2) if heavy: • › a) if old || running(T1): • › › ring • › › enter Stuck • 3) else: …",
		"Idle Moving 0":   head + "[!heavy] • 1) tell door: shut • 2) if heavy: • › a) if old || running(T1): … • 3) else: • › hum • › enter Moving",
		"Idle Idle 0":     head + "[in other cases] • 1) tell door: shut • 2) if heavy: • › a) if old || running(T1): … • 3) else: …",
		"Moving Moving 1": "entry • start T1",
		"(any) Idle 2":    "user halt [not in Idle]",
	}
	for _, p := range []*picture.Picture{drawn(t, Whole(tbl, car, opt)), onSlides(t, States(tbl, car, opt))} {
		found := rows(p)
		for key, shapes := range found {
			shapes = slices.DeleteFunc(shapes, func(s picture.Shape) bool { text, ok := s.(picture.Text); return ok && text.Color == picture.Blue }) // the clause
			if words(shapes) != squeeze(want[key]) {
				t.Errorf("%s says %q, want %q", key, words(shapes), want[key])
			}
		}
		if len(found) != len(want) {
			t.Errorf("%d rows, want %d", len(found), len(want))
		}
	}
}

func TestAStateMentionsOnlyRulesForAnyStateThatApply(t *testing.T) {
	tbl := parsed(lift)
	for _, v := range States(tbl, model.Find(tbl.Parts(), "car"), Options{}) {
		if said := strings.Contains(words(drawn(t, v.Slides[0]).Shapes), "applytoo"); said != (v.Name() == "Moving" || v.Name() == "Stuck") {
			t.Errorf("%s mentions them: %t", v.Name(), said)
		}
	}
}

func TestAnActorShowsItsMachinesAndTheirSignals(t *testing.T) {
	tbl := parsed(lift)
	if names := model.Names(Machines(tbl)); !slices.Equal(names, []string{"car", "door", "lift"}) {
		t.Errorf("the pictures are of %q", names)
	}
	d := New(tbl, tbl.Machines[0], Options{})
	wantSlide(t, drawn(t, d))
	wantArrows(t, d)
	wantWords(t, drawn(t, d).Shapes, "shut expiry T1", "car", "door")
	if e := d.graph.edges; len(e) != 1 || e[0].from != "car" || e[0].to != "door" {
		t.Errorf("the edges are %v", e)
	}
}

func TestAnActorShowsWhoAnswersWhom(t *testing.T) {
	tbl := testenv.Table(t, testenv.Depot(t))
	var got []string
	for _, e := range New(tbl, tbl.Machines[0], Options{}).graph.edges {
		if e.from == "cargo" {
			got = append(got, e.to+": "+e.rows[0].upon)
		}
	}
	if want := []string{"crane: heavy?", "shift: its values"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChangesToAPartNameIt(t *testing.T) {
	old, now := parsed(lift), parsed(strings.Replace(lift, "car.T1, enter: Idle", "car.T1", 1))
	changes := []Change{{old.Machines[0].Rules[4], now.Machines[0].Rules[4]}}
	wantWords(t, rows(drawn(t, Compare(old, now, "lift", changes)))["door.Shut door.Idle old 4"], "− expiry car.T1")
	wantWords(t, rows(drawn(t, Compare(old, now, "door", changes)))["Shut Idle old 4"], "− expiry car.T1")
}
