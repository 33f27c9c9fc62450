package textfile

import (
	"strings"
	"unicode"
)

// Plain returns text as one line that any format can carry: spaces of all
// kinds become one, and what is not a character becomes U+FFFD.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control) || r == 0xFFFE || r == 0xFFFF {
			return unicode.ReplacementChar
		}
		return r
	}, strings.Join(strings.Fields(text), " "))
}
