package revision

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/docfile/docxtest"
	"example.com/shall/internal/text/outline"
)

func fileOf(t *testing.T, name string, data []byte) *File {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	f, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func word(text string) string { return string(docxtest.File(docxtest.Body(text))) }

func TestArchivesOfPartsAndOfSeveralCRs(t *testing.T) {
	spec := fileOf(t, "spec.zip", docxtest.Zip("2_rest.docx", word("6.2 Size\nIt is small."), "1_cover.docx", word("3GPP TS 99.100 V18.4.0\n6.1 Colour\nIt is grey.")))
	cr := func(version, change string) string {
		return word("Spec: 3GPP TS 99.100 v" + version + "\n* * * First Change * * *\n" + change)
	}
	pack := fileOf(t, "pack.zip", docxtest.Zip("a.docx", cr("18.4.0", "6.1 Colour\nIt is [-grey-]{+red+}."), "b.docx", cr("18.4.0", "6.2 Size\nIt is [-small-]{+big+}."),
		"mirror.docx", cr("17.2.0", "6.1 Colour\nIt is [-grey-]{+blue+}."), "minutes.docx", word("1 Opening\nAll agreed.")))
	r, err := Compare(t.Context(), spec, pack, Options{})
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	r.WriteText(&b)
	if got := b.String(); !strings.Contains(got, "+ It is red.") || !strings.Contains(got, "+ It is big.") || strings.Contains(got, "blue") || !strings.Contains(got, "minutes.docx, mirror.docx") {
		t.Errorf("got\n%s", got)
	}
}

func TestFaultThatOnlyMovesIsNotNew(t *testing.T) {
	unset := func(clause string) Fault { return Fault{Clause: clause, Kind: "unset", Text: "X is not set"} }
	old := []Fault{{Clause: "7.1", Kind: "gap", Text: "step 3) follows step 1)"}, unset("7.2")}
	now := []Fault{{Clause: "7.4", Kind: "gap", Text: "step 4) follows step 2)"}, unset("7.3"), unset("7.2")}
	if brought, mended := lacking(now, old), lacking(old, now); len(brought) != 1 || brought[0].Clause != "7.3" || len(mended) > 0 {
		t.Errorf("brought %v, mended %v", brought, mended)
	}
}

// A CR that stops a timer in place of starting it changes the rules of that clause
// and of no other, in each machine of 3GPP's files.
func TestOneStepOfEachPublishedMachine(t *testing.T) {
	if os.Getenv("SHALL_SOURCES") == "" || os.Getenv("SHALL_LONG") == "" {
		t.Skip("SHALL_SOURCES and SHALL_LONG are not both set")
	}
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("SHALL_SOURCES"), "..", "specs", "*.docx"))
	for _, path := range paths {
		spec, err := Open(path)
		if err != nil {
			t.Fatal(err)
		}
		text := newText(spec.whole())
		for _, e := range text.extents {
			i := slices.IndexFunc(text.Clauses, func(c outline.Clause) bool {
				return e.holds(c.Number) && slices.ContainsFunc(c.Paragraphs(), startsTimer)
			})
			if i >= 0 {
				t.Run(fmt.Sprint(filepath.Base(path), "/", text.Clauses[i].Number), func(t *testing.T) { stopForStart(t, spec, text.Clauses[i]) })
			}
		}
	}
}

func startsTimer(p docfile.Paragraph) bool {
	return strings.HasPrefix(p.Text, "shall start timer") && !strings.Contains(p.Text, "value")
}

func stopForStart(t *testing.T, spec *File, c outline.Clause) {
	lines := []string{"* * * First Change * * *", c.Number + " " + c.Title}
	at := slices.IndexFunc(c.Paragraphs(), startsTimer)
	for i, p := range c.Paragraphs() {
		if i == at {
			p.Text = strings.Replace(p.Text, "start", "[-start-]{+stop+}", 1)
		}
		lines = append(lines, strings.TrimSpace(p.Label+" "+p.Text))
	}
	r, err := Compare(t.Context(), spec, fileOf(t, "cr.docx", []byte(word(strings.Join(lines, "\n")))), Options{Options: diff.Options{MaxStates: 100}})
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Machines) != 1 || len(r.Clauses()) != 1 || r.Warnings != nil || r.Machines[0].Diff == nil {
		t.Fatalf("%s; warnings %v", r.Summary(), r.Warnings)
	}
	m := r.Machines[0]
	if m.Diff.Rules == nil || slices.ContainsFunc(m.Diff.Rules, func(rule *diff.Change) bool { return rule.Clause != c.Number }) {
		t.Errorf("rules: %s", m.Summary())
	}
}
