package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/shall/internal/base/picture"
)

const (
	margin, padding, leading = 12.0, 6.0, 16.0
	leastSpan, widestBox     = 220.0, 220.0
	forEver                  = "repeats for ever"
)

var (
	titleFont  = picture.Font{Size: 18, Color: picture.Ink, Bold: true}
	strongFont = picture.Font{Size: 13, Color: picture.Ink, Bold: true}
	plainFont  = picture.Font{Size: 13, Color: picture.Ink}
	quietFont  = picture.Font{Size: 13, Color: picture.Grey}
	clauseFont = picture.Font{Size: 13, Color: picture.Blue}
	noteFont   = picture.Font{Size: 13, Color: picture.Red, Bold: true}

	inkPen   = picture.Pen{Stroke: picture.Ink, Width: 1.4}
	lossPen  = picture.Pen{Stroke: picture.Red, Width: 1.6}
	statePen = picture.Pen{Stroke: picture.Blue, Fill: picture.BluePaper, Width: 1.2}
)

// sheet is a chart being drawn, from the top down. Each step has a band of its
// own, so nothing can overlap.
type sheet struct {
	left, width float64 // where the gutter ends, and the sheet
	room        float64 // for text in a step's box
	pitch       float64 // from one actor's line to the next
	y           float64
	shapes      []picture.Shape
}

func at(x, y float64) picture.Point { return picture.Point{X: x, Y: y} }

// x returns where an actor's line runs.
func (s *sheet) x(actor int) float64 { return s.left + s.room/2 + padding + float64(actor)*s.pitch }

func (s *sheet) add(shapes ...picture.Shape) { s.shapes = append(s.shapes, shapes...) }

// gather returns the shapes that draw adds, and leaves them off the sheet.
func (s *sheet) gather(draw func()) []picture.Shape {
	before := s.shapes
	s.shapes = nil
	draw()
	drawn := s.shapes
	s.shapes = before
	return drawn
}

// write adds text in lines of at most a width, and moves down past them.
func (s *sheet) write(f picture.Font, text string, x float64, anchor picture.Anchor, width float64) {
	for _, line := range f.Wrap(text, width) {
		s.y += f.Size + 3
		s.add(picture.Text{Font: f, At: at(x, s.y-4), Anchor: anchor, Text: line})
	}
}

// box draws something in a box between two sides.
func (s *sheet) box(pen picture.Pen, left, right float64, draw func()) {
	top := s.y
	s.y += 4
	inside := s.gather(draw)
	s.y += 3
	s.add(picture.Rect{Left: left, Top: top, Right: right, Bottom: s.y}.Outline(pen, 3, 3))
	s.add(inside...)
}

func (c *Chart) newSheet() *sheet {
	gutter, box, names := 0.0, 180.0, 80.0
	for _, a := range c.actors {
		names = max(names, strongFont.Measure(a.name)+2*padding, strongFont.Measure(a.state)+2*leading)
	}
	for _, r := range c.rows {
		gutter = max(gutter, strongFont.Measure(strconv.Itoa(r.number)), quietFont.Measure(r.time))
		box = max(box, names, min(r.headWidth(), widestBox), strongFont.Measure(r.entered)+leading)
		if r.arrow != nil {
			names = max(names, min(strongFont.Measure(r.arrow.name), widestBox))
		}
		if r.sent { // its fields are real ones, and long
			names = max(names, widestBox)
		}
		for _, word := range strings.Fields(strings.Join(r.lines(), " ")) {
			box = max(box, min(strongFont.Measure(word)+leading, 2*widestBox))
		}
	}
	// A box may reach almost to the next actor's line.
	gaps := float64(len(c.actors) - 1)
	s := &sheet{left: margin + gutter + padding, y: margin, room: box, pitch: max(box/2+3*padding, names+2*padding)}
	if s.pitch = max(s.pitch, leastSpan/max(gaps, 1)); gaps == 0 {
		s.room = max(s.room, 2*leastSpan)
	}
	s.width = math.Ceil(s.left + s.room + 2*padding + s.pitch*gaps + margin)
	return s
}

