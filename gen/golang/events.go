package golang

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/shall/internal/table/model"
)

// enumerate declares constants of a type, counting from first.
func enumerate[T model.Named](g *generator, f *file, comment, typeName string, first int, list []T) {
	if len(list) == 0 {
		return
	}
	f.doc(comment).put("const (")
	for i, item := range list {
		value := ""
		if i == 0 {
			value = " " + typeName + " = iota"
		}
		if i == 0 && first != 0 {
			value += " + " + strconv.Itoa(first)
		}
		f.put("%s%s%s", g.of[item], value, remark(item.Declared().Title))
	}
	f.put(")")
}

// eventMethods makes a type an Event.
func eventMethods(f *file, receiver, typeName, trigger string) {
	f.doc("Trigger words the event as the table does.").put("func (%s %s) Trigger() string { %s }\n\nfunc (%[2]s) event() {}", receiver, typeName, trigger)
}

func (g *generator) events(f *file) {
	f.doc("Event is what happens to a machine: an [Input], a [Timer] that expires, or a pointer to a message that arrives.").put(`type Event interface {
		// Trigger words the event as the table does.
		Trigger() string
		event()
	}`)
	g.inputType(f)
	g.timerType(f)
	for _, e := range g.Enums {
		f.doc(g.of[e]+" is the table's type "+e.Name+". Its zero value is absent.").put("type %s int", g.of[e])
		enumerate(g, f, "The values. Their codes on the wire are other numbers.", g.of[e], 1, e.Values)
		f.doc().put(`var %[2]sNames = [...]string%[3]s

		func (v %[1]s) String() string { return nameOf(v, %[2]sNames[:]) }

		func (v *%[1]s) options() (*int, []string) { return (*int)(v), %[2]sNames[:] }`, g.of[e], g.private[e], quoted(append([]string{"none"}, model.Names(e.Values)...)))
	}
	for _, r := range g.records() {
		g.recordType(f, r)
	}
	for _, msg := range g.Messages {
		var more []string
		if g.ReadsSender(msg) {
			more = append(more, comment("Sender is read by a rule, but is not on the wire. A machine sets it to itself, and a host that decodes the message must set it.")+"Sender Identity")
		}
		if acknowledged(msg) {
			more = append(more, comment("AckRequested is the first bit of the subtype. No rule reads or sets it.")+"AckRequested bool")
		}
		g.structType(f.doc(titled(g.of[msg]+" is the message "+msg.Name, msg.Title)), g.of[msg], msg.Fields, msg.Name, "", more...)
		eventMethods(f, "m", "*"+g.of[msg], "return "+strconv.Quote("receive "+msg.Name))
	}
}

// structType declares a type that has some fields, and words them between two texts.
func (g *generator) structType(f *file, name string, fields []*model.Field, before, after string, more ...string) {
	text := described{format: before}
	var declared, cells []string
	for _, field := range fields {
		declared = append(declared, g.of[field]+" "+g.goType(field.Type)+remark(field.Title))
		cells = append(cells, cell(field.Name, field.Type, "m."+g.of[field]))
		text.add(field.Name, field.Type, "m."+g.of[field])
	}
	text.format += after
	f.put(`type %[1]s struct {
	%[2]s}

	func (m %[1]s) String() string {
		return %[3]s
	}

	func (m *%[1]s) cells() []cell {
		return []cell%[4]s
	}`, name, lines(append(append(declared, more...), "")), text, braced(cells))
}

func (g *generator) recordType(f *file, r *model.Record) {
	g.structType(f.doc(titled(g.of[r]+" is an entry of a list", r.Title), "A list is a slice, which must not be changed once a machine has sent it."), g.of[r], r.Fields, "{", " }")
	key, present, rank := r.Fields[0], "true", "0"
	switch value := "m." + g.of[key]; {
	case boxed(key.Type):
		present = value + ".present()"
	case key.Type.Optional():
		present = value + " != " + g.constant(key.Type, 0)
	}
	if r.Order != nil && boxed(r.Order.Type) {
		rank = "m." + g.of[r.Order] + ".rank()"
	} else if r.Order != nil {
		rank = "int64(m." + g.of[r.Order] + ")"
	}
	f.doc().put("func (m %s) standing() (%s, bool, int64) { return m.%s, %s, %s }\n\nvar _ listed[%[2]s] = %[1]s{}", g.of[r], g.goType(key.Type), g.of[key], present, rank)
}

