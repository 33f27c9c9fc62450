package main

import (
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func TestReviewWritesAPageAndReplacesOnlyItsOwn(t *testing.T) {
	page := filepath.Join(t.TempDir(), "new folder", "page.html")
	stdout, _ := shall(t, 0, "review", "mcvideo-broadcast", "--world", "ideal", "-o", page)
	wantText(t, stdout, "wrote "+page, "fail as recorded")
	text := testenv.File(t, "clause.txt", "10.3.2.4.4 Turning a call down\n\nWhen in the \"B3\" state, upon a shake of the head, the client:\n\n1) shall fall silent.\n")
	shall(t, 0, "review", "mcptt-broadcast", "--against", "mcvideo-broadcast", "--text", text, "--world", "ideal", "-o", page)
	wantText(t, readFile(t, page), "Changes since 3GPP TS 24.281", "shall fall silent", "has no clause with this number")

	mine := testenv.File(t, "mine.html", "<p>minutes")
	_, stderr := shall(t, 2, "review", testenv.Draft(t), "-o", mine)
	wantText(t, stderr+readFile(t, mine), "not shall's to overwrite", "<p>minutes")
	_, stderr = shall(t, 2, "review", "mcvideo-broadcast", "--text", text, "-o", page)
	wantText(t, stderr, "has none of the clauses")
	_, stderr = shall(t, 2, "review", "mcvideo-broadcast")
	wantText(t, stderr, "-o FILE.html")
}

func TestReviewNeverCallsAnUnfinishedCheckAProof(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.html")
	shall(t, 3, "review", "mcptt-broadcast", "--world", "ideal", "--ues", "1", "--max-states", "2", "-o", page)
	wantText(t, readFile(t, page), "the check is not complete", "Only some orders of events were tried")
	stdout, _ := shall(t, 0, "review", testenv.Draft(t), "-o", page)
	wantText(t, stdout+readFile(t, page), "a draft, not checked", "Not checked: this is a draft")
}

func TestReviewTakesACRAsItComes(t *testing.T) {
	const cr = "../../docs/examples/cr-reject.docx"
	page := filepath.Join(t.TempDir(), "cr.HTML")
	const procedure = "\n\nWhen in the \"B3\" state, upon a nod, the client:\n\n1) shall "
	text := testenv.File(t, "a, b.txt", "10.3.2.4.3 Yes"+procedure+"listen closely.\n\n10.3.2.4.4 No"+procedure+"be superseded.\n")
	stdout, _ := shall(t, 0, "review", cr, "--against", "mcptt-broadcast", "--text", text, "--world", "ideal", "-o", page)
	wantText(t, stdout, "changed: 10.3.2.4.4", "stay as in mcptt-broadcast", "1 UNEXPECTED")
	html := readFile(t, page)
	wantText(t, html, "revised by cr-reject.docx", "− start TFB1", "shall listen closely", "broken by the changes")
	if strings.Contains(html, "be superseded") {
		t.Error("the specification's wording is shown for the clause that the CR rewrites")
	}
	_, change, _ := strings.Cut(html, `id="change/10.3.2.4.4"`)
	change, _, _ = strings.Cut(change, "</article>")
	wantText(t, change, `<blockquote class="wording">`)

	stdout, _ = shall(t, 0, "review", "../../docs/examples/cr-remind.txt", "--against", "mcptt-broadcast", "-o", page)
	wantText(t, stdout, "1 unread", "For verdicts", "a draft, not checked")

	_, stderr := shall(t, 2, "review", cr, "-o", page)
	wantText(t, stderr, "--against TABLE")
	_, stderr = shall(t, 2, "review", cr, "--against", "mcvideo-broadcast", "-o", page)
	wantText(t, stderr, "changes nothing in clause 9.4")
	if _, stderr = shall(t, 2, "review", testenv.File(t, "empty.txt", ""), "--against", "mcptt-broadcast", "-o", page); strings.Contains(stderr, "--clause") {
		t.Errorf("idle advice: %s", stderr)
	}
	stdout, _ = shall(t, 1, "diff", "mcptt-broadcast", cr, "--world", "ideal")
	wantText(t, stdout, "- start TFB1")
	_, stderr = shall(t, 2, "review", "mcptt-broadcast", "-o", page+".pdf")
	wantText(t, stderr, "end its name in .html")
}
