package scenario

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

const (
	broadcast = "mcptt-broadcast"
	relay     = "testdata/relay.yaml"
)

// script makes a scenario of some head lines and steps.
func script(head string, steps ...string) []byte {
	return []byte("format: 1\n" + head + "\nsteps:\n  - " + strings.Join(steps, "\n  - ") + "\n")
}

func play(t *testing.T, name, head string, steps ...string) *Run {
	t.Helper()
	s, err := Parse(testenv.Table(t, name), "s.yaml", script(head, steps...))
	if err != nil {
		t.Fatal(err)
	}
	return s.Play()
}

func wantIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("missing %q in:\n%s", part, text)
		}
	}
}

func TestWhatHappensAndWhen(t *testing.T) {
	for _, c := range []struct {
		name, table, head, steps string
		want                     string // the events after the first
	}{
		{"drop stands", broadcast, "", "drop BROADCAST; ue1 user initiate; wait 3s; ue1 user release",
			"ue2 lose BROADCAST from ue1; 3s ue1 expiry TFB2; ue2 lose BROADCAST from ue1; ue1 user release; ue2 receive END from ue1"},
		{"next covers each copy of one transmission", broadcast, "ues: 3", "drop next; ue1 user initiate; ue1 user release",
			"ue2 lose BROADCAST from ue1; ue3 lose BROADCAST from ue1; ue1 user release; ue2 receive END from ue1; ue3 receive END from ue1"},
		{"the later order wins", broadcast, "ues: 3", "drop; resume to ue3; ue1 user initiate",
			"ue2 lose BROADCAST from ue1; ue3 receive BROADCAST from ue1"},
		{"a held message is overtaken", broadcast, "", "hold next BROADCAST; ue1 user initiate; ue1 user release; wait 1s; resume",
			"ue1 user release; ue2 receive END from ue1; 1s ue2 receive BROADCAST from ue1"},
		{"duplicate stands", broadcast, "", "duplicate from ue1; ue1 user initiate; ue1 user release",
			"ue2 receive BROADCAST from ue1, leaving a duplicate; ue2 receive BROADCAST from ue1; ue1 user release; ue2 receive END from ue1, leaving a duplicate; ue2 receive END from ue1"},
		{"a duplicate can be held", broadcast, "", "hold; duplicate next; ue1 user initiate; wait 2s; deliver",
			"ue2 receive BROADCAST from ue1, leaving a duplicate; 2s ue2 receive BROADCAST from ue1"},
		{"one of several is picked", broadcast, "", "hold; ue1 user initiate; wait 3s; ue2 lose 2nd BROADCAST; ue2 receive BROADCAST",
			"3s ue1 expiry TFB2; ue2 lose 2nd BROADCAST from ue1; ue2 receive BROADCAST from ue1"},
		{"echo", broadcast, "world: echo\nues: 1", "ue1 user initiate", "ue1 receive BROADCAST from ue1"},
		{"manual time expires nothing", broadcast, "manual: true", "ue1 user initiate; wait 1h; ue1 expiry TFB2", "3600s ue1 expiry TFB2"},
		{"an actor's own duration wins", broadcast, "timers: {ue2.TFB1: 1s, TFB1: 2s}", "ue1 user initiate; wait 2s",
			"ue2 receive BROADCAST from ue1; 1s ue2 expiry TFB1; 2s ue1 expiry TFB1; ue2 receive END from ue1"},
		{"of timers due together the oldest goes first", broadcast, "timers: {TFB1: 6s}\nues: 1", "ue1 user initiate; wait 9s", "3s ue1 expiry TFB2; 6s ue1 expiry TFB1"},
		{"only those in range hear", relay, "config: {far1: {mood: BOLD}}", "ann user page",
			"mast receive PAGE from ann; far1 receive PAGE from mast; mast receive HERE from far1; ann receive HERE from mast"},
		{"deliver leaves the replies held", relay, "", "hold; ann user page; deliver", "mast receive PAGE from ann"},
		{"a timer with no duration waits to be told", relay, "timers: {T1: 2h}", "hold; ann user page; wait 1h; ann expiry T2", "3600s ann expiry T2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			run := play(t, c.table, c.head, strings.Split(c.steps, "; ")...)
			var got []string
			for i, s := range run.Trace.Steps[1:] {
				line := Line(run.World, s)
				if run.Times[i+1] != run.Times[i] {
					line = seconds(run.Times[i+1]) + " " + line
				}
				got = append(got, line)
			}
			if text := strings.Join(got, "; "); text != c.want || run.Stopped != nil {
				t.Errorf("got  %s\nwant %s\nstopped: %v", text, c.want, run.Stopped)
			}
		})
	}
}

