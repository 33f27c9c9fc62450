package diagram

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

// tangle is a machine with some rules in each state, which lead to nearby states or stay.
func tangle(states, each int) string {
	random := rand.New(rand.NewPCG(uint64(states), 16))
	text := "format: 1\nname: tangle\nmachines:\n  m:\n    config: {ready: bool}\n    effects: [ring the bell]\n    states:\n"
	for s := range states {
		text += fmt.Sprintf("      S%d: waiting for something else\n", s)
	}
	text += "    inputs:\n"
	for i := range each {
		text += fmt.Sprintf("      ask for thing%d:\n", i)
	}
	text += "    rules:\n"
	for s := range states {
		for i := range each {
			to := s + 1
			if i > 0 {
				to = s + random.IntN(4)
			}
			text += fmt.Sprintf("      - {clause: 7.%d.%d, in: S%[1]d, upon: user ask for thing%[2]d, if: %q, shall: [ring the bell], enter: S%d}\n",
				s, i, "ready"+strings.Repeat(" && ready", random.IntN(3)*8), to%states)
		}
	}
	return text
}

func parsed(text string) *model.Table { return testenv.Must(tablefile.Parse("t.yaml", []byte(text))) }

// wantSlide requires a 16:9 slide on which all text is whole, clear and at least 14 points.
func wantSlide(t *testing.T, p *picture.Picture) {
	t.Helper()
	if p.Width != 960 || p.Height != 540 {
		t.Errorf("%s is %g by %g points", p.Title, p.Width, p.Height)
	}
	texts := picture.All[picture.Text](p.Shapes)
	for i, text := range texts {
		b := text.Box()
		if text.Size < 14 || b.Left < 0 || b.Top < 0 || b.Right > p.Width || b.Bottom > p.Height {
			t.Errorf("%s: %q is of %g points, at %v", p.Title, text.Text, text.Size, b)
		}
		if slices.ContainsFunc(texts[:i], func(o picture.Text) bool { return b.Overlaps(o.Box()) }) {
			t.Errorf("%s: %q runs into other text", p.Title, text.Text)
		}
	}
}

// wantArrows requires an arrow for each edge, which ends at its state and runs through no other.
func wantArrows(t *testing.T, d *Diagram) {
	t.Helper()
	groups, boxes, arrows := picture.All[picture.Group](drawn(t, d).Shapes), map[string]picture.Rect{}, 0
	for _, g := range groups {
		if g.Class == "state" {
			boxes[g.Data["name"]] = picture.Around(picture.All[picture.Path](g.Shapes)[0].Points...)
		}
	}
	for _, g := range groups {
		if g.Class != "line" {
			continue
		}
		arrows++
		paths := picture.All[picture.Path](g.Shapes)
		if !inside(paths[0].Points[0], grown(boxes[g.Data["from"]], 6)) || !inside(paths[1].Points[0], grown(boxes[g.Data["to"]], 6)) {
			t.Errorf("the arrow %v is not at its states", g.Data)
		}
		for name, box := range boxes {
			for i, at := range paths[0].Points[1:] {
				if name != g.Data["from"] && name != g.Data["to"] && (segment{paths[0].Points[i], at}).meets(box) {
					t.Fatalf("the arrow %v runs through %s", g.Data, name)
				}
			}
		}
	}
	if want := len(slices.DeleteFunc(slices.Clone(d.graph.edges), func(e *edge) bool { return e.from == e.to })); arrows != want || len(boxes) != len(d.graph.states) {
		t.Errorf("%d arrows for %d edges, and %d boxes for %d states", arrows, want, len(boxes), len(d.graph.states))
	}
}

func TestALargeMachineFitsSlides(t *testing.T) {
	for _, size := range [][2]int{{1, 40}, {2, 30}, {7, 9}, {10, 4}, {16, 2}} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			tbl := parsed(tangle(size[0], size[1]))
			m := tbl.Machines[0]
			overview := New(tbl, m, Options{})
			wantSlide(t, drawn(t, overview))
			wantArrows(t, overview)
			if !bytes.Equal(drawn(t, overview).SVG(), drawn(t, Overview(tbl, m)).SVG()) {
				t.Error("the overview differs between runs")
			}
			for _, steps := range []bool{false, true} {
				checkRules(t, onSlides(t, States(tbl, m, Options{Steps: steps})), m, steps)
			}
		})
	}
}