// headWidth is that of a step's event and clause on one line.
func (r row) headWidth() float64 {
	width := strongFont.Measure(r.event) + padding + clauseFont.Measure(r.clause)
	if r.expiry {
		width += leading
	}
	return width
}

func (c *Chart) draw() *picture.Picture {
	s := c.newSheet()
	middle, full := s.width/2, s.width-2*margin
	s.add(picture.Group{Class: "heading", Shapes: s.gather(func() {
		s.write(titleFont, c.title, middle, picture.Middle, full)
		for _, text := range c.subtitles {
			s.write(quietFont, text, middle, picture.Middle, full)
		}
	})})
	s.y += 10
	top := s.y
	steps := s.gather(func() { c.drawSteps(s) })
	for i := range c.actors {
		s.add(picture.Line(picture.Pen{Stroke: picture.Rule, Width: 1.4}, at(s.x(i), top), at(s.x(i), s.y)))
	}
	s.add(steps...)
	s.y += padding
	s.write(quietFont, c.inFlight, middle, picture.Middle, full)
	return &picture.Picture{Title: c.title, Width: s.width, Height: math.Ceil(s.y + margin), Shapes: s.shapes}
}

func (c *Chart) drawSteps(s *sheet) {
	step := func(number int, draw func()) {
		s.add(picture.Group{Class: "step", Data: map[string]string{"step": strconv.Itoa(number)}, Shapes: s.gather(func() {
			draw()
			s.note(c.notes[number])
		})})
		s.y += 8
	}
	across := func(draw func(int, actor)) {
		top := s.y
		for i, a := range c.actors {
			s.y = top
			draw(i, a)
		}
	}
	s.add(picture.Group{Class: "actors", Shapes: s.gather(func() {
		across(func(i int, a actor) {
			half, name := max(strongFont.Measure(a.name)/2+padding, 40), strongFont
			name.Color = picture.White
			s.box(picture.Pen{Fill: picture.Ink}, s.x(i)-half, s.x(i)+half, func() { s.write(name, a.name, s.x(i), picture.Middle, s.pitch) })
		})
	})})
	step(0, func() { across(func(i int, a actor) { s.state(i, a.state) }) })
	var loopTop float64
	for _, r := range c.rows {
		if r.number == c.loop {
			loopTop = s.y
			s.y += 4
			s.write(noteFont, forEver, margin, picture.Start, s.width)
			s.y += 4
		}
		step(r.number, func() { s.row(r) })
	}
	if c.loop > 0 {
		s.add(picture.Rect{Left: margin / 2, Top: loopTop, Right: s.width - margin/2, Bottom: s.y}.Outline(picture.Pen{Stroke: picture.Red, Width: 1.2, Dashed: true}, 0, 0))
	}
}

func (s *sheet) row(r row) {
	top := s.y
	s.y += 4
	s.write(strongFont, strconv.Itoa(r.number), margin, picture.Start, s.left)
	s.write(quietFont, r.time, margin, picture.Start, s.left)
	gutterEnd := s.y
	if s.y = top; r.sent {
		cause := r
		cause.actor = r.arrow.from
		s.reaction(cause)
	}
	if r.arrow != nil {
		s.arrow(r.arrow, r.actor)
	}
	if r.arrow == nil || !r.arrow.lost && !r.sent {
		s.reaction(r)
	}
	if r.entered != "" {
		s.state(r.actor, r.entered)
	}
	s.y = max(s.y, gutterEnd)
}

