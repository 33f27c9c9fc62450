package safetext

import (
	"fmt"
	"strings"
	"unicode"
)

// acts reports whether a character does something to a terminal or to the order
// of a line, where it should only be seen.
func acts(r rune) bool {
	if r < unicode.MaxASCII {
		return r < ' ' && r != '\n' && r != '\t'
	}
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == 0xFFFE || r == 0xFFFF
}

// spelt is an escape that Go, YAML and JSON all read back as r.
func spelt(r rune) string { return fmt.Sprintf(`\u%04x`, r) }

// Lines returns text in which every character but the line feed is only seen. A
// control that is white space becomes a space, and any other is spelt out.
func Lines(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r == '\t' || acts(r) }) {
		return text
	}
	var b strings.Builder
	for _, r := range strings.ReplaceAll(text, "\r\n", "\n") {
		switch {
		case r == '\t' || acts(r) && unicode.IsSpace(r):
			b.WriteByte(' ')
		case acts(r):
			b.WriteString(spelt(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Line is Lines with the lines joined by a space, so that the text cannot pass
// for a line of our own.
func Line(text string) string {
	if text = Lines(text); !strings.Contains(text, "\n") {
		return text
	}
	var parts []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			parts = append(parts, line)
		}
	}
	return strings.Join(parts, " ")
}
