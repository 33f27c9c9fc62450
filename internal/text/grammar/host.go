package grammar

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// This file delegates to the host: an action becomes an effect, and a condition a
// question. It refuses whatever touches what the machine itself holds, since that
// would pass a step off as understood.

var (
	negators    = set("not no never cannot neither nor")
	auxiliaries = set("do does did is are was were be been has have had")
	finite      = set("is are was were has have had does do did can cannot may shall will needs need contains matches includes included equals exists exist failed fails " +
		"negotiated initiates initiate revokes determines allows accepts indicates decides receives rejoins joins attempts provided supports requests sends")
	antonyms = map[string]string{"failed": "successful", "fails": "successful", "unsuccessful": "successful", "disabled": "enabled"}

	isConfigured = must("[originating|terminating] (ue|client|participant|it) is configured (that|so that|such that) *")
	isRequired   = must("* (is|are) [not] (required|enabled) [*]")
	// Machines like this one, of which each serves another group or peer.
	ofOthers = must("stored for other state machines")
)

// negation returns the place of the one word that denies all of a condition, or -1.
func negation(ws words) int {
	i := slices.IndexFunc(ws, func(w word) bool { return negators[w.Key] })
	if i < 0 || slices.ContainsFunc(ws[i+1:], func(w word) bool { return negators[w.Key] }) || ws[i:].Has("and", "or", "but", "any") && ws.At(i+1) != "matching" ||
		slices.ContainsFunc(ws[:max(i-1, 0)], func(w word) bool { return finite[w.Key] }) && !isConfigured.Is(ws) ||
		ws[:i].Has("which", "that", "who", "whose", "if") && !isConfigured.Is(ws) && ws.At(0) != "for" {
		return -1
	}
	return i
}

// positive returns a condition without its negation.
func positive(ws words) words {
	i := negation(ws)
	if i < 0 {
		return ws
	}
	if ws.At(i) == "cannot" {
		return slices.Concat(ws[:i], plainWords("can"), ws[i+1:])
	}
	return slices.Concat(ws[:i], ws[i+1:])
}

// proposition returns a key that is the same for a condition and its denial.
func proposition(ws words) (key string, denied bool) {
	denied = negation(ws) >= 0
	var stems []string
	for _, w := range without(strings.Fields(flat(positive(ws))), auxiliaries) {
		if opposite := antonyms[w]; opposite != "" {
			w, denied = opposite, !denied
		}
		for _, suffix := range []string{"s", "d", "e"} {
			if len(w) > 4 {
				w = strings.TrimSuffix(w, suffix)
			}
		}
		stems = append(stems, w)
	}
	return strings.Join(stems, " "), denied
}

// conditionForms returns a condition, and the shorter ways to put it: what is
// configured, and what is said to be required.
func conditionForms(ws words) []words {
	forms := []words{ws}
	if p, ok := isConfigured.Match(ws); ok {
		ws = p[0]
		forms = append(forms, ws)
	}
	if p, ok := isRequired.Match(ws); ok {
		var not words
		if ws.At(len(p[0])+1) == "not" {
			not = plainWords("not")
		}
		forms = append(forms, slices.Concat(not, p[0], p[1]))
	}
	return forms
}

// claimedFact returns the condition of the table that has just these words.
func (r *reader) claimedFact(ws words) *rd.Expr {
	if !r.m.Machine.Given {
		return nil
	}
	things := slices.Concat(r.reach(rd.Term, rd.Question, rd.Config, rd.Flag, rd.Stored, rd.State)...)
	for _, in := range slices.Concat(r.triggers(rd.Input), r.triggers(rd.Signal)) {
		things = append(slices.Clone(in.Members), things...)
	}
	for _, form := range conditionForms(ws) {
		key, not := "", false
		for _, t := range things {
			if !t.Given || t.Type.Base != rd.Bool && (t.Kind != rd.State || only(r.rule.In) != t || len(t.Phrases) == 0) {
				continue
			}
			if key == "" {
				key, not = proposition(form)
			}
			denied, ok := r.wordingsOf(t).truths[key]
			for _, start := range r.wordingsOf(t).truthStarts {
				if !ok && strings.HasPrefix(key, start+" ") && !form.Has("and", "or", "but") && r.isIdleTail(positive(form), strings.Count(start, " ")+1) {
					denied, ok = r.wordingsOf(t).truths[start]
				}
			}
			if ok && t.Kind == rd.State { // it always holds there
				return negated(not != denied, rd.Word("true", rd.Bool))
			} else if ok {
				return negated(not != denied, rd.Ref(t))
			}
		}
	}
	return nil
}

