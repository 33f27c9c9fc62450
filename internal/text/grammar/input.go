package grammar

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

var (
	userAsks = must("(indication|request) (from|by) * (to|that [*] user wants to) * [is received]|* (request|requests|indication) to *")
	userDoes = must("user *")
	forWhat  = must("* for *")
	toValue  = must("* to *")
	twoVerbs = must("* or * *")
	button   = regexp.MustCompile(`\(([^()]*\bbutton\b[^()]*?)(?: with ([^()]*(?:\(s\)[^()]*)?))?\)$|^[^()]*\bbutton\b[^()]*$`)
)

// openEvent reads a trigger that the text describes in its own words: what the
// user asks, or what the host tells. They end where a condition begins.
func (r *reader) openEvent(c outline.Clause, ws words, role *words) []event {
	for end := 1; end <= len(ws); end++ {
		if end < len(ws) {
			rest := ws[end:]
			condition := rest.At(0) == "if" || rest.At(0) == "and" && (rest.At(1) == "if" || rest.Has(itemsWord) || r.tests(rest)) || rest.At(0) == "when" && ws.At(0) == "user"
			if !condition || ws.At(end-1) == "or" {
				continue
			}
		}
		events := r.asked(c, ws[:end:end], role)
		if events == nil {
			continue
		}
		r.rule.Upon = []rd.Trigger{events[0].Trigger}
		given, ok := r.qualifiers(ws[end:])
		if !ok {
			return nil
		}
		// The heading may tell apart two procedures whose sentences do not.
		if m := button.FindStringSubmatch(c.Title); m != nil && m[2] != "" && given == nil {
			given = r.listTest(r.lex(m[2]))
		}
		return conjoin(events, given)
	}
	return nil
}

func isUser(ws words) bool { return ws.Key() == "user" }

// asked returns the inputs or the signal that some words stand for.
func (r *reader) asked(c outline.Clause, ws words, role *words) []event {
	if t := r.claimed(slices.Concat(ws, *role), rd.Input, rd.Signal); t != nil {
		*role = nil
		return []event{{Trigger: rd.Trigger{Thing: t}}}
	}
	if ws.Has("or") && ws.Has(messageWord) || ws.Has(timerWord, counterWord, stateWord, badWord) || ws.At(0) == "no" && ws.Has(messageWord) {
		return nil
	}
	for p := range userAsks.Matches(ws) {
		who, what := p[0], p[2]
		if what == nil {
			what = p[1]
		}
		var given *rd.Expr
		switch {
		case isUser(who), r.m.isSubject(who), who.Key() == "client":
		case len(who) == 1 && who[0].Class == itemsWord:
			if given = r.whoMay(r.lists[who[0].Ref]); given == nil {
				return nil
			}
		case who.At(len(who)-1) == "user" && len(who) == 2:
			if given = r.role(who); given == nil {
				return nil
			}
		default:
			continue
		}
		return conjoin(r.inputs(c, what), given)
	}
	if p, ok := userDoes.Match(ws); ok && strings.HasSuffix(p[0].At(0), "s") && verbs[strings.TrimSuffix(p[0].At(0), "s")] {
		return r.inputs(c, slices.Concat(words{wordpattern.Made(strings.TrimSuffix(p[0].At(0), "s"), "")}, p[0][1:]))
	}
	if ws.Has(itemsWord, messageWord, listWord, settingWord, "stored", ".") || slices.ContainsFunc(ws, func(w wordpattern.Word) bool { return w.Key == "shall" }) && !ws.Has("decides") {
		return nil
	}
	if prepositions[ws.At(0)] || ws.Has(bitWord) || r.m.mute[ws.At(0)] && len(ws) == 1 {
		return nil
	}
	if i := ws.Index("from"); i > 0 && ws.At(i+1) == "user" {
		return []event{{Trigger: rd.Trigger{Thing: r.input(c, ws)}}}
	}
	said, title := slices.Concat(ws, *role), ws.Text()
	if *role != nil {
		title += ", the " + role.Text()
	}
	*role = nil
	return []event{{Trigger: rd.Trigger{Thing: r.intern(r.m.Machine, rd.Signal, said.Key(), title, rd.Type{})}}}
}

var authorized = must("* with *")

