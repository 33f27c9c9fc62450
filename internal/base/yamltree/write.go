package yamltree

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Format writes a mapping as YAML that Parse reads back to the same text,
// controls apart. Aliases are written out.
func Format(root *Node) []byte {
	var w writer
	w.block(root, "", "")
	return w.Bytes()
}

// With returns a copy of a mapping in which a key has a value. The key keeps its
// place, or else goes last. A nil value removes the key.
func (n *Node) With(key string, value *Node) *Node {
	c := *n
	c.Entries = slices.Clone(n.Entries)
	switch i := slices.IndexFunc(c.Entries, func(e Entry) bool { return e.Key.Text == key }); {
	case value == nil && i >= 0:
		c.Entries = slices.Delete(c.Entries, i, i+1)
	case value == nil:
	case i >= 0:
		c.Entries[i].Value = value
	default:
		c.Entries = append(c.Entries, Entry{&Node{Pos: value.Pos, Text: key}, value})
	}
	return &c
}

// First returns the scalar that a value starts with, which holds its Margin.
func (n *Node) First() *Node {
	switch {
	case len(n.Entries) > 0:
		return n.Entries[0].Key
	case len(n.Items) > 0:
		return n.Items[0].First()
	}
	return n
}

type writer struct{ bytes.Buffer }

// block writes a list or mapping. Its first line starts with lead, which may
// hold the dashes of enclosing lists, and the others with indent.
func (w *writer) block(n *Node, lead, indent string) {
	for _, item := range n.Items {
		if item.inline() {
			w.line(item.First().Margin, lead+"- ", item.flow(false))
		} else {
			w.block(item, lead+"- ", indent+"  ")
		}
		lead = indent
	}
	for _, e := range n.Entries {
		switch key := e.Key.flow(false) + ":"; {
		case e.Value.empty():
			w.line(e.Key.Margin, lead, key)
		case e.Value.inline():
			w.line(e.Key.Margin, lead, key+" "+e.Value.flow(false))
		default:
			w.line(e.Key.Margin, lead, key)
			deeper := indent + "  "
			w.block(e.Value, deeper, deeper)
		}
		lead = indent
	}
}

func (w *writer) line(m Margin, lead, text string) {
	if m.Gap && w.Len() > 0 {
		w.WriteByte('\n')
	}
	for _, comment := range m.Above {
		w.WriteString(lead[:len(lead)-len(strings.TrimLeft(lead, " "))] + strings.TrimSpace("# "+comment) + "\n")
	}
	if m.Beside != "" {
		text += " # " + m.Beside
	}
	w.WriteString(lead + text + "\n")
}

// inline reports whether a value goes on one line, as one in brackets does
// unless it has comments inside.
func (n *Node) inline() bool {
	return len(n.Items)+len(n.Entries) == 0 || n.Flow && !n.commented(n.First())
}

func (n *Node) commented(except *Node) bool {
	return n != except && (n.Above != nil || n.Beside != "") ||
		slices.ContainsFunc(n.Items, func(item *Node) bool { return item.commented(except) }) ||
		slices.ContainsFunc(n.Entries, func(e Entry) bool { return e.Key.commented(except) || e.Value.commented(except) })
}

func (n *Node) flow(bracketed bool) string {
	var parts []string
	switch n.Kind {
	case List:
		for _, item := range n.Items {
			parts = append(parts, item.flow(true))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case Map:
		for _, e := range n.Entries {
			parts = append(parts, e.Key.flow(true)+": "+e.Value.flow(true))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	switch s := n.Text; {
	case strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) }):
		return strconv.Quote(s)
	case !n.Quoted && plain(s, bracketed):
		return s
	case strings.ContainsAny(s, `"\`):
		return "'" + strings.ReplaceAll(s, "'", "''") + "'"
	default:
		return `"` + s + `"`
	}
}

// plain reports whether text can do without quotes.
func plain(s string, bracketed bool) bool {
	if s == "" || strings.EqualFold(s, "null") || bracketed && strings.ContainsAny(s, `,[]{}:"`) {
		return false
	}
	first := rune(s[0])
	starts := first < unicode.MaxASCII && (unicode.IsLetter(first) || unicode.IsDigit(first) || first == '(')
	return starts && !strings.ContainsAny(s[len(s)-1:], ": ") && !strings.Contains(s, ": ") && !strings.Contains(s, " #")
}
