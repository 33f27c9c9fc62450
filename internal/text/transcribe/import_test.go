package transcribe

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/docfile/docxtest"
)

func changeRequest(changes string) File {
	cover := docxtest.Form("Clauses affected:", "7.2.3.7", "Reason for change:", "The client shall not wait.")
	return File{"cr.docx", docxtest.File(cover + docxtest.Body("* * * 1st Change * * *\n"+changes+"\n***** End of changes *****"))}
}

const (
	holdOffOpening = "When in state R4, upon expiry of timer TR3, the MCRoll client:"
	holdOffRule    = "7.2.3.7 in R4 upon expiry TR3: [clear rollID] -> R1\n"
	giveUp         = "When in state R4, upon receiving a ROLL ANSWER message, the MCRoll client shall enter state R1."
)

func saveBase(t *testing.T, yaml string) *Base {
	path := filepath.Join(t.TempDir(), "base.yaml")
	if err := os.WriteFile(path, []byte(yaml), 0o600); err != nil {
		t.Fatal(err)
	}
	return must(LoadBase(path))(t)
}

func TestPartial(t *testing.T) {
	base, _ := rollCall(t)
	for _, c := range []struct {
		name, changes string
		was, now      string // the one difference in the rules
		summary       string
	}{
		{"a step deleted", "7.2.3.7 End\n" + holdOffOpening + "\n[-1) shall clear the roll number; and-]\n[-2-]{+1+}) shall enter state R1.",
			"[clear rollID] -> R1\nunh", "[] -> R1\nunh", "[] [7.2.3.7] []"},
		{"void", "7.2.3.7 [-End-]{+Void+}\n[-" + holdOffOpening + "-]\n[-1) shall clear the roll number; and-]\n[-2) shall enter state R1.-]", holdOffRule, "", "[] [] [7.2.3.7]"},
		{"a void body", "7.2.3.7 End\nVoid.", holdOffRule, "", "[] [] [7.2.3.7]"},
		{"a void parent", "7.2.3.8 Void", `"7.2.3.8.1" "7.2.3.8.2"`, `"" ""`, "[] [] [7.2.3.8.1 7.2.3.8.2]"},
		{"deleted with its heading", "[-7.2.3.7 End-]\n[-" + holdOffOpening + "-]\n[-1) shall enter state R1.-]", holdOffRule, "", "[] [] [7.2.3.7]"},
		{"renumbered", "7.2.3.[-7-]{+9+} End\n" + holdOffOpening + "\n1) shall clear the roll number; and\n2) shall enter state R1.", "7.2.3.7 in", "7.2.3.9 in", "[7.2.3.9] [] [7.2.3.7]"},
		{"added, beside context and another machine", "7.2.3 Procedures\n{+7.2.3.6A New+}\n{+" + giveUp + "+}\n* * * Next Change * * *\n7.3.1 Other\n" + giveUp,
			holdOffRule, "7.2.3.6A in R4 upon receive ANSWER: [] -> R1\n" + holdOffRule, "[7.2.3.6A] [] []"},
	} {
		res, saved := imported(t, changeRequest(c.changes), base, Options{Partial: true})
		if got, want := rulesOf(saved), strings.Replace(rulesOf(base.Table), c.was, c.now, 1); got != want || len(res.Findings) > 0 || got == rulesOf(base.Table) {
			t.Errorf("%s: unread %v, rules\n%s", c.name, res.Findings, got)
		}
		if got := fmt.Sprint(res.Added, res.Changed, res.Removed); got != c.summary {
			t.Errorf("%s: added, changed and removed are %s", c.name, got)
		}
	}
}

func TestOriginalUndoesACR(t *testing.T) {
	base, _ := rollCall(t)
	cr := changeRequest("7.2.3.7 End\n" + holdOffOpening + "\n1) shall [-clear the roll number-]{+start timer TR4 (linger)+}; and\n2) shall enter state R1.\n{+7.2.3.9 New+}\n{+" + giveUp + "+}")
	res, saved := imported(t, cr, base, Options{Partial: true})
	if !strings.Contains(rulesOf(saved), "[start TR4] -> R1\n7.2.3.9") || !strings.Contains(fmt.Sprint(res.Remarks), "timer TR4 is new") {
		t.Errorf("remarks %v, rules\n%s", res.Remarks, rulesOf(saved))
	}
	if _, undone := imported(t, cr, saveBase(t, string(res.YAML)), Options{Partial: true, Original: true}); rulesOf(undone) != rulesOf(base.Table) {
		t.Errorf("got\n%s", rulesOf(undone))
	}
}

