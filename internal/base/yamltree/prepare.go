package yamltree

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"example.com/shall/internal/base/safetext"
)

// The library reads YAML 1.1, and people write 1.2. Where the two differ, a
// character is hidden from the library behind a stand-in of the same width: its
// own code, moved into a plane that is for private use.
const standIns = 0x100000

var (
	directive   = regexp.MustCompile(`^%YAML +1\.\d`)
	explicitKey = regexp.MustCompile(`^[ -]*\?( |\n|$)`)
	escapes     = regexp.MustCompile(`\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}|\\.`)
	address     = regexp.MustCompile(`([ \[,])::`) // of IPv6, such as ::1
	anchor      = regexp.MustCompile(`(?m)(^ *|[-:,] +|[\[{,])[&*][\pL\pN][^\s,\[\]{}"']*`)
)

// prepare returns text in which the library finds the lines and values that a
// reader sees. Lines and columns stay as they are.
func prepare(text string) string {
	var b strings.Builder
	b.Grow(len(text))
	for line := range strings.Lines(text) {
		if directive.MatchString(line) {
			line = "#" + line[1:]
		}
		// A tab is white space, but in the indentation of a value, where its width would matter.
		body := strings.TrimLeft(line, " \t")
		if strings.TrimSpace(body) == "" || body[0] == '#' {
			body = line
		}
		b.WriteString(line[:len(line)-len(body)])
		if strings.Contains(body, "?") && explicitKey.MatchString(body) {
			before, after, _ := strings.Cut(body, "?")
			b.WriteString(before + "?")
			body = after
		}
		if strings.Contains(body, `\`) {
			body = escapes.ReplaceAllStringFunc(body, fromJSON)
		}
		if strings.Contains(body, "::") {
			body = address.ReplaceAllString(body, "${1}"+string(rune(standIns+':'))+":")
		}
		b.WriteString(strings.Map(hide, body))
	}
	return b.String()
}

// slash stands in for \/, which is a slash in double quotes and itself elsewhere.
const slash = string(rune(standIns+'\\')) + "/"

// fromJSON rewrites the escapes that YAML 1.2 took from JSON.
func fromJSON(escape string) string {
	switch {
	case escape == `\/`:
		return slash
	case len(escape) < len(`\ud800\udc00`):
		return escape
	}
	high, _ := strconv.ParseInt(escape[2:6], 16, 32) // the pattern has matched
	low, _ := strconv.ParseInt(escape[8:], 16, 32)
	return string(utf16.DecodeRune(rune(high), rune(low)))
}

// plainAnchors respells the anchors of one line, such as &6.2, and their aliases,
// in the few characters that the library allows them.
func plainAnchors(text, line string) string {
	return anchor.ReplaceAllStringFunc(text, func(found string) string {
		at := strings.IndexAny(found, "&*") + 1
		if !strings.Contains(line, "&"+found[at:]) {
			return found
		}
		return found[:at] + strings.Map(func(r rune) rune {
			if r < unicode.MaxASCII && inName(r) {
				return r
			}
			return 'A' + r%26
		}, found[at:])
	})
}

func hide(r rune) rune {
	switch {
	case r == '\t':
		return ' '
	case hidden(r):
		return standIns + r
	}
	return r
}

// hidden reports whether the library would end a value in brackets at r, break
// the line, skip it or refuse it with no position.
func hidden(r rune) bool {
	return r == '?' || r != '\n' && unicode.IsControl(r) || r == 0x2028 || r == 0x2029 || r == 0xFEFF || r == 0xFFFE || r == 0xFFFF
}

// restore undoes prepare on a value or a comment, and makes it safe to print.
func restore(text string) string {
	return safetext.Lines(strings.Map(func(r rune) rune {
		if r >= standIns && (hidden(r-standIns) || r-standIns == ':' || r-standIns == '\\') {
			return r - standIns
		}
		return r
	}, text))
}
