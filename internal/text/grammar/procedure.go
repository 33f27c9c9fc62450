package grammar

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

var (
	following = must("shall [(perform|do|take) following [steps|actions]]")
	leadsOn   = set("and or if where from when")
	then      = must("then")
)

// procedure reads an opening sentence, which lists of conditions may divide, and
// its steps. Earlier holds the rules of the clause so far.
func (r *reader) procedure(c outline.Clause, chain []outline.Procedure, earlier []*rd.Rule) {
	number, last := cmp.Or(c.Number, Unnumbered), chain[len(chain)-1]
	r.scope = scope{rule: &rd.Rule{Place: rd.Place{Clause: number, Line: chain[0].Opening.Line}, Heading: c.Title, Machine: r.m.Machine}}
	whole := chain[0].Opening
	for _, p := range chain[1:] {
		whole.Text, whole.Doubt = whole.Text+" ... "+p.Opening.Text, cmp.Or(whole.Doubt, p.Opening.Doubt)
	}
	whole.Number = ""
	opening := r.begin(number, whole, len(last.Steps) == 0)
	var ws, tail words
	if r.why == "" {
		ws = r.splice(chain)
		opening.Cites = cites(ws)
		if r.unhandled(ws, last.Steps) {
			opening.Rule = nil
			r.settle(opening, rd.Read)
			return
		}
		ws, tail = splitAtModal(ws)
		r.opening(c, ws, earlier)
	}
	r.Rules = append(r.Rules, r.rule)
	if len(last.Steps) == 0 && (len(tail) == 0 || following.Is(tail)) {
		r.explain(rd.CauseOpening, "no steps follow")
	}
	class := rd.Read
	if r.why != "" {
		class, r.rule.Unread = rd.NotRead, append(r.rule.Unread, rd.Unread{Place: r.at, Text: whole.Text, Cause: r.cause, Why: r.why})
	}
	r.settle(opening, class)
	for _, items := range r.lists {
		r.settleAll(items, class)
	}
	switch {
	case len(tail) == 0 || following.Is(tail):
		r.rule.Steps = r.list(last.Steps, tail.At(0))
	case class == rd.Read: // the rest of the sentence is itself the step
		r.at = opening.Place
		r.rule.Steps = r.step(opening, tail, last.Steps, "")
	default:
		r.settleAll(last.Steps, rd.NotRead)
	}
	r.complete()
}

// splice returns the words of an opening sentence, with one for each list in it.
func (r *reader) splice(chain []outline.Procedure) (ws words) {
	for i, p := range chain {
		more := then.Trim(r.lex(p.Opening.Text))
		if n := len(more) - 1; more.At(n) == ":" || more.At(n) == "." {
			more = more[:n]
		}
		if ws = append(ws, more...); i == len(chain)-1 || len(p.Steps) == 0 {
			continue
		}
		if !leadsOn[ws.At(len(ws)-1)] {
			ws = append(ws, wordpattern.Made("and", ""))
		}
		ws = append(ws, r.items(p.Steps))
	}
	return ws
}

// items returns the word that stands for a list of conditions.
func (r *reader) items(list []outline.Step) wordpattern.Word {
	w := wordpattern.Made("...", itemsWord)
	w.Ref, r.lists = len(r.lists), append(r.lists, list)
	return w
}

// settleAll gives one class to steps that stand or fall with the sentence in hand.
func (r *reader) settleAll(steps []outline.Step, class rd.Class) {
	for _, s := range steps {
		said := &rd.Sentence{Place: rd.Place{Clause: r.at.Clause, Number: s.Number, Line: s.Line}, Machine: r.m.Machine, Text: s.Text, Step: true, Class: class, Rule: r.rule}
		if class == rd.NotRead {
			said.Cause, said.Why = rd.CausePart, "it is part of a sentence that is unread"
		}
		if len(s.Text) <= MaxSentence {
			said.Cites = cites(r.split(s.Text))
		}
		r.Sentences = append(r.Sentences, said)
		r.settleAll(s.Steps, class)
	}
}

var (
	opensProcedure = regexp.MustCompile(`^(?:When|If|Upon|On) `)
	acts           = regexp.MustCompile(`(?i)\b(?:shall|should|may|must)(?: not)? (?:re-?)?(?:start|stop|send|enter|set|store|clear|increment|reset|remove|generate)\b`)
	describes      = regexp.MustCompile(`^(?:When a new instance|When in this state|If configured)|\bshall (?:support|behave)\b`)
)

// isGeneral reports whether a clause is there to describe a machine or a state.
func (r *reader) isGeneral(c outline.Clause) bool {
	return c.State != nil || c.Title == "General" || c.Number == r.m.Clause && len(r.m.Clauses) > 1
}

// isDescription reports whether a list in such a clause has no trigger, and no step
// that a table could take.
func (r *reader) isDescription(c outline.Clause, p outline.Procedure) bool {
	var acting func(s outline.Step) bool
	acting = func(s outline.Step) bool {
		return s.Doubt != "" || acts.MatchString(s.Text) || strings.HasPrefix(s.Text, "shall ") || slices.ContainsFunc(s.Steps, acting)
	}
	return r.isGeneral(c) && !opensProcedure.MatchString(p.Opening.Text) && !acting(p.Opening) && !slices.ContainsFunc(p.Steps, acting)
}

