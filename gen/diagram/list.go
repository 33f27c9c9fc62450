package diagram

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/shall/internal/base/picture"
)

// A list has three columns: the state, its rules, and where they lead. Nothing
// crosses, and it takes time in proportion to its length.
const (
	listState, listArrow = 136.0, 30.0
	listLeft             = slideMargin + listState + listArrow
	listRight            = slideWidth - listLeft
	rowPadding, bandGap  = 3.0, 7.0
	rowLines             = 16 // a longer row goes on in another, which may be on the next slide
)

// band is an edge, or as much of it as is on one page.
type band struct {
	*edge
	source, target box
	blocks         []block
}

// block is a row's text. The clause stands to the right of its first line.
type block struct {
	row
	clause line
	lines  [][]line // each in one or two fonts
}

func (b block) height() float64 { return leading*float64(len(b.lines)) + 2*rowPadding }

func (b band) height() (height float64) {
	for _, block := range b.blocks {
		height += block.height()
	}
	return max(height, b.target.size().Y, b.source.size().Y)
}

func (r row) blocks(detailed bool) (blocks []block) {
	const width = listRight - listLeft - 4*rowPadding
	trigger, guard, clause := slideBold, slideText, line{picture.Font{Size: leastSize, Color: picture.Blue}, ""}
	trigger.Color, trigger.Struck, guard.Struck = looks[r.mark].ink, r.mark == removed, r.mark == removed
	if cited := wrapped(clause.Font, r.rule.Clause, width/2, 1); cited != nil {
		clause = cited[0]
	}
	beside := width - clause.width() - clauseGap
	var lines [][]line
	add := func(f picture.Font, text string, width float64) {
		for _, l := range wrapped(f, text, width, math.MaxInt) {
			lines = append(lines, []line{l})
		}
	}
	add(trigger, looks[r.mark].sign+" "+r.upon, beside)
	if short, last := (line{guard, r.guard(detailed)}), len(lines)-1; short.text != "" && lines[last][0].width()+clauseGap+short.width() <= beside {
		lines[last] = append(lines[last], short)
	} else {
		add(guard, short.text, width)
	}
	add(slideGrey, r.rule.Title, width)
	if detailed {
		for _, step := range r.steps {
			add(slideGrey, step, width)
		}
	}
	for some := range slices.Chunk(lines, rowLines) {
		blocks, clause = append(blocks, block{r, clause, some}), line{}
	}
	return blocks
}

// pages breaks the edges into pages of a height. In each state, entry steps come
// first, and the rules that stay last.
func (g *graph) pages(height float64) [][]band {
	place := map[string]int{}
	for i, s := range g.states {
		place[s.name] = i
	}
	rank := func(e *edge) int {
		switch {
		case e.entry:
			return -1
		case e.from == e.to:
			return len(g.states)
		}
		return place[e.to]
	}
	edges := slices.Clone(g.edges)
	slices.SortStableFunc(edges, func(a, b *edge) int { return cmp.Or(place[a.from]-place[b.from], rank(a)-rank(b)) })
	pages, used := [][]band{nil}, 0.0
	end := func(b band) {
		pages[len(pages)-1], used = append(pages[len(pages)-1], b), used+b.height()+bandGap
	}
	for _, e := range edges {
		b := band{edge: e, source: g.states[place[e.from]].box(listState-16, 0)}
		if e.to != e.from {
			b.target = g.states[place[e.to]].box(listState-16, 3)
		}
		for _, r := range e.rows {
			for _, next := range r.blocks(g.detailed) {
				longer := b
				if longer.blocks = append(longer.blocks, next); used+longer.height() > height {
					if b.blocks != nil {
						end(b)
					}
					pages, used, longer.blocks = append(pages, nil), 0, []block{next}
				}
				b = longer
			}
		}
		end(b)
	}
	return pages
}

// list returns the graph as one list, as long as it needs to be.
func (g *graph) list() *Diagram {
	return g.diagram("list", func() (*picture.Picture, error) {
		bands := g.pages(math.Inf(1))[0]
		_, room := g.frame(slideWidth, slideHeight, g.footnote, "")
		height := slideHeight - (room.Bottom - room.Top) - bandGap
		for _, b := range bands {
			height += b.height() + bandGap
		}
		return g.page(bands, max(math.Ceil(height), slideHeight), ""), nil
	})
}

