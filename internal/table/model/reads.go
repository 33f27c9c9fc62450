package model

import "slices"

// WalkExprs calls visit on everything in the rule's guard and steps.
func (r *Rule) WalkExprs(visit func(*Expr)) {
	r.If.Walk(visit)
	r.Walk(func(s *Step) {
		for _, e := range s.Exprs() {
			e.Walk(visit)
		}
	})
}

// Reads reports whether an operation is in a rule's guard or steps.
func (r *Rule) Reads(op Op) (found bool) {
	r.WalkExprs(func(e *Expr) { found = found || e.Op == op })
	return found
}

// Takes reports whether some step of the rule, at any depth, passes a test.
func (r *Rule) Takes(test func(*Step) bool) (found bool) {
	r.Walk(func(s *Step) { found = found || test(s) })
	return found
}

// ReadsSender reports whether some rule asks who sent a message.
func (t *Table) ReadsSender(msg *Message) bool {
	return slices.ContainsFunc(t.Machines, func(m *Machine) bool {
		return slices.ContainsFunc(m.Rules, func(r *Rule) bool { return r.Handles(Trigger{Kind: Receive, Message: msg}) && r.Reads(OpSender) })
	})
}
