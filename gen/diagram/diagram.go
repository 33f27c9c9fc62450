// Package diagram draws a table's machines as state diagrams, in DOT, SVG, PNG
// and Mermaid. Graphviz is built in, and the output is the same on every run.
// docs/review.md explains the notation.
//
// Importing this package compiles Graphviz's WebAssembly when the program
// starts, so keep it out of libraries.
package diagram

import (
	"fmt"
	"slices"
	"sync"

	"example.com/shall/internal/base/picture"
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
	view  string
	dot   []byte
	draw  func() (*picture.Picture, error)
}

// diagram returns the graph in a view, which draw lays out.
func (g *graph) diagram(view string, draw func() (*picture.Picture, error)) *Diagram {
	return &Diagram{g, view, g.dot(nil), sync.OnceValues(draw)}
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
