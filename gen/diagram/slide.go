package diagram

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"example.com/shall/internal/base/picture"
)

// A 16:9 slide, in points. We lay these views out ourselves, since Graphviz
// cannot be given a page and a least size of text.
const (
	slideWidth, slideHeight = 960.0, 540.0
	slideMargin             = 16.0
	leastSize, leading      = 14.0, 17.0
)

var (
	slideText = picture.Font{Size: leastSize, Color: picture.Ink}
	slideBold = picture.Font{Size: leastSize, Color: picture.Ink, Bold: true}
	slideGrey = picture.Font{Size: leastSize, Color: picture.Grey}
	slideName = picture.Font{Size: 16, Color: picture.Ink, Bold: true}
)

// line is one line of text that has no place yet.
type line struct {
	picture.Font
	text string
}

func (l line) width() float64 { return l.Measure(l.text) }

// at puts the line in a band of one leading, which starts at top.
func (l line) at(x, top float64, anchor picture.Anchor) picture.Text {
	return picture.Text{Font: l.Font, At: picture.Point{X: x, Y: top + 0.77*leading}, Anchor: anchor, Text: l.text}
}

// wrapped breaks text into lines that keep to a width. Past most, an ellipsis ends it.
func wrapped(f picture.Font, text string, width float64, most int) (lines []line) {
	for _, rest := range f.Pack(clauses(text), width) {
		for rest != "" {
			head := fitting(f, rest, width)
			if at := strings.LastIndexAny(head, "-_.("); head != rest && at > 0 {
				head = head[:at+1]
			}
			lines, rest = append(lines, line{f, head}), rest[len(head):]
		}
	}
	if len(lines) > most {
		lines = lines[:most]
		lines[most-1].text = fitting(f, lines[most-1].text, width-f.Measure("…")) + "…"
	}
	return lines
}

// clauses splits a condition after each && and ||, where it is best broken.
func clauses(text string) []string {
	return strings.Split(strings.NewReplacer("\n", " ", " && ", " &&\n", " || ", " ||\n").Replace(text), "\n")
}

// fitting returns as much of the start of text as fits a width, and at least a letter.
func fitting(f picture.Font, text string, width float64) string {
	used := 0.0
	for i, r := range text {
		if used += f.Measure(string(r)); used > width && i > 0 {
			return text[:i]
		}
	}
	return text
}

// frame returns the heading and the foot of a page, and the room between them.
func (g *graph) frame(width, height float64, note, number string) (picture.Group, picture.Rect) {
	room := picture.Rect{Left: slideMargin, Top: 12, Right: width - slideMargin, Bottom: height - 10}
	frame, span := picture.Group{Class: "heading"}, room.Right-room.Left
	warning := picture.Font{Size: leastSize, Color: picture.Red, Bold: true}
	about := slices.DeleteFunc(slices.Concat([]string{g.role}, g.subtitles), func(s string) bool { return s == "" })
	for _, l := range slices.Concat(wrapped(titleFont, g.title, span, 1), wrapped(slideGrey, strings.Join(about, " · "), span, 2), wrapped(warning, g.warning, span, 1)) {
		frame.Shapes = append(frame.Shapes, l.at(room.Left, room.Top+l.Size-leastSize, picture.Start))
		room.Top += l.Size + 4
	}
	for _, m := range slices.Backward(g.marks()) {
		note = looks[m].sign + " " + looks[m].word + " · " + note
	}
	foot := wrapped(slideGrey, strings.TrimSuffix(note, " · "), span-100, 2)
	room.Bottom -= leading * float64(max(len(foot), 1))
	for i, l := range foot {
		frame.Shapes = append(frame.Shapes, l.at(room.Left, room.Bottom+leading*float64(i), picture.Start))
	}
	if number != "" {
		frame.Shapes = append(frame.Shapes, line{slideGrey, number}.at(room.Right, room.Bottom, picture.End))
	}
	room.Top, room.Bottom = room.Top+8, room.Bottom-6
	return frame, room
}

// box is some lines in a border.
type box struct {
	lines   []line
	padding picture.Point
}

func (b box) size() picture.Point {
	width := 0.0
	for _, l := range b.lines {
		width = max(width, l.width())
	}
	return picture.Point{X: width + 2*b.padding.X, Y: leading*float64(len(b.lines)) + 2*b.padding.Y}
}

