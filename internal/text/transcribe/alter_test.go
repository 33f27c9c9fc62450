package transcribe

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/shall/internal/base/yamltree"
	"example.com/shall/internal/testing/testenv"
	"example.com/shall/internal/text/grammar"
	"example.com/shall/internal/text/outline"
	rd "example.com/shall/internal/text/reading"
)

// published lists the state machines of the specifications, but for those that
// come into another's table.
var published = map[string][]string{
	"24379-i50.docx":             {"10.2.2", "10.3.2", "11.2.2", "12.2"},
	"24380-i40.docx":             {"7.2.3", "6.2.4", "6.3.4", "6.3.5", "6.3.6", "6.5.5", "9.2.2", "9.3.2", "10.2"},
	"24281-i40.docx":             {"9.3.2", "9.4.2", "10.3.2", "11.3"},
	"24581-i30-off-network.docx": {"7.2.3"},
}

func isOnNetwork(name string, index int) bool { return strings.HasPrefix(name, "24380") && index > 0 }

var opened = map[string]*Document{}

func specificationNamed(t testing.TB, name string) *Document {
	if opened[name] == nil {
		path := filepath.Join(filepath.Dir(testenv.Source(t, sources["mcptt-broadcast"])), "..", "specs", name)
		if _, err := os.Stat(path); err != nil {
			t.Skipf("no %s", path)
		}
		opened[name] = must(Open(must(ReadFile(path))(t), false))(t)[0]
	}
	return opened[name]
}

func convoy(t testing.TB) *Document {
	return must(Open(must(ReadFile("testdata/convoy.txt"))(t), false))(t)[0]
}

// alteration is one change to one step. With no text, the step is deleted.
type alteration struct {
	rd.Place
	was, now string
}

var (
	conditionWord = regexp.MustCompile(`\b(?:is|are|does|has|was) not |\bcannot |\b(?:is|are|has|was|can) |\b(?:matches|contains|equals) |\bif (?:not )?(?:already )?(?:running|requested|established)`)
	fieldName     = regexp.MustCompile(`\b[A-Z][A-Za-z' ]{1,40}? (?:IE|field)\b`)
)

// denied returns a step with its first condition negated, or "".
func denied(step string) string {
	from := strings.Index(step, "if ")
	if from < 0 || strings.Contains(step[:from], "NOTE:") {
		return ""
	}
	at := conditionWord.FindStringIndex(step[from:])
	if at == nil || strings.Contains(step[from:from+at[0]], "shall") {
		return ""
	}
	word := step[from+at[0] : from+at[1]]
	switch {
	case strings.Contains(word, "not"):
		word = strings.NewReplacer("cannot", "can", "not ", "").Replace(word)
	case strings.HasPrefix(word, "if "):
		word = "if not " + word[3:]
	case strings.HasSuffix(word, "s ") && len(word) > 5:
		word = "does not " + strings.Replace(strings.TrimSuffix(word, "s "), "matche", "match", 1) + " "
	default:
		word = strings.Replace(word+"not ", "can not", "cannot", 1)
	}
	return step[:from+at[0]] + word + step[from+at[1]:]
}

