package yamltree

import (
	"fmt"
	"strings"
	"testing"
)

func TestScalarsStayAsTyped(t *testing.T) {
	root, err := Parse("f", []byte("a: 6.10\nb: 007\nc: no\nd: 1e3\ne: \"é + x\"\nf: &x [1]\ng: *x\n"))
	if err != nil {
		t.Fatal(err)
	}
	for key, want := range map[string]string{"a": "6.10", "b": "007", "c": "no", "d": "1e3"} {
		if got := root.Get(key).Text; got != want {
			t.Errorf("%s is %q, want %q", key, got, want)
		}
	}
	if got := root.Get("e").At(len("é + ")).String(); got != "f:5:9" {
		t.Errorf("x is at %s", got)
	}
	if len(root.Get("g").Items) != 1 {
		t.Error("the alias is not followed")
	}
}

func TestRefusals(t *testing.T) {
	laughs, block, keys := "a0: &a0 [x, x]\n", "", ""
	for i := range 40 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
		block += strings.Repeat(" ", i) + "a:\n"
	}
	for i := range maxKeys + 1 {
		keys += fmt.Sprintf("k%d: 1\n", i)
	}
	for name, c := range map[string]struct{ text, want string }{
		"large":                   {"a: " + strings.Repeat("x", MaxBytes), "larger than the limit of 1024 KiB"},
		"deep flow":               {strings.Repeat("[", 100_000), "nested deeper than the limit of 32"},
		"deep block":              {block, "f:33:33: nested deeper"},
		"deep dashes":             {strings.Repeat("- ", 1000) + "x", "nested deeper"},
		"aliases":                 {laughs, "with its aliases expanded"},
		"many keys":               {keys, "f:2001:1: a mapping has more than the limit of 2000 keys"},
		"many documents":          {strings.Repeat("---\na\n", 1000), "f:4:1: a second YAML document"},
		"empty":                   {"# nothing\n", "f:1:1: the file is empty"},
		"two documents":           {"a: 1\n---\nb: 2\n", "a second YAML document"},
		"after an empty document": {"a: 1\n---\n# more\n---\nb: 2\n", "f:5:1: a second YAML document"},
		"after the end":           {"a: 1\n...\nb: 2\n", "f:3:1: a second YAML document"},
		"tag":                     {"a: !b\n", "f:1:4: YAML reads a leading !"},
		"bare tag":                {"a: ! b\n", "f:1:4: YAML reads a leading !"},
		"tag after an anchor":     {"a: &x ! b\n", "f:1:7: YAML reads a leading !"},
		"tag on a list":           {"a: ! [b]\n", "f:1:4: YAML reads a leading !"},
		"own anchor":              {"a: &a [*a]\n", "alias *a has no anchor"},
		"bad indent":              {"a:\n  b:\n    c: 1\n    d: 2\n   e: 3\nf: 4\n", "f:5:4: not valid YAML"},
		"open bracket":            {"a: 1\nb: [c, d\ne: 2\nf: 3\n", "f:2:1: not valid YAML"},
		"open quote":              {"a: 1\nb: \"c\ne: 2\nf: 3\n", "f:2:1: not valid YAML"},
		"no-break space":          {"a:\u00a01\nb: 2\n", "f:1:1: not valid YAML: a no-break space"},
		"fence":                   {"```yaml\na: 1\n```\n", "Markdown fence"},
		"repeated key":            {"a: 1\na: 2\n", `f:2:1: key "a" is already given on line 1`},
		"merge":                   {"a: &a {x: 1}\nb: {<<: *a}\n", "merge keys"},
		"lost anchor":             {"a: *b\n", "alias *b has no anchor"},
		"tab":                     {"a:\n\tb: 1\n", "indent with spaces"},
		"colon":                   {"a: b: c\n", "put quotes around"},
		"Latin-1":                 {"a: caf\xe9\n", "f:1:7: byte 0xE9 is not UTF-8"},
		"binary":                  {"PK\x03\x04\x00", "not a text file"},
	} {
		if _, err := Parse("f", []byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %.200v, want %s", name, err, c.want)
		}
	}
}
