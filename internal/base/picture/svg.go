package picture

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"maps"
	"math"
	"slices"
	"strconv"

	"example.com/shall/internal/base/textfile"
)

// SVG returns the picture as a file that can also stand inside HTML: it has no
// ids, styles or references, and its text stays text.
func (p *Picture) SVG() []byte {
	var w svgWriter
	fmt.Fprintf(&w, `<!-- %[1]s -->
<svg xmlns="http://www.w3.org/2000/svg" width="%[2]s" height="%[3]s" viewBox="0 0 %[2]s %[3]s" aria-label="%[4]s" font-family="%[5]s" stroke-linejoin="round">
<rect width="%[2]s" height="%[3]s" fill="%[6]s"/>
`, Mark, number(p.Width), number(p.Height), escape(p.Title), "Arial, 'Liberation Sans', Helvetica, sans-serif", White)
	for _, s := range p.Shapes {
		s.svg(&w)
	}
	w.WriteString("</svg>\n")
	return w.Bytes()
}

type svgWriter struct{ bytes.Buffer }

func escape(text string) string { return html.EscapeString(textfile.Plain(text)) }

func number(v float64) string { return strconv.FormatFloat(math.Round(v*10)/10, 'f', -1, 64) }

func (w *svgWriter) attribute(name, value string) {
	if value != "" {
		fmt.Fprintf(w, ` %s="%s"`, name, escape(value))
	}
}

func (g Group) svg(w *svgWriter) {
	w.WriteString("<g")
	w.attribute("class", g.Class)
	for _, key := range slices.Sorted(maps.Keys(g.Data)) {
		w.attribute("data-"+key, g.Data[key])
	}
	w.WriteString(">\n")
	for _, s := range g.Shapes {
		s.svg(w)
	}
	w.WriteString("</g>\n")
}

func (p Path) svg(w *svgWriter) {
	w.WriteString(`<path d="`)
	for i, at := range p.Points {
		command := " "
		switch {
		case i == 0:
			command = "M"
		case i == 1 && p.Curved:
			command = "C"
		}
		w.WriteString(command + number(at.X) + "," + number(at.Y))
	}
	if p.Closed {
		w.WriteString("Z")
	}
	w.WriteString(`"`)
	w.attribute("fill", cmp.Or(p.Fill, "none"))
	if p.Stroke != "" {
		w.attribute("stroke", p.Stroke)
		w.attribute("stroke-width", number(p.Width))
	}
	if p.Dashed {
		w.attribute("stroke-dasharray", number(dash)+" "+number(gap))
	}
	w.WriteString("/>\n")
}

func (t Text) svg(w *svgWriter) {
	fmt.Fprintf(w, `<text x="%s" y="%s" font-size="%s"`, number(t.At.X), number(t.At.Y), number(t.Size))
	w.attribute("fill", t.Color)
	w.attribute("text-anchor", map[Anchor]string{Middle: "middle", End: "end"}[t.Anchor])
	if t.Bold {
		w.attribute("font-weight", "bold")
	}
	if t.Struck {
		w.attribute("text-decoration", "line-through")
	}
	fmt.Fprintf(w, ">%s</text>\n", escape(t.Text))
}
