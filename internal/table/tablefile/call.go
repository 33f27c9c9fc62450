package tablefile

import (
	"cmp"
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
	model.OpMin: "VALUE, VALUE", model.OpMax: "VALUE, VALUE", model.OpPick: "CONDITION, VALUE, VALUE", model.OpUpon: `"TRIGGER"`,
	model.OpExists: "MACHINE", model.OpFull: "LIST", model.OpPosition: "LIST, KEY",
}

func (sc scope) call(n *ast.CallExpr, beside *model.Expr) *model.Expr {
	if e := sc.qualified(n); e != nil {
		return e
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
	case len(n.Args) != strings.Count(signatures[e.Op], ",")+1 || n.Ellipsis.IsValid():
		return sc.fail(n, "write %s(%s)", id.Name, signatures[e.Op])
	case !sc.history && (e.Op == model.OpCan || e.Op >= model.OpOld && e.Op <= model.OpDid):
		return sc.fail(n, "%s is for properties; a machine cannot know it", id.Name)
	}
	switch e.Op {
	case model.OpAll, model.OpSome, model.OpCount:
		return sc.quantifier(e, n)
	case model.OpRunning, model.OpCan, model.OpDid, model.OpUpon, model.OpExists:
		return sc.named(e, n)
	case model.OpImplies:
		e.Args = []*model.Expr{sc.operand(n.Args[0], boolType), sc.operand(n.Args[1], boolType)}
	case model.OpSame:
		token := model.Type{Kind: model.Token}
		e.Args = []*model.Expr{sc.operand(n.Args[0], token), sc.operand(n.Args[1], token)}
	case model.OpAuthor:
		e.Type, e.Args = identityType, []*model.Expr{sc.operand(n.Args[0], model.Type{Kind: model.Opaque})}
	case model.OpMin, model.OpMax, model.OpPick:
		return sc.either(e, n, beside)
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

// either compiles min, max and pick, which give one of their last two arguments.
func (sc scope) either(e *model.Expr, n *ast.CallExpr, beside *model.Expr) *model.Expr {
	if e.Op == model.OpPick {
		e.Args = append(e.Args, sc.operand(n.Args[0], boolType))
	}
	x, y := sc.alike(n.Args[len(n.Args)-2], n.Args[len(n.Args)-1], beside)
	switch {
	case x.Type.Kind == model.Invalid || y.Type.Kind == model.Invalid:
		if x.Name == "none" {
			return sc.fail(n, "none has no type here; name a value")
		}
		return &model.Expr{}
	case x.Type != y.Type:
		return sc.fail(n, "%s is %s and %s is %s; both need one type", x, x.Type, y, y.Type)
	case e.Op != model.OpPick && x.Type != intType && x.Type != durationType:
		return sc.fail(n, "%s takes ints or durations, but %s is %s", model.Functions[e.Op], x, x.Type)
	}
	e.Type, e.Args = x.Type, append(e.Args, x, y)
	return e
}

// inspection compiles has and the functions of collections, which take several types.
func (sc scope) inspection(e *model.Expr, n *ast.CallExpr) *model.Expr {
	hint := &model.Expr{}
	if e.Op == model.OpFirst {
		hint.Type.Kind = model.Queue
	}
	x := sc.compile(n.Args[0], hint)
	e.Args = []*model.Expr{x}
	bare := x.Bare()
	optional := x.Type.Optional() || bare.Field != nil && bare.Field.Optional || bare.Question != nil && bare.Question.Optional
	switch k := x.Type.Kind; {
	case k == model.Invalid:
		if x.Name == "none" {
			return sc.fail(n.Args[0], "none has no type here; name a value")
		}
		return x
	case e.Op == model.OpHas && !optional:
		return sc.fail(n.Args[0], "%s is %s, which is never absent; compare it instead", x, x.Type)
	case e.Op == model.OpHas:
	case e.Op == model.OpFull && k != model.List:
		return sc.fail(n.Args[0], "%s is %s, but a list is needed here", x, x.Type)
	case (e.Op == model.OpFirst || e.Op == model.OpPosition) && k != model.List && k != model.Queue:
		return sc.fail(n.Args[0], "%s is %s, but a queue or a list is needed here", x, x.Type)
	case x.Type.Element().Kind == model.Invalid:
		return sc.fail(n.Args[0], "%s is %s, but a set, a queue or a list is needed here", x, x.Type)
	case e.Op == model.OpFirst:
		e.Type = x.Type.Element()
	case e.Op == model.OpLen || e.Op == model.OpPosition:
		e.Type = intType
	}
	if len(n.Args) == 2 {
		e.Args = append(e.Args, sc.operand(n.Args[1], x.Type.Element()))
	}
	return e
}

// named compiles the functions whose argument is a name.
func (sc scope) named(e *model.Expr, n *ast.CallExpr) *model.Expr {
	r, m, arg, before := sc.r, sc.machine, n.Args[0], len(sc.r.Errs)
	keyed, hasKey := arg.(*ast.IndexExpr)
	if hasKey && e.Op == model.OpRunning {
		arg = keyed.X
	}
	name := strings.Trim(sc.src.text[arg.Pos()-1:min(int(arg.End())-1, len(sc.src.text))], `"`)
	written := &node{Pos: sc.pos(arg), Text: name}
	switch {
	case e.Op == model.OpDid && !sc.after:
		return sc.fail(n, `did needs an event that is over: use it with "when: after ..."`)
	case e.Op == model.OpDid:
		if e.Moment, _ = r.moment(m, written); len(r.Errs) == before && e.Moment.Phase != model.Before {
			return sc.fail(arg, "did takes an effect, or start, stop or send and a name")
		}
	case m == nil:
		return sc.fail(n, "say whose this is, as in all(u, %s, u.%s(%s))", r.t.Machines[0].Name, model.Functions[e.Op], name)
	case e.Op == model.OpUpon:
		t, ok := r.trigger(m, whole(r, written))
		if e.Moment.Trigger, e.Machine = t, m; ok && !sc.anyMessage && !slices.Contains(sc.triggers, t) {
			return sc.fail(arg, "%s is not a trigger here", t)
		}
	case e.Op == model.OpExists:
		e.Machine = model.Lookup(&r.Errs, written.Pos, "part", name, m.Actor().Parts)
	case e.Op == model.OpRunning:
		if e.Timer = member(r, m, written.Pos, "timer", name, timersOf); e.Timer == nil {
			break
		}
		if hasKey && !e.Timer.Keyed {
			return sc.fail(keyed.Index, `%s takes no key; declare it with "per: identity"`, name)
		} else if hasKey {
			e.Args = []*model.Expr{cmp.Or(sc.outside, &sc).operand(keyed.Index, identityType)}
		}
		if e.Timer.Part != m {
			e = &model.Expr{Op: model.OpOf, Type: boolType, Machine: e.Timer.Part, Args: []*model.Expr{e}}
		}
	default:
		e.Machine = m
		if e.Input = member(r, m, written.Pos, "input", name, func(m *model.Machine) []*model.Input { return m.Inputs }); e.Input != nil && asksHost(m, e.Input) {
			return sc.fail(n, "whether %s is handled depends on its values, a question or the clock; test the state instead", name)
		}
	}
	if len(r.Errs) > before {
		return &model.Expr{}
	}
	return e
}

// asksHost reports whether the guards for an input read what only an event supplies.
func asksHost(m *model.Machine, in *model.Input) bool {
	return slices.ContainsFunc(m.RulesUpon(model.Trigger{Kind: model.User, Input: in}), func(r *model.Rule) bool {
		return slices.ContainsFunc([]model.Op{model.OpGiven, model.OpQuestion, model.OpNow}, (&model.Rule{If: r.If}).Reads)
	})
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
