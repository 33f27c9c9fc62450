package diff

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// gate returns the fixture with some texts replaced, each given as old, new.
func gate(t *testing.T, edits ...string) *model.Table {
	t.Helper()
	data, err := os.ReadFile("testdata/gate.yaml")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("the fixture has no %q", edits[i])
		}
		text = strings.ReplaceAll(text, edits[i], edits[i+1])
	}
	tab, err := tablefile.Parse("gate.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return tab
}

func compare(t testing.TB, from, to *model.Table) *Diff {
	t.Helper()
	d, err := Compare(t.Context(), from, to, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// digest words each difference in a line, with its outcome and the length of its sequence.
func digest(d *Diff) string {
	var lines []string
	add := func(head string, details []string, b *Behaviour) {
		if head += when(details != nil, ": "+strings.Join(details, "; ")); b != nil {
			head += fmt.Sprintf(" [%s %d]", b.Outcome, len(b.Events))
		}
		lines = append(lines, head)
	}
	for _, c := range append(d.Rules, d.Unhandled...) {
		add(string(c.Kind)+" "+c.Cite(), c.Details, c.Behaviour)
	}
	for _, c := range d.Declarations {
		var details []string
		for _, l := range c.Details {
			details = append(details, l.Mark+l.Text)
		}
		add(d.declared(c), details, c.Behaviour)
	}
	for _, b := range d.Together {
		add("together", nil, b)
	}
	return strings.Join(lines, "\n")
}

func textOf(d *Diff) string {
	var text strings.Builder
	d.WriteText(&text)
	return text.String()
}

func wantIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("missing %q in:\n%s", part, text)
		}
	}
}

func TestTheDraftAgainstRelease18(t *testing.T) {
	d := compare(t, testenv.Table(t, "mcvideo-broadcast"), testenv.Table(t, "mcptt-broadcast"))
	want := strings.ReplaceAll(`changed §.1: adds start TFB1 [differs 1]
changed §.2 (ask the user): adds notify user [differs 1]
changed §.4: adds start TFB1 [differs 2]
changed §.5: adds start TFB1 [differs 2]
changed §.7: adds stop TFB1; adds clear callID [differs 2]
changed §.8: adds stop TFB1; adds clear callID [differs 2]
changed §.11 (terminating): split into §.11 (terminating) and §.11 (originating); if !originating (was: no condition) [same 0]
changed §.11 (originating): split into §.11 (terminating) and §.11 (originating); in B2 (was: in B2, B4); if originating (was: no condition); adds generate END; adds send END; adds stop TFB2 [differs 2]
added §.12 [differs 2]
added §.13 [differs 2]
added §.14.1 [same 0]
added §.14.2 [same 0]
added §.14.3 [same 0]
changed message BROADCAST: -header 16 86; +header 06 [differs 1]
changed message END: -header 16 87; +header 07 [differs 2]`, "§", "10.3.2.4")
	if got := digest(d); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	var repaired []string
	for _, m := range d.Verdicts {
		// The first nine properties are those that the two documents were first held to.
		if m.New != "holds" || m.Trace == nil && m.Detail == "" {
			t.Errorf("%+v is not a repair with its evidence", m)
		} else if m.World == "lossy" && model.Find(d.New.Properties, m.Property).Index < 9 {
			repaired = append(repaired, m.Property)
		}
	}
	if got := strings.Join(repaired, " "); got != "call-id-cleared idle-is-clean never-stranded bounded-duration no-ghost-call" {
		t.Errorf("repaired: %s", got)
	}
	back := compare(t, d.New, d.Old)
	wantIn(t, digest(back), "changed 9.4.2.4.11: merged from 10.3.2.4.11 (terminating) and 10.3.2.4.11 (originating)", "removed 10.3.2.4.13 [differs 2]", "removed 10.3.2.4.14.1")
	wantIn(t, textOf(back), "broken    never-stranded", "user reject")
}

func TestATableEqualsItself(t *testing.T) {
	for _, name := range append(tablefile.Builtin(), testenv.Auction(t)) {
		if d := compare(t, testenv.Table(t, name), testenv.Table(t, name)); !d.Empty() {
			t.Errorf("%s:\n%s", name, digest(d))
		}
	}
}

