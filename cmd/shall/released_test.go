package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
	"example.com/shall/runtime/ue"
)

// recorded is what the first release said of its own files. See testdata/released/record.
type recorded struct {
	Args   string
	Status int
	Output json.RawMessage
}

func releasedResults(t *testing.T) (all []recorded) {
	t.Chdir("testdata/released")
	lines := json.NewDecoder(testenv.Must(gzip.NewReader(bytes.NewReader(testenv.Must(os.ReadFile("results.jsonl.gz"))))))
	for lines.More() {
		var r recorded
		if err := lines.Decode(&r); err != nil {
			t.Fatal(err)
		}
		all = append(all, r)
	}
	if len(all) == 0 {
		t.Fatal("nothing is recorded")
	}
	return all
}

// lost lists what was in some JSON and is now missing or different. An object may gain fields.
func lost(path string, was, now json.RawMessage, except ...string) (list []string) {
	var oldFields, newFields map[string]json.RawMessage
	var oldItems, newItems []json.RawMessage
	var oldText, newText string
	switch {
	case json.Unmarshal(was, &oldFields) == nil && json.Unmarshal(now, &newFields) == nil && oldFields != nil:
		for key, value := range oldFields {
			if !slices.Contains(except, key) {
				list = append(list, lost(path+"."+key, value, newFields[key], except...)...)
			}
		}
	case json.Unmarshal(was, &oldItems) == nil && json.Unmarshal(now, &newItems) == nil && oldItems != nil && newItems != nil && len(oldItems) == len(newItems):
		for i := range oldItems {
			list = append(list, lost(fmt.Sprintf("%s[%d]", path, i), oldItems[i], newItems[i], except...)...)
		}
	case bytes.Equal(was, now):
	case was[0] == '"' && json.Unmarshal(was, &oldText) == nil && bytes.HasPrefix(now, was[:1]) && json.Unmarshal(now, &newText) == nil && oldText == newText:
	default:
		list = append(list, fmt.Sprintf("%s was %.200s, and is %.200s", path, was, now))
	}
	return list
}

func (r recorded) again(t *testing.T, flags []string, except ...string) {
	t.Run(r.Args, func(t *testing.T) {
		stdout, _ := shall(t, r.Status, slices.Concat(strings.Fields(r.Args), flags, []string{"--json"})...)
		if list := lost("", r.Output, []byte(stdout), except...); list != nil {
			t.Error(strings.Join(list[:min(len(list), 5)], "\n"))
		}
	})
}

func TestLostSeesEachKindOfBreak(t *testing.T) {
	const was = `{"a":[1,{"b":"x"}],"c":[]}`
	for now, want := range map[string]int{
		`{"a": [1, {"b": "\u0078", "new": 1}], "c": [ ]}`: 0,
		`{"a":[2,{"b":"y"}],"c":[]}`:                      2,
		`{"a":[1,{}],"c":null}`:                           2,
		`{"a":[1]}`:                                       2,
	} {
		if got := lost("", []byte(was), []byte(now)); len(got) != want {
			t.Errorf("%s loses %q", now, got)
		}
	}
}

// A reduction may lower the counts, and find another of the shortest traces.
func TestReleasedFilesGiveTheirResults(t *testing.T) {
	for _, r := range releasedResults(t) {
		if strings.HasPrefix(r.Args, "check") {
			r.again(t, nil, "states", "transitions", "depth", "symmetry", "trace", "setup", "timing", "loop")
		} else {
			r.again(t, nil)
		}
	}
}

func TestReleasedTablesGiveTheirCountsAndTraces(t *testing.T) {
	var flags []string
	if check, _, _ := newRoot().Find([]string{"check"}); check.Flags().Lookup("no-reductions") != nil {
		flags = []string{"--no-reductions"}
	}
	for _, r := range releasedResults(t) {
		if strings.HasPrefix(r.Args, "check") {
			r.again(t, flags)
		}
	}
}

func TestReleasedSettingsKeepTheirMeaning(t *testing.T) {
	const fire = "sip:fire@example.org 239.255.0.1 0 2 3;"
	for file, want := range map[string]string{
		"ue-settings.yaml": "sip:bob@example.org mcptt true map[TFB1:2m0s TFB2:2s];" + fire + "sip:medics@example.org ff15::2 6000 0 0;",
		"group.xml":        "  false map[];" + fire,
		"ue-init.xml":      "  false map[TFB1:2m0s TFB2:2s TFB3:20s];",
	} {
		var c ue.Config
		err := c.Load("testdata/released/" + file)
		for name := range c.Timers {
			if !strings.HasPrefix(name, "TFB") { // the release had no machine for the others
				delete(c.Timers, name)
			}
		}
		got := fmt.Sprintf("%s %s %t %v;", c.User, c.Service, c.AckRequired, c.Timers)
		for _, g := range c.Groups {
			got += fmt.Sprintf("%s %s %d %d %d;", g.ID, g.Address, g.MediaPort, g.SignallingPriority, g.MediaPriority)
		}
		if err != nil || got != want {
			t.Errorf("%s gives %q, %v", file, got, err)
		}
	}
}
