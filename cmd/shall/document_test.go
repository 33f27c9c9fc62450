package main

import (
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/text/docfile/docxtest"
)

// pager is a machine of clause 7.1, and with its numbers changed, of others.
const pager = `7.1 Paging
7.1.1 States
7.1.1.1 R1: at rest
This state is the start state.
7.1.1.2 R2: ringing
7.1.2 Procedures
7.1.2.1 A page arrives
When in the "R1: at rest" state, upon receiving a PAGE REQUEST message, the MCPage client:
1) shall start timer TR1 (ring); and
2) shall enter the "R2: ringing" state.
7.1.2.2 The ringing ends
When in the "R2: ringing" state, upon expiry of timer TR1 (ring), the MCPage client:
1) shall enter the "R1: at rest" state.
`

func pagerSpec(t *testing.T) string {
	t.Helper()
	second := strings.NewReplacer("7.1", "7.2", "Paging", "Waking", "R1", "W1", "R2", "W2", "PAGE", "WAKE").Replace(pager)
	body := docxtest.Body("3GPP TS 99.100 V18.4.0 (2031-09)\n6.1 Colour\nThe pager is grey.\n"+pager+second+"9.1 Timers") +
		docxtest.Table("Timer|Timer value", "TR1 (ring)|Default value: 4 seconds", "TW1 (ring)|Default value: 9 seconds")
	return testenv.File(t, "99100-i40.zip", string(docxtest.Zip("99100-i40.docx", string(docxtest.File(body)))))
}

func TestDocumentStandsForATable(t *testing.T) {
	spec := pagerSpec(t)
	_, stderr := shall(t, 2, "show", spec)
	wantText(t, stderr, "--clause", "7.1", "Waking")
	stdout, _ := shall(t, 0, "show", spec, "--clause", "7.2")
	wantText(t, stdout, "W2", "7.2.2.1")
	picture := filepath.Join(t.TempDir(), "pager.mmd")
	shall(t, 0, "draw", spec, "--clause", "7.1", "-o", picture)
	wantText(t, readFile(t, picture), "expiry TR1")
	_, stderr = shall(t, 2, "show", "mcptt-broadcast", "--clause", "7.1")
	wantText(t, stderr, "is a table")
	_, stderr = shall(t, 2, "check", testenv.File(t, "odd.txt", strings.Replace(pager, "start timer", "halve timer", 1)))
	wantText(t, stderr, "needs every step", "shall import")
}
