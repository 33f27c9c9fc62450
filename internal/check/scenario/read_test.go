package scenario

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/spec"
)

func TestEveryMistakeIsReportedAtOnce(t *testing.T) {
	_, err := Load(testenv.Table(t, broadcast), "testdata/mistakes.yaml")
	if err == nil {
		t.Fatal("no error")
	}
	wantGolden(t, filepath.Join("testdata", "mistakes.txt"), err.Error()+"\n")
}

func TestMistakesInTheHead(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "the file is empty",
		"- wait 1s":                          "expected a mapping",
		"steps: []":                          `needs "format"`,
		"format: 1":                          `needs "steps"`,
		"format: 2\nnovel: 1":                `s.yaml:1:9: this shall reads scenarios of format 1, not "2"`,
		"format: 1\nmachines: {}":            "this is a table, not a scenario",
		"format: 1\nworld: losy\nsteps: []":  `s.yaml:2:8: unknown world "losy"; did you mean "lossy"?`,
		"format: 1\nues: 16\nsteps: []":      "s.yaml:2:6: expected a whole number from 1 to 15",
		"format: 1\nworld: {network: [eco]}": `s.yaml:2:19: unknown network fault "eco"; did you mean "echo"?`,
		"format: 1\nworld: {actors: {a: ue}}\nues: 2\nsteps: []": "s.yaml:3:6: world custom names its 1 actors one by one",
	} {
		if _, err := Parse(testenv.Table(t, broadcast), "s.yaml", []byte(text)); err == nil {
			t.Errorf("%q was accepted", text)
		} else {
			wantIn(t, err.Error(), want)
		}
	}
}

func TestLoad(t *testing.T) {
	draft := testenv.Table(t, "mcvideo-broadcast")
	if run := playBuiltin(t, draft, broadcast+"/reject"); !run.Failed() {
		t.Error("the draft meets Release 18's scenario")
	} else {
		wantIn(t, timelineOf(run), "(written for mcptt-broadcast)", "expected bob did stop TFB3, start TFB1, but found stop TFB3")
	}
	t.Chdir(filepath.Dir(testenv.File(t, "mine.yaml", "")))
	for arg, want := range map[string]string{
		"rejetc": `did you mean "reject"?`, "mine": `did you mean "mine.yaml"?`, "gone.yaml": "gone.yaml: ", "mcptt-broadcast/rejetc": `did you mean "reject"?`,
	} {
		if _, err := Load(draft, arg); err == nil {
			t.Errorf("%s was found", arg)
		} else {
			wantIn(t, err.Error(), want)
		}
	}
}

func FuzzScenario(f *testing.F) {
	tab := testenv.Table(f, broadcast)
	mistakes, err := os.ReadFile("testdata/mistakes.yaml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(mistakes)
	for _, name := range Builtin(tab) {
		data, err := spec.Files.ReadFile("scenarios/" + broadcast + "/" + name + ".yaml")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse(tab, "s.yaml", data)
		if err != nil {
			return
		}
		run := s.Play()
		if run.WriteText(io.Discard); len(run.Trace.Steps) < 100 {
			wantReplay(t, run.Trace, nil)
		}
	})
}
