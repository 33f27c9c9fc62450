package scenario

import (
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func playOnDepot(t *testing.T, script string) (*Run, error) {
	t.Helper()
	s, err := Parse(testenv.Table(t, testenv.Depot(t)), "s.yaml", []byte("format: 1\n"+script))
	if err != nil {
		return nil, err
	}
	return s.Play(), nil
}

func TestWhatAScriptCanSettle(t *testing.T) {
	for name, script := range map[string]string{
		"values, choices, tokens, durations and the clock": `
clock: {boss: 100, hand: 130}
config: {hand: {asks: true}}
steps:
  - wait 2.5s
  - boss user call: {load: HEAVY, ask to sign: true, id: 7, TP: 6.5s}
  - expect boss:
      state: [On, Known, Lifting]
      clause: ["7.1.3", "7.2.1", "7.1.6", "7.3.1"]
      sent: [SHIFT: {id: 7, began: 102, period: 9s, crew: 300, sign-in: true}]
      left: {TP: 6.5s, TE: 1m}
  - expect hand: Asked
  - hand user agree
  - expect hand: {left: {TP: 9s, TE: 30s}}
  - expect boss: {did: "start TH[hand]", left: {"TH[hand]": 30s}}
  - fix hand: {patient: true}
  - hand user want: {urgency: 5}
  - expect boss: {stored: {line: [hand], crane.urgency: 1}}
  - wait 30s
  - expect hand: {state: Off-duty, running: none}
  - expect boss: {running: [TE, TP]}
`,
		"a given start, and an outside peer": `
world: {actors: {dut: driver}}
peers: [tester]
start:
  dut:
    state: [On, Known, Lifting]
    stored: {id: 9, began: 50, line: [{who: tester, urgency: 1}]}
    running: [TY, "TH[tester]"]
steps:
  - tester send BYE to dut: {id: 8}
  - expect dut: {ignored: receive BYE, left: {TY: 80ms}}
  - tester send BYE: {id: dut.id}
  - expect dut: {did: "stop TH[tester]"}
  - dut user done
  - expect dut: {sent: [YOURS: {who: tester, line: none}], state: Handing}
  - tester send YOURS: {line: [dut, tester]}
  - expect dut: {ignored: receive YOURS}
`,
	} {
		run, err := playOnDepot(t, script)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if run.Failed() || len(run.Checks) < 7 {
			t.Errorf("%s:\n%s", name, timelineOf(run))
		}
	}
}

func TestWhatIsGivenIsNeverPassedOver(t *testing.T) {
	for script, want := range map[string]string{
		"steps: [boss user call: {laod: HEAVY}]":                 `did you mean "load"`,
		"steps: [boss user call: {patient: true}]":               "patient is given, but this event does not ask for it",
		"steps: [boss send BYE]":                                 `name an outside sender under "peers"`,
		"steps: [boss expiry TH]":                                "TIMER[ACTOR]",
		"start: {boss: {stored: {id: 70000}}}\nsteps: [wait 1s]": "not a number that fits",
		"steps: [boss user call, expect boss: [On, Locked]]":     "found On, Known, Lifting",
	} {
		run, err := playOnDepot(t, script)
		var got string
		if err != nil {
			got = err.Error()
		} else {
			got = strings.Join(run.Problems(), "\n")
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", script, got, want)
		}
	}
}

func TestALateMessageIsMarked(t *testing.T) {
	run, err := playOnDepot(t, "delay: 10ms\nsteps: [hold, boss user call, wait 25ms, deliver]")
	if err != nil || !strings.Contains(timelineOf(run), "receive SHIFT from boss, 0.015s late") {
		t.Errorf("%v\n%s", err, timelineOf(run))
	}
}
