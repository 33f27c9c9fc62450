package tablefile

import (
	"go/ast"
	"go/token"
	"strconv"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// maxExpr bounds an expression's length, and with it its depth.
const maxExpr = 2000

var (
	boolType     = model.Type{Kind: model.Bool}
	intType      = model.Type{Kind: model.Int}
	identityType = model.Type{Kind: model.Identity}
	durationType = model.Type{Kind: model.Duration}
	stateType    = model.Type{Kind: model.StateName}
)

// scope says what an expression or a step may name.
type scope struct {
	r          *resolver
	machine    *model.Machine          // nil in a condition over all actors
	rule       *model.Rule             // nil outside one
	triggers   []model.Trigger         // one of which is in hand
	outgoing   *model.Message          // that a check sees being sent
	anyMessage bool                    // the trigger is unknown, so fields are not to be faulted
	built      map[*model.Message]bool // by the rule's steps so far
	building   *model.Message          // that "set" fills
	initial    bool                    // in a stored value's start
	connection bool
	timing     bool // in a timer's duration
	history    bool // in a property or an observer
	old        bool // an event is under way
	after      bool // and is over
	bound      []*model.Expr
	outside    *scope        // while looking inside an actor, as in u.running(T[KEY]): where KEY is read
	terms      []*model.Term // being expanded
	expansions *int
	src        span
}

// typed compiles an expression that must have a given type.
func (sc scope) typed(s span, want model.Type) *model.Expr {
	e := sc.expr(s, want)
	if e.Type != want && e.Type.Kind != model.Invalid && want.Kind != model.Invalid {
		sc.r.Errs.Add(s.pos(), "%s is %s, but %s is needed here%s", e, e.Type, want, typeHint(e, want))
	}
	return e
}

func typeHint(e *model.Expr, want model.Type) string {
	if want == boolType && e.Type.Optional() {
		return "; did you mean has(" + e.String() + ")?"
	}
	return ""
}

// expr compiles an expression. Hint is the type that a bare "none" would have.
func (sc scope) expr(s span, hint model.Type) *model.Expr {
	sc.expansions = new(int)
	e := sc.text(s, &model.Expr{Type: hint})
	// A check keeps only the order of times, so a machine may not decide by their distance.
	var ranged, passed *model.Expr
	if bare := e.Bare(); sc.timing && bare.Since() != nil {
		passed = bare.Args[1].Bare()
	} else if sc.timing {
		ranged = bare
	}
	e.Walk(func(e *model.Expr) {
		switch {
		case e.Op == model.OpRange && e != ranged:
			sc.r.Errs.Add(s.pos(), `a range such as %s can only be all of a timer's duration`, e)
		case e.Op == model.OpSub && e.Args[0].Type.Kind == model.Time && e != passed:
			sc.r.Errs.Add(s.pos(), `times can be subtracted only in "start TIMER for DURATION - (now - TIME)"`)
		}
	})
	return e
}

// text compiles a whole expression, or a term's.
func (sc scope) text(s span, beside *model.Expr) *model.Expr {
	if s.text == "" || len(s.text) > maxExpr {
		sc.r.Errs.Add(s.pos(), "expected an expression of 1 to %d characters", maxExpr)
		return &model.Expr{}
	}
	if from, to := s.cut(" to "); to.text != "" && sc.timing {
		e := &model.Expr{Op: model.OpRange, Type: durationType}
		for _, sc.src = range []span{from, to} {
			parsed := sc.r.parse(sc.src)
			if parsed == nil {
				return &model.Expr{}
			}
			e.Args = append(e.Args, sc.operand(parsed, durationType))
		}
		return e
	}
	sc.src = s
	if parsed := sc.r.parse(s); parsed != nil {
		return sc.compile(parsed, beside)
	}
	return &model.Expr{}
}

func (sc scope) pos(n ast.Node) diag.Pos { return sc.src.node.At(sc.src.offset + int(n.Pos()) - 1) }

// fail reports an error and returns an expression of Invalid type, which causes
// no further errors.
func (sc scope) fail(n ast.Node, format string, args ...any) *model.Expr {
	sc.r.Errs.Add(sc.pos(n), format, args...)
	return &model.Expr{}
}

// operand compiles a part that must have a given type.
func (sc scope) operand(n ast.Expr, want model.Type) *model.Expr {
	e := sc.compile(n, &model.Expr{Type: want})
	if e.Type != want && e.Type.Kind != model.Invalid && want.Kind != model.Invalid {
		return sc.fail(n, "%s is %s, but %s is needed here%s", e, e.Type, want, typeHint(e, want))
	}
	return e
}

// compile resolves a syntax tree. Beside is what it is compared with or stored
// in, which decides what a bare state or value name means.
func (sc scope) compile(n ast.Expr, beside *model.Expr) *model.Expr {
	switch n := n.(type) {
	case *ast.ParenExpr:
		return sc.compile(n.X, beside)
	case *ast.Ident:
		return sc.name(n, beside)
	case *ast.SelectorExpr:
		return sc.selector(n)
	case *ast.CallExpr:
		return sc.call(n, beside)
	case *ast.IndexExpr:
		return sc.fail(n, "name a field of the entry, as in LIST[KEY].FIELD")
	case *ast.BinaryExpr:
		return sc.binary(n)
	case *ast.BasicLit:
		return sc.literal(n, 1)
	case *ast.UnaryExpr:
		if number, ok := n.X.(*ast.BasicLit); ok && n.Op == token.SUB {
			return sc.literal(number, -1)
		}
		if n.Op == token.NOT {
			return &model.Expr{Op: model.OpNot, Type: boolType, Args: []*model.Expr{sc.operand(n.X, boolType)}}
		}
	}
	return sc.fail(n, "this kind of Go expression is not part of the format; use names, whole numbers, comparisons, +, -, *, /, &&, || and !")
}

func (sc scope) literal(n *ast.BasicLit, sign int64) *model.Expr {
	base := 0
	if strings.Trim(n.Value, "0123456789") == "" {
		base = 10 // as everywhere else in a table, a leading zero changes nothing
	} else if n.Value[0] == '0' && strings.Trim(n.Value, "0123456789_") == "" {
		return sc.fail(n, "write %s without its leading zero", n.Value)
	}
	if v, err := strconv.ParseInt(n.Value, base, 32); err == nil && n.Kind == token.INT {
		return &model.Expr{Type: intType, Const: model.Value(sign * v), Name: strconv.FormatInt(sign*v, 10)}
	}
	return sc.fail(n, `%s is not a whole number of 32 bits; for named values, declare them under "types"`, n.Value)
}

func (sc scope) binary(n *ast.BinaryExpr) *model.Expr {
	e := &model.Expr{Type: boolType}
	for op, symbol := range model.Symbols {
		if symbol == n.Op.String() {
			e.Op = op
		}
	}
	switch e.Op {
	case model.OpConst:
		return sc.fail(n, "operator %s is not part of the format; use comparisons, +, -, *, /, && and ||", n.Op)
	case model.OpEq, model.OpNe:
		return sc.equality(e, n)
	case model.OpAnd, model.OpOr:
		e.Args = []*model.Expr{sc.operand(n.X, boolType), sc.operand(n.Y, boolType)}
		return e
	}
	x := sc.compile(n.X, &model.Expr{Type: intType})
	compares := e.Op >= model.OpLt && e.Op <= model.OpGe
	other := x.Type
	switch k := x.Type.Kind; {
	case k != model.Invalid && (!ordered(x.Type) || k == model.Ordinal && !compares || k == model.Time && !compares && e.Op != model.OpSub):
		x, other = sc.fail(n.X, "%s is %s, but int is needed here%s", x, x.Type, orderHint(x.Type, compares)), intType
	case e.Op == model.OpMul || e.Op == model.OpDiv:
		other = intType
	}
	var y *model.Expr
	if e.Op == model.OpMul && x.Type == intType {
		if y = sc.compile(n.Y, x); y.Type != intType && y.Type != durationType && y.Type.Kind != model.Invalid {
			y = sc.fail(n.Y, "%s is %s, but int is needed here", y, y.Type)
		}
	} else {
		y = sc.operand(n.Y, other)
	}
	switch e.Args = []*model.Expr{x, y}; {
	case compares:
	case e.Op == model.OpDiv && y.Type.Kind != model.Invalid && (y.Op != model.OpConst || y.Const == 0):
		return sc.fail(n.Y, "divide by a number that is written out, and is not 0")
	case x.Type.Kind == model.Time || y.Type == durationType:
		e.Type = durationType
	default:
		e.Type = x.Type
	}
	return e
}

func orderHint(t model.Type, compares bool) string {
	if t.Kind == model.Token && compares {
		return `; declare it as "ordered token" to compare it so`
	}
	return ""
}

// alike compiles two parts that must have one type. A bare name of a state or of
// a value takes its meaning from the other side, whichever comes first.
func (sc scope) alike(a, b ast.Expr, hint *model.Expr) (x, y *model.Expr) {
	if id, ok := ast.Unparen(a).(*ast.Ident); ok && sc.needsContext(id.Name) {
		if other, ok := ast.Unparen(b).(*ast.Ident); !ok || !sc.needsContext(other.Name) || id.Name == "none" && other.Name != "none" {
			y, x = sc.alike(b, a, hint)
			return x, y
		}
	}
	if x = sc.compile(a, hint); x.Type.Kind == model.Invalid {
		return x, x
	}
	return x, sc.compile(b, x)
}

func (sc scope) equality(e *model.Expr, n *ast.BinaryExpr) *model.Expr {
	for _, side := range []ast.Expr{n.X, n.Y} {
		if id, ok := ast.Unparen(side).(*ast.Ident); ok && id.Name == "none" {
			return sc.fail(side, "an absent value equals nothing, not even none; test it with has(...)")
		}
	}
	x, y := sc.alike(n.X, n.Y, &model.Expr{})
	switch {
	case x.Type.Kind == model.Invalid || y.Type.Kind == model.Invalid:
		return &model.Expr{}
	case x.Type.Kind == model.List:
		return sc.fail(n, "lists are not compared; use len, first or contains")
	case x.Type != y.Type:
		return sc.fail(n, "cannot compare %s (%s) with %s (%s); both sides need one type", x, x.Type, y, y.Type)
	case x.Type.Kind == model.Opaque:
		return sc.fail(n, "opaque values are carried, never compared; use a token, or author(...) in a property")
	}
	e.Args = []*model.Expr{x, y}
	return e
}
