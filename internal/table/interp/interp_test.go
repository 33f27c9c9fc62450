package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

const porter = `
format: 1
name: porter
messages: {NOTE: {fields: {n: int}}}
machines:
  porter:
    states: [Idle, Busy]
    timers: [T]
    stored: {n: int, guests: queue of identity, boss: identity}
    flags: {asked: {from: user work, until: Idle}}
    inputs: [work]
    effects: {report: {with: [n, asked]}}
    rules:
      - {clause: work, in: Idle, upon: user work, shall: [stop T, start T, start T, report], enter: Busy}
      - {clause: other, in: [Idle, Busy], upon: receive NOTE, if: otherwise, shall: [add sender to guests]}
      - {clause: boss, in: [Idle, Busy], upon: receive NOTE, if: sender == boss || NOTE.n > 5}
      - clause: done
        in: Busy
        upon: expiry T
        if: "!running(T)"
        shall: [generate NOTE: {n: n + 1}, store n = 7, send NOTE to guests, send NOTE to boss, send NOTE, report]
        enter: Idle
observers:
  notes: {type: int, updates: [{when: receive NOTE, do: store notes = notes + 1}]}
properties:
  first-note: {always: {when: receive NOTE, that: notes == 0}}
  flag-falls: {sometimes: {when: after expiry T, that: old(asked) && old(running(T)) && !asked && did("report")}}
`

func TestWhatATableMeans(t *testing.T) {
	tbl, err := tablefile.Parse("porter.yaml", []byte(porter))
	if err != nil {
		t.Fatal(err)
	}
	m := tbl.Machines[0]
	work, expiry := interp.Event{Trigger: m.Rules[0].Upon}, interp.Event{Trigger: m.Rules[3].Upon}
	note := func(sender, n model.Value) interp.Event {
		return interp.Event{Trigger: m.Rules[1].Upon, Sender: sender, Fields: []model.Value{n}}
	}
	actor := interp.New(core.LowerMachine(m, tbl.Properties), 1, nil)
	for _, c := range []struct {
		why   string
		event interp.Event
		want  string
		hits  uint64
	}{
		{"a stopped timer does not expire", expiry, "ignored", 0},
		{"stopping it shows nothing, each start does, and a flag rises before the steps", work, "work; start T []; start T []; report [0 1]", 0},
		{"no rule, no change", work, "ignored", 0},
		{"a check comes before its moment's updates; otherwise is tried last", note(3, 9), "boss", 0},
		{"nobody is an absent boss", note(3, 0), "other", 1},
		{"a queue keeps its order", note(2, 0), "other", 1},
		{
			"fields are fixed when generated, an absent addressee gets nothing, and a flag falls after the steps", expiry,
			"done; send NOTE to guests [1] 3; send NOTE to guests [1] 2; send NOTE [1]; report [7 1]", 2,
		},
	} {
		res, got := actor.Step(c.event, interp.Host{}), "ignored"
		if res.Rule != nil {
			got = res.Rule.Clause
		}
		for _, out := range res.Outputs {
			got += strings.TrimSuffix(fmt.Sprintf("; %s %v %d", out.Step.Brief(), out.Values, out.To), " 0")
		}
		if got != c.want || res.Hits != c.hits {
			t.Errorf("%s: got %q with hits %b, want %q with %b", c.why, got, res.Hits, c.want, c.hits)
		}
	}
}
