package grammar

import (
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/wordpattern"
)

var (
	citation = must("[according to rules and procedures] [as] (specified|described|defined|determined) [[in] (specified|described)] [in|by [procedures of]]" +
		"|according to|in accordance with|as per|following procedure in")
	bareCitation = must("[as] in")
	section      = must("clause|section|annex|table|figure")
	standard     = must("[3gpp|in3gpp] (ts|tr)|[ietf] rfc")
	chained      = must("in|of|or|and")
)

// clean takes out of a sentence what says nothing more: references, which stay
// with the word before them, and explanations that start "i.e." or "e.g.".
func clean(all words) words {
	for i := 1; i < len(all); i++ { // a note that has lost its paragraph break
		if all[i].Text() == "NOTE" && all.At(i-1) == "." && (all.At(i+1) == ":" || all.At(i+2) == ":") {
			all = all[:i]
		}
	}
	ws := all[:0]
	for len(all) > 0 {
		target, ok := citation.Cut(all)
		if !ok && ws.At(len(ws)-1) != "sent" {
			target, ok = bareCitation.Cut(all)
			ok = ok && target.At(0) == "clause"
		}
		if n := 0; ok && len(ws) > 0 {
			if n = referenceLength(target); n > 0 {
				last := &ws[len(ws)-1]
				last.Cite, all = strings.TrimPrefix(last.Cite+"; "+plainReference(target[:n].Text()), "; "), target[n:]
				continue
			}
		}
		if key := all.At(0); (key == "i.e" || key == "e.g") && len(ws) > 0 { // to the next comma, or the end
			n := 1 + slices.IndexFunc(all[1:], func(w word) bool { return w.Comma && w.Key != "." || w.Key == ":" || w.Key == ";" })
			if n == 0 {
				n = len(all)
			}
			if !slices.ContainsFunc(all[:n], func(w word) bool { return modals[w.Key] }) {
				all = all[n:]
				continue
			}
		}
		if w := all[0]; w.Class != wordpattern.Gloss || w.Key != "(s)" && !strings.HasPrefix(w.Key, "(i.e") && !strings.HasPrefix(w.Key, "(e.g") && !strings.HasPrefix(w.Key, "(see ") {
			ws = append(ws, w)
		}
		all = all[1:]
	}
	return ws
}

var referenceNoise = regexp.MustCompile(`(?i)\bsub-?|\b(?:(?:in)?3GPP|IETF) | ?\[[^]]*\]`)

// plainReference drops what differs between editions that mean the same place.
func plainReference(text string) string { return referenceNoise.ReplaceAllString(text, "") }

func referenceLength(ws words) (n int) {
	for rest := ws; ; {
		after, ok := section.Cut(rest)
		if !ok {
			after, ok = standard.Cut(rest)
		}
		number := after.At(0)
		if number == "" || !ok && strings.Count(number, ".") < 2 || len(number) > 1 && !strings.ContainsAny(number, ".0123456789") {
			return n
		}
		if rest = after[1:]; rest.At(0) == "[" && rest.At(2) == "]" {
			rest = rest[3:]
		}
		n, rest = len(ws)-len(rest), chained.Trim(rest)
	}
}

// cites lists the references of a sentence.
func cites(ws words) (all []string) {
	for _, w := range ws {
		if w.Cite != "" {
			all = append(all, strings.Split(w.Cite, "; ")...)
		}
	}
	return all
}

// citedClause returns the clause of this document that a reference names, or "".
func citedClause(cite string) string {
	if number := strings.TrimPrefix(cite, "clause "); !strings.Contains(number, " ") {
		return number
	}
	return ""
}
