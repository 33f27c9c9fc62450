package review

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/shall/internal/check/scenario"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
)

func step(line string) string { return `#try [data-key="` + line + `"]` }

// replay holds a scenario that the page saved to its own expectations, in Go.
func replay(t *testing.T, tbl *model.Table, data []byte) *scenario.Run {
	t.Helper()
	s, err := scenario.Parse(tbl, "saved.yaml", data)
	if err != nil {
		t.Fatalf("%v in:\n%s", err, data)
	}
	run := s.Play()
	if run.Failed() {
		t.Errorf("Go disagrees with:\n%s", data)
	}
	return run
}

func TestADelegatesFiveMinutes(t *testing.T) {
	b := newTab(t)
	b.open(build(t, "mcvideo-broadcast", ""), "")
	b.see(".origin", "3GPP TS 24.281, V18.4.0, clause 9.4")
	b.see("#stage .state text:first-of-type", "B1 | B2 | B3 | B4")

	// From an edge to its clause, and back to the clause's own edges.
	b.click(`.line[data-from="B3"][data-to="B4"] .reach`)
	b.at("#edge/ue/B3/B4")
	b.see(".clause h3", "Clause 9.4.2.4.4 | Clause 9.4.2.4.5")
	b.click(".clause h3 a")
	b.at("#clause/9.4.2.4.4")
	b.see(".rule-card li", "stop TFB3")
	b.see(".rule.lit", "user reject 9.4.2.4.4")

	// Through the counterexample, with the diagram following.
	b.click(`nav [href="#properties"]`)
	b.click(`#properties [href="#failure/ideal/never-stranded"]`)
	for _, want := range [][3]string{
		{"ue1 user initiate: B1 → B2, by 9.4.2.4.1", "user initiate 9.4.2.4.1", `.badge[data-state="B2"]`},
		{"ue2 receive BROADCAST from ue1: B1 → B3, by 9.4.2.4.2", "receive BROADCAST 9.4.2.4.2 [ackRequired]", `.badge[data-state="B3"]`},
		{"ue2 user reject: B3 → B4, by 9.4.2.4.4", "user reject 9.4.2.4.4", `.badge[data-state="B4"]`},
	} {
		b.click(`[data-move="1"]`)
		b.see(".now", want[0])
		b.see(".rule.lit", want[1])
		b.see(want[2], want[0][:3])
	}
	b.at("#failure/ideal/never-stranded/3")

	// The same by hand.
	const lamp = `[data-broken="never-stranded"]`
	b.click(`nav [href="#try"]`)
	eval[int](b, `(document.querySelector(%q).focus(), 0)`, step("ue2.ackRequired"))
	b.do(chromedp.KeyEvent(kb.ArrowDown))
	b.click(step("ue1 user initiate"))
	b.click(step("ue2 receive BROADCAST from ue1"))
	b.see(lamp, "")
	b.click(step("ue2 user reject"))
	b.see(lamp, "✗ never-stranded broke at step 3.")
	b.click(step("undo"))
	b.see(lamp, "")

	// With a third UE, a timer and a loss, saved and played by Go.
	b.click(step("add"))
	eval[int](b, `(document.querySelector(%q).focus(), 0)`, step("world"))
	b.do(chromedp.KeyEvent(kb.ArrowDown))
	b.click(step("ue3 lose BROADCAST from ue1"))
	b.click(step("ue2 expiry TFB3"))
	b.see(".actor .state-name", "B2 | B4 | B1")
	b.see(lamp, "✗ never-stranded broke at step 4.")
	saved := b.download(step("save"), "mcvideo-broadcast-run.yaml")
	if run := replay(t, testenv.Table(t, "mcvideo-broadcast"), saved); len(run.Trace.Steps) != 4 || !bytes.Contains(saved, []byte("never-stranded")) {
		t.Errorf("saved:\n%s", saved)
	}

	// A gap in the matrix, seen happening.
	b.click(`nav [href="#matrix"]`)
	b.click("#matrix tbody tr:nth-child(6) td:nth-of-type(3) .witness")
	b.see(".log li:last-child", "ue2 receive END from ue1: ignored in B3")
}

