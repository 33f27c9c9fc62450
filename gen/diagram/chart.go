package diagram

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/shall/internal/base/picture"
)

// Past these, no slide holds the states, and they go in a ring with bare arrows.
const chartStates, chartPairs = 24, 60

// chart is the states as boxes, and an arrow for each edge between two.
type chart struct {
	room   picture.Rect
	boxes  []picture.Rect
	arrows []*link
}

type link struct {
	*edge
	ends   [2]int
	twoWay bool
	labels []box // from the briefest to the fullest

	points []picture.Point
	chosen int // of labels; -1 for none
	place  picture.Rect
}

// startRoom is for the dot that points at the initial state.
const startRoom = 30

// chart draws the graph on a slide, with a note on how to read it.
func (g *graph) chart(note string) *picture.Picture {
	p := &picture.Picture{Title: g.title, Width: slideWidth, Height: slideHeight}
	links, where := g.links(), placement{}
	for _, l := range links {
		if !l.twoWay || l.ends[0] < l.ends[1] {
			where.pairs = append(where.pairs, l.ends)
		}
	}
	var frame picture.Group
	prepare := func(note string) {
		frame, where.room = g.frame(p.Width, p.Height, note, "")
		if where.room = grown(where.room, -4); !g.noStart {
			where.room.Left += startRoom
		}
	}
	prepare(note)
	var best chart
	var texts []box
	fits := false
	// The more states and arrows there are, the less each box can say.
	for _, titleLines := range []int{3, 2, 1, 0} {
		if fits || titleLines*len(g.states) > 24 {
			continue
		}
		texts, where.sizes = g.boxes(titleLines), nil
		for _, b := range texts {
			where.sizes = append(where.sizes, b.size())
		}
		best, fits = where.best(links)
	}
	if !fits {
		widest := 0.0
		for _, size := range where.sizes {
			widest = max(widest, distance(picture.Point{}, size))
		}
		p.Width = max(math.Ceil((widest+8)*(float64(len(texts))/math.Pi+1)), slideWidth)
		p.Height = p.Width + 100
		prepare("Too many states and arrows for a slide, or for labels: see the view of each state")
		best = routeRing(where.room, where.ring(), links, widest)
	}
	p.Shapes = append([]picture.Shape{frame}, best.shapes()...)
	for i, s := range g.states {
		p.Shapes = append(p.Shapes, s.shape(texts[i], best.boxes[i], i == 0))
	}
	if !g.noStart {
		dot, tip := best.start()
		p.Shapes = append(p.Shapes, picture.Group{Class: "node", Shapes: append(arrow(plain.pen(), dot, tip),
			centred(dot, picture.Point{X: 10, Y: 10}).Outline(picture.Pen{Fill: picture.Blue}, 5, 5))})
	}
	return p
}

// best tries some placements, and keeps the one that says most and most clearly.
func (p placement) best(links []link) (best chart, found bool) {
	attempts := 6
	if n := len(p.pairs); n > 10 && n <= 24 { // where a good one is rare, and an attempt still cheap
		attempts = 20
	}
	if len(p.sizes) > chartStates || len(p.pairs) > chartPairs {
		return best, false
	}
	least := math.Inf(1)
	try := func(boxes []picture.Rect) {
		if p.sound(boxes) {
			c := route(grown(p.room, 4), boxes, links)
			if cost := p.cost(boxes) + c.label(); cost < least {
				best, least, found = c, cost, true
			}
		}
	}
	for seed := range uint64(attempts) {
		try(p.anneal(seed))
	}
	if !found {
		try(p.ring())
	}
	return best, found
}

