package diagram

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/shall/internal/base/picture"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func drawn(t *testing.T, d *Diagram) *picture.Picture {
	t.Helper()
	p, err := d.draw()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// words returns what some shapes say, without the spaces that line breaks move.
func words(shapes []picture.Shape) (text string) {
	for _, line := range picture.All[picture.Text](shapes) {
		text += squeeze(line.Text)
	}
	return text
}

func squeeze(text string) string { return strings.ReplaceAll(text, " ", "") }

func wantWords(t *testing.T, shapes []picture.Shape, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(words(shapes), squeeze(part)) {
			t.Errorf("missing %q in %q", part, words(shapes))
		}
	}
}

// rows returns the rows of the labels by "FROM TO RULE", with "old" before a removed rule.
func rows(p *picture.Picture) map[string][]picture.Shape {
	all := map[string][]picture.Shape{}
	for _, label := range picture.All[picture.Group](p.Shapes) {
		for _, row := range picture.All[picture.Group](label.Shapes) {
			rule, current := row.Data["rule"]
			if !current {
				rule = "old " + row.Data["old-rule"]
			}
			key := label.Data["from"] + " " + label.Data["to"] + " " + rule
			all[key] = append(all[key], row.Shapes...)
		}
	}
	return all
}

func TestEveryRuleIsOnItsEdgeAndNothingOverlaps(t *testing.T) {
	for _, name := range append(tablefile.Builtin(), testenv.Auction(t), testenv.Awkward(t)) {
		tbl := testenv.Table(t, name)
		for _, m := range Machines(tbl) {
			if m.Parts != nil || Large(m) {
				continue // these are slides
			}
			for _, steps := range []bool{false, true} {
				t.Run(fmt.Sprintf("%s/%s/steps=%t", tbl.Name, m.Name, steps), func(t *testing.T) {
					p := drawn(t, New(tbl, m, Options{Steps: steps}))
					wantWords(t, p.Shapes, tbl.Title, tbl.Source.Document, tbl.Source.Version)
					checkRules(t, p, m, steps)
					if n := clashes(p); n > 0 {
						t.Errorf("%d texts have something running through them", n)
					}
					for _, text := range picture.All[picture.Text](p.Shapes) {
						if b := text.Box(); b.Left < 0 || b.Top < 0 || b.Right > p.Width || b.Bottom > p.Height {
							t.Errorf("%q is cut off", text.Text)
						}
					}
					if size := guardFont.Size * min(1280/p.Width, 720/p.Height); !steps && size < 10 {
						t.Errorf("on a 1280x720 slide the text is %.1f pixels high", size)
					}
				})
			}
		}
	}
}

func checkRules(t *testing.T, p *picture.Picture, m *model.Machine, steps bool) {
	t.Helper()
	found, edges := rows(p), 0
	for _, r := range m.Rules {
		sources := model.Names(r.In)
		if r.Any {
			sources = []string{anyState}
		}
		for _, from := range sources {
			keys := map[string]bool{}
			for _, o := range r.Outcomes() {
				to := from
				if o.Target != nil {
					to = o.Target.Name
				}
				keys[fmt.Sprint(from, " ", to, " ", r.Index)] = true
			}
			edges += len(keys)
			for key := range keys {
				wantWords(t, found[key], r.Upon.From(m), r.Guard(), r.Clause)
				for _, s := range r.Steps {
					text := words(found[key])
					if s.Kind != model.Branch && s.Kind != model.Fill && (strings.Contains(text, "•") && strings.Contains(text, squeeze(s.Brief()))) != steps {
						t.Errorf("step %q of %s: shown is %t", s.Brief(), r.Cite(), !steps)
					}
				}
			}
		}
	}
	if len(found) != edges {
		t.Errorf("%d rows for %d edges", len(found), edges)
	}
}

func TestEachArrowPointsAtItsTarget(t *testing.T) {
	tbl := testenv.Table(t, "mcptt-broadcast")
	d := New(tbl, tbl.Machines[0], Options{})
	groups, heads := picture.All[picture.Group](drawn(t, d).Shapes), 0
	for _, line := range groups {
		paths := picture.All[picture.Path](line.Shapes)
		if line.Class != "line" || line.Data == nil || len(paths) < 2 {
			continue
		}
		heads++
		target := groups[slices.IndexFunc(groups, func(g picture.Group) bool { return g.Data["name"] == line.Data["to"] })]
		box := picture.Around(picture.All[picture.Path](target.Shapes)[0].Points...)
		if near := (picture.Rect{Left: box.Left - 4, Top: box.Top - 4, Right: box.Right + 4, Bottom: box.Bottom + 4}); !near.Overlaps(picture.Around(paths[1].Points...)) {
			t.Errorf("the head of %v is not at its state", line.Data)
		}
	}
	if heads != len(d.graph.edges) {
		t.Errorf("%d heads for %d edges", heads, len(d.graph.edges))
	}
}

func TestClashesAreSeen(t *testing.T) {
	text := picture.Text{Font: guardFont, At: picture.Point{X: 10, Y: 20}, Text: "label"}
	line := picture.Group{Class: "line", Shapes: []picture.Shape{picture.Line(picture.Pen{}, picture.Point{X: 15}, picture.Point{X: 16, Y: 40})}}
	for _, other := range []picture.Shape{text, line} {
		if n := clashes(&picture.Picture{Shapes: []picture.Shape{text, other}}); n != 1 {
			t.Errorf("%d clashes with %v", n, other)
		}
	}
}

