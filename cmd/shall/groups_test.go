package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/app/groupview"
	"example.com/shall/internal/testing/testenv"
)

const cityGroups = "../../docs/examples/groups.yaml"

func TestGroupsPrintsEachGroupInFullOnce(t *testing.T) {
	out, _ := shall(t, 0, "groups", cityGroups)
	wantText(t, out, "\n  fire ", "\n    engine1 ", "user-broadcast, level 2", "within 2 km of 43.587, 7.128", "as above", "valid: 10 users, 9 groups")
	if n := strings.Count(out, "members: alice, bob\n"); n != 1 {
		t.Errorf("engine1 is given in full %d times:\n%s", n, out)
	}
	if out, _ = shall(t, 0, "groups", cityGroups, "--group", "fire"); !strings.HasPrefix(out, "fire ") || strings.Contains(out, "medics") {
		t.Errorf("--group fire shows more than fire:\n%s", out)
	}
}

func TestGroupsAnswersWhoHearsAndWhatGivesWay(t *testing.T) {
	out, _ := shall(t, 0, "groups", cityGroups, "--user", "chief", "--group", "city")
	wantText(t, strings.Join(strings.Fields(out), " "), "Heard by 7 users: captain, dispatcher, alice, bob, carol, dave, erin",
		"off the network: frank", "call on engine1 terminated", "emergency call on engine2 gives way")

	out, _ = shall(t, 0, "groups", cityGroups, "--user", "chief", "--group", "city", "--area", "43.62,7.05,500m", "--json")
	var report groupview.Report
	if err := json.Unmarshal([]byte(out), &report); err != nil {
		t.Fatal(err)
	}
	if a := report.Broadcast; !a.Allowed || a.User != "sip:chief@example.org" || !slices.Equal(a.Hears, []string{"sip:bob@example.org"}) || a.Calls[2].Outcome != "continues" {
		t.Errorf("within 500 m of bob: %+v", a)
	}
}

func TestGroupsExitsOneOnARefusal(t *testing.T) {
	out, _ := shall(t, 1, "groups", cityGroups, "--user", "alice", "--group", "city")
	wantText(t, out, "refused: alice is not authorised")
	out, _ = shall(t, 1, "groups", cityGroups, "--user", "alice", "--group", "city", "--json")
	wantText(t, out, `"allowed": false`, `"hears": []`)
}

func TestGroupsNamesWhatIsWrong(t *testing.T) {
	for flags, want := range map[string]string{
		"--user chief":                              "--user needs --group",
		"--area 1,2,3m":                             "--area needs a broadcast",
		"--group cty":                               `did you mean "city"?`,
		"--user chef --group city":                  `did you mean "chief"?`,
		"-o groups.pdf":                             "end the name in .svg",
		"--user chief --group city --area 2km":      "a latitude, a longitude and a radius",
		"--user chief --group city --area 1,2,3":    "a distance with its unit",
		"--user chief --group city --area 91,2,3km": "is not a place",
	} {
		_, stderr := shall(t, 2, append([]string{"groups", cityGroups}, strings.Fields(flags)...)...)
		wantText(t, stderr, want)
	}
}

func TestGroupsDrawsTheAnswerAndKeepsOthersFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "answer.svg")
	for range 2 {
		shall(t, 0, "groups", cityGroups, "--user", "dispatcher", "--group", "everyone", "-o", path)
	}
	svg, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, string(svg), "BROADCAST by dispatcher", "engine1 (ordinary)", "call: TERMINATED", "emergency call: GIVES WAY")

	theirs := testenv.File(t, "mine.svg", "<svg/>")
	shall(t, 2, "groups", cityGroups, "-o", theirs)
	if kept, _ := os.ReadFile(theirs); string(kept) != "<svg/>" {
		t.Errorf("the user's file now holds %.40q", kept)
	}
}

func TestGroupsDrawsAPartOfALargeHierarchy(t *testing.T) {
	var text strings.Builder
	text.WriteString("format: 1\nusers: [u]\ngroups:\n")
	for i := range 300 {
		fmt.Fprintf(&text, "  - {id: g%d, members: [u]}\n", i)
	}
	file, drawing := testenv.File(t, "large.yaml", text.String()), filepath.Join(t.TempDir(), "large.dot")
	_, stderr := shall(t, 2, "groups", file, "-o", drawing)
	wantText(t, stderr, "at most 200 groups", "--group")
	shall(t, 0, "groups", file, "-o", drawing, "--group", "g7")
}