const rule3 = `{clause: "3", in: [Shut, Ajar], upon: user force, shall: [stop T1, start T2, send PASS: {id: id, who: asker}], enter: Open}`

func TestRewordingIsNoChange(t *testing.T) {
	for name, edits := range map[string][]string{
		"renumbered":           {`clause: "`, `clause: "7.`},
		"numbers swapped":      {`"4"`, `"x"`, `"5"`, `"4"`, `"x"`, `"5"`},
		"titles and cases":     {"a request", "other, note: a reading", "case: again", "case: a", "patience", "waiting", "name: gate", "name: other"},
		"rules reordered":      {"      - " + rule3 + "\n", "", "    rules:\n", "    rules:\n      - " + rule3 + "\n"},
		"declarations moved":   {"[Shut, Ajar, Open]", "[Shut, Open, Ajar]", "LOW: 1, HIGH: 2", "HIGH: 2, LOW: 1", "id: token, asker: identity", "asker: identity, id: token"},
		"De Morgan":            {"ASK.grade == HIGH || !strict", `"!(strict && HIGH != ASK.grade)"`},
		"implies":              {"ASK.grade == HIGH || !strict", `"implies(strict, ASK.grade == HIGH)"`},
		"arithmetic":           {"tries < 3", "tries + 10 <= 12"},
		"otherwise spelt out":  {"if: otherwise", "if: tries >= 3"},
		"a true condition":     {"upon: expiry T2,", `upon: expiry T2, if: "!running(T2) && state == Open",`},
		"fields reordered":     {"{id: id, who: asker}", "{who: asker, id: id}"},
		"generate, then send":  {"send PASS: {id: id, who: asker}", "generate PASS: {id: id, who: asker}, send PASS"},
		"split by state":       {rule3, strings.Replace(rule3, "[Shut, Ajar]", "Shut", 1) + "\n      - " + strings.Replace(rule3, `"3", in: [Shut, Ajar]`, `"6", in: Ajar`, 1)},
		"staying for entering": {"upon: expiry T2, enter: Open", "upon: expiry T2"},
	} {
		old, now := gate(t), gate(t, edits...)
		if d, back := compare(t, old, now), compare(t, now, old); !d.Empty() || !back.Empty() {
			t.Errorf("%s:\n%s\n%s", name, digest(d), digest(back))
		}
	}
}

