package docfile

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\v", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\f", "\f ")

func linesOf(text string) []line {
	var lines []line
	gap, page := true, false
	number := 0
	for raw := range strings.SplitSeq(lineEnds.Replace(text), "\n") {
		number++
		for i, part := range strings.Split(raw, "\f") {
			page = page || i > 0
			s := clean(part)
			if s == "" {
				gap = true
				continue
			}
			lines = append(lines, line{text: s, number: number, gap: gap, page: page, tab: tabbed(part)})
			gap, page = false, false
		}
	}
	return lines
}

// tabbed reports whether a tab follows the first word, as it does a typed number.
func tabbed(s string) bool {
	s = strings.TrimSpace(s)
	i := strings.IndexAny(s, " \t")
	return i > 0 && strings.HasPrefix(strings.TrimLeft(s[i:], " "), "\t")
}

// clean is plain, with one space between words.
func clean(s string) string {
	if s = strings.TrimSpace(plain(s)); strings.Contains(s, "  ") {
		return strings.Join(strings.Fields(s), " ")
	}
	return s
}

// These would become ordinary digits, and join the number before them.
var (
	power    = regexp.MustCompile(`[⁰¹²³⁴-⁹⁺⁻ⁿⁱ]+`)
	base     = regexp.MustCompile(`(\d)([₀-₉]+)`)
	fraction = regexp.MustCompile(`(\d)([¼-¾⅐-⅞①-⑳])`)
)

// plain gives every space, quote and dash its plain form, and drops what cannot
// be seen.
func plain(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r > '~' || r < ' ' && r != '\t' }) {
		return strings.ReplaceAll(s, "\t", " ")
	}
	if strings.ContainsFunc(s, func(r rune) bool { return r > '~' && unicode.In(r, unicode.No, unicode.Lm) }) {
		s = fraction.ReplaceAllString(base.ReplaceAllString(power.ReplaceAllString(s, "^$0"), "${1}_$2"), "$1 $2")
	}
	s = strings.Map(func(r rune) rune {
		switch r {
		case '“', '”', '„', '‟', '″', '«', '»':
			return '"'
		case '‘', '’', '‚', '′':
			return '\''
		case '‐', '‑', '‒', '–', '—', '−', 0x1e: // Word saves a no-break hyphen as 0x1e
			return '-'
		case '\uf0b7', '\uf0a7', '▪', '◦', '·': // the first two are bullets in Word's symbol fonts
			return '•'
		}
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), r > unicode.MaxASCII && unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, s)
	return norm.NFKC.String(s)
}

var (
	// A running header or footer is made of these pieces and page numbers.
	furniture  = regexp.MustCompile(`(?i)^(?:\d{1,4} )?(?:(?:(?:3GPP|ETSI) T[SR] \d+[. ]\d+(?:-\d+)? (?:V ?|version )\d+\.\d+\.\d+(?: \(\d{4}-\d\d\))?|\(?Release \d+\)?|3GPP|ETSI|Page \d+(?: of \d+)?|- \d+ -)(?: \d{1,4})?(?: |$))+$`)
	pageNumber = regexp.MustCompile(`^\d{1,4}$`)
	contents   = regexp.MustCompile(`(?:\. ?){5,} ?\d+$`)
)

// dropFurniture removes page headers, footers and lines of a table of
// contents. A bare number is a page number only beside a page break, since a
// wrapped sentence can leave one on a line too.
func dropFurniture(lines []line) []line {
	drop := make([]bool, len(lines))
	for i, l := range lines {
		if len(l.text) < 120 && furniture.MatchString(l.text) {
			drop[i] = true
		} else if strings.Contains(l.text, "....") || strings.Contains(l.text, ". . .") {
			drop[i] = contents.MatchString(l.text) && !HasModal(l.text)
		}
	}
	var kept []line
	page := false
	for i, l := range lines {
		atBreak := page || l.page || i+1 < len(lines) && (drop[i+1] || lines[i+1].page)
		if drop[i] || atBreak && pageNumber.MatchString(l.text) {
			page = true
			continue
		}
		l.page = l.page || page
		page = false
		kept = append(kept, l)
	}
	return kept
}
