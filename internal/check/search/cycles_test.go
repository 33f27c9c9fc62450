package search

import (
	"fmt"
	"strings"
	"testing"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/testing/testenv"
)

// retry has a caller ask again until it is answered, while a clock ticks for ever.
const retry = `
format: 1
name: retry
messages: {ASK: {}, ANSWER: {}}
machines:
  caller:
    states: [Idle, Asking]
    timers: [T, Tick]
    inputs: {call: {counted: true}}
    rules:
      - {clause: 1, in: Idle, upon: user call, shall: [send ASK, start T, start Tick], enter: Asking}
      - {clause: 2, in: Asking, upon: expiry T, shall: [send ASK, restart T]}
      - {clause: 3, in: Asking, upon: receive ANSWER, shall: [stop T], enter: Idle}
      - {clause: 4, in: [Idle, Asking], upon: expiry Tick, shall: [restart Tick]}
  callee:
    states: [Idle]
    rules: [{clause: 5, in: Idle, upon: receive ASK, shall: [send ANSWER]}]
properties:
  settles: {eventually: "all(c, caller, c.state == Idle)", quiet: [%s]}
worlds: {w: {network: [%s]}}
`

// keepAlive has each peer give up when its timer expires, unless the other's
// ticks restart it. The two are alike, so symmetry confuses their turns.
const keepAlive = `
format: 1
name: keep-alive
messages: {PING: {}}
machines:
  peer:
    states: [Idle, Up]
    timers: [Tick, Patience]
    inputs: {join: {counted: true}}
    rules:
      - {clause: 1, in: Idle, upon: user join, shall: [start Tick, start Patience], enter: Up}
      - {clause: 2, in: Up, upon: expiry Tick, shall: [send PING, restart Tick]}
      - {clause: 3, in: Up, upon: receive PING, shall: [%s]}
      - {clause: 4, in: Up, upon: expiry Patience, shall: [stop Tick], enter: Idle}
properties:
  settles: {eventually: "all(p, peer, p.state == Idle)"}
worlds: {w: {}}
`

func TestEventually(t *testing.T) {
	for name, c := range map[string]struct{ table, want string }{
		"a ticking clock does not starve the answer":  {fmt.Sprintf(retry, "user", ""), ""},
		"duplicates do not starve it either":          {fmt.Sprintf(retry, "user", "duplication, reordering"), ""},
		"every request may be lost":                   {fmt.Sprintf(retry, "user", "loss"), "for ever"},
		"but not once loss stops":                     {fmt.Sprintf(retry, "user, loss", "loss"), ""},
		"with no retry one loss is enough":            {fmt.Sprintf(retry, "user, loss, expiry T, expiry Tick", "loss"), "nothing more happens"},
		"a timer that runs on must expire":            {fmt.Sprintf(keepAlive, ""), ""},
		"a timer that is restarted for ever need not": {fmt.Sprintf(keepAlive, "restart Patience"), "for ever"},
	} {
		for _, off := range []bool{false, true} {
			w := testenv.World(t, testenv.Table(t, testenv.File(t, "t.yaml", c.table)), "w", world.Options{})
			res := result(Check(t.Context(), w, Options{NoSymmetry: off}), "settles")
			if (res.Verdict == verdict.Holds) != (c.want == "") || !strings.Contains(res.Detail, c.want) {
				t.Errorf("%s: %s, %s", name, res.Verdict, res.Detail)
				continue
			}
			if c.want != "for ever" {
				continue
			}
			loop := res.Trace.Steps[len(res.Trace.Steps)-res.Trace.Loop:]
			if len(loop) < 2 || w.Key(loop[0].Before) != w.Key(res.Trace.End()) {
				t.Fatalf("%s: the loop does not close:\n%s", name, strings.Join(res.Trace.Lines(), "\n"))
			}
			for _, step := range loop {
				if w.Holds(step.After, res.Property.Conditions[0]) || step.Quiet(res.Property.Quiet) {
					t.Errorf("%s: the loop meets the condition, or is not quiet", name)
				}
			}
		}
	}
}
