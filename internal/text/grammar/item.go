package grammar

import (
	"fmt"
	"slices"
	"strings"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/outline"
	"example.com/shall/internal/text/wordpattern"
)

// item is a list item that has been read: some actions, or a body of items that
// may have a condition.
type item struct {
	place   Place
	source  outline.Step
	actions []action
	body    []*item

	branch    bool        // it starts with "if" or "otherwise"
	otherwise bool        // it applies only if no branch just before it did
	condition *model.Expr // nil if there is none, or it is unread
	unread    *Unread     // the condition, if it is
	gist      string      // the unread condition without its "not"
	negative  bool        // it had one
	or        bool        // "or" joins it to the next item

	reached bool
}

var (
	modals    = []string{"shall", "should", "may", "must", "can", "will"}
	ending    = wordpattern.Must("[;|.] [and]")
	endingOr  = wordpattern.Must("[;] or")
	colon     = wordpattern.Must(":")
	elseWord  = wordpattern.Must("(otherwise|else)")
	thenWord  = wordpattern.Must("[then] [:]")
	elsePart  = wordpattern.Must("* [;|.] otherwise *")
	lateIf    = wordpattern.Must("* (if|only if|unless) *")
	itRuns    = wordpattern.Must("[it is] [already|still] running")
	itRests   = wordpattern.Must("[it is] not [already|yet] running")
	fillingIn = wordpattern.Must("* . in *|* [as follows|and|in which it]")
	fieldStep = wordpattern.Must("set * (to|with) *|include * set to *")
)

func (r *reader) list(steps []outline.Step, inherited string) (items []*item) {
	for i, s := range steps {
		if s.IsVoid() {
			continue
		}
		it := &item{place: Place{r.rule.Clause, s.Number, s.Line}, source: s}
		r.why = s.Doubt
		if len(s.Text) > MaxSentence {
			r.explain("the step is longer than the limit of %d bytes", MaxSentence)
		}
		// Branches may be joined by "or", which then ends the last step inside.
		if i+1 < len(steps) && r.startsBranch(s.Text) && r.startsBranch(steps[i+1].Text) {
			s, it.or = r.withoutOr(s)
		}
		if r.why != "" || !r.item(it, s, inherited) {
			it.branch, it.body = false, nil
			it.actions = append(it.actions, r.unreadActions(s, r.reason(unknownStep))...)
		}
		items = append(items, it)
	}
	return items
}

func (r *reader) startsBranch(text string) bool {
	return r.synonyms.Split(text[:min(len(text), 12)]).Index("if", "otherwise", "else") == 0
}

func (r *reader) withoutOr(s outline.Step) (outline.Step, bool) {
	if last := len(s.Steps) - 1; last >= 0 {
		var or bool
		s.Steps = slices.Clone(s.Steps)
		s.Steps[last], or = r.withoutOr(s.Steps[last])
		return s, or
	}
	ws, or := endingOr.CutEnd(r.synonyms.Split(s.Text))
	if or {
		s.Text = ws.Text()
	}
	return s, or
}

// unreadActions marks a step and all that is under it.
func (r *reader) unreadActions(s outline.Step, why string) []action {
	all := []action{{Step: unreadStep(Place{r.rule.Clause, s.Number, s.Line}, s.Text, why)}}
	for _, sub := range s.Steps {
		all = append(all, r.unreadActions(sub, partOfUnread)...)
	}
	return all
}

func unreadStep(at Place, text, why string) Step {
	return Step{Step: model.Step{Kind: model.Unread, Number: at.Number, Text: text}, Origin: Origin{Place: at}, Why: why}
}

// sentence returns the words of a step without the marks that end it.
func (r *reader) sentence(s outline.Step) (ws wordpattern.Words, cites []string) {
	ws, cites = r.words(s.Text)
	if len(s.Steps) > 0 {
		ws, _ = colon.CutEnd(ws)
	}
	ws, _ = ending.CutEnd(ws)
	return ws, cites
}

