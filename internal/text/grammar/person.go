package grammar

import (
	"cmp"
	"slices"

	rd "example.com/shall/internal/text/reading"
)

// This file reads the people of a procedure, and what is known of each: "the SSRC
// of the first participant in the queue".

// person is someone whom a step speaks of.
type person struct {
	id *rd.Expr
	// message is the one that they sent; with granted, the one that is about them.
	message *rd.Thing
	granted bool
	first   *rd.Thing // the list that they head
}

var (
	attributes = []struct {
		pattern pattern
		base    rd.Base
	}{
		{must("[user] (id|identity)"), rd.Identity},
		{must("[audio|rtcp] ssrc"), rd.SSRC},
		{must("[queue] position"), rd.Position},
		{must("priority"), rd.Int},
	}
	owned     = must("[its] own *|* own *")
	possesses = must("* (of|in) *")
	myself    = must("[own] (user|client)|itself")
	sending   = must("* (sending|that sent|that has sent) [received] (MESSAGE|MEDIA|message|media [packet])|sender [of [received|this|that] (MESSAGE|MEDIA|message)]")
	request   = must("[received] (MESSAGE|MEDIA) [received]|received (request|message)")
	firstIn   = must("first * [in LIST]")
	grantee   = must("* to (whom|which) * (was|is) granted in MESSAGE")
	expired   = must("associated *|* (for which|whose associated) TIMER [has] expired|* matching with ssrc of MEDIA")
	indicates = must("user indicated in *")
	sent      = must("sent MESSAGE")
	someone   = set("user users participant participants client transmitter talker id identity")
)

// attributeOf reads "the ID of someone" and the like, or someone for their ID.
func (r *reader) attributeOf(ws words, want *rd.Thing) *rd.Expr {
	ws = valueOf.Trim(ws)
	for p := range owned.Matches(ws) {
		name := p[0]
		if p[1] != nil {
			if name = p[1]; !isPossessive(p[0]) {
				continue
			}
		}
		if base := r.attribute(name); base != rd.Unknown {
			e := r.of(&person{id: self()}, base, want)
			if base == rd.Int {
				return loosely(e, ws)
			}
			return e
		}
	}
	for p := range possesses.Matches(ws) {
		base := r.attribute(p[0])
		switch {
		case base == rd.Position && len(p[1]) == 1 && p[1][0].Class == listWord:
			return loosely(r.of(r.sender(), base, want), ws)
		case base == rd.SSRC && sent.Is(p[1]):
			r.note("The %s is the machine's own.", ws.Text())
			return loosely(r.of(&person{id: self()}, base, want), ws)
		case base != rd.Unknown:
			if e := r.of(r.person(p[1], want), base, want); e != nil {
				return loosely(e, ws)
			}
		}
	}
	switch base := r.attribute(ws); {
	case base == rd.Identity && want.Kind == rd.Field && len(r.receives()) == 0:
		return loosely(self(), ws)
	case base != rd.Unknown && base != rd.Identity && r.ofQueue(want):
		return loosely(r.of(r.sender(), base, want), ws)
	case base == rd.Unknown && (want.Type.Base == rd.Identity || want.Type.Base == rd.Unknown):
		if who := r.person(ws, want); who != nil && !request.Is(ws) {
			return loosely(who.id, ws)
		}
	}
	return nil
}

func isPossessive(ws words) bool {
	last := ws.At(len(ws) - 1)
	return len(ws) <= 2 && (last == "user's" || last == "participant's" || last == "client's")
}

func self() *rd.Expr { return rd.Word("self", rd.Identity) }

// attribute returns the type of what the words would name of a person.
func (r *reader) attribute(ws words) rd.Base {
	if len(ws) > 1 && r.m.mute[ws.At(0)] {
		ws = ws[1:]
	}
	for _, a := range attributes {
		if a.pattern.Is(ws) {
			return a.base
		}
	}
	return rd.Unknown
}

// ofQueue reports whether a field tells of someone who waits.
func (r *reader) ofQueue(f *rd.Thing) bool {
	return f.Kind == rd.Field && plainWords(f.Title+" "+f.Element).Has("queue", "queued") && len(r.receives()) > 0
}

// isSomeone reports whether the words are a bare noun for a person.
func (r *reader) isSomeone(ws words) bool {
	return len(ws) > 0 && !slices.ContainsFunc(ws, func(w word) bool {
		return !someone[w.Key] && !r.m.words[w.Key] && !misspelt(w.Key, "participant")
	})
}

// sender returns whoever sent the message that came, or nil.
func (r *reader) sender() *person {
	m := only(r.receives())
	if m == nil {
		return nil
	}
	if f := r.userField(m); f != nil && f.NamesSender() {
		return &person{id: rd.Ref(f), message: m}
	}
	return &person{id: rd.Word("sender", rd.Identity), message: m}
}

func (r *reader) userField(m *rd.Thing) *rd.Thing {
	return only(r.named(m.All(rd.Field), plainWords("user ID"), exactly))
}

// topic returns whom a procedure is about, where a step does not say.
func (r *reader) topic() *rd.Expr {
	if t := only(r.triggers(rd.Timer)); t != nil && t.Keyed {
		return &rd.Expr{Op: rd.OpKey, Thing: t, Type: rd.Type{Base: rd.Identity}}
	}
	if who := r.sender(); who != nil {
		return who.id
	}
	return self()
}

