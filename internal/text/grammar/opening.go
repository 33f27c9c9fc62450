package grammar

import (
	"fmt"
	"slices"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/wordpattern"
)

var (
	inWord     = wordpattern.Must("[when|while|if] in")
	anyState   = wordpattern.Must("(any state|all states)")
	exceptWord = wordpattern.Must("(other than|except [for|in])")
	orWord     = wordpattern.Must("or [in]")
	uponWord   = wordpattern.Must("upon|on|when|if")
	orUpon     = wordpattern.Must("or [upon|on]")
	connective = wordpattern.Must("and|or|if|when|while|where|with|without|whose|which|that|unless|provided|except|only|but|for|from|in|to|on|after|before|containing|including")
	givenWord  = wordpattern.Must("[and] (with|if|when|where|whose|provided that|in which|only if)|and")
	following  = wordpattern.Must("shall [(perform|do|take) following [steps|actions]]")

	reception  = wordpattern.Must("(receiving|receipt of|reception of) *|* is received")
	receives   = wordpattern.Must("* receives *")
	expiration = wordpattern.Must("(expiry|expiration) of *|* (expiry|expiration|expiring|expires)")
	request    = wordpattern.Must("[receiving|receipt of] (indication|request) (from|by) * to *|* (request|requests|indication) to *")

	noHandling = wordpattern.Must("(upon|on) * in state (where|in which|for which) (there is no handling [specified|defined]|no handling is (specified|defined)) [for *]")
	ignoring   = wordpattern.Must("shall (discard|ignore) *")
	anyMessage = wordpattern.Must("[receiving|receipt of|reception of] [any|that] [*] message")
	anyRequest = wordpattern.Must("[receiving|receipt of] [any|that] (indication|request) [from *]")
	anyExpiry  = wordpattern.Must("[that] (expiry|expiration) [of [any|that] timer]|[that] timer (expiry|expiration)")
)

// splitAtModal divides an opening sentence before its first modal verb.
func splitAtModal(ws wordpattern.Words) (head, tail wordpattern.Words) {
	if n := len(ws) - 1; n >= 0 && (ws[n].Key == ":" || ws[n].Key == ".") {
		ws = ws[:n]
	}
	if i := ws.Index(modals...); i >= 0 {
		return ws[:i], ws[i:]
	}
	return ws, nil
}

// splitSubject takes off the end of a sentence from its last article or comma.
func splitSubject(ws wordpattern.Words) (head, subject wordpattern.Words) {
	for i, w := range slices.Backward(ws) {
		if w.Article || w.Comma {
			return ws[:i], ws[i:]
		}
	}
	return ws, nil
}

// doubt marks a part of the opening sentence as unread.
func (r *reader) doubt(text, general string) {
	r.rule.Unread = append(r.rule.Unread, Unread{Place: r.rule.Place, Text: text, Why: r.reason(general)})
}

// opening reads a procedure's first sentence into r.rule. It returns the steps,
// and the modal verb that they inherit from it.
func (r *reader) opening(p outline.Procedure, within string) (steps []outline.Step, inherited string) {
	text := p.Opening.Text
	r.why = p.Opening.Doubt
	if len(text) > MaxSentence {
		r.doubt(text, fmt.Sprintf("the sentence is longer than the limit of %d bytes", MaxSentence))
		return p.Steps, ""
	}
	if r.why != "" {
		r.doubt(text, "")
	}
	ws, _ := r.words(text)
	head, tail := splitAtModal(ws)
	steps = p.Steps
	switch {
	case len(tail) == 0 && len(steps) == 0, following.Is(tail) && len(steps) == 0:
		r.doubt(text, "no steps follow")
	case len(tail) == 0:
	case following.Is(tail):
		inherited = "shall"
	default: // the rest of the sentence is itself the step
		steps = []outline.Step{{Number: "#1", Text: ws[len(head):].Text(), Line: p.Opening.Line, Steps: steps}}
	}
	head, subject := splitSubject(head)
	role, ok := r.actor(subject)
	if !ok && len(subject) > 0 {
		r.doubt(subject.Text(), `the machine is called something else; if this is its name too, add it to "phrases" or "synonyms"`)
	}
	r.rule.If = role
	if keyAt(head, 0) == "for" {
		if end := head.Index("when", "while", "if", "in", "upon", "on"); end > 1 {
			if role, ok = r.actor(head[1:end]); !ok {
				r.doubt(head[:end].Text(), "no flag's phrase names this role")
			}
			r.rule.If, head = And(r.rule.If, role), head[end:]
		}
	}
	head = r.inStates(head, within, text)
	r.trigger(head, text)
	return steps, inherited
}

