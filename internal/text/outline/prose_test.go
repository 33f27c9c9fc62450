package outline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/text/docfile"
)

func parse(t *testing.T, text string) []Clause {
	t.Helper()
	docs, err := docfile.Read("doc", []byte(text), docfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Parse(docs[0].Paragraphs)
}

func numbers(steps []Step) (all []string) {
	for _, s := range steps {
		if s.Doubt != "" {
			s.Number += "?"
		}
		all = append(append(all, s.Number), numbers(s.Steps)...)
	}
	return all
}

const head = "7.1 Ringing\nUpon expiry of timer T1, the pager:\n"

func TestNesting(t *testing.T) {
	for _, c := range []struct {
		labels, want string // a label that ends in a colon announces a list
		remarks      int
	}{
		{"1) 2): a) b): i) ii) c) 3)", "1),2),2) a),2) b),2) b) i),2) b) ii),2) c),3)", 0},
		{"1): i) ii) 2): i)", "1),1) i),1) ii),2),2) i)", 0},
		{"g) h) i) j)", "g),h),i),j)", 1},
		{"g) h): i) ii) i)", "g),h),h) i),h) ii),i)", 1},
		{"1) 1a) 1b) 2)", "1),1a),1b),2)", 0},
		{"1) 3) 3)", "1),3),3)", 2},
		{"1): ii) iii) 2)", "1),1) ii),1) iii),2)", 1},
		{"1.: a. b. 2.", "1.,1. a.,1. b.,2.", 0},
		{"1): - - 2)", "1),1) #1,1) #2,2)", 0},
		{"-: - -", "#1,#1 #1,#1 #2?", 0},
		{"1. 2 3. . 5.", "1.,2,3.,#4,5.", 0},
		{"1.: a.: i.: A B. ii 2. 2A. 3.", "1.,1. a.,1. a. i.,1. a. i. A,1. a. i. B.,1. a. ii,2.,2A.,3.", 0},
		{"a): 1): A) 2) b)", "a),a) 1),a) 1) A),a) 2),b)", 0},
	} {
		text := head
		for _, label := range strings.Fields(c.labels) {
			if label, announces := strings.CutSuffix(label, ":"); announces {
				text += label + " if so:\n"
			} else {
				text += label + " shall ring;\n"
			}
		}
		clause := parse(t, text)[0]
		if got := strings.Join(numbers(clause.Procedures[0].Steps), ","); got != c.want || len(clause.Remarks) != c.remarks {
			t.Errorf("%s: got %s with remarks %v", c.labels, got, clause.Remarks)
		}
	}
}

func TestNestingIsLimited(t *testing.T) {
	steps := parse(t, head+strings.Repeat("1) if so:\n", 100))[0].Procedures[0].Steps
	if all := numbers(steps); len(all) != 100 || !strings.HasSuffix(all[99], "?") || strings.Count(all[99], ")") != MaxLevels {
		t.Errorf("got %d steps, the last %s", len(all), all[len(all)-1])
	}
}

// summary gives each clause as its number, procedures and stray paragraphs.
func summary(clauses []Clause) string {
	var parts []string
	for _, c := range clauses {
		s := fmt.Sprintf("%s:%d/%d", c.Number, len(c.Procedures), len(c.Stray))
		if c.Void {
			s += " void"
		}
		if c.State != nil {
			s += fmt.Sprint(" ", *c.State)
		}
		parts = append(parts, s)
	}
	return strings.Join(parts, ", ")
}

func TestClauses(t *testing.T) {
	const one = head + "1) shall ring.\n\n"
	for _, c := range []struct{ name, text, want string }{
		{"two procedures", one + "For the caller when in the \"R1: idle\" state, upon a call, the pager:\n1) shall ring.", "7.1:2/0"},
		{"one sentence", "7.1 Errors\nUpon receiving noise, the pager shall ignore it.", "7.1:1/0"},
		{"unknown opening", "7.1 Ringing\nAt dawn the pager:\n1) shall ring.", "7.1:1/0"},
		{"qualification", one + "Step 1 does not apply at night.", "7.1:1/1"},
		{"requirement alone", "7.1 General\nThe pager shall be small.\n\nIt is grey.", "7.1:0/1"},
		{"description", "7.1 General\nThe pager keeps:\na) a name; and\nb) a tone.", "7.1:0/0"},
		{"web page's footer", one + "Back to top", "7.1:1/0"},
		{"elision", one + "[... rest unchanged ...]", "7.1:1/1"},
		{"void", "7.1 Void\n7.2 Ringing\nVoid.\n7.3 (void)", "7.1:0/0 void, 7.2:0/0 void, 7.3:0/0 void"},
		{"states", "7.1 R1: idle\n7.2 R2: off\nThis is the start state.\n7.3 State: 'Paged'", "7.1:0/0 {R1: idle false}, 7.2:0/0 {R2: off true}, 7.3:0/0 {Paged false}"},
		{"contents", "7.1 Ringing 12\n" + one, "7.1:1/0"},
		{"cover", strings.Replace(one, "7.1", "6.1", 1) + "*** First change ***\n" + one + "*** End of changes ***\nAll shall agree.", "7.1:1/0"},
		{"no first marker", one + "*** Next change ***\n7.2 Void", "7.1:1/0, 7.2:0/0 void"},
		{"no heading after a marker", one + "*** Next change ***\n2) shall stop.", "7.1:1/0, :0/1"},
	} {
		if got := summary(parse(t, c.text)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestTextInsideAListIsInDoubt(t *testing.T) {
	steps := parse(t, head+"1) shall ring;\n\nOnly by day:\n\n2) shall flash.")[0].Procedures[0].Steps
	if got := numbers(steps); !slices.Equal(got, []string{"1)", "#2?", "2)"}) {
		t.Errorf("got %v", got)
	}
}

func TestStepsRunTogether(t *testing.T) {
	c := parse(t, "7.1 Ringing\nUpon a call, the pager:1) shall ring, i.e. if it can; and2) shall rest.")[0]
	if got := numbers(c.Procedures[0].Steps); !slices.Equal(got, []string{"1)", "2)"}) || len(c.Remarks) != 2 {
		t.Errorf("got %v with remarks %v", got, c.Remarks)
	}
}

func TestSentenceGoesOnAfterAList(t *testing.T) {
	const conditions, steps = "1) it is day; or\n2) it is loud;\n\n", "1) shall ring; and\n2) shall rest.\n\n"
	c := parse(t, "7.1 Ringing\n\nWhen a call comes and:\n"+conditions+"then:\n"+conditions+"the pager,\n"+steps+"Otherwise, the pager:\n"+steps)[0]
	var got []string
	for _, p := range c.Procedures {
		got = append(got, fmt.Sprint(p.Opening.Text[:4], len(p.Steps), p.Continues))
	}
	if want := "When2 false,then2 true,the 2 true,Othe2 false"; strings.Join(got, ",") != want || c.Stray != nil {
		t.Errorf("got %v, stray %v", got, c.Stray)
	}
}

func TestClauseOrder(t *testing.T) {
	want := []string{"4", "4.9", "4.9.1", "4.9A", "4.10", "4.x", "10.1"}
	got := slices.Clone(want)
	slices.Reverse(got)
	if slices.SortFunc(got, Compare); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if Under("10.30", "10.3") || Common("10.3.1", "10.30.1") != "10" {
		t.Error("10.30 is taken for a part of 10.3")
	}
}
