package tablefile

import (
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

var verbs = map[string]model.StepKind{
	"start": model.Start, "restart": model.Restart, "stop": model.Stop, "store": model.Store, "draw": model.Draw, "make": model.Make,
	"clear": model.Clear, "add": model.Add, "remove": model.Remove, "generate": model.Generate, "send": model.Send, "unread": model.Unread,
}

// step reads one step of a rule, or of an observer's update if rule is nil. It
// returns nil for one that it cannot make out.
func (sc scope) step(n *node, rule *model.Rule) *model.Step {
	r, m := sc.r, sc.machine
	var body *node
	if n.Kind == yamltree.Map && len(n.Entries) == 1 {
		n, body = n.Entries[0].Key, n.Entries[0].Value
	} else if n.Kind != yamltree.Scalar {
		r.Fail(n, `expected one step, such as "start T1"; indent a message's fields beneath its step`)
		return nil
	}
	text := whole(r, n)
	verb, rest := text.cut(" ")
	s := &model.Step{Pos: n.Pos, Kind: model.Do, Effect: model.Find(m.Effects, text.text)}
	if s.Effect == nil {
		var known bool
		if s.Kind, known = verbs[verb.text]; !known || sc.resemblesEffect(s.Kind, text, rest) {
			r.Fail(n, "unknown step %q%s", text.text, sc.suggestStep(text.text))
			return nil
		}
	}
	if body != nil && s.Kind != model.Generate && s.Kind != model.Send && s.Kind != model.Unread {
		r.Fail(body, `only "generate" and "send" take a colon and fields`)
	}
	switch s.Kind {
	case model.Start, model.Restart, model.Stop:
		if s.Timer = model.Lookup(&r.Errs, rest.pos(), "timer", rest.text, m.Timers); s.Timer == nil {
			return nil
		}
	case model.Generate, model.Send:
		return sc.messageStep(s, rest, body)
	case model.Unread:
		s.Number, s.Text = rest.text, r.Text(body)
		if rule != nil {
			r.t.Unread.Add(n.Pos, "import could not read clause %s step %s; write the step here, or delete it", rule.Clause, s.Number)
		}
	case model.Do:
	default:
		return sc.variableStep(s, rest)
	}
	return s
}

// resemblesEffect tells a misspelt effect such as "stop flor control" from a
// misspelt timer, whose name is one word.
func (sc scope) resemblesEffect(kind model.StepKind, text, rest span) bool {
	if kind > model.Stop || model.Find(sc.machine.Timers, rest.text) != nil {
		return false
	}
	return strings.Contains(rest.text, " ") || strings.Contains(diag.Suggest(text.text, model.Names(sc.machine.Effects)), "did you mean")
}

func (sc scope) variableStep(s *model.Step, rest span) *model.Step {
	r := sc.r
	name, value, form := rest, span{}, ""
	switch s.Kind {
	case model.Store:
		name, value = rest.cut("=")
		form = "store NAME = VALUE"
	case model.Add:
		value, name = rest.cut(" to ")
		form = "add VALUE to NAME"
	case model.Remove:
		value, name = rest.cut(" from ")
		form = "remove VALUE from NAME"
	}
	if form != "" && (name.text == "" || value.text == "") {
		r.Errs.Add(s.Pos, "write this step as %q", form)
		return nil
	}
	if v := model.Find(sc.machine.Vars, name.text); v != nil && v.Kind != model.Stored && !sc.history {
		r.Errs.Add(name.pos(), `a step cannot change %s; only what is under "stored"`, v.Name)
		return nil
	}
	writable, what := sc.machine.VarsOf(model.Stored), "stored value"
	if sc.history {
		writable, what = sc.machine.VarsOf(model.Observer), "observer"
	}
	if s.Var = model.Lookup(&r.Errs, name.pos(), what, name.text, writable); s.Var == nil {
		return nil
	}
	switch t := s.Var.Type; {
	case t.Kind == model.Invalid:
		return nil
	case s.Kind == model.Store:
		s.Value = sc.typed(value, t)
	case s.Kind == model.Draw && t.Kind != model.Token:
		r.Errs.Add(name.pos(), "draw needs a token, but %s is %s", s.Var.Name, t)
	case s.Kind == model.Make && t.Kind != model.Opaque:
		r.Errs.Add(name.pos(), "make needs an opaque value, but %s is %s", s.Var.Name, t)
	case form != "" && t.Element().Kind == model.Invalid:
		r.Errs.Add(name.pos(), "add and remove need a set or a queue, but %s is %s", s.Var.Name, t)
	case form != "":
		s.Value = sc.typed(value, t.Element())
	}
	return s
}

func (sc scope) messageStep(s *model.Step, rest span, body *node) *model.Step {
	r := sc.r
	name, to := rest, span{}
	if s.Kind == model.Send {
		name, to = rest.cut(" to ")
	}
	if s.Message = model.Lookup(&r.Errs, name.pos(), "message", name.text, r.t.Messages); s.Message == nil {
		return nil
	}
	if to.text != "" {
		s.To = sc.expr(to, model.Type{})
		if k := s.To.Type.Kind; k != model.Identity && k != model.Set && k != model.Queue && k != model.Invalid {
			r.Errs.Add(to.pos(), `a message goes to an identity, a set or a queue, but %s is %s; leave "to" out for the whole group`, to.text, s.To.Type)
		}
	}
	if body == nil && s.Kind == model.Send {
		return s
	}
	s.Fields = []model.Assignment{}
	misspelt := false
	for _, e := range r.Entries(body) {
		if f := model.Lookup(&r.Errs, e.Key.Pos, s.Message.Name+" field", e.Key.Text, s.Message.Fields); f != nil {
			s.Fields = append(s.Fields, model.Assignment{Field: f, Value: sc.typed(whole(r, e.Value), f.Type)})
		} else {
			misspelt = true
		}
	}
	for _, f := range s.Message.Fields {
		if !misspelt && !slices.ContainsFunc(s.Fields, func(a model.Assignment) bool { return a.Field == f }) {
			r.Errs.Add(s.Pos, `field %[1]s of %[2]s is left unset; add "%[1]s: VALUE", or "%[1]s: none" if the document gives none`, f.Name, s.Message.Name)
		}
	}
	return s
}
