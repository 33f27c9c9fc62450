package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
)

// expectation is one claim about a run so far.
type expectation struct {
	pos                  diag.Pos
	actor, subject, want string
	test                 func(p *player) (got string, ok bool)
}

func listed(items []string) string {
	if len(items) == 0 {
		return "none"
	}
	return strings.Join(items, ", ")
}

// equal expects some words to be exactly those wanted.
func equal(want []string, observe func(p *player) []string) expectation {
	return expectation{want: listed(want), test: func(p *player) (string, bool) {
		got := observe(p)
		return listed(got), slices.Equal(got, want)
	}}
}

// about fills in what an expectation is about, from its key.
func (x expectation) about(key *node) expectation {
	x.pos, x.subject = key.Pos, key.Text
	return x
}

// ofRun reads "expect:".
func (r *reader) ofRun(e yamltree.Entry) []expectation {
	if e.Value.Kind == yamltree.Scalar {
		r.Fail(e.Key, `write "expect ACTOR: STATE", or give "expect:" the keys broken, intact or in flight`)
		return nil
	}
	r.Keys(e.Value, "an expectation of the run", "broken", "intact", "in flight")
	var all []expectation
	for _, e := range e.Value.Entries {
		switch e.Key.Text {
		case "broken", "intact":
			all = append(all, r.properties(e).about(e.Key))
		case "in flight":
			want := strconv.Itoa(r.Int(e.Value, 0, maxInFlight))
			all = append(all, equal([]string{want}, func(p *player) []string { return []string{strconv.Itoa(len(p.flying()))} }).about(e.Key))
		}
	}
	return all
}

func (r *reader) properties(e yamltree.Entry) expectation {
	breakable := slices.DeleteFunc(slices.Clone(r.w.Properties), func(p *model.Property) bool { return p.Kind.String() == model.Sometimes.String() })
	want, intact := names(r, e.Value, "property that a run can break", breakable), e.Key.Text == "intact"
	if intact && len(want) == 0 {
		r.Fail(e.Key, `name the properties that stay intact, or write "broken: none"`)
	}
	return expectation{want: listed(want), test: func(p *player) (string, bool) {
		var broken []string
		for _, b := range p.breaks() {
			broken = append(broken, b.Property.Name)
		}
		ok := !slices.ContainsFunc(want, func(name string) bool { return slices.Contains(broken, name) == intact })
		return listed(broken) + " broken", ok && (len(want) > 0 || len(broken) == 0)
	}}
}

// ofActor reads "expect ACTOR:".
func (r *reader) ofActor(m *world.Member, e yamltree.Entry) []expectation {
	body, before := e.Value, len(r.Errs)
	if body.Kind == yamltree.Scalar && body.Text != "" {
		body = &node{Kind: yamltree.Map, Entries: []yamltree.Entry{{Key: &node{Pos: body.Pos, Text: "state"}, Value: body}}}
	}
	r.Keys(body, "an expectation of an actor", "state", "clause", "ignored", "did", "effects", "sent", "stored", "running", "left", "that")
	var all []expectation
	for _, e := range body.Entries {
		all = append(all, r.claims(m, e)...)
	}
	if len(all) == 0 && len(r.Errs) == before {
		r.Fail(e.Key, "say what to expect of %s, such as its state", m.Name)
	}
	for i := range all {
		all[i].actor = m.Name
	}
	return all
}

func (r *reader) claims(m *world.Member, e yamltree.Entry) (all []expectation) {
	one := func(x expectation) []expectation { return []expectation{x.about(e.Key)} }
	switch n := e.Value; e.Key.Text {
	case "state":
		model.Lookup(&r.Errs, n.Pos, "state", r.Text(n), m.Machine.States)
		return one(equal([]string{n.Text}, func(p *player) []string { return []string{p.node(m).State().Name} }))
	case "clause":
		return one(r.clauses(m, n))
	case "ignored":
		return one(r.ignored(m, n))
	case "did":
		return one(r.did(m, n))
	case "effects":
		return one(equal(names(r, n, "effect", m.Machine.Effects), func(p *player) (got []string) {
			for _, out := range p.outputs(m, model.Do) {
				got = append(got, out.Step.Effect.Name)
			}
			return got
		}))
	case "sent":
		return r.sent(m, e)
	case "running":
		return one(r.running(m, n))
	case "stored":
		for _, e := range r.Entries(n) {
			if v := model.Lookup(&r.Errs, e.Key.Pos, "variable", e.Key.Text, m.Machine.Vars); v != nil {
				all = append(all, r.holds(v.Type, e.Value, func(p *player) (model.Value, bool) { return p.node(m).Vars[v.Index], true }).about(e.Key))
			}
		}
	case "left":
		for _, e := range r.Entries(n) {
			t := timer{m.Index, model.Lookup(&r.Errs, e.Key.Pos, "timer", e.Key.Text, m.Machine.Timers)}
			x := equal([]string{seconds(r.duration(e.Value))}, func(p *player) []string { return []string{p.left(t)} })
			x.pos, x.subject = e.Key.Pos, "time left on "+e.Key.Text
			all = append(all, x)
		}
	case "that":
		for _, n := range r.Items(n) {
			condition, err := tablefile.Condition(r.w.Table, m.Machine, n)
			r.adopt(n, err)
			all = append(all, expectation{pos: n.Pos, subject: "that", want: n.Text, test: func(p *player) (string, bool) {
				ok := (&interp.Scope{Actor: p.node(m).Actor}).True(p.World.Core.Condition(m.Program, model.Trigger{}, condition))
				return "it " + strconv.FormatBool(ok), ok
			}})
		}
	}
	return all
}

