package grammar

import (
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

var (
	receiving = must("receiving|receipt of|reception of")
	receives  = must("* receives *")
	orUpon    = must("or [upon|on]")
	expiryOf  = must("(expiry|expiration) of TIMER [*]|TIMER (expiry|expiration|expiring|expires) [*]")
	entering  = must("entering (this state|STATE) [*]")
	// A machine's own message goes out on a timer's expiry, which is the event.
	sendsOn      = must("* sends MESSAGE on *")
	isReceived   = must("(is|are) received")
	mediaArrives = must("indication from * that [* is receiving] MEDIA [*]")
	givenWord    = must("[and] (if|when|where|provided that|in which|only if)|in session where|and|but")
	withWord     = must("with|whose|including|containing")
)

// events reads what follows "upon", with its conditions. It returns nil if any
// word is left over.
func (r *reader) events(c outline.Clause, ws words, role *words) []event {
	if len(ws) == 0 || r.tired() {
		return nil
	}
	if len(ws) == 1 && ws[0].Class == itemsWord {
		return r.listedEvents(c, r.lists[ws[0].Ref], role)
	}
	ws, received := receiving.Cut(ws)
	if p, ok := receives.Match(ws); ok && (r.m.isSubject(p[0]) || p[0].Key() == "it") {
		ws, received = p[1], true
	}
	if events := r.event(c, ws, received, role); events != nil {
		return events
	}
	for i := 1; i < len(ws); i++ {
		rest, or := orUpon.Cut(ws[i:])
		if !or || rest.At(0) == "if" {
			continue
		}
		_, again := receiving.Cut(rest)
		if received && !again {
			rest = slices.Concat(words{wordpattern.Made("receiving", "")}, rest)
		}
		left := r.event(c, ws[:i:i], received, role)
		if left == nil {
			continue
		}
		right := r.events(c, rest, role)
		if right == nil && received && !again {
			right = r.events(c, rest[1:], role)
		}
		if right == nil {
			continue
		}
		// What "if" or "when" adds at the end holds for every trigger.
		if at := rest.Index("if", "when"); at > 0 && left[0].given == nil {
			r.rule.Upon = []rd.Trigger{left[0].Trigger}
			if shared := r.condition(rest[at+1:]); shared != nil {
				left = conjoin(left, shared)
			}
		}
		return append(left, right...)
	}
	return nil
}

// listedEvents reads triggers that stand in a list.
func (r *reader) listedEvents(c outline.Clause, items []outline.Step, role *words) (all []event) {
	for i, s := range items {
		ws := r.lexItem(s)
		events := r.events(c, trimEnd(ws), role)
		if events == nil || i < len(items)-1 && ending(ws) == "and" {
			return nil
		}
		all = append(all, events...)
	}
	return all
}

// event reads one trigger, or several that share their words.
func (r *reader) event(c outline.Clause, ws words, received bool, role *words) []event {
	if len(ws) == 0 {
		return nil
	}
	one := func(t *rd.Thing, rest words) []event {
		r.rule.Upon = []rd.Trigger{{Thing: t}}
		if given, ok := r.qualifiers(rest); ok {
			return []event{{r.rule.Upon[0], given}}
		}
		return nil
	}
	if p, ok := mediaArrives.Match(ws); ok && received {
		if rest, said := withoutReceived(p[3]); said || p[1] != nil {
			return one(r.thing(p[2]), rest)
		}
	}
	if ws.At(0) == "rtp" || ws[0].Class == messageWord || ws[0].Class == mediaWord {
		if rest, said := withoutReceived(ws[1:]); (said || received) && ws[0].Class != "" {
			return one(r.thing(ws), rest)
		}
		return nil
	}
	if p, ok := sendsOn.Match(ws); ok && r.m.isSubject(p[0]) {
		r.note("The text describes the event as: %s.", ws.Text())
		ws = p[2]
	}
	if p, ok := expiryOf.Match(ws); ok {
		rest := p[1]
		if whose, ok := ofMachine.Match(rest); ok && r.machineNamed(whose[0]) != nil {
			rest = nil
		}
		return one(r.thing(p[0]), rest)
	}
	if p, ok := entering.Match(ws); ok && p[1].At(0) != "from" {
		return one(r.m.Machine, p[1])
	} else if ok {
		r.explain(rd.CauseOpening, "a table does not know from which state another is entered")
		return nil
	}
	return r.openEvent(c, ws, role)
}

func withoutReceived(ws words) (rest words, found bool) {
	for i := range ws {
		if after, ok := isReceived.Cut(ws[i:]); ok {
			return slices.Concat(ws[:i], after), true
		}
		if givenWord.Is(ws[i:i+1]) || ws.At(i) == "or" {
			break
		}
	}
	return ws, false
}

// bareEvent returns the trigger of a sentence whose conditions are unread, so that
// a draft's diagram has the edge.
func (r *reader) bareEvent(ws words) []event {
	if rest, ok := receiving.Cut(ws); (ok || ws.At(2) == "received") && (first(rest).Class == messageWord || first(rest).Class == mediaWord) {
		return []event{{Trigger: rd.Trigger{Thing: r.thing(rest)}}}
	}
	if p, ok := expiryOf.Match(ws); ok {
		return []event{{Trigger: rd.Trigger{Thing: r.thing(p[0])}}}
	}
	if entering.Is(ws) {
		return []event{{Trigger: rd.Trigger{Thing: r.m.Machine}}}
	}
	return nil
}

var (
	describing = must("[in|as] response to *|to MESSAGE|(from|by|destined to|assigned to|for which|with payload from) *|with payload|GLOSS")
	whichIs    = must("(which|that) is [not] *")
	atLimit    = must("(for|by) [configured] upper limit of COUNTER [times]")
	belowLimit = must("less than [configurable number of] upper limit of COUNTER times [timer is allowed to expire]")
	ofSomeone  = must("associated with [stored] (user id|user|id)")
	lacking    = must("without *")
)

// qualifiers reads what is said of the trigger in hand, after its name.
func (r *reader) qualifiers(ws words) (given *rd.Expr, ok bool) {
	if len(ws) == 0 {
		return nil, true
	}
	if r.tired() {
		return nil, false
	}
	divide := func(describes bool) (*rd.Expr, bool) {
		for i := len(ws); i > 0; i-- {
			if describes { // it ends as soon as it can, where a condition ends as late
				i = 1 + len(ws) - i
			}
			if i == len(ws) || givenWord.Is(ws[i:i+1]) || withWord.Is(ws[i:i+1]) || ws[i].Comma || ws.At(i) == "in" && ws.At(i+1) == "session" {
				if e := r.qualifier(ws[:i:i], describes); e != nil {
					if rest, ok := r.qualifiers(ws[i:]); ok {
						return rd.And(e, rest), true
					}
				}
			}
			if describes {
				i = 1 + len(ws) - i
			}
		}
		return nil, false
	}
	if given, ok = divide(false); !ok {
		given, ok = divide(true)
	}
	if !ok {
		r.explainCondition(ws)
	} else if given.Is("true") {
		given = nil
	}
	return given, ok
}

func (r *reader) qualifier(ws words, describes bool) *rd.Expr {
	t := r.rule.Upon[0]
	if describes {
		if ws = andWord.TrimEnd(ws); !describing.Is(ws) || ws.Has("if", "when", "or") && ws.At(0) != "from" || ws.Has("if", "when", stateWord) {
			return nil
		}
		if e := r.claimedFact(ws); e != nil {
			return e
		}
		if ws.Has("stored", timerWord, counterWord, listWord, badWord, itemsWord, bitWord) || t.Kind == rd.Message && r.tests(ws) {
			return nil
		}
		if i := ws.Index("or"); i >= 0 && ws[i:].Has("indication", "request", messageWord) {
			return nil
		}
		key, not := proposition(ws)
		return negated(not, rd.Ref(r.intern(r.m.Machine, rd.Question, describedKey+key, positive(ws).Text(), rd.Type{Base: rd.Bool})))
	}
	if p, ok := atLimit.Match(ws); ok {
		return loosely(r.toLimit(p[0], ">="), ws)
	}
	if p, ok := belowLimit.Match(ws); ok {
		return r.toLimit(p[0], "<")
	}
	if ofSomeone.Is(ws) && t.Kind == rd.Timer {
		r.keyed(t.Thing)
		return rd.Word("true", rd.Bool)
	}
	if p, ok := whichIs.Match(ws); ok && !p[0].Has("and", "if", "in") {
		return negated(ws.At(2) == "not", r.fact(p[0], rd.Question))
	}
	if p, ok := lacking.Match(ws); ok {
		if e := r.presence(p[0]); e != nil {
			return rd.Not(e)
		}
	}
	if slices.ContainsFunc(ws[1:], func(w word) bool { return w.Comma && w.Key == "from" }) { // which describes the message again
		return nil
	}
	if rest, ok := givenWord.Cut(ws); ok && !withWord.Is(rest[:min(1, len(rest))]) {
		return r.condition(rest)
	}
	if rest, ok := withWord.Cut(andWord.Trim(ws)); ok && !describing.Is(ws) {
		return r.condition(rest)
	}
	return nil
}

var andWord = must("and")

const describedKey = "described "

// description returns the question that a part of a guard asks, if it only
// describes the event.
func description(e *rd.Expr) *rd.Thing {
	if e.Is("||") && e.Args[0].Op == rd.OpNot && e.Args[0].Args[0].Op == rd.OpUpon {
		e = e.Args[1]
	}
	if e.Op == rd.OpNot {
		e = e.Args[0]
	}
	if e.Op == rd.OpRef && strings.Contains(e.Thing.Key, ": "+describedKey) {
		return e.Thing
	}
	return nil
}