func (g *generator) inputType(f *file) {
	f.doc("Input is something that the user asks, or that an actor decides by itself.").put("type Input int")
	comment, trigger := "The inputs.", `return "user " + in.String()`
	if i := slices.IndexFunc(g.inputs, func(in *model.Input) bool { return in.Signal }); i >= 0 {
		comment, trigger = "The inputs, and then the signals.", "\nif in >= "+g.of[g.inputs[i]]+" {\nreturn \"signal \" + in.String()\n}\n"+trigger+"\n"
	}
	enumerate(g, f, comment, "Input", 0, g.inputs)
	f.doc().put(`var inputNames = [...]string%s

	// ParseInput returns the input that the table calls name, and whether there is one.
	func ParseInput(name string) (Input, bool) {
		i := slices.Index(inputNames[:], name)
		return Input(i), i >= 0
	}

	func (in Input) String() string { return nameOf(in, inputNames[:]) }`, quoted(each(g.inputs, (*model.Input).Path)))
	eventMethods(f, "in", "Input", trigger)
	for _, m := range g.machines {
		for _, in := range m.Machine.Inputs {
			if name := m.valued[in]; name != "" {
				g.structType(f.doc(name+" is ["+g.input(in)+"] with its values. A pointer to it is an [Event]. In the input alone, they are absent."), name, in.Fields, in.Name, "")
				eventMethods(f, "m", "*"+name, "return "+g.input(in)+".Trigger()")
			}
		}
	}
}

func (g *generator) timerType(f *file) {
	var timers []*model.Timer
	var cases []string
	for _, m := range g.machines {
		timers = append(timers, m.Machine.Timers...)
	}
	for _, t := range timers {
		if t.Default > 0 {
			cases = append(cases, "case "+g.of[t]+":\nreturn "+duration(t.Default))
		}
	}
	f.doc("Timer is a timer. As an [Event], it is the timer's expiry.").put("type Timer int")
	enumerate(g, f, "The timers.", "Timer", 0, timers)
	f.doc().put(`var timerNames = [...]string%s

	// Timers returns every timer.
	func Timers() []Timer { return []Timer%s }

	// Default returns the duration that the table gives, or 0 if it gives none.
	func (t Timer) Default() time.Duration {
		%sreturn 0
	}

	func (t Timer) String() string { return nameOf(t, timerNames[:]) }`,
		quoted(each(timers, (*model.Timer).Path)), braced(each(timers, func(t *model.Timer) string { return g.of[t] })), switchOn("t", cases))
	eventMethods(f, "t", "Timer", `return "expiry " + t.String()`)
	if slices.ContainsFunc(g.machines, (*machine).keyed) {
		f.doc("Expiry is that of a timer for one key. A pointer to it is an [Event].").put("type Expiry struct {\nTimer Timer\nKey Identity\n}")
		eventMethods(f, "e", "*Expiry", "return e.Timer.Trigger()")
	}
}

func (g *generator) ruleType(f *file) {
	constants, rows := []string{"Ignored Rule = iota // no rule handled the event"}, []string{`Ignored: {name: "ignored"},`}
	for _, m := range g.machines {
		for _, r := range m.Machine.Rules {
			n := g.rule[r]
			constants = append(constants, n.constant+remark(r.Title))
			rows = append(rows, fmt.Sprintf("%s: {%q, %q, %q, %q},", n.constant, n.event, r.Clause, r.Case, r.Title))
		}
	}
	f.doc("Rule is one branch of one clause. Step returns the one that fired.").put(`type Rule int

	// The rules, named after their clauses.
	const (
	%s
	)

	type citation struct {
		name, clause, branch, title string
	}

	var citations = [...]citation{
	%s
	}

	func (r Rule) cite() citation {
		if r < 0 || int(r) >= len(citations) {
			return citation{name: "invalid"}
		}
		return citations[r]
	}

	// Fired is false for [Ignored].
	func (r Rule) Fired() bool { return r != Ignored }

	// Clause returns the number of the rule's clause.
	func (r Rule) Clause() string { return r.cite().clause }

	// Case returns what tells the rule from the others of its clause, if it has any.
	func (r Rule) Case() string { return r.cite().branch }

	// Title returns what the rule is for.
	func (r Rule) Title() string { return r.cite().title }

	// String returns the clause and the case. It is the rule's event name in looplab/fsm.
	func (r Rule) String() string { return r.cite().name }`, lines(constants), lines(rows))
}
