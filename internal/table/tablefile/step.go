package tablefile

import (
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

// verbs is the inverse of model.Verbs.
var verbs = func() map[string]model.StepKind {
	kinds := map[string]model.StepKind{"if": model.Branch, "may": model.Branch}
	for kind, verb := range model.Verbs {
		if verb != "" {
			kinds[verb] = model.StepKind(kind)
		}
	}
	return kinds
}()

// step reads one step of a rule, a connection or an observer's update. It
// returns nil for one that it cannot make out.
func (sc scope) step(it item) *model.Step {
	r, m, text := sc.r, sc.machine, it.text
	verb, rest := text.cut(" ")
	s := &model.Step{Pos: text.pos(), Number: it.number, Numbered: it.numbered, Kind: model.Do, Effect: model.Find(m.Effects, text.text)}
	if s.Effect == nil {
		var known bool
		if s.Kind, known = verbs[verb.text]; !known || sc.resemblesEffect(s.Kind, text, rest) {
			r.Errs.Add(s.Pos, "unknown step %q%s", text.text, sc.suggestStep(text.text))
			return nil
		}
	}
	if sc.connection && s.Kind != model.Tell && verb.text != "if" {
		r.Errs.Add(s.Pos, `a connection can only "tell", with "if" around it; other steps belong in a rule`)
		return nil
	}
	if it.body != nil && !slices.Contains([]model.StepKind{model.Generate, model.Send, model.Unread, model.Branch, model.Tell, model.Add}, s.Kind) {
		r.Fail(it.body, `only "generate", "send", "add to", "tell" and branches take a colon`)
	}
	ok := true
	switch s.Kind {
	case model.Start, model.Restart, model.Stop:
		ok = sc.timerStep(s, rest)
	case model.Generate, model.Send:
		ok = sc.messageStep(s, rest, it)
	case model.Fill:
		ok = sc.fill(s, rest)
	case model.Branch:
		var a *model.Arm
		if verb.text == "may" {
			a = sc.may(it, rest)
		} else {
			a = sc.arm(it, &rest)
		}
		s.Arms, ok = []*model.Arm{a}, a != nil
	case model.Enter:
		s.State = model.Lookup(&r.Errs, rest.pos(), "state", rest.text, m.States)
		ok = s.State != nil
	case model.Remain:
		if ok = rest.text == ""; !ok {
			r.Errs.Add(rest.pos(), `write "remain" alone`)
		}
	case model.Tell, model.Create, model.Destroy:
		ok = sc.partStep(s, rest, it.body)
	case model.Unread:
		if s.Text = r.Text(it.body); rest.text != "" || !it.numbered {
			s.Number = rest.text
		}
		if sc.rule != nil {
			r.t.Unread.Add(s.Pos, "import could not read clause %s step %s; write the step here, or delete it", sc.rule.Clause, s.Number)
		}
	case model.Do:
	default:
		ok = sc.variableStep(s, rest, it.body)
	}
	if !ok {
		return nil
	}
	return s
}

// resemblesEffect tells a misspelt effect such as "stop flor control" from a
// misspelt timer, whose name is one word.
func (sc scope) resemblesEffect(kind model.StepKind, text, rest span) bool {
	name, _ := rest.cut(" for ")
	name, _ = name.cut("[")
	switch {
	case kind == model.Fill:
		return !strings.Contains(rest.text, "=") || sc.building == nil && !strings.Contains(strings.Split(rest.text, "=")[0], ".")
	case kind > model.Stop || model.Find(sc.machine.Timers, name.text) != nil:
		return false
	}
	return strings.Contains(name.text, " ") || strings.Contains(diag.Suggest(text.text, model.Names(sc.machine.Effects)), "did you mean")
}

func (sc scope) timerStep(s *model.Step, rest span) bool {
	r := sc.r
	target, duration := rest.cut(" for ")
	name, key := target.cut("[")
	if s.Timer = member(r, sc.machine, name.pos(), "timer", name.text, timersOf); s.Timer == nil {
		return false
	}
	s.Foreign = s.Timer.Part != sc.machine
	bracketed := strings.HasSuffix(key.text, "]")
	switch key.text = strings.TrimSuffix(key.text, "]"); {
	case target != name && !s.Timer.Keyed:
		r.Errs.Add(key.pos(), `%s takes no key; declare it with "per: identity"`, s.Timer.Name)
	case bracketed:
		s.Key = sc.typed(key, identityType)
	case target != name || s.Timer.Keyed && s.Kind != model.Stop:
		r.Errs.Add(name.pos(), "%[1]s runs for each identity; write %[1]s[KEY]", s.Timer.Name)
	}
	if duration.text != "" && s.Kind == model.Stop {
		r.Errs.Add(duration.pos(), "stop takes no duration")
	} else if duration.text != "" {
		sc.timing = true
		s.Duration = sc.typed(duration, durationType)
	}
	return true
}

func (sc scope) partStep(s *model.Step, rest span, body *node) bool {
	r, name, signal := sc.r, rest, span{}
	if s.Kind == model.Tell {
		if name, signal = rest.cut(":"); body != nil && signal.text == "" {
			signal = whole(r, body)
		} else if body != nil || signal.text == "" {
			r.Errs.Add(s.Pos, `write this step as "tell MACHINE: SIGNAL"`)
			return false
		}
	}
	if s.Machine = model.Lookup(&r.Errs, name.pos(), "machine of this actor", name.text, sc.machine.Actor().Members()); s.Machine == nil {
		return false
	}
	switch {
	case s.Kind == model.Tell:
		if s.Signal = model.Lookup(&r.Errs, signal.pos(), "signal", signal.text, signalsOf(s.Machine)); s.Signal == nil {
			return false
		}
		s.Signal.Internal = true
	case s.Machine.Place() < sc.machine.Place():
		r.Errs.Add(name.pos(), `a machine can %s only one that comes after it in "parts"`, model.Verbs[s.Kind])
	case s.Kind == model.Create && s.Machine != sc.machine:
		s.Machine.Created = true
	}
	return true
}

func (sc scope) variableStep(s *model.Step, rest span, body *node) bool {
	r := sc.r
	name, value, form := rest, span{}, ""
	switch {
	case s.Kind == model.Store:
		name, value = rest.cut("=")
		form = "store NAME = VALUE"
	case s.Kind == model.Add && body != nil:
		if value, name = rest.cut(" "); value.text != "to" {
			name.text = ""
		}
		form = "add to LIST: {FIELD: VALUE}"
	case s.Kind == model.Add:
		value, name = rest.cut(" to ")
		form = "add VALUE to NAME"
	case s.Kind == model.Remove:
		value, name = rest.cut(" from ")
		form = "remove VALUE from NAME"
	}
	if form != "" && (name.text == "" || value.text == "") {
		r.Errs.Add(s.Pos, "write this step as %q", form)
		return false
	}
	if v := model.Find(sc.machine.Vars, name.text); v != nil && v.Kind != model.Stored && !sc.history {
		r.Errs.Add(name.pos(), `a step cannot change %s; only what is under "stored"`, v.Name)
		return false
	}
	writable, what := model.Stored, "stored value"
	if sc.history {
		writable, what = model.Observer, "observer"
	}
	if s.Var = member(r, sc.machine, name.pos(), what, name.text, func(m *model.Machine) []*model.Var { return m.VarsOf(writable) }); s.Var == nil {
		return false
	}
	s.Foreign = s.Var.Part != sc.machine
	switch t := s.Var.Type; {
	case t.Kind == model.Invalid:
		return false
	case s.Kind == model.Store:
		s.Value = sc.typed(value, t)
	case s.Kind == model.Draw && t.Kind != model.Token && t.Kind != model.Ordinal:
		r.Errs.Add(name.pos(), "draw needs a token, but %s is %s", s.Var.Name, t)
	case s.Kind == model.Make && t.Kind != model.Opaque:
		r.Errs.Add(name.pos(), "make needs an opaque value, but %s is %s", s.Var.Name, t)
	case (s.Kind == model.Increment || s.Kind == model.Decrement) && t.Kind != model.Int:
		r.Errs.Add(name.pos(), "%s needs an int, but %s is %s", model.Verbs[s.Kind], s.Var.Name, t)
	case form != "" && t.Element().Kind == model.Invalid:
		r.Errs.Add(name.pos(), "add and remove need a set, a queue or a list, but %s is %s", s.Var.Name, t)
	case s.Kind == model.Add && (t.Kind == model.List) != (body != nil):
		r.Errs.Add(s.Pos, `write "add to LIST: {FIELD: VALUE}" for a list, and "add VALUE to NAME" for a set or a queue`)
		return false
	case body != nil:
		s.Fields = sc.assignments(body, t.Record.Name, t.Record.Fields)
		if key := t.Record.Fields[0]; body.Get(key.Name) == nil {
			r.Errs.Add(s.Pos, "an entry of %s needs its key, %s", s.Var.Name, key.Name)
		}
	case form != "":
		s.Value = sc.typed(value, t.Element())
	}
	return true
}

func (sc scope) assignments(body *node, owner string, fields []*model.Field) []model.Assignment {
	list := []model.Assignment{}
	for _, e := range sc.r.Entries(body) {
		if f := model.Lookup(&sc.r.Errs, e.Key.Pos, owner+" field", e.Key.Text, fields); f != nil {
			list = append(list, model.Assignment{Field: f, Value: sc.typed(whole(sc.r, e.Value), f.Type)})
		} else {
			sc.r.faulty[sc.rule] = true // so that the field is not also reported as unset
		}
	}
	return list
}

func (sc scope) messageStep(s *model.Step, rest span, it item) bool {
	r := sc.r
	name, to := rest, span{}
	if s.Kind == model.Send {
		name, to = rest.cut(" to ")
		name.text, s.Again = strings.CutSuffix(name.text, " again")
	}
	if s.Message = model.Lookup(&r.Errs, name.pos(), "message", name.text, r.t.Messages); s.Message == nil {
		return false
	}
	if to.text != "" {
		s.To = sc.expr(to, model.Type{})
		if k := s.To.Type.Kind; k != model.Identity && k != model.Set && k != model.Queue && k != model.Invalid {
			r.Errs.Add(to.pos(), `a message goes to an identity, a set or a queue, but %s is %s; leave "to" out for the whole group`, to.text, s.To.Type)
		}
	}
	listed := it.body != nil && it.body.Kind == yamltree.List
	switch {
	case s.Again && it.body != nil && !listed:
		r.Fail(it.body, `what changes in a message that is sent again is a list, as in [set FIELD = VALUE]`)
	case !listed && (it.body != nil || s.Kind == model.Generate):
		s.Fields = sc.assignments(it.body, s.Message.Name, s.Message.Fields)
	}
	if sc.built != nil {
		sc.built[s.Message] = true
	}
	if listed {
		sc.building = s.Message
		s.Body = append([]*model.Step{}, sc.steps(it.body, it.within)...)
	}
	return true
}

func (sc scope) fill(s *model.Step, rest span) bool {
	r := sc.r
	name, value := rest.cut("=")
	if s.Message = sc.building; strings.Contains(name.text, ".") {
		var owner span
		owner, name = name.cut(".")
		s.Message = model.Lookup(&r.Errs, owner.pos(), "message", owner.text, r.t.Messages)
	}
	if s.Message != nil {
		s.Field = model.Lookup(&r.Errs, name.pos(), s.Message.Name+" field", name.text, s.Message.Fields)
	}
	if s.Field == nil {
		r.faulty[sc.rule] = true
		return false
	}
	s.Value = sc.typed(value, s.Field.Type)
	return true
}
