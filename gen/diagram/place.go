package diagram

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/shall/internal/base/picture"
)

// placement puts boxes in a room, so that straight lines between some pairs miss
// the other boxes, seldom cross, and are long enough for a label.
type placement struct {
	room  picture.Rect
	sizes []picture.Point
	pairs [][2]int
}

// ring puts the boxes round the room, in order.
func (p placement) ring() []picture.Rect {
	boxes := make([]picture.Rect, len(p.sizes))
	for i := range boxes {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(boxes)))
		boxes[i] = p.box(i, (1-cos)/2, (1-sin)/2)
	}
	return boxes
}

// box returns box i, at fractions of the way across and down.
func (p placement) box(i int, across, down float64) picture.Rect {
	if count := float64(len(p.sizes)); count < 6 { // so few would look lost in the corners
		across, down = 0.5+(across-0.5)*(0.4+count/10), 0.5+(down-0.5)*(0.4+count/10)
	}
	size := p.sizes[i]
	left, top := p.room.Left+across*(p.room.Right-p.room.Left-size.X), p.room.Top+down*(p.room.Bottom-p.room.Top-size.Y)
	return picture.Rect{Left: left, Top: top, Right: left + size.X, Bottom: top + size.Y}
}

// anneal moves and swaps boxes on a grid. A seed always gives the same result.
func (p placement) anneal(seed uint64) []picture.Rect {
	const columns, rows, stepsPerBox, heat = 12, 6, 250, 12
	random, n := rand.New(rand.NewPCG(seed, 0)), len(p.sizes)
	spot := func() picture.Point {
		return picture.Point{X: float64(random.IntN(columns+1)) / columns, Y: float64(random.IntN(rows+1)) / rows}
	}
	spots, boxes := make([]picture.Point, n), make([]picture.Rect, n)
	put := func(i int, at picture.Point) { spots[i], boxes[i] = at, p.box(i, at.X, at.Y) }
	for i := range spots {
		put(i, spot())
	}
	now := p.cost(boxes)
	best, least := slices.Clone(spots), now
	for left := stepsPerBox * n; left > 0; left-- {
		i, j := random.IntN(n), random.IntN(n)
		was, other := spots[i], spots[j]
		if left%3 == 0 {
			put(i, other)
			put(j, was)
		} else {
			put(i, spot())
		}
		if c := p.cost(boxes); c-now < heat*float64(left)/float64(stepsPerBox*n)*random.ExpFloat64() {
			if now = c; c < least {
				best, least = slices.Clone(spots), c
			}
		} else {
			put(j, other)
			put(i, was)
		}
	}
	used := picture.Around(best...)
	for i, at := range best { // out to the walls, which makes room for labels
		put(i, picture.Point{X: spread(at.X, used.Left, used.Right), Y: spread(at.Y, used.Top, used.Bottom)})
	}
	return boxes
}

// spread returns how far a value is along a range.
func spread(v, low, high float64) float64 {
	if low == high {
		return 0.5
	}
	return (v - low) / (high - low)
}

func (p placement) cost(boxes []picture.Rect) float64 {
	const overlap, through, crossing, narrow, labelRoom = 1000, 150, 6, 12, 150
	cost := (boxes[0].Left + boxes[0].Top) / 150 // a reader starts at the top left
	var lines [chartStates]float64               // at each box: the busy ones need most room
	for _, pair := range p.pairs {
		lines[pair[0]]++
		lines[pair[1]]++
	}
	for i, box := range boxes {
		for j, other := range boxes[:i] {
			if grown(box, 24).Overlaps(other) {
				cost += overlap
			}
			cost += (200 + 60*lines[i]*lines[j]) / (distance(centre(box), centre(other)) + 1)
		}
	}
	for i, pair := range p.pairs {
		a, b := boxes[pair[0]], boxes[pair[1]]
		s := segment{centre(a), centre(b)}
		gap := max(a.Left-b.Right, b.Left-a.Right, 1.6*(a.Top-b.Bottom), 1.6*(b.Top-a.Bottom))
		cost += max(labelRoom-gap, 0)/8 + gap/400
		for k, box := range boxes {
			if k != pair[0] && k != pair[1] && s.meets(grown(box, 16)) {
				cost += through
			}
		}
		for _, other := range p.pairs[:i] {
			o := segment{centre(boxes[other[0]]), centre(boxes[other[1]])}
			if pair[0] != other[0] && pair[0] != other[1] && pair[1] != other[0] && pair[1] != other[1] {
				if s.splits(o) && o.splits(s) {
					cost += crossing
				}
				continue
			}
			u, v := unit(s.a, s.b), unit(o.a, o.b)
			cos := u.X*v.X + u.Y*v.Y
			if pair[0] == other[1] || pair[1] == other[0] {
				cos = -cos
			}
			cost += narrow * max(cos-0.9, 0) / 0.1 // lines that leave a box side by side
		}
	}
	return cost
}

// sound reports whether no box touches another, or a line between two others.
func (p placement) sound(boxes []picture.Rect) bool {
	for i, box := range boxes {
		if slices.ContainsFunc(boxes[:i], grown(box, 20).Overlaps) || slices.ContainsFunc(p.pairs, func(pair [2]int) bool {
			return i != pair[0] && i != pair[1] && segment{centre(boxes[pair[0]]), centre(boxes[pair[1]])}.meets(grown(box, 12))
		}) {
			return false
		}
	}
	return true
}

// meets reports whether the segment touches a rectangle.
func (s segment) meets(r picture.Rect) bool {
	if max(s.a.X, s.b.X) < r.Left || min(s.a.X, s.b.X) > r.Right || max(s.a.Y, s.b.Y) < r.Top || min(s.a.Y, s.b.Y) > r.Bottom {
		return false
	}
	return s.splits(segment{picture.Point{X: r.Left, Y: r.Top}, picture.Point{X: r.Right, Y: r.Bottom}}) ||
		s.splits(segment{picture.Point{X: r.Right, Y: r.Top}, picture.Point{X: r.Left, Y: r.Bottom}})
}
