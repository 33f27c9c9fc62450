package spec_test

import (
	"fmt"
	"regexp"
	"slices"
	"testing"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// unruly extends a table with a listener that sends one message out of turn.
const unruly = `format: 1
name: unruly
extends: %q
machines:
  client:
    inputs: {barge: {counted: true}}
    rules:
      - clause: unruly
        in: Listening
        upon: user barge
        shall:
          - %s
properties:
  in-turn:
    meaning: What is sent out of turn has no effect.
    always: [%s]
worlds:
  unruly:
    meaning: Any listener may act out of turn.
    actors: %s
`

// The tables' own clients never speak out of turn, so their worlds cannot show
// that the servers would stop one that did.
func TestServersStopAClientThatActsOutOfTurn(t *testing.T) {
	const (
		oneSystem = `{caller: &c {machine: client, config: {home: server}}, member: *c,
      server: {config: {members: [caller, member], broadcasters: [caller]}}}`
		twoSystems = `{dispatcher: {machine: client, config: {home: primary}},
      local: {machine: client, config: {home: primary}, inputs: [accept, barge]},
      remote: {machine: client, config: {home: partner}, inputs: [accept, barge]},
      primary: {config: {members: [local], peer: partner}}, partner: {config: {members: [remote], peer: primary}}}`
	)
	guard := regexp.MustCompile(`(?m)^ +if: sender == \w+\n`)
	for _, c := range []struct{ table, actors, step, claim string }{
		{"onnetwork-broadcast", oneSystem, "send MEDIA to home: {speaker: self}", "{of: server, when: send MEDIA, that: MEDIA.speaker == holder}"},
		{"onnetwork-broadcast", oneSystem, "send FLOOR_RELEASE to home", `"all(c, client, all(s, server, implies(c.transmitting, s.holder == c)))"`},
		{"temporary-group-broadcast", twoSystems, "send MEDIA to home: {speaker: self}", "{of: client, when: receive MEDIA, that: MEDIA.speaker == originator}"},
		{"temporary-group-broadcast", twoSystems, "send CALL_RELEASE to home",
			`"all(c, client, implies(c.state == Transmitting, all(p, primary, p.state == Active) && all(q, partner, q.state == Active)))"`},
	} {
		text := readText(t, c.table+".yaml")
		for want, base := range map[verdict.Verdict]string{verdict.Holds: text, verdict.Fails: guard.ReplaceAllString(text, "")} {
			tab, err := tablefile.Load(testenv.File(t, "unruly.yaml", fmt.Sprintf(unruly, testenv.File(t, "base.yaml", base), c.step, c.claim, c.actors)))
			if err != nil {
				t.Fatal(err)
			}
			w, err := world.Named(tab, "unruly", world.Options{})
			if err != nil {
				t.Fatal(err)
			}
			results := search.Check(t.Context(), w, search.Options{}).Results
			got := results[slices.IndexFunc(results, func(r verdict.Result) bool { return r.Property.Name == "in-turn" })].Verdict
			if got != want {
				t.Errorf("%s, %s: got %v, want %v (it holds with the guards on the sender, and fails without)", c.table, c.step, got, want)
			}
		}
	}
}
