package safetext

import (
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		"a  b é 关":                 "a  b é 关",
		"one\r\n\n  two\tthree\n":  "one two three",
		"\x1b[31m\u009b\u202e\x7f": `\u001b[31m\u009b\u202e\u007f`,
		"a\u0085b\u2028c\rd":       "a b c d",
	} {
		if got := Line(text); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestWriterLetsNothingAct(t *testing.T) {
	obeyed := regexp.MustCompile(`(?m)^\s*::|##[a-z]*\[|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\x{202a}-\x{202e}\x{2066}-\x{2069}]|\r[^\n]`)
	pieces := []string{"\n", " ", "\t", ":", "::", "error", "#", "##", "vso", "[", "\x1b", "\r", "\u009b", "\u202e", "\u2067", "é", "关", `\`}
	random := rand.New(rand.NewPCG(1, 1))
	through := func(text string) string {
		var out strings.Builder
		for w := NewWriter(&out); text != ""; {
			n := 1 + random.IntN(len(text))
			if wrote, err := w.Write([]byte(text[:n])); wrote != n || err != nil {
				t.Fatal(wrote, err)
			}
			text = text[n:]
		}
		return out.String()
	}
	for range 3000 {
		text := ""
		for range 1 + random.IntN(8) {
			text += pieces[random.IntN(len(pieces))]
		}
		got := through(text)
		if obeyed.MatchString(got) || got != text && !obeyed.MatchString(text) && !strings.ContainsAny(text, "\r#") {
			t.Fatalf("%q came out as %q", text, got)
		}
		encoded, _ := json.Marshal(text)
		var back string
		if err := json.Unmarshal([]byte(through(string(encoded))), &back); err != nil || back != text {
			t.Fatalf("in JSON, %q came back as %q, %v", text, back, err)
		}
	}
}
