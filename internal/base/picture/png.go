package picture

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fogleman/gg"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"

	"example.com/shall/internal/base/textfile"
)

const (
	dash, gap = 6.0, 4.0
	// A PNG has two pixels to the unit, or fewer if it would pass maxPixels.
	pixelsPerUnit, maxPixels = 2, 32e6
)

func (p *Picture) scale() float64 { return min(pixelsPerUnit, math.Sqrt(maxPixels/(p.Width*p.Height))) }

// Lacking is the warning of a PNG whose font lacks some letters of its text.
const Lacking = "some letters are not in the PNG font, and show as boxes; SVG shows them all"

// LacksLetters reports whether a PNG carries that warning.
func LacksLetters(png []byte) bool { return textfile.Marked(Lacking)(png) }

// PNG returns the picture as pixels. If the font lacks some of its letters, it has
// a warning at its foot.
func (p *Picture) PNG() ([]byte, error) {
	if !slices.ContainsFunc(All[Text](p.Shapes), func(t Text) bool { return strings.ContainsFunc(textfile.Plain(t.Text), t.lacks) }) {
		return p.png(Mark)
	}
	warned, font := *p, Font{Size: 14, Color: Red}
	warned.Shapes = slices.Clone(p.Shapes)
	for _, line := range font.Wrap("Warning: "+Lacking, p.Width-24) {
		warned.Height += 18
		warned.Shapes = append(warned.Shapes, Text{Font: font, At: Point{12, warned.Height - 8}, Text: line})
	}
	return warned.png(Mark + " " + Lacking)
}

func (p *Picture) png(comment string) ([]byte, error) {
	scale := p.scale()
	pixels := image.NewRGBA(image.Rect(0, 0, int(math.Ceil(p.Width*scale)), int(math.Ceil(p.Height*scale))))
	c := &painter{Context: gg.NewContextForRGBA(pixels), scale: scale, faces: map[Font]font.Face{}}
	c.SetHexColor(White)
	c.Clear()
	Group{Shapes: p.Shapes}.paint(c)
	if c.err != nil {
		return nil, c.err
	}
	var b bytes.Buffer
	if err := png.Encode(&b, paletted(pixels)); err != nil {
		return nil, err
	}
	const header = 33 // the signature and the IHDR chunk
	chunk := []byte("tEXtComment\x00" + comment)
	length, sum := binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-4)), binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(chunk))
	return slices.Concat(b.Bytes()[:header], length, chunk, sum, b.Bytes()[header:]), nil
}

// paletted makes a file a third of the size. A figure has a few flat colours and
// their blends at the edges, so the 256 commonest, told apart coarsely, lose nothing
// that can be seen.
func paletted(from *image.RGBA) *image.Paletted {
	const bits = 5 // of each channel
	var buckets [1 << (3 * bits)]struct {
		pixels int
		votes  int // for color: a majority vote keeps a flat colour exact
		color  color.RGBA
		index  uint8
	}
	bucket := func(p []uint8) int {
		return int(p[0]>>(8-bits))<<(2*bits) | int(p[1]>>(8-bits))<<bits | int(p[2]>>(8-bits))
	}
	var used []int
	for p := range slices.Chunk(from.Pix, 4) {
		b, c := &buckets[bucket(p)], color.RGBA{p[0], p[1], p[2], 0xFF}
		if b.pixels++; b.pixels == 1 {
			used = append(used, bucket(p))
		}
		if b.votes == 0 {
			b.color = c
		}
		if b.votes--; b.color == c {
			b.votes += 2
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return buckets[b].pixels - buckets[a].pixels })
	to := image.NewPaletted(from.Rect, nil)
	for _, i := range used {
		if len(to.Palette) < 256 {
			to.Palette = append(to.Palette, buckets[i].color)
		}
		buckets[i].index = uint8(to.Palette.Index(buckets[i].color))
	}
	for i := range to.Pix {
		to.Pix[i] = buckets[bucket(from.Pix[4*i:])].index
	}
	return to
}

// painter scales points itself: gg's own scaling would blur text and leave lines thin.
type painter struct {
	*gg.Context
	scale float64
	faces map[Font]font.Face
	err   error
}

func (g Group) paint(c *painter) {
	for _, s := range g.Shapes {
		s.paint(c)
	}
}

func (p Path) paint(c *painter) {
	var last Point
	for i, at := range p.Trace() {
		if i == 0 || math.Hypot(at.X-last.X, at.Y-last.Y) > 0.5 { // gg drops the stroke of a shorter piece
			c.LineTo(at.X*c.scale, at.Y*c.scale)
			last = at
		}
	}
	if p.Closed {
		c.ClosePath()
	}
	if p.Fill != "" {
		c.SetHexColor(p.Fill)
		c.FillPreserve()
	}
	if p.Stroke != "" {
		if c.SetDash(); p.Dashed {
			c.SetDash(dash*c.scale, gap*c.scale)
		}
		c.SetHexColor(p.Stroke)
		c.SetLineWidth(p.Width * c.scale)
		c.StrokePreserve()
	}
	c.ClearPath()
}

func (t Text) paint(c *painter) {
	if c.faces[t.Font] == nil {
		face, err := opentype.NewFace(typefaces()[t.Bold], &opentype.FaceOptions{Size: t.Size * c.scale, DPI: 72})
		if err != nil {
			c.err = err
			return
		}
		c.faces[t.Font] = face
	}
	box := t.Box()
	c.SetFontFace(c.faces[t.Font])
	c.SetHexColor(t.Color)
	for x, rest := box.Left, textfile.Plain(t.Text); rest != ""; {
		at := strings.IndexFunc(rest, t.lacks)
		if at < 0 {
			c.DrawString(rest, x*c.scale, t.At.Y*c.scale)
			break
		}
		c.DrawString(rest[:at], x*c.scale, t.At.Y*c.scale)
		_, size := utf8.DecodeRuneInString(rest[at:])
		x, rest = x+t.Measure(rest[:at+size]), rest[at+size:]
		Rect{x - 0.85*t.Size, box.Top, x - 0.15*t.Size, t.At.Y}.Outline(Pen{Stroke: t.Color, Width: 1}, 0, 0).paint(c)
	}
	if y := t.At.Y - 0.3*t.Size; t.Struck {
		Line(Pen{Stroke: t.Color, Width: 1}, Point{box.Left, y}, Point{box.Right, y}).paint(c)
	}
}
