package transcribe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
	rd "example.com/shall/internal/text/reading"
)

// listBound is how many entries a list holds where no message's layout says.
const listBound = 8

var (
	sectionOf = map[rd.Kind]string{
		rd.Enum: "types", rd.Record: "records", rd.Message: "messages", rd.State: "states", rd.Timer: "timers", rd.Counter: "counters",
		rd.Config: "config", rd.Stored: "stored", rd.Flag: "flags", rd.Input: "inputs", rd.Signal: "signals", rd.Question: "questions",
		rd.Effect: "effects", rd.Term: "terms",
	}
	machineKeys = []string{"title", "phrases", "states", "timers", "counters", "config", "stored", "flags", "inputs", "signals", "questions",
		"effects", "terms", "unhandled", "rules"}
)

// declare puts a declaration into a section, which may be written as a list of names.
func declare(parent *yamltree.Node, section, name string, body *yamltree.Node) *yamltree.Node {
	all := mapping()
	if old := parent.Get(section); old != nil {
		all.Entries, all.Flow = entriesOf(old), old.Flow && old.Kind == yamltree.Map
	}
	return parent.With(section, all.With(name, body))
}

func declaration(parent *yamltree.Node, section, name string) *yamltree.Node {
	return (&yamltree.Node{Entries: entriesOf(parent.Get(section))}).Get(name)
}

// declarations adds to a table what its new rules need, and the rules.
func (b *builder) declarations(root *yamltree.Node) *yamltree.Node {
	for _, t := range b.Shared {
		if body := b.shared(t, declaration(root, sectionOf[t.Kind], t.Name)); body != nil {
			root = declare(root, sectionOf[t.Kind], t.Name, body)
		}
	}
	for _, m := range b.Reading.Machines {
		if old := b.baseMachine(m); old == nil || old.Included == "" {
			root = declare(root, "machines", m.Name, b.machine(m, declaration(root, "machines", m.Name)))
		}
	}
	if b.base == nil && len(b.Reading.Machines) > 1 {
		root = declare(root, "machines", "ue", flow(mapping()).With("parts", texts(rd.Names(b.Reading.Machines), true)))
	}
	if b.base == nil {
		root = root.With("worlds", b.worlds())
	}
	return root
}

// worlds bounds the check of a table that has several settings. It would otherwise try
// every actor with every combination of them, and every request over and over.
func (b *builder) worlds() *yamltree.Node {
	var settings []string
	once := flow(mapping())
	for _, m := range b.Reading.Machines {
		for _, t := range m.All(rd.Input) {
			if b.used[t] && len(once.Entries) < model.MaxLimited {
				once = once.With(t.Name, scalar("1"))
			}
		}
		for _, t := range m.All(rd.Config) {
			if b.used[t] && t.Setting != "" && t.Type.Base == rd.Bool {
				settings = append(settings, t.Name)
			}
		}
	}
	if len(settings) < 3 {
		return nil
	}
	all := mapping()
	for _, w := range [][2]string{{"ideal", "true"}, {"settings-off", "false"}} {
		config := mapping()
		for _, name := range settings {
			config = config.With(name, scalar(w[1]))
		}
		// The second user only answers, or the calls that cross multiply the states.
		answers := flow(mapping())
		for _, e := range once.Entries {
			if !slices.ContainsFunc(b.leaving(b.Reading.Machines[0]), func(t rd.Trigger) bool { return t.Name == e.Key.Text }) &&
				b.Reading.Machines[0].First(func(t *rd.Thing) bool { return t.Kind == rd.Input && t.Name == e.Key.Text }) != nil {
				answers.Entries = append(answers.Entries, e)
			}
		}
		actor := func(inputs *yamltree.Node) *yamltree.Node {
			return mapping().With("machine", scalar("ue")).With("inputs", inputs).With("config", config)
		}
		actors := mapping().With("caller", actor(once)).With("callee", actor(answers))
		meaning := "One user begins, and each request comes at most once. Every setting that can be true or false is " + w[1] + "."
		all = all.With(w[0], mapping().With("meaning", scalar(meaning)).With("actors", actors).With("in flight", scalar("1")))
	}
	return all
}

