package picture

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/testing/testenv"
)

func sample(text string) *Picture {
	return &Picture{Title: text, Width: 200, Height: 60, Shapes: []Shape{
		Rect{0, 0, 40, 20}.Outline(Pen{Stroke: Ink, Fill: GreenPaper, Width: 1}, 5, 5),
		Group{Class: text, Data: map[string]string{"name": text}, Shapes: []Shape{
			Text{Font: Font{Size: 20, Color: Red}, At: Point{100, 50}, Anchor: Middle, Text: text},
		}},
	}}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	var svg struct {
		G struct {
			Name string `xml:"data-name,attr"`
			Text string `xml:"text"`
		} `xml:"g"`
	}
	if err := xml.Unmarshal(sample(testenv.AwkwardText+"\n\x00\xff").SVG(), &svg); err != nil {
		t.Fatal(err)
	}
	if want := testenv.AwkwardText + " \uFFFD\uFFFD"; svg.G.Text != want || svg.G.Name != want {
		t.Errorf("got %+v, want %q", svg.G, want)
	}
}

func TestPNGHasExactColoursAndTextWhereMeasured(t *testing.T) {
	p := sample("HALT")
	data, err := p.PNG()
	if err != nil || !Ours(data) {
		t.Fatalf("not marked as ours, or %v", err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	at := func(x, y int) string {
		r, g, b, _ := img.At(x, y).RGBA()
		return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
	}
	if at(40, 20) != GreenPaper || at(390, 10) != White {
		t.Errorf("the box is %s on %s", at(40, 20), at(390, 10))
	}
	var inked []Point
	for x := range img.Bounds().Dx() {
		for y := range img.Bounds().Dy() {
			if at(x, y) == Red {
				inked = append(inked, Point{float64(x) / 2, float64(y) / 2})
			}
		}
	}
	got, want := Around(inked...), All[Text](p.Shapes)[0].Box()
	if got.Left < want.Left || got.Left > want.Left+3 || got.Right > want.Right || got.Right < want.Right-3 || got.Top < want.Top || got.Bottom > want.Bottom {
		t.Errorf("the letters cover %v, but measure %v", got, want)
	}
}

func TestAHugePictureIsScaledDown(t *testing.T) {
	if side := 1e5 * (&Picture{Width: 1e5, Height: 1e5}).scale(); side*side > 1.01*maxPixels {
		t.Errorf("it is %g pixels wide", side)
	}
}

func TestBreakingLines(t *testing.T) {
	f := Font{Size: 10}
	width := f.Measure("aaa aaa aa")
	for _, c := range [][2][]string{
		{f.Wrap(" aaa\taaa aaa ", width), {"aaa aaa", "aaa"}},
		{f.Wrap(strings.Repeat("a", 20), width), {strings.Repeat("a", 17), "aaa"}},
		{f.Pack([]string{"aaa", "aaa aaa", "a"}, width), {"aaa", "aaa aaa a"}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestWriteReplacesOnlyOurFigures(t *testing.T) {
	path := filepath.Join(t.TempDir(), "figure.SVG")
	write := func(text string) error {
		return Write(path, func(format string) ([]byte, error) { return sample(text + format).SVG(), nil })
	}
	for _, text := range []string{"first", "second"} {
		if err := write(text); err != nil {
			t.Fatal(err)
		}
		if data, _ := os.ReadFile(path); !bytes.Contains(data, []byte(text+".svg")) {
			t.Errorf("the file does not say %s.svg", text)
		}
	}
	if path = testenv.File(t, "mine.svg", "<svg/>"); write("third") == nil {
		t.Error("a user's own file was overwritten")
	}
}
