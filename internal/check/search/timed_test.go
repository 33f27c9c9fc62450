package search

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/testing/testenv"
)

func checkText(t *testing.T, text string, delay time.Duration, opt Options) *verdict.Run {
	t.Helper()
	return Check(t.Context(), testenv.World(t, testenv.Table(t, testenv.File(t, "t.yaml", text)), "w", world.Options{Delay: delay}), opt)
}

// asker asks three times, 40 ms apart, and gives up 40 ms after the last.
const asker = `
format: 1
name: asker
messages: {ASK: {}, ANSWER: {}}
machines:
  caller:
    states: {Idle: {}, Asking: {}, GaveUp: {final: true}}
    timers: {T: {default: 40ms}}
    stored: {n: int}
    inputs: {call: {counted: true}}
    rules:
      - {clause: 1, in: Idle, upon: user call, shall: [send ASK, start T], enter: Asking}
      - {clause: 2, in: Asking, upon: expiry T, if: n < 2, shall: [send ASK, start T, increment n]}
      - {clause: 3, in: Asking, upon: expiry T, if: otherwise, enter: GaveUp}
      - {clause: 4, in: Asking, upon: receive ANSWER, shall: [stop T], enter: Idle}
  callee:
    states: {Idle: {}, Asked: {final: true}}
    rules: [{clause: 5, in: any, upon: receive ASK, shall: [send ANSWER], enter: Asked}]
properties:
  asks-once: {always: "all(c, caller, c.n == 0)"}
  is-answered: {always: "all(c, caller, c.state != GaveUp)"}
  is-heard: {always: "all(c, caller, all(d, callee, c.state != GaveUp || d.state == Asked))"}
  never-asks: {always: "all(d, callee, d.state == Idle)"}
  ends-idle: {eventually: "all(c, caller, c.state == Idle)"}
worlds: {w: {in flight: 1, expect: {%s}}}
`

// The link holds one message, so is-heard fails only if a full link does not stop time.
func TestTheLargestSafeDelayIsFoundFromEitherSide(t *testing.T) {
	for _, delay := range []time.Duration{time.Millisecond, 59 * time.Millisecond, 60 * time.Millisecond, 200 * time.Millisecond} {
		for _, roughest := range []bool{false, true} {
			run := checkText(t, fmt.Sprintf(asker, ""), delay, Options{Boundary: Quick, roughest: roughest})
			for name, safe := range map[string]time.Duration{"asks-once": 19, "is-answered": 59, "ends-idle": 59, "is-heard": 119, "never-asks": 0} {
				res := result(run, name)
				if safe *= time.Millisecond; res.SafeDelay != safe || res.AnyDelay != (safe == 0) || (res.Verdict == verdict.Holds) != (delay <= safe) {
					t.Errorf("at %s, %s %s and is safe up to %s; want %s", delay, name, res.Verdict, res.SafeDelay, safe)
				}
			}
		}
	}
}

func TestARecordedFailureIsHeldToItsClauses(t *testing.T) {
	for by, want := range map[string]string{"": "fails, as recorded", ", by: [3]": "fails, as recorded", ", by: [2]": "FAILS in a new way", ", by: [2, 3]": "FAILS in fewer ways than recorded"} {
		for _, delay := range []time.Duration{0, 60 * time.Millisecond} {
			run := checkText(t, strings.Replace(fmt.Sprintf(asker, "is-answered: {reason: Slow."+by+"}"), "in flight: 1", "in flight: 3", 1), delay, Options{})
			if res := result(run, "is-answered"); run.Label(res) != want || run.Unexpected(res) != (want[0] == 'F') || !slices.Equal(res.BrokenBy, []string{"3"}) {
				t.Errorf("with %q at %s: %s, by %q", by, delay, run.Label(res), res.BrokenBy)
			}
		}
	}
}

// shift counts six seconds from a stored time. Another timer ticks meanwhile, and two more go off by themselves.
const shift = `
format: 1
name: shift
machines:
  m:
    states: {Idle: {}, Noted: {}, Counting: {}, Over: {final: true}}
    timers: {Pause: {default: %s}, Rest: {}, Guard: {default: %s}, Tick: {default: 300ms}}
    stored: {began: time, tied: bool}
    inputs: {go: {counted: true}}
    rules:
      - {clause: 1, in: Idle, upon: user go, shall: [store began = now, start Pause, start Guard, start Tick], enter: Noted}
      - {clause: 2, in: Noted, upon: expiry Pause, shall: [store tied = began == now, start Rest for 6s - (now - began)], enter: Counting}
      - {clause: 3, in: Counting, upon: expiry Rest, shall: [stop Tick], enter: Over}
      - {clause: 4, in: [Noted, Counting], upon: expiry Tick, shall: [start Tick]}
properties:
  never-tied: {always: "all(u, m, !u.tied)"}
  guarded: {always: "all(u, m, u.state != Counting || u.running(Guard))"}
  outlasts: {always: "all(u, m, u.state != Over || u.running(Guard) == false)"}
worlds: {w: {actors: {a: m}}}
`

func TestTheClockReadsWholeSeconds(t *testing.T) {
	for _, c := range []struct{ pause, guard, fails string }{
		{"999ms", "8s", "never-tied outlasts"},
		{"1s", "4s", "guarded"},
		{"2500ms", "6200ms", "guarded outlasts"}, // they end half a second early or late
	} {
		for _, roughest := range []bool{false, true} {
			var fails []string
			for _, res := range checkText(t, fmt.Sprintf(shift, c.pause, c.guard), time.Millisecond, Options{roughest: roughest}).Results {
				if res.Verdict != verdict.Holds {
					fails = append(fails, res.Property.Name+strings.TrimPrefix(string(res.Verdict), "fails"))
				}
			}
			if got := strings.Join(fails, " "); got != c.fails {
				t.Errorf("%+v, roughest %t: got %q", c, roughest, got)
			}
		}
	}
}

func TestCoverageCountsEveryWorld(t *testing.T) {
	const text = `{format: 1, name: t, machines: {m: {states: [S], inputs: [left, right], effects: [a, b], config: {odd: bool}, rules: [
  {clause: 1, in: S, upon: user left, shall: [{"1) if odd": [a]}, {"2) else": [b]}]}, {clause: 2, in: S, upon: user right}]}},
  worlds: {one: {actors: {m: {inputs: [left], config: {odd: true}}}}, two: {actors: {m: {inputs: [%s], config: {odd: %t}}}, delay: 1ms}}}`
	for _, c := range []struct {
		inputs       string
		odd          bool
		worlds, want string
	}{
		{"left, right", false, "one two", "holds "},
		{"left, right", false, "one", "not seen in the worlds that were searched not fired: 1 step 2, 2"},
		{"right", true, "one two", "FAILS, unexpectedly never fired: 1 step 2"},
	} {
		tbl := testenv.Table(t, testenv.File(t, "t.yaml", fmt.Sprintf(text, c.inputs, c.odd)))
		var worlds []*world.World
		for name := range strings.FieldsSeq(c.worlds) {
			worlds = append(worlds, testenv.World(t, tbl, name, world.Options{}))
		}
		for _, run := range CheckAll(t.Context(), worlds, Options{}, func(*verdict.Run) {}) {
			if res := result(run, "every-rule-fires"); run.Label(res)+" "+res.Detail != c.want {
				t.Errorf("%+v: %s %s", c, run.Label(res), res.Detail)
			}
		}
	}
}
