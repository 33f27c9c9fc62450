package tablefile

import (
	"go/ast"
	"slices"
	"time"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/table/model"
)

// stateOwner returns the machine whose state an expression is, or nil.
func stateOwner(e *model.Expr) (m *model.Machine) {
	e.Walk(func(e *model.Expr) {
		if e.Op == model.OpState {
			m = e.Machine
		}
	})
	return m
}

// needsContext reports whether a name's meaning depends on what it is compared with.
func (sc scope) needsContext(name string) bool {
	if sc.actor(&ast.Ident{Name: name}) != nil || sc.machine != nil && model.Find(sc.machine.Vars, name) != nil {
		return false
	}
	return name == "none" || slices.ContainsFunc(sc.r.t.Enums, func(e *model.Enum) bool { return model.Find(e.Values, name) != nil }) ||
		slices.ContainsFunc(sc.r.t.Machines, func(m *model.Machine) bool { return model.Find(m.States, name) != nil })
}

func (sc scope) name(n *ast.Ident, beside *model.Expr) *model.Expr {
	e := &model.Expr{Name: n.Name, Type: beside.Type}
	var known []string
	for _, b := range sc.bound {
		if known = append(known, b.Name); b.Name == n.Name {
			return &model.Expr{Op: model.OpActor, Type: identityType, Name: b.Name, Depth: b.Depth, Machine: b.Machine}
		}
	}
	if owner := stateOwner(beside); beside.Type == stateType && owner != nil && n.Name != "state" {
		if e.State = model.Lookup(&sc.r.Errs, sc.pos(n), "state", n.Name, owner.States); e.State != nil {
			e.Const = model.Value(e.State.Index)
			return e
		}
		return &model.Expr{}
	}
	for _, enum := range append([]*model.Enum{beside.Type.Enum}, sc.r.t.Enums...) {
		// A part's own name comes before a value that another table's type happens to have.
		if enum == nil || sc.machine != nil && model.Find(sc.machine.Vars, n.Name) != nil {
			continue
		}
		if v := model.Find(enum.Values, n.Name); v != nil {
			e.Type, e.Const = model.Type{Kind: model.Enumerated, Enum: enum}, model.Value(v.Index+1)
			return e
		}
		known = append(known, model.Names(enum.Values)...)
	}
	switch d, err := time.ParseDuration(n.Name); {
	case err == nil:
		e.Type, e.Const = durationType, model.Value(d)
		return e
	case n.Name == "true" || n.Name == "false":
		e.Type, e.Const = boolType, model.Truth(n.Name == "true")
		return e
	case n.Name == "none":
		return e
	case sc.machine == nil && len(sc.bound) > 0:
		return sc.fail(n, "say whose %[1]s this is, as in %[2]s.%[1]s", n.Name, sc.bound[0].Name)
	case sc.machine == nil:
		return sc.fail(n, "say whose %[1]s this is, as in all(u, %[2]s, u.%[1]s ...)", n.Name, sc.r.t.Machines[0].Name)
	}
	return sc.local(n, beside, known)
}

// local resolves a name that belongs to one actor.
func (sc scope) local(n *ast.Ident, beside *model.Expr, known []string) *model.Expr {
	m := sc.machine
	if m.Parts != nil {
		owners := slices.DeleteFunc(slices.Clone(m.Parts), func(p *model.Machine) bool {
			return n.Name != "state" && !slices.Contains(slices.Concat(model.Names(p.Vars), model.Names(p.Terms), model.Names(p.Questions)), n.Name)
		})
		if len(owners) > 1 {
			return sc.fail(n, "several parts of %s have a %[2]s; say whose, as in %[3]s.%[2]s", m.Name, n.Name, owners[0].Name)
		} else if len(owners) == 1 {
			return sc.of(owners[0], n, beside)
		}
	}
	v, q, t := model.Find(m.Vars, n.Name), model.Find(m.Questions, n.Name), model.Find(m.Terms, n.Name)
	eventless := sc.initial || sc.history && !sc.old
	switch {
	case v != nil && v.Kind == model.Observer && !sc.history:
		return sc.fail(n, `%s is an observer, which only properties can read; declare it under "stored" if the machine keeps it`, n.Name)
	case v != nil:
		return &model.Expr{Op: model.OpVar, Type: v.Type, Var: v}
	case t != nil:
		return sc.term(t, n, beside)
	case q != nil && eventless:
		return sc.fail(n, "%s is a question, which has an answer only during an event", n.Name)
	case q != nil && !q.Choice:
		return &model.Expr{Op: model.OpQuestion, Type: q.Type, Question: q}
	case n.Name == "now" && (sc.initial || sc.history):
		return sc.fail(n, "only a rule can read the clock")
	case n.Name == "now":
		return &model.Expr{Op: model.OpNow, Type: model.Type{Kind: model.Time}}
	case n.Name == "self":
		return &model.Expr{Op: model.OpSelf, Type: identityType}
	case n.Name == "state":
		return &model.Expr{Op: model.OpState, Type: stateType, Machine: m}
	case n.Name == "sender" && (sc.anyMessage || slices.ContainsFunc(sc.triggers, func(t model.Trigger) bool { return t.Message != nil })):
		return &model.Expr{Op: model.OpSender, Type: identityType}
	case n.Name == "sender":
		return sc.fail(n, "there is a sender only upon receiving a message")
	case n.Name == "handled" && sc.after:
		return &model.Expr{Op: model.OpHandled, Type: boolType}
	case model.Find(m.States, n.Name) != nil:
		return sc.fail(n, "%[1]s is a state; did you mean state == %[1]s?", n.Name)
	case model.Find(m.Timers, n.Name) != nil:
		return sc.fail(n, "%[1]s is a timer; did you mean running(%[1]s)?", n.Name)
	}
	known = slices.Concat(model.Names(m.Vars), model.Names(m.Terms), model.Names(m.Questions), known, []string{"self", "state"})
	return sc.fail(n, "unknown name %q%s", n.Name, diag.Suggest(n.Name, known))
}