// Each kind of expectation is tried where it is true and where it is not.
func TestExpectations(t *testing.T) {
	for _, c := range []struct{ table, form, right, wrong, found string }{
		{broadcast, "expect ue2: %s", "B2", "B3", "B2"},
		{broadcast, "expect ue2: {clause: %s}", "10.3.2.4.2", "10.3.2.4.20", "10.3.2.4.2"},
		{broadcast, "expect ue2: {clause: 10.3.2.4.2 (%s)}", "join at once", "ask the user", "10.3.2.4.2 (join at once)"},
		{broadcast, "expect ue2: {ignored: %s}", "none", "receive BROADCAST", "none"},
		{broadcast, "expect ue2: {effects: [%s]}", "establish media, start terminating floor", "start terminating floor, establish media", "establish media, start terminating floor"},
		{broadcast, "expect ue2: {did: [establish media, start terminating floor%s]}", ", start TFB1", "", "establish media, start terminating floor, start TFB1"},
		{broadcast, "expect ue1: {sent: %s}", "BROADCAST", "none", "BROADCAST"},
		{broadcast, "expect ue1: {sent: {BROADCAST: {originator: %s}}}", "ue1", "ue2", "ue1"},
		{broadcast, "expect ue1: {sent: {%s: {originator: ue1}}}", "BROADCAST", "END", "no such message"},
		{broadcast, "expect ue1: {running: [%s]}", "TFB2, TFB1", "TFB2", "TFB1, TFB2"},
		{broadcast, "expect ue1: {left: {TFB2: %s}}", "3000ms", "2s", "3s"},
		{broadcast, "expect ue1: {left: {%s: 3s}}", "TFB2", "TFB3", "it stopped"},
		{broadcast, "expect ue2: {stored: {callID: %s}}", "0", "none", "0"},
		{broadcast, "expect ue2: {stored: {callID: drawn by %s}}", "ue1", "ue2", "0"},
		{broadcast, "expect ue2: {stored: {originating: %s}}", "ue2.originating", "ue1.originating", "false"},
		{broadcast, "expect ue2: {stored: {groupID: %q}}", "sip:fire@example.org", "sip:police@example.org", "sip:fire@example.org"},
		{broadcast, "expect ue2: {stored: {sdp: made by %s}}", "ue1", "ue2", "made by ue1"},
		{broadcast, "expect ue2: {that: %s}", "listening && originator != self", "transmitting", "it false"},
		{broadcast, "expect: {broken: %s}", "none", "never-stranded", "none broken"},
		{broadcast, "expect: {in flight: %s}", "0", "1", "0"},
		{"mcvideo-broadcast", "expect: {intact: %s}", "never-stranded", "bounded-duration", "bounded-duration broken"},
		{"mcvideo-broadcast", "expect: {broken: %s}", "bounded-duration", "none", "bounded-duration broken"},
		{relay, "expect ann: {stored: {heard: %s, tries: 0}}", "[far1]", "[mast, far1]", "[far1]"},
		{relay, "expect mast: {sent: [PAGE to %s, HERE to ann]}", "far1", "ann", "PAGE to far1, HERE to ann"},
		{relay, "expect far1: {stored: {label: %s}}", "new text", "none", "new text"},
	} {
		head, first := "", "ue1 user initiate"
		if c.table == relay {
			head, first = "config: {far1: {mood: BOLD, label: new text}}", "ann user page"
		}
		if run := play(t, c.table, head, first, fmt.Sprintf(c.form, c.right)); run.Failed() || len(run.Checks) == 0 {
			t.Errorf("%s with %s:\n%s", c.form, c.right, timelineOf(run))
		}
		run := play(t, c.table, head, first, fmt.Sprintf(c.form, c.wrong))
		problems := run.Problems()
		if !run.Failed() || !strings.HasPrefix(problems[0], "s.yaml:5:") || !strings.HasSuffix(problems[len(problems)-1], "but found "+c.found) {
			t.Errorf("%s with %s: %q", c.form, c.wrong, problems)
		}
	}
}

