package review

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"example.com/shall/internal/check/verdict"
	"example.com/shall/internal/check/world"
	"example.com/shall/internal/compare/diff"
	"example.com/shall/internal/table/model"
	"example.com/shall/internal/testing/testenv"
)

// pick chooses the option of a menu that has some text.
func (b *tab) pick(key, option string) {
	b.Helper()
	if !eval[bool](b, `(menu => (menu.value = %q, menu.dispatchEvent(new Event("change")), menu.selectedIndex >= 0))($(%q))`, option, step(key)) {
		b.Fatalf("%s has no %q", key, option)
	}
}

func unchecked(t *testing.T, tbl *model.Table, runs ...*verdict.Run) []byte {
	t.Helper()
	return testenv.Must(Page(t.Context(), tbl, runs, Options{}))
}

func TestTryingAnActorOfSeveralMachines(t *testing.T) {
	b, tbl := newTab(t), testenv.Table(t, testenv.Depot(t))
	page := unchecked(t, tbl)
	b.open(page, "#try/rivals")
	b.pick("driver1.rank", "highest")
	b.click(step("driver1 user call"))
	b.pick("decide shift.load", "HEAVY")
	b.click(step("driver2 user call"))
	b.pick("decide shift.id", "highest")
	b.pick("decide now", "a later second")
	b.see(".acting .state-name", "On | Known | Lifting")
	b.click(step("driver2 receive SHIFT from driver1"))
	b.see(".acting .part:nth-of-type(2) .values", "load = HEAVY")
	b.see(".log li:last-child", "driver2 receive SHIFT from driver1: stays in On, Known, by 7.1.7, 7.2.2")
	run := replay(t, tbl, b.download(step("save"), "depot-run.yaml"))
	if first := run.Trace.Steps[0].Decisions; first[0].Value != 2 || run.Trace.Steps[1].Decisions[1].Value <= first[1].Value || run.Trace.End().Clock != 2 {
		t.Errorf("Go plays %q", run.Trace.Lines())
	}

	// Keyed timers and lists.
	b.open(page, "#try/ideal/0/1/0-0.1-1/boss+user+call/hand+receive+SHIFT+from+boss/hand+user+agree/boss+receive+HERE+from+hand/hand+user+want")
	b.click(step("boss receive WANT from hand"))
	b.see(".acting .timer", "expire TP | expire TE | expire TH[hand]")
	b.see(".acting .part:last-child .values", "line = [{who: hand, badge: 536870911, urgency: 5}], urgency = 1")

	// In time, a timer waits for the messages on their way.
	b.open(unchecked(t, tbl, &verdict.Run{World: testenv.World(t, tbl, "rivals", world.Options{Delay: 10 * time.Millisecond})}), "#try/rivals")
	b.click(step("driver1 user call"))
	b.see(`.timer[aria-disabled="true"]`, "expire TP in 6s | expire TE in 60s")
	b.click(step("driver2 receive SHIFT from driver1"))
	b.click(step("driver1 expiry TP"))
	b.see(".time", "Time: 6s")

	// A rule's card.
	b.open(page, "#clause/7.1.11")
	b.see(".rule-card dd:nth-of-type(2), .rule-card dd > b", "any state but Off-duty | user leave, or expiry TE")
	b.open(page, "#clause/7.1.3")
	if got := eval[string](b, `$$(".clause:not(.off) .branch").map(n => n.dataset.number + " " + n.firstChild.textContent).join()`); got != "f) may ask to sign,5) if cargo.load == HEAVY" {
		t.Errorf("the branches are %q", got)
	}
}

func TestTheViewsOfALargeMachineAreLinkedAndSearched(t *testing.T) {
	b := newTab(t)
	b.open(unchecked(t, testenv.Table(t, "mcptt-floor")), "")
	b.see(".views [aria-current=true]", "Overview")
	b.click(`.label[data-from="queued"][data-to="has-permission"] a`)
	b.at("#edge/floor/queued/has-permission")
	b.see(".label.lit", "press")
	b.click(`.state[data-name="queued"] a`)
	b.see(".views [aria-current=true]", "queued")
	b.click(`.views [href="#machine/floor"]`)

	search := func(text string) {
		eval[bool](b, `($("#search").value = %q, $("#search").dispatchEvent(new Event("input")))`, text)
	}
	search("7.2.3.5.1")
	b.see("#clause-list b", "7.2.3.5.10 | 7.2.3.5.11")
	search("no such words")
	b.see("#found", "No clauses with “no such words”")
	search("7.2.3.5 expiry t206")
	b.click("#clause-list a")
	b.at("#clause/7.2.3.5.9")
	b.see(".views [aria-current=true]", "has-permission")
	b.see(".rule.lit text:first-of-type", "expiry T206")
}

func TestCausesAndTheSafeDelayAreShown(t *testing.T) {
	old, tbl := testenv.Table(t, "mcvideo-broadcast"), testenv.Table(t, "mcvideo-broadcast")
	runs := check(t, tbl)[:1]
	res := &runs[0].Results[model.Find(tbl.Properties, "never-stranded").Index]
	res.BrokenBy, res.SafeDelay = []string{"9.4.2.4.4", "9.4.2.4.5"}, 19*time.Millisecond
	moved := &diff.Moved{Property: "never-stranded", World: "ideal", Old: verdict.Fails, New: verdict.Fails, NewCauses: res.BrokenBy[1:]}
	page := testenv.Must(Page(t.Context(), tbl, runs, Options{Changes: &diff.Diff{Old: old, New: tbl, Causes: []*diff.Moved{moved}}}))
	for _, want := range []string{"fails in a new way in ideal", "Now also by 9.4.2.4.5.", "fails in a new way, by 9.4.2.4.5", "holds up to 19ms", `Can be broken by:</b> <a href="#clause/9.4.2.4.4">`} {
		if !bytes.Contains(page, []byte(want)) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestAWholeUEStaysSmallEnoughToMail(t *testing.T) {
	page := unchecked(t, testenv.Table(t, "mcptt-ue"))
	if figures := strings.Count(string(page), "<figure "); len(page) > 2<<20 || figures < 10 {
		t.Errorf("%d bytes, with %d figures", len(page), figures)
	}
}

func TestAFailureInAWorldThatWasLeftOutIsNotShownAsHolding(t *testing.T) {
	tbl := testenv.Table(t, "mcptt-broadcast")
	runs := check(t, tbl)[:1]
	model.Find(tbl.Worlds, "reordering").Long = true
	if page := unchecked(t, tbl, runs...); !bytes.Contains(page, []byte(`no-ghost-call</b><span class="aside">recorded as failing in reordering`)) {
		t.Error("the page does not say where no-ghost-call fails")
	}
}
