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
	if body.Kind == yamltree.List || body.Text != "" {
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
	single := func(x expectation) []expectation { return []expectation{x.about(e.Key)} }
	switch n := e.Value; e.Key.Text {
	case "state":
		return single(r.states(m, n))
	case "clause":
		return single(r.clauses(m, n))
	case "ignored":
		return single(r.ignored(m, n))
	case "did":
		return single(r.did(m, n))
	case "effects":
		return single(equal(names(r, n, "effect", m.Machine.Effects), func(p *player) (got []string) {
			for _, out := range p.outputs(m, model.Do) {
				got = append(got, out.Step.Effect.Name)
			}
			return got
		}))
	case "sent":
		return r.sent(m, e)
	case "running":
		return single(r.running(m, n))
	case "stored":
		for _, e := range r.Entries(n) {
			if v := one(r, e.Key.Pos, "variable", e.Key.Text, m.Machine.Vars); v != nil {
				all = append(all, r.holds(v.Type, e.Value, v.Index, m.Program.Slots[v.Index].Cells, func(p *player) []model.Value { return p.node(m).Vars }).about(e.Key))
			}
		}
	case "left":
		for _, e := range r.Entries(n) {
			t := r.timer(m, word{e.Key.Text, e.Key.Pos})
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

// states expects each of some states, of whichever of the actor's machines has it.
func (r *reader) states(m *world.Member, n *node) expectation {
	var want []*model.State
	for _, item := range r.Items(n) {
		want = append(want, one(r, item.Pos, "state", r.Text(item), m.Machine.States))
	}
	if want == nil {
		r.Fail(n, "name a state")
	}
	return expectation{want: listed(r.Texts(n)), test: func(p *player) (string, bool) {
		a := p.node(m)
		return listed(a.StateNames()), !slices.ContainsFunc(want, func(s *model.State) bool {
			part := a.Parts[s.Part.Place()]
			return a.StateOf(part) != s || !a.Has(part)
		})
	}}
}

// holds expects a value among some words, which may not be there to observe. Of a
// list it expects the keys, in order.
func (r *reader) holds(t model.Type, n *node, head, cells int, observe func(p *player) []model.Value) expectation {
	if t.Kind == model.List {
		var want []string
		for _, item := range r.list(n) {
			want = append(want, r.w.Format(t.Element(), r.value(t.Element(), item)))
		}
		return equal(want, func(p *player) (got []string) {
			if observe(p) == nil {
				return []string{noSuchMessage}
			}
			for _, entry := range interp.Entries(t, observe(p), head, cells) {
				got = append(got, p.World.Format(t.Element(), entry[0]))
			}
			return got
		})
	}
	want := r.pattern(t, n)
	return expectation{want: want.text, test: func(p *player) (string, bool) {
		words := observe(p)
		if words == nil {
			return noSuchMessage, false
		}
		return p.World.Format(t, words[head]), want.matches(p.Trace.End(), words[head])
	}}
}

const noSuchMessage = "no such message"

// clauses takes any text, so that a scenario still plays on a table that has
// lost or renumbered the clause, and says which it followed instead.
func (r *reader) clauses(m *world.Member, n *node) expectation {
	var want []string
	for _, item := range r.list(n) {
		want = append(want, r.Text(item))
	}
	return equal(want, func(p *player) (got []string) {
		for _, s := range p.recent(m) {
			if s.Rule == nil && s.Clause() != "" {
				got = append(got, s.Clause())
			}
			for _, f := range s.Fired {
				if i := len(got); i < len(want) && strings.HasSuffix(want[i], ")") {
					got = append(got, f.Rule.Cite())
				} else if f.Rule.Clause != "" {
					got = append(got, f.Rule.Clause)
				}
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
		timers := []string{t.Name}
		if t.Keyed {
			timers = nil
			for _, key := range r.w.Members {
				timers = append(timers, t.Name+"["+key.Name+"]")
			}
		}
		for _, name := range timers {
			known = append(known, "start "+name, "restart "+name, "stop "+name)
		}
	}
	for _, v := range m.Machine.VarsOf(model.Stored) {
		known = append(known, "draw "+v.Name, "make "+v.Name)
	}
	return equal(r.among(n, "visible step", known), func(p *player) (got []string) {
		for _, out := range p.outputs(m) {
			got = append(got, p.World.Did(out))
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
			got = append(got, strings.TrimPrefix(p.World.Did(out), "send "))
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
		x := r.holds(f.Type, e.Value, f.Index, f.Cells, func(p *player) []model.Value {
			if sent := p.outputs(m, model.Send); nth < len(sent) && sent[nth].Step.Message == msg {
				return sent[nth].Values
			}
			return nil
		})
		x.pos, x.subject = e.Key.Pos, fmt.Sprintf("%s.%s", name, f.Name)
		all = append(all, x)
	}
	return all
}

func (r *reader) running(m *world.Member, n *node) expectation {
	want := names(r, n, "timer", m.Machine.Timers)
	want = slices.Compact(slices.Sorted(slices.Values(want)))
	return equal(want, func(p *player) (got []string) {
		for _, t := range m.Machine.Timers {
			if p.node(m).Running(t) && slices.Contains(want, t.Path()) {
				got = append(got, t.Path())
			} else if p.node(m).Running(t) {
				got = append(got, t.Name)
			}
		}
		slices.Sort(got)
		return slices.Compact(got)
	})
}
