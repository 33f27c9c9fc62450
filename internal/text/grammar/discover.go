package grammar

import (
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/wordpattern"
)

// This file declares what a text names by its form alone: states, timers and
// counters, and in a draft messages and inputs too.

var (
	numberedState = regexp.MustCompile(`^([A-Z][A-Za-z]{0,3}\d{1,2}[A-Za-z]?)(?: ?: ?(.+))?$`)
	symbol        = regexp.MustCompile(`^[A-Z][A-Za-z0-9_-]*$`)
	timerSymbol   = regexp.MustCompile(`^T[A-Z]*\d\w*$`)
	nameWord      = regexp.MustCompile(`[A-Za-z0-9]+`)
)

// stateNamed makes a state of its name in the text: "S1: idle", or "O: idle".
func stateNamed(name string) *model.State {
	name = strings.TrimSpace(name)
	if m := numberedState.FindStringSubmatch(name); m != nil {
		return &model.State{Decl: model.Decl{Name: m[1], Title: m[2]}}
	}
	id := ""
	for _, w := range nameWord.FindAllString(name, -1) {
		id += strings.ToUpper(w[:1]) + w[1:]
	}
	if !symbol.MatchString(id) {
		id = "State" + id
	}
	return &model.State{Decl: model.Decl{Name: id, Title: name}}
}

// defineStates takes in the text's definitions, whose titles prevail.
func (r *reader) defineStates(clauses []outline.Clause) {
	m := r.Machine
	index := map[string]int{}
	for i, s := range m.States {
		index[s.Name] = i
	}
	initial := 0
	for _, c := range clauses {
		if c.State == nil {
			continue
		}
		s := stateNamed(c.State.Name)
		i, known := index[s.Name]
		if !known && !r.draft {
			i = slices.IndexFunc(m.States, func(old *model.State) bool { return r.key(old.Title) == r.key(c.State.Name) })
			if known = i >= 0; !known {
				r.remark(Place{Clause: c.Number, Line: c.Line}, "state %s is new", s.Name)
			}
		}
		if !known {
			i, index[s.Name] = len(m.States), len(m.States)
			m.States = append(m.States, s)
		} else if r.key(m.States[i].Title) != r.key(s.Title) {
			renamed := *m.States[i]
			renamed.Title = s.Title
			m.States[i] = &renamed
		}
		r.Defined[m.States[i].Name] = Place{Clause: c.Number, Line: c.Line}
		if c.State.Initial {
			initial = i
		}
	}
	if initial > 0 {
		first := m.States[initial]
		m.States = slices.Insert(slices.Delete(m.States, initial, initial+1), 0, first)
	}
}

// discover looks through all procedures before any is read, so that the order
// of the clauses does not matter and reading a sentence changes nothing.
func (r *reader) discover(clauses []outline.Clause) {
	type sentence struct {
		at Place
		ws wordpattern.Words
	}
	var all []sentence
	var collect func(clause string, steps []outline.Step)
	collect = func(clause string, steps []outline.Step) {
		for _, s := range steps {
			if len(s.Text) <= MaxSentence {
				ws, _ := r.words(s.Text)
				all = append(all, sentence{Place{clause, s.Number, s.Line}, ws})
			}
			collect(clause, s.Steps)
		}
	}
	subjects := map[string]int{}
	var commonest wordpattern.Words
	for _, c := range clauses {
		for _, p := range c.Procedures {
			collect(c.Number, []outline.Step{p.Opening})
			if len(p.Opening.Text) <= MaxSentence {
				head, _ := splitAtModal(all[len(all)-1].ws)
				if _, who := splitSubject(head); len(who) > 0 && len(who) <= 4 && !qualified(who) {
					if subjects[who.Key()]++; subjects[who.Key()] > subjects[commonest.Key()] {
						commonest = who
					}
				}
			}
			collect(c.Number, p.Steps)
		}
	}
	if len(r.subjects) == 0 && commonest != nil {
		r.subjects.add(true, commonest.Key())
		if r.draft {
			r.Machine.Title = commonest.Text()
		}
	}
	defined := len(r.Machine.States) > 0
	// Each pass leaves alone the names that an earlier one has taken.
	pass := func(look func(at Place, ws wordpattern.Words, i int)) {
		for _, s := range all {
			for i := range s.ws {
				look(s.at, s.ws, i)
			}
		}
	}
	if r.draft {
		pass(func(at Place, ws wordpattern.Words, i int) {
			r.discoverState(at, ws, i, defined)
			r.discoverMessage(ws, i)
		})
	}
	pass(r.discoverCounter)
	pass(r.discoverTimer)
	if r.draft && len(r.Machine.States) > 0 && !defined {
		r.remark(Place{}, "no heading defines the states, so the first one named, %s, is taken as the initial one", r.Machine.States[0].Name)
	}
	if r.unfinished {
		pass(r.discoverVariant)
	}
}

