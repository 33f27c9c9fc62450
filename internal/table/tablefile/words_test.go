package tablefile_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

const gate = `format: 1
name: gate
types: {One: {X: 1}, Two: {X: 1, Y: 2}}
machines:
  gate:
    states: {Shut: {}, HALF-OPEN: {final: true}}
    timers: {2MSL: {default: 1s}}
    config: {n: {type: int, default: 010}, n-1: int, two: Two, wait: duration}
    inputs: [push]
    rules:
      - clause: "1"
        in: Shut
        upon: user push
        shall: [start 2MSL]
        enter: HALF-OPEN
        if: `

func guardOf(text string) (string, error) {
	t, err := tablefile.Parse("gate.yaml", []byte(gate+text+"\n"))
	if err != nil {
		return "", err
	}
	return t.Machines[0].Rules[0].Guard(), nil
}

func TestAConditionMeansWhatWasTyped(t *testing.T) {
	const next = "\n          "
	for text, want := range map[string]string{
		"|" + next + "n == 1 // one" + next + "&& two == Y":             "n == 1 && two == Y",
		">" + next + "n == 1 // one" + next + "&& two == Y":             "n == 1 && two == Y",
		"n == 1 // one" + next + "&& two == Y // and n == 1":            "n == 1 && two == Y",
		`"n == 1 // n == 1` + next + `|| n == 1"`:                       "n == 1 || n == 1",
		"|" + next + "n == 1 /* one" + next + "or so */ && n < 2":       "n == 1 && n < 2",
		"n == 010 || n == 0x10 || n == -08":                             "n == 10 || n == 16 || n == -8",
		"X == two && two == X && Shut == state":                         "X == two && two == X && Shut == state",
		"state != HALF-OPEN && !running(2MSL)":                          "state != HALF-OPEN && !running(2MSL)",
		"n-1 < n - 1 && n-12 < 0":                                       "n-1 < n - 1 && n - 12 < 0",
		"wait*2/3 < 1m30s && 2*(wait+1.5s) >= pick(n > 0, 150ms, wait)": "wait * 2 / 3 < 1m30s && 2 * (wait + 1.5s) >= pick(n > 0, 150ms, wait)",
	} {
		if got, err := guardOf(text); got != want {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
}

// Whatever is typed into a condition is refused, or is all there when it is read back.
func TestNoWordOfAConditionIsPassedOver(t *testing.T) {
	words := strings.Fields("n n n-1 1 2 2s wait two X state Shut == == < && || ! + - * / ( ) ) min( running( 2MSL , ; ... . [ ] = : { } 'a' 1.5 1e3 & ^ <- \\ %")
	spacing, rng, accepted := regexp.MustCompile(`[ ()]|,\)`), rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		typed := strings.Fields("n + 1 < min( n , 2 ) && ! running( 2MSL ) || two == X")
		for range 1 + rng.IntN(2) {
			at := rng.IntN(len(typed))
			typed = slices.Replace(typed, at, at+rng.IntN(2), words[rng.IntN(len(words))])
		}
		text := strings.Join(typed, " ")
		got, err := guardOf("|\n          " + text)
		if err != nil {
			continue
		}
		if accepted++; spacing.ReplaceAllString(got, "") != spacing.ReplaceAllString(strings.ReplaceAll(text, " ", ""), "") {
			t.Errorf("%s is read as %s", text, got)
		}
	}
	if accepted < 30 {
		t.Errorf("only %d conditions were accepted", accepted)
	}
}

func TestAMessageToOneselfArrives(t *testing.T) {
	tbl := testenv.Must(tablefile.Parse("note.yaml", []byte(`
format: 1
name: note
messages: {M: {}}
machines:
  m:
    states: [Idle, Wait]
    inputs: [remind, shout]
    rules:
      - {clause: "1", in: Idle, upon: user remind, shall: [send M to self], enter: Wait}
      - {clause: "2", in: Idle, upon: user shout, shall: [send M], enter: Wait}
      - {clause: "3", in: Wait, upon: receive M, enter: Idle}
`)))
	w := testenv.World(t, tbl, "ideal", world.Options{})
	var got []world.Link
	for _, s := range w.Steps(w.Initial())[:2] {
		for _, send := range s.Sends {
			got = append(got, w.Links[send.Link])
		}
	}
	if want := []world.Link{{From: 0, To: 0}, {From: 0, To: 1}}; !slices.Equal(got, want) {
		t.Errorf("sent on %v, want %v", got, want)
	}
}

func TestIncludedTablesKeepApart(t *testing.T) {
	depot := testenv.Depot(t)
	text := fmt.Sprintf(`
format: 1
name: port
includes: {east: %[1]q, west: {table: %[1]q, channel: far}}
machines:
  both:
    parts: [east, west]
    connect: {west_crane.patient: east_shift.state == On}
properties: {apart: {always: "all(b, both, b.east_cargo.load != HEAVY || b.west_shift.state == Off-duty)"}}
`, depot)
	tbl := testenv.Must(tablefile.Parse("port.yaml", []byte(text)))
	if got := strings.Join(model.Names(tbl.Parts()), " "); got != "east_shift east_cargo east_crane west_shift west_cargo west_crane" {
		t.Errorf("parts: %s", got)
	}
	w := testenv.World(t, tbl, "ideal", world.Options{})
	s := w.Apply(w.Initial(), world.Action{Trigger: model.Trigger{Input: model.Find(tbl.Machines[0].Inputs, "west call")}})
	if got := strings.Join(s.Next.StateNames(), " "); got != "Off-duty Locked On Known Lifting" || s.Sends[0].Packet.Message.Name != "west_SHIFT" {
		t.Errorf("the west's call leads to %s", got)
	}
	_, err := tablefile.Parse("port.yaml", []byte(strings.Replace(text, ", channel: far", "", 1)))
	if err == nil || !strings.Contains(err.Error(), "could not tell this header from that of east_SHIFT") {
		t.Errorf("on one channel: %v", err)
	}
	loop := testenv.File(t, "loop.yaml", "{format: 1, name: loop, includes: {again: loop.yaml}, machines: {m: {parts: again}}}")
	if _, err := tablefile.Load(loop); err == nil || !strings.Contains(err.Error(), "leads back to this table") {
		t.Errorf("a table that includes itself: %v", err)
	}
}

func TestMistakesInTheDepot(t *testing.T) {
	depot := string(testenv.Must(os.ReadFile(testenv.Depot(t))))
	deep := strings.Repeat("if asks: [", model.MaxDepth+1) + "greet" + strings.Repeat("]", model.MaxDepth+1)
	for _, c := range [][3]string{
		{"may greet", deep, "steps nest at most 8 deep"},
		{"list of 2 Turn, urgency", "list of 65 Turn, urgency", "from 1 to 64"},
		{"may greet", "else: [greet]", `an else needs an "if" just before it`},
		{"if: older", "if: now - began > 5s", "times can be subtracted only in"},
		{"store period = 9s", "store period = jitter", "cannot read"},
		{"for jitter", "for period / period", "but int is needed here"},
		{"period * 4/3", "period * 4/0", "is not 0"},
		{"older: SHIFT.began", "older: older && SHIFT.began", "leads back to itself"},
		{"older: SHIFT.began", "unused: nothing\n      older: SHIFT.began", `unknown name "nothing"`},
		{`"start TH[sender]"`, "start TH", "write TH[KEY]"},
		{"start TW", `"start TW[self]"`, "TW takes no key"},
		{"shall: [store load = LIGHT]", "shall: [create shift]", "only one that comes after it"},
		{"tell crane: take", "tell crane: want", `unknown signal "want"`},
		{"              - e) set boss = boss\n", "", "field boss of SHIFT is left unset"},
		{"- 6) send SHIFT", "- if asks: [generate BYE: {id: id}]\n          - send BYE", "BYE is sent with its fields unset"},
		{"{who: WANT.who, badge", "{badge", "needs its key, who"},
		{", prevails: Both may apply.", "", "can both apply in 2nd-in-line upon receive YOURS"},
		{"if: older", "if: older\n        unfired: {9: Never.}", `has no branch "9"`},
		{"{type: int, values: [0, 5]}", "int", `add "values: [...]"`},
		{"wire: T, id: 0x80", "wire: T", `need an "id"`},
		{"id: 0x31", "id: 0x80", "field crew has the id of sign-in"},
		{", unit: 1ms", "", `needs "unit"`},
		{"mask: 0x0400", "mask: 0x0600", "a mask is one bit"},
		{"id: 2, wire: V 2", "id: 2, wire: V 1", "do not fit one octet"},
		{"subtype: 3", "subtype: 17", "could not tell this header from that of YOURS"},
		{"d.crane.state == Lifting) <=", "d.state == Lifting) <=", "several parts of driver have a state"},
		{"some(d, driver, d.handed)", `some(d, driver, d.can("want"))`, "depends on its values"},
		{"some(d, driver, d.handed)", "some(d, driver, d.patient)", "has an answer only during an event"},
		{`["tell crane: watch"]`, "[start TE]", `a connection can only "tell"`},
		{"[shift, cargo, crane]", "[shift, cargo, crane, cargo]", "already a part of driver"},
	} {
		if !strings.Contains(depot, c[0]) {
			t.Fatalf("the depot has no %q", c[0])
		}
		_, err := tablefile.Parse("d.yaml", []byte(strings.Replace(depot, c[0], c[1], 1)))
		if err == nil || !regexp.MustCompile(`d.yaml:\d+:\d+: .*`+regexp.QuoteMeta(c[2])).MatchString(err.Error()) {
			t.Errorf("%s: got %v, want %s", c[1], err, c[2])
		}
	}
}

// A table with any one word left out is refused or can be run; nothing panics.
func TestADamagedTableNeverPanics(t *testing.T) {
	depot := string(testenv.Must(os.ReadFile(testenv.Depot(t))))
	words := regexp.MustCompile(`[\w.-]+`).FindAllStringIndex(depot, -1)
	rng, loaded, tries := rand.New(rand.NewPCG(3, 4)), 0, 150
	if testenv.Long() {
		tries = 3000
	}
	for range tries {
		at, other := words[rng.IntN(len(words))], words[rng.IntN(len(words))]
		text := depot[:at[0]] + depot[other[0]:other[rng.IntN(2)]] + depot[at[1]:]
		tbl, err := tablefile.Parse("d.yaml", []byte(text))
		if err != nil {
			continue
		}
		loaded++
		w := testenv.World(t, tbl, tbl.Worlds[0].Name, world.Options{})
		for s, i := w.Initial(), 0; i < 20; i++ {
			if steps := w.Steps(s); len(steps) > 0 {
				s = steps[rng.IntN(len(steps))].After
			}
		}
	}
	if loaded == 0 || loaded == tries {
		t.Errorf("%d of %d loaded", loaded, tries)
	}
}

func TestLenientReadingListsTheFaults(t *testing.T) {
	tbl := testenv.Must(tablefile.ParseLenient("f.yaml", []byte(`
format: 1
name: faulty
messages: {M: {fields: {n: int}}}
machines:
  m:
    states: [A, B]
    timers: [T]
    inputs: [go]
    rules:
      - {clause: "1", in: A, upon: user go, shall: [send M: {}]}
      - {clause: "2", in: A, upon: user go}
`)))
	var got []model.FaultKind
	for _, f := range tbl.Faults {
		got = append(got, f.Kind)
	}
	if want := []model.FaultKind{model.UnsetField, model.Overlap, model.Unreachable, model.NeverStarted}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPropertyNamesATimersKey(t *testing.T) {
	const claim = "some(a, driver, some(b, driver, a != b && b.shift.running(TH[a])))"
	text := strings.Replace(string(testenv.Must(os.ReadFile(testenv.Depot(t)))), "some(d, driver, d.handed)", claim, 1)
	tbl := testenv.Must(tablefile.Parse("d.yaml", []byte(text)))
	w, condition := testenv.World(t, tbl, "ideal", world.Options{}), model.Find(tbl.Properties, "changes-hands").Conditions[0]
	s := w.Initial()
	keys := &s.Nodes[0].Vars[s.Nodes[0].Timers[model.Find(tbl.Machines[0].Timers, "TH").Index].Word]
	for set, want := range []bool{false, false, true} { // for nobody, for itself, for the other
		if *keys = model.Value(set); w.Holds(s, condition) != want || condition.String() != claim {
			t.Errorf("%s with keys %b: want %t", condition, set, want)
		}
	}
}