// holds expects a value, which may not be there to observe.
func (r *reader) holds(t model.Type, n *node, observe func(p *player) (model.Value, bool)) expectation {
	want := r.pattern(t, n)
	return expectation{want: want.text, test: func(p *player) (string, bool) {
		got, there := observe(p)
		if !there {
			return "no such message", false
		}
		return p.World.Format(t, got), want.matches(p.Trace.End(), got)
	}}
}

// clauses takes any text, so that a scenario still plays on a table that has
// lost or renumbered the clause, and says which it followed instead.
func (r *reader) clauses(m *world.Member, n *node) expectation {
	var want []string
	for _, item := range r.list(n) {
		want = append(want, r.Text(item))
	}
	return equal(want, func(p *player) (got []string) {
		for _, s := range p.recent(m) {
			clause := s.Clause()
			if i := len(got); s.Rule != nil && i < len(want) && strings.HasSuffix(want[i], ")") {
				clause = s.Rule.Cite()
			}
			if clause != "" {
				got = append(got, clause)
			}
		}
		return got
	})
}

func (r *reader) ignored(m *world.Member, n *node) expectation {
	var known []string
	for _, t := range r.w.Table.Triggers(m.Machine) {
		known = append(known, t.String())
	}
	return equal(r.among(n, "event", known), func(p *player) (got []string) {
		for _, s := range p.recent(m) {
			if s.Fate != world.Lose && s.Rule == nil {
				got = append(got, s.Trigger.String())
			}
		}
		return got
	})
}

// among reads a list whose items must each be one of some known texts.
func (r *reader) among(n *node, what string, known []string) (want []string) {
	for _, item := range r.list(n) {
		r.Text(item)
		text := join(split(item))
		if want = append(want, text); !slices.Contains(known, text) {
			r.Fail(item, "unknown %s %q%s", what, text, diag.Suggest(text, known))
		}
	}
	return want
}

// sends lists the ways in which an actor can send each message.
func (r *reader) sends(prefix string) (known []string) {
	for _, msg := range r.w.Table.Messages {
		known = append(known, prefix+msg.Name)
		for _, to := range r.w.Members {
			known = append(known, prefix+msg.Name+" to "+to.Name)
		}
	}
	return known
}

func (r *reader) did(m *world.Member, n *node) expectation {
	known := slices.Concat(model.Names(m.Machine.Effects), r.sends("send "))
	for _, t := range m.Machine.Timers {
		known = append(known, "start "+t.Name, "restart "+t.Name, "stop "+t.Name)
	}
	for _, v := range m.Machine.VarsOf(model.Stored) {
		known = append(known, "draw "+v.Name, "make "+v.Name)
	}
	return equal(r.among(n, "visible step", known), func(p *player) (got []string) {
		for _, out := range p.outputs(m) {
			got = append(got, brief(p.World, out))
		}
		return got
	})
}

// sent expects the messages, and then each field that is given.
func (r *reader) sent(m *world.Member, e yamltree.Entry) []expectation {
	heads := &node{Kind: yamltree.List}
	var fields []expectation
	for _, item := range r.list(e.Value) {
		if item.Kind != yamltree.Map {
			heads.Items = append(heads.Items, item)
		}
		for _, e := range item.Entries {
			fields = append(fields, r.fields(m, len(heads.Items), e)...)
			heads.Items = append(heads.Items, e.Key)
		}
	}
	messages := equal(r.among(heads, "message", r.sends("")), func(p *player) (got []string) {
		for _, out := range p.outputs(m, model.Send) {
			got = append(got, strings.TrimPrefix(brief(p.World, out), "send "))
		}
		return got
	})
	return append([]expectation{messages.about(e.Key)}, fields...)
}

// fields expects values in the nth message sent.
func (r *reader) fields(m *world.Member, nth int, e yamltree.Entry) (all []expectation) {
	name, _, _ := strings.Cut(e.Key.Text, " ")
	msg := model.Find(r.w.Table.Messages, name)
	if msg == nil {
		return nil // sent reports it
	}
	for _, e := range r.Entries(e.Value) {
		f := model.Lookup(&r.Errs, e.Key.Pos, name+" field", e.Key.Text, msg.Fields)
		if f == nil {
			continue
		}
		x := r.holds(f.Type, e.Value, func(p *player) (model.Value, bool) {
			if sent := p.outputs(m, model.Send); nth < len(sent) && sent[nth].Step.Message == msg {
				return sent[nth].Values[f.Index], true
			}
			return 0, false
		})
		x.pos, x.subject = e.Key.Pos, fmt.Sprintf("%s.%s", name, f.Name)
		all = append(all, x)
	}
	return all
}

func (r *reader) running(m *world.Member, n *node) expectation {
	want := names(r, n, "timer", m.Machine.Timers)
	slices.Sort(want)
	return equal(slices.Compact(want), func(p *player) (got []string) {
		for _, t := range m.Machine.Timers {
			if p.node(m).Running(t) {
				got = append(got, t.Name)
			}
		}
		slices.Sort(got)
		return got
	})
}
