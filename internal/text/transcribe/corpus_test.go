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
	for _, m := range t.Parts() {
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
			text := file(readSource(t, source))
			res, saved := imported(t, text, must(LoadBase(like))(t), Options{})
			want := must(LoadBase(name))(t).Machines[0]
			if f := must(Audit(saveBase(t, string(res.YAML)), text, Options{}))(t).Findings; len(f) > 0 || len(saved.Machines[0].Effects) != len(want.Effects) {
				t.Errorf("%s like %s: %v", name, like, f)
			}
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
)

// editsOf returns a sentence with words added to it, and with each of its own replaced.
func editsOf(sentence string) (edits []string) {
	for _, more := range []string{", if the battery is low", " unless roaming", " and reboot", " twice", " (optional)"} {
		edits = append(edits, stepEnd.ReplaceAllString(sentence, more+"$0"))
	}
	words := strings.Fields(sentence)
	for i := 1; i < len(words); i++ {
		edits = append(edits, strings.Join(slices.Replace(slices.Clone(words), i, i+1, "elsewhere"), " "))
	}
	return edits
}

// No word of a step or an opening sentence is dropped: an audit notices any other.
func TestEveryWordCounts(t *testing.T) {
	eachText(t, func(t *testing.T, base *Base, text string) {
		lines, steps := paragraphs(t, text)
		seen := map[string]bool{}
		for i, line := range lines {
			_, words, _ := strings.Cut(line, " ")
			if !slices.Contains(steps, i) && !slices.Contains(steps, i+1) || seen[words] {
				continue
			}
			seen[words] = true
			from, to := i, i
			for ; !clauseStart.MatchString(lines[from]); from-- {
			}
			for ; to < len(lines) && !clauseStart.MatchString(lines[to]); to++ {
			}
			for n, edit := range editsOf(line) {
				if base.Name != "roll-call" && !testenv.Long() && (i+n)%8 != 0 || !testenv.Long() && (i+n)%2 != 0 || edit == line || strings.Contains(edit, "remain in") && strings.Contains(edit, "battery") {
					continue
				}
				f := file(strings.Join(slices.Concat(lines[from:i], []string{edit}, lines[i+1:to]), "\n"))
				if report := must(Audit(base, f, Options{Partial: true}))(t); len(report.Findings)+len(report.Remarks) == 0 {
					t.Errorf("%q passes for\n%q", edit, line)
				}
			}
		}
		if len(seen) < 30 {
			t.Error("too few sentences were found")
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
