package grammar

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

var (
	stateCode    = regexp.MustCompile(`^[A-Z][A-Za-z]{0,3}\d{1,2}[A-Za-z]?$`)
	stateNoun    = must("state|states|stated")
	notOfTheName = set(": state")
)

func (r *reader) codedState(code string) *rd.Thing {
	for _, s := range slices.Concat(r.reach(rd.State)...) {
		if s.Name == code && stateCode.MatchString(code) {
			return s
		}
	}
	return nil
}

// markState finds a state, with the word "state" on either side of it.
func (r *reader) markState(ws words, i int) (int, string, *rd.Thing) {
	from := i
	if ws.At(i) == "state" {
		from++
	}
	if from == len(ws) {
		return 0, "", nil
	}
	coded, to := stateCode.MatchString(ws[from].Text()), from+1
	if quoted := ws[from:min(from+14, len(ws))]; ws[from].Open && !coded || coded && ws.At(from+1) == ":" {
		to = max(to, from+1+slices.IndexFunc(quoted, func(w wordpattern.Word) bool { return w.Close }))
	}
	name := ws[from:to]
	rest, called := stateNoun.Cut(ws[to:])
	if called && (rest.At(0) == "machine" || rest.At(0) == "machines") {
		return 0, "", nil
	}
	called = called || from > i
	n, titled := len(ws)-i-len(rest), name.At(1) == ":" && len(name) > 2
	var s *rd.Thing
	switch {
	case coded:
		s = r.codedState(name[0].Text())
	case name[0].Open && name[len(name)-1].Close, called && from == i:
		s = r.titledState(name, called)
	}
	if s == nil && (titled && name[0].Open || called && name[0].Open && name[len(name)-1].Close && !name.Has("machine", "diagram")) {
		if s = r.undefinedState(name); s == nil {
			return n, foreignWord, nil
		}
	}
	if s == nil {
		return 0, "", nil
	}
	title := ""
	if coded && titled {
		title = name[2:].Text()
	}
	if r.mention(s, cmp.Or(title, name.Text())); !r.titled(s, title) {
		r.explain(rd.CauseName, "state %s is called %q; if %q means that too, add it to its phrases", s.Name, s.Title, title)
		return n, badWord, nil
	}
	return n, stateWord, s
}

// stateParts divides "O: has permission".
func stateParts(name words) (prefix string, title []string) {
	if name.At(1) == ":" {
		prefix, name = name.At(0), name[2:]
	}
	return prefix, without(keys(name), notOfTheName)
}

// titledState finds a state that has no code.
func (r *reader) titledState(name words, called bool) *rd.Thing {
	prefix, title := stateParts(name)
	said := strings.Join(title, "")
	var near []*rd.Thing
	for _, s := range r.m.Machine.All(rd.State) {
		if stateCode.MatchString(s.Name) && (!called || !name[0].Open) {
			continue
		}
		for _, form := range append(slices.Clip(r.wordingsOf(s).forms), plainWords(s.Name)) {
			ownPrefix, own := stateParts(form)
			extra := without(own, set(strings.Join(title, " ")))
			switch joined := strings.Join(own, ""); {
			case said == "", prefix != "" && ownPrefix != "" && prefix != ownPrefix:
			case joined == said && (called || prefix != "" || len(own) == 1), ownPrefix+joined == prefix+said && ownPrefix+prefix != "":
				return s
			case prefix != "" && ownPrefix == prefix && subset(title, own) && len(extra) == 1 && !negators[extra[0]] && !r.strict:
				near = append(near, s)
			}
		}
	}
	s := only(slices.Compact(near))
	if s != nil {
		r.remark(rd.TwoNames, "state %q is called %q here", s.Title, name.Text())
	}
	return s
}

// undefinedState declares a state that no heading defines, unless it is
// another machine's.
func (r *reader) undefinedState(name words) *rd.Thing {
	s := newState(name.Text())
	family := func(t *rd.Thing) string {
		prefix, _ := stateParts(plainWords(t.Title))
		return cmp.Or(prefix, strings.TrimRight(t.Name, "0123456789"))
	}
	kin := r.m.Machine.First(func(t *rd.Thing) bool { return t.Kind == rd.State && family(t) == family(s) })
	if r.strict || r.m.defined && (kin == nil || family(s) == "") {
		r.explain(rd.CauseName, "the machine has no state %q", name.Text())
		return nil
	}
	return r.m.Machine.Add(s)
}

var numberedState = regexp.MustCompile(`^([A-Z][A-Za-z]{0,3}\d{1,2}[A-Za-z]?)(?: ?: ?(.+))?$`)

// newState makes a state of its name in the text: "S1: idle", or "O: idle".
func newState(name string) *rd.Thing {
	name = strings.TrimSpace(name)
	if m := numberedState.FindStringSubmatch(name); m != nil {
		return &rd.Thing{Kind: rd.State, Name: m[1], Title: m[2]}
	}
	return &rd.Thing{Kind: rd.State, Title: name, Key: "state " + plainWords(name).Key()}
}

// defineStates takes in the text's definitions, whose titles prevail.
func (r *reader) defineStates() {
	m := r.m.Machine
	for _, c := range r.m.Clauses {
		if c.State == nil {
			continue
		}
		r.at, r.m.defined = rd.Place{Clause: c.Number, Line: c.Line}, true
		s := newState(c.State.Name)
		known := m.First(func(t *rd.Thing) bool { return t.Kind == rd.State && t.Name == s.Name && s.Name != "" })
		if strict := r.strict; s.Name == "" {
			r.strict = true // a heading is no slip
			known, r.strict = r.titledState(r.split(s.Title), true), strict
		}
		switch {
		case known == nil:
			known = m.Add(s)
		case s.Name != "" && r.split(known.Title).Key() != r.split(s.Title).Key() && !r.wordingsOf(known).has(r.split(s.Title)):
			known.Title = s.Title
			delete(r.known, known)
		}
		if known.Listed, known.Place = true, r.at; c.State.Initial {
			i := slices.Index(m.Members, known)
			m.Members = slices.Insert(slices.Delete(m.Members, i, i+1), 0, known)
		}
	}
}
