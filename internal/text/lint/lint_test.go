package lint

import (
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/text/transcribe"
)

// sound is a text of our own with no fault.
const sound = `5	Knocking
5.1	General
5.2	Knock control
5.2.1	Knock control state machine
The following pieces of information are associated with the knock control state machine:
a)	the stored knock identifier.
5.2.2	States
5.2.2.1	K1: idle
This state is the start state of this state machine.
5.2.2.2	K2: waiting
This state exists when the client has knocked.
5.2.2.3	K3: admitted
This state exists when the client is inside.
5.2.3	Procedures
5.2.3.1	Knocking
When in the "K1: idle" state, upon an indication from the user to knock, the client:
1)	shall generate a random number with uniform distribution between 0 and 65535 and store it as the knock identifier;
2)	shall generate a DOOR KNOCK message as specified in clause 5.3.1. In the DOOR KNOCK message, the client:
	a)	shall set the Knock identifier IE to the stored knock identifier;
3)	shall send the DOOR KNOCK message;
4)	shall start timer TK1 (patience); and
5)	shall enter the "K2: waiting" state.
5.2.3.2	Being let in
When in the "K2: waiting" state, upon receiving a DOOR OPEN message, the client:
1)	shall stop timer TK1 (patience); and
2)	shall enter the "K3: admitted" state.
5.2.3.3	Giving up
When in the "K2: waiting" state, upon expiry of timer TK1 (patience), the client:
1)	shall release the stored knock identifier; and
2)	shall enter the "K1: idle" state.
5.2.3.4	Leaving
When in the "K3: admitted" state, upon an indication from the user to leave, the client:
1)	shall enter the "K1: idle" state.
5.3	Messages
5.3.1	Contents
`

func findings(t *testing.T, text string) []Finding {
	t.Helper()
	docs := testenv.Must(transcribe.Open(transcribe.File{Name: "knock.txt", Data: []byte(text)}, false))
	report, err := Document(docs[0], "")
	if err != nil || report.Unread > 0 {
		t.Fatalf("%v, %+v", err, report)
	}
	return report.Findings
}

func TestASoundTextHasNoFindings(t *testing.T) {
	if got := findings(t, sound); len(got) > 0 {
		t.Errorf("%+v", got)
	}
}

func TestEachFaultIsFoundInItsPlace(t *testing.T) {
	const second = "5.2.3.5\tAgain\nWhen in the \"K2: waiting\" state, upon receiving a DOOR OPEN message, the client:\n1)\tshall restart timer TK1 (patience).\n5.3\tMessages"
	for _, c := range []struct {
		old, now string
		want     []string
		events   int
	}{
		{"clause 5.3.1", "clause 5.3.9", []string{"5.2.3.1/2/bad-reference"}, 0},
		{"clause 5.3.1", "clause 5.3.9 of 3GPP TS 99.999", nil, 0},
		{"stop timer TK1 (patience)", "stop timer TK1 (knock repetition)", []string{"5.2.3.2/1/two-names"}, 0},
		{"1)\tshall stop timer TK1 (patience); and\n2)", "1)", []string{"5.2.3.4//timer-runs-on"}, 3},
		{"4)\tshall start timer TK1 (patience); and", "4)\tshall start timer TK1 (patience);\n4A)\tshall start timer TK2 (courtesy); and", []string{"5.2.3.1/4A/unhandled-expiry", "5.2.3.3//timer-runs-on", "5.2.3.4//timer-runs-on"}, 0},
		{"shall generate a random number with uniform distribution between 0 and 65535 and store it as the knock identifier", "shall notify the user", []string{"5.2.3.1/2 a/read-before-store"}, 1},
		{`2)	shall enter the "K3: admitted" state`, `2)	shall enter the "K1: idle" state`, []string{"5.2.2.3//no-way-in"}, 0},
		{"leave, the client:\n1)\tshall enter the \"K1: idle\"", "leave, the client:\n1)\tshall remain in the \"K3: admitted\"", []string{"5.2.2.3//no-way-out"}, 0},
		{`2)	shall enter the "K1: idle" state`, "2)\tshall move to state K1", nil, 0},
		{"5.3\tMessages", second, []string{"5.2.3.5//overlap"}, 0},
		{"5)\tshall enter", "7)\tshall enter", []string{"5.2.3.1//numbering"}, 0},
	} {
		var got []string
		all := findings(t, strings.Replace(sound, c.old, c.now, 1))
		for _, f := range all {
			got = append(got, f.Clause+"/"+f.Step+"/"+string(f.Kind))
		}
		if !slices.Equal(got, c.want) || len(all) > 0 && len(all[0].Trace) != c.events {
			t.Errorf("%s: got %+v, want %q with %d events", c.now, all, c.want, c.events)
		}
	}
}

func TestKnownFaultsOfThePublishedText(t *testing.T) {
	file := testenv.Must(transcribe.ReadFile(testenv.Source(t, "../specs/24281-i40.docx")))
	report := testenv.Must(Document(testenv.Must(transcribe.Open(file, false))[0], ""))
	for _, want := range []Finding{
		{Clause: "9.3.2.4.4.1", Step: "2", Kind: BadReference},
		{Clause: "9.4.2.4.8", Kind: TimerRunsOn},
		{Clause: "11.3.3.5", Step: "2", Kind: UnsetField},
		{Clause: "11.3.3.6", Step: "2 c", Kind: NoSuchField},
		{Clause: "17.1.12", Kind: Declaration},
	} {
		if !slices.ContainsFunc(report.Findings, func(f Finding) bool { return f.Clause == want.Clause && f.Step == want.Step && f.Kind == want.Kind }) {
			t.Errorf("no %+v", want)
		}
	}
	if slices.ContainsFunc(report.Findings, func(f Finding) bool { return f.Clause == "11.3.3.6" && f.Kind == UnsetField }) {
		t.Error("a step that sets a field from the wrong message is reported twice")
	}
}
