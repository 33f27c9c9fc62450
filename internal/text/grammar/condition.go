package grammar

import (
	"slices"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/text/wordpattern"
)

var (
	ifWord     = wordpattern.Must("if")
	configured = wordpattern.Must("* is configured (that|so that|such that) *")
	beingSet   = wordpattern.Must(`(is|are) (required|enabled|true|set to "true|set to true)`)
	beingUnset = wordpattern.Must(`(is|are) (not required|not enabled|disabled|false|set to "false|set to false|not set to "true)`)
	beingRole  = wordpattern.Must("* is *")
	notRole    = wordpattern.Must("* is not *")
	running    = wordpattern.Must("* is [already|still] running")
	notRunning = wordpattern.Must("* is not [already|yet] running")
	present    = wordpattern.Must("* is (stored|present)")
	absent     = wordpattern.Must("* is (not stored|not present|absent)")
	empty      = wordpattern.Must("* is empty")
	notEmpty   = wordpattern.Must("* is not empty")
	member     = wordpattern.Must("* is in *")
	notMember  = wordpattern.Must("* is not in *")
)

var relations = []struct {
	op      model.Op
	pattern wordpattern.Pattern
}{
	{model.OpEq, wordpattern.Must("* ((matches|matching|that matches) [with]|equals|is|[is] (equal to|same as|set to)) *|same * as *")},
	{model.OpNe, wordpattern.Must("* ((does not match|not matching|that does not match) [with]|does not equal|differs from|is not|[is] (not equal to|not same as|not set to|different from|different than|other than)) *|different * (from|than) *")},
	{model.OpLt, wordpattern.Must("* ([is] ((less|lower|smaller) than|below)|has not [yet] reached) *")},
	{model.OpLe, wordpattern.Must("* ([is] ((less|lower|smaller) than or equal to|at most|not greater than)|does not exceed) *")},
	{model.OpGt, wordpattern.Must("* ([is] ((greater|higher|more) than|above)|exceeds) *")},
	{model.OpGe, wordpattern.Must("* ([is] ((greater|higher|more) than or equal to|equal to or greater than|at least|not less than)|has reached) *")},
}

// maxParts bounds the tests in one condition.
const maxParts = 8

// condition reads tests joined all by "and" or all by "or". English does not say
// how the two group when they are mixed.
func (r *reader) condition(ws wordpattern.Words) *model.Expr {
	for _, join := range []struct {
		word string
		op   model.Op
	}{{"and", model.OpAnd}, {"or", model.OpOr}} {
		var e *model.Expr
		for rest, parts := ws, 0; parts < maxParts; parts++ {
			var next *model.Expr
			if next, rest = r.firstTest(rest, join.word); next == nil {
				break
			}
			if e != nil {
				next = test(join.op, e, next)
			}
			if e = next; len(rest) == 0 {
				return e
			}
		}
	}
	return nil
}

// firstTest reads the longest test that ends ws or stands before a joining word.
func (r *reader) firstTest(ws wordpattern.Words, join string) (e *model.Expr, rest wordpattern.Words) {
	ws, _ = ifWord.Cut(ws)
	for end := len(ws); end > 0; end-- {
		if end == len(ws) || ws[end].Key == join && end+1 < len(ws) {
			if e := r.test(ws[:end]); e != nil {
				return e, ws[min(end+1, len(ws)):]
			}
		}
	}
	return nil, nil
}

func (r *reader) test(ws wordpattern.Words) *model.Expr {
	if states := r.facts[ws.Key()]; states != nil {
		for _, s := range r.rule.In {
			if !slices.Contains(states, s) {
				r.explain("the table says that this holds in %s, but not whether it does in %s", states[0].Name, s.Name)
				return nil
			}
		}
		return truth
	}
	if e := r.setting(ws); e != nil {
		return e
	}
	for p := range configured.Matches(ws) {
		if role, ok := r.actor(p[0]); ok {
			if e := r.setting(p[1]); e != nil {
				return And(role, e)
			}
		}
	}
	for _, form := range []struct {
		yes, no wordpattern.Pattern
		read    func([]wordpattern.Words) *model.Expr
	}{
		{running, notRunning, r.isRunning}, {beingRole, notRole, r.hasRole},
		{present, absent, r.isPresent}, {empty, notEmpty, r.isEmpty}, {member, notMember, r.isMember},
	} {
		for p := range form.yes.Matches(ws) {
			if e := form.read(p); e != nil {
				return e
			}
		}
		for p := range form.no.Matches(ws) {
			if e := form.read(p); e != nil {
				return Not(e)
			}
		}
	}
	for _, rel := range relations {
		for p := range rel.pattern.Matches(ws) {
			if e := r.comparison(rel.op, p[0], p[1]); e != nil {
				return e
			}
		}
	}
	return nil
}

// setting reads a bool's wording, alone or with "is required" or the like
// somewhere in it.
func (r *reader) setting(ws wordpattern.Words) *model.Expr {
	if e := r.truthOf(ws); e != nil {
		return e
	}
	for i := 1; i < len(ws); i++ {
		rest, set := beingSet.Cut(ws[i:])
		unset := false
		if !set {
			rest, unset = beingUnset.Cut(ws[i:])
		}
		if set || unset {
			e := r.truthOf(slices.Concat(ws[:i], rest))
			if e != nil && unset {
				return Not(e)
			}
			return e
		}
	}
	return nil
}

func (r *reader) isRunning(p []wordpattern.Words) *model.Expr {
	if t := r.timer(p[0]); t != nil {
		return &model.Expr{Op: model.OpRunning, Type: boolType, Timer: t}
	}
	return nil
}

func (r *reader) hasRole(p []wordpattern.Words) *model.Expr {
	if r.subjects[p[0].Key()] {
		return r.truthOf(p[1])
	}
	return nil
}

func (r *reader) isPresent(p []wordpattern.Words) *model.Expr {
	if e := r.operand(p[0]); e != nil && e.Type.Optional() {
		return test(model.OpHas, e)
	}
	return nil
}

func (r *reader) isEmpty(p []wordpattern.Words) *model.Expr {
	if e := r.operand(p[0]); e != nil && e.Type.Element().Kind != model.Invalid {
		return test(model.OpEq, &model.Expr{Op: model.OpLen, Type: intType, Args: []*model.Expr{e}}, integer(0))
	}
	return nil
}

func (r *reader) isMember(p []wordpattern.Words) *model.Expr {
	if c := r.operand(p[1]); c != nil && c.Type.Element().Kind != model.Invalid {
		if e := r.value(p[0], c.Type.Element()); e != nil {
			return test(model.OpContains, c, e)
		}
	}
	return nil
}

func (r *reader) comparison(op model.Op, left, right wordpattern.Words) *model.Expr {
	a := r.operand(left)
	if a == nil || a.Type.Kind == model.Opaque || op > model.OpNe && a.Type != intType {
		return nil
	}
	b := r.value(right, a.Type)
	if b == nil && a.Var != nil && a.Var.Kind == model.Stored && a.Type == intType && limitTerm.Is(right) {
		b = variable(r.limit(a.Var))
	}
	switch {
	case b == nil || a.String() == b.String():
		return nil
	case b.Op == model.OpField && a.Op != model.OpField: // one order, whichever the sentence has
		return test(mirrored[op], b, a)
	}
	return test(op, a, b)
}