func (r *reader) person(ws words, want *rd.Thing) *person {
	came := func(title words) bool {
		i := title.Index(messageWord, mediaWord)
		return len(r.receives()) == 1 && (i < 0 || r.sameMessage(r.thing(title[i:]), r.receives()...) != nil)
	}
	if p, ok := sending.Match(ws); ok && came(ws) && (ws.At(0) == "sender" || r.isSomeone(p[0])) || request.Is(ws) && came(ws) {
		return r.sender()
	}
	for p := range firstIn.Matches(ws) {
		if list := r.listIn(ws); list != nil && r.isSomeone(p[0]) {
			return &person{id: rd.Call("first", rd.Identity, rd.Ref(list)), first: list}
		}
	}
	if p, ok := grantee.Match(ws); ok && r.isSomeone(p[0]) && r.atHand(r.thing(p[2])) {
		if f := r.userField(r.thing(p[2])); f != nil {
			return &person{id: rd.Ref(f), message: f.Owner, granted: true}
		}
	}
	if p, ok := expired.Match(ws); ok && r.isSomeone(p[0]) {
		if t := only(r.triggers(rd.Timer)); t != nil && (p[1] == nil || p[1][0].Class != timerWord || r.thing(p[1]) == t) {
			if r.keyed(t); t.Keyed {
				return &person{id: r.topic()}
			}
		}
	}
	if p, ok := indicates.Match(ws); ok {
		if e := r.field(p[0], true); e != nil && e.Type.Base == rd.Identity {
			return &person{id: e}
		}
	}
	switch {
	case r.m.isSubject(ws) && r.ofQueue(want):
		return r.sender()
	case myself.Is(ws), r.m.isSubject(ws):
		return &person{id: self()}
	}
	if t := r.stored(ws, exactly); t != nil && t.Type.Base == rd.Identity && ws.Has("current", "stored") {
		return &person{id: rd.Ref(t)}
	}
	return nil
}

// of returns what is known of a person, or nil.
func (r *reader) of(who *person, base rd.Base, want *rd.Thing) *rd.Expr {
	if who == nil {
		return nil
	}
	queue := r.listIn(nil)
	var f *rd.Thing
	switch {
	case base == rd.Identity:
		return who.id
	case base == rd.Position:
		if queue == nil {
			return nil
		}
		return rd.Call("position", rd.Int, rd.Ref(queue), who.id)
	case who.first != nil:
		return r.columnOf(who.first, base, nil)
	case who.id.Is("self") && base == rd.SSRC:
		return r.ownSSRC()
	case who.id.Is("self"):
		return r.hostValue(plainWords("priority of the "+r.m.name.Text()), &rd.Thing{Type: rd.Type{Base: base}})
	case who.message == nil:
		return nil
	case base == rd.Int && r.ofQueue(want) && queue != nil:
		return r.columnOf(queue, base, who.id)
	case base == rd.Int:
		f = only(r.named(who.message.All(rd.Field), plainWords("priority"), exactly))
	case who.granted:
		f = who.message.First(func(f *rd.Thing) bool { return f.Type.Base == base && plainWords(f.Title).Has("granted") })
	default:
		f = r.header(who.message)
	}
	if f == nil {
		return nil
	}
	return rd.Ref(f)
}

// header returns the field of a message that has its sender's SSRC.
func (r *reader) header(m *rd.Thing) *rd.Thing {
	f := m.First(func(f *rd.Thing) bool { return f.Header })
	if f == nil && !m.Declared() {
		f = &rd.Thing{Kind: rd.Field, Title: "SSRC", Key: "ssrc", Type: rd.Type{Base: rd.SSRC}, Header: true, Owner: m}
		m.Members = slices.Insert(m.Members, 0, f)
	}
	return f
}

func (r *reader) ownSSRC() *rd.Expr {
	for _, t := range slices.Concat(r.reach(rd.Config)...) {
		if t.Given && t.Type.Base == rd.SSRC {
			return rd.Ref(t)
		}
	}
	return rd.Ref(r.intern(r.m.Machine, rd.Config, "own ssrc", "own SSRC", rd.Type{Base: rd.SSRC}))
}

// identity reads words that stand for a person, as the key of a list or a timer.
func (r *reader) identity(ws words) *rd.Expr {
	want := &rd.Thing{Type: rd.Type{Base: rd.Identity}}
	if e := r.claimedValue(ws, want); e != nil && e.Type == want.Type && !ws.Has("stored") {
		return e
	}
	if t := only(r.triggers(rd.Timer)); t != nil && r.isSomeone(ws) {
		if r.keyed(t); t.Keyed {
			return loosely(r.topic(), ws)
		}
	}
	e := cmp.Or(r.exactValue(ws, want), r.attributeOf(ws, want))
	switch who := r.sender(); {
	case e != nil && e.Type.Base == rd.Identity && (!e.Is("self") || !r.isSomeone(ws) || who == nil):
		return e
	case who != nil && (e != nil && e.Thing != nil && e.Thing.Header || r.isSomeone(ws) || ws.Key() == "ssrc"):
		return loosely(who.id, ws) // an SSRC stands for its owner
	case e != nil, isPlural(ws):
		return nil
	}
	return r.hostValue(ws, want)
}

// isPlural reports whether the words speak of several people or requests.
func isPlural(ws words) bool {
	if end := slices.IndexFunc(ws, func(w word) bool {
		return prepositions[w.Key] || connectives[w.Key] && w.Key != "all" && w.Key != "any" && w.Key != "each"
	}); end > 0 {
		ws = ws[:end]
	}
	return ws.Has("all", "participants", "users", "clients", "requests", "functions", "talkers", "transmitters")
}
