package reading

import (
	"slices"
	"strconv"
	"strings"
)

// Op is the operation at the top of an expression.
type Op int

// The operations, with the fields of Expr that each uses.
const (
	OpWord     Op = iota // Text: a number, a duration, true, false, none, self, sender or now
	OpRef                // Thing
	OpState              // the state of Thing, a machine
	OpKey                // the key of Thing, the timer that has expired
	OpReceived           // Thing, a field, of whichever listed message came
	OpUpon               // Trigger is the one that came
	OpRunning            // Thing; with Args, the timer of that key
	OpCall               // the function Text
	OpColumn             // Thing, a field, of the first entry of Args[0], or of that with the key Args[1]
	OpNot
	OpBinary // the operator Text; "to" makes a range of durations
)

// Expr is an expression. A nil condition is true.
type Expr struct {
	Op      Op
	Text    string
	Thing   *Thing
	Trigger Trigger
	Args    []*Expr
	Type    Type
	// Loose is set when the words leave room, and this is the grammar's choice.
	Loose bool
	// Words are those of the text that a Loose expression stands for.
	Words string
}

// Word returns a literal, or one of the words that every rule knows.
func Word(text string, base Base) *Expr { return &Expr{Text: text, Type: Type{Base: base}} }

// Number returns a whole number.
func Number(n int) *Expr { return Word(strconv.Itoa(n), Int) }

// None returns the absent value.
func None() *Expr { return Word("none", Unknown) }

// Ref returns the value of a thing.
func Ref(t *Thing) *Expr {
	if t.Kind == Value || t.Kind == State {
		return &Expr{Op: OpRef, Thing: t, Type: Type{Enumerated, t.Owner}}
	}
	return &Expr{Op: OpRef, Thing: t, Type: t.Type}
}

// Call returns a call of a function.
func Call(name string, base Base, args ...*Expr) *Expr {
	return &Expr{Op: OpCall, Text: name, Args: args, Type: Type{Base: base}}
}

// Binary returns a comparison, a sum or the like.
func Binary(a *Expr, operator string, b *Expr) *Expr {
	e := &Expr{Op: OpBinary, Text: operator, Args: []*Expr{a, b}, Type: a.Type}
	if e.precedence() <= precedences["=="] && operator != "to" {
		e.Type = Type{Base: Bool}
	}
	return e
}

// InStates returns the condition that a machine is in one of some states.
func InStates(states ...*Thing) (e *Expr) {
	for _, s := range states {
		e = Or(e, Binary(&Expr{Op: OpState, Thing: s.Owner, Type: Type{Enumerated, s.Owner}}, "==", Ref(s)))
	}
	return e
}

// Is reports whether e is a given word, or has a given operator or function.
func (e *Expr) Is(text string) bool { return e != nil && e.Text == text }

// Split returns the operands of a chain of one operator.
func (e *Expr) Split(operator string) []*Expr {
	switch {
	case e == nil:
		return nil
	case e.Is(operator):
		return append(e.Args[0].Split(operator), e.Args[1].Split(operator)...)
	}
	return []*Expr{e}
}

// And joins conditions, without those that another already implies.
func And(all ...*Expr) *Expr { return join("&&", "||", "true", all) }

// Or joins alternatives. It passes over nil.
func Or(all ...*Expr) *Expr { return join("||", "&&", "false", all) }

func join(operator, dual, idle string, all []*Expr) (joined *Expr) {
	var parts []*Expr
	for _, e := range all {
		if e != nil && e.Loose && e.Is(operator) { // kept whole, with its words
			parts = append(parts, e)
			continue
		}
		for _, part := range e.Split(operator) {
			if !slices.ContainsFunc(parts, part.Equal) {
				parts = append(parts, part)
			}
		}
	}
	for _, part := range parts {
		absorbed := part.Is(dual) && slices.ContainsFunc(part.Split(dual), func(e *Expr) bool { return slices.ContainsFunc(parts, e.Equal) })
		switch {
		case absorbed, part.Is(idle) && (joined != nil || part != parts[len(parts)-1]):
		case joined == nil:
			joined = part
		default:
			joined = Binary(joined, operator, part)
		}
	}
	return joined
}