// texts returns the lines in the middle of a rectangle.
func (b box) texts(r picture.Rect) (shapes []picture.Shape) {
	top := centre(r).Y - leading*float64(len(b.lines))/2
	for i, l := range b.lines {
		shapes = append(shapes, l.at(centre(r).X, top+leading*float64(i), picture.Middle))
	}
	return shapes
}

// box returns the state's name, and at most some lines of its title.
func (s *state) box(width float64, titleLines int) box {
	font := slideName
	if font.Struck = s.mark == removed; font.Measure(s.caption()) > width {
		font.Size = leastSize
	}
	lines := wrapped(font, s.caption(), width, 3)
	if titleLines > 0 && s.heading() != s.caption() {
		lines = append(lines, wrapped(slideText, s.title, width, titleLines)...)
	}
	return box{lines, picture.Point{X: 8, Y: 4}}
}

// heading is the state's caption, and its title unless that only spells the name again,
// perhaps after a letter for the machine, as in "O: silence".
func (s *state) heading() string {
	letters := func(text string) string {
		return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "")
	}
	bare := s.title
	if prefix, rest, found := strings.Cut(s.title, ":"); found && len(prefix) <= 2 {
		bare = rest
	}
	if s.title == "" || strings.EqualFold(letters(s.title), letters(s.name)) || strings.EqualFold(letters(bare), letters(s.name)) {
		return s.caption()
	}
	return s.caption() + ": " + s.title
}

func (s *state) shape(b box, r picture.Rect, initial bool) picture.Group {
	pen := picture.Pen{Stroke: picture.Blue, Fill: picture.BluePaper, Width: 1.6, Dashed: s.mark == removed || s.name == anyState}
	if s.mark != plain {
		pen.Stroke, pen.Fill = looks[s.mark].ink, looks[s.mark].paper
	}
	shapes := []picture.Shape{r.Outline(pen, 8, 8)}
	if pen.Fill = ""; s.final && !initial {
		shapes = append(shapes, grown(r, 3).Outline(pen, 11, 11))
	}
	return picture.Group{Class: "state", Data: map[string]string{"name": s.name}, Shapes: append(shapes, b.texts(r)...)}
}

func (m mark) pen() picture.Pen {
	switch m {
	case plain:
		return picture.Pen{Stroke: picture.Grey, Width: 1.3}
	case removed, unread:
		return picture.Pen{Stroke: looks[m].ink, Width: 1.3, Dashed: true}
	}
	return picture.Pen{Stroke: looks[m].ink, Width: 2.6}
}

// arrow returns a line through some points, and a head at the last.
func arrow(pen picture.Pen, points ...picture.Point) []picture.Shape {
	const length, half = 11, 4.5
	tip, before := points[len(points)-1], points[len(points)-2]
	along := unit(before, tip)
	base := moved(tip, along, -length)
	across := picture.Point{X: -along.Y, Y: along.X}
	shaft := picture.Line(pen, append(slices.Clone(points[:len(points)-1]), moved(tip, along, -min(3, distance(before, tip))))...)
	return []picture.Shape{shaft, picture.Polygon(picture.Pen{Fill: pen.Stroke}, tip, moved(base, across, half), moved(base, across, -half))}
}

func centre(r picture.Rect) picture.Point {
	return picture.Point{X: (r.Left + r.Right) / 2, Y: (r.Top + r.Bottom) / 2}
}

func centred(at, size picture.Point) picture.Rect {
	return picture.Rect{Left: at.X - size.X/2, Top: at.Y - size.Y/2, Right: at.X + size.X/2, Bottom: at.Y + size.Y/2}
}

func grown(r picture.Rect, by float64) picture.Rect {
	return picture.Rect{Left: r.Left - by, Top: r.Top - by, Right: r.Right + by, Bottom: r.Bottom + by}
}

func inside(p picture.Point, r picture.Rect) bool {
	return p.X >= r.Left && p.X <= r.Right && p.Y >= r.Top && p.Y <= r.Bottom
}

func distance(a, b picture.Point) float64 {
	return math.Sqrt((b.X-a.X)*(b.X-a.X) + (b.Y-a.Y)*(b.Y-a.Y))
}

func unit(from, to picture.Point) picture.Point {
	d := max(distance(from, to), 1e-9)
	return picture.Point{X: (to.X - from.X) / d, Y: (to.Y - from.Y) / d}
}

func moved(p, direction picture.Point, by float64) picture.Point {
	return picture.Point{X: p.X + direction.X*by, Y: p.Y + direction.Y*by}
}