func TestChanges(t *testing.T) {
	const rule5 = `      - {clause: "5", in: Open, upon: expiry T2, enter: Open}` + "\n"
	for want, edits := range map[string][]string{
		"changed 4: drops log [differs 2]":                                                       {"stop T2, log", "stop T2"},
		"changed 9.4: drops log [differs 2]":                                                     {"stop T2, log", "stop T2", `clause: "`, `clause: "9.`},
		"changed 1: moves ring [differs 1]":                                                      {"[store id = ASK.id, store asker = sender, start T1, ring]", "[ring, store id = ASK.id, store asker = sender, start T1]"},
		"changed 3: alters generate PASS [differs 1]":                                            {"who: asker}", "who: self}"},
		"changed 2 (again): if tries <= 3 (was: if tries < 3) [differs 5]":                       {"tries < 3", "tries <= 3"},
		"changed 2 (again): drops start T1; adds restart T1 [same 0]":                            {"+ 1, start T1", "+ 1, restart T1"},
		"changed 2 (enough): drops clear id [differs 6]":                                         {"clear tries, clear id", "clear tries"},
		"changed 4: adds store spare = true [stored 2]":                                          {"stop T2, log", "stop T2, log, store spare = true"},
		"changed 4: no condition (was: if forced) [same 0]":                                      {"if: forced, ", ""},
		"changed 4: if !forced (was: if forced) [differs 2]":                                     {"if: forced", `if: "!forced"`},
		"changed 4: upon user force (was: upon user close) [differs 2]":                          {"upon: user close", "upon: user force"},
		"changed 3: in Shut (was: in Shut, Ajar) [differs 2]":                                    {"in: [Shut, Ajar]", "in: Shut"},
		"changed 5: enter Shut (was: enter Open) [differs 2]":                                    {"T2, enter: Open", "T2, enter: Shut"},
		"removed 5 [same 0]":                                                                     {rule5, ""},
		"added 6 [differs 2]":                                                                    {rule5, rule5 + `      - {clause: "6", in: Open, upon: receive ASK, shall: log}` + "\n"},
		"changed timer T2: -default 9s; +default 0.5s [differs 1]":                               {"9s", "500ms"},
		"changed message PASS: -field who: identity, LV; +field who: identity, LV-E [differs 1]": {"wire: LV", "wire: LV-E"},
		"changed type Grade: -HIGH = 2; +HIGH = 3 [differs 1]":                                   {"HIGH: 2", "HIGH: 3"},
		"changed type Grade: +TOP = 3":                                                           {"HIGH: 2", "HIGH: 2, TOP: 3"},
		"changed effect ring: -with asker; +with id [differs 1]":                                 {"with: [asker]", "with: [id]"},
		"changed variable tries: +starts as 2 [differs 3]":                                       {"tries: int", "tries: {type: int, initial: 2}"},
		"changed variable forced: -until Shut; +until Open [differs 2]":                          {"until: Shut", "until: Open"},
		"changed state Ajar: +initial; +final [differs 1]\nchanged state Shut: -initial; -final": {"[Shut, Ajar, Open]", "[Ajar, Shut, Open]"},
		"added 8 [same 0]": {"    rules:", "    unhandled: {user: \"8\"}\n    rules:"},
		"changed property tidy: -always all(g, gate, implies(g.state == Shut, !g.running(T2))); +always all(g, gate, implies(g.state == Shut, true))": {"!g.running(T2)", "true"},
		"changed 4: if forced && !strict (was: if forced) [differs 2]\nadded 6: takes some events from 4 [differs 2]": {
			"if: forced", "if: forced && !strict", rule5, rule5 + `      - {clause: "6", in: Open, upon: user close, if: strict}` + "\n",
		},
		// Either blend would lose the value on the way, but the real machines do not.
		"changed 1: drops store asker = sender; adds store peer = sender [stored 1]\nchanged 3: alters generate PASS [same 0]\nadded variable peer: +stored, identity\nremoved variable asker: -stored, identity\nchanged effect ring: -with asker; +with peer [same 0]": {"asker", "peer"},
	} {
		if got := digest(compare(t, gate(t), gate(t, edits...))); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", edits, got, want)
		}
	}
}

// Two votes of three carry, so no one change shows from either side.
func TestChangesThatShowOnlyTogether(t *testing.T) {
	vote := func(value string) *model.Table {
		return testenv.Table(t, testenv.File(t, "vote.yaml", strings.ReplaceAll(`format: 1
name: vote
machines:
  m:
    states: [A, B, C, D]
    stored: {a: bool, b: bool, c: bool}
    inputs: [next]
    rules:
      - {clause: "1", in: A, upon: user next, shall: store a = VALUE, enter: B}
      - {clause: "2", in: B, upon: user next, shall: store b = VALUE, enter: C}
      - {clause: "3", in: C, upon: user next, shall: store c = VALUE, enter: D}
      - {clause: "4", in: D, upon: user next, if: a && b || b && c || a && c, enter: A}
`, "VALUE", value)))
	}
	d := compare(t, vote("false"), vote("true"))
	want := "changed 1: alters store a [stored 1]\nchanged 2: alters store b [stored 2]\nchanged 3: alters store c [stored 3]\ntogether [differs 4]"
	if got := digest(d); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	wantIn(t, textOf(d), "old:  A -> B; a = false", "all changes together", "new:  D -> A")
}

func TestMachinesComeAndGo(t *testing.T) {
	if got := digest(compare(t, gate(t), gate(t, "  gate:\n", "  door:\n", "g, gate", "g, door"))); strings.Contains(got, "[") || !strings.Contains(got, "added machine door") {
		t.Errorf("a renamed machine keeps its rules:\n%s", got)
	}
	two := gate(t, "machines:\n", "machines:\n  bell: {states: [On], effects: [ding], rules: [{clause: \"9\", in: On, upon: receive PASS, shall: ding}]}\n")
	wantIn(t, textOf(compare(t, gate(t), two)), "added bell 9\n", "new:  stays in On: ding", "added machine bell", "changed world ideal")
	wantIn(t, textOf(compare(t, two, gate(t))), "removed bell 9\n", "old:  stays in On: ding", "removed machine bell")
}

