package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func TestSimPlaysListsAndFails(t *testing.T) {
	out, _ := shall(t, 0, "sim", "mcptt-broadcast")
	wantText(t, out, "reject ", "A user rejects a call")
	out, _ = shall(t, 0, "sim", "mcptt-broadcast", "reject")
	wantText(t, out, "1s  bob    user reject", "B3 -> B4", "10.3.2.4.4")
	out, _ = shall(t, 0, "sim", "mcptt-broadcast", "--all")
	wantText(t, out, "accept: 3 events", "reject: ")
	out, _ = shall(t, 1, "sim", "mcvideo-broadcast", "join", "mcptt-broadcast/reject")
	wantText(t, out, "join: 2 events", "FAILED", "but found stop TFB3")

	bad := testenv.File(t, "bad.yaml", "format: 1\nsteps:\n  - ue1 user initiat\n")
	_, stderr := shall(t, 2, "sim", "mcptt-broadcast", bad, "rejetc")
	wantText(t, stderr, "bad.yaml:3:14: ", `did you mean "initiate"?`, `did you mean "reject"?`)
	_, stderr = shall(t, 2, "sim", testenv.Auction(t))
	wantText(t, stderr, "no built-in scenarios")
	out, _ = shall(t, 3, "sim", "mcptt-broadcast", testenv.File(t, "held.yaml", "format: 1\ntimers: {TFB2: 1ms}\nsteps: [hold, ue1 user initiate, wait 2s]\n"))
	wantText(t, out, "limit of 1000 messages")
}

func TestSimJSON(t *testing.T) {
	out, _ := shall(t, 0, "sim", "mcvideo-broadcast", "reject", "--json")
	var report struct {
		Passed bool
		Events []struct {
			Seconds                     float64
			Actor, Event, Clause, State string
		}
		Broken []struct{ Property string }
	}
	if err := json.Unmarshal([]byte(out), &report); err != nil {
		t.Fatal(err)
	}
	if e := report.Events[2]; !report.Passed || len(report.Broken) == 0 || e.Seconds != 1 || e.Actor != "bob" || e.Event != "user reject" || e.Clause != "9.4.2.4.4" || e.State != "B4" {
		t.Errorf("%+v", report)
	}
}

// readText returns a file that a command should have written.
func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestSimChart(t *testing.T) {
	for ending, want := range map[string]string{".svg": "<svg", ".mmd": "sequenceDiagram", ".msc": "alice"} {
		path := filepath.Join(t.TempDir(), "chart"+ending)
		shall(t, 0, "sim", "mcvideo-broadcast", "reject", "--chart", path)
		wantText(t, readText(t, path), want, "9.4.2.4.4", "never-stranded")
	}
	mine := testenv.File(t, "mine.svg", "a drawing of my own")
	shall(t, 2, "sim", "mcptt-broadcast", "reject", "--chart", mine)
	wantText(t, readText(t, mine), "a drawing of my own")
	_, stderr := shall(t, 2, "sim", "mcptt-broadcast", "--all", "--chart", mine)
	wantText(t, stderr, "one scenario")
	long := testenv.File(t, "long.yaml", "format: 1\nsteps: [ue1 user initiate, wait 1h]\n")
	_, stderr = shall(t, 2, "sim", "mcvideo-broadcast", long, "--chart", mine)
	wantText(t, stderr, "limit of 500")
}
