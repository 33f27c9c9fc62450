package yamltree

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// outline writes a tree with each text in angle brackets.
func outline(n *Node) string {
	var parts []string
	for _, item := range n.Items {
		parts = append(parts, outline(item))
	}
	for _, e := range n.Entries {
		parts = append(parts, outline(e.Key)+"="+outline(e.Value))
	}
	if n.Kind == Scalar {
		return "<" + n.Text + ">"
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestWhatAReaderSeesIsRead(t *testing.T) {
	for text, want := range map[string]string{
		"a: 6.2\t1":                               "(<a>=<6.2 1>)",
		"-\ta\n\t\n\t# b\n- c":                    "(<a> <c>)",
		"{Null: NULL, a: null, b: ~}":             "(<Null>=<NULL> <a>=<> <b>=<>)",
		"{states: [null], in: null}":              "(<states>=(<null>) <in>=<null>)",
		"{a: who talks?, b:, c:}":                 "(<a>=<who talks?> <b>=<> <c>=<>)",
		`["a\/b", 'a\/b', "a\\/b", ::1]`:          `(<a/b> <a\/b> <a\/b> <::1>)`,
		"a: &6.2 b\nc: *6.2":                      "(<a>=<b> <c>=<b>)",
		"? a\n: b":                                "(<a>=<b>)",
		"%YAML 1.2\n---\na: 1\n...\n---\n# end":   "(<a>=<1>)",
		"a: 1 # one\u2028b: 2 \u0085c: 3":         "(<a>=<1>)",
		"a: |\n  b # c\n  d\ne: >- # f\n  g\n  h": "(<a>=<b # c\nd> <e>=<g h>)",
		"a: b\x1b[0m\u202e":                       `(<a>=<b\u001b[0m\u202e>)`,
		`{"a\nb":"\e\x9b\r\ud83d\ude00"}`:         `(<a b>=<\u001b\u009b 😀>)`,
	} {
		root, err := Parse("f", []byte(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := outline(root); got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}

func TestReaderJoinsLinesAndTakesNullForNoKeys(t *testing.T) {
	root, err := Parse("f", []byte(`{a: "one\n  two", b: Null}`))
	var r Reader
	if err != nil || r.Text(root.Get("a")) != "one two" || r.Entries(root.Get("b")) != nil || r.Text(root.Get("b")) != "Null" || r.Errs != nil {
		t.Errorf("got %s, %v, %v", outline(root), err, r.Errs)
	}
}

// Each word of a damaged file is unique. Unless the file is refused, each must be
// in the tree once and in order, or else be in a comment.
func TestEveryCharacterIsUnderstoodOrRefused(t *testing.T) {
	const sample = "W: W W\nW:\n  - W\n  - {W: W, W: [W, 'W W']}\n  - W: |\n      W\n      W\n    W: \"W W\"\nW: >\n  W\nW: W\n"
	damage := []string{"W", " W", "\t", "\n", " ", "\n---\n", "\n...\n", "\n# c\n", "\n%", "!", "! ", "? ", ": ", "- ", ",", "[", "]", "{", "}",
		"'", `"`, "|", ">", " #", "~", "null ", "\u0085", "\u2028", "\ufeff", "\u00a0", "\x1b", "\r", "<<: "}
	random, accepted := rand.New(rand.NewPCG(11, 1)), 0
	for range 8000 {
		parts := strings.Split(sample, "")
		for range 1 + random.IntN(4) {
			parts = slices.Insert(parts, random.IntN(len(parts)+1), damage[random.IntN(len(damage))])
		}
		const first = '一'
		word := first
		text := strings.Map(func(r rune) rune {
			if r == 'W' {
				word++
				return word
			}
			return r
		}, strings.Join(parts, ""))
		root, err := Parse("f", []byte(text))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") || strings.HasPrefix(err.Error(), "f: ") {
				t.Fatalf("%q is refused with no place: %v", text, err)
			}
			continue
		}
		accepted++
		read := []rune(strings.Map(func(r rune) rune {
			if r > first && r <= word {
				return r
			}
			return -1
		}, outline(root)))
		commented := false
		for _, r := range text {
			switch {
			case r == '#' || r == '\n' || r == '\r':
				commented = r == '#'
			case len(read) > 0 && read[0] == r:
				read = read[1:]
			case r > first && r <= word && !commented:
				t.Fatalf("%c is lost from %q: %s", r, text, outline(root))
			}
		}
		if len(read) > 0 {
			t.Fatalf("%q has words twice or out of order: %s", text, outline(root))
		}
	}
	if accepted < 800 {
		t.Errorf("only %d files were accepted", accepted)
	}
}
