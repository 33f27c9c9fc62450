package golang

import (
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// call is a method of a machine's effects, other than those for timers.
type call struct {
	callKey
	name    string
	clauses []string // that ask for it
}

// callKey is the same for the steps that share a method.
type callKey struct {
	kind     model.StepKind // Draw, Make, Send or Do
	subject  model.Named
	directed bool
}

func keyOf(s *model.Step) (callKey, bool) {
	switch s.Kind {
	case model.Draw, model.Make:
		return callKey{s.Kind, s.Var, false}, true
	case model.Send:
		return callKey{s.Kind, s.Message, s.To != nil}, true
	case model.Do:
		return callKey{s.Kind, s.Effect, false}, true
	}
	return callKey{}, false
}

// call returns the method for some steps, adding it if it is new.
func (m *machine) call(key callKey) *call {
	if i := slices.IndexFunc(m.calls, func(c *call) bool { return c.callKey == key }); i >= 0 {
		return m.calls[i]
	}
	m.calls = append(m.calls, &call{callKey: key})
	return m.calls[len(m.calls)-1]
}

func (n *names) nameCalls(m *machine, errs *diag.List) {
	for _, e := range m.Effects {
		m.call(callKey{model.Do, e, false})
	}
	for _, r := range m.Rules {
		for _, s := range r.Steps {
			if key, ok := keyOf(s); ok && !slices.Contains(m.call(key).clauses, r.Clause) {
				m.call(key).clauses = append(m.call(key).clauses, r.Clause)
			}
		}
	}
	slices.SortStableFunc(m.calls, func(a, b *call) int { return int(a.kind - b.kind) })
	methods := newScope("StartTimer", "StopTimer", "Record", "Lines", "Tokens", "Data")
	for _, c := range m.calls {
		d := c.subject.Declared()
		w := want{d, "effect", exported(d.Name), "Effect", func(name string) { c.name = name }}
		switch c.kind {
		case model.Draw:
			w.kind, w.name, w.suffix = "drawing", "Draw"+n.of[c.subject], ""
		case model.Make:
			w.kind, w.name, w.suffix = "making", "Make"+n.of[c.subject], ""
		case model.Send:
			w.kind, w.name, w.suffix = "sending", "Send"+n.of[c.subject], ""
		}
		if c.directed {
			w.name += "To"
		}
		methods.wants = append(methods.wants, w)
	}
	methods.settle(errs)
}

// parameters names the parameters of an effect.
func parameters(e *model.Effect) []string {
	locals := newScope(localNames...)
	names := make([]string, len(e.With))
	for i, v := range e.With {
		names[i] = locals.fresh(unexported(v.Name))
	}
	return names
}

// signature is a call's name, parameters and result.
func (g *generator) signature(c *call) *jen.Statement {
	s := jen.Id(c.name)
	switch {
	case c.kind == model.Draw:
		return s.Params().Uint16()
	case c.kind == model.Make:
		return s.Params().Id("Opaque")
	case c.directed:
		return s.Params(jen.Id("to").Id("Identity"), jen.Id("msg").Id(g.of[c.subject]))
	case c.kind == model.Send:
		return s.Params(jen.Id("msg").Id(g.of[c.subject]))
	}
	effect := c.subject.(*model.Effect)
	return s.ParamsFunc(func(params *jen.Group) {
		for i, name := range parameters(effect) {
			params.Id(name).Add(g.goType(effect.With[i].Type))
		}
	})
}

func (c *call) doc() string {
	d := c.subject.Declared()
	text := titled(c.name+` is the step "`+d.Name+`"`, d.Title)
	switch {
	case c.kind == model.Draw:
		text = c.name + " returns a random number for " + d.Name + "."
	case c.kind == model.Make:
		text = titled(c.name+" returns the data for "+d.Name, d.Title)
	case c.directed:
		text = c.name + " sends " + d.Name + " to one peer."
	case c.kind == model.Send:
		text = c.name + " sends " + d.Name + " to the group."
	}
	if c.clauses == nil {
		return text + " No rule asks for it."
	}
	return text + " See " + strings.Join(c.clauses, ", ") + "."
}

func (g *generator) effectsInterface(f *jen.File, m *machine) {
	declare(f, m.effects+" is what the machine asks of its host, in the order of each rule's steps. A revision that adds an effect stops the host's build until the host has it.",
		"A method must not give the machine an event. Queue it until Step has returned.",
	).Type().Id(m.effects).InterfaceFunc(func(methods *jen.Group) {
		if len(m.Timers) > 0 {
			methods.Add(doc("StartTimer starts t, or restarts it. When it expires, give t to Step. An expiry from before a restart must not be given.")).
				Id("StartTimer").Params(jen.Id("t").Id("Timer"))
			methods.Add(doc("StopTimer stops t, which is running.")).Id("StopTimer").Params(jen.Id("t").Id("Timer"))
		}
		for _, c := range m.calls {
			methods.Add(doc(c.doc()), g.signature(c))
		}
	})
}
