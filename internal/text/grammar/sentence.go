package grammar

import (
	"cmp"
	"slices"

	rd "example.com/shall/internal/text/reading"
)

// statements reads the sentences of a step. Open says that steps follow under it.
func (r *reader) statements(ws words, modal string, open bool) []*rd.Step {
	for i := 1; i < len(ws)-1; i++ {
		rest := ws[i+1:]
		_, spoken := splitAtModal(ws[:i])
		switch _, more := splitAtModal(rest); {
		case ws.At(i) == ".", ws.At(i) == "or" && ws[i].Comma && rest.At(0) == "if" && spoken != nil && more != nil:
		case ws.At(i) == "otherwise":
			rest = ws[i:]
		default:
			continue
		}
		left := r.statement(ws[:i:i], modal, false)
		if _, answers := otherwise.Cut(rest); left == nil || answers && !r.answerable(left) {
			return nil
		}
		if right := r.statements(rest, cmp.Or(modal, spoken.At(0)), open); right != nil {
			return append(left, right...)
		}
		return nil
	}
	return r.statement(ws, modal, open)
}

func (r *reader) statement(ws words, modal string, open bool) []*rd.Step {
	if rest, ok := otherwise.Cut(ws); ok {
		if head, _, _ := r.m.cutSubject(rest); len(head) == 0 && open {
			return []*rd.Step{{Verb: rd.Else}}
		}
		inner := r.statement(rest, cmp.Or(modal, "shall"), open)
		if s := only(inner); s != nil && rest.At(0) == "if" {
			s.Verb = rd.ElseIf
		} else if inner != nil {
			inner = []*rd.Step{{Verb: rd.Else, Steps: inner}}
		}
		return inner
	}
	if rest, ok := ifWord.Cut(ws); ok {
		return r.conditional(rest, modal, open)
	}
	if p, ok := forEach.Match(ws); ok && open && r.building != nil && r.isEntry(p[0]) {
		return []*rd.Step{r.loop(r.thing(p[1]))}
	}
	if rest, ok := byPolicy.Cut(ws); ok && len(rest) > 1 && rest[0].Comma && !modals[rest.At(0)] {
		ws = slices.Concat(rest, ws[:len(ws)-len(rest)])
	}
	ws = active(ws)
	head, tail := splitAtModal(ws)
	switch {
	case len(tail) == 1 && open && len(head) == 0 && tail.At(0) != "shall":
		return []*rd.Step{{Verb: rd.May}}
	case len(tail) > 0 && r.m.isSubject(head):
		ws = tail
	case len(head) > 0 && modal == "":
		if !verbs[ws.At(0)] {
			r.explain(rd.CauseStep, `it does not start with "shall"`)
			return nil
		}
		r.remark(rd.NoModal, `the step has no "shall"`)
	}
	return r.actions(ws, cmp.Or(modal, "shall"))
}

// conditional reads what follows "if": the condition, and what is then to be done.
func (r *reader) conditional(ws words, modal string, open bool) []*rd.Step {
	for i := 1; i < len(ws); i++ {
		if turned := active(ws[i:]); ws[i].Comma && turned.At(0) != ws.At(i) {
			ws = slices.Concat(ws[:i], turned)
		}
	}
	test, body := splitAtModal(ws)
	for i := 1; i < len(test); i++ {
		if next := ws[i:]; (ws[i].Comma || ws.At(i-1) == "then") && (verbs[next.At(0)] && !nounsToo[next.At(0)] && !ws[i].Article || forEach.Is(next)) {
			test, body, modal = ws[:i:i], next, cmp.Or(modal, "shall")
			break
		}
	}
	if len(body) == 0 && !open {
		r.explain(rd.CauseStep, "nothing says what is to be done if the condition holds")
		return nil
	}
	test, _, _ = r.m.cutSubject(then.TrimEnd(test))
	s := &rd.Step{Verb: rd.If, Value: r.condition(then.TrimEnd(test))}
	if s.Value == nil {
		r.explainCondition(test)
		if r.pass < lastPass && len(body) > 0 { // for what it declares
			r.statement(body, modal, open)
		}
		return nil
	}
	if r.clear(); len(body) > 0 {
		if s.Steps = r.statement(body, modal, open); s.Steps == nil {
			return nil
		}
	}
	return []*rd.Step{s}
}

// isDelegated reports whether steps concern only the host.
func isDelegated(steps []*rd.Step) bool {
	delegated := true
	ours := func(e *rd.Expr) bool {
		return e.Op != rd.OpNot && e.Op != rd.OpBinary && !e.Is("true") && !e.Is("false") && (e.Op != rd.OpRef || !isHosts(e.Thing))
	}
	rd.Walk(steps, func(s *rd.Step) {
		switch s.Verb {
		case rd.Do, rd.Tell:
		case rd.May, rd.Else:
			delegated = delegated && len(s.Steps) > 0
		case rd.Set:
			delegated = delegated && s.Value.Op == rd.OpRef && isHosts(s.Value.Thing)
		case rd.If, rd.ElseIf:
			delegated = delegated && !s.Value.Any(ours)
		default:
			delegated = false
		}
	})
	return delegated
}

// isHosts reports whether a value comes from the host, in the text's own words.
func isHosts(t *rd.Thing) bool {
	return t.Kind == rd.Question || t.Kind == rd.Argument || t.Kind == rd.Config && t.Setting == "" && t.Type.Base != rd.SSRC && t.Type.Base != rd.Bool
}

var (
	byPolicy = must("(based on|according to) local policy")
	passive  = must("* (shall|should|may) be included [*]")
)

// active turns "X may be included" into "may include X".
func active(ws words) words {
	if p, ok := passive.Match(ws); ok && isPlain(p[0]) {
		return slices.Concat(ws[len(p[0]):len(p[0])+1], plainWords("include"), p[0], p[1])
	}
	return ws
}