func (b *builder) baseMachine(m *rd.Thing) *model.Machine {
	if b.base == nil {
		return nil
	}
	return model.Find(b.base.Parts(), m.Name)
}

// shared returns a message, record or enumeration that is new or has a new
// member, and otherwise nil.
func (b *builder) shared(t *rd.Thing, old *yamltree.Node) *yamltree.Node {
	if !b.used[t] || t.Given && t.First(func(m *rd.Thing) bool { return !m.Given }) == nil {
		return nil
	}
	n := old
	switch {
	case t.Kind == rd.Enum:
		if n = b.layouts.chosen.TypesYAML().Get(t.Name); n == nil || !t.Listed {
			n = cmp.Or(old, mapping())
			for _, v := range t.Members {
				n = n.With(v.Name, cmp.Or(n.Get(v.Name), scalar(strconv.Itoa(v.Code))))
			}
		}
		return n
	case t.Kind == rd.Record && t.Listed:
		// The text says that requests wait by their priority, where they have one.
		n = b.layouts.chosen.RecordsYAML().Get(t.Name)
		if f := t.First(func(f *rd.Thing) bool { return f.Type.Base == rd.Int }); f != nil {
			n = ordered(n.With("order", scalar(f.Name)), []string{"key", "order", "fields"})
		}
		return n
	case t.Given:
		if n.Kind == yamltree.Scalar {
			n = mapping().With("title", optional(n.Text))
		}
	case b.layouts.copies[t] != nil:
		n = b.layouts.message(t, b.ordered)
	case t.Kind == rd.Message:
		n = mapping().With("title", scalar(t.Title))
	default:
		n = mapping()
	}
	for _, f := range t.Members {
		if declaration(n, "fields", f.Name) == nil {
			body := flow(mapping()).With("type", scalar(b.typeOf(f.Type))).With("title", optional(f.Title))
			if f.Optional {
				body = body.With("optional", scalar("true"))
			}
			n = declare(n, "fields", f.Name, short(body, "type"))
		}
	}
	return short(n, "title")
}

// short returns a declaration's short form, if it has only the key of that form.
func short(body *yamltree.Node, key string) *yamltree.Node {
	return amended(body, key, key, body.Get(key))
}

func (b *builder) typeOf(t rd.Type) string {
	switch {
	case t.Base == rd.Enumerated:
		return t.Of.Name
	case t.Base == rd.List && t.Of == nil:
		return "queue of identity"
	case t.Base == rd.List:
		for thing, m := range b.layouts.copies {
			if i := slices.IndexFunc(thing.Members, func(f *rd.Thing) bool { return f.Type == t && f.Listed }); i >= 0 {
				return m.Fields[i].Type
			}
		}
		if b.given != nil {
			for thing, f := range b.given.fields {
				if thing.Type == t {
					return f.Type.String()
				}
			}
		}
		return fmt.Sprintf("list of %d %s", listBound, t.Of.Name)
	case t.Base == rd.Token && b.ordered:
		return "ordered token"
	}
	return string(cmp.Or(t.Base, rd.Opaque))
}

