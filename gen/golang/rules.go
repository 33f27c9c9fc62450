package golang

import (
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/model"
)

// rules writes a machine's guards and steps.
func (g *generator) rules(f *jen.File, m *machine) {
	receiver, state := "m *"+m.memory, jen.Id("state").Id(m.state)
	calls := map[*model.Rule]jen.Code{}
	var methods []jen.Code
	for _, r := range m.Rules {
		declaration, call := g.ruleMethod(m, r)
		calls[r], methods = call, append(methods, declaration)
	}
	declare(f, "handle returns the rule for an event, or [Ignored], and notes an expiry. With act, it also takes the rule's steps and sets the next state.").
		Add(method(receiver, "handle", jen.Id("next").Op("*").Id(m.state), eventParam, jen.Id("act").Bool())).Id("Rule").
		Block(append(g.guards(m, calls), jen.Return(jen.Id("Ignored")))...)
	declare(f, "preview returns the rule for an event that has not happened.").Add(method(receiver, "preview", state, eventParam)).Id("Rule").Block(
		jen.Id("scratch").Op(":=").Op("*").Id("m"),
		jen.Return(handle("scratch", jen.Id("state"), false)),
	)
	for _, declaration := range methods {
		f.Line().Add(declaration)
	}
	running, t := jen.Id("m").Dot("running").Index(jen.Id("t")), jen.Id("t").Id("Timer")
	if m.takes(model.Start, model.Restart) {
		declare(f).Add(method(receiver, "startTimer", t)).Block(jen.Add(running).Op("=").True(), effect("StartTimer", jen.Id("t")))
	}
	if m.takes(model.Stop) {
		declare(f).Add(method(receiver, "stopTimer", t)).Block(jen.If(running).Block(jen.Add(running).Op("=").False(), effect("StopTimer", jen.Id("t"))))
	}
}

func handle(receiver string, state jen.Code, act bool) *jen.Statement {
	return jen.Id(receiver).Dot("handle").Call(jen.Op("&").Add(state), jen.Id("ev"), jen.Lit(act))
}

// takes reports whether some rule has a step of one of the kinds.
func (m *machine) takes(kinds ...model.StepKind) bool {
	return slices.ContainsFunc(m.Rules, func(r *model.Rule) bool {
		return slices.ContainsFunc(r.Steps, func(s *model.Step) bool { return slices.Contains(kinds, s.Kind) })
	})
}

func effect(name string, args ...jen.Code) *jen.Statement {
	return jen.Id("m").Dot("fx").Dot(name).Call(args...)
}

// guards is a switch on the type of event, with a condition for each rule.
func (g *generator) guards(m *machine, calls map[*model.Rule]jen.Code) (code []jen.Code) {
	x := &translator{generator: g, m: m, message: "ev"}
	var types []string
	conditions := map[string][]jen.Code{}
	if len(m.Rules) > 0 {
		code = append(code, jen.Id("state").Op(":=").Op("*").Id("next"))
	}
	if len(m.Timers) > 0 {
		types, x.readsMessage = append(types, "Timer"), true
		conditions["Timer"] = []jen.Code{jen.If(jen.Op("!").Id("m").Dot("running").Dot("expire").Call(jen.Id("ev"))).Block(jen.Return(jen.Id("Ignored")))}
	}
	for _, otherwise := range []bool{false, true} {
		for _, r := range m.Rules {
			if r.Otherwise != otherwise {
				continue
			}
			typeName, condition := x.guard(r)
			if conditions[typeName] == nil {
				types = append(types, typeName)
			}
			s := jen.If(condition).Block(jen.If(jen.Id("act")).Block(calls[r]), jen.Return(jen.Id(g.rule[r].constant)))
			if otherwise {
				s = doc("Otherwise:").Add(s)
			}
			conditions[typeName] = append(conditions[typeName], s)
		}
	}
	tag := jen.Id("ev").Assert(jen.Type())
	if x.readsMessage || slices.ContainsFunc(m.Rules, func(r *model.Rule) bool { return r.Reads(model.OpField) || r.Reads(model.OpSender) }) {
		tag = jen.Id("ev").Op(":=").Add(tag)
	}
	return append(code, switchOn(tag, each(types, func(name string) jen.Code { return jen.Case(jen.Id(name)).Block(conditions[name]...) })))
}

// withSender adds the Sender to the fields of a message's literal, if it has one.
func (g *generator) withSender(msg *model.Message, sender jen.Code, fields ...jen.Code) []jen.Code {
	if g.ReadsSender(msg) {
		return append(fields, jen.Id("Sender").Op(":").Add(sender))
	}
	return fields
}

// guard returns the type of a rule's event, and the condition on one of that type.
func (x *translator) guard(r *model.Rule) (typeName string, condition *jen.Statement) {
	condition = jen.Null()
	switch upon := r.Upon; upon.Kind {
	case model.User:
		typeName, x.readsMessage = "Input", true
		condition.Id("ev").Op("==").Id(x.input(upon.Input)).Op("&&")
	case model.Expiry:
		typeName, x.readsMessage = "Timer", true
		condition.Id("ev").Op("==").Id(x.of[upon.Timer]).Op("&&")
	case model.Receive:
		typeName = "*" + x.of[upon.Message]
	}
	states := jen.Null()
	for i, s := range r.In {
		if i > 0 {
			states.Op("||")
		}
		states.Id("state").Op("==").Id(x.of[s])
	}
	if len(r.In) > 1 && (r.If != nil || r.Upon.Kind != model.Receive) {
		states = jen.Parens(states)
	}
	if condition.Add(states); r.If != nil {
		condition.Op("&&").Add(x.operand(r.If, precedenceAnd))
	}
	return typeName, condition
}

