package grammar

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// This file reads the lists that a machine keeps: of waiting requests, of talkers.

var (
	changesList = must("[*] (store|add|insert|put|remove|delete) * (in|into|to|from) [stored] (list of *|* list|queue)")
	beforeQueue = set("pending active request")
	afterQueue  = set("position info status size length priority full")
)

// discoverList declares the list that a step changes.
func (r *reader) discoverList(ws words) {
	if end := ws.Index("if"); end > 2 {
		ws = ws[:end]
	}
	for i, w := range ws {
		if w.Key == "queue" && !afterQueue[ws.At(i+1)] && ws[:i].Has("remove", "insert", "put") {
			r.declareList(ws[i : i+1])
		}
	}
	for p := range changesList.Matches(ws) {
		switch name := p[2]; {
		case name == nil || ws.Has("field") && !ws.Has("store"):
		case ws.At(len(ws)-1) == "list" && len(name) == 1:
			r.declareList(ws[len(ws)-2:])
		case ws.At(len(ws)-len(name)-2) == "list" && len(name) < 5 && !name.Has("and", "field"):
			r.declareList(ws[len(ws)-len(name)-2:])
		}
	}
}

func (r *reader) declareList(name words) {
	if n, _, _ := r.markList(name, 0); n == len(name) {
		return
	}
	list := r.intern(r.m.Machine, rd.Stored, name.Key(), name.Text(), rd.Type{Base: rd.List})
	// A message that carries such a list says what its entries hold.
	for _, m := range r.Shared {
		if f := m.First(func(f *rd.Thing) bool {
			return f.Type.Base == rd.List && plainWords(f.Title+" "+f.Name).Has(name.Key())
		}); f != nil && list.Type.Of == nil {
			list.Type.Of = f.Type.Of
		}
	}
}

// markList finds a list by its name, or a queue by any words before "queue".
func (r *reader) markList(ws words, i int) (int, string, *rd.Thing) {
	from := i
	if ws.At(i) == "stored" {
		from++
	}
	end := from
	for end < len(ws) && end < from+3 && (beforeQueue[ws.At(end)] || r.m.mute[ws.At(end)]) && (end == from || !ws[end].Article) {
		end++
	}
	for _, t := range r.m.Machine.Members {
		if t.Type.Base != rd.List || t.Kind != rd.Stored {
			continue
		}
		for _, form := range append(slices.Clip(r.wordingsOf(t).forms), plainWords(t.Name)) {
			if form.Has("queue") && ws.At(end) == "queue" && !afterQueue[ws.At(end+1)] && (end == from || !ws[end].Article) {
				return end + 1 - i, listWord, t
			}
			if n := from + len(form); len(form) > 1 && n <= len(ws) && ws.At(from) == form.At(0) && ws[from:n].Key() == form.Key() && ws.At(n) != "field" {
				return n - i, listWord, t
			}
		}
	}
	return 0, "", nil
}

// listIn returns the list that some words name. If they name none, it is the
// machine's queue, or else its one list.
func (r *reader) listIn(ws words) *rd.Thing {
	if i := ws.Index(listWord); i >= 0 {
		return r.thing(ws[i:])
	}
	lists := slices.DeleteFunc(r.m.Machine.All(rd.Stored), func(t *rd.Thing) bool { return t.Type.Base != rd.List })
	if i := slices.IndexFunc(lists, func(t *rd.Thing) bool { return plainWords(t.Name + " " + t.Title).Has("queue") }); i >= 0 {
		return lists[i]
	}
	return only(lists)
}

// column returns the field of a list's entries that has a type, adding it if need be.
func (r *reader) column(list *rd.Thing, base rd.Base) *rd.Thing {
	if list.Type.Of == nil && !list.Given {
		list.Type.Of = &rd.Thing{Kind: rd.Record, Title: list.Title + " entry", Key: "entry " + list.Key}
		list.Type.Of.Add(&rd.Thing{Kind: rd.Field, Name: "user", Type: rd.Type{Base: rd.Identity}})
		r.share(list.Type.Of)
	}
	record := list.Type.Of
	f := record.First(func(f *rd.Thing) bool { return f.Type.Base == base })
	if name := columnNames[base]; f == nil && record != nil && !record.Declared() && name != "" {
		f = record.Add(&rd.Thing{Kind: rd.Field, Name: name, Type: rd.Type{Base: base}})
	}
	return f
}

var columnNames = map[rd.Base]string{rd.SSRC: "ssrc", rd.Int: "priority", rd.Opaque: "location"}

// columnOf returns a field of the entry with a key, or of the first with none.
func (r *reader) columnOf(list *rd.Thing, base rd.Base, key *rd.Expr) *rd.Expr {
	f := r.column(list, base)
	if f == nil {
		return nil
	}
	e := &rd.Expr{Op: rd.OpColumn, Thing: f, Args: []*rd.Expr{rd.Ref(list)}, Type: f.Type}
	if key != nil {
		e.Args = append(e.Args, key)
	}
	return e
}

