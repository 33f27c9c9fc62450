package promela_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"example.com/shall/gen/promela"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/testing/testenv"
)

func long(t *testing.T) {
	t.Helper()
	if !testenv.Long() {
		t.Skip("set SHALL_LONG=1")
	}
}

func ideal(t *testing.T, table string) *world.World {
	t.Helper()
	return testenv.World(t, testenv.Table(t, testenv.File(t, "t.yaml", table)), "ideal", world.Options{})
}

// The depot's own worlds leave most of its words alone.
func TestSpinAgreesOnMoreOfTheDepot(t *testing.T) {
	long(t)
	text := string(testenv.Must(os.ReadFile(testenv.Depot(t)))) + `
  line:
    actors:
      boss: {machine: driver, inputs: {call: 1, done: 1}, config: {asks: false}, values: {may: [false], load: [LIGHT]}}
      hand: {machine: driver, count: 2, inputs: {want: 1}, config: {asks: false}, values: {may: [false], patient: [true]}}
    hears: [[boss, hand]]
    in flight: 1
  signing:
    actors:
      boss: {machine: driver, inputs: {call: 1, leave: 1}, config: {asks: false}}
      hand: {machine: driver, inputs: {agree: any, want: 1}}
    network: [loss, duplication]
  merging:
    actors:
      driver: {count: 2, inputs: [call], config: {asks: false}, values: {may: [false], load: [HEAVY]}}
    network: [reordering]
`
	tbl := testenv.Table(t, testenv.File(t, "depot.yaml", text))
	for _, name := range []string{"line", "signing", "merging"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			agree(t, testenv.World(t, tbl, name, world.Options{}))
		})
	}
}

func TestSpinAgreesOnListsDrawsAndRunaways(t *testing.T) {
	agree(t, ideal(t, `
format: 1
name: corners
records:
  Ranked: {order: weight, fields: {number: int, weight: int}}
messages:
  TO-SELF: {fields: {wait: duration, low-one: ordered token}}
machines:
  first-part:
    states: [2MSL, Start-stop]
    timers: {T-1: {per: identity}}
    stored: {top: list of 2 Ranked, low-one: ordered token, high-one: ordered token, wait: duration, seen: time}
    inputs:
      rank: {with: {number: {type: int, values: [0, 1, 2]}, weight: {type: int, values: [-1, 3]}}}
      drop: {}
      toss: {}
      spin: {}
    signals: [ping]
    questions: {late: bool}
    rules:
      - {clause: "1", in: 2MSL, upon: user rank, if: user.number != 2 || late, shall: [add to top: {number: user.number, weight: user.weight}]}
      - {clause: "2", in: 2MSL, upon: user drop, if: len(top) > 0, shall: [remove first(top) from top]}
      - clause: "3"
        in: 2MSL
        upon: user toss
        if: len(top) == 0
        shall: [draw low-one, draw high-one, send TO-SELF to self: {wait: wait + 1.5s, low-one: low-one}, enter Start-stop]
      - clause: "4"
        in: Start-stop
        upon: receive TO-SELF
        shall:
          - store wait = TO-SELF.wait
          - if TO-SELF.low-one < high-one && now > seen: [clear wait]
          - if late: [store seen = now, "start T-1[sender]"]
      - {clause: "5", in: Start-stop, upon: expiry T-1, shall: [clear low-one, enter 2MSL]}
      - {clause: "6", in: Start-stop, upon: [user spin, signal ping], shall: ["tell other: pong"]}
  other:
    states: [Only]
    signals: [pong]
    rules: [{clause: "7", in: Only, upon: signal pong, shall: ["tell first-part: ping"]}]
  ue: {parts: [first-part, other]}
properties:
  tie: {sometimes: "some(u, ue, u.low-one == u.high-one)"}
  heavy-first: {always: "all(u, ue, len(u.top) < 2 || first(u.top).weight >= u.top[0].weight)"}
  short: {always: "all(u, ue, u.wait < 3s)"}
worlds:
  ideal: {actors: {ue: {inputs: {rank: any, drop: any, toss: 2, spin: 1}}}, network: [collision]}
`))
}

// Spin takes no more than 2048 statements in a d_step.
func TestAnEventOfManyRulesIsDivided(t *testing.T) {
	const states = 400
	var names, rules []string
	for i := range states {
		names = append(names, fmt.Sprint("S", i))
		rules = append(rules, fmt.Sprintf(`{clause: "%d", in: S%[1]d, upon: user go, enter: S%d}`, i, (i+1)%states))
	}
	w := ideal(t, fmt.Sprintf("{format: 1, name: ring, machines: {m: {states: [%s], inputs: [go], rules: [%s]}}, worlds: {ideal: {actors: {m: {}}}}}",
		strings.Join(names, ", "), strings.Join(rules, ", ")))
	if !testenv.Long() {
		translate(t, w, "")
	} else {
		agree(t, w)
	}
}

func TestWhatCannotBeExactIsRefused(t *testing.T) {
	table := func(step string) *world.World {
		return ideal(t, `{format: 1, name: t, machines: {m: {states: [S], inputs: [go], stored: {n: int, d: duration},
  rules: [{clause: "1", in: S, upon: user go, shall: ["`+step+`"]}]}}}`)
	}
	depot := testenv.Table(t, testenv.Depot(t))
	timed := *depot.Worlds[0]
	timed.Delay = time.Millisecond
	for want, w := range map[string]*world.World{
		"a queue of identity needs 40 bits":    testenv.World(t, testenv.Table(t, testenv.Auction(t)), "ideal", world.Options{UEs: 9}),
		"no clocks; leave out the delay":       testenv.World(t, depot, "ideal", world.Options{Delay: time.Millisecond}),
		"choose an untimed one: ideal, rivals": testenv.Must(world.New(depot, &timed, world.Options{})),
		"a duration is divided":                table("store d = (d + 1s) / 3"),
		"a product may not fit":                table("store n = n * n * n"),
		"70000 does not fit":                   table("store n = 70000"),
	} {
		if _, err := promela.Export(w); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