// discoverVariant accepts another wording of a state's title or a timer's
// purpose, unless it is that of another, which the author may have meant.
func (r *reader) discoverVariant(at Place, ws wordpattern.Words, i int) {
	if t, purpose := r.timers[ws[i].Key], purposeAt(ws, i+1); t != nil && t.Title != "" && purpose != "" {
		key := r.key(purpose)
		if !slices.ContainsFunc(r.Machine.Timers, func(other *model.Timer) bool { return r.purposes[other][key] }) {
			r.purposes[t].add(true, key)
			r.remark(at, "timer %s is called %q here and %q elsewhere", t.Name, purpose, t.Title)
		}
	}
	key, quoted := ws[i].Quoted()
	if _, known := r.states[key]; quoted && !known {
		named := stateNamed(strings.Trim(ws[i].Text(), `"'`))
		_, taken := r.states[r.key(named.Title)]
		if s := r.states[r.key(named.Name)]; s != nil && !taken && !qualified(r.synonyms.Split(named.Title)) {
			r.states.add(s, key)
			r.remark(at, "state %s is called %q here and %q elsewhere", s.Name, named.Title, s.Title)
		}
	}
}

// keyAt returns the key of a word, or "" beyond either end.
func keyAt(ws wordpattern.Words, i int) string {
	if i < 0 || i >= len(ws) {
		return ""
	}
	return ws[i].Key
}

func (r *reader) discoverState(at Place, ws wordpattern.Words, i int, defined bool) {
	key, quoted := ws[i].Quoted()
	if _, known := r.states[key]; !quoted || known {
		return
	}
	name := ws[i].Text()
	name = name[1 : len(name)-1]
	before, after := keyAt(ws, i-1), keyAt(ws, i+1)
	numbered := numberedState.MatchString(name) && strings.Contains(name, ":")
	if after != "state" && before != "state" && (!numbered || before != "in" && before != "or" && before != "enter" && !ws[i].Comma) {
		return
	}
	s := stateNamed(name)
	if _, taken := r.states[r.key(s.Name)]; taken {
		return
	}
	if defined {
		r.remark(at, "no heading defines state %s", s.Name)
	}
	r.Machine.States = append(r.Machine.States, s)
	r.learnState(s)
}

// discoverMessage takes the capitalised words before "message", or the words in
// capitals after a verb of sending or receiving, that end at i.
func (r *reader) discoverMessage(ws wordpattern.Words, i int) {
	capitalised := func(j int) bool { return j > 0 && j < len(ws) && symbol.MatchString(ws[j].Text()) }
	if !capitalised(i) || ws[i].Key == "message" || capitalised(i+1) && keyAt(ws, i+1) != "message" {
		return
	}
	from := i
	for !ws[from].Article && !ws[from].Comma && capitalised(from-1) {
		from--
	}
	name := ws[from : i+1]
	verb := slices.Contains([]string{"send", "generate", "receiving"}, keyAt(ws, from-1))
	ends := slices.Contains([]string{"", ";", ".", "with", "to", "and"}, keyAt(ws, i+1)) || ws[i+1].Comma
	if keyAt(ws, i+1) != "message" && (!verb || !ends || name.Text() != strings.ToUpper(name.Text())) {
		return
	}
	id := strings.ToUpper(strings.Join(nameWord.FindAllString(name.Text(), -1), "_"))
	if _, known := r.messages[name.Key()]; known || r.messages[r.key(id)] != nil {
		return
	}
	msg := &model.Message{Decl: model.Decl{Name: id, Title: name.Text()}}
	r.Messages = append(r.Messages, msg)
	r.messages.add(msg, name.Key(), r.key(id))
}

