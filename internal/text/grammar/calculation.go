package grammar

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// calculation is a clause that says how long a timer runs.
type calculation struct {
	clause, title string
	timer         *rd.Thing
	formula       words
	letters       map[string]words // what each letter of the formula stands for
	random        string           // the letter of a number drawn between 0 and 1
	sentences     []*rd.Sentence
	part          *part
	unread        bool
}

var (
	asFollows = must("[*] [shall] set TIMER as follows")
	equation  = must("TIMER = * [seconds] [where]")
	letterIs  = must("* = *")
	drawnAs   = must("shall generate random number * with uniform distribution between 0 and 1")
	unlessNot = must("* if MESSAGE was not received [that caused this * to be invoked]")
)

// calculation reads a clause that is one, and does nothing with any other.
func (r *reader) calculation(c outline.Clause) {
	var lines []outline.Step
	var gather func(steps []outline.Step)
	gather = func(steps []outline.Step) {
		for _, s := range steps {
			lines = append(lines, s)
			gather(s.Steps)
		}
	}
	p := only(c.Procedures)
	gather(p.Steps)
	if len(lines) == 0 || len(c.Stray) > 0 || !strings.HasPrefix(p.Opening.Text, "The ") ||
		!strings.Contains(c.Title, "alculation") && !slices.ContainsFunc(lines, func(s outline.Step) bool { return strings.Contains(s.Text, " = ") }) {
		return
	}
	calc := &calculation{clause: c.Number, title: c.Title, letters: map[string]words{}, part: r.m}
	r.calculations[c.Number] = calc
	r.scope = scope{rule: &rd.Rule{Place: rd.Place{Clause: c.Number, Line: c.Line}, Heading: c.Title, Machine: r.m.Machine}}
	announced := 0
	for i, s := range append([]outline.Step{p.Opening}, lines...) {
		said := r.begin(c.Number, s, i > 0)
		ws, class := trimEnd(r.lexItem(s)), rd.Read
		timer := func(name words) {
			if calc.timer = cmp.Or(calc.timer, r.thing(name)); calc.timer != r.thing(name) {
				class = rd.NotRead
			}
		}
		if p, ok := asFollows.Match(ws); ok && ws.Has("shall") && (p[0].Key() == "shall" || p[0] == nil || r.m.isSubject(p[0])) {
			timer(p[1])
			announced++
		} else if p, ok := equation.Match(ws); ok && calc.formula == nil {
			timer(p[0])
			calc.formula = p[1]
		} else if p, ok := drawnAs.Match(ws); ok && len(p[0]) == 1 {
			calc.random = p[0].Key()
		} else if p, ok := letterIs.Match(ws); ok && len(p[0]) == 1 && calc.letters[p[0].Key()] == nil {
			calc.letters[p[0].Key()] = p[1]
		} else if i > 0 || !r.m.isSubject(ws) {
			class = rd.NotRead
		}
		r.settle(said, class)
		calc.sentences, calc.unread = append(calc.sentences, said), calc.unread || class == rd.NotRead
	}
	var term *rd.Expr
	if calc.formula != nil && !calc.unread && announced == 1 {
		term = r.calculated(calc, calc.timer, nil)
	}
	if term != nil {
		for _, s := range calc.sentences {
			s.Rule, s.Term = nil, term.Thing
		}
		return
	}
	calc.unread, r.Rules = true, append(r.Rules, r.rule)
	for _, s := range calc.sentences {
		s.Class, s.Cause, s.Why = rd.NotRead, rd.CauseStep, cmp.Or(s.Why, "it is part of a calculation that import cannot follow")
		r.rule.Unread = append(r.rule.Unread, rd.Unread{Place: s.Place, Text: s.Text, Cause: s.Cause, Why: s.Why})
	}
}

