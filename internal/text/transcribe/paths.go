package transcribe

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	rd "example.com/shall/internal/text/reading"
)

// This file follows a rule along each of its paths. Two rules say the same if
// they take the same steps on every path, however their branches are written.

// maxPaths bounds the paths through one clause, from one state upon one trigger.
const maxPaths = 30_000

// oracle answers what a path depends on, and gives every set of answers in turn.
type oracle struct {
	answers      map[string]int
	picks, among []int
	optional     map[string]bool // the values that some rule tests for absence
}

func (o *oracle) pick(key string, among int) int {
	answer, asked := o.answers[key]
	if !asked {
		if n := len(o.answers); n == len(o.picks) {
			o.picks, o.among = append(o.picks, 0), append(o.among, among)
		}
		answer = o.picks[len(o.answers)]
		o.answers[key] = answer
	}
	return answer
}

// each calls try for every set of answers. It returns false if there are too many.
func (o *oracle) each(try func()) bool {
	o.picks, o.among = nil, nil
	for range maxPaths {
		o.answers = map[string]int{}
		try()
		n := len(o.picks) - 1
		for n >= 0 && o.picks[n] == o.among[n]-1 {
			n--
		}
		if n < 0 {
			return true
		}
		o.picks, o.among = append(o.picks[:n], o.picks[n]+1), o.among[:n+1]
	}
	return false
}

// fact is a step as it is taken on one path: the least that can be missing or altered.
type fact struct {
	step *rd.Step
	rule *rd.Rule
	// Text is as it is written, plain with its terms spelt out, and deep with what
	// earlier steps have stored too.
	text, plain, deep string
	short             string     // as it is written inside its message, if that differs
	under             []*rd.Expr // the conditions around it
}

// key is what a recorded reading calls it.
func (f *fact) key() string { return cmp.Or(f.short, f.text) }

func (f *fact) same(o *fact) bool { return f.plain == o.plain || f.deep == o.deep }

// path is a rule in the course of one path.
type path struct {
	*oracle
	rule     *rd.Rule
	upon     rd.Trigger
	state    *rd.Thing
	values   map[*rd.Thing]*rd.Expr
	facts    []*fact
	entered  *fact // the last step that says which state is next
	choices  map[string]*rd.Step
	building bool // a message
}

func newPath(o *oracle, r *rd.Rule, state *rd.Thing, upon rd.Trigger) *path {
	return &path{oracle: o, rule: r, upon: upon, state: state, values: map[*rd.Thing]*rd.Expr{}, choices: map[string]*rd.Step{}}
}

// plain writes an expression in the one way that all its spellings share.
func (p *path) plain(e *rd.Expr) *rd.Expr {
	return e.Map(func(e *rd.Expr) *rd.Expr {
		if e.Op == rd.OpReceived {
			if f := p.upon.First(func(f *rd.Thing) bool { return f.Name == e.Thing.Name }); f != nil {
				e = rd.Ref(f)
			}
		}
		switch {
		case e.Op == rd.OpRef && e.Thing.Is != nil:
			return p.plain(e.Thing.Is)
		case e.Op == rd.OpRef && e.Thing.Kind == rd.Field && e.Thing.Owner == p.upon.Thing && e.Thing.NamesSender():
			return rd.Word("sender", rd.Identity)
		case e.Is("has") && e.Args[0].Type.Base == rd.Bool:
			return e.Args[0]
		case e.Type.Base == rd.Duration && (e.Op == rd.OpWord || e.Is("*") || e.Is("/")):
			return scaled(e)
		}
		return e
	})
}

// scaled writes a duration as whole milliseconds, or as one fraction of a value.
func scaled(e *rd.Expr) *rd.Expr {
	factor := big.NewRat(1, 1)
	for ; e.Is("*") || e.Is("/"); e = e.Args[0] {
		by, ok := new(big.Rat).SetString(e.Args[1].Text)
		if !ok || by.Sign() == 0 {
			break
		}
		if e.Is("/") {
			by.Inv(by)
		}
		factor.Mul(factor, by)
	}
	if d, err := time.ParseDuration(e.Text); err == nil && e.Op == rd.OpWord {
		times, _ := factor.Float64()
		return rd.Word(time.Duration(float64(d)*times).Round(time.Millisecond).String(), rd.Duration)
	}
	if factor.Cmp(big.NewRat(1, 1)) == 0 {
		return e
	}
	return rd.Binary(e, "*", rd.Word(factor.String(), rd.Int))
}

// deep also replaces what earlier steps have stored.
func (p *path) deep(e *rd.Expr) *rd.Expr {
	return p.plain(e).Map(func(e *rd.Expr) *rd.Expr {
		switch {
		case e.Op == rd.OpState && e.Thing == p.rule.Machine:
			return rd.Ref(p.state)
		case e.Is("pick"):
			return e.Args[2-truth(p.truth(e.Args[0]))]
		case (e.Op == rd.OpRef || e.Op == rd.OpRunning && len(e.Args) == 0) && p.values[e.Thing] != nil:
			return p.values[e.Thing]
		}
		return e
	})
}

