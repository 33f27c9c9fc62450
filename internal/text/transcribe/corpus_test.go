package transcribe

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/text/docfile"
	"example.com/shall/internal/text/docfile/docxtest"
	"example.com/shall/internal/text/outline"
)

const (
	rollCallText  = "../../../docs/examples/roll-call.txt"
	rollCallTable = "../../../docs/examples/roll-call.yaml"
)

var sources = map[string]string{
	"mcptt-broadcast":   "ts24379-10.3-mcptt-broadcast-rel18.txt",
	"mcvideo-broadcast": "ts24281-9.4-mcvideo-broadcast-pcr.txt",
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func file(text string) File { return File{"doc", []byte(text)} }

func rollCall(t testing.TB) (*Base, string) {
	return must(LoadBase(rollCallTable))(t), string(must(os.ReadFile(rollCallText))(t))
}

// readSource gives the MCVideo pCR the clause numbers of its messages as published.
func readSource(t *testing.T, name string) string {
	return strings.ReplaceAll(string(must(os.ReadFile(testenv.Source(t, name)))(t)), "M.1.1", "17.1.1")
}

// eachText runs a test on our own text and on the two real ones.
func eachText(t *testing.T, test func(t *testing.T, base *Base, text string)) {
	t.Run("roll-call", func(t *testing.T) {
		t.Parallel()
		base, text := rollCall(t)
		test(t, base, text)
	})
	for name, source := range sources {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, must(LoadBase(name))(t), readSource(t, source))
		})
	}
}

// rulesOf words what a table's rules do, one to a line, and nothing that a
// person chose.
func rulesOf(t *model.Table) string {
	var b strings.Builder
	for _, m := range t.Machines {
		for _, r := range m.Rules {
			fmt.Fprintf(&b, "%s %s", r.Clause, headOf(r))
			if len(r.Unread) > 0 {
				b.WriteString(" UNREAD")
			}
			fmt.Fprintf(&b, ": %v", r.Steps)
			if r.Enter != nil {
				b.WriteString(" -> " + r.Enter.Name)
			}
			b.WriteString("\n")
		}
		fmt.Fprintf(&b, "unhandled %q\n", m.Unhandled)
	}
	return b.String()
}

// imported imports a text, and returns the table as it reads back from the file.
func imported(t testing.TB, f File, base *Base, opts Options) (*Result, *model.Table) {
	t.Helper()
	res := must(Import(f, base, opts, Naming{}))(t)
	saved, err := tablefile.Parse("out.yaml", res.YAML)
	if err != nil {
		t.Fatalf("%v\n%s", err, res.YAML)
	}
	if got, want := rulesOf(saved), rulesOf(res.Table); got != want {
		t.Fatalf("the file has\n%swhere the result has\n%s", got, want)
	}
	if len(res.Findings) > 0 && len(saved.Unread) == 0 {
		t.Fatalf("%v is unread, but the file has no mark", res.Findings[0])
	}
	return res, saved
}

func wantTable(t *testing.T, f File, like, want *Base) {
	t.Helper()
	res, saved := imported(t, f, like, Options{})
	if len(res.Findings)+len(res.Remarks) > 0 {
		t.Errorf("%s: unread %v, remarks %v", f.Name, res.Findings, res.Remarks)
	}
	if got := rulesOf(saved); got != rulesOf(want.Table) {
		t.Errorf("%s: got\n%swant\n%s", f.Name, got, rulesOf(want.Table))
	}
}

func TestTextGivesItsTable(t *testing.T) {
	eachText(t, func(t *testing.T, base *Base, text string) {
		wantTable(t, file(text), base, base)
		if report := must(Audit(base, file(text), Options{}))(t); len(report.Findings) > 0 || report.Steps < 50 {
			t.Errorf("%d steps, findings %v", report.Steps, report.Findings)
		}
	})
}

func TestUnchangedTextGivesBackTheFile(t *testing.T) {
	base, text := rollCall(t)
	res, _ := imported(t, file(text), base, Options{})
	want := bytes.ReplaceAll(must(os.ReadFile(rollCallTable))(t), []byte("\r"), nil)
	if _, got, _ := bytes.Cut(res.YAML, []byte("\n")); !bytes.Equal(got, want) {
		t.Errorf("got\n%s", got)
	}
}

