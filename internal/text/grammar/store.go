package grammar

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	rd "example.com/shall/internal/text/reading"
)

var (
	counting     = must("(increment|increase|increments|decrement|decrease|decreases) [value of] COUNTER [value] [by *]")
	initializing = must("(initialize|initiate|reset|set) [value of] COUNTER [associated with TIMER] (to|with [value [set to|of]]) *")
	storingAs    = must("(store|set) * (as|in) *")
	settingTo    = must("(set|update|replace|reset|initialize) * (to|with|as|with value set to) *")
	drawing      = must("generate and store * as *")
	making       = must("(generate|create|select) * and store it as *")
	makingOne    = must("generate and store * [based on *]")
	randomness   = must("random number [with uniform distribution|uniformly distributed] between (0 and 65535|GLOSS)")
	clearing     = must("(clear|delete|erase|release) *|remove * from storage")
	indication   = must("indication (that|for) *")
	keeping      = must("(store|cache) * [(for later|to be able to|until) *]")
	storedWord   = must("stored|cached|store")
)

// storeAction reads a step that changes a counter or a stored value.
func (r *reader) storeAction(ws words) []*rd.Step {
	one := func(verb rd.Verb, t *rd.Thing, value *rd.Expr) []*rd.Step {
		return []*rd.Step{{Verb: verb, Thing: t, Value: value}}
	}
	if p, ok := counting.Match(ws); ok {
		c, verb, sign := r.thing(p[0]), rd.Increment, "+"
		if strings.HasPrefix(ws.At(0), "de") {
			verb, sign = rd.Decrement, "-"
		}
		switch by := number(p[1]); {
		case p[1] == nil || by.Is("1"):
			return one(verb, c, nil)
		case by != nil:
			return one(rd.Store, c, rd.Binary(rd.Ref(c), sign, by))
		}
		return nil
	}
	for p := range initializing.Matches(ws) {
		if n := number(p[2]); n != nil {
			if r.place(r.thing(p[0])); p[1] != nil {
				r.note("%s counts for %s.", r.thing(p[0]).Name, r.thing(p[1]).Name)
			}
			return one(rd.Store, r.thing(p[0]), n)
		}
	}
	if ws.Has(counterWord, badWord, stateWord, foreignWord) {
		return nil
	}
	if p, ok := indication.Match(ws[1:]); ok && isHostText(p[0]) && !p[0].Has("if", "unless") {
		switch ws.At(0) {
		case "store":
			return one(rd.Store, r.indication(ws[3:]), rd.Word("true", rd.Bool))
		case "remove", "clear", "delete":
			return one(rd.Clear, r.indication(ws[3:]), nil)
		}
	}
	if ws.At(0) == "store" && ws.At(1) == "that" && isHostText(ws[2:]) && !r.tests(ws[2:]) {
		return one(rd.Store, r.indication(ws[2:]), rd.Word("true", rd.Bool))
	}
	if steps := r.makeAction(ws); steps != nil {
		return steps
	}
	if p, ok := clearing.Match(ws); ok {
		if t := cmp.Or(r.stored(p[0], faintly), r.readStored(p[0])); t != nil && t.Kind == rd.Stored {
			return one(rd.Clear, t, nil)
		}
		if len(p[0]) == 1 && p[0][0].Class == listWord {
			return one(rd.Clear, r.thing(p[0]), nil)
		}
		return nil
	}
	// A name may hold "to" or "as", so one that is declared goes before a new one,
	// and a value that is known before one of the host's.
	for _, try := range []struct{ declare, host bool }{{false, false}, {false, true}, {true, false}, {true, true}} {
		assign := func(target, value words, mayDeclare bool) []*rd.Step {
			t := r.stored(target, faintly)
			if t == nil && try.declare && mayDeclare && r.isNewName(target) {
				t = &rd.Thing{Kind: rd.Stored, Title: target.Text()}
			}
			if t == nil || t.Kind != rd.Stored {
				return nil
			}
			e := r.value(value, t, try.host)
			if e != nil && e.Thing == t && !storedWord.Is(value[:1]) { // the one that came with the event
				e = r.hostValue(value, t)
			}
			if e == nil {
				return nil
			}
			if t.Owner == nil {
				typ := t.Type
				t = r.newStored(storedWord.Trim(target))
				t.Type = typ
			}
			return one(rd.Store, t, e)
		}
		for p := range settingTo.Matches(ws) {
			if steps := assign(p[0], p[1], storedWord.Is(p[0][:1])); steps != nil {
				return steps
			}
		}
		for p := range storingAs.Matches(ws) {
			if steps := assign(p[1], p[0], ws.At(0) == "store" && ws.At(1+len(p[0])) == "as"); steps != nil {
				return steps
			}
		}
	}
	return r.keepAction(ws)
}