func (r *reader) hasVerb(ws words) bool {
	return slices.ContainsFunc(ws[min(1, len(ws)):], func(w word) bool { return finite[w.Key] })
}

var elliptic = must("[it (is|has)] [not] [already|yet] (reserved|allocated|released|requested|established|done [so]|initiated|set|available|inserted|negotiated *|configured *|allowed|possible|needed|required) [already|yet]")

// hostFact reads a whole clause that asks the host something.
func (r *reader) hostFact(ws words) *rd.Expr {
	if s := r.subject(); s != nil && elliptic.Is(ws) && len(ws) < 6 {
		what := s.Thing
		if s.Value != nil && s.Value.Op == rd.OpRef && s.Value.Thing.Kind == rd.Value {
			what = s.Value.Thing
		}
		if what == nil || what.Kind < rd.Effect {
			return nil
		}
		whole := slices.Concat(ws, plainWords(cmp.Or(what.Title, humps.ReplaceAllString(what.Name, "$1 $2"))))
		return cmp.Or(r.claimedFact(whole), r.claimedFact(ws), r.ask(whole, rd.Question))
	}
	if rest, ok := alreadySo.Cut(ws); ok && r.subject() != nil && r.subject().Verb == rd.Do && len(rest) > 0 {
		return r.fact(ws, rd.Question)
	}
	participle := strings.HasSuffix(ws.At(0), "ed") && ws.At(0) != "stored" && ws.At(0) != "received" && len(ws) > 2 && (ws.At(1) == "to" || elliptic.Is(ws))
	if !participle && (ws.At(0) != "in" || ws.At(len(ws)-1) != "mode") && (finite[ws.At(0)] || !r.hasVerb(ws) && !ws.Has("matching", "different")) {
		return nil
	}
	kind := rd.Question
	if isConfigured.Is(ws) {
		kind = rd.Config
	}
	return r.fact(ws, kind)
}

var alreadySo = must("not already established based on")

// fact returns the question, or the config, that stands for a condition.
func (r *reader) fact(ws words, kind rd.Kind) *rd.Expr {
	if e := r.claimedFact(ws); e != nil {
		return e
	}
	if len(ws) == 0 || r.tests(ws) || ws.Has(itemsWord, badWord, ".", "otherwise", "then") || slices.ContainsFunc(ws[1:], func(w word) bool { return w.Key == "if" }) {
		return nil
	}
	return r.ask(ws, kind)
}

func (r *reader) ask(ws words, kind rd.Kind) *rd.Expr {
	forms := conditionForms(ws)
	if kind == rd.Config {
		ws = forms[min(1, len(forms)-1)]
	}
	key, not := proposition(ws)
	short, _ := proposition(forms[len(forms)-1])
	for _, t := range slices.Concat(r.reach(rd.Config, rd.Question)...) {
		// What one machine has as a setting, another may mention more briefly. So may a
		// denial, of the condition just before it.
		briefly := t.Kind == rd.Config && t.Setting == "" && len(forms) > 1 && t.Owner != r.m.Machine && r.hasTruth(t, func(own string) bool { return strings.Contains(own, short) })
		denial := t.Kind == rd.Question && not && len(ws) > 5 && strings.Contains(t.Key, ": "+key+" ") && r.asks(t)
		if t.Type.Base == rd.Bool && (briefly || denial) {
			if !t.Given {
				r.alias(t, positive(ws).Text())
			}
			return negated(not, rd.Ref(t))
		}
	}
	t := r.intern(r.m.Machine, kind, key, positive(ws).Text(), rd.Type{Base: rd.Bool})
	if _, denied := proposition(positive(ws)); t.Place == r.at { // its title is what makes it true
		r.opposite[t] = denied
	}
	r.askedIn[t] = r.rule
	return negated(not != r.opposite[t], rd.Ref(t))
}

