package main

import (
	"os"
	"path/filepath"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func TestBuildWritesEverythingEvenWhenAVerdictMoves(t *testing.T) {
	out := filepath.Join(t.TempDir(), "my öutput")
	stdout, _ := shall(t, 1, "build", testenv.File(t, "t.yaml", forgetful), "--out", out)
	wantText(t, stdout, "call-id-cleared  FAILS, unexpectedly", "10.3.2.4.13", "5 UNEXPECTED", filepath.Join(out, "index.html"))
	for path, want := range map[string]string{
		"index.html": "review/forgetful.html", "review/forgetful.html": "call-id-cleared",
		"diagrams/forgetful/ue.svg": "10.3.2.4", "diagrams/forgetful/ue.png": "PNG",
	} {
		wantText(t, readFile(t, filepath.Join(out, path)), want)
	}
	if files, _ := filepath.Glob(filepath.Join(out, "go", "forgetful", "*.go")); len(files) == 0 {
		t.Error("no Go")
	}
}

func TestBuildSkipsLongWorldsAndSaysSo(t *testing.T) {
	out, table := t.TempDir(), testenv.File(t, "t.yaml", `{format: 1, name: lamp, machines: {m: {states: [S], inputs: [go], rules: [{clause: "1", in: S, upon: user go}]}},
  worlds: {ideal: {actors: {m: {}}}, crowd: {long: true, actors: {m: {count: 9}}}}}`)
	stdout, _ := shall(t, 0, "build", table, "--out", out)
	wantText(t, stdout, "lamp   1 ", "Skipped, as long", "lamp: crowd")
	wantText(t, readFile(t, filepath.Join(out, "review", "lamp.html")), "Left out as too long to check here: crowd.")
}

func TestBuildKeepsAFileThatIsNotItsOwn(t *testing.T) {
	mine := testenv.File(t, "index.html", "my home page")
	_, stderr := shall(t, 2, "build", "mcvideo-group-setup", "--out", filepath.Dir(mine))
	wantText(t, stderr, "index.html", "not shall's to overwrite")
	wantText(t, readFile(t, mine), "my home page")
	if err := os.Remove(mine); err != nil {
		t.Fatal(err)
	}
	stdout, _ := shall(t, 0, "build", "mcvideo-group-setup", "--out", filepath.Dir(mine))
	wantText(t, stdout, "mcvideo-group-setup", " hold")
}
