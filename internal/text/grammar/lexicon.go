package grammar

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

// This file finds declared things by their words.

type lexicon struct {
	synonyms wordpattern.Synonyms
	known    map[*rd.Thing]*wordings
	messages map[string]*rd.Thing // by messageKey
	coded    map[string]*rd.Thing // timers and counters that no table declares, by name
	listed   []*rd.Thing          // the same, in the order of their first mention
	interned map[internKey]*rd.Thing
	placed   map[*rd.Thing]bool // a step has shown whose timer or counter it is
	refs     []*rd.Thing        // what marked words refer to
	opposite map[*rd.Thing]bool // a question is true when its key is false
	askedIn  map[*rd.Thing]*rd.Rule
}

type internKey struct {
	owner *rd.Thing
	key   string
}

// wordings are the ways to refer to a thing.
type wordings struct {
	forms  []words
	plain  map[string]bool
	truths map[string]bool // as a condition; true where the words deny it
	nouns  [][]string
	// starts holds the phrases that end in "...", as plain words and as conditions.
	starts, truthStarts []string
}

func (l *lexicon) start(synonyms [][]string) {
	*l = lexicon{synonyms: wordpattern.NewSynonyms(synonyms), known: map[*rd.Thing]*wordings{}, messages: map[string]*rd.Thing{},
		coded: map[string]*rd.Thing{}, interned: map[internKey]*rd.Thing{}, placed: map[*rd.Thing]bool{},
		opposite: map[*rd.Thing]bool{}, askedIn: map[*rd.Thing]*rd.Rule{}}
}

func set(list string) map[string]bool {
	all := map[string]bool{}
	for w := range strings.FieldsSeq(list) {
		all[w] = true
	}
	return all
}

func without(list []string, drop map[string]bool) []string {
	return slices.DeleteFunc(slices.Clone(list), func(w string) bool { return drop[w] })
}

// subset reports whether b has every word of a.
func subset(a, b []string) bool {
	return !slices.ContainsFunc(a, func(w string) bool { return !slices.Contains(b, w) })
}

func plainWords(text string) words { return wordpattern.Synonyms{}.Split(text) }

// keys returns every word's key, those of marked words one by one.
func keys(ws words) []string { return strings.Fields(ws.Key()) }

func (l *lexicon) split(text string) words { return clean(l.synonyms.Split(text)) }

var humps = regexp.MustCompile(`([a-z])([A-Z])|_`)

func (l *lexicon) wordingsOf(t *rd.Thing) *wordings {
	if w := l.known[t]; w != nil {
		return w
	}
	w := &wordings{plain: map[string]bool{}, truths: map[string]bool{}}
	add := func(text string, denied bool) {
		text, open := strings.CutSuffix(strings.TrimSpace(text), "...")
		ws := l.split(text)
		if len(ws) == 0 {
			return
		}
		if open && t.Given {
			key, not := proposition(ws)
			w.starts, w.truthStarts, w.truths[key] = append(w.starts, flat(ws)+" "), append(w.truthStarts, key), not != denied
			return
		}
		for _, form := range conditionForms(ws) {
			key, not := proposition(form)
			w.truths[key] = not != denied
		}
		if !denied {
			w.forms, w.plain[flat(ws)], w.nouns = append(w.forms, ws), true, append(w.nouns, noun(ws))
		}
	}
	add(t.Title, false)
	for _, p := range t.Phrases {
		text, denied := strings.CutPrefix(p, "!")
		forms := []string{text}
		if t.Given {
			forms, _ = wordpattern.Expand(text)
		}
		for _, form := range forms {
			add(form, denied)
		}
	}
	if t.Given && len(t.Phrases) == 0 && (t.Kind != rd.Message || t.Title == "") {
		add(humps.ReplaceAllString(t.Name, "$1 $2"), false)
	}
	l.known[t] = w
	return w
}

var unbracket = strings.NewReplacer("(", "", ")", "")

