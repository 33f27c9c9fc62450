package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/docfile/docxtest"
	"example.com/shall/internal/text/outline"
)

// crFile writes a CR with a cover, whose changes are the XML of a body.
func crFile(t testing.TB, spec, version string, changes ...string) string {
	t.Helper()
	cover := docxtest.Table("CHANGE REQUEST", spec+"|CR|0007|rev|-|Current version:|"+version, "Title:|Quieter")
	path := filepath.Join(t.TempDir(), "cr.docx")
	body := cover + docxtest.Body("* * * First Change * * *") + strings.Join(changes, docxtest.Body("* * * Next Change * * *"))
	if err := os.WriteFile(path, docxtest.File(body), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// arrival is the clause of pager that starts the timer, with some words replaced.
func arrival(pairs ...string) string {
	clause := pager[strings.Index(pager, "7.1.2.1"):strings.Index(pager, "7.1.2.2")]
	return docxtest.Body(strings.NewReplacer(pairs...).Replace(clause))
}

func TestDiffAppliesACRToItsSpecification(t *testing.T) {
	spec := pagerSpec(t)
	stop := arrival("start timer", "[-start-]{+stop+} timer")
	for name, c := range map[string]struct {
		version string
		changes []string
		want    []string
	}{
		"a step":         {"18.4.0", []string{stop}, []string{"CR 0007: Quieter", "- 1) start TR1", "+ 1) stop TR1", "1 state machine touched (7.1)"}},
		"an unread step": {"18.4.0", []string{arrival("start timer", "[-start-]{+halve+} timer")}, []string{"+ 1) shall halve timer TR1", "unread, so compared as text", "1 changed step unread"}},
		"only a gloss":   {"18.4.0", []string{arrival("(ring)", "([-ring-]{+bell+})")}, []string{"+ 1) shall start timer TR1 (bell)", "touched (7.1)"}},
		"two machines": {"18.4.0", []string{stop, docxtest.Body("7.2.2.2 [-The ringing ends-]{+Void+}")},
			[]string{"removed text 7.2.2.2", "2 state machines touched (7.1, 7.2)", "faults brought"}},
		"a timer's table": {"18.4.0", []string{docxtest.Body("9.1 Timers") + docxtest.Table("Timer|Timer value", "TR1 (ring)|Default value: [-4-]{+5+} seconds", "...|")},
			[]string{"changed timer TR1", "1 state machine touched (7.1)"}},
		"a faulty table": {"18.4.0", []string{docxtest.Body("9.1 Timers") + docxtest.Table("Timer|Timer value", "TR1 (ring)|Default value: 4 seconds{+ Maximum value: 1 second+}", "...|")},
			[]string{"above its maximum", "1 fault brought"}},
		"no machine":      {"18.4.0", []string{docxtest.Body("6.1 Colour\nThe pager is [-grey-]{+red+}.")}, []string{"+ The pager is red.", "no state machine is touched"}},
		"an older cover":  {"17.1.0", []string{stop}, []string{"written against another version: its cover says V17.1.0"}},
		"an older clause": {"18.4.0", []string{arrival("start timer", "[-start-]{+stop+} timer", "PAGE REQUEST", "PAGE")}, []string{"another version", "Not applied", "+ 1) stop TR1"}},
	} {
		t.Run(name, func(t *testing.T) {
			stdout, _ := shall(t, 1, "diff", spec, crFile(t, "99.100", c.version, c.changes...))
			wantText(t, stdout, c.want...)
			if warned := strings.Contains(stdout, "warning:"); warned != strings.Contains(name, "older") && name != "two machines" {
				t.Errorf("warned: %v\n%s", warned, stdout)
			}
		})
	}
	stdout, _ := shall(t, 0, "diff", spec, crFile(t, "99.100", "18.4.0", arrival()))
	wantText(t, stdout, "no differences")
	_, stderr := shall(t, 2, "diff", spec, crFile(t, "99.200", "18.4.0", stop))
	wantText(t, stderr, "changes TS 99.200")
	_, stderr = shall(t, 2, "diff", crFile(t, "99.100", "18.4.0", stop), spec)
	wantText(t, stderr, "is a CR")
}

func TestDiffOfDocumentsInEachFormat(t *testing.T) {
	spec, picture := pagerSpec(t), filepath.Join(t.TempDir(), "changes.mmd")
	cr := crFile(t, "99.100", "18.4.0", arrival(`"R2: ringing"`, `[-"R2: ringing"-]{+"R1: at rest"+}`), docxtest.Body("6.1 Colour\nThe pager is [-grey-]{+<b>+}."))
	stdout, _ := shall(t, 1, "diff", spec, cr, "--json", "--diagram", picture)
	var report struct {
		Changes, Text []struct{ Kind, Clause string }
		Machines      []struct{ Clause string }
	}
	if err := json.Unmarshal([]byte(stdout), &report); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(report); got != "{[{changed 7.1.2.1} {changed 6.1}] [{changed 6.1} {changed 7.1.2.1}] [{7.1}]}" {
		t.Errorf("got %s", got)
	}
	wantText(t, readFile(t, picture), "7.1.2.1")
	stdout, _ = shall(t, 1, "diff", spec, cr, "--markdown", "--clause", "7.1")
	wantText(t, stdout, "## State machine 7.1", "```diff", "1 more clause differs outside --clause")

	page := filepath.Join(t.TempDir(), "cr.html")
	shall(t, 0, "review", cr, "--against", spec, "-o", page)
	wantText(t, readFile(t, page), "<del>R2", "<ins>R1", "<svg", "&lt;b&gt;", "Faults brought", "Not touched: the machine of clause 7.2")
}

func TestDiffOfTwoVersions(t *testing.T) {
	old := testenv.File(t, "old.txt", pager)
	stdout, _ := shall(t, 1, "diff", old, testenv.File(t, "new.txt", strings.Replace(pager, "7.1.2.2", "7.1.2.3", 1)))
	wantText(t, stdout, "renumbered text 7.1.2.3, was 7.1.2.2", "read as the same rules")
	shall(t, 0, "diff", old, old)
}

func TestReviewOfASpecificationHasEveryMachine(t *testing.T) {
	spec, page := pagerSpec(t), filepath.Join(t.TempDir(), "spec.html")
	stdout, _ := shall(t, 0, "review", spec, "-o", page)
	wantText(t, stdout+readFile(t, page), "2 state machines", `id="machine/7.1"`, `id="machine/7.2"`, "start TW1")
	shall(t, 0, "review", spec, "--clause", "7.2", "-o", page)
	wantText(t, readFile(t, page), "Every event in every state", "WAKE REQUEST")
}

// publishedCR makes a CR of a clause of one of 3GPP's files, in which the first
// step that starts a timer is deleted.
func publishedCR(t testing.TB, file, clause string) (spec, cr string) {
	t.Helper()
	if os.Getenv("SHALL_SOURCES") == "" {
		t.Skip("SHALL_SOURCES is not set")
	}
	spec = filepath.Join(os.Getenv("SHALL_SOURCES"), "..", "specs", file)
	docs, err := docfile.ReadFile(spec, docfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	clauses := outline.Parse(docs[0].Paragraphs)
	c := clauses[slices.IndexFunc(clauses, func(c outline.Clause) bool { return c.Number == clause })]
	lines := []string{c.Number + " " + c.Title}
	for _, p := range c.Paragraphs() {
		lines = append(lines, strings.TrimSpace(p.Label+" "+p.Text))
	}
	i := slices.IndexFunc(lines, func(l string) bool { return strings.Contains(l, "start timer") })
	lines[i] = "[-" + lines[i] + "-]"
	return spec, crFile(t, docs[0].Cover.Spec, docs[0].Cover.Version, docxtest.Body(strings.Join(lines, "\n")))
}

func TestCRToAPublishedSpecification(t *testing.T) {
	spec, cr := publishedCR(t, "24379-i50.docx", "10.3.2.4.4")
	stdout, _ := shall(t, 1, "diff", spec, cr, "--world", "ideal", "--max-states", "100000")
	wantText(t, stdout, "- 2) start TFB1", "properties of mcptt-broadcast", "never-stranded is broken in ideal", "1 clause differs; 1 state machine touched (10.3.2)")
	if strings.Contains(stdout, "warning:") {
		t.Errorf("a warning, though the CR is of this version:\n%s", stdout)
	}
}

func benchmarkReview(b *testing.B, spec, cr string) {
	page := filepath.Join(b.TempDir(), "cr.html")
	b.ReportAllocs()
	for b.Loop() {
		root := newRoot()
		root.SetOut(io.Discard)
		root.SetArgs([]string{"review", cr, "--against", spec, "-o", page})
		if err := root.ExecuteContext(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkCRToPage takes a CR and a whole published specification to the page.
func BenchmarkCRToPage(b *testing.B) {
	for file, clause := range map[string]string{"24379-i50.docx": "10.3.2.4.4", "24380-i40.docx": "7.2.3.4.6"} {
		b.Run(file, func(b *testing.B) {
			spec, cr := publishedCR(b, file, clause)
			benchmarkReview(b, spec, cr)
		})
	}
}

// BenchmarkCRToPageBySize does so on a specification, and on one ten times as long.
func BenchmarkCRToPageBySize(b *testing.B) {
	cr := crFile(b, "99.100", "18.4.0", arrival("start timer", "[-start-]{+stop+} timer"))
	for _, machines := range []int{90, 900} {
		var text strings.Builder
		for i := range machines {
			text.WriteString(strings.ReplaceAll(pager, "7.1", fmt.Sprint("7.", i+1)))
		}
		spec := filepath.Join(b.TempDir(), "spec.docx")
		if err := os.WriteFile(spec, docxtest.File(docxtest.Body(text.String())), 0o600); err != nil {
			b.Fatal(err)
		}
		b.Run(fmt.Sprint(machines, "-machines"), func(b *testing.B) { benchmarkReview(b, spec, cr) })
	}
}