// makeAction reads a step that stores what the host makes, or draws at random.
func (r *reader) makeAction(ws words) []*rd.Step {
	var target, what words
	if p, ok := drawing.Match(ws); ok {
		target, what = p[0], p[1]
	} else if p, ok := making.Match(ws); ok {
		target, what = p[1], p[0]
	} else if p, ok := makingOne.Match(ws); ok && !ws.Has("stored") && !p[0].Has("based") {
		if target, what = p[0], p[0]; p[1] != nil {
			if !isHostText(p[1]) || p[1].Has("if", "unless") {
				return nil
			}
			defer r.note("Step %s bases it on: %s.", r.at.Number, p[1].Text())
		}
	} else {
		return nil
	}
	t := r.stored(target, faintly)
	if t == nil && r.isNewName(target) {
		t = r.newStored(storedWord.Trim(target))
	}
	if t == nil || t.Kind != rd.Stored {
		return nil
	}
	if p, ok := randomness.Match(what); ok && (p[0] == nil || p[0].Key() == "(0 65536)" || p[0].Key() == "(0 65535)") {
		if r.fit(&rd.Expr{Type: rd.Type{Base: rd.Token}}, t, what) {
			return []*rd.Step{{Verb: rd.Draw, Thing: t}}
		}
		return nil
	}
	if r.likeness(noun(what), noun(target)) < faintly {
		return nil
	}
	if t.Type.Base == rd.Unknown && r.pass > 0 {
		t.Type.Base = cmp.Or(guess(target), rd.Opaque)
	}
	if t.Type.Base == rd.Opaque || t.Type.Base == rd.Unknown {
		return []*rd.Step{{Verb: rd.Make, Thing: t}}
	}
	if e := r.hostValue(what, t); e != nil {
		return []*rd.Step{{Verb: rd.Store, Thing: t, Value: e}}
	}
	return nil
}

// keepAction reads "store X", which keeps a thing under its own name.
func (r *reader) keepAction(ws words) []*rd.Step {
	p, ok := keeping.Match(ws)
	if !ok || p[0].Has("as", "stored") {
		return nil
	}
	what := p[0]
	if i := what.Index("associated"); i > 0 && isMachine(what[i:]) && r.machineNamed(what[i+1:]) == r.m.Machine {
		what = what[:i:i]
	}
	message, name := r.cutMessage(what)
	if len(name) == 1 && name[0].Class == listWord && message != nil {
		list := r.thing(name)
		if f := r.listField(message, list); f != nil && r.atHand(message) {
			return []*rd.Step{{Verb: rd.Store, Thing: list, Value: rd.Ref(f)}}
		}
		return nil
	}
	name = fieldWord.TrimEnd(receivedWord.Trim(name))
	t := r.stored(name, faintly)
	if t == nil && r.isNewName(name) {
		t = r.newStored(name)
	}
	if t == nil || t.Kind != rd.Stored {
		return nil
	}
	if p[1] != nil {
		r.note("%s is kept %s.", t.Title, ws[1+len(p[0]):].Text())
	}
	e := r.field(what, false)
	if e == nil || !r.fit(e, t, what) {
		if t.Type.Base == rd.Unknown && r.pass > 0 {
			t.Type.Base = cmp.Or(guess(name), rd.Opaque)
		}
		if t.Type.Base == rd.Opaque || t.Type.Base == rd.Unknown {
			return []*rd.Step{{Verb: rd.Make, Thing: t}}
		}
		if e = r.hostValue(what, t); e == nil {
			return nil
		}
	}
	return []*rd.Step{{Verb: rd.Store, Thing: t, Value: e}}
}