func (r *reader) item(it *item, s outline.Step, inherited string) bool {
	ws, cites := r.sentence(s)
	if _, or := endingOr.CutEnd(ws); or {
		r.explain(`"or" makes it one of several choices`)
		return false
	}
	if !r.clauseOf(it, ws, s.Steps, inherited) {
		return false
	}
	var mark func(*item)
	mark = func(part *item) {
		for i := range part.actions {
			if a := &part.actions[i]; a.Place == (Place{}) {
				a.Place, a.Cites = it.place, cites
			}
		}
		for _, sub := range part.body {
			if sub.place == it.place {
				mark(sub)
			}
		}
	}
	mark(it)
	return true
}

// part makes an item for a part of the sentence of another.
func part(of *item) *item { return &item{place: of.place, source: of.source} }

// clauseOf reads a step's words, which may be a branch, into it.
func (r *reader) clauseOf(it *item, ws wordpattern.Words, under []outline.Step, inherited string) bool {
	if keyAt(ws, 0) == "if" && len(under) == 0 {
		for p := range elsePart.Matches(ws) {
			yes, no := part(it), part(it)
			no.branch, no.otherwise, no.body = true, true, []*item{part(it)}
			it.body = []*item{yes, no}
			return r.clauseOf(yes, p[0], nil, inherited) && r.command(no.body[0], p[1], nil, inherited)
		}
	}
	ws, it.otherwise = elseWord.Cut(ws)
	ws, conditional := ifWord.Cut(ws)
	if it.branch = conditional || it.otherwise; !it.branch {
		return r.command(it, ws, under, inherited)
	}
	test, rest := splitAtModal(ws)
	if head, subject := splitSubject(test); r.subjects[subject.Key()] && (!conditional || subject[0].Comma || keyAt(head, len(head)-1) == "then") {
		test = head
	}
	test, _ = thenWord.CutEnd(test)
	if !conditional && len(test) > 0 {
		test, rest = nil, ws
	}
	if conditional {
		if len(test) == 0 {
			return false
		}
		r.setCondition(it, test)
	}
	switch {
	case len(under) > 0 && len(rest) == 0:
		it.body = r.list(under, inherited)
	case len(under) > 0 && following.Is(rest):
		it.body = r.list(under, "shall")
	default:
		it.body = []*item{part(it)}
		return r.command(it.body[0], rest, under, inherited)
	}
	return true
}

func (r *reader) setCondition(it *item, ws wordpattern.Words) {
	if it.condition = r.condition(ws); it.condition != nil {
		r.why = ""
		return
	}
	it.unread = &Unread{Place: it.place, Text: "if " + ws.Text(), Why: r.reason(unknownCondition)}
	if not := ws.Index("not"); not >= 0 && ws.Index("and", "or") < 0 {
		ws, it.negative = slices.Concat(ws[:not], ws[not+1:]), true
	}
	for _, w := range ws { // "does not contain" is the contrary of "contains"
		if w.Key != "does" && w.Key != "do" {
			it.gist += strings.TrimSuffix(w.Key, "s") + " "
		}
	}
}

// required takes "shall" off a step, and refuses every other modal verb.
func (r *reader) required(ws wordpattern.Words, inherited string) (rest wordpattern.Words, ok bool) {
	if i := ws.Index(modals...); i > 0 && (r.subjects[ws[:i].Key()] || ws[:i].Key() == "it") {
		ws = ws[i:]
	}
	switch verb := keyAt(ws, 0); {
	case verb == "shall" && keyAt(ws, 1) == "not":
		r.explain(`it says "shall not", and a table holds only what shall be done`)
	case verb == "shall":
		return ws[1:], len(ws) > 1
	case slices.Contains(modals, verb):
		r.explain(`it says %q, not "shall"`, verb)
	case inherited == "":
		r.explain(`it does not start with "shall"`)
	default:
		return ws, len(ws) > 0
	}
	return nil, false
}