func TestChangesKeyboardDownloadsAndPrint(t *testing.T) {
	b := newTab(t)
	b.open(build(t, "mcptt-broadcast", "mcvideo-broadcast"), "#changes")
	// By keyboard alone, to a change and on to the next.
	for tabs := 0; eval[string](b, `document.activeElement.getAttribute("href") || ""`) != "#change/10.3.2.4.4"; tabs++ {
		if b.do(chromedp.KeyEvent(kb.Tab)); tabs == 100 {
			t.Fatal("Tab never reaches the change")
		}
	}
	b.do(chromedp.KeyEvent(kb.Enter))
	b.see(".change ins", "+ start TFB1")
	b.see(".rule.lit", "Δ user reject 10.3.2.4.4")
	b.see(".change .sequence tbody:last-child td", "B3 → B4: stop TFB3 | B3 → B4: stop TFB3, start TFB1")
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.at("#change/10.3.2.4.5")

	// A repaired verdict is shown on the old diagram.
	b.click(`.change [href="#changes"]`)
	b.click(`[href="#old-failure/ideal/never-stranded"]`)
	b.see(".position", "3 steps")
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.see(".rule.lit", "user initiate 9.4.2.4.1")

	for figure, name := range map[string]string{"#stage": "mcvideo-broadcast-ue", ".failure": "mcvideo-broadcast-ideal-never-stranded"} {
		var size struct {
			Width int `xml:"width,attr"`
		}
		svg := b.download(figure+` [data-save="svg"]`, name+".svg")
		if err := xml.Unmarshal(svg, &size); err != nil || !bytes.Contains(svg, []byte("TS 24.281")) || bytes.Contains(svg, []byte("href")) {
			t.Errorf("%s.svg is not the plain, titled figure: %v", name, err)
		}
		if img, err := png.DecodeConfig(bytes.NewReader(b.download(figure+` [data-save="png"]`, name+".png"))); err != nil || img.Width != 2*size.Width {
			t.Errorf("%s.png is %d wide: %v", name, img.Width, err)
		}
	}
	if text := b.download(`[data-save="msc"]`, "mcvideo-broadcast-ideal-never-stranded.msc"); !bytes.Contains(text, []byte("a0->a1")) {
		t.Errorf("got %s", text)
	}
	b.click("#stage [data-enlarge]")
	b.see("dialog .heading text:last-child", "3GPP TS 24.281, V18.4.0, clause 9.4")
	b.do(chromedp.KeyEvent(kb.Escape))

	// Print has every view, whichever is on the screen, and no controls.
	b.emulatePrint()
	b.see("button", "")
	b.see("#clauses > h2, #matrix h2, #notes h2", "Clauses | Every event in every state | Readings and assumptions | Names on this page")
}

// audit follows every link of a page, and lists what is wrong with each view.
const audit = `(() => {
	const faults = [], saved = new Set();
	for (const href of new Set($$('a[href^="#"]').map(a => a.getAttribute("href")))) {
		location.replace(href);
		route();
		const view = $(".view.current"), steps = href.split("/").slice(5).filter(line => !/^(wait|clock)\+/.test(line)).length;
		if (view.id === "overview" && href !== "#overview") faults.push(href + " leads nowhere");
		if (view.scrollWidth > view.clientWidth || document.documentElement.scrollHeight > innerHeight) faults.push(href + " overflows");
		if (/^#(edge|change)\//.test(href) && !$(".change:not(.off):not([data-rule], [data-old-rule])") && !$("figure.current .lit")) faults.push(href + " lights nothing");
		if (view.id === "try" && steps > 0) {
			if ($$(".log li").length !== steps) faults.push(href + " does not replay");
			saved.add(engine.scenarioOf(engine.replay(partsOf(href).slice(1))));
		}
		if (view.dataset.frames) JSON.parse(view.dataset.frames).forEach((frame, i) => {
			showFailure(view, i);
			const rules = $$("#stage figure.current .rule.lit").length, here = frame.Fired?.filter(f => f.Machine === $("#stage figure.current").dataset.machine);
			if (here && ($("#stage figure.current .rule") ? rules < 1 || rules > here.length : !$("figure.current .state.lit"))) faults.push(href + " loses the diagram at step " + i);
		});
	}
	return { faults, saved: [...saved] };
})()`