// inStates reads the states, which stand before the trigger or after it, and
// returns the words around them.
func (r *reader) inStates(ws wordpattern.Words, within, sentence string) wordpattern.Words {
	r.why = ""
	for i := range ws {
		list, ok := inWord.Cut(ws[i:])
		if before := keyAt(ws, i-1); !ok || before == "not" || before == "or" || before == "except" || before == "unless" {
			continue
		}
		list, all := anyState.Cut(list)
		var named []*model.State
		if others, except := exceptWord.Cut(list); !all || except {
			if !all {
				others = list
			}
			if named, list = r.stateList(others); named == nil {
				continue
			}
		}
		if r.rule.In = named; all {
			r.rule.In = slices.DeleteFunc(slices.Clone(r.Machine.States), func(s *model.State) bool { return slices.Contains(named, s) })
		}
		if upon := list.Index("upon"); i == 0 && upon > 0 {
			// What stands between the states and the trigger is read as a condition.
			r.given(list[:upon])
			list = list[upon:]
		}
		if len(r.rule.In) > 0 {
			return slices.Concat(ws[:i], list)
		}
	}
	if s := r.states[r.key(within)]; s != nil && r.why == "" && uponWord.Is(ws[:min(len(ws), 1)]) {
		r.rule.In = []*model.State{s}
		return ws
	}
	r.doubt(sentence, "the sentence does not say plainly in which states it applies")
	return ws[max(ws.Index("upon"), 0):]
}

// stateList reads states that are joined by commas and "or".
func (r *reader) stateList(ws wordpattern.Words) (states []*model.State, rest wordpattern.Words) {
	for rest = ws; len(ws) > 0; {
		var s *model.State
		n := min(len(ws), 12)
		for ; n > 0; n-- {
			if s = r.state(ws[:n]); s != nil {
				break
			}
		}
		if s == nil {
			break
		}
		if rest = ws[n:]; keyAt(rest, 0) == "states" {
			rest = rest[1:]
		}
		if !slices.Contains(states, s) {
			states = append(states, s)
		}
		var or bool
		if ws, or = orWord.Cut(rest); !or && (len(ws) == 0 || !ws[0].Comma) {
			break
		}
	}
	return states, rest
}

// trigger reads "upon ..." and the condition that may follow it.
func (r *reader) trigger(ws wordpattern.Words, sentence string) {
	r.why, r.also = "", nil
	ws, upon := uponWord.Cut(ws)
	var rest wordpattern.Words
	if upon {
		r.rule.Upon, rest = r.firstEvent(ws)
	}
	if r.rule.Upon.Name() == "" {
		if !slices.ContainsFunc(r.rule.Unread, func(u Unread) bool { return u.Text == sentence }) {
			r.doubt(sentence, "the trigger is no expiry, and no message or input that the table has a phrase for")
		}
		return
	}
	// Several triggers are read only without conditions, whose reach would be unclear.
	guard := r.rule.If
	for more := rest; ; {
		after, or := orUpon.Cut(more)
		if !or {
			break
		}
		t, left := r.firstEvent(after)
		if t.Name() == "" || r.rule.If != guard {
			break
		}
		if r.also, more = append(r.also, t), left; len(more) == 0 {
			return
		}
	}
	r.rule.If, r.also = guard, nil
	r.given(rest)
}

