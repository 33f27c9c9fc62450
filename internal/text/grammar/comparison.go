package grammar

import (
	"slices"

	rd "example.com/shall/internal/text/reading"
)

// relations are tried in this order, so that "not" and "or equal to" are never left
// to a noun phrase.
var relations = []struct {
	operator string
	pattern  pattern
}{
	{"!=", must("(does not (match|equal)|not matching|that does not match) [with]|differs from|[is|being] (not (equal to|same as|set to)|different (from|than)|other than)|is not")},
	{"<=", must("[is|being] ((less|lower|smaller) (than or equal to|or same as)|at most|not greater than)|does not exceed")},
	{">=", must("[is|being] ((greater|higher|more) than or equal to|equal to or greater than|at least|not less than)|(has|is) reached|reaches")},
	{"<", must("[is|being] ((less|lower|smaller) than|below)|(has|is) not [yet] reached")},
	{">", must("[is|being] ((greater|higher|more) than|above)|exceeds")},
	{"==", must("(matches|matching|that matches) [with]|equals|[is|being] (equal to|same as|set to|set as)|is|being")},
}

var (
	sameAs     = must("same * [as *]|different * (from|than) *")
	atLowest   = must("[value of] COUNTER ((has|is) [not] reached|reaches) [its|it] lower limit")
	isMore     = must("* is (higher|lower|same)")
	upperLimit = must("[its|it|value] [configured] ([upper] limit|upper|maximum [value]) [(of|for) COUNTER]")
	eitherWord = must("either")
	orWith     = must("* or [with] *")
	fieldWith  = must("* field with *")
)

// comparison reads two noun phrases and what stands between them.
func (r *reader) comparison(ws words) *rd.Expr {
	if p, ok := sameAs.Match(ws); ok {
		if e := r.same(p[0], p[1]); e != nil {
			return negated(ws.At(0) == "different", e)
		}
	}
	if p, ok := atLowest.Match(ws); ok {
		return loosely(rd.Binary(rd.Ref(r.thing(p[0])), map[bool]string{false: "<=", true: ">"}[ws.Has("not")], rd.Number(0)), ws)
	}
	if p, ok := isMore.Match(ws); ok {
		if e := r.withOwn(p[0], map[string]string{"higher": ">", "lower": "<", "same": "=="}[ws.At(len(ws)-1)]); e != nil {
			return loosely(e, ws)
		}
	}
	if p, ok := fieldWith.Match(ws); ok { // "a Purpose field with the Purpose value set to 1"
		if e := r.comparison(p[1]); e != nil && e.Op == rd.OpBinary && e.Args[0].Equal(r.field(ws[:len(p[0])+1], false)) {
			return e
		}
	}
	for i := range ws {
		for _, relation := range relations {
			right, ok := relation.pattern.Cut(ws[i:])
			if !ok || len(right) == 0 {
				continue
			}
			left := ws[:i:i]
			// "X is "A" associated with that machine": the words belong to X.
			if at := right.Index("associated"); at > 0 && right[at-1].Close && ofMachine.Is(right[at:]) {
				left, right = slices.Concat(left, right[at:]), right[:at]
			}
			if e := r.compare(r.operand(left, right), relation.operator, right); e != nil {
				return e
			}
			break
		}
	}
	return nil
}

// operand reads the left side of a comparison. With no words, it is what the step
// in hand stores.
func (r *reader) operand(ws, other words) *rd.Expr {
	if s := r.subject(); len(ws) == 0 && s != nil && s.Verb == rd.Store {
		return rd.Ref(s.Thing)
	}
	want := &rd.Thing{}
	if key := other.Key(); key == "true" || key == "false" {
		want.Type.Base = rd.Bool
	}
	if r.literal(ws, &rd.Thing{}) != nil || r.isSomeone(ws) && r.attribute(ws) == rd.Unknown {
		return nil
	}
	about := r.about
	r.about = []*rd.Step{} // a message that is not at hand is the host's to know of
	defer func() { r.about = about }()
	if e := r.value(ws, want, false); !e.Is("none") {
		return e
	}
	return nil
}

