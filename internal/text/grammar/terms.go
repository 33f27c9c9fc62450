package grammar

import (
	"regexp"
	"strconv"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/wordpattern"
)

// This file reads the noun phrases of a sentence. Each function takes all the
// words that it is given, or returns nil.

var (
	stateTerm   = wordpattern.Must("* [state]|state *")
	timerTerm   = wordpattern.Must("[timer|timers] *|* timer")
	messageTerm = wordpattern.Must("[received|generated] * [message]")
	varTerm     = wordpattern.Must("[value of] [stored|configured] [value of] [counter] *|[value of] * counter")
	fieldTerm   = wordpattern.Must("[value of|value in] [received] * (ie|field|information element)")
	fieldOf     = wordpattern.Must("* (of|in|from|received in) *")
	bareField   = wordpattern.Must("[value of] *")
	thisMessage = wordpattern.Must("[received|this|that] message")
	selfTerm    = wordpattern.Must("[its] own [*] (user id|user identity)|[its] own (id|identity)")
	senderTerm  = wordpattern.Must("sender [of [received|this|that] message]")
	numberTerm  = wordpattern.Must("[value [of]] *")
	limitTerm   = wordpattern.Must("[its] [configured] ([upper] limit|maximum [value])")
	limitOf     = wordpattern.Must("[configured] ([upper] limit|maximum [value]) (of|for) *")
	acronym     = regexp.MustCompile(`^[A-Z]{2}[A-Za-z]*$`)
)

func (r *reader) state(ws wordpattern.Words) *model.State {
	for p := range stateTerm.Matches(ws) {
		key, quoted := p[0][0].Quoted()
		if quoted = quoted && len(p[0]) == 1; !quoted {
			key = p[0].Key()
		}
		if s := r.states[key]; s != nil {
			return s
		}
		if quoted {
			text := p[0].Text()
			if s := r.states[r.key(stateNamed(text[1:len(text)-1]).Name)]; s != nil {
				r.explain("state %s is called %q elsewhere", s.Name, s.Title)
			}
			r.explain("neither a heading nor the table defines the state %s", text)
		}
	}
	return nil
}

// bracketed splits "T1 (its purpose)".
func bracketed(ws wordpattern.Words) (name, purpose wordpattern.Words) {
	if open := ws.Index("("); open > 0 && open < len(ws)-2 && ws.Index(")") == len(ws)-1 {
		return ws[:open], ws[open+1 : len(ws)-1]
	}
	return ws, nil
}

// timer reads a timer's name. A purpose after it must be that timer's, or the
// author may have meant another.
func (r *reader) timer(ws wordpattern.Words) *model.Timer {
	for p := range timerTerm.Matches(ws) {
		name, purpose := bracketed(p[0])
		if keyAt(name, 1) == "timer" && len(name) == 2 {
			name = name[:1]
		}
		switch t := r.timers[name.Key()]; {
		case t == nil && len(name) == 1 && len(name) < len(ws) && timerSymbol.MatchString(name.Text()):
			r.explain("the table has no timer %s, and the text never starts it", name.Text())
		case t == nil:
		case purpose == nil, r.purposes[t][purpose.Key()], len(r.purposes[t]) == 0 && !qualified(purpose):
			return t
		default:
			r.explain("the purpose of timer %s is %q, not %q", t.Name, t.Title, purpose.Text())
		}
	}
	return nil
}

func (r *reader) message(ws wordpattern.Words) *model.Message {
	for p := range messageTerm.Matches(ws) {
		if msg := r.messages[p[0].Key()]; msg != nil {
			return msg
		}
	}
	return nil
}

func (r *reader) variable(ws wordpattern.Words) *model.Var {
	for p := range varTerm.Matches(ws) {
		name, purpose := bracketed(p[0])
		if x := r.vars[name.Key()]; x != nil && (purpose == nil || purpose.Key() == r.key(x.Title)) {
			if x.Kind == model.Config || ws.Index("configured") < 0 {
				return x
			}
		}
	}
	return nil
}

// stored reads a variable that a step may change.
func (r *reader) stored(ws wordpattern.Words) *model.Var {
	if x := r.variable(ws); x != nil && x.Kind == model.Stored {
		return x
	}
	return nil
}

// field reads "the X IE" of a message.
func (r *reader) field(ws wordpattern.Words, msg *model.Message) *model.Field {
	for p := range fieldTerm.Matches(ws) {
		if f := r.fields[msg][p[0].Key()]; f != nil {
			return f
		}
	}
	return nil
}

