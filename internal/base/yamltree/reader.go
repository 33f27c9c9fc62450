package yamltree

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/safetext"
)

// Reader takes typed values from nodes and collects what is wrong with them.
// Every method accepts a nil node, a key left out, and gives the zero value.
type Reader struct{ Errs diag.List }

// Fail records a problem with a node.
func (r *Reader) Fail(n *Node, format string, args ...any) { r.Errs.Add(n.Pos, format, args...) }

func (n *Node) empty() bool { return n == nil || n.Kind == Scalar && n.Text == "" }

// Entries returns the entries of a mapping whose keys are the user's to choose.
func (r *Reader) Entries(n *Node) []Entry {
	if n.empty() || n.null {
		return nil
	}
	if n.Kind != Map {
		r.Fail(n, "expected a mapping (name: value), found %s", n.describe())
	}
	return n.Entries
}

// Keys checks that a mapping has only the given keys, and all those marked with
// a final "!". What names the mapping in errors.
func (r *Reader) Keys(n *Node, what string, keys ...string) {
	if n == nil {
		return
	}
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = strings.TrimSuffix(k, "!")
	}
	hints := ""
	for _, e := range r.Entries(n) {
		if !slices.Contains(names, e.Key.Text) {
			hint := diag.Suggest(e.Key.Text, names)
			hints += hint
			r.Fail(e.Key, "unknown key %q in %s%s", e.Key.Text, what, hint)
		}
	}
	for i, name := range names {
		misspelt := strings.Contains(hints, strconv.Quote(name))
		if name != keys[i] && n.Get(name).empty() && !misspelt && (n.Kind == Map || n.empty() || n.null) {
			r.Fail(n, "%s needs %q", what, name)
		}
	}
}

// Items returns the items of a list. A lone value counts as a list of one.
func (r *Reader) Items(n *Node) []*Node {
	switch {
	case n.empty():
		return nil
	case n.Kind == List:
		return n.Items
	}
	return []*Node{n}
}

// Text returns a scalar as typed, on one line.
func (r *Reader) Text(n *Node) string {
	if n == nil {
		return ""
	}
	if n.Kind != Scalar {
		r.Fail(n, `expected text, found %s; put quotes around text that holds ": " or starts with a bracket`, n.describe())
	}
	return safetext.Line(n.Text)
}

// Texts returns a scalar or a list of them.
func (r *Reader) Texts(n *Node) []string {
	var texts []string
	for _, item := range r.Items(n) {
		texts = append(texts, r.Text(item))
	}
	return texts
}

// Bool returns true or false, in any letter case.
func (r *Reader) Bool(n *Node) bool {
	if n == nil {
		return false
	}
	text := strings.ToLower(n.Text)
	if text != "true" && text != "false" {
		r.Fail(n, "expected true or false, found %s", n.describe())
	}
	return text == "true"
}

// Int returns a whole number from low to high, decimal or 0x hexadecimal.
func (r *Reader) Int(n *Node, low, high int) int {
	if n == nil {
		return 0
	}
	digits, base := n.Text, 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	}
	v, err := strconv.ParseInt(digits, base, 64)
	if err != nil || v < int64(low) || v > int64(high) {
		r.Fail(n, "expected a whole number from %d to %d, found %s", low, high, n.describe())
		return low
	}
	return int(v)
}

// Duration returns a positive duration such as 3s or 500 ms.
func (r *Reader) Duration(n *Node) time.Duration {
	if n == nil {
		return 0
	}
	d, err := time.ParseDuration(strings.ReplaceAll(n.Text, " ", ""))
	if err != nil || d <= 0 {
		r.Fail(n, "expected a duration with its unit, such as 3s or 500ms, found %s", n.describe())
	}
	return d
}

func (n *Node) describe() string {
	switch {
	case n.Kind == List:
		return "a list"
	case n.Kind == Map:
		return "a mapping"
	case n.Text == "":
		return "nothing"
	case len(n.Text) > 60:
		return strconv.Quote(strings.ToValidUTF8(n.Text[:60], "") + "...")
	}
	return strconv.Quote(n.Text)
}
