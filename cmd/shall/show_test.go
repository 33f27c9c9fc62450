package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func TestListNamesEveryTable(t *testing.T) {
	stdout, _ := shall(t, 0, "list")
	wantText(t, stdout, append(tablefile.Builtin(), "3GPP TS 24.379, Release 18", "Our proposal")...)
}

func TestShowPrintsTheMatrix(t *testing.T) {
	stdout, _ := shall(t, 0, "show", "mcvideo-broadcast")
	wantText(t, strings.Join(strings.Fields(stdout), " "), "EVENT B1 B2 B3 B4", "user reject - - B4 (9.4.2.4.4) -",
		"receive END - B1 (9.4.2.4.8) [6] - B1 (9.4.2.4.8) [6] else - else -", "[6] END.callID == callID", "no clause says what happens")
	stdout, _ = shall(t, 0, "show", "mcptt-broadcast")
	wantText(t, stdout, "receive: 10.3.2.4.14.1")
	_, stderr := shall(t, 2, "show", "mcptt-brodcast")
	wantText(t, stderr, `"mcptt-broadcast"`)
}

func TestShowJSON(t *testing.T) {
	type rule struct {
		Machine, Clause, Upon, Enter string
		In, Shall                    []string
	}
	type gap struct {
		In, Upon string
		Partial  bool
	}
	var report struct {
		Rules []rule
		Gaps  []gap
	}
	stdout, _ := shall(t, 0, "show", "mcvideo-broadcast", "--json")
	if err := json.Unmarshal([]byte(stdout), &report); err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(report.Rules, func(r rule) bool {
		return r.Machine == "ue" && r.Clause == "9.4.2.4.10" && slices.Equal(r.In, []string{"B4"}) && r.Upon == "receive BROADCAST" && r.Enter == "B4" && len(r.Shall) == 1
	}) {
		t.Errorf("no rule 9.4.2.4.10 in %+v", report.Rules)
	}
	if !slices.Contains(report.Gaps, gap{"B3", "receive END", false}) || !slices.Contains(report.Gaps, gap{"B2", "receive END", true}) {
		t.Errorf("gaps: %+v", report.Gaps)
	}
}

func TestShowAcceptsADraft(t *testing.T) {
	stdout, _ := shall(t, 0, "show", testenv.Draft(t))
	wantText(t, stdout, "Open (2.1) ?", "2.1: step 2): may creak", "2.2: the trigger", "2.3: in any painted state")
	if stdout, _ = shall(t, 0, "show", testenv.Awkward(t)); strings.Contains(stdout, "\a") {
		t.Error("a control character reaches the terminal")
	}
}
