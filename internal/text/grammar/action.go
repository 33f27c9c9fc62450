package grammar

import (
	"slices"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/wordpattern"
)

// action is one thing that a step does: a step of a table, or one of the rest.
type action struct {
	Step
	enter  *model.State
	remain bool // in the current state, which must be enter if that is set
	skip   bool // the remaining steps
	ignore bool // the event
}

func does(s model.Step) []action { return []action{{Step: Step{Step: s}}} }

func (a action) isStep() bool { return a.enter == nil && !a.remain && !a.skip && !a.ignore }

var (
	timerVerbs = map[string]model.StepKind{"start": model.Start, "restart": model.Restart, "stop": model.Stop}
	ifRunning  = wordpattern.Must("if [it is|they are] [still] running")
	entering   = wordpattern.Must("(enter [into]|reenter|(move|go|return|transition) to) *")
	remaining  = wordpattern.Must("(remain|stay) in *")
	thisState  = wordpattern.Must("(current|same|this|that) state")
	skipping   = wordpattern.Must("skip (rest of|remaining) steps")
	dropping   = wordpattern.Must("(discard|ignore) *")

	generating = wordpattern.Must("(generate|create|build) *")
	sending    = wordpattern.Must("(send|resend|retransmit) *")
	sendingTo  = wordpattern.Must("(send|resend|retransmit) * (to|towards) *")
	both       = wordpattern.Must("generate and send * [(to|towards) *]")

	storing    = wordpattern.Must("store * (as|in) *")
	setting    = wordpattern.Must("(set|reset|initialize|initialise) * (to|with|with value set to) *")
	drawing    = wordpattern.Must("generate and store * as *")
	making     = wordpattern.Must("(generate|create) * and store it as *")
	randomness = wordpattern.Must("random number [with uniform distribution|uniformly distributed] between 0 and 65535")
	clearing   = wordpattern.Must("(clear|delete|erase) *")
	counting   = wordpattern.Must("(increment|increase|decrement|decrease) * [by *]")
	adding     = wordpattern.Must("add * to *")
	removing   = wordpattern.Must("remove * from *")

	andThen = wordpattern.Must("[and] [then] [shall]")
	detail  = wordpattern.Must("to|towards|with|using|in response")
)

// actions reads what follows "shall": one action, or several joined by "and".
func (r *reader) actions(ws wordpattern.Words) (all []action) {
	for len(ws) > 0 {
		var next []action
		end := len(ws)
		for ; end > 0; end-- {
			if end == len(ws) || ws[end].Key == "and" || ws[end].Comma {
				if next = r.action(ws[:end]); next != nil {
					break
				}
			}
		}
		if all = append(all, next...); next == nil || len(all) > maxParts {
			return nil
		}
		if end == len(ws) {
			break
		}
		if ws, _ = andThen.Cut(ws[end:]); len(ws) == 0 {
			return nil
		}
	}
	return all
}

func (r *reader) action(ws wordpattern.Words) []action {
	if e := r.effects[ws.Key()]; e != nil {
		return does(model.Step{Kind: model.Do, Effect: e})
	}
	for _, read := range []func(wordpattern.Words) []action{r.timerAction, r.stateAction, r.messageAction, r.storeAction, r.changeAction} {
		if a := read(ws); a != nil {
			return a
		}
	}
	return nil
}

func (r *reader) timerAction(ws wordpattern.Words) (all []action) {
	kind, ok := timerVerbs[ws[0].Key]
	if ws = ws[1:]; !ok {
		return nil
	}
	if kind == model.Stop { // stopping a stopped timer does nothing, so this adds nothing
		ws, _ = ifRunning.CutEnd(ws)
	}
	from, depth := 0, 0
	for i := 0; i <= len(ws); i++ {
		key := keyAt(ws, i)
		if i > from && depth == 0 && (i == len(ws) || key == "and" || ws[i].Comma) {
			t := r.timer(ws[from:i])
			if t == nil {
				return nil
			}
			if all, from = append(all, does(model.Step{Kind: kind, Timer: t})...), i; key == "and" {
				from++
			}
		}
		depth += map[string]int{"(": 1, ")": -1}[key]
	}
	if from != len(ws) || keyAt(ws, from-1) == "and" {
		return nil
	}
	return all
}