func (r *reader) discoverCounter(at Place, ws wordpattern.Words, i int) {
	if keyAt(ws, i-1) != "counter" || ws[i].Article || ws[i].Comma || !symbol.MatchString(ws[i].Text()) || r.states[ws[i].Key] != nil || r.messages[ws[i].Key] != nil {
		return
	}
	name := strings.ReplaceAll(ws[i].Text(), "-", "_")
	if _, known := r.vars[ws[i].Key]; !known {
		x := model.Find(r.Machine.Vars, name)
		if x == nil {
			x = &model.Var{Decl: model.Decl{Name: name, Title: purposeAt(ws, i+1)}, Kind: model.Stored, Type: intType}
			r.Machine.Vars = append(r.Machine.Vars, x)
			if !r.draft {
				r.remark(at, "counter %s is new", name)
			}
		}
		r.vars.add(x, ws[i].Key)
	}
}

// discoverTimer adds to a table only a timer that the text starts: a name that
// is merely stopped or awaited is more likely a slip.
func (r *reader) discoverTimer(at Place, ws wordpattern.Words, i int) {
	before := keyAt(ws, i-1)
	called := (before == "timer" || before == "timers") && !ws[i].Article && !ws[i].Comma
	if !called && (ws[i].Key[0] != 't' || !timerSymbol.MatchString(ws[i].Text())) || !symbol.MatchString(ws[i].Text()) {
		return
	}
	t, known := r.timers[ws[i].Key]
	if r.vars[ws[i].Key] != nil || !called && r.states[ws[i].Key] != nil {
		return
	}
	if called {
		before = keyAt(ws, i-2)
	}
	switch {
	case t != nil && r.draft && t.Title == "":
		t.Title = purposeAt(ws, i+1)
	case known, !r.draft && before != "start" && before != "restart":
		return
	default:
		t = &model.Timer{Decl: model.Decl{Name: strings.ReplaceAll(ws[i].Text(), "-", "_"), Title: purposeAt(ws, i+1)}}
		r.Machine.Timers = append(r.Machine.Timers, t)
		if !r.draft {
			r.remark(at, "timer %s is new; give it a default duration", t.Name)
		}
	}
	r.learnTimer(t)
}

// purposeAt returns the words in brackets at i, unless they are a condition.
func purposeAt(ws wordpattern.Words, i int) string {
	if keyAt(ws, i) != "(" {
		return ""
	}
	inside := ws[i+1:]
	if end := inside.Index(")"); end >= 0 && !qualified(inside[:end]) {
		return inside[:end].Text()
	}
	return ""
}

// qualified reports whether words hold one that could limit a requirement.
func qualified(ws wordpattern.Words) bool {
	return ws.Index("if", "unless", "when", "while", "where", "only", "except", "provided", "until", "once", "after", "before",
		"optional", "optionally", "otherwise", "case", "shall", "should", "may", "(") >= 0
}

// draftInput returns the input that some words ask for, declaring it if need be.
func (r *reader) draftInput(ws wordpattern.Words) *model.Input {
	for i, w := range ws[1:] {
		if w.Comma || connective.Is(ws[i+1:i+2]) && !slices.Contains([]string{"for", "from", "in", "to", "on"}, w.Key) {
			return nil
		}
	}
	var name []string
	for _, w := range ws {
		name = append(name, strings.Join(nameWord.FindAllString(w.Text(), -1), "-"))
	}
	id := strings.Join(strings.Fields(strings.Join(name, " ")), " ")
	if id == "" || id[0] <= '9' || ws[0].Key == "not" {
		return nil
	}
	in := r.inputs[r.key(id)]
	if in == nil {
		in = &model.Input{Decl: model.Decl{Name: id, Title: ws.Text()}}
		r.Machine.Inputs = append(r.Machine.Inputs, in)
	}
	r.inputs.add(in, ws.Key(), r.key(id))
	return in
}

// limit returns the configured upper limit of a counter, declaring it if need be.
func (r *reader) limit(counter *model.Var) *model.Var {
	name := counter.Name + "Limit"
	x := model.Find(r.Machine.Vars, name)
	if x == nil {
		x = &model.Var{Decl: model.Decl{Name: name, Title: "upper limit of " + counter.Name}, Kind: model.Config, Type: intType}
		r.Machine.Vars = append(r.Machine.Vars, x)
		r.remark(r.rule.Place, "the text gives no value for the upper limit of %s; give config %s a default", counter.Name, name)
	}
	return x
}