func TestEitherServiceReadsTheOther(t *testing.T) {
	t.Parallel()
	for name, source := range sources {
		for like := range sources {
			wantTable(t, file(readSource(t, source)), must(LoadBase(like))(t), must(LoadBase(name))(t))
		}
	}
}

// paragraphs returns a text with one paragraph to a line, and which are steps.
func paragraphs(t testing.TB, text string) (lines []string, steps []int) {
	inProcedure := false
	for i, p := range must(docfile.Read("doc", []byte(text), docfile.Options{}))(t)[0].Paragraphs {
		lines = append(lines, strings.TrimSpace(p.Label+" "+p.Text))
		inProcedure = p.Kind != docfile.Heading && (inProcedure || strings.Contains(p.Text, "hen in the "))
		if inProcedure && p.Kind == docfile.Item {
			steps = append(steps, i)
		}
	}
	return lines, steps
}

func TestLayoutDoesNotMatter(t *testing.T) {
	eachText(t, func(t *testing.T, base *Base, text string) {
		lines, _ := paragraphs(t, text)
		plain := strings.Join(lines, "\n")
		word := docxtest.File(docxtest.Body(plain))
		forms := map[string]string{
			"dense":     plain,
			"docx":      string(word),
			"zip":       string(docxtest.Zip("spec.docx", string(word))),
			"typeset":   "\ufeff" + strings.NewReplacer(` "`, " “", `" `, "” ", "clause ", "clause\u00a0", "\n", "\r\n\r\n", ") shall", ")\tshall").Replace(plain),
			"subclause": strings.NewReplacer(" clause ", " subclause ", " subclause ", " clause ").Replace(plain),
			"notes":     strings.ReplaceAll(plain, "\n2) ", "\nNOTE 1: The client may wait here.\n2) "),
		}
		for width := 40; width <= 120; width += 4 {
			wrapped := regexp.MustCompile(fmt.Sprintf(`(.{1,%d})(?: |\n|$)`, width)).ReplaceAllString(plain, "$1\n")
			var pages []string
			for page := range slices.Chunk(strings.Split(wrapped, "\n"), 37) {
				pages = append(pages, strings.Join(page, "\n"))
			}
			forms[fmt.Sprint("pages at ", width)] = strings.Join(pages, "\n\n3GPP\n\fRelease 18   212   3GPP TS 99.100 V18.4.0 (2031-09)\n\n")
		}
		for name, form := range forms {
			wantTable(t, File{name, []byte(form)}, base, base)
		}
	})
}

var (
	stepEnd     = regexp.MustCompile(`(?:[;.:]|; and)$`)
	clauseStart = regexp.MustCompile(`^\d+\.\d`)
	digit       = regexp.MustCompile(`\d`)
)

// editsOf returns what a step can be changed to. Those in unreadable must be
// reported, and the others may instead change the table.
func editsOf(step string) (readable, unreadable []string) {
	if strings.Contains(step, "shall") {
		for _, modal := range []string{"shall not", "may", "should", "shall never", "need not"} {
			unreadable = append(unreadable, strings.Replace(step, "shall", modal, 1))
		}
		unreadable = append(unreadable, strings.Replace(step, "shall", "if the battery is low, shall", 1))
	}
	for _, more := range []string{", if the battery is low", " unless roaming", " and reboot", " twice", " (optional)"} {
		unreadable = append(unreadable, stepEnd.ReplaceAllString(step, more+"$0"))
	}
	words := strings.Fields(step)
	for i, w := range words {
		with := func(word string) string {
			return strings.Join(slices.Replace(slices.Clone(words), i, i+1, word), " ")
		}
		if i > 0 {
			unreadable = append(unreadable, with("elsewhere"))
		}
		// The number of a step and the index of a reference say nothing.
		if at := digit.FindStringIndex(w); i > 0 && at != nil && w[0] != '[' {
			readable = append(readable, with(w[:at[0]]+string('1'+(w[at[0]]-'0')%3)+w[at[1]:]))
		}
	}
	for _, swap := range [][2]string{
		{" start timer", " stop timer"}, {" start timer", " restart timer"}, {" stop ", " start "}, {" restart ", " stop "}, {" send ", " generate "},
		{" not ", " "}, {" is required", " is not required"}, {" originating ", " terminating "}, {" terminating ", " originating "},
		{" release ", " establish "}, {" less ", " greater "}, {" END ", " "}, {"REQUEST", "ANSWER"}, {"call identifier", "SDP body"},
	} {
		if strings.Contains(step, swap[0]) {
			readable = append(readable, strings.Replace(step, swap[0], swap[1], 1))
		}
	}
	return readable, unreadable
}