var (
	adding        = must("(store|add|insert|put) * (in|into|to) LIST [as unknown user|according to * priority level|to position immediately following all * same * priority [level]]")
	addingRequest = must("store [received] MESSAGE")
	removing      = must("(remove|delete) * [and associated * information] (from|in|inform) LIST")
	updatingEntry = must("update stored * of user with *")
	twoValues     = must("* and *")
	theRequest    = must("[that] queued [*] request")
)

func (r *reader) listAction(ws words) []*rd.Step {
	list := r.listIn(ws)
	if list == nil {
		return nil
	}
	if p, ok := removing.Match(ws); ok {
		if p[0].At(0) == "all" && r.isEntry(p[0][1:]) {
			return []*rd.Step{{Verb: rd.Clear, Thing: r.thing(p[2])}}
		}
		key := r.identity(p[0])
		if who := r.sender(); who != nil && theRequest.Is(p[0]) {
			key = loosely(who.id, p[0])
		}
		if key == nil {
			return nil
		}
		if key.Loose && r.isSomeone(p[0]) {
			key = cmp.Or(r.tested(), key)
		}
		return []*rd.Step{{Verb: rd.Remove, Thing: r.thing(p[2]), Value: key}}
	}
	if p, ok := addingRequest.Match(ws); ok && only(r.receives()) == r.thing(p[0]) {
		return r.add(list, r.sender().id, r.sender(), nil)
	}
	if p, ok := updatingEntry.Match(ws); ok && guess(p[0]) == rd.Opaque && r.tested() != nil {
		if e := r.field(p[1], true); e != nil && e.Type.Base == rd.Opaque {
			return r.add(list, r.tested(), nil, e)
		}
	}
	p, ok := adding.Match(ws)
	if !ok {
		return nil
	}
	list, what := r.thing(p[1]), p[0]
	if who := r.sender(); who != nil && request.Is(what) && r.person(what, list) != nil {
		return r.add(list, who.id, who, nil)
	}
	var more *rd.Expr
	if two, ok := twoValues.Match(what); ok {
		if what, more = two[0], r.field(two[1], true); more == nil {
			return nil
		}
	} else if e := r.attributeOf(what, &rd.Thing{}); e != nil && e.Type.Base == rd.SSRC {
		more = e
	} else if e := r.field(what, false); e != nil && e.Type.Base == rd.SSRC {
		more = e
	}
	if key := r.identity(what); key != nil {
		return r.add(list, key, nil, more)
	}
	return nil
}

// tested returns whom the rule's condition looks for in a list.
func (r *reader) tested() (who *rd.Expr) {
	r.rule.If.Walk(func(e *rd.Expr) {
		if e.Is("contains") && who == nil {
			who = e.Args[1]
		}
	})
	return who
}

// add makes the step that adds an entry, with all that is known of a person and
// with one more value.
func (r *reader) add(list *rd.Thing, key *rd.Expr, who *person, more *rd.Expr) []*rd.Step {
	s := &rd.Step{Verb: rd.Add, Thing: list}
	if more != nil && r.column(list, more.Type.Base) == nil && list.Type.Of != nil {
		r.explain(rd.CauseName, "the entries of %s have no field for this", list.Title)
		return nil
	}
	if list.Type.Of == nil {
		s.Value = key
		return []*rd.Step{s}
	}
	s.Entry = []rd.Assignment{{Field: r.column(list, rd.Identity), Value: key}}
	for _, f := range list.Type.Of.Members {
		switch base := f.Type.Base; {
		case base == rd.Identity, base == rd.Position:
		case more != nil && more.Type == f.Type:
			s.Entry = append(s.Entry, rd.Assignment{Field: f, Value: more})
		case r.of(who, base, &rd.Thing{}) != nil && columnNames[base] != "":
			s.Entry = append(s.Entry, rd.Assignment{Field: f, Value: r.of(who, base, &rd.Thing{})})
		}
	}
	return []*rd.Step{s}
}

var (
	isEmpty   = must("LIST is [not] (empty|full)")
	noneIn    = must("[there (is|are)] no * [is|are] [stored|present|pending] in LIST|no queued requests exist")
	someIn    = must("[there (is|are)] [more|at least one] * [is|are] [stored|present|pending] in LIST [is stored]|at least one MESSAGE is stored")
	reached   = must("number of [current] * (has|have) [not] reached maximum [limit]|maximum queue length has [not] been reached")
	member    = must("* [is|was] [not] [already] [stored|present|included] in LIST")
	matchesIn = must("* (matches|[does] [not] match|[not] associated) [with] [any] [stored] * [stored] in LIST" +
		"|* matches (* value of queued request|queued request of *)")
	requestIn = must("MESSAGE is [not] [already] stored|* [already] has [queued] * request [in LIST]")
	ofAnEntry = set("request requests pending queued information entry remaining ssrc of")
)

