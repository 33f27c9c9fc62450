package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// forgetful is Release 18 without the step that clears a waiting UE's call identifier.
const forgetful = `
format: 1
name: forgetful
extends: mcptt-broadcast
machines:
  ue:
    replace:
      - {clause: 10.3.2.4.13, in: B3, upon: receive END, if: END.callID == callID, shall: [stop TFB3], enter: B1}
`

func TestCheckJSON(t *testing.T) {
	stdout, _ := shall(t, 0, "check", "mcvideo-broadcast", "--world", "lossy", "--property", "call-id-cleared,single-transmitter", "--json")
	var report struct {
		Results []struct {
			World, Property, Verdict, Expected, Timing string
			Trace                                      []struct{ Actor, Event, Clause string }
		}
		Runs []struct {
			World               string
			States, Transitions int
			Seconds             float64
		}
	}
	if err := json.Unmarshal([]byte(stdout), &report); err != nil || len(report.Results) != 2 || len(report.Runs) != 1 {
		t.Fatalf("%v in %s", err, stdout)
	}
	holds, fails, run := report.Results[0], report.Results[1], report.Runs[0]
	if holds.Verdict != "holds" || fails.Verdict != "fails" || fails.Expected != "fails" || fails.Timing != "default" || len(fails.Trace) != 2 ||
		fails.Trace[1].Event != "user release" || fails.Trace[1].Clause != "9.4.2.4.7" || run.World != "lossy" || run.Transitions <= run.States {
		t.Errorf("got %s", stdout)
	}
}

func TestCheckFailsWhenAVerdictMovesEitherWay(t *testing.T) {
	dir := t.TempDir()
	junit, markdown := filepath.Join(dir, "report.xml"), filepath.Join(dir, "summary.md")
	stdout, _ := shall(t, 1, "check", testenv.File(t, "t.yaml", forgetful), "--world", "ideal", "--junit", junit, "--markdown", markdown)
	wantText(t, stdout, "2 UEs, 1 call each, 2 in flight per link", "FAILS, unexpectedly", "10.3.2.4.13", "1 UNEXPECTED")
	wantText(t, readFile(t, markdown), "| `call-id-cleared` | **FAILS, unexpectedly** |", "### `call-id-cleared` in ideal")
	var report struct {
		Cases []struct {
			Name    string  `xml:"name,attr"`
			Failure *string `xml:"failure"`
		} `xml:"testsuite>testcase"`
	}
	if err := xml.Unmarshal([]byte(readFile(t, junit)), &report); err != nil || len(report.Cases) < 9 {
		t.Fatalf("%d cases, %v", len(report.Cases), err)
	}
	for _, c := range report.Cases {
		if (c.Failure != nil) != (c.Name == "call-id-cleared") {
			t.Errorf("%s: failure %v", c.Name, c.Failure)
		}
	}
	stdout, _ = shall(t, 1, "check", "mcptt-broadcast", "--world", "ideal", "--ues", "1", "--property", "single-transmitter-per-group")
	wantText(t, stdout, "HOLDS, but is recorded as failing")
}

func TestCheckAtALimitIsInconclusive(t *testing.T) {
	stdout, _ := shall(t, 3, "check", "mcptt-broadcast", "--world", "lossy", "--max-states", "200")
	wantText(t, stdout, "200 states", "reached the limit on states", "inconclusive")
	if strings.Contains(stdout, "holds") {
		t.Errorf("something holds:\n%s", stdout)
	}
}

func TestSavedCounterexamplesReplay(t *testing.T) {
	dir := t.TempDir()
	shall(t, 0, "check", "mcvideo-broadcast", "--world", "lossy", "--save", dir)
	stem := filepath.Join(dir, "lossy.never-stranded")
	stdout, _ := shall(t, 0, "sim", "mcvideo-broadcast", stem+".yaml")
	wantText(t, stdout, "never-stranded")
	for _, format := range []string{".svg", ".mmd", ".msc"} {
		wantText(t, readFile(t, stem+format), "9.4.2.4.2")
	}
	shall(t, 1, "sim", "mcvideo-broadcast-aligned", stem+".yaml")
}

func TestCheckMutate(t *testing.T) {
	stdout, _ := shall(t, 1, "check", "mcptt-broadcast", "--mutate", "--world", "ideal", "--property", "call-id-cleared")
	wantText(t, stdout, "No property notices these", "10.3.2.4.1: delete set priority")
	if strings.Contains(stdout, "10.3.2.4.7: delete clear callID") {
		t.Errorf("call-id-cleared misses a deleted clear:\n%s", stdout)
	}
}

func TestCheckAndExportRefuseBadInput(t *testing.T) {
	mine := testenv.File(t, "notes.txt", "my notes")
	for args, want := range map[string]string{
		"check":                                            "usage: shall check TABLE",
		"check mcptt-broadcast --world losy":               `did you mean "lossy"`,
		"check mcptt-broadcast --property stuck":           `has no property "stuck"`,
		"check mcptt-broadcast --ues 0":                    "--ues 0: it must be at least 1",
		"check mcptt-broadcast --ues 16":                   "limit of 15 actors",
		"check mcptt-broadcast --max-memory big":           "give a size such as",
		"check mcptt-broadcast --world ideal --junit FILE": "not shall's to overwrite",
		"export":                         `the only one is "promela"`,
		"export promela mcptt-broadcast": "give --world and one of ideal, lossy",
		"export promela mcptt-broadcast --world ideal -o FILE": "not shall's to overwrite",
	} {
		fields := strings.Fields(args)
		if last := len(fields) - 1; fields[last] == "FILE" {
			fields[last] = mine
		}
		_, stderr := shall(t, 2, fields...)
		wantText(t, stderr, want)
	}
	wantText(t, readFile(t, mine), "my notes")
}

func TestExportSchemaAndVersion(t *testing.T) {
	stdout, _ := shall(t, 0, "export", "promela", "mcptt-broadcast", "--world", "lossy", "--ues", "3")
	wantText(t, stdout, "type_ue the_ue[3];", "10.3.2.4.13", "assert(holds_call_id_cleared)")
	if stdout, _ = shall(t, 0, "schema"); !json.Valid([]byte(stdout)) {
		t.Error("the schema is not JSON")
	}
	stdout, _ = shall(t, 0, "version")
	wantText(t, stdout, "shall version ", "table format 1")
}

func TestCompletion(t *testing.T) {
	stdout, _ := shall(t, 0, "__complete", "check", "mcptt-broadcast", "--world", "")
	wantText(t, stdout, "lossy\n", "collision\n")
	stdout, _ = shall(t, 0, "__complete", "check", "")
	wantText(t, stdout, "mcvideo-broadcast\n")
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		stdout, _ = shall(t, 0, "completion", shell)
		wantText(t, stdout, "__complete")
	}
}
