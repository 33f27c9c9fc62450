package grammar

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	rd "example.com/shall/internal/text/reading"
	"example.com/shall/internal/text/wordpattern"
)

// This file reads noun phrases. Each is read for a thing that is to take its
// value, whose type settles what a literal means, and which takes on the value's
// type if it has none.

var (
	valueOf    = must("value (of|in)")
	utcNow     = must("current [utc] time [in seconds since midnight utc of january 1 1970 [GLOSS]]")
	coded      = must("[value] [cause] [#] * [GLOSS]")
	configured = must("[* as configured in * in] SETTING")
)

// value reads a noun phrase. With host, one that names nothing of the machine's
// becomes a value that the host gives.
func (r *reader) value(ws words, want *rd.Thing, host bool) *rd.Expr {
	if len(ws) == 0 || r.tired() {
		return nil
	}
	e := r.exactValue(ws, want)
	if r.ofQueue(want) && r.attribute(ws) == rd.Int && r.listIn(nil) != nil { // that of the entry, not of the message
		e = nil
	}
	if e == nil || e.Loose {
		e = cmp.Or(r.claimedValue(ws, want), e, r.attributeOf(ws, want))
	}
	switch {
	case e != nil && r.fit(e, want, ws):
		return e
	case host && (e == nil || e.Loose):
		return r.hostValue(ws, want)
	}
	return nil
}

func (r *reader) exactValue(ws words, want *rd.Thing) *rd.Expr {
	if p, ok := configured.Match(ws); ok {
		return rd.Ref(r.thing(p[2]))
	}
	bare := valueOf.Trim(ws)
	if e := r.literal(ws, want); e != nil {
		return e
	}
	if utcNow.Is(ws) {
		return rd.Word("now", rd.Time)
	}
	if rest := associatedWord.Trim(bare); len(rest) == 1 && rest[0].Class == counterWord {
		return rd.Ref(r.thing(rest))
	}
	if t := r.readStored(ws); t != nil {
		return rd.Ref(t)
	}
	if e := r.foreign(bare, want); e != nil || storedWord.Is(bare[:min(1, len(bare))]) {
		return e
	}
	// Without "stored", a name must be whole. Capitals make it a field's.
	if len(bare) > 1 && !slices.ContainsFunc(bare, func(w word) bool { return w.Text() == strings.ToLower(w.Text()) }) {
		if e := r.field(bare, false); e != nil {
			return e
		}
	}
	if t := r.stored(bare, exactly); t != nil && !bare.Has("field") {
		return rd.Ref(t)
	}
	if t := r.stored(bare, faintly); t != nil && (bare.Has("associated") || t.Type.Base == rd.Identity && r.isIdentityOf(bare)) {
		return rd.Ref(t)
	}
	return r.field(bare, true)
}

var (
	associatedWord = must("associated")
	heldElsewhere  = must("stored * associated with * state machine")
)

// foreign returns the question that stands for a value of a machine outside the table.
func (r *reader) foreign(ws words, want *rd.Thing) *rd.Expr {
	p, ok := heldElsewhere.Match(ws)
	if !ok || r.machineNamed(p[1]) != nil || !isPlain(p[0]) || !isPlain(p[1]) || guess(p[0]) == rd.Time || guess(p[0]) == rd.Opaque {
		return nil
	}
	for _, name := range []words{ws, ws[1:], p[0]} {
		if t := r.claimed(name, rd.Question, rd.Term, rd.Config); t != nil {
			return rd.Ref(t)
		}
	}
	return rd.Ref(r.intern(r.m.Machine, rd.Question, ws.Key(), ws.Text(), rd.Type{Base: cmp.Or(want.Type.Base, guess(p[0]), rd.Bool), Of: want.Type.Of}))
}

