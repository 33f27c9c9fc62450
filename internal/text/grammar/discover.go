package grammar

import (
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// discover takes in what the machine in hand declares beside its procedures.
func (r *reader) discover() {
	r.m.titles = [][]string{machineWords(r.m.Machine.Title), machineWords(humps.ReplaceAllString(r.m.Machine.Name, "$1 $2"))}
	for _, c := range r.m.Clauses {
		if c.Number == r.m.Clause || strings.HasSuffix(c.Title, " state machine") {
			r.m.titles = append(r.m.titles, machineWords(c.Title))
		}
	}
	r.findSubjects()
	r.defineStates()
	for _, c := range r.m.Clauses {
		holding := false
		for _, p := range c.Paragraphs() {
			r.at = rd.Place{Clause: c.Number, Number: p.Label, Line: p.Line}
			switch {
			case len(p.Text) > MaxSentence:
			case p.Kind != docfile.Item:
				holding = holds.MatchString(p.Text)
			case holding:
				r.listStored(trimEnd(r.split(p.Text)))
			default:
				r.discoverList(trimEnd(r.split(p.Text)))
			}
		}
	}
}

var (
	holds  = regexp.MustCompile(`(?i)^the following (?:pieces? of )?information (?:is|are) associated with .*:$`)
	whoses = must("of (call|group|client|user|session)")
)

// listStored declares a value that the machine is said to hold.
func (r *reader) listStored(ws words) {
	if ws = whoses.TrimEnd(storedWord.Trim(ws)); len(ws) == 0 {
		return
	}
	t := only(r.named(r.m.Machine.All(rd.Stored), ws, faintly))
	if t == nil {
		t = r.newStored(ws)
	}
	t.Listed, t.Place = true, r.at
}

// subjects are the names by which a machine's procedures call it.
type subjects struct {
	name         words // the commonest
	heads, words map[string]bool
}

var (
	prepositions = set("from to by of in toward with for on into at about over using within via")
	roles        = set("originating terminating")
)

// findSubjects takes the table's names for the machine, or else those that end
// the text's opening sentences.
func (r *reader) findSubjects() {
	s := subjects{heads: map[string]bool{}, words: map[string]bool{}}
	var commonest words
	learn := func(ws words) {
		for i, w := range ws {
			if s.words[w.Key] = true; i == len(ws)-1 || prepositions[ws.At(i+1)] {
				s.heads[w.Key] = true
			}
		}
	}
	count := map[string]int{}
	var all []words
	for _, c := range r.m.Clauses {
		for _, p := range c.Procedures {
			if who := r.lastPhrase(p.Opening); len(who) > 0 {
				if count[who.Key()]++; count[who.Key()] > count[commonest.Key()] {
					commonest = who
				}
				all = append(all, who)
			}
		}
	}
	if m := r.m.Machine; len(m.Phrases) > 0 {
		commonest = nil
		for _, form := range r.wordingsOf(&rd.Thing{Given: true, Phrases: m.Phrases}).forms {
			if learn(form); commonest == nil {
				commonest = form
			}
		}
	} else {
		for _, who := range all {
			if count[who.Key()] >= min(3, count[commonest.Key()]) {
				learn(who)
			}
		}
		if !m.Given && commonest != nil {
			m.Phrases = []string{commonest.Text()}
		}
	}
	s.name = commonest
	r.m.subjects, r.m.mute = s, map[string]bool{}
	if len(commonest) > 1 {
		r.m.mute[commonest.At(0)] = true
	}
}

// lastPhrase returns the noun phrase after an opening sentence's last comma.
func (r *reader) lastPhrase(opening outline.Step) words {
	if len(opening.Text) > MaxSentence {
		return nil
	}
	head, _ := splitAtModal(trimEnd(r.split(opening.Text)))
	for i, w := range slices.Backward(head) {
		if w.Article && (w.Comma || !prepositions[head.At(i-1)]) {
			who := head[i:]
			if roles[w.Key] {
				who = who[1:]
			}
			if !slices.ContainsFunc(keys(who), func(w string) bool { return qualifiers[w] || finite[w] || roles[w] }) {
				return who
			}
			break
		}
	}
	return nil
}

// isSubject reports whether the words are a name of the machine.
func (s subjects) isSubject(ws words) bool {
	return len(ws) > 0 && s.heads[ws.At(len(ws)-1)] && !prepositions[ws.At(0)] && !slices.ContainsFunc(ws[1:], func(w word) bool { return w.Comma }) &&
		!slices.ContainsFunc(keys(ws), func(w string) bool { return !s.words[w] })
}

// cutSubject takes the machine's name off the end of some words, with the role
// that it is given there.
func (s subjects) cutSubject(ws words) (rest, role words, found bool) {
	for i, w := range ws {
		if i > 0 && (!w.Article || !w.Comma && (prepositions[ws.At(i-1)] || finite[ws.At(i-1)])) {
			continue
		}
		if s.isSubject(ws[i:]) {
			return ws[:i:i], nil, true
		}
		if roles[w.Key] && s.isSubject(ws[i+1:]) {
			return ws[:i:i], ws[i:], true
		}
	}
	return ws, nil, false
}