func (r *reader) passOver(c outline.Clause, s outline.Step) {
	r.Remarks = append(r.Remarks, rd.Remark{Place: rd.Place{Clause: c.Number, Line: s.Line}, Text: "passed over a general description: " + outline.Shorten(s.Text)})
}

// stray deals with a requirement outside any list. It may be a whole procedure, or
// describe a machine or a state in general. It returns false for any other.
func (r *reader) stray(c outline.Clause, s outline.Step, earlier []*rd.Rule) bool {
	if s.Doubt != "this text is part of no procedure" || c.Number == "" {
		return false
	}
	general := r.isGeneral(c)
	switch {
	case opensProcedure.MatchString(s.Text) && !describes.MatchString(s.Text) && (!general || acts.MatchString(s.Text) || noHandling.MatchString(s.Text)):
		s.Doubt = ""
		r.procedure(c, []outline.Procedure{{Opening: s}}, earlier)
	case strings.HasPrefix(s.Text, "This clause is used ") && !docfile.HasModal(s.Text), general && !acts.MatchString(s.Text):
		if !describes.MatchString(s.Text) { // every machine has those
			r.passOver(c, s)
		}
	default:
		return false
	}
	return true
}

var (
	noHandling = regexp.MustCompile(`\bno (?:specific )?(?:handling|procedures?)\b`)
	unexpected = must("(upon|on|if) * [arrives|arrive] in [any] state (where|in which|for which|and) " +
		"(there (is|are) no [specific] (handling|procedure|procedures) [specified|defined]|no handling is (specified|defined)) [(for|in) *]")
	ignoring   = must("[shall] [request * to] (discard|ignore) * [and [shall] remain in current state]|[shall] remain in current state")
	eventWords = map[string]rd.Kind{"message": rd.Message, "messages": rd.Message, "packet": rd.Message, "packets": rd.Message,
		"indication": rd.Input, "expiry": rd.Timer, "expiration": rd.Timer}
	ofAnyEvent = set("receiving receipt reception received of from or any that this it unexpected user timer request " +
		"rtp media sip control call session preestablished following clause below response for in")
)

// unhandled reads a sentence that says to ignore a whole class of events
// wherever no procedure handles them.
func (r *reader) unhandled(ws words, steps []outline.Step) bool {
	head, tail := splitAtModal(ws)
	head, _, named := r.m.cutSubject(head)
	p, ok := unexpected.Match(head)
	if !ok || !named {
		return false
	}
	said, actions := []words{p[0], p[1]}, []words{tail}
	for _, s := range steps {
		if actions = append(actions, trimEnd(r.lex(s.Text))); s.Doubt != "" || len(s.Steps) > 0 {
			return false
		}
	}
	for _, action := range actions {
		object, ok := ignoring.Match(action)
		if !ok && len(action) > 0 {
			return false
		}
		said = append(said, object[1])
	}
	var kinds []rd.Kind
	all := slices.Concat(said...)
	for i, w := range all {
		if w.Class == messageWord && (r.thing(words{w}).Declared() || strings.Count(w.Key, " ") > 1) {
			return false // the protocol may be named, but not one of its messages
		}
		for word := range strings.FieldsSeq(w.Key) {
			if kind, ok := eventWords[word]; ok {
				kinds = append(kinds, kind)
			} else if w.Class != messageWord && !ofAnyEvent[word] && all.At(i+1) != "control" && !r.m.words[word] && w.Text() != strings.ToUpper(w.Text()) {
				return false
			}
		}
	}
	kind := only(slices.Compact(kinds))
	if kind == 0 || len(tail)+len(steps) == 0 || r.Unhandled[r.m.Machine][kind] != "" {
		return false
	}
	r.Unhandled[r.m.Machine][kind], r.rule = r.at.Clause, nil
	r.settleAll(steps, rd.Read)
	return true
}

// complete supplies what the rule in hand takes for granted.
func (r *reader) complete() {
	var whose *rd.Expr
	entered := false
	member := func(e *rd.Expr) {
		if e.Is("contains") && whose == nil {
			whose = e.Args[1]
		}
	}
	r.rule.If.Walk(member)
	rd.Walk(r.rule.Steps, func(s *rd.Step) {
		if s.Value.Walk(member); whose == nil && (s.Verb == rd.Add || s.Verb == rd.Remove) {
			whose = cmp.Or(s.Value, first(s.Entry).Value)
		}
	})
	rd.Walk(r.rule.Steps, func(s *rd.Step) {
		switch s.Verb {
		case rd.Start, rd.Restart, rd.Stop:
			if s.Thing.Keyed && s.Key == nil && s.Verb != rd.Stop || s.Key == associated {
				if s.Key != associated {
					r.Remarks = append(r.Remarks, rd.Remark{Place: s.Place, Slip: rd.NoKey, Text: "there is a timer " + s.Thing.Name + " for each user, and the step does not say whose it is"})
				}
				s.Key = loosely(cmp.Or(whose, r.topic()), nil)
			}
		case rd.Generate, rd.Send:
			r.completeMessage(s)
		case rd.Enter:
			entered = true
		case rd.Remain:
			if entered && s.Thing != nil { // another branch has moved, or this one has
				s.Verb = rd.Enter
			} else {
				s.Thing = nil
			}
		}
	})
}
