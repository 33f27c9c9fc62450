package interp_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// These tests give results written out from the format's rules, so they hold the
// lowering too, which the tests of one back end against another cannot.

type driver struct {
	*testing.T
	*interp.Actor
	table *model.Table
	host  interp.Host
}

func newDriver(t *testing.T, tbl *model.Table) *driver {
	d := &driver{T: t, table: tbl, Actor: interp.New(core.LowerMachine(tbl.Machines[0], tbl.Properties), 1, nil)}
	d.host = interp.Host{
		Draw: func(*model.Var) model.Value { return 500 },
		Now:  func() model.Value { return 101 },
		Ask:  func(*model.Question) model.Value { return 1 },
	}
	return d
}

// give applies an event, and compares the rules with their branches, the outputs, and the states.
func (d *driver) give(trigger string, peer model.Value, fields []model.Value, want string) interp.Result {
	d.Helper()
	ev := interp.Event{Sender: peer}
	for _, t := range d.table.Triggers(d.Machine) {
		if t.String() == trigger {
			ev.Trigger, ev.Fields = t, make([]model.Value, model.Width(t.Fields()))
		}
	}
	copy(ev.Fields, fields)
	res := d.Step(ev, d.host)
	var got []string
	for _, f := range res.Fired {
		got = append(got, f.Rule.Clause)
		for _, a := range f.Arms {
			got = append(got, "("+a.Label+")")
		}
	}
	for _, out := range res.Outputs {
		text, _, _ := strings.Cut(out.Step.Brief(), " for ")
		if got = append(got, "|", text); out.Values != nil {
			got = append(got, fmt.Sprint(out.Values))
		}
		if out.To != 0 {
			got = append(got, fmt.Sprint("@", out.To))
		}
		if out.Span != nil {
			least, most := out.Span.At(101)
			got = append(got, fmt.Sprint(least, "..", most))
		}
	}
	got = append(got, "=>")
	for _, p := range d.Parts {
		if d.Has(p) {
			got = append(got, d.StateOf(p).Name)
		}
	}
	if text := strings.Join(got, " "); text != want {
		d.Errorf("%s:\ngot  %s\nwant %s", trigger, text, want)
	}
	return res
}

func TestAnEventRunsThroughTheParts(t *testing.T) {
	d := newDriver(t, testenv.Table(t, testenv.Depot(t)))
	const heavy = 2
	// The created part takes the event before its creator's next step; entry steps come before signals.
	res := d.give("user call", 0, []model.Value{heavy}, "7.1.3 (step 4 f) (step 5) 7.2.1 7.1.6 7.3.1 | draw id [500] | make plan [1]"+
		" | send SHIFT [500 2 9000000000 101 1 1 300 1] | start TE 1m0s..1m0s | start TP 6s..12s => On Known Lifting")
	if res.Hits != 0 {
		t.Errorf("hits %b, want none", res.Hits)
	}
	// Both parts pick on the values as the event found them, although the first then changes those.
	d.give("receive SHIFT", 2, []model.Value{900, 1, 0, 91, 2}, "7.1.7 (step 5) 7.2.2 | restart TE 50s..50s | greet [2] => On Known Lifting")
	d.give("receive SHIFT", 3, []model.Value{901, 1, 0, 91, 3}, "=> On Known Lifting")
	d.give("receive SHIFT", 3, []model.Value{899, 2, 0, 91, 3}, "7.1.7 (step 5) 7.2.2 | restart TE 50s..50s | greet [3] => On Known Lifting")
	d.give("receive SHIFT", 3, []model.Value{1, 2, 0, 0, 3}, "=> On Known Lifting") // an absent time is not earlier
	d.give("expiry TP", 0, nil, "7.1.8 7.2.3 | start TP 10s..10s => On Known Lifting")

	for _, key := range []model.Value{2, 3, 4} {
		d.give("receive HERE", key, []model.Value{899}, fmt.Sprintf("7.1.9 (step 1) | start TH[sender] @%d => On Known Lifting", key))
	}
	d.give("receive BYE", 4, []model.Value{899}, "7.1.9 (step 2) | stop TH[sender] @4 => On Known Lifting")
	d.give("expiry TH", 4, nil, "=> On Known Lifting")
	d.give("expiry TH", 2, nil, "7.1.10 | greet [3] => On Known Lifting")
	d.give("user leave", 0, nil, "7.1.11 7.3.10 | send BYE [899] | stop TP | stop TE | stop TH @3 => Off-duty Locked")
	if fresh := newDriver(t, d.table); fmt.Sprint(fresh.Vars) != fmt.Sprint(d.Vars) {
		t.Errorf("destroy leaves %v, want %v", d.Vars, fresh.Vars)
	}
	d.give("receive SHIFT", 2, []model.Value{7, heavy, model.Value(3 * time.Second), 11, 2},
		"7.1.4 (step 7) 7.2.2 7.1.6 7.3.2 | unlock crane | start TE 0s..0s | start TP 2s..4s => On Known Watching")
	d.give("user want", 0, []model.Value{5}, "7.3.3 | send WANT [0 5 1 1 1] | start TW => On Known 2nd-in-line")
	// A part that is destroyed first takes the rule that it picked for the event.
	d.give("expiry TE", 0, nil, "7.1.11 7.2.4 7.3.10 | send BYE [7] | stop TP | unload [2] | stop TW => Off-duty Locked")
}

func TestAListKeepsItsOrderAndItsBound(t *testing.T) {
	d := newDriver(t, testenv.Table(t, testenv.Depot(t)))
	d.Step(interp.Event{Trigger: d.Machine.Rules[0].Upon, Fields: []model.Value{1}}, d.host)
	want := func(who, urgency model.Value, result string) {
		t.Helper()
		d.give("receive WANT", who, []model.Value{70 + who, urgency, who, 0, 1}, result+" => On Known Lifting")
	}
	want(2, 0, "7.3.7 (step 1)")
	want(3, 0, "7.3.7 (step 1)")
	want(4, 5, "7.3.7 (step 2) (step 2 a iv) | send NO to sender [0 2 1 4] @4")
	want(2, 0, "7.3.7 (step 1)") // keeps its place
	want(3, 5, "7.3.7 (step 1)") // moves up
	const yours = "[73 3 1 2 72 0 0 0 0] | start TY => On Known Handing"
	d.give("user done", 0, nil, "7.3.8 | send YOURS "+yours)
	d.give("expiry TY", 0, nil, "7.3.9 (step 1) | send YOURS again "+yours)
	d.give("expiry TY", 0, nil, "7.3.9 (step 2) => On Known Watching")
}

func TestEndlessSignalsAreCutShort(t *testing.T) {
	tbl := testenv.Must(tablefile.Parse("echo.yaml", []byte(`
format: 1
name: echo
machines:
  a: {states: [A], inputs: [go], signals: [ping], rules: [{clause: "1", in: A, upon: [user go, signal ping], shall: [tell b: pong]}]}
  b: {states: [B], signals: [pong], rules: [{clause: "2", in: B, upon: signal pong, shall: [tell a: ping]}]}
  both: {parts: [a, b]}
`)))
	d := newDriver(t, tbl)
	if res := d.Step(interp.Event{Trigger: d.Machine.Rules[0].Upon}, d.host); !res.Runaway || len(res.Fired) != 1+model.MaxSignals {
		t.Errorf("runaway %t after %d rules", res.Runaway, len(res.Fired))
	}
	if model.Find(tbl.Properties, "signals-settle") == nil {
		t.Error("no property would report it")
	}
}