func (p *path) key(e *rd.Expr) string { return e.From(p.rule.Machine) }

func (p *path) holds(e *rd.Expr) bool { return e == nil || p.truth(p.deep(e)) }

func (p *path) truth(e *rd.Expr) bool {
	switch {
	case e.Is("true"), e.Is("false"), e.Is("none"):
		return e.Is("true")
	case e.Op == rd.OpNot:
		return !p.truth(e.Args[0])
	case e.Is("&&"):
		return p.truth(e.Args[0]) && p.truth(e.Args[1])
	case e.Is("||"):
		return p.truth(e.Args[0]) || p.truth(e.Args[1])
	case e.Is("implies"):
		return !p.truth(e.Args[0]) || p.truth(e.Args[1])
	case e.Op == rd.OpUpon:
		return e.Trigger == p.upon
	case e.Is("has"):
		return p.present(e.Args[0], true)
	case e.Op == rd.OpBinary:
		order, comparable := p.compare(e.Args[0], e.Args[1])
		return map[string]bool{"==": order == 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0}[e.Text] && comparable ||
			e.Is("!=") && (order != 0 || !comparable)
	}
	return p.pick(p.key(e), 2) == 0
}

// present reports whether a value is there. Unless it matters, it is.
func (p *path) present(e *rd.Expr, matters bool) bool {
	switch {
	case e.Is("none"):
		return false
	case e.Type.Base == rd.Bool:
		return !matters || p.truth(e)
	case e.Type.Base == rd.Enumerated:
		return p.member(e) != nil
	case e.Op == rd.OpWord && !strings.Contains(e.Text, "#"):
		return true
	}
	return !matters && !p.optional[p.key(e)] || p.pick("has "+p.key(e), 2) == 0
}

// member returns the state, or the value of an enumeration, that e has.
func (p *path) member(e *rd.Expr) *rd.Thing {
	if e.Op == rd.OpRef && (e.Thing.Kind == rd.Value || e.Thing.Kind == rd.State) {
		return e.Thing
	}
	all := e.Type.Of.All(rd.Value, rd.State)
	if p.optional[p.key(e)] {
		all = append(all, nil)
	}
	return all[p.pick(p.key(e), len(all))]
}

func (p *path) compare(a, b *rd.Expr) (order int, comparable bool) {
	if !p.present(a, false) || !p.present(b, false) {
		return 0, false
	}
	count := func(e *rd.Expr) (int, bool) {
		if e.Is("len") {
			return p.pick(p.key(e), 3), true
		}
		n, err := strconv.Atoi(e.Text)
		return n, err == nil
	}
	switch x, y := p.key(a), p.key(b); {
	case a.Type.Base == rd.Enumerated:
		return int(truth(p.member(a) != p.member(b))), true
	case a.Type.Base == rd.Bool:
		return int(truth(p.truth(a) != p.truth(b))), true
	case x == y:
		return 0, true
	case (a.Is("len") || a.Op == rd.OpWord) && (b.Is("0") || b.Is("1") || a.Op == rd.OpWord):
		if m, ok := count(a); ok {
			if n, ok := count(b); ok {
				return cmp.Compare(m, n), true
			}
		}
		fallthrough
	default:
		among := 3
		if a.Type.Base == rd.Identity || a.Type.Base == rd.Text {
			among = 2
		}
		return [...]int{0, 1, -1}[p.pick(min(x, y)+" against "+max(x, y), among)] * cmp.Compare(x, y), true
	}
}

func truth(b bool) int8 {
	if b {
		return 1
	}
	return 0
}

// chosen stands, among the conditions around a step, for a "may".
var chosen = rd.Word("the host chooses", rd.Bool)

// follow takes the steps that the answers lead to.
func (p *path) follow(steps []*rd.Step, under []*rd.Expr) {
	taken, failed := false, under
	for i, s := range steps {
		if s.Verb == rd.If {
			taken, failed = false, under
		}
		switch {
		case s.Verb == rd.If && p.isIdle(s) && (i == len(steps)-1 || steps[i+1].Verb != rd.Else && steps[i+1].Verb != rd.ElseIf):
			p.follow(s.Steps, under)
		case s.Verb == rd.If, s.Verb == rd.ElseIf, s.Verb == rd.Else:
			if !taken && p.holds(s.Value) {
				taken = true
				p.follow(s.Steps, slices.Concat(failed, s.Value.Split("&&")))
			}
			failed = slices.Concat(failed, rd.Not(s.Value).Split("&&"))
		case s.Verb == rd.May:
			key := "may"
			rd.Walk(s.Steps, func(s *rd.Step) {
				if key == "may" && s.Thing != nil && s.Verb != rd.Make {
					key += " " + s.Thing.From(nil)
				}
			})
			if p.choices[key] = s; p.pick(key, 2) == 0 {
				p.follow(s.Steps, append(slices.Clip(under), chosen))
			}
		default:
			p.take(s, under)
		}
	}
}

