package change

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/docfile/docxtest"
)

var body, table = docxtest.Body, docxtest.Table

func read(t testing.TB, xml string, original bool) docfile.Document {
	t.Helper()
	docs, err := docfile.Read("doc", docxtest.File(xml), docfile.Options{Original: original})
	if err != nil {
		t.Fatal(err)
	}
	return docs[0]
}

func request(t testing.TB, xml string) Request {
	xml = docxtest.Form("Reason for change:", "7.1 Too quiet") + body("* * * First Change * * *") + xml + body("* * * End of Changes * * *\nThank you.")
	return Request{read(t, xml, true), read(t, xml, false)}
}

// summary writes the lines that differ as tracked changes.
func summary(clauses []Clause) string {
	var b strings.Builder
	for _, c := range clauses {
		fmt.Fprintf(&b, "%s %s:", c.Kind, c.Number)
		for _, l := range c.Lines {
			for i, p := range l.Parts() {
				if l.Differs() {
					fmt.Fprintf(&b, map[string]string{"": "%s%s", "-": "%s[-%s-]", "+": "%s{+%s+}"}[p.Mark], map[bool]string{true: " "}[i == 0], p.Text)
				}
			}
		}
		b.WriteString("\n")
	}
	return strings.TrimSpace(b.String())
}

const (
	ring  = "7.1 Ringing\nUpon a call, the pager:\n1) shall start timer T1;\n2) shall sound the bell; and\n3) shall enter state R2."
	rest  = "7.2 Resting\nThe pager shall be still.\n7.2.1 Night\nThe pager shall be dark.\n7.3 Waking\nThe pager shall glow."
	next  = "\n* * * Next Change * * *\n"
	heads = "Timer|Timer value"
)

var spec = body(ring+"\n"+rest+"\n8.1 Timers") + table(heads, "T1|Default value: 1 second", "T2|Default value: 2 seconds")

func TestApply(t *testing.T) {
	edit := func(pairs ...string) string { return body(strings.NewReplacer(pairs...).Replace(ring)) }
	for _, c := range []struct{ name, cr, want, drift string }{
		{"a word", edit("start", "[-start-]{+stop+}"), "changed 7.1: 1) shall [-start -]{+stop +}timer T1;", ""},
		{"no tracking", edit("start", "stop"), "changed 7.1: 1) shall [-start -]{+stop +}timer T1;", ""},
		{"a heading for context", body("7.2 Resting\n{+7.2.2 Day+}\n{+It shall shine.+}"), "added 7.2.2: {+7.2.2 Day+} {+It shall shine.+}", ""},
		{"void", body("7.2 [-Resting-]{+Void+}\n[-The pager shall be still.-]"),
			"removed 7.2: 7.2 [-Resting-]{+Void+} [-The pager shall be still.-]\nremoved 7.2.1: [-7.2.1 Night-] [-The pager shall be dark.-]", ""},
		{"deleted", body("[-7.3 Waking-]\n[-The pager shall glow.-]"), "removed 7.3: [-7.3 Waking-] [-The pager shall glow.-]", ""},
		{"renumbered", body("{+7.3 Dozing+}\n{+It shall nod.+}\n7.[-3-]{+4+} Waking\nThe pager shall glow."),
			"added 7.3: {+7.3 Dozing+} {+It shall nod.+}\nrenumbered 7.4: 7.[-3 -]{+4 +}Waking", ""},
		{"a part of a clause", body("7.1 Ringing\n[...]\n{+2a) shall flash;+}\n3) shall enter state R2."), "changed 7.1: {+2a) shall flash;+}", ""},
		{"a part, not tracked", body("7.1 Ringing\n[...]\n2) shall sound the horn; and\n[...]"), "changed 7.1: 2) shall sound the [-bell-]{+horn+}; and", ""},
		{"no heading", body("2) shall sound the [-bell-]{+horn+}; and"), "changed 7.1: 2) shall sound the [-bell-]{+horn+}; and", ""},
		{"a row", body("8.1 Timers") + table(heads, "...|", "T2|Default value: [-2-]{+5+} seconds"), "changed 8.1: T2 | Default value: [-2 -]{+5 +}seconds", ""},
		{"another version", edit("start", "[-start-]{+stop+}", "R2", "R3", "2) shall sound the bell; and\n", ""), "changed 7.1: 1) shall [-start -]{+stop +}timer T1;",
			"changed 7.1: [-2) shall sound the bell; and-] 3) shall enter state [-R2-]{+R3+}."},
		{"renumbered since", body("7.9 Waking\nThe pager shall [-glow-]{+blink+}."), "changed 7.3: The pager shall [-glow-]{+blink+}.", "changed 7.3: 7.[-3 -]{+9 +}Waking"},
		{"two clauses", edit("T1", "T[-1-]{+2+}") + body(next+"7.3 Waking\nThe pager shall {+not +}glow."),
			"changed 7.1: 1) shall start timer [-T1-]{+T2+};\nchanged 7.3: The pager shall {+not +}glow.", ""},
		{"nothing", body(ring), "", ""},
	} {
		before := read(t, spec, false)
		a := Apply(before, request(t, c.cr))
		if got, drift := summary(Compare(before, a.Document)), summary(a.Drift); got != c.want || drift != c.drift || a.Unplaced != nil {
			t.Errorf("%s: got\n%s\nwant\n%s\ndrift %s, unplaced %v", c.name, got, c.want, drift, a.Unplaced)
		}
	}
}

