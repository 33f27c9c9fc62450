package interp

import (
	"slices"

	"example.com/shall/internal/table/core"
	"example.com/shall/internal/table/model"
)

// Scope is what an expression can see. Fill in the parts that it uses.
type Scope struct {
	Actor  *Actor   // for guards, steps and checks
	Actors []*Actor // for conditions over all actors
	Sender model.Value
	Fields []model.Value // of the event in hand
	Host   Host

	scratch []model.Value
	now     model.Value
	answers map[*model.Question]model.Value
	old     *Actor
	handled uint32 // bit i if part i has taken a rule for the handler in hand
	bound   []*Actor
}

// True evaluates a condition. A nil one is true.
func (s *Scope) True(e *core.Expr) bool { return e == nil || s.Eval(e) != 0 }

// words returns the memory that a slot's Word and Cells count in.
func (s *Scope) words(slot *core.Slot) []model.Value {
	if slot.Scratch {
		return s.scratch
	}
	return s.Actor.Vars
}

// fields returns the words of a draft, or of the event in hand.
func (s *Scope) fields(draft *core.Slot) []model.Value {
	if draft == nil {
		return s.Fields
	}
	return s.words(draft)[draft.Word:]
}

// Eval returns the value of an expression; of a list, its length.
func (s *Scope) Eval(e *core.Expr) model.Value {
	switch e.Op {
	case core.Const:
		return e.Const
	case core.Load:
		return s.words(e.Slot)[e.Slot.Word]
	case core.Field:
		return s.fields(e.Slot)[e.Field.Index]
	case core.Self:
		return s.Actor.Self
	case core.Peer:
		return s.Sender
	case core.Now:
		return s.clock()
	case core.Ask:
		return s.ask(e.Question)
	case core.Not:
		return model.Truth(!s.True(e.Args[0]))
	case core.And:
		return model.Truth(s.True(e.Args[0]) && s.True(e.Args[1]))
	case core.Or:
		return model.Truth(s.True(e.Args[0]) || s.True(e.Args[1]))
	case core.Pick:
		return s.Eval(e.Args[2-s.Eval(e.Args[0])])
	case core.Has:
		return model.Truth(s.Eval(e.Args[0]) != 0)
	case core.Len, core.First, core.Contains, core.Position, core.Entry:
		return s.inspect(e)
	case core.Author:
		return s.Eval(e.Args[0])
	case core.Can:
		return model.Truth(slices.ContainsFunc(e.Dispatches, func(d *core.Dispatch) bool { return s.pick(d) != nil }))
	case core.Handled:
		return model.Truth(e.Part == nil && s.handled != 0 || e.Part != nil && s.handled>>e.Part.Machine.Place()&1 != 0)
	case core.Old:
		return s.as(s.old, e.Args[0])
	case core.Actor:
		return s.bound[e.Depth].Self
	case core.At:
		return s.as(s.bound[e.Depth], e.Args[0])
	case core.All, core.Some, core.Count:
		return s.quantify(e)
	}
	return binary(e, s.Eval(e.Args[0]), s.Eval(e.Args[1]))
}

func (s *Scope) clock() model.Value {
	if s.now == 0 {
		if s.now = 1; s.Host.Now != nil {
			s.now = s.Host.Now()
		}
	}
	return s.now
}

func (s *Scope) ask(q *model.Question) model.Value {
	answer, asked := s.answers[q]
	if !asked && s.Host.Ask != nil {
		if answer = s.Host.Ask(q); s.answers == nil {
			s.answers = map[*model.Question]model.Value{}
		}
		s.answers[q] = answer
	}
	return answer
}

func (s *Scope) as(a *Actor, e *core.Expr) model.Value {
	was := s.Actor
	s.Actor = a
	v := s.Eval(e)
	s.Actor = was
	return v
}

func (s *Scope) quantify(e *core.Expr) model.Value {
	var yes, no model.Value
	for _, a := range s.Actors {
		if a.Machine != e.Program.Machine {
			continue
		}
		s.bound = append(s.bound[:e.Depth], a)
		if s.True(e.Args[0]) {
			yes++
		} else {
			no++
		}
	}
	switch e.Op {
	case core.All:
		return model.Truth(no == 0)
	case core.Some:
		return model.Truth(yes > 0)
	}
	return yes
}

func binary(e *core.Expr, a, b model.Value) model.Value {
	t := e.Args[0].Type
	present := !t.Optional() || a != 0 && b != 0
	switch e.Op {
	case core.Eq:
		return model.Truth(t.Equal(a, b))
	case core.Ne:
		return model.Truth(!t.Equal(a, b))
	case core.Lt:
		return model.Truth(present && a < b)
	case core.Le:
		return model.Truth(present && a <= b)
	case core.Gt:
		return model.Truth(present && a > b)
	case core.Ge:
		return model.Truth(present && a >= b)
	case core.Add:
		return a + b
	case core.Sub:
		return a - b
	case core.Mul:
		return a * b
	case core.Div:
		return a / b
	case core.With:
		return t.With(a, b)
	case core.Without:
		return t.Without(a, b)
	case core.Same:
		return model.Truth(a != 0 && a.Draw() == b.Draw())
	}
	panic("interp: an operation has no meaning")
}