// slides returns the graph as a list, on as many slides as it needs.
func (g *graph) slides() (slides []*Diagram) {
	_, room := g.frame(slideWidth, slideHeight, g.footnote, "")
	pages := g.pages(room.Bottom - room.Top)
	for i, bands := range pages {
		number := ""
		if len(pages) > 1 {
			number = fmt.Sprintf("%d of %d", i+1, len(pages))
		}
		slides = append(slides, g.diagram("slide "+number, func() (*picture.Picture, error) { return g.page(bands, slideHeight, number), nil }))
	}
	return slides
}

func (g *graph) page(bands []band, height float64, number string) *picture.Picture {
	frame, room := g.frame(slideWidth, height, g.footnote, number)
	p := &picture.Picture{Title: g.title, Width: slideWidth, Height: height, Shapes: []picture.Shape{frame}}
	top, first := room.Top, room.Top
	for i, b := range bands {
		p.Shapes = append(p.Shapes, g.bandShapes(b, top)...)
		if top += b.height() + bandGap; i+1 < len(bands) && bands[i+1].from == b.from {
			continue
		}
		s, r := g.state(b.from), picture.Rect{Left: slideMargin, Top: first, Right: slideMargin + listState, Bottom: top - bandGap}
		text := b.source
		if titled := s.box(listState-16, 5); titled.size().Y <= r.Bottom-r.Top {
			text = titled
		}
		p.Shapes, first = append(p.Shapes, s.shape(text, r, s == g.states[0] && !g.noStart)), top
	}
	return p
}

func (g *graph) bandShapes(b band, top float64) []picture.Shape {
	if b.blocks == nil {
		return []picture.Shape{line{slideGrey, "No rule of its own"}.at(listLeft, top+4, picture.Start)}
	}
	middle, pen := top+b.height()/2, b.mark().pen()
	at := func(x, dy float64) picture.Point { return picture.Point{X: x, Y: middle + dy} }
	var shapes []picture.Shape
	switch {
	case b.entry:
		shapes = append(shapes, b.group("line", picture.Line(pen, at(listLeft-listArrow, 0), at(listLeft, 0))))
	case b.from == b.to:
		shapes = append(shapes, b.group("line", picture.Line(pen, at(listLeft-listArrow, -5), at(listLeft, -5))),
			b.group("line", arrow(pen, at(listLeft, 5), at(listLeft-listArrow, 5))...),
			line{slideGrey, "stays"}.at(listRight+listArrow+listState/2, middle-leading/2, picture.Middle))
	default:
		s, r := g.state(b.to), centred(at(listRight+listArrow+listState/2, 0), picture.Point{X: listState, Y: b.target.size().Y})
		shapes = append(shapes, b.group("line", picture.Line(pen, at(listLeft-listArrow, 0), at(listLeft, 0))),
			b.group("line", arrow(pen, at(listRight, 0), at(r.Left, 0))...), s.shape(b.target, r, s == g.states[0] && !g.noStart))
	}
	label, y := b.group("label"), middle
	for _, block := range b.blocks {
		y -= block.height() / 2
	}
	for _, block := range b.blocks {
		label.Shapes, y = append(label.Shapes, block.shape(y)), y+block.height()
	}
	return append(shapes, label)
}

func (b block) shape(top float64) picture.Group {
	paper := picture.Rect{Left: listLeft, Top: top, Right: listRight, Bottom: top + b.height()}
	shapes := []picture.Shape{paper.Outline(picture.Pen{Fill: looks[b.mark].paper, Stroke: picture.Rule, Width: 1}, 0, 0)}
	for i, parts := range b.lines {
		x := listLeft + 2*rowPadding
		for _, l := range parts {
			shapes, x = append(shapes, l.at(x, top+rowPadding+leading*float64(i), picture.Start)), x+l.width()+clauseGap
		}
	}
	if b.clause.text != "" {
		shapes = append(shapes, b.clause.at(listRight-2*rowPadding, top+rowPadding, picture.End))
	}
	return b.group(shapes...)
}
