package transcribe

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
)

func TestAuditNamesEachDeparture(t *testing.T) {
	_, text := rollCall(t)
	yaml := strings.ReplaceAll(string(must(os.ReadFile(rollCallTable))(t)), "\r", "")
	const item = "\n          - "
	place := regexp.MustCompile(`^.*?: clause `)
	for _, c := range []struct{ was, now, want string }{
		{item + "sound tone", "", `7.2.3.4 step 3) a): missing: the table lacks "sound tone"`},
		{"clear present", "clear present" + item + "stop TR3", `7.2.3.1 after step 3): extra: the table has "stop TR3", which the text does not`},
		{"store CR1 = 1", "store CR1 = 0", `7.2.3.1 step 6): altered: the text has "store CR1 = 1", the table "store CR1 = 0"`},
		{"member: self", "member: leader", `7.2.3.4 step 4) a) ii): altered: the text has "set ANSWER.member = self", the table "set ANSWER.member = leader"`},
		{"leader: leader", "leader: none", `7.2.3.1 step 4) b): missing: the table lacks "set REQUEST.leader = leader"`},
		{"- sound tone", "- stop TR3", `7.2.3.4 step 3) a): altered: the text has "sound tone", the table "stop TR3"`},
		{"- show present", "- sound tone", `7.2.3.2 step 2) a): altered: the text has "show present", the table "sound tone"`},
		{"draw rollID" + item + "store leader = self" + item + "clear present", "store leader = self" + item + "clear present" + item + "draw rollID",
			`7.2.3.1 step 1): reordered: the text has "draw rollID" first, the table after "clear present"`},
		{"to present\n        enter: R2", "to present\n        enter: R1", `7.2.3.3 step 2): altered: the text has "enter R2", the table "enter R1"`},
		{"ANSWER.rollID == rollID", "has(rollID)", "7.2.3.3: altered: the text's condition is ANSWER.rollID == rollID, the table's has(rollID)"},
		{"in: [R3, R4]", "in: R3", "7.2.3.6: altered: the text applies in R3, R4, the table in R3"},
		{"upon: expiry TR3", "upon: expiry TR1", `7.2.3.7: altered: the text's trigger is "expiry TR3", the table's "expiry TR1"`},
		{"clause: 7.2.3.7", "clause: 7.2.3.9", "7.2.3.7: altered: the table cites 7.2.3.9 for this procedure"},
		{"    rules:\n", "    rules:\n      - {clause: 7.2.4, in: R1, upon: user drop}\n", "7.2.4: extra: the text has no rule in R1 upon user drop"},
		{"R4: holding off", "R4: waiting", `7.2.2.4: altered: the text calls state R4 "holding off", the table "waiting"`},
		{"      expiry: 7.2.3.8.2\n", "", `7.2.3.8.2: missing: the table does not cite it for "unhandled: expiry"`},
		{item + "sound tone", item + "unread 3) a): ring", `7.2.3.4 step 3) a): altered: the text has "sound tone", the table "an unread step"`},
		{"CR1 < CR1Limit\n        shall:", "CR1 < CR1Limit && running(TR2)\n        shall:", "7.2.3.2: altered: the text's condition is none, the table's CR1 < CR1Limit && running(TR2)"},
		{"- restart TR1", "- may restart TR1", `7.2.3.2 step 1) d): altered: the text's condition is none, the table's the host chooses, for "restart TR1"`},
		// Other ways to write the same thing.
		{"leader: leader", "leader: self", ""},
		{"store CR1 = CR1 + 1", "increment CR1", ""},
		{"- stop TR1", "- if running(TR1): [stop TR1]", ""},
		{"if: CR1 >= CR1Limit", "if: otherwise", ""},
		{"ANSWER.rollID == rollID", "rollID == ANSWER.rollID", ""},
		{"generate REQUEST: # see clause 9.1\n              rollID: rollID\n              leader: leader" + item + "send REQUEST", "send REQUEST: {rollID: rollID, leader: leader}", ""},
	} {
		if !strings.Contains(yaml, c.was) {
			t.Fatalf("the table lacks %q", c.was)
		}
		var got []string
		for _, f := range must(Audit(saveBase(t, strings.Replace(yaml, c.was, c.now, 1)), file(text), Options{}))(t).Findings {
			got = append(got, place.ReplaceAllString(f.String(), ""))
		}
		if strings.Join(got, "\n") != c.want {
			t.Errorf("with %q:\n%s\nwant\n%s", c.now, strings.Join(got, "\n"), c.want)
		}
	}
}