// machine returns the base's machine, or a new one, with what the text declares
// and with its rules.
func (b *builder) machine(m *rd.Thing, n *yamltree.Node) *yamltree.Node {
	old := b.baseMachine(m)
	if old != nil && !slices.Contains(b.given.chosen, old) {
		return n
	}
	if n == nil {
		n = mapping().With("title", optional(m.Title)).With("phrases", phrases(m.Phrases))
	}
	for _, t := range m.Members {
		section := sectionOf[t.Kind]
		if section == "" || !t.Given && (!b.used[t] || slices.ContainsFunc(b.terms, func(c changedTerm) bool { return c.now == t }) && !b.starts(t)) {
			continue
		}
		before := declaration(n, section, t.Name)
		body := before
		if !t.Given {
			body = b.member(t)
		} else if before == nil { // a counter's limit, or an input of another part
			continue
		}
		if body = b.amend(t, body); body != before {
			n = declare(n, section, t.Name, body)
		}
	}
	if states := m.All(rd.State); old != nil && states[0].Name != old.States[0].Name {
		n = n.With("states", ordered(&yamltree.Node{Kind: yamltree.Map, Entries: entriesOf(n.Get("states"))}, rd.Names(states)))
	}
	for _, p := range b.rules {
		for _, t := range p.rule.Upon {
			if p.rule.Machine == m && t.Kind == rd.Input && declaration(n, "inputs", t.Name) == nil {
				n = declare(n, "inputs", t.Name, scalar(""))
			}
		}
	}
	if now := b.unhandled(m, old); old == nil || now != old.Unhandled {
		unhandled := mapping()
		for _, kind := range []model.TriggerKind{model.Receive, model.User, model.Expiry} {
			unhandled = unhandled.With(kind.String(), number(now[kind]))
		}
		n = n.With("unhandled", unlessEmpty(unhandled))
	}
	if n = n.With("rules", b.rulesNode(m)); old == nil || !slices.EqualFunc(n.Entries, b.base.tree.Get("machines").Get(m.Name).Entries, func(a, b yamltree.Entry) bool { return a.Key == b.Key }) {
		n = ordered(n, machineKeys)
	}
	n.Flow = false
	return n
}

// starts reports whether a rule that is written anew uses a term.
func (b *builder) starts(term *rd.Thing) (uses bool) {
	for _, p := range b.rules {
		p.rule.Things(func(t *rd.Thing) { uses = uses || t == term && p.kept == nil })
	}
	return uses
}

// amend returns a declaration with what the text changes in it.
func (b *builder) amend(t *rd.Thing, body *yamltree.Node) *yamltree.Node {
	key := map[rd.Kind]string{rd.State: "title", rd.Timer: "purpose"}[t.Kind]
	switch t.Kind {
	case rd.State, rd.Timer:
		if t.Given && b.given.decls[t].Title != t.Title {
			body = amended(body, key, key, optional(t.Title))
		}
		if why := b.unused[t]; why != "" {
			return amended(body, key, "unused", scalar(why))
		}
		if old := body.Get("unused"); old != nil && (old.Text == neverEntered || old.Text == neverStarted) {
			return amended(body, key, "unused", nil) // an earlier import's, which this text may not need
		}
	case rd.Input:
		for _, arg := range t.Members {
			if !arg.Given && b.used[arg] {
				body = amended(body, "title", "with", cmp.Or(body.Get("with"), flow(mapping())).With(arg.Name, b.member(arg)))
			}
		}
	case rd.Term:
		if i := slices.IndexFunc(b.terms, func(c changedTerm) bool { return c.old == t }); i >= 0 {
			then := t.Is // it counts from the same time as before
			t.Is.Walk(func(e *rd.Expr) {
				if e.Op == rd.OpRef && e.Type.Base == rd.Time {
					then = e
				}
			})
			is := b.terms[i].now.Is.Map(func(e *rd.Expr) *rd.Expr {
				if e.Op == rd.OpRef && e.Type == then.Type && e.Type.Base == rd.Time {
					return then
				}
				return e
			})
			return amended(body, "is", "is", scalar(is.From(t.Owner)))
		}
	}
	return body
}

