package diagram

import (
	"fmt"
	"math"
	"strings"

	"example.com/shall/internal/base/picture"
)

// margin is the white around a graph.
const margin = 12

// paint turns Graphviz's drawing instructions into a picture, with a group for
// the heading, each node, each edge's line and each edge's label.
func (l *layout) paint() (*picture.Picture, error) {
	var left, bottom, right, top float64
	if _, err := fmt.Sscanf(l.Box, "%g,%g,%g,%g", &left, &bottom, &right, &top); err != nil {
		return nil, fmt.Errorf("laying out the graph: Graphviz gave it no size: %w", err)
	}
	o := origin{left - margin, top + margin}
	p := &picture.Picture{Title: l.Tooltip, Width: math.Ceil(right - left + 2*margin), Height: math.Ceil(top - bottom + 2*margin)}
	p.Shapes = append(p.Shapes, picture.Group{Class: "heading", Shapes: o.shapes(l.Label)})
	for _, node := range l.Objects {
		p.Shapes = append(p.Shapes, picture.Group{Class: "node", Data: map[string]string{"name": node.Name}, Shapes: o.shapes(node.Body, node.Label)})
	}
	for _, e := range l.Edges {
		tail, head := l.name(e.Tail), l.name(e.Head)
		p.Shapes = append(p.Shapes,
			picture.Group{Class: "line", Data: map[string]string{"from": tail, "to": head}, Shapes: o.shapes(e.Body, e.HeadArrow, e.TailArrow)},
			picture.Group{Class: "label", Data: map[string]string{"from": tail, "to": head}, Shapes: o.shapes(e.Label, e.HeadLabel, e.TailLabel)})
	}
	return p, nil
}

func (l *layout) name(number int) string {
	if number < 0 || number >= len(l.Objects) {
		return ""
	}
	return l.Objects[number].Name
}

// origin is the picture's top left corner, in Graphviz's upward coordinates.
type origin struct{ x, y float64 }

func (o origin) point(p [2]float64) picture.Point { return picture.Point{X: p[0] - o.x, Y: o.y - p[1]} }

func (o origin) shapes(lists ...[]operation) []picture.Shape {
	const bold, struck = 1, 32 // bits of xdot's font characteristics
	var shapes []picture.Shape
	for _, list := range lists {
		pen, font, boldFace := picture.Pen{Stroke: picture.Ink, Width: 1}, picture.Font{}, false
		for _, op := range list {
			switch op.Op {
			case "c":
				pen.Stroke = opaque(op.Color)
			case "C":
				pen.Fill = opaque(op.Color)
			case "S":
				restyle(&pen, op.Style)
			case "F":
				font.Size, boldFace = op.Size, strings.Contains(strings.ToLower(op.Face), "bold")
			case "t":
				font.Bold, font.Struck = op.FontChar&bold != 0, op.FontChar&struck != 0
			case "T":
				anchor := map[string]picture.Anchor{"c": picture.Middle, "r": picture.End}[op.Align]
				text := picture.Text{Font: font, At: o.point(op.Pt), Anchor: anchor, Text: strings.ReplaceAll(op.Text, `\\`, `\`)} // xdot doubles them
				text.Color, text.Bold = pen.Stroke, font.Bold || boldFace
				shapes = append(shapes, text)
			case "e", "E", "p", "P", "b", "B", "L":
				shapes = append(shapes, o.path(op, pen))
			}
		}
	}
	return shapes
}

func (o origin) path(op operation, pen picture.Pen) picture.Path {
	if !strings.Contains("EPB", op.Op) {
		pen.Fill = ""
	}
	if strings.EqualFold(op.Op, "e") {
		c, rx, ry := o.point([2]float64(op.Rect[:2])), op.Rect[2], op.Rect[3]
		return picture.Rect{Left: c.X - rx, Top: c.Y - ry, Right: c.X + rx, Bottom: c.Y + ry}.Outline(pen, rx, ry)
	}
	path := picture.Path{Pen: pen, Curved: strings.EqualFold(op.Op, "b"), Closed: strings.Contains("pPB", op.Op)}
	for _, p := range op.Points {
		path.Points = append(path.Points, o.point(p))
	}
	return path
}

// opaque returns "#rrggbb", or "" for a colour that is transparent.
func opaque(color string) string {
	if len(color) < 7 || color[7:] == "00" {
		return ""
	}
	return color[:7]
}

func restyle(pen *picture.Pen, style string) {
	switch style {
	case "dashed", "dotted", "solid":
		pen.Dashed = style != "solid"
	case "bold":
		pen.Width = 2
	default:
		_, _ = fmt.Sscanf(style, "setlinewidth(%g)", &pen.Width) // other styles leave the pen as it is
	}
}