func TestDoubtfulChangesMakeADraft(t *testing.T) {
	base, _ := rollCall(t)
	for changes, want := range map[string]string{
		"7.2.3.7 End\n" + holdOffOpening + "\n1) shall enter state R1.\n(...)":                                         "leaves out part",
		"7.2.3.7 End\nThe hold-off now lasts for ever.\n7.2.3.9 New\n" + giveUp:                                        "neither a procedure nor",
		"7.2.3.9 New\n" + giveUp + "\nThis does not apply to a relay.":                                                 "part of no procedure",
		"7.2.3.9 New\n" + giveUp + "\n* * * Next Change * * *\n3) shall stop timer TR1; and":                           "unnumbered",
		"7.2.3.9 New\n" + giveUp + "\n7.2.3.9 New\nWhen in state R1, on TR1 expiry, the MCRoll client shall stop TR2.": "twice",
	} {
		if res, _ := imported(t, changeRequest(changes), base, Options{Partial: true}); !strings.Contains(fmt.Sprint(res.Findings), want) {
			t.Errorf("%s:\nunread %v, want %q", changes, res.Findings, want)
		}
	}
}

func TestFaultOfTheTextReachesTheChecker(t *testing.T) {
	base, text := rollCall(t)
	faulty := strings.NewReplacer("b) shall start timer TR2 (user's answer); and\n", "", `c) shall enter the "R3: asking the user" state; and`, "").Replace(text)
	res, saved := imported(t, file(faulty), base, Options{})
	if m := saved.Machines[0]; len(saved.Unread) > 0 || m.States[2].Unused == "" || m.Timers[1].Unused == "" || m.Timers[1].Default == 0 || len(res.Remarks) != 2 {
		t.Fatalf("remarks %v, table\n%s", res.Remarks, res.YAML)
	}
	if res, _ = imported(t, file(text), saveBase(t, string(res.YAML)), Options{}); strings.Contains(string(res.YAML), "unused") {
		t.Errorf("the marks outlive the fault:\n%s", res.YAML)
	}
}

func TestOverlapIsKeptAsAFault(t *testing.T) {
	base, _ := rollCall(t)
	res, saved := imported(t, changeRequest("7.2.3.9 New\n"+holdOffOpening+"\n1) shall enter state R3."), base, Options{Partial: true})
	if len(saved.Unread) > 0 || len(res.Faults) != 1 || !strings.Contains(fmt.Sprint(res.Remarks), "7.2.3.7 and 7.2.3.9 can both apply in R4") {
		t.Errorf("remarks %v, table\n%s", res.Remarks, res.YAML)
	}
}

func TestExceptionGoesBeforeRulesThatRepeatOneAnother(t *testing.T) {
	const opening = "When in state R2, upon expiry of timer TR1%s, the MCRoll client shall enter state R1.\n"
	text := "7.1 R1: idle\n7.2 R2: busy\n"
	for i, guard := range []string{"", " and timer TR2 is running", ""} {
		text += fmt.Sprintf("7.3.%d Rule\n"+opening, i+1, guard)
	}
	_, saved := imported(t, file(text), nil, Options{})
	if m := saved.Machines[0]; m.RulesUpon(m.Rules[0].Upon)[0].Clause != "7.3.2" {
		t.Errorf("got\n%s", rulesOf(saved))
	}
}