// compare reads the right side of a comparison, which may give alternatives.
func (r *reader) compare(left *rd.Expr, operator string, ws words) *rd.Expr {
	if left == nil {
		return nil
	}
	if p, ok := upperLimit.Match(ws); ok && left.Op == rd.OpRef && left.Type.Base == rd.Int && left.Thing.Kind <= rd.Stored && (p[0] == nil || r.thing(p[0]) == left.Thing) {
		return rd.Binary(left, operator, rd.Ref(r.limit(left.Thing)))
	}
	if left.Op == rd.OpRef && left.Thing.Kind == rd.Field && ws.Key() == "stored value" { // of the same name
		if t := r.stored(plainWords(left.Thing.Title), exactly); t != nil && t.Type == left.Type {
			return relate(left, operator, rd.Ref(t))
		}
	}
	want := &rd.Thing{Type: left.Type}
	if left.Op == rd.OpRef && left.Type.Base == rd.Unknown {
		want = left.Thing
	}
	if right := r.value(ws, want, false); right != nil && !right.Is("none") && !right.Equal(left) {
		left.Type = want.Type
		return relate(left, operator, right)
	}
	if p, ok := orWith.Match(eitherWord.Trim(ws)); ok && (operator == "==" || operator == "!=") {
		if a, b := r.compare(left, "==", p[0]), r.compare(left, "==", p[1]); a != nil && b != nil {
			return negated(operator == "!=", rd.Or(a, b))
		}
	}
	return nil
}

func relate(left *rd.Expr, operator string, right *rd.Expr) *rd.Expr {
	ordered := []rd.Base{rd.Int, rd.Duration, rd.Time, rd.Token, rd.SSRC}
	switch {
	case operator != "==" && operator != "!=":
		if !slices.Contains(ordered, left.Type.Base) {
			return nil
		}
	case right.Is("true"), right.Is("false"):
		return negated(right.Is("false") != (operator == "!="), left)
	case left.Type.Base == rd.List, left.Type.Base == rd.Opaque: // only the host can look into the second
		return nil
	}
	return rd.Binary(left, operator, right)
}

// same reads "the same X [as Y]". With no Y, it is the stored value of that name.
func (r *reader) same(name, other words) *rd.Expr {
	if len(r.receives()) == 0 {
		return nil
	}
	left := r.field(name, true)
	if other != nil {
		return r.compare(left, "==", other)
	}
	if t := r.stored(fieldWord.TrimEnd(name), exactly); t != nil && left != nil && t.Type == left.Type {
		return rd.Binary(left, "==", rd.Ref(t))
	}
	return nil
}

// withOwn compares something of the message that came with the machine's own.
func (r *reader) withOwn(ws words, operator string) *rd.Expr {
	base := r.attribute(ws)
	left := r.of(r.sender(), base, &rd.Thing{})
	if p, ok := possesses.Match(ws); ok && request.Is(p[1]) {
		base, left = r.attribute(p[0]), r.attributeOf(ws, &rd.Thing{})
	}
	if base != rd.Int && base != rd.SSRC || left == nil {
		return nil
	}
	if own := r.of(&person{id: self()}, base, &rd.Thing{}); own != nil {
		return rd.Binary(left, operator, own)
	}
	return nil
}

func (r *reader) toLimit(counter words, operator string) *rd.Expr {
	c := r.thing(counter)
	return rd.Binary(rd.Ref(c), operator, rd.Ref(r.limit(c)))
}

// limit returns the upper limit of a counter.
func (r *reader) limit(c *rd.Thing) *rd.Thing {
	if c.Limit == nil {
		c.Limit = c.Owner.First(func(t *rd.Thing) bool { return t.Name == c.Name+"Limit" })
	}
	if c.Limit == nil {
		c.Limit = &rd.Thing{Kind: rd.Limit, Name: c.Name + "Limit", Type: c.Type}
		if c.Kind != rd.Counter {
			c.Limit.Kind, c.Limit.Title = rd.Config, "upper limit of "+c.Name
			c.Owner.Add(c.Limit)
		}
	}
	c.Limit.Owner = c.Owner
	return c.Limit
}