// indication returns the truth value that a machine keeps of a fact.
func (r *reader) indication(fact words) *rd.Thing {
	for _, t := range r.m.Machine.All(rd.Stored) {
		if t.Given && t.Type.Base == rd.Bool && r.wordingsOf(t).has(fact) {
			return t
		}
	}
	return r.intern(r.m.Machine, rd.Stored, "indication "+fact.Key(), fact.Text(), rd.Type{Base: rd.Bool})
}

var (
	ofConversation = must("associated with (conversation|call|session)")
	connectives    = set("and or if when while where with without whose which that unless provided except only but from in on after before as into for by not no " +
		"is are was shall should may it its this each all any . : =")
)

// isPlain reports whether the words could be a name and no more.
func isPlain(ws words) bool {
	return len(ws) > 0 && len(ws) <= 10 && !prepositions[ws.At(0)] && !prepositions[ws.At(len(ws)-1)] && !slices.ContainsFunc(ws, func(w word) bool { return w.IsName() || connectives[w.Key] })
}

// isNewName reports whether the words may declare a stored value. A known name
// with more words after it is more likely a remark on that value.
func (r *reader) isNewName(ws words) bool {
	if ws = storedWord.Trim(ws); !isPlain(ws) || len(noun(ws)) == 0 || isMessageWord(ws.At(len(ws)-1)) {
		return false
	}
	for n := 1; n < len(ws); n++ {
		if ws.At(n) != "of" && r.stored(ws[:n], exactly) != nil {
			return false
		}
	}
	return true
}

func (r *reader) newStored(ws words) *rd.Thing {
	return r.intern(r.m.Machine, rd.Stored, strings.Join(without(noun(ws), r.m.mute), " "), ws.Text(), rd.Type{})
}

// stored finds a value that a machine of the table holds.
func (r *reader) stored(ws words, least likeness) *rd.Thing {
	ws = ofConversation.TrimEnd(ws)
	all := r.reach(rd.Stored, rd.Flag)
	if i := ws.Index("associated"); i > 0 {
		if ws.At(i+1) != "with" || len(ws) < i+4 || ws[i:].Has("and", "or", "is") {
			return nil
		}
		m := r.machineNamed(ws[i+2:])
		if m == nil {
			return nil
		}
		ws, all = ws[:i], [][]*rd.Thing{m.All(rd.Stored, rd.Flag)}
	}
	if ws = storedWord.Trim(ws); ws.At(len(ws)-1) == "field" && len(ws) > 1 { // one that is kept whole
		ws = ws[:len(ws)-1]
	}
	if slices.ContainsFunc(ws, func(w word) bool { return w.IsName() }) {
		return nil
	}
	for like := exactly; like >= least; like-- {
		for _, things := range all {
			if found := r.named(things, ws, like); len(found) > 0 {
				return only(found)
			}
		}
	}
	return nil
}

// readStored finds "the stored X", and declares one that no step stores.
func (r *reader) readStored(ws words) *rd.Thing {
	name, said := storedWord.Cut(valueOf.Trim(ws))
	if !said {
		return nil
	}
	t := r.stored(name, shorter)
	if t == nil && r.pass == lastPass && !r.strict && r.isNewName(name) && name.Key() != "value" {
		t = r.newStored(name)
	}
	return t
}

var numerals = []string{"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}

// number reads a whole number.
func number(ws words) *rd.Expr {
	if len(ws) != 1 {
		return nil
	}
	if n := slices.Index(numerals, ws.At(0)); n >= 0 {
		return rd.Number(n)
	}
	if n, err := strconv.Atoi(ws[0].Text()); err == nil && n < 1<<16 {
		return rd.Number(n)
	}
	return nil
}
