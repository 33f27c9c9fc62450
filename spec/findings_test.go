package spec_test

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

// A gap that a table no longer has must leave docs/findings.md too.
func TestStageTwoFindingsAreRecordedFailures(t *testing.T) {
	cell := regexp.MustCompile("\\| `([a-z-]+)`, (?:`([a-z-]+)`, )?`([a-z-]+)` \\|")
	_, part, _ := strings.Cut(readText(t, "../docs/findings.md"), "## What the Stage 2 documents leave open")
	rows := cell.FindAllStringSubmatch(part, -1)
	if len(rows) == 0 {
		t.Fatal("docs/findings.md has no row with a table and a property")
	}
	for _, m := range rows {
		tab, err := tablefile.Load(m[1])
		if err != nil {
			t.Fatal(err)
		}
		if w := model.Find(tab.Worlds, cmp.Or(m[2], "lossy")); w == nil || w.Expect[m[3]] == "" {
			t.Errorf("%s is no recorded failure", m[0])
		}
	}
}

// So must a fault of Stage 3 whose scenario, world or property is gone.
func TestFindingsNameWhatExists(t *testing.T) {
	_, rows, _ := strings.Cut(readText(t, "../docs/findings.md"), "## The whole UE")
	shown := regexp.MustCompile("`(sim|check) (mc[a-z-]+) ([a-z-]+) ?([a-z-]*)`").FindAllStringSubmatch(rows, -1)
	if len(shown) == 0 {
		t.Fatal("docs/findings.md shows nothing")
	}
	tables := map[string]*model.Table{}
	for _, m := range shown {
		if m[1] == "sim" {
			if _, err := os.Stat(filepath.Join("scenarios", m[2], m[3]+".yaml")); err != nil {
				t.Errorf("%s: %v", m[0], err)
			}
			continue
		}
		if tables[m[2]] == nil {
			tab, err := tablefile.Load(m[2])
			if err != nil {
				t.Fatal(err)
			}
			tables[m[2]] = tab
		}
		if w := model.Find(tables[m[2]].Worlds, m[3]); w == nil || w.Expect[m[4]] == "" {
			t.Errorf("%s is no recorded failure", m[0])
		}
	}
}
