// Package safetext keeps text from a file or a peer from acting on a terminal or a log.
package safetext

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

const longest = 120

// Text returns s as it is if it is one plain word. Otherwise it quotes it, with
// escapes for what cannot be printed, and cuts it short if it is long.
func Text(s string) string {
	if len(s) > longest {
		return strconv.Quote(s[:longest]) + "..."
	}
	if !Plain(s) {
		return strconv.Quote(s)
	}
	return s
}

// Plain reports whether s is one word of printable characters.
func Plain(s string) bool {
	return s != "" && utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return r == ' ' || !strconv.IsPrint(r) })
}