// builtin names the tables whose pages are opened: all, or for the quick tests one of
// one machine and one of several.
func builtin() []string {
	if testenv.Long() {
		return tablefile.Builtin()
	}
	return []string{"mcvideo-broadcast", "dmo-floor"}
}

func TestEveryViewOfEveryTable(t *testing.T) {
	b := newTab(t)
	for _, name := range append(builtin(), testenv.Auction(t), testenv.Draft(t), testenv.Depot(t)) {
		tbl := testenv.Table(t, name)
		b.open(build(t, name, tbl.Extends), "")
		result := eval[struct{ Faults, Saved []string }](b, "%s", audit)
		for _, fault := range result.Faults {
			t.Errorf("%s: %s", tbl.Name, fault)
		}
		for _, saved := range result.Saved {
			replay(t, tbl, []byte(saved))
		}
	}
}

func TestTextStaysTextAndBadLinksDoNoHarm(t *testing.T) {
	b, name := newTab(t), testenv.Awkward(t)
	page := build(t, name, testenv.Auction(t))
	b.open(page, "#overview")
	b.see("h1", testenv.AwkwardText)
	b.click(`.label[data-to="end"] .rule a`)
	b.see("#choice h2", "Clause "+testenv.AwkwardText)
	b.see(".note", "Our reading: "+testenv.AwkwardText)
	b.click(`nav [href="#try"]`)
	b.click(step("graph1 user go on"))
	b.click(step("graph2 receive loop from graph1"))
	b.see(".values", "heard = "+testenv.AwkwardText)
	b.see("#x", "")
	replay(t, testenv.Table(t, name), b.download(step("save"), "awkward-run.yaml"))
	for fragment, view := range map[string]string{
		"#%zz": "overview", "#clause/9.9": "overview", `#state/"]/node`: "overview", "#failure/ideal": "overview", "#failure/ideal/never-built/99": "failure",
		"#try/nowhere/99/x/7.length/no+such+step": "try",
	} {
		b.open(page, fragment)
		if got := eval[string](b, `$(".view.current").id`); !strings.HasPrefix(got, view) {
			t.Errorf("%s opens %s", fragment, got)
		}
	}
}

func TestTheFirstScreen(t *testing.T) {
	b := newTab(t)
	b.open(build(t, "mcvideo-broadcast-aligned", "mcvideo-broadcast"), "")
	b.see("nav [aria-current]", "Changes")
	b.click(`nav [href="#clauses"]`)
	b.see(`#clause-list [href="#clause/9.4.2.4.4"]`, "9.4.2.4.4 user rejects the call")
	if got := eval[string](b, `$('#clause-list [href="#clause/9.4.2.4.11"]').textContent`); !strings.Contains(got, "listener") || !strings.Contains(got, "; ") {
		t.Errorf("a clause of two rules is listed as %q", got)
	}

	b.open(build(t, testenv.Draft(t), "mcptt-broadcast"), "")
	b.see(".verdict h2", "? Not checked: this is a draft")

	// Each diagram is in sight whole, with no text under 10 px.
	const measure = `stage.figures.filter(figure => !figure.dataset.state).map(figure => {
		stage.show("new", { machine: figure.dataset.machine });
		const box = $(".picture", figure), sizes = $$(".rule text, .state text", box).map(text => parseFloat(getComputedStyle(text).fontSize));
		return { machine: figure.dataset.machine, least: Math.min(...sizes) * $("svg", box).getScreenCTM().a,
			scrolls: box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth };
	})`
	type fit struct {
		Machine string
		Least   float64
		Scrolls bool
	}
	for _, name := range builtin() {
		b.open(unchecked(t, testenv.Table(t, name)), "")
		b.see("nav [aria-current]", "Overview")
		for _, f := range eval[[]fit](b, "%s", measure) {
			if f.Least < 10 || f.Scrolls {
				t.Errorf("%s is hard to read: %+v", name, f)
			}
		}
	}
}