// flat is the key of words without their brackets, which a phrase cannot have.
func flat(ws words) string { return unbracket.Replace(ws.Key()) }

// has reports whether the words are one of the wordings.
func (w *wordings) has(ws words) bool { return w.plain[flat(ws)] }

// alias gives a thing one more wording.
func (l *lexicon) alias(t *rd.Thing, text string) {
	if !l.wordingsOf(t).has(l.split(text)) {
		t.Phrases = append(t.Phrases, text)
		delete(l.known, t)
	}
}

// PhraseError is a malformed phrase of a table.
type PhraseError struct {
	Thing *rd.Thing
	error
}

func (r *reader) checkPhrases() error {
	for all := slices.Concat(r.Machines, r.Shared); len(all) > 0; all = append(all[1:], all[0].Members...) {
		for _, p := range all[0].Phrases {
			if _, err := wordpattern.Expand(strings.TrimPrefix(p, "!")); err != nil && all[0].Given {
				return PhraseError{all[0], fmt.Errorf("phrase %q of %s is malformed: %w; write [optional words] and (one|other)", p, all[0].Name, err)}
			}
		}
	}
	return nil
}

var (
	ofTheCall = must("of [ongoing|this] call")
	// What a name has or lacks without naming another thing.
	idle  = set("stored cached value of")
	faint = set("current received id user body information")
)

// noun returns the words of a name that matter, in no order.
func noun(ws words) []string {
	if rest := ofTheCall.TrimEnd(ws); len(rest) > 0 {
		ws = rest
	}
	all := without(keys(ws), idle)
	if i := slices.IndexFunc(ws, func(w word) bool { return strings.Count(w.Text(), "-") > 1 && !w.IsName() }); i >= 0 { // a name that is written as one word
		all = without(slices.Concat(keys(ws[:i]), strings.Split(strings.ToLower(ws[i].Text()), "-"), keys(ws[i+1:])), idle)
	}
	for i, w := range all {
		if w == "identity" {
			all[i] = "id"
		}
	}
	slices.Sort(all)
	return all
}

// likeness says how nearly some words are a thing's name.
type likeness int

const (
	unlike  likeness = iota
	shorter          // they lack a word of it
	faintly          // they differ in words that say little, or by a slip of the pen
	exactly
)

func (r *reader) likeness(said, name []string) likeness {
	if slices.Equal(said, name) {
		return exactly
	}
	if a, b := without(said, r.m.mute), without(name, r.m.mute); len(a) > 0 && len(b) > 0 {
		said, name = a, b
	}
	if slices.Equal(said, name) {
		return exactly
	}
	a, b := without(said, faint), without(name, faint)
	if len(a) == 0 {
		return unlike
	}
	extra := slices.DeleteFunc(slices.Clone(a), func(w string) bool { return slices.Contains(b, w) })
	lacking := slices.DeleteFunc(b, func(w string) bool { return slices.Contains(a, w) })
	switch {
	case len(extra)+len(lacking) == 0,
		len(extra) == 1 && len(lacking) == 0 && len(a) > 1 && r.m.muteMisspelt(extra[0]):
		return faintly
	// A participle, as in "queued", makes another thing of it.
	case len(extra) == 0 && len(lacking) == 1 && lacking[0] != "ssrc" && !strings.HasSuffix(lacking[0], "ed") && !strings.HasSuffix(lacking[0], "ing"):
		return shorter
	}
	return unlike
}

func (p *part) muteMisspelt(word string) bool {
	for w := range p.mute {
		if misspelt(word, w) {
			return true
		}
	}
	return false
}

// misspelt reports whether two long words differ by a letter, or two that are left out.
func misspelt(a, b string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) < 5 || len(b)-len(a) > 1+len(a)/9 || strings.ContainsAny(a+b, "0123456789") {
		return false
	}
	for a != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a == "" || len(b) == 1
}

