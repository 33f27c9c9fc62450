package interp

import "example.com/shall/internal/table/model"

// Scope is what an expression can see. Fill in the parts that it uses.
type Scope struct {
	Actor  *Actor   // for guards, steps and checks
	Actors []*Actor // for conditions over all actors
	Sender model.Value
	Fields []model.Value // of the message in hand

	old   *Actor
	fired *model.Rule
	bound []*Actor
}

// True evaluates a condition. A nil one is true.
func (s *Scope) True(e *model.Expr) bool { return e == nil || s.Eval(e) != 0 }

// Eval returns the value of an expression.
func (s *Scope) Eval(e *model.Expr) model.Value {
	switch e.Op {
	case model.OpConst:
		return e.Const
	case model.OpVar:
		return s.Actor.Vars[e.Var.Index]
	case model.OpField:
		return s.Fields[e.Field.Index]
	case model.OpSelf:
		return s.Actor.Self
	case model.OpSender:
		return s.Sender
	case model.OpState:
		return model.Value(s.Actor.State.Index)
	case model.OpRunning:
		return model.Truth(s.Actor.Running(e.Timer))
	case model.OpCan:
		return model.Truth(s.Actor.Match(Event{Trigger: model.Trigger{Kind: model.User, Input: e.Input}}) != nil)
	case model.OpHandled:
		return model.Truth(s.fired != nil)
	case model.OpDid:
		return model.Truth(s.fired.Has(e.Moment))
	case model.OpNot:
		return model.Truth(!s.True(e.Args[0]))
	case model.OpAnd:
		return model.Truth(s.True(e.Args[0]) && s.True(e.Args[1]))
	case model.OpOr:
		return model.Truth(s.True(e.Args[0]) || s.True(e.Args[1]))
	case model.OpImplies:
		return model.Truth(!s.True(e.Args[0]) || s.True(e.Args[1]))
	case model.OpHas:
		return model.Truth(s.Eval(e.Args[0]) != 0)
	case model.OpLen:
		return model.Value(len(e.Args[0].Type.Members(s.Eval(e.Args[0]))))
	case model.OpFirst:
		return s.Eval(e.Args[0]) & 15
	case model.OpAuthor:
		return s.Eval(e.Args[0])
	case model.OpOld:
		return s.as(s.old, e.Args[0])
	case model.OpActor:
		return s.bound[e.Depth].Self
	case model.OpAt:
		return s.as(s.bound[e.Depth], e.Args[0])
	case model.OpAll, model.OpSome, model.OpCount:
		return s.quantify(e)
	}
	return binary(e, s.Eval(e.Args[0]), s.Eval(e.Args[1]))
}

func (s *Scope) as(a *Actor, e *model.Expr) model.Value {
	was := s.Actor
	s.Actor = a
	v := s.Eval(e)
	s.Actor = was
	return v
}

func (s *Scope) quantify(e *model.Expr) model.Value {
	var yes, no model.Value
	for _, a := range s.Actors {
		if a.Machine != e.Machine {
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
	case model.OpAll:
		return model.Truth(no == 0)
	case model.OpSome:
		return model.Truth(yes > 0)
	}
	return yes
}

func binary(e *model.Expr, a, b model.Value) model.Value {
	switch t := e.Args[0].Type; e.Op {
	case model.OpEq:
		return model.Truth(t.Equal(a, b))
	case model.OpNe:
		return model.Truth(!t.Equal(a, b))
	case model.OpLt:
		return model.Truth(a < b)
	case model.OpLe:
		return model.Truth(a <= b)
	case model.OpGt:
		return model.Truth(a > b)
	case model.OpGe:
		return model.Truth(a >= b)
	case model.OpAdd:
		return a + b
	case model.OpSub:
		return a - b
	case model.OpContains:
		return model.Truth(t.Contains(a, b))
	case model.OpSame:
		return model.Truth(a != 0 && a.Draw() == b.Draw())
	}
	panic("interp: no meaning for " + e.String())
}