func TestEveryWordOfAnOpeningCounts(t *testing.T) {
	eachText(t, func(t *testing.T, base *Base, text string) {
		for _, c := range outline.Parse(must(docfile.Read("doc", []byte(text), docfile.Options{}))(t)[0].Paragraphs) {
			for _, p := range c.Procedures {
				words := strings.Fields(p.Opening.Text)
				for i := range words {
					edit := strings.Join(slices.Insert(slices.Clone(words), i, "elsewhere"), " ")
					if len(p.Steps) > 0 {
						edit += "\n1) shall remain in the current state."
					}
					if report := must(Audit(base, file(c.Number+" Title\n\n"+edit), Options{Partial: true}))(t); !strings.Contains(fmt.Sprint(report.Findings), ": unread: ") {
						t.Errorf("%q was read", edit)
					}
				}
			}
		}
	})
}

func TestEveryEditOfEveryStepIsNoticed(t *testing.T) {
	eachText(t, func(t *testing.T, base *Base, text string) {
		lines, steps := paragraphs(t, text)
		base = &Base{base.Table, base.tree.With("properties", nil).With("worlds", nil)}
		tried := 0
		try := func(unreadable bool, at, n int, instead ...string) {
			tried++
			from, to, opts := 0, len(lines), Options{Partial: unreadable}
			if unreadable { // there are thousands of these, so only their clause is read
				for from = at; !clauseStart.MatchString(lines[from]); from-- {
				}
				for to = at; to < len(lines) && !clauseStart.MatchString(lines[to]); to++ {
				}
			}
			f := file(strings.Join(slices.Concat(lines[from:at], instead, lines[at+n:to]), "\n"))
			res := must(Import(f, base, opts, Naming{}))(t)
			switch draft := len(res.Findings) > 0 && len(res.Table.Unread) > 0; {
			case unreadable && !draft:
				t.Errorf("%q was read", instead)
			case draft:
			case rulesOf(res.Table) == rulesOf(base.Table):
				if len(res.Remarks) == 0 {
					t.Errorf("%q for %q changes no rule, and there is no remark", instead, lines[at:at+n])
				}
			case len(must(Audit(base, f, Options{}))(t).Findings) == 0:
				t.Errorf("the audit misses %q for %q", instead, lines[at:at+n])
			}
		}
		for _, i := range steps {
			try(false, i, 1)
			try(false, i, 1, lines[i], lines[i])
			label, words, _ := strings.Cut(lines[i], " ")
			// A rule changes state last wherever the text says to, and notes that.
			if slices.Contains(steps, i+1) && !strings.Contains(lines[i+1], `" state`) {
				nextLabel, nextWords, _ := strings.Cut(lines[i+1], " ")
				try(false, i, 2, label+" "+nextWords, nextLabel+" "+words)
			}
			readable, unreadable := editsOf(lines[i])
			for n, edit := range slices.Concat(readable, unreadable) {
				try(n >= len(readable), i, 1, edit)
			}
		}
		if t.Logf("%d edits of %d steps", tried, len(steps)); len(steps) < 50 {
			t.Error("too few steps were found")
		}
	})
}

func headOf(r *model.Rule) string {
	head := fmt.Sprintf("in %s upon %s", strings.Join(slices.Sorted(slices.Values(model.Names(r.In))), ", "), r.Upon)
	for _, t := range r.Also {
		head += ", " + t.String()
	}
	return strings.TrimSuffix(head+" if "+r.Guard(), " if ")
}