func (s *sheet) arrow(a *arrow, actor int) {
	from, to := s.x(a.from), s.x(actor)
	// The label stands in the last gap that the arrow crosses, clear of the lines.
	way, centre, room := math.Copysign(1, to-from), to-math.Copysign(s.pitch/2, to-from), s.pitch-2*padding
	if from == to {
		centre, room = to, s.room
	}
	name, font, pen := a.name, strongFont, inkPen
	if a.lost {
		name, font, pen = name+", lost", noteFont, lossPen
	}
	var paper picture.Pen
	if from == to {
		paper.Fill = picture.White // the label stands on the line
	}
	s.box(paper, centre-room/2, centre+room/2, func() {
		s.y -= 3
		s.write(font, name, centre, picture.Middle, room)
		for _, line := range quietFont.Pack(strings.SplitAfter(a.detail, ","), room) {
			s.write(quietFont, line, centre, picture.Middle, room)
		}
	})
	s.y++
	path := []picture.Point{at(from, s.y)}
	if from == to {
		path = append(path, at(to+50, s.y), at(to+50, s.y+12))
		s.y, way = s.y+12, -1
	}
	if a.lost {
		const arm = 5
		to -= way * 22
		s.add(picture.Line(pen, at(to-arm, s.y-arm), at(to+arm, s.y+arm)), picture.Line(pen, at(to-arm, s.y+arm), at(to+arm, s.y-arm)))
		pen.Dashed = true
	} else {
		s.add(picture.Polygon(picture.Pen{Fill: picture.Ink}, at(to, s.y), at(to-way*11, s.y-4), at(to-way*11, s.y+4)))
	}
	s.add(picture.Line(pen, append(path, at(to, s.y))...))
	s.y += 8
}

func (s *sheet) reaction(r row) {
	room := s.room
	left, right := s.x(r.actor)-room/2, s.x(r.actor)+room/2
	pen := picture.Pen{Stroke: picture.Grey, Fill: picture.GreyPaper, Width: 1}
	if r.ignored != "" {
		pen.Fill, pen.Dashed = picture.White, true
	}
	s.box(pen, left-padding, right+padding, func() {
		if r.expiry {
			s.timer(strongFont, r.event, true, left, room)
		} else {
			s.write(strongFont, r.event, left, picture.Start, room)
		}
		if r.clause != "" && r.headWidth() <= room+0.01 {
			s.y -= leading
		}
		s.write(clauseFont, r.clause, right, picture.End, room)
		for _, line := range quietFont.Pack(strings.SplitAfter(strings.Join(r.effects, ", "), ","), room) {
			s.write(quietFont, line, left, picture.Start, room)
		}
		for _, text := range slices.Concat(r.sends, []string{r.ignored}) {
			s.write(plainFont, text, left, picture.Start, room)
		}
		for _, t := range r.timers {
			s.timer(plainFont, t.text, !t.stopped, left, room)
		}
	})
}

// timer writes a line after the sign that ITU-T Z.120 gives a timer: an
// hourglass, or a cross for one that is stopped.
func (s *sheet) timer(f picture.Font, text string, hourglass bool, left, room float64) {
	pen := picture.Pen{Stroke: picture.Amber, Width: 1.4}
	a, b, c, d := at(left+1, s.y+3), at(left+9, s.y+3), at(left+1, s.y+12), at(left+9, s.y+12)
	if hourglass {
		s.add(picture.Polygon(pen, a, b, c, d))
	} else {
		s.add(picture.Line(pen, a, d), picture.Line(pen, b, c))
	}
	s.write(f, text, left+leading, picture.Start, room-leading)
}

// state draws a state as Z.120 draws a condition, in a hexagon.
func (s *sheet) state(actor int, name string) {
	x, half, top := s.x(actor), strongFont.Measure(name)/2+8, s.y+4
	s.add(picture.Polygon(statePen, at(x-half, top), at(x+half, top), at(x+half+7, top+9), at(x+half, top+18), at(x-half, top+18), at(x-half-7, top+9)))
	s.add(picture.Text{Font: strongFont, At: at(x, top+13.5), Anchor: picture.Middle, Text: name})
	s.y = top + 18
}

func (s *sheet) note(text string) {
	if text == "" {
		return
	}
	s.y += 8
	left, right := s.left, s.width-margin
	s.box(picture.Pen{Stroke: picture.Red, Fill: picture.RedPaper, Width: 1.4}, left, right, func() {
		s.write(noteFont, text, (left+right)/2, picture.Middle, right-left-2*padding)
	})
}