func (r *reader) given(ws wordpattern.Words) {
	if len(ws) == 0 {
		return
	}
	r.why = ""
	var e *model.Expr
	if test, ok := givenWord.Cut(ws); ok {
		e = r.condition(test)
	}
	if e == nil {
		r.doubt(ws.Text(), unknownCondition)
	}
	r.rule.If = And(r.rule.If, e)
}

// firstEvent reads the longest trigger that ends the words, or stands before a
// comma or a connecting word.
func (r *reader) firstEvent(ws wordpattern.Words) (model.Trigger, wordpattern.Words) {
	for end := len(ws); end > 0; end-- {
		if end == len(ws) || ws[end].Comma || ws[end-1].Key == "message" || connective.Is(ws[end:end+1]) {
			if t := r.event(ws[:end]); t.Name() != "" {
				return t, ws[end:]
			}
		}
	}
	return model.Trigger{}, nil
}

func (r *reader) event(ws wordpattern.Words) model.Trigger {
	for p := range reception.Matches(ws) {
		if msg := r.message(p[0]); msg != nil {
			return model.Trigger{Kind: model.Receive, Message: msg}
		}
	}
	for p := range receives.Matches(ws) {
		if msg := r.message(p[1]); msg != nil && (r.subjects[p[0].Key()] || p[0].Key() == "it") {
			return model.Trigger{Kind: model.Receive, Message: msg}
		}
	}
	for p := range expiration.Matches(ws) {
		if t := r.timer(p[0]); t != nil {
			return model.Trigger{Kind: model.Expiry, Timer: t}
		}
	}
	for p := range request.Matches(ws) {
		who, in := p[0], r.inputs[p[1].Key()]
		if who.Index("indication", "request") >= 0 {
			continue
		}
		if in == nil && r.draft && keyAt(who, len(who)-1) == "user" {
			in = r.draftInput(p[1])
		}
		if in == nil {
			continue
		}
		if role := r.truthOf(who); role != nil {
			r.rule.If = And(r.rule.If, role)
		} else if !r.isUser(who) {
			r.doubt(who.Text(), "no flag's phrase names this role")
		}
		return model.Trigger{Kind: model.User, Input: in}
	}
	return model.Trigger{Kind: model.User, Input: r.inputs[ws.Key()]}
}

func (r *reader) isUser(ws wordpattern.Words) bool {
	last := len(ws) - 1
	return ws[last].Key == "user" && (last == 0 || r.service(ws[:last]))
}

// errorHandling reads a sentence that says to ignore a whole class of events
// wherever no procedure handles them.
func (r *reader) errorHandling(p outline.Procedure) bool {
	text := p.Opening.Text
	if len(p.Steps) == 1 && len(p.Steps[0].Steps) == 0 && p.Steps[0].Doubt == "" {
		text += " " + p.Steps[0].Text
	} else if len(p.Steps) > 0 {
		return false
	}
	if len(text) > MaxSentence || p.Opening.Doubt != "" {
		return false
	}
	ws, _ := r.words(text)
	head, tail := splitAtModal(ws)
	head, _ = colon.CutEnd(head)
	head, subject := splitSubject(head)
	if !r.subjects[subject.Key()] {
		return false
	}
	for events := range noHandling.Matches(head) {
		for object := range ignoring.Matches(tail) {
			kind, ok := r.eventClass(events[0])
			for _, again := range append(slices.Clone(events[1:]), object[0]) {
				same, known := r.eventClass(again)
				ok = ok && (known && same == kind || again.Key() == "it")
			}
			if ok && r.Machine.Unhandled[kind] == "" {
				r.Machine.Unhandled[kind] = r.rule.Clause
				return true
			}
		}
	}
	return false
}

func (r *reader) eventClass(ws wordpattern.Words) (model.TriggerKind, bool) {
	for p := range anyMessage.Matches(ws) {
		// The protocol may be named, but not one of the table's messages.
		if len(p) == 0 || r.service(p[0]) && (r.draft || r.message(p[0]) == nil) {
			return model.Receive, true
		}
	}
	for p := range anyRequest.Matches(ws) {
		if len(p) == 0 || r.isUser(p[0]) {
			return model.User, true
		}
	}
	return model.Expiry, anyExpiry.Is(ws)
}