// duration reads "with the value as specified in" a clause. Using may say which
// value to calculate it from.
func (r *reader) duration(timer *rd.Thing, cite string, using words) *rd.Expr {
	clause := citedClause(cite)
	if c := r.calculations[clause]; c != nil && !c.unread {
		return r.calculated(c, timer, using)
	} else if c != nil {
		r.explain(rd.CausePart, "the calculation of clause %s is unread", clause)
		return nil
	}
	var terms []*rd.Thing // the table has the calculation, where the text is only a part
	for _, t := range slices.Concat(r.reach(rd.Term)...) {
		if t.Given && t.Place.Clause == clause && clause != "" {
			terms = append(terms, t)
		}
	}
	// Of those that can be read here, one that reads the message goes first.
	terms = slices.DeleteFunc(terms, func(t *rd.Thing) bool {
		return t.Is.Any(func(e *rd.Expr) bool { return isField(e) && (len(using) > 0 || !r.atHand(e.Thing.Owner)) })
	})
	if i := slices.IndexFunc(terms, func(t *rd.Thing) bool { return t.Is.Any(isField) }); len(terms) > 0 {
		return rd.Ref(terms[max(i, 0)])
	}
	if len(using) > 0 {
		return nil
	}
	title := fmt.Sprintf("value of %s by %s", timer.Name, cite)
	return rd.Ref(r.intern(r.m.Machine, rd.Config, title, title, rd.Type{Base: rd.Duration}))
}

func isField(e *rd.Expr) bool { return e.Op == rd.OpRef && e.Thing.Kind == rd.Field }

// calculated returns the term for a calculation, with the values that the rule in
// hand has.
func (r *reader) calculated(c *calculation, timer *rd.Thing, using words) *rd.Expr {
	if c.unread {
		return nil
	}
	if timer != c.timer {
		r.explain(rd.CauseName, "clause %s calculates %s, not %s", c.clause, c.timer.Name, timer.Name)
		return nil
	}
	var chosen *rd.Expr
	if len(using) > 0 {
		said, ok := usingWord.Cut(r.lex(using[0].Inside()))
		if chosen = r.value(said, &rd.Thing{}, false); !ok || chosen == nil {
			return nil
		}
	}
	at := func(x int64) *rd.Expr {
		f := formula{reader: r, calculation: c, rest: c.formula, x: big.NewRat(x, 1), chosen: chosen, used: map[string]bool{}}
		a, ok := f.sum()
		if !ok || len(f.rest) > 0 || len(f.used) < len(c.letters)+min(1, len(c.random)) || f.chosen != nil {
			return nil
		}
		return a.expr()
	}
	e, high := at(0), at(1)
	if e == nil || high == nil {
		return nil
	}
	if c.random != "" {
		e = rd.Binary(e, "to", high)
	}
	for _, t := range c.part.Machine.All(rd.Term) {
		if t.Place.Clause == c.clause && t.Is.Equal(e) {
			return rd.Ref(t)
		}
	}
	key, choices := "term "+c.clause, []string(nil)
	for _, ws := range c.letters {
		if ws.Has(messageWord) {
			choices = append(choices, ws.Text())
		}
	}
	slices.Sort(choices)
	e.Walk(func(e *rd.Expr) {
		if isField(e) {
			key += " " + e.Thing.Owner.Title
		}
	})
	return rd.Ref(c.part.Machine.Add(&rd.Thing{Kind: rd.Term, Title: c.title, Key: key, Is: e, Choice: strings.Join(choices, "; "), Type: rd.Type{Base: rd.Duration}, Place: rd.Place{Clause: c.clause}}))
}

var usingWord = must("using")

// amount is a number of seconds, or a multiple of a value.
type amount struct {
	factor *big.Rat
	of     *rd.Expr
}

func (a amount) expr() *rd.Expr {
	n, d, e := int(a.factor.Num().Int64()), int(a.factor.Denom().Int64()), a.of
	switch {
	case n < 0:
		return nil
	case e == nil:
		e = rd.Word(fmt.Sprint(n, "s"), rd.Duration)
	case n != 1:
		e = rd.Binary(e, "*", rd.Number(n))
	}
	if d != 1 {
		e = rd.Binary(e, "/", rd.Number(d))
	}
	return e
}

