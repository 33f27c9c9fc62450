package diff

import (
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/check/mutate"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func editedDepot(t *testing.T, old, now string) *Diff {
	t.Helper()
	text := string(testenv.Must(os.ReadFile(testenv.Depot(t))))
	if !strings.Contains(text, old) {
		t.Fatalf("the depot has no %q", old)
	}
	from, to := testenv.Must(tablefile.Parse("old.yaml", []byte(text))), testenv.Must(tablefile.Parse("new.yaml", []byte(strings.Replace(text, old, now, 1))))
	from.Worlds, to.Worlds = nil, nil
	return testenv.Must(Compare(t.Context(), from, to, Options{}))
}

func TestChangesAmongBranchesAndParts(t *testing.T) {
	for _, c := range []struct{ old, now, want, last string }{
		{"increment CY, start TY", "increment CY", "changed crane 7.3.9: drops start TY (step 1 c)", "expiry crane.TY"},
		{"c) set period = period", "c) set period = 2s", "changed shift 7.1.3: alters set SHIFT.period (step 4 c)", "user call"},
		{"[user leave, expiry TE]", "user leave", "changed shift 7.1.11: upon user leave (was: upon expiry TE, user leave)", "expiry shift.TE"},
		{"SHIFT.id < id", "SHIFT.id > id", "changed shift term older", "receive SHIFT"},
		{"- store urgency = user.urgency", "- store urgency = 1", "changed crane 7.3.3: alters store urgency", "user want"},
		{"- store CY = 1", "- store CY = 2", "changed crane 7.3.8: alters store CY", "expiry crane.TY"},
		{"tell crane: watch", "tell crane: take", "changed shift effect unlock crane", "receive SHIFT"},
		{"id: 0x31", "id: 0x32", "changed message SHIFT", ""},
		{"order: urgency", "order: badge", "changed record Turn", ""},
		{"maximum: 8h", "maximum: 9h", "changed shift timer TE", ""},
	} {
		d := editedDepot(t, c.old, c.now)
		var got []string
		shown := d.Together
		for _, r := range d.Rules {
			got, shown = append(got, d.heading(r)+": "+strings.Join(r.Details, "; ")), append(shown, r.Behaviour)
		}
		for _, decl := range d.Declarations {
			got, shown = append(got, d.declared(decl)), append(shown, decl.Behaviour)
		}
		if !slices.Equal(got, []string{c.want}) {
			t.Errorf("%s: got %q, want %q", c.now, got, c.want)
		} else if b := shown[0]; c.last != "" && (b == nil || b.Outcome != Differs || !strings.HasPrefix(b.Events[len(b.Events)-1].Event, c.last)) {
			t.Errorf("%s: got %+v, want a sequence that ends in %s", c.now, b, c.last)
		}
	}
	for old, now := range map[string]string{"7) tell crane": "7A) tell crane", "[user leave, expiry TE]": "[expiry TE, user leave]", `"7.3.9"`: `"7.3.99"`} {
		if d := editedDepot(t, old, now); !d.Empty() {
			t.Errorf("%s: %s", now, d.Summary())
		}
	}
}

func TestNoMutantAmongBranchesIsMissed(t *testing.T) {
	for name, sample := range map[string]int{testenv.Depot(t): 0, "mcptt-floor": 40, "mcptt-group-call": 40} {
		tab := testenv.Table(t, name)
		for _, m := range mutate.Sample(mutate.All(tab), sample) {
			if len(Rules(tab, m.Table(tab))) == 0 {
				t.Errorf("%s makes no change", m.Name)
			}
		}
	}
}

func TestAKnownFailureHidesNoNewCause(t *testing.T) {
	const door = `
format: 1
name: door
machines:
  d:
    states: {Shut: {}, Open: {final: true}}
    inputs: [push, kick]
    rules:
      - {clause: "1", in: Shut, upon: user push, enter: Open}
      - {clause: "2", in: Shut, upon: user kick}
properties: {stays-shut: {always: "all(x, d, x.state == Shut)"}}
`
	parse := func(text string) *model.Table { return testenv.Must(tablefile.Parse("door.yaml", []byte(text))) }
	renumbered := strings.Replace(door, `"1"`, `"1A"`, 1)
	d := testenv.Must(Compare(t.Context(), parse(door), parse(strings.Replace(renumbered, "user kick}", "user kick, enter: Open}", 1)), Options{}))
	if len(d.Causes) != 1 || !slices.Equal(d.Causes[0].NewCauses, []string{"2"}) || len(d.Causes[0].GoneCauses) != 0 || !strings.HasSuffix(d.Summary(), "1 property fails in a new way") {
		t.Errorf("%s: %+v", d.Summary(), d.Causes)
	}
}