// ruleMethod returns the method that takes a rule's steps, and handle's call of it.
func (g *generator) ruleMethod(m *machine, r *model.Rule) (declaration, call jen.Code) {
	x := &stepper{translator: translator{generator: g, m: m, message: "msg"}, locals: newScope(localNames...), built: map[*model.Message]string{}}
	var body []jen.Code
	for _, v := range m.Vars {
		if r.Raises(v) {
			body = append(body, x.variable(v).Op("=").True())
		}
	}
	for i, s := range r.Steps {
		body = append(body, x.step(s, r.Steps[i+1:])...)
	}
	for _, v := range m.Vars {
		if r.Lowers(v) {
			body = append(body, x.variable(v).Op("=").False())
		}
	}
	var params, args []jen.Code
	if x.inState {
		params, args = append(params, jen.Id("state").Id(m.state)), append(args, jen.Id("state"))
	}
	if x.readsMessage {
		pointer := jen.Op("*").Id(g.of[r.Upon.Message])
		params, args = append(params, jen.Id("msg").Add(pointer)), append(args, jen.Id("ev"))
	}
	when := "In " + strings.Join(model.Names(r.In), " or ") + ", upon " + r.Upon.String()
	if r.If != nil {
		when += ", if " + r.If.String()
	} else if r.Otherwise {
		when += ", if no other rule applies"
	}
	paragraphs := []string{titled(r.Cite(), r.Title) + " " + when + "."}
	for _, note := range r.Notes {
		paragraphs = append(paragraphs, "Note: "+note)
	}
	head := doc(paragraphs...).Add(method("m *"+m.memory, g.rule[r].steps, params...))
	call = jen.Id("m").Dot(g.rule[r].steps).Call(args...)
	if r.Enter == nil {
		return head.Block(body...), call
	}
	return head.Id(m.state).Block(append(body, jen.Return(jen.Id(g.of[r.Enter])))...), jen.Op("*").Id("next").Op("=").Add(call)
}

// stepper writes the steps of one rule.
type stepper struct {
	translator
	locals *scope
	built  map[*model.Message]string // the variables that hold generated messages
}

func (x *stepper) step(s *model.Step, later []*model.Step) []jen.Code {
	var code *jen.Statement
	switch s.Kind {
	case model.Start, model.Restart:
		code = jen.Id("m").Dot("startTimer").Call(jen.Id(x.of[s.Timer]))
	case model.Stop:
		code = jen.Id("m").Dot("stopTimer").Call(jen.Id(x.of[s.Timer]))
	case model.Generate, model.Send:
		return x.messageStep(s, later)
	case model.Do:
		code = x.ask(s, each(s.Effect.With, func(v *model.Var) jen.Code { return x.variable(v) })...)
	default:
		code = x.variable(s.Var).Op("=").Add(x.newValue(s))
	}
	return []jen.Code{code}
}

func (x *stepper) ask(s *model.Step, args ...jen.Code) *jen.Statement {
	key, _ := keyOf(s)
	return effect(x.m.call(key).name, args...)
}

// newValue is what a step leaves in its variable.
func (x *stepper) newValue(s *model.Step) jen.Code {
	switch s.Kind {
	case model.Store:
		return x.expr(s.Value)
	case model.Draw:
		return jen.Id("NewToken").Call(x.ask(s))
	case model.Make:
		return x.ask(s)
	case model.Add:
		return x.variable(s.Var).Dot("With").Call(x.expr(s.Value))
	case model.Remove:
		return x.variable(s.Var).Dot("Without").Call(x.expr(s.Value))
	}
	return x.constant(x.m, s.Var.Type, 0)
}

// sentLater reports whether a later step sends the message as it now stands.
func sentLater(msg *model.Message, later []*model.Step) bool {
	i := slices.IndexFunc(later, func(s *model.Step) bool { return s.Message == msg })
	return i >= 0 && later[i].Kind == model.Send && len(later[i].Fields) == 0
}

func (x *stepper) messageStep(s *model.Step, later []*model.Step) (code []jen.Code) {
	var value jen.Code = jen.Id(x.built[s.Message])
	if s.Kind == model.Generate || len(s.Fields) > 0 || x.built[s.Message] == "" {
		fields := each(s.Fields, func(a model.Assignment) jen.Code { return jen.Id(x.of[a.Field]).Op(":").Add(x.expr(a.Value)) })
		fields = x.withSender(s.Message, jen.Id("m").Dot("config").Dot("Self"), fields...)
		if value = jen.Id(x.of[s.Message]).Values(fields...); len(fields) > 2 {
			value = jen.Id(x.of[s.Message]).Add(tall(fields...))
		}
		switch {
		case sentLater(s.Message, later):
			name := x.locals.fresh(unexported(s.Message.Name))
			code, value = append(code, jen.Id(name).Op(":=").Add(value)), jen.Id(name)
			x.built[s.Message] = name
		case s.Kind == model.Generate:
			code = append(code, doc("The rule generates this and does not send it.").Id("_").Op("=").Add(value))
		}
	}
	to := jen.Id("to")
	switch {
	case s.Kind == model.Generate:
		return code
	case s.To == nil:
		return append(code, x.ask(s, value))
	case s.To.Type.Kind == model.Identity:
		return append(code, jen.If(jen.Add(to).Op(":=").Add(x.expr(s.To)), jen.Add(to).Op("!=").Lit("")).Block(x.ask(s, to, value)))
	}
	return append(code, jen.For(jen.List(jen.Id("_"), to).Op(":=").Range().Add(x.expr(s.To)).Dot("members")).Block(x.ask(s, to, value)))
}