func TestChangeThatFitsNowhereIsKept(t *testing.T) {
	a := Apply(read(t, spec, false), request(t, body("9) shall [-hum-]{+sing+}.")))
	if got := summary(a.Unplaced); got != "changed : 9) shall [-hum-]{+sing+}." {
		t.Errorf("got %s", got)
	}
}

// The words stay, but a reader of the page would see another clause.
func TestChangeOfLookIsAChange(t *testing.T) {
	const step = `<w:p><w:pPr><w:pStyle w:val="%s"/></w:pPr><w:r><w:rPr>%s</w:rPr><w:t>- shall hum.</w:t></w:r></w:p>`
	before := read(t, body("7.1 Humming")+fmt.Sprintf(step, "B10", ""), false)
	for want, xml := range map[string]string{
		"struck through": fmt.Sprintf(step, "B10", "<w:strike/>"), "indented otherwise": fmt.Sprintf(step, "B20", ""), "[-- shall hum.-]": fmt.Sprintf(step, "B10", "<w:vanish/>") + body("It is still."),
	} {
		if got := summary(Compare(before, Apply(before, request(t, body("7.1 Humming")+xml)).Document)); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRowsFromBothDocumentsMakeOneTable(t *testing.T) {
	a := Apply(read(t, spec, false), request(t, body("8.1 Timers")+table(heads, "T1|Default value: [-1-]{+3+} second", "...|")))
	last := a.Document.Paragraphs[len(a.Document.Paragraphs)-1]
	if rows := last.Table.Rows; len(rows) != 3 || rows[1][1].Text() != "Default value: 3 second" || last.Row != 2 {
		t.Errorf("got %v", rows)
	}
}

// A CR made by any edits gives the text that the edits give, whatever it leaves out.
func TestAppliedIsWhatTheAuthorMeant(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 2))
	for round := range 300 {
		var whole, cr []string
		for clause := range 4 {
			head := fmt.Sprintf("7.%d Title %[1]d", clause+1)
			whole = append(whole, head)
			shown, changed := []string{head}, false
			for step := range 1 + random.IntN(6) {
				line := fmt.Sprintf("%d) shall ring bell b%d%d at dawn;", step+1, clause, step)
				switch random.IntN(10) {
				case 0:
					line = "[-" + line + "-]"
				case 1:
					line += fmt.Sprintf("\n{+%da) shall wait;+}", step+1)
				case 2:
					line = strings.Replace(line, "dawn", "[-dawn-]{+dusk+}", 1)
				case 3, 4, 5:
					whole, shown = append(whole, line), append(shown, "[...]")
					continue
				}
				whole, shown, changed = append(whole, line), append(shown, line), changed || strings.ContainsAny(line, "[{")
			}
			if changed {
				cr = append(cr, strings.Join(shown, "\n"))
			}
		}
		text := body(strings.Join(whole, "\n"))
		a := Apply(read(t, text, true), request(t, body(strings.Join(cr, next))))
		if wrong := summary(Compare(read(t, text, false), a.Document)); wrong != "" || a.Drift != nil {
			t.Fatalf("round %d: %s\ndrift: %s\n%s", round, wrong, summary(a.Drift), strings.Join(cr, next))
		}
	}
}