func (r *reader) stateAction(ws wordpattern.Words) []action {
	for p := range entering.Matches(ws) {
		if s := r.state(p[0]); s != nil {
			return []action{{enter: s}}
		}
	}
	for p := range remaining.Matches(ws) {
		if thisState.Is(p[0]) {
			return []action{{remain: true}}
		}
		if s := r.state(p[0]); s != nil {
			if !slices.ContainsFunc(r.rule.In, func(in *model.State) bool { return in != s }) {
				return []action{{enter: s, remain: true}}
			}
			r.explain("it says to remain in %s, but the procedure applies in another state", s.Name)
		}
	}
	for p := range dropping.Matches(ws) {
		kind, class := r.eventClass(p[0])
		if upon := r.rule.Upon; len(r.also) == 0 && (class && kind == upon.Kind && upon.Name() != "" || upon.Message != nil && (thisMessage.Is(p[0]) || r.message(p[0]) == upon.Message)) {
			return []action{{ignore: true}}
		}
	}
	if skipping.Is(ws) {
		return []action{{skip: true}}
	}
	return nil
}

func (r *reader) messageAction(ws wordpattern.Words) []action {
	for _, form := range []struct {
		pattern wordpattern.Pattern
		kinds   []model.StepKind
	}{
		{generating, []model.StepKind{model.Generate}}, {sending, []model.StepKind{model.Send}},
		{both, []model.StepKind{model.Generate, model.Send}}, {sendingTo, []model.StepKind{model.Send}},
	} {
		for p := range form.pattern.Matches(ws) {
			s := model.Step{Message: r.message(p[0])}
			if s.Message == nil || p[0][0].Key == "received" {
				continue
			}
			if len(p) > 1 {
				if s.To = r.operand(p[1]); s.To == nil || s.To.Type.Kind != model.Identity && s.To.Type.Element().Kind != model.Identity {
					continue
				}
			}
			var all []action
			for _, s.Kind = range form.kinds {
				all = append(all, does(s)...)
			}
			return all
		}
	}
	return nil
}

func (r *reader) storeAction(ws wordpattern.Words) []action {
	store := func(name, value wordpattern.Words) []action {
		if x := r.stored(name); x != nil {
			if e := r.value(value, x.Type); e != nil {
				return does(model.Step{Kind: model.Store, Var: x, Value: e})
			}
		}
		return nil
	}
	for p := range storing.Matches(ws) {
		if a := store(p[1], p[0]); a != nil {
			return a
		}
	}
	for p := range setting.Matches(ws) {
		if a := store(p[0], p[1]); a != nil {
			return a
		}
	}
	for p := range making.Matches(ws) {
		switch x := r.stored(p[1]); {
		case x == nil:
		case x.Type.Kind == model.Token && randomness.Is(p[0]):
			return does(model.Step{Kind: model.Draw, Var: x})
		case x.Type.Kind == model.Opaque && r.vars[p[0].Key()] == x:
			return does(model.Step{Kind: model.Make, Var: x})
		}
	}
	for p := range drawing.Matches(ws) {
		if x := r.stored(p[0]); x != nil && x.Type.Kind == model.Token && randomness.Is(p[1]) {
			return does(model.Step{Kind: model.Draw, Var: x})
		}
	}
	for p := range clearing.Matches(ws) {
		if x := r.stored(p[0]); x != nil {
			return does(model.Step{Kind: model.Clear, Var: x})
		}
	}
	return nil
}

// changeAction reads a change to a counter, a set or a queue.
func (r *reader) changeAction(ws wordpattern.Words) []action {
	for p := range counting.Matches(ws) {
		x, by := r.stored(p[0]), integer(1)
		if len(p) > 1 {
			by = r.value(p[1], intType)
		} else if verb := ws[0].Key; verb == "increase" || verb == "decrease" {
			continue
		}
		if x != nil && x.Type == intType && by != nil {
			op := map[byte]model.Op{'i': model.OpAdd, 'd': model.OpSub}[ws[0].Key[0]]
			return does(model.Step{Kind: model.Store, Var: x, Value: &model.Expr{Op: op, Type: intType, Args: []*model.Expr{variable(x), by}}})
		}
	}
	for kind, pattern := range map[model.StepKind]wordpattern.Pattern{model.Add: adding, model.Remove: removing} {
		for p := range pattern.Matches(ws) {
			if x := r.stored(p[1]); x != nil && x.Type.Element().Kind != model.Invalid {
				if e := r.value(p[0], x.Type.Element()); e != nil {
					return does(model.Step{Kind: kind, Var: x, Value: e})
				}
			}
		}
	}
	return nil
}

// gist reads a step of a draft that sends a message or starts a timer, and then
// says where to or with what. The step stays unread beside it.
func (r *reader) gist(ws wordpattern.Words) []action {
	for i := 2; i < len(ws) && r.unfinished; i++ {
		if _, ok := detail.Cut(ws[i:]); ok && !qualified(ws[i:]) && ws[i:].Index("and", "or", "not", "no", "that", "which", "who") < 0 {
			if a := r.action(ws[:i]); len(a) > 0 && (a[0].Message != nil || a[0].Timer != nil && a[0].Kind != model.Stop) {
				return a
			}
		}
	}
	return nil
}