// isIdle reports whether a branch only stops a timer if it runs, or removes an
// entry if it is there.
func (p *path) isIdle(s *rd.Step) bool {
	if len(s.Steps) != 1 {
		return false
	}
	test, step := p.plain(s.Value), s.Steps[0]
	return test.Op == rd.OpRunning && step.Verb == rd.Stop && step.Thing == test.Thing && p.plain(step.Key).Equal(first(test.Args)) ||
		test.Is("contains") && step.Verb == rd.Remove && step.Thing == test.Args[0].Thing && p.plain(step.Value).Equal(test.Args[1])
}

func (p *path) take(s *rd.Step, under []*rd.Expr) {
	f := &fact{step: s, rule: p.rule, text: s.In(p.rule.Machine), under: under}
	if s.Verb == rd.Set {
		f.short = "set " + s.Thing.Name + " = " + s.Value.From(p.rule.Machine)
	}
	worded := func(write func(*rd.Expr) *rd.Expr) string {
		c := rd.Step{Verb: s.Verb, Thing: s.Thing, Key: write(s.Key), Value: write(s.Value)}
		if sign := map[rd.Verb]string{rd.Increment: "+", rd.Decrement: "-"}[s.Verb]; sign != "" {
			c.Verb, c.Value = rd.Store, write(rd.Binary(rd.Ref(s.Thing), sign, rd.Number(1)))
		} else if s.Verb == rd.Store && (s.Value.Is("none") || s.Value.Is("false")) {
			c.Verb, c.Value = rd.Clear, nil
		}
		for _, a := range s.Entry {
			if !a.Value.Is("none") {
				c.Entry = append(c.Entry, rd.Assignment{Field: a.Field, Value: write(a.Value)})
			}
		}
		slices.SortFunc(c.Entry, func(a, b rd.Assignment) int { return strings.Compare(a.Field.Name, b.Field.Name) })
		return c.In(p.rule.Machine)
	}
	if s.Verb == rd.Generate || s.Builds {
		p.facts = append(p.facts, &fact{step: s, rule: p.rule, text: "generate " + s.Thing.Name, plain: "generate " + s.Thing.Name, deep: "generate " + s.Thing.Name, under: under})
	}
	building := p.building
	p.building = true
	p.follow(s.Steps, under)
	if p.building = building; building && s.Verb == rd.Make { // it only gets the value of a field
		return
	}
	f.plain, f.deep = worded(p.plain), worded(p.deep)
	switch s.Verb {
	case rd.Enter, rd.Remain:
		p.state, p.entered = cmp.Or(s.Thing, p.state), f
		return
	case rd.Generate, rd.Nothing:
		return
	case rd.Store, rd.Set:
		if value := p.deep(s.Value); s.Verb == rd.Store || s.Thing.Owner != p.upon.Thing {
			if p.values[s.Thing] = value; value.Is("none") && s.Thing.Type.Base == rd.Bool {
				p.values[s.Thing] = rd.Word("false", rd.Bool)
			}
		}
		if s.Verb == rd.Set && (s.Value.Is("none") || s.Value.Is("false")) { // as if it were left out
			return
		}
	case rd.Increment, rd.Decrement:
		p.values[s.Thing] = p.deep(rd.Binary(rd.Ref(s.Thing), map[rd.Verb]string{rd.Increment: "+", rd.Decrement: "-"}[s.Verb], rd.Number(1)))
	case rd.Start, rd.Restart, rd.Stop:
		if s.Key == nil || s.Verb != rd.Stop {
			p.values[s.Thing] = rd.Word(strconv.FormatBool(s.Verb != rd.Stop), rd.Bool)
		}
	case rd.Clear, rd.Draw, rd.Make, rd.Add, rd.Remove:
		value := &rd.Expr{Text: fmt.Sprintf("%s#%s", p.key(p.deep(rd.Ref(s.Thing))), f.plain), Type: s.Thing.Type}
		if s.Verb == rd.Clear && s.Thing.Type.Base != rd.List {
			value = cmp.Or(map[rd.Base]*rd.Expr{rd.Int: rd.Number(0)}[s.Thing.Type.Base], rd.None())
		}
		p.values[s.Thing] = value
	}
	p.facts = append(p.facts, f)
}

// sorted returns the facts, with those whose order says nothing in one order: the
// fields of a message and, with stops, timers that are stopped together.
func (p *path) sorted(stops bool) []*fact {
	for i := 0; i < len(p.facts); i++ {
		verb, end := p.facts[i].step.Verb, i
		for end < len(p.facts) && p.facts[end].step.Verb == verb && (verb == rd.Set || verb == rd.Stop && stops) {
			end++
		}
		slices.SortStableFunc(p.facts[i:end], func(a, b *fact) int { return strings.Compare(a.step.Thing.Name, b.step.Thing.Name) })
		i = max(i, end-1)
	}
	return p.facts
}