// command reads "shall ...", with any condition that follows it.
func (r *reader) command(it *item, ws wordpattern.Words, under []outline.Step, inherited string) bool {
	if len(under) > 0 && following.Is(ws) {
		it.body = r.list(under, "shall")
		return true
	}
	ws, ok := r.required(ws, inherited)
	if !ok {
		return false
	}
	if len(under) > 0 {
		return r.generate(it, ws, under)
	}
	if it.actions = r.actions(ws); it.actions != nil {
		for i := range it.actions {
			r.complete(&it.actions[i].Step, it.place, true)
		}
		return true
	}
	for p := range lateIf.Matches(ws) {
		actions := r.actions(p[0])
		if len(actions) != 1 { // after several, it is unclear which the condition is for
			continue
		}
		e := r.condition(p[1])
		if t := actions[0].Timer; t != nil && (itRuns.Is(p[1]) || itRests.Is(p[1])) {
			if e = (&model.Expr{Op: model.OpRunning, Type: boolType, Timer: t}); itRests.Is(p[1]) {
				e = Not(e)
			}
		}
		if e == nil {
			r.why = fmt.Sprintf("it has a condition, %q, that the table's phrases cannot express", ws[len(p[0]):].Text())
			return false
		}
		if ws[len(p[0])].Key == "unless" {
			e = Not(e)
		}
		r.complete(&actions[0].Step, it.place, true)
		branch, step := part(it), part(it)
		branch.branch, branch.condition, branch.body, step.actions = true, e, []*item{step}, actions
		it.body = []*item{branch}
		return true
	}
	it.actions = r.gist(ws)
	for i := range it.actions {
		it.actions[i].Place = it.place
	}
	return false
}

// generate reads a step that builds a message, with a list that sets its fields.
func (r *reader) generate(it *item, ws wordpattern.Words, under []outline.Step) bool {
	ws, shall := following.CutEnd(ws)
	inherited := map[bool]string{true: "shall"}[shall]
	for p := range fillingIn.Matches(ws) {
		actions := r.action(p[0])
		if len(actions) == 0 || actions[0].Kind != model.Generate {
			continue
		}
		s := &actions[0].Step
		if len(p) > 1 {
			msg, subject := splitSubject(p[1])
			if !r.subjects[subject.Key()] || r.message(msg) != s.Message && !thisMessage.Is(msg) {
				continue
			}
		}
		var unread []action
		for _, sub := range under {
			if r.why = sub.Doubt; !sub.IsVoid() && (r.why != "" || !r.setField(s, sub, inherited)) {
				unread = append(unread, r.unreadActions(sub, r.reason(unknownField))...)
			}
		}
		r.complete(s, it.place, unread == nil)
		it.actions = slices.Concat(actions[:1], unread, actions[1:])
		return true
	}
	return false
}

func (r *reader) setField(s *Step, from outline.Step, inherited string) bool {
	if len(from.Steps) > 0 || len(from.Text) > MaxSentence {
		return false
	}
	ws, cites := r.sentence(from)
	ws, ok := r.required(ws, inherited)
	for p := range fieldStep.Matches(ws) {
		f := r.field(p[0], s.Message)
		if !ok || f == nil || p[0].Index("received") >= 0 {
			continue
		}
		if slices.ContainsFunc(s.Fields, func(a model.Assignment) bool { return a.Field == f }) {
			r.explain("an earlier step sets this field")
		} else if e := r.value(p[1], f.Type); e != nil {
			s.Fields = append(s.Fields, model.Assignment{Field: f, Value: e})
			s.Origins = append(s.Origins, Origin{Place{r.rule.Clause, from.Number, from.Line}, cites})
			return true
		}
	}
	return false
}

// complete gives "none" to the fields of a generated message that no step sets.
func (r *reader) complete(s *Step, at Place, tell bool) {
	if s.Kind != model.Generate {
		return
	}
	for _, f := range s.Message.Fields {
		if !slices.ContainsFunc(s.Fields, func(a model.Assignment) bool { return a.Field == f }) {
			s.Fields = append(s.Fields, model.Assignment{Field: f, Value: &model.Expr{Type: f.Type, Name: "none"}})
			s.Origins = append(s.Origins, Origin{Place: at})
			if tell {
				r.remark(at, "no step sets field %s of %s, so it is none", f.Name, s.Message.Name)
			}
		}
	}
}