func TestALimitNeverSaysThatNothingChanged(t *testing.T) {
	old, now := gate(t), gate(t, "if: forced, ", "")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for why, ctx := range map[string]context.Context{"limit of 5 states": t.Context(), "interrupted": cancelled} {
		d, err := Compare(ctx, old, now, Options{MaxStates: 5})
		if err != nil {
			t.Fatal(err)
		}
		if text := textOf(d); d.Rules[0].Behaviour.Outcome != Unknown || strings.Contains(text, "no verdict moved") || strings.Contains(text, "No sequence") {
			t.Errorf("%s:\n%s", why, text)
		}
		wantIn(t, textOf(d), why, "Inconclusive in ideal", "some verdicts inconclusive")
	}
}

func TestConditionsTooLargeToTryAreComparedAsText(t *testing.T) {
	wide := func(op, last string) *model.Table {
		var names, decls []string
		for i := range 20 {
			names, decls = append(names, fmt.Sprint("v", i)), append(decls, fmt.Sprintf("v%d: bool", i))
		}
		return gate(t, "spare: bool", strings.Join(decls, ", "), "if: forced", "if: "+strings.Join(names, op)+last)
	}
	if changes := Rules(wide(" && ", ""), wide(" && ", "")); changes != nil {
		t.Errorf("%d changes between equal tables", len(changes))
	}
	for _, pair := range [][2]*model.Table{
		{wide(" && ", ""), wide(" && ", " && forced")},
		{gate(t, "tries < 3", "tries + tries < 100"), gate(t, "tries < 3", "tries + tries < 102")},
	} {
		if changes := Rules(pair[0], pair[1]); len(changes) != 1 || changes[0].Kind != Changed {
			t.Errorf("%d changes, want one changed condition", len(changes))
		}
	}
}

func TestDrafts(t *testing.T) {
	edits := []string{"stop T2, log", "stop T2, unread 2: do the thing", "upon: expiry T2", "upon: unread", "title: a request", "unread: when it rains"}
	if d := compare(t, gate(t, edits...), gate(t, edits...)); !d.Empty() {
		t.Errorf("a draft differs from itself:\n%s", digest(d))
	}
	d := compare(t, gate(t), gate(t, edits...))
	wantIn(t, digest(d), "changed 1: unread condition: when it rains", "changed 4: drops log; adds unread: do the thing", "changed 5: upon unread")
	wantIn(t, textOf(d), "Behaviour and verdicts are not compared")
}

func TestMarkdownKeepsTextAsText(t *testing.T) {
	var text strings.Builder
	compare(t, gate(t), gate(t, "stop T2, log", "log", `"4", `, `"4|x", title: "<b>a</b>\n# *b* [c](d)", `, "if: forced", "if: forced || strict")).WriteMarkdown(&text)
	wantIn(t, text.String(), `| 4\|x | changed | if forced \|\| strict (was: if forced); drops stop T2 | differs at event 2 |`,
		`\<b>a\</b> \# \*b\* \[c\](d)`, "```diff\n  in Open\n", "- stop T2\n", "| `tidy` | **broken** | in ideal |", "2. gate1  user close")
}

func BenchmarkCompare(b *testing.B) {
	old, now := testenv.Table(b, "mcvideo-broadcast"), testenv.Table(b, "mcptt-broadcast")
	for b.Loop() {
		compare(b, old, now)
	}
}

// Unrelated tables share a few names by chance, with other types and meanings.
func TestEachRuleOfAnUnrelatedTableIsAccountedFor(t *testing.T) {
	from := testenv.Table(t, testenv.Auction(t))
	for _, name := range []string{"mcptt-broadcast", "dmo-floor", "onnetwork-broadcast", "mcptt-emergency-alert", "mcptt-group-call"} {
		to := testenv.Table(t, name)
		d, err := Compare(t.Context(), from, to, Options{MaxStates: 20})
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range to.Machines {
			for _, r := range m.Rules {
				if !slices.ContainsFunc(d.Rules, func(c *Change) bool { return c.New == r && c.Behaviour != nil }) {
					t.Errorf("%s %s is missing from:\n%s", name, r.Cite(), textOf(d))
				}
			}
		}
	}
}
