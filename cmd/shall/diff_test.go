package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func TestDiffOfEqualTablesIsEmpty(t *testing.T) {
	out, _ := shall(t, 0, "diff", "mcptt-broadcast", "../../spec/mcptt-broadcast.yaml")
	wantText(t, out, "no differences")
	out, _ = shall(t, 0, "diff", "mcptt-broadcast", "mcptt-broadcast", "--json")
	wantText(t, out, `"changes": []`)
	_, stderr := shall(t, 2, "diff", "mcptt-broadcast", "mcvideo-broadcast", "--world", "losy")
	wantText(t, stderr, `did you mean "lossy"?`)
}

func TestDiffFormats(t *testing.T) {
	args := []string{"diff", "mcvideo-broadcast", "mcptt-broadcast", "--world", "ideal"}
	out, _ := shall(t, 1, args...)
	wantText(t, out, "changed 10.3.2.4.4, was 9.4.2.4.4", "  + start TFB1", "repaired  never-stranded")
	out, _ = shall(t, 1, append(args, "--markdown")...)
	wantText(t, out, "| 10.3.2.4.4 | changed | adds start TFB1 | differs at event 2 |")
	out, _ = shall(t, 1, append(args, "--json")...)
	var report struct {
		Changes []struct{ Kind, Clause string }
	}
	if err := json.Unmarshal([]byte(out), &report); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range report.Changes {
		got = append(got, c.Kind[:1]+strings.TrimPrefix(c.Clause, "10.3.2.4"))
	}
	if text := strings.Join(got, " "); text != "c.1 c.2 c.4 c.5 c.7 c.8 c.11 c.11 a.12 a.13 a.14.1 a.14.2 a.14.3" {
		t.Errorf("changes: %s", text)
	}
}

func TestDiffDrawsEachMachineThatChanged(t *testing.T) {
	old := testenv.Auction(t)
	now := testenv.File(t, "new.yaml", strings.NewReplacer("cheer, stop TB", "stop TB, cheer", "add sender to seen, ", "").Replace(readText(t, old)))
	dir := t.TempDir()
	_, stderr := shall(t, 1, "diff", old, now, "--world", "ideal", "--diagram", filepath.Join(dir, "changes.mmd"))
	wantText(t, stderr, "changes.mmd shows machine bidder", "changes.desk.mmd shows machine desk")
	wantText(t, readText(t, filepath.Join(dir, "changes.mmd")), "Δ receive SOLD")
	wantText(t, readText(t, filepath.Join(dir, "changes.desk.mmd")), "Δ receive BID")
}