func (r *reader) hasTruth(t *rd.Thing, test func(key string) bool) bool {
	for key := range r.wordingsOf(t).truths {
		if test(key) {
			return true
		}
	}
	return false
}

// asks reports whether the rule in hand has asked a question already.
func (r *reader) asks(t *rd.Thing) bool { return r.askedIn[t] == r.rule }

// tests reports whether the words speak of something that the machine holds.
func (r *reader) tests(ws words) bool {
	if _, elsewhere := ofOthers.CutEnd(ws); elsewhere && !ws.Has("and", "or") {
		return false
	}
	if ws.Has(timerWord, counterWord, stateWord, settingWord, "timer", "timers", "counter", "running") || ws.Has(listWord) && !ws.Has("determines", "decides") {
		return true
	}
	t := r.storedIn(ws)
	return speaksOfStored(ws) || t != nil && t.Type.Base != rd.Opaque
}

// speaksOfStored reports whether the words name a value as stored. One that is opaque
// does not count, since only the host can look into it.
func speaksOfStored(ws words) bool {
	for i, w := range ws {
		if w.Key != "stored" && w.Key != "cached" || ws.At(i+1) == "by" {
			continue
		}
		name := ws[i+1 : min(i+9, len(ws))]
		if end := slices.IndexFunc(name, func(w word) bool { return connectives[w.Key] || w.Key == "of" }); end >= 0 {
			name = name[:end]
		}
		if !name.Has("sdp", "location", "body", "bodies") {
			return true
		}
	}
	return false
}

// storedIn returns a stored value whose whole name stands among the words.
func (r *reader) storedIn(ws words) *rd.Thing {
	said := without(without(keys(ws), idle), r.m.mute)
	for _, t := range slices.Concat(r.reach(rd.Stored)...) {
		for _, name := range r.wordingsOf(t).nouns {
			name = without(name, r.m.mute)
			for i := 0; i+len(name) <= len(said) && len(name) > 1 && t.Type.Base != rd.List; i++ {
				if after := i + len(name); subset(name, said[i:after]) && (after == len(said) || said[after] != "ie" && said[after] != "field") {
					return t
				}
			}
		}
	}
	return nil
}

var (
	// What these verbs are followed by is only reported.
	telling  = set("indicate inform notify provide display show give request instruct present report")
	changing = set("set reset update replace clear delete erase release remove add insert put increase decrease change modify adjust keep move mark")
	// These are the machine's own, whatever follows them.
	neverTheHosts = set("enter reenter remain stay return go transition increment decrement store cache skip repeat wait act continue proceed process handle " +
		"be have either also first then only again")
	transmitting = set("send resend forward retransmit transmit generate build")
	inquiry      = must("* (check|determine) if *")
)

