package yamltree

import (
	"testing"
	"unicode/utf8"

	"example.com/shall/internal/base/safetext"
)

func TestFormatKeepsTheLayout(t *testing.T) {
	const text = `# head
format: 1
source: {clause: "6.10", list: [a, "b, c"]} # beside

rules:
  # first
  - clause: 6.1
    shall:
      - start T1 # see 7
      - send M:
          to: 'the "far" end'

  - {clause: x, if: "!y"}
  - - nested
    - []
empty:
`
	root, err := Parse("t", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	if got := string(Format(root)); got != text {
		t.Errorf("got\n%s", got)
	}
	changed := root.With("rules", nil).With("format", &Node{Text: "2"}).With("source", nil).With("new", &Node{Text: "a: b"})
	if got := string(Format(changed)); got != "# head\nformat: 2\nempty:\nnew: \"a: b\"\n" || len(root.Entries) != 4 {
		t.Errorf("got\n%s", got)
	}
}

func FuzzFormat(f *testing.F) {
	for _, s := range []string{"a: b", "null", "it's \"x\"", "a #b", "a\tb\n", "[x]", "a, b", "é", "a\\", "1) a) - b", "x:", "a'b", `a ""`} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if !utf8.ValidString(s) {
			return
		}
		text := &Node{Text: s}
		list := &Node{Kind: List, Items: []*Node{text, text}}
		flow := &Node{Kind: List, Items: list.Items, Layout: Layout{Flow: true}}
		data := Format((&Node{Kind: Map}).With("a", text).With("b", list).With("c", flow))
		root, err := Parse("t", data)
		if err != nil {
			t.Fatalf("%v\n%s", err, data)
		}
		for _, got := range []*Node{root.Get("a"), root.Get("b").Items[0], root.Get("c").Items[1]} {
			if got.Text != safetext.Lines(s) {
				t.Fatalf("%q came back as %q from\n%s", s, got.Text, data)
			}
		}
	})
}
