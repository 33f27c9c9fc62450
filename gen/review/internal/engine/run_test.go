package engine

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/testing/testenv"
)

// user presses buttons as the page offers them, and takes a seeded way through each.
const user = `
let seed = 1;
const any = list => list[(seed = seed * 48271 % 2147483647) % list.length];
function play(address, length) {
  for (let run; (run = engine.replay(address)).steps.length < length;) {
    if (run.dropped) throw new Error("an offered step was dropped: " + address);
    const { setting, state } = run, horizon = setting.delay && engine.horizon(setting, state);
    const action = any(engine.actions(setting, state).filter(a => engine.waitFor(setting, state, a) <= Math.min(horizon, 1e15)));
    if (!action) break;
    const wait = Math.max(engine.waitFor(setting, state, action), action.fate ? 0 : Math.min(horizon, any([0, 3e6, 7e8])));
    let step = engine.explore(setting, { ...state, now: state.now + wait }, action, [], () => true);
    for (let i = 0; i < step.decisions.length; i++) step = engine.revise(setting, step, i, any(step.decisions[i].options)) || step;
    address.push(...engine.waiting(wait), step.line);
  }
  return address;
}
`

var untimely = regexp.MustCompile(`s (early|late)\b`)

func TestASavedRunPlaysInGoAndLinksBack(t *testing.T) {
	tbl := testenv.Table(t, testenv.Depot(t))
	for _, delay := range []time.Duration{0, 10 * time.Millisecond} {
		for _, name := range []string{"ideal", "rivals"} {
			k := newWalker(t, Compile(tbl, testenv.World(t, tbl, name, world.Options{Delay: delay}))+user)
			for _, configs := range []string{"0-0.1-1", "0-1.0-0", "0-1.1-0"} {
				saved := k.run(`var address = play([%q, "", "2", %q], 12); engine.scenarioOf(engine.replay(address))`, name, configs)
				s, err := scenario.Parse(tbl, "saved.yaml", []byte(saved))
				if err != nil {
					t.Fatalf("%v in:\n%s", err, saved)
				}
				run := s.Play()
				if run.Failed() || len(run.Trace.Steps) < 3 {
					t.Fatalf("Go disagrees (%v) with:\n%s", run.Stopped, saved)
				}
				if delay > 0 {
					run.Trace.Times = run.Times
					for _, e := range run.Report().Events {
						if untimely.MatchString(e.Event) {
							t.Errorf("%s in:\n%s", e.Event, saved)
						}
					}
				}
				if got, want := strings.Join(Address(run.Trace)[4:], "/"), k.run(`address.slice(4).join("/")`); got != want {
					t.Errorf("Go's address is\n%s\nand the page's\n%s", got, want)
				}
			}
		}
	}
}

func TestTimeHoldsBackWhatIsNotDue(t *testing.T) {
	tbl := testenv.Table(t, testenv.File(t, "t.yaml", `
format: 1
name: ping
messages: {PING: {}}
machines:
  ue:
    states: [Idle]
    timers: {T: {default: 40ms}}
    inputs: [go]
    rules:
      - {clause: "1", in: Idle, upon: user go, shall: [send PING, start T]}
      - {clause: "2", in: Idle, upon: [receive PING, expiry T]}
worlds:
  ideal: {delay: 10ms, actors: {ue: {count: 2}}}
  lossy: {delay: 10ms, network: [loss], actors: {ue: {count: 2}}}
`))
	k := newWalker(t, Compile(tbl))
	for run, possible := range map[string]bool{
		"ideal/wait 0.01s/ue2 receive PING from ue1/wait 0.03s/ue1 expiry T": true,
		"ideal/ue2 receive PING from ue1/wait 0.039s/ue1 expiry T":           false,
		"ideal/ue2 receive PING from ue1/wait 0.041s":                        false,
		"ideal/wait 0.011s": false,
		"lossy/wait 0.04s/ue1 expiry T/ue2 lose PING from ue1": true,
		"lossy/wait 0.011s/ue2 receive PING from ue1":          false,
	} {
		address := slices.Insert(strings.Split(run, "/"), 1, "2", "1", "", "ue1 user go")
		if got := k.run("!engine.replay(%s).dropped", literal(address)) == "true"; got != possible {
			t.Errorf("%s is possible: %t", run, got)
		}
	}
}