// alterations returns every change to every step of a reading that alters its meaning.
func alterations(r *rd.Reading) (all []alteration) {
	used := r.Used()
	for _, s := range r.Sentences {
		if !s.Step || s.Number == "" || s.Class == rd.NotRead || (outline.Step{Text: s.Text}).IsVoid() {
			continue
		}
		add := func(now string) {
			if now != s.Text && now != "" {
				all = append(all, alteration{s.Place, s.Text, now})
			}
		}
		all = append(all, alteration{s.Place, s.Text, ""})
		add(strings.Replace(s.Text, "shall ", "shall not ", 1))
		add(strings.Replace(s.Text, "shall ", "may ", 1))
		add(denied(s.Text))
		add(strings.NewReplacer(" start ", " stop ", " restart ", " stop ", " stop ", " start ").Replace(s.Text))
		for _, m := range r.Mentions {
			if m.Place != s.Place || !used[m.Thing] { // the second is a slip for another name
				continue
			}
			kin := r.Shared
			if m.Thing.Owner != nil {
				kin = m.Thing.Owner.Members
			}
			other := first(slices.DeleteFunc(slices.Clone(kin), func(t *rd.Thing) bool { return t.Kind != m.Thing.Kind || t == m.Thing || !used[t] || t.Key == "rtp" }))
			switch {
			case other == nil:
			case m.Thing.Kind == rd.State && other.Key == "": // by its code
				add(strings.Replace(strings.Replace(s.Text, m.Title, other.Title, 1), m.Thing.Name, other.Name, 1))
			case m.Thing.Kind == rd.State, m.Thing.Kind == rd.Message:
				add(strings.Replace(s.Text, m.Title, other.Title, 1))
			default:
				add(strings.Replace(s.Text, m.Thing.Name, other.Name, 1))
			}
		}
		if name := fieldName.FindString(s.Text); name != "" {
			other := "Sending user ID"
			if strings.Contains(name, "ID") {
				other = "Call type"
			}
			add(strings.Replace(s.Text, name, other+name[strings.LastIndexByte(name, ' '):], 1))
		}
	}
	return all
}

func (a alteration) apply(steps []outline.Step) (altered []outline.Step) {
	for _, s := range steps {
		if s.Steps = a.apply(s.Steps); s.Line == a.Line && s.Number == a.Number {
			if s.Text = a.now; a.now == "" {
				continue
			}
		}
		altered = append(altered, s)
	}
	return altered
}

// tableAt returns the YAML of all that a table has for a clause, or "" if any of
// that is unread. It leaves out the loader, which takes longer than the reading.
func tableAt(t *testing.T, d *Document, opts Options, clause string) string {
	text, err := d.read(nil, opts)
	if err != nil {
		t.Fatal(err)
	}
	b := &builder{text: text, res: &Result{}}
	b.plan()
	all := list()
	for _, p := range b.rules {
		if p.rule.Clause == clause {
			all.Items = append(all.Items, clone(b.newRule(p)))
		}
	}
	for _, m := range text.Reading.Machines {
		for _, term := range m.All(rd.Term) {
			if term.Place.Clause == clause && b.used[term] {
				all.Items = append(all.Items, b.member(term))
			}
		}
	}
	visit(all, func(n *yamltree.Node) { n.Margin = yamltree.Margin{} })
	return fmt.Sprint(string(yamltree.Format(mapping().With("rules", all))), text.Unhandled[text.Reading.Machines[0]], text.Count(func(c string) bool { return c == clause }).Unread)
}

// excerptFor leaves out the procedures that declare nothing for a clause, to save time.
func excerptFor(d Document, r *rd.Reading, clause string) Document {
	needed, ruled, met := map[string]bool{clause: true}, map[string]bool{}, map[[2]*rd.Thing]bool{}
	for _, rule := range r.Rules {
		ruled[rule.Clause] = true
		rule.Things(func(t *rd.Thing) {
			if rule.Clause == clause && !t.Listed && t.Kind != rd.Effect && t.Kind != rd.Question {
				needed[t.Place.Clause] = true
			}
			// The first rule of each machine, and those that first tie it to another.
			if tie := [2]*rd.Thing{rule.Machine, t.Owner}; !met[tie] && (t.Kind <= rd.State || t.Kind == rd.Stored && t.Owner != rule.Machine) {
				met[tie], needed[rule.Clause] = true, true
			}
		})
	}
	d.Clauses = slices.DeleteFunc(slices.Clone(d.Clauses), func(c outline.Clause) bool { return ruled[c.Number] && !needed[c.Number] })
	return d
}

// incidental is what differs between two steps of one wording.
var incidental = regexp.MustCompile(`\d|[;.]( and| or)?$|MC\w+|(?i:floor|transmission)`)

