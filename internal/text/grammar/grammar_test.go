package grammar

import (
	"fmt"
	"strings"
	"testing"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// declarations gives the steps under test their states, timers, values and messages.
const declarations = `7.1 K1: idle
7.2 K2: linking
7.3 K3: linked
7.4 Declaring
When in the "K1: idle" state, upon receiving a LINK OFFER message, the link client:
1) shall store the value of the Link number IE of the LINK OFFER message as the link number;
2) shall store the value of the Peer ID IE of the LINK OFFER message as the peer ID;
3) shall start timer TK1 (offer repetition), timer TK2 (patience) and timer TK3 (linger);
4) shall initialize the counter CK1 (offers) with the value set to 1; and
5) shall add the Peer ID IE to the list of known peers.
7.9 Under test
`

const onOffer = `When in the "K2: linking" state, upon receiving a LINK OFFER message, the link client:` + "\n"

// read returns the rules of a clause, as "head: steps", and then a line for each
// part that is unread.
func read(t testing.TB, text string) (string, *rd.Reading) {
	t.Helper()
	docs, err := docfile.Read("doc", []byte(declarations+text), docfile.Options{})
	if err != nil {
		t.Skip(err)
	}
	res, err := Read([]Part{{Machine: &rd.Thing{Name: "ue"}, Clause: "7", Clauses: outline.Parse(docs[0].Paragraphs)}}, Vocabulary{})
	if err != nil {
		t.Fatal(err)
	}
	res.Name(nil)
	var lines []string
	for _, r := range res.Rules {
		if r.Clause == "7.9" {
			lines = append(lines, strings.TrimPrefix(r.Head()+": ", "in K2 upon receive LINK_OFFER: ")+rd.Outline(r.Steps))
		}
	}
	for _, s := range res.Sentences {
		if s.Class == rd.NotRead {
			lines = append(lines, fmt.Sprintf("unread %s: %s", s.Number, s.Why))
		}
	}
	return strings.ReplaceAll(strings.Join(lines, "\n"), "LINK_", ""), res
}

func TestSteps(t *testing.T) {
	for step, want := range map[string]string{
		"shall stop timers TK1 and TK2 (patience), if running":                            "stop TK1; stop TK2",
		"shall stop TK1, start the TK3 timer and enter state K3":                          "stop TK1; start TK3; enter K3",
		"shall re-start timer TK1 as defined in subclause 4.2":                            "restart TK1",
		"shall start timer TK1 with a value of 5 seconds":                                 "start TK1 for 5s",
		"should start timer TK3, if not already running":                                  "if !running(TK3): [may: [start TK3]]",
		"shall set the counter CK1 to zero":                                               "store CK1 = 0",
		"shall decrease counter CK1 by 2":                                                 "store CK1 = CK1 - 2",
		"shall increment counter CK1 by 1 unless counter CK1 has reached its upper limit": "if CK1 < CK1Limit: [increment CK1]",
		"shall remove the sender from the list of known peers":                            "remove sender from listKnownPeers",
		"shall store the received Peer ID IE as the peer ID":                              "store peerID = OFFER.peerID",
		"shall release the stored link number, if any":                                    "clear number",
		"shall store an indication that the line is noisy":                                "store lineNoisy = true",
		"shall discard the message":                                                       "nothing",
		"shall stay in the current state":                                                 "remain",
		"shall generate and store the link number as a random number between 0 and 65535": "draw number",
		"shall forward the LINK OFFER message to the stored peer ID":                      "send OFFER to peerID",
		"shall ring the bell and may dim the lamp":                                        "ring bell; may: [dim lamp]",
		"if TK2 is running, shall stop TK1; otherwise shall start TK2":                    "if running(TK2): [stop TK1]; else: [start TK2]",
		"if the Link number IE is not the same as the stored link number, shall stop TK1": "if OFFER.number != number: [stop TK1]",
		"if the list of known peers is not empty and the lamp is lit, shall stop TK1":     "if len(listKnownPeers) != 0 && lampLit: [stop TK1]",
	} {
		if got, _ := read(t, onOffer+"1) "+step+"."); got != want {
			t.Errorf("%s:\n%s", step, got)
		}
	}
}

// What changes or tests the machine's own is never left to the host.
func TestWhatIsUnreadAndWhy(t *testing.T) {
	for step, want := range map[string]string{
		"shall not start timer TK1":                                 `it says "shall not"`,
		"shall never ring the bell":                                 `it says "shall never"`,
		"starts timer TK1":                                          `does not start with "shall"`,
		"shall start timer TK1 with twice its value":                "no form of step",
		"shall start timer TK1 or timer TK2":                        "no form of step",
		"shall suspend timer TK1":                                   "no form of step",
		"shall ring the bell while stopping timer TK1":              "no form of step",
		"shall forget the stored link number":                       "no form of step",
		"shall double the link number":                              "no form of step",
		"shall set the counter CK1 to 1-3":                          "no form of step",
		"shall broadcast the LINK OFFER message":                    "no form of step",
		"shall sort the list of known peers":                        "no form of step",
		"shall start timer TK1 (optional)":                          "no form of step",
		"shall start timer TK1; or\n2) shall stop TK1":              "one of several choices",
		"shall remain in state K1":                                  "applies in another state",
		"shall repeat the steps above":                              "directs the procedure",
		"shall store the stored peer ID as the link number":         "is identity, where token is needed",
		"otherwise, shall start timer TK1":                          `no "if" stands just before`,
		"if timer TK1 is about to expire, shall ring the bell":      "no form that import knows",
		"if the stored link number is even, shall ring the bell":    "no form that import knows",
		"if TK1 is running and TK2 is running or CK1 is 2, shall x": `mixes "and" with "or"`,
		"shall " + strings.Repeat("wait and ", 200) + "rest":        "longer than the limit",
	} {
		if got, _ := read(t, onOffer+"1) "+step+"\n"); !strings.HasPrefix(got, "an unread step") || !strings.Contains(got, want) {
			t.Errorf("%s:\n%s", step, got)
		}
	}
}

func TestClasses(t *testing.T) {
	_, res := read(t, onOffer+`1) shall ring the bell;
2) if the lamp is lit:
a) may dim the lamp; and
b) shall stop TK1;
3) if TK2 is running, shall ring the bell; and
4) shall suspend TK3.`)
	if got := res.Count(func(clause string) bool { return clause == "7.9" }); got != (rd.Counts{Steps: 6, Read: 2, Delegated: 3, Unread: 1}) {
		t.Errorf("got %+v", got)
	}
}

func TestOpenings(t *testing.T) {
	for opening, want := range map[string]string{
		`In the "K1: idle", the "K2: linking" or the "K3: linked" state, on TK1 expiry`:                            "in K1, K2, K3 upon expiry TK1",
		"Upon expiration of timer TK1 while in state K2":                                                           "in K2 upon expiry TK1",
		"In any state other than K1, when a LINK OFFER message is received":                                        "in K2, K3 upon receive OFFER",
		"While in state K3, if the link client receives a LINK OFFER message":                                      "in K3 upon receive OFFER",
		"When in state K3, when the user requests to drop the line":                                                "in K3 upon user drop",
		"For the terminating UE when in state K3, upon expiry of TK2 and if timer TK3 is not running":              "in K3 upon expiry TK2 if !originating && !running(TK3)",
		"When in state K2, upon expiry of TK1 for the upper limit of counter CK1":                                  "in K2 upon expiry TK1 if CK1 >= CK1Limit",
		"When in state K3, upon receiving a LINK OFFER message with the same Link number IE":                       "in K3 upon receive OFFER if OFFER.number == number",
		"When in state K3, upon expiry of timer TK2 or upon receiving a LINK OFFER message":                        "in K3 upon expiry TK2, receive OFFER",
		"When in state K3, upon an indication from the signalling plane that the line is down":                     "in K3 upon signal signalling plane line",
		"When in state K1, upon expiry of TK1 or when in state K3, upon expiry of TK2":                             `in K1, K3 upon expiry TK1, expiry TK2 if (state == K1 && !upon("expiry TK2")) || (state == K3 && !upon("expiry TK1"))`,
		"When in state K3, upon receiving a LINK OFFER message with the Peer ID IE not in the list of known peers": "in K3 upon receive OFFER if !contains(listKnownPeers, OFFER.peerID)",
	} {
		if got, _ := read(t, opening+", the link client shall start timer TK3."); got != want+": start TK3" {
			t.Errorf("%s:\n%s", opening, got)
		}
	}
	for _, opening := range []string{
		"When not in state K1, upon expiry of timer TK1, the link client",
		"When in state K1 or roaming, upon expiry of timer TK1, the link client",
		"When in state K1, upon expiry of timer TK1 for the third time, the link client",
		"When in state K1, if a LINK OFFER message is not received, the link client",
		"When in state K1, if no LINK OFFER message is received, the link client",
		"When in state K1, if the link server receives a LINK OFFER message, the link client",
		"When in state K1, if the lamp is lit, the link client",
	} {
		if got, _ := read(t, opening+" shall start timer TK3."); !strings.Contains(got, "\nunread : ") {
			t.Errorf("%s was read:\n%s", opening, got)
		}
	}
}

func TestBranches(t *testing.T) {
	for steps, want := range map[string]string{
		"1) if counter CK1 is 1, shall enter state K1;\n2) otherwise, if counter CK1 is 2, shall enter state K3; and\n3) otherwise, shall stop TK1.": "if CK1 == 1: [enter K1]; else if CK1 == 2: [enter K3]; else: [stop TK1]",
		"1) if the lamp is lit:\na) shall stop TK1; and\n2) if the lamp is not lit:\na) shall stop TK2.":                                             "if lampLit: [stop TK1]; if !lampLit: [stop TK2]",
		"1) if TK2 is running, shall discard the message and skip the remaining steps; and\n2) shall start TK2.":                                     "if running(TK2): [nothing; nothing]; else: [start TK2]",
		"1) if TK1 is running, shall stop TK3;\n2) if TK2 is running, shall start TK3; and\n3) otherwise, shall enter state K1.":                     `unread 3): it is unclear which "if"`,
		"1) if TK1 is nearly over:\na) shall enter state K1.":                                                                                        "an unread step; if unreadTK1Nearly: [enter K1]\nunread 1)",
	} {
		if got, _ := read(t, onOffer+steps); got != want && (!strings.Contains(want, "unread") || !strings.Contains(got, want)) {
			t.Errorf("%s:\n%s", steps, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(onOffer + `1) if the B-bit is set to '1' (x), shall send a LINK OFFER message with the (counter CK1 y) field set to "A".`)
	f.Add("The link client shall set the TK1 timer as follows:\n1) TK1 = (2/0 + X) seconds.")
	f.Add("Otherwise, if:\n1) ; or\nthen:\n1) shall include.")
	f.Fuzz(func(t *testing.T, text string) {
		_, res := read(t, text)
		for _, s := range res.Sentences {
			if s.Says(); s.Class == rd.NotRead && s.Why == "" {
				t.Errorf("%q is unread for no reason", s.Text)
			}
		}
	})
}