func TestAuditNamesAMissingRuleAndAnUnreadStepOnce(t *testing.T) {
	base, text := rollCall(t)
	text = strings.Replace(text, "1) shall store the value of the Roll", "1) shall not store the value of the Roll", 1) + "7.2.3.9 New\n" + giveUp
	got := must(Audit(base, file(text), Options{}))(t).Findings
	if len(got) != 2 || got[0].Kind != Unread || got[0].Step != "1)" || got[1].String() != "doc:177: clause 7.2.3.9: missing: the table has no rule in R4 upon receive ANSWER" {
		t.Errorf("got %v", got)
	}
}

// departing is the roll call with departures of every kind, and their reasons.
func departing(t *testing.T) (base *Base, text string) {
	_, text = rollCall(t)
	yaml := strings.NewReplacer("\r", "",
		"        upon: expiry TR3\n        shall:\n          - clear rollID\n", `        upon: expiry TR3
        if: has(rollID)
        note: A note of the user's.
        readings:
          adds if has(rollID): One.
          adds if running(TR1): Unused.
          adds stop TR2: Two.
        shall:
          - clear rollID
          - stop TR2
`,
		"    rules:\n", "    rules:\n      - {clause: 7.2.host, in: R1, upon: user drop, readings: {adds rule: Three.}}\n",
	).Replace(strings.ReplaceAll(string(must(os.ReadFile(rollCallTable))(t)), "\r", ""))
	return saveBase(t, yaml), text
}

func TestRecordedReadingsAreListedAndExact(t *testing.T) {
	base, text := departing(t)
	report := must(Audit(base, file(text), Options{}))(t)
	var listed []string
	for _, f := range report.Readings {
		listed = append(listed, f.Reading+": "+f.Reason)
	}
	if got := strings.Join(listed, " "); got != "adds if has(rollID): One. adds stop TR2: Two. adds rule: Three." {
		t.Errorf("the readings are %s", got)
	}
	if f := report.Findings; len(f) != 1 || !strings.Contains(f[0].Message, `"adds if running(TR1)", but does not depart`) {
		t.Errorf("got %v", f)
	}
	// A reading excuses nothing else in its clause.
	edited := strings.Replace(text, "1) shall clear the stored roll number; and", "1) shall clear the stored leader ID; and", 1)
	if f := must(Audit(base, file(edited), Options{}))(t).Findings; !slices.ContainsFunc(f, func(f Finding) bool { return f.Reading == "clear rollID for clear leader" }) {
		t.Errorf("got %v", f)
	}
}

func TestRevisionKeepsWhatTheUserAdded(t *testing.T) {
	base, text := departing(t)
	text = strings.Replace(text, "1) shall clear the stored roll number; and", "1) shall clear the stored roll number and start timer TR1; and", 1)
	res, saved := imported(t, file(text), base, Options{})
	for _, want := range []string{"7.2.host in R1 upon user drop", "7.2.3.7 in R4 upon expiry TR3 if has(rollID): [clear rollID stop TR2 start TR1] -> R1"} {
		if !strings.Contains(rulesOf(saved), want) || !strings.Contains(string(res.YAML), "A note of the user's.") {
			t.Errorf("no %q in\n%s", want, res.YAML)
		}
	}
	res, _ = imported(t, file("7.2.3.7 Void"), base, Options{Partial: true})
	if !strings.Contains(string(res.YAML), "which import dropped: A note of the user's.") || !strings.Contains(fmt.Sprint(res.Remarks), "rule 7.2.3.7") {
		t.Errorf("remarks %v, table\n%s", res.Remarks, res.YAML)
	}
}

func TestBuiltinTablesSayWhatThePublishedTextsDo(t *testing.T) {
	for name, tables := range map[string][]string{
		"24379-i50.docx":             {"mcptt-broadcast", "mcptt-group-call", "mcptt-private-call", "mcptt-emergency-alert"},
		"24281-i40.docx":             {"mcvideo-broadcast", "mcvideo-group-call", "mcvideo-private-call", "mcvideo-emergency-alert"},
		"24380-i40.docx":             {"mcptt-floor"},
		"24581-i30-off-network.docx": {"mcvideo-transmission"},
	} {
		for _, table := range tables {
			base, d := must(LoadBase(table))(t), specificationNamed(t, name)
			if f := must(d.Audit(base, Options{}))(t).Findings; len(f) > 0 {
				t.Errorf("%s has %d findings, the first %v", table, len(f), f[0])
				continue
			}
			// A CR has one clause, and none of the headings and tables around it.
			for _, c := range d.Clauses {
				if len(c.Procedures) == 0 || !slices.ContainsFunc(base.own(), func(m *model.Machine) bool { return slices.Contains(cited(m), c.Number) }) {
					continue
				}
				c.Within = ""
				if f := must((&Document{Name: "cr", Clauses: []outline.Clause{c}}).Audit(base, Options{Partial: true}))(t).Findings; len(f) > 0 {
					t.Errorf("%s, with only that clause: %v", table, f[0])
				}
			}
		}
	}
}
