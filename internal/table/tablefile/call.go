package tablefile

import (
	"go/ast"
	"maps"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// signatures words how each function is called.
var signatures = map[model.Op]string{
	model.OpRunning: "TIMER", model.OpCan: `"INPUT"`, model.OpImplies: "CONDITION, CONDITION", model.OpHas: "VALUE",
	model.OpContains: "COLLECTION, MEMBER", model.OpLen: "COLLECTION", model.OpFirst: "QUEUE", model.OpOld: "VALUE",
	model.OpAuthor: "OPAQUE", model.OpSame: "TOKEN, TOKEN", model.OpAll: "NAME, MACHINE, CONDITION",
	model.OpSome: "NAME, MACHINE, CONDITION", model.OpCount: "NAME, MACHINE, CONDITION", model.OpDid: `"STEP"`,
}

func (sc scope) call(n *ast.CallExpr) *model.Expr {
	if sel, ok := n.Fun.(*ast.SelectorExpr); ok && sc.actor(sel.X) != nil {
		return sc.at(sc.actor(sel.X), &ast.CallExpr{Fun: sel.Sel, Args: n.Args})
	}
	id, ok := n.Fun.(*ast.Ident)
	if !ok {
		return sc.fail(n, "only a function such as has or running can be called")
	}
	e := &model.Expr{Type: boolType}
	for op, name := range model.Functions {
		if name == id.Name {
			e.Op = op
		}
	}
	switch {
	case e.Op == model.OpConst:
		return sc.fail(n, "unknown function %q%s", id.Name, diag.Suggest(id.Name, slices.Sorted(maps.Values(model.Functions))))
	case len(n.Args) != strings.Count(signatures[e.Op], ",")+1:
		return sc.fail(n, "write %s(%s)", id.Name, signatures[e.Op])
	case !sc.history && (e.Op == model.OpCan || e.Op >= model.OpOld):
		return sc.fail(n, "%s is for properties; a machine cannot know it", id.Name)
	}
	switch e.Op {
	case model.OpAll, model.OpSome, model.OpCount:
		return sc.quantifier(e, n)
	case model.OpRunning, model.OpCan, model.OpDid:
		return sc.named(e, n)
	case model.OpImplies:
		e.Args = []*model.Expr{sc.operand(n.Args[0], boolType), sc.operand(n.Args[1], boolType)}
	case model.OpSame:
		token := model.Type{Kind: model.Token}
		e.Args = []*model.Expr{sc.operand(n.Args[0], token), sc.operand(n.Args[1], token)}
	case model.OpAuthor:
		e.Type, e.Args = identityType, []*model.Expr{sc.operand(n.Args[0], model.Type{Kind: model.Opaque})}
	case model.OpFirst:
		e.Type, e.Args = identityType, []*model.Expr{sc.operand(n.Args[0], model.Type{Kind: model.Queue})}
	case model.OpOld:
		if !sc.old {
			return sc.fail(n, `old needs an event under way: use it with "when", and not within another old`)
		}
		sc.old, sc.after = false, false
		e.Args = []*model.Expr{sc.compile(n.Args[0], &model.Expr{})}
		e.Type = e.Args[0].Type
	default:
		return sc.inspection(e, n)
	}
	return e
}

// inspection compiles has, len and contains, which take several types.
func (sc scope) inspection(e *model.Expr, n *ast.CallExpr) *model.Expr {
	x := sc.compile(n.Args[0], &model.Expr{})
	e.Args = []*model.Expr{x}
	switch {
	case x.Type.Kind == model.Invalid:
		if x.Name == "none" {
			return sc.fail(n.Args[0], "none has no type here; name a value")
		}
		return x
	case e.Op == model.OpHas && !x.Type.Optional():
		return sc.fail(n.Args[0], "%s is %s, which is never absent; compare it instead", x, x.Type)
	case e.Op != model.OpHas && x.Type.Element().Kind == model.Invalid:
		return sc.fail(n.Args[0], "%s is %s, but a set or a queue is needed here", x, x.Type)
	case e.Op == model.OpLen:
		e.Type = intType
	case e.Op == model.OpContains:
		e.Args = append(e.Args, sc.operand(n.Args[1], x.Type.Element()))
	}
	return e
}

// named compiles running, can and did, whose argument is a name.
func (sc scope) named(e *model.Expr, n *ast.CallExpr) *model.Expr {
	arg := n.Args[0]
	name := strings.Trim(sc.src.text[arg.Pos()-1:min(int(arg.End())-1, len(sc.src.text))], `"`)
	switch {
	case e.Op == model.OpDid && !sc.after:
		return sc.fail(n, `did needs an event that is over: use it with "when: after ..."`)
	case e.Op == model.OpDid:
		before := len(sc.r.Errs)
		if e.Moment, _ = sc.r.moment(sc.machine, &node{Pos: sc.pos(arg), Text: name}); len(sc.r.Errs) > before {
			return &model.Expr{}
		} else if e.Moment.Phase != model.Before {
			return sc.fail(arg, "did takes an effect, or start, stop or send and a name")
		}
		return e
	case sc.machine == nil:
		return sc.fail(n, "say whose this is, as in all(u, %s, u.%s(%s))", sc.r.t.Machines[0].Name, model.Functions[e.Op], name)
	case e.Op == model.OpRunning:
		e.Timer = model.Lookup(&sc.r.Errs, sc.pos(arg), "timer", name, sc.machine.Timers)
	default:
		e.Input = model.Lookup(&sc.r.Errs, sc.pos(arg), "input", name, sc.machine.Inputs)
	}
	if e.Timer == nil && e.Input == nil {
		return &model.Expr{}
	}
	return e
}

// maxBound limits nested quantifiers, each of which multiplies the work.
const maxBound = 4

func (sc scope) quantifier(e *model.Expr, n *ast.CallExpr) *model.Expr {
	name, ok1 := n.Args[0].(*ast.Ident)
	machine, ok2 := n.Args[1].(*ast.Ident)
	switch {
	case sc.machine != nil:
		return sc.fail(n, `with "when", a condition sees one actor only; leave "when" out to speak of several`)
	case !ok1 || !ok2:
		return sc.fail(n, "write %s(%s)", model.Functions[e.Op], signatures[e.Op])
	case sc.actor(name) != nil:
		return sc.fail(name, "%s already names an actor; choose another name", name.Name)
	case len(sc.bound) == maxBound:
		return sc.fail(n, "all, some and count nest at most %d deep", maxBound)
	}
	e.Name, e.Depth = name.Name, len(sc.bound)
	if e.Machine = model.Lookup(&sc.r.Errs, sc.pos(machine), "machine", machine.Name, sc.r.t.Machines); e.Machine == nil {
		return &model.Expr{}
	}
	sc.bound = append(slices.Clone(sc.bound), e)
	e.Args = []*model.Expr{sc.operand(n.Args[2], boolType)}
	if e.Op == model.OpCount {
		e.Type = intType
	}
	return e
}