// alterEach requires each alteration of a machine's steps to show in its table at
// that clause. It passes over the wordings that have been tried. With a limit, it
// tries a sample.
func alterEach(t *testing.T, whole *Document, root string, tried map[string]bool, limit int) {
	before := must(whole.Import(nil, Options{Clause: root}, Naming{}))(t)
	d := *whole
	d.Clauses = grammar.Under(whole.Clauses, root)
	for _, other := range before.With {
		d.Clauses = append(d.Clauses, grammar.Under(whole.Clauses, other.Clause)...)
	}
	all, opts := alterations(before.Reading), Options{Clause: root, Earlier: before}
	if len(all) < before.Steps {
		t.Fatalf("only %d alterations of %d steps", len(all), before.Steps)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	all = slices.DeleteFunc(all, func(a alteration) bool {
		wording := incidental.ReplaceAllString(a.was, "") + incidental.ReplaceAllString(a.now, "")
		defer func() { tried[wording] = true }()
		return tried[wording]
	})
	if limit > 0 {
		all = all[:min(limit, len(all))]
	}
	tables, texts := map[string]string{}, map[string]Document{}
	for _, a := range all {
		if tables[a.Clause] == "" {
			tables[a.Clause], texts[a.Clause] = tableAt(t, &d, opts, a.Clause), d
			if less := excerptFor(d, before.Reading, a.Clause); tableAt(t, &less, opts, a.Clause) == tables[a.Clause] {
				texts[a.Clause] = less
			}
		}
		altered := texts[a.Clause]
		altered.Clauses = slices.Clone(altered.Clauses)
		c := &altered.Clauses[slices.IndexFunc(altered.Clauses, func(c outline.Clause) bool { return c.Number == a.Clause })]
		c.Procedures = slices.Clone(c.Procedures)
		for i := range c.Procedures {
			c.Procedures[i].Steps = a.apply(c.Procedures[i].Steps)
		}
		if tableAt(t, &altered, opts, a.Clause) == tables[a.Clause] {
			t.Errorf("%s reads alike as\n%q and as\n%q", a.Place, a.was, a.now)
		}
	}
	t.Logf("%d alterations", len(all))
}

func TestEveryAlterationOfOurTextShows(t *testing.T) {
	for _, root := range []string{"8.1", "9.1"} {
		alterEach(t, convoy(t), root, map[string]bool{}, 0)
	}
}

func TestEveryAlterationOfThePublishedMachinesShows(t *testing.T) {
	tried, long := map[string]bool{}, os.Getenv("SHALL_LONG")
	for _, name := range slices.Sorted(maps.Keys(published)) {
		for i, root := range published[name] {
			limit := 2
			if long == "all" || long != "" && !isOnNetwork(name, i) {
				limit = 0
			}
			t.Run(name[:5]+"-"+root, func(t *testing.T) { alterEach(t, specificationNamed(t, name), root, tried, limit) })
		}
	}
}

// The off-network machines read whole, and pass their own audit. Of the others, nine
// steps in ten are read or delegated.
func TestPublishedMachinesAreRead(t *testing.T) {
	for name, roots := range published {
		for i, root := range roots {
			d := specificationNamed(t, name)
			res := must(d.Import(nil, Options{Clause: root}, Naming{}))(t)
			if onNetwork := isOnNetwork(name, i); onNetwork && 10*res.Unread > res.Steps || !onNetwork && len(res.Findings) > 0 {
				t.Errorf("%s %s: %+v, %v", name, root, res.Counts, res.Findings)
			} else if !onNetwork {
				if report := must(d.Audit(saveBase(t, string(res.YAML)), Options{}))(t); len(report.Findings) > 0 {
					t.Errorf("%s %s fails its own audit: %v", name, root, report.Findings)
				}
			}
		}
	}
}

func BenchmarkReadPublished(b *testing.B) {
	for _, m := range [][2]string{{"24379-i50.docx", "10.2.2"}, {"24380-i40.docx", "7.2.3"}, {"24380-i40.docx", "6.3.5"}} {
		d := specificationNamed(b, m[0])
		b.Run(m[1], func(b *testing.B) {
			for b.Loop() {
				must(d.read(nil, Options{Clause: m[1]}))(b)
			}
		})
	}
}
