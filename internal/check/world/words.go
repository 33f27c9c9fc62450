package world

import (
	"example.com/shall/internal/table/interp"
	"example.com/shall/internal/table/model"
)

// StateNames returns the state of each of the node's machines that exists.
func (n *Node) StateNames() (names []string) {
	for _, p := range n.Parts {
		if n.Has(p) {
			names = append(names, n.StateOf(p).Name)
		}
	}
	return names
}

// Did words an output, with its addressee or key by name, and no expression.
func (w *World) Did(out interp.Output) string {
	switch s := out.Step; {
	case s.Timer != nil && out.To != 0:
		return model.Verbs[s.Kind] + " " + s.Timer.Name + "[" + w.Members[out.To.Actor()].Name + "]"
	case s.Timer != nil:
		return model.Verbs[s.Kind] + " " + s.Timer.Name
	case s.Var != nil:
		return model.Verbs[s.Kind] + " " + s.Var.Name
	case out.To != 0:
		return "send " + s.Message.Name + " to " + w.Members[out.To.Actor()].Name
	case s.Kind == model.Send:
		return "send " + s.Message.Name
	}
	return out.Step.Brief()
}