// whoMay reads a list of the users from whom an indication counts.
func (r *reader) whoMay(items []outline.Step) (any *rd.Expr) {
	for _, s := range items {
		ws := trimEnd(r.lexItem(s))
		e := r.claimedFact(ws)
		if p, ok := authorized.Match(ws); ok && e == nil {
			// Whoever the setting allows is an authorized user.
			if e = r.condition(p[1]); e != nil && p[0].Key() != "authorized user" {
				who := r.fact(p[0], rd.Question)
				if who == nil {
					return nil
				}
				e = rd.And(who, e)
			}
		} else if e == nil {
			e = r.fact(ws, rd.Question)
		}
		if e == nil {
			return nil
		}
		any = rd.Or(any, e)
	}
	return any
}

// inputs reads what the user asks for, with the values that come with it.
func (r *reader) inputs(c outline.Clause, ws words) []event {
	if t := r.claimed(ws, rd.Input, rd.Signal); t != nil && !ws.Has("matching") {
		return []event{{Trigger: rd.Trigger{Thing: t}}}
	}
	if p, ok := twoVerbs.Match(ws); ok && len(p[0]) == 1 && verbs[p[1].Key()] {
		a, b := r.inputs(c, slices.Concat(p[0], p[2])), r.inputs(c, slices.Concat(p[1], p[2]))
		if a == nil || b == nil {
			return nil
		}
		return append(a, b...)
	}
	if p, ok := toValue.Match(ws); ok && p[1][0].Open {
		in := r.input(c, p[0])
		r.rule.Upon = []rd.Trigger{{Thing: in}}
		if e := r.compare(r.choice(in, p[1]), "==", p[1]); e != nil {
			return []event{{r.rule.Upon[0], e}}
		}
		return nil
	}
	if p, ok := forWhat.Match(ws); ok && p[1].At(0) == "group" {
		in := r.input(c, p[0])
		r.rule.Upon = []rd.Trigger{{Thing: in}}
		if len(p[1]) == 1 || len(p[1]) == 2 && p[1].At(1) == "id" {
			return []event{{Trigger: r.rule.Upon[0]}}
		}
		if at := p[1].Index("matching"); at > 0 {
			if e := r.compare(r.hostValue(p[1][:at], &rd.Thing{Kind: rd.Stored, Type: rd.Type{Base: rd.Text}}), "==", p[1][at+1:]); e != nil {
				return []event{{r.rule.Upon[0], e}}
			}
		}
		return nil
	}
	if ws.Has(itemsWord, messageWord, settingWord, "stored", ".", "not", "shall") || ws.Has("or") && ws.Has("request") && ws[ws.Index("or"):].Has("from") {
		return nil
	}
	return []event{{Trigger: rd.Trigger{Thing: r.input(c, ws)}}}
}

// choice returns the value of an input that picks one of an enumeration's values.
func (r *reader) choice(in *rd.Thing, values words) *rd.Expr {
	if end := values.Index("or"); end > 0 {
		values = values[:end]
	}
	v := r.literal(values, &rd.Thing{})
	if v == nil {
		return nil
	}
	arg := in.First(func(t *rd.Thing) bool { return t.Type == v.Type })
	if arg == nil {
		arg = r.intern(in, rd.Argument, "to", cmp.Or(v.Type.Of.Title, v.Type.Of.Name), v.Type)
	}
	return rd.Ref(arg)
}

var ofAnyCall = set("incoming inprogress ongoing")

// input returns the input that some words ask for. Machines of one table word
// an event more or less fully, and headings name the button that gives it.
func (r *reader) input(c outline.Clause, ws words) *rd.Thing {
	if t := r.claimed(ws, rd.Input, rd.Signal); t != nil {
		return t
	}
	said, pressed := without(keys(ws), ofAnyCall), ""
	if m := button.FindStringSubmatch(c.Title); m != nil {
		pressed = strings.ToLower(m[1] + strings.Repeat(m[0], 1-min(1, len(m[1]))))
	}
	for i, things := range r.reach(rd.Input) {
		for _, t := range things {
			same := slices.ContainsFunc(r.wordingsOf(t).forms, func(form words) bool {
				own := without(keys(form), ofAnyCall)
				return slices.Equal(own, said) || i > 0 && first(own) == first(said) && (subset(own, said) || subset(said, own))
			})
			if same || pressed != "" && r.interned[internKey{t.Owner, pressed}] == t {
				if !t.Given {
					r.alias(t, ws.Text())
				}
				return t
			}
		}
	}
	t := r.intern(r.m.Machine, rd.Input, strings.Join(said, " "), ws.Text(), rd.Type{})
	if pressed != "" {
		r.interned[internKey{t.Owner, pressed}] = t
	}
	return t
}