// received reads a field of the message that triggers the procedure.
func (r *reader) received(ws wordpattern.Words) *model.Expr {
	msg := r.rule.Upon.Message
	if msg == nil {
		return nil
	}
	f := r.field(ws, msg)
	for p := range fieldOf.Matches(ws) {
		if f == nil && (thisMessage.Is(p[1]) || r.message(p[1]) == msg) {
			f = r.field(p[0], msg)
			for bare := range bareField.Matches(p[0]) {
				if f == nil {
					f = r.fields[msg][bare[0].Key()]
				}
			}
		}
	}
	if f == nil {
		return nil
	}
	return &model.Expr{Op: model.OpField, Type: f.Type, Message: msg, Field: f}
}

// operand reads a value whose type is evident.
func (r *reader) operand(ws wordpattern.Words) *model.Expr {
	if e := r.received(ws); e != nil {
		return e
	}
	if x := r.variable(ws); x != nil {
		if msg := r.rule.Upon.Message; ws.Index("stored", "configured", "counter") < 0 {
			for p := range bareField.Matches(ws) {
				if r.fields[msg][p[0].Key()] != nil {
					r.explain("%q could be the stored value or the one in the message", ws.Text())
					return nil
				}
			}
		}
		return variable(x)
	}
	identity := model.Type{Kind: model.Identity}
	for p := range selfTerm.Matches(ws) {
		if len(p) == 0 || r.service(p[0]) {
			return &model.Expr{Op: model.OpSelf, Type: identity}
		}
	}
	if senderTerm.Is(ws) && r.rule.Upon.Message != nil {
		return &model.Expr{Op: model.OpSender, Type: identity}
	}
	for p := range limitOf.Matches(ws) {
		if x := r.stored(p[0]); x != nil && x.Type == intType {
			return variable(r.limit(x))
		}
	}
	return nil
}

// value reads a value of a given type.
func (r *reader) value(ws wordpattern.Words, t model.Type) *model.Expr {
	if e := r.operand(ws); e != nil {
		if e.Type != t {
			r.explain("%s is %s, where %s is needed", e, e.Type, t)
			return nil
		}
		return e
	}
	for p := range numberTerm.Matches(ws) {
		key, quoted := p[0][0].Quoted()
		if !quoted || len(p[0]) > 1 {
			key = p[0].Key()
		}
		if v := r.values[t.Enum][key]; v != nil {
			return &model.Expr{Type: t, Name: v.Name, Const: model.Value(v.Index + 1)}
		}
		if t == boolType && (key == "true" || key == "false") {
			return &model.Expr{Type: t, Name: key, Const: model.Truth(key == "true")}
		}
		if n, ok := number(key, p[0].Text()); ok && t == intType {
			return integer(n)
		}
	}
	return nil
}

// number takes the text too, since the key of "1-3" has lost its hyphen.
func number(key, text string) (int64, bool) {
	for n, word := range []string{"zero", "one", "two", "three"} {
		if key == word {
			return int64(n), true
		}
	}
	n, err := strconv.ParseUint(key, 10, 31)
	return int64(n), err == nil && (text == key || text == `"`+key+`"`)
}

func integer(n int64) *model.Expr {
	return &model.Expr{Type: intType, Name: strconv.FormatInt(n, 10), Const: model.Value(n)}
}

// service reports whether ws only names the service, as before "user": it is an
// acronym, or the first word of what the procedures call the machine.
func (r *reader) service(ws wordpattern.Words) bool {
	return len(ws) == 1 && (acronym.MatchString(ws[0].Text()) || r.subjects[ws[0].Key+" client"] || r.subjects[ws[0].Key+" ue"])
}

// truthOf reads a wording for a bool's being true, or for its being false.
func (r *reader) truthOf(ws wordpattern.Words) *model.Expr {
	if x := r.vars[ws.Key()]; x != nil && x.Type == boolType {
		return variable(x)
	}
	if x := r.negated[ws.Key()]; x != nil && x.Type == boolType {
		return Not(variable(x))
	}
	return nil
}

// actor reads a name for the machine, which may be one that holds in a role only.
func (r *reader) actor(ws wordpattern.Words) (role *model.Expr, ok bool) {
	if r.subjects[ws.Key()] {
		return nil, true
	}
	role = r.truthOf(ws)
	return role, role != nil
}