func TestEveryBuiltinMachineFitsSlides(t *testing.T) {
	for _, name := range append(tablefile.Builtin(), testenv.Depot(t)) {
		tbl := testenv.Table(t, name)
		for _, m := range Machines(tbl) {
			t.Run(tbl.Name+"/"+m.Name, func(t *testing.T) {
				if Large(m) || m.Parts != nil {
					overview := Overview(tbl, m)
					wantSlide(t, drawn(t, overview))
					wantArrows(t, overview)
				}
				if m.Parts == nil {
					checkRules(t, onSlides(t, States(tbl, m, Options{})), m, false)
				}
			})
		}
	}
}

// onSlides returns all that some views show.
func onSlides(t *testing.T, views []View) *picture.Picture {
	t.Helper()
	all := &picture.Picture{}
	for _, v := range views {
		for _, slide := range v.Slides {
			wantSlide(t, drawn(t, slide))
			all.Shapes = append(all.Shapes, drawn(t, slide).Shapes...)
		}
	}
	return all
}

func TestAnOverviewSaysLessRatherThanLeaveTheSlide(t *testing.T) {
	const states = 8
	text := tangle(states, states)
	text = text[:strings.Index(text, "      - {clause")]
	for i := range states * states {
		text += fmt.Sprintf("      - {clause: c%d, in: S%d, upon: user ask for thing%d, enter: S%[3]d}\n", i, i/states, i%states)
	}
	tbl := parsed(text)
	d := Overview(tbl, tbl.Machines[0])
	wantSlide(t, drawn(t, d))
	wantArrows(t, d)
}

func TestAHugeMachineIsDrawnPlainly(t *testing.T) {
	tbl := parsed(tangle(60, 15))
	m := tbl.Machines[0]
	overview, whole := New(tbl, m, Options{}), New(tbl, m, Options{Steps: true})
	wantArrows(t, overview)
	wantWords(t, drawn(t, overview).Shapes, "S59", "Too many states")
	if checkRules(t, drawn(t, whole), m, true); whole.view != "list" {
		t.Errorf("it went to Graphviz")
	}
}

func TestOnlyWhatIsTouchedIsShown(t *testing.T) {
	text := tangle(7, 9)
	old, now := parsed(text), parsed(strings.Replace(text, "enter: S1}", "enter: S6}\n      - {clause: new, in: S3, upon: user ask for thing0, if: otherwise, enter: S1}", 1))
	was, is := old.Machines[0].Rules, now.Machines[0].Rules
	changes := []Change{{was[0], is[0]}, {New: is[1]}}
	for _, d := range append(Touched(old, now, "m", changes, Options{}), Compare(old, now, "m", changes)) {
		p := drawn(t, d)
		wantSlide(t, p)
		found := rows(p)
		wantWords(t, found["S0 S6 0"], "Δ user ask for thing0")
		wantWords(t, found["S0 S1 old 0"], "− user ask for thing0")
		wantWords(t, found["S3 S1 1"], "+ user ask for thing0", "[otherwise]")
		if len(found) != 3 {
			t.Errorf("%d rows for 3 changes", len(found))
		}
	}
}

func TestAwkwardTextFitsSlides(t *testing.T) {
	long := strings.NewReplacer("S1", strings.Repeat("Long", 15), "thing1", strings.Repeat("w", 50), `"ready"`, `"ready`+strings.Repeat(" || ready", 12)+`"`).Replace(tangle(4, 8))
	for _, tbl := range []*model.Table{testenv.Table(t, testenv.Awkward(t)), testenv.Table(t, testenv.Draft(t)), parsed(long)} {
		wantSlide(t, drawn(t, Overview(tbl, tbl.Machines[0])))
		onSlides(t, States(tbl, tbl.Machines[0], Options{Steps: true}))
	}
}