// literal reads a truth value, a number, or one of an enumeration's values.
func (r *reader) literal(ws words, want *rd.Thing) *rd.Expr {
	if key := ws.Key(); key == "true" || key == "false" {
		return rd.Word(key, rd.Bool)
	}
	for p := range coded.Matches(ws) {
		if n := number(p[0]); n != nil && (p[1] == nil || !qualifies(p[1][0])) {
			return r.code(n, want)
		}
	}
	quoted := len(ws) > 0 && ws[0].Open && ws[len(ws)-1].Close
	find := func(enum *rd.Thing) *rd.Thing {
		return cmp.Or(enum.First(func(v *rd.Thing) bool { return r.wordingsOf(v).has(ws) }),
			enum.First(func(v *rd.Thing) bool { return v.Given && messageKey(plainWords(v.Name)) == messageKey(ws) }))
	}
	if want.Type.Base == rd.Enumerated {
		if v := find(want.Type.Of); v != nil {
			return rd.Ref(v)
		}
	}
	if !quoted || slices.ContainsFunc(ws, func(w word) bool { return w.IsName() || w.Key == "or" }) {
		return nil
	}
	enum := want.Type.Of
	switch {
	case want.Type.Base == rd.Unknown:
		for _, t := range r.Shared {
			if t.Kind == rd.Enum && find(t) != nil {
				return rd.Ref(find(t))
			}
		}
		if want.Title == "" || r.pass == 0 { // a field may yet give the type
			return nil
		}
		enum = &rd.Thing{Kind: rd.Enum, Title: want.Title, Key: "type " + want.Title}
		r.share(enum)
	case want.Type.Base != rd.Enumerated:
		return nil
	case enum.Declared():
		r.explain(rd.CauseName, "type %s has no value %q", enum.Name, ws.Text())
		return nil
	}
	return rd.Ref(enum.Add(&rd.Thing{Kind: rd.Value, Title: ws.Text(), Key: ws.Key(), Code: len(enum.Members) + 1}))
}

// code returns what a number means in a field.
func (r *reader) code(n *rd.Expr, want *rd.Thing) *rd.Expr {
	code, _ := strconv.Atoi(n.Text)
	switch want.Type.Base {
	case rd.Bool:
		if code <= 1 {
			return rd.Word(strconv.FormatBool(code == 1), rd.Bool)
		}
	case rd.Enumerated:
		if v := want.Type.Of.First(func(v *rd.Thing) bool { return v.Code == code }); v != nil {
			return rd.Ref(v)
		}
		r.explain(rd.CauseName, "type %s has no value with the code %d", want.Type.Of.Name, code)
		return nil
	}
	return n
}

// fit reports whether a thing can take a value. Either takes the other's type if
// it has none.
func (r *reader) fit(e *rd.Expr, want *rd.Thing, said words) bool {
	switch {
	case e.Is("none"), e.Type == want.Type:
	case e.Type.Base == rd.Unknown && e.Thing != nil:
		e.Type, e.Thing.Type = want.Type, want.Type
	case want.Type.Base == rd.Unknown:
		want.Type = e.Type
	default:
		if !e.Loose {
			r.explain(rd.CauseName, "%q is %s, where %s is needed", said.Text(), e.Type.Base, want.Type.Base)
		}
		return false
	}
	return true
}

// claimedValue returns the declaration of the table that has just these words.
func (r *reader) claimedValue(ws words, want *rd.Thing) *rd.Expr {
	for _, said := range []words{ws, indicated.Trim(ws), valueOf.Trim(ws)} {
		for _, in := range slices.Concat(r.triggers(rd.Input), r.triggers(rd.Signal)) {
			if arg := in.First(func(t *rd.Thing) bool { return t.Given && r.wordingsOf(t).has(said) }); arg != nil {
				return rd.Ref(arg)
			}
		}
		if t := cmp.Or(r.claimed(said, rd.Term, rd.Question, rd.Config), r.claimed(said, rd.Stored)); t != nil && t != want {
			if t.Kind == rd.Stored && t.Type.Base == rd.Opaque {
				return loosely(rd.Ref(t), ws)
			}
			return rd.Ref(t)
		}
	}
	return nil
}

