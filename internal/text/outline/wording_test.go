package outline

import (
	"fmt"
	"strings"
	"testing"
)

func TestWording(t *testing.T) {
	clauses, err := Wording("../../../docs/examples/roll-call.txt")
	if err != nil {
		t.Fatal(err)
	}
	var outline []string
	for _, l := range clauses["7.2.3.5"].Lines() {
		outline = append(outline, fmt.Sprint(l.Depth, ":", l.Label, l.Text[:4]))
	}
	const want = "0:When 1:1)shal 1:2)shal 2:a)shal 2:b)shal 1:3)shal 1:4)shal 1:5)shal 0:When 1:1)shal 1:2)shal"
	if got := strings.Join(outline, " "); got != want || len(clauses) != 14 { // all but the four bare headings
		t.Errorf("%d clauses, 7.2.3.5 is %s", len(clauses), got)
	}
}
