package grammar

import (
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

var (
	inWord     = must("[when|while|if] in")
	anyState   = must("any state|all states")
	exceptWord = must("other than|except [for|in]")
	orWord     = must("(or|and) [in]")
	onlyUsed   = must("[this] transition is used in * only . *")
	forRole    = must("for *")
	otherwise  = must("otherwise|else")
	uponWord   = must("[or] (upon|on|when|if)")
	ifThenUpon = must("if * [and] (upon|on) *")
	lastWord   = must("then|.")
	inThisOne  = must("[when] in this state")
)

// occasion is when a procedure applies, or one of several such.
type occasion struct {
	in     []*rd.Thing
	any    bool
	events []event
}

// event is a trigger with the condition that belongs to it alone.
type event struct {
	rd.Trigger
	given *rd.Expr
}

// opening reads a procedure's first sentence, without its steps, into r.rule.
func (r *reader) opening(c outline.Clause, ws words, earlier []*rd.Rule) {
	ws, role, named := r.m.cutSubject(ws)
	ws = lastWord.TrimEnd(ws)
	if n := len(ws); !named && r.strict && len(r.m.Machine.Phrases) > 0 && n > 0 && !r.stepsNameSubject(c) {
		defer r.explain(rd.CauseOpening, `the machine is called something else; if this is its name too, add it to "phrases" or "synonyms"`)
	}
	if rest, ok := otherwise.Cut(ws); ok {
		r.alternative(rest, earlier)
		return
	}
	var given *rd.Expr
	if p, ok := onlyUsed.Match(ws); ok {
		given, ws = r.fact(p[0], rd.Config), p[1]
	}
	if end := ws.Index("when", "while", "if", "in", "upon", "on"); end > 1 && forRole.Is(ws[:end]) {
		role, ws = ws[1:end], ws[end:]
	}
	var occasions []occasion
	for i := 1; i <= len(ws); i++ {
		if rest, again := inWord.Cut(ws[min(i+1, len(ws)):]); i == len(ws) || ws.At(i) == "or" && ws.At(i+1) != "in" && again && first(rest).Class == stateWord {
			occasions = append(occasions, r.occasion(c, ws[:i], &role))
			ws, i = ws[min(i+1, len(ws)):], 0
		}
	}
	if occasions == nil {
		occasions = []occasion{r.occasion(c, nil, &role)}
	}
	r.unite(occasions)
	if role != nil {
		given = rd.And(given, r.role(role))
	}
	r.rule.If = rd.And(given, r.rule.If)
}

// stepsNameSubject reports whether the opening may leave the machine unnamed.
func (r *reader) stepsNameSubject(c outline.Clause) bool {
	return slices.ContainsFunc(c.Procedures, func(p outline.Procedure) bool { return strings.HasSuffix(p.Opening.Text, " message:") })
}

// alternative reads "Otherwise, if ...", which has the trigger of the procedure before.
func (r *reader) alternative(ws words, earlier []*rd.Rule) {
	if len(earlier) == 0 || len(earlier[len(earlier)-1].Upon) == 0 {
		r.explain(rd.CauseOpening, `no procedure that is read stands before this "otherwise"`)
		return
	}
	before := earlier[len(earlier)-1]
	r.rule.In, r.rule.Any, r.rule.Upon = before.In, before.Any, before.Upon
	if len(ws) > 0 {
		if r.rule.If = r.condition(ifWord.Trim(ws)); r.rule.If == nil {
			r.explainCondition(ws)
			return
		}
	}
	own := r.rule.If.Split("&&")
	for _, e := range earlier {
		parts := slices.DeleteFunc(e.If.Split("&&"), func(part *rd.Expr) bool { return slices.ContainsFunc(r.rule.If.Split("&&"), part.Equal) })
		if e.Rivals(r.rule) && !slices.ContainsFunc(parts, func(part *rd.Expr) bool { return excludes(own, part) }) {
			r.rule.If = rd.And(r.rule.If, rd.Not(rd.And(parts...)))
		}
	}
	r.clear()
}

// excludes reports whether one of some conditions plainly rules out another.
func excludes(all []*rd.Expr, other *rd.Expr) bool {
	absent := func(a, b *rd.Expr) bool {
		return a.Op == rd.OpNot && a.Args[0].Is("has") && b.Is("==") && slices.ContainsFunc(b.Args, a.Args[0].Args[0].Equal)
	}
	return slices.ContainsFunc(all, func(e *rd.Expr) bool { return rd.Not(e).Equal(other) || absent(e, other) || absent(other, e) })
}

// clear forgets why the readings that were tried before a good one failed.
func (r *reader) clear() {
	if r.effort < maxEffort {
		r.cause, r.why = "", ""
	}
}

// occasion reads the states and the triggers.
func (r *reader) occasion(c outline.Clause, ws words, role *words) (o occasion) {
	failure := r.sentence
	if ws = r.inStates(ws, &o); o.in == nil {
		ws = inThisOne.Trim(ws)
		r.within(c, &o)
	}
	// Conditions may speak of the state, and of the message once it is known.
	r.rule.In = o.in
	rest, upon := uponWord.Cut(ws)
	if len(ws) == 0 && entryTitle.MatchString(c.Title) {
		o.events = []event{{Trigger: rd.Trigger{Thing: r.m.Machine}}}
	}
	for p := range ifThenUpon.Matches(ws) {
		if o.events = r.events(c, p[1], role); o.events != nil {
			if given := r.condition(p[0]); given != nil {
				o.events = conjoin(o.events, given)
				break
			}
			o.events = nil
		}
	}
	if o.events == nil && upon {
		o.events = r.events(c, rest, role)
		// What merely is so is no event.
		if ws.At(0) == "if" && len(o.events) == 1 && o.events[0].Kind == rd.Signal && !o.events[0].Given && !ws.Has("receives", "received", "indicates", "decides") {
			o.events = nil
		}
	}
	switch {
	case o.events == nil:
		r.explain(rd.CauseOpening, "no trigger and condition that import knows covers all of it")
		o.events = r.bareEvent(rest)
	case o.in == nil:
		r.explain(rd.CauseOpening, "the sentence does not say plainly in which states it applies")
	case failure.cause != rd.CauseOpening:
		r.clear()
	}
	return o
}

func conjoin(events []event, given *rd.Expr) []event {
	for i := range events {
		events[i].given = rd.And(events[i].given, given)
	}
	return events
}

// inStates reads the states, which stand first or last, and returns the other words.
func (r *reader) inStates(ws words, o *occasion) words {
	for i := range ws {
		list, ok := inWord.Cut(ws[i:])
		if !ok || i > 0 && ws.At(i) != "while" && ws.At(i) != "when" {
			continue
		}
		list, all := anyState.Cut(list)
		var named []*rd.Thing
		if others, except := exceptWord.Cut(list); !all || except {
			if !all {
				others = list
			}
			if named, list = r.stateList(others); named == nil {
				continue
			}
		}
		if slices.ContainsFunc(named, func(s *rd.Thing) bool { return s.Owner != r.m.Machine }) {
			continue
		}
		if o.in, o.any = named, all; all {
			o.in = r.statesBut(named)
		}
		return slices.Concat(ws[:i], list)
	}
	return ws
}

func (r *reader) statesBut(these []*rd.Thing) []*rd.Thing {
	return slices.DeleteFunc(r.m.Machine.All(rd.State), func(s *rd.Thing) bool { return slices.Contains(these, s) })
}

// stateList reads states that are joined by commas and "or".
func (r *reader) stateList(ws words) (states []*rd.Thing, rest words) {
	for rest = ws; first(ws).Class == stateWord; ws = orWord.Trim(rest) {
		if rest = ws[1:]; !slices.Contains(states, r.thing(ws)) {
			states = append(states, r.thing(ws))
		}
	}
	return states, rest
}

var (
	anyTitle   = regexp.MustCompile(`(?i)^in any state$`)
	entryTitle = regexp.MustCompile(`(?i)^enter(?:ing)? (?:the |state )*['"]`)
	exception  = must("* in all states * (with exception of|except [for]) *")
)

// within takes the states from the headings above the clause.
func (r *reader) within(c outline.Clause, o *occasion) {
	if c.Within != "" {
		s := newState(c.Within)
		if s = r.codedState(s.Name); s == nil {
			s = r.titledState(r.split(c.Within), true)
		}
		if s != nil {
			o.in = []*rd.Thing{s}
		}
		return
	}
	root := ""
	for _, above := range r.m.Clauses {
		if anyTitle.MatchString(above.Title) && outline.Under(c.Number, above.Number) {
			root, o.any, o.in = above.Number, true, r.statesBut(nil)
		}
		if root == "" || !outline.Under(above.Number, root) || len(above.Procedures) > 0 {
			continue
		}
		for _, text := range above.Paragraphs() {
			if !strings.Contains(text.Text, " all states ") || len(text.Text) > MaxSentence {
				continue
			}
			if p, ok := exception.Match(trimEnd(r.lex(text.Text))); ok {
				named, rest := r.stateList(p[2])
				if o.in = r.statesBut(named); len(rest) > 0 {
					o.in = nil
				}
				return
			}
		}
	}
	if r.m.Within != nil {
		if known := r.m.Within(c.Number); known != nil {
			o.in = known
		}
	}
}

// unite makes one rule's head of several occasions.
func (r *reader) unite(occasions []occasion) {
	rule := r.rule
	rule.In, rule.Upon = nil, nil
	for _, o := range occasions {
		for _, s := range o.in {
			if !slices.Contains(rule.In, s) {
				rule.In = append(rule.In, s)
			}
		}
		for _, e := range o.events {
			if !slices.Contains(rule.Upon, e.Trigger) {
				rule.Upon = append(rule.Upon, e.Trigger)
			}
		}
	}
	rule.Any = len(occasions) == 1 && occasions[0].any
	for _, o := range occasions {
		var given *rd.Expr
		if len(occasions) > 1 {
			given = rd.InStates(o.in...)
		}
		for _, t := range rule.Upon {
			var own *rd.Expr
			always := false
			for _, e := range o.events {
				if e.Trigger == t {
					own, always = rd.Or(own, e.given), always || e.given == nil
				}
			}
			other := rd.Not(&rd.Expr{Op: rd.OpUpon, Trigger: t, Type: rd.Type{Base: rd.Bool}})
			switch {
			case always:
			case len(o.events) == len(rule.Upon) && !slices.ContainsFunc(o.events, func(e event) bool { return !e.given.Equal(own) }), len(rule.Upon) == 1:
				given = rd.And(given, own)
			default:
				given = rd.And(given, rd.Or(other, own))
			}
		}
		rule.If = rd.Or(rule.If, given)
	}
}

// role returns the condition that the machine or its user plays a role. The two
// roles of a call follow from who began it; no step stores them.
func (r *reader) role(ws words) *rd.Expr {
	if e := r.claimedFact(ws); e != nil {
		return e
	}
	if !roles[ws.At(0)] || len(ws) > 1 && !isUser(ws[1:]) && !r.m.isSubject(ws[1:]) && ws[1:].Key() != "ue" {
		e := r.fact(ws, rd.Question)
		if e == nil {
			r.explain(rd.CauseOpening, "no flag's phrase names the role %q", ws.Text())
		}
		return e
	}
	e := rd.Ref(r.intern(r.m.Machine, rd.Flag, "originating", "originating", rd.Type{Base: rd.Bool}))
	if ws.At(0) == "terminating" {
		return rd.Not(e)
	}
	return e
}

// splitAtModal divides a sentence before the verb that says what is to be done.
func splitAtModal(ws words) (head, tail words) {
	for i := range ws {
		if isModal(ws, i) {
			return ws[:i:i], ws[i:]
		}
	}
	return ws, nil
}

var modals = set("shall should may must can")

func isModal(ws words, i int) bool {
	next := ws.At(i + 1)
	if next == "not" {
		next = ws.At(i + 2)
	}
	return modals[ws.At(i)] && next != "be" && (ws.At(i) != "can" || verbs[next]) && ws[i].Class != wordpattern.Gloss
}
