package golang

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// call is a method of a machine's effects that the table names.
type call struct {
	callKey
	name    string
	clauses []string // that ask for it
}

// callKey is the same for the statements that share a method.
type callKey struct {
	kind     callKind
	subject  model.Named
	directed bool
}

type callKind int

const (
	questioning callKind = iota + 1
	drawing
	making
	sending
	doing
)

// keyOf returns the zero key for a statement that needs no such method.
func keyOf(s *core.Stmt) callKey {
	switch o := s.Output; {
	case s.Kind == core.Choose && s.Slot.Type.Kind == model.Opaque:
		return callKey{making, s.Slot.Var, false}
	case s.Kind == core.Choose:
		return callKey{drawing, s.Slot.Var, false}
	case o != nil && o.Action == core.Send:
		return callKey{sending, o.Slot.Message, o.To != nil}
	case o != nil && o.Action == core.Do:
		return callKey{doing, o.Effect, false}
	}
	return callKey{}
}

// call returns the method for some statements, adding it if it is new.
func (m *machine) call(key callKey) *call {
	if i := slices.IndexFunc(m.calls, func(c *call) bool { return c.callKey == key }); i >= 0 {
		return m.calls[i]
	}
	m.calls = append(m.calls, &call{callKey: key})
	return m.calls[len(m.calls)-1]
}

func (g *generator) nameCalls(m *machine) {
	for _, e := range m.Machine.Effects {
		m.call(callKey{doing, e, false})
	}
	for _, q := range m.questions {
		m.call(callKey{questioning, q, false})
	}
	m.Walk(func(s *core.Stmt) {
		if key := keyOf(s); key.kind != 0 && !slices.Contains(m.call(key).clauses, s.Rule.Clause) {
			m.call(key).clauses = append(m.call(key).clauses, s.Rule.Clause)
		}
	}, nil)
	slices.SortStableFunc(m.calls, func(a, b *call) int { return int(a.kind - b.kind) })
	reserved := slices.Concat(strings.Fields("StartTimer StopTimer Record Lines Tokens Data"), each(m.fixedEffects(), func(e effect) string { return e.name }))
	if m.queued || m.drawsWide() {
		reserved = append(reserved, "Tokens32", "Clock", "Answers")
	}
	methods := methodScope(m.Machine.Effects, reserved)
	for _, c := range m.calls {
		d := c.subject.Declared()
		w := want{d.Path(), own(d, exported(d.Name)), "Effect", c.kind != doing, func(name string) { c.name = name }}
		switch q, _ := c.subject.(*model.Question); {
		case q != nil && q.Choice:
			w.name = "May" + w.name
		case q != nil:
			w.name = "Ask" + w.name
		case c.kind != doing:
			w.name = map[callKind]string{drawing: "Draw", making: "Make", sending: "Send"}[c.kind] + g.of[c.subject]
		}
		if c.directed {
			w.name += "To"
		}
		methods.wants = append(methods.wants, w)
	}
	methods.settle()
}

func (m *machine) drawsWide() bool {
	return slices.ContainsFunc(m.calls, func(c *call) bool { return c.kind == drawing && wide(c.subject.(*model.Var).Type) })
}

// effect is a method of the effects, with its body in the recorder (r) and for a host (h).
type effect struct {
	name      string
	signature jen.Code
	doc       string
	recorded  jen.Code // nil if Record has the method
	hosted    jen.Code
}

// fixedEffects returns the methods that a machine needs and the table does not name.
func (m *machine) fixedEffects() (effects []effect) {
	type form struct{ keyed, timed bool }
	starts := map[form]bool{}
	m.Walk(func(s *core.Stmt) {
		if o := s.Output; o != nil && o.Action == core.Start {
			starts[form{o.Slot.Timer.Keyed, o.Least != nil}] = true
		}
	}, nil)
	add := func(wanted bool, name, signature, doc, recorded, hosted string) {
		if !wanted {
			return
		}
		e := effect{name: name, signature: source(signature), doc: name + " " + doc, hosted: source(hosted)}
		if recorded != "" {
			e.recorded = source(recorded)
		}
		effects = append(effects, e)
	}
	plain := slices.ContainsFunc(m.Machine.Timers, func(t *model.Timer) bool { return !t.Keyed })
	add(plain, "StartTimer", "(t Timer)", "starts t, or restarts it. When it expires, give t to Step. An expiry from before a restart must not be given.",
		"", "h.env.Start(hostTimer{Name: t.String(), Own: true})")
	add(starts[form{false, true}], "StartTimerFor", "(t Timer, least, most time.Duration)", "is StartTimer for a duration that the host draws from least to most, which are often equal.",
		`r.note(fmt.Sprintf("start %v for %v to %v", t, least, most))`, "h.env.Start(hostTimer{Name: t.String(), Least: least, Most: most})")
	add(plain, "StopTimer", "(t Timer)", "stops t, which is running.", "", `h.env.Stop(t.String(), "")`)
	add(starts[form{true, false}], "StartKeyedTimer", "(t Timer, key Identity)", "starts or restarts t for one key. When that expires, give Step an [Expiry].",
		`r.note(fmt.Sprintf("start %v[%q]", t, key))`, "h.env.Start(hostTimer{Name: t.String(), Key: key, Own: true})")
	add(starts[form{true, true}], "StartKeyedTimerFor", "(t Timer, key Identity, least, most time.Duration)",
		"starts or restarts t for one key, for a duration that the host draws from least to most. When that expires, give Step an [Expiry].",
		`r.note(fmt.Sprintf("start %v[%q] for %v to %v", t, key, least, most))`, "h.env.Start(hostTimer{Name: t.String(), Key: key, Least: least, Most: most})")
	add(m.keyed(), "StopKeyedTimer", "(t Timer, key Identity)", "stops t for a key that it runs for.",
		`r.note(fmt.Sprintf("stop %v[%q]", t, key))`, "h.env.Stop(t.String(), key)")
	add(m.clock, "Now", "() time.Time", "returns the time. It is called at most once for an event.", "return r.Clock", "return h.env.Now()")
	add(m.posts, "Runaway", "()", fmt.Sprintf("says that an event led to more than %d signals and entries, and that the rest were dropped. It is a fault of the table.", model.MaxSignals),
		`r.note("runaway")`, `h.err = errors.Join(h.err, fault("the machines keep signalling each other"))`)
	return effects
}

