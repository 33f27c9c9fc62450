package picture

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"example.com/shall/internal/base/textfile"
)

// Font is a style of Liberation Sans. Its letters are as wide as Arial's, which
// Graphviz knows and which whatever shows an SVG has.
type Font struct {
	Size         float64
	Color        string
	Bold, Struck bool
}

var typefaces = sync.OnceValue(func() map[bool]*sfnt.Font {
	faces := map[bool]*sfnt.Font{}
	for bold, ttf := range map[bool][]byte{false: liberationsansregular.TTF, true: liberationsansbold.TTF} {
		f, err := sfnt.Parse(ttf)
		if err != nil {
			panic("picture: the embedded font is damaged: " + err.Error())
		}
		faces[bold] = f
	}
	return faces
})

func (f Font) lacks(r rune) bool {
	if r < unicode.MaxASCII {
		return false
	}
	glyph, err := typefaces()[f.Bold].GlyphIndex(nil, r)
	return err != nil || glyph == 0
}

// Measure returns the width of a line. A letter that the font lacks counts as a square.
func (f Font) Measure(text string) float64 {
	const em = 2048
	face, units := typefaces()[f.Bold], 0
	var buf sfnt.Buffer
	for _, r := range text {
		width := em
		if glyph, err := face.GlyphIndex(&buf, r); err == nil && glyph != 0 {
			if advance, err := face.GlyphAdvance(&buf, glyph, fixed.I(em), font.HintingNone); err == nil {
				width = advance.Round()
			}
		}
		units += width
	}
	return float64(units) * f.Size / em
}

// Wrap breaks text into lines of at most a width, between words. A word is cut
// only if it is twice too long.
func (f Font) Wrap(text string, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(textfile.Plain(text)) {
		if last := len(lines) - 1; last >= 0 && f.Measure(lines[last]+" "+word) <= width {
			lines[last] += " " + word
			continue
		}
		start, used := 0, 0.0
		for i, r := range word {
			w := f.Measure(string(r))
			if used += w; used > 2*width && i > start {
				lines, start, used = append(lines, word[start:i]), i, w
			}
		}
		lines = append(lines, word[start:])
	}
	return lines
}

// Pack is Wrap for a text in parts. It breaks a part only if that is too long by itself.
func (f Font) Pack(parts []string, width float64) (lines []string) {
	for _, part := range parts {
		if last := len(lines) - 1; last >= 0 && f.Measure(lines[last]+" "+part) <= width {
			lines[last] += " " + textfile.Plain(part)
		} else {
			lines = append(lines, f.Wrap(part, width)...)
		}
	}
	return lines
}
