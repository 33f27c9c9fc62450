package grammar

import (
	"cmp"
	"slices"

	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

func negated(not bool, e *rd.Expr) *rd.Expr {
	if not && e != nil {
		return rd.Not(e)
	}
	return e
}

func (r *reader) explainCondition(ws words) {
	r.explain(rd.CauseCondition, "the condition %q concerns a timer, state or stored value, and no form that import knows covers all of it", outline.Shorten(ws.Text()))
}

// condition reads tests that are joined by "and" and "or". It returns nil if any
// word is left over.
func (r *reader) condition(ws words) *rd.Expr {
	return r.joined(ws, map[[2]int]*rd.Expr{}, 0)
}

// joint is a place at which a condition may divide.
type joint struct {
	end, next int
	operator  string
	// strong is set where the text marks the joint with "if", "but" or a comma, so
	// that it binds less tightly than a bare "and" or "or".
	strong bool
}

func joints(ws words) (all []joint) {
	for i := 1; i < len(ws); i++ {
		j := joint{end: i, next: i + 1, operator: "&&"}
		switch key := ws.At(i); {
		case key == "and", key == "or", key == "but":
			j.strong = key == "but" || ws[i].Comma || i+1 < len(ws) && ws[i+1].Class == itemsWord
			if next := ws.At(i + 1); next == "if" || next == "when" {
				j.next, j.strong, i = i+2, true, i+1
			}
			if key == "or" {
				j.operator = "||"
			}
		case key == "if" && ws[i].Comma:
		case ws[i].Comma && !slices.ContainsFunc(ws[i:], func(w word) bool { return w.Key == "or" && w.Comma }): // which would make a list of alternatives
			j.next = i
		default:
			continue
		}
		if j.next < len(ws) {
			all = append(all, j)
		}
	}
	return all
}

// joined reads a condition that starts at a place of the whole one.
func (r *reader) joined(ws words, seen map[[2]int]*rd.Expr, at int) (e *rd.Expr) {
	if e, ok := seen[[2]int{at, len(ws)}]; ok || len(ws) == 0 || r.tired() {
		return e
	}
	defer func() { seen[[2]int{at, len(ws)}] = e }()
	if e = r.test(ws); e != nil && !e.Any(isOpen) {
		return e
	}
	if e = cmp.Or(r.claimedFact(ws), e); e != nil {
		return e
	}
	all := joints(ws)
	for _, strong := range []bool{true, false} {
		for _, j := range all {
			if j.strong != strong {
				continue
			}
			left := r.joined(ws[:j.end:j.end], seen, at)
			if left == nil {
				continue
			}
			right := r.joined(ws[j.next:], seen, at+j.next)
			if right == nil {
				continue
			}
			// "A and B or C" has two meanings, unless one joint is marked and the other not.
			rival := slices.ContainsFunc(all, func(o joint) bool {
				return o.strong == strong && o.operator != j.operator && o.end > j.end &&
					r.joined(ws[j.next:max(o.end, j.next)], seen, at+j.next) != nil && r.joined(ws[o.next:], seen, at+o.next) != nil
			})
			if rival {
				if e = r.fact(ws, rd.Question); e == nil {
					r.explain(rd.CauseCondition, `it mixes "and" with "or", and nothing shows which binds first`)
				}
				return e
			}
			if j.operator == "||" {
				return rd.Or(left, right)
			}
			return rd.And(left, right)
		}
	}
	return r.hostFact(ws)
}

// isOpen reports whether the table may say more exactly what an expression stands for.
func isOpen(e *rd.Expr) bool {
	return e.Loose || e.Op == rd.OpRef && !e.Thing.Given && isHosts(e.Thing)
}

// test reads one condition on what the machine knows.
func (r *reader) test(ws words) *rd.Expr {
	if len(ws) == 1 && ws[0].Class == itemsWord {
		return r.listedConditions(r.lists[ws[0].Ref])
	}
	if ws.Has(itemsWord, badWord) {
		return nil
	}
	for _, read := range []func(words) *rd.Expr{r.stateTest, r.timerTest, r.settingTest, r.bitTest, r.listTest, r.presenceTest, r.userTest, r.comparison} {
		if e := read(ws); e != nil {
			return e
		}
	}
	return nil
}

// listedConditions reads conditions that stand in a list.
func (r *reader) listedConditions(items []outline.Step) (all *rd.Expr) {
	joint := ""
	var parts []*rd.Expr
	for _, s := range items {
		ws := r.lexItem(s)
		if end := ending(ws); end != "" && joint != "" && end != joint || len(s.Steps) > 0 {
			return nil
		}
		e := r.condition(ifWord.Trim(trimEnd(ws)))
		if e == nil {
			r.explainCondition(trimEnd(ws))
			return nil
		}
		joint, parts = cmp.Or(joint, ending(ws)), append(parts, e)
	}
	switch {
	case joint == "or":
		return rd.Or(parts...)
	case joint == "" && len(parts) > 1:
		r.explain(rd.CauseCondition, `neither "and" nor "or" joins its list of conditions`)
		return nil
	}
	return rd.And(parts...)
}

var (
	inState   = must("[* is] [not] in *|[current] state (is|was) [not] *")
	isRunning = must("[TIMER [is|has]|it is|they are] [not] [already|still|yet] (running|started) [already]")
)

func (r *reader) stateTest(ws words) *rd.Expr {
	for p := range inState.Matches(ws) {
		list := p[1]
		if list == nil {
			list = p[0]
		} else if p[0] != nil && !r.m.isSubject(p[0]) {
			continue
		}
		if states, rest := r.stateList(list); states != nil && len(rest) == 0 {
			return negated(ws[:len(ws)-len(list)].Has("not"), rd.InStates(states...))
		}
	}
	return nil
}

// subject returns the step that a condition without a subject is about.
func (r *reader) subject() *rd.Step {
	s, _ := innermost(r.about)
	return s
}

func (r *reader) timerTest(ws words) *rd.Expr {
	p, ok := isRunning.Match(ws)
	if !ok {
		return nil
	}
	e := &rd.Expr{Op: rd.OpRunning, Type: rd.Type{Base: rd.Bool}}
	switch s := r.subject(); {
	case p[0] != nil:
		e.Thing = r.thing(p[0])
	case s != nil && s.Verb <= rd.Stop && len(r.about) == 1 && s.Key != associated:
		if e.Thing = s.Thing; s.Key != nil {
			e.Args = []*rd.Expr{s.Key}
		}
	default:
		return nil
	}
	return negated(ws.Has("not"), e)
}

var settingsAre = must("SETTING [[and] SETTING [[and] SETTING]] [is|are] [not] set to (true|false)")

func (r *reader) settingTest(ws words) (all *rd.Expr) {
	p, ok := settingsAre.Match(ws)
	if !ok || p[1] != nil && ws.Has("not") {
		return nil
	}
	for _, said := range p[:3] {
		if said == nil {
			continue
		}
		e := rd.Ref(r.thing(said))
		if !r.fit(e, &rd.Thing{Type: rd.Type{Base: rd.Bool}}, said) {
			return nil
		}
		all = rd.And(all, negated(ws.Has("not") != ws.Has("false"), e))
	}
	return all
}

var (
	bitsAre     = must("BIT [and BIT] [(in|of) *] [is|are] set to NUMBER [GLOSS] [in [received] MESSAGE]")
	includedAnd = must("* [is] included (with|where) *")
	messageHad  = must("MESSAGE (included|includes|contains) *")
)

func (r *reader) bitTest(ws words) (all *rd.Expr) {
	m := only(r.receives())
	if p, ok := ackBit.Match(ws); ok && m != nil && (p[0] == nil || r.thing(p[0]) == m) && (p[1].Key() == "1" || p[1].Key() == "0") {
		return negated(p[1].Key() == "0", r.fact(plainWords("acknowledgement is required"), rd.Question))
	}
	if p, ok := includedAnd.Match(ws); ok {
		if a, b := r.presence(p[0]), r.bitTest(p[1]); a != nil && b != nil {
			return rd.And(a, b)
		}
	}
	if p, ok := messageHad.Match(ws); ok && r.thing(p[0]) == m {
		ws = p[1]
	}
	for p := range bitsAre.Matches(ws) {
		value := p[3].Key()
		if m == nil || value != "0" && value != "1" || p[4] != nil && qualifies(p[4][0]) || p[5] != nil && r.thing(p[5]) != m {
			continue
		}
		for _, bit := range p[:2] {
			if bit == nil {
				continue
			}
			f := bitOf(m, bit)
			if f == nil || p[2] != nil && !slices.Contains(r.fields(m, p[2], false, true), f) {
				return nil
			}
			all = rd.And(all, negated(value == "0", rd.Ref(f)))
		}
		return all
	}
	return nil
}

var (
	isIncluded    = must("* (is|was) [not] (included|present) [in [received] (MESSAGE|message)]|* (is|was) absent")
	messageHolds  = must("[received] MESSAGE (contains|includes|included|does not (contain|contains|include)|did not include) *")
	isStored      = must("* is [not] stored|there is [no] stored *|there is [no] * stored|no * is stored")
	indicationIs  = must("indication (that|for) * is [not] stored|indication (is [not] stored|exists) that *")
	noWord        = must("no")
	noIndications = must("no indication is stored")
)

// presenceTest reads whether a message has a field, or the machine a value.
func (r *reader) presenceTest(ws words) *rd.Expr {
	not := ws.Has("not", "no", "absent")
	if p, ok := indicationIs.Match(ws); ok && !p[0].Has("and", "or") {
		return negated(ws[:3].Has("not") || ws[len(ws)-2:].Has("not") || ws.At(2) == "not", rd.Ref(r.indication(p[0])))
	}
	if noIndications.Is(ws) {
		var none *rd.Expr
		for _, t := range r.m.Machine.All(rd.Stored) {
			if t.Type.Base == rd.Bool {
				none = rd.And(none, rd.Not(rd.Ref(t)))
			}
		}
		return loosely(none, ws)
	}
	if p, ok := isStored.Match(ws); ok {
		if t := r.stored(p[0], shorter); t != nil {
			return negated(not, has(rd.Ref(t)))
		}
		return nil
	}
	if p, ok := messageHolds.Match(ws); ok && r.isReceived(r.thing(p[0])) {
		return negated(ws[:len(ws)-len(p[1])].Has("not"), r.presenceIn(r.thing(p[0]), p[1]))
	}
	p, ok := isIncluded.Match(ws)
	switch {
	case !ok:
		return nil
	case p[1] != nil && !r.isReceived(r.thing(p[1])):
		return nil
	case p[0].Has("field", "ie"):
		return negated(not, r.presence(noWord.Trim(p[0])))
	case r.stored(p[0], exactly) != nil && len(r.receives()) > 0 && r.presence(p[0]) != nil && ws.At(len(ws)-1) != "message" && p[1] == nil:
		r.explain(rd.CauseCondition, "%q could be the stored value or the one in the message", p[0].Text())
		return nil
	case r.stored(p[0], exactly) != nil && p[1] == nil:
		return negated(not, has(rd.Ref(r.stored(p[0], exactly))))
	}
	return negated(not, r.presence(p[0]))
}

func has(e *rd.Expr) *rd.Expr {
	switch {
	case e.Type.Base == rd.Bool:
		return e
	case e.Type.Base == rd.Int && !e.Thing.Optional: // which is 0 until it is stored
		return rd.Binary(e, "!=", rd.Number(0))
	case e.Type.Base == rd.List:
		return rd.Binary(rd.Call("len", rd.Int, e), ">", rd.Number(0))
	}
	return rd.Call("has", rd.Bool, e)
}

// presence returns the condition that the message that came has a field.
func (r *reader) presence(name words) *rd.Expr {
	if m := only(r.receives()); m != nil {
		return r.presenceIn(m, name)
	}
	return nil
}

func (r *reader) presenceIn(m *rd.Thing, name words) (any *rd.Expr) {
	for _, f := range r.fields(m, name, true, true) {
		if f.Type.Base == rd.Unknown && name.Has("ie") && r.pass > 0 {
			f.Type.Base = rd.Bool
		}
		any = rd.Or(any, has(rd.Ref(f)))
	}
	return any
}

var (
	requestIs = must("user request is to * to *")
	whichNot  = must("* which is not * [and which is not *]")
)

// userTest reads a condition on what the user has just asked.
func (r *reader) userTest(ws words) *rd.Expr {
	in := only(r.triggers(rd.Input))
	if in == nil {
		return nil
	}
	if p, ok := requestIs.Match(ws); ok && r.wordingsOf(in).has(p[0]) {
		return r.compare(r.choice(in, p[1]), "==", p[1])
	}
	// "The user starts a call which is not an X" is "the user does not start an X".
	p, ok := whichNot.Match(ws)
	if !ok || len(p[0]) < 3 || ws.At(0) != "user" || !slices.ContainsFunc(r.wordingsOf(in).forms, func(form words) bool { return subset(keys(p[0][2:]), keys(form)) }) {
		return nil
	}
	var none *rd.Expr
	for _, kind := range p[1:3] {
		if kind != nil {
			e := r.fact(slices.Concat(ws[:2], kind), rd.Question)
			if e == nil {
				return nil
			}
			none = rd.And(none, rd.Not(e))
		}
	}
	return none
}