// term is where a term is written, and whether anything has used it.
type term struct {
	node *node
	used bool
}

// maxExpansions bounds the terms in one expression, which may use terms in turn.
const maxExpansions = 100

func (sc scope) term(t *model.Term, n *ast.Ident, beside *model.Expr) *model.Expr {
	if *sc.expansions++; slices.Contains(sc.terms, t) || *sc.expansions > maxExpansions {
		return sc.fail(n, "term %s leads back to itself, or this expression uses more than %d terms", t.Name, maxExpansions)
	}
	if sc.r.terms[t] == nil {
		sc.r.terms[t] = &term{node: &node{Pos: t.Pos, Text: t.Text}}
	}
	sc.r.terms[t].used = true
	sc.terms, sc.bound, sc.outside = append(slices.Clip(sc.terms), t), nil, nil
	inner := sc.text(whole(sc.r, sc.r.terms[t].node), beside)
	return &model.Expr{Op: model.OpTerm, Type: inner.Type, Term: t, Args: []*model.Expr{inner}}
}

// unusedTerms reads the terms that nothing has used, so that none hides an error.
func (r *resolver) unusedTerms() {
	for _, m := range r.t.Parts() {
		for _, t := range m.Terms {
			if !r.terms[t].used && m.Included == "" {
				scope{r: r, machine: m, anyMessage: true, timing: true, triggers: r.t.Triggers(m)}.expr(whole(r, r.terms[t].node), boolType)
			}
		}
	}
}

// actor returns the bound actor that an expression names, or nil.
func (sc scope) actor(n ast.Expr) *model.Expr {
	id, _ := n.(*ast.Ident)
	for _, b := range sc.bound {
		if id != nil && b.Name == id.Name {
			return b
		}
	}
	return nil
}

// qualified compiles a path that begins with a bound actor or a part, such as
// u.call.state or call.running(T). It returns nil for any other.
func (sc scope) qualified(n ast.Expr) *model.Expr {
	head, rest := behead(n)
	if head == nil {
		return nil
	}
	if b := sc.actor(head); b != nil {
		outside := sc
		sc.machine, sc.bound, sc.outside = b.Machine, nil, &outside
		inner := sc.compile(rest, &model.Expr{})
		return &model.Expr{Op: model.OpAt, Type: inner.Type, Args: []*model.Expr{inner}, Name: b.Name, Depth: b.Depth, Machine: b.Machine}
	}
	if sc.machine == nil {
		return nil
	}
	part := model.Find(sc.machine.Actor().Parts, head.Name)
	switch {
	case part == nil:
		return nil
	case sc.initial:
		return sc.fail(head, "a stored value starts from its own machine's config only")
	}
	return sc.of(part, rest, &model.Expr{})
}

// behead splits the first name from a path, or returns nil if no dot follows it.
func behead(n ast.Expr) (head *ast.Ident, rest ast.Expr) {
	switch n := n.(type) {
	case *ast.SelectorExpr:
		if id, ok := n.X.(*ast.Ident); ok {
			return id, n.Sel
		}
		if _, ok := n.X.(*ast.SelectorExpr); ok {
			head, rest = behead(n.X)
			return head, &ast.SelectorExpr{X: rest, Sel: n.Sel}
		}
	case *ast.CallExpr:
		call := *n
		head, call.Fun = behead(n.Fun)
		return head, &call
	}
	return nil, nil
}

func (sc scope) of(part *model.Machine, n ast.Expr, beside *model.Expr) *model.Expr {
	sc.machine, sc.built = part, nil
	inner := sc.compile(n, beside)
	return &model.Expr{Op: model.OpOf, Type: inner.Type, Args: []*model.Expr{inner}, Machine: part}
}

