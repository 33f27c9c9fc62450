package golang

import (
	"maps"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// stepper builds the statements of one procedure, a line for each.
type stepper struct {
	translator
	part     *core.Part
	names    *scope
	numbered bool // the table gives the numbers of its steps
	shaped   bool // staticcheck would rather have its branches in another shape
}

// liveness says whether a draft is read after some point.
type liveness func(*core.Slot) bool

func (x *stepper) block(body []*core.Stmt, after liveness) (out []jen.Code) {
	outer := maps.Clone(x.locals)
	defer func() { x.locals = outer }()
	for i := 0; i < len(body); i++ {
		s, rest := body[i], body[i+1:]
		later := func(slot *core.Slot) bool { return live(slot, rest, after(slot)) }
		x.opening = nil
		switch {
		case s.Kind == core.If:
			out = append(out, x.branch(s, later))
		case x.sentAtOnce(s, rest, after):
			out = append(out, x.note(x.send(rest[0].Output, x.message(s)), rest[0].Step))
			i++
		default:
			out = append(out, x.note(x.statement(s, later), s.Step))
		}
	}
	return out
}

// note puts a step's number, and the term that gives a timer its duration, after its first line.
func (x *stepper) note(code jen.Code, s *model.Step) jen.Code {
	var notes []string
	if s != nil && x.numbered {
		notes = append(notes, s.Number)
	}
	if s != nil && s.Duration != nil && s.Duration.Term != nil && (s.Duration.Bare().Op == model.OpRange || s.Duration.Bare().Since() != nil) {
		notes = append(notes, "for "+s.Duration.Term.Name)
	}
	if x.opening == nil {
		return jen.Add(code, remark(strings.Join(notes, " ")))
	}
	x.opening.Add(remark(strings.Join(notes, " ")))
	return code
}

// sentAtOnce reports whether a statement builds a message that only the next one reads.
func (x *stepper) sentAtOnce(s *core.Stmt, rest []*core.Stmt, after liveness) bool {
	if s.Kind != core.Assign || s.Value.Op != core.Compose || !s.Slot.Scratch || len(rest) == 0 {
		return false
	}
	o := rest[0].Output
	return o != nil && o.Slot == s.Slot && !o.To.Reads(core.Field) && !live(s.Slot, rest[1:], after(s.Slot))
}

// declare gives a draft or a note its variable. One name serves in each branch.
func (x *stepper) declare(slot *core.Slot) string {
	names := x.names.within(slices.Collect(maps.Values(x.locals))...)
	if x.locals[slot] = slot.Name; slot.Message != nil {
		x.locals[slot] = names.fresh(unexported(slot.Message.Name))
	}
	return x.locals[slot]
}

func (x *stepper) branch(s *core.Stmt, after liveness) jen.Code {
	var declared []jen.Code
	core.Walk([]*core.Stmt{s}, func(inner *core.Stmt) {
		if slot := inner.Slot; slot != nil && slot.Scratch && x.locals[slot] == "" && after(slot) {
			declared = append(declared, jen.Var().Id(x.declare(slot)).Id(x.of[slot.Message]))
		}
	})
	chain := jen.Null()
	for i, a := range s.Arms {
		if i > 0 {
			chain.Else()
		}
		if a.If != nil {
			chain.If(x.expr(a.If))
		}
		opening := jen.Op("{")
		if a.Source != nil && x.numbered {
			opening.Add(remark(a.Source.Number))
		}
		body := x.block(a.Body, after)
		x.shaped = x.shaped || body == nil || i > 0 && a.If != nil && a.If.Reads(core.Eq)
		chain.Add(blockAfter(opening, body...))
	}
	return stacked(append(declared, chain)...)
}

func (x *stepper) statement(s *core.Stmt, after liveness) jen.Code {
	switch s.Kind {
	case core.Choose:
		value := x.host(keyOf(s))
		if t := s.Slot.Type; t.Kind != model.Opaque {
			value = invoke("New"+fixedType(t), value)
		}
		return x.slot(s.Slot).Op("=").Add(value)
	case core.Emit:
		return x.output(s)
	case core.Enter:
		return x.enter(s)
	case core.Call:
		return member(x.m.resets[s.Procedure]).Call()
	case core.Give:
		ev, method := jen.Id(x.hand), "fire"
		if x.hand == "" {
			ev = x.eventConstant(x.m, x.trigger)
		}
		if s.Afresh {
			method = "give"
		}
		return member(method).Call(jen.Id(x.m.parts[s.Dispatch.Part]), ev)
	case core.Post:
		if t := s.Handler.Trigger; t.Kind == model.Entry {
			return member("arrived").Call(x.m.partOf(t.Machine))
		}
		return member("tell").Call(jen.Id(x.input(s.Handler.Trigger.Input)))
	}
	return x.assign(s, after)
}

func (x *stepper) enter(s *core.Stmt) jen.Code {
	switch {
	case !x.m.queued:
		return member("state").Op("=").Id(x.of[s.State])
	case s.Slot == x.part.State:
		return member("enter").Call(jen.Id(x.of[s.State]))
	}
	return member("rewind").Call(x.m.partOf(s.Slot.Part))
}

func (x *stepper) assign(s *core.Stmt, after liveness) jen.Code {
	v := s.Value
	if s.Field != nil {
		return x.slot(s.Slot).Dot(x.of[s.Field]).Op("=").Add(x.stored(v))
	}
	if (v.Op == core.Add || v.Op == core.Sub) && v.Term == nil && v.Args[0].Op == core.Load && v.Args[0].Slot == s.Slot && spelled(x.expr(v.Args[1])) == "1" {
		return x.slot(s.Slot).Op(strings.Repeat(operators[v.Op].symbol, 2))
	}
	var value jen.Code
	if v.Op == core.Compose {
		value = x.message(s)
	} else {
		value = x.stored(v)
	}
	switch {
	case s.Slot.Scratch && !after(s.Slot):
		return jen.Id("_").Op("=").Add(value)
	case s.Slot.Scratch && x.locals[s.Slot] == "":
		return jen.Id(x.declare(s.Slot)).Op(":=").Add(value)
	}
	return x.slot(s.Slot).Op("=").Add(value)
}

// message is the literal that a statement composes.
func (x *stepper) message(s *core.Stmt) jen.Code {
	items := x.elements(s.Value.Fields, s.Value.Args)
	if s.Slot.Scratch && x.ReadsSender(s.Slot.Message) {
		items = append(items, keyed("Sender", self()))
	}
	return x.literal(s.Slot.Message, items)
}

// host is a call of one of the effects.
func (x *stepper) host(key callKey, args ...jen.Code) jen.Code {
	return member("fx").Dot(x.m.call(key).name).Call(args...)
}

func (x *stepper) output(s *core.Stmt) jen.Code {
	o := s.Output
	switch {
	case o.Action == core.Do:
		return x.host(keyOf(s), codes(o.Args, x.expr)...)
	case o.Action == core.Send && !o.Slot.Scratch && x.ReadsSender(o.Slot.Message):
		send := x.send(o, x.slot(o.Slot))
		x.opening = x.slot(o.Slot).Dot("Sender").Op("=").Add(self())
		return stacked(x.opening, send)
	case o.Action == core.Send:
		return x.send(o, x.slot(o.Slot))
	}
	method, args := "Timer", []jen.Code{jen.Id(x.of[o.Slot.Timer])}
	if o.To != nil {
		method, args = "Keyed", append(args, x.expr(o.To))
	} else if o.Slot.Timer.Keyed {
		method = "EveryKey"
	}
	if o.Action == core.Stop {
		return member("stop" + method).Call(args...)
	}
	suffix := ""
	for i, d := range []*core.Expr{o.Least, o.Most} {
		if d == nil {
			break
		}
		left := x.expr(d)
		if o.Since != nil {
			left.Op("-").Add(member("since").Call(x.expr(o.Since)))
		}
		suffix, args = []string{"For", "Between"}[i], append(args, left)
	}
	return member("start" + method + suffix).Call(args...)
}

func (x *stepper) send(o *core.Output, value jen.Code) jen.Code {
	key := callKey{sending, o.Slot.Message, o.To != nil}
	if o.To == nil {
		return x.host(key, value)
	}
	to, whom := jen.Code(jen.Id("to")), x.expr(o.To)
	body := blockAfter(x.open(), x.host(key, to, value))
	if o.To.Type.Kind == model.Identity {
		return jen.If(jen.Add(to).Op(":=").Add(whom), jen.Add(to).Op("!=").Lit("")).Add(body)
	}
	return jen.For(jen.List(jen.Id("_"), to).Op(":=").Range().Add(whom).Dot("members")).Add(body)
}
