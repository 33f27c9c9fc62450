package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/text/transcribe"
)

const (
	rollCallText  = "../../docs/examples/roll-call.txt"
	rollCallTable = "../../docs/examples/roll-call.yaml"
	exampleCR     = "../../docs/examples/cr-reject.docx"
)

// editedCopy saves a copy of a file with the first of some text replaced.
func editedCopy(t *testing.T, from, to, was, now string) string {
	t.Helper()
	data, err := os.ReadFile(from)
	if err == nil {
		err = os.WriteFile(to, []byte(strings.Replace(string(data), was, now, 1)), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return to
}

func TestCRGoesThroughImportDiffAndCheck(t *testing.T) {
	revised := filepath.Join(t.TempDir(), "revised.yaml")
	out, _ := shall(t, 0, "import", exampleCR, "--like", "mcptt-broadcast", "--partial", "-o", revised)
	wantText(t, out, "nothing unread", "tracked changes accepted", "changed: 10.3.2.4.4\n")

	out, _ = shall(t, 1, "audit", "mcptt-broadcast", exampleCR, "--partial")
	wantText(t, out, `clause 10.3.2.4.4 after step 1): extra: the table has "start TFB1"`, "1 finding\n")
	shall(t, 0, "audit", revised, exampleCR, "--partial")

	out, _ = shall(t, 1, "diff", "mcptt-broadcast", revised, "--world", "ideal")
	wantText(t, out, "10.3.2.4.4", "start TFB1", "never-stranded")

	out, _ = shall(t, 1, "check", revised, "--world", "ideal", "--json")
	var report struct {
		Results []struct{ Property, Verdict, Expected string }
	}
	if err := json.Unmarshal([]byte(out), &report); err != nil {
		t.Fatal(err)
	}
	broken := false
	for _, r := range report.Results {
		broken = broken || r.Property == "never-stranded" && r.Verdict == "fails"
	}
	if !broken {
		t.Errorf("never-stranded does not fail:\n%s", out)
	}

	shall(t, 0, "import", exampleCR, "--like", "mcptt-broadcast", "--partial", "--original", "-o", revised)
	shall(t, 0, "diff", "mcptt-broadcast", revised, "--world", "ideal")
}

func TestUnreadStepMakesADraft(t *testing.T) {
	dir := t.TempDir()
	text := editedCopy(t, rollCallText, filepath.Join(dir, "new.txt"), "7) shall start", "7) shall not start")
	for _, like := range [][]string{{"--like", rollCallTable}, nil} {
		draft := filepath.Join(dir, "draft.yaml")
		out, _ := shall(t, 1, append([]string{"import", text, "-o", draft}, like...)...)
		wantText(t, out, `new.txt:47: clause 7.2.3.1 step 7): unread: it says "shall not"`, "1 unread: a prohibition\n")
		for _, args := range [][]string{{"check", draft}, {"gen", draft, "--out", filepath.Join(dir, "out")}} {
			_, stderr := shall(t, 2, args...)
			wantText(t, stderr, "clause 7.2.3.1 step 7")
		}
		out, _ = shall(t, 0, "show", draft)
		wantText(t, out, "R4", "TR3")
	}
}

func TestImportKeepsAnEditedTable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.yaml")
	shall(t, 0, "import", rollCallText, "-o", path)
	shall(t, 0, "import", rollCallText, "--like", rollCallTable, "-o", path)
	editedCopy(t, path, path, "default: 2s", "default: 3s")
	_, stderr := shall(t, 2, "import", rollCallText, "-o", path)
	wantText(t, stderr, "t.yaml", "overwrite")

	out, stderr := shall(t, 0, "import", rollCallText, "--like", path, "--name", "again")
	wantText(t, out, "name: again\n", "default: 3s")
	wantText(t, stderr, "again: 55 steps in 9 clauses, nothing unread")
}

func TestAuditWithItsArgumentsSwapped(t *testing.T) {
	_, stderr := shall(t, 2, "audit", rollCallText, rollCallTable)
	wantText(t, stderr, "the table comes first")
}

func TestAuditJSON(t *testing.T) {
	text := editedCopy(t, rollCallText, filepath.Join(t.TempDir(), "new.txt"), "7) shall start", "7) shall stop")
	out, _ := shall(t, 1, "audit", rollCallTable, text, "--json")
	var report transcribe.Report
	if err := json.Unmarshal([]byte(out), &report); err != nil {
		t.Fatal(err)
	}
	if f := report.Findings; len(f) != 1 || f[0].Kind != transcribe.Altered || f[0].Clause != "7.2.3.1" || f[0].Step != "7)" {
		t.Errorf("got %s", out)
	}
}

func TestDraftIsResolvedByASecondImport(t *testing.T) {
	dir := t.TempDir()
	draft, revised := filepath.Join(dir, "draft.yaml"), filepath.Join(dir, "revised.yaml")
	importLike := func(exit int, like, out string) (string, string) {
		return shall(t, exit, "import", "../../docs/examples/cr-remind.txt", "--like", like, "--partial", "-o", out)
	}
	out, _ := importLike(1, "mcptt-broadcast", draft)
	wantText(t, out, "under effects:", "under terms:")
	editedCopy(t, draft, draft, "    effects:\n", "    effects:\n      remind user: {phrases: play a reminder tone}\n")
	editedCopy(t, draft, draft, "    config:\n", "    questions: {late: {type: bool, phrases: timer TFB3 is about to expire}}\n    config:\n")
	_, stderr := importLike(2, draft, draft)
	wantText(t, stderr, "give -o a new file")
	importLike(0, draft, revised)
	text := readFile(t, revised)
	if strings.Count(text, "revised by cr-remind.txt") != 1 || strings.Count(text, "Revised by import") != 1 {
		t.Errorf("the CR is not named once in the version and once in the notes:\n%.600s", text)
	}
	_, stderr = shall(t, 0, "gen", revised, "--out", dir, "--no-diagrams")
	wantText(t, stderr, "timer TFB4 has no default")
}

func TestImportCountsAsJSON(t *testing.T) {
	dir := t.TempDir()
	text := editedCopy(t, rollCallText, filepath.Join(dir, "new.txt"), "7) shall start", "7) shall not start")
	out, _ := shall(t, 1, "import", text, "--clause", "7.2", "-o", filepath.Join(dir, "t.yaml"), "--json")
	if got := strings.Join(strings.Fields(out), " "); got != `{ "clause": "7.2", "steps": 55, "read": 52, "delegated": 2, "unread": 1 }` {
		t.Errorf("got %s", got)
	}
}

func TestImportedTableNeedsNoEditing(t *testing.T) {
	dir := t.TempDir()
	table := filepath.Join(dir, "roll.yaml")
	shall(t, 0, "import", rollCallText, "-o", table)
	shall(t, 0, "audit", table, rollCallText)
	shall(t, 0, "gen", table, "--out", dir, "--no-diagrams")
	out, _ := shall(t, 0, "check", table)
	wantText(t, out, "every-rule-fires")
}
