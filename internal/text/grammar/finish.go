package grammar

import (
	"cmp"
	"fmt"
	"slices"

	rd "example.com/shall/internal/text/reading"
)

// noteUses records, for the next pass, what the rules do with each field.
func (r *reader) noteUses() {
	tested := func(e *rd.Expr) {
		if e.Thing != nil && e.Thing.Kind == rd.Field {
			e.Thing.Tested = true
		}
	}
	for _, rule := range r.Rules {
		rule.If.Walk(tested)
		rd.Walk(rule.Steps, func(s *rd.Step) {
			if s.Verb == rd.Set && !s.Implied {
				s.Thing.Own, s.Thing.Others = s.Thing.Own || s.Value.Is("self"), s.Thing.Others || !s.Value.Is("self")
				return
			}
			for _, e := range s.Exprs() {
				if !s.Implied {
					e.Walk(tested)
				}
			}
		})
	}
}

// finish settles what depends on the whole text.
func (r *reader) finish() {
	for _, t := range r.listed {
		if t.Owner.Add(t); t.Limit != nil {
			t.Owner.Add(t.Limit)
		}
	}
	r.dropDescriptions()
	for _, rule := range r.Rules {
		rule.Steps = made(rule.Steps)
	}
	named := map[*rd.Thing]bool{}
	for _, rule := range r.Rules {
		rule.Things(func(t *rd.Thing) { named[t] = true })
	}
	for _, t := range r.Shared {
		// A reading that was tried and given up may have declared a field.
		t.Members = slices.DeleteFunc(t.Members, func(m *rd.Thing) bool { return !m.Declared() && !named[m] && t.Kind == rd.Message })
		for _, f := range t.All(rd.Field) {
			if f.Type.Base == rd.Unknown {
				f.Type.Base = rd.Opaque
			}
			if t.Kind == rd.Message && t.Listed && !f.Declared() {
				r.Remarks = append(r.Remarks, rd.Remark{Place: f.Place, Slip: rd.LacksField,
					Text: fmt.Sprintf("the layout of %s has no field %q, so the table gives it one, and no codec", t.Title, f.Title)})
			}
		}
	}
	for _, p := range r.parts {
		for _, t := range p.Machine.Members {
			if t.Type.Base == rd.Unknown && (t.Kind == rd.Stored || t.Kind == rd.Config) {
				t.Type.Base = rd.Opaque
			}
			if t.Kind == rd.State && !t.Declared() && p.defined {
				r.Remarks = append(r.Remarks, rd.Remark{Place: t.Place, Slip: rd.Undefined, Text: fmt.Sprintf("no heading defines state %s %s", t.Name, t.Title)})
			}
		}
		if start := first(p.Machine.All(rd.State)); start != nil && !start.Declared() {
			r.Remarks = append(r.Remarks, rd.Remark{Place: start.Place, Text: "no heading defines the states, so the first one named is taken as the initial one"})
		}
	}
	slices.SortStableFunc(r.Sentences, func(a, b *rd.Sentence) int { return a.Line - b.Line })
}

// dropDescriptions turns into notes the words that only describe a message, as
// "from the server" does, unless they tell one procedure from another.
func (r *reader) dropDescriptions() {
	guards := map[*rd.Rule]*rd.Expr{}
	for _, rule := range r.Rules {
		guards[rule] = rule.If
	}
	for _, r.rule = range r.Rules {
		var kept *rd.Expr
		for _, part := range r.rule.If.Split("&&") {
			q := description(part)
			tells := q != nil && slices.ContainsFunc(r.Rules, func(o *rd.Rule) bool {
				return r.rule.Rivals(o) && !slices.ContainsFunc(guards[o].Split("&&"), part.Equal) && guards[o].Any(func(e *rd.Expr) bool { return description(e) != nil })
			})
			if q == nil || tells {
				kept = rd.And(kept, part)
			} else {
				r.note("The text describes the event as: %s.", q.Title)
			}
		}
		if len(kept.Split("&&")) < len(r.rule.If.Split("&&")) {
			r.rule.If = kept
		}
	}
}

// made has the host make the opaque values that it is asked for, since it answers
// no question with one.
func made(steps []*rd.Step) (all []*rd.Step) {
	for _, s := range steps {
		s.Steps = made(s.Steps)
		if e := s.Value; e != nil && e.Op == rd.OpRef && e.Type.Base == rd.Opaque && (isHosts(e.Thing) && !e.Thing.Given || e.Loose) {
			switch s.Verb {
			case rd.Store:
				s.Verb, s.Value = rd.Make, nil
			case rd.Set:
				own := *e.Thing
				if own.Kind = rd.Stored; !own.Given {
					e.Thing = cmp.Or(own.Owner.First(func(t *rd.Thing) bool { return t.Kind == rd.Stored && t.Key == own.Key }), &own)
				}
				if e.Thing == &own {
					own.Owner.Add(&own)
				}
				all = append(all, &rd.Step{Verb: rd.Make, Place: s.Place, Thing: e.Thing})
			}
		}
		all = append(all, s)
	}
	return all
}
