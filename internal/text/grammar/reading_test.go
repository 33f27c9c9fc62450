package grammar

import (
	"fmt"
	"strings"
	"testing"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
)

// read returns the rules of a clause, as "states|trigger|guard|steps|target",
// and then a line for each unread part.
func read(t *testing.T, like *model.Table, text string) string {
	t.Helper()
	docs, err := docfile.Read("doc", []byte("7.9 Title\n"+text), docfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var m *model.Machine
	if like != nil {
		m = like.Machines[0]
	}
	res, err := Read(outline.Parse(docs[0].Paragraphs), like, m)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, r := range res.Rules {
		var steps []string
		for _, s := range r.Steps {
			if steps = append(steps, s.String()); s.Kind == model.Unread {
				steps[len(steps)-1] = "?"
			}
		}
		target := ""
		if r.Enter != nil {
			target = r.Enter.Name
		}
		lines = append(lines, strings.Join([]string{strings.Join(model.Names(r.In), ","), r.Upon.String(), (&model.Rule{If: r.If}).Guard(), strings.Join(steps, "; "), target}, "|"))
	}
	for _, u := range res.Unread() {
		lines = append(lines, fmt.Sprintf("unread %s: %s", u.Number, u.Why))
	}
	return strings.Join(lines, "\n")
}

func rollCall(t *testing.T) *model.Table {
	t.Helper()
	like, err := tablefile.Load("../../../docs/examples/roll-call.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return like
}

const onAnswer = "When in state R2, upon receiving a ROLL ANSWER message, the MCRoll client:\n"

func TestSteps(t *testing.T) {
	like := rollCall(t)
	for step, want := range map[string]string{
		"shall stop timers TR1 and TR2 (user's answer), if running":                       "stop TR1; stop TR2|",
		"shall stop TR1, start the TR3 timer and enter state R4":                          "stop TR1; start TR3|R4",
		"shall re-start timer TR1 as defined in subclause 4.2":                            "restart TR1|",
		"shall set the counter CR1 to zero":                                               "store CR1 = 0|",
		"shall decrease counter CR1 by 2":                                                 "store CR1 = CR1 - 2|",
		"shall remove the sender from the list of present members":                        "remove sender from present|",
		"shall store the received Member ID IE as the leader ID":                          "store leader = ANSWER.member|",
		"shall discard the message":                                                       "|",
		"shall stay in the current state":                                                 "|",
		"shall start timer TR9 (linger)":                                                  "start TR9|",
		"shall generate and send a ROLL REQUEST message to the sender":                    "generate REQUEST: {rollID: none, leader: none}; send REQUEST to sender|",
		"shall generate and store the roll number as a random number between 0 and 65535": "draw rollID|",
	} {
		if got := read(t, like, onAnswer+"1) "+step+"."); got != "R2|receive ANSWER||"+want {
			t.Errorf("%s:\n%s", step, got)
		}
	}
}

func TestWhatIsUnreadAndWhy(t *testing.T) {
	like := rollCall(t)
	for step, want := range map[string]string{
		"shall not start timer TR1":                            `it says "shall not"`,
		"should start timer TR1":                               `it says "should"`,
		"starts timer TR1":                                     `does not start with "shall"`,
		"shall start timer TR1, if possible":                   `it has a condition, "if possible"`,
		"shall start timer TR1 (hold-off)":                     `the purpose of timer TR1 is "request repetition"`,
		"shall stop timer TR9":                                 "the table has no timer TR9",
		"shall start timer TR1 with twice its value":           unknownStep,
		"shall start timer TR1 or timer TR2":                   unknownStep,
		"shall start timer TR1; or":                            "one of several choices",
		`shall enter the "R1: holding off" state`:              `state R1 is called "at rest"`,
		"shall remain in state R1":                             "applies in another state",
		"shall send the ROLL REQUEST message":                  "no earlier step generates",
		"shall store the leader ID as the roll number":         "is identity, where token is needed",
		"shall set the counter CR1 to 1-3":                     unknownStep,
		"otherwise, shall start timer TR1":                     `no "if" stands just before`,
		"if the roll number is present, shall start timer TR1": "could be the stored value or the one in the message",
		"shall " + strings.Repeat("wait and ", 200) + "rest":   "longer than the limit",
	} {
		if got := read(t, like, onAnswer+"1) "+step+"\n"); !strings.HasPrefix(got, "R2|receive ANSWER||?|\nunread 1): ") || !strings.Contains(got, want) {
			t.Errorf("%s:\n%s", step, got)
		}
	}
}

func TestOpenings(t *testing.T) {
	like := rollCall(t)
	for opening, want := range map[string]string{
		`In the "R1: at rest", the "R2: collecting answers" or the "R4: holding off" state, on TR1 expiry`:                                                                            "R1,R2,R4|expiry TR1|",
		"Upon expiration of timer TR1 while in state R2":                                                                                                                              "R2|expiry TR1|",
		"In any state other than R1, when a ROLL REQUEST message is received":                                                                                                         "R2,R3,R4|receive REQUEST|",
		"While in state R3, if the MCRoll client receives a ROLL ANSWER message":                                                                                                      "R3|receive ANSWER|",
		"When in state R3, when the MCRoll user requests to drop the roll call":                                                                                                       "R3|user drop|",
		"For the answering UE when in state R3, upon expiry of TR2 and if timer TR3 is not running":                                                                                   "R3|expiry TR2|!leading && !running(TR3)",
		"When in state R2, upon expiry of TR1 and the counter CR1 has reached its upper limit":                                                                                        "R2|expiry TR1|CR1 >= CR1Limit",
		"When in state R4, upon receiving a ROLL REQUEST message with the Roll number IE different from the stored roll number or the Leader ID IE not matching the stored leader ID": "R4|receive REQUEST|REQUEST.rollID != rollID || REQUEST.leader != leader",
		"When in state R3, upon expiry of timer TR2 or upon receiving a ROLL ANSWER message":                                                                                          "R3|expiry TR2||start TR3|\nR3|receive ANSWER|",
	} {
		if got := read(t, like, opening+", the MCRoll client shall start timer TR3."); got != want+"|start TR3|" {
			t.Errorf("%s:\n%s", opening, got)
		}
	}
	for _, opening := range []string{
		"When not in state R1, upon expiry of timer TR1, the MCRoll client",
		"When in state R1 or roaming, upon expiry of timer TR1, the MCRoll client",
		"When in state R1, upon expiry of timer TR1 for the third time, the MCRoll client",
		"When in state R1, upon expiry of timer TR1, the MCRoll server",
		"When in state R1, if a ROLL ANSWER message is not received, the MCRoll client",
		"When in state R1, if no ROLL ANSWER message is received, the MCRoll client",
		"When in state R1, if the MCRoll server receives a ROLL ANSWER message, the MCRoll client",
		"For a relay UE, when in state R1, upon expiry of timer TR1, the MCRoll client",
		"When in state R1, upon an indication from an authorised user to drop the roll call, the MCRoll client",
		"When in state R2, upon expiry of TR1 and TR2 is running and TR3 is running or counter CR1 is 2, the MCRoll client",
	} {
		if got := read(t, like, opening+" shall start timer TR3."); !strings.Contains(got, "\nunread : ") {
			t.Errorf("%s was read:\n%s", opening, got)
		}
	}
}

func TestBranches(t *testing.T) {
	like := rollCall(t)
	for _, c := range []struct{ name, steps, want string }{
		{"shared steps are repeated", "1) shall stop TR1;\n2) if TR2 is running:\na) shall stop TR2; and\n3) shall start TR3.",
			"running(TR2)|stop TR1; stop TR2; start TR3|\n!running(TR2)|stop TR1; start TR3|"},
		{"a chain", "1) if counter CR1 is 1, shall enter state R1;\n2) otherwise, if counter CR1 is 2, shall enter state R3; and\n3) otherwise, shall enter state R4.",
			"CR1 == 1||R1\nCR1 == 2||R3\nCR1 != 1 && CR1 != 2||R4"},
		{"what is known is not repeated", "1) if TR1 is running:\na) if TR1 is running and TR2 is running, shall stop TR3; and\nb) otherwise, shall start TR3.",
			"running(TR1) && running(TR2)|stop TR3|\nrunning(TR1) && !running(TR2)|start TR3|"},
		{"within a sentence", "1) if TR2 is running, shall stop TR2; otherwise shall start TR2.", "running(TR2)|stop TR2|\n!running(TR2)|start TR2|"},
		{"a condition at the end", "1) shall start timer TR3, if not already running.", "!running(TR3)|start TR3|"},
		{"the guard is tested before the steps", "1) shall increment counter CR1; and\n2) if counter CR1 is greater than 3, shall enter state R1.",
			"CR1 + 1 > 3|store CR1 = CR1 + 1|R1\nCR1 + 1 <= 3|store CR1 = CR1 + 1|"},
		{"skipping", "1) if TR2 is running, shall discard the message and skip the remaining steps; and\n2) shall start TR2.", "running(TR2)||\n!running(TR2)|start TR2|"},
		{"a test of what a step changed", "1) shall start TR2; and\n2) if TR2 is running, shall enter state R1.", "unread 2): an earlier step changes what the condition tests"},
		{"an unclear otherwise", "1) if TR1 is running, shall stop TR3;\n2) if TR2 is running, shall start TR3; and\n3) otherwise, shall enter state R1.", `unread 3): it is unclear which "if"`},
		{"two targets", "1) shall enter state R1; and\n2) shall enter state R3.", "unread 2): step 1) has already said"},
		{"a dead branch", "1) if TR1 is running:\na) if TR1 is not running, shall enter state R1.", "unread 1) a): no way through"},
		{"too many", manyBranches(), "more than the limit of 64 branches"},
	} {
		got := strings.ReplaceAll(read(t, like, onAnswer+c.steps), "R2|receive ANSWER|", "")
		if got != c.want && (!strings.Contains(got, "unread") || strings.Contains(c.want, "|") || !strings.Contains(got, c.want)) {
			t.Errorf("%s:\n%s", c.name, got)
		}
	}
}

func manyBranches() string {
	var b strings.Builder
	for i := range 8 {
		fmt.Fprintf(&b, "%d) if T%[1]d is running, shall restart T%[1]d;\n", i+1)
	}
	return b.String()
}

func TestDraftOfAnotherService(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{`When in the "K0: no link" state or "K1: lingering", upon an indication from the MCLink User to open a link and the profile allows it, the MCLink client:
1) may note the time;
2) shall send the LINK OPEN REQUEST message towards the peer;
3) shall initialize the counter CK1 (opens sent) with the value set to 1;
4) shall start timer TK1 (open repetition) with a value as specified in clause 4.1; and
5) shall enter the "K2: opening" state.`,
			"K0,K1|user open link||?; send LINK_OPEN_REQUEST; ?; store CK1 = 1; start TK1; ?|K2\n"},
		{`When in the "K2: opening" state, upon receiving a LINK BUSY message answering the request, the MCLink client:
1) shall stop timer TK1 (open repetition);
2) if the peer gives a reason:
a) shall log it;
3) shall start timer TK1 (repeat of the open); and
4) shall remain in the "K2: being opened" state.`, "K2|receive LINK_BUSY||stop TK1; ?; ?; start TK1|K2\n"},
		{`When in the "K2: opening" state, upon receiving a LINK OFFER message, the MCLink client:
1) if the offer contains a key:
a) shall enter the "K3: secure" state; and
2) if the offer does not contain a key:
a) shall enter the "K4: open" state.`, "K2|receive LINK_OFFER|||K3\nK2|receive LINK_OFFER|||K4\nunread 1)"},
		{`7.9.1 State: 'O: silence'
7.9.1.1 A grant arrives
Upon receiving a Turn Granted message, the turn participant:
1. shall stop timer T230 (Inactivity); and
2. shall enter 'O: has turn' state.`, "OSilence|receive TURN_GRANTED||stop T230|OHasTurn"},
	} {
		if got := read(t, nil, c.text); !strings.HasPrefix(got, c.want) {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}
