package promela

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/shall/internal/check/world"
	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// A d_step cannot choose, so an event reads its decisions from the variable "way", a
// digit for each, and works out the way that follows. The process chooses between
// taking the event in this way and only trying it, to go on to the next.

// opened returns what an expression leaves to the host, if that is all it is.
func opened(e *core.Expr, upon model.Trigger) *model.Field {
	switch {
	case e.Op == core.Ask:
		return &e.Question.Field
	case e.Op == core.Now:
		return reading
	case e.Op == core.Field && e.Slot == nil && upon.Message == nil:
		return e.Field
	}
	return nil
}

// options words what can be decided for an actor.
func (x *export) options(m *world.Member, open *model.Field) (words []string) {
	if open == reading {
		return []string{"clock", "(clock + 1)"}
	}
	for _, v := range x.Options(m, open) {
		words = append(words, x.literal(open.Type, v))
	}
	return words
}

// settled returns the one value that the world leaves for all of a role, or "".
func (s scope) settled(open *model.Field) string {
	var all []string
	for _, m := range s.role.members {
		all = append(all, s.x.options(m, open)...)
	}
	if len(slices.Compact(all)) > 1 {
		return ""
	}
	return all[0]
}

func (s scope) answer(kind string, open *model.Field) string {
	return s.x.temporary(kind, open.Path(), fmt.Sprint(open.Index), fmt.Sprint(slices.ContainsFunc(s.role.Machine.Questions, func(q *model.Question) bool { return &q.Field == open })))
}

// decided words a value that decide has given.
func (s scope) decided(open *model.Field) string {
	if s.assumed != nil {
		return cmp.Or(s.assumed[open], "0")
	}
	return cmp.Or(s.settled(open), s.answer("answer", open))
}

// digit takes the next digit of the way, which is less than a count.
func (x *export) digit(count string) code {
	x.decides = true
	for _, name := range []string{"digit", "weight", "following", "within_limits"} {
		x.hide(name)
	}
	return long(8, "decide(%s)", count)
}

const decideInline = `
/* An event reads each decision as a digit of "way", and leaves the next way in "following", or 0. */
inline decide(count) {
	digit = (way / weight) % (count);
	if :: digit + 1 < (count) -> following = way % (weight * (count)) + weight :: else fi;
	if :: weight < (1 << 30) / (count) -> weight = weight * (count) :: else -> within_limits = false fi
}
`

// decide gives an open thing its value for the event, unless it has one.
func (s scope) decide(open *model.Field, condition string) code {
	if s.settled(open) != "" {
		return nil
	}
	counts, values := make([]string, len(s.role.members)), make([]string, len(s.role.members))
	for i, m := range s.role.members {
		options := s.x.options(m, open)
		counts[i], values[i] = fmt.Sprint(len(options)), lookUp("digit", 0, options)
	}
	asked := s.zeroed(s.answer("asked", open))
	body := slices.Concat(do("%s = true", asked), s.x.digit(lookUp(s.index, 0, counts)), do("%s = %s", s.decided(open), lookUp(s.index, 0, values)))
	if open == reading {
		body = append(body, do("clock = %s", s.decided(open))...)
	}
	return when(join("&&", condition, not(asked)), body)
}

// prepare decides what some expressions will read when a condition holds, and no more:
// to read the clock is to let it move on.
func (s scope) prepare(condition string, exprs ...*core.Expr) (c code) {
	for _, e := range exprs {
		if !e.Reads(core.Ask, core.Now) {
			continue
		}
		if open := opened(e, s.upon); open != nil {
			c = append(c, s.decide(open, condition)...)
			continue
		}
		for i, a := range e.Args {
			reached := "true"
			switch {
			case i == 0:
			case e.Op == core.And, e.Op == core.Pick && i == 1:
				reached = s.truth(e.Args[0])
			case e.Op == core.Or, e.Op == core.Pick:
				reached = not(s.truth(e.Args[0]))
			case e.Args[0].Type.Kind == model.List && (e.Op == core.Contains || e.Op == core.Position || e.Op == core.Entry):
				reached = "(" + s.expr(e.Args[0]) + " != 0)"
			}
			c = append(c, s.prepare(join("&&", condition, reached), a)...)
		}
	}
	return c
}

// heeds words whether a rule would take an input of an actor, in some way.
func (x *export) heeds(m *world.Member, h *core.Handler) string {
	const most = 1024
	var each []string
	for _, d := range h.Dispatches {
		for _, c := range d.Cases {
			s := x.actor(m)
			ways := []map[*model.Field]string{s.assumed}
			c.If.Walk(func(e *core.Expr) {
				open := opened(e, h.Trigger)
				if open == nil || ways[0][open] != "" || len(ways) > most {
					return
				}
				var wider []map[*model.Field]string
				for _, way := range ways {
					for _, value := range x.options(m, open) {
						way = maps.Clone(way)
						way[open], wider = value, append(wider, way)
					}
				}
				ways = wider
			})
			if len(ways) > most {
				x.refuse("the guard of %s can be decided in more than %d ways; narrow the world's values", c.Do.Rule.Cite(), most)
			}
			var guards []string
			for _, s.assumed = range ways {
				guards = append(guards, s.truth(c.If))
			}
			slices.Sort(guards)
			each = append(each, join("&&", s.exists(d.Part), s.in(d.Part, c.In), join("||", guards...)))
		}
	}
	return join("||", each...)
}