func TestStepsThatCannotHappen(t *testing.T) {
	for steps, want := range map[string]string{
		"ue1 expiry TFB1":                          `s.yaml:4:5: "ue1 expiry TFB1" cannot happen: TFB1 is not running, and ue1 is in B1`,
		"ue1 user initiate; ue2 receive BROADCAST": `unless an earlier step says "hold"`,
		"hold; ue1 user initiate; ue2 lose END":    "in flight to ue2: BROADCAST from ue1",
		"deliver END":                              "no such message is in flight",
		"for ever: [ue1 user initiate]":            "do not lead back",
		"for ever: [wait 1s]":                      "nothing happens in them",
	} {
		run := play(t, broadcast, "", append(strings.Split(steps, "; "), "expect ue1: B1")...)
		if !run.Failed() || run.Limited || len(run.Checks) > 0 {
			t.Errorf("%s did not stop the run", steps)
		}
		wantIn(t, timelineOf(run), want, "STOPPED")
	}
}

func TestOnlyAFairQuietLoopBreaksAnEventually(t *testing.T) {
	round := []string{"ann expiry T1", "mast receive PAGE", "far1 receive PAGE"}
	for _, c := range []struct {
		stem   []string
		broken bool
	}{
		{[]string{"ann user page", "ann expiry T2", "deliver", "deliver"}, true},
		{[]string{"ann user page", "deliver", "deliver"}, false}, // T2 is put off for ever
	} {
		run := play(t, relay, "manual: true", append(c.stem, "for ever: ["+strings.Join(round, ", ")+"]")...)
		if run.Failed() || run.Trace.Loop != len(round) || (len(run.Breaks) == 1) != c.broken {
			t.Errorf("want broken: %t\n%s", c.broken, timelineOf(run))
		}
		wantIn(t, timelineOf(run), "then, for ever:")
	}
}

func TestAnIgnoredInputBreaksNothing(t *testing.T) {
	if run := play(t, broadcast, "", "ue1 user accept", "expect: {broken: none}"); run.Failed() {
		t.Error(timelineOf(run))
	}
}

func TestTimelineMarksForcedTimersAndFoldsRepeats(t *testing.T) {
	text := timelineOf(play(t, broadcast, "", "ue1 user initiate", "wait 61s", "ue1 expiry TFB1"))
	wantIn(t, text, "... the last 2 events come 19 more times, until 60s", "expiry TFB1, 239s early")
	wantIn(t, timelineOf(play(t, broadcast, "manual: true", "ue1 user initiate", "wait 4s", "ue1 expiry TFB2")), "expiry TFB2, 1s late")
}

func TestLimits(t *testing.T) {
	storm := testenv.File(t, "storm.yaml", `
format: 1
name: storm
messages: {PING: {}}
machines:
  ue:
    states: [Up]
    inputs: [poke]
    rules:
      - {clause: "1", in: Up, upon: user poke, shall: [send PING]}
      - {clause: "2", in: Up, upon: receive PING, shall: [send PING]}
`[1:])
	for want, run := range map[string]*Run{
		"100000 events": play(t, storm, "", "ue1 user poke"),
		"1000 messages": play(t, storm, "ues: 3", "ue1 user poke"),
		"31 draws":      play(t, broadcast, "", slices.Repeat([]string{"ue1 user initiate", "ue1 user release"}, 32)...),
		"1000000 hours": play(t, broadcast, "", slices.Repeat([]string{"wait 100000h"}, 30)...),
	} {
		if !run.Limited || run.Failed() || run.Report().Passed {
			t.Errorf("%s: limited %t, failed %t", want, run.Limited, run.Failed())
		}
		wantIn(t, strings.Join(run.Problems(), "\n"), "limit of "+want)
	}
}

func TestTheAuctionReplays(t *testing.T) {
	tab, err := tablefile.Load(testenv.Auction(t))
	if err != nil {
		t.Fatal(err)
	}
	// A world of the scenario's own is written out in full.
	s, err := Parse(tab, "s.yaml", script(`
world:
  actors: {a: {machine: bidder, count: 2, config: {desk: d}, inputs: []}, "null": {machine: bidder, config: {desk: d}}, d: {machine: desk, config: {room: "west: 2"}}}
  hears: [["null", d], [a, d]]
  network: [echo, loss]
ues: 3
calls: 2`, "null user bid", "d user sell", `expect null: {state: Won, stored: {paid: -3}}`))
	if err != nil {
		t.Fatal(err)
	}
	run := s.Play()
	if run.Failed() {
		t.Fatal(timelineOf(run))
	}
	if again := wantReplay(t, run.Trace, nil); !slices.Equal(again.World.Links, run.World.Links) {
		t.Errorf("links %v, want %v", again.World.Links, run.World.Links)
	}
}
