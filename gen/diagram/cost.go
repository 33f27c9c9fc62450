package diagram

import (
	"slices"

	"example.com/shall/internal/base/picture"
)

// The room for a diagram on a 1280x720 slide that has text beside it.
const roomWidth, roomHeight = 780, 660

// cost grows as a picture must shrink to fit a slide, as its edges cross, and,
// above all, as anything runs through its text. The least is 1.
func cost(p *picture.Picture) float64 {
	const crossing = 0.04
	shrink := max(p.Width/roomWidth, p.Height/roomHeight, 1)
	return shrink*(1+crossing*float64(crossings(p))) + 10*float64(clashes(p))
}

// segment is a short, straight piece of an edge.
type segment struct{ a, b picture.Point }

// lines returns the pieces of each edge, without its arrowhead.
func lines(p *picture.Picture) (all [][]segment) {
	for _, g := range picture.All[picture.Group](p.Shapes) {
		if g.Class == "line" {
			var pieces []segment
			points := picture.All[picture.Path](g.Shapes)[0].Trace()
			for i := 1; i < len(points); i++ {
				pieces = append(pieces, segment{points[i-1], points[i]})
			}
			all = append(all, pieces)
		}
	}
	return all
}

// splits reports whether the ends of o lie on either side of the line through s.
func (s segment) splits(o segment) bool {
	left := func(p picture.Point) bool { return (s.b.X-s.a.X)*(p.Y-s.a.Y) > (s.b.Y-s.a.Y)*(p.X-s.a.X) }
	return left(o.a) != left(o.b)
}

// crossings counts the pairs of edges that cross.
func crossings(p *picture.Picture) (count int) {
	all := lines(p)
	for i, line := range all {
		for _, other := range all[:i] {
			if slices.ContainsFunc(line, func(s segment) bool {
				return slices.ContainsFunc(other, func(o segment) bool { return s.splits(o) && o.splits(s) })
			}) {
				count++
			}
		}
	}
	return count
}

// clashes counts the texts that another text or an edge runs through.
func clashes(p *picture.Picture) (count int) {
	var obstacles []picture.Rect
	for _, s := range slices.Concat(lines(p)...) {
		obstacles = append(obstacles, picture.Around(s.a, s.b))
	}
	for _, text := range picture.All[picture.Text](p.Shapes) {
		box := text.Box()
		if slices.ContainsFunc(obstacles, box.Overlaps) {
			count++
		}
		obstacles = append(obstacles, box)
	}
	return count
}
