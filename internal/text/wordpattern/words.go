// Package wordpattern splits a sentence into words and matches them against
// patterns. A match ignores only what cannot change a requirement: letter case,
// articles, commas, hyphens, quotation marks and the name of the service.
package wordpattern

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The classes that Split gives. A caller may give others.
const (
	Gloss  = "GLOSS"  // all that stands in one pair of round brackets
	Number = "NUMBER" // a whole number in digits
	Path   = "PATH"   // as "/<x>/Common/Timers"
)

// Word is a word, a mark of punctuation, or several words that name one thing.
type Word struct {
	Key   string // what is compared
	Class string // what kind of thing it names, if that is known
	Ref   int    // which, by the caller's own count
	Cite  string // a reference to a clause or a document, that follows it
	// Comma and Article are set when one comes before it.
	Comma, Article bool
	// Open and Close are set when a quotation mark or an angle bracket comes before
	// it, and after it. Authors lose too many for them to be paired.
	Open, Close bool

	source   string
	from, to int
}

// IsName reports whether the word is more than a plain word or a number.
func (w Word) IsName() bool { return w.Class != "" && w.Class != Number }

// Text returns the word as written.
func (w Word) Text() string { return w.source[w.from:w.to] }

// Inside returns what the brackets of a Gloss hold.
func (w Word) Inside() string { return strings.TrimSpace(strings.Trim(w.Text(), "()")) }

// Made returns a word that stands in no sentence.
func Made(key, class string) Word { return Word{Key: key, Class: class, source: key, to: len(key)} }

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

// Text returns the words as written, from the first to the last. What has been
// cut from between two of them, beyond articles and marks, is left out.
func (ws Words) Text() string {
	var b strings.Builder
	for i, w := range ws {
		switch {
		case i == 0:
		case ws[i-1].source == w.source && ws[i-1].to <= w.from && len(Synonyms{}.Split("a "+w.source[ws[i-1].to:min(w.from, ws[i-1].to+40)])) == 0:
			b.WriteString(unquoted.Replace(w.source[ws[i-1].to:w.from]))
		default:
			b.WriteByte(' ')
		}
		b.WriteString(w.Text())
	}
	return strings.Join(strings.Fields(b.String()), " ")
}

var unquoted = strings.NewReplacer(`"`, " ", "'", " ", "<", " ", ">", " ")

// Join makes one word of them all.
func (ws Words) Join(key, class string, ref int) Word {
	w, last := ws[0], ws[len(ws)-1]
	w.Key, w.Class, w.Ref, w.Close, w.to = key, class, ref, last.Close, last.to
	for _, each := range ws {
		w.Cite = cmp.Or(each.Cite, w.Cite)
	}
	return w
}

// At returns the key of a word, or "" beyond either end.
func (ws Words) At(i int) string {
	if i < 0 || i >= len(ws) {
		return ""
	}
	return ws[i].Key
}

// Has reports whether a word has one of the keys or classes.
func (ws Words) Has(keys ...string) bool { return ws.Index(keys...) >= 0 }

// Index returns the place of the first word that has one of the keys or classes, or -1.
func (ws Words) Index(keys ...string) int {
	return slices.IndexFunc(ws, func(w Word) bool {
		return slices.Contains(keys, w.Key) || w.Class != "" && slices.Contains(keys, w.Class)
	})
}

// Synonyms replaces terms by the first of their group. The zero value has none.
type Synonyms struct{ byFirst map[string][]synonym }

type synonym struct{ term, first Words }

// NewSynonyms takes groups of terms that mean the same.
func NewSynonyms(groups [][]string) Synonyms {
	s := Synonyms{map[string][]synonym{}}
	for _, group := range groups {
		for _, text := range group {
			if term := (Synonyms{}).Split(text); len(term) > 0 && len((Synonyms{}).Split(group[0])) > 0 {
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

// spellings makes one of the ways to spell a word.
var spellings = map[string]string{
	"towards": "toward", "initialise": "initialize", "authorised": "authorized", "acknowledgment": "acknowledgement",
	"subclause": "clause", "subclauses": "clause", "clauses": "clause", "queuing": "queueing", "signaling": "signalling",
}

// Split finds the words of a text.
func (s Synonyms) Split(text string) Words {
	ws := make(Words, 0, len(text)/6+1)
	w := Word{source: text}
	for i := 0; i < len(text); i = w.to {
		r, size := utf8.DecodeRuneInString(text[i:])
		w.from, w.to, w.Class = i, i+size, ""
		w.Key = w.Text()
		switch {
		case isWordRune(r):
			w.to = wordEnd(text, i)
			w.Key = strings.ToLower(strings.ReplaceAll(w.Text(), "-", ""))
			if w.Key = cmp.Or(spellings[w.Key], w.Key); strings.Trim(w.Text(), "0123456789") == "" {
				w.Class = Number
			}
		case r == '(' && closing(text, i) > 0:
			w.to, w.Class = closing(text, i), Gloss
			w.Key = "(" + s.Split(strings.NewReplacer("(", " ", ")", " ").Replace(w.Inside())).Key() + ")"
		case strings.HasPrefix(text[i:], "/<x>") && strings.Contains(text[i:], `"`):
			w.to, w.Class = i+strings.IndexByte(text[i:], '"'), Path
			w.Key = strings.TrimLeft(strings.NewReplacer("/<x>", "", " ", "").Replace(w.Text()), "/")
		}
		switch {
		case unicode.IsSpace(r), isService(w.Key):
		case r == ',':
			w.Comma = true
		case strings.ContainsRune(`"'<>`, r):
			if w.Open = true; len(ws) > 0 {
				ws[len(ws)-1].Close = true
			}
		case w.Key == "the", w.Key == "an", w.Key == "a" && (r == 'a' || len(ws) == 0):
			w.Article = true
		default:
			ws = append(ws, w)
			if w.Comma, w.Article, w.Open = false, false, false; strings.HasSuffix(w.Key, "n't") {
				ws[len(ws)-1].Key = strings.TrimSuffix(w.Key, "n't")
				ws = append(ws, Word{Key: "not", source: text, from: w.to, to: w.to})
			}
		}
	}
	return s.replace(ws)
}

// isService reports whether a word names a mission-critical service, as MCPTT
// does. A document is about one, and names it or not as it pleases.
func isService(key string) bool {
	return len(key) > 3 && key[:2] == "mc" && !strings.ContainsFunc(key, func(r rune) bool { return r < 'a' || r > 'z' })
}

// closing returns the place after the bracket that closes the one at i, or 0.
func closing(text string, i int) int {
	for depth, end := 0, min(len(text), i+400); i < end; i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// wordEnd finds the end of a word, inside which a hyphen, a point or an
// apostrophe may stand.
func wordEnd(text string, i int) int {
	for i < len(text) {
		r, size := utf8.DecodeRuneInString(text[i:])
		if !isWordRune(r) {
			next, _ := utf8.DecodeRuneInString(text[i+size:])
			if !isWordRune(next) || r != '-' && (r != '.' || unicode.IsUpper(next) && unicode.IsLower(rune(text[i-1]))) && (r != '\'' || next != 's' && next != 't') {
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
		for j, first := range list[i].first {
			w.Key, w.Close = first.Key, j == len(list[i].first)-1 && ws[n-1].Close
			out = append(out, w)
			w.Comma, w.Article, w.Open, w.from = false, false, false, w.to
		}
		ws = ws[n:]
	}
	return out
}
