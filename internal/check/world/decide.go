package world

import (
	"slices"

	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// DecisionKind is what a Decision is about.
type DecisionKind int

// The kinds.
const (
	Value  DecisionKind = iota // of an input
	Answer                     // to a question or a choice
	Draw                       // of an ordered token: where it falls among those in use
	Clock                      // whether it has moved on to another second
)

// Decision is a point at which an event can go several ways.
type Decision struct {
	Kind DecisionKind
	Decl *model.Decl // the value, question or variable; nil for the clock
	Type model.Type
	// Options are the ways that a check tries. A scenario may give another value.
	Options []model.Value
	Value   model.Value // the way taken
}

// Name returns what the decision is called in traces and scenarios.
func (d Decision) Name() string {
	if d.Decl == nil {
		return "now"
	}
	return d.Decl.Name
}

// Decider returns the Value for a decision.
type Decider func(Decision) model.Value

// Situation is what a reaction depends on outside its actor.
type Situation struct {
	Collide bool        // the plain tokens that the actor draws have the number that colliding draws share
	Clock   model.Value // as it was last read
	// Tokens are the ordered tokens in use, ascending, by the number of their bits.
	Tokens map[int][]model.Value
}

// deciding is a Reaction under way.
type deciding struct {
	*World
	Situation
	Reaction
	member *Member
	decide Decider
}

func (d *deciding) settle(decision Decision) model.Value {
	if decision.Value = decision.Options[0]; d.decide != nil {
		decision.Value = d.decide(decision)
	}
	d.Decisions = append(d.Decisions, decision)
	return decision.Value
}

// Options returns what a check tries for an input's value or a question of an actor.
func (w *World) Options(m *Member, f *model.Field) []model.Value {
	if narrowed := m.Group.Values[f]; narrowed != nil {
		return narrowed
	}
	options := slices.Clone(f.Values)
	switch k := f.Type.Kind; {
	case options != nil:
	case k == model.Bool:
		options = []model.Value{0, 1}
	case k == model.Opaque:
		options = []model.Value{model.ActorID(m.Index)}
	case k == model.Enumerated:
		for i := range f.Type.Enum.Values {
			options = append(options, model.Value(i+1))
		}
	case k == model.Identity:
		for _, other := range w.Members {
			if other != m {
				options = append(options, model.ActorID(other.Index))
			}
		}
	}
	if options == nil || f.Optional && !slices.Contains(options, 0) {
		options = append(options, 0)
	}
	return options
}

func (d *deciding) offered(kind DecisionKind, f *model.Field) model.Value {
	return d.settle(Decision{Kind: kind, Decl: &f.Decl, Type: f.Type, Options: d.Options(d.member, f)})
}

func (d *deciding) ask(q *model.Question) model.Value { return d.offered(Answer, &q.Field) }

func (d *deciding) now() model.Value {
	last := max(d.Clock, 1)
	d.Now = d.settle(Decision{Kind: Clock, Type: model.Type{Kind: model.Time}, Options: []model.Value{last, last + 1}})
	return d.Now
}

func (d *deciding) draw(v *model.Var) model.Value {
	if v.Type.Kind == model.Ordinal {
		return d.drawOrdered(v)
	}
	next := d.Next
	if d.Exhausted = next.Draws == d.MaxDraws(); !d.Exhausted {
		next.Draws++
	}
	return d.Token(d.member.Index, next.Draws-1, d.Collide)
}

// drawOrdered offers the middle of each gap between the tokens in use, and where
// tokens collide, each of those too.
func (d *deciding) drawOrdered(v *model.Var) model.Value {
	used := slices.Clone(d.Tokens[v.Type.Size])
	for _, earlier := range d.Decisions {
		if earlier.Kind == Draw && earlier.Type == v.Type {
			used = append(used, earlier.Value)
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	var options []model.Value
	below := model.Value(0)
	for _, above := range append(slices.Clone(used), 1<<v.Type.Size+1) {
		if above-below > 1 {
			options = append(options, (below+above)/2)
		} else {
			d.Exhausted = true
		}
		below = above
	}
	if d.Spec.Network.Collision || options == nil {
		options = append(options, used...)
	}
	return d.settle(Decision{Kind: Draw, Decl: &v.Decl, Type: v.Type, Options: options})
}

// Reactions returns every way in which a node can take an event, in a fixed
// order. It leaves out those in which an input is ignored.
func (w *World) Reactions(n *Node, ev interp.Event, sit Situation) (all []Reaction) {
	var picks []int // of each decision's Options, like the wheels of an odometer
	for {
		made := 0
		r := w.React(n, ev, sit, func(d Decision) model.Value {
			if made++; made > len(picks) {
				picks = append(picks, 0)
			}
			return d.Options[picks[made-1]]
		})
		if r.Rule != nil || ev.Trigger.Kind != model.User {
			all = append(all, r)
		}
		for len(picks) > 0 && picks[len(picks)-1] == len(r.Decisions[len(picks)-1].Options)-1 {
			picks = picks[:len(picks)-1]
		}
		if len(picks) == 0 {
			return all
		}
		picks[len(picks)-1]++
	}
}

// Replay returns a Decider that gives some values in turn, and then first options.
func Replay(values []model.Value) Decider {
	return func(d Decision) model.Value {
		if len(values) == 0 {
			return d.Options[0]
		}
		v := values[0]
		values = values[1:]
		return v
	}
}