// isEntry reports whether the words are a bare noun for what a list holds.
func (r *reader) isEntry(ws words) bool {
	return !slices.ContainsFunc(ws, func(w word) bool {
		return !ofAnEntry[w.Key] && !r.isSomeone(words{w}) && !someone[strings.TrimSuffix(w.Key, "s")]
	})
}

// listTest reads a condition on a list.
func (r *reader) listTest(ws words) *rd.Expr {
	list := r.listIn(ws)
	if list == nil {
		return nil
	}
	not, length := ws.Has("not"), rd.Call("len", rd.Int, rd.Ref(list))
	empty := rd.Binary(length, "==", rd.Number(0))
	contains := func(key *rd.Expr) *rd.Expr {
		if key == nil {
			return nil
		}
		return negated(not, rd.Call("contains", rd.Bool, rd.Ref(list), key))
	}
	if p, ok := reached.Match(ws); ok && r.isEntry(p[0]) || isEmpty.Is(ws) && ws.Has("full") {
		r.column(list, rd.Identity) // only a list of records has a bound
		full := negated(not, rd.Call("full", rd.Bool, rd.Ref(list)))
		if ok {
			return loosely(full, ws)
		}
		return full
	}
	if isEmpty.Is(ws) {
		return negated(not, empty)
	}
	for p := range noneIn.Matches(ws) {
		if r.isEntry(p[0]) {
			return empty
		}
	}
	for p := range someIn.Matches(ws) {
		if r.isEntry(p[0]) && (ws.Has("there", "more", "least", "pending") && len(p[0]) > 0) || p[0] != nil && p[0][0].Class == messageWord && strings.Contains(p[0].Key(), "request") {
			return rd.Binary(length, ">", rd.Number(0))
		}
	}
	if p, ok := requestIn.Match(ws); ok && r.sender() != nil && (r.isSomeone(p[0]) && r.isEntry(p[1]) || p[0][0].Class == messageWord && len(p[0]) == 1 && r.thing(p[0]) == r.sender().message) {
		return loosely(contains(r.sender().id), ws)
	}
	for p := range matchesIn.Matches(ws) {
		if r.isEntry(p[1]) && !p[0].Has("and", "or", "not", "does") {
			return contains(r.identity(p[0]))
		}
	}
	if p, ok := member.Match(ws); ok && !p[0].Has("and", "or", "no", "there", "matches") && !r.hasVerb(p[0]) {
		return contains(r.identity(p[0]))
	}
	return nil
}

const eachText = "each"

// listField returns the field in which a message carries a list.
func (r *reader) listField(message, list *rd.Thing) *rd.Thing {
	r.column(list, rd.Identity)
	f := message.First(func(f *rd.Thing) bool { return f.Type == list.Type })
	if f == nil && (!r.strict || !message.Given) {
		f = message.Add(&rd.Thing{Kind: rd.Field, Title: list.Title, Key: list.Key, Type: list.Type, Optional: true, Place: r.at})
	}
	return f
}

// loop returns the step that puts a whole list into the message being built.
func (r *reader) loop(list *rd.Thing) *rd.Step {
	f := r.listField(r.building, list)
	if f == nil {
		f = &rd.Thing{Kind: rd.Field, Name: list.Name, Owner: r.building, Type: list.Type}
	}
	return &rd.Step{Verb: rd.Set, Thing: f, Value: rd.Ref(list), Text: eachText}
}

var ofEach = must("shall include * of * in * field")

// entries reads what a message says of each entry of a list. A table sends whole
// entries, so the rule notes which parts the text names.
func (r *reader) entries(loop *rd.Step, items []outline.Step) {
	var parts []string
	for _, s := range items {
		said := r.begin(r.rule.Clause, s, true)
		class := rd.NotRead
		for p := range ofEach.Matches(trimEnd(r.lexItem(s))) {
			base, in := r.attribute(p[0]), cmp.Or(guess(p[2]), rd.Opaque)
			fits := base == in || base != rd.Identity && base != rd.SSRC && p[2].Has("info")
			if base != rd.Unknown && r.isSomeone(p[1]) && isPlain(p[2]) && fits && len(s.Steps) == 0 && (base == rd.Position || r.column(loop.Value.Thing, base) != nil) {
				class, parts = rd.Read, append(parts, p[0].Text()+" in "+p[2].Text())
				break
			}
		}
		if r.settle(said, class); class == rd.NotRead {
			r.rule.Unread = append(r.rule.Unread, rd.Unread{Place: said.Place, Text: s.Text, Cause: said.Cause, Why: said.Why})
			r.settleAll(s.Steps, class)
		}
	}
	r.note("Step %s sends of each entry: %s.", loop.Place.Number, strings.Join(parts, ", "))
}
