// Package diagram draws a table's machines as state diagrams, in DOT, SVG, PNG
// and Mermaid. Graphviz is built in, and the output is the same on every run.
// docs/diagrams.md explains the notation.
//
// Importing this package compiles Graphviz's WebAssembly when the program
// starts, so keep it out of libraries.
package diagram

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/table/model"
)

// Options says what a diagram shows.
type Options struct {
	// Steps adds each rule's steps to its trigger, guard and clause.
	Steps bool
}

// Diagram is a graph that can be rendered. It is laid out once, when first
// needed, and is safe for concurrent use.
type Diagram struct {
	graph *graph // nil for a caller's own DOT
	dot   []byte
	draw  func() (*picture.Picture, error)
}

func (g *graph) diagram() *Diagram {
	return &Diagram{g, g.dot(nil), sync.OnceValues(g.draw)}
}

// New returns the diagram of one of a table's machines.
func New(t *model.Table, m *model.Machine, opt Options) *Diagram {
	g := newGraph(t, m, opt)
	for _, s := range m.States {
		g.states = append(g.states, &state{State: s})
	}
	for _, r := range m.Rules {
		for _, from := range r.In {
			g.add(r, from, plain)
		}
	}
	return g.diagram()
}

// FromDOT returns the diagram of any graph. Set its fontname to Arial, which is
// what SVG and PNG show, and pass its texts through Quote.
func FromDOT(dot []byte) *Diagram {
	dot = slices.Concat([]byte("// "+picture.Mark+"\n"), dot)
	return &Diagram{dot: dot, draw: sync.OnceValues(func() (*picture.Picture, error) { return draw(dot) })}
}

// Render returns the diagram in the format of a file ending: ".svg", ".png",
// ".dot" or, except after FromDOT, ".mmd" for Mermaid.
func (d *Diagram) Render(format string) ([]byte, error) {
	switch {
	case format == ".mmd" && d.graph != nil:
		return d.graph.mermaid(), nil
	case format == ".dot":
		return slices.Clone(d.dot), nil
	case format == ".svg" || format == ".png":
	case d.graph == nil:
		return nil, fmt.Errorf("no diagram format %q; end the name in .svg, .png or .dot", format)
	default:
		return nil, fmt.Errorf("no diagram format %q; end the name in .svg, .png, .dot or .mmd", format)
	}
	drawn, err := d.draw()
	switch {
	case err != nil:
		return nil, err
	case format == ".svg":
		return drawn.SVG(), nil
	}
	return drawn.PNG()
}

// Write renders the diagram into a file, in the format of its ending. It
// replaces no file but a figure that shall wrote.
func (d *Diagram) Write(path string) error { return picture.Write(path, d.Render) }

// Ours reports whether a file's content is a figure that shall wrote.
func Ours(content []byte) bool { return picture.Ours(content) }

// Change is a rule that was added (Old is nil), removed (New is nil) or changed.
type Change struct{ Old, New *model.Rule }

// Compare returns the diagram of a machine in table to, with what has changed
// since table from marked in colour and by signs. Either table may lack the
// machine, but not both. Changes to other machines are left out.
func Compare(from, to *model.Table, machine string, changes []Change) *Diagram {
	was, now := model.Find(from.Machines, machine), model.Find(to.Machines, machine)
	if was == nil && len(from.Machines) == 1 && len(to.Machines) == 1 {
		was = from.Machines[0] // a lone machine may have been renamed
	}
	g := newGraph(to, cmp.Or(now, was), Options{})
	g.subtitles = append(g.subtitles, "Changes since "+from.Origin())
	was, now = cmp.Or(was, &model.Machine{}), cmp.Or(now, &model.Machine{})
	for _, s := range now.States {
		g.states = append(g.states, &state{State: s})
		if model.Find(was.States, s.Name) == nil {
			g.states[s.Index].mark = added
		}
	}
	for _, s := range was.States {
		if model.Find(now.States, s.Name) == nil {
			g.states = append(g.states, &state{s, removed})
		}
	}
	for _, r := range now.Rules {
		m := plain
		if i := slices.IndexFunc(changes, func(c Change) bool { return c.New == r }); i >= 0 {
			if m = changed; changes[i].Old == nil {
				m = added
			}
		}
		for _, s := range r.In {
			g.add(r, s, m)
		}
	}
	for _, r := range was.Rules {
		if slices.ContainsFunc(changes, func(c Change) bool { return c.Old == r }) {
			g.addGone(r, changes)
		}
	}
	return g.diagram()
}

// addGone adds the edges that an old rule took and no successor does. A rule
// that was split has several.
func (g *graph) addGone(old *model.Rule, changes []Change) {
	for _, from := range old.In {
		if !slices.ContainsFunc(changes, func(c Change) bool {
			if c.Old != old || c.New == nil {
				return false
			}
			s := model.Find(c.New.In, from.Name)
			return s != nil && c.New.Target(s).Name == old.Target(from).Name
		}) {
			g.add(old, from, removed)
		}
	}
}