// A table that is imported with no vocabulary passes its own audit, and its text
// gives it back unchanged.
func TestImportIsItsOwnVocabulary(t *testing.T) {
	check := func(t *testing.T, f File, opts Options) {
		res, _ := imported(t, f, nil, opts)
		base := saveBase(t, string(res.YAML))
		if report := must(Audit(base, f, Options{}))(t); len(res.Findings)+len(report.Findings) > 0 {
			t.Errorf("unread %v, findings %v", res.Findings, report.Findings)
		}
		if again, _ := imported(t, f, base, Options{}); string(again.YAML) != string(res.YAML) {
			t.Errorf("got\n%s\nwant\n%s", again.YAML, res.YAML)
		}
	}
	eachText(t, func(t *testing.T, _ *Base, text string) { check(t, file(text), Options{}) })
	for _, clause := range []string{"8.1", "9.1"} {
		check(t, must(ReadFile("testdata/convoy.txt"))(t), Options{Clause: clause})
	}
}

func TestDeclarationsComeFromTheText(t *testing.T) {
	for _, clause := range []string{"8.1", "9.1"} {
		res, path := must(convoy(t).Import(nil, Options{Clause: clause}, Naming{Name: "convoy"}))(t), "testdata/convoy-"+clause+".yaml"
		if *update {
			must(0, os.WriteFile(path, res.YAML, 0o600))(t)
		}
		if want := strings.ReplaceAll(string(must(os.ReadFile(path))(t)), "\r", ""); string(res.YAML) != want {
			t.Errorf("%s is stale, or else wrong; -update rewrites it:\n%s", path, res.YAML)
		}
	}
}

func TestLaterVersionKeepsTheNames(t *testing.T) {
	text := string(must(os.ReadFile("testdata/convoy.txt"))(t))
	before := must(Import(file(text), nil, Options{Clause: "8.1"}, Naming{}))(t)
	text = strings.Replace(text, "1) shall store the value of the Convoy", "1) shall flash the lights of the trailer and store the value of the Convoy", 1)
	_, after := imported(t, file(text), nil, Options{Clause: "8.1", Earlier: before})
	if got := rulesOf(after); !strings.Contains(got, "[flash lights trailer store convoyID") || !strings.Contains(got, "[flash lights]") && !strings.Contains(got, "may flash lights,") {
		t.Errorf("got\n%s", got)
	}
}

func TestCRToACalculationChangesItsTerms(t *testing.T) {
	base := saveBase(t, string(must(convoy(t).Import(nil, Options{Clause: "8.1"}, Naming{}))(t).YAML))
	cr := file(`8.1.4.1 Beacon timer calculation
The MCRoad client shall set the TV1 (next beacon) timer as follows:
1) TV1 (next beacon) = the beacon interval * 2 seconds.`)
	if res, _ := imported(t, cr, base, Options{Partial: true}); !strings.Contains(string(res.YAML), "is: beaconInterval * 2}") || fmt.Sprint(res.Changed) != "[8.1.4.1]" {
		t.Errorf("changed %v in\n%s", res.Changed, res.YAML)
	}
	if f := must(Audit(base, cr, Options{Partial: true}))(t).Findings; len(f) != 1 {
		t.Errorf("got %v", f)
	}
}

func TestOneMachineOfAWholeSpecification(t *testing.T) {
	base, text := rollCall(t)
	whole := file("Foreword\nNo part may be copied.\n1 Scope\nA client may do much.\n" + specification(text, 3))
	if _, err := Import(whole, nil, Options{}, Naming{}); err == nil || !strings.Contains(err.Error(), "3 state machines") || !strings.Contains(err.Error(), "7.4        Off-network roll call") {
		t.Errorf("got %v", err)
	}
	res, saved := imported(t, whole, base, Options{})
	if rulesOf(saved) != rulesOf(base.Table) || len(res.Remarks) != 1 || !strings.Contains(res.Remarks[0].Text, "passed over") {
		t.Errorf("remarks %v, rules\n%s", res.Remarks, rulesOf(saved))
	}
	_, saved = imported(t, whole, base, Options{Clause: "7.4"})
	if rulesOf(saved) != strings.ReplaceAll(rulesOf(base.Table), "7.2", "7.4") || saved.Source.Clause != "7.4" || saved.Name == base.Name {
		t.Errorf("%s, %v:\n%s", saved.Name, saved.Source, rulesOf(saved))
	}
	if _, saved = imported(t, whole, base, Options{Clause: "7.2.3.7"}); rulesOf(saved) != rulesOf(base.Table) {
		t.Errorf("one clause replaced more than itself:\n%s", rulesOf(saved))
	}
}