// formula reads arithmetic, with one value for the random number.
type formula struct {
	*reader
	*calculation
	rest   words
	x      *big.Rat
	chosen *rd.Expr // until a letter has taken it
	used   map[string]bool
}

func (f *formula) sum() (amount, bool) {
	a, ok := f.product()
	for ok && (f.rest.At(0) == "+" || f.rest.At(0) == "-" || f.rest.At(0) == "–") {
		operator := strings.Replace(f.rest.At(0), "–", "-", 1)
		f.rest = f.rest[1:]
		var b amount
		switch b, ok = f.product(); {
		case !ok:
		case a.of != nil || b.of != nil:
			if ok = a.expr() != nil && b.expr() != nil; ok {
				a = amount{big.NewRat(1, 1), rd.Binary(a.expr(), operator, b.expr())}
			}
		case operator == "+":
			a.factor = new(big.Rat).Add(a.factor, b.factor)
		default:
			a.factor = new(big.Rat).Sub(a.factor, b.factor)
		}
	}
	return a, ok
}

func (f *formula) product() (amount, bool) {
	a, ok := f.operand()
	for ok && (f.rest.At(0) == "*" || f.rest.At(0) == "/") {
		divides := f.rest.At(0) == "/"
		f.rest = f.rest[1:]
		var b amount
		if b, ok = f.operand(); !ok || b.of != nil && (a.of != nil || divides) || divides && b.factor.Sign() == 0 {
			return a, false
		}
		if divides {
			b.factor = new(big.Rat).Inv(b.factor)
		}
		a = amount{new(big.Rat).Mul(a.factor, b.factor), cmp.Or(a.of, b.of)}
	}
	return a, ok
}

func (f *formula) operand() (amount, bool) {
	if len(f.rest) == 0 {
		return amount{}, false
	}
	w := f.rest[0]
	if w.Class == "GLOSS" {
		after := f.rest[1:]
		f.rest = f.lex(w.Inside())
		a, ok := f.sum()
		ok, f.rest = ok && len(f.rest) == 0, after
		return a, ok
	}
	end := f.rest.Index("+", "-", "–", "*", "/")
	if end < 0 {
		end = len(f.rest)
	}
	ws := f.rest[:end]
	f.rest = f.rest[end:]
	if n, ok := new(big.Rat).SetString(ws.Key()); ok && len(ws.Key()) < 7 && !strings.Contains(ws.Key(), "e") {
		return amount{factor: n}, true
	}
	if key := ws.Key(); key == f.random && key != "" {
		f.used[key] = true
		return amount{factor: f.x}, true
	} else if f.letters[key] != nil {
		f.used[key], ws = true, f.letters[key]
	}
	e := f.quantity(ws)
	return amount{big.NewRat(1, 1), e}, e != nil
}

// quantity reads a time or a duration. Of several, it is the first that the rule in
// hand has; if it has none, the stored value of that name.
func (f *formula) quantity(ws words) *rd.Expr {
	if p, ok := unlessNot.Match(ws); ok {
		ws = p[0]
	}
	var all []*rd.Expr
	var kept *rd.Thing
	for len(ws) > 0 {
		one := ws
		if ws = nil; one.Has("or") {
			one, ws = one[:one.Index("or")], one[one.Index("or")+1:]
		}
		if m, name := f.cutMessage(one); m != nil {
			if kept = f.stored(fieldWord.TrimEnd(name), exactly); kept == nil {
				return nil
			}
			if !f.isReceived(m) {
				continue
			}
		}
		e := f.value(one, &rd.Thing{}, false)
		if e != nil && e.Type.Base == rd.Unknown && e.Thing != nil && e.Thing.Kind == rd.Config {
			e.Type.Base, e.Thing.Type.Base = rd.Duration, rd.Duration
		}
		if e == nil || e.Type.Base != rd.Duration && e.Type.Base != rd.Time {
			return nil
		}
		all = append(all, e)
	}
	if kept != nil {
		all = append(all, rd.Ref(kept))
	}
	if i := slices.IndexFunc(all, f.chosen.Equal); i >= 0 {
		f.chosen = nil
		return all[i]
	}
	return first(all)
}
