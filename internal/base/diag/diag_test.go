package diag

import (
	"strings"
	"testing"
)

func TestSuggest(t *testing.T) {
	known := []string{"if", "enter", "clause"}
	for word, want := range map[string]string{
		"fi": `; did you mean "if"?`, "Enter": `; did you mean "enter"?`, "caluse": `; did you mean "clause"?`, "zebra": "; choose from if, enter, clause",
	} {
		if got := Suggest(word, known); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}

func TestErrorsComeInFileOrderOnceAndCapped(t *testing.T) {
	var l List
	if l.Err() != nil {
		t.Error("an empty list is an error")
	}
	for line := shown + 2; line > 0; line-- {
		l.Add(Pos{"f", line, 3}, "bad")
		l.Add(Pos{"f", line, 3}, "bad")
	}
	if got := l.Err().Error(); !strings.HasPrefix(got, "f:1:3: bad\nf:2:3: bad\n") || !strings.HasSuffix(got, "\nand 2 more") {
		t.Errorf("got %s", got)
	}
}