func (sc scope) selector(n *ast.SelectorExpr) *model.Expr {
	if e := sc.qualified(n); e != nil {
		return e
	}
	id, ok := n.X.(*ast.Ident)
	if !ok {
		return sc.entry(n)
	}
	msg := model.Find(sc.r.t.Messages, id.Name)
	switch {
	case msg != nil:
		return sc.field(msg, n)
	case id.Name == "user" || id.Name == "message":
		return sc.given(id, n)
	case sc.machine != nil && model.Find(sc.machine.Actor().Timers, id.Name) != nil:
		i := slices.IndexFunc(sc.triggers, func(t model.Trigger) bool { return t.Timer != nil && t.Timer.Name == id.Name && t.Timer.Keyed })
		if i < 0 || n.Sel.Name != "key" {
			return sc.fail(n, `only a timer with "per: identity" has a part, %s.key, and only upon its expiry`, id.Name)
		}
		return &model.Expr{Op: model.OpKey, Type: identityType, Timer: sc.triggers[i].Timer}
	case model.Find(sc.r.t.Machines, id.Name) != nil && sc.history:
		return sc.fail(id, "%[1]s is a machine, which may have several actors; say which, as in all(u, %[1]s, u.%[2]s ...)", id.Name, n.Sel.Name)
	}
	model.Lookup(&sc.r.Errs, sc.pos(id), "message", id.Name, sc.r.t.Messages)
	return &model.Expr{}
}

// field compiles M.f, of a message that is being received, or else built.
func (sc scope) field(msg *model.Message, n *ast.SelectorExpr) *model.Expr {
	e := &model.Expr{Op: model.OpField, Message: msg}
	switch {
	case msg == sc.outgoing || slices.Contains(sc.triggers, model.Trigger{Kind: model.Receive, Message: msg}):
	case sc.built[msg]:
		e.Op = model.OpBuilt
	case !sc.anyMessage:
		return sc.fail(n, "there is no %[1]s in hand here; its fields can be read upon receive %[1]s", msg.Name)
	}
	if e.Field = model.Lookup(&sc.r.Errs, sc.pos(n.Sel), msg.Name+" field", n.Sel.Name, msg.Fields); e.Field == nil {
		return &model.Expr{}
	}
	e.Type = e.Field.Type
	return e
}

// given compiles user.x and message.x, which belong to whichever trigger came.
func (sc scope) given(id *ast.Ident, n *ast.SelectorExpr) *model.Expr {
	var fields []*model.Field
	for _, t := range sc.triggers {
		if (t.Kind == model.User) == (id.Name == "user") {
			fields = append(fields, t.Fields()...)
		}
	}
	if sc.anyMessage && sc.machine != nil && model.Find(fields, n.Sel.Name) == nil {
		for _, t := range sc.r.t.Triggers(sc.machine) {
			fields = append(fields, t.Fields()...)
		}
	}
	f := model.Lookup(&sc.r.Errs, sc.pos(n.Sel), "value of this "+id.Name+" event", n.Sel.Name, fields)
	if f == nil {
		return &model.Expr{}
	}
	if !sc.anyMessage && slices.ContainsFunc(fields, func(other *model.Field) bool { return other.Name == f.Name && other.Type != f.Type }) {
		return sc.fail(n, "%s has different types in the triggers of this rule", f.Name)
	}
	return &model.Expr{Op: model.OpGiven, Type: f.Type, Name: id.Name, Field: f}
}

// entry compiles LIST[KEY].f and first(LIST).f.
func (sc scope) entry(n *ast.SelectorExpr) *model.Expr {
	var list, key *model.Expr
	switch x := n.X.(type) {
	case *ast.IndexExpr:
		if list = sc.compile(x.X, &model.Expr{}); list.Type.Kind == model.List {
			key = sc.operand(x.Index, list.Type.Element())
		}
	case *ast.CallExpr:
		if key = sc.compile(x, &model.Expr{}); key.Op == model.OpFirst {
			list = key.Args[0]
		} else if key.Type.Kind == model.Invalid {
			return key
		}
	}
	switch {
	case list != nil && list.Type.Kind == model.Invalid:
		return list
	case list == nil || list.Type.Kind != model.List:
		return sc.fail(n, "only a message, an actor, a part or a list's entry can stand before a dot")
	}
	f := model.Lookup(&sc.r.Errs, sc.pos(n.Sel), list.Type.Record.Name+" field", n.Sel.Name, list.Type.Record.Fields)
	if f == nil {
		return &model.Expr{}
	}
	return &model.Expr{Op: model.OpEntry, Type: f.Type, Field: f, Args: []*model.Expr{list, key}}
}