// effect reads an action that concerns only the host.
func (r *reader) effect(ws words) []*rd.Step {
	verb := ws.At(0)
	head := ws[:len(ws):len(ws)] // the verb and its own object
	if i := slices.IndexFunc(ws, func(w word) bool { return prepositions[w.Key] && w.Key != "of" || w.Key == "based" }); i > 0 {
		head = ws[:i]
	}
	held := func(ws words) bool {
		return ws.Has("stored", listWord) || r.storedIn(ws) != nil && r.storedIn(ws).Type.Base != rd.Opaque
	}
	switch object := r.stored(head[1:], faintly); {
	case len(ws) < 2 && cites(ws) == nil, ws[0].Class != "", ws[0].Article, ws[0].Open, ws.At(1) == ":", strings.HasSuffix(verb, "ly"), connectives[verb], prepositions[verb]:
	case neverTheHosts[verb] && verb != "store" && verb != "cache" && (verb != "act" || cites(ws) == nil), ws.Has("steps"):
		r.explain(rd.CauseFlow, "it directs the procedure, or names a state, in a form that import does not know")
	case neverTheHosts[verb] && verb != "act", verb == "include":
	case ws.Has("if", "unless") && !inquiry.Is(ws) && ws.At(1) != "if":
	case (verb == "perform" || verb == "act") && r.citesOwn(ws):
		r.explain(rd.CauseFlow, "it says to follow another procedure of this machine, which a rule cannot")
	case telling[verb]:
		return r.hostEffect(ws)
	case ws.Has(timerWord, counterWord, stateWord, foreignWord, "timer", "timers", "counter"):
	case transmitting[verb] && head.Has(mediaWord, "message", "messages", "it"), head.Has(messageWord) && (transmitting[verb] || !head.Has("of")):
	case held(head), object != nil && (object.Type.Base != rd.Opaque || changing[verb]), changing[verb] && verb != "adjust" && (held(ws) || ws.Has("ie", "field") && head.Has("ie", "field")):
	default:
		return r.hostEffect(ws)
	}
	return nil
}

// citesOwn reports whether the words refer to a clause of a machine of the table.
func (r *reader) citesOwn(ws words) bool {
	return slices.ContainsFunc(cites(ws), func(cite string) bool {
		return slices.ContainsFunc(r.parts, func(p *part) bool { return citedClause(cite) != "" && outline.Under(citedClause(cite), p.Clause) })
	})
}

func (r *reader) hostEffect(ws words) []*rd.Step {
	if !isHostText(ws) {
		return nil
	}
	s := &rd.Step{Verb: rd.Do, Text: ws.At(0), Thing: r.claimed(ws, rd.Effect)}
	if s.Thing != nil {
		return []*rd.Step{s}
	}
	key, title := ws.Key(), ws.Text()
	if verb := ws.At(0); verb == "perform" || verb == "act" { // the reference is all that it says
		key, title = key+strings.Join(cites(ws), " "), strings.TrimSpace(title+" "+strings.Join(cites(ws), ", "))
	}
	s.Thing = r.intern(r.m.Machine, rd.Effect, key, title, rd.Type{})
	s.Thing.With = nil
	if i := ws.Index("stored"); i >= 0 {
		if t := r.stored(ws[i:], shorter); t != nil && t.Owner == r.m.Machine {
			s.Thing.With = []*rd.Thing{t}
		}
	} else if i := ws.Index(listWord); i >= 0 {
		s.Thing.With = []*rd.Thing{r.thing(ws[i:])}
	}
	return []*rd.Step{s}
}

// detail takes the items under a delegated step as more of its words, if they
// too are only the host's business.
func (r *reader) detail(s *rd.Step, items []outline.Step) bool {
	var more []string
	var gather func(items []outline.Step) bool
	gather = func(items []outline.Step) bool {
		for _, item := range items {
			ws := trimEnd(r.lexItem(item))
			_, tail := splitAtModal(ws)
			if len(ws) == 0 || r.tests(ws) || ws.Has(badWord, foreignWord) || docfile.HasModal(item.Text) && (transmitting[tail.At(1)] || neverTheHosts[tail.At(1)]) {
				return false
			}
			if more = append(more, ws.Text()); !gather(item.Steps) {
				return false
			}
		}
		return true
	}
	slot := &s.Thing
	if s.Verb == rd.Set {
		slot = &s.Value.Thing
	}
	if !gather(items) || (*slot).Given {
		return false
	}
	title := (*slot).Title + ": " + strings.Join(more, "; ")
	*slot = r.intern((*slot).Owner, (*slot).Kind, plainWords(title).Key(), title, (*slot).Type)
	return true
}