func (g *generator) effectsOf(m *machine) []effect {
	effects := m.fixedEffects()
	for _, c := range m.calls {
		e := g.effect(c)
		if c.clauses != nil {
			e.doc += " See " + strings.Join(c.clauses, ", ") + "."
		} else if c.kind == doing {
			e.doc += " No rule asks for it."
		}
		effects = append(effects, e)
	}
	return effects
}

func (g *generator) effect(c *call) effect {
	d := c.subject.Declared()
	name, cited := jen.Lit(d.Path()), strconv.Quote(d.Path())
	switch subject := c.subject.(type) {
	case *model.Question:
		doc := c.name + " answers the question " + d.Path()
		if subject.Choice {
			doc = c.name + " decides whether to take the step " + cited
		}
		return effect{c.name, jen.Params().Params(jen.Id("answer").Add(g.goType(subject.Type))), titled(doc, d.Title) + " It is called at most once for an event.",
			jen.Return(jen.Id("r").Dot("Answers").Dot(c.name)),
			stacked(jen.Id("h").Dot("ask").Call(jen.Id("cell").Values(name, jen.Op("&").Id("answer"))), jen.Return(jen.Id("answer")))}
	case *model.Var:
		if c.kind == making {
			return effect{c.name, jen.Params().Id("Opaque"), titled(c.name+" returns the data for "+d.Path(), d.Title),
				jen.Return(jen.Id("r").Dot("makeData").Call(name)), jen.Return(askEnv("Make", name))}
		}
		tokens, drawn := "Tokens32", askEnv("Draw", name)
		if !wide(subject.Type) {
			tokens, drawn = "Tokens", jen.Uint16().Parens(drawn)
		}
		return effect{c.name, jen.Params().Add(unboxed(subject.Type)), c.name + " returns a random number for " + d.Path() + ".",
			jen.Return(invoke("drawToken", jen.Op("&").Id("r").Dot("Record"), name, jen.Op("&").Id("r").Dot(tokens))), jen.Return(drawn)}
	case *model.Message:
		return g.sendEffect(c, subject)
	}
	locals, words := g.pkg.within(localNames...), described{format: d.Path()}
	var params, cells []jen.Code
	for _, v := range c.subject.(*model.Effect).With {
		param := locals.fresh(unexported(v.Name))
		params, cells = append(params, jen.Id(param).Add(g.goType(v.Type))), append(cells, cell(v.Name, v.Type, jen.Id(param)))
		words.add(v.Name, v.Type, jen.Id(param))
	}
	args := jen.Nil()
	if cells != nil {
		args = invoke("valuesOf", cellSlice(cells))
	}
	return effect{c.name, jen.Params(params...), titled(c.name+" is the step "+cited, d.Title), noted(words), askEnv("Do", name, args)}
}

func askEnv(method string, args ...jen.Code) jen.Code {
	return jen.Id("h").Dot("env").Dot(method).Call(args...)
}

func noted(words described) jen.Code { return jen.Id("r").Dot("note").Call(words.code()) }

func (g *generator) sendEffect(c *call, msg *model.Message) effect {
	words, whom := described{"send %v", []jen.Code{jen.Id("msg")}}, " to the group."
	if g.ReadsSender(msg) {
		words = described{words.format + " from %q", append(words.args, jen.Id("msg").Dot("Sender"))}
	}
	if c.directed {
		words, whom = described{words.format + " to %q", append(words.args, jen.Id("to"))}, " to one peer."
	}
	params := jen.Params(onlyIf(c.directed, jen.Id("to").Id("Identity")), jen.Id("msg").Id(g.of[msg]))
	head := jen.Id("hostMessage").Values(
		keyed("Name", jen.Lit(msg.Name)), onlyIf(msg.Channel != "", keyed("Channel", jen.Lit(msg.Channel))), onlyIf(c.directed, keyed("To", jen.Id("to"))))
	return effect{c.name, params, c.name + " sends " + msg.Name + whom, noted(words),
		jen.Id("h").Dot("transmit").Call(head, jen.Lit(msg.OnWire()), jen.Id("msg").Dot("cells").Call())}
}

func (g *generator) effectsInterface(f *file, m *machine) {
	f.doc(m.effects+" is what the machine asks of its host, in the order of each rule's steps. A revision that adds an effect stops the host's build until the host has it.",
		"A method must not give the machine an event. Queue it until Step has returned.",
	).typeNamed(m.effects).Interface(codes(g.effectsOf(m), func(e effect) jen.Code { return stacked(comment(e.doc), jen.Id(e.name).Add(e.signature)) })...)
}