func TestThePlainDOTIsAGraphOfStates(t *testing.T) {
	tbl := testenv.Table(t, testenv.Awkward(t))
	dot, _ := New(tbl, tbl.Machines[0], Options{Steps: true}).Render(".dot")
	if !bytes.Contains(dot, []byte(`"node" -> "end"`)) {
		t.Errorf("no such edge in:\n%s", dot)
	}
	wantWords(t, drawn(t, FromDOT(dot)).Shapes, "user go on"+testenv.AwkwardText)
}

func TestProposalsAndDraftsSaySo(t *testing.T) {
	tbl := testenv.Table(t, "mcvideo-broadcast-aligned")
	wantWords(t, drawn(t, New(tbl, tbl.Machines[0], Options{})).Shapes, "Our proposal, not the text of 3GPP TS 24.281")
	tbl = testenv.Table(t, testenv.Draft(t))
	p := drawn(t, New(tbl, tbl.Machines[0], Options{Steps: true}))
	wantWords(t, p.Shapes, "Draft", "2.3 has no known state", "? not fully read")
	wantWords(t, rows(p)["Shut Open 0"], "? user push", "unread 2): may creak")
	wantWords(t, rows(p)["Open Shut 1"], "? unread", "when the wind blows")
	if text := words(rows(p)["Open Open 3"]); text != "userpush2.4" {
		t.Errorf("a rule that was read says %q", text)
	}
}

func TestChangesShowWithoutColour(t *testing.T) {
	const head = "format: 1\nname: gate\nmachines:\n  gate:\n    inputs: [push, pull]\n"
	old := testenv.Table(t, testenv.File(t, "old.yaml", head+`    states: [Shut, Open, Jammed]
    rules:
      - {clause: "1", in: Shut, upon: user push, enter: Open}
      - {clause: "2", in: Open, upon: user pull, enter: Jammed}
      - {clause: "3", in: Jammed, upon: user push, enter: Shut}
`))
	now := testenv.Table(t, testenv.File(t, "new.yaml", head+`    states: [Shut, Open, Ajar]
    rules:
      - {clause: "1", in: Shut, upon: user push, enter: Open}
      - {clause: "2", in: Open, upon: user pull, enter: Ajar}
      - {clause: "4", in: Ajar, upon: user pull, enter: Shut}
`))
	was, is := old.Machines[0].Rules, now.Machines[0].Rules
	d := Compare(old, now, "gate", []Change{{was[1], is[1]}, {Old: was[2]}, {New: is[2]}})
	p := drawn(t, d)
	wantWords(t, p.Shapes, "+ Ajar", "− Jammed", "+ added − removed Δ changed")
	for key, want := range map[string]string{
		"Shut Open 0": "userpush1", "Open Ajar 1": "Δuserpull2", "Open Jammed old 1": "−userpull2", "Jammed Shut old 2": "−userpush3", "Ajar Shut 2": "+userpull4",
	} {
		if got := words(rows(p)[key]); got != want {
			t.Errorf("%s says %q, want %q", key, got, want)
		}
	}
	if text, _ := d.Render(".mmd"); !bytes.Contains(text, []byte("s2 --> s3: Δ user pull (2)")) {
		t.Errorf("Mermaid lacks the change:\n%s", text)
	}
}

func TestMermaidHoldsNoForeignSyntax(t *testing.T) {
	tbl := testenv.Table(t, testenv.Awkward(t))
	text, _ := New(tbl, tbl.Machines[0], Options{Steps: true}).Render(".mmd")
	_, body, _ := strings.Cut(string(text), "stateDiagram-v2\n")
	for _, syntax := range []string{"<b ", "</script", "%%", "{", "direction LR", `"q"`} {
		if body == "" || strings.Contains(body, syntax) {
			t.Errorf("%q stands in:\n%s", syntax, body)
		}
	}
}

func TestOwnDOTAndItsErrors(t *testing.T) {
	for dot, want := range map[string]string{"digraph { a -> ": "syntax error", "": "reading DOT"} {
		if _, err := FromDOT([]byte(dot)).Render(".svg"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", dot, err, want)
		}
	}
	// The errors above must not linger.
	d := FromDOT([]byte("digraph { subgraph cluster_c { label=outer; a [label=" + Quote(testenv.AwkwardText+"\nsecond") + "] } a -> b [label=via] }"))
	wantWords(t, drawn(t, d).Shapes, "outer", testenv.AwkwardText+"second", "via")
	if _, err := d.Render(".mmd"); err == nil {
		t.Error("Mermaid from DOT")
	}
}

func TestFilesAreTheSameFromAnyGoroutine(t *testing.T) {
	tbl := testenv.Table(t, testenv.Auction(t))
	var sets [3]map[string][]byte
	var wg sync.WaitGroup
	for i := range sets {
		wg.Go(func() {
			sets[i] = map[string][]byte{}
			for _, m := range tbl.Machines {
				for _, format := range []string{".dot", ".svg", ".png", ".mmd"} {
					sets[i][m.Name+format] = testenv.Must(New(tbl, m, Options{}).Render(format))
					sets[i][m.Name+".steps"+format] = testenv.Must(New(tbl, m, Options{Steps: true}).Render(format))
				}
			}
		})
	}
	wg.Wait()
	if len(sets[0]) != 16 {
		t.Errorf("%d files for 2 machines", len(sets[0]))
	}
	for name, data := range sets[0] {
		if !Ours(data) || !bytes.Equal(data, sets[1][name]) || !bytes.Equal(data, sets[2][name]) {
			t.Errorf("%s is unmarked, or differs between runs", name)
		}
	}
}
