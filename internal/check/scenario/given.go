package scenario

import (
	"slices"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/model"
)

// given settles something that a table leaves open: an input's value, an answer,
// a choice, an ordered token, a timer's duration, or the clock.
type given struct {
	pos    diag.Pos
	name   string
	actor  int
	decl   *model.Decl   // nil for the clock
	values []model.Value // in turn; the last stays
}

// open is something that can be given, by name.
type open struct {
	model.Decl
	decl *model.Decl
	t    model.Type
}

// opens lists what can be given for an actor: for one input, or for nil, all.
func opens(m *model.Machine, inputs []*model.Input) []*open {
	all := []*open{{Decl: model.Decl{Name: "now"}, t: model.Type{Kind: model.Time}}}
	add := func(d *model.Decl, t model.Type) { all = append(all, &open{*d, d, t}) }
	for _, in := range inputs {
		for _, f := range in.Fields {
			add(&f.Decl, f.Type)
		}
	}
	for _, q := range m.Questions {
		if q.Answer == nil {
			add(&q.Decl, q.Type)
		}
	}
	for _, v := range m.VarsOf(model.Stored) {
		if v.Type.Kind == model.Ordinal {
			add(&v.Decl, v.Type)
		}
	}
	for _, t := range m.Timers {
		add(&t.Decl, model.Type{Kind: model.Duration})
	}
	return all
}

// givens reads a mapping of names to values for some actors. A name need fit only one of them.
func (r *reader) givens(members []*world.Member, inputs func(*world.Member) []*model.Input, n *node) (all []*given) {
	for _, e := range r.Entries(n) {
		var known []*open
		before := len(all)
		for _, m := range members {
			for _, o := range opens(m.Machine, inputs(m)) {
				if known = append(known, o); !called(o, e.Key.Text) {
					continue
				}
				g := &given{pos: e.Key.Pos, name: e.Key.Text, actor: m.Index, decl: o.decl}
				for _, item := range r.Items(e.Value) {
					g.values = append(g.values, r.value(o.t, item))
				}
				if g.values == nil || o.decl == nil && slices.Contains(g.values, 0) {
					r.Fail(e.Key, "give %s a value", e.Key.Text)
				}
				all = append(all, g)
			}
		}
		if len(all) == before {
			model.Lookup(&r.Errs, e.Key.Pos, "value, question, choice, ordered token or timer", e.Key.Text, known)
		}
	}
	return all
}

// fix reads "fix:" and "fix ACTOR:".
func (r *reader) fix(words []word, e yamltree.Entry) []*given {
	members := r.w.Members
	if len(words) == 2 {
		if members = []*world.Member{r.actor(words[1].pos, words[1].text)}; members[0] == nil {
			return nil
		}
	}
	if len(e.Value.Entries) == 0 {
		r.Fail(e.Key, `say what to fix, as in "fix: {NAME: VALUE}"`)
	}
	return r.givens(members, func(m *world.Member) []*model.Input { return m.Machine.Inputs }, e.Value)
}

// settler settles the open things of one event.
type settler struct {
	*player
	actor int
	own   []*given       // by the event's step, which go before the standing ones
	taken map[string]int // how many values each of own has given, by name
}

func (s *settler) lookUp(decl *model.Decl) (model.Value, bool) {
	fits := func(g *given) bool { return g.actor == s.actor && g.decl == decl }
	if i := slices.IndexFunc(s.own, fits); i >= 0 {
		g := s.own[i]
		s.taken[g.name]++
		return g.values[min(s.taken[g.name], len(g.values))-1], true
	}
	for _, g := range slices.Backward(s.fixed) {
		if fits(g) {
			s.turns[g]++
			return g.values[min(s.turns[g], len(g.values))-1], true
		}
	}
	return 0, false
}

func (s *settler) decide(d world.Decision) model.Value {
	if v, ok := s.lookUp(d.Decl); ok {
		return v
	}
	if d.Kind == world.Clock {
		return s.reading()
	}
	return d.Options[0]
}

// reading is what the actor's clock says.
func (s *settler) reading() model.Value {
	return model.Value((s.clocks[s.actor]+s.now)/time.Second) + 1
}

// unused returns something that the step gave and the event never asked for, or nil.
func (s *settler) unused() *given {
	if i := slices.IndexFunc(s.own, func(g *given) bool { return s.taken[g.name] == 0 }); i >= 0 {
		return s.own[i]
	}
	return nil
}