// boxes returns the text of each state. With no title, that is only its name.
func (g *graph) boxes(titleLines int) (boxes []box) {
	for _, s := range g.states {
		if titleLines == 0 {
			boxes = append(boxes, s.box(110, 0))
			continue
		}
		b, stay := s.box(140, titleLines), 0
		for _, e := range g.edges {
			if e.from == s.name && e.to == s.name && !e.entry {
				stay += len(e.rows)
			}
		}
		if stay == 1 {
			b.lines = append(b.lines, line{slideGrey, "1 rule stays"})
		} else if stay > 1 {
			b.lines = append(b.lines, line{slideGrey, fmt.Sprintf("%d rules stay", stay)})
		}
		boxes = append(boxes, b)
	}
	return boxes
}

func (g *graph) links() (links []link) {
	index, joined := map[string]int{}, map[[2]string]bool{}
	for i, s := range g.states {
		index[s.name] = i
	}
	for _, e := range g.edges {
		joined[[2]string{e.from, e.to}] = true
	}
	for _, e := range g.edges {
		if e.from != e.to {
			links = append(links, link{edge: e, ends: [2]int{index[e.from], index[e.to]}, twoWay: joined[[2]string{e.to, e.from}], labels: e.labels(), chosen: -1})
		}
	}
	return links
}