func TestRefusals(t *testing.T) {
	base, text := rollCall(t)
	word := string(docxtest.File(docxtest.Body(text)))
	for _, c := range []struct {
		text string
		base *Base
		opts Options
		want string
	}{
		{"1 Scope\nThis is a study.", base, Options{}, "no procedures"},
		{"5.1 Flow\nThe steps are:\n1. The server may answer.", nil, Options{}, "no procedures"},
		{"5.5.1 Attach\nThe UE shall send a request.\nThe network may refuse it.\nThe UE shall then wait.", nil, Options{}, "running prose, as those of NAS and RRC are"},
		{"7.2.3.7 Void", base, Options{}, "--partial"},
		{text, nil, Options{Partial: true}, "need --like"},
		{text, base, Options{Clause: "7.20"}, "clause 7.20 has no procedure here; there are some in 7.2.3.1"},
		{text, base, Options{Machine: "eu"}, `did you mean "ue"`},
		{"8.1 Other\n" + giveUp, base, Options{Partial: true}, "changes nothing in clause 7.2"},
		{giveUp, base, Options{Partial: true}, "under no numbered heading"},
		{string(docxtest.Zip("clean.docx", word, "marked.docx", word)), base, Options{}, "doc/clean.docx, doc/marked.docx"},
		{text, saveBase(t, "format: 1\nname: x\nmachines: {ue: {states: [A], phrases: 'a [b'}}"), Options{}, "base.yaml:3:12: phrase"},
		{text, saveBase(t, "format: 1\nname: x\nmachines: {a: {states: [A]}, b: {states: [A]}}"), Options{}, "--machine (a, b)"},
	} {
		if _, err := Import(file(c.text), c.base, c.opts, Naming{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

// Every table can be a base, whatever it extends and however it is written.
func TestEveryBuiltinTableSurvivesAnEmptyChange(t *testing.T) {
	for _, name := range tablefile.Builtin() {
		base := must(LoadBase(name))(t)
		if len(base.own()) == 0 {
			continue
		}
		opts := Options{Partial: true, Clause: "99", Machine: base.Machines[0].Name}
		_, saved := imported(t, file("99.1 Void"), base, opts)
		if rulesOf(saved) != rulesOf(base.Table) || len(saved.Properties) != len(base.Properties) || len(saved.Worlds) != len(base.Worlds) ||
			len(saved.Harmless) != len(base.Harmless) || saved.Proposal != base.Proposal || saved.Name != name {
			t.Errorf("%s changed:\n%s", name, rulesOf(saved))
		}
	}
}

// FuzzImport requires a result to be a table that reads back, and one with
// nothing unread to pass its own audit, unless the text names a thing in two ways.
func FuzzImport(f *testing.F) {
	base, text := rollCall(f)
	for clause := range strings.SplitSeq(text, "\n7.2.3.") {
		f.Add("7.2.3."+clause, true)
		f.Add("7.2.3."+clause, false)
	}
	f.Fuzz(func(t *testing.T, text string, draft bool) {
		like, opts := base, Options{Partial: true}
		if draft {
			like, opts = nil, Options{}
		}
		if _, err := Import(file(text), like, opts, Naming{}); err != nil {
			if strings.Contains(err.Error(), "valid table") && !strings.Contains(err.Error(), "at most") {
				t.Fatal(err)
			}
			return
		}
		if res, saved := imported(t, file(text), like, opts); len(saved.Unread) == 0 && !strings.Contains(fmt.Sprint(res.Remarks), "is called") {
			if report := must(Audit(saveBase(t, string(res.YAML)), file(text), opts))(t); len(report.Findings) > 0 {
				t.Fatalf("%v\n%s", report.Findings, res.YAML)
			}
		}
	})
}

func TestNewTimerMayBeTitledLikeADuration(t *testing.T) {
	base, _ := rollCall(t)
	res, _ := imported(t, changeRequest("7.2.3.7 End\n"+holdOffOpening+"\n1) shall start timer TR9 (5s); and\n2) shall enter state R1."), base, Options{Partial: true})
	if !strings.Contains(string(res.YAML), "TR9: {purpose: 5s}") {
		t.Errorf("got\n%s", res.YAML)
	}
}