// named returns those of some things whose names the words are most like.
func (r *reader) named(things []*rd.Thing, ws words, least likeness) (best []*rd.Thing) {
	said := noun(ws)
	if len(said) == 0 || len(said) > 12 {
		return nil
	}
	for _, t := range things {
		like := unlike
		for _, name := range r.wordingsOf(t).nouns {
			// Names that share no word are most of them, and cost nothing this way.
			if slices.ContainsFunc(said, func(w string) bool { return slices.Contains(name, w) }) {
				like = max(like, r.likeness(said, name))
			}
		}
		if like > least {
			best, least = nil, like
		}
		if like == least {
			best = append(best, t)
		}
	}
	return best
}

// reach returns what the machine in hand may use: its own things, then the others'.
func (r *reader) reach(kinds ...rd.Kind) [][]*rd.Thing {
	all := [][]*rd.Thing{r.m.Machine.All(kinds...)}
	for _, p := range r.parts {
		if p != r.m {
			all = append(all, p.Machine.All(kinds...))
		}
	}
	return all
}

// claimed returns the declaration of the table that has just these words.
func (r *reader) claimed(ws words, kinds ...rd.Kind) *rd.Thing {
	if !r.m.Machine.Given {
		return nil
	}
	key, things := flat(ws), slices.Concat(r.reach(kinds...)...)
	for _, t := range things {
		if t.Given && r.wordingsOf(t).plain[key] {
			return t
		}
	}
	var longest *rd.Thing
	most := 0
	for _, t := range things {
		if !t.Given {
			continue
		}
		for _, start := range r.wordingsOf(t).starts {
			if len(start) > most && strings.HasPrefix(key+" ", start) && r.isIdleTail(ws, strings.Count(start, " ")) {
				longest, most = t, len(start)
			}
		}
	}
	return longest
}

// isIdleTail reports whether what follows the first few words of a claim is only more
// of the host's business.
func (r *reader) isIdleTail(ws words, skip int) bool {
	for ; skip > 0 && len(ws) > 0; ws = ws[1:] {
		skip -= len(keys(ws[:1]))
	}
	for i := range ws {
		if boundary(ws, i) > i { // another action
			return false
		}
	}
	return len(ws) == 0 || !r.tests(ws) && !ws.Has("if", "unless", "not", badWord, itemsWord, "shall", ".")
}

// intern returns the thing that stands for a key, declaring it if need be.
func (r *reader) intern(owner *rd.Thing, kind rd.Kind, key, title string, typ rd.Type) *rd.Thing {
	key = fmt.Sprint(kind, " ", typ.Base, ": ", key)
	t := r.interned[internKey{owner, key}]
	if t == nil {
		t = owner.Add(&rd.Thing{Kind: kind, Key: key, Title: title, Type: typ, Place: r.at})
		r.interned[internKey{owner, key}] = t
	}
	return t
}

func (r *reader) share(t *rd.Thing) {
	if t.Kind == rd.Timer || t.Kind == rd.Counter {
		r.coded[t.Name] = t
		return
	}
	if r.Shared = append(r.Shared, t); t.Kind == rd.Message {
		for _, form := range r.wordingsOf(t).forms {
			if key := messageKey(form); r.messages[key] == nil {
				r.messages[key] = t
			}
		}
	}
}

// messageKey is the same for "Released" as for "Release", and however it is spaced.
func messageKey(ws words) string {
	key := strings.ReplaceAll(ws.Key(), " ", "")
	return strings.TrimSuffix(strings.TrimSuffix(key, "d"), "e")
}

// mark makes one word of those that name a thing.
func (l *lexicon) mark(ws words, class string, t *rd.Thing) wordpattern.Word {
	l.refs = append(l.refs, t)
	return ws.Join(ws.Key(), class, len(l.refs)-1)
}

// thing returns what a marked word names.
func (l *lexicon) thing(ws words) *rd.Thing { return l.refs[ws[0].Ref] }
