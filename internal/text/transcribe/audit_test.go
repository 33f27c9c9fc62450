package transcribe

import (
	"os"
	"regexp"
	"strings"
	"testing"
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
		{"leader: leader", "leader: self", `7.2.3.1 step 4) b): altered: the text has "set REQUEST.leader = leader", the table "set REQUEST.leader = self"`},
		{"leader: leader", "leader: none", `7.2.3.1 step 4) b): missing: the table lacks "set REQUEST.leader = leader"`},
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
		// Other ways to write the same thing.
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
	text = strings.Replace(text, "1) shall store the value of the Roll", "1) may store the value of the Roll", 1) + "7.2.3.9 New\n" + giveUp
	got := must(Audit(base, file(text), Options{}))(t).Findings
	if len(got) != 2 || got[0].Kind != Unread || got[0].Step != "1)" || got[1].String() != "doc:177: clause 7.2.3.9: missing: the table has no rule in R4 upon receive ANSWER" {
		t.Errorf("got %v", got)
	}
}
