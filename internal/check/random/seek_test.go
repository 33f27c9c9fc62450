package random

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/testing/testenv"
)

// A wrong digit starts the lock again, so chance alone opens it once in 4^12 tries.
func TestRunsSeekWhatChanceMisses(t *testing.T) {
	text := "format: 1\nname: lock\nworlds: {ideal: {actors: {one: m}}}\nmachines:\n  m:\n    states: [Shut, Open]\n    stored: {n: int}\n" +
		"    inputs: {dial: {with: {digit: {type: int, values: [0, 1, 2, 3]}}}}\n    rules:\n      - {clause: '1', in: Shut, upon: user dial, shall: ["
	for n, digit := range "310223013201" {
		text += fmt.Sprintf("%sif n == %d && user.digit == %c: [increment n], ", strings.Repeat("else ", min(n, 1)), n, digit)
	}
	w := worldOf(t, testenv.File(t, "lock.yaml", text+"else if n == 12: [enter Open], else: [clear n]]}\n"), "ideal")
	if got := Coverage([]*verdict.Run{Check(t.Context(), w, Options{Sequences: 20})}); got != "every rule fired (1 of 1)" {
		t.Error(got)
	}
}

const race = `
format: 1
name: race
messages: {PING: {}, PONG: {}}
machines:
  m:
    states: {Idle: {}, Waiting: {}, Late: {final: true}}
    timers: [T]
    inputs: {ask: {counted: true}}
    rules:
      - {clause: "1", in: Idle, upon: user ask, shall: [send PING, start T for 40ms to 50ms], enter: Waiting}
      - {clause: "2", in: any, upon: receive PING, shall: [send PONG]}
      - {clause: "3", in: Waiting, upon: receive PONG, shall: [stop T], enter: Idle}
      - {clause: "4", in: Waiting, upon: expiry T, enter: Late}
properties:
  in-time: {always: "all(a, m, a.state != Late)"}
`

func TestRunsHonourTime(t *testing.T) {
	tbl := testenv.Table(t, testenv.File(t, "race.yaml", race))
	for delay, want := range map[string]verdict.Verdict{"19ms": verdict.Inconclusive, "20ms": verdict.Fails} {
		w := testenv.World(t, tbl, "ideal", world.Options{Delay: testenv.Must(time.ParseDuration(delay))})
		res := Check(t.Context(), w, Options{Sequences: 300}).Results[0]
		if res.Verdict != want {
			t.Fatalf("within %s: %s, want %s", delay, res.Verdict, want)
		}
		if res.Trace == nil {
			continue
		}
		var timeline strings.Builder
		run := testenv.Must(scenario.Parse(tbl, "saved.yaml", scenario.FromTrace(res.Trace, "", res.Property))).Play()
		run.WriteText(&timeline)
		if text := timeline.String(); run.Failed() || strings.Contains(text, "s early") || strings.Contains(text, "s late") || !strings.Contains(text, "0.04s") {
			t.Errorf("the counterexample is no timed run:\n%s", text)
		}
	}
}

func TestRunsMakeDecisions(t *testing.T) {
	run := Check(t.Context(), worldOf(t, testenv.Depot(t), "rivals"), Options{Sequences: 50})
	if res := run.Results[0]; res.Verdict != verdict.Fails || !legal(res.Trace) || len(res.Trace.Steps) != 2 {
		t.Errorf("got %q", run.Evidence(res))
	}
}
