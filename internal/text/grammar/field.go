package grammar

import (
	"cmp"
	"slices"

	rd "example.com/shall/internal/text/reading"
)

var (
	fieldWord    = must("(ie|field|information element) [value]|value|element")
	wholeField   = must("* (ie|field|information element) [value]")
	receivedWord = must("received")
	inMessage    = must("([as] received in|of|in|from) [received|this|that] (MESSAGE|MEDIA|message) [received]")
	partOf       = must("* (value|element) (of|in) *")
)

// cutMessage takes off the words that say in which message a field is. Where they
// give no title, it is the one that came.
func (r *reader) cutMessage(ws words) (message *rd.Thing, rest words) {
	rest, ok := inMessage.CutEnd(ws)
	if n := len(ws) - 1; !ok && n > 0 && ws[n].Class == messageWord && ws.At(n-1) == "field" {
		rest, ok = ws[:n], true // the "in" is missing
	}
	if !ok || len(rest) == 0 {
		return nil, ws
	}
	if i := ws[len(rest):].Index(messageWord, mediaWord); i >= 0 {
		message = r.thing(ws[len(rest)+i:])
		return cmp.Or(r.sameMessage(message, slices.Concat(r.receives(), r.built)...), message), rest
	}
	if message = first(r.receives()); message == nil {
		return nil, ws
	}
	return message, rest
}

// sameMessage returns the one of some messages that a title stands for. One that
// nothing declares may be theirs with a word left out.
func (r *reader) sameMessage(said *rd.Thing, among ...*rd.Thing) *rd.Thing {
	if slices.Contains(among, said) {
		return said
	}
	for _, m := range among {
		if own, full := keys(plainWords(said.Title)), keys(plainWords(m.Title)); !said.Declared() && len(said.Members) == 0 && len(own) == len(full)-1 && subset(own, full) && len(own) > 1 {
			r.remark(rd.TwoNames, "%s is called %s here", m.Title, said.Title)
			return m
		}
	}
	return nil
}

// atHand reports whether a rule can read a message's fields.
func (r *reader) atHand(m *rd.Thing) bool {
	return slices.Contains(r.receives(), m) || slices.Contains(r.built, m)
}

// field reads a field of the message that came, or of one that the words name.
// With declare, a field that the message's layout lacks is added to it.
func (r *reader) field(ws words, declare bool) *rd.Expr {
	message, name := r.cutMessage(ws)
	name, named := receivedWord.Trim(name), message != nil
	if !named {
		// "The ID of the user" is no "User ID".
		if message = first(r.receives()); message == nil || name.Has("of") && !name.Has("ie", "field", "value", "element") {
			return nil
		}
	}
	found := r.fields(message, name, declare && r.atHand(message), named)
	switch f := only(found); {
	case f == nil && (found != nil || r.atHand(message) || !wholeField.Is(name)):
		return nil
	case !r.atHand(message):
		if r.pass == lastPass && r.about == nil {
			r.remark(rd.NoMessage, "no %s message is at hand, so its %s is absent", message.Title, name.Text())
			r.note("The text takes a value from the %s of a %s message, and none is at hand.", name.Text(), message.Title)
		}
		return rd.None()
	case !named && len(r.receives()) > 1:
		return &rd.Expr{Op: rd.OpReceived, Thing: f, Type: f.Type}
	default:
		return rd.Ref(f)
	}
}

var particular = set("granted queued transmitting")

// fields finds a message's field, or the several that are parts of one.
func (r *reader) fields(message *rd.Thing, ws words, declare, named bool) []*rd.Thing {
	var part words
	if p, ok := partOf.Match(ws); ok && p[1].At(len(p[1])-1) == "field" {
		part, ws = p[0], p[1]
	}
	whole := wholeField.Is(ws)
	name, marked := fieldWord.CutEnd(ws)
	if slices.ContainsFunc(name, func(w word) bool { return w.IsName() && w.Class != listWord || w.Key == "stored" }) || len(name) == 0 {
		return nil
	}
	all := message.All(rd.Field)
	found := r.named(all, name, exactly)
	if found == nil || part != nil {
		for _, f := range all {
			if f.Element != "" && !slices.Contains(found, f) && r.likeness(noun(name), noun(plainWords(f.Element))) == exactly {
				found = append(found, f)
			}
		}
	}
	if found == nil && (marked || named) {
		found = r.named(all, name, faintly)
	}
	if found == nil && marked {
		found = r.named(all, name, shorter)
		// A table need not title the field of which several of its own are parts.
		if f := only(found); f != nil && f.Element != "" && message.Given {
			found = slices.DeleteFunc(slices.Clone(all), func(o *rd.Thing) bool { return o.Element != f.Element })
		}
	}
	if found == nil && message.Given && len(name) == 2 && r.m.mute[name.At(0)] && name.At(1) == "indicator" {
		found = slices.DeleteFunc(slices.Clone(all), func(o *rd.Thing) bool { return o.Bit == "" })
	}
	if len(found) == 0 {
		found = nil
	}
	if header := message.First(func(f *rd.Thing) bool { return f.Header }); header != nil && name.At(0) == "ssrc" && isPlain(name) && (marked || named) &&
		!slices.ContainsFunc(name, func(w word) bool { return particular[w.Key] }) && !name.Has("user") {
		found = []*rd.Thing{header}
	}
	if part != nil && len(found) > 0 {
		if narrowed := r.named(found, part, shorter); narrowed != nil {
			return narrowed
		}
		if !subset(noun(part), noun(name)) {
			return nil
		}
	}
	if found != nil || !whole || !declare || !isPlain(name) {
		return found
	}
	if r.strict && message.Given {
		r.explain(rd.CauseName, "the table's %s has no field %q; if one of its fields is that, add the words to its phrases", message.Name, name.Text())
		return nil
	}
	f := &rd.Thing{Kind: rd.Field, Title: name.Text(), Key: name.Key(), Place: r.at, Optional: message.Listed, Type: rd.Type{Base: guess(name)}}
	return []*rd.Thing{message.Add(f)}
}