// labels returns the count of the edge's triggers, and then ever more of their names.
func (e *edge) labels() []box {
	const most = 6
	var names []string
	for _, r := range e.rows {
		for _, name := range r.names {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	padding := picture.Point{X: 4, Y: 1}
	labels := []box{{[]line{{slideText, strconv.Itoa(len(names))}}, padding}}
	for shown := 1; shown <= min(len(names), most); shown++ {
		b := box{padding: padding}
		for _, name := range names[:shown] {
			b.lines = append(b.lines, wrapped(slideText, name, 190, 2)...)
		}
		if last := len(b.lines) - 1; last >= 0 && shown < len(names) {
			b.lines[last].text += fmt.Sprintf(" +%d", len(names)-shown)
		}
		labels = append(labels, b)
	}
	return labels
}

// route joins the boxes. Arrows that run both ways keep to their right.
func route(room picture.Rect, boxes []picture.Rect, links []link) chart {
	const apart = 8
	c := chart{room: room, boxes: boxes}
	for _, l := range links {
		from, to := grown(boxes[l.ends[0]], 1), grown(boxes[l.ends[1]], 3)
		a, b := centre(from), centre(to)
		along := unit(a, b)
		if right := (picture.Point{X: -along.Y, Y: along.X}); l.twoWay {
			a, b = moved(a, right, apart), moved(b, right, apart)
		}
		l.points = []picture.Point{exit(from, a, b), exit(to, b, a)}
		c.arrows = append(c.arrows, &l)
	}
	return c
}

// exit returns where the way from a point in a box towards another leaves the box.
func exit(box picture.Rect, from, towards picture.Point) picture.Point {
	for along := unit(from, towards); inside(from, box) && along != (picture.Point{}); {
		from = moved(from, along, 1)
	}
	return from
}

// routeRing joins boxes in a ring by curves that bend inwards, past those between.
func routeRing(room picture.Rect, boxes []picture.Rect, links []link, widest float64) chart {
	c, hub := chart{room: room, boxes: boxes}, centre(room)
	for _, l := range links {
		from, to := boxes[l.ends[0]], boxes[l.ends[1]]
		a, b := exit(from, centre(from), hub), exit(grown(to, 3), centre(to), hub)
		pull := widest + distance(a, b)/4
		l.points = picture.Path{Curved: true, Points: []picture.Point{a, moved(a, unit(a, hub), pull), moved(b, unit(b, hub), pull), b}}.Trace()
		c.arrows = append(c.arrows, &l)
	}
	return c
}

// label lets the labels grow in turn while they have room, and returns a cost for
// what is left unsaid.
func (c chart) label() (cost float64) {
	for _, level := range []int{0, 1, 1, 2, 3, 4, 5, 6} { // one that has moved may have made room
		for _, l := range c.arrows {
			if level < len(l.labels) && l.chosen < level {
				if place, ok := c.free(l, l.labels[level].size()); ok {
					l.chosen, l.place = level, place
				}
			}
		}
	}
	for _, l := range c.arrows {
		cost += float64(len(l.labels)-1-l.chosen) + 15*float64(max(1-l.chosen, 0))
	}
	return cost
}

// free finds a place on an arrow, where no other line, label or box is.
func (c chart) free(l *link, size picture.Point) (picture.Rect, bool) {
	const head = 13
	a, b := l.points[0], l.points[1]
	dx, dy := size.X/2-4, size.Y/2-3
	tip := segment{moved(b, unit(a, b), -head), b}
	for _, shift := range []picture.Point{{}, {Y: dy}, {Y: -dy}, {X: dx}, {X: -dx}, {X: dx, Y: dy}, {X: -dx, Y: dy}, {X: dx, Y: -dy}, {X: -dx, Y: -dy}} {
		for step := range 21 {
			along := 0.5 + 0.04*float64((step+1)/2*(1-2*(step%2))) // from the middle outwards
			r := centred(moved(moved(a, unit(a, b), along*distance(a, b)), shift, 1), size)
			margin := grown(r, 2)
			if inside(picture.Point{X: r.Left, Y: r.Top}, c.room) && inside(picture.Point{X: r.Right, Y: r.Bottom}, c.room) &&
				!tip.meets(margin) && !slices.ContainsFunc(c.boxes, grown(r, 6).Overlaps) &&
				!c.hit(margin, l) {
				return r, true
			}
		}
	}
	return picture.Rect{}, false
}

// start returns the dot that points at the first box and the tip of its arrow, on
// a side that is free if there is one.
func (c chart) start() (dot, tip picture.Point) {
	box := c.boxes[0]
	for _, side := range []struct{ tip, out picture.Point }{
		{picture.Point{X: box.Left, Y: box.Top + 12}, picture.Point{X: -1}},
		{picture.Point{X: box.Left, Y: box.Bottom - 12}, picture.Point{X: -1}},
		{picture.Point{X: box.Left + 12, Y: box.Top}, picture.Point{Y: -1}},
		{picture.Point{X: box.Right - 12, Y: box.Top}, picture.Point{Y: -1}},
		{picture.Point{X: box.Left + 12, Y: box.Bottom}, picture.Point{Y: 1}},
		{picture.Point{X: box.Right - 12, Y: box.Bottom}, picture.Point{Y: 1}},
		{picture.Point{X: box.Right, Y: box.Top + 12}, picture.Point{X: 1}},
		{picture.Point{X: box.Left, Y: centre(box).Y}, picture.Point{X: -1}},
	} {
		dot, tip = moved(side.tip, side.out, startRoom-6), side.tip
		taken := grown(picture.Around(dot, tip), 7)
		if (dot.X < box.Left || inside(dot, grown(c.room, -5))) && !slices.ContainsFunc(c.boxes[1:], taken.Overlaps) && !c.hit(taken, nil) {
			break
		}
	}
	return dot, tip
}

// hit reports whether any arrow but one, or its label, touches a rectangle.
func (c chart) hit(r picture.Rect, except *link) bool {
	return slices.ContainsFunc(c.arrows, func(l *link) bool {
		return l != except && (l.chosen >= 0 && l.place.Overlaps(r) || segment{l.points[0], l.points[1]}.meets(r))
	})
}

func (c chart) shapes() (shapes []picture.Shape) {
	for _, l := range c.arrows {
		shapes = append(shapes, l.group("line", arrow(l.mark().pen(), l.points...)...))
	}
	for _, l := range c.arrows {
		if l.chosen >= 0 {
			paper := l.place.Outline(picture.Pen{Fill: looks[l.mark()].paper, Stroke: picture.Rule, Width: 1}, 3, 3)
			shapes = append(shapes, l.group("label", append([]picture.Shape{paper}, l.labels[l.chosen].texts(l.place)...)...))
		}
	}
	return shapes
}
