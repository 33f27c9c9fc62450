package review

import (
	"bytes"
	"net/url"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"example.com/shall/internal/check/search"
	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/text/outline"
)

// check searches each world, or enough of it to meet its short failures.
func check(t *testing.T, tbl *model.Table) (runs []*verdict.Run) {
	t.Helper()
	for _, spec := range tbl.Worlds {
		w, err := world.New(tbl, spec, world.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if len(tbl.Unread) == 0 && !spec.Long {
			runs = append(runs, search.Check(t.Context(), w, search.Options{MaxStates: 50_000}))
		}
	}
	verdict.Pool(runs)
	return runs
}

// build returns the page of a table, against an older one unless that is "".
func build(t *testing.T, name, against string) []byte {
	t.Helper()
	tbl, opt := testenv.Table(t, name), Options{}
	if against != "" {
		var err error
		if opt.Changes, err = diff.Compare(t.Context(), testenv.Table(t, against), tbl, diff.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	page, err := Page(t.Context(), tbl, check(t, tbl), opt)
	if err != nil || !Ours(page) {
		t.Fatalf("the page is unmarked, or %v", err)
	}
	return page
}

// attributes returns the values of one attribute throughout a page.
func attributes(t *testing.T, page []byte, name string) (values []string) {
	t.Helper()
	root, err := html.Parse(bytes.NewReader(page))
	if err != nil {
		t.Fatal(err)
	}
	for n := range root.Descendants() {
		for _, a := range n.Attr {
			if a.Key == name {
				values = append(values, a.Val)
			}
		}
	}
	return values
}

func TestLinksStayInThePageAndLeadSomewhere(t *testing.T) {
	for _, page := range [][]byte{build(t, testenv.Awkward(t), testenv.Auction(t)), build(t, testenv.Draft(t), testenv.Awkward(t)), build(t, "mcvideo-broadcast", "")} {
		ids := attributes(t, page, "id")
		if slices.Sort(ids); len(slices.Compact(slices.Clone(ids))) != len(ids) || slices.Contains(ids, "x") {
			t.Errorf("an id is repeated, or comes from the table's text: %q", ids)
		}
		for _, href := range slices.Concat(attributes(t, page, "href"), attributes(t, page, "src")) {
			view, _, _ := strings.Cut(href, "/")
			if !slices.Contains([]string{"data:,", "#try", "#state", "#edge", "#machine"}, view) && (href[0] != '#' || !slices.Contains(ids, href[1:])) {
				t.Errorf("%q leads nowhere", href)
			}
		}
	}
}

func TestTheSameTableGivesTheSameBytes(t *testing.T) {
	if name := testenv.Auction(t); !bytes.Equal(build(t, name, ""), build(t, name, "")) {
		t.Error("two pages differ")
	}
}

func TestTheVerdictInWords(t *testing.T) {
	tbl := testenv.Table(t, "mcptt-broadcast")
	runs := check(t, tbl)
	v := newVerdicts(tbl, runs)
	if want := "1 fails already in the ideal world, and 6 only in others."; v.Tone != verdict.Fails || !strings.HasPrefix(v.Headline, "7 of ") || v.Sentences[0] != want {
		t.Errorf("got %q, %q", v.Headline, v.Sentences)
	}
	if first := v.Failing[0]; first.Name != "single-transmitter-per-group" || first.Where != "in every world" || first.First.Surprise != "" {
		t.Errorf("the first failure is %+v", first)
	}
	runs = runs[:1]
	runs[0].Results[v.Failing[0].Index].Verdict = verdict.Holds
	v = newVerdicts(tbl, runs)
	if surprise := v.Properties[1].Results[0].Surprise; !strings.HasPrefix(v.Headline, "All ") || surprise != "recorded as failing" {
		t.Errorf("got %q, %q", v.Headline, surprise)
	}
	runs[0].Results = runs[0].Results[1:] // a property that was not checked
	if v = newVerdicts(tbl, runs); v.Tone != verdict.Inconclusive {
		t.Errorf("got %q", v.Headline)
	}
}

func TestACitationPicksItsSteps(t *testing.T) {
	wording, err := outline.Wording(testenv.File(t, "flow.txt", `4.2 Ordering tea

Pre-conditions:

1. The kettle is full.

2. A guest is seated.

The flow runs so:

1. The guest asks.

2. The host boils water.

NOTE 1: It takes a while.

3. The host pours.
`))
	if err != nil {
		t.Fatal(err)
	}
	for citation, want := range map[string]string{
		"4.2 step 2": "The host boils water.", "4.2 steps 2-3": "The host boils water.|The host pours.", "4.2 NOTE 1": "It takes a while.",
	} {
		var got []string
		for _, line := range citedLines(citation, wording["4.2"].Lines()) {
			got = append(got, strings.TrimPrefix(line.Text, "NOTE 1: "))
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%s gives %q", citation, got)
		}
	}
	if lines := wording["4.2"].Lines(); len(citedLines("4.2 step 9", lines)) != len(lines) {
		t.Error("a step that is not there must give the whole clause")
	}
}

func TestSideBySide(t *testing.T) {
	var lines []diff.Line
	for _, text := range []string{" a", "-b", "-c", "+d", " e", "+f"} {
		lines = append(lines, diff.Line{Mark: text[:1], Text: text[1:]})
	}
	var got []string
	for _, p := range sideBySide(lines) {
		got = append(got, p.Old.Text+"|"+p.New.Text)
	}
	if want := []string{"a|a", "b|d", "c|", "e|e", "|f"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheIndexLinksToPagesWhateverTheirNames(t *testing.T) {
	const name = "a:b é/#1?.html"
	tbl := testenv.Table(t, testenv.Awkward(t))
	page, err := Index([]Entry{{tbl, check(t, tbl), name}})
	if err != nil || !Ours(page) || !bytes.Contains(page, []byte("properties fail")) || len(attributes(t, page, "id")) > 0 {
		t.Fatalf("%v\n%s", err, page)
	}
	if address, err := url.Parse(attributes(t, page, "href")[1]); err != nil || address.Path != "./"+name {
		t.Errorf("got %v, %v", address, err)
	}
}