var indicated = must("indicated")

// hostValue declares the value that some words describe. What is the same for
// an actor's life is config; what comes with the user's request is a value of that
// input; the rest is a question.
func (r *reader) hostValue(ws words, want *rd.Thing) *rd.Expr {
	if e := r.claimedValue(ws, want); e != nil && r.fit(e, want, ws) {
		return e
	}
	if !isHostText(ws) || ws.Has(counterWord, stateWord, settingWord) || speaksOfStored(ws) || ws[0].Open && ws[len(ws)-1].Close && want.Type.Base == rd.Enumerated || number(ws) != nil {
		return nil
	}
	if storedWord.Is(ws[:1]) || want.Kind == rd.Field && want.Type.Base != rd.Opaque && ws.At(0) != "own" && r.storedIn(ws) != nil {
		return nil
	}
	if want.Type.Base == rd.Unknown && (r.pass > 0 || want.Kind != rd.Stored) {
		want.Type.Base = cmp.Or(guess(plainWords(want.Title)), guess(ws), rd.Opaque)
	}
	ws = indicated.Trim(ws)
	owner, kind, in := r.m.Machine, rd.Question, only(r.triggers(rd.Input))
	switch base := want.Type.Base; {
	case len(ws) == 0, base == rd.Time, base == rd.List:
		return nil
	case ws.At(0) == "own", ws.Has("corresponding"), base == rd.Duration, base == rd.Token, base == rd.SSRC, base == rd.Text && want.Kind != rd.Field:
		kind = rd.Config
	case in != nil && !in.Given && (base == rd.Identity && want.Kind == rd.Stored || ws.Has("requested")):
		owner, kind = in, rd.Argument
	}
	return rd.Ref(r.intern(owner, kind, strings.Join(without(keys(ws), r.m.mute), " "), ws.Text(), want.Type))
}

// guess returns the type that a name suggests.
func guess(ws words) rd.Base {
	said := keys(ws)
	has := func(list string) bool {
		return slices.ContainsFunc(strings.Fields(list), func(w string) bool { return slices.Contains(said, w) })
	}
	switch {
	case has("list sdp location info body"):
		return rd.Opaque
	case has("ssrc"):
		return rd.SSRC
	case has("time"):
		return rd.Time
	case has("interval duration"):
		return rd.Duration
	case has("priority position sequence messagesequencenumber"):
		return rd.Int
	case has("name phrase alias") || has("group") && has("id identity identifier"):
		return rd.Text
	case has("identifier number"):
		return rd.Token
	case has("id identity user caller callee arbitrator"):
		return rd.Identity
	}
	return rd.Unknown
}

// loosely marks an expression as the grammar's choice among the meanings of some words.
func loosely(e *rd.Expr, ws words) *rd.Expr {
	if e == nil {
		return nil
	}
	loose := *e
	loose.Loose, loose.Words = true, ws.Text()
	return &loose
}

// isHostText reports whether words can stand for the host's business: they
// are one phrase, and hide no other action or condition.
func isHostText(ws words) bool {
	for i, w := range ws {
		if w.Class == badWord || w.Class == itemsWord || w.Key == "." || w.Key == "otherwise" || w.Key == "shall" || isModal(ws, i) ||
			i > 1 && w.Key == "and" && boundary(ws, i) > 0 && !nounsToo[ws.At(i+1)] || w.Class == wordpattern.Gloss && strings.Contains(w.Key, "shall") {
			return false
		}
	}
	return len(ws) > 0
}

var identityOf = must("[user] (id|identity) of *")

// isIdentityOf reports whether the words are "the identity of" one who is stored
// under more than a bare noun.
func (r *reader) isIdentityOf(ws words) bool {
	p, ok := identityOf.Match(ws)
	return ok && len(p[0]) > 1 && !r.isSomeone(p[0])
}