// Not returns the opposite of a condition.
func Not(e *Expr) *Expr {
	var not *Expr
	switch {
	case e == nil, e.Is("true"):
		return Word("false", Bool)
	case e.Is("false"):
		return Word("true", Bool)
	case e.Op == OpNot:
		return e.Args[0]
	case e.Is("&&"):
		not = Or(Not(e.Args[0]), Not(e.Args[1]))
	case e.Is("||"):
		not = And(Not(e.Args[0]), Not(e.Args[1]))
	case e.Is("=="), e.Is("!="), e.Op == OpBinary && e.Args[0].Type.Base == Int: // an int is never absent
		not = Binary(e.Args[0], map[string]string{"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}[e.Text], e.Args[1])
	default:
		return &Expr{Op: OpNot, Args: []*Expr{e}, Type: e.Type}
	}
	if e.Loose {
		loose := *not
		loose.Loose = true
		return &loose
	}
	return not
}

// Equal reports whether two expressions are written alike.
func (e *Expr) Equal(o *Expr) bool {
	if e == nil || o == nil {
		return e == o
	}
	return e.Op == o.Op && e.Text == o.Text && e.Thing == o.Thing && e.Trigger == o.Trigger && slices.EqualFunc(e.Args, o.Args, (*Expr).Equal)
}

// Walk visits e and all that is in it, parents first.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, a := range e.Args {
		a.Walk(visit)
	}
}

// Any reports whether e, or something in it, passes a test.
func (e *Expr) Any(test func(*Expr) bool) (found bool) {
	e.Walk(func(x *Expr) { found = found || test(x) })
	return found
}

// Map returns a copy of e in which each part is replaced, innermost first.
func (e *Expr) Map(replace func(*Expr) *Expr) *Expr {
	if e == nil {
		return nil
	}
	c := *e
	c.Args = make([]*Expr, len(e.Args))
	for i, a := range e.Args {
		c.Args[i] = a.Map(replace)
	}
	return replace(&c)
}

var precedences = map[string]int{"to": 0, "||": 1, "&&": 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3, "+": 4, "-": 4, "*": 5, "/": 5}

func (e *Expr) precedence() int {
	if e.Op == OpBinary {
		return precedences[e.Text]
	}
	return 6
}

func (e *Expr) String() string { return e.From(nil) }

// From words the expression as a rule of a machine does.
func (e *Expr) From(m *Thing) string {
	if e == nil {
		return ""
	}
	operand := func(i, least int) string {
		// Brackets round && within || are for the reader.
		if a := e.Args[i]; a.precedence() < least || a.Is("&&") && e.Is("||") {
			return "(" + a.From(m) + ")"
		}
		return e.Args[i].From(m)
	}
	whose := func(owner *Thing) string {
		if m == nil || owner == m || owner == nil {
			return ""
		}
		return owner.Name + "."
	}
	switch e.Op {
	case OpRef:
		return e.Thing.From(m)
	case OpState:
		return whose(e.Thing) + "state"
	case OpKey:
		return e.Thing.Name + ".key"
	case OpReceived:
		return "message." + e.Thing.Name
	case OpUpon:
		return "upon(" + strconv.Quote(e.Trigger.From(m)) + ")"
	case OpRunning:
		if len(e.Args) > 0 {
			return whose(e.Thing.Owner) + "running(" + e.Thing.Name + "[" + e.Args[0].From(m) + "])"
		}
		return whose(e.Thing.Owner) + "running(" + e.Thing.Name + ")"
	case OpColumn:
		if len(e.Args) > 1 {
			return e.Args[0].From(m) + "[" + e.Args[1].From(m) + "]." + e.Thing.Name
		}
		return "first(" + e.Args[0].From(m) + ")." + e.Thing.Name
	case OpNot:
		return "!" + operand(0, 6)
	case OpBinary:
		return operand(0, e.precedence()) + " " + e.Text + " " + operand(1, e.precedence()+1)
	case OpCall:
		args := make([]string, len(e.Args))
		for i, a := range e.Args {
			args[i] = a.From(m)
		}
		return e.Text + "(" + strings.Join(args, ", ") + ")"
	}
	return e.Text
}
