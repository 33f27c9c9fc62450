// Package wordpattern splits a sentence into words and matches them against
// patterns. A match ignores only what cannot change a requirement: letter case,
// articles, commas and hyphens.
package wordpattern

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Word is a word, a mark of punctuation, or a whole quotation.
type Word struct {
	// Key is what is compared. That of a quotation is a quotation mark and the
	// Key of the words inside.
	Key     string
	Comma   bool // a comma comes before it
	Article bool // an article comes before it

	source   string
	from, to int
}

// Text returns the word as written.
func (w Word) Text() string { return w.source[w.from:w.to] }

// Quoted returns the Key of what a quotation holds.
func (w Word) Quoted() (key string, ok bool) {
	key, ok = strings.CutPrefix(w.Key, `"`)
	return key, ok && key != ""
}

// Words is a part of a sentence.
type Words []Word

// Key joins the words' keys.
func (ws Words) Key() string {
	if len(ws) == 1 {
		return ws[0].Key
	}
	var b strings.Builder
	for i, w := range ws {
		if i > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(w.Key)
	}
	return b.String()
}

// Text returns the sentence from the first word to the last, as written.
func (ws Words) Text() string {
	if len(ws) == 0 {
		return ""
	}
	return ws[0].source[ws[0].from:ws[len(ws)-1].to]
}

// Index returns the place of the first word that has one of the keys, or -1.
func (ws Words) Index(keys ...string) int {
	return slices.IndexFunc(ws, func(w Word) bool { return slices.Contains(keys, w.Key) })
}

// Synonyms replaces terms by the first of their group. The zero value has none.
type Synonyms struct{ byFirst map[string][]synonym }

type synonym struct{ term, first Words }

// NewSynonyms takes groups of terms that mean the same.
func NewSynonyms(groups [][]string) Synonyms {
	s := Synonyms{map[string][]synonym{}}
	for _, group := range groups {
		for _, text := range group {
			if term := (Synonyms{}).Split(text); len(term) > 0 {
				s.byFirst[term[0].Key] = append(s.byFirst[term[0].Key], synonym{term, Synonyms{}.Split(group[0])})
			}
		}
	}
	for _, list := range s.byFirst {
		slices.SortStableFunc(list, func(a, b synonym) int { return len(b.term) - len(a.term) })
	}
	return s
}

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }

// Split finds the words of a text.
func (s Synonyms) Split(text string) Words {
	ws := make(Words, 0, len(text)/5+1)
	w := Word{source: text}
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		w.from, w.to = i, i+size
		w.Key = w.Text()
		if isWordRune(r) {
			w.to = wordEnd(text, i)
			w.Key = strings.ToLower(strings.ReplaceAll(w.Text(), "-", ""))
		} else if r == '"' || r == '\'' && (i == 0 || text[i-1] == ' ') {
			if n := strings.IndexRune(text[w.to:], r); n >= 0 {
				w.Key = `"` + s.Split(text[w.to:w.to+n]).Key()
				w.to += n + 1
			}
		}
		i = w.to
		switch {
		case r == ' ':
		case r == ',':
			w.Comma = true
		case w.Key == "the", w.Key == "an", w.Key == "a" && (r == 'a' || len(ws) == 0):
			w.Article = true
		default:
			ws = append(ws, w)
			w.Comma, w.Article = false, false
		}
	}
	return s.replace(ws)
}

// wordEnd finds the end of a word, inside which a hyphen, a point or an
// apostrophe may stand.
func wordEnd(text string, i int) int {
	for i < len(text) {
		r, size := utf8.DecodeRuneInString(text[i:])
		if !isWordRune(r) {
			next, _ := utf8.DecodeRuneInString(text[i+size:])
			if !strings.ContainsRune("-.'", r) || !isWordRune(next) {
				break
			}
		}
		i += size
	}
	return i
}

func (s Synonyms) replace(ws Words) Words {
	if len(s.byFirst) == 0 {
		return ws
	}
	out := make(Words, 0, len(ws))
	for len(ws) > 0 {
		list := s.byFirst[ws[0].Key]
		i := slices.IndexFunc(list, func(syn synonym) bool {
			return len(syn.term) <= len(ws) && slices.EqualFunc(syn.term, ws[:len(syn.term)], func(a, b Word) bool { return a.Key == b.Key })
		})
		if i < 0 {
			out, ws = append(out, ws[0]), ws[1:]
			continue
		}
		w, n := ws[0], len(list[i].term)
		w.to = ws[n-1].to
		for _, first := range list[i].first {
			w.Key = first.Key
			out = append(out, w)
			w.Comma, w.Article = false, false
		}
		ws = ws[n:]
	}
	return out
}
