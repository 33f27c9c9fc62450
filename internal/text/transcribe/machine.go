package transcribe

import (
	"cmp"
	"slices"
	"strings"

	"example.com/shall/internal/base/diag"
	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/table/model"
)

var machineKeys = []string{"title", "phrases", "states", "timers", "config", "stored", "flags", "inputs", "effects", "unhandled", "rules"}

// machineNode returns the base's machine, or a new one, with what the text
// declares and with its rules.
func (b *builder) machineNode(n *yamltree.Node) *yamltree.Node {
	m := b.read.Machine
	if n == nil {
		n = mapping().With("title", optional(m.Title))
	}
	n = declare(b, n, "states", m.States, func(s *model.State, body *yamltree.Node) *yamltree.Node {
		if old := model.Find(b.machine.States, s.Name); old == nil || old.Title != s.Title {
			body = declared(body, "title", "title", optional(s.Title))
		}
		return b.excused(body, "title", "state "+s.Name)
	})
	n = declare(b, n, "timers", m.Timers, func(t *model.Timer, body *yamltree.Node) *yamltree.Node {
		if model.Find(b.machine.Timers, t.Name) == nil {
			if body = scalar(""); t.Title != "" { // in full, so that a default can be added
				body = flow(mapping()).With("purpose", scalar(t.Title))
			}
		}
		return b.excused(body, "purpose", "timer "+t.Name)
	})
	variable := func(v *model.Var, body *yamltree.Node) *yamltree.Node {
		if model.Find(b.machine.Vars, v.Name) != nil {
			return body
		}
		return declared(scalar(v.Type.String()), "type", "title", optional(v.Title))
	}
	n = declare(b, n, "config", m.VarsOf(model.Config), variable)
	n = declare(b, n, "stored", m.VarsOf(model.Stored), variable)
	n = declare(b, n, "inputs", m.Inputs, func(in *model.Input, body *yamltree.Node) *yamltree.Node {
		if b.base == nil {
			return scalar(in.Title)
		}
		return body
	})
	if now := b.unhandled(); now != b.machine.Unhandled {
		unhandled := mapping()
		for _, kind := range []model.TriggerKind{model.Receive, model.User, model.Expiry} {
			unhandled = unhandled.With(kind.String(), number(now[kind]))
		}
		n = n.With("unhandled", unlessEmpty(unhandled))
	}
	n = ordered(n.With("rules", unlessEmpty(b.rulesNode())), machineKeys)
	n.Flow = false
	return n
}

// declare rewrites one section of a machine, unless that changes nothing. Edit
// gets each declaration's YAML in the base, or an empty one.
func declare[T model.Named](b *builder, machine *yamltree.Node, section string, things []T, edit func(T, *yamltree.Node) *yamltree.Node) *yamltree.Node {
	before, olds := entriesOf(machine.Get(section)), map[string]yamltree.Entry{}
	for _, e := range before {
		olds[e.Key.Text] = e
	}
	after := mapping()
	for i, thing := range things {
		name := thing.Declared().Name
		e := cmp.Or(olds[name], yamltree.Entry{Key: scalar(name), Value: scalar("")})
		if e.Key.Pos == (diag.Pos{}) { // so that the loader's complaint can be traced to it
			e.Key.Pos = diag.Pos{File: b.name + ", " + section, Line: i + 1}
		}
		e.Value = edit(thing, e.Value)
		after.Entries = append(after.Entries, e)
	}
	if slices.Equal(before, after.Entries) {
		return machine
	}
	return machine.With(section, after)
}

const (
	neverEntered = "No procedure of the text leads to it."
	neverStarted = "No step of the text starts it."
)

// excused marks a state or timer that no rule uses.
func (b *builder) excused(body *yamltree.Node, short, what string) *yamltree.Node {
	if why := b.unused[what]; why != "" {
		return declared(body, short, "unused", scalar(why))
	}
	if old := body.Get("unused"); old != nil && (old.Text == neverEntered || old.Text == neverStarted) {
		return declared(body, short, "unused", nil) // an earlier import's, which this text may not need
	}
	return body
}

// messages declares those of a draft, which have no fields yet.
func (b *builder) messages() *yamltree.Node {
	used := map[*model.Message]bool{}
	for _, r := range b.read.Rules {
		used[r.Upon.Message] = true
		for _, s := range r.Steps {
			used[s.Message] = true
		}
	}
	n := mapping()
	for _, msg := range b.read.Messages {
		// A lone acronym that no rule uses is more likely the protocol's name.
		if used[msg] || strings.Contains(msg.Title, " ") {
			n.Entries = append(n.Entries, yamltree.Entry{Key: scalar(msg.Name), Value: scalar(msg.Title)})
		}
	}
	return unlessEmpty(n)
}