// member returns the declaration of something that a machine gains.
func (b *builder) member(t *rd.Thing) *yamltree.Node {
	n := flow(mapping())
	title := func(n *yamltree.Node) *yamltree.Node {
		return n.With("title", optional(t.Title)).With("phrases", phrases(t.Phrases))
	}
	switch t.Kind {
	case rd.State:
		return short(title(n), "title")
	case rd.Timer:
		if d := b.layouts.doc.Timer(t.Name); d != nil {
			n = d.YAML()
		}
		if n = n.With("purpose", optional(t.Title)).With("phrases", phrases(t.Phrases)); t.Keyed {
			n = n.With("per", scalar("identity"))
		}
		return n
	case rd.Counter:
		if d := b.layouts.doc.Counter(t.Name); d != nil {
			n = d.YAML()
		}
		if n.Get("limit") == nil {
			n = n.With("limit", scalar("2"))
			if t.Limit != nil {
				b.note(t.Place.Line, "the text gives no value for the upper limit of %s, so the table has 2", t.Name)
			}
		}
		return n.With("purpose", optional(t.Title))
	case rd.Flag:
		start := t.Owner.All(rd.State)[0]
		var from []string
		for _, in := range b.leaving(t.Owner) {
			if in.Kind == rd.Input {
				from = append(from, in.String())
			}
		}
		return title(n).With("from", texts(from, true)).With("until", scalar(start.Name)).
			With("phrases", texts([]string{"originating [UE|user|client]", "!terminating [UE|user|client]"}, true))
	case rd.Input, rd.Signal:
		if slices.Contains(b.leaving(t.Owner), rd.Trigger{Thing: t}) {
			n = n.With("counted", scalar("true"))
		}
		return short(title(n), "title")
	case rd.Effect:
		with := slices.DeleteFunc(slices.Clone(t.With), func(v *rd.Thing) bool { return v.Type.Base == rd.List && v.Type.Of != nil })
		return short(title(n).With("with", texts(rd.Names(with), true)), "title")
	case rd.Term:
		return n.With("clause", number(t.Place.Clause)).With("is", scalar(t.Is.From(t.Owner))).With("title", optional(t.Choice))
	}
	n = title(n.With("type", scalar(b.typeOf(t.Type))).With("setting", optional(t.Setting)))
	samples := map[rd.Base][]string{rd.Int: {"0"}, rd.Duration: {"10s"}, rd.Text: {strings.ToLower(t.Name)}}[t.Type.Base]
	switch {
	case samples == nil, t.Kind == rd.Stored:
	case t.Kind == rd.Config && t.Type.Base == rd.Text && plainGroup(t.Title):
		n = n.With("default", scalar("group")) // so that all the actors are in one
	case t.Kind == rd.Config:
		n = n.With("default", scalar(samples[0]))
	default:
		if t.Type.Base == rd.Int && b.matters(t) {
			samples = []string{"0", "1"}
		}
		values := flow(list())
		for _, v := range samples {
			values.Items = append(values.Items, scalar(v))
		}
		n = n.With("values", values)
	}
	return short(n, "type")
}

func plainGroup(title string) bool { return strings.Contains(strings.ToLower(title), "group") }

// matters reports whether a value of the host's is tested, or goes into a field that is.
func (b *builder) matters(t *rd.Thing) (tested bool) {
	is := func(e *rd.Expr) bool { return e.Thing == t }
	for _, p := range b.rules {
		tested = tested || p.rule.If.Any(is)
		rd.Walk(p.rule.Steps, func(s *rd.Step) { tested = tested || s.Value.Any(is) && (s.Verb != rd.Set || s.Thing.Tested) })
	}
	return tested
}

// leaving returns the inputs and signals that can take a machine out of its start state.
func (b *builder) leaving(m *rd.Thing) (all []rd.Trigger) {
	start := m.All(rd.State)[0]
	for _, p := range b.rules {
		leaves := false
		rd.Walk(p.rule.Steps, func(s *rd.Step) { leaves = leaves || s.Verb == rd.Enter && s.Thing != start })
		for _, t := range p.rule.Upon {
			if leaves && slices.Contains(p.rule.In, start) && (t.Kind == rd.Input || t.Kind == rd.Signal) && !slices.Contains(all, t) {
				all = append(all, t)
			}
		}
	}
	return all
}
