package spec_test

import (
	"cmp"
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
