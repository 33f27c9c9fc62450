package model

import "slices"

// Reads reports whether an operation is in a rule's guard or steps.
func (r *Rule) Reads(op Op) (found bool) {
	note := func(e *Expr) { found = found || e.Op == op }
	r.If.Walk(note)
	for _, s := range r.Steps {
		s.Value.Walk(note)
		s.To.Walk(note)
		for _, a := range s.Fields {
			a.Value.Walk(note)
		}
	}
	return found
}

// ReadsSender reports whether some rule asks who sent a message.
func (t *Table) ReadsSender(msg *Message) bool {
	return slices.ContainsFunc(t.Machines, func(m *Machine) bool {
		return slices.ContainsFunc(m.Rules, func(r *Rule) bool { return r.Upon.Message == msg && r.Reads(OpSender) })
	})
}
